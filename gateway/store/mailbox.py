"""The mailbox's messages that we have dealt with, and how the last fetch went."""

from collections.abc import Collection
from datetime import datetime
from typing import NamedTuple

import msgspec
import sqlalchemy as sa

from berichten.base import datum
from gateway.store.schema import instelling, metadata

opgehaald = sa.Table(
    "opgehaald",
    metadata,
    sa.Column("transport_id", sa.Text, primary_key=True),
    sa.Column("ontvangen", sa.Text, nullable=False, index=True),
    sa.Column("geweigerd", sa.Boolean, nullable=False),
)
_row = opgehaald.c
_STATE = "mailbox"


class State(NamedTuple):
    """The state of the mailbox after a fetch that left nothing to take."""

    moment: datetime
    other: int
    """The messages that stay because of their type or sender."""
    refused: int
    """The messages that stay because they cannot be used."""


def add(db: sa.Connection, id_: str, received: datetime, *, is_refused: bool) -> None:
    db.execute(
        opgehaald.insert(), {"transport_id": id_, "ontvangen": datum.tijdstip(received), "geweigerd": is_refused}
    )


def known(db: sa.Connection, ids: Collection[str]) -> dict[str, bool]:
    """Find which of these messages have been dealt with, and for each whether it was refused."""
    query = sa.select(_row.transport_id, _row.geweigerd).where(_row.transport_id.in_(ids))
    return {row.transport_id: row.geweigerd for row in db.execute(query)}


def forget(db: sa.Connection, before: datetime) -> None:
    """Forget messages that were dealt with, except the refused ones, which may still be in the mailbox."""
    db.execute(opgehaald.delete().where(_row.ontvangen < datum.tijdstip(before), ~_row.geweigerd))


def state(db: sa.Connection) -> State | None:
    stored = db.scalar(sa.select(instelling.c.waarde).where(instelling.c.naam == _STATE))
    return msgspec.json.decode(stored, type=State) if stored else None


def set_state(db: sa.Connection, new: State) -> None:
    db.execute(instelling.delete().where(instelling.c.naam == _STATE))
    db.execute(instelling.insert().values(naam=_STATE, waarde=msgspec.json.encode(new).decode()))
