"""A selection's result as a table for people to read: a workbook or CSV, written one row at a time."""

import codecs
import csv
import re
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date
from functools import partial
from pathlib import Path
from typing import IO, Any, Protocol

from berichten.catalogus import Basistype
from gateway.meanings import Meanings
from gateway.selectie.columns import Column, Columns, Row

Cell = str | int | date | None

ROWS_A_SHEET = 2**20
"""Excel's limit, the heading included. The table goes on in a next sheet."""
_FIRST_EXCEL_DAY = "1900-03-01"
_BETWEEN_VALUES = " | "
_FORMULA_START = ("=", "+", "-", "@", "\t", "\r")
_EXCEL_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_COLUMN_WIDTH = 22


class _Writer(Protocol):
    def add(self, cells: list[Cell]) -> None: ...

    def finish(self) -> None: ...


class Table:
    """Turns rows into cells, with the meaning of each code in a column beside it, and writes them to `file`."""

    def __init__(self, columns: Columns, meanings: Meanings, form: str, file: IO[bytes], scratch: Path) -> None:
        self._columns = [(column, meanings.lookup(*column)) for column in columns.data]
        headings = [each for column, lookup in self._columns for each in _headings(column, is_code=bool(lookup))]
        headings += columns.remarks
        self._writer: _Writer = _Workbook(headings, file, scratch) if form == "xlsx" else _Csv(headings, file)

    def add(self, row: Row) -> None:
        cells: list[Cell] = []
        for (column, lookup), values in zip(self._columns, row, strict=False):
            basis = column.part.by_tag[column.tag].type.basis
            cells.append(_cell(values[0], basis) if len(values) == 1 else _joined(values, partial(_text, basis=basis)))
            if lookup:
                cells.append(_joined(values, lookup))
        cells += [_joined(values, str) for values in row[len(self._columns) :]]
        self._writer.add(cells)

    def finish(self) -> None:
        self._writer.finish()


def _headings(column: Column, *, is_code: bool) -> list[str]:
    name = column.heading.removesuffix(" (code)").removesuffix(": code")
    return [f"{name} (code)", name] if is_code else [column.heading]


def _cell(value: str, basis: Basistype) -> Cell:
    """Give a whole date as a date and a number as a number. All else is text, so that leading zeros stay."""
    if not value:
        return None
    if basis is Basistype.DATUM and len(value) == len(_FIRST_EXCEL_DAY) and value >= _FIRST_EXCEL_DAY:
        return date.fromisoformat(value)
    return int(value) if basis is Basistype.GETAL else _text(value, basis)


def _text(value: str, basis: Basistype) -> str:
    """Give a value in Dutch. The unknown part of a date shows as zeros: 00-04-1955."""
    if basis is Basistype.BOOLEAN:
        return "ja" if value == "J" else "nee"
    return "-".join(reversed(f"{value}-00-00".split("-")[:3])) if basis is Basistype.DATUM else value


def _joined(values: list[str], show: Callable[[str], str | None]) -> str | None:
    shown = [(value and show(value)) or "" for value in values]
    return _BETWEEN_VALUES.join(shown) if any(shown) else None


class _Csv:
    """CSV as a Dutch spreadsheet expects it: UTF-8 with a byte order mark, and semicolons."""

    def __init__(self, headings: list[str], file: IO[bytes]) -> None:
        self._csv = csv.writer(codecs.getwriter("utf-8-sig")(file), delimiter=";", quoting=csv.QUOTE_ALL)
        self._csv.writerow(headings)

    def add(self, cells: list[Cell]) -> None:
        """Write a row. Text that a spreadsheet would run as a formula gets an apostrophe before it."""
        self._csv.writerow(
            f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_START) else cell
            for cell in cells
        )

    def finish(self) -> None:
        """Nothing is held back, so nothing is left to write."""


class _Workbook:
    def __init__(self, headings: list[str], file: IO[bytes], scratch: Path) -> None:
        from openpyxl import Workbook
        from openpyxl.cell import WriteOnlyCell

        self._headings, self._file, self._scratch = headings, file, scratch
        self._book = Workbook(write_only=True)
        self._new_cell: Any = WriteOnlyCell
        self._begin_sheet()

    def _begin_sheet(self) -> None:
        from openpyxl.styles import Alignment, Font
        from openpyxl.utils import get_column_letter

        earlier = len(self._book.worksheets)
        self._sheet: Any = self._book.create_sheet(f"Personen {earlier + 1}" if earlier else "Personen")
        self._sheet.freeze_panes = "A2"
        cells = [self._excel_cell(heading) for heading in self._headings]
        for number, cell in enumerate(cells, 1):
            cell.font, cell.alignment = Font(bold=True), Alignment(wrap_text=True, vertical="top")
            self._sheet.column_dimensions[get_column_letter(number)].width = _COLUMN_WIDTH
        with _temporary_files_in(self._scratch):
            self._sheet.append(cells)
        self._rows = 1

    def add(self, cells: list[Cell]) -> None:
        if self._rows == ROWS_A_SHEET:
            self._begin_sheet()
        self._sheet.append([None if cell is None else self._excel_cell(cell) for cell in cells])
        self._rows += 1

    def _excel_cell(self, value: str | int | date) -> Any:
        """Make a cell. Left to itself, openpyxl would take `=1` for a formula, and Excel `_x0041_` for an A."""
        cell = self._new_cell(self._sheet, _EXCEL_ESCAPE.sub("_x005F_", value) if isinstance(value, str) else value)
        if isinstance(value, str):
            cell.data_type, cell.number_format = "s", "@"
        elif isinstance(value, date):
            cell.number_format = "dd-mm-yyyy"
        return cell

    def finish(self) -> None:
        self._book.save(self._file)


@contextmanager
def _temporary_files_in(folder: Path) -> Iterator[None]:
    """Keep the file in which openpyxl gathers a sheet with the run's own, which are removed however the run ends."""
    usual, tempfile.tempdir = tempfile.tempdir, str(folder)
    try:
        yield
    finally:
        tempfile.tempdir = usual
