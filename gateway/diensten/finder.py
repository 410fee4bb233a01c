"""Finding persons by what they have: the index proposes, each person decides, and the limits end a search early."""

import sys
import threading
import time
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import TypeVar

from berichten.autorisatie import Grant, Vorm
from berichten.catalogus import ZOEKRESULTAAT
from berichten.zoeken import Optie, Zoekvraag, fold
from gateway.diensten.outcomes import SearchEnded, SearchTooWide
from gateway.diensten.request import Request
from gateway.limits import USUAL_ZOEKRESULTATEN
from gateway.store import deadline, index, personen
from gateway.store.personen import Stored

T = TypeVar("T")

ZOEKVORM = Vorm(ZOEKRESULTAAT, verantwoording=False, beknopt=True)
"""R2263: the short form in which BRP0200 and StUF give the persons that a search has found."""

_BATCH = 40
_NUMBERS = {index.BSN: "bsn", index.ANUMMER: "anummer"}
_slots = cache(threading.Semaphore)


def searchable(request: Request) -> Container[str]:
    """The attributes that a condition can be about: those that the register or else the index can search by."""
    return request.register.searchable if request.register else index.VELDEN


def most_results(grant: Grant) -> int:
    """R2289: the most persons that one search under this grant may find."""
    return grant.dienst.max_zoekresultaten or USUAL_ZOEKRESULTATEN


def condition(element: str, waarde: str, *, is_prefix: bool, only_current: bool) -> index.Condition:
    """What to ask the index for persons who have this value, or a value that begins with it."""
    low = fold(waarde)
    return index.Condition(element, [(low, low + chr(sys.maxunicode) if is_prefix else low)], only_current)


class Finder:
    """The searches of one request, which share its limits. Each reads only as far as its caller asks."""

    def __init__(self, request: Request, grant: Grant) -> None:
        self.request, self.grant = request, grant
        self.deadline = time.monotonic() + request.limits.seconds
        self.may_read = request.limits.candidates

    def find(self, vraag: Zoekvraag) -> Iterator[tuple[Stored, set[str]]]:
        """Each person who meets a zoekvraag and may be delivered, with the BAG ids of the addresses that met it."""
        candidates = self.candidates(_conditions(vraag, self.request))
        return self.matching(candidates, lambda stored: vraag.match(stored.persoonslijst))

    def matching(self, candidates: Iterable[Stored], match: Callable[[Stored], T | None]) -> Iterator[tuple[Stored, T]]:
        """Each candidate that `match` gives a value for and that may be delivered (R2287, R2399, R1983)."""
        for stored in candidates:
            found = match(stored)
            if found is not None and not self.request.why_not(stored, self.grant):
                yield stored, found

    def candidates(self, *alternatives: Sequence[index.Condition]) -> Iterator[Stored]:
        """The persons who may meet all the conditions of one of the alternatives. They have not been judged yet.

        R2285 is raised last, so that whoever may be delivered decides the answer for as long as possible.
        A request that may ask the register searches only there, because the copy cannot know whom it lacks.
        """
        if self.request.register:
            yield from self.request.register.search(alternatives)
            return
        proposed = [self._proposed(conditions) for conditions in alternatives]
        ids = list(dict.fromkeys(id_ for each in proposed for id_ in each))
        allowed, is_all = ids[: self.may_read], all(len(each) <= self.may_read for each in (ids, *proposed))
        self.may_read -= len(allowed)
        for start in range(0, len(allowed), _BATCH):
            for stored in personen.by_ids(self.request.db, allowed[start : start + _BATCH]):
                if time.monotonic() > self.deadline:
                    raise SearchEnded("R2284")
                yield stored
        if not is_all:
            raise SearchEnded("R2285")

    def _proposed(self, conditions: Sequence[index.Condition]) -> Sequence[int]:
        """The ids that the index proposes. If there are more than may be read, they are not all."""
        db = self.request.db
        if any(map(self._is_shared_number, conditions)):
            return ()
        if conditions:
            ids = index.candidates(db, conditions, self.may_read + 1, self.request.limits.terms)
            if ids is not None:
                return ids
        elif (everybody := personen.last_id(db)) <= self.may_read:
            return range(1, everybody + 1)
        raise SearchTooWide("R2284")

    def _is_shared_number(self, asked: index.Condition) -> bool:
        """A number that two standing persons share names neither."""
        column = _NUMBERS.get(asked.element)
        return bool(column and personen.shared_numbers(self.request.db, column, [low for low, _ in asked.ranges]))


@contextmanager
def searching(request: Request, grant: Grant) -> Iterator[Finder]:
    """A finder for the searches of one request. Raises SearchEnded, also if no more searches may run now."""
    slots = _slots(request.limits.concurrent)
    if not slots.acquire(blocking=False):
        raise SearchEnded("R2340")
    try:
        finder = Finder(request, grant)
        with deadline.until(request.db, finder.deadline):
            yield finder
    except deadline.Overdue:
        raise SearchEnded("R2284") from None
    finally:
        slots.release()


def _conditions(vraag: Zoekvraag, request: Request) -> list[index.Condition]:
    """A condition for each searchable element of a zoekvraag, however often the request names it."""
    is_today = bool(request.register) and not vraag.reaches_before(request.today)
    found = {
        each.element: condition(
            each.element,
            each.waarde,
            is_prefix=each.optie.is_vanaf,
            only_current=is_today or vraag.only_current(each.part),
        )
        for each in vraag.criteria
        if each.element in searchable(request) and each.optie is not Optie.LEEG
    }
    return list(found.values())
