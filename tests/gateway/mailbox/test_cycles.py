"""Sending and repeating, asking anew, table messages, protocol faults, and the gap of 7 days."""

import json

import pytest

from berichten import BrpError
from gateway import erasing, settings
from gateway.mailbox import anew, status
from gateway.store import tabellen
from gateway.tryout.generator import nummers
from gateway.tryout.sandbox.mailbox import REGISTER, Answer
from gateway.tryout.sandbox.register import RUBRIEKEN
from tests.gateway.mailbox.messages import FREE_TEXT, huisnummers, move, whole
from tests.gateway.mailbox.published import OpenApi
from tests.gateway.mailbox.test_following import is_delivered
from tests.gateway.mailbox.world import tell
from tests.support import cli

RVIG = 9999040


def land(soort, naam, tabel="34"):
    row = {"e9410": "9901", "e9411": naam, "e9998": "20260101"}
    return {"berichtType": soort, "herhaling": "0", "teWijzigenTabel": tabel, "tabelData": {f"t{tabel}": row}}


def kenmerken(world, name):
    return [each["berichtKenmerken"].get(name) for each in world.sent]


def landen(world):
    with world.store.read() as db:
        return tabellen.namen(db).get("land")


def stand(world):
    with world.store.read() as db:
        return status.of(db)


def miss_a_move(world, person):
    """The register moves a followed person twice, and the first message is lost."""
    tell(world.register.store, move(person, 1, 2))
    world.register.work()
    world.mailbox.messages.popitem()
    tell(world.register.store, move(person, 2, 3))


def test_every_type_that_we_send_is_valid(shared, world):
    world.mailbox.observe = api = OpenApi(shared)
    world.stuf("T", 0)
    world.work()
    miss_a_move(world, 0)
    for inhoud in (land("Dt01", "Proefland"), land("Dt01", ""), {"berichtType": "Dw01"}, {"berichtType": "Null"}):
        world.mailbox.put(inhoud)
    world.work()
    world.stuf("V", 0)
    world.work()
    assert (api.faults, api.types_sent) == ([], {"Ap01", "Av01", "Hq01", "Null", "Pf01", "Pf02", "Pf03"})


def test_without_an_ontvanger_nothing_is_sent_and_table_messages_stay(world):
    for inhoud in (land("Dt01", "Proefland"), move(0, 1, 2), whole(0) | {"plData": 1}):
        world.mailbox.put(inhoud)
    assert (world.work(mailbox_ontvanger=None, mailbox_rubrieken=None), world.waiting()) == ([], [])
    assert (len(world.mailbox.messages), landen(world)) == (2, None)


