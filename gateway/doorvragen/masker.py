"""Which rubrieken to ask the register for: what a partner may see, and what the rules need to judge a person."""

from collections.abc import Collection, Iterable
from functools import lru_cache
from itertools import filterfalse
from typing import NamedTuple

from berichten.autorisatie import Grant, Lijstrechten, Vorm, rubrieken
from berichten.catalogus import RUBRIEKEN, made_from
from berichten.lo3 import rubriekwaarden
from berichten.pipeline import Pipeline

_NUMBERS = frozenset({"01.01.10", "01.01.20"})
"""These tell who it is, for the protocollering and to compare with the copy."""
_BAR = "07.70.10"
_OPSCHORTING = frozenset({"07.67.10", "07.67.20"})
"""The register sends these along also to an afnemer that has no right to ask for them (LO 3.3.9)."""
_DATES = ("85.10", "86.10")
"""The elements from which formal history is made."""
_SOURCES = ("81.10", "81.20", "82.10", "82.20", "82.30")
"""The elements from which the verantwoording is made."""


class Wanted(NamedTuple):
    """The rubrieken that one request has a use for."""

    shown: frozenset[str]
    """The reply can hold these. One that the register does not grant us can be left out."""
    needed: frozenset[str] = frozenset()
    """Without these the request could get the wrong persons, so they are always asked for."""

    def masker(self, grant: Grant, granted: Collection[str]) -> tuple[str, ...]:
        """The masker of a question under this grant. `granted` is our own right at the register, if that is known."""
        needed = self.needed.union(_NUMBERS, [_BAR], *(each.rubrieken for each in grant.populatiebeperking))
        optional = self.shown | _OPSCHORTING
        asked = (needed - _OPSCHORTING) | (optional.intersection(granted) if granted else optional)
        return tuple(sorted(asked & rubriekwaarden.ELEMENT_OF.keys()))


def for_message(grant: Grant, vorm: Vorm, *, history: bool = False, tested: Iterable[str] = ()) -> Wanted:
    """What a message of this form needs. `tested` names the attributes by which its persons are chosen."""
    return Wanted(_shown(grant, vorm, history), frozenset(made_from(tested, history=history)))


@lru_cache(maxsize=256)
def _shown(grant: Grant, vorm: Vorm, history: bool) -> frozenset[str]:
    rechten, plan = grant.rechten, Pipeline(grant.rechten, vorm, None).plan
    found: set[str] = set()
    for part in {each.part for each in RUBRIEKEN}:
        shown = [part.element_naam(tag) for tag in part.own_tags if plan.shows(part, tag)]
        found |= made_from(shown, history=history and part.groep in rechten.materiele_historie)
    elements: list[str] = [*_DATES] if history and (rechten.formele_historie or rechten.verantwoording) else []
    if history and rechten.verantwoording and vorm.verantwoording:
        elements += (each for each in _SOURCES if rubrieken.ACCOUNTED_AS[each] in rechten.attributen)
    return frozenset(found.union(f"{rubriek[:2]}.{element}" for rubriek in found for element in elements))


def for_lijst(
    masker: Collection[str], criteria: Collection[str], rechten: Lijstrechten, *, in_historie: bool
) -> Wanted:
    """What a question of our own ad hoc service needs."""
    history = frozenset(filterfalse(rechten.excludes, map(rubrieken.historical_twin, criteria if in_historie else ())))
    stillborn = ["09.89.10"] if any(each[:2] in ("09", "59") for each in (*masker, *criteria)) else []
    is_by_number = not _NUMBERS.isdisjoint(criteria)  # That mostly finds its person without any history.
    return Wanted(history.union(masker, stillborn), frozenset(criteria) | (frozenset() if is_by_number else history))
