"""The one loop that turns pending changes into deliveries. A load, a command or a server's job runs it.

A change is pending from when it is stored until its messages are in the outbox.
"""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime

import sqlalchemy as sa

from berichten.autorisatie import Autorisatie
from berichten.base import BrpError
from berichten.persoon import Persoonslijst
from gateway.limits import LOAD_TRANSACTION_SECONDS
from gateway.store import Store, pending, personen
from gateway.store.personen import Stored

log = logging.getLogger(__name__)

OnChange = Callable[[sa.Connection, Stored, Persoonslijst | None], Persoonslijst | None]
"""A function that is told, in a transaction, of a new or changed person and the version that it last heard of.

If it has had time for only a part of the change, it gives the version that it has got to. The rest stays pending.
"""

EXCLUSIVE = "laden"
"""The name under which the transactions that store persons take turns."""
LOADING = "load"
"""The lock that a load holds, so that a server does not deliver its persons halfway."""
_BATCH = 500
_PAUSE_SECONDS = 0.001
_POLL_SECONDS = 1
_POLLS_AFTER_AN_ERROR = 10


@contextmanager
def turn(store: Store) -> Iterator[tuple[sa.Connection, float]]:
    """Open one of a row of short transactions. It comes with the `time.monotonic` at which it should end."""
    with store.write(exclusive=EXCLUSIVE) as db:
        yield db, time.monotonic() + LOAD_TRANSACTION_SECONDS
    time.sleep(_PAUSE_SECONDS)  # A writer who was waiting needs a moment to wake up and take the lock.


def deliver_one(db: sa.Connection, persoon_id: int, on_change: OnChange) -> bool | None:
    """Tell of one person's pending change. Gives True if all of it is told, False for a part, and None for nothing.

    A person of whom no message can be made stays pending, and does not hold up the others.
    """
    waiting = pending.find(db, persoon_id)
    if waiting is None:  # Another process has just delivered it.
        return None
    (stored,) = personen.find(db, "id", persoon_id)
    db.exec_driver_sql("SAVEPOINT pending")
    try:
        halfway = on_change(db, stored, waiting.heard)
        pending.remove(db, persoon_id)
        if halfway:
            pending.add(db, persoon_id, halfway)
    except BrpError as error:
        db.exec_driver_sql("ROLLBACK TO pending")
        pending.set_failure(db, persoon_id, str(error))
        log.error("the change of person %s stays pending: %s", persoon_id, error)
        is_complete = None
    else:
        is_complete = halfway is None
    db.exec_driver_sql("RELEASE pending")
    return is_complete


def deliver_pending(
    store: Store,
    on_change: OnChange,
    *,
    first: int = 1,
    last: int | None = None,
    with_failed: bool = True,
    stop: threading.Event | None = None,
) -> int:
    """Tell `on_change` of the pending changes of the persons with these ids. Gives of how many persons it heard."""
    delivered = 0
    while not (stop and stop.is_set()):
        with store.read() as db:
            ids = pending.ids(db, first=first, last=last, limit=_BATCH, with_failed=with_failed)
        if not ids:
            break
        with turn(store) as (db, deadline):
            personen.lock(db, ids)
            for persoon_id in ids:
                is_complete = deliver_one(db, persoon_id, on_change)
                if is_complete is False:  # The next transaction goes on with the same person.
                    break
                delivered += bool(is_complete)
                first = persoon_id + 1
                if time.monotonic() > deadline:
                    break
    return delivered


def keep_delivering(store: Store, get_autorisatie: Callable[[], Autorisatie], stop: threading.Event) -> None:
    """Deliver pending changes until `stop` is set, as a server's job. It leaves them alone while a load runs."""
    from gateway.levering.queueing import Queuer  # A load without deliveries does not wait for this import.

    while True:
        try:
            with store.read() as db:
                is_due = bool(pending.ids(db, limit=1, with_failed=False))
            if is_due:
                with store.lock(LOADING, wait=False) as is_ours:
                    if is_ours:
                        queuer = Queuer(get_autorisatie(), store.secret, datetime.now(UTC))
                        deliver_pending(store, queuer.on_change, with_failed=False, stop=stop)
        except Exception as error:  # The job must outlive it. The text of an unforeseen error may quote a person.
            log.error("pending changes wait: %s", error if isinstance(error, BrpError) else type(error).__name__)
            stop.wait(_POLLS_AFTER_AN_ERROR * _POLL_SECONDS)
        if stop.wait(_POLL_SECONDS):
            return
