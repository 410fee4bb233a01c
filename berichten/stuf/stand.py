"""What an application holds of a person: the part of an answer that a kennisgeving has room for."""

from dataclasses import dataclass, field
from functools import lru_cache

from berichten.catalogus import PERSOON
from berichten.pipeline import Plan
from berichten.stuf.mapping import NPS
from berichten.stuf.model import WITHHELD, Element, Kind, Parts, no_value, parts_of
from berichten.stuf.scope import KERNGEGEVENS, Scope
from berichten.stuf.source import View
from berichten.stuf.writer import Writer, gerelateerde_of

OUDERS = NPS.child["inp.heeftAlsOuders"]
_MOST_OUDERS = 2
_OF_GERELATEERDE = (KERNGEGEVENS - {"omschrijving"}) | {
    "adellijkeTitelPredikaat",
    "inp.geboorteplaats",
    "inp.geboorteLand",
}


@dataclass
class Stand:
    """The person, one of its relations, or what is at the other end of that."""

    element: Element
    view: View = field(compare=False)
    values: dict[Element, str] = field(default_factory=dict)
    """The XML of each value and of each group."""
    onderzoeken: list[str] | None = None
    """The attributes of each `inOnderzoek`. None if the partner may see none."""
    gerelateerde: "Stand | None" = None
    relations: dict[Element, list["Stand"]] = field(default_factory=dict)

    def value(self, name: str) -> str | None:
        element = self.element.child[name]
        return element.value(self.view) if element in self.values else None


def stand_of(view: View, plan: Plan) -> Stand:
    return _stand(Writer(plan, view), NPS, scope_of(plan), view, (PERSOON,))


def _stand(writer: Writer, owner: Element, scope: Scope, view: View, parts: Parts) -> Stand:
    stand = Stand(owner, view)
    for element, below in scope.items():
        inner = parts_of(element, parts)
        if element.name == "gerelateerde":
            stand.gerelateerde = _stand(writer, element, below, gerelateerde_of(element, view, inner), inner)
        elif element.kind is Kind.OBJECT:
            found = [each for path in element.at for each in view.related(path) if element.only(each)]
            relations = [_stand(writer, element, below, each, inner) for each in found]
            stand.relations[element] = relations[:_MOST_OUDERS] if element is OUDERS else relations
        elif element.kind is Kind.ONDERZOEK:
            stand.onderzoeken = sorted(writer.onderzoeken(owner, view))
        elif element.listed and writer.why_empty(element, view, parts) in WITHHELD:
            continue  # The partner has this value only of persons from LO3.
        elif element.kind is Kind.VALUE or element.only(view):
            stand.values[element] = writer.element(owner, element, below, view, parts)
    return stand


@lru_cache(maxsize=512)
def scope_of(plan: Plan) -> Scope:
    """Give the elements of a kennisgeving: the kerngegevens, and whatever else is neither withheld nor unsupported.

    An application would erase its own value if it got an element without one.
    """
    return _scope(NPS, (PERSOON,), plan, is_kern=True, is_related=False)


def _scope(owner: Element, parts: Parts, plan: Plan, *, is_kern: bool, is_related: bool) -> Scope:
    scope: Scope = {}
    for element in owner.children:
        if is_related and element.name not in _OF_GERELATEERDE:
            continue
        is_required = (is_kern and element.name in KERNGEGEVENS) or owner.tag.startswith("StUF:")
        if element.name == "gerelateerde":
            scope[element] = _scope(element, parts_of(element, parts), plan, is_kern=True, is_related=True)
        elif element.kind is Kind.GROUP:
            if below := _scope(element, parts, plan, is_kern=is_required, is_related=is_related):
                scope[element] = below
        elif element.kind in (Kind.VALUE, Kind.ONDERZOEK, Kind.OBJECT) and (
            is_required or no_value(element, parts, plan) not in WITHHELD
        ):
            scope[element] = _scope(element, parts_of(element, parts), plan, is_kern=False, is_related=False)
    return scope
