"""One request, from its bytes to its response: `read`, `admit`, `check`, `answer`, and `fail` if one raises."""

import logging
import math
import re
import time
from contextlib import suppress
from datetime import UTC, datetime
from typing import NamedTuple
from wsgiref.types import WSGIEnvironment

from lxml import etree

from berichten.autorisatie import Identity, NotAuthorised
from berichten.base import BrpError, InputError, datum, xml
from berichten.brp0200 import messages
from gateway.limits import MAX_BRON_BYTES, MAX_REQUEST_BYTES
from gateway.schemas import one_line
from gateway.server import body, logs, soap
from gateway.server.endpoint import Answer, Call, Endpoint, Fault, Sender, refusal
from gateway.server.state import Gateway
from gateway.store import StoreError, archief

log = logging.getLogger(__name__)

_UUID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)
_PARTIJ = re.compile("[0-9]{6}")
_OUTCOMES = {403: "unidentified", 429: "limited"}


class Response(NamedTuple):
    status: int
    headers: dict[str, str]
    body: bytes


class Exchange:
    envelope: soap.Envelope
    identity: Identity
    """Has no default: only `admit` gives a request one."""

    def __init__(self, gateway: Gateway, endpoint: Endpoint, environ: WSGIEnvironment) -> None:
        self.gateway, self.endpoint, self.environ = gateway, endpoint, environ
        self.started, self.now = time.perf_counter(), datetime.now(UTC)
        self.autorisatie = gateway.autorisatie.current
        self.version = soap.SOAP12 if "soap+xml" in environ.get("CONTENT_TYPE", "").lower() else soap.SOAP11
        self.operation, self.sender = "unknown", Sender()
        self._soap_headers: list[xml.Node] = []
        self._http_headers: dict[str, str] = {}
        self._is_signed = False
        self._logged: dict[str, object] = {"peer": environ["REMOTE_ADDR"]}

    def read(self, charset: str | None) -> None:
        self._transporteur = self._logged["transporteur"] = self.gateway.identifier.transporteur(self.environ)
        # Where only a signature tells who the sender is, `admit` has the last word on the size.
        may_be_bron = self._is_bron(self._transporteur) if self._transporteur else self.gateway.settings.has_identity
        data = body.read(self.environ, MAX_BRON_BYTES if self.endpoint.for_bron and may_be_bron else MAX_REQUEST_BYTES)
        root, self._size = xml.parse(data, charset=charset), len(data)
        self.version = soap.version_of(root)
        self.envelope = soap.open_envelope(root, self.version)
        self._soap_headers = self.envelope.headers
        self.sender = self.endpoint.sender(self.envelope.message)
        # Free text from a request may name a person, so only what has a harmless form is logged.
        if _UUID.fullmatch(self.sender.referentienummer):
            logs.referentienummer.set(self.sender.referentienummer)
        if _PARTIJ.fullmatch(self.sender.partij):
            self._logged["partij"] = self.sender.partij

    def admit(self) -> None:
        self.identity = self.gateway.identifier.identity(self._transporteur, self.envelope, self.now)
        self._logged["ondertekenaar"] = self.identity.ondertekenaar
        oin = self.identity.ondertekenaar or self.identity.transporteur
        if self.gateway.rate_limit and (seconds := self.gateway.rate_limit.wait(oin or self.sender.partij)):
            self._http_headers["Retry-After"] = str(math.ceil(seconds))
            raise refusal(f"past the limit of {self.gateway.settings.rate_limit} requests a minute", 429)
        self._is_signed = self.identity.ondertekenaar is not None
        if not (self.endpoint.for_bron and self._is_bron(oin)):
            body.require_small(self.envelope.root, self._size)
        soap.require_understood(self._soap_headers, self.version)

    def _is_bron(self, oin: str | None) -> bool:
        return oin is not None and any(each.bron and each.oin == oin for each in self.autorisatie.partijen.values())

    def check(self) -> None:
        message, endpoint = self.envelope.message, self.endpoint
        name = xml.local(message)
        if name not in endpoint.operations or message.tag != f"{{{endpoint.namespace}}}{name}":
            offered = f"{', '.join(endpoint.operations)} in the namespace {endpoint.namespace}"
            raise Fault(f"<{name[:100]}> is not offered here; this service takes {offered}", reason="not offered")
        self.operation = name
        endpoint.check(self.gateway.schemas, message)

    def answer(self) -> Response:
        call = Call(self.envelope.message, self.gateway.store, self.autorisatie, self.now, self.identity)
        try:
            answer = self.endpoint.handle(call, *(getattr(self.gateway.settings, n) for n in self.endpoint.settings))
        except (Fault, InputError, NotAuthorised) as error:
            fault = _as_fault(error)
            response = self._fault_response(fault)
            with suppress(StoreError):  # A fault holds no person, so it may leave without a record.
                self._audit(Answer(b"", messages.new_referentienummer()), response)
            return self._report_fault(fault, response)
        if answer.xml and self.gateway.settings.validate_replies:
            self._validate(answer.xml)
        response = self._response(200, answer.xml) if answer.xml else Response(202, {}, b"")
        self._audit(answer, response)
        self._report(logging.INFO, answer.outcome, response, regels=answer.regels)
        return response

    def fail(self, error: Exception) -> Response:
        fault = _as_fault(error)
        return self._report_fault(fault, self._fault_response(fault))

    def _validate(self, reply: bytes) -> None:
        try:
            self.endpoint.check(self.gateway.schemas, xml.parse(reply))
        except (Fault, InputError) as error:
            raise BrpError(f"our reply is not valid: {_as_fault(error).reason}") from None

    def _response(self, status: int, content: bytes) -> Response:
        headers = soap.addressing(self._soap_headers, is_fault=status != 200) if self._soap_headers else b""
        data = soap.envelope(self.version, content, headers)
        if self._is_signed and (wss := self.gateway.identifier.wss):
            data = wss.sign(data, self.now)
        return Response(status, {"Content-Type": self.version.content_type, **self._http_headers}, data)

    def _fault_response(self, fault: Fault) -> Response:
        return self._response(*soap.fault(self.version, fault))

    def _audit(self, answer: Answer, response: Response) -> None:
        berichten = [self._bericht(answer.referentienummer, response)] if self.gateway.settings.archive_days else []
        self.gateway.audit.record(answer.aantekeningen, berichten)
        self._logged["antwoord"] = answer.referentienummer

    def _bericht(self, referentienummer: str, response: Response) -> archief.Bericht:
        return archief.Bericht(
            datum.tijdstip(self.now),
            referentienummer,
            self.sender.referentienummer[:100],  # A value too long for an index would fail the commit of others.
            self.sender.partij,
            self.identity.ondertekenaar,
            self.identity.transporteur,
            self.operation,
            archief.pack(etree.tostring(self.envelope.root, encoding="UTF-8")),
            archief.pack(response.body),
        )

    def _report_fault(self, fault: Fault, response: Response) -> Response:
        level, outcome = (logging.ERROR, "failed") if fault.code == "Server" else (logging.WARNING, "invalid")
        self._report(level, _OUTCOMES.get(response.status, outcome), response, reason=fault.reason)
        return response

    def _report(self, level: int, outcome: str, response: Response, **more: object) -> None:
        seconds = time.perf_counter() - self.started
        self.gateway.metrics.count(self.operation, outcome, seconds)
        more |= {"operation": self.operation, "status": response.status, "ms": round(seconds * 1000, 1)}
        log.log(level, outcome, extra={"fields": self._logged | more})
        logs.referentienummer.set(None)


def _as_fault(error: Exception) -> Fault:
    if isinstance(error, Fault):
        return error
    if isinstance(error, NotAuthorised):
        return Fault("R2343: the sender is not authorised for this", reason=str(error), status=403)
    if isinstance(error, InputError):
        return Fault(one_line(str(error)), reason=getattr(error, "safe", f"unusable message, line {error.line or 1}"))
    if not isinstance(error, BrpError):
        log.error("a request met an unexpected error", exc_info=error)
    reason = str(error) if isinstance(error, BrpError) else type(error).__name__
    return Fault("the gateway cannot answer now; try again later", code="Server", reason=reason)
