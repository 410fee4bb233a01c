"""The journal: repeats, what is provably later, and what is held for lack of proof."""

from datetime import UTC, datetime
from itertools import permutations

import pytest
import sqlalchemy as sa

from berichten import BrpError
from gateway import loading
from gateway.limits import LISTED_ERRORS
from gateway.loading import Choice, Outcome
from gateway.store import Store
from gateway.store.held import Why
from gateway.tryout.generator import nummers
from tests.gateway.loading.lo3 import A1, A3, ANNA, B1, BRAM, Desk, ag01, gv01, lg01, moves, ng01, wa11, write
from tests.gateway.loading.test_changes import BARS, LIFTS, is_barred, street
from tests.gateway.loading.test_identity import born, load
from tests.support import cli

NEW, CHANGED, SAME, HELD, CONFLICT = Outcome.NEW, Outcome.CHANGED, Outcome.SAME, Outcome.HELD, Outcome.CONFLICT
FILL, MOVES, MISFIT = ag01(soort="Ag11"), moves("Neude", "Spui"), moves("Markt", "Dam")


def reasons(desk):
    return [each.why for each in desk.held() + desk.conflicts()]


def test_changes_that_are_quicker_than_the_fill_are_applied_to_it(real_desk):
    desk = real_desk
    assert [desk.receive(BARS), desk.receive(MOVES), desk.load(FILL)] == [HELD, HELD, NEW]
    assert (is_barred(desk), street(desk), reasons(desk)) == (True, "Spui", [])
    assert [(each.bericht, each.ending) for each in desk.journal()] == [
        ("Gv01", "applied"),
        ("Gv01", "applied"),
        ("Ag11", "applied"),
    ]


@pytest.mark.parametrize(("straat", "left"), [("Dam", []), ("Neude", [Why.DOES_NOT_FIT])])
def test_a_fill_passes_over_only_the_held_changes_that_it_shows(desk, straat, left):
    desk.each(moves("Kade", "Markt"), MISFIT, ag01(soort="Ag11", straat=straat))
    assert reasons(desk)[:1] == left


def test_a_list_from_the_mailbox_overtakes_what_came_before_it_there(desk):
    for message in BARS, MOVES, FILL:
        desk.receive(message)
    assert (is_barred(desk), street(desk)) == (False, "Neude")
    assert [each.ending for each in desk.journal()] == ["overtaken", "overtaken", "applied"]


def test_only_the_answer_to_our_question_overtakes_a_bar_from_a_file(desk):
    desk.each(FILL, BARS)
    assert (desk.receive(ag01(soort="Ag31")), is_barred(desk)) == (CONFLICT, True)
    assert desk.receive(ag01(soort="Ag31"), asked=datetime(2020, 1, 1, tzinfo=UTC)) == CONFLICT
    assert desk.receive(ag01(soort="Ag31"), asked=datetime.now(UTC)) == CHANGED
    assert (is_barred(desk), reasons(desk)) == (False, [])


def test_the_mailbox_knows_a_repeat_by_its_id_and_news_by_a_new_one(real_desk):
    desk = real_desk
    desk.load(ag01(e7010="7"))
    assert [desk.receive(LIFTS, "1"), desk.receive(BARS, "2"), desk.receive(LIFTS, "1")] == [CHANGED, CHANGED, SAME]
    assert is_barred(desk)
    assert [desk.receive(LIFTS, "3"), desk.receive(BARS, "3")] == [CHANGED, CHANGED]


@pytest.mark.parametrize("order", list(permutations(range(4))))
def test_files_in_any_order_end_with_the_bar(desk, order):
    desk.each(*([FILL, BARS, LIFTS, BARS][place] for place in order))
    assert is_barred(desk)


def test_a_list_that_has_a_bar_does_not_stand_in_for_a_held_one_that_may_be_later(desk):
    assert [desk.load(BARS), desk.receive(ag01(e7010="7")), desk.receive(LIFTS)] == [HELD, NEW, HELD]
    assert is_barred(desk)


@pytest.mark.parametrize("way", [Desk.load, Desk.receive])
def test_a_lifting_that_came_before_the_fill_does_not_lift_its_bar(desk, way):
    assert [way(desk, LIFTS), desk.load(ag01(soort="Ag11", e7010="7"))] == [HELD, NEW]
    assert (is_barred(desk), reasons(desk)) == (True, [Why.LIFTS_A_BAR])


