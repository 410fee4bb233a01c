"""Who a person is, in both input formats."""

from itertools import permutations

import pytest

from berichten import BrpError
from gateway import loading
from gateway.generator import Dossier, op
from gateway.loading import Choice, Outcome, load_personen
from gateway.loading.persons import candidate_ids
from gateway.loading.staged import stage_persoon
from gateway.store import Store
from gateway.store.held import Why
from tests.gateway.loading.lo3 import A1, A2, A3, ANNA, B1, B2, B3, BRAM, TWIN, Desk, ag01, lg01, moves, ng01, write
from tests.persons import later, move, person_file
from tests.support import cli

NEW, CHANGED, OLDER, CONFLICT = Outcome.NEW, Outcome.CHANGED, Outcome.OLDER, Outcome.CONFLICT


def born(nummer=1, bsn=B1, anummer=A1, naam="Anna Proef", datum="1980-05-17"):
    person = Dossier(nummer)
    person.handeling("Geboorte in Nederland", op(datum), "Registratie geborene")
    person.add("identificatienummers", burgerservicenummer=bsn, administratienummer=anummer)
    person.add("samengesteldeNaam", voornamen=naam.split()[0], geslachtsnaamstam=naam.split()[1])
    person.add("geboorte", datum=datum)
    person.add("bijhouding", bijhoudingsaardCode="I", nadereBijhoudingsaardCode="A")
    person.add("adres", afgekorteNaamOpenbareRuimte="Neude")
    return person


def bram(bsn=B2, anummer=A2, nummer=2):
    return born(nummer, bsn, anummer, "Bram Toets", "1990-01-01")


class Versions(list):
    """Each version that a dossier goes through."""

    def __init__(self, person):
        super().__init__([person.persoonslijst()])
        self.person = person

    def then(self, tag, *, wipe=False, **values):
        later(self.person, f"{2000 + len(self)}-01-01")
        if wipe:
            del self.person._rows[tag]
        (self.person.replace if self.person.current(tag) else self.person.add)(tag, **values)
        self.append(self.person.persoonslijst())
        return self

    def renumbered(self, bsn, anummer, **options):
        return self.then("identificatienummers", burgerservicenummer=bsn, administratienummer=anummer, **options)

    def withdrawn(self):
        return self.then("bijhouding", nadereBijhoudingsaardCode="F")


def load(desk, *persons):
    lijsten = [each.persoonslijst() if isinstance(each, Dossier) else each for each in persons]
    return [next(iter(load_personen(desk.store, [each]))) for each in lijsten]


def names(desk):
    return [(naam, anummer) for naam, anummer, _ in desk.everybody()]


STORIES = {
    "a double takes the numbers of another and is withdrawn": (
        [*Versions(born()), *Versions(bram()).renumbered(B1, A1).withdrawn()],
        [("Anna", A1)],
    ),
    "so does a double with the same name and birth": (
        [*Versions(born()), *Versions(born(2, B2, A2)).renumbered(B1, A1).withdrawn()],
        [("Anna", A1)],
    ),
    "two persons swap their numbers": (
        [*Versions(born()).renumbered(B2, A2), *Versions(bram()).renumbered(B1, A1)],
        [("Anna", A2), ("Bram", A1)],
    ),
    "twins swap their numbers": (
        [*Versions(born()).renumbered(B2, A2), *Versions(born(2, B2, A2, "Bea Proef")).renumbered(B1, A1)],
        [("Anna", A2), ("Bea", A1)],
    ),
    "a number goes to somebody else": (
        [*Versions(born()).renumbered(B2, A2), *Versions(bram(B1, A1))],
        [("Anna", A2), ("Bram", A1)],
    ),
    "the numbers of a withdrawn list go to somebody else": (
        [*Versions(born()).withdrawn(), *Versions(bram(B1, A1))],
        [("Bram", A1)],
    ),
    "both numbers change without a trace": (Versions(born()).renumbered(B2, A2, wipe=True), [("Anna", A2)]),
    "an adoption wipes out the name": (
        Versions(born()).then("samengesteldeNaam", wipe=True, voornamen="Noor", geslachtsnaamstam="Nieuw"),
        [("Noor", A1)],
    ),
    "the date of birth is corrected": (Versions(born()).then("geboorte", datum="1979-01-02"), [("Anna", A1)]),
}


