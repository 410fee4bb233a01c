"""Staying current from LO3: whole lists, change messages, repeats, and what is held."""

from uuid import uuid4

import pytest

from berichten import BrpError, InputError, lo3
from gateway import loading
from gateway.loading import Outcome
from gateway.store.held import Why
from tests.gateway.loading.lo3 import A1, A2, A3, ANNA, BRAM, TWIN, ag01, gv01, lg01, moves, ng01, wa11, write
from tests.support import NOW, cli

NEW, CHANGED, SAME, OLDER, HELD = Outcome.NEW, Outcome.CHANGED, Outcome.SAME, Outcome.OLDER, Outcome.HELD
BARS, LIFTS = gv01("c07", {"e7010": "0"}, {"e7010": "7"}), gv01("c07", {"e7010": "7"}, {"e7010": "0"})


def street(desk):
    ((_, _, straat),) = desk.everybody()
    return straat


def is_barred(desk):
    return bool(desk.stored()[0].current("volledigeVerstrekkingsbeperking"))


def test_changes_are_applied_in_order_each_under_one_handeling(real_desk):
    desk = real_desk
    desk.load(ag01())
    before = len(desk.stored()[0].rows("administratieveHandeling"))
    assert desk.load(moves("Neude", "Spui"), wa11(ANNA, A3), moves("Spui", "Dam", A3)) == CHANGED
    assert desk.everybody() == [("Anna", A3, "Dam")]
    assert len(desk.stored()[0].rows("administratieveHandeling")) == before + 3
    assert (desk.load(ng01(A3)), desk.everybody()) == (CHANGED, [])


@pytest.mark.parametrize("name", ["log", None], ids=["same name", "renamed"])
@pytest.mark.parametrize("whole", [ag01, lg01])
def test_a_file_that_is_loaded_again_changes_nothing_also_when_it_has_grown(desk, whole, name):
    messages = [whole(), BARS, moves("Neude", "Spui"), LIFTS, moves("Spui", "Neude"), BARS, wa11(ANNA, A3), LIFTS]
    messages[-1] = messages[-1] | {"aNummer": A3}
    for count in range(1, len(messages) + 1):
        desk.load(*messages[:count], name=name)
        once = desk.stored()
        assert len(once[0].rows("afgeleidAdministratief")) == count
        assert desk.load(*messages[:count], name=name) == SAME
        assert desk.load(*messages[max(0, count - 3) : count]) == SAME
        assert (desk.stored(), desk.held()) == (once, [])


def test_nothing_stays_of_a_child_that_proves_stillborn(desk):
    child = {"e0210": "Stil", "e0240": "Proef", "e0310": "20160101"}
    desk.load(ag01(), gv01("c09", dict.fromkeys(child, ""), child))
    assert desk.stored()[0].rows("ouder")
    assert desk.load(gv01("c09", child | {"e8910": ""}, child | {"e8910": "L"})) == CHANGED
    assert not desk.stored()[0].rows("ouder")


def test_an_equal_message_that_comes_again_later_is_no_repeat(desk):
    assert desk.each(ag01(), BARS, LIFTS, BARS) == [NEW, CHANGED, CHANGED, CHANGED]
    assert is_barred(desk)


def test_a_late_repeat_is_not_held(desk):
    desk.load(ag01(), first := moves("Neude", "Spui"), renumbering := wa11(ANNA, A3), moves("Spui", "Dam", A3))
    assert (desk.each(first, renumbering), desk.held(), street(desk)) == ([SAME, SAME], [], "Dam")


def test_a_repeated_withdrawal_does_not_hit_the_one_who_has_that_number_now(desk):
    desk.each(ag01(), ng01(), gv01("c07", {"e6710": "20210101"}, {"e6710": "20210102"}), ag01(BRAM | {"e0110": A1}))
    assert (desk.load(ng01()), desk.everybody()) == (SAME, [("Bram", A1, "Neude")])


def test_a_withdrawal_that_a_whole_list_has_told_does_not_hit_the_one_who_stays(desk):
    desk.each(lg01(BRAM | {"e0110": A1}, e6710="20210101", e6720="F"), lg01())
    assert (desk.load(ng01()), desk.everybody()) == (SAME, [("Anna", A1, "Neude")])


def test_an_old_change_does_not_reach_the_one_who_has_that_number_now(desk):
    child = gv01("c09", {"e0210": "", "e0240": ""}, {"e0210": "Kim", "e0240": "Proef"})
    desk.each(ag01(), child, wa11(ANNA, A3), ag01(BRAM | {"e0110": A1}))
    before = desk.stored()
    assert (desk.load(child), desk.stored()) == (HELD, before)


