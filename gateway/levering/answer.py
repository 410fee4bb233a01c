"""Reads what a partner answered to a delivery, however it is wrapped. What may hide a fault does not count as taken."""

import re
import zlib
from email.message import Message

from berichten.base import InputError, mtom, xml
from gateway.levering import failures
from gateway.levering.failures import NotTaken, unreadable
from gateway.limits import MAX_ANSWER_BYTES

_GZIP = b"\x1f\x8b"
_WITH_HEADER, _WITHOUT_HEADER = 32 + zlib.MAX_WBITS, -zlib.MAX_WBITS
_SOAP_TAG = re.compile(r"<([\w.-]+:)?(Envelope|Fault|Fo0\d)")
_HTML = re.compile(r"(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|h1|p|pre|div|b)[\s>]", re.IGNORECASE)
_BINARY = re.compile(r"[\x00-\x08\x0e-\x1f]")


def unpacked(headers: Message, body: bytes) -> bytes:
    """Undo the compression of an answer. Some partners use gzip without saying so."""
    codings = ",".join(headers.get_all("Content-Encoding", [])).lower().replace(",", " ").split()
    for coding in reversed(codings) if body else ():
        if coding in ("gzip", "x-gzip", "deflate"):
            body = _inflate(body)
        elif coding not in ("identity", "none", "utf-8"):
            raise NotTaken(unreadable("has a Content-Encoding other than gzip or deflate"))
    return _inflate(body) if body.startswith(_GZIP) else body


def _inflate(data: bytes) -> bytes:
    """Unpack gzip, which may have several members, or deflate with or without its zlib header."""
    has_header = data.startswith(_GZIP) or _has_zlib_header(data)
    result = bytearray()
    while data:
        inflater = zlib.decompressobj(_WITH_HEADER if has_header else _WITHOUT_HEADER)
        try:
            result += inflater.decompress(data, MAX_ANSWER_BYTES + 1 - len(result))
        except zlib.error:
            raise NotTaken(unreadable("cannot be unpacked")) from None
        require_short(len(result))
        if not inflater.eof:
            raise NotTaken(failures.CUT_OFF)
        data = inflater.unused_data
    return bytes(result)


def _has_zlib_header(data: bytes) -> bool:
    """RFC 1950: the low bits of the first byte name the method, and the first two bytes are a multiple of 31."""
    return bool(data) and data[0] & 0x0F == zlib.DEFLATED and int.from_bytes(data[:2]) % 31 == 0


def require_short(size: int) -> None:
    if size > MAX_ANSWER_BYTES:
        raise NotTaken(failures.TOO_LONG)


def content(headers: Message, body: bytes) -> xml.Node | None:
    """The element in the SOAP body, or the root of bare XML; `<text/>` for plain text or a web page; None if empty."""
    charset = headers.get_content_charset()
    if headers.get_content_maintype() == "multipart" and body:
        part = _root_part(str(headers["Content-Type"]), body)
        body, charset = part.content, part.charset
    root = _document(body, charset)
    if root is None:
        return None
    if next(root.iter("{*}Fault"), None) is not None:
        raise NotTaken(failures.FAULT)
    return root.find("{*}Body/*") if xml.local(root) == "Envelope" else root


def _root_part(content_type: str, body: bytes) -> mtom.Part:
    """The part of a MIME package that holds the answer. If none is named, one with SOAP in it goes before the first."""
    try:
        start, parts = mtom.split(body, content_type)
    except InputError:
        raise NotTaken(unreadable("is cut off, or is not the multipart that it says")) from None
    named = (part for part in parts if start and part.content_id == start)
    with_soap = (part for part in parts if _SOAP_TAG.search(_text(part.content)))
    return next(named, None) or next(with_soap, parts[0])


def _text(body: bytes) -> str:
    """Decode an answer well enough to look for tags in it."""
    return body.decode(xml.sniff(body) or "latin-1", "replace").strip()


def _document(body: bytes, charset: str | None) -> xml.Node | None:
    """Parse an answer. What is no XML passes as text, unless it may be a fault that is damaged or packed."""
    try:
        return xml.parse(body, charset=charset)
    except InputError:
        text = _text(body)
    is_broken_xml = text.startswith("<") and not _HTML.match(text)
    if is_broken_xml or _SOAP_TAG.search(text) or _BINARY.search(text):
        raise NotTaken(unreadable("is cut off, or is XML that cannot be read"))
    return xml.parse(b"<text/>") if text else None
