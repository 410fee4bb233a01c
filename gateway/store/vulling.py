"""The latest fill of each application, and how far it has got. `gateway.levering.filling` carries it out."""

from enum import StrEnum
from typing import NamedTuple

import sqlalchemy as sa

from gateway.store.schema import Id, metadata

vulling = sa.Table(
    "vulling",
    metadata,
    sa.Column("toegang", sa.Integer, primary_key=True, autoincrement=False),
    sa.Column("gestart", sa.Text, nullable=False),
    sa.Column("alles", sa.Boolean, nullable=False),
    sa.Column("personen", Id, nullable=False),
    sa.Column("bekeken", Id, nullable=False),
    sa.Column("klaargezet", Id, nullable=False),
    sa.Column("status", sa.Text, nullable=False),
)


class Status(StrEnum):
    RUNNING = "running"
    STOPPED = "stopped"
    DONE = "done"


class Vulling(NamedTuple):
    toegang: int
    gestart: str
    alles: bool
    """Whether it also sends the persons that the application has already."""
    personen: int
    """The id of the last person to look at. Somebody who is loaded later is delivered by that load."""
    bekeken: int = 0
    """The id of the last person that was looked at."""
    klaargezet: int = 0
    """The number of persons that were put in the outbox."""
    status: str = Status.RUNNING


_SELECT = vulling.select().order_by(vulling.c.toegang)
_RUNNING = _SELECT.where(vulling.c.status == Status.RUNNING)


def latest(db: sa.Connection) -> list[Vulling]:
    return [Vulling(*row) for row in db.execute(_SELECT)]


def running(db: sa.Connection) -> list[Vulling]:
    return [Vulling(*row) for row in db.execute(_RUNNING)]


def find(db: sa.Connection, toegang: int, *, for_update: bool = False) -> Vulling | None:
    query = _SELECT.where(vulling.c.toegang == toegang)
    row = db.execute(query.with_for_update() if for_update else query).first()
    return Vulling(*row) if row else None


def save(db: sa.Connection, fill: Vulling) -> None:
    if not db.execute(vulling.update().where(vulling.c.toegang == fill.toegang), fill._asdict()).rowcount:
        db.execute(vulling.insert(), fill._asdict())
