"""Kennisgevingen on the wire: the endpoint, the order of sending, what a receiver answers, and the commands."""

from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event

import pytest
import zeep

from berichten.base import xml
from berichten.stuf import BG_NAMESPACE, Fout, Kop, bv03, fo03, times
from gateway.levering.afleverpunt import envelope
from gateway.levering.queueing import Queuer
from gateway.levering.worker import Worker
from gateway.loading import load_personen
from gateway.resources import SAMPLES
from gateway.store import Store, outbox
from gateway.tryout.receiver import Receiver
from tests.berichten.stuf.vragen import below, valid, values
from tests.gateway.levering.test_worker import running
from tests.gateway.server.running import assert_log_is_clean, serving, session
from tests.gateway.stuf.applicatie import DIENSTEN, ROUTE, Applicatie, following, lk01, mutatiesoort
from tests.persons import dossier, later, move
from tests.support import ANNA, NOW, cli

OTHER = "999990019"
FO03 = fo03(Fout("StUF046"), Kop.of(xml.parse(lk01())), "f-1", NOW)
BV03 = bv03(Kop.of(xml.parse(lk01())), "b-1", NOW)


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        self.server.got.append((self.headers["SOAPAction"], body))
        answer = self.server.answers.pop(0) if self.server.answers else b""
        self.send_response(200)
        self.send_header("Content-Length", str(len(answer)))
        self.end_headers()
        self.wfile.write(answer)

    def log_message(self, *_):
        pass


@pytest.fixture
def partner():
    with running(ThreadingHTTPServer(("127.0.0.1", 0), Handler)) as server:
        server.got, server.answers, server.url = [], [], f"http://127.0.0.1:{server.server_port}/"
        yield server


@pytest.fixture
def store(db_url):
    store = Store.open(db_url)
    load_personen(store, [dossier().persoonslijst(), dossier(2, OTHER, "1010101026").persoonslijst()])
    yield store
    store.close()


def send(app):
    """Gives why each message that is left has failed."""
    with app.store.write() as db:
        outbox.retry(db)
    Worker(app.store, lambda: app.granted, first_delay=2).run(Event(), until_idle=True)
    with app.store.read() as db:
        return [entry.fout for entry in outbox.entries(db)]


def arrived(partner):
    return [valid(xml.unwrap(xml.parse(body))) for _, body in partner.got]


@pytest.mark.parametrize("answer", [FO03, envelope(FO03)], ids=["bare", "in an envelope"])
def test_a_fo03_with_status_200_is_a_refusal_and_the_message_goes_again_unchanged(store, partner, answer):
    app, partner.answers = Applicatie(store, following(url=partner.url)), [answer]
    app.send(lk01())
    assert send(app) == ["a Fo03 with code StUF046"]
    assert send(app) == []
    first, second = partner.got
    assert first == second
    assert first[0] == f'"{BG_NAMESPACE}/npsLk01"'


@pytest.mark.parametrize(
    ("answer", "is_taken"),
    [
        (envelope(BV03), True),
        (BV03.replace(b"Bv03", b"Bv04"), True),
        (b"\r\n", True),
        (envelope(b""), True),
        (b"<!DOCTYPE html><p>Log in", False),
        (b"<html><body>Onderhoud</body></html>", False),
        (b"Storing", False),
        (envelope(b"<error/>"), False),
    ],
    ids=["Bv03", "Bv04", "empty", "empty body", "HTML", "XHTML", "text", "other XML"],
)
def test_an_answer_that_says_something_must_be_a_confirmation(store, partner, answer, is_taken):
    app, partner.answers = Applicatie(store, following(url=partner.url)), [answer]
    app.send(lk01())
    assert send(app) == ([] if is_taken else ["the answer is no Bv03"])


def test_tijdstip_bericht_rises_in_the_order_of_sending_also_past_a_refusal(store, partner):
    app, partner.answers = Applicatie(store, following(url=partner.url)), [FO03]
    for bsn in (ANNA, OTHER):
        app.send(lk01(bsn=bsn))
    assert (len(send(app)), send(app)) == (1, [])
    assert [values(each, "object/inp.bsn") for each in arrived(partner)] == [[ANNA], [OTHER], [ANNA]]
    stamps = [values(each, "stuurgegevens/tijdstipBericht")[0] for each in arrived(partner)]
    assert stamps == sorted(set(stamps))


def test_a_message_that_keeps_being_refused_gets_a_later_time(store, partner):
    app, partner.answers = Applicatie(store, following(url=partner.url)), [FO03, FO03]
    app.send(lk01())
    assert [len(send(app)) for _ in range(3)] == [1, 1, 0]
    first, second, third = (values(each, "stuurgegevens/tijdstipBericht") for each in arrived(partner))
    assert first == second < third


def test_tijdstip_bericht_rises_when_the_clock_goes_back():
    summer, winter = (datetime(2025, 10, 26, *time, tzinfo=UTC) for time in ((0, 59, 59, 999000), (1, 0)))
    last = times.rising(summer, None)
    assert (last, times.rising(winter, last)) == ("20251026025959999", "20251026030000000")


