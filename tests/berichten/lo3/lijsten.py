"""Fictitious LO3 lists, the changes of a life, and ways to compare what is made of them."""

from copy import deepcopy
from datetime import UTC, datetime

from berichten import read_personen
from berichten.catalogus import ACTIE, BRON, GEGEVEN_IN_ONDERZOEK, HANDELING, ONDERZOEK, PERSOON
from berichten.lo3 import convert
from berichten.persoon import ACTIE_REFERENCES, OUDER_AANDUIDING, RUBRIEKWAARDEN, Voorkomen, is_lapsed
from berichten.persoon.matching import content
from berichten.pipeline.onderzoek import subjects
from tests.persons import person_file

RECEIVED = datetime(2017, 1, 2, 3, tzinfo=UTC)
IDENTIFYING = ("e0210", "e0240", "e0310", "e0320", "e0330")


def dated(day, **elements):
    return {"e8510": day, "e8610": day, **elements}


def with_history(current, *history):
    return {**current, "historie": list(history)}


def relative(voornamen, born, since, **elements):
    return dated(since, e0210=voornamen, e0240="Proef", e0310=born, e0320="0344", e0330="6030") | elements


def marriage(voornamen="Pim", since="20050505", **elements):
    sluiting = {"e0610": since, "e0620": "0344", "e0630": "6030", "e1510": "H"}
    return relative(voornamen, "19790101", since, e0240="Partner", **sluiting) | elements


def ended(row, day="20100101"):
    rest = {key: value for key, value in row.items() if not key.startswith("e06")}
    return with_history(rest | dated(day, e0710=day, e0720="0344", e0730="6030", e0740="S"), row)


def address(since, straat="Proeflaan", **elements):
    gemeente = {"e0910": "0344", "e0920": "19800506"}
    return (
        dated(since, **gemeente, e1010="W", e1030=since, e1110=straat, e1120="1", e1160="1234AB", e7210="I") | elements
    )


def abroad(since, land="5010", **elements):
    return dated(since, e0910="1999", e0920=since, e1310=land, e1320=since, e7210="I") | elements


def lijst(**categories):
    """Somebody born in 1980. A category is a stack, a list of stacks, or None."""
    own = {"e0110": "1010101025", "e0120": "999990007", "e0410": "V", "e6110": "E", "e8110": "0344", "e8120": "1A00001"}
    usual = {
        "c01": relative("Test Twee", "19800506", "19800506", **own),
        "c02": relative("Moeder", "19500101", "19800506", e0410="V", e6210="19800506"),
        "c03": relative("Vader", "19490101", "19800506", e0410="M", e6210="19800506"),
        "c04": dated("19800506", e0510="0001", e6310="001"),
        "c07": {"e6810": "19940930", "e7010": "0", "e8010": "0001", "e8020": "20160101120000000"},
        "c08": address("19800506"),
    }
    return {name: rows if isinstance(rows, list) else [rows] for name, rows in (usual | categories).items() if rows}


def converted(**categories):
    return convert(lijst(**categories), RECEIVED)


def narrow(whole):
    """As an afnemer gets it: without version, sources, and dates of validity and registration."""

    def cut(row):
        kept = {key: value for key, value in row.items() if key[1:3] not in ("80", "81", "82", "85", "86")}
        return kept | ({"historie": [*map(cut, row["historie"])]} if "historie" in row else {})

    return {name: [*map(cut, stacks)] for name, stacks in whole.items()}


def push(stacks, place, changes, *, onjuist=False):
    """The stack gets a new current row. None takes an element away."""
    old = stacks[place]
    history = old.pop("historie", [])
    new = {key: value for key, value in (old | changes).items() if value}
    stacks[place] = with_history(new, old | ({"e8410": "O"} if onjuist else {}), *history)


