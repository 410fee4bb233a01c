"""The criteria and the sortering of a question. Both see a person exactly as the answer would show it."""

import sys
from collections.abc import Iterator
from dataclasses import dataclass

from berichten.base import Node, datum, local
from berichten.catalogus import PERSOON, Basistype
from berichten.pipeline import Plan
from berichten.stuf import times
from berichten.stuf.faults import Fout
from berichten.stuf.mapping import NPS
from berichten.stuf.mending import is_exact
from berichten.stuf.model import (
    CODE,
    DATUM,
    GEEN_WAARDE,
    NIET_GEAUTORISEERD,
    VOORLETTERS,
    Element,
    Kind,
    attributes,
    no_value,
)
from berichten.stuf.namespaces import BG, STUF
from berichten.stuf.source import View
from berichten.zoeken import fold

NUMMERS = {"inp.bsn": "bsn", "inp.a-nummer": "anummer"}
"""The elements that name one person, each with what a persoonslijst calls it."""

_LAST = chr(sys.maxunicode)
_NAAM = "geslachtsnaam voorletters voorvoegselGeslachtsnaam"
_HUIS = "verblijfsadres/aoa.huisnummer verblijfsadres/aoa.huisletter"
_REGELS = " ".join(f"sub.verblijfBuitenland/sub.adresBuitenland{line}" for line in "321")
_SORTERINGEN = (
    "",
    _NAAM,
    "verblijfsadres/aoa.identificatie",
    f"verblijfsadres/aoa.postcode {_HUIS}",
    f"verblijfsadres/gor.straatnaam {_HUIS}",
    f"sub.verblijfBuitenland/lnd.landcode {_REGELS}",
    f"sub.verblijfBuitenland/lnd.landnaam {_REGELS}",
    f"geboortedatum {_NAAM}",
    "inp.bsn",
    "inp.a-nummer",
)


def _key(element: Element, value: str) -> str:
    """Give the key by which a value is compared: a number by its value, and text without case and diacritics."""
    return value.zfill(12) if element.type.basis is Basistype.GETAL else fold(_plain(element, value))


def _plain(element: Element, value: str) -> str:
    """Give a value without the dots and spaces of voorletters, which applications write or leave out at will."""
    return value.replace(".", "").replace(" ", "") if element.type is VOORLETTERS else value


def is_hidden(element: Element, plan: Plan) -> bool:
    return no_value(element, (PERSOON,), plan) == NIET_GEAUTORISEERD


@dataclass(frozen=True)
class Criterium:
    """One criterium, spelled as in the register. Equal bounds ask for that value, and two empty ones for none."""

    element: Element
    low: str
    high: str

    @property
    def is_equality(self) -> bool:
        return self.low == self.high

    def holds(self, view: View) -> bool:
        value = self.element.value(view) or ""
        if self.is_equality or not value:
            return self.is_equality and _plain(self.element, value) == _plain(self.element, self.low)
        if self.element.type is DATUM:
            return value != datum.UNKNOWN and self.low <= datum.earliest(value) and datum.latest(value) <= self.high
        low = self.low and _key(self.element, self.low)
        return low <= _key(self.element, value) <= (self.high if self.high == _LAST else _key(self.element, self.high))

    def indexable(self) -> list[tuple[str, str, str]]:
        """Attributes of the register, with bounds for the folded value. Each match has one of them inside these."""
        element = self.element
        if element.derive or not self.high:
            return []
        # A year without a month sorts before its first day.
        low = self.low[:4] if element.type is DATUM and not self.is_equality else self.low
        # The value in the register may go on where that of StUF is cut, perhaps at a space.
        shortest, longest = element.type.length or (0, 0)
        high = self.high + _LAST if shortest < longest <= len(self.high) + 1 else self.high
        return [
            (part.element_naam(tag), fold(low), fold(high)) for part, tag in attributes(element.sources, (PERSOON,))
        ]


def read_criteria(message: Node) -> list[Criterium]:
    gelijk, vanaf, tot = (dict(_leaves(message.find(BG + tag), NPS)) for tag in ("gelijk", "vanaf", "totEnMet"))
    if vanaf.keys() != tot.keys():
        raise Fout("StUF076", ", ".join(sorted(element.name for element in vanaf.keys() ^ tot.keys())))
    for element in vanaf:
        if element in gelijk:
            raise Fout("StUF079", f"<{element.name}>", gelijk[element])
    criteria = [
        _range(element, vanaf[element], tot[element]) for element in vanaf if _counts(vanaf[element], tot[element])
    ]
    criteria += [_equal(element, node) for element, node in gelijk.items() if _counts(node)]
    return [criterium for criterium in criteria if (criterium.low, criterium.high) != ("", _LAST)]


def _leaves(node: Node | None, element: Element) -> Iterator[tuple[Element, Node]]:
    """Give each criterium with its element. A relation other than the address is refused, not ignored."""
    for child in () if node is None else node:
        known = element.child[local(child)]
        holds_values = known.kind is Kind.GROUP or (known.kind is Kind.OBJECT and known.children and len(child))
        if holds_values and known.at in ((), ["adres"]):
            yield from _leaves(child, known)
        elif known.kind is Kind.VALUE and known.sources:
            yield known, child
        elif _counts(child):
            raise Fout("StUF055", f"selection on <{known.name}> is not supported", child)


def _counts(*nodes: Node) -> bool:
    """Tell whether this is a criterium. It is none if the sender calls its value unknown, withheld or unsupported."""
    return all(node.text or node.get(STUF + "noValue") in (None, GEEN_WAARDE) for node in nodes)


def _equal(element: Element, node: Node) -> Criterium:
    value = _value(element, node)
    if is_exact(node) or not value or element.type.basis is not Basistype.STRING or element.name in NUMMERS:
        return Criterium(element, value, value)
    if "%" in value:
        raise Fout("StUF055", f'<{element.name}>: StUF has no wildcard; exact="false" matches the start', node)
    return Criterium(element, value, value + _LAST)


def _range(element: Element, *bounds: Node) -> Criterium:
    for node in bounds:
        if not is_exact(node):
            raise Fout("StUF082", f"<{element.name}>", node)
        if element.type is DATUM and node.text and len(_value(element, node)) < len(datum.ETERNITY):
            raise Fout("StUF085", f"<{element.name}>", node)
    low, high = (_value(element, node) for node in bounds)
    return Criterium(element, low, high or _LAST)


def _value(element: Element, node: Node) -> str:
    text = node.text or ""
    if not text:
        if node.get(STUF + "noValue") is None:
            raise Fout("StUF055", f"<{element.name}> has neither a value nor StUF:noValue", node)
        return ""
    if element.type is DATUM:
        try:
            return times.read_datum(text.strip(), node.get(STUF + "indOnvolledigeDatum", "V"))
        except ValueError:
            raise Fout("StUF055", f"<{element.name}> is not a day of the calendar", node) from None
    if element.type.basis is Basistype.GETAL:
        return text.strip().lstrip("0").zfill(4 if element.type is CODE else 1)
    return text


def read_sortering(number: int) -> list[Element]:
    if number >= len(_SORTERINGEN):
        raise Fout("StUF133", f"the sortering must be at most {len(_SORTERINGEN) - 1}")
    paths = (path.rpartition("/") for path in _SORTERINGEN[number].split())
    return [(NPS.child[group] if group else NPS).child[name] for group, _, name in paths]


def sort_key(sortering: list[Element], view: View) -> list[str]:
    return [_key(element, element.value(view) or "") for element in sortering]
