"""The Teletex form: a header of fixed fields, then categories and elements that each state their length."""

import re
import unicodedata
from collections.abc import Iterator
from typing import Any

from berichten.lo3.elementen import rubriek
from berichten.lo3.model import HISTORIE, Invalid, Item, Origin, Raw

START = re.compile(rb"[0-9]{8}([A-Z][a-z][0-9]{2})")
"""The key and the type, with which each message starts."""
_START_BYTES, _LENGTH_BYTES = 12, 5
_LONGEST_HEADER = 6100
"""A question names up to 999 rubrieken in its header."""
_LONGEST = _START_BYTES + _LONGEST_HEADER + _LENGTH_BYTES + 99_999
_BETWEEN = re.compile(rb"[\s\x00\x1a]*")
_HEADERS: dict[str, dict[str, int]] = {
    "Lg01": {"datumTijd": 17, "aNummer": 10, "oudANummer": 10},
    "La01": {},
    "Ng01": {},
    **{soort: {"status": 1, "datum": 8} for soort in ("Ag01", "Ag11", "Ag21", "Ag31")},
    **{soort: {"aNummer": 10} for soort in ("Gv01", "Gv02")},
    "Wa11": {"aNummer": 10, "datumGeldigheid": 8},
}
_FREE_TEXT = ("Vb01", "Vb02")

# ITU-T T.61, as far as the register uses it. The keys are bytes, read as Latin-1.
_SIGNS = {chr(byte): chr(byte) for byte in b"\xa1\xa2\xa3\xa5\xa7\xab\xb0\xb1\xb2\xb3\xb5\xb6\xb7\xbb\xbc\xbd\xbe\xbf"}
_SIGNS |= {"\xa4": "$", "\xa6": "#", "\xa8": "\xa4", "\xb4": "\xd7", "\xb8": "\xf7"}
_LETTERS = {chr(byte): letter for byte, letter in enumerate("ΩÆĐªĦ  ĿŁØŒºÞŦŊŉĸæđðħı ŀłøœßþŧŋ", 0xE0) if letter != " "}
_ACCENTS = dict(
    zip(
        "\xc1\xc2\xc3\xc4\xc5\xc6\xc7\xc8\xca\xcb\xcd\xce\xcf",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u0327\u030b\u0328\u030c",
        strict=True,
    )
)
_ACCENTED = {
    byte + letter: composed
    for byte, accent in _ACCENTS.items()
    for letter in "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
    if len(composed := unicodedata.normalize("NFC", letter + accent)) == 1
}
_CHARACTERS = _SIGNS | _LETTERS | _ACCENTED | {"\xc2g": "ģ"}  # Its cedilla is drawn above it, so it counts as an acute.
_NOT_ASCII = re.compile("[\xc1-\xcf].|[\x80-\xff]")


def text_of(value: str) -> str:
    """Turn Teletex bytes, read as Latin-1, into Unicode. Raises KeyError for a byte that is no character."""
    return _NOT_ASCII.sub(lambda found: _CHARACTERS[found[0]], value)


def split(chunks: Iterator[bytes], source: str | None) -> Iterator[Item]:
    """Cut a file into messages, joined directly or by line ends. After a damaged one, seek the next start."""
    data, at, number, is_last, is_lost = b"", 0, 0, False, False
    while True:
        while not is_last and len(data) - at < 2 * _LONGEST:
            chunk = next(chunks, b"")
            data, at, is_last = data[at:] + chunk, 0, not chunk
        if at == len(data):
            return
        start = START.match(data, at)
        if not start and (after := _after_space(data, at)) > at:
            at = after
            continue
        end = start and _end(data, start)
        if start or not is_lost:
            number += 1
            origin = Origin(source, message=number)
            if start and (end or start[1].decode() not in _HEADERS):
                yield Item(origin, decode, data[at : end or start.end()])
            elif start:
                cause = "is not as long as its header says; was it cut short, or saved in another encoding?"
                yield Item.damaged(origin, f"this {start[1].decode()} {cause}")
            else:
                yield Item.damaged(origin, "it does not start with a key of 8 digits and a message type")
        is_lost = not end
        if end:
            at = end
        elif following := START.search(data, at + 1):
            at = following.start()
        else:
            at = len(data) if is_last else len(data) - _START_BYTES


def _after_space(data: bytes, at: int) -> int:
    space = _BETWEEN.match(data, at)
    assert space
    return space.end()


def _end(data: bytes, start: re.Match[bytes]) -> int | None:
    """Find where a message ends. For a type whose header we do not know, each length of header is tried."""
    soort = start[1].decode()
    known = _HEADERS.get(soort)
    following = None if known is not None else START.search(data, start.end(), start.end() + _LONGEST_HEADER)
    longest = following.start() - start.end() if following else _LONGEST_HEADER
    for header in range(longest) if known is None else [sum(known.values())]:
        body = start.end() + header + _LENGTH_BYTES
        length = data[body - _LENGTH_BYTES : body]
        if not length.isdigit() or (end := body + int(length)) > len(data):
            continue
        after = _after_space(data, end)
        ends_well = after == len(data) or START.match(data, after)
        if known is not None and _holds_categories(data, body, end) and (ends_well or after > end):
            return end
        if ends_well and known is None and (soort in _FREE_TEXT or _holds_categories(data, body, end)):
            return end
    return None


def _holds_categories(data: bytes, at: int, end: int) -> bool:
    while at < end and data[at : at + 5].isdigit():
        at += 5 + int(data[at + 2 : at + 5] or 0)
    return at == end


def decode(message: bytes) -> Raw:
    """Read one message that `split` has measured."""
    text = message.decode("latin-1")
    soort, at = text[8:_START_BYTES], _START_BYTES
    if soort not in _HEADERS:
        return Raw(soort, {}, None)
    header = {}
    for name, length in _HEADERS[soort].items():
        header[name] = text[at : at + length]
        at += length
    at += _LENGTH_BYTES
    data: dict[str, list[dict[str, Any]]] = {}
    while at < len(text):
        number, end = int(text[at : at + 2]), at + 5 + int(text[at + 2 : at + 5])
        categorie, historical = f"c{number % 50:02}", number >= 50
        row = _row(text[at + 5 : end], categorie, historical=historical)
        if historical:
            data.setdefault(categorie, [{}])[-1].setdefault(HISTORIE, []).append(row)
        else:
            data.setdefault(categorie, []).append(row)
        at = end
    return Raw(soort, header, data)


def _row(text: str, categorie: str, *, historical: bool) -> dict[str, Any]:
    row, at = {}, 0
    while at < len(text):
        head = text[at : at + 7]
        if not head.isdecimal() or len(head) < 7 or (end := at + 7 + int(head[4:])) > len(text):
            raise Invalid(f"the lengths of the elements in category {categorie[1:]} do not add up")
        element, value = "e" + head[:4], text[at + 7 : end]
        if element in row:
            raise Invalid(f"{rubriek(categorie, element, historical=historical)} stands twice in one row")
        try:
            row[element] = value if value.isascii() else text_of(value)
        except KeyError:
            where = rubriek(categorie, element, historical=historical)
            raise Invalid(f"{where} holds a byte that is no Teletex character") from None
        at = end
    return row
