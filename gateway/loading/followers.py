"""Stored data never changes without its followers hearing of it: at once, or later from the pending changes."""

import logging
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from enum import Enum, auto

import sqlalchemy as sa

from berichten.autorisatie import Autorisatie
from berichten.base import BrpError
from berichten.catalogus import AFNEMERINDICATIE
from berichten.persoon import Persoonslijst, blob
from gateway.limits import LOAD_TRANSACTION_SECONDS
from gateway.store import Store, pending, personen
from gateway.store.database import insert_many
from gateway.store.personen import Stored

log = logging.getLogger(__name__)

OnChange = Callable[[sa.Connection, Stored, Persoonslijst | None], Persoonslijst | None]
"""Hears of a new or changed person, with the version that it last heard of, inside a transaction.

If it has had time for only a part of the change, it gives the version that it has got to. The rest is then pending.
"""

EXCLUSIVE = "laden"
"""The transactions that store persons take turns under this name."""
_RUNNING = "load"
_BATCH = 500
_PAUSE_SECONDS = 0.001
_POLL_SECONDS = 1


@contextmanager
def turn(store: Store) -> Iterator[tuple[sa.Connection, float]]:
    """One of a row of transactions, and the `time.monotonic` at which it should end, so that requests go on."""
    with store.write(exclusive=EXCLUSIVE) as db:
        yield db, time.monotonic() + LOAD_TRANSACTION_SECONDS
    time.sleep(_PAUSE_SECONDS)  # A writer who was waiting needs a moment to wake up and take the lock.


class Followers:
    """Tells `on_change` of each change. Without one, the changes to persons who were known stay pending."""

    def __init__(self, on_change: OnChange | None) -> None:
        self.on_change = on_change
        self._added: list[range] = []
        self._collects = False
        self._unfinished: set[int] = set()

    @contextmanager
    def collecting(self, store: Store) -> Iterator[None]:
        """New persons are told when the block ends: once, as they are by then. Until then they are pending."""
        if not self.on_change:
            yield
            return
        with store.lock(_RUNNING, wait=False):
            self._collects = True
            yield
            self._collects = False
            if self._added:
                deliver_pending(store, self.on_change, after=self._added[0].start - 1)

    def finish(self, store: Store) -> None:
        """Tell the rest of the changes that were too long for one transaction."""
        if self.on_change and self._unfinished:
            deliver_pending(store, self.on_change, after=min(self._unfinished) - 1)

    def added(self, db: sa.Connection, ids: range, blobs: Sequence[bytes]) -> None:
        if self._added and self._added[-1].stop == ids.start:
            self._added[-1] = range(self._added[-1].start, ids.stop)
        else:
            self._added.append(ids)
        if self._collects:
            insert_many(db, pending.achterstand, [(id_, None, None) for id_ in ids])
        elif self.on_change:
            for id_, data in zip(ids, blobs, strict=True):
                self.on_change(db, Stored(id_, 1, blob.unpack(data), personen.kenmerk_of(data)), None)

    def changed(self, db: sa.Connection, stored: Stored, previous: Persoonslijst) -> None:
        is_new = any(stored.id in ids for ids in self._added)
        if not self.on_change:
            if not is_new or AFNEMERINDICATIE.tag in previous.delen:
                pending.add(db, stored.id, previous)
        elif not (waiting := pending.find(db, stored.id)):
            if halfway := self.on_change(db, stored, previous):
                pending.add(db, stored.id, halfway)
                self._unfinished.add(stored.id)
        elif waiting.heard or not (is_new and self._collects):
            told = _deliver(db, stored, waiting, self.on_change)
            if told is _Told.PART:
                self._unfinished.add(stored.id)


class Nobody(Followers):
    """For a load of which no partner is to hear."""

    def __init__(self) -> None:
        super().__init__(None)

    def changed(self, db: sa.Connection, stored: Stored, previous: Persoonslijst) -> None:
        pass


class _Told(Enum):
    ALL = auto()
    PART = auto()
    NOTHING = auto()


def _deliver(db: sa.Connection, stored: Stored, waiting: pending.Pending, on_change: OnChange) -> _Told:
    """A person of whom no message can be made stays pending, and does not hold up the others."""
    db.exec_driver_sql("SAVEPOINT pending")
    try:
        halfway = on_change(db, stored, waiting.heard)
    except BrpError as error:
        db.exec_driver_sql("ROLLBACK TO pending")
        pending.set_failure(db, stored.id, str(error))
        log.error("the change of person %s stays pending: %s", stored.id, error)
        told = _Told.NOTHING
    else:
        pending.remove(db, stored.id)
        if halfway:
            pending.add(db, stored.id, halfway)
        told = _Told.PART if halfway else _Told.ALL
    db.exec_driver_sql("RELEASE pending")
    return told


def deliver_pending(
    store: Store,
    on_change: OnChange,
    *,
    after: int = 0,
    with_failed: bool = True,
    stop: threading.Event | None = None,
) -> int:
    """Tell `on_change` of the pending changes of the persons with an id above `after`. Gives how many it heard."""
    delivered = 0
    while not (stop and stop.is_set()):
        with store.read() as db:
            ids = pending.ids(db, after=after, limit=_BATCH, with_failed=with_failed)
        if not ids:
            break
        with turn(store) as (db, deadline):
            personen.lock(db, ids)
            for id_ in ids:
                if waiting := pending.find(db, id_):  # Unless another process has just delivered it.
                    (stored,) = personen.find(db, "id", id_)
                    told = _deliver(db, stored, waiting, on_change)
                    if told is _Told.PART:
                        break
                    delivered += told is _Told.ALL
                after = id_
                if time.monotonic() > deadline:
                    break
    return delivered


def keep_delivering(store: Store, get_autorisatie: Callable[[], Autorisatie], stop: threading.Event) -> None:
    """A server's job. It leaves the pending changes alone while a load that will deliver them is running."""
    from gateway.levering.queueing import Queuer  # A load without deliveries does not wait for this import.

    while True:
        try:
            with store.read() as db:
                is_due = bool(pending.ids(db, after=0, limit=1, with_failed=False))
            if is_due:
                with store.lock(_RUNNING, wait=False) as is_ours:
                    if is_ours:
                        queuer = Queuer(get_autorisatie(), store.secret, datetime.now(UTC))
                        deliver_pending(store, queuer.on_change, with_failed=False, stop=stop)
        except Exception as error:  # The job must outlive it. The text of an unforeseen error may quote a person.
            log.error("pending changes wait: %s", error if isinstance(error, BrpError) else type(error).__name__)
            stop.wait(10 * _POLL_SECONDS)
        if stop.wait(_POLL_SECONDS):
            return
