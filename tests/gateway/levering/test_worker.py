import random
import re
import ssl
import subprocess
import sys
import threading
import time
from collections import Counter
from contextlib import closing
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import trustme

from berichten.autorisatie import parse_autorisatie
from gateway.levering.afleverpunt import Afleverpunt, ClientTls
from gateway.levering.queueing import Queuer
from gateway.levering.worker import Worker
from gateway.loading import load_personen
from gateway.store import Store, outbox
from gateway.tryout.receiver import Receiver
from tests.gateway.levering.scene import running
from tests.gateway.server.running import eventually
from tests.persons import dossier, move
from tests.support import NOW, bundel_toml, cli


class Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"])).decode()
        fields = ("referentienummer", "burgerservicenummer", "naamOpenbareRuimte")
        if not body.endswith("Envelope>"):  # The sender was killed halfway.
            return
        arrival = tuple(re.search(f"<brp:{tag}>(.*?)<", body)[1] for tag in fields)
        status = self.server.behave(self.server, arrival)
        if status == 202:
            self.server.arrived.append(arrival)
        self.send_response(status)
        self.send_header("Location", "/elders")
        self.send_header("Content-Length", "0")
        self.end_headers()

    def log_message(self, *_):
        pass


def partner(behave=lambda server, arrival: 202):
    server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    server.behave, server.arrived, server.handle_error = behave, [], lambda *_: None
    server.url = f"http://127.0.0.1:{server.server_port}/"
    return running(server)


def toml(url, toegang=""):
    return bundel_toml("Mutatielevering op basis van doelbinding", toegang=f'afleverpunt = "{url}"\n{toegang}')


def second_partner(url):
    return toml(url).replace("999901", "999903").replace("id = 1", "id = 2")


def queue(db_url, text, persons=2, moves=3):
    """A store whose outbox has `moves` messages for each person and partner. The streets count them."""
    store, dossiers = Store.open(db_url), [dossier(n, f"{n:09}", f"{n:010}") for n in range(1, persons + 1)]
    load_personen(store, [each.persoonslijst() for each in dossiers])
    for each in dossiers:
        for number in range(moves):
            move(each, f"{2001 + number}-01-01", str(number))
    on_change = Queuer(parse_autorisatie(text), store.secret, NOW).on_change
    load_personen(store, [each.persoonslijst() for each in dossiers], on_change)
    return store


def work(store, text, **options):
    autorisatie = parse_autorisatie(text)
    Worker(store, lambda: autorisatie, **{"first_delay": 0.1} | options).run(threading.Event(), until_idle=True)


def post(url, bericht, tls=None):
    with closing(Afleverpunt(url, (tls or ClientTls()).context())) as afleverpunt:
        return afleverpunt.post(bericht, "test")


def waiting(store):
    with store.read() as db:
        return outbox.entries(db)


def streets(server, person=1):
    return [int(straat) for _, bsn, straat in server.arrived if int(bsn) == person]


def test_r1986_a_refused_message_holds_back_its_person_only_and_keeps_its_referentienummer(db_url):
    with partner(lambda _, arrival: 500 if arrival[1:] == ("000000001", "1") else 202) as server:
        store = queue(db_url, toml(server.url))
        work(store, toml(server.url), first_delay=2)
        assert (streets(server, 1), streets(server, 2)) == ([0], [0, 1, 2])
        stuck = waiting(store)[0]
        assert (stuck.pogingen, stuck.fout) == (1, "HTTP 500")
        assert "1 failed, last: HTTP 500" in cli("outbox", "list", "--db", db_url).stdout

        server.behave = lambda *_: 202
        cli("outbox", "retry", "--db", db_url)
        work(store, toml(server.url))
        assert streets(server, 1) == [0, 1, 2]
        assert server.arrived[-2][0] == stuck.referentienummer


@pytest.mark.parametrize("status", [302, 503])
def test_an_outage_or_a_redirect_costs_one_try_and_is_not_followed(db_url, status):
    calls = []
    with partner(lambda _, arrival: calls.append(arrival) or status) as server:
        store = queue(db_url, toml(server.url))
        work(store, toml(server.url), first_delay=2)
    assert (len(calls), len(waiting(store))) == (1, 6)


def test_a_stalled_partner_delays_nobody_else(db_url):
    with partner() as healthy:

        def stall(*_):
            deadline = time.monotonic() + 20
            while len(healthy.arrived) < 6 and time.monotonic() < deadline:
                time.sleep(0.01)
            return 202 if len(healthy.arrived) == 6 else 503

        with partner(stall) as slow:
            text = toml(slow.url) + second_partner(healthy.url)
            store = queue(db_url, text)
            work(store, text)
    assert waiting(store) == []


