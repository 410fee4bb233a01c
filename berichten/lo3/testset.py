"""RvIG's test set: a table with a column for each rubriek, and one or more rows for each person.

The column `NN.H` gives the category of the row below it: `NN` for another stack, `NN + 50` for history.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from berichten.base import InputError, NoPersonsError, limits, table, workbook
from berichten.lo3 import streams
from berichten.lo3.cells import Cells, as_number, as_typed
from berichten.lo3.elementen import CATEGORIEEN
from berichten.lo3.model import HISTORIE, Invalid, Item, Origin, Raw, Rij

_HEADING = re.compile(r"([0-9]{1,2})\.(?:([0-9]{2})\.([0-9]{2})|[Hh])")
_NEXT = "H"
_HEADER_WITHIN = 50
"""The rows in which the header must stand."""
_MOST_LINES_IN_A_ROW = 50


class _Columns(NamedTuple):
    rubrieken: dict[int, tuple[str, str]]
    """The category and element of each column, with `_NEXT` as the element of an `NN.H`."""
    label: int | None
    remarks: set[int]
    """The columns with some other heading."""


_Values = dict[str, dict[str, str]]
"""One row of the table: the elements of each category."""


def has_header(head: str) -> bool:
    return table.separator(head.split("\n", _HEADER_WITHIN)[:_HEADER_WITHIN], _is_header) is not None


def _is_header(cells: Iterable[str]) -> bool:
    """Tell whether these cells name a rubriek of category 01 and one more, which no other row does by chance."""
    found = [heading for cell in cells if (heading := _heading(cell))]
    return len(found) > 1 and any(each in (("c01", "e0110"), ("c01", "e0120"), ("c01", "e0240")) for each in found)


def _heading(cell: str) -> tuple[str, str] | None:
    found = _HEADING.fullmatch(as_typed(cell.strip()))
    return (f"c{int(found[1]):02}", f"e{found[2]}{found[3]}" if found[2] else _NEXT) if found else None


def csv_rows(chunks: Iterator[bytes], source: str | None) -> Iterator[workbook.Row]:
    numbered = ((number, line.decode(errors="replace")) for number, line in streams.lines(chunks, source))
    return table.csv_rows(numbered, source, _is_header, most_lines=_MOST_LINES_IN_A_ROW)


def split(rows: Iterator[workbook.Row], source: str | None) -> Iterator[Item]:
    header = next((row for row in islice(rows, _HEADER_WITHIN) if _is_header(row.cells.values())), None)
    if header is None:
        raise NoPersonsError("no row has rubrieken such as 01.01.10 as its headings", source)
    first = list(islice(rows, 1))
    columns = _columns(header, first[0].cells if first else {}, source)
    person: _Person | None = None
    for row in chain(first, rows):
        if row.cells == header.cells:
            continue
        values = _values(row, columns)
        label = None if columns.label is None else row.cells.get(columns.label, "").strip()
        if not values:
            continue
        if person is None or person.ends_before(values, label):
            if person:
                yield person.item()
            person = _Person(Origin(source, row.number), label)
        person.add(values)
        if row.is_cut:
            person.spoil(row.number, "the file ends in the middle of a row")
        if any(row.cells[at].strip() for at in row.cells.keys() - columns.rubrieken.keys() - columns.remarks):
            person.spoil(row.number, "a value stands in a column without a heading")
    if person:
        yield person.item()


def _columns(header: workbook.Row, first: dict[int, str], source: str | None) -> _Columns:
    rubrieken: dict[int, tuple[str, str]] = {}
    for column, cell in sorted(header.cells.items()):
        heading = _heading(cell)
        if heading is None:
            if re.fullmatch(r"[0-9]+([-./][0-9]+)+", cell.strip()):
                cause = f"the heading {cell.strip()[:20]} is no rubriek; a spreadsheet may have made a date of it"
                raise InputError(cause, source, header.number)
            continue
        if heading[1] == "e8810" and rubrieken.get(column - 1) == heading:  # A slip in the published set.
            heading = (heading[0], "e8820")
        if heading in rubrieken.values():
            raise InputError(f"the heading {cell.strip()} stands twice", source, header.number)
        rubrieken[column] = heading
    # The labels stand before the rubrieken, or else in the column without a heading that the first row fills.
    labels = set(range(min(rubrieken))) or set(sorted(first.keys() - header.cells.keys())[:1])
    return _Columns(rubrieken, max(labels, default=None), labels | (header.cells.keys() - rubrieken.keys()))


def _values(row: workbook.Row, columns: _Columns) -> _Values:
    values: _Values = {}
    for column, cell in row.cells.items():
        if column in columns.rubrieken and not cell.isspace():
            categorie, element = columns.rubrieken[column]
            values.setdefault(categorie, {})[element] = cell
    return values


class _Person:
    """The rows of one person, as they are gathered."""

    def __init__(self, origin: Origin, label: str | None) -> None:
        self.origin, self.label = origin, label
        self.rows: list[_Values] = []
        self.fault: Item | None = None

    def ends_before(self, values: _Values, label: str | None) -> bool:
        """Tell whether this row starts another person: by its label, by category 07, or by an unannounced A-nummer."""
        if (label and label != self.label) or values.get("c07", {}).keys() - {_NEXT}:
            return True
        persoon, above = values.get("c01", {}), self.rows[-1].get("c01", {})
        if not persoon.keys() - {_NEXT} or _NEXT in above:
            return False
        return "e0110" not in persoon or persoon["e0110"] != above.get("e0110")

    def add(self, values: _Values) -> None:
        if len(self.rows) < limits.MAX_LO3_ROWS:
            self.rows.append(values)
        else:
            self.spoil(self.origin.line, f"the list has more than the limit of {limits.MAX_LO3_ROWS:,} rows")

    def spoil(self, line: int | None, cause: str) -> None:
        self.fault = self.fault or Item.damaged(self.origin._replace(line=line), cause)

    def item(self) -> Item:
        return self.fault or Item(self.origin, decode, self.rows)


def decode(rows: list[_Values]) -> Raw:
    repair = Cells(cell for values in rows for cells in values.values() for cell in cells.values())
    data: dict[str, list[Rij]] = {}
    announced: dict[str, str] = {}
    for values in rows:
        for categorie, cells in values.items():
            if row := repair.row(categorie, {element: cell for element, cell in cells.items() if element != _NEXT}):
                stacks = data.setdefault(categorie, [])
                if _is_history(categorie, announced.pop(categorie, ""), row, stacks):
                    data[categorie] = stacks = stacks or [{}]
                    stacks[-1].setdefault(HISTORIE, []).append(row)
                else:
                    stacks.append(row)
            if _NEXT in cells:
                announced[categorie] = cells[_NEXT]
    return Raw("La01", {}, data, tuple(repair.left_out))


def _is_history(categorie: str, announced: str, row: Rij, stacks: list[Rij]) -> bool:
    """Tell whether a row is history or another stack: by what the row above announces, or else by its content."""
    number, said = int(categorie[1:]), as_number(as_typed(announced.strip())).lstrip("0")
    if said in (str(number), str(number + 50)):
        return int(said) > 50
    if not stacks or categorie not in CATEGORIEEN:
        return False
    kind = CATEGORIEEN[categorie]
    if not (kind.repeats and kind.has_history):
        return kind.has_history
    if _must_be_history(categorie, row, stacks[-1]):
        return True
    if _is_somebody_else(row, stacks[-1]):
        return False
    raise Invalid(f"{number:02}.H does not say whether the row below is category {number:02} or {number + 50}")


def _must_be_history(categorie: str, row: Rij, stack: Rij) -> bool:
    """Tell whether a row is onjuist, names the same child again, or starts the marriage that the row above ends."""
    if "e8410" in row:
        return True
    if "e0110" not in row or row["e0110"] != stack.get("e0110"):
        return False
    return categorie == "c09" or ("e0610" in row and "e0710" in stack and HISTORIE not in stack)


def _is_somebody_else(row: Rij, stack: Rij) -> bool:
    """Tell whether a row names another relative. An A-nummer, BSN or voornamen can change, but not all three."""
    return all(each in row and each in stack and row[each] != stack[each] for each in ("e0110", "e0120", "e0210"))