@pytest.mark.parametrize("story", STORIES)
def test_every_order_of_brp0200_versions_ends_with_the_same_persons(story):
    versions, standing = STORIES[story]
    for order in permutations(range(len(versions))):
        desk = Desk(Store.throwaway(), None)
        if sum(order[:2]) % 2:
            load(desk, *(versions[place] for place in order))
        else:
            load_personen(desk.store, [versions[place] for place in order])
        assert names(desk) == standing, order
        assert len(desk.stored()) == len({each.waarden["objectSleutel"] for each in versions}), order
        assert not desk.conflicts(), order


RENUMBERED = {"e0110": A3, "e0120": B3}
LO3_STORIES = {
    "the history has the old numbers": (
        [lg01(), lg01(ANNA | RENUMBERED, 2, was=[{"e0110": A1, "e0120": B1}])],
        [("Anna", A3)],
    ),
    "only the nummerverwijzing has the old number": (
        [lg01(), lg01(ANNA | {"e0110": A3, "e2010": A1}, 2)],
        [("Anna", A3)],
    ),
    "twins swap their A-nummers": (
        [
            lg01(),
            lg01(TWIN),
            lg01(ANNA | {"e0110": A2}, 2, was=[{"e0110": A1}]),
            lg01(TWIN | {"e0110": A1}, 2, was=[{"e0110": A2}]),
        ],
        [("Anna", A2), ("Bea", A1)],
    ),
    "name and birth are corrected": (
        [lg01(), lg01(ANNA | {"e0210": "Noor", "e0310": "19790102"}, 2, was=[ANNA | {"e8410": "O"}])],
        [("Noor", A1)],
    ),
    "a double takes the A-nummer of the list that stays, and is withdrawn": (
        [
            lg01(),
            lg01(ANNA | {"e0120": B2}, 2, oud=A2, was=[{"e0110": A2}]),
            lg01(ANNA | {"e0120": B2}, 3, was=[{"e0110": A2}], e6710="20200301", e6720="F"),
        ],
        [("Anna", A1)],
    ),
    "the list that stays refers to its withdrawn double": (
        [
            lg01(ANNA | {"e2010": A2}, 2),
            lg01(ANNA | {"e0110": A2, "e2020": A1}, 3, e6710="20200301", e6720="F"),
            lg01(),
        ],
        [("Anna", A1)],
    ),
}


@pytest.mark.parametrize("story", LO3_STORIES)
def test_every_order_of_lo3_versions_ends_with_the_same_persons(story, tmp_path):
    versions, standing = LO3_STORIES[story]
    for order in permutations(range(len(versions))):
        desk = Desk(Store.throwaway(), tmp_path)
        desk.load(*(versions[place] for place in order))
        assert (names(desk), desk.conflicts()) == (standing, []), order


@pytest.mark.parametrize(
    "other",
    [
        bram(B1, A1),
        bram(B1, A1, nummer=1),
        born(naam="Bram Toets"),
        born(naam="Bea Proef"),
        born(2, naam="Bea Proef"),
        born(2, datum="1950-05-17"),
    ],
    ids=["stranger", "equal keys", "equal keys and birth", "twin with equal keys", "twin", "namesake"],
)
def test_equal_numbers_do_not_make_one_person(desk, other):
    move(other, "2010-01-01", "Spui")
    assert load(desk, born(), other, other) == [NEW, CONFLICT, Outcome.SAME]
    assert desk.stored() == [born().persoonslijst()]
    assert [each.why for each in desk.conflicts()] == [Why.OTHER_PERSON]


@pytest.mark.parametrize(("wipe", "outcome"), [(False, CHANGED), (True, CONFLICT)], ids=["explained", "no trace"])
def test_a_new_bsn_under_new_keys_does_not_make_two_persons(desk, wipe, outcome):
    assert load(desk, born(), Versions(born(2)).renumbered(B2, A1, wipe=wipe)[-1]) == [NEW, outcome]


@pytest.mark.parametrize("bsn", [B1, B2])
def test_a_double_whose_keys_are_equal_by_chance_is_not_merged(desk, bsn):
    double = Versions(born(1, B2, A2)).renumbered(bsn, A1)[-1]
    assert load(desk, double, born()) == [NEW, CONFLICT]


