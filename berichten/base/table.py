"""Reads a table as people save it: CSV in any usual encoding and with any usual separator, or an .xlsx workbook."""

import csv
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice

from berichten.base import text, workbook
from berichten.base.causes import Cause
from berichten.base.errors import InputError
from berichten.base.workbook import Row

IsHeader = Callable[[list[str]], object]
"""Tells whether these cells are the header that the caller expects. The header shows which separator a file uses."""

_SEPARATORS = ";,\t|"
_HEADER_WITHIN_LINES = 1000
_HEADER_WITHIN_CHARACTERS = 2**22
_MOST_LINES_IN_A_ROW = 10_000
_DOS_END = "\x1a"
"""DOS ends a file with this character, so files that have been joined have it in the middle too."""
_AROUND_A_HEADING = "\"' =\n"


def rows(data: bytes, source: object, is_header: IsHeader, *, strict: bool = False) -> Iterator[Row]:
    """Give the rows of a CSV file, or those of all the sheets of a workbook. Raises InputError."""
    if data.startswith(workbook.MAGIC):
        return (row for sheet in workbook.sheets(data, source) for row in sheet.rows())
    lines = text.decode(data, source).split("\n")
    ended = chain((line + "\n" for line in lines[:-1]), lines[-1:])
    return csv_rows(enumerate(ended, 1), source, is_header, strict=strict)


def csv_rows(
    lines: Iterable[tuple[int, str]],
    source: object,
    is_header: IsHeader,
    *,
    strict: bool = False,
    most_lines: int = _MOST_LINES_IN_A_ROW,
) -> Iterator[Row]:
    """Give the rows that hold something, from numbered lines that still have their newline. Raises InputError.

    A quoted cell can span lines, up to `most_lines` for one row. A quote that is never closed is an error. With
    `strict`, so is text after a closing quote, which is how a stray quote shows that has swallowed the next line.
    """
    lines = iter(lines)
    first = _first_lines(lines)
    taken: list[tuple[int, str]] = []
    is_at_end = False

    def take() -> Iterator[str]:
        nonlocal is_at_end
        for number, line in chain(first, lines):
            taken.append((number, line))
            if len(taken) > most_lines:
                raise csv.Error
            yield line.replace(_DOS_END, "").rstrip(" \n") + "\n"
        is_at_end = True

    delimiter = separator((line for _, line in first), is_header) or _SEPARATORS[0]
    width = 0
    try:
        for cells in csv.reader(take(), delimiter=delimiter, skipinitialspace=True, strict=strict):
            if is_at_end:  # The reader asks for a line beyond its row only while a quote is open.
                raise csv.Error
            if filled := {column: cell for column, cell in enumerate(cells) if cell}:
                yield Row(taken[0][0], filled, is_cut=len(cells) < width and not taken[-1][1].endswith("\n"))
            width = len(cells)
            taken.clear()
    except csv.Error:
        raise InputError(
            Cause(
                "file.open_quote",
                "a quote that opens here is never closed, or this is no CSV file",
                "Een aanhalingsteken wordt niet gesloten, of dit is geen CSV-bestand.",
            ),
            source,
            taken[0][0],
        ) from None


def separator(lines: Iterable[str], is_header: IsHeader) -> str | None:
    """Find the first line that is a header, and give the separator that splits it into the most columns."""
    for line in lines:
        cells = {each: [cell.strip(_AROUND_A_HEADING) for cell in line.split(each)] for each in _SEPARATORS}
        if fitting := [each for each in _SEPARATORS if is_header(cells[each])]:
            return max(fitting, key=lambda each: len(cells[each]))
    return None


def _first_lines(lines: Iterator[tuple[int, str]]) -> list[tuple[int, str]]:
    """Take the lines in which the header must stand."""
    first, size = [], 0
    for number, line in islice(lines, _HEADER_WITHIN_LINES):
        first.append((number, line))
        size += len(line)
        if size > _HEADER_WITHIN_CHARACTERS:
            break
    return first
