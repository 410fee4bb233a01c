"""What happens to a message while it waits, and what the protocollering and the archive keep of it."""

import pytest

from gateway.levering.applicaties import stuck
from gateway.store import Store, archief, outbox, personen, protocol
from gateway.store.outbox import Reden
from gateway.store.protocol import NIET_AANGENOMEN, NIET_VERZONDEN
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
from tests.persons import dossier, move
from tests.support import ANNA, NOW, cli

WITHOUT_HUISNUMMER = ["*", "!Persoon.Adres.Huisnummer"]


@pytest.fixture
def scene(db_url):
    with scene_in(Store.open(db_url)) as scene:
        yield scene


@pytest.fixture(params=["this release", "first release"])
def age(request, scene):
    """Call it once messages wait: those of the first release have no herkomst."""

    def age():
        if request.param == "first release":
            with scene.store.write() as db:
                db.execute(outbox.outbox.update().values(herkomst=None))

    return age


def moved(scene, straat="Spui", plaats="Utrecht"):
    """A followed person, of whose move a message waits."""
    person = scene.followed(dossier())
    move(person, "2010-01-01", straat, plaats)
    scene.load(person)
    return person


def test_r2586_only_the_notice_goes_to_a_partij_that_was_barred_since(scene, age):
    person = moved(scene, "Schuiladres")
    bar(person, "2011-01-01")
    scene.load(person)
    age()
    assert scene.send() == ["Mutatiebericht R2586"]
    assert (scene.waiting(), scene.undelivered()) == ([], [(NIET_VERZONDEN, Reden.VERSTREKKINGSBEPERKING)])
    lift(person, "2012-01-01")
    scene.load(person)
    assert scene.send() == ["Volledigbericht Schuiladres"]


def test_a_message_that_the_partner_has_seen_and_refused_is_not_recorded_as_never_sent(scene):
    person, scene.partner.status = moved(scene), 500
    scene.send()
    bar(person, "2011-01-01")
    scene.load(person, deliver=False)
    assert scene.send() == []
    assert scene.undelivered() == [(NIET_AANGENOMEN, Reden.VERSTREKKINGSBEPERKING)]


@pytest.mark.parametrize(
    ("diensten", "aard", "sent"),
    [(FOLLOWING, "W", 0), (FOLLOWING, "F", 2), ([ATTENDERING, FOLLOWING[1]], "F", 0)],
)
def test_r1539_nothing_goes_of_an_erased_person_and_only_followers_hear_of_a_withdrawn_one(scene, diensten, aard, sent):
    scene.allow(*diensten)
    person = moved(scene, plaats="Ede")
    suspend(person, "2011-01-01", aard)
    scene.load(person)
    assert len(scene.send()) == sent
    assert scene.undelivered() == ([] if sent else [(NIET_VERZONDEN, Reden.PERSOONSLIJST_VERVALLEN)])


def test_nothing_goes_under_an_afnemerindicatie_that_was_removed(scene, age):
    scene.load(person := dossier())
    scene.follow()
    move(person, "2010-01-01", "Spui")
    scene.load(person)
    scene.unfollow()
    age()
    assert scene.send() == []
    assert scene.undelivered() == 2 * [(NIET_VERZONDEN, Reden.AFNEMERINDICATIE_VERWIJDERD)]


def test_r1544_following_again_from_a_later_date_narrows_what_waits(scene):
    scene.allow(*FOLLOWING, materieel=["*"])
    move(person := dossier(), "2010-01-01", "Spui")
    scene.load(person)
    scene.follow()
    scene.unfollow()
    scene.follow("2012-01-01")
    assert scene.send() == 2 * ["Volledigbericht Spui"]


def test_under_narrower_rights_each_message_is_made_again_whole_as_of_its_own_time(scene, age):
    scene.load(person := dossier())
    scene.follow()
    for year, straat in ((2010, "Spui"), (2011, "Dam")):
        move(person, f"{year}-01-01", straat)
    scene.load(person)
    age()
    scene.allow(*FOLLOWING, attributen=WITHOUT_HUISNUMMER)
    assert scene.send() == ["Volledigbericht Neude", "Volledigbericht Spui", "Volledigbericht Dam"]
    assert b"huisnummer" not in b"".join(scene.partner.received)
    assert scene.undelivered() == 3 * [(NIET_VERZONDEN, Reden.AUTORISATIE_GEWIJZIGD)]
    with scene.store.read() as db:
        sent = [row.referentienummer.encode() for row in protocol.about(db, [1]) if not row.afloop]
    assert [sum(nummer in body for nummer in sent) for body in scene.partner.received] == [1, 1, 1]


