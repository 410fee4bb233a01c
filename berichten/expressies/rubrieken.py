"""The function RUBRIEK, by which an expression reads a rubriek as the register sent it."""

from collections.abc import Callable
from typing import Any

from berichten.catalogus import PERSOON, Type, types
from berichten.expressies import paths
from berichten.expressies.code import Code, Domain, Shape
from berichten.expressies.context import Evaluation, ExpressieError
from berichten.expressies.values import Datum, flat
from berichten.expressies.voorwaarde import RUBRIEK
from berichten.lo3 import Form, rubriekwaarden

_CODES = {"10.10": "WB", "15.10": "HP.", "61.10": "ENPV", "65.10": "BV", "67.20": "OEMRFW.", "70.10": "01234567"}
"""The values of the elements that rules most often test."""


def _type(nummer: str) -> Type:
    form, length = rubriekwaarden.ELEMENT_OF[nummer]
    if nummer[3:] in _CODES:
        return types.one_of(*_CODES[nummer[3:]])
    if form is Form.LETTERS:
        return Type("a code in capitals", pattern=f"[A-Z0-9.]{{1,{length}}}")
    return types.digits(length) if form is Form.DIGITS else types.text(length)


def _datum(digits: str) -> Datum:
    if not (len(digits) == len("jjjjmmdd") and digits.isdecimal()):
        raise ExpressieError("a rubriek that should be a date holds something else")
    return Datum((int(digits[:4]), int(digits[4:6]), int(digits[6:])))


def rubriek(name: str, argument: Code, persoon: Code | None = None) -> Code:
    """Compile `RUBRIEK("07.67.20")`, or `RUBRIEK("07.67.20", oud)`, to the list of the rubriek's values."""
    nummer = argument.constants[0] if argument.constants and not argument.is_list else None
    if type(nummer) is not str or not RUBRIEK.fullmatch(nummer) or ":" in nummer:
        raise ExpressieError(f'{name} needs a rubriek between quotes, like "07.67.20"')
    if reason := rubriekwaarden.why_not_kept(nummer):
        raise ExpressieError(f"rubriek {nummer} cannot be tested: {reason}")
    if nummer in rubriekwaarden.COPIED:
        raise ExpressieError(f"rubriek {nummer} is the attribute {rubriekwaarden.COPIED[nummer]}; write that")
    if persoon and persoon.kind != Shape(PERSOON.naam):
        raise ExpressieError(f"the second argument of {name} must be oud or nieuw")
    persons = (persoon or paths.root("persoon")).run
    is_date = rubriekwaarden.ELEMENT_OF[nummer].form is Form.DATE
    convert: Callable[[str], object] = _datum if is_date else str

    def run(evaluation: Evaluation) -> list[Any]:
        found: list[Any] = []
        for item in filter(None, flat(persons(evaluation))):
            values = rubriekwaarden.values_of(item.rows[0], nummer)
            if values is None:
                raise ExpressieError(f"rubriek {nummer} is known only of a person whose LO3 list is stored")
            found += map(convert, values)
        evaluation.spend(len(found))
        return found

    return Code(run, Datum if is_date else str, is_list=True, domain=Domain(f"rubriek {nummer}", _type(nummer)))
