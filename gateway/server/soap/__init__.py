"""Envelopes of SOAP 1.1 and 1.2, their faults, and WS-Addressing."""

import uuid
from typing import NamedTuple

from berichten.base import Node, escape, local
from berichten.brp0200 import DECLARATION
from gateway.server.endpoint import Fault, refusal

WSSE = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd"
WSA = "http://www.w3.org/2005/08/addressing"
_FAULT_ACTIONS = {
    WSA: "/soap/fault",
    "http://schemas.xmlsoap.org/ws/2004/08/addressing": "/fault",
}
_UNDERSTOOD = tuple(f"{{{namespace}}}" for namespace in (WSSE, *_FAULT_ACTIONS))


class Version(NamedTuple):
    namespace: str
    content_type: str


SOAP11 = Version("http://schemas.xmlsoap.org/soap/envelope/", "text/xml; charset=utf-8")
SOAP12 = Version("http://www.w3.org/2003/05/soap-envelope", "application/soap+xml; charset=utf-8")
_VERSIONS = {f"{{{version.namespace}}}Envelope": version for version in (SOAP11, SOAP12)}


class Envelope(NamedTuple):
    root: Node
    headers: list[Node]
    body: Node
    message: Node


def version_of(root: Node) -> Version:
    """The SOAP version of a request. Its envelope decides, whatever the Content-Type says."""
    if version := _VERSIONS.get(str(root.tag)):
        return version
    if local(root) == "Envelope":
        raise Fault("the envelope is neither SOAP 1.1 nor SOAP 1.2", code="VersionMismatch", reason="SOAP version")
    raise refusal("the request is not in a SOAP envelope")


def open_envelope(root: Node, version: Version) -> Envelope:
    """Take an envelope apart. It may have only one Body and one message, so that what is signed is what is answered."""
    soap = f"{{{version.namespace}}}"
    if [part.tag for part in root] not in ([soap + "Body"], [soap + "Header", soap + "Body"]):
        raise refusal("an envelope holds one Body, with at most one Header before it")
    if len(root[-1]) != 1:
        raise refusal("the SOAP body must hold exactly one message")
    return Envelope(root, list(root[0]) if len(root) == 2 else [], root[-1], root[-1][0])


def forget_passwords(headers: list[Node]) -> None:
    """Empty the password of each UsernameToken, in any version of WS-Security, so that the archive does not get it."""
    for header in headers:
        for password in header.iterfind(".//{*}UsernameToken/{*}Password"):
            password.text = None


def require_understood(headers: list[Node], version: Version) -> None:
    soap = f"{{{version.namespace}}}"
    for header in headers:
        is_ours = header.get(soap + "actor", header.get(soap + "role", "/next")).endswith(
            ("/next", "/ultimateReceiver")
        )
        if (
            is_ours
            and header.get(soap + "mustUnderstand") in ("1", "true")
            and not str(header.tag).startswith(_UNDERSTOOD)
        ):
            text = f"the header <{local(header)[:100]}> is not understood"
            raise Fault(text, code="MustUnderstand", reason="a header is not understood")


def is_addressing(header: Node) -> bool:
    return str(header.tag)[1:].partition("}")[0] in _FAULT_ACTIONS


def addressing(headers: list[Node], *, is_fault: bool) -> bytes:
    """The WS-Addressing headers of the reply, if the request has any. A reply never goes to a ReplyTo."""
    given = {header.tag: (header.text or "").strip() for header in headers}
    for namespace, fault_action in _FAULT_ACTIONS.items():
        action, message_id = given.get(f"{{{namespace}}}Action"), given.get(f"{{{namespace}}}MessageID")
        if action or message_id:
            values = {
                "Action": namespace + fault_action
                if is_fault
                else action and action.removesuffix("Request") + "Response",
                "MessageID": uuid.uuid4().urn,
                "RelatesTo": message_id,
            }
            template = '<wsa:{0} xmlns:wsa="{1}">{2}</wsa:{0}>'
            return "".join(
                template.format(tag, namespace, escape(text)) for tag, text in values.items() if text
            ).encode()
    return b""


def envelope(version: Version, content: bytes, headers: bytes = b"") -> bytes:
    header = headers and b"<soap:Header>%b</soap:Header>" % headers
    template = b'%b<soap:Envelope xmlns:soap="%b">%b<soap:Body>%b</soap:Body></soap:Envelope>'
    return template % (DECLARATION, version.namespace.encode(), header, content)


def fault(version: Version, error: Fault) -> tuple[int, bytes]:
    """Write a fault. Returns its HTTP status, and the content of the SOAP body."""
    text = escape(error.text).encode()
    if version is SOAP11:
        code, detail = error.code, error.detail and b"<detail>%b</detail>" % error.detail
        template = b"<soap:Fault><faultcode>soap:%b</faultcode><faultstring>%b</faultstring>%b</soap:Fault>"
        return error.status or 500, template % (code.encode(), text, detail)
    value = {"Client": "Sender", "Server": "Receiver"}.get(error.code, error.code)
    detail = error.detail and b"<soap:Detail>%b</soap:Detail>" % error.detail
    template = (
        b"<soap:Fault><soap:Code><soap:Value>soap:%b</soap:Value></soap:Code>"
        b'<soap:Reason><soap:Text xml:lang="en">%b</soap:Text></soap:Reason>%b</soap:Fault>'
    )
    return error.status or (400 if value == "Sender" else 500), template % (value.encode(), text, detail)
