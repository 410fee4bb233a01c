"""Posts a message to a partner. It follows no redirect and uses no proxy: the authorisation file alone says where."""

import http.client
import io
import ipaddress
import socket
import ssl
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from berichten.base import xml
from berichten.brp0200 import DECLARATION
from gateway import pem
from gateway.levering import answer, failures
from gateway.levering.failures import NotTaken
from gateway.limits import DELIVERY_SECONDS, MAX_ANSWER_BYTES

_ABOUT_THE_MESSAGE = (400, 413, 422, 500)
"""The statuses with which a partner refuses one message. Any other error status means that it is down."""
_INTERIM = (102, 103)
_Refusal = Callable[[xml.Node | None], str | None]
"""Tells from the content of an answer why the message is not taken, if it is not."""


class ClientTls(NamedTuple):
    """Our certificate and its key, and the CAs that vouch for partners. Without `ca`, those of the system do."""

    cert: Path | None = None
    key: Path | None = None
    ca: Path | None = None
    key_setting: str = "delivery_key"
    """The setting that an error about the key names."""

    def context(self) -> ssl.SSLContext:
        return pem.client_context(self.cert, self.key, self.ca, self.key_setting)


class Outcome(NamedTuple):
    """What became of one try."""

    failure: str | None = None
    """Why the partner has not taken the message. It never quotes the partner, who may name the person."""
    is_outage: bool = False
    """Whether the partner is down, and does not merely refuse this one message."""
    has_left: bool = True
    """Whether the message was sent. It was not if no connection could be made."""
    answer: bytes = b""


def envelope(content: bytes) -> bytes:
    soap = b'<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/"><soap:Body>%b</soap:Body></soap:Envelope>'
    return DECLARATION + soap % content


class _Wire(io.RawIOBase):
    """A socket as `http.client` uses it, with one deadline for all its steps: a trickle cannot stretch it."""

    def __init__(self, deadline: float) -> None:
        self.deadline, self.has_ended = deadline, False
        self.has_answer = False
        """Whether any byte has come since the last message left."""
        self._socket: socket.socket | None = None

    def _in_time(self) -> socket.socket:
        assert self._socket
        left = self.deadline - time.monotonic()
        if left <= 0:
            raise TimeoutError
        self._socket.settimeout(left)
        return self._socket

    def connect(self, host: str, port: int, tls: ssl.SSLContext | None) -> None:
        addresses = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        for number, (family, kind, protocol, _, address) in enumerate(addresses):
            others = len(addresses) - number - 1
            try:
                self._socket = socket.socket(family, kind, protocol)
                # An address that stays silent must leave time for the others.
                self._socket.settimeout((self._in_time().gettimeout() or 0) / (1 + others))
                self._socket.connect(address)
                break
            except OSError:
                self.hang_up()
                if not others:
                    raise
        self._in_time().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if tls:
            self._socket = tls.wrap_socket(self._in_time(), server_hostname=host)

    def sendall(self, data: bytes) -> None:
        rest = memoryview(data)
        while rest:
            rest = rest[self._in_time().send(rest) :]

    def makefile(self, mode: str) -> io.BufferedReader:
        return io.BufferedReader(self)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        count = self._in_time().recv_into(buffer)
        self.has_ended = not count
        self.has_answer |= bool(count)
        return count

    def close(self) -> None:
        """Do nothing. `http.client` calls this after each answer, but the connection stays until `hang_up`."""

    def hang_up(self) -> None:
        if self._socket:
            self._socket.close()


class _Response(http.client.HTTPResponse):
    def begin(self) -> None:
        """Skip the interim answers, of which `http.client` knows only status 100."""
        super().begin()
        while self.status in _INTERIM:
            self.headers = None  # type: ignore[assignment]
            super().begin()


