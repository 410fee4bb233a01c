"""The JSON form: one message, an array, or one on each line; bare, or inside `berichtInhoud`."""

import json
import re
from collections.abc import Iterator
from itertools import chain
from typing import Any

from berichten.base import InputError, limits
from berichten.lo3 import streams
from berichten.lo3.model import Invalid, Item, Origin, Raw

_TO_BRACKET = re.compile(rb'(?:[^"{}\[\]]++|"(?:[^"\\\n]++|\\.)*+")*+([{}\[\]])')
_BETWEEN = re.compile(rb"(?:[\s,\x1a]++|\xef\xbb\xbf)*+")
_SOORT = re.compile("[A-Z][a-z][0-9]{2}|Null")
_CATEGORIE = re.compile("c[0-9]{2}")
_FIRST_LINES = 20
_TOO_DEEP = f"it is nested deeper than the limit of {limits.MAX_JSON_DEPTH}"


class NoMessage(Invalid):
    """JSON of some other kind."""


def split(chunks: Iterator[bytes], source: str | None) -> Iterator[Item]:
    head = streams.head(chunks, 2 * limits.MAX_LO3_MESSAGE_BYTES)
    chunks = chain([head], chunks)
    return split_lines(chunks, source) if _has_one_on_each_line(head) else _split_values(chunks, source)


def _has_one_on_each_line(head: bytes) -> bool:
    """Tell whether a file has an object on each line. One whole line is proof, because others may be damaged."""
    first, *more = [line.rstrip() for line in head.lstrip().split(b"\n", _FIRST_LINES)[:_FIRST_LINES]]
    if not any(more) or first == b"{" or first.startswith(b"[") or first.endswith(b"["):
        return False
    return any(line.startswith(b"{") and _end_of_value(line, 0) == len(line) for line in (first, *more))


def split_lines(chunks: Iterator[bytes], source: str | None) -> Iterator[Item]:
    for number, line in streams.lines(chunks, source):
        if content := line.strip(b" \t\r\n\x1a"):
            yield Item(Origin(source, number), decode, content)


def _split_values(chunks: Iterator[bytes], source: str | None) -> Iterator[Item]:
    """Cut out objects in any layout, one after the other or in an array, by looking at their brackets alone."""
    data, at, line, number = b"", 0, 1, 0
    in_array = is_last = False
    while True:
        if not is_last and len(data) - at <= limits.MAX_LO3_MESSAGE_BYTES:
            more = streams.head(chunks, 2 * limits.MAX_LO3_MESSAGE_BYTES)
            data, at, is_last = data[at:] + more, 0, not more
            continue
        if at == len(data):
            break
        between = _BETWEEN.match(data, at)
        if between and between.end() > at:
            end = between.end()
        elif data.startswith(b"]" if in_array else b"[", at):
            end, in_array = at + 1, not in_array
        else:
            end, number = _end_of_object(data, at, Origin(source, line)), number + 1
            yield Item(Origin(source, line, number if in_array else None), decode, data[at:end])
        line += data.count(b"\n", at, end)
        at = end
    if in_array:
        raise InputError("the array is never closed: the file is cut short", source, line)


def _end_of_object(data: bytes, at: int, origin: Origin) -> int:
    if not data.startswith(b"{", at):
        raise origin.error("not valid JSON, or no message: a message starts with {")
    end = _end_of_value(data, at)
    if end is not None:
        return end
    if len(data) - at > limits.MAX_LO3_MESSAGE_BYTES:
        raise origin.error(f"this message does not end within the limit of {streams.MESSAGE_LIMIT}")
    return len(data)  # The parser will say what is wrong with it.


def _end_of_value(data: bytes, at: int) -> int | None:
    depth, furthest = 0, at + limits.MAX_LO3_MESSAGE_BYTES
    while found := _TO_BRACKET.match(data, at, furthest):
        depth += 1 if found[1] in b"{[" else -1
        at = found.end()
        if not depth:
            return at
    return None


def decode(content: bytes) -> Raw:
    try:
        return unwrap(json.loads(content.decode("utf-8-sig"), object_pairs_hook=_object))
    except UnicodeDecodeError:
        raise Invalid("this message is not in the encoding of the rest; save the file as UTF-8") from None
    except json.JSONDecodeError as error:
        where = f"line {error.lineno} of the message, " * (b"\n" in content) + f"column {error.colno}"
        raise Invalid(f"not valid JSON ({where}): {error.msg.removesuffix(' at')}") from None
    except ValueError:
        raise Invalid("it holds a number that is far too long") from None
    except RecursionError:
        raise Invalid(_TOO_DEEP) from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found = dict(pairs)
    if len(found) < len(pairs):
        raise Invalid("a key stands twice in one object")
    return found


def unwrap(message: Any) -> Raw:
    if type(message) is not dict:
        raise NoMessage("this is no LO3 message: it is no object")
    if any(map(_CATEGORIE.fullmatch, message)) and "berichtType" not in message:
        return Raw("La01", {}, message)
    _check_depth(message, 1)
    kenmerken = message.get("berichtKenmerken")
    announced = kenmerken.get("berichtType") if type(kenmerken) is dict else None
    inhoud = message.get("berichtInhoud", message)
    if type(inhoud) is not dict:
        raise Invalid("berichtInhoud must be an object")
    soort = inhoud.get("berichtType", announced)
    if soort is None:
        if "plData" not in inhoud:
            raise NoMessage("this is no LO3 message: it has no berichtType, plData or category")
        if "aNummer" in inhoud:  # It may be a change, which must never pass for a whole list.
            raise Invalid("it has a header but no berichtType")
        soort = "La01"
    if type(soort) is not str or not _SOORT.fullmatch(soort := soort.strip().capitalize()):
        raise Invalid("berichtType is no message type, such as Lg01")
    if announced is not None and str(announced).strip().capitalize() != soort:
        raise Invalid("berichtKenmerken and berichtInhoud differ in berichtType")
    return Raw(soort, inhoud, inhoud.get("plData"))


def _check_depth(value: dict[str, Any] | list[Any], depth: int) -> None:
    """Check the nesting of a message. `plData` is left out, because its shape is checked later."""
    if depth > limits.MAX_JSON_DEPTH:
        raise Invalid(_TOO_DEEP)
    for key, child in value.items() if isinstance(value, dict) else enumerate(value):
        if key != "plData" and isinstance(child, dict | list):
            _check_depth(child, depth + 1)
