"""Following somebody who is not in the store, from the Ap01 to the erasure."""

import threading
from functools import partial

import pytest

from berichten import BrpError, load_autorisatie
from berichten.base import xml
from berichten.stuf import STUF, Fout
from gateway import brp0200, erasing
from gateway.levering.worker import Worker
from gateway.mailbox import answers
from gateway.resources import SAMPLES
from gateway.stuf import StufKennisgeving
from gateway.tryout.generator import nummers
from gateway.tryout.receiver import Receiver
from tests.berichten.stuf.vragen import ask, below, objects, values, vraag
from tests.gateway.brp0200.test_following import granted, registreer
from tests.gateway.levering.scene import running
from tests.gateway.mailbox.messages import huisnummers, move, whole
from tests.gateway.mailbox.world import tell
from tests.gateway.stuf.applicatie import DIENSTEN, following, lk01
from tests.support import texts

NOBODY = 7
DOELBINDING = "Mutatielevering op basis van doelbinding"
IN_AMSTERDAM = """populatiebeperking = 'Persoon.Adres.GemeenteCode E= "0363"'"""


def is_delivered(world, person):
    return bool(objects(ask(world.store, vraag(nummers.bsn(person)), following())))


def brp(world, handeling, person, **dates):
    """Gives the codes of the meldingen."""
    reply = world.request(brp0200.Verzoek, registreer(handeling, bsn=nummers.bsn(person), **dates))
    return texts(reply, "//brp:regelCode")


def test_a_stuf_application_gets_the_person_and_the_changes_and_the_person_goes_when_it_stops(world):
    world.stuf("T", 0, keys='StUF:sleutelVerzendend="klant-1"')
    assert (world.waiting(), world.heard()) == (["Ap01"], [])
    assert (world.work(), world.heard(), world.waiting()) == (["Ap01"], ["T"], [])
    assert below(world.last[0], "object")[0].get(STUF + "sleutelOntvangend") == "klant-1"
    tell(world.register.store, move(0, 1, 2))
    assert (world.work(), world.heard(), huisnummers(world.store, 0)) == ([], ["W"], [1, 2])

    world.stuf("V", 0)
    assert (world.waiting(), is_delivered(world, 0)) == (["Av01"], True)
    assert (world.work(), world.register.followed, is_delivered(world, 0)) == (["Av01"], {}, False)
    assert (world.work(days=4, mailbox_erase_days=5), bool(world.stored(0))) == ([], True)
    assert (world.work(days=2, mailbox_erase_days=5), world.stored(0)) == ([], None)
    world.followed(0)


def test_the_person_is_queued_before_the_answer_leaves_the_mailbox(world):
    queued = []
    world.mailbox.observe = lambda request, _: queued.extend(world.heard() if request.method == "DELETE" else [])
    world.stuf("T", 0)
    world.work()
    assert queued == ["T"]


def test_a_brp0200_partner_follows_with_its_dates_until_they_run_out(world):
    world.granted = granted()
    assert brp(world, "plaatsing", 0, datumEindeVolgen="2030-01-10") == []
    assert world.work() == ["Ap01"]
    (message,) = world.messages()
    assert texts(message, "//brp:soortSynchronisatie") == ["Volledigbericht"]
    assert texts(message, "//brp:burgerservicenummer") == [nummers.bsn(0)]
    assert (world.work(days=2), world.work(days=1)) == ([], ["Av01"])
    assert brp(world, "plaatsing", 1) + brp(world, "verwijdering", 1) == []
    assert (world.work(), world.messages(), world.register.followed) == (["Ap01", "Av01"], [], {})


def test_two_applications_share_one_ap01_and_only_the_last_to_stop_ends_it(world):
    world.granted = load_autorisatie(SAMPLES / "autorisatie.toml")

    def pensioenfonds(handeling):
        message = registreer(handeling, bsn=nummers.bsn(0)).replace(b"999901", b"500001")
        reply = world.request(brp0200.Verzoek, message.replace(b"Identificatie>1<", b"Identificatie>2<"))
        assert texts(reply, "//brp:verwerking") == ["Geslaagd"]

    def klantbeeld(soort):
        zender = b"<StUF:organisatie>Voorbeeldstad</StUF:organisatie><StUF:applicatie>Klantbeeld"
        world.request(StufKennisgeving, lk01(soort, nummers.bsn(0)).replace(b"<StUF:applicatie>Zaaksysteem", zender))

    pensioenfonds("plaatsing")
    klantbeeld("T")
    assert (world.work(), len(world.messages())) == (["Ap01"], 2)
    klantbeeld("V")
    assert world.work(days=1) == []
    pensioenfonds("verwijdering")
    assert world.waiting() == ["Av01"]


