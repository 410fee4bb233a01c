"""Which object of a newer version of a person is which object of the stored one. Their keys do not tell."""

from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from berichten.base import UNKNOWN
from berichten.catalogus import FORMELE_HISTORIE, GEGEVEN_IN_ONDERZOEK, Historie, Part
from berichten.persoon.persoonslijst import (
    ACTIE_VERVAL_TBV_MUTATIES,
    OUDER_AANDUIDING,
    TBV_MUTATIES,
    Voorkomen,
    Waarden,
    is_lapsed,
)

Object = Sequence[Voorkomen]
"""The elements of one object: the rows of an adres, or the one element of a role, relatie or onderzoek."""
Content = frozenset[tuple[str, str]]

_NOT_CONTENT = frozenset(
    {"objectSleutel", "voorkomenSleutel", "actieAanpassingGeldigheid", TBV_MUTATIES, ACTIE_VERVAL_TBV_MUTATIES}
    | {attribuut.tag for attribuut in FORMELE_HISTORIE}
)
# What tells objects of one kind apart, by tag of part and attribute, and how much it counts. Any of it may change,
# so two objects are the same when what agrees weighs at least as much as what differs.
_WEIGHTS = {
    ("identificatienummers", "administratienummer"): 3,
    ("identificatienummers", "burgerservicenummer"): 3,
    ("samengesteldeNaam", "voornamen"): 2,
    ("samengesteldeNaam", "geslachtsnaamstam"): 1,
    ("geboorte", "datum"): 2,
    ("relatie", "datumAanvang"): 1,
    ("ouderschap", "datumAanvangGeldigheid"): 1,
    ("ouder", OUDER_AANDUIDING): 1,
    ("reisdocument", "nummer"): 1,
    ("reisdocument", "datumUitgifte"): 1,
    ("onderzoek", "datumAanvang"): 2,
    ("onderzoek", "omschrijving"): 3,
}


def content(waarden: Waarden) -> Content:
    """Give what a row says, without its keys and without when and why it was registered."""
    return frozenset(item for item in waarden.items() if item[0] not in _NOT_CONTENT)


def without_end(said: Content) -> Content:
    """Leave out when and why a row ended, so that it equals the row that it was before it ended."""
    return frozenset(item for item in said if item[0] not in ("datumEindeGeldigheid", "redenVerliesCode"))


def objects_of(part: Part, rows: Sequence[Voorkomen]) -> list[Object]:
    """Group the elements of a part by the object that they belong to."""
    if part.children or part is GEGEVEN_IN_ONDERZOEK:
        return [[row] for row in rows]
    by_key: dict[str | None, list[Voorkomen]] = {}
    for row in rows:
        by_key.setdefault(row.waarden.get("objectSleutel"), []).append(row)
    return list(by_key.values())


class _Profile(NamedTuple):
    identity: object
    """What cannot change in an object."""
    clues: dict[tuple[str, str], set[str]]
    rows: set[Content]


def _profile(part: Part, elements: Object) -> _Profile:
    first = elements[0]
    identity: object = content(first.waarden)
    if part is not GEGEVEN_IN_ONDERZOEK:
        relaties = [tag for tag in first.delen if part.child[tag].objecttype == "Relatie"]
        identity = (*relaties, *(first.waarden.get(each.tag) for each in part.attributen if each.identiteit))
    profile = _Profile(identity, {}, set())
    todo = [(part.tag, element) for element in elements]
    for tag, row in todo:
        todo += [(child, each) for child, rows in row.delen.items() for each in rows]
        if not is_lapsed(row.waarden):
            profile.rows.add(content(row.waarden))
            for attribute, value in row.waarden.items():
                if (tag, attribute) in _WEIGHTS and value not in (UNKNOWN, "."):
                    profile.clues.setdefault((tag, attribute), set()).add(value)
    return profile


def _likeness(old: _Profile, new: _Profile) -> tuple[int, int] | None:
    """Rate how surely two profiles are of one object. Give None if they are not."""
    if old.identity != new.identity:
        return None
    shared = old.clues.keys() & new.clues.keys()
    agree = sum(_WEIGHTS[clue] for clue in shared if old.clues[clue] & new.clues[clue])
    differ = sum(_WEIGHTS[clue] for clue in shared) - agree
    if (old.clues or new.clues) and (not agree or agree < differ):
        return None
    return agree - differ, -len(old.rows ^ new.rows)


def _can_change(part: Part, elements: Object) -> bool:
    """Tell whether an object can get new rows. One that is its own row, as a role is, cannot once it has lapsed."""
    return part.historie is not Historie.BESTAANSPERIODE or not is_lapsed(elements[0].waarden)


def pair_up(part: Part, stored: Sequence[Object], fresh: Sequence[Object]) -> dict[int, int]:
    """Give, for each known fresh object, the index of the stored one. The surest pairs go first."""
    if not (stored and fresh):
        return {}
    if not part.repeats:
        return {0: 0}
    old = {index: _profile(part, each) for index, each in enumerate(stored) if _can_change(part, each)}
    new = {index: _profile(part, each) for index, each in enumerate(fresh)}
    pairs: dict[int, int] = {}

    def pair(new_index: int, old_index: int) -> None:
        pairs[new_index] = old_index
        del new[new_index], old[old_index]

    unchanged: dict[object, list[int]] = {}
    for index, profile in old.items():
        unchanged.setdefault((profile.identity, frozenset(profile.rows)), []).append(index)
    for index, profile in list(new.items()):
        if same := unchanged.get((profile.identity, frozenset(profile.rows))):
            pair(index, same.pop())
    candidates = [
        (likeness, new_index, old_index)
        for new_index, old_index in product(new, old)
        if (likeness := _likeness(old[old_index], new[new_index]))
    ]
    for _, new_index, old_index in sorted(candidates, reverse=True):
        if new_index in new and old_index in old:
            pair(new_index, old_index)
    return pairs
