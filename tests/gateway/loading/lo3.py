"""LO3 messages about fictitious persons, and a store to load them into."""

import json
from datetime import UTC, datetime
from itertools import count

from berichten import lo3
from gateway import loading
from gateway.loading import Outcome
from gateway.store import held, journal, personen

A1, A2, A3 = "1010101025", "1010101093", "1010101241"
B1, B2, B3 = "999990007", "999990019", "999990020"
ANNA = {"e0110": A1, "e0120": B1, "e0210": "Anna", "e0240": "Proef", "e0310": "19800517", "e0410": "V"}
BRAM = {"e0110": A2, "e0120": B2, "e0210": "Bram", "e0240": "Toets", "e0310": "19900101", "e0410": "M"}
TWIN = ANNA | {"e0110": A2, "e0120": B2, "e0210": "Bea"}


def lijst(persoon=ANNA, straat="Neude", was=(), **inschrijving):
    """`was` gives what the earlier rows of category 01 had instead."""
    history = {"historie": [persoon | each for each in was]} if was else {}
    adres = {"e0910": "0344", "e1010": "W", "e1030": "20000101", "e1110": straat, "e1120": "1"}
    return {"c01": [persoon | history], "c07": [{"e7010": "0"} | inschrijving], "c08": [adres]}


def lg01(persoon=ANNA, version=1, oud="0" * 10, **more):
    stamp = f"2020{version:02}01120000000"
    data = lijst(persoon, e8010=f"{version:04}", e8020=stamp, **more)
    return {"berichtType": "Lg01", "datumTijd": stamp, "aNummer": persoon["e0110"], "oudANummer": oud, "plData": data}


def ag01(persoon=ANNA, soort="Ag01", **more):
    return {"berichtType": soort, "status": "A", "datum": "00000000", "plData": lijst(persoon, **more)}


def gv01(categorie, old, new, anummer=A1):
    return {"berichtType": "Gv01", "aNummer": anummer, "plData": {categorie: [new | {"historie": [old]}]}}


def moves(old, new, anummer=A1):
    return gv01("c08", {"e1110": old}, {"e1110": new}, anummer)


def wa11(persoon, new):
    body = {element: persoon[element] for element in ("e0110", "e0210", "e0240", "e0310")}
    return {"berichtType": "Wa11", "aNummer": new, "datumGeldigheid": "20210101", "plData": {"c01": [body]}}


def ng01(anummer=A1):
    return {
        "berichtType": "Ng01",
        "plData": {"c01": [{"e0110": anummer}], "c07": [{"e6710": "20210101", "e6720": "F"}]},
    }


def write(path, *messages):
    path.write_text("".join(json.dumps(message) + "\n" for message in messages))
    return path


class Desk:
    def __init__(self, store, folder):
        self.store, self.folder, self._numbers = store, folder, count()

    def file(self, *messages, name=None):
        return write(self.folder / f"{name or next(self._numbers)}.jsonl", *messages)

    def load(self, *messages, on_change=None, name=None):
        """Load a file, by default under a new name. Gives the one outcome, or else the count of each."""
        outcomes = loading.load_files(self.store, [self.file(*messages, name=name)], on_change)
        return next(iter(outcomes)) if len(outcomes) == 1 else dict(outcomes)

    def each(self, *messages) -> list[Outcome]:
        return [self.load(message) for message in messages]

    def receive(self, message, bericht_id=None, asked=None):
        """Take in a message from the mailbox, by default under a new berichtId."""
        item = lo3.json_item(json.dumps(message).encode(), lo3.Origin("mailbox message"))
        envelope = loading.Envelope(1, bericht_id or str(next(self._numbers)), message["berichtType"], asked=asked)
        with self.store.write(exclusive=loading.EXCLUSIVE) as db:
            return loading.receive(db, lo3.parse(item), datetime.now(UTC), None, envelope).outcome

    def journal(self, persoon_id=1, anummer=A1):
        """A person's journal, oldest first."""
        with self.store.read() as db:
            return journal.of_person(db, persoon_id, [anummer])[::-1]

    def stored(self):
        with self.store.read() as db:
            return [each.persoonslijst for each in personen.by_ids(db, range(1, personen.last_id(db) + 1))]

    def everybody(self):
        """First name, A-nummer and street of those who stand."""
        return sorted(
            (
                each.current("samengesteldeNaam").get("voornamen"),
                each.anummer,
                each.current("adres").get("afgekorteNaamOpenbareRuimte"),
            )
            for each in self.stored()
            if personen.is_standing(each)
        )

    def held(self, kind=held.Kind.CHANGE):
        with self.store.read() as db:
            return held.entries(db, kind)

    def conflicts(self):
        return self.held(held.Kind.CONFLICT)