@pytest.mark.parametrize("answer", ["Null", "Af11"])
def test_an_application_that_has_the_person_only_by_its_population_loses_them_too(answer, world, tmp_path):
    said = []
    with running(Receiver(0, tmp_path / "ontvangen", said.append)) as receiver:
        world.granted = following(*DIENSTEN, DOELBINDING, url=receiver.url)
        world.stuf("T", 0)
        world.stuf("V", 0)  # It withdraws before the answer, and gets the person by its doelbinding all the same.
        world.mailbox.observe = partial(stop_answering_at_av01, world)
        assert world.work() == ["Ap01", "Av01"]
        world.answer({"berichtType": answer, "foutreden": "I"})
        world.work()
        Worker(world.store, lambda: world.granted).run(threading.Event(), until_idle=True)
    assert [each.split()[:2] for each in said] == [["npsLk01", "T"], ["npsLk01", "V"]]


def stop_answering_at_av01(world, request, answer):
    world._observe(request, answer)
    if world.sent and world.sent[-1]["berichtInhoud"]["berichtType"] == "Av01":
        world.silence_register()


def test_a_person_who_came_by_the_registers_initiative_or_was_there_before_stays(world):
    world.mailbox.put(whole(5) | {"berichtType": "Ag11"})
    world.work()
    world.stuf("T", 1)
    tell(world.store, whole(1))  # Before the Ag01.
    world.stuf("T", 5)
    assert (world.work(), world.heard()) == (["Ap01"], ["T", "T"])
    world.followed(2)
    world.mailbox.put(whole(2) | {"berichtType": "Ag11"})
    world.work()
    for person in (1, 2, 5):
        world.stuf("V", person)
    assert world.work(days=1) == []


def test_a_refusal_is_told_once_and_not_asked_again_until_the_operator_allows_it(world):
    world.stuf("T", NOBODY, nummer="zs-77")
    assert (world.work(), world.heard()) == (["Ap01"], ["StUF064"])
    assert (xml.local(world.last[0]), values(world.last[0], "stuurgegevens/crossRefnummer")) == (
        "Fo01Bericht",
        ["zs-77"],
    )
    assert world.failures() == ["Ap01: the register refuses (G): it does not know the person"]
    with pytest.raises(Fout, match="StUF064"):
        world.stuf("T", NOBODY)
    assert (world.work(days=6), world.work(days=6), world.heard()) == ([], [], [])
    tell(world.register.store, whole(NOBODY))
    with world.store.write() as db:
        answers.dismiss(db, 1, world.now)
    world.followed(NOBODY)


def test_the_refusal_reaches_the_application(world, tmp_path):
    said = []
    with running(Receiver(0, tmp_path / "ontvangen", said.append)) as receiver:
        world.granted = following(url=receiver.url)
        world.stuf("T", NOBODY)
        world.work()
        Worker(world.store, lambda: world.granted).run(threading.Event(), until_idle=True)
    assert ([each.split()[0] for each in said], world.messages()) == (["Fo01"], [])


@pytest.mark.parametrize("why", ["population", "bar"])
def test_an_application_cannot_tell_somebody_whom_it_may_not_have_from_nobody(why, world):
    barred = [whole(person) for person in (4, 5)]
    for each in barred:
        each["plData"]["c07"][0]["e7010"] = "7" if why == "bar" else "0"
    tell(world.register.store, barred[0])
    tell(world.store, barred[1])
    limits = {"autorisatie": IN_AMSTERDAM} if why == "population" else {}
    world.granted = following(partij="verstrekkingsbeperking_mogelijk = true", **limits)
    for person in (4, 5, NOBODY):
        world.stuf("T", person)
    assert (world.work(), world.register.followed) == (["Ap01", "Ap01", "Av01"], {})
    assert world.heard() == ["StUF064"] * 3
    assert len({xml.etree.tostring(below(each, "body")[0]) for each in world.last}) == 1