def test_an_unanswered_question_is_repeated_after_three_working_days_and_then_given_up(world):
    world.silence_register()
    world.work(days=3)
    world.stuf("T", 0)
    assert world.work() == ["Ap01"]  # On a Thursday.
    assert [world.work(days=days) for days in (4, 1, 3, 5)] == [[], ["Ap01"], ["Ap01"], ["Ap01"]]
    assert [each["berichtInhoud"]["herhaling"] for each in world.sent] == ["0", "1", "2", "3"]
    assert len(set(kenmerken(world, "berichtId"))) == 1
    assert (stand(world).waiting, stand(world).aspirants) == (1, 1)
    gauges = {name: value for (name, _), value in stand(world).gauges(world.now).items()}
    assert (gauges["brp_register_waiting"], gauges["brp_register_waiting_seconds"] // 86400) == (1, 13)
    assert (world.work(days=5), world.heard()) == ([], ["StUF064"])
    assert world.failures() == ["Ap01: the register did not answer"]
    world.answer(whole(0))
    assert world.work() == ["Av01"]


def test_a_message_whose_receipt_is_lost_goes_again_unchanged(world):
    offered, observe = [], world.mailbox.observe

    def lose_first_receipt(request, answer):
        offered.extend([request.body] * (request.method == "POST"))
        return Answer(503, {}) if len(offered) == 1 and request.method == "POST" else observe(request, answer)

    world.silence_register()
    world.mailbox.observe = lose_first_receipt
    world.stuf("T", 0)
    world.work()
    assert len(offered) == 2 and offered[0] == offered[1]


def test_status_200_can_refuse_messages_and_too_many_are_split(world):
    world.silence_register()
    world.mailbox.most_sent, codes, observe = 2, iter(["F002", "F003", None]), world.mailbox.observe

    def refuse(request, answer):
        taken = answer.body.get("verwerkteBerichten", [])
        for each in list(taken):
            if code := next(codes, ""):
                answer.body["nietVerwerkteBerichten"].append(each | {"foutmeldingen": [{"type": f"/BBA-PUT-{code}"}]})
            if code != "":
                taken.remove(each)
        observe(request, answer)

    world.mailbox.observe = refuse
    for person in range(4):
        world.stuf("T", person)
    assert world.work() == ["Ap01"] * 4
    assert (world.failures(), world.heard()) == (["Ap01: the mailbox did not take it (BBA-PUT-F002)"], ["StUF064"])
    assert (world.work(), world.work(days=1)) == ([], ["Ap01"] * 2)
    assert world.sent[4:] == world.sent[1:3]


def test_a_held_change_makes_us_ask_anew_within_the_daily_limit(world):
    for person in range(3):
        world.followed(person)
    for person in range(3):
        miss_a_move(world, person)
        world.work(mailbox_questions_per_day=0)
    assert (world.work(mailbox_questions_per_day=2), world.heard()) == (["Hq01"] * 2, ["W"] * 2)
    assert (world.work(mailbox_questions_per_day=2), world.holds_nothing()) == ([], False)
    assert (world.work(days=1, mailbox_questions_per_day=2), world.holds_nothing()) == (["Hq01"], True)
    assert [huisnummers(world.store, person)[-1] for person in range(3)] == [3, 3, 3]


def test_a_refused_hq01_is_not_asked_again(world):
    world.mailbox.put(move(7, 1, 2))
    assert world.work() == ["Hq01"]
    world.mailbox.put(move(7, 2, 3))
    assert (world.work(days=1), world.work(days=40), len(world.failures())) == ([], [], 1)


def test_a_change_that_crosses_our_av01_does_not_bring_an_erased_person_back(world):
    world.followed(0)
    tell(world.register.store, move(0, 1, 2))
    with world.store.write() as db:
        erasing.erase_person(db, world.stored(0).id)
    assert (world.work(), world.work(days=40), world.stored(0)) == (["Av01"], [], None)


def test_a_table_message_that_was_refused_is_applied_when_it_comes_mended(world):
    world.mailbox.put(land("Dt01", ""), berichtId="1")
    world.mailbox.put(land("Dt01", "Proefland"), berichtId="1")
    assert (world.work(), landen(world)) == (["Pf03", "Null"], {"9901": "Proefland"})


def test_an_answer_to_too_few_rubrieken_wipes_out_nothing(world):
    world.followed(0)
    miss_a_move(world, 0)
    assert world.work(mailbox_rubrieken=[each for each in RUBRIEKEN if each != "07.70.10"]) == ["Hq01"]
    assert "would wipe out 07.70.10" in world.failures()[0]
    assert (huisnummers(world.store, 0), world.holds_nothing(), world.work(days=1)) == ([1], False, [])


def test_an_answer_about_somebody_else_is_not_stored(world):
    world.silence_register()
    world.mailbox.put(move(0, 1, 2))
    world.work()
    world.answer(whole(1) | {"berichtType": "Ha01"})
    assert (world.work()[0], world.stored(1)) == ("Pf03", None)


def test_a_table_message_is_applied_once_and_confirmed_to_its_sender(world):
    world.mailbox.put(land("Dt01", "Proefland"), RVIG, berichtId="1")
    world.mailbox.put(land("Dw01", "Nieuw Proefland"), RVIG, berichtId="2")
    world.mailbox.put(land("Dw01", "Een afnemer", "59"), berichtId="3")
    world.mailbox.put(land("Dw01", "Vals"), 1234560)
    world.mailbox.put(land("Dt01", "Proefland") | {"herhaling": "1"}, RVIG, berichtId="1")
    assert (world.work(), len(world.mailbox.messages)) == (["Null"] * 3, 1)
    assert kenmerken(world, "verwijzingBerichtId") == ["1", "2", "3"]
    assert kenmerken(world, "ontvanger") == [RVIG, RVIG, REGISTER]
    world.mailbox.put(land("Dt01", "Proefland") | {"herhaling": "2"}, RVIG, berichtId="1")
    assert (world.work(days=3), landen(world), world.waiting()) == (["Null"], {"9901": "Nieuw Proefland"}, [])


@pytest.mark.parametrize(
    ("inhoud", "expected"),
    [
        ({"berichtType": "Zz99"}, ["Pf01"]),
        ({"berichtType": "Null"}, ["Pf01"]),
        (whole(0) | {"berichtType": "Ha01"}, ["Pf01"]),
        (whole(0) | {"plData": []}, ["Pf02"]),
        (land("Dt01", "x") | {"tabelData": 1}, ["Pf02"]),
        (land("Dt01", ""), ["Pf03"]),
        (move(0, 1, 2) | {"aNummer": "twaalf"}, ["Pf03"]),
        ({"berichtType": "Pf02"}, []),
        (move(0, 1, 2), []),
        (FREE_TEXT, []),
    ],
)
def test_only_what_cannot_be_processed_at_all_gets_a_protocol_fault_and_only_once(inhoud, expected, world):
    for _ in range(2):
        world.mailbox.put(inhoud, berichtId="42")
    assert (world.work(mailbox_rubrieken=None), world.stored(0)) == (expected, None)
    assert kenmerken(world, "verwijzingBerichtId") == ["42"] * len(expected)
    faults = expected + ["Pf02"] * (inhoud["berichtType"] == "Pf02")  # Those that we get are reported too.
    assert ["reported to RvIG" in each for each in world.failures()] == [True] * len(faults)


def test_a_message_with_an_impossible_number_gets_no_reply_and_blocks_nothing(world):
    world.mailbox.put({"berichtType": "Null"}, berichtId="1" * 13, verwijzingBerichtId="\0")
    world.mailbox.put(land("Dt01", "Proefland"), berichtId="\0")
    assert (world.work(), landen(world)) == ([], {"9901": "Proefland"})


def test_a_protocol_fault_of_the_register_ends_our_question(world):
    world.silence_register()
    world.stuf("T", 0)
    world.work()
    world.answer({"berichtType": "Pf03"})
    assert (world.work(), world.heard(), world.waiting()) == ([], ["StUF064"], [])
    assert "(Pf03), which must be reported" in world.failures()[0]


def test_a_protocol_fault_that_ends_no_question_is_shown_to_the_operator_too(world):
    world.followed(0)
    world.answer({"berichtType": "Pf01"})
    world.mailbox.put({"berichtType": "Pf02"}, verwijzingBerichtId="ONBEKEND")
    assert (world.work(), world.heard(), world.waiting()) == ([], [], [])
    assert [each.partition(",")[0] for each in world.failures()] == [
        "Pf01: a protocol fault (Pf01)",
        "Pf02: a protocol fault (Pf02)",
    ]


def test_a_repeated_ag01_does_not_bring_a_released_person_back(world):
    world.followed(0)
    world.stuf("V", 0)
    world.work()
    world.answer(whole(0), to=0)
    world.answer({"berichtType": "Null"})
    assert (world.work(), is_delivered(world, 0)) == ([], False)


def test_after_a_gap_of_seven_days_the_operator_is_warned_and_can_ask_for_the_followed(world, caplog):
    world.followed(0)
    tell(world.store, whole(1))
    world.work(days=6)
    assert stand(world).gap is None
    tell(world.register.store, move(0, 1, 2))
    world.register.work()
    world.mailbox.messages.clear()
    world.work(days=7)
    world.work(days=1)
    assert [each.levelname for each in caplog.records if "may be lost" in each.message] == ["ERROR"]
    assert "Changes may be lost" in cli("register", "list", "--db", world.store.url).stdout
    assert anew.ask_for_followed(world.store, world.now) == 1
    assert (world.work(), world.heard(), stand(world).gap) == (["Hq01"], ["W"], None)


def test_the_operator_asks_only_for_somebody_whom_we_have(world):
    def ask(number):
        with world.store.write() as db:
            anew.ask_for(db, number, world.now)

    with pytest.raises(BrpError, match="needs a mailbox"):
        ask(nummers.bsn(0))
    world.followed(0)
    with pytest.raises(BrpError, match="no person who is kept up to date"):
        ask(nummers.bsn(1))
    ask(nummers.bsn(0))
    ask(nummers.anummer(0))
    assert world.work() == ["Hq01"]
    assert json.dumps(world.sent[-1]["berichtInhoud"]["plData"]) == f'{{"c01": [{{"e0110": "{nummers.anummer(0)}"}}]}}'


def test_rubrieken_are_taken_as_people_write_them(world):
    def loaded(*rubrieken):
        (chosen := settings.load(**world.settings | {"mailbox_rubrieken": rubrieken})).check_mailbox()
        return chosen.rubrieken

    assert loaded("01.01.10, 10120", "080910#010110") == ["010110", "010120", "080910"]
    for wrong, cause in ((["010110", "08.*"], "is no rubriek"), (["010120"], r"must name 01\.01\.10")):
        with pytest.raises(BrpError, match=cause):
            loaded(*wrong)
