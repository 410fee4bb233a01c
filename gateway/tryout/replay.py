"""Asks a request again, here or of a running gateway, and compares the reply with the one that was recorded."""

import re
from base64 import b64encode
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from datetime import UTC, datetime
from difflib import SequenceMatcher
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import urlsplit

from lxml import etree

from berichten.autorisatie import Autorisatie, Identity
from berichten.base import BRP, BrpError, InputError, Node, mtom, text, xml
from berichten.brp0200 import messages
from berichten.regels import Trace
from gateway import brp0200, files
from gateway.diensten.request import Login, Request
from gateway.limits import MAX_REPLAY_REPLY_BYTES, MAX_REPLAY_REQUEST_BYTES
from gateway.store import Store, archief

if TYPE_CHECKING:
    from gateway.server.endpoint import Endpoint, Fault

RECORDED = ".antwoord.xml"
_ALWAYS_DIFFERENT = (
    "/stuurgegevens/referentienummer",
    "/stuurgegevens/tijdstipVerzending",
    "/stuurgegevens/tijdstipBericht",
    "/resultaat/referentie",
    "/changePasswordReturn/referentie",
    "/plaatsingAfnemerindicatie/tijdstipRegistratie",
    "/verwijderingAfnemerindicatie/tijdstipRegistratie",
)
"""The places whose values are not compared. Only their ends are given, because a Fo03 stands inside a fault."""
_FAULT_TEXTS = ("faultstring", "Text", "details")


class Case(NamedTuple):
    source: Path | str
    """A file, or a referentienummer in the archive."""
    request: Node
    recorded: Node | None = None
    moment: datetime | None = None
    """When the recorded reply was made."""
    identity: Identity = Identity()
    is_mtom: bool = False
    toegang: int | None = None
    """The toegang under which an archived request was answered."""


def from_file(file: Path) -> Case:
    data = text.read_bytes(file, MAX_REPLAY_REQUEST_BYTES)
    if mtom.is_package(data):
        return Case(file, xml.unwrap(mtom.parse(data, file), file), is_mtom=True)
    return Case(file, _message(data, file))


def from_folder(folder: Path, *, with_recorded: bool) -> list[Case]:
    """Each NAME.xml, in the order of the names, with the NAME.antwoord.xml beside it."""
    found = {file.name.lower(): file for file in sorted(folder.iterdir()) if not file.name.startswith(".")}
    cases = []
    for name, file in found.items():
        if name.endswith(".xml") and not name.endswith(RECORDED):
            reply = found.get(name.removesuffix(".xml") + RECORDED)
            cases.append(_with_recorded(from_file(file), reply) if with_recorded else from_file(file))
    if not cases:
        raise InputError("there are no requests (*.xml) in this folder", folder)
    return cases


def _with_recorded(case: Case, file: Path | None) -> Case:
    from berichten.stuf import BG, STUF, times

    if file is None:
        raise InputError(
            f"there is no {Path(case.source).stem}{RECORDED} to compare with; --record makes one", case.source
        )
    if not (data := text.read_bytes(file, MAX_REPLAY_REPLY_BYTES)):
        return case
    recorded = _message(data, file)
    sent = recorded.findtext(f"{BRP}stuurgegevens/{BRP}tijdstipVerzending", "").strip()
    try:
        stuf_sent = recorded.findtext(f"{BG}stuurgegevens/{STUF}tijdstipBericht")
        moment = times.read_tijdstip(stuf_sent) if stuf_sent else datetime.fromisoformat(sent)
    except ValueError:
        return case._replace(recorded=recorded)
    return case._replace(recorded=recorded, moment=moment.astimezone(UTC))


def from_archive(store: Store, referentienummer: str) -> list[Case]:
    return [
        Case(
            each.referentienummer,
            _message(archief.unpack(each.verzoek)),
            _message(reply) if (reply := archief.unpack(each.antwoord)) else None,
            datetime.fromisoformat(each.tijdstip),
            Identity(each.ondertekenaar, each.transporteur),
            toegang=each.toegang,
        )
        for each in archief.find(store, referentienummer)
    ]


def _message(data: bytes, source: object = None) -> Node:
    return xml.unwrap(xml.parse(data, source), source)


