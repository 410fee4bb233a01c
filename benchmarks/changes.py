"""For the soak run: a StUF application follows persons at the stand-in register, and hears of their changes.

Each change gives a person the next huisnummer. So nothing is lost if the application hears 1, 2, 3 ... of each.
"""

import json
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import count
from pathlib import Path

from lxml import etree

from benchmarks.bench import require
from benchmarks.loading import lo3_lijst
from berichten import lo3
from gateway import loading
from gateway.resources import SAMPLES
from gateway.settings import flag
from gateway.store import Store
from gateway.tryout.generator import MAX_PERSONEN, nummers
from gateway.tryout.sandbox.mailbox import REGISTER, ServedMailbox
from gateway.tryout.sandbox.register import Register

_CHANGING, _CHANGES_A_SECOND, _CHANGES_PER_NEWCOMER, _PATIENCE = 200, 5, 10, 120
_AUTORISATIE = """
[[leveringsautorisatie]]
id = 30

[[leveringsautorisatie.toegang]]
id = 30
partij = "999901"
rol = "Afnemer"
koppelvlak = "StUF"
stuf_zender = {{ organisatie = "Voorbeeldstad", applicatie = "Klantbeeld" }}
afleverpunt = "{url}"

[[leveringsautorisatie.dienstbundel]]
naam = "Klant"
attributen = ["Persoon.Identificatienummers.*", "Persoon.Adres.*"]
dienst = [
    {{ id = 31, soort = "Plaatsing afnemerindicatie" }},
    {{ id = 33, soort = "Mutatielevering op basis van afnemerindicatie" }},
]
"""


class _Application(ThreadingHTTPServer):
    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.heard: dict[str, list[int]] = defaultdict(list)
        """The huisnummers of each BSN, in the order of arrival."""
        self.seen: set[str] = set()


class _Handler(BaseHTTPRequestHandler):
    server: _Application

    def do_POST(self) -> None:
        message = etree.fromstring(self.rfile.read(int(self.headers["Content-Length"])))
        new, nummer = message.findall(".//{*}object")[-1], message.findtext(".//{*}referentienummer", "")
        if nummer not in self.server.seen:
            self.server.seen.add(nummer)
            self.server.heard[new.findtext("{*}inp.bsn", "")].append(int(new.findtext(".//{*}aoa.huisnummer", "0")))
        self.send_response(202)
        self.send_header("Content-Length", "0")
        self.end_headers()

    def log_message(self, format: str, *args: object) -> None:
        pass


def _numbers(place: int) -> tuple[str, str]:
    """A BSN and an A-nummer that are far from those of the generated persons."""
    serial = MAX_PERSONEN - 1 - place
    return nummers.bsn(serial), nummers.anummer(serial)


class Changes:
    """The register, of whose persons the gateway has none at first, and the application that follows them."""

    def __init__(self, register: Register, mailbox: ServedMailbox, application: _Application, scratch: Path) -> None:
        self._register, self._mailbox, self._application = register, mailbox, application
        self._huisnummers: dict[str, int] = {}
        self._told = count(1)
        self.autorisatie = _AUTORISATIE.format(url=f"http://127.0.0.1:{application.server_port}/")
        own = {"mailbox_interval": 1, "mailbox_ontvanger": REGISTER}
        self.flags = [f"{flag(name)}={value}" for name, value in (mailbox.settings(scratch) | own).items()]

    @property
    def bsns(self) -> list[str]:
        """Those whom the application follows."""
        return list(self._huisnummers)

    def follow_the_first(self, port: int) -> None:
        for _ in range(_CHANGING):
            self._follow_another(port)
        self.require_all_heard()

    def step(self, port: int, number: int) -> None:
        """Give one of the first persons the next huisnummer, at a steady pace. Now and then another is followed."""
        bsn, anummer = _numbers(number % _CHANGING)
        old, self._huisnummers[bsn] = self._huisnummers[bsn], self._huisnummers[bsn] + 1
        adres = {"e1120": str(old + 1), "historie": [{"e1120": str(old)}]}
        self._tell_register({"berichtType": "Gv01", "aNummer": anummer, "plData": {"c08": [adres]}})
        if number % _CHANGES_PER_NEWCOMER == 0:
            self._follow_another(port)
        time.sleep(1 / _CHANGES_A_SECOND)

    def _follow_another(self, port: int) -> None:
        place = len(self._huisnummers)
        lijst, (bsn, anummer) = lo3_lijst(place), _numbers(place)
        lijst["c01"][0] |= {"e0110": anummer, "e0120": bsn}
        lijst["c08"][0] |= {"e1120": "1"}
        self._tell_register({"berichtType": "La01", "plData": lijst})
        self._huisnummers[bsn] = 1
        placing = (SAMPLES / "verzoeken" / "9-npsLk01.xml").read_bytes()
        placing = placing.replace(b"999990007", bsn.encode()).replace(b"klant-142", bsn.encode())
        with closing(HTTPConnection("127.0.0.1", port, timeout=_PATIENCE)) as connection:
            connection.request("POST", "/stuf/bg0310/OntvangAsynchroon", placing, {"Content-Type": "text/xml"})
            require(b"Bv03" in connection.getresponse().read(), "an afnemerindicatie was refused")

    def _tell_register(self, message: dict[str, object]) -> None:
        """Change the register's own store. It passes that on at once, so that two changes never become one."""
        bericht = lo3.parse(lo3.json_item(json.dumps(message).encode(), lo3.Origin("soak")))
        assert isinstance(bericht, lo3.Bericht)
        number = next(self._told)
        with self._register.store.write(exclusive=loading.EXCLUSIVE) as db:
            envelope = loading.Envelope(1, str(number), bericht.soort, number)
            loading.receive(db, bericht, datetime.now(UTC), None, envelope)
        self._register.work()

    def require_all_heard(self) -> int:
        """Gives the number of kennisgevingen."""
        wanted = {bsn: list(range(1, last + 1)) for bsn, last in self._huisnummers.items()}
        deadline = time.monotonic() + _PATIENCE
        while (self._mailbox.messages or self._application.heard != wanted) and time.monotonic() < deadline:
            time.sleep(0.5)
        require(not self._mailbox.messages, "the mailbox is not empty")
        require(self._application.heard == wanted, "a change did not reach the application once and in order")
        require(len(self._register.followed) == len(wanted), "the register does not have each afnemersindicatie")
        return len(self._application.seen)


@contextmanager
def changes(scratch: Path) -> Iterator[Changes]:
    with ServedMailbox() as mailbox, _Application() as application, closing(Store.open(scratch / "register")) as store:
        register = Register(store, mailbox)
        mailbox.before_listing = register.work
        threading.Thread(target=application.serve_forever, daemon=True).start()
        try:
            yield Changes(register, mailbox, application, scratch)
        finally:
            application.shutdown()