def test_what_waits_for_a_partner_that_is_then_barred_stays_and_the_v_goes(store, partner):
    granted, anna = following(url=partner.url, partij="verstrekkingsbeperking_mogelijk = true"), dossier()
    app = Applicatie(store, granted)
    app.send(lk01())
    send(app)
    on_change = Queuer(granted, store.secret, NOW).on_change
    move(anna, "2005-01-01", "Schuiladres")
    load_personen(store, [anna.persoonslijst()], on_change)
    later(anna, "2006-01-01")
    anna.add("volledigeVerstrekkingsbeperking", waarde="J")
    load_personen(store, [anna.persoonslijst()], on_change)
    assert send(app) == []
    assert [mutatiesoort(each) for each in arrived(partner)] == ["T", "V"]
    assert not any(b"Schuiladres" in body for _, body in partner.got)


def test_what_waits_is_made_again_when_the_bundel_has_narrowed(store, partner):
    Applicatie(store, following(url=partner.url)).send(lk01())
    narrow = following(*DIENSTEN, url=partner.url, attributen=["Persoon.Identificatienummers.*"])
    assert send(Applicatie(store, narrow)) == []
    (message,) = arrived(partner)
    assert values(message, "object/geslachtsnaam") == ["(nietGeautoriseerd)"]


def test_receive_plays_an_application(store, tmp_path):
    said = []
    with running(Receiver(0, tmp_path / "in", said.append)) as receiver, session() as http:
        app = Applicatie(store, following(url=receiver.url))
        app.send(lk01())
        assert send(app) == []
        (saved,) = (tmp_path / "in").iterdir()
        assert said[0].startswith("npsLk01 T ")

        def answer(body):
            response = http.post(receiver.url, body)
            found = valid(next(xml.parse(response.content).iter("{*}Bv03Bericht", "{*}Fo03Bericht")))
            return response.status_code, *values(found, "body/code")

        assert answer(saved.read_bytes()) == (200,)
        assert answer(saved.read_bytes().replace(b"</StUF:referentienummer>", b"2</StUF:referentienummer>")) == (
            500,
            "StUF019",
        )
        assert answer(lk01(bsn="12")) == (500, "StUF055")
        assert answer(lk01(nummer="../a/b")) == (200,)
    assert [file.name for file in sorted((tmp_path / "in").iterdir())][1:] == ["000002-..%2Fa%2Fb.xml"]


def test_a_generated_client_places_and_removes_at_a_running_gateway(tmp_path):
    with serving(tmp_path) as server, session() as http:
        client = zeep.Client(f"{server.url}{ROUTE}?wsdl", transport=zeep.Transport(session=http))

        def call(soort, nummer):
            parties = {
                "zender": {"organisatie": "Voorbeeldstad", "applicatie": "Klantbeeld"},
                "ontvanger": {"applicatie": "BRP"},
            }
            head = {"berichtcode": "Lk01", "referentienummer": nummer, "tijdstipBericht": "20170721120000"}
            return client.service.npsLk01(
                stuurgegevens=head | parties | {"entiteittype": "NPS"},
                parameters={"mutatiesoort": soort, "indicatorOvername": "I"},
                object=[{"entiteittype": "NPS", "verwerkingssoort": soort, "inp.bsn": ANNA}],
            )

        assert [call(soort, soort).crossRefnummer for soort in "TV"] == ["T", "V"]
        with pytest.raises(zeep.exceptions.Fault) as fault:
            call("V", "again")
        assert values(valid(fault.value.detail[0]), "body/code") == ["StUF064"]
        for broken in (lk01().replace(b">Zaaksysteem<", b">Z<"), lk01(nummer="x" * 41).replace(b"zender>", b"z>")):
            response = server.post(broken, ROUTE)
            assert (response.status_code, len(below(xml.parse(response.content), "Body/Fault/detail/*"))) == (500, 1)
            valid(xml.parse(response.content).find(".//{*}Fo03Bericht"))
    assert_log_is_clean(server)


def test_deliver_prints_it_and_explains(tmp_path):
    arguments = (
        "deliver",
        "--autorisatie",
        SAMPLES / "autorisatie.toml",
        "--personen",
        SAMPLES / "mutaties",
        "--dienst",
        33,
    )
    done = cli(*arguments, "--toegang", 30, "--handeling", 10064, "--explain")
    assert values(valid(done.stdout.encode()), "object/verblijfsadres/aoa.postcode") == ["1422RZ", "3512BB"]
    assert "R1975" in done.stderr
    cli(*arguments, "--handeling", 10053, "--out", tmp_path)
    (file,) = tmp_path.iterdir()
    assert mutatiesoort(valid(file.read_bytes())) == "F"
    cli("validate", file)


@pytest.mark.parametrize("official", [False, True])
def test_validate_takes_the_examples_and_refuses_a_wrong_one(shared, tmp_path, official):
    options = ["--xsd", shared / "stuf"] * official
    assert "Files: 10, valid: 10" in cli("validate", shared / "stuf/kennisgevingen", *options).stdout
    (wrong := tmp_path / "wrong.xml").write_bytes(lk01("X"))
    assert "mutatiesoort" in cli("validate", wrong, *options, status=1).stdout
