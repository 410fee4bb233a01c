"""One request, from its bytes to its response: `read`, `admit`, `check`, `answer`, and `fail` if one raises."""

import logging
import math
import re
import time
from contextlib import nullcontext, suppress
from typing import TYPE_CHECKING, NamedTuple
from wsgiref.types import WSGIEnvironment

from lxml import etree
from werkzeug.datastructures import Authorization

from berichten.autorisatie import Identity, NotAuthorised
from berichten.base import BrpError, Cause, InputError, cause_of, datum, mtom, xml
from gateway.diensten.request import Login, Reply, Request, Sender
from gateway.doorvragen.client import RegisterError
from gateway.limits import MAX_BRON_BYTES, MAX_REQUEST_BYTES
from gateway.schemas import one_line
from gateway.server import logs, soap
from gateway.server.endpoint import Endpoint, Fault, refusal
from gateway.server.http import body
from gateway.server.http.connection import ASIDE
from gateway.server.state import Gateway
from gateway.store import StoreError, archief
from gateway.store.archief import Uitkomst

if TYPE_CHECKING:
    from gateway.server.identity.wss import Signed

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
    request: Request
    identity: Identity
    """What the request has proved. There is no default, so that only `admit` can give a request an identity."""

    def __init__(self, gateway: Gateway, endpoint: Endpoint, environ: WSGIEnvironment) -> None:
        self.gateway, self.endpoint, self.environ = gateway, endpoint, environ
        self.started, self.now = time.perf_counter(), gateway.clock()
        self.autorisatie = gateway.autorisatie.current
        self.version = soap.SOAP12 if "soap+xml" in environ.get("CONTENT_TYPE", "").lower() else soap.SOAP11
        self.operation, self.sender = "unknown", Sender()
        self._soap_headers: list[xml.Node] = []
        self._http_headers: dict[str, str] = {}
        self._login = _basic_login(environ) if endpoint.has_login else None
        self._signed: Signed | None = None
        self._logged: dict[str, object] = {"peer": environ["REMOTE_ADDR"]}

    def read(self, charset: str | None) -> None:
        self._transporteur = self._logged["transporteur"] = self.gateway.identifier.transporteur(self.environ)
        # Where only a signature tells who the sender is, `admit` has the last word on the size.
        may_be_bron = self._is_bron(self._transporteur) if self._transporteur else self.gateway.settings.has_identity
        data = body.read(self.environ, MAX_BRON_BYTES if self.endpoint.for_bron and may_be_bron else MAX_REQUEST_BYTES)
        # A client decides how long its request takes to arrive, and must not hold on to an earlier moment that way.
        self.now, self.autorisatie = self.gateway.clock(), self.gateway.autorisatie.current
        root, self._size = self._parse(data, charset), len(data)
        self.version = soap.version_of(root)
        self.envelope = soap.open_envelope(root, self.version)
        self._soap_headers = self.envelope.headers
        self._begin(Identity(transporteur=self._transporteur))

    def _parse(self, data: bytes, charset: str | None) -> xml.Node:
        content_type = self.environ.get("CONTENT_TYPE", "")
        if not mtom.is_package(data, content_type):
            return xml.parse(data, charset=charset)
        if self.gateway.settings.is_strict:
            raise refusal(mtom.REFUSED)
        return mtom.parse(data, content_type=content_type)

    def _begin(self, identity: Identity) -> None:
        """Make the request, with what has been proved so far, and find out whom it says that it is from."""
        gateway = self.gateway
        self.request = self.endpoint.request(
            self.envelope.message,
            gateway.store,
            self.autorisatie,
            self.now,
            identity,
            login=self._login or Login(),
            strict=gateway.settings.is_strict,
            asks_register=bool(gateway.settings.mailbox_ontvanger),
            client=gateway.client,
            aside=self.environ.get(ASIDE, nullcontext),
            schemas=gateway.schemas,
        )
        partij, referentienummer = self.request.sender()
        # Free text from a request may name a person, so only what has a harmless form is logged.
        self.sender = Sender(partij if _PARTIJ.fullmatch(partij) else "", referentienummer)
        self._logged["partij"] = self.sender.partij
        if _UUID.fullmatch(referentienummer):
            logs.referentienummer.set(referentienummer)

    def admit(self) -> None:
        wss = self.gateway.identifier.wss
        signed = wss.verify(self.envelope, self.now) if wss else None
        self.identity = Identity(signed.oin if signed else None, self._transporteur)
        if signed:
            self._begin(self.identity)
        self._logged["ondertekenaar"] = self.identity.ondertekenaar
        oin = self.identity.ondertekenaar or self.identity.transporteur
        if self.gateway.rate_limit and (seconds := self.gateway.rate_limit.wait(oin or self.sender.partij)):
            self._http_headers["Retry-After"] = str(math.ceil(seconds))
            raise refusal(f"past the limit of {self.gateway.settings.rate_limit} requests a minute", 429)
        self._signed = signed
        if not (self.endpoint.for_bron and self._is_bron(oin)):
            body.require_small(self.envelope.root, self._size)
        soap.require_understood(self._soap_headers, self.version)
        if signed and self.gateway.once:
            self.gateway.once.take(signed.digest, self.now)

    def _is_bron(self, oin: str | None) -> bool:
        return oin is not None and any(each.bron and each.oin == oin for each in self.autorisatie.partijen.values())

    def check(self) -> None:
        message, endpoint = self.envelope.message, self.endpoint
        name = xml.local(message)
        if endpoint.offers(message):
            self.operation = name
        elif not endpoint.declines(message):
            offered = f"{', '.join(endpoint.operations)} in the namespace {endpoint.namespace}"
            raise Fault(f"<{name[:100]}> is not offered here; this service takes {offered}", reason="not offered")

    def answer(self) -> Response:
        try:
            reply = self.request.answer()
        except (Fault, InputError, NotAuthorised, RegisterError, StoreError) as error:
            fault = self.endpoint.as_fault(error, self.request) or _as_fault(error)
            error.__traceback__ = None  # Its frames refer back to it, and would keep the request in memory.
            response = self._fault_response(fault)
            if isinstance(error, NotAuthorised):
                self.request.grant = error.grant
            if not isinstance(error, StoreError):
                with suppress(StoreError):  # A fault holds no person, so it may leave without a record.
                    self._audit(
                        Reply(b"", self.request.referentienummer),
                        response,
                        Uitkomst.GEWEIGERD,
                        fault.reason or fault.code,
                    )
            return self._report_fault(fault, response)
        if reply.xml and self.gateway.settings.validate_replies:
            self._validate(reply.xml)
        response = self._response(200, reply.xml) if reply.xml else Response(202, {}, b"")
        if self.endpoint.has_login and not self._login:  # Many toolkits send their password only when asked.
            response = Response(
                401, response.headers | {"WWW-Authenticate": 'Basic realm="brp-gateway"'}, response.body
            )
        refused = self.request.refused
        self._audit(reply, response, Uitkomst.GEWEIGERD if refused else Uitkomst.BEANTWOORD, refused)
        outcome = "refused" if refused else "answered"
        self._report(logging.INFO, outcome, response, regels=reply.regels)
        return response

    def fail(self, error: Exception) -> Response:
        fault = _as_fault(error)
        error.__traceback__ = None
        return self._report_fault(fault, self._fault_response(fault))

    def _validate(self, reply: bytes) -> None:
        try:
            self.request.validate(xml.parse(reply))
        except (Fault, InputError) as error:
            raise BrpError(f"our reply is not valid: {_as_fault(error).reason}") from None

    def _response(self, status: int, content: bytes) -> Response:
        headers = soap.addressing(self._soap_headers, is_fault=status != 200) if self._soap_headers else b""
        data = soap.envelope(self.version, content, headers)
        if self._signed and (wss := self.gateway.identifier.wss):
            data = wss.sign(data, self._signed, self.now)
        return Response(status, {"Content-Type": self.version.content_type, **self._http_headers}, data)

    def _fault_response(self, fault: Fault) -> Response:
        return self._response(*soap.fault(self.version, fault))

    def _audit(self, reply: Reply, response: Response, uitkomst: Uitkomst, oorzaak: str | None) -> None:
        self._logged["partij"] = self.request.partij or self.sender.partij
        is_archived = self.gateway.settings.archive_days
        berichten = [self._bericht(reply.referentienummer, response, uitkomst, oorzaak)] if is_archived else []
        self.gateway.audit.record(reply.aantekeningen, berichten)
        self._logged["antwoord"] = reply.referentienummer

    def _bericht(
        self, referentienummer: str, response: Response, uitkomst: Uitkomst, oorzaak: str | None
    ) -> archief.Bericht:
        grant = self.request.grant
        soap.forget_passwords(self._soap_headers)
        return archief.Bericht(
            datum.tijdstip(self.now),
            referentienummer,
            self.sender.referentienummer[:100],  # A value too long for an index would fail the commit of others.
            self.request.partij or self.sender.partij,
            self.identity.ondertekenaar,
            self.identity.transporteur,
            self.operation,
            archief.pack(etree.tostring(self.envelope.root, encoding="UTF-8")),
            archief.pack(response.body),
            uitkomst.value,
            oorzaak,
            grant.toegang.id if grant else None,
            grant.leveringsautorisatie.naam if grant else None,
        )

    def _report_fault(self, fault: Fault, response: Response) -> Response:
        level, outcome = (logging.ERROR, "failed") if fault.code == "Server" else (logging.WARNING, "invalid")
        self._report(level, _OUTCOMES.get(response.status, outcome), response, reason=str(fault.reason))
        return response

    def _report(self, level: int, outcome: str, response: Response, **more: object) -> None:
        seconds = time.perf_counter() - self.started
        self.gateway.metrics.count(self.operation, outcome, seconds)
        more |= {"operation": self.operation, "status": response.status, "ms": round(seconds * 1000, 1)}
        log.log(level, outcome, extra={"fields": self._logged | more})
        logs.referentienummer.set(None)


def _basic_login(environ: WSGIEnvironment) -> Login | None:
    given = Authorization.from_header(environ.get("HTTP_AUTHORIZATION"))
    return Login(given.username or "", given.password or "") if given and given.type == "basic" else None


def _as_fault(error: Exception) -> Fault:
    if isinstance(error, Fault):
        return error
    if isinstance(error, NotAuthorised):
        return Fault("R2343: the sender is not authorised for this", reason=cause_of(error), status=403)
    if isinstance(error, RegisterError):
        return Fault(error.FOR_PARTNER, code="Server", reason=cause_of(error))
    if isinstance(error, InputError):
        unusable = Cause(
            "request.unusable",
            "unusable message, line {line}",
            "Het bericht is niet te gebruiken (regel {line}).",
            line=error.line or 1,
        )
        return Fault(one_line(str(error)), reason=getattr(error, "safe", unusable))
    if not isinstance(error, BrpError):
        log.error("a request met an unexpected error", exc_info=error)
    reason = str(error) if isinstance(error, BrpError) else type(error).__name__
    return Fault("the gateway cannot answer now; try again later", code="Server", reason=reason)
