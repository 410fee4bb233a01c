"""What a name in an expression stands for."""

from functools import cache
from typing import NamedTuple

from berichten.base import did_you_mean
from berichten.catalogus import (
    ELEMENTEN,
    PERSOON,
    Elementsoort,
    Part,
    closest_element,
    made_from,
    specialisations,
    tag_of,
)
from berichten.expressies.context import ExpressieError
from berichten.lo3 import rubriekwaarden

_PARTS = list(PERSOON.walk(lo3=True))
_NUMBERS = {"BSN": "Burgerservicenummer", "ANr": "Administratienummer"}
_CONSTANTS = ("WAAR", "ONWAAR", "NULL")
_SHORT_FORMS = {
    **{part.container[0].upper() + part.container[1:]: part.naam for part in PERSOON.children if part.container},
    **{short: f"Persoon.Identificatienummers.{naam}" for short, naam in _NUMBERS.items()},
    "Indicaties": "Persoon.Indicatie",
    "Betrokkenheden": "Betrokkenheid",
}


class Target(NamedTuple):
    """An element, and every part where it stands: a general type, like Relatie, has several."""

    naam: str
    soort: Elementsoort
    parts: tuple[Part, ...]


@cache
def target(naam: str) -> Target:
    soort = ELEMENTEN[naam].soort
    elements = [ELEMENTEN[each] for each in (naam, *specialisations(naam))]
    holders = {element.part.naam for element in elements if element.part and element.soort is soort}
    holders = holders or {naam.rpartition(".")[0]}
    return Target(naam, soort, tuple(part for part in _PARTS if part.naam in holders))


def _spelled_out(path: str) -> str:
    head, dot, last = path.rpartition(".")
    return head + dot + _NUMBERS.get(last, last)


def of_persoon(path: str) -> Target:
    """Look up an element of the person by its full name, or by one of its short forms."""
    first, dot, rest = path.removeprefix("Persoon.").partition(".")
    for naam in (path, f"Persoon.{path}", _SHORT_FORMS.get(first, path) + dot + rest):
        if _spelled_out(naam) in ELEMENTEN:
            return target(_spelled_out(naam))
    raise ExpressieError(f"unknown name {path[:200]!r}{_suggestion(path)}")


def _suggestion(path: str) -> str:
    """Suggest the name that was meant, in its short form if that is what was typed."""
    if path in _CONSTANTS:
        return "; the name of an element must stand here"
    if "." not in path and (hint := did_you_mean(path, [*_SHORT_FORMS, *_CONSTANTS])):
        return hint
    meant = closest_element(path, ELEMENTEN)
    if meant and not path.lower().startswith("persoon."):
        meant = meant.removeprefix("Persoon.")
    return f"; did you mean {meant!r}?" if meant else ""


def rubrieken_of(element: Target, *, history: bool) -> set[str]:
    """Give the rubrieken that an element depends on.

    For one that no rubriek fills, such as an onderzoek, that is all.
    """
    # A former parent or child stands only in the history of a list, but an expression finds them like the others.
    history |= any(part.path[:1] in (("kind",), ("ouder",)) for part in element.parts)
    if element.soort is Elementsoort.ATTRIBUUT:
        if element.parts == (PERSOON,):  # Its key and its soort do not come from the list.
            return set()
        if own := made_from((part.element_naam(tag_of(element.naam)) for part in element.parts), history=history):
            return own
    below = (part for holder in element.parts for part in holder.walk())
    found = made_from((part.element_naam(tag) for part in below for tag in part.by_tag), history=history)
    return found or set(rubriekwaarden.ELEMENT_OF)


def lies_in(inner: Target, outer: Target) -> bool:
    return not inner.parts or any(part in inner.parts for holder in outer.parts for part in holder.walk(lo3=True))


def member(owner: str, path: str) -> Target:
    """Look up the name that follows a variable which holds the object or group `owner`."""
    if owner == PERSOON.naam:
        return of_persoon(path)
    prefix = owner.removesuffix(".Standaard").removesuffix(".Identiteit") + "."
    naam = _spelled_out(prefix + path.removeprefix("Standaard.").removeprefix("Identiteit."))
    if naam in ELEMENTEN and lies_in(target(naam), target(owner)):
        return target(naam)
    known = [each.removeprefix(prefix) for each in ELEMENTEN if each.startswith(prefix) and each != naam]
    raise ExpressieError(f"{owner} has no {path[:200]!r}{did_you_mean(path, known)}")
