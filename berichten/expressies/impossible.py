"""Finds the literals in a comparison that its attribute can never have, such as the gemeente "344".

Such a comparison is valid, but `E<> "344"` leaves nobody out, so `check` warns of it.
"""

from collections.abc import Iterator
from fnmatch import fnmatchcase

from berichten.base import Cause
from berichten.catalogus import Type
from berichten.expressies.code import Code
from berichten.expressies.values import Datum, as_text

_EXAMPLES = (*("1" * length for length in range(1, 18)), "1111AA", "A")
"""A value of each form that a code can have: digits, a postcode and a letter."""


def _can_have(type_: Type, text: str) -> bool:
    return bool(type_.fits.fullmatch(text)) and (text == text.strip() or type_.length == (1, 1))


def _can_match(type_: Type, pattern: str) -> bool:
    """Tell whether some value matches. A code is tried by filling the wildcards from an example of its form."""
    if type_.values:
        return any(fnmatchcase(value, pattern) for value in type_.values)
    if not type_.pattern or pattern.count("*") > 1:
        return not type_.length or len(pattern.replace("*", "")) <= type_.length[1]
    for example in filter(type_.fits.fullmatch, _EXAMPLES):
        stretched = pattern.replace("*", "?" * (len(example) - len(pattern) + 1))
        filled = "".join(other if own == "?" else own for own, other in zip(stretched, example, strict=False))
        if len(stretched) == len(example) and type_.fits.fullmatch(filled):
            return True
    return False


def _respelled(text: str) -> list[str]:
    """List the ways to mend what people get wrong in a code: spaces, capitals, lost zeros, or a word for a letter."""
    packed = "".join(text.split())
    zeros = [packed.lstrip("0").zfill(len(example)) for example in _EXAMPLES] if packed.isdigit() else []
    return [text.strip(), packed.upper(), packed.lower(), *zeros, packed[:1].upper() if packed.isalpha() else ""]


def _judge(type_: Type, symbol: str, value: object) -> tuple[bool, str | None]:
    """Tell whether comparing with this value is a mistake, and which value was probably meant."""
    is_order = symbol in ("<", "<=", ">", ">=")
    if type(value) is str:
        is_pattern = "%" in symbol and ("*" in value or "?" in value)
        is_possible = _can_match if is_pattern else _can_have
        if is_possible(type_, value):
            return False, None
        meant = next((each for each in _respelled(value) if each and is_possible(type_, each)), None)
        # A bound need not be a value, as in Postcode E>= "3500". Only one that is misspelt orders wrongly.
        return not is_order or bool(meant and not type_.length), meant
    if type(value) is Datum:
        return symbol == "IN" and None in value, None
    stored = {True: "J", False: "N"}[value] if type(value) is bool else str(value)
    return value is not None and not is_order and not type_.fits.fullmatch(stored), None


def warnings(symbol: str, left: Code, right: Code) -> Iterator[Cause]:
    """Give a warning for each literal on one side of a comparison that the attribute on the other cannot have."""
    for attribute, literals in ((left, right), (right, left)):
        if not attribute.domain:
            continue
        for value in literals.constants or ():
            is_wrong, meant = _judge(attribute.domain.type, symbol.lstrip("EA"), value)
            if is_wrong:
                hint = Cause("check.meant", '; did you mean "{meant}"?', ' Bedoelt u "{meant}"?', meant=meant)
                yield Cause(
                    "check.impossible_value",
                    "{naam} is never {value}{hint}",
                    "{naam} is nooit {value}.{hint}",
                    naam=attribute.domain.naam,
                    value=as_text(value),
                    hint=hint if meant else "",
                )
