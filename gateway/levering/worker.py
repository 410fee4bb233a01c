"""Empties the outbox: at least once, in order for each partij and person, and to all partners at the same time.

One thread does all the work in the store, in short transactions. Each message then gets a thread that only talks to
its partner, so a slow partner holds no database connection and no transaction.
"""

import logging
import queue
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import sqlalchemy as sa

from berichten.autorisatie import Autorisatie, Grant
from berichten.base import datum
from gateway.levering.afleverpunt import Afleverpunt, ClientTls, Outcome, envelope
from gateway.levering.koppelvlakken import koppelvlak_of
from gateway.levering.ontvangers import Ontvangers, ontvangers
from gateway.levering.recheck import Recheck
from gateway.limits import DELIVERY_SECONDS, MAX_DELIVERIES_AT_ONCE, MAX_RETRY_SECONDS
from gateway.store import Store, StoreError, archief, outbox
from gateway.store.outbox import Due, Entry, Reden

__all__ = ["ClientTls", "Worker"]

log = logging.getLogger(__name__)

_LOCK = "outbox"
_STEPS = 8
"""The answers that one transaction stores, and the messages that it checks. Requests wait for it on SQLite."""
_RETRIES = 4
"""The toegangen whose failed message one look at the outbox tries again, so that many outages cost little.

Each that succeeds lets the next look try as many more: when our own network is back, all partners soon are.
"""


@dataclass
class _Lane:
    """A toegang that is being served, one message at a time."""

    toegang: int
    afleverpunt: Afleverpunt | None = None
    after: int = 0
    """The id of its last message. Older ones that must wait are passed over once, not for each message."""

    def close(self) -> None:
        if self.afleverpunt:
            self.afleverpunt.close()


@dataclass
class _Try:
    lane: _Lane
    grant: Grant
    entry: Entry
    bericht: bytes
    outcome: Outcome = Outcome("the gateway failed while it sent this message")  # noqa: RUF009


