"""The selectielijst (R2834), as a partner's spreadsheet saves it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from berichten.base import Cause, InputError, is_bsn, table, workbook
from gateway.limits import MAX_LIJST_BYTES
from gateway.store.taken import Opmerking, Waarschuwing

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
_LONG_NUMBER = re.compile(r"[0-9][0-9.]{7,}")
_AROUND = "\"'= \t\xa0\u200b\u200e\u202a\u202c\ufeff"
_LONGEST_CELL = 200
_PLACES_KEPT = 20


@dataclass
class Lijst:
    naam: str
    soort: str = ""
    nummers: set[str] = field(default_factory=set)
    plaatsen: dict[Opmerking, list[int | str]] = field(default_factory=dict)
    """Where the file holds more, less or other than its reader may think: by line, or by the name of a sheet."""

    def note(self, opmerking: Opmerking, plaats: int | str) -> None:
        self.plaatsen.setdefault(opmerking, []).append(plaats)

    @property
    def waarschuwingen(self) -> list[Waarschuwing]:
        return [
            Waarschuwing(opmerking, len(found), [str(plaats) for plaats in found[:_PLACES_KEPT]])
            for opmerking in Opmerking
            if (found := self.plaatsen.get(opmerking))
        ]


def parse_lijst(data: bytes, naam: str) -> Lijst:
    """Read a CSV or .xlsx file with one column of BSNs or A-nummers. Raises InputError for anything less clear."""
    if len(data) > MAX_LIJST_BYTES:
        raise InputError(
            Cause(
                "file.too_large",
                "it is larger than the limit of {n} MiB",
                "Het bestand is groter dan {n} MiB.",
                n=MAX_LIJST_BYTES >> 20,
            ),
            naam,
        )
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            Cause(
                "file.old_excel",
                "this is an old or a protected Excel file; save it as .xlsx or CSV, without a password",
                "Dit is een oud of beveiligd Excel-bestand. Sla het op als .xlsx of CSV, zonder wachtwoord.",
            ),
            naam,
        )
    if data.startswith(workbook.MAGIC):
        return _of_workbook(data, naam)
    rows = table.rows(data, naam, lambda cells: _headers(enumerate(cells)))
    return _the_one([_Scan(rows, naam)], naam).lijst


def _of_workbook(data: bytes, naam: str) -> Lijst:
    """Read the one sheet that has a list. What is hidden counts, as it would in CSV, and the operator is warned."""
    scans = [(sheet, _Scan(sheet.rows(), naam)) for sheet in workbook.sheets(data, naam)]
    chosen = _the_one([scan for _, scan in scans], naam)
    for sheet, scan in scans:
        name = "".join(filter(str.isprintable, sheet.name))[:40]
        if scan is chosen and sheet.is_hidden:
            chosen.lijst.note(Opmerking.VERBORGEN_BLAD, name)
        if scan is chosen and any(map(sheet.hides_column, scan.columns)):
            chosen.lijst.note(Opmerking.VERBORGEN_KOLOM, name)
        if scan is not chosen and not scan.is_empty:
            chosen.lijst.note(Opmerking.ANDER_BLAD, name)
    return chosen.lijst


class _Scan:
    """The list in the rows of one sheet, if they have one."""

    def __init__(self, rows: Iterable[workbook.Row], naam: str) -> None:
        self.lijst, self.is_empty = Lijst(naam), True
        self.columns: list[int] = []
        """The columns that a header has named as the list. The last is in force."""
        self._headed: set[int] = set()
        """The columns with any header at all."""
        for row in rows:
            self._take(row)

    def _take(self, row: workbook.Row) -> None:
        lijst = self.lijst
        if self.columns and (nummer := _nummer(row.cells.get(self.columns[-1], ""), lijst.soort)):
            if nummer in lijst.nummers:
                lijst.note(Opmerking.DUBBEL, row.number)
            if row.is_hidden:
                lijst.note(Opmerking.VERBORGEN_REGEL, row.number)
            if len(row.cells) > 1 and any(_nummer(text, lijst.soort) for text in self._strays(row)):
                lijst.note(Opmerking.BUITEN_DE_KOLOM, row.number)
            lijst.nummers.add(nummer)
        elif headers := _headers(row.cells.items()):
            if len(headers) > 1 or lijst.soort not in ("", headers[0][1]):
                raise InputError(
                    Cause(
                        "lijst.several_columns",
                        "more than one column is headed BSN or A-nummer; keep one",
                        "Meer dan één kolom heeft de kop BSN of A-nummer. Houd er één over.",
                    ),
                    lijst.naam,
                    row.number,
                )
            column, lijst.soort = headers[0]
            self.columns.append(column)
            self._headed = {place for place, cell in row.cells.items() if cell.strip(_AROUND)}
        elif not any(cell.strip(_AROUND) for cell in row.cells.values()):
            return
        elif self.columns:
            lijst.note(Opmerking.OVERGESLAGEN, row.number)
        elif any(map(_may_be_a_persons, row.cells.values())):
            lijst.note(Opmerking.BOVEN_DE_KOP, row.number)
        self.is_empty = False

    def _strays(self, row: workbook.Row) -> Iterator[str]:
        """Give what may be meant for the list too: a cell without a header, and lines that a stray quote swallowed."""
        for column, cell in row.cells.items():
            if "\n" in cell:
                yield from _LONG_NUMBER.findall(cell.partition("\n")[2])
            if column not in self._headed:
                yield from _LONG_NUMBER.findall(cell)


def _the_one(scans: list[_Scan], naam: str) -> _Scan:
    found = [scan for scan in scans if scan.columns]
    if not found:
        raise InputError(
            Cause(
                "lijst.no_column",
                "no column is headed {bsn} (BSN) or {anummer} (A-nummer)",
                "Geen kolom heeft de kop BSN of A-nummer.",
                bsn=BSN,
                anummer=ANUMMER,
            ),
            naam,
        )
    usable = [scan for scan in found if scan.lijst.nummers]
    if not usable:
        soort = found[0].lijst.soort
        raise InputError(
            Cause(
                "lijst.no_number",
                "the column {kop} holds no number of {n} digits",
                "In de kolom {kop} staat geen nummer van {n} cijfers.",
                kop=soort,
                n=_DIGITS[soort],
            ),
            naam,
        )
    if len(usable) > 1:
        raise InputError(
            Cause(
                "lijst.several_sheets",
                "more than one sheet holds a list; keep one",
                "Op meer dan één werkblad staat een lijst. Houd er één over.",
            ),
            naam,
        )
    return usable[0]


def _headers(cells: Iterable[tuple[int, str]]) -> list[tuple[int, str]]:
    names = ((column, re.sub(r"[\W_]", "", cell.lower())) for column, cell in cells if len(cell) <= _LONGEST_CELL)
    return [(column, soort) for column, name in names for soort, header in _HEADERS.items() if header.fullmatch(name)]


def _may_be_a_persons(cell: str) -> bool:
    return any(len((_nummer(cell, soort) or "").lstrip("0")) >= 8 for soort in _DIGITS)


def _nummer(cell: str, soort: str) -> str | None:
    """Give the number in a cell. One lost leading zero is put back, and more if that gives a valid BSN."""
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
