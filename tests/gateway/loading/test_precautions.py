"""A bar or a withdrawal does not wait for the operator."""

import pytest

from berichten.regels import r1341_has_beperking
from gateway import loading
from gateway.loading import Choice, Outcome, precautions
from gateway.store import Store
from tests.gateway.levering.scene import FOLLOWING, scene_in
from tests.gateway.loading.lo3 import A1, A2, A3, ANNA, B1, BRAM, Desk, ag01, gv01, lg01, moves, ng01, wa11
from tests.gateway.loading.test_changes import BARS, LIFTS
from tests.gateway.loading.test_identity import born, load
from tests.persons import later

MISFIT = moves("Markt", "Spui")
RENAMED = ANNA | {"e0210": "Noor"}


def barred(desk):
    return [r1341_has_beperking(each) for each in desk.stored()]


@pytest.fixture
def scene():
    with scene_in(Store.throwaway()) as scene:
        yield scene


@pytest.mark.parametrize(
    "messages",
    [
        [ag01(), MISFIT, BARS],
        [ag01(), gv01("c07", {"e7010": "3"}, {"e7010": "7"})],
        [ag01(), MISFIT, wa11(ANNA, A3), BARS | {"aNummer": A3}],
        [ag01(), MISFIT, BARS | {"aNummer": A3}, wa11(ANNA, A3)],
        [ag01(), MISFIT, BARS | {"aNummer": A3}, wa11(ANNA | {"e0110": A2}, A3), wa11(ANNA, A2)],
        [ag01(), MISFIT, gv01("c01", {"e0110": A1}, {"e0110": A3}), BARS | {"aNummer": A3}],
        [ag01(), wa11(ANNA, A3), BARS],
        [BARS, ag01(ANNA | {"e0110": A3}, was=[{"e0110": A1}])],
        [ag01(), ag01(BRAM | {"e0110": A1}), BARS],
        [ag01(), ag01(RENAMED, e7010="7")],
        [gv01("c08", {"e1030": "20000101"}, {"e1030": "20210101", "e1010": "X"}), BARS, ag01()],
    ],
    ids=[
        "waits",
        "misfit",
        "new number",
        "before its number",
        "before two numbers",
        "number by Gv01",
        "former number",
        "former number in the fill",
        "behind a conflict",
        "in conflict",
        "before its person",
    ],
)
def test_a_bar_that_is_held_counts_until_it_is_dropped(desk, messages):
    desk.each(*messages)
    assert barred(desk) == [True]
    loading.drop(desk.store, [each.id for each in desk.held()])
    for conflict in desk.conflicts():
        loading.settle(desk.store, conflict.id, Choice.DROP)
    assert barred(desk) == [False]


def test_a_whole_list_that_says_nothing_of_a_held_bar_does_not_take_its_place(desk):
    for message in ag01(), MISFIT, BARS, ag01(soort="Ag31") | {"plData": {"c01": [ANNA]}}:
        desk.receive(message)
    assert (barred(desk), desk.held()) == ([True], [])


def test_a_held_bar_leaves_the_former_holder_of_a_number_alone_if_another_has_it(desk):
    desk.each(ag01(), wa11(ANNA, A3), ag01(BRAM | {"e0110": A1}), MISFIT, BARS)
    assert barred(desk) == [False, True]


def test_a_bar_in_a_held_list_counts_again_when_the_stored_one_is_lifted(desk):
    desk.load(ag01(e7010="7"))
    desk.receive(moves("Neude", "Spui"))
    assert [desk.load(ag01(soort="Ag31", e7010="7")), desk.receive(LIFTS)] == [Outcome.CONFLICT, Outcome.CHANGED]
    assert barred(desk) == [True]


def test_a_bar_is_back_when_only_the_lifting_before_it_is_taken_in(desk):
    desk.each(ag01(e7010="7"), MISFIT, LIFTS, moves("Kade", "Dam"), BARS)
    assert loading.drop(desk.store, [desk.held()[0].id]) == {Outcome.CHANGED: 1}
    assert barred(desk) == [True]


