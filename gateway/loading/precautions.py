"""Precautions: the bars of held messages, which count at once and do not wait for the operator.

When a held change or a list in conflict brings a verstrekkingsbeperking, the stored persons that it may be about get
that bar at once, as a precaution: a row with the id of what is held. All rules for a bar then apply, without knowing
the difference. The row goes when that entry does, and leaves no history.
"""

from collections.abc import Iterable
from datetime import datetime

from berichten.base import datum
from berichten.catalogus import PERSOON
from berichten.persoon import NewKey, Persoonslijst, Voorkomen, is_current
from gateway.store.index import BARS, HELD_AS
from gateway.store.staged import Staged

Bar = str | None
"""The code of the partij that is barred, or None for all that can be."""

_FOR_ALL, _FOR_ONE = BARS


def of_message(staged: Staged) -> set[Bar]:
    """The bars that a whole list or a change gives."""
    return ({None} if staged.change.has_bar else set()) if staged.change else of_person(staged.persoonslijst())


def of_person(persoonslijst: Persoonslijst) -> set[Bar]:
    """The bars that a person has now."""
    rows = (row.waarden for row in persoonslijst.rows(_FOR_ONE))
    bars: set[Bar] = {row["partijCode"] for row in rows if is_current(row) and "partijCode" in row}
    return {None} if persoonslijst.current(_FOR_ALL) else bars


def uncovered(bars: set[Bar], *, by: set[Bar]) -> set[Bar]:
    """Those of these bars that the other set does not cover. A bar for all covers any other."""
    return set() if None in by else bars - by


def taken(persoonslijst: Persoonslijst, held_id: int, bars: set[Bar], now: datetime, new_key: NewKey) -> Persoonslijst:
    """The person with these bars, marked with the id of the held message. It is the same object if it has them."""
    if any(_is_precaution(row, held_id) for tag in BARS for row in persoonslijst.rows(tag)):
        return persoonslijst
    for partij in bars:
        tag, value = (_FOR_ONE, {"partijCode": partij}) if partij else (_FOR_ALL, {"waarde": "J"})
        keys = {name: new_key() for name in PERSOON.child[tag].sleutels}
        row = {**keys, "tijdstipRegistratie": datum.tijdstip(now), **value, HELD_AS: str(held_id)}
        persoonslijst = _with(persoonslijst, tag, [Voorkomen(row)])
    return persoonslijst


def bare(persoonslijst: Persoonslijst, held_id: int | None = None) -> Persoonslijst:
    """The person without any precaution, or without those that were taken for one held message."""
    for tag in BARS:
        rows = [row for row in persoonslijst.rows(tag) if not _is_precaution(row, held_id)]
        if len(rows) < len(persoonslijst.rows(tag)):
            persoonslijst = persoonslijst.with_rows(PERSOON.child[tag], rows)
    return persoonslijst


def carry_over(stored: Persoonslijst, version: Persoonslijst) -> Persoonslijst:
    """A new version of a person, with the precautions of the stored one."""
    for tag in BARS:
        version = _with(version, tag, (row for row in stored.rows(tag) if _is_precaution(row)))
    return version


def _with(persoonslijst: Persoonslijst, tag: str, rows: Iterable[Voorkomen]) -> Persoonslijst:
    extra = list(rows)
    return persoonslijst.with_rows(PERSOON.child[tag], [*extra, *persoonslijst.rows(tag)]) if extra else persoonslijst


def _is_precaution(row: Voorkomen, held_id: int | None = None) -> bool:
    return HELD_AS in row.waarden and held_id in (None, int(row.waarden[HELD_AS]))
