"""Finding the persons of a zoekvraag: the index proposes, each person decides, and the limits end it early."""

import sys
import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache

from berichten.autorisatie import Grant, Vorm
from berichten.catalogus import ZOEKRESULTAAT
from berichten.zoeken import Optie, Zoekvraag, fold
from gateway.diensten.request import Request
from gateway.store import deadline, index, personen
from gateway.store.personen import Stored

ZOEKVORM = Vorm(ZOEKRESULTAAT, verantwoording=False, beknopt=True)  # R2263

_BATCH = 40
_NUMBERS = {index.BSN: "bsn", index.ANUMMER: "anummer"}
_slots = cache(threading.Semaphore)


class Finder:
    """The searches of one request, which share its limits."""

    def __init__(self, request: Request, grant: Grant) -> None:
        self.request, self.grant = request, grant
        self.deadline = time.monotonic() + request.limits.seconds
        self.may_read = request.limits.candidates

    def find(self, vraag: Zoekvraag) -> Iterator[tuple[Stored, set[str]]]:
        """Each match that may be delivered (R2287, R2399, R1983), with its BAG ids. Reads only as far as is asked."""
        request = self.request
        if self._names_shared_number(vraag):
            return
        for stored in self._read(self._candidates(vraag)):
            if time.monotonic() > self.deadline:
                raise request.refusal("R2284")
            adressen = vraag.match(stored.persoonslijst)
            if adressen is not None and not request.why_not(stored, self.grant):
                yield stored, adressen

    def _names_shared_number(self, vraag: Zoekvraag) -> bool:
        """A number that two standing persons share names neither."""
        asked = {(_NUMBERS[each.element], each.waarde) for each in vraag.criteria if each.element in _NUMBERS}
        return any(personen.shared_numbers(self.request.db, column, [number]) for column, number in asked)

    def _candidates(self, vraag: Zoekvraag) -> Sequence[int]:
        """More than may be read means that these are not all."""
        db = self.request.db
        if conditions := _conditions(vraag):
            ids = index.candidates(db, conditions, self.may_read + 1, self.request.limits.terms)
            if ids is not None:
                return ids
        elif (everybody := personen.last_id(db)) <= self.may_read:
            return range(1, everybody + 1)
        raise self.request.refusal("R2284")

    def _read(self, ids: Sequence[int]) -> Iterator[Stored]:
        """R2285 comes last, so that whoever may be delivered decides the answer for as long as possible."""
        allowed = list(dict.fromkeys(ids[: self.may_read]))
        is_all = len(ids) <= self.may_read
        self.may_read -= len(allowed)
        for start in range(0, len(allowed), _BATCH):
            yield from personen.by_ids(self.request.db, allowed[start : start + _BATCH])
        if not is_all:
            raise self.request.refusal("R2285")


@contextmanager
def searching(request: Request, grant: Grant) -> Iterator[Finder]:
    """R2340: a search does not wait for its turn."""
    slots = _slots(request.limits.concurrent)
    if not slots.acquire(blocking=False):
        raise request.refusal("R2340")
    try:
        finder = Finder(request, grant)
        with deadline.until(request.db, finder.deadline):
            yield finder
    except deadline.Overdue:
        raise request.refusal("R2284") from None
    finally:
        slots.release()


def _conditions(vraag: Zoekvraag) -> list[index.Condition]:
    """One for each indexed element, however often the request names it."""
    found = {}
    for criterium in vraag.criteria:
        if criterium.element in index.VELDEN and criterium.optie is not Optie.LEEG:
            low = fold(criterium.waarde)
            high = low + chr(sys.maxunicode) if criterium.optie.is_vanaf else low
            only_current = vraag.only_current(criterium.part)
            found[criterium.element] = index.Condition(criterium.element, [(low, high)], only_current)
    return list(found.values())