def evolve(before, random, day):
    """The list after one event."""
    after = deepcopy(before)
    word, number = (f"{prefix}{random.randrange(10**8):08}" for prefix in ("W", "9"))
    source = {"e8210": "0344", "e8220": day, "e8230": word}
    additions = {
        "c04": dated(day, e0510=f"{random.randrange(27, 400):04}", **source),
        "c05": marriage(word, day, e1510=random.choice("HP")),
        "c06": dated(day, e0810=day, e0820="0344", e0830="6030"),
        "c09": relative(word, day, day, **random.choice([{}, {"e0120": number}, {"e8910": "L"}])),
        "c11": dated(day, e3210=random.choice(["1", "2D", "12"])),
        "c12": dated(day, e3510="PN", e3520=word, e3530=day),
    }
    changes = {
        "c01": [{"e0210": word}, {"e0120": number}, {"e6110": "V"}, {"e8810": "0101", "e8820": word}],
        "c02": [{"e0240": word}, {"e0120": number}, {"e0210": word, "e0310": day, "e6210": day}],
        "c03": [{"e0210": word}, dict.fromkeys([*IDENTIFYING, "e0410", "e6210"])],
        "c04": [{"e0510": None, "e6310": None, "e6410": reden} for reden in ("034", "404")],
        "c05": [
            {"e0240": word},
            {"e1510": "P", "e0610": day},
            {"e0610": None, "e0620": None, "e0630": None, "e0710": day},
        ],
        "c08": [{"e1110": word, "e1030": day}, {"e0910": "0363", "e0920": day}, {"e1310": "5010", "e1320": day}],
        "c09": [{"e0210": word}, {"e0120": number}, dict.fromkeys([*IDENTIFYING, "e0120"])],
        "c11": [{"e3210": "D"}, {"e3210": None, "e3310": "1"}],
    }
    event = random.choice(["add", "add", "change", "change", "change", "correct", "investigate", "shuffle", "remove"])
    name = random.choice([*(additions if event in ("add", "remove") else changes)])
    stacks = after.setdefault(name, [])
    place = random.randrange(len(stacks) or 1)
    if event == "add" and not (stacks and name in ("c06", "c11")):
        stacks.insert(place, additions[name])
    elif event == "shuffle":
        random.shuffle(stacks)
    elif stacks and event == "remove":
        del stacks[place]
    elif stacks and event == "investigate":
        stacks[place] |= {"e8330": day} if "e8310" in stacks[place] else {"e8310": name[1:] + "0000", "e8320": day}
    elif stacks and event == "change":
        push(stacks, place, dated(day, **random.choice(changes[name])))
    elif stacks and event == "correct":
        push(stacks, place, random.choice(changes[name]) | {"e8610": day}, onjuist=True)
    return {name: stacks for name, stacks in after.items() if stacks}


def standing(persoonslijst, owner=None, part=PERSOON):
    """What stands, without keys, times and verantwoording. A gegeven in onderzoek has the rows that it points at."""
    owner, found = owner or persoonslijst, []
    for tag in owner.delen.keys() - {HANDELING.tag, "afgeleidAdministratief"}:
        child = part.child[tag]
        for row in (row for row in owner.rows(tag) if not is_lapsed(row.waarden)):
            said = sorted(item for item in content(row.waarden) if not item[0].endswith("SleutelGegeven"))
            below = standing(persoonslijst, row, child)
            if child is GEGEVEN_IN_ONDERZOEK:
                about = [each.waarden for _, each in subjects(persoonslijst, row.waarden)]
                below = sorted(sorted(content(each)) for each in about if not is_lapsed(each))
            if below or child.groep:
                found.append((tag, said, below))
    return sorted(found)


def _unmarked(part, row):
    if part.is_lo3:
        return None
    marks = (OUDER_AANDUIDING, RUBRIEKWAARDEN)
    return Voorkomen({tag: value for tag, value in row.waarden.items() if tag not in marks}, row.delen)


def assert_sound(persoonslijst):
    """It is what the reader of person files would make of it, and each reference leads somewhere."""
    (read,) = read_personen(person_file(persoonslijst))
    assert read.delen == persoonslijst.rewrite(_unmarked).delen
    rows = [row.waarden for row in persoonslijst.flatten()]
    keys = [row["voorkomenSleutel"] for row in rows if "voorkomenSleutel" in row]
    assert len(keys) == len(set(keys))
    acties = {actie.waarden["objectSleutel"] for actie in persoonslijst.find(HANDELING.tag, ACTIE.tag)}
    assert {row[tag] for row in rows for tag in ACTIE_REFERENCES if tag in row} <= acties
    for handeling in persoonslijst.rows(HANDELING.tag):
        cited = {link.waarden["referentieID"] for link in handeling.find(ACTIE.tag, "bron")}
        assert cited == {bron.waarden["communicatieID"] for bron in handeling.rows(BRON.tag)}
    for gegeven in persoonslijst.find(ONDERZOEK.tag, GEGEVEN_IN_ONDERZOEK.tag):
        assert any(subjects(persoonslijst, gegeven.waarden))
    assert all(row["tijdstipRegistratie"] <= row["tijdstipVerval"] for row in rows if "actieVerval" in row)