@pytest.mark.parametrize("is_outage", [True, False], ids=["after one outage", "beside a message that it refuses"])
def test_a_partner_that_is_up_does_not_queue_behind_those_that_are_down(db_url, is_outage):
    """With this `first_delay` the worker looks at the outbox once."""
    down, stop = 12, threading.Event()
    with partner(lambda *_: 503) as broken, partner() as healthy:
        urls = [broken.url] * down + [healthy.url]
        text = "".join(
            toml(url).replace("999901", f"{n:06}").replace("id = 1", f"id = {n}") for n, url in enumerate(urls)
        )
        store, autorisatie = queue(db_url, text, moves=1), parse_autorisatie(text)
        firsts = {entry.toegang: entry for entry in reversed(waiting(store))}
        with store.write() as db:
            for toegang, entry in firsts.items():
                until = "2001-01-01T00:00:00.000Z" if toegang == down else "2000-01-01T00:00:00.000Z"
                if toegang < down and not is_outage:  # Theirs are newer than the one that is refused.
                    outbox.drop(db, [entry.id])
                    entry = outbox.next_due(db, entry.partij, toegang, [entry.dienst], until)
                outbox.postpone(db, entry, "failed", until, storing=is_outage or toegang < down)
        thread = threading.Thread(target=Worker(store, lambda: autorisatie, first_delay=600).run, args=[stop])
        thread.start()
        try:
            eventually(lambda: len(healthy.arrived) == 2)
        finally:
            stop.set()
            thread.join()
    assert sum(entry.fout == "HTTP 503" for entry in waiting(store)) in range(1, down // 2)


def test_messages_on_their_way_hold_no_connection_to_the_store(db_url):
    count, in_use = 20, []
    all_waiting = threading.Barrier(count, lambda: in_use.append(store.engine.pool.checkedout()), timeout=60)

    def behave(*_):
        all_waiting.wait()
        return 202

    with partner(behave) as server:
        others = (toml(server.url).replace("999901", f"{n:06}").replace("id = 1", f"id = {n}") for n in range(count))
        text = "".join(others)
        store = queue(db_url, text, persons=1, moves=1)
        work(store, text, timeout=60)
    assert waiting(store) == []
    assert in_use[0] <= 1, "only the worker's own look at the outbox may have one"


def test_messages_for_a_blocked_toegang_are_held_until_dropped(db_url, tmp_path):
    with partner() as server:
        store, blocked = queue(db_url, toml(server.url)), tmp_path / "a.toml"
        blocked.write_text(toml(server.url, "geblokkeerd = true"))
        assert cli("outbox", "send", "--db", db_url, "--autorisatie", blocked, status=1).stdout == "6 waiting\n"
        assert server.arrived == []
    assert cli("outbox", "list", "--db", db_url, "--autorisatie", blocked).stdout.count("held") == 6
    cli("outbox", "drop", "--db", db_url, 1, 99, status=1)
    cli("outbox", "drop", "--db", db_url, 1)
    assert [entry.id for entry in waiting(store)] == [2, 3, 4, 5, 6]


def test_plain_http_to_another_machine_is_refused_before_any_connection(monkeypatch):
    monkeypatch.setattr("socket.getaddrinfo", lambda *_, **__: pytest.fail("it tried to connect"))
    assert "must use https" in post("http://afnemer.invalid/", b"").failure


def test_the_receiver_gets_our_certificate_validates_and_knows_a_repeat(tmp_path):
    ca, context = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    ca.issue_cert("127.0.0.1").configure_cert(context)
    ca.configure_trust(context)
    context.verify_mode = ssl.CERT_REQUIRED
    ca.cert_pem.write_to_path(tmp_path / "ca.pem")
    ca.issue_cert("gateway.invalid").private_key_and_cert_chain_pem.write_to_path(tmp_path / "wij.pem")
    said = []
    receiver = Receiver(0, tmp_path / "in", said.append, context)
    url = receiver.url
    with running(receiver):
        store = queue(tmp_path / "store", toml(url), persons=1, moves=1)
        with store.read() as db:
            bericht = outbox.bericht(db, 1)
        assert post(url, bericht, ClientTls(ca=tmp_path / "ca.pem")).is_outage
        assert post(url, bericht, ClientTls(tmp_path / "wij.pem")).is_outage
        tls = ClientTls(tmp_path / "wij.pem", ca=tmp_path / "ca.pem")
        work(store, toml(url), tls=tls)
        assert post(url, bericht, tls).failure is None
        assert post(url, bericht.replace(b">V<", b">X<"), tls).failure == "HTTP 500"
    messages = [line for line in said if not line.startswith("A connection failed")]
    assert [re.search("saved|repeat|Refused", line)[0] for line in messages] == ["saved", "repeat", "Refused"]
    assert len(said) - len(messages) == 2
    assert len(list(tmp_path.glob("in/000001-*.xml"))) == 1


WORKER = """
import sys, threading
from berichten.autorisatie import parse_autorisatie
from gateway.levering.worker import Worker
from gateway.store import Store
autorisatie = parse_autorisatie(sys.argv[2])
Worker(Store.open(sys.argv[1]), lambda: autorisatie, first_delay=0.02, timeout=0.2).run(threading.Event())
"""


def test_a_thousand_changes_arrive_in_order_despite_failures_stalls_and_killed_workers(db_url):
    chance, seen, victims = random.Random(6), [], []

    def behave(server, arrival):
        seen.append(arrival)
        luck = chance.random()
        if luck < 0.008:
            victims[-1].kill()
        elif luck < 0.015:
            time.sleep(0.3)
        return 500 if 0.90 < luck < 0.97 else 503 if luck > 0.97 else 202

    with partner(behave) as server:
        store = queue(db_url, toml(server.url), persons=100, moves=10)
        expected = {entry.referentienummer for entry in waiting(store)}
        deadline = time.monotonic() + 300
        try:
            while waiting(store) and time.monotonic() < deadline:
                if not victims or victims[-1].poll() is not None:
                    command = [sys.executable, "-c", WORKER, db_url, toml(server.url)]
                    victims.append(subprocess.Popen(command, stderr=subprocess.DEVNULL))
                time.sleep(0.1)
        finally:
            victims[-1].kill()
            victims[-1].wait()
    firsts = list(dict.fromkeys(server.arrived))
    assert len(firsts) == 1000
    assert {nummer for nummer, _, _ in firsts} == expected
    assert len(victims) > 3
    assert max(Counter(server.arrived).values()) > 1, "there were repeats, each under its first referentienummer"
    for person in range(1, 101):
        assert [int(straat) for _, bsn, straat in firsts if int(bsn) == person] == list(range(10))
        offered = [int(straat) for _, bsn, straat in seen if int(bsn) == person]
        assert offered == sorted(offered)
