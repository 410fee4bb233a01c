"""Each application stands alone: in its queue, in what it is known to have, and in its fill."""

import re
import threading

import pytest

from berichten.autorisatie import Identity, NotAuthorised, SoortDienst, authorise, parse_autorisatie
from berichten.base import BrpError, xml
from gateway.levering import filling
from gateway.levering.koppelvlakken import koppelvlak_of
from gateway.levering.worker import Worker
from gateway.loading import load_personen
from gateway.server import outbox_metrics
from gateway.store import Store, outbox, personen, schema
from gateway.store.outbox import Reden
from tests.berichten.stuf.vragen import ZENDER
from tests.gateway.levering.scene import DOELBINDING, FOLLOWING, IN_UTRECHT, bar, scene_in
from tests.gateway.levering.test_worker import partner, queue, streets, toml, waiting, work
from tests.persons import dossier, later, move
from tests.support import NOW, cli

STUF = f'{ZENDER}\nkoppelvlak = "StUF"'
NAMES_ONLY = ["Persoon.Identificatienummers.*", "Persoon.SamengesteldeNaam.*"]


@pytest.fixture
def scene(db_url):
    with scene_in(Store.open(db_url)) as scene:
        yield scene


def two_applications(first, second):
    """Both are of one partij."""
    other = toml(second).replace("id = 1", "id = 2").partition("[[leveringsautorisatie]]\n")
    return toml(first) + other[1] + 'naam = "Zaak \\"Z\\""\n' + other[2]


def test_r1986_an_application_that_is_down_delays_no_other_of_its_partij(db_url):
    with partner(lambda *_: 503) as down, partner() as up:
        text = two_applications(down.url, up.url)
        store = queue(db_url, text)
        work(store, text, first_delay=2)
    assert (streets(up, 1), streets(up, 2)) == ([0, 1, 2], [0, 1, 2])
    assert {entry.toegang for entry in waiting(store)} == {1}
    with store.read() as db:
        metrics = outbox_metrics.render(db, parse_autorisatie(text)).decode()
        assert list(outbox.last_arrivals(db)) == [2]
    assert 'brp_toegang_waiting{naam="",partij="999901",toegang="1"} 6.0' in metrics
    assert 'brp_toegang_failed{naam="",partij="999901",toegang="1"} 1.0' in metrics
    assert 'brp_toegang_waiting{naam="Zaak \\"Z\\"",partij="999901",toegang="2"} 0.0' in metrics


def test_the_outbox_commands_take_one_application(db_url):
    with partner(lambda *_: 503) as down:
        text = two_applications(down.url, down.url)
        store = queue(db_url, text)
        work(store, text, first_delay=2)
    assert cli("outbox", "list", "--db", db_url, "--toegang", 2).stdout.count('Zaak "Z"') == 6
    assert cli("outbox", "retry", "--db", db_url, "--toegang", 2).stdout == "1 will be tried again now\n"
    assert cli("outbox", "drop", "--db", db_url, "--toegang", 1).stdout == "6 dropped\n"
    assert {entry.toegang for entry in waiting(store)} == {2}


@pytest.mark.parametrize(("leveringsautorisatie", "toegang"), [(1, 1), (2, 2), (3, None)])
def test_a_request_for_a_dienst_that_it_lacks_is_refused_under_its_own_application(leveringsautorisatie, toegang):
    granted = parse_autorisatie(two_applications("https://a.invalid/", "https://b.invalid/"))
    asked = {"partij": "999901", "soort": SoortDienst.DETAILS, "leveringsautorisatie": leveringsautorisatie}
    with pytest.raises(NotAuthorised) as refusal:
        authorise(granted, Identity(), NOW.date(), **asked)
    assert (refusal.value.grant and refusal.value.grant.toegang.id) == toegang


def moves(scene, person, *straten, plaats="Utrecht"):
    for straat in straten:
        move(person, f"{2001 + len(person.persoonslijst().rows('adres'))}-01-01", straat, plaats)
        scene.load(person)


