"""Which messages a step from one stored version to another causes."""

import pytest

from gateway.levering import queueing
from gateway.store import Store
from tests.gateway.levering.scene import (
    ATTENDERING,
    DOELBINDING,
    FOLLOWING,
    IN_UTRECHT,
    bar,
    lift,
    scene_in,
    suspend,
)
from tests.persons import dossier, later, move


@pytest.fixture
def scene(tmp_path):
    with scene_in(Store.open(tmp_path / "store")) as scene:
        yield scene


def wanderer(*plaatsen):
    person = dossier()
    for number, plaats in enumerate(plaatsen, 1):
        move(person, f"201{number}-01-01", f"Straat{number}", plaats)
    return person


def step(scene, previous, person):
    """Straight to the Queuer, which must cope with pairs that a load may refuse."""
    queuer, stored = scene.queuer(), scene.stored()._replace(persoonslijst=person.persoonslijst())
    with scene.store.write() as db:
        queuer.on_change(db, stored, previous)


@pytest.mark.parametrize("dienst", [DOELBINDING, ATTENDERING])
@pytest.mark.parametrize(("now_in", "expected"), [("Utrecht", ["Volledigbericht Straat4"]), ("Ede", [])])
def test_a_new_person_causes_at_most_one_message_about_how_it_is_now(scene, dienst, now_in, expected):
    scene.allow(dienst, autorisatie=IN_UTRECHT)
    scene.load(wanderer("Zeist", "Utrecht", "Zeist", now_in))
    assert scene.send() == expected
    assert b"Verhuizing" not in b"".join(scene.partner.received), "the head tells of the past"


@pytest.mark.parametrize("dienst", [DOELBINDING, ATTENDERING])
def test_old_handelingen_that_a_known_person_brings_are_not_replayed(scene, dienst):
    scene.allow(dienst, autorisatie=IN_UTRECHT)
    known = dossier(2)
    known.current("adres").update(naamOpenbareRuimte="Straat2", woonplaatsnaam="Ede")
    scene.load(known)
    step(scene, known.persoonslijst(), wanderer("Utrecht", "Ede"))
    assert scene.send() == []


@pytest.mark.parametrize("diensten", [FOLLOWING, [DOELBINDING, FOLLOWING[1]]])
def test_other_content_under_an_equal_version_reaches_the_partner(scene, diensten):
    scene.allow(*diensten)
    person = scene.followed(dossier())
    person.current("adres")["naamOpenbareRuimte"] = "Goedstraat"
    scene.load(person)
    assert scene.send() == ["Volledigbericht Goedstraat"]


def test_other_content_can_bring_a_person_into_a_population_and_out_of_it(scene):
    scene.allow(DOELBINDING, autorisatie=IN_UTRECHT)
    person = dossier()
    for plaats in ("Ede", "Utrecht", "Epe", "Urk"):
        person.current("adres")["woonplaatsnaam"] = plaats
        scene.load(person)
    assert scene.send() == ["Volledigbericht Neude", "Volledigbericht Neude R1316"]


def test_a_change_beside_a_new_handeling_is_not_lost(scene):
    person = scene.followed(dossier())
    later(person, "2010-01-01")
    person.replace("geslachtsaanduiding", code="M")
    person.current("adres")["naamOpenbareRuimte"] = "Stilletjes"
    scene.load(person)
    assert scene.send() == ["Volledigbericht Stilletjes"]


def test_other_content_that_the_partner_may_not_see_causes_nothing(scene):
    scene.allow(*FOLLOWING, attributen=["*", "!Persoon.Adres.*"], verantwoording=["*"])
    person = scene.followed(dossier())
    person.current("adres")["huisnummer"] = "12"
    move(person, "2010-01-01", "Spui")
    scene.load(person)
    assert scene.send() == []


def test_a_bar_that_comes_as_other_content_is_told_once(scene):
    person = scene.followed(dossier())
    person.add("volledigeVerstrekkingsbeperking", waarde="J")
    for straat in ("Schuiladres", "Ander schuiladres"):
        person.current("adres")["naamOpenbareRuimte"] = straat
        scene.load(person)
    assert scene.send() == ["Mutatiebericht R2586"]


