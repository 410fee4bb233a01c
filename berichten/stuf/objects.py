"""The objects of a kennisgeving: one whole person, or the difference between an old and a new one (StUF 5.2)."""

from collections.abc import Callable, Collection, Iterator, Mapping
from typing import NamedTuple

from berichten.stuf.mapping import NPS
from berichten.stuf.model import GEEN_WAARDE, ONBEKEND, Element
from berichten.stuf.scope import KERNGEGEVENS
from berichten.stuf.source import AANVANG
from berichten.stuf.stand import OUDERS, Stand
from berichten.stuf.writer import METAGEGEVEN, datum_element, nil

_VERBLIJFT_IN = NPS.child["inp.verblijftIn"]
_NUMMERS, _NAME_AND_BIRTH = ("inp.bsn", "inp.a-nummer"), ("geslachtsnaam", "voornamen", "geboortedatum")

Content = dict[Element, str]
"""The XML of some children of an object."""


class Pair(NamedTuple):
    """One relation before and after. At least one is there."""

    old: Stand | None
    new: Stand | None


def write(element: Element, verwerkingssoort: str, content: Mapping[Element, str], keys: str = "") -> str:
    inside = "".join(content.get(child, "") for child in element.children)
    return f"<{element.qname}{_attributes(element, verwerkingssoort)}{keys}>{inside}</{element.qname}>"


def _attributes(element: Element, verwerkingssoort: str) -> str:
    return f' StUF:entiteittype="{element.entiteittype}" StUF:verwerkingssoort="{verwerkingssoort}"'


def whole(stand: Stand) -> Content:
    """Write all that is known of a relation, for a receiver that adds it."""
    content = _own(stand, stand, gerelateerde="T")
    for element, relations in stand.relations.items():
        content[element] = "".join(write(element, "T", whole(each)) for each in relations)
    return content


def _own(stand: Stand, other: Stand, gerelateerde: str) -> Content:
    """Give the content of an object without its relations.

    `other` is the same object on the other side of the change.
    """
    content = stand.values | _in_onderzoek(stand, other)
    if related := stand.gerelateerde:
        # Every receiver has the table of nationalities.
        soort = "I" if related.element.entiteittype == "NAT" else gerelateerde
        content[related.element] = write(related.element, soort, related.values)
    return content


def _in_onderzoek(stand: Stand, other: Stand) -> Content:
    """Give the `inOnderzoek` elements.

    One that only the other side has is empty here, to show that it begins or ends.
    """
    if stand.onderzoeken is None:
        return {}
    element = stand.element.child["inOnderzoek"]
    found = [
        f"<{element.qname}{METAGEGEVEN}{mark}>J</{element.qname}>"
        if mark in stand.onderzoeken
        else nil(element.qname, GEEN_WAARDE, METAGEGEVEN + mark)
        for mark in sorted({*stand.onderzoeken, *(other.onderzoeken or ())}) or [""]
    ]
    return {element: "".join(found)}


def has_own_change(old: Stand, new: Stand) -> bool:
    """Tell whether more differs than its relations."""
    return (old.values, old.onderzoeken) != (new.values, new.onderzoeken)


def is_alike(old: Stand, new: Stand) -> bool:
    """Tell whether an application would hold the same of both. The order of relations does not count."""
    changed = (pair for each in new.relations for pair in _pairs(each, old.relations[each], new.relations[each]))
    return not has_own_change(old, new) and next(changed, None) is None


class Difference(NamedTuple):
    is_correction: bool
    einde_of: Callable[[Stand], str | None]
    """The day on which an address or nationality ended, if the partner may know."""

    def sides(self, old: Stand, new: Stand) -> tuple[Content, Content]:
        """Give the kerngegevens and what changed, of the old person and of the new."""
        changed = {each for each in {*old.values, *new.values} if old.values.get(each) != new.values.get(each)}
        before, after = _identified(old, changed), _identified(new, changed)
        if old.onderzoeken != new.onderzoeken:
            before |= _in_onderzoek(old, new)
            after |= _in_onderzoek(new, old)
        for element in new.relations:
            pairs = _pairs(element, old.relations[element], new.relations[element])
            written = [self._relation(element, pair) for pair in pairs]
            before[element], after[element] = ("".join(each[side] for each in written) for side in (0, 1))
        return before, after

    def _relation(self, element: Element, pair: Pair) -> tuple[str, str]:
        """Write both sides of a changed relation. Each is whole, because a relation has no key to find it by."""
        old, new = pair
        if old and new and _is_same_gerelateerde(old, new):
            soort = "W" if has_own_change(old, new) else "I"
            related = "I" if old.gerelateerde == new.gerelateerde else "W"
            return write(element, soort, _own(old, new, related)), write(element, soort, _own(new, old, related))
        gone = "V" if self.is_correction else "E"
        soort = "R" if old and new else "T" if new else gone
        absent = nil(element.qname, GEEN_WAARDE, _attributes(element, soort))
        return (
            write(element, soort, _own(old, old, "I") | self._ended(old)) if old else absent,
            write(element, soort, whole(new)) if new else absent,
        )

    def _ended(self, relation: Stand) -> Content:
        """Give the period of a relation that has ended. One that is corrected never was, so it gets no end."""
        element = relation.element.child.get("tijdvakRelatie")
        if self.is_correction or element is None:
            return {}
        (row,) = relation.view.rows.values()
        begin = datum_element("StUF:beginRelatie", row.get(AANVANG), ONBEKEND)
        einde = datum_element("StUF:eindRelatie", self.einde_of(relation), ONBEKEND)
        return {element: f"<{element.qname}>{begin}{einde}</{element.qname}>"}


def _identified(stand: Stand, changed: Collection[Element]) -> Content:
    return {each: xml for each, xml in stand.values.items() if each.name in KERNGEGEVENS or each in changed}


def _pairs(element: Element, old: list[Stand], new: list[Stand]) -> Iterator[Pair]:
    """Give the relations that differ. Each way to recognise one gets what the surer ways before it have left."""
    old, new = list(old), list(new)
    ways: list[Callable[[Stand, Stand], bool]] = [Stand.__eq__, _has_same_key, _is_same_gerelateerde]
    if element in (_VERBLIJFT_IN, OUDERS):  # A message has room for one address and two parents, so these replace.
        ways.append(lambda before, after: True)
    for belongs_to in ways:
        for before in list(old):
            place = next((place for place, after in enumerate(new) if belongs_to(before, after)), None)
            if place is not None:
                old = [each for each in old if each is not before]
                after = new.pop(place)
                if before != after:
                    yield Pair(before, after)
    yield from (Pair(each, None) for each in old)
    yield from (Pair(None, each) for each in new)


def _has_same_key(old: Stand, new: Stand) -> bool:
    key = old.view.voorkomen.waarden.get("objectSleutel")
    return key is not None and key == new.view.voorkomen.waarden.get("objectSleutel")


def _is_same_gerelateerde(old_relation: Stand, new_relation: Stand) -> bool:
    """Tell whether two relations lead to the same one. In doubt they do not, lest a receiver mix up two persons."""
    old, new = old_relation.gerelateerde, new_relation.gerelateerde
    assert old and new
    if old == new or old.element.entiteittype != "NPS":
        return old == new
    numbers = [old.value(name) == new.value(name) for name in _NUMMERS if old.value(name) and new.value(name)]
    if numbers:
        return any(numbers)
    known = [name for name in _NAME_AND_BIRTH if old.value(name) and old.value(name) == new.value(name)]
    return _has_same_key(old_relation, new_relation) and len(known) >= 2