def test_history_that_is_no_longer_granted_does_not_go(scene, age):
    scene.allow(*FOLLOWING, materieel=["*"])
    move(person := dossier(), "2010-01-01", "Spui")
    scene.load(person)
    scene.follow()
    age()
    scene.allow(*FOLLOWING)
    assert scene.send() == ["Volledigbericht Spui"]


def test_the_notice_goes_under_the_rights_of_today(scene, age):
    bar(person := scene.followed(dossier()), "2011-01-01")
    scene.load(person)
    age()
    scene.allow(*FOLLOWING, attributen=["*", "!Persoon.Geboorte.*"])
    assert scene.send() == ["Mutatiebericht R2586"]
    assert b"1980-05-06" not in scene.partner.received[0]


@pytest.mark.parametrize(
    "narrower", [{"autorisatie": IN_UTRECHT.replace("Utrecht", "Ede")}, {"attributen": ["Persoon.Geboorte.*"]}]
)
def test_a_message_of_which_nothing_may_go_any_more_is_withheld(scene, age, narrower):
    scene.allow(DOELBINDING, FOLLOWING[1])
    moved(scene)
    age()
    scene.allow(DOELBINDING, **narrower)
    assert scene.send() == []
    assert scene.undelivered() == [(NIET_VERZONDEN, Reden.AUTORISATIE_GEWIJZIGD)]


@pytest.mark.parametrize("attributen", [WITHOUT_HUISNUMMER, ["*"]])
def test_under_the_same_or_wider_rights_the_very_same_messages_go(scene, age, attributen):
    scene.allow(*FOLLOWING, attributen=WITHOUT_HUISNUMMER)
    scene.load(person := dossier())
    scene.follow()
    move(person, "2010-01-01", "Spui")
    scene.load(person)
    age()
    with scene.store.read() as db:
        made = [outbox.bericht(db, entry.id) for entry in scene.waiting()]
    scene.allow(*FOLLOWING, attributen=attributen)
    scene.send()
    assert [each in body for each, body in zip(made, scene.partner.received, strict=True)] == [True, True]
    assert scene.undelivered() == []


def test_a_damaged_person_holds_up_only_its_own_messages(scene):
    scene.allow(DOELBINDING)
    scene.load(dossier())
    scene.load(dossier(2, "999990019", "1010101093"))
    with scene.store.write() as db:
        db.execute(personen.persoon.update().where(personen.persoon.c.id == 1).values(blob=b"\1damaged"))
    assert len(scene.send()) == 1
    assert [entry.fout for entry in scene.waiting()] == ["it cannot be checked (BrpError)"]


def test_protocol_shows_that_a_dropped_message_did_not_go(scene, db_url):
    moved(scene)
    (entry,) = scene.waiting()
    cli("outbox", "drop", "--db", db_url, entry.id)
    assert scene.undelivered() == [(NIET_VERZONDEN, Reden.OPGEGEVEN)]
    lines = cli("protocol", "--db", db_url, "--bsn", ANNA).stdout.splitlines()
    assert [entry.referentienummer in line for line in lines if NIET_VERZONDEN in line] == [True]


def test_a_delivery_is_archived_when_it_first_leaves_and_when_it_is_taken(scene):
    moved(scene)
    (entry,) = scene.waiting()
    for scene.partner.status in (500, 500, 202):
        scene.send()
    found = archief.find(scene.store, entry.referentienummer)
    assert [each.operatie for each in found] == [archief.LEVERING_NIET_AANGENOMEN, archief.LEVERING]
    assert archief.unpack(found[-1].verzoek) == scene.partner.received[0]


def test_with_archive_days_0_a_delivery_is_not_archived(scene, db_url, tmp_path):
    scene.load(dossier())
    scene.follow()
    (tmp_path / "a.toml").write_text(scene.toml)
    (tmp_path / "s.toml").write_text("archive_days = 0")
    cli("outbox", "send", "--db", db_url, "--autorisatie", tmp_path / "a.toml", "--settings", tmp_path / "s.toml")
    with scene.store.read() as db:
        assert (len(scene.partner.received), archief.latest(db, None, None, 9)) == (1, [])


def test_stuck_counts_what_has_failed_or_is_held(scene):
    def counts():
        with scene.store.read() as db:
            return [(each.partij, each.waiting, each.failed, each.held) for each in stuck(db, scene.autorisatie, NOW)]

    person, scene.partner.status = moved(scene), 503
    move(person, "2011-01-01", "Dam")
    scene.load(person)
    assert counts() == []
    scene.send()
    assert counts() == [("999901", 2, 1, 0)]
    scene.allow(*FOLLOWING, toegang="geblokkeerd = true")
    assert counts() == [("999901", 2, 0, 2)]
