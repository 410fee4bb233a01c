"""How things stand between us and the register, for the console and the metrics."""

from datetime import datetime
from typing import NamedTuple

import sqlalchemy as sa

from gateway.mailbox import anew
from gateway.store import mailbox, verzoeken, volgen
from gateway.store.verzoeken import verzoek


class Status(NamedTuple):
    fetched: datetime | None
    """When a fetch last left nothing to take."""
    waiting: int
    """Our messages that have not gone yet, or have no answer yet."""
    oldest: str | None
    """When the oldest of those was made."""
    failed: int
    aspirants: int
    """The requests of applications that wait for a person."""
    gap: anew.Gap | None

    def gauges(self, now: datetime) -> dict[tuple[str, str], float]:
        """The metrics, by name and description."""
        age = round((now - datetime.fromisoformat(self.oldest)).total_seconds(), 3) if self.oldest else 0
        return {
            ("brp_register_waiting", "Our messages to the register that are unsent or unanswered."): self.waiting,
            ("brp_register_waiting_seconds", "The age of the oldest of those messages."): age,
            ("brp_register_failed", "Our messages that the register has refused or never answered."): self.failed,
            ("brp_mailbox_gap", "1 if messages may have expired before we fetched them."): int(bool(self.gap)),
        }


def of(db: sa.Connection) -> Status:
    state = mailbox.state(db)
    open_ones = sa.select(sa.func.count(), sa.func.min(verzoek.c.aangemaakt)).where(verzoeken.IS_OPEN)
    waiting, oldest = db.execute(open_ones).one()
    aspirants = db.execute(sa.select(sa.func.count()).where(volgen.IS_WAITING)).scalar_one()
    failed = verzoeken.count(db, verzoeken.IS_FAILED)
    return Status(state.moment if state else None, waiting, oldest, failed, aspirants, anew.gap(db))