def test_a_file_with_repeats_of_its_own_can_be_loaded_again(desk):
    messages = ag01(straat="Spui"), moves("Neude", "Spui"), BARS, BARS, moves("Spui", "Neude"), LIFTS
    assert desk.load(*messages) == {NEW: 1, SAME: 2, CHANGED: 3}
    assert desk.load(*messages) == SAME


def dated(message, opneming):
    message["plData"]["c08"][0]["e8610"] = opneming
    return message


@pytest.mark.parametrize(
    ("messages", "outcome", "straat"),
    [
        ([lg01(version=2), lg01(version=3, straat="Spui")], CHANGED, "Spui"),
        ([lg01(version=2), lg01(version=1, straat="Spui")], OLDER, "Neude"),
        ([lg01(), lg01(straat="Spui")], CHANGED, "Spui"),
        ([lg01(), moves("Neude", "Spui"), lg01()], OLDER, "Spui"),
        ([lg01(), moves("Neude", "Spui"), lg01() | {"berichtType": "La01"}], OLDER, "Spui"),
        ([lg01(), moves("Neude", "Spui"), lg01(version=2, straat="Dam")], CHANGED, "Dam"),
        ([lg01(version=2), ag01(straat="Spui"), lg01(version=1)], OLDER, "Spui"),
        ([lg01(), ag01()], Outcome.PARTIAL, "Neude"),
        ([ag01(), lg01(straat="Spui")], CHANGED, "Spui"),
        ([ag01(), ag01(straat="Spui"), ag01()], SAME, "Spui"),
        ([ag01(), moves("Neude", "Spui"), ag01()], SAME, "Spui"),
        ([ag01(soort="Ag31"), moves("Neude", "Spui"), ag01(soort="Ag31")], Outcome.CONFLICT, "Spui"),
        ([dated(ag01(), "20200101"), dated(ag01(straat="Spui"), "20100101")], OLDER, "Neude"),
    ],
)
def test_only_a_newer_whole_list_replaces(desk, messages, outcome, straat):
    assert (desk.each(*messages)[-1], street(desk)) == (outcome, straat)


def test_a_change_that_does_not_fit_holds_up_its_own_person_only(real_desk):
    desk = real_desk
    desk.load(ag01(), ag01(BRAM))
    messages = moves("Markt", "Spui"), moves("Neude", "Dam"), moves("Neude", "Dam", A2)
    assert desk.load(*messages) == {HELD: 2, CHANGED: 1}
    desk.load(*messages)
    first, second = desk.held()
    assert (first.why, second.why, "08.11.10" in first.detail) == (Why.DOES_NOT_FIT, Why.WAITS, True)
    assert desk.everybody() == [("Anna", A1, "Neude"), ("Bram", A2, "Dam")]

    assert not loading.retry(desk.store)
    with pytest.raises(BrpError, match="no held change 99"):
        loading.drop(desk.store, [first.id, 99])
    assert loading.drop(desk.store, [first.id]) == {CHANGED: 1}
    assert (desk.everybody()[0], desk.held()) == (("Anna", A1, "Dam"), [])


def test_the_operator_can_let_a_change_go_first(desk):
    desk.each(ag01(), moves("Spui", "Dam"), wa11(ANNA, A3), moves("Dam", "Markt", A3), moves("Neude", "Spui"))
    assert loading.retry(desk.store, [desk.held()[-1].id]) == {CHANGED: 4}
    assert (desk.everybody(), desk.held()) == ([("Anna", A3, "Markt")], [])


@pytest.mark.parametrize("known", [[], [lg01()]], ids=["unknown person", "misfit"])
def test_a_new_whole_list_settles_what_is_held(desk, known):
    messages = [*known, moves("Markt", "Spui"), moves("Spui", "Dam"), lg01(version=2, straat="Dam")]
    assert desk.each(*messages)[-3:-1] == [HELD, HELD]
    assert (desk.load(*messages), desk.held()) == (SAME, [])
    assert (desk.load(moves("Dam", "Kade")), street(desk)) == (CHANGED, "Kade")


def test_an_old_whole_list_settles_nothing(desk):
    desk.each(lg01(version=2), moves("Markt", "Spui"), lg01(version=1), lg01(version=2))
    assert len(desk.held()) == 1


