"""MTOM: a SOAP envelope as one part of a MIME package. Some toolkits pack every request and every answer so."""

import base64
import binascii
import codecs
import re
from typing import NamedTuple
from urllib.parse import unquote

from berichten.base import limits, xml
from berichten.base.errors import InputError
from berichten.base.xml import Node

REFUSED = "this is an MTOM package; send the bare SOAP envelope"
_INCLUDE = "{http://www.w3.org/2004/08/xop/include}Include"
_FIRST_BOUNDARY = re.compile(rb"(?:\xef\xbb\xbf)?\s*--([^\r\n]{1,70})\r?\n")
_PARAMETER = re.compile(r';\s*([\w-]{1,20})\s*=\s*(?:"([^"]*)"|([^;\s]*))')
_MAX_HEAD = 4096


class Part(NamedTuple):
    """One part of a package, with its transfer encoding undone. A header that it lacks is empty."""

    content_id: str
    content_type: str
    content: bytes

    @property
    def charset(self) -> str | None:
        return _parameters(self.content_type).get("charset")


def is_package(data: bytes, content_type: str = "") -> bool:
    """Tell whether this is a MIME package. A saved request has no Content-Type, but shows it by its first line."""
    return content_type.lstrip().lower().startswith("multipart/related") or bool(_FIRST_BOUNDARY.match(data[:200]))


def split(data: bytes, content_type: str, source: object = None) -> tuple[str, list[Part]]:
    """Give the Content-ID that a package names as its root, which may be empty, and its parts."""
    parameters = _parameters(content_type)
    boundary = parameters.get("boundary", "").encode(errors="replace")
    return _content_id(parameters.get("start", "")), _parts(data, boundary, source)


def parse(data: bytes, source: object = None, content_type: str = "") -> Node:
    """Give the envelope, with the parts that it includes put back as base64."""
    start, parts = split(data, content_type, source)
    by_id = {part.content_id: part for part in parts}
    if len(by_id) < len(parts):
        raise InputError("two parts of the MTOM package have the same Content-ID", source)
    if not (first := by_id.pop(start or _first_xml(parts).content_id, None)):
        raise InputError("the MTOM package lacks the part that its Content-Type names as start", source)
    root = xml.parse(first.content, source, first.charset)
    for include in list(root.iter(_INCLUDE)):
        holder, part = include.getparent(), by_id.pop(_content_id(unquote(include.get("href", ""))), None)
        if holder is None or len(holder) != 1 or part is None:
            raise InputError("an xop:Include stands alone, and names a part of its own", source, include.sourceline)
        holder.remove(include)
        holder.text = base64.b64encode(part.content).decode()
    return root


def _first_xml(parts: list[Part]) -> Part:
    """Find the root of a package that names none. A part that says that it is no XML cannot be the root."""
    return next((part for part in parts if "xml" in (part.content_type or "xml").lower()), parts[0])


def _parameters(content_type: str) -> dict[str, str]:
    return {name.lower(): quoted or bare for name, quoted, bare in _PARAMETER.findall(content_type)}


def _content_id(text: str) -> str:
    return text.strip().strip("<>").removeprefix("cid:")


def _parts(data: bytes, boundary: bytes, source: object) -> list[Part]:
    if not boundary and (first_line := _FIRST_BOUNDARY.match(data[:200])):
        boundary = first_line[1].rstrip()
    lines = b"\n" + data.removeprefix(codecs.BOM_UTF8)
    _preamble, *pieces = lines.split(b"\n--" + boundary, limits.MAX_MTOM_PARTS + 1)
    if not boundary or len(pieces) < 2 or not pieces[-1].startswith(b"--"):
        cause = f"the MTOM package must end with its boundary, after at most {limits.MAX_MTOM_PARTS} parts"
        raise InputError(cause, source)
    return [_part(piece.removesuffix(b"\r"), source) for piece in pieces[:-1]]


def _part(piece: bytes, source: object) -> Part:
    blank_line = re.search(rb"\n\r?\n", piece[:_MAX_HEAD])
    if not blank_line:
        raise InputError("a part of the MTOM package has no empty line after its headers", source)
    unfolded = re.sub(r"\r?\n[ \t]", " ", piece[: blank_line.start()].decode("latin-1"))
    lines = (line.partition(":") for line in unfolded.split("\n"))
    headers = {name.strip().lower(): value.strip() for name, _, value in lines}
    coding = headers.get("content-transfer-encoding", "binary").lower()
    content = _decoded(piece[blank_line.end() :], coding, source)
    return Part(_content_id(headers.get("content-id", "")), headers.get("content-type", ""), content)


def _decoded(content: bytes, coding: str, source: object) -> bytes:
    if coding in ("binary", "8bit", "7bit"):
        return content
    if coding == "quoted-printable":
        return binascii.a2b_qp(content)
    if coding != "base64":
        raise InputError("a part of the MTOM package has a Content-Transfer-Encoding that MIME does not know", source)
    try:
        return base64.b64decode(b"".join(content.split()), validate=True)
    except ValueError:
        raise InputError("a part of the MTOM package is not the base64 that it says", source) from None
