"""Reads table 35 as RvIG publishes it or a spreadsheet saves it again, and picks each afnemer's row in force."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path

from berichten.base import InputError, limits, table, text, workbook

_HEADING = re.compile(r"(?:35\.|e)?(9[59])\.?([0-9]{2})\b.*", re.DOTALL | re.IGNORECASE)
"""The words of a heading have changed over the years, so only its number counts."""
_RESTRICTING = ("95.10", "95.12", "95.13", "95.41", "95.51", "95.61", "99.98", "99.99")
"""A file must have these columns, because without one of them it would seem to grant more."""
_CODES = {"95.12": ("0", "1"), "95.13": ("0", "1", "2")}
_DATE = re.compile(r"([0-9]{4})-?([0-9]{2})-?([0-9]{2})([T ]00:00.*)?")


@dataclass(frozen=True)
class Tabelregel:
    """One version of one afnemer's authorisation. `regel["95.20"]` gives an element, or "" if it is empty."""

    code: str
    ingang: date
    einde: date | None
    eerste_selectiedatum: date | None
    elements: dict[str, str]
    line: int = field(compare=False)
    next_version: date | None = None

    def __getitem__(self, element: str) -> str:
        return self.elements.get(element, "")


def _columns(cells: dict[int, str]) -> dict[int, str]:
    found = {column: _HEADING.fullmatch(cell.strip()) for column, cell in cells.items()}
    return {column: f"{match[1]}.{match[2]}" for column, match in found.items() if match}


def _is_header(cells: list[str]) -> bool:
    return "95.10" in _columns(dict(enumerate(cells))).values()


def _mended(cell: str) -> str:
    """Undo what other programs do to a cell: odd spaces, and `.0` behind a whole number."""
    plain = re.sub(r"\s", " ", cell).strip()
    return plain.removesuffix(".0") if re.fullmatch(r"[0-9]+\.0", plain) else plain


def _date(elements: dict[str, str], element: str) -> date | None:
    if not elements.get(element, "").strip("0"):
        return None
    found = _DATE.fullmatch(elements[element])
    try:
        return date.fromisoformat("".join(found.groups()[:3]) if found else "")
    except ValueError:
        raise InputError(f"{element} must be a date like 20160131") from None


def _regel(elements: dict[str, str], line: int) -> Tabelregel:
    code = elements.get("95.10", "")
    if not re.fullmatch("[0-9]{1,6}", code) or not int(code):
        raise InputError("95.10 must be an afnemer's code of 6 digits")
    for element, codes in _CODES.items():
        if elements.get(element) not in codes:
            raise InputError(f"{element} must be one of {', '.join(codes)}")
    if not (ingang := _date(elements, "99.98")):
        raise InputError("99.98 must be a date like 20160131")
    return Tabelregel(code.zfill(6), ingang, _date(elements, "99.99"), _date(elements, "95.54"), elements, line)


def _whole_rows(path: Path, note: Callable[[str], object]) -> Iterator[workbook.Row]:
    """Give the rows of the file, but not a last one that is cut off: it may have lost its conditions."""
    data, cut = text.read_bytes(path, limits.MAX_AUTORISATIE_BYTES), None
    try:
        for row in table.rows(data, path, _is_header, strict=True):
            if row.is_cut:
                cut = row.number
            else:
                yield row
    except InputError as error:
        if data.startswith(workbook.MAGIC) or error.line != text.decode(data, path).rstrip().count("\n") + 1:
            raise
        cut = error.line
    if cut:
        note(f"{path}, line {cut}: the file ends in the middle of this row, so the row is left out")


def read(path: Path, note: Callable[[str], object]) -> Iterator[Tabelregel]:
    """Give every version in the file. Raises InputError, with the line."""
    columns: dict[int, str] = {}
    for row in _whole_rows(path, note):
        if "95.10" in (headings := _columns(row.cells)).values():
            columns = headings
            if wrong := [each for each in _RESTRICTING if list(columns.values()).count(each) != 1]:
                raise InputError(f"the header must have one column for {', '.join(wrong)}", path, row.number)
        elif columns:
            elements = {columns[at]: _mended(cell) for at, cell in row.cells.items() if at in columns and cell.strip()}
            try:
                yield from [_regel(elements, row.number)] if elements else ()
            except InputError as error:
                raise InputError(error.cause, path, row.number) from None
    if not columns:
        raise InputError("this is not table 35: it has no header with '95.10 Afnemersindicatie'", path)


def in_force(regels: Iterable[Tabelregel], day: date, source: object) -> Iterator[Tabelregel]:
    """Give each afnemer's version of this day or, without one, its next. Raises InputError if two overlap."""
    versions: dict[str, list[Tabelregel]] = {}
    for regel in regels:
        if day < (regel.einde or date.max) and regel not in versions.setdefault(regel.code, []):
            versions[regel.code].append(regel)
    for code, own in sorted(versions.items()):
        first, *later = sorted(own, key=lambda regel: regel.ingang)
        if later and later[0].ingang <= max(day, first.ingang):
            raise InputError(f"afnemer {code} also has a row in force on line {first.line}", source, later[0].line)
        if later:  # The next version may grant less, so this one must not outlast it.
            first = replace(first, einde=min(first.einde or date.max, later[0].ingang), next_version=later[0].ingang)
        yield first