@pytest.mark.parametrize(
    "other", [lg01(BRAM | {"e0110": A1, "e0120": B1}, 3, e7010="7"), lg01(RENAMED, 1, e7010="7")], ids=["other", "old"]
)
def test_a_list_that_cannot_replace_the_person_does_not_bar_it(desk, other):
    assert (desk.each(lg01(version=2), other)[-1], barred(desk)) == (Outcome.CONFLICT, [False])


@pytest.mark.parametrize(("choice", "result"), [(Choice.SAME, [True]), (Choice.OTHER, [False, True])])
def test_a_settled_conflict_leaves_the_bar_with_its_own_person(real_desk, choice, result):
    real_desk.each(ag01(), ag01(RENAMED, e7010="7"))
    loading.settle(real_desk.store, real_desk.conflicts()[0].id, choice)
    assert barred(real_desk) == result
    assert all(precautions.bare(each) is each for each in real_desk.stored())


def test_a_bar_for_one_partij_is_taken_over_as_that_and_outlasts_new_versions(desk):
    anna, twin = born(), born(2, naam="Bea Proef")
    later(twin, "2020-01-01")
    twin.add("verstrekkingsbeperking", partijCode="500001")
    assert load(desk, anna, twin, anna) == [Outcome.NEW, Outcome.CONFLICT, Outcome.SAME]
    later(anna, "2010-01-01")
    assert load(desk, anna) == [Outcome.CHANGED]
    assert precautions.of_person(desk.stored()[0]) == {"500001"}


@pytest.mark.parametrize(
    "settles",
    [
        lambda desk, on_change: loading.drop(desk.store, [desk.held()[0].id], on_change),
        lambda desk, on_change: desk.load(ag01(soort="Ag31", straat="Dam", e7010="7"), on_change=on_change),
    ],
    ids=["drop", "whole list"],
)
def test_a_follower_hears_of_the_bar_once_and_then_nothing_until_it_is_lifted(scene, tmp_path, settles):
    desk, on_change = Desk(scene.store, tmp_path), scene.queuer().on_change
    desk.load(ag01())
    scene.follow()
    desk.load(MISFIT, moves("Neude", "Dam"), BARS, on_change=on_change)
    assert scene.send() == ["Mutatiebericht R2586"]
    settles(desk, on_change)
    assert (desk.held(), scene.waiting()) == ([], [])
    desk.load(LIFTS, on_change=on_change)
    assert scene.send() == ["Volledigbericht"]


def test_a_partner_that_cannot_be_barred_gets_a_valid_message(scene, tmp_path):
    scene.allow(*FOLLOWING, partij="", formeel=["*"], verantwoording=["*"])
    desk = Desk(scene.store, tmp_path)
    desk.load(ag01())
    scene.follow()
    scene.send()
    desk.load(MISFIT, BARS, on_change=scene.queuer().on_change)
    assert scene.send() == ["Volledigbericht"]
    assert b"volledigeVerstrekkingsbeperking" in scene.partner.received[0]
    assert b"aangehouden" not in scene.partner.received[0]


def test_a_withdrawal_goes_ahead_of_a_held_change(desk):
    messages = ag01(), MISFIT, moves("Neude", "Dam"), ng01()
    for _ in range(2):
        desk.load(*messages)
        assert (desk.everybody(), len(desk.held())) == ([], 3)
    assert loading.drop(desk.store, [desk.held()[0].id]) == {Outcome.CHANGED: 1, Outcome.SAME: 1}
    assert desk.everybody() == []


@pytest.mark.parametrize("doubt", [[MISFIT, wa11(ANNA, A3)], [ag01(BRAM | {"e0110": A1})]], ids=["Wa11", "conflict"])
def test_a_withdrawal_that_may_be_about_another_waits(desk, doubt):
    desk.each(ag01(), *doubt, ng01())
    assert desk.everybody() == [("Anna", A1, "Neude")]