def test_one_row_of_birth_does_not_make_twins_one_person(desk):
    twin = Versions(born()).renumbered(B1, A2, wipe=True).then("samengesteldeNaam", wipe=True, voornamen="Bea")
    assert load(desk, born(), twin[-1]) == [NEW, NEW]


def test_an_ag31_can_bring_other_voornamen_but_not_those_of_a_stored_twin(desk):
    assert desk.each(ag01(), ag01(TWIN), ag01(ANNA | {"e0210": "Noor"}, "Ag31"))[-1] == CHANGED
    assert desk.load(ag01(ANNA | {"e0210": "Bea"}, "Ag31")) == CONFLICT
    assert names(desk) == [("Bea", A2), ("Noor", A1)]


def test_copies_of_one_person_under_other_numbers_are_not_all_compared(desk):
    copies = [born(1, f"{n:09}", f"{n:010}").persoonslijst() for n in range(1, 12)]
    assert load_personen(desk.store, copies[:-1]) == {NEW: 10}
    with desk.store.read() as db:
        assert candidate_ids(db, stage_persoon(copies[-1])) == set()


def bare(**persoon):
    return {element: ANNA[element] for element in ("e0110", "e0120")} | persoon


@pytest.mark.parametrize(
    ("first", "second", "outcome"),
    [
        (lg01(), lg01(BRAM | {"e0110": A1, "e0120": B1}, 2), CONFLICT),
        (lg01(), lg01(BRAM | {"e0110": A1}, 2), CONFLICT),
        (lg01(), lg01(BRAM | {"e0120": B1}, 2), NEW),
        (lg01(), lg01(TWIN | {"e0110": A1, "e0120": B1}, 2), CONFLICT),
        (lg01(), lg01(ANNA | {"e0110": A2}, 2), CONFLICT),
        (lg01(), lg01(ANNA | {"e0110": A2}, 2, oud=A1), CHANGED),
        (lg01(), lg01(ANNA | RENUMBERED, 2, oud=A1), CHANGED),
        (lg01(), lg01(BRAM, 2, oud=A1), CONFLICT),
        (lg01(), lg01(ANNA | {"e0310": "19800518"}, 2), CONFLICT),
        (lg01(e6810="19800517"), lg01(version=2, e6810="20100101", e6710="20200101", e6720="F"), NEW),
        (ag01(), ag01(ANNA | {"e0310": "19800518"}), CONFLICT),
        (ag01(), ag01(ANNA | {"e0310": "19800518"}, "Ag31"), CHANGED),
        (ag01(), ag01(ANNA | {"e0310": "19500101"}), CONFLICT),
        (ag01(), ag01(ANNA | {"e0240": "Nieuw"}), CHANGED),
        (ag01(), ag01(ANNA | {"e0210": "Anna Maria"}), CHANGED),
        (ag01(), ag01(ANNA | {"e0210": "Noor"}), CONFLICT),
        (ag01(), ag01(TWIN | {"e0110": A1}, "Ag31"), CONFLICT),
        (lg01(), lg01(ANNA | {"e0210": "Noor"}, 2, was=[ANNA]), CHANGED),
        (lg01(), lg01(ANNA | {"e0120": B2}, 2, oud=A2), CONFLICT),
        (lg01(), lg01(version=3, was=[RENUMBERED, ANNA], e6710="20200301", e6720="F"), CONFLICT),
        (lg01(was=[{"e0110": A2}], e6810="20100101"), lg01(version=2, e6810="19800517"), CONFLICT),
        (ag01(), ag01(ANNA | {"e0210": "ÁNNA"}), CHANGED),
        (ag01(), ag01(ANNA | {"e0120": B2}), CHANGED),
        (ag01(bare()), ag01(bare(), straat="Spui"), CHANGED),
        (ag01(bare()), ag01(bare(e0120=B2)), CONFLICT),
        (ag01({"e0110": A1}), ag01(), CHANGED),
        (ag01({"e0110": A2}, was=[{"e0110": A1}]), ag01({"e0110": A1}), CONFLICT),
        (ag01(ANNA | {"e0110": A2, "e2010": A1}), ag01(), CONFLICT),
    ],
)
def test_what_a_second_lo3_list_is(desk, first, second, outcome):
    assert desk.each(first, second) == [NEW, outcome]
    assert len(desk.stored()) == 1 + (outcome is NEW)