@pytest.mark.parametrize("files", [[FILL], [ag01(e7010="7"), LIFTS]], ids=["list", "change"])
def test_the_mailbox_does_not_lift_a_bar_from_a_file_with_what_an_earlier_file_had(desk, files):
    desk.each(*files, ag01(straat="Spui", e7010="7"))
    desk.receive(files[-1])
    assert (is_barred(desk), reasons(desk)) == (True, [Why.LIFTS_A_BAR])


def test_an_edited_file_is_no_proof_against_the_bar_that_it_used_to_end_with(desk):
    desk.load(FILL, BARS, LIFTS, BARS, name="today")
    desk.load(FILL, MOVES, BARS, LIFTS, name="today")
    assert (is_barred(desk), street(desk), reasons(desk)) == (True, "Spui", [Why.LIFTS_A_BAR])


def test_the_messages_behind_a_mended_line_are_repeats(desk):
    child = gv01("c09", {"e0310": ""}, {"e0310": "20100101"})
    desk.load(FILL, ag01(BRAM), child, BARS, LIFTS, name="today")
    assert desk.load(FILL, ag01(BRAM, "Ag31", straat="Dam"), child, BARS, LIFTS, name="today") == {SAME: 4, CHANGED: 1}
    assert desk.load(FILL, ag01(BRAM, "Ag31", straat="Dam"), child, BARS, LIFTS, name="today") == SAME


def test_a_lifting_that_has_come_before_waits_for_the_operator(desk):
    assert desk.each(FILL, BARS, LIFTS, BARS, LIFTS) == [NEW, CHANGED, CHANGED, CHANGED, HELD]
    assert (is_barred(desk), reasons(desk), loading.retry(desk.store)) == (True, [Why.LIFTS_A_BAR], {})
    assert (loading.retry(desk.store, [desk.held()[0].id]), is_barred(desk)) == ({CHANGED: 1}, False)


def test_one_file_can_bar_and_lift_again_and_again(desk):
    assert desk.load(FILL, BARS, LIFTS, BARS, LIFTS) == {NEW: 1, CHANGED: 4}


def test_a_file_that_is_overwritten_each_day_is_a_new_file(desk):
    outcomes = [desk.load(message, name="today") for message in (FILL, BARS, LIFTS, BARS, BARS)]
    assert (outcomes, is_barred(desk)) == ([NEW, CHANGED, CHANGED, CHANGED, SAME], True)


@pytest.mark.parametrize(
    ("messages", "outcome"),
    [
        ([FILL, ag01(soort="Ag31", e7010="7"), FILL], SAME),
        ([ag01(e7010="7"), ag01(soort="Ag31")], CONFLICT),
        ([lg01(e7010="7"), lg01()], CONFLICT),
        ([lg01(), BARS, lg01(version=2)], CONFLICT),
        ([lg01(version=2, e7010="7"), lg01()], Outcome.OLDER),
        ([ag01(e7010="7"), LIFTS, ag01(e7010="7")], CONFLICT),
    ],
)
def test_a_list_from_a_file_leaves_the_bar_unless_its_version_is_later(desk, messages, outcome):
    assert (desk.each(*messages)[-1], is_barred(desk)) == (outcome, True)


def test_a_later_version_lifts_a_bar(desk):
    assert (desk.each(lg01(e7010="7"), lg01(version=2)), is_barred(desk)) == ([NEW, CHANGED], False)


def test_an_equal_brp0200_version_does_not_lift_a_bar(desk):
    barred, same_size = born(), born()
    barred.add("volledigeVerstrekkingsbeperking", waarde="J")
    same_size.add("nationaliteit", nationaliteitCode="0001", redenVerkrijgingCode="001")
    assert (load(desk, barred, same_size), is_barred(desk)) == ([NEW, CONFLICT], True)


@pytest.mark.parametrize("change", [MOVES, ng01()], ids=["move", "withdrawal"])
def test_a_list_that_would_undo_a_change_is_held_until_the_operator_chooses_it(desk, change):
    assert (desk.each(ag01(), change, FILL)[-1], reasons(desk)) == (CONFLICT, [Why.MAY_BE_OLDER])
    assert loading.settle(desk.store, desk.conflicts()[0].id, Choice.SAME) == CHANGED
    assert street(desk) == "Neude"