def test_after_a_dropped_message_only_the_next_goes_whole(scene):
    moves(scene, person := scene.followed(dossier()), "Spui", "Dam", "Kade")
    with scene.store.write() as db:
        outbox.drop(db, [outbox.entries(db)[0].id])
    moves(scene, person, "Laan")
    assert scene.send() == ["Volledigbericht Dam", "Mutatiebericht Kade Dam", "Mutatiebericht Laan Kade"]
    assert [reden for _, reden in scene.undelivered()] == [Reden.OPGEGEVEN, Reden.VERVANGEN]


def test_a_change_that_it_cannot_see_neither_reaches_an_application_nor_puts_it_out_of_step(scene):
    scene.allow(*FOLLOWING, attributen=["*", "!Persoon.Geslachtsaanduiding.*", "!Persoon.AfgeleidAdministratief.*"])
    person = scene.followed(dossier())
    later(person, "2001-06-01")
    person.replace("geslachtsaanduiding", code="M")
    scene.load(person)
    moves(scene, person, "Spui")
    assert scene.send() == ["Mutatiebericht Spui Neude"]


def test_a_hidden_change_is_not_betrayed_to_an_application_that_is_behind(scene):
    scene.allow(DOELBINDING, attributen=NAMES_ONLY)
    scene.load(person := dossier(), deliver=False)
    moves(scene, person, "Schuiladres")
    assert scene.send() == []


def test_a_new_name_date_or_afleverpunt_leaves_an_application_in_step(scene):
    person = scene.followed(dossier())
    scene.allow(*FOLLOWING, autorisatie='naam = "Nieuw"', toegang="datum_einde = 2999-01-01")
    moves(scene, person, "Spui")
    assert scene.send() == ["Mutatiebericht Spui Neude"]


@pytest.mark.parametrize(
    ("placing", "first"), [(["*"], "Mutatiebericht Spui Neude"), (NAMES_ONLY, "Volledigbericht Spui")]
)
def test_a_change_builds_on_a_placing_under_another_bundel_only_if_that_showed_as_much(scene, placing, first):
    scene.allow(FOLLOWING[0], attributen=[*NAMES_ONLY, "Persoon.Adres.*"])
    scene.autorisatie = parse_autorisatie(f"""{scene.toml}
        [[leveringsautorisatie.dienstbundel]]
        naam = "Plaatsen"
        attributen = {placing}
        dienst = [{{ id = 2, soort = "Plaatsing afnemerindicatie" }}]""")
    moves(scene, scene.followed(dossier()), "Spui", "Dam")
    assert scene.send() == [first, "Mutatiebericht Dam Spui"]


@pytest.mark.parametrize(("is_from_earlier_release", "expected"), [(False, []), (True, ["npsLk01 V"])])
def test_a_v_goes_only_to_an_application_that_may_have_the_person(scene, is_from_earlier_release, expected):
    scene.allow(DOELBINDING, toegang=STUF, autorisatie=IN_UTRECHT)
    scene.load(person := dossier(), deliver=False)
    if is_from_earlier_release:
        with scene.store.write() as db:
            db.execute(schema.instelling.insert().values(naam="bezit_onbekend_tot_en_met", waarde="1"))
    moves(scene, person, "Spui", plaats="Ede")
    assert [entry.soort for entry in scene.waiting()] == expected


@pytest.mark.parametrize(("soort", "refusal"), [("npsLk01 V", None), ("npsLk01 W", "a Fo03 with code StUF064")])
def test_a_v_has_arrived_when_the_application_does_not_know_the_person(scene, soort, refusal):
    scene.allow(DOELBINDING, toegang=STUF)
    scene.load(dossier())
    answer = xml.parse(b"<Fo03Bericht><body><code>StUF064</code></body></Fo03Bericht>")
    entry = scene.waiting()[0]._replace(soort=soort)
    assert koppelvlak_of(scene.autorisatie.grant(1)).refusal(answer, entry) == refusal


