"""A StUF application follows RvIG's test persons through a gateway that starts empty, while everything fails."""

import os
import random
import signal
import threading
from collections import Counter
from contextlib import ExitStack, closing
from copy import deepcopy
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import requests

from berichten import lo3
from berichten.base import InputError, xml
from berichten.stuf import Kop, bv03
from gateway.server import soap
from gateway.store import Store, outbox, pending, personen, verzoeken, volgen
from gateway.store import held as held_store
from gateway.store import lo3 as lo3_store
from gateway.tryout.sandbox.mailbox import REGISTER
from gateway.tryout.sandbox.register import Register
from tests.berichten.stuf.vragen import ZENDER, ask, below, objects, values, vraag
from tests.gateway.levering.scene import running
from tests.gateway.mailbox.published import OpenApi
from tests.gateway.mailbox.world import tell
from tests.gateway.server.running import eventually, serving
from tests.gateway.stuf.applicatie import DIENSTEN, ROUTE, Applicatie, following, held, lk01, mutatiesoort
from tests.support import COMMAND, bundel_toml

PERSONS, STOPPED, RESUMED, KILLS, LAST_CHANGES = 200, 50, 10, 4, 10


class Application(ThreadingHTTPServer):
    """Applies each kennisgeving once, and insists that its old values are those that it holds."""

    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.app, self.guard, self.seen, self.faults = Applicatie(None), threading.Lock(), set(), []
        self.wanted, self.counts = set(), Counter()

    def take(self, message):
        kop = Kop.of(message)
        with self.guard:
            if kop.referentienummer not in self.seen:
                self.seen.add(kop.referentienummer)
                try:
                    self._apply(message)
                except Exception as error:
                    self.faults.append(repr(error))
        return soap.envelope(soap.SOAP11, bv03(kop, "bv-1", datetime.now(UTC)))

    def _apply(self, message):
        assert xml.local(message) == "npsLk01", xml.local(message)
        found, soort = below(message, "object"), mutatiesoort(message)
        self.counts[soort] += 1
        self.app._apply(soort, *found)

    def holds(self):
        """By BSN. A person whom it has stopped following is one that it has removed itself."""
        found = {values(each, "inp.bsn")[0]: each for each in self.app.personen.values()}
        return {bsn: held(each) for bsn, each in found.items() if bsn in self.wanted}


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        answer = self.server.take(xml.unwrap(xml.parse(self.rfile.read(int(self.headers["Content-Length"])))))
        self.wfile.write(
            b"HTTP/1.0 200 OK\r\nContent-Type: text/xml\r\nContent-Length: %d\r\n\r\n%b" % (len(answer), answer)
        )


def fill(store, file):
    """Gives the BSNs of test persons who live in the Netherlands, and whom the store takes as different persons."""
    chosen = []
    for bericht in lo3.read(file):
        if isinstance(bericht, InputError) or "e1120" not in bericht.lijst.get("c08", [{}])[0]:
            continue
        bsn = bericht.lijst["c01"][0].get("e0120")
        with store.read() as db:
            numbers = ("bsn", bsn), ("anummer", bericht.about)
            if not bsn or any(personen.find(db, *each) for each in numbers):
                continue
        try:
            tell(store, {"berichtType": "Ag01", "plData": bericht.lijst})
        except InputError:
            continue
        with store.read() as db:
            chosen += [bsn for each in personen.find(db, "bsn", bsn) if personen.is_standing(each.persoonslijst)]
        if len(chosen) == PERSONS:
            return chosen
    raise AssertionError("the test set has too few persons")


def change(store, bsn, chance):
    """The person gets another huisnummer, another voornaam, or one more child."""
    with store.read() as db:
        (stored,) = personen.find(db, "bsn", bsn)
        lijst = deepcopy(lo3_store.find(db, stored.id).lijst)
    number = chance.randrange(1000, 9999)
    name = "Proef" + "".join(chr(ord("a") + int(digit)) for digit in str(number))
    categorie, element, value = chance.choice([("c08", "e1120", str(number)), ("c01", "e0210", name), ("c09", "", "")])
    if element:
        step = {element: value, "historie": [{element: lijst[categorie][0].get(element, "")}]}
    else:
        step = {"e0210": name, "e0240": "Kind", "e0310": "20200101"}
    tell(store, {"berichtType": "Gv01", "aNummer": stored.persoonslijst.anummer, "plData": {categorie: [step]}})


