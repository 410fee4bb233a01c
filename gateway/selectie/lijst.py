"""The selectielijst (R2834), as a partner's spreadsheet saves it."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from berichten.base import InputError, is_bsn, text
from gateway.limits import MAX_LIJST_BYTES, MAX_LIJST_UNPACKED_BYTES

BSN, ANUMMER = "Burgerservicenummer", "Administratienummer"
_DIGITS = {BSN: 9, ANUMMER: 10}
_NUMMER = "(nummers?|nrs?)"
_HEADERS = {
    BSN: re.compile(f"(bsn(s|{_NUMMER})?|burgerservice{_NUMMER}){{1,2}}"),
    ANUMMER: re.compile(f"((a|adm|administratie){_NUMMER}){{1,2}}"),
}
_DECIMAL = re.compile(r"([0-9]{7,})[.,]0+|([0-9. ]+),00?|([0-9,]+)\.00?")
_GROUPED = re.compile(r"[0-9]+([.\s'-]+[0-9]{2,})*|[0-9]{1,3}(,[0-9]{3})+")
_DATE = re.compile(r"[0-9]{4}-..-..|..-..-[0-9]{4}")
_AROUND = "\"'= \t\xa0\u200b\u200e\u202a\u202c\ufeff"
_END = "\x1a"

_Rows = Iterable[tuple[int, Sequence[str]]]


@dataclass
class Lijst:
    naam: str
    soort: str = ""
    nummers: set[str] = field(default_factory=set)
    overgeslagen: list[int] = field(default_factory=list)
    """The lines below the header that hold something, but no number of this kind."""


def parse_lijst(data: bytes, naam: str) -> Lijst:
    """A CSV or .xlsx file with one column of BSNs or of A-nummers. Raises InputError for anything less clear."""
    if len(data) > MAX_LIJST_BYTES:
        raise InputError(f"it is larger than the limit of {MAX_LIJST_BYTES >> 20} MiB", naam)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or a protected Excel file; save it as .xlsx or CSV, without a password", naam)
    sheets = _xlsx(data, naam) if data.startswith(b"PK\3\4") else [_csv(text.decode(data, naam), naam)]
    found = [lijst for rows in sheets if (lijst := _column(rows, naam)).soort]
    if not found:
        raise InputError(f"no column is headed {BSN} (BSN) or {ANUMMER} (A-nummer)", naam)
    usable = [lijst for lijst in found if lijst.nummers]
    if not usable:
        soort = found[0].soort
        raise InputError(f"the column {soort} holds no number of {_DIGITS[soort]} digits", naam)
    if len(usable) > 1:
        raise InputError("more than one sheet holds a list; keep one", naam)
    return usable[0]


def _column(rows: _Rows, naam: str) -> Lijst:
    lijst, column = Lijst(naam), -1
    for line, cells in rows:
        if 0 <= column < len(cells) and (nummer := _nummer(cells[column], lijst.soort)):
            lijst.nummers.add(nummer)
        elif headers := _headers(cells):
            if len(headers) > 1 or lijst.soort not in ("", headers[0][1]):
                raise InputError("more than one column is headed BSN or A-nummer; keep one", naam, line)
            column, lijst.soort = headers[0]
        elif lijst.soort and any(cell.strip(_AROUND) for cell in cells):
            lijst.overgeslagen.append(line)
    return lijst


def _headers(cells: Sequence[str]) -> list[tuple[int, str]]:
    names = enumerate(re.sub(r"[\W_]", "", cell.lower()) for cell in cells)
    return [(column, soort) for column, name in names for soort, header in _HEADERS.items() if header.fullmatch(name)]


def _nummer(cell: str, soort: str) -> str | None:
    """One lost leading zero is put back, and more of them if that gives a valid BSN."""
    digits, length = cell.strip(_AROUND), _DIGITS[soort]
    if len(digits) > 30:
        return None
    if not (digits.isascii() and digits.isdigit()):
        if decimal := _DECIMAL.fullmatch(digits):
            digits = decimal[decimal.lastindex or 0]
        if not _GROUPED.fullmatch(digits) or _DATE.fullmatch(digits):
            return None
        digits = re.sub("[^0-9]", "", digits)
    nummer = digits.zfill(length)
    return nummer if int(nummer) and (0 <= length - len(digits) <= 1 or (is_bsn(nummer) and soort == BSN)) else None


def _csv(content: str, naam: str) -> Iterator[tuple[int, list[str]]]:
    lines = [*content.rstrip(_END).split("\n"), _END]
    reader = csv.reader((line + "\n" for line in lines), delimiter=_separator(lines), skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            if cells == [_END]:
                return
            yield line, cells
            last, line = line, reader.line_num + 1
    except csv.Error:
        last = line
    raise InputError("a quote that opens here is never closed, or this is no CSV file", naam, last)


def _separator(lines: list[str]) -> str:
    """The one that splits the header into the most columns."""
    for line in lines[:1000]:
        split = {separator: line.split(separator) for separator in ";,\t|"}
        if fitting := [separator for separator, cells in split.items() if _headers(cells)]:
            return max(fitting, key=lambda separator: len(split[separator]))
    return ";"


def _xlsx(data: bytes, naam: str) -> Iterator[_Rows]:
    import openpyxl

    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MAX_LIJST_UNPACKED_BYTES:
            raise InputError(f"unpacked it is larger than the limit of {MAX_LIJST_UNPACKED_BYTES >> 20} MiB", naam)
        with warnings.catch_warnings(action="ignore"):
            sheets = []
            for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # Some writers state them too small.
                sheets.append([["" if cell is None else str(cell) for cell in row] for row in sheet.values])
    except InputError:
        raise
    except Exception:  # openpyxl has no error of its own for a broken file.
        raise InputError("this is not a readable .xlsx file; save it as .xlsx or CSV", naam) from None
    return (enumerate(rows, 1) for rows in sheets)
