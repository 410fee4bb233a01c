"""Narrowing in SQL: the persons that a run must read at all. The index proposes, and the evaluator decides."""

import heapq
import re
from array import array
from collections.abc import Iterator, Sequence
from itertools import groupby
from os.path import commonprefix

import sqlalchemy as sa

from berichten.catalogus import ELEMENTEN
from berichten.expressies import Constraint
from gateway.selectie.partition import Selector
from gateway.store import index, personen

_LAST = "\U0010ffff"
_CHUNK = 5000
_MAX_SPANS = 200  # SQLite refuses a deeper expression.


def kandidaten(db: sa.Connection, selectors: Sequence[Selector], narrow: bool) -> Sequence[int]:
    """Give the ids of everybody whom any of the tasks may select, in ascending order."""
    everybody = range(1, personen.last_id(db) + 1)
    found = []
    for selector in selectors:
        ids = _of_task(db, selector, len(everybody)) if narrow else None
        if ids is None:
            return everybody
        found.append(ids)
    return array("I", (id_ for id_, _ in groupby(heapq.merge(*found))))


def listed(db: sa.Connection, nummers: frozenset[str]) -> Iterator[tuple[int, str]]:
    """Each person whose current number is on a selectielijst, with that number."""
    ordered, persoon = sorted(nummers), personen.persoon.c
    column = persoon.bsn if len(ordered[0]) == 9 else persoon.anummer
    for start in range(0, len(ordered), _CHUNK):
        yield from db.execute(sa.select(persoon.id, column).where(column.in_(ordered[start : start + _CHUNK])))


def _of_task(db: sa.Connection, selector: Selector, total: int) -> Sequence[int] | None:
    if selector.nummers:
        return sorted(id_ for id_, _ in listed(db, selector.nummers))
    expressies = selector.criterium + ([] if selector.removes else selector.grant.populatiebeperking)
    conditions = (_condition(each) for expressie in expressies for each in expressie.necessary(selector.context()))
    queries = [index.matching(condition) for condition in conditions if condition][:16]
    if not queries:
        return None
    # Beside a rare value, a common one costs more to read than it saves.
    rare = [query for query in queries if db.scalar(query.offset(total // 50).limit(1)) is None]
    matches = sa.intersect(*(rare or queries)).subquery()
    return array("I", db.scalars(sa.select(matches.c.persoon_id).distinct().order_by(matches.c.persoon_id)))


def _condition(constraint: Constraint) -> index.Condition | None:
    attribuut = ELEMENTEN[constraint.element].attribuut
    if constraint.element not in index.VELDEN or not attribuut:
        return None
    ranges = {_folded(low, high, is_code=bool(attribuut.type.pattern)) for low, high in constraint.ranges}
    too_many = len(ranges) > _CHUNK // 4 or sum(low != high for low, high in ranges) > _MAX_SPANS
    if too_many or ("", _LAST) in ranges or any("\0" in low for low, _ in ranges):
        return None
    return index.Condition(constraint.element, sorted(ranges))


def _folded(low: str, high: str, is_code: bool) -> tuple[str, str]:
    """A range that holds the folded form of each text from `low` to `high`.

    Folding changes the order of letters, so of free text only what both ends begin with is of use. A code or date is
    ASCII, in which folding moves nothing past a digit.
    """
    if low == high:
        return index.fold(low), index.fold(low)
    shared = index.fold(commonprefix([low, high]))  # noqa: RUF071 (texts, not paths)
    first, last = (re.split("[^0-9-]", end)[0] for end in (low, high))
    if is_code and first != last:
        return first, last + _LAST
    return shared, shared + _LAST