@pytest.mark.parametrize(("changed_since", "expected"), [((), []), (("Epe",), ["Volledigbericht Straat3"])])
def test_who_began_to_follow_while_changes_were_pending_does_not_get_the_way_there(scene, changed_since, expected):
    scene.load(dossier())
    last_heard = scene.stored().persoonslijst
    scene.load(wanderer("Zeist", "Ede"), deliver=False)
    scene.follow()
    assert scene.send() == ["Volledigbericht Straat2"]
    scene.load(wanderer("Zeist", "Ede", *changed_since), deliver=False)
    queuer, stored = scene.queuer(), scene.stored()
    with scene.store.write() as db:
        queuer.on_change(db, stored, last_heard)
    assert scene.send() == expected


@pytest.mark.parametrize("one_load", [False, True])
@pytest.mark.parametrize(("dienst", "notice"), [(FOLLOWING[0], ["Mutatiebericht R2586"]), (DOELBINDING, [])])
def test_a_lifted_bar_brings_the_whole_person_and_then_mutations_again(scene, dienst, notice, one_load):
    scene.allow(dienst, FOLLOWING[1])
    person = scene.followed(dossier())
    for change in (
        lambda: bar(person, "2010-01-01"),
        lambda: move(person, "2011-01-01", "Schuiladres"),
        lambda: move(person, "2012-01-01", "Spui"),
        lambda: lift(person, "2013-01-01"),
        lambda: move(person, "2014-01-01", "Dam"),
    ):
        change()
        if not one_load:
            scene.load(person)
    scene.load(person)
    assert scene.send() == [*notice, "Volledigbericht Spui", "Mutatiebericht Dam Spui"]


def test_a_persoonslijst_that_stands_again_comes_whole(scene):
    person = scene.followed(dossier())
    suspend(person, "2010-01-01", "F")
    move(person, "2011-01-01", "Spui")
    suspend(person, "2012-01-01", "A")
    scene.load(person)
    assert scene.send() == ["Mutatiebericht", "Volledigbericht Spui"]


@pytest.mark.parametrize("cause", ["blocked", "barred"])
def test_a_gap_that_the_authorisation_file_ends_is_closed_by_the_next_change(scene, cause):
    person = scene.followed(dossier())
    if cause == "blocked":
        scene.allow(*FOLLOWING, toegang="geblokkeerd = true")
    else:
        bar(person, "2009-01-01")
    move(person, "2010-01-01", "Spui")
    scene.load(person)
    scene.send()
    scene.allow(*FOLLOWING, partij="")
    for year, code in ((2011, "M"), (2012, "V")):
        later(person, f"{year}-01-01")
        person.replace("geslachtsaanduiding", code=code)
    scene.load(person)
    assert scene.send() == ["Volledigbericht Spui", "Mutatiebericht"]


@pytest.mark.parametrize(
    "diensten", [FOLLOWING, [DOELBINDING], [ATTENDERING + ', effect_afnemerindicaties = "Plaatsing"', FOLLOWING[0]]]
)
def test_handelingen_that_take_several_transactions_give_the_same_messages(monkeypatch, diensten):
    results = []
    for seconds in (600, -1):
        monkeypatch.setattr(queueing, "HANDELINGEN_TRANSACTION_SECONDS", seconds)
        with scene_in(Store.throwaway()) as scene:
            scene.allow(*diensten)
            scene.load(wanderer(), deliver=False)
            if diensten is FOLLOWING:
                scene.follow()
            person = wanderer("Zeist", "Utrecht", "Delft")
            bar(person, "2015-01-01")
            move(person, "2016-01-01", "Geheim", "Ede")
            lift(person, "2017-01-01")
            move(person, "2018-01-01", "Kade", "Ede")
            scene.load(person)
            results.append(scene.send())
    assert results[0] == results[1] and len(results[0]) >= 5


def test_r1334_criteria_that_share_a_part_each_get_their_own_result(scene):
    adres, naam = (f"GEWIJZIGD(oud, nieuw, [Persoon.{each}])" for each in ("Adres.Huisnummer", "Geboorte.Datum"))
    criteria = [naam, f"{naam} OF {adres}", f"{naam} EN {adres}", f"NIET {naam}", f"{naam} OF {adres}"]
    scene.allow(*(f'soort = "Attendering", attenderingscriterium = "{each}"' for each in criteria))
    scene.load(person := dossier(), deliver=False)
    move(person, "2010-01-01", "Spui")
    scene.load(person)
    assert [entry.dienst for entry in scene.waiting()] == [2, 4, 5]
