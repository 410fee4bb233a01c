"""How each application is doing, for the console and the metrics."""

from dataclasses import dataclass
from datetime import datetime

import sqlalchemy as sa

from berichten.autorisatie import Autorisatie, Grant
from berichten.base import datum
from berichten.regels import afnemerindicatie
from gateway.levering.ontvangers import ontvangers
from gateway.store import outbox, personen

_BATCH = 1000


@dataclass
class Queue:
    """What waits in the outbox for one toegang. That toegang may have left the authorisation file."""

    toegang: int
    partij: str
    naam: str
    """The name of its leveringsautorisatie, or empty."""
    waiting: int = 0
    failed: int = 0
    """The messages that were tried and not taken."""
    held: int = 0
    """The messages that are not tried, because their toegang or dienst is blocked, ended or gone."""
    oldest: str | None = None
    """When the oldest waiting message was made."""

    @property
    def is_stuck(self) -> bool:
        return bool(self.failed or self.held)


def queues(db: sa.Connection, autorisatie: Autorisatie, now: datetime) -> list[Queue]:
    """The queue of each toegang in the file, also if it is empty, and of any other for which messages wait."""
    today = ontvangers(autorisatie, now)
    found = {
        (toegang.id, toegang.partij): Queue(toegang.id, toegang.partij, la.naam)
        for la in autorisatie.document.leveringsautorisatie
        for toegang in la.toegang
    }
    for tally in outbox.tallies(db):
        queue = found.setdefault(
            (tally.toegang, tally.partij), Queue(tally.toegang, tally.partij, tally.applicatie or "")
        )
        queue.waiting += tally.waiting
        queue.oldest = min(queue.oldest or tally.oldest, tally.oldest)
        if today.grant_of(tally):
            queue.failed += tally.failed
        else:
            queue.held += tally.waiting
    return list(found.values())


def stuck(db: sa.Connection, autorisatie: Autorisatie, now: datetime) -> list[Queue]:
    """The queues with a message that has failed or is held, the longest waiting first."""
    found = [each for each in queues(db, autorisatie, now) if each.is_stuck]
    return sorted(found, key=lambda each: (each.oldest, each.partij))


def count_followed(db: sa.Connection, grant: Grant, now: datetime) -> int:
    """The number of persons on whom this application has an afnemerindicatie in force. This reads every person."""
    today, count = datum.systeemdatum(now).isoformat(), 0
    for first in range(1, personen.last_id(db) + 1, _BATCH):
        for stored in personen.by_ids(db, range(first, first + _BATCH)):
            indicatie = afnemerindicatie.find(stored.persoonslijst, grant)
            count += indicatie is not None and indicatie.get("datumEindeVolgen", datum.ETERNITY) > today
    return count
