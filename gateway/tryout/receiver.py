"""A stand-in for a partner, to test deliveries with: it validates what it gets and saves it."""

import socket
import ssl
import sys
import threading
from collections.abc import Callable
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any
from urllib.parse import quote

from berichten.base import BRP, BrpError, InputError, limits, xml
from berichten.brp0200 import messages
from berichten.stuf import BG, STUF, Fout, Kop, bv03, fo03, is_stuf
from gateway import files
from gateway.levering.afleverpunt import envelope
from gateway.resources import XSD
from gateway.schemas import Schemas, Validator, locate, one_line

_FAULT = "<soap:Fault><faultcode>soap:Client</faultcode><faultstring>{}</faultstring>{}</soap:Fault>"


class Receiver(ThreadingHTTPServer):
    """An application on loopback. It saves each message but a repeat as `<order of arrival>-<referentienummer>.xml`."""

    def __init__(
        self, port: int, folder: Path, report: Callable[[str], object] = print, tls: ssl.SSLContext | None = None
    ) -> None:
        files.make_folder(folder)
        try:
            super().__init__(("127.0.0.1", port), _Handler)
        except OSError as error:
            raise BrpError(f"cannot listen on 127.0.0.1, port {port}: {error.strerror}") from None
        self.folder, self.report, self._tls = folder, report, tls
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}/"
        self._schemas, self._lock = Schemas(), threading.Lock()
        self._seen = {file.stem.partition("-")[2] for file in folder.glob("*-*.xml")}
        self._stuf = Validator(XSD / "stuf-bg0310.xsd")
        self._last_tijdstip: dict[str, str] = {}
        """The last tijdstipBericht of each pair of StUF applications."""

    def get_request(self) -> tuple[socket.socket, Any]:
        """Accept a connection. The handshake is left to its own thread, so that a silent client holds up nobody."""
        connection, address = super().get_request()
        if self._tls:
            connection = self._tls.wrap_socket(connection, server_side=True, do_handshake_on_connect=False)
        return connection, address

    def handle_error(self, request: Any, client_address: Any) -> None:
        if isinstance(error := sys.exception(), OSError):
            self.report(f"A connection failed: {error}")
        else:
            super().handle_error(request, client_address)

    def take(self, body: bytes) -> bytes:
        """Take a message and give the answer, which only StUF has. Raises InputError for a message that is refused."""
        message = xml.unwrap(xml.parse(body))
        if is_stuf(message):
            return self._answer_kennisgeving(message, body)
        if message.tag != BRP + "lvg_synVerwerkPersoon":
            raise InputError(f"expected lvg_synVerwerkPersoon or npsLk01, not {xml.local(message)}")
        self._schemas.check(message)
        nummer = message.findtext(f"{BRP}stuurgegevens/{BRP}referentienummer", "")
        with self._lock:
            self._save(message.findtext(f"{BRP}parameters/{BRP}soortSynchronisatie", "Message"), nummer, body)
        return b""

    def _answer_kennisgeving(self, message: xml.Node, body: bytes) -> bytes:
        kop, nummer, now = Kop.of(message), messages.new_referentienummer(), datetime.now(UTC)
        try:
            self._take_kennisgeving(message, kop, body)
        except Fout as fout:
            raise _Fo03(fout, fo03(fout, kop, nummer, now)) from None
        return bv03(kop, nummer, now)

    def _take_kennisgeving(self, message: xml.Node, kop: Kop, body: bytes) -> None:
        """Take a StUF message. Like a real application, this refuses a tijdstipBericht that does not rise."""
        if message.tag == STUF + "Fo01Bericht":
            with self._lock:
                self._save("Fo01", quote(message.findtext(f".//{STUF}referentienummer", ""), safe="")[:200], body)
            return
        if message.tag != BG + "npsLk01":
            raise Fout("StUF025", "expected npsLk01")
        for entry in self._stuf.refusals(message):
            raise Fout("StUF055", one_line(entry.message), locate(message, entry))
        nummer, parties = quote(kop.referentienummer, safe="")[:200], repr((kop.zender, kop.ontvanger))
        tijdstip = message.findtext(f"{BG}stuurgegevens/{STUF}tijdstipBericht", "").ljust(17, "0")
        with self._lock:
            last = self._last_tijdstip.get(parties, "")
            if nummer not in self._seen and tijdstip <= last:
                raise Fout("StUF019", f"the last one was {last}")
            self._save(f"npsLk01 {message.findtext(f'{BG}parameters/{STUF}mutatiesoort')}", nummer, body)
            self._last_tijdstip[parties] = max(last, tijdstip)

    def _save(self, soort: str, nummer: str, body: bytes) -> None:
        if nummer in self._seen:
            self.report(f"{soort} {nummer}: a repeat")
            return
        path = files.write(self.folder / f"{len(self._seen) + 1:06}-{nummer}.xml", body)
        self._seen.add(nummer)
        self.report(f"{soort} {nummer}: saved as {path}")


class _Fo03(InputError):
    def __init__(self, fout: Fout, bericht: bytes) -> None:
        super().__init__(fout.omschrijving)
        self.safe, self.detail = fout.safe, f"<detail>{bericht.decode()}</detail>"


class _Handler(BaseHTTPRequestHandler):
    server: Receiver
    timeout = 30

    def do_POST(self) -> None:
        size = self.headers.get("Content-Length", "")
        try:
            if not size.isdecimal() or int(size[:20]) > limits.MAX_PERSON_BYTES:
                raise InputError(f"give a Content-Length of at most {limits.MAX_PERSON_BYTES >> 20} MiB")
            content = self.server.take(self.rfile.read(int(size)))
            status = 200 if content else 202
        except InputError as error:
            self.server.report(f"Refused a message: {getattr(error, 'safe', error)}")
            detail = error.detail if isinstance(error, _Fo03) else ""
            status, content = 500, _FAULT.format(xml.escape(str(error)), detail).encode()
        answer = content and envelope(content)
        self.send_response(status)
        self.send_header("Content-Type", "text/xml; charset=utf-8")
        self.send_header("Content-Length", str(len(answer)))
        self.end_headers()
        self.wfile.write(answer)

    def log_message(self, format: str, *args: object) -> None:
        """Log nothing, because `report` tells of each message."""