def script(bsns, chance):
    """Each person's steps in their order, mixed with those of the others."""
    steps = {bsn: ["T", "change"] for bsn in bsns}
    for place, bsn in enumerate(chance.sample(bsns, STOPPED)):
        steps[bsn] += ["V", "change"] + ["T"] * (place < RESUMED)
    turns = [bsn for bsn, own in steps.items() for _ in own]
    chance.shuffle(turns)
    return [(steps[bsn].pop(0), bsn) for bsn in turns]


def test_the_application_and_the_register_agree_in_the_end_whatever_fails(shared, stand_in, db_url, tmp_path):
    chance, killer = random.Random(1), random.Random(2)
    with ExitStack() as stack:
        truth, store = (stack.enter_context(closing(Store.open(each))) for each in (tmp_path / "register.db", db_url))
        application, register = stack.enter_context(running(Application())), Register(truth, stand_in)
        stand_in.before_listing, stand_in.observe = register.work, (api := OpenApi(shared))
        stand_in.token_uses, stand_in.failure_rate = 10, 0.1
        toegang = f'{ZENDER}\nkoppelvlak = "StUF"\nafleverpunt = "http://127.0.0.1:{application.server_port}/"'
        (autorisatie := tmp_path / "a.toml").write_text(bundel_toml(*DIENSTEN, toegang=toegang))
        own = stand_in.settings(tmp_path) | {"mailbox_ontvanger": REGISTER, "mailbox_interval": 1, "archive_days": 0}
        todo = list(enumerate(script(fill(truth, shared / "lo3/testset/personen.csv"), chance)))
        kill_at = sorted(chance.sample(range(len(todo) - 50), KILLS))

        def play(server, until):
            """Goes on until the server is dead. A request without a reply is sent again to the next one."""
            while todo:
                place, (step, bsn) = todo[0]
                if step == "change":
                    change(truth, bsn, chance)
                else:
                    try:
                        assert b"Bv03Bericht" in server.post(lk01(step, bsn, nummer=f"zs-{place}"), ROUTE).content
                    except requests.RequestException:
                        return
                    (application.wanted.add if step == "T" else application.wanted.remove)(bsn)
                todo.pop(0)
                if until is not None and place >= until:
                    until = None
                    kill_during_a_call(server)
            if until is not None:  # The previous server did all that was left before it died.
                kill_during_a_call(server)

        def kill_during_a_call(server):
            """Waits until the gateway is busy with the mailbox, and kills it a moment later."""
            calls = stand_in.counts["put"]
            eventually(lambda: stand_in.counts["put"] > calls or is_at_rest(), 120)
            threading.Timer(killer.uniform(0, 0.3), os.killpg, [server.process.pid, signal.SIGKILL]).start()

        def is_at_rest():
            with stand_in.guard, store.snapshot() as db:
                register.work()
                busy = verzoeken.count(db, verzoeken.IS_OPEN), outbox.count(db), pending.count(db)
                unseen = volgen.plaatsingen(db, volgen.plaatsing.c.nagezien == volgen.NEVER)
                return not (any(busy) or unseen or stand_in.messages or volgen.aspirants(db, volgen.IS_WAITING))

        for moment in kill_at:
            with serving(
                tmp_path, db_url, autorisatie, deliveries=True, console=False, command=COMMAND, **own
            ) as server:
                play(server, moment)
                assert server.process.wait(60) == -signal.SIGKILL
        with serving(tmp_path, db_url, autorisatie, deliveries=True, console=False, **own) as server:
            play(server, None)
            eventually(is_at_rest, 300)
            # An earlier change may have come inside the person's first list. These can only come as changes.
            for bsn in sorted(application.wanted)[:LAST_CHANGES]:
                change(truth, bsn, chance)
            eventually(is_at_rest, 300)

        assert len(application.wanted) == PERSONS - STOPPED + RESUMED
        granted, now = following(), datetime.now(UTC)
        expected = {bsn: held(*objects(ask(truth, vraag(bsn), granted, now=now))) for bsn in application.wanted}
        assert (application.faults, api.faults) == ([], [])
        assert application.holds() == expected
        with truth.read() as db:
            assert {each.persoonslijst.bsn for each in personen.by_ids(db, register.followed)} == application.wanted
        with store.read() as db:
            assert held_store.is_empty(db) and not verzoeken.count(db, verzoeken.IS_FAILED)
        assert stand_in.counts["failures"] >= 2 and application.counts["W"] >= LAST_CHANGES
