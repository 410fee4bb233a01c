"""An .xlsx file as rows of text, read as a stream.

Only cells that hold something are kept. Spreadsheet libraries pad each row, or the whole sheet, up to the last cell
that has a format, so that a file of a few kilobytes takes gigabytes. They also do not tell what is hidden.
"""

import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from berichten.base.package import Attributes, Package, Reader, guarded, local

MAGIC = b"PK\3\4"
KEPT_DIGITS = 15
"""A spreadsheet keeps this many digits of a number, and makes the others zeros."""
_EXACT_IN_A_FLOAT = 2**53
_MOST_LISTED = 150_000
"""The sheets, relations or styles of one file. Excel itself stops at about 65,000 styles, and lists each twice."""
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_TRUE = ("1", "true")


class Row(NamedTuple):
    number: int
    """The number of the row or line, counted from 1."""
    cells: dict[int, str]
    """The texts by column, from 0. A date is in ISO 8601, and a formula without a stored result starts with `=`."""
    is_hidden: bool = False
    """The row is hidden by hand, by a filter or in a folded group."""
    is_cut: bool = False
    """The CSV file ends in the middle of this row."""


@dataclass
class Sheet:
    name: str
    is_hidden: bool
    _book: "_Book"
    _member: str
    _hidden_columns: list[range] = field(default_factory=list)

    def rows(self) -> Iterator[Row]:
        """Give the rows that hold something. Raises InputError."""
        reader = _Cells(self._book, self._hidden_columns)
        with guarded(self._book.package.source):
            for _ in self._book.package.feed(self._member, reader):
                yield from reader.done
                reader.done.clear()

    def hides_column(self, column: int) -> bool:
        """Tell whether a column is hidden. That is known only once a row has been read."""
        return any(column in hidden for hidden in self._hidden_columns)


def sheets(data: bytes, source: object = None) -> list[Sheet]:
    """Give the worksheets of a file, in their order. Raises InputError."""
    with guarded(source):
        return _Book(data, source).sheets


class _Attributed(Reader):
    """The attributes of the elements with certain names, in their order."""

    def __init__(self, *tags: str) -> None:
        self.tags, self.found = tags, list[tuple[str, Attributes]]()

    def start(self, tag: str, attributes: Attributes) -> None:
        if tag in self.tags:
            self.found.append((tag, {local(name): value for name, value in attributes.items()}))
            if len(self.found) > _MOST_LISTED:
                raise ValueError("no spreadsheet lists so many")


class _Texts(Reader):
    """Joins the runs of a text, without their phonetic hints."""

    def __init__(self) -> None:
        self._pieces: list[str] = []
        self._is_text = self._is_hint = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self._is_hint |= tag == "rPh"
        self._is_text = tag in ("t", "v", "f") and not self._is_hint

    def text(self, text: str) -> None:
        if self._is_text:
            self._pieces.append(text)

    def end(self, tag: str) -> None:
        self._is_hint &= tag != "rPh"
        self._is_text = False

    def take(self) -> str:
        text = "".join(self._pieces)
        self._pieces.clear()
        return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


class _SharedStrings(_Texts):
    def __init__(self) -> None:
        super().__init__()
        self.found: list[str] = []

    def end(self, tag: str) -> None:
        super().end(tag)
        if tag == "si":
            self.found.append(self.take())


class _Cells(_Texts):
    def __init__(self, book: "_Book", hidden_columns: list[range]) -> None:
        super().__init__()
        self.book, self.hidden_columns, self.done = book, hidden_columns, list[Row]()
        self.row, self.column, self.formula = Row(0, {}), -1, ""
        self.cell: Attributes = {}

    def start(self, tag: str, attributes: Attributes) -> None:
        super().start(tag, attributes)
        if tag == "c":
            self.cell, self.formula = attributes, ""
            self.column = _column(attributes["r"].rstrip("0123456789")) if "r" in attributes else self.column + 1
            self.take()
        elif tag == "row":
            number = int(attributes.get("r", self.row.number + 1))
            self.row, self.column = Row(number, {}, _is_hidden(attributes, size="ht")), -1
        elif tag == "col" and _is_hidden(attributes, size="width"):
            self.hidden_columns.append(range(int(attributes["min"]) - 1, int(attributes["max"])))

    def end(self, tag: str) -> None:
        super().end(tag)
        if tag == "f":
            self.formula = "=" + self.take()
        elif tag == "c" and (value := self._value(self.take())):
            self.book.package.spend(len(value))  # One shared text can stand in every cell.
            self.row.cells[self.column] = value
        elif tag == "row" and self.row.cells:
            self.done.append(self.row)

    def _value(self, stored: str) -> str:
        kind = self.cell.get("t", "n")
        if not stored:
            return "" if kind == "str" else self.formula
        if kind == "s":
            return self.book.strings[int(stored)]
        if kind == "b":
            return "TRUE" if stored in _TRUE else "FALSE"
        return self.book.number(stored, self.cell.get("s", "0")) if kind == "n" else stored


