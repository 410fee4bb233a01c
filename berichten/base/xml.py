"""The one guarded way into XML: no DOCTYPE, no entities, no network, and encodings as people really save them."""

import codecs
import re
import threading
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

from lxml import etree

from berichten.base import limits
from berichten.base.errors import InputError

NAMESPACE = "http://www.bzk.nl/brp/brp0200"
BRP = f"{{{NAMESPACE}}}"
ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;"}

Node = etree._Element

_GUARDS: dict[str, Any] = {
    "encoding": "utf-8",
    "remove_comments": True,
    "remove_pis": True,
    "resolve_entities": False,
    "no_network": True,
    "collect_ids": False,
}
_BOMS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARATION = re.compile(rb"\s*<\?xml[^>]*?encoding\s*=\s*[\"']([A-Za-z0-9._-]+)[\"']")
_TOO_DEEP = etree.XPath("boolean(" + "/*" * (limits.MAX_XML_DEPTH + 1) + ")")
_ENCODINGS = {
    # Without the bytes to prove it, UTF-16 is wrong: an editor saved the text as UTF-8 and left the declaration.
    "utf-8": "utf8 utf8sig cp65001 utf16 utf16le utf16be ucs2 unicode utf32 utf32le utf32be",
    # Text that is labelled Latin-1 or ASCII is, in practice, Windows-1252.
    "cp1252": "windows1252 cp1252 iso88591 iso885911987 latin1 l1 ascii usascii ansix341968",
    "iso8859-15": "iso885915 latin9",
}
_LABELS = {label: encoding for encoding, labels in _ENCODINGS.items() for label in labels.split()}
_BYTES_PER_THREAD = 2**17


def local(node: Node) -> str:
    return str(node.tag).rpartition("}")[2]


def sniff(head: bytes) -> str | None:
    """Give the encoding that the first bytes of a text prove: a BOM, or the zero bytes of UTF-16."""
    for bom, encoding in _BOMS:
        if head.startswith(bom):
            return encoding
    if len(head) > 1 and (head[0] == 0) != (head[1] == 0):
        return "utf-16-le" if head[0] else "utf-16-be"
    return None


def unlabelled(data: bytes) -> str:
    """Windows-1252 only if nothing in it reads as UTF-8: one stray byte must not change every other letter."""
    return "cp1252" if not data.isascii() and data.decode(errors="ignore").isascii() else "utf-8"


def _encoding(head: bytes, charset: str | None, source: object) -> str:
    """Choose the encoding. The bytes outrank the transport's charset, which outranks the declaration (RFC 7303)."""
    if proven := sniff(head):
        return proven
    declared = _DECLARATION.match(head)
    label = charset or (declared[1].decode() if declared else "utf-8")
    # Python's own list has codecs that are no character sets, or take quadratic time, and it remembers each miss.
    if encoding := _LABELS.get(re.sub("[-_:. ]", "", label.lower())):
        return encoding
    raise InputError(f"unknown encoding {label[:40]!r}; use UTF-8, UTF-16, Latin-1, Latin-9 or Windows-1252", source, 1)


def _as_utf8(chunks: Iterable[bytes], charset: str | None, source: object) -> Iterator[bytes]:
    chunks = iter(chunks)
    head = next(chunks, b"")
    encoding = _encoding(head, charset, source)
    if encoding == "utf-8":
        yield head
        yield from chunks
        return
    decoder, line = codecs.getincrementaldecoder(encoding)(), 1
    try:
        for chunk in chain([head], chunks):
            text = decoder.decode(chunk)
            line += text.count("\n")
            yield text.encode()
        decoder.decode(b"", final=True)
    except UnicodeError:
        raise InputError(f"the text is not {encoding}, at or after this line", source, line) from None


def _skip_leading_space(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Blank lines above the declaration move behind it, which keeps the line numbers."""
    head = next(chunks, b"")
    if match := re.match(rb"(\s+)(<\?xml .*?\?>)", head, re.DOTALL):
        head = match[2] + match[1] + head[match.end() :]
    return chain([head], chunks)


def _broken(error: etree.XMLSyntaxError, source: object) -> InputError:
    cause = re.sub(r", line \d+, column \d+.*", "", error.msg or "", flags=re.DOTALL).partition("\n")[0]
    if "encoding" in cause:
        cause = "the text is not UTF-8; save it as UTF-8 or name its encoding in the XML declaration"
    return InputError(f"not well-formed XML: {cause}", source, error.lineno or 1)


def _refuse_doctype(node: Node, source: object) -> None:
    if node.getroottree().docinfo.internalDTD is not None:
        raise InputError("a DOCTYPE is not allowed", source, 1)


class _Parsers(threading.local):
    def __init__(self) -> None:
        self.whole = etree.XMLParser(**_GUARDS)
        self.bytes_read = 0


_parsers = _Parsers()


def is_thread_worn() -> bool:
    """lxml keeps each name that a thread has parsed until that thread ends, and fails when it has too many.

    `parse` spares a worn thread, at the cost of a new one for each document. A main thread is that of a command, which
    reads the operator's own files and ends.
    """
    return _parsers.bytes_read > _BYTES_PER_THREAD and threading.current_thread() is not threading.main_thread()


def parse(data: bytes, source: object = None, charset: str | None = None) -> Node:
    """Parse a whole document. `charset` is what the transport said, if anything."""
    if not is_thread_worn():
        return _parse(data, source, charset)
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(max_workers=1) as fresh:
        return fresh.submit(_parse, data, source, charset).result()


def _parse(data: bytes, source: object, charset: str | None) -> Node:
    _parsers.bytes_read += len(data)
    if not data.strip():
        raise InputError("there is no XML: it is empty", source)
    if not (charset or sniff(data) or _DECLARATION.match(data)):
        charset = unlabelled(data)
    try:
        data = b"".join(_skip_leading_space(_as_utf8([data], charset, source)))
        root: Node = etree.fromstring(data, _parsers.whole)
    except etree.XMLSyntaxError as error:
        raise _broken(error, source) from None
    _refuse_doctype(root, source)
    if data.count(b"</") >= limits.MAX_XML_DEPTH:
        refuse_deep_nesting(root, source)
    return root


def refuse_deep_nesting(root: Node, source: object = None) -> None:
    """Raise an error if the document's elements are nested past the limit."""
    if _TOO_DEEP(root):
        raise InputError(f"elements are nested more than {limits.MAX_XML_DEPTH} deep", source)


def stream(chunks: Iterable[bytes], tag: str, source: object = None) -> Iterator[Node]:
    """Yield each element named `tag` as soon as it is complete, and last of all the root."""
    parser = etree.XMLPullParser(events=("end",), tag=tag, **_GUARDS)
    try:
        for chunk in _skip_leading_space(_as_utf8(chunks, None, source)):
            parser.feed(chunk)
            for _, node in parser.read_events():
                _refuse_doctype(node, source)
                if node.getparent() is not None:
                    yield node
        root = parser.close()
    except etree.XMLSyntaxError as error:
        raise _broken(error, source) from None
    _refuse_doctype(root, source)
    yield root


def unwrap(root: Node, source: object = None) -> Node:
    """Give the message itself, whether it is bare or in a SOAP envelope."""
    if local(root) != "Envelope":
        return root
    message = root.find("{*}Body/*")
    if message is None:
        raise InputError("the SOAP body is empty", source, root.sourceline)
    return message


def escape(text: str) -> str:
    """Safe as element content and as an attribute value."""
    for character, entity in ENTITIES.items():
        if character in text:
            text = text.replace(character, entity)
    return text
