"""The rights to the facts of an LO3 list that BRP0200 has no place for.

No wildcard reaches these facts. They follow their rubriek or their counterparts in BRP0200, so that a bundel which was
written without a thought of them shows no more than it meant to.
"""

from dataclasses import replace
from functools import lru_cache

from berichten.autorisatie import names, rubrieken
from berichten.autorisatie.rechten import Rechten
from berichten.catalogus import COUNTERPARTS, LO3_PARTS, PERSOON, Elementsoort, Part

_GROUPS = frozenset(part.naam for part in LO3_PARTS)
_ATTRIBUTES = frozenset(part.element_naam(tag) for part in LO3_PARTS for tag in part.by_tag)
_COUNTERPARTS = {fact: {part.element_naam(tag) for part, tag in found} for fact, found in COUNTERPARTS.items()}
_BIJHOUDING = PERSOON.child["bijhouding"]
_OPSCHORTING = _BIJHOUDING.element_naam("nadereBijhoudingsaardCode")


@lru_cache(maxsize=1024)
def with_facts(rechten: Rechten, entries: tuple[str, ...], attributen: tuple[str, ...]) -> Rechten:
    """Add the rights to the facts, for a bundel with these `rubrieken` (the entries) and `attributen`."""
    by_rubriek, by_name = rubrieken.granted(entries, attributen), names.resolve(attributen, Elementsoort.ATTRIBUUT)
    named = {*by_rubriek.attributen, *attributen}
    facts = {
        fact
        for fact, counterparts in _COUNTERPARTS.items()
        if (counterparts <= rechten.attributen and counterparts & by_name.granted)
        or (fact in named and counterparts.isdisjoint(by_name.excluded))
    }
    of_bijhouding = rechten.attributen.intersection(map(_BIJHOUDING.element_naam, _BIJHOUDING.own_tags))
    return replace(
        rechten,
        attributen=(rechten.attributen - _ATTRIBUTES) | (facts - rechten.excluded),
        materiele_historie=_with_history(rechten, rechten.materiele_historie, "datumEindeGeldigheid"),
        formele_historie=_with_history(rechten, rechten.formele_historie, "tijdstipVerval"),
        verantwoording=rechten.verantwoording - _GROUPS,
        only_opschorting=of_bijhouding == {_OPSCHORTING} and _OPSCHORTING not in by_name.granted,
    )


def _with_history(rechten: Rechten, groups: frozenset[str], mark: str) -> frozenset[str]:
    """Give a group of facts the history that all its counterparts have. `mark` tells that a row is such history."""

    def has_history(part: Part) -> bool:
        others = {other for tag in part.by_tag for other, _ in COUNTERPARTS.get(part.element_naam(tag), ())}
        return bool(others) and all(other.groep in groups and not rechten.excludes(other, mark) for other in others)

    return (groups - _GROUPS).union(part.naam for part in LO3_PARTS if has_history(part))