def record(case: Case, reply: bytes) -> None:
    """Save a reply beside its request. A one-way operation has no reply, and gets an empty file."""
    if reply:
        etree.indent(message := _message(reply))
        reply = messages.DECLARATION + etree.tostring(message, encoding="UTF-8", with_tail=False) + b"\n"
    files.write(Path(case.source).with_suffix(RECORDED), reply)


class Local:
    """Answers as the server would, but leaves no protocollering or archive."""

    def __init__(
        self,
        store: Store,
        autorisatie: Autorisatie,
        now: datetime | None,
        *,
        commit: bool,
        trace: Trace | None = None,
        strict: bool = False,
        gebruiker: str | None = None,
    ) -> None:
        self._store, self._autorisatie, self._now = store, autorisatie, now
        self._commit, self._trace, self._strict, self._gebruiker = commit, trace, strict, gebruiker

    def ask(self, case: Case) -> bytes:
        """The reply to a request. A StUF fault counts as one; any other is raised, with the file that caused it."""
        try:
            if case.is_mtom and self._strict:
                raise InputError(mtom.REFUSED)
            if not str(case.request.tag).startswith(BRP):  # Only then are the other protocols imported.
                from berichten.adhoc import is_adhoc
                from berichten.stuf import is_stuf

                if is_stuf(case.request):
                    return self._ask_stuf(case)
                if is_adhoc(case.request):
                    return self._ask_adhoc(case)
            return messages.DECLARATION + self._request(brp0200.Verzoek, case).answer().xml
        except InputError as error:
            raise InputError(error.cause, case.source, error.line) from None

    def reply_or_fault(self, case: Case) -> bytes:
        """What a partner would get, so that a folder can hold requests that are meant to be refused."""
        try:
            return self.ask(case)
        except InputError as error:
            from gateway.schemas import one_line
            from gateway.server.endpoint import Fault

            _endpoint(case)  # A file that is no request at all stays a mistake.
            return _fault_envelope(case, Fault(one_line(str(InputError(error.cause, line=error.line)))))

    def _ask_adhoc(self, case: Case) -> bytes:
        from gateway.adhoc import AdhocVerzoek

        archived = (
            each.toegang.adhoc_gebruiker for each in self._autorisatie.grants if each.toegang.id == case.toegang
        )
        request = self._request(AdhocVerzoek, case)
        request.login = Login(_required(self._gebruiker or next(archived, None), case), is_vouched_for=True)
        return messages.DECLARATION + request.answer().xml

    def _ask_stuf(self, case: Case) -> bytes:
        endpoint = _endpoint(case)
        request = self._request(endpoint.request, case)
        try:
            return messages.DECLARATION + request.answer().xml
        except InputError as error:
            if not (fault := endpoint.as_fault(error, request)):
                raise
        return _fault_envelope(case, fault)

    def _request(self, kind: type[Request], case: Case) -> Request:
        return kind(
            case.request,
            self._store,
            self._autorisatie,
            self._now or case.moment or datetime.now(UTC),
            case.identity,
            commit=self._commit,
            trace=self._trace,
            strict=self._strict,
        )


def _required(gebruiker: str | None, case: Case) -> str:
    if not gebruiker:
        raise BrpError(f"{case.source}: a request of the ad hoc service does not say who asks; give --gebruiker")
    return gebruiker


def _fault_envelope(case: Case, fault: "Fault") -> bytes:
    from gateway.server import soap

    root = case.request.getroottree().getroot()
    version = soap.SOAP11 if root is case.request else soap.version_of(root)
    return soap.envelope(version, soap.fault(version, fault)[1])


def _endpoint(case: Case) -> "Endpoint":
    from gateway.server import endpoints

    if endpoint := endpoints.find_for(case.request):
        return endpoint
    raise InputError(f"{xml.local(case.request)} is not a request that this gateway answers", case.source)