def test_a_person_is_the_same_in_both_formats(desk):
    assert load(desk, born()) == [NEW]
    assert desk.each(moves("Neude", "Spui"), lg01(straat="Spui"), lg01(BRAM | {"e0110": A1})) == [
        Outcome.HELD,
        CHANGED,
        CONFLICT,
    ]
    assert desk.everybody() == [("Anna", A1, "Spui")]


@pytest.mark.parametrize(
    ("messages", "day", "outcome"),
    [
        ([lg01(version=6)], "2020-07-01", CHANGED),
        ([lg01(version=6)], "2020-05-01", OLDER),
        ([lg01(version=6, e7010="7")], "2020-07-01", CHANGED),
        ([lg01(version=6), moves("Neude", "Dam")], "2020-07-01", CONFLICT),
        ([ag01()], "2020-07-01", CHANGED),
        ([ag01()], "1999-01-01", OLDER),
        ([ag01(e7010="7")], "2020-07-01", CONFLICT),
    ],
)
def test_a_brp0200_version_is_compared_with_the_dates_of_the_lo3_list(desk, messages, day, outcome):
    desk.each(*messages)
    move(person := born(), day, "Spui")
    assert load(desk, person) == [outcome]


@pytest.mark.parametrize(
    ("choice", "everybody", "still_held"),
    [
        (Choice.SAME, [("Bram", A1, "Dam")], []),
        (Choice.OTHER, [("Anna", A1, "Neude"), ("Bram", A1, "Neude")], [Why.SEVERAL_PERSONS]),
        (Choice.DROP, [("Anna", A1, "Neude")], [Why.WAITS]),
    ],
)
def test_the_operator_settles_a_conflict_and_changes_wait_for_that(real_desk, choice, everybody, still_held):
    desk = real_desk
    assert desk.each(ag01(), ag01(BRAM | {"e0110": A1}), moves("Neude", "Dam")) == [NEW, CONFLICT, Outcome.HELD]
    (entry,) = desk.conflicts()
    with desk.store.read() as db:
        found = loading.conflict(db, entry.id)
    assert (found.incoming.bsn, [each.persoonslijst.bsn for each in found.candidates]) == (B2, [B1])
    loading.settle(desk.store, entry.id, choice)
    assert (desk.everybody(), desk.conflicts(), [each.why for each in desk.held()]) == (everybody, [], still_held)
    with pytest.raises(BrpError, match="there is no conflict"):
        loading.settle(desk.store, entry.id, choice)


def test_two_who_share_their_numbers_each_get_their_own_versions(desk):
    twin = TWIN | {"e0110": A1, "e0120": B1}
    desk.each(lg01(), lg01(twin), lg01(twin, 2, straat="Spui"))
    loading.settle(desk.store, desk.conflicts()[0].id, Choice.OTHER)
    assert desk.each(lg01(version=3, straat="Dam")) == [CHANGED]
    assert (desk.everybody(), desk.conflicts()) == ([("Anna", A1, "Dam"), ("Bea", A1, "Spui")], [])

    assert desk.each(lg01(bare(), 4, straat="Markt"), ng01()) == [CONFLICT, Outcome.HELD]
    with pytest.raises(BrpError, match="say which stored person it is: 1 or 2"):
        loading.settle(desk.store, desk.conflicts()[0].id, Choice.SAME)


def test_the_commands_list_show_and_settle(tmp_path):
    (tmp_path / "a.xml").write_bytes(person_file(born().persoonslijst()))
    write(tmp_path / "b.jsonl", ag01(BRAM | {"e0110": A1}))
    done = cli("load", "a.xml", "b.jsonl", cwd=tmp_path)
    assert "1 new, 1 in conflict" in done.stdout and "conflict list" in done.stderr
    assert "b.jsonl, line 1: a stored person has this number" in cli("conflict", "list", cwd=tmp_path).stdout
    shown = cli("conflict", "show", 1, cwd=tmp_path).stdout
    assert shown.index("Bram Toets") < shown.index("Stored person 1") < shown.index("Anna Proef")
    done = cli("conflict", "settle", 1, "same", cwd=tmp_path)
    assert "settled: changed" in done.stdout and "1 person are pending" in done.stderr
