"""Messages for the stand-in, and what they leave in the store."""

from gateway.store import lo3, personen
from gateway.tryout.generator import nummers

FREE_TEXT = {"berichtType": "Vb01", "vrijeTekst": "ok"}


def whole(person):
    """As a narrow afnemer gets it: no date tells a repeat from news."""
    numbers = {"e0110": nummers.anummer(person), "e0120": nummers.bsn(person)}
    data = {
        "c01": [numbers | {"e0240": "Proef", "e0310": "19800101"}],
        "c07": [{"e7010": "0"}],
        "c08": [{"e0910": "0344", "e1010": "W", "e1110": "Proeflaan", "e1120": "1"}],
    }
    return {"berichtType": "Ag01", "status": "A", "datum": "00000000", "plData": data}


def move(person, old, new):
    data = {"c08": [{"e1120": str(new), "historie": [{"e1120": str(old)}]}]}
    return {"berichtType": "Gv01", "aNummer": nummers.anummer(person), "plData": data}


def huisnummers(store, person):
    """Oldest first."""
    with store.read() as db:
        (stored,) = personen.find(db, "anummer", nummers.anummer(person))
        (stack,) = lo3.find(db, stored.id).lijst["c08"]
    return [int(row["e1120"]) for row in reversed([stack, *stack.get("historie", ())])]
