"""No person stays deliverable while the register has stopped sending their changes, or has told us of a bar."""

import pytest

from berichten.regels import leverbaar
from gateway import erasing
from gateway.mailbox import anew
from gateway.tryout.generator import nummers
from tests.gateway.mailbox.messages import huisnummers, move, whole
from tests.gateway.mailbox.test_following import is_delivered
from tests.gateway.mailbox.world import tell

NULL = {"berichtType": "Null"}


def placing_anew(world):
    """A follower has come while our Av01 was under way, and the register has confirmed that Av01."""
    world.followed(0)
    world.silence_register()
    world.stuf("V", 0)
    world.stuf("T", 0)
    world.work()
    world.answer(NULL)


def test_followers_lose_a_person_when_the_new_ap01_is_never_answered(world):
    placing_anew(world)
    assert [world.work(days=5) for _ in range(5)] == [["Ap01"]] * 4 + [[]]
    assert (world.heard(), is_delivered(world, 0)) == (["T", "V"], False)


def test_followers_lose_a_person_when_the_mailbox_calls_the_new_ap01_invalid(world):
    def refuse(request, answer):
        for each in answer.body.pop("verwerkteBerichten", []):
            answer.body["nietVerwerkteBerichten"].append(each | {"foutmeldingen": [{"type": "/BBA-PUT-F002"}]})

    placing_anew(world)
    world.mailbox.observe = refuse
    world.work()
    assert (world.heard(), is_delivered(world, 0)) == (["T", "V"], False)


def follow_again_while_the_av01_is_late(world):
    world.followed(0)
    with world.store.write() as db:
        erasing.erase_person(db, world.stored(0).id)
    world.silence_register()
    assert world.work() == ["Av01"]
    world.mailbox.sent.clear()
    world.stuf("T", 0)


def test_an_av01_that_comes_after_the_next_ap01_does_not_end_the_changes(world):
    follow_again_while_the_av01_is_late(world)
    world.mailbox.before_listing = world.register.work
    assert (world.work(), world.heard()) == (["Ap01", "Hq01"], ["T"])
    assert world.work(days=5) == ["Av01", "Ap01"]
    tell(world.register.store, move(0, 1, 2))
    assert (world.work(), world.heard(), huisnummers(world.store, 0)) == ([], ["W"], [1, 2])
    world.stuf("V", 0)
    assert (world.work(), world.register.followed) == (["Av01"], {})


@pytest.mark.parametrize("is_null_first", [True, False])
def test_nor_does_it_if_its_null_comes_together_with_the_list(world, is_null_first):
    follow_again_while_the_av01_is_late(world)
    world.work()
    world.refuse("Af01", "I")
    assert world.work() == ["Hq01"]
    answers = [(NULL, -3), (whole(0) | {"berichtType": "Ha01"}, -1)]
    for inhoud, to in answers if is_null_first else reversed(answers):
        world.answer(inhoud, to)
    assert (world.work(), world.heard()) == (["Ap01"], ["T"])


def test_the_operator_sees_an_ag01_about_somebody_else(world):
    world.silence_register()
    world.stuf("T", 0)
    world.work()
    world.answer(whole(1))
    world.work()
    assert world.failures() == ["Ap01: the register's answer does not have the number that we asked for"]


@pytest.mark.parametrize(("foutreden", "is_barred"), [("H", True), ("R", False)])
def test_a_refusal_for_secrecy_bars_the_stored_person_until_a_list_says_otherwise(world, foutreden, is_barred):
    def ask():
        with world.store.write() as db:
            anew.ask_for(db, nummers.bsn(0), world.now)
        assert world.work() == ["Hq01"]

    world.followed(0)
    world.silence_register()
    ask()
    world.refuse("Hf01", foutreden)
    assert (world.work(), leverbaar.r1341_has_beperking(world.stored(0).persoonslijst)) == ([], is_barred)
    world.mailbox.before_listing = world.register.work
    ask()
    assert (leverbaar.r1341_has_beperking(world.stored(0).persoonslijst), world.holds_nothing()) == (False, True)
