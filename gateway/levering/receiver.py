"""A stand-in for a partner, to test deliveries with: it validates what it gets and saves it."""

import threading
from collections.abc import Callable
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from berichten.base import BRP, BrpError, InputError, limits, xml
from gateway import files
from gateway.levering.afleverpunt import envelope
from gateway.schemas import Schemas

_FAULT = "<soap:Fault><faultcode>soap:Client</faultcode><faultstring>{}</faultstring></soap:Fault>"


class Receiver(ThreadingHTTPServer):
    """Listens on loopback only. A message is saved as `<order of arrival>-<referentienummer>.xml`, a repeat is not."""

    def __init__(self, port: int, folder: Path, report: Callable[[str], object] = print) -> None:
        files.make_folder(folder)
        try:
            super().__init__(("127.0.0.1", port), _Handler)
        except OSError as error:
            raise BrpError(f"cannot listen on 127.0.0.1, port {port}: {error.strerror}") from None
        self.folder, self.report = folder, report
        self.url = f"http://127.0.0.1:{self.server_port}/"
        self._schemas, self._lock = Schemas(), threading.Lock()
        self._seen = {file.stem.partition("-")[2] for file in folder.glob("*-*.xml")}

    def take(self, body: bytes) -> None:
        message = xml.unwrap(xml.parse(body))
        if message.tag != BRP + "lvg_synVerwerkPersoon":
            raise InputError(f"expected lvg_synVerwerkPersoon, not {xml.local(message)}")
        self._schemas.check(message)
        nummer = message.findtext(f"{BRP}stuurgegevens/{BRP}referentienummer", "")
        soort = message.findtext(f"{BRP}parameters/{BRP}soortSynchronisatie", "Message")
        with self._lock:
            if nummer in self._seen:
                self.report(f"{soort} {nummer}: a repeat")
                return
            path = files.write(self.folder / f"{len(self._seen) + 1:06}-{nummer}.xml", body)
            self._seen.add(nummer)
            self.report(f"{soort} {nummer}: saved as {path}")


class _Handler(BaseHTTPRequestHandler):
    server: Receiver
    timeout = 30

    def do_POST(self) -> None:
        size, fault = self.headers.get("Content-Length", ""), b""
        try:
            if not size.isdecimal() or int(size[:20]) > limits.MAX_PERSON_BYTES:
                raise InputError(f"give a Content-Length of at most {limits.MAX_PERSON_BYTES >> 20} MiB")
            self.server.take(self.rfile.read(int(size)))
        except InputError as error:
            self.server.report(f"Refused a message: {getattr(error, 'safe', error)}")
            fault = envelope(_FAULT.format(xml.escape(str(error))).encode())
        self.send_response(500 if fault else 202)
        self.send_header("Content-Type", "text/xml; charset=utf-8")
        self.send_header("Content-Length", str(len(fault)))
        self.end_headers()
        self.wfile.write(fault)

    def log_message(self, format: str, *args: object) -> None:
        """`report` says it better."""
