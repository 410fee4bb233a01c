"""Reads RvIG's national tables (landelijke tabellen), as published or as a spreadsheet saves them again."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from berichten.base import InputError, table, text, workbook
from gateway.limits import MAX_TABEL_BYTES


class Soort(NamedTuple):
    nummer: int
    naam: str
    """Its name in the store."""
    length: int
    """The length of a code, whose leading zeros a spreadsheet drops."""
    omschrijving: str
    """The element that says what a code means."""
    signs: str = "digits"


# A file does not say which table it is, but the header of its codes has their element number.
SOORTEN = {
    "05.11": Soort(32, "nationaliteit", 4, "05.12"),
    "92.10": Soort(33, "gemeente", 4, "92.11"),
    "94.10": Soort(34, "land", 4, "94.11"),
    "96.10": Soort(37, "reden nationaliteit", 3, "96.20"),
    "35.11": Soort(48, "reisdocument", 2, "35.12", "characters"),
    "39.11": Soort(56, "verblijfstitel", 2, "39.12"),
}
_HEADER = re.compile(r"([0-9]{2}\.[0-9]{2})\W+(\w.*)", re.DOTALL)
_DESCRIPTION = re.compile(r"[0-9]{2}\.[0-9]{2}\W+omschrijving", re.IGNORECASE)
_SIGNS = {"digits": re.compile("[0-9]+"), "characters": re.compile("[0-9A-Z.]+")}
_LONGEST = 250


class Tabel(NamedTuple):
    soort: Soort
    omschrijvingen: dict[str, str]


def read_tabel(path: Path) -> Tabel | None:
    """Read a national table from a file. The result is None for a table that the gateway has no use for."""
    rows = table.rows(text.read_bytes(path, MAX_TABEL_BYTES), path, _is_header, strict=True)
    for row in rows:
        cells = {column: cell.strip() for column, cell in row.cells.items()}
        elements = {found[1]: column for column, cell in cells.items() if (found := _HEADER.fullmatch(cell))}
        if not elements:
            continue
        element = next((each for each in elements if each in SOORTEN), None)
        if element is None:
            return None
        described = next((column for column, cell in cells.items() if _DESCRIPTION.fullmatch(cell)), None)
        if described is None:
            raise InputError("the header has no column Omschrijving", path, row.number)
        return _tabel(SOORTEN[element], rows, elements[element], described, path)
    raise InputError("this is no national table: it has no header like '94.10 Landcode'", path)


def _tabel(soort: Soort, rows: Iterable[workbook.Row], code_column: int, text_column: int, path: Path) -> Tabel:
    """Read the rows of a table. Codes that have ended stay, because a person's history holds them."""
    found: dict[str, str] = {}
    for line, cells, *_ in rows:
        code, omschrijving = (" ".join(cells.get(column, "").split()) for column in (code_column, text_column))
        if not (code or omschrijving) or _DESCRIPTION.fullmatch(omschrijving):
            continue
        if fault := _fault_in_row(soort, code, omschrijving):
            raise InputError(fault, path, line)
        omschrijving = unicodedata.normalize("NFC", omschrijving)
        if found.setdefault(code.zfill(soort.length), omschrijving) != omschrijving:
            raise InputError(f"code {code} stands earlier in the file with another omschrijving", path, line)
    if not found:
        raise InputError("the table has no rows", path)
    return Tabel(soort, found)


def read_tabelregel(nummer: str, data: Mapping[str, Mapping[str, str]]) -> Tabel | None:
    """Read the one row of a Dt01 or Dw01. The result is None for a table that the gateway has no use for."""
    for element, soort in SOORTEN.items():
        if str(soort.nummer) == nummer:
            row = data.get(f"t{nummer}", {})
            code, omschrijving = (" ".join(row.get(_key(each), "").split()) for each in (element, soort.omschrijving))
            if fault := _fault_in_row(soort, code, omschrijving):
                raise InputError(fault)
            return Tabel(soort, {code.zfill(soort.length): unicodedata.normalize("NFC", omschrijving)})
    return None


def _key(element: str) -> str:
    return "e" + element.replace(".", "")


def _fault_in_row(soort: Soort, code: str, omschrijving: str) -> str | None:
    if len(code) > soort.length or not _SIGNS[soort.signs].fullmatch(code):
        return f"a code of table {soort.nummer} has {soort.length} {soort.signs}"
    if not (0 < len(omschrijving) <= _LONGEST and omschrijving.isprintable()):
        return f"an omschrijving has 1 to {_LONGEST} printable characters"
    return None


def _is_header(cells: list[str]) -> bool:
    return any(_HEADER.fullmatch(cell) for cell in cells)
