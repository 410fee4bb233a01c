"""Lists of element names, with `*` and `!`."""

from fnmatch import fnmatchcase
from functools import cache, lru_cache
from typing import NamedTuple

from berichten.catalogus import ELEMENTEN, PERSOON, Elementsoort, closest_element, specialisations

# Names that the register has for what a message holds under another name.
_HELD_AS = {
    "ActieBron.Document": "Document.*",
    "AdministratieveHandelingGedeblokkeerdeRegel.RegelCode": "GedeblokkeerdeMelding.RegelCode",
    "AdministratieveHandelingGedeblokkeerdeRegel.Identiteit": "GedeblokkeerdeMelding.Identiteit",
    "AdministratieveHandeling.Standaard": "AdministratieveHandeling.Identiteit",
}


class Resolved(NamedTuple):
    granted: frozenset[str]
    excluded: frozenset[str]
    """What a `!` took, and no later entry gave back."""


@cache
def known(soort: Elementsoort) -> frozenset[str]:
    return frozenset(naam for naam, element in ELEMENTEN.items() if element.soort is soort)


@lru_cache(maxsize=8192)
def matches(entry: str, soort: Elementsoort) -> frozenset[str]:
    """Give the elements that one entry stands for. A `!` takes them under each name that they have."""
    pattern = entry.removeprefix("!")
    if pattern != entry:
        found = matches(pattern, soort)
        special = (each for naam in found for each in specialisations(naam))
        return found.union(special, *(matches(_HELD_AS[naam], soort) for naam in found.intersection(_HELD_AS)))
    if "*" not in pattern:
        return known(soort) & {pattern}
    literal = pattern.replace("[", "[[]").replace("?", "[?]")
    start = pattern.partition("*")[0]
    return frozenset(naam for naam in known(soort) if naam.startswith(start) and fnmatchcase(naam, literal))


@lru_cache(maxsize=1024)
def fault(entry: str, soort: Elementsoort) -> str | None:
    """Say why an entry stands for nothing, if so. That is an error, because a misspelt `!` would show too much."""
    if matches(entry, soort):
        return None
    pattern = entry.removeprefix("!")[:200]
    meant = _meant(pattern.strip(), soort)
    return f"{pattern!r} names no {soort.value.lower()}" + (f"; did you mean {meant!r}?" if meant else "")


def _meant(pattern: str, soort: Elementsoort) -> str | None:
    """Guess the entry that was meant. People also confuse attributes, groups and objects."""
    stem = pattern.removesuffix("*").removesuffix(".")
    wholes = known(Elementsoort.GROEP) | known(Elementsoort.OBJECTTYPE)
    if soort is Elementsoort.GROEP:
        naam = closest_element(stem, known(soort)) or closest_element(stem, known(Elementsoort.ATTRIBUUT))
        part = ELEMENTEN[naam].part if naam else None
        return (part and part.groep) or (naam if naam in known(soort) else None)
    if stem == pattern and stem not in wholes and (naam := closest_element(stem, known(soort))):
        return naam
    whole = stem if stem in wholes else closest_element(stem, wholes)
    below = whole and whole.removesuffix(".Standaard").removesuffix(".Identiteit") + ".*"
    return below if below and matches(below, soort) else closest_element(stem, known(soort))


@lru_cache(maxsize=1024)
def resolve(entries: tuple[str, ...], soort: Elementsoort) -> Resolved:
    """Apply the entries of a list in order, so that a later entry wins."""
    granted: set[str] = set()
    excluded: set[str] = set()
    for entry in entries:
        found = matches(entry, soort)
        if entry.startswith("!"):
            granted -= found
            excluded |= found - _left_to_the_other_lists(found)
        else:
            granted |= found
            excluded -= found
    return Resolved(frozenset(granted), frozenset(excluded))


def _left_to_the_other_lists(taken: frozenset[str]) -> frozenset[str]:
    """Find the history attributes of the groups that a `!` takes whole, as `!Persoon.Adres.*` does.

    They do not count as excluded, so if a later entry gives some of the group back, its history comes along.
    """
    return frozenset(naam for whole, history in _groups() if whole <= taken for naam in history)


@cache
def _groups() -> list[tuple[frozenset[str], frozenset[str]]]:
    """List, for each group, the names of all its attributes and of those that come with the group."""
    groups = []
    for part in PERSOON.walk():
        if part.own_tags and part.groep:
            whole = frozenset(map(part.element_naam, part.by_tag))
            groups.append((whole, whole.difference(map(part.element_naam, part.own_tags))))
    return groups