class Remote:
    """Sends to a running gateway, for which it is a request like any other."""

    def __init__(self, url: str, cert: Path | None, key: Path | None, ca: Path | None, login: Login) -> None:
        from gateway.levering.afleverpunt import ClientTls

        if not url.startswith(("http://", "https://")):
            raise BrpError("write --url like https://gateway.example:8443")
        self._login = login
        self._url, self._tls = url.rstrip("/"), ClientTls(cert, key, ca, key_setting="--key").context()

    def ask(self, case: Case) -> bytes:
        from http.client import HTTPException

        from gateway.levering.afleverpunt import envelope

        endpoint, root = _endpoint(case), case.request.getroottree().getroot()
        data, headers = etree.tostring(root), {"Content-Type": "text/xml; charset=utf-8", "SOAPAction": '""'}
        if endpoint.has_login:
            basic = f"{_required(self._login.gebruiker, case)}:{self._login.wachtwoord}"
            headers["Authorization"] = f"Basic {b64encode(basic.encode()).decode()}"
        try:
            return self._post(endpoint.route, envelope(data) if root is case.request else data, headers)
        except (OSError, ValueError, HTTPException) as error:
            raise BrpError(f"{self._url} gives no reply: {error}") from None

    reply_or_fault = ask

    def _post(self, route: str, data: bytes, headers: dict[str, str]) -> bytes:
        from http.client import HTTPConnection, HTTPSConnection

        url = urlsplit(self._url.removesuffix(route) + route)
        connection = HTTPConnection(url.netloc, timeout=60)
        if url.scheme == "https":
            connection = HTTPSConnection(url.netloc, timeout=60, context=self._tls)
        with closing(connection):
            connection.request("POST", url.path, data, headers)
            response = connection.getresponse()
            if response.status != 202 and "xml" not in response.getheader("Content-Type", ""):
                raise ValueError(f"HTTP {response.status}")
            return response.read()


def fault_in(reply: bytes) -> str | None:
    message = _message(reply) if reply else None
    if message is None or xml.local(message) != "Fault":
        return None
    return message.findtext("faultstring") or message.findtext("{*}Reason/{*}Text", "")


def difference(recorded: Node | None, reply: bytes) -> list[str]:
    """A line for each value that only the recorded reply has (-) or only the new one (+)."""
    old, new = _values(recorded), _values(_message(reply) if reply else None)
    # Places are compared without their numbers, so that one row more does not make all later rows differ.
    matcher = SequenceMatcher(None, [each[1:] for each in old], [each[1:] for each in new], autojunk=len(old) > 5000)
    return [
        f"{sign} {place}: {value!r}"
        for kind, old_start, old_end, new_start, new_end in matcher.get_opcodes()
        for sign, values in (("-", old[old_start:old_end]), ("+", new[new_start:new_end]))
        for place, _, value in values
        if kind != "equal"
    ]


def _values(message: Node | None) -> list[tuple[str, str, str]]:
    """Each value of a message in document order, after its place with and without the numbers of repeated elements.

    What differs each time, such as a masked key (R1834), is replaced by a `*`.
    """
    from berichten.stuf import STUF

    if message is None:
        return []
    masked = {node.get(BRP + "objectSleutel") for node in message.iter() if node.get(BRP + "objecttype") == "Persoon"}
    masked |= {node.get(STUF + "sleutelVerzendend") for node in message.iter()}
    return [("message", "", xml.local(message))] + [
        (
            numbered[1:],
            place,
            "*" if place.endswith(_ALWAYS_DIFFERENT) or (value in masked and "sleutel" in place.lower()) else value,
        )
        for numbered, place, value in _walk(message, "", "")
    ]


def _walk(node: Node, numbered: str, place: str) -> Iterator[tuple[str, str, str]]:
    for name, value in sorted(node.attrib.items()):
        step = f"/@{name.rpartition('}')[2]}"
        yield numbered + step, place + step, value
    if len(node) == 0:
        # A fault names a line, which depends on the envelope that the request was sent in.
        is_fault = xml.local(node) in _FAULT_TEXTS
        yield numbered, place, re.sub(r"\bline \d+", "line *", node.text or "") if is_fault else node.text or ""
    totals, seen = Counter(child.tag for child in node), Counter[object]()
    for child in node:
        seen[child.tag] += 1
        step = f"/{xml.local(child)}"
        yield from _walk(
            child, numbered + step + (f"[{seen[child.tag]}]" if totals[child.tag] > 1 else ""), place + step
        )