def test_messages_that_were_emptied_are_made_again(scene):
    moves(scene, scene.followed(dossier()), "Spui", "Dam")
    with scene.store.write() as db:
        outbox.remake(db, 1)
        assert [outbox.bericht(db, entry.id) for entry in outbox.entries(db)] == [b"", b""]
    assert scene.send() == ["Volledigbericht Spui", "Volledigbericht Dam"]


def town(count):
    """Persons whom no application has, each in a street that is named after its number."""
    persons = [dossier(number, f"{number:09}", f"{number:010}") for number in range(1, count + 1)]
    for number, person in enumerate(persons, 1):
        person.current("adres")["naamOpenbareRuimte"] = str(number)
    return persons


def start(scene, *, again=False):
    with scene.store.write() as db:
        filling.start(db, scene.autorisatie, 1, NOW, again=again)


def test_a_fill_sends_whom_the_application_may_have_and_lacks_or_else_all_of_them(scene):
    scene.allow(DOELBINDING, autorisatie=IN_UTRECHT)
    lacking, outside, barred, damaged, known = town(5)
    move(outside, "2010-01-01", "Elders", "Ede")
    bar(barred, "2010-01-01")
    load_personen(scene.store, [each.persoonslijst() for each in (lacking, outside, barred, damaged)])
    scene.load(known)
    scene.send()
    with scene.store.write() as db:
        db.execute(personen.persoon.update().where(personen.persoon.c.id == 4).values(blob=b"\1damaged"))
    for again, expected in ((False, ["1"]), (False, []), (True, ["1", "5"])):
        start(scene, again=again)
        assert scene.send() == [f"Volledigbericht {straat}" for straat in expected]
    moves(scene, lacking, "Spui")
    assert scene.send() == ["Mutatiebericht Spui 1"]


def test_a_fill_of_a_follower_sends_only_whom_it_follows(scene):
    load_personen(scene.store, [each.persoonslijst() for each in town(2)])
    scene.follow()
    scene.send()
    start(scene, again=True)
    assert scene.send() == ["Volledigbericht 1"]


def test_a_fill_pauses_while_the_application_is_down_and_can_be_stopped(scene, db_url, tmp_path, monkeypatch):
    monkeypatch.setattr(filling, "MAX_FILL_WAITING", 3)
    scene.allow(DOELBINDING)
    (file := tmp_path / "a.toml").write_text(scene.toml)
    load_personen(scene.store, [each.persoonslijst() for each in town(8)])
    cli("fill", "start", 1, "--db", db_url, "--autorisatie", file)
    with pytest.raises(BrpError, match="being filled already"):
        start(scene)
    scene.partner.status = 503
    scene.send()
    assert len(scene.waiting()) == 3
    assert re.search(r"lacking +3/8 +3 +running", cli("fill", "list", "--db", db_url).stdout)
    cli("fill", "stop", 1, "--db", db_url)
    scene.partner.status = 202
    assert len(scene.send()) == 3
    start(scene)
    assert scene.send() == [f"Volledigbericht {number}" for number in range(4, 9)]


@pytest.mark.parametrize("rights", [{"toegang": "geblokkeerd = true"}, {}])
def test_a_fill_needs_a_mutatielevering_in_force(scene, rights):
    scene.allow(DOELBINDING if rights else "Geef details persoon", **rights)
    with pytest.raises(BrpError, match="gets no changes today"):
        start(scene)


@pytest.mark.parametrize(("status", "left"), [(500, 0), (503, 1)])
def test_a_message_without_a_person_is_given_up_once_it_is_refused(scene, status, left):
    scene.partner.status = status
    with scene.store.write() as db:
        outbox.add(db, scene.autorisatie.grant(1), outbox.NOBODY, "Fo01", "nr", "2020-01-01T00:00:00.000Z", b"<x/>")
    stop = threading.Event()
    stop.wait = lambda _: None
    Worker(scene.store, lambda: scene.autorisatie, first_delay=600).run(stop, until_idle=True)
    assert (len(scene.partner.received), len(scene.waiting())) == (1, left)