class Afleverpunt:
    """The connection to one partner, kept open from message to message. One thread uses it at a time."""

    def __init__(
        self, url: str, tls: ssl.SSLContext, timeout: float = DELIVERY_SECONDS, headers: dict[str, str] | None = None
    ) -> None:
        self.url, self._tls, self._timeout, self._headers = url, tls, timeout, headers or {}
        self._open: tuple[http.client.HTTPConnection, _Wire] | None = None

    def post(self, bericht: bytes, soap_action: str, refusal: _Refusal = lambda _: None) -> Outcome:
        """Post a message. It is taken only if a whole 2xx answer arrives in time that holds no fault or `refusal`."""
        deadline, kept = time.monotonic() + self._timeout, self._open
        outcome = self._try(bericht, soap_action, refusal, deadline)
        # A partner may close a connection after any answer, without a word. That is no outage.
        if kept and outcome.is_outage and not kept[1].has_answer and time.monotonic() < deadline:
            return self._try(bericht, soap_action, refusal, deadline)._replace(has_left=True)
        return outcome

    def _try(self, bericht: bytes, soap_action: str, refusal: _Refusal, deadline: float) -> Outcome:
        body = b""
        try:
            connection, wire = self._open = self._open or self._connect(deadline)
        except (OSError, ValueError, http.client.HTTPException) as error:
            return Outcome(failures.of_connection(error, self._timeout), is_outage=True, has_left=False)
        try:
            wire.deadline, wire.has_answer = deadline, False
            response, body = self._exchange(connection, wire, envelope(bericht), soap_action)
            if not 200 <= response.status < 300:
                is_outage = response.status not in _ABOUT_THE_MESSAGE
                return Outcome(failures.of_status(response.status), is_outage=is_outage, answer=body)
            body = answer.unpacked(response.headers, body)
            return Outcome(refusal(answer.content(response.headers, body)), answer=body)
        except NotTaken as error:
            self.close()
            return Outcome(error.args[0], answer=body)
        except (OSError, ValueError, http.client.HTTPException) as error:
            self.close()
            return Outcome(failures.of_connection(error, self._timeout), is_outage=True)

    def _connect(self, deadline: float) -> tuple[http.client.HTTPConnection, _Wire]:
        parts = urlsplit(self.url)
        host, is_tls = parts.hostname or "", parts.scheme == "https"
        if not (is_tls or _is_loopback(host)):
            raise ValueError(failures.NEEDS_HTTPS)
        default_port = http.client.HTTPS_PORT if is_tls else http.client.HTTP_PORT
        connection, wire = http.client.HTTPConnection(host, parts.port or default_port), _Wire(deadline)
        try:
            wire.connect(host, connection.port, self._tls if is_tls else None)
        except BaseException:
            wire.hang_up()
            raise
        connection.sock, connection.auto_open = wire, False
        connection.default_port, connection.response_class = default_port, _Response
        return connection, wire

    def _exchange(
        self, connection: http.client.HTTPConnection, wire: _Wire, body: bytes, soap_action: str
    ) -> tuple[http.client.HTTPResponse, bytes]:
        parts = urlsplit(self.url)
        headers = {"Content-Type": "text/xml; charset=utf-8", "SOAPAction": f'"{soap_action}"', **self._headers}
        connection.request("POST", (parts.path or "/") + (f"?{parts.query}" if parts.query else ""), body, headers)
        with connection.getresponse() as response:
            # `http.client` takes the end of the connection for the end of the headers, or of a body that is too short.
            if wire.has_ended:
                raise http.client.IncompleteRead(b"")
            if response.headers.get("Transfer-Encoding", "identity").lower() not in ("identity", "chunked"):
                raise NotTaken(failures.unreadable("has a Transfer-Encoding other than chunked"))
            tells_its_end = response.chunked or response.length is not None
            data = response.read(MAX_ANSWER_BYTES + 1)
            answer.require_short(len(data))
            if tells_its_end and wire.has_ended:
                raise http.client.IncompleteRead(b"")
        if response.will_close:
            self.close()
        return response, data

    def close(self) -> None:
        if self._open:
            self._open[1].hang_up()
            self._open = None


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"
