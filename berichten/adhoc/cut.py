"""What of an LO3 list goes to a partner.

The other formats take a person through the pipeline. This service gives the register's own values, so `cut` is all that
stands between a stored list and a reply. It copies nothing that it has not been told to.
"""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from berichten.adhoc.messages import place_of
from berichten.autorisatie import Lijstrechten
from berichten.lo3 import HISTORIE, Lijst, Rij, is_stillborn, rubriek

ONJUIST, _IN_ONDERZOEK, _ANUMMER = "e8410", "e8310", "e0110"
_ONDERZOEK = ("e8310", "e8320", "e8330")
_RNI_DEELNEMER = ("e8810", "e8820")
_INSCHRIJVING, _KIND = "c07", "c09"
_OPSCHORTING_AND_VERIFICATIE = ("e6710", "e6720", "e7110", "e7120")
_WHOLE_CATEGORY = ("0000", "9999")


class _RowPlan(NamedTuple):
    """The elements that may be copied from the current rows of one category, or from its historical rows."""

    asked: frozenset[str] = frozenset()
    onderzoek: frozenset[str] = frozenset()
    """These come unasked if the row's onderzoek covers an element that was asked (LO 3.3.9)."""
    rni_deelnemer: frozenset[str] = frozenset()
    """These come unasked with anything else of the row (LO 3.3.10)."""


_Plan = dict[str, tuple[_RowPlan, _RowPlan]]
"""The plan of the current rows and that of the history, for each category."""


def cut(lijst: Lijst, masker: tuple[str, ...], rechten: Lijstrechten) -> Lijst:
    """The rubrieken of a list that are both asked and granted, with what the register sends along unasked.

    A person of whom something goes also gets the opschorting and the verificatie (LO 5.3.8.4).
    """
    only_asked, with_inschrijving = _plans(masker, rechten)
    result = _copied(lijst, only_asked)
    return result and dict(sorted((result | _copied(lijst, with_inschrijving)).items()))


def _copied(lijst: Lijst, plan: _Plan) -> Lijst:
    result: Lijst = {}
    for categorie, (current_plan, history_plan) in plan.items():
        for current, history in stapels(lijst, categorie):
            stapel = _copied_row(current, current_plan)
            if older := [row for old in history if (row := _copied_row(old, history_plan))]:
                stapel[HISTORIE] = older
            if stapel:
                result.setdefault(categorie, []).append(stapel)
    return result


def _copied_row(row: Rij, plan: _RowPlan) -> Rij:
    elements = plan.asked.intersection(row)
    if _IN_ONDERZOEK in row and _covers(row[_IN_ONDERZOEK], plan.asked):
        elements |= plan.onderzoek.intersection(row)
    if elements:
        elements |= plan.rni_deelnemer.intersection(row)
    return {element: row[element] for element in elements}


def _covers(aanduiding: str, asked: Iterable[str]) -> bool:
    """Whether 83.10 names one of the elements, or its group or category. An A-nummer is never in onderzoek."""
    named = aanduiding[2:]
    return any(
        named in (element[1:], f"{element[1:3]}00", *_WHOLE_CATEGORY) for element in asked if element != _ANUMMER
    )


def stapels(lijst: Lijst, categorie: str) -> Iterator[tuple[Rij, list[Rij]]]:
    """The current row and the history of each stack that counts, for a reply and for a search alike.

    A row that is marked onjuist does not count, and neither does the stack of a stillborn child.
    """
    for stapel in lijst.get(categorie, ()):
        if ONJUIST not in stapel and not (categorie == _KIND and is_stillborn(stapel)):
            yield stapel, [old for old in stapel.get(HISTORIE, ()) if ONJUIST not in old]


@lru_cache(maxsize=256)
def _plans(masker: tuple[str, ...], rechten: Lijstrechten) -> tuple[_Plan, _Plan]:
    """The plan of what was asked, and the plan of category 07 with its unasked extras."""
    asked: dict[tuple[str, bool], set[str]] = {}
    for categorie, element, is_historical in map(place_of, filter(rechten.grants, masker)):
        asked.setdefault((categorie, is_historical), set()).add(element)

    def unasked(categorie: str, elements: Iterable[str], historical: bool = False) -> frozenset[str]:
        return frozenset(e for e in elements if not rechten.excludes(rubriek(categorie, e, historical=historical)))

    def row_plan(categorie: str, historical: bool, also: frozenset[str] = frozenset()) -> _RowPlan:
        onderzoek = unasked(categorie, _ONDERZOEK, historical)
        return _RowPlan(
            also.union(asked.get((categorie, historical), ())),
            onderzoek if _IN_ONDERZOEK in onderzoek else frozenset(),  # Its dates alone would tell what 83.10 covers.
            unasked(categorie, _RNI_DEELNEMER, historical),
        )

    inschrijving = row_plan(_INSCHRIJVING, False, unasked(_INSCHRIJVING, _OPSCHORTING_AND_VERIFICATIE))
    return (
        {categorie: (row_plan(categorie, False), row_plan(categorie, True)) for categorie, _ in asked},
        {_INSCHRIJVING: (inschrijving, _RowPlan())},
    )
