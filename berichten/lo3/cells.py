"""Undoes what a spreadsheet does to the cells of one person. What it has lost for good is never guessed."""

import re
from collections.abc import Iterable

from berichten.base import Cause, workbook
from berichten.lo3.elementen import ELEMENTEN, Form, rubriek
from berichten.lo3.model import Invalid, Rij

DAMAGED_VALUE = "lo3.damaged_value"
"""The code of the cause for a value that is left out because a spreadsheet may have changed it."""

_FORMULA = re.compile(r"'([0-9.]+)|=\"(.*)\"")
_DECIMAL = re.compile(r"([0-9]+)[.,]00?")
_GROUPED = re.compile(r"[0-9]{1,3}([.,'\s][0-9]{3})+")
_EXPONENT = re.compile(r"([1-9](?:[.,][0-9]{1,20})?)[Ee]\+([0-9]{1,3})")
_DATE = re.compile(r"([0-9]{4})-([0-9]{2})-([0-9]{2})(?:[ T]00:00:00)?")

_HUISNUMMER, _VERSIENUMMER, _STAMP = "e1120", "e8010", "e8020"
_NEVER_A_NUMBER = ("e7310", "e8120")
"""The elements that a number cannot hold: a foreign persoonsnummer loses zeros, an aktenummer like 10E0003 its E."""
_DISPENSABLE = ("e1180", "e1190", "e8230", _STAMP, *_NEVER_A_NUMBER)
"""The elements without which it is still the same person, at the same address and under the same restrictions."""


class Cells:
    """Repairs the cells of one person, and notes in `left_out` which values it had to leave out."""

    def __init__(self, cells: Iterable[str]) -> None:
        numbers = (_EXPONENT.fullmatch(cell.strip()) for cell in cells if "+" in cell)
        self._has_been_rounded = any(number and not _in_full(number) for number in numbers)
        """One rounded number shows that the others went through the same spreadsheet."""
        self.left_out: list[str] = []

    def row(self, categorie: str, cells: dict[str, str]) -> Rij:
        row = {}
        for element, cell in cells.items():
            if (value := self._value(element, cell)) is not None:
                row[element] = value
            elif element in _DISPENSABLE and (element != _STAMP or _VERSIENUMMER in cells):
                self.left_out.append(_left_out(rubriek(categorie, element)))
            else:
                raise Invalid(f"{rubriek(categorie, element)} was changed by a spreadsheet; open its column as text")
        return row

    def _value(self, element: str, cell: str) -> str | None:
        """Give the value that was typed in a cell, or None if it is beyond repair."""
        if element not in ELEMENTEN:
            return cell
        form, cell = ELEMENTEN[element].form, cell.strip()
        if (typed := as_typed(cell)) != cell:
            return typed
        if date := _DATE.fullmatch(cell):
            return "".join(date.groups()) if form is Form.DATE else None
        if number := _EXPONENT.fullmatch(cell):
            return _in_full(number) if form in (Form.DIGITS, Form.DATE) else None
        if form is not Form.TEXT or element == _HUISNUMMER:
            cell = as_number(cell)
        if self._has_been_rounded and cell.isdigit() and not cell.startswith("0"):
            is_cut = form is Form.DIGITS and len(cell) > workbook.KEPT_DIGITS >= len(cell.rstrip("0"))
            return None if is_cut or element in _NEVER_A_NUMBER else cell
        return cell


def _left_out(rubriek: str) -> Cause:
    english = "values of {rubriek} that a spreadsheet may have changed"
    return Cause(
        DAMAGED_VALUE, english, "waarden van {rubriek} die een spreadsheet kan hebben gewijzigd", rubriek=rubriek
    )


def _in_full(number: re.Match[str]) -> str | None:
    """Give the digits of a number like 1.23E+2, if each is written and there are no more than a spreadsheet keeps."""
    digits = re.sub("[.,]", "", number[1])
    return digits if len(digits) == int(number[2]) + 1 <= workbook.KEPT_DIGITS else None


def as_typed(cell: str) -> str:
    """Give the text inside `'0363` or `="0363"`, which is how people make a spreadsheet keep the zero."""
    found = _FORMULA.fullmatch(cell)
    return found[found.lastindex or 0] if found else cell


def as_number(cell: str) -> str:
    """Give the cell without separators of thousands, or zeros after a decimal mark."""
    if _GROUPED.fullmatch(cell):
        return re.sub("[^0-9]", "", cell)
    found = _DECIMAL.fullmatch(cell)
    return found[1] if found else cell
