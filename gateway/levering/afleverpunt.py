"""Posts a message to a partner. It follows no redirect and uses no proxy: the authorisation file alone says where."""

import http.client
import ipaddress
import ssl
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

from berichten.base import BrpError, InputError, xml
from berichten.brp0200 import DECLARATION
from gateway.limits import DELIVERY_SECONDS

_MAX_ANSWER = 2**16
_HEADERS = {"Content-Type": "text/xml; charset=utf-8", "SOAPAction": '"verwerkSynchronisatiePersoon"'}
_ABOUT_THE_MESSAGE = (400, 413, 422, 500)


class ClientTls(NamedTuple):
    """Our certificate and its key, and the CAs that vouch for partners. Without `ca`, those of the system do."""

    cert: Path | None = None
    key: Path | None = None
    ca: Path | None = None

    def context(self) -> ssl.SSLContext:
        try:
            context = ssl.create_default_context(cafile=self.ca)
            if self.cert:
                context.load_cert_chain(self.cert, self.key)
        except OSError as error:
            files = ", ".join(str(file) for file in self if file)
            raise BrpError(f"the certificates for deliveries ({files}) cannot be used: {error}") from None
        return context


class Failure(NamedTuple):
    cause: str
    """Never what the partner wrote, which may quote the person."""
    is_outage: bool = True
    """False when the partner is there but refuses this one message."""


def envelope(content: bytes) -> bytes:
    soap = b'<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><soap:Body>%b</soap:Body></soap:Envelope>'
    return DECLARATION + soap % content


class Afleverpunten:
    """The connections of one thread, kept open from message to message."""

    def __init__(self, tls: ssl.SSLContext, timeout: float = DELIVERY_SECONDS) -> None:
        self._tls, self._timeout = tls, timeout
        self._open: dict[str, http.client.HTTPConnection] = {}

    def post(self, url: str, bericht: bytes) -> Failure | None:
        try:
            status, answer = self._exchange(url, envelope(bericht))
        except (OSError, ValueError, http.client.HTTPException) as error:
            self.close()
            return Failure(str(error) if isinstance(error, OSError | ValueError) else "the answer is not HTTP")
        if not 200 <= status < 300:
            return Failure(f"HTTP {status}", is_outage=status not in _ABOUT_THE_MESSAGE)
        return Failure("a SOAP fault", is_outage=False) if _is_fault(answer) else None

    def _exchange(self, url: str, body: bytes) -> tuple[int, bytes]:
        parts = urlsplit(url)
        if url not in self._open:
            host = parts.hostname or ""
            if parts.scheme == "https":
                self._open[url] = http.client.HTTPSConnection(
                    host, parts.port, timeout=self._timeout, context=self._tls
                )
            elif _is_loopback(host):
                self._open[url] = http.client.HTTPConnection(host, parts.port, timeout=self._timeout)
            else:
                raise ValueError("an afleverpunt on another machine must use https")
        self._open[url].request(
            "POST", (parts.path or "/") + (f"?{parts.query}" if parts.query else ""), body, _HEADERS
        )
        response = self._open[url].getresponse()
        answer = response.read(_MAX_ANSWER)
        if not response.isclosed():
            self.close()
        return response.status, answer

    def close(self) -> None:
        while self._open:
            self._open.popitem()[1].close()


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def _is_fault(answer: bytes) -> bool:
    try:
        return xml.local(xml.unwrap(xml.parse(answer))) == "Fault"
    except InputError:
        return False
