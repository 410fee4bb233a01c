"""Persons: one blob each."""

from collections.abc import Iterable
from typing import NamedTuple

import sqlalchemy as sa

from berichten.persoon import Persoonslijst, blob
from gateway.store.schema import Id, metadata

persoon = sa.Table(
    "persoon",
    metadata,
    sa.Column("id", Id, primary_key=True, autoincrement=False),
    sa.Column("revisie", sa.Integer, nullable=False),
    sa.Column("bsn", sa.Text, index=True),
    sa.Column("anummer", sa.Text, index=True),
    sa.Column("blob", sa.LargeBinary, nullable=False),
)
SELECT = sa.select(persoon.c.id, persoon.c.revisie, persoon.c.blob)
_BY = {name: SELECT.where(persoon.c[name] == sa.bindparam("value")) for name in ("id", "bsn", "anummer")}


class Stored(NamedTuple):
    id: int
    revisie: int
    """Counts the versions that have been loaded."""
    persoonslijst: Persoonslijst


def stored(rows: Iterable[tuple[int, int, bytes]]) -> list[Stored]:
    return [Stored(id_, revisie, blob.unpack(data)) for id_, revisie, data in rows]


def find(db: sa.Connection, column: str, value: object, *, for_update: bool = False) -> list[Stored]:
    """The persons with this `id`, or this current `bsn` or `anummer`."""
    query = _BY[column].with_for_update() if for_update else _BY[column]
    return stored(db.execute(query, {"value": value}))


def by_ids(db: sa.Connection, ids: Iterable[int], *, for_update: bool = False) -> list[Stored]:
    query = SELECT.where(persoon.c.id.in_(list(ids))).order_by(persoon.c.id)
    return stored(db.execute(query.with_for_update() if for_update else query))


def last_id(db: sa.Connection) -> int:
    """Ids run from 1 without gaps, so this is also the number of persons."""
    return db.scalar(sa.select(sa.func.max(persoon.c.id))) or 0


def save_afnemerindicaties(db: sa.Connection, id_: int, persoonslijst: Persoonslijst) -> None:
    """Store a person, read `for_update`, of which only the afnemerindicaties changed. That is no new revisie."""
    db.execute(persoon.update().where(persoon.c.id == id_).values(blob=blob.pack(persoonslijst)))