class Worker:
    """Any number of workers can share a store. The one that has the lock sends, and keeps it until it is idle."""

    def __init__(
        self,
        store: Store,
        get_autorisatie: Callable[[], Autorisatie],
        tls: ClientTls | None = None,
        *,
        archive: bool = True,
        first_delay: float = 1,
        timeout: float = DELIVERY_SECONDS,
    ) -> None:
        self.store, self.get_autorisatie, self.archive = store, get_autorisatie, archive
        self.first_delay, self.timeout = first_delay, timeout
        self._tls = (tls or ClientTls()).context()
        self._lanes: dict[int, _Lane] = {}
        self._ready: deque[_Lane] = deque()
        """Lanes that wait for their next message. The others have one on its way, or in `_answered`."""
        self._answered: queue.SimpleQueue[_Try] = queue.SimpleQueue()
        self._next_look = 0.0
        self._is_paced = True
        self._recovered = 0

    def run(self, stop: threading.Event, *, until_idle: bool = False) -> None:
        """Until `stop` is set or, if asked, nothing more can be sent right now."""
        self._is_paced = not until_idle
        while not stop.is_set():
            try:
                if due := self._look():
                    with self.store.lock(_LOCK, wait=False) as is_ours:
                        if is_ours:
                            self._send_until_idle(due, stop)
                elif until_idle:
                    return
            except Exception as error:  # A server must go on delivering once the cause has passed.
                if until_idle:
                    raise
                log.error("deliveries wait: %s", error if isinstance(error, StoreError) else type(error).__name__)
                stop.wait(5 * self.first_delay)
            stop.wait(self._next_look - time.monotonic())

    def _today(self) -> Ontvangers:
        return ontvangers(self.get_autorisatie(), datetime.now(UTC))

    def _look(self) -> list[int]:
        """The toegangen that have a message to send and are not being served."""
        today, now = self._today(), datum.tijdstip(datetime.now(UTC))
        with self.store.read() as db:
            due, waiting = outbox.agenda(db, now)
            # A look costs a little for each toegang that waits, so with many of them it is taken less often.
            self._next_look = time.monotonic() + self.first_delay * (1 / 4 + waiting / 333)
            room = MAX_DELIVERIES_AT_ONCE - len(self._lanes)
            allowed, self._recovered = _RETRIES * (1 + self._recovered), 0
            # Partners that keep failing may take half of the room, so that the others still get their turn.
            retries = min(allowed, room - MAX_DELIVERIES_AT_ONCE // 2) if self._is_paced else room
            found: list[int] = []
            for toegang, _, since in _in_turn([each for each in due if each.toegang not in self._lanes]):
                if len(found) >= room or (since and retries <= 0):
                    break
                if _next_due(db, today, _Lane(toegang), now):
                    found.append(toegang)
                    retries -= bool(since)
        return found

    def _send_until_idle(self, due: list[int], stop: threading.Event) -> None:
        try:
            self._open_lanes(due)
            while self._lanes:
                answered = self._collect()
                if not self.store.holds(_LOCK):
                    log.warning("the lock on the outbox was lost; what was on its way may be sent again")
                    self._step(answered, take_more=False)
                    return
                if answered or self._ready:
                    self._step(answered, take_more=not stop.is_set())
                if self._lanes and not stop.is_set() and time.monotonic() >= self._next_look:
                    self._open_lanes(self._look())
        finally:
            self._abandon()

    def _open_lanes(self, due: list[int]) -> None:
        for lane in self._lanes.values():
            lane.after = 0
        for toegang in due:
            self._lanes[toegang] = _Lane(toegang)
            self._ready.append(self._lanes[toegang])

    def _abandon(self) -> None:
        """After a failure of the store. Tries that are still out report to a queue that nobody reads."""
        for lane in self._ready:
            lane.close()
        self._lanes, self._ready, self._answered = {}, deque(), queue.SimpleQueue()

    def _collect(self) -> list[_Try]:
        """The tries that have ended. With nothing else to do, it waits for one until the next look."""
        answered = []
        with suppress(queue.Empty):
            wait = max(self._next_look - time.monotonic(), self.first_delay / 20)
            answered.append(self._answered.get(block=not self._ready, timeout=wait))
            while len(answered) < _STEPS:
                answered.append(self._answered.get_nowait())
        return answered

    def _step(self, answered: list[_Try], *, take_more: bool) -> None:
        """One transaction stores answers and clears the next messages. Those leave once it is on disk."""
        today, now, secret, cleared = self._today(), datetime.now(UTC), self.store.secret, []
        with self.store.write() as db:
            for each in answered:
                self._settle(db, each, now)
                if each.outcome.is_outage:
                    self._close(each.lane)
                else:
                    self._ready.append(each.lane)
            recheck = Recheck(db, today.autorisatie, secret, now)
            for lane in [self._ready.popleft() for _ in range(min(_STEPS, len(self._ready)))]:
                entry = _next_due(db, today, lane, datum.tijdstip(now)) if take_more else None
                grant = entry and today.grant_of(entry)
                if not (entry and grant):
                    self._close(lane)
                    continue
                lane.after = entry.id
                if attempt := self._clear(recheck, lane, grant, entry):
                    cleared.append(attempt)
                else:
                    self._ready.append(lane)
        for attempt in cleared:
            threading.Thread(target=self._post, args=(attempt, self._answered), daemon=True).start()

    def _close(self, lane: _Lane) -> None:
        self._lanes.pop(lane.toegang).close()

    def _clear(self, recheck: Recheck, lane: _Lane, grant: Grant, entry: Entry) -> _Try | None:
        """The message as it may go now, or None when it was withheld, dropped just now, or cannot be checked."""
        db = recheck.db
        try:
            stored = outbox.bericht(db, entry.id)
            result = recheck.cleared(entry, grant, stored) if stored else Reden.OPGEGEVEN
            if isinstance(result, Reden):
                _log(logging.INFO, entry, f"is withheld: {result}")
                return None
            entry, bericht = result
            prepared = koppelvlak_of(grant).prepare(db, entry, grant, bericht)
        except (sa.exc.SQLAlchemyError, StoreError):
            raise
        except Exception as error:  # One damaged person or message must not hold up all others.
            cause = f"it cannot be checked ({type(error).__name__})"
            outbox.postpone(db, entry, cause, self._retry_at(entry, recheck.now), storing=False)
            _log(logging.ERROR, entry, f"failed: {cause}")
            return None
        # Noted before it leaves: after a crash, the protocollering must not say that it never did.
        is_there = outbox.update(db, entry, None if prepared == bericht else prepared, verzonden=True)
        return _Try(lane, grant, entry, prepared) if is_there else None

    def _post(self, attempt: _Try, answered: queue.SimpleQueue[_Try]) -> None:
        try:
            lane, url, koppelvlak = attempt.lane, str(attempt.grant.toegang.afleverpunt), koppelvlak_of(attempt.grant)
            if lane.afleverpunt is None or lane.afleverpunt.url != url:
                lane.close()
                lane.afleverpunt = Afleverpunt(url, self._tls, self.timeout)
            attempt.outcome = lane.afleverpunt.post(
                attempt.bericht, koppelvlak.soap_action, lambda answer: koppelvlak.refusal(answer, attempt.entry)
            )
        finally:
            answered.put(attempt)

    def _settle(self, db: sa.Connection, attempt: _Try, now: datetime) -> None:
        entry, outcome = attempt.entry, attempt.outcome
        if outcome.failure is None:
            outbox.arrived(db, entry)
            self._recovered += bool(entry.pogingen)
            _log(logging.INFO, entry, "arrived")
        else:
            values = {"storing": outcome.is_outage, "verzonden": entry.verzonden or outcome.has_left}
            outbox.postpone(db, entry, outcome.failure, self._retry_at(entry, now), **values)
            _log(logging.WARNING, entry, f"failed: {outcome.failure}")
        # The try that was taken, and of the others the first that left: a partner can refuse a message for weeks.
        if self.archive and (outcome.failure is None or (outcome.has_left and not entry.verzonden)):
            archief.record(db, [_archived(attempt, now)])

    def _retry_at(self, entry: Entry, now: datetime) -> str:
        delay = min(self.first_delay * 2 ** min(entry.pogingen, 30), MAX_RETRY_SECONDS)
        return datum.tijdstip(now + timedelta(seconds=delay))


def _in_turn(due: list[Due]) -> list[Due]:
    """New messages, and then those that failed: one that is newest, and the others by how long they have been due.

    So a partner that falters for a moment does not queue behind all that have been down for hours.
    """
    newest_failed = max((each for each in due if each.since), key=lambda each: each.id, default=None)
    return sorted(due, key=lambda each: (bool(each.since), each is not newest_failed, each.since, each.id))


def _next_due(db: sa.Connection, today: Ontvangers, lane: _Lane, now: str) -> Entry | None:
    grants = today.usable.get(lane.toegang)
    if not grants:
        return None
    partij = next(iter(grants.values())).partij.code
    return outbox.next_due(db, partij, lane.toegang, grants, now, lane.after)


def _archived(attempt: _Try, now: datetime) -> archief.Bericht:
    return archief.Bericht(
        tijdstip=datum.tijdstip(now),
        referentienummer=attempt.entry.referentienummer,
        cross_referentienummer="",
        partij=attempt.entry.partij,
        ondertekenaar=None,
        transporteur=None,
        operatie=archief.LEVERING_NIET_AANGENOMEN if attempt.outcome.failure else archief.LEVERING,
        verzoek=archief.pack(envelope(attempt.bericht)),
        antwoord=archief.pack(attempt.outcome.answer),
    )


def _log(level: int, entry: Entry, result: str) -> None:
    extra = {"referentienummer": entry.referentienummer}
    log.log(level, "%s %s for partij %s %s", entry.soort, entry.referentienummer, entry.partij, result, extra=extra)