def test_a_brp0200_partner_cannot_tell_them_apart_either(world):
    tell(world.store, whole(5))
    world.granted = granted(autorisatie=IN_AMSTERDAM)
    assert [brp(world, "plaatsing", person) for person in (0, 5, NOBODY)] == [[]] * 3
    world.work()
    assert [brp(world, "plaatsing", person) for person in (0, 5, NOBODY)] == [["R1403"]] * 3
    assert world.messages() == []


def test_rights_count_as_they_are_when_the_person_comes(world):
    world.stuf("T", 0)
    world.granted = following(keys="geblokkeerd = true")
    assert (world.work(), world.heard()) == (["Ap01", "Av01"], ["StUF064"])


def test_a_number_that_cannot_exist_is_refused_at_once(world):
    with pytest.raises(Fout, match="StUF064"):
        world.stuf("T", 0, content="<BG:inp.bsn>999990008</BG:inp.bsn>")
    assert world.waiting() == []


def test_a_list_of_somebody_else_does_not_reach_the_application(world):
    world.silence_register()
    world.stuf("T", 0)
    world.work()
    world.answer(whole(1))
    assert (world.work(), world.heard()) == (["Av01"], ["StUF064"])


def test_a_removal_before_the_answer_counts_and_may_be_repeated(world):
    world.stuf("T", 0)
    world.stuf("T", 0)
    world.stuf("V", 0, nummer="weg")
    world.stuf("V", 0, nummer="weg")
    with pytest.raises(Fout, match="StUF064"):
        world.stuf("V", 0, nummer="nogmaals")
    assert (world.work(), world.heard(), world.register.followed) == (["Ap01", "Av01"], [], {})


def test_following_again_gives_the_person_as_they_are_now(world):
    world.followed(0)
    first = world.stored(0).id
    world.stuf("V", 0)
    world.work()
    tell(world.register.store, move(0, 1, 2))
    world.followed(0)
    assert (world.stored(0).id, huisnummers(world.store, 0)[-1], is_delivered(world, 0)) == (first, 2, True)
    assert (world.work(days=6, mailbox_erase_days=0), bool(world.stored(0))) == ([], True)
    world.stuf("V", 0)
    assert world.work() == ["Av01"]


def test_a_follower_who_comes_while_the_av01_is_under_way_is_placed_anew(world):
    world.followed(0)
    world.stuf("V", 0)
    world.stuf("T", 0)
    assert (world.work(), world.heard(), len(world.register.followed)) == (["Av01", "Ap01"], ["T"], 1)


def test_followers_lose_a_person_whom_the_register_does_not_give_back(world):
    world.followed(0)
    world.silence_register()
    world.stuf("V", 0)
    world.stuf("T", 0)
    world.work()
    world.answer({"berichtType": "Null"})
    assert world.work() == ["Ap01"]
    world.refuse("Af01", "H")
    assert (world.work(), world.heard(), is_delivered(world, 0)) == ([], ["T", "V"], False)


def test_an_afnemersindicatie_that_was_there_already_makes_us_ask_for_the_list(world):
    world.followed(0)
    with world.store.write() as db:
        erasing.erase_person(db, world.stored(0).id)
    world.silence_register()
    assert world.work() == ["Av01"]  # The register never gets it.
    world.mailbox.sent.clear()
    world.mailbox.before_listing = world.register.work
    world.stuf("T", 0)
    assert (world.work(), world.heard(), world.failures()) == (["Ap01", "Hq01"], ["T"], [])


def test_an_av01_that_crossed_a_new_anummer_goes_again(world):
    world.followed(0)
    world.stuf("V", 0)
    old, new = nummers.anummer(0), nummers.anummer(9)
    head = {"berichtType": "Wa11", "aNummer": new, "datumGeldigheid": "20200101"}
    world.silence_register()
    world.work()
    tell(world.register.store, head | {"plData": {"c01": [{"e0110": old}]}})
    world.mailbox.before_listing = world.register.work
    world.register.work()
    world.refuse("Af11", "G")
    assert (world.work(), world.register.followed, world.failures()) == (["Av01"], {}, [])
    assert world.sent[-1]["berichtInhoud"]["plData"] == {"c01": [{"e0110": new}]}


def test_erasing_waits_for_the_answer_that_would_bring_the_person_back(world):
    world.silence_register()
    world.stuf("T", 0)
    assert world.work() == ["Ap01"]
    with pytest.raises(BrpError, match="has been asked"), world.store.write() as db:
        erasing.erase(db, erasing.Subject(None, frozenset([nummers.bsn(0)])))
    assert world.waiting() == ["Ap01"]
