"""For the soak run: LO3 changes come in through a mailbox, and a StUF application hears of them.

Each change gives a person the next huisnummer. So nothing is lost if the application hears 1, 2, 3 ... of each.
"""

import json
import threading
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from lxml import etree

from benchmarks.bench import require
from benchmarks.loading import lo3_lijst
from gateway.resources import SAMPLES
from gateway.settings import flag
from gateway.tryout.generator import MAX_PERSONEN, nummers
from gateway.tryout.sandbox.mailbox import ServedMailbox

_PERSONS, _CHANGES_A_SECOND, _PATIENCE = 200, 5, 120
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


class Changes:
    def __init__(self, mailbox: ServedMailbox, application: _Application, scratch: Path) -> None:
        self._mailbox, self._application = mailbox, application
        serials = range(MAX_PERSONEN - _PERSONS, MAX_PERSONEN)  # Far from those of the generated persons.
        self._numbers = [(nummers.bsn(serial), nummers.anummer(serial)) for serial in serials]
        self._huisnummers = {bsn: 1 for bsn, _ in self._numbers}
        self.autorisatie = _AUTORISATIE.format(url=f"http://127.0.0.1:{application.server_port}/")
        self.flags = [f"{flag(name)}={value}" for name, value in mailbox.settings(scratch).items()]
        self.flags.append("--mailbox-interval=1")
        self.personen = scratch / "lo3.jsonl"
        self.personen.write_text("".join(self._la01(place) + "\n" for place in range(_PERSONS)))

    def _la01(self, place: int) -> str:
        lijst, (bsn, anummer) = lo3_lijst(place), self._numbers[place]
        lijst["c01"][0] |= {"e0110": anummer, "e0120": bsn}
        lijst["c08"][0] |= {"e1120": "1"}
        return json.dumps({"berichtType": "La01", "plData": lijst})

    def follow_all(self, port: int) -> None:
        placing = (SAMPLES / "verzoeken" / "9-npsLk01.xml").read_bytes()
        with closing(HTTPConnection("127.0.0.1", port, timeout=_PATIENCE)) as connection:
            for bsn in self._huisnummers:
                body = placing.replace(b"999990007", bsn.encode()).replace(b"klant-142", bsn.encode())
                route, headers = "/stuf/bg0310/OntvangAsynchroon", {"Content-Type": "text/xml"}
                connection.request("POST", route, body, headers)
                require(b"Bv03" in connection.getresponse().read(), "an afnemerindicatie was refused")

    def put(self, number: int) -> None:
        """One Gv01, at a steady pace."""
        bsn, anummer = self._numbers[number % _PERSONS]
        old, self._huisnummers[bsn] = self._huisnummers[bsn], self._huisnummers[bsn] + 1
        adres = {"e1120": str(old + 1), "historie": [{"e1120": str(old)}]}
        self._mailbox.put({"berichtType": "Gv01", "aNummer": anummer, "plData": {"c08": [adres]}})
        time.sleep(1 / _CHANGES_A_SECOND)

    def require_all_heard(self) -> int:
        """Gives the number of kennisgevingen."""
        wanted = {bsn: list(range(1, last + 1)) for bsn, last in self._huisnummers.items()}
        deadline = time.monotonic() + _PATIENCE
        while (self._mailbox.messages or self._application.heard != wanted) and time.monotonic() < deadline:
            time.sleep(0.5)
        require(not self._mailbox.messages, "the mailbox is not empty")
        require(self._application.heard == wanted, "a change did not reach the application once and in order")
        return len(self._application.seen)


@contextmanager
def changes(scratch: Path) -> Iterator[Changes]:
    with ServedMailbox() as mailbox, _Application() as application:
        threading.Thread(target=application.serve_forever, daemon=True).start()
        try:
            yield Changes(mailbox, application, scratch)
        finally:
            application.shutdown()
