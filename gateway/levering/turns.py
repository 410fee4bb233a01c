"""Which applications the worker serves next, and how long a message waits after a failure.

An application with a new message is served at once. Retries are rationed, so that a thousand applications that are down
cost little and delay nobody else.
"""

import time
from collections.abc import Collection
from datetime import datetime, timedelta

import sqlalchemy as sa

from berichten.base import datum
from gateway.levering.ontvangers import Ontvangers
from gateway.limits import MAX_DELIVERIES_AT_ONCE, MAX_RETRY_SECONDS
from gateway.store import outbox
from gateway.store.outbox import Due, Entry

_LOOK_SECONDS = 0.25
"""The pause between two looks at an empty outbox."""
_LOOK_SECONDS_PER_TOEGANG = 0.003
"""The extra pause for each toegang with a queue. A look costs a little for each, so this keeps the load even."""
_RETRIES_PER_LOOK = 4
"""The retries of one look. Each that succeeds allows as many more at the next, so that recovery is quick."""
_KEPT_FOR_NEW_MESSAGES = MAX_DELIVERIES_AT_ONCE // 2
"""The places that retries never take, so that applications that keep failing cannot crowd out the others."""
_MOST_DOUBLINGS = 30


class Turns:
    """Decides when the worker looks at the outbox, and whom it then serves.

    `first_delay` is the seconds before a first retry. The pauses above scale with it, so that a test can be quick.
    With `is_rationed` off, every retry that is due gets its turn at once.
    """

    def __init__(self, first_delay: float, *, is_rationed: bool) -> None:
        self._first_delay, self._is_rationed = first_delay, is_rationed
        self._next_look = 0.0
        self._successful_retries = 0

    @property
    def seconds_to_next_look(self) -> float:
        return self._next_look - time.monotonic()

    def look(self, db: sa.Connection, today: Ontvangers, now: str, being_served: Collection[int]) -> list[int]:
        """The toegangen to begin serving: those with a new message, and then some with one to try again."""
        agenda, with_a_queue = outbox.agenda(db, now)
        pause = _LOOK_SECONDS + with_a_queue * _LOOK_SECONDS_PER_TOEGANG
        self._next_look = time.monotonic() + pause * self._first_delay
        room = MAX_DELIVERIES_AT_ONCE - len(being_served)
        ration, self._successful_retries = _RETRIES_PER_LOOK * (1 + self._successful_retries), 0
        retries_left = min(ration, room - _KEPT_FOR_NEW_MESSAGES) if self._is_rationed else room
        chosen: list[int] = []
        for due in _in_turn([each for each in agenda if each.toegang not in being_served]):
            if len(chosen) >= room or (due.is_retry and retries_left <= 0):
                break
            if next_due(db, today, due.toegang, now):
                chosen.append(due.toegang)
                retries_left -= due.is_retry
        return chosen

    def note_arrival(self, entry: Entry) -> None:
        if entry.pogingen:
            self._successful_retries += 1

    def retry_at(self, entry: Entry, now: datetime) -> str:
        """When to try a message again that has just failed. The delay doubles with each failure, up to a limit."""
        delay = min(self._first_delay * 2 ** min(entry.pogingen, _MOST_DOUBLINGS), MAX_RETRY_SECONDS)
        return datum.tijdstip(now + timedelta(seconds=delay))


def _in_turn(agenda: list[Due]) -> list[Due]:
    """Sort the agenda: new messages, the newest one that failed, and the other failed ones by how long they are due.

    The newest goes ahead so that an application that falters for a moment does not wait for all that stay down.
    """
    new = sorted((each for each in agenda if not each.is_retry), key=lambda each: each.id)
    failed = sorted((each for each in agenda if each.is_retry), key=lambda each: each.id)
    return new + failed[-1:] + sorted(failed[:-1], key=lambda each: each.since)


def next_due(db: sa.Connection, today: Ontvangers, toegang: int, now: str, after: int = 0) -> Entry | None:
    """The oldest message with an id above `after` that may go to this toegang now. Held messages are passed over."""
    grants = today.usable.get(toegang)
    if not grants:
        return None
    partij = next(iter(grants.values())).partij.code
    return outbox.next_due(db, partij, toegang, grants, now, after)