def test_a_change_that_overtook_its_list_is_applied_to_it(desk):
    change = gv01("c08", {"e1110": "Neude", "e1030": "20000101"}, {"e1110": "Spui", "e1030": "20210101"})
    desk.each(change, ng01(A2), ag01(), ag01(BRAM))
    assert (desk.everybody(), desk.held()) == ([("Anna", A1, "Spui")], [])


def test_a_change_that_would_spoil_the_list_is_held(desk):
    desk.each(ag01(), gv01("c01", {"e0410": "V"}, {"e0410": "X"}))
    assert [each.why for each in desk.held()] == [Why.INVALID]


def test_a_wa11_renumbers_only_the_person_that_it_names(desk):
    desk.load(ag01(), ag01(TWIN))
    assert desk.load(wa11(ANNA, A2), wa11(TWIN, A1)) == CHANGED
    assert [each[:2] for each in desk.everybody()] == [("Anna", A2), ("Bea", A1)]
    assert (desk.load(wa11(BRAM, A3)), desk.held()[0].why) == (HELD, Why.OTHER_PERSON)


def test_a_received_message_stands_or_falls_with_its_transaction(real_desk):
    desk = real_desk

    def receive(message, commit=True):
        (bericht,) = lo3.read(write(desk.folder / "one.json", message))
        with desk.store.write(exclusive=loading.EXCLUSIVE, commit=commit) as db:
            return loading.receive(db, bericht, NOW, None, loading.Envelope(1, str(uuid4()), bericht.soort)).outcome

    assert (receive(ag01(), commit=False), desk.stored()) == (NEW, [])
    assert [receive(each) for each in (ag01(), BARS, ag01(), LIFTS)] == [NEW, CHANGED, CHANGED, SAME]
    for whole in (ag01(), lg01()):  # The register says once more how it is.
        assert [receive(each) for each in (whole, moves("Markt", "Spui"), whole)][1:] == [HELD, SAME]
        assert not desk.held()
    with pytest.raises(InputError, match=r"01\.04\.10"):
        receive(ag01(ANNA | {"e0410": "X"}))


def test_the_commands_list_show_retry_and_drop(tmp_path):
    write(tmp_path / "a.jsonl", ag01(), moves("Markt", "Spui"), moves("Neude", "Dam"))
    done = cli("load", "a.jsonl", cwd=tmp_path)
    assert "Loaded 3 messages" in done.stdout and "1 new, 2 held" in done.stdout and "held list" in done.stderr
    assert "a.jsonl, line 2: it does not fit" in cli("held", "list", cwd=tmp_path).stdout
    assert '"e1110": "Markt"' in cli("held", "show", 1, cwd=tmp_path).stdout
    assert "0 taken in" in cli("held", "retry", cwd=tmp_path).stdout
    assert "1 dropped; of those behind them: 1 changed" in cli("held", "drop", 1, cwd=tmp_path).stdout


CHILD = gv01("c09", {"e0210": "", "e0240": ""}, {"e0210": "Kim", "e0240": "Toets"})
DOUBLE = BRAM | {"e0110": A1}


@pytest.mark.parametrize("change", [CHILD, ng01()], ids=["Gv01", "Ng01"])
@pytest.mark.parametrize(
    ("comes", "goes"),
    [
        ([ag01(BRAM), wa11(BRAM, A1)], ag01(DOUBLE, "Ag31", e6710="20210202", e6720="F")),
        ([ag01(BRAM), wa11(BRAM, A1)], lg01(BRAM | {"e0110": A3}, oud=A1)),
        ([lg01(DOUBLE)], lg01(DOUBLE, 2, e6710="20210202", e6720="F")),
    ],
    ids=["withdrawn", "renumbered", "in conflict and withdrawn"],
)
def test_a_change_from_when_two_shared_a_number_does_not_fall_to_the_one_who_stays(desk, comes, goes, change):
    desk.load(ag01())
    (anna,) = desk.stored()
    assert desk.each(*comes, change, goes)[-2] == HELD
    loading.retry(desk.store)
    assert (desk.stored()[0], [each.why for each in desk.held()]) == (anna, [Why.SEVERAL_PERSONS])
    assert loading.retry(desk.store, [desk.held()[0].id]) == {CHANGED: 1}


def test_a_whole_list_settles_what_waits_under_a_number_in_between(desk):
    desk.each(ag01(), moves("Markt", "Spui"), wa11(ANNA, A2), wa11(ANNA | {"e0110": A2}, A3))
    desk.load(ag01(ANNA | {"e0110": A3}, "Ag31", was=[{"e0110": A2}, {"e0110": A1}]))
    assert (desk.held(), desk.everybody()) == ([], [("Anna", A3, "Neude")])
