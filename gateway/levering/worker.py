"""Empties the outbox. Each message arrives at least once, and those about one person reach an application in order.

Each application that has something due gets a lane, in which one message is on its way at a time. All lanes go side by
side. One thread does the work in the store for all of them, in short transactions. Each message then gets a thread that
only talks to its application, so a slow application holds no database connection and delays nobody else.
"""

import logging
import queue
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime

import sqlalchemy as sa

from berichten.autorisatie import Autorisatie, Grant
from berichten.base import datum
from gateway.levering import failures, filling
from gateway.levering.afleverpunt import Afleverpunt, ClientTls, Outcome, envelope
from gateway.levering.koppelvlakken import koppelvlak_of
from gateway.levering.ontvangers import Ontvangers, ontvangers
from gateway.levering.recheck import Recheck
from gateway.levering.turns import Turns, next_due
from gateway.limits import DELIVERY_SECONDS
from gateway.store import Store, StoreError, archief, outbox, personen
from gateway.store.outbox import Entry, Reden

__all__ = ["ClientTls", "Worker"]

log = logging.getLogger(__name__)

_LOCK = "outbox"
_PER_TRANSACTION = 8
"""The answers that one transaction stores, and the messages that it checks. On SQLite, requests wait for it."""
_SECONDS_AFTER_ERROR = 5
_LEAST_SECONDS_FOR_ANSWER = 0.05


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
    """One attempt to deliver a message. The thread that posts it fills in the outcome."""

    lane: _Lane
    grant: Grant
    entry: Entry
    bericht: bytes
    outcome: Outcome = Outcome(failures.OUR_SENDING)  # noqa: RUF009