class _Book:
    def __init__(self, data: bytes, source: object) -> None:
        self.package = Package(data, source)
        main = dict(self._relations("").values())["officeDocument"]
        relations, listed = self._relations(main), self._elements(main, "sheet", "workbookPr")
        parts = dict(relations.values())
        self._is_1904 = any(each.get("date1904") in _TRUE for _, each in listed)
        self._date_styles = self._dates(parts["styles"]) if "styles" in parts else set()
        shared = _SharedStrings()
        if "sharedStrings" in parts:
            self._read(parts["sharedStrings"], shared)
        self.strings = shared.found
        self.sheets = [
            Sheet(each["name"], each.get("state", "visible") != "visible", self, relations[each["id"]][1])
            for tag, each in listed
            if tag == "sheet" and relations[each["id"]][0] == "worksheet"
        ]
        if len({sheet._member for sheet in self.sheets}) < len(self.sheets):
            raise ValueError("one part would be read again and again")

    def _read(self, member: str, reader: Reader) -> None:
        for _ in self.package.feed(member, reader):
            pass

    def _elements(self, member: str, *tags: str) -> list[tuple[str, Attributes]]:
        reader = _Attributed(*tags)
        self._read(member, reader)
        return reader.found

    def _relations(self, member: str) -> dict[str, tuple[str, str]]:
        """Give the kind and the name of each part that this one refers to, by the id of the relation."""
        folder, name = posixpath.split(member)
        return {
            each["Id"]: (
                each["Type"].rpartition("/")[2],
                posixpath.normpath(posixpath.join(folder, each["Target"])).lstrip("/"),
            )
            for _, each in self._elements(posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship")
        }

    def _dates(self, member: str) -> set[str]:
        """Give the styles that show a number as a date or a time."""
        from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

        formats, styles, is_of_cells = dict(BUILTIN_FORMATS), [], False
        for tag, each in self._elements(member, "numFmt", "cellStyleXfs", "cellXfs", "xf"):
            if tag == "numFmt":
                formats.setdefault(int(each["numFmtId"]), each["formatCode"])
            elif tag != "xf":
                is_of_cells = tag == "cellXfs"
            elif is_of_cells:
                styles.append(formats.get(int(each.get("numFmtId", 0)), ""))
        return {str(style) for style, code in enumerate(styles) if is_date_format(code[:255])}

    def number(self, stored: str, style: str) -> str:
        if style in self._date_styles:
            from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel

            with suppress(OverflowError, ValueError):
                moment = from_excel(float(stored), MAC_EPOCH if self._is_1904 else WINDOWS_EPOCH)
                return str(moment).removesuffix(" 00:00:00")
        return whole_number(stored)


def whole_number(stored: str) -> str:
    """Write a whole number as its digits, however the file wrote it. One that may have been rounded has an exponent."""
    if stored.isdigit() and len(stored) <= KEPT_DIGITS:
        return stored
    if not float(stored).is_integer():
        return stored
    number = int(Decimal(stored))
    is_exact = number < 10**KEPT_DIGITS or (number % 10 and number < _EXACT_IN_A_FLOAT)
    return str(number) if is_exact else f"{number:.{KEPT_DIGITS - 1}E}"


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError("no column")
    return sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(letters.upper()))) - 1


def _is_hidden(attributes: Attributes, size: str) -> bool:
    """Tell whether a row or column is hidden, or has been dragged shut."""
    return attributes.get("hidden") in _TRUE or float(attributes.get(size, 1)) < 0.5
