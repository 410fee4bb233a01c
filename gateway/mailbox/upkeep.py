"""The work that follows a fetch: serving waiting applications, and deciding what to ask, repeat and erase.

Each step looks at what the store holds now, and not at what has just happened. So a crash between two steps loses
nothing.
"""

import logging
import threading
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from typing import TypeVar

import sqlalchemy as sa

from berichten.base import BrpError, datum
from berichten.regels import leverbaar
from gateway import erasing, loading
from gateway.levering.queueing import Queuer
from gateway.limits import MAILBOX_REFUSAL_DAYS, MAILBOX_RETENTION_DAYS
from gateway.mailbox import anew, aspirants, placements, sending
from gateway.settings import Settings
from gateway.store import Store, held, volgen
from gateway.store.verzoeken import verzoek
from gateway.store.volgen import Aspirant, Plaatsing, aspirant, plaatsing

log = logging.getLogger(__name__)

_IN_ONE_TRANSACTION = 25
_MOST_REVIEWS = 5000
"""Each placement is looked at once a day. This many in a round keeps that from holding up the next fetch."""
_Row = TypeVar("_Row", Aspirant, Plaatsing)


def latest_requests(store: Store) -> tuple[int | None, ...]:
    """A value that changes whenever a message is queued, or an application begins to wait."""
    with store.read() as db:
        return tuple(db.scalar(sa.select(sa.func.max(table.c.id))) for table in (verzoek, aspirant))


def serve_those_who_waited(db: sa.Connection, verzoek_id: int, queuer: Queuer) -> None:
    """Settle the requests that waited for this question, in the transaction of its answer."""
    for waiting in volgen.aspirants(db, aspirant.c.verzoek_id == verzoek_id, volgen.IS_READY):
        _attempt(db, waiting, partial(aspirants.settle, queuer=queuer))


def _attempt(db: sa.Connection, row: _Row, work: Callable[[sa.Connection, _Row], None]) -> None:
    """Work on one row. If that fails it is left for the next round, and does not hold up the others."""
    db.exec_driver_sql("SAVEPOINT upkeep")
    try:
        work(db, row)
    except BrpError as error:
        db.exec_driver_sql("ROLLBACK TO upkeep")
        log.error("%s %s must wait: %s", type(row).__name__.lower(), row.id, error)
    db.exec_driver_sql("RELEASE upkeep")


class Upkeep:
    """One pass, at one moment."""

    def __init__(self, store: Store, settings: Settings, now: datetime, stop: threading.Event) -> None:
        self.store, self.settings, self.now, self.stop = store, settings, now, stop

    def run(self, queuer: Queuer | None) -> None:
        """Do all that is due. Without a `queuer`, applications wait for a process with an authorisation file."""
        store, now = self.store, self.now
        with store.write(exclusive=loading.EXCLUSIVE) as db:
            anew.note_rubrieken(db, self.settings.rubrieken)
            sending.repeat_unanswered(db, now, queuer)
            if (room := sending.room_for_questions(db, self.settings, now) - sending.unsent_questions(db)) > 0:
                anew.ask_for_held(db, room, now)
            self._forget(db)
            ready = volgen.aspirants(db, volgen.IS_READY)
        if queuer:
            self._for_each(ready, partial(aspirants.settle, queuer=queuer))
        with store.read() as db:
            is_due = plaatsing.c.nagezien < datum.systeemdatum(now).isoformat()
            due = volgen.plaatsingen(db, is_due, limit=_MOST_REVIEWS)
        self._for_each(due, self._review)
        erasing.finish(store)

    def _for_each(self, rows: list[_Row], work: Callable[[sa.Connection, _Row], None]) -> None:
        """Work through rows in short transactions."""
        for first in range(0, len(rows), _IN_ONE_TRANSACTION):
            if self.stop.is_set():
                return
            with self.store.write(exclusive=loading.EXCLUSIVE) as db:
                for row in rows[first : first + _IN_ONE_TRANSACTION]:
                    _attempt(db, row, work)

    def _review(self, db: sa.Connection, placed: Plaatsing) -> None:
        if not placed.losgelaten:
            placements.review(db, placed, self.now)
            return
        stored = placements.person_of(db, placed)
        if not stored or not leverbaar.is_released(stored.persoonslijst):  # A file has brought the person back.
            volgen.remove_plaatsing(db, placed.id)
        elif placed.losgelaten <= self._days_ago(self.settings.mailbox_erase_days) and not placements.is_wanted(
            db, stored, self.now
        ):
            erasing.erase_person(db, stored.id)
            log.info("person %s is erased, because nobody follows them any more", stored.id)
        else:
            volgen.update_plaatsing(db, placed.id, nagezien=datum.systeemdatum(self.now).isoformat())

    def _forget(self, db: sa.Connection) -> None:
        """Delete the cycles that have ended. A repeat of their last message can come until the mailbox deletes it."""
        ended, refusals_end = verzoek.c.afgesloten, self._days_ago(MAILBOX_REFUSAL_DAYS)
        is_old = ended < self._days_ago(MAILBOX_RETENTION_DAYS), verzoek.c.fout.is_(None) | (ended < refusals_end)
        is_held = sa.exists().where(held.aangehouden.c.anummer == verzoek.c.anummer)  # It would be asked again.
        db.execute(verzoek.delete().where(*is_old, ~is_held))
        db.execute(aspirant.delete().where(~volgen.IS_WAITING, aspirant.c.sinds < refusals_end))

    def _days_ago(self, days: int) -> str:
        return datum.tijdstip(self.now - timedelta(days=days))