class Worker:
    """Sends the messages in the outbox. Several workers can share a store: one has the lock until it is idle.

    `first_delay` is the seconds before a first retry, and all other pauses scale with it. With `archive`, what is sent
    goes in the archive.
    """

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
        self._turns = Turns(first_delay, is_rationed=True)
        self._lanes: dict[int, _Lane] = {}
        self._ready: deque[_Lane] = deque()
        """The lanes that wait for their next message. The others have one on its way, or in `_answered`."""
        self._answered: queue.SimpleQueue[_Try] = queue.SimpleQueue()

    def run(self, stop: threading.Event, *, until_idle: bool = False) -> None:
        """Send until `stop` is set or, with `until_idle`, until nothing more can be sent right now."""
        self._turns = Turns(self.first_delay, is_rationed=not until_idle)
        while not stop.is_set():
            try:
                is_filling = self._fill()
                if due := self._look():
                    with self.store.lock(_LOCK, wait=False) as is_ours:
                        if is_ours:
                            self._serve(due, stop)
                elif until_idle and not is_filling:
                    return
            except Exception as error:  # A server must go on delivering once the cause has passed.
                if until_idle:
                    raise
                log.error("deliveries wait: %s", error if isinstance(error, StoreError) else type(error).__name__)
                stop.wait(_SECONDS_AFTER_ERROR * self.first_delay)
            stop.wait(self._turns.seconds_to_next_look)

    def _today(self) -> Ontvangers:
        return ontvangers(self.get_autorisatie(), datetime.now(UTC))

    def _fill(self) -> bool:
        """Take one step of a fill. It is taken once for each look, which is what paces it."""
        return filling.advance(self.store, self.get_autorisatie(), datetime.now(UTC))

    def _look(self) -> list[int]:
        """The toegangen that have a message to send and are not being served."""
        with self.store.read() as db:
            return self._turns.look(db, self._today(), datum.tijdstip(datetime.now(UTC)), being_served=self._lanes)

    def _serve(self, due: list[int], stop: threading.Event) -> None:
        """Serve these toegangen, and those that become due meanwhile, until every lane has closed."""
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
                if self._lanes and not stop.is_set() and self._turns.seconds_to_next_look <= 0:
                    self._fill()
                    self._open_lanes(self._look())
        finally:
            self._abandon()

    def _open_lanes(self, due: list[int]) -> None:
        for lane in self._lanes.values():
            lane.after = 0  # A message that it has passed over may be due by now.
        for toegang in due:
            self._lanes[toegang] = _Lane(toegang)
            self._ready.append(self._lanes[toegang])

    def _close(self, lane: _Lane) -> None:
        self._lanes.pop(lane.toegang).close()

    def _abandon(self) -> None:
        """Forget all lanes. After a failure of the store, a try that is still out reports to a queue nobody reads."""
        for lane in self._ready:
            lane.close()
        self._lanes, self._ready, self._answered = {}, deque(), queue.SimpleQueue()

    def _collect(self) -> list[_Try]:
        """The tries that have ended. If no lane is ready, this waits for one until it is time for the next look."""
        answered = []
        with suppress(queue.Empty):
            wait = max(self._turns.seconds_to_next_look, _LEAST_SECONDS_FOR_ANSWER * self.first_delay)
            answered.append(self._answered.get(block=not self._ready, timeout=wait))
            while len(answered) < _PER_TRANSACTION:
                answered.append(self._answered.get_nowait())
        return answered

    def _step(self, answered: list[_Try], *, take_more: bool) -> None:
        """Store these answers and check the next messages, in one transaction. Those leave once it is on disk."""
        today, now, secret, cleared = self._today(), datetime.now(UTC), self.store.secret, []
        with self.store.write() as db:
            for each in answered:
                self._settle(db, each, now)
                if each.outcome.is_outage:
                    self._close(each.lane)
                else:
                    self._ready.append(each.lane)
            recheck = Recheck(db, today.autorisatie, secret, now)
            for lane in [self._ready.popleft() for _ in range(min(_PER_TRANSACTION, len(self._ready)))]:
                entry = next_due(db, today, lane.toegang, datum.tijdstip(now), lane.after) if take_more else None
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

    def _clear(self, recheck: Recheck, lane: _Lane, grant: Grant, entry: Entry) -> _Try | None:
        """Make a message ready to go. Gives None when it is withheld, was dropped just now, or cannot be checked."""
        db = recheck.db
        # A load may be changing the person. Waiting for it could deadlock, so the message stays for the next look.
        if not personen.try_lock(db, entry.persoon_id):
            return None
        try:
            stored = outbox.bericht(db, entry.id)
            result = Reden.OPGEGEVEN if stored is None else recheck.cleared(entry, grant, stored)
            if isinstance(result, Reden):
                _log(logging.INFO, entry, f"is withheld: {result}")
                return None
            entry, bericht = result
            prepared = koppelvlak_of(grant).prepare(db, entry, grant, bericht)
        except (sa.exc.SQLAlchemyError, StoreError):
            raise
        except Exception as error:  # One damaged person or message must not hold up all others.
            cause = failures.of_our_check(error)
            outbox.postpone(db, entry, cause, self._turns.retry_at(entry, recheck.now), storing=False)
            _log(logging.ERROR, entry, f"failed: {cause}")
            return None
        # Note that it has left before it does: after a crash, the protocollering must not say that it never did.
        is_there = outbox.update(db, entry, None if prepared == bericht else prepared, verzonden=True)
        return _Try(lane, grant, entry, prepared) if is_there else None

    def _post(self, attempt: _Try, answered: queue.SimpleQueue[_Try]) -> None:
        """Post one message. This runs in a thread of its own, and does not touch the store."""
        try:
            lane, url, koppelvlak = attempt.lane, str(attempt.grant.toegang.afleverpunt), koppelvlak_of(attempt.grant)
            if lane.afleverpunt is None or lane.afleverpunt.url != url:
                lane.close()
                lane.afleverpunt = Afleverpunt(url, self._tls, self.timeout)
            attempt.outcome = lane.afleverpunt.post(
                attempt.bericht,
                koppelvlak.soap_action(attempt.entry),
                lambda answer: koppelvlak.refusal(answer, attempt.entry),
            )
        finally:
            answered.put(attempt)

    def _settle(self, db: sa.Connection, attempt: _Try, now: datetime) -> None:
        """Store what became of a try: the message leaves the outbox, or waits to be tried again."""
        entry, outcome = attempt.entry, attempt.outcome
        if outcome.failure is None:
            outbox.arrived(db, entry, datum.tijdstip(now))
            self._turns.note_arrival(entry)
            _log(logging.INFO, entry, "arrived")
        elif entry.persoon_id == outbox.NOBODY and not outcome.is_outage:
            outbox.drop(db, [entry.id])  # Many applications have no operation for such a message.
            _log(logging.WARNING, entry, f"is given up: {outcome.failure}")
        else:
            values = {"storing": outcome.is_outage, "verzonden": entry.verzonden or outcome.has_left}
            outbox.postpone(db, entry, outcome.failure, self._turns.retry_at(entry, now), **values)
            _log(logging.WARNING, entry, f"failed: {outcome.failure}")
        # A message can be refused for weeks, so of the tries that fail only the first to leave is archived.
        if self.archive and (outcome.failure is None or (outcome.has_left and not entry.verzonden)):
            archief.record(db, [_archived(attempt, now)])


def _archived(attempt: _Try, now: datetime) -> archief.Bericht:
    failure = attempt.outcome.failure
    return archief.Bericht(
        tijdstip=datum.tijdstip(now),
        referentienummer=attempt.entry.referentienummer,
        cross_referentienummer="",
        partij=attempt.entry.partij,
        ondertekenaar=None,
        transporteur=None,
        operatie=archief.LEVERING_NIET_AANGENOMEN if failure else archief.LEVERING,
        verzoek=archief.pack(envelope(attempt.bericht)),
        antwoord=archief.pack(attempt.outcome.answer),
        uitkomst=(archief.Uitkomst.NIET_AANGENOMEN if failure else archief.Uitkomst.AANGENOMEN).value,
        oorzaak=failure,
        toegang=attempt.entry.toegang,
        leveringsautorisatie_naam=attempt.grant.leveringsautorisatie.naam,
    )


def _log(level: int, entry: Entry, result: str) -> None:
    message = f"{entry.soort} {entry.referentienummer} for partij {entry.partij} {result} (toegang {entry.toegang})"
    log.log(level, "%s", message, extra={"referentienummer": entry.referentienummer})
