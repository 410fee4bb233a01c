"""What the mapping is made of, and the words in which `mapping.py` declares it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import lru_cache

from berichten.catalogus import ONDERZOEK, PERSOON, Basistype, Part, Type, text
from berichten.pipeline import Plan
from berichten.stuf.source import View, part_at

NIET_ONDERSTEUND, NIET_GEAUTORISEERD = "nietOndersteund", "nietGeautoriseerd"
GEEN_WAARDE, ONBEKEND = "geenWaarde", "waardeOnbekend"
WITHHELD = (NIET_ONDERSTEUND, NIET_GEAUTORISEERD)

DATUM = Type("a date like 20160131", Basistype.DATUM, "[0-9]{8}")
TIJDSTIP = Type("a time like 20160131120000", Basistype.DATUMTIJD, "[0-9]{8,17}")
CODE = Type("a code of at most 4 digits", Basistype.GETAL, "[0-9]{1,4}")
BSN = Type("9 digits", pattern="[0-9]{9}")
POSTCODE = Type("a postcode like 1234AB", pattern="[1-9][0-9]{3}[A-Z]{0,2}")
VOORLETTERS = text(20, 0)
ANYTHING = Type("anything")


class Kind(Enum):
    VALUE = auto()
    GROUP = auto()
    OBJECT = auto()
    """The person, a relation, or what is at its other end."""
    ONDERZOEK = auto()
    TIJDVAK = auto()
    REGISTRATIE = auto()
    HISTORIE = auto()
    SILENT = auto()
    """An element that a question may name, but that no answer holds."""


def _always(view: View) -> bool:
    return True


@dataclass(eq=False)
class Element:
    """One element of StUF-BG. A tag with the prefix `StUF:` is in that namespace."""

    tag: str
    kind: Kind = Kind.VALUE
    type: Type = ANYTHING
    sources: Sequence[str] = ()
    """Each `group.attribute` of the object that holds the element. Without `derive`, the first with a value counts."""
    derive: Callable[[View], str | None] | None = None
    """Makes the value from the sources, all of which must be authorised."""
    empty: str = GEEN_WAARDE
    children: Sequence["Element"] = ()
    entiteittype: str = ""
    at: Sequence[str] = ()
    """The paths that lead to the objects of this element. Without any it is about the same object as its parent."""
    only: Callable[[View], bool] = _always
    """Whether an object belongs in this relation, this group is the side of a choice that applies, or a value does."""
    needs: Sequence[str] = ()
    """What must be authorised besides the sources, to tell whether the value applies."""
    metagegeven: bool = False
    listed: Sequence[str] = ()
    """The facts of an LO3 list that give the value. Where an object has them, the right to them is enough."""
    refined_by: Sequence[str] = ()
    """The facts that make the value more exact where they may be seen. The element itself needs no right to them."""
    child: dict[str, "Element"] = field(init=False, repr=False)

    def __post_init__(self) -> None:
        self.name = self.tag.removeprefix("StUF:")
        self.qname = self.tag if ":" in self.tag else f"BG:{self.tag}"
        self.child = {child.name: child for child in self.children}

    def value(self, view: View) -> str | None:
        """Give the value as the register spells it, cut to StUF's length.

        Answers, searches and sorting all use this.
        """
        found = self.derive(view) if self.derive else next(filter(None, map(view.get, self.sources)), None)
        if not (found and self.only(view)):
            return None
        longest = self.type.length[1] if self.type.length else len(found)
        return found[:longest].rstrip() if len(found) > longest else found


def veld(
    tag: str, type_: Type, *sources: str, by: Callable[[View], str | None] | None = None, empty: str = GEEN_WAARDE
) -> Element:
    return Element(tag, Kind.VALUE, type_, sources, by, empty)


def listed(element: Element, *facts: str) -> Element:
    """Give the same element, for which the right to these facts of an LO3 list is enough."""
    return replace(element, listed=facts)


def unsupported(tags: str) -> list[Element]:
    return [Element(tag) for tag in tags.split()]


def silent(tags: str) -> list[Element]:
    return [Element(tag, Kind.SILENT) for tag in tags.split()]


def groep(tag: str, *children: Element, only: Callable[[View], bool] = _always) -> Element:
    return Element(tag, Kind.GROUP, children=children, only=only)


def object_(
    tag: str,
    entiteittype: str,
    *children: Element,
    at: Sequence[str] = (),
    only: Callable[[View], bool] = _always,
) -> Element:
    return Element(tag, Kind.OBJECT, children=children, entiteittype=entiteittype, at=at, only=only)


def only_if(test: Callable[[View], bool], *elements: Element, needs: Sequence[str] = ()) -> list[Element]:
    """Make the values of these elements empty unless the test holds."""
    return [
        replace(each, only=test, needs=needs)
        if each.sources
        else replace(each, children=only_if(test, *each.children, needs=needs))
        for each in elements
    ]


def without_source(element: Element) -> Element:
    """Give the same element where the register does not have it."""
    if element.kind is Kind.VALUE:
        return replace(element, sources=(), derive=None, needs=(), listed=())
    return replace(element, kind=Kind.SILENT, children=(), at=())


Parts = tuple[Part, ...]
"""What an object can be in the catalogue: a partner is in a huwelijk or in a geregistreerd partnerschap."""


def parts_of(element: Element, parts: Parts) -> Parts:
    """Give the parts that the children of `element` are about, given the parts of the object above it."""
    if not element.at:
        return parts
    found = [part_at(part, path) for part in parts for path in element.at]
    return tuple(part if part.children else PERSOON for part in found if part)


def attributes(sources: Iterable[str], parts: Parts) -> list[tuple[Part, str]]:
    """Give the sources that the catalogue has for these parts."""
    places = [(part_at(part, path), tag) for part in parts for path, tag in (each.split(".") for each in sources)]
    return [(part, tag) for part, tag in places if part and tag in part.by_tag]


@lru_cache(maxsize=2**16)
def no_value(element: Element, parts: Parts, plan: Plan, *, is_listed: bool = True) -> str:
    """Give what an element without a value says. The plan decides this, and never the person's data.

    `is_listed` is False for an object without the facts of an LO3 list, such as a person that came as BRP0200.
    """
    facts = attributes(element.listed, parts) if is_listed else ()
    if facts and all(plan.shows(*each) for each in facts):
        return element.empty
    if element.kind is Kind.OBJECT:
        return _no_object(element, parts_of(element, parts), plan)
    if element.derive and not element.sources:
        return element.empty
    if element.kind is Kind.ONDERZOEK:
        needed = [(ONDERZOEK.child["gegevenInOnderzoek"], "elementNaam"), (ONDERZOEK.child["onderzoek"], "datumEinde")]
        return GEEN_WAARDE if all(plan.shows(*each) for each in needed) else NIET_GEAUTORISEERD
    shown = [plan.shows(*each) for each in attributes(element.sources, parts)]
    if not shown:
        return NIET_ONDERSTEUND
    if not all(plan.shows(*each) for each in attributes(element.needs, parts)):
        return NIET_GEAUTORISEERD
    if all(shown):
        return element.empty
    return ONBEKEND if any(shown) and not element.derive else NIET_GEAUTORISEERD


def _no_object(element: Element, parts: Parts, plan: Plan) -> str:
    if not element.children:
        return NIET_ONDERSTEUND
    shown = [_shows_any(element, (part,), plan) for part in parts]
    return GEEN_WAARDE if all(shown) else ONBEKEND if any(shown) else NIET_GEAUTORISEERD


def _shows_any(element: Element, parts: Parts, plan: Plan) -> bool:
    if element.sources:
        return any(plan.shows(*each) for each in attributes([*element.sources, *element.listed], parts))
    return any(_shows_any(child, parts_of(child, parts), plan) for child in element.children)