def test_a_late_fill_neither_replaces_nor_holds_up_the_mailbox(desk):
    desk.receive(ag01(soort="Ag31", straat="Markt"))
    assert (desk.load(FILL), desk.receive(MISFIT), street(desk)) == (CONFLICT, CHANGED, "Dam")
    with pytest.raises(BrpError, match="has changed since this list came"):
        loading.settle(desk.store, desk.conflicts()[0].id, Choice.SAME)
    assert (desk.receive(ag01(soort="Ag31", straat="Dam")), reasons(desk), street(desk)) == (CHANGED, [], "Dam")


@pytest.mark.parametrize(
    ("correction", "outcome"),
    [
        ({"e0210": "Noor", "e0240": "Nieuw"}, CHANGED),
        ({"e0310": "19500101"}, CHANGED),
        ({"e0120": BRAM["e0120"], "e0210": "Bea"}, CONFLICT),
        (BRAM | {"e0110": A1, "e0120": B1}, CONFLICT),
    ],
)
def test_a_correction_from_the_mailbox_needs_no_operator_unless_it_is_gross(desk, correction, outcome):
    assert [desk.load(FILL), desk.receive(ag01(ANNA | correction))] == [NEW, outcome]


@pytest.mark.parametrize("bad", [BARS, ag01(e7010="7")], ids=["change", "whole list"])
def test_a_bar_counts_in_a_message_that_a_load_skips(desk, bad):
    desk.load(FILL)
    bad = bad | {"plData": bad["plData"] | {"c08": [{"e9999": "onbekend"}]}}
    with loading.checked_files([write(desk.folder / "bad", bad)], skip_invalid=True) as (spool, findings):
        loading.apply(desk.store, spool, loading.Nobody())
    assert (findings.invalid_count, is_barred(desk), reasons(desk)) == (1, True, [Why.DOES_NOT_FIT])


def test_a_load_names_only_its_first_errors(tmp_path):
    file = write(tmp_path / "bad", *[ag01(ANNA | {"e0410": "X"})] * (LISTED_ERRORS + 50))
    with pytest.raises(loading.InvalidInput) as refusal, loading.checked_files([file]):
        pass
    assert (len(refusal.value.errors), refusal.value.count) == (LISTED_ERRORS, LISTED_ERRORS + 50)


def test_a_list_costs_no_more_queries_because_of_other_persons(tmp_path):
    def queries(others):
        desk, counted = Desk(Store.throwaway(), tmp_path), []
        people = [BRAM | {"e0110": nummers.anummer(n), "e0120": nummers.bsn(n)} for n in range(10, 10 + others)]
        born_that_day = [ag01(each | {"e0310": ANNA["e0310"]}) for each in people]
        desk.load(FILL, *born_that_day, *(wa11(each | {"e0210": "Ander"}, A3) for each in people))
        sa.event.listen(desk.store.engine, "before_cursor_execute", lambda *_: counted.append(1))
        assert desk.load(ag01(ANNA | {"e0210": "Noor"}, "Ag31")) == CHANGED
        return len(counted)

    assert queries(1) == queries(12)


def test_many_moves_of_one_person_are_merged_together_and_a_bar_among_them_at_once(desk):
    def move(number):
        return gv01("c08", {"e1120": str(number)}, {"e1120": str(number + 1)})

    desk.load(FILL)
    bad = gv01("c08", {"e1010": "W"}, {"e1010": "X"})
    assert desk.load(*map(move, range(1, 70)), BARS, *map(move, range(70, 100)), bad) == {CHANGED: 100, HELD: 1}
    (anna,) = desk.stored()
    assert (anna.current("adres")["huisnummer"], is_barred(desk), reasons(desk)) == ("100", True, [Why.INVALID])
    assert len(anna.rows("administratieveHandeling")) < 100


def test_the_command_shows_a_journal_and_a_load_counts_each_ending(tmp_path):
    write(tmp_path / "a.jsonl", lg01(version=2), lg01(), BARS, BARS, MISFIT)
    assert "2 applied, 1 repeated, 1 overtaken, 1 held" in cli("load", "a.jsonl", cwd=tmp_path).stderr
    *rows, total = cli("journal", "--bsn", B1, cwd=tmp_path).stdout.splitlines()
    assert [row.split()[4] for row in rows] == ["held", "repeated", "applied", "overtaken", "applied"]
    assert (rows[0].endswith("a.jsonl, line 5"), total) == (True, "5 shown")
