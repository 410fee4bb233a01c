"""A store, one partner whose afleverpunt is on loopback, and a register whose persons change."""

import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from berichten.autorisatie import SoortDienst, parse_autorisatie
from berichten.base import xml
from berichten.regels import afnemerindicatie
from gateway.levering.queueing import Queuer
from gateway.levering.worker import Worker
from gateway.loading import load_personen
from gateway.store import outbox, personen, protocol
from tests.persons import SCHEMAS, later
from tests.support import NOW, bundel_toml, texts

FOLLOWING = "Mutatielevering op basis van afnemerindicatie", "Plaatsing afnemerindicatie"
DOELBINDING = "Mutatielevering op basis van doelbinding"
ATTENDERING = 'soort = "Attendering", attenderingscriterium = "GEWIJZIGD(oud, nieuw, [Persoon.Adres.Woonplaatsnaam])"'
IN_UTRECHT = """populatiebeperking = 'Persoon.Adres.Woonplaatsnaam E= "Utrecht"'"""
NO_HISTORY = {"materieel": [], "formeel": [], "verantwoording": []}


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        self.server.received.append(self.rfile.read(int(self.headers["Content-Length"])))
        self.send_response(self.server.status)
        self.send_header("Content-Length", "0")
        self.end_headers()

    def log_message(self, *_):
        pass


@contextmanager
def running(server):
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    with server:
        yield server
        server.shutdown()


@contextmanager
def scene_in(store):
    with running(ThreadingHTTPServer(("127.0.0.1", 0), _Handler)) as partner:
        partner.received, partner.status = [], 202
        yield Scene(store, partner)
    store.close()


class Scene:
    """The person that a test loads first has id 1."""

    def __init__(self, store, partner):
        self.store, self.partner = store, partner
        self.allow(*FOLLOWING)

    def allow(self, *diensten, toegang="", partij="verstrekkingsbeperking_mogelijk = true", **bundel):
        toegang += f'\nafleverpunt = "http://127.0.0.1:{self.partner.server_port}/"'
        self.toml = bundel_toml(*diensten, toegang=toegang, partij=partij, **NO_HISTORY | bundel)
        self.autorisatie = parse_autorisatie(self.toml)

    def queuer(self):
        return Queuer(self.autorisatie, self.store.secret, NOW)

    def load(self, person, *, deliver=True):
        load_personen(self.store, [person.persoonslijst()], self.queuer().on_change if deliver else None)

    def stored(self):
        with self.store.read() as db:
            return personen.find(db, "id", 1)[0]

    def follow(self, aanvang=None):
        stored, grant = self.stored(), self.autorisatie.grant(2)
        followed = afnemerindicatie.r1408_place(stored.persoonslijst, grant, NOW, aanvang)
        queuer = self.queuer()
        with self.store.write() as db:
            personen.save_afnemerindicaties(db, 1, followed)
            queuer.volledigbericht(db, grant, stored._replace(persoonslijst=followed), SoortDienst.PLAATSING)

    def unfollow(self):
        released = afnemerindicatie.r1409_remove(self.stored().persoonslijst, self.autorisatie.grant(2), NOW)
        with self.store.write() as db:
            personen.save_afnemerindicaties(db, 1, released)

    def followed(self, person):
        """The partner follows this person, and is up to date."""
        self.load(person)
        self.follow()
        self.send()
        return person

    def send(self, **options):
        """What reaches the partner now: for each message its kind, its streets and its meldingen."""
        self.partner.received.clear()
        with self.store.write() as db:
            outbox.retry(db)
        stop = threading.Event()
        stop.wait = lambda _: None  # Nothing here depends on the pause between two looks at the outbox.
        Worker(self.store, lambda: self.autorisatie, first_delay=600, **options).run(stop, until_idle=True)
        trees = [xml.unwrap(xml.parse(body)) for body in self.partner.received]
        for tree in trees:
            SCHEMAS.check(tree)
        paths = "//brp:soortSynchronisatie", "//brp:naamOpenbareRuimte", "//brp:regelCode[. != 'R1340']"
        return [" ".join(text for path in paths for text in texts(tree, path)) for tree in trees]

    def waiting(self):
        with self.store.read() as db:
            return outbox.entries(db)

    def undelivered(self):
        with self.store.read() as db:
            return [(row.afloop, row.reden) for row in protocol.about(db, [1]) if row.afloop]


def bar(person, day):
    later(person, day, "Wijziging verstrekkingsbeperking")
    person.add("volledigeVerstrekkingsbeperking", waarde="J")


def lift(person, day):
    later(person, day, "Wijziging verstrekkingsbeperking")
    person.lapse("volledigeVerstrekkingsbeperking")


def suspend(person, day, aard):
    later(person, day)
    person.replace("bijhouding", bijhoudingsaardCode="I", nadereBijhoudingsaardCode=aard)
