"""Reads what a partner answered to a delivery, however it is wrapped. What may hide a fault does not count as taken."""

import re
import zlib
from email import message_from_bytes
from email.message import Message

from berichten.base import InputError, xml
from gateway.limits import MAX_ANSWER_BYTES

_GZIP = b"\x1f\x8b"
_SOAP_TAG = re.compile(r"<([\w.-]+:)?(Envelope|Fault|Fo0\d)")
_HTML = re.compile(r"(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|h1|p|pre|div|b)[\s>]", re.IGNORECASE)
_BINARY = re.compile(r"[\x00-\x08\x0e-\x1f]")


class NotTaken(Exception):
    """The text is our own, never the partner's."""


def unpacked(headers: Message, body: bytes) -> bytes:
    """With its content codings undone."""
    codings = ",".join(headers.get_all("Content-Encoding", [])).lower().replace(",", " ").split()
    for coding in reversed(codings) if body else ():
        if coding in ("gzip", "x-gzip", "deflate"):
            body = _inflate(body)
        elif coding not in ("identity", "none", "utf-8"):
            raise NotTaken("the answer has a Content-Encoding other than gzip or deflate")
    return _inflate(body) if body.startswith(_GZIP) else body


def _inflate(data: bytes) -> bytes:
    """gzip, which may have several members, or deflate with or without its zlib header."""
    has_header = data.startswith(_GZIP) or (data[:1] and data[0] & 15 == 8 and int.from_bytes(data[:2]) % 31 == 0)
    result = bytearray()
    while data:
        inflater = zlib.decompressobj(32 + zlib.MAX_WBITS if has_header else -zlib.MAX_WBITS)
        try:
            result += inflater.decompress(data, MAX_ANSWER_BYTES + 1 - len(result))
        except zlib.error:
            raise NotTaken("the answer cannot be unpacked") from None
        require_short(len(result))
        if not inflater.eof:
            raise NotTaken("the answer is cut off")
        data = inflater.unused_data
    return bytes(result)


def require_short(size: int) -> None:
    if size > MAX_ANSWER_BYTES:
        raise NotTaken(f"the answer is longer than {MAX_ANSWER_BYTES >> 20} MiB")


def content(headers: Message, body: bytes) -> xml.Node | None:
    """The element in the SOAP body, or the root of bare XML; `<text/>` for plain text or a web page; None if empty."""
    if headers.get_content_maintype() == "multipart" and body:
        headers, body = _root_part(headers, body)
    root = _document(body, headers.get_content_charset())
    if root is None:
        return None
    if next(root.iter("{*}Fault"), None) is not None:
        raise NotTaken("a SOAP fault")
    return root.find("{*}Body/*") if xml.local(root) == "Envelope" else root


def _root_part(headers: Message, body: bytes) -> tuple[Message, bytes]:
    """Of MTOM, or SOAP with attachments."""
    content_type = " ".join(str(headers["Content-Type"]).split()).encode("latin-1", "replace")
    message = message_from_bytes(b"Content-Type: %b\r\n\r\n%b" % (content_type, body))
    parts = [part for part in message.walk() if not part.is_multipart()]
    if message.defects or not parts:
        raise NotTaken("the answer is cut off, or is not the multipart that it says")
    start = str(message.get_param("start", "")).strip("<>")
    named = [part for part in parts if start and str(part["Content-ID"]).strip("<> ") == start]
    with_soap = (part for part in parts if _SOAP_TAG.search(_text(_payload(part))))
    root = named[0] if named else next(with_soap, parts[0])
    return root, _payload(root)


def _payload(part: Message) -> bytes:
    payload = part.get_payload(decode=True)
    assert isinstance(payload, bytes)
    return payload


def _text(body: bytes) -> str:
    """Good enough to look for tags in."""
    return body.decode(xml.sniff(body) or "latin-1", "replace").strip()


def _document(body: bytes, charset: str | None) -> xml.Node | None:
    try:
        return xml.parse(body, charset=charset)
    except InputError:
        text = _text(body)
    is_broken_xml = text.startswith("<") and not _HTML.match(text)
    if is_broken_xml or _SOAP_TAG.search(text) or _BINARY.search(text):
        raise NotTaken("the answer is cut off, or is XML that cannot be read")
    return xml.parse(b"<text/>") if text else None
