"""The stored persons. Each is one row, with the whole persoonslijst as a blob."""

from collections import Counter
from collections.abc import Collection, Iterable
from hashlib import blake2b
from typing import NamedTuple

import sqlalchemy as sa

from berichten.persoon import Persoonslijst, blob
from berichten.regels import leverbaar
from gateway.store.database import select_directly
from gateway.store.schema import Id, metadata

persoon = sa.Table(
    "persoon",
    metadata,
    sa.Column("id", Id, primary_key=True, autoincrement=False),
    sa.Column("revisie", sa.Integer, nullable=False),
    sa.Column("bsn", sa.Text, index=True),
    sa.Column("anummer", sa.Text, index=True),
    sa.Column("blob", sa.LargeBinary, nullable=False),
    # A hash of its first version. After a backup is restored an id can go to somebody else, but not with this.
    sa.Column("kenmerk", sa.BigInteger, nullable=False, server_default="0"),
)
SELECT = sa.select(persoon.c.id, persoon.c.revisie, persoon.c.blob, persoon.c.kenmerk)
_BY = {name: SELECT.where(persoon.c[name] == sa.bindparam("value")) for name in ("id", "bsn", "anummer")}
_SQLITE_BY = {name: f"SELECT id, revisie, blob, kenmerk FROM persoon WHERE {name} = ?" for name in _BY}
_UPDATE = persoon.update().where(persoon.c.id == sa.bindparam("value"))
_FEW = 5000  # More values do not fit in one statement.


class Stored(NamedTuple):
    id: int
    revisie: int
    """Counts the versions that have been loaded. It is 0 in the empty row that an erased person leaves."""
    persoonslijst: Persoonslijst
    kenmerk: int = 0
    """A number that tells this person from another who once had this id. Those stored by the first release have 0."""

    @property
    def stempel(self) -> int:
        """32 bits that tell this version from the others of this person, and from those of that other person."""
        return (self.kenmerk + self.revisie) % 2**32


def stored(rows: Iterable[tuple[int, int, bytes, int]]) -> list[Stored]:
    return [Stored(id_, revisie, blob.unpack(data), kenmerk) for id_, revisie, data, kenmerk in rows]


def find(db: sa.Connection, column: str, value: object, *, for_update: bool = False) -> list[Stored]:
    """The persons with this `id`, or this current `bsn` or `anummer`."""
    if db.dialect.name == "sqlite":  # SQLite has no row locks: a writer has the whole store.
        return stored(select_directly(db, _SQLITE_BY[column], value))
    query = _BY[column].with_for_update() if for_update else _BY[column]
    return stored(db.execute(query, {"value": value}))


def is_standing(persoonslijst: Persoonslijst) -> bool:
    """Whether the person counts: it is not withdrawn, erased or a pseudo-persoon."""
    return not leverbaar.r1538_r1539_exists(persoonslijst)


def shared_numbers(db: sa.Connection, column: str, numbers: Collection[str] | None = None) -> set[str]:
    """The values of `bsn` or `anummer` that two standing persons share, among these `numbers` or else all."""
    number = persoon.c[column]
    repeated = sa.select(number).where(number.is_not(None)).group_by(number).having(sa.func.count() > 1)
    if numbers is not None and len(numbers) <= _FEW:
        repeated = repeated.where(number.in_(numbers))
    rows = db.execute(sa.select(number, persoon.c.blob).where(number.in_(repeated)))
    holders = Counter(value for value, data in rows if is_standing(blob.unpack(data)))
    return {value for value, count in holders.items() if count > 1 and (numbers is None or value in numbers)}


def new_row(id_: int, bsn: str | None, anummer: str | None, data: bytes) -> tuple[object, ...]:
    """A person's first version, for `insert_many`."""
    return id_, 1, bsn, anummer, data, kenmerk_of(data)


def kenmerk_of(first_version: bytes) -> int:
    return int.from_bytes(blake2b(first_version, digest_size=7).digest())


def by_ids(db: sa.Connection, ids: Iterable[int], *, for_update: bool = False) -> list[Stored]:
    query = SELECT.where(persoon.c.id.in_(list(ids))).order_by(persoon.c.id)
    return stored(db.execute(query.with_for_update() if for_update else query))


def lock(db: sa.Connection, ids: Collection[int]) -> None:
    """Lock persons in the order in which all do, so that no two transactions wait for each other."""
    if ids and db.dialect.name != "sqlite":
        db.execute(sa.select(persoon.c.id).where(persoon.c.id.in_(ids)).order_by(persoon.c.id).with_for_update())


def try_lock(db: sa.Connection, id_: int) -> bool:
    """Lock a person without waiting. Gives False if another transaction has the lock."""
    if db.dialect.name == "sqlite":
        return True
    query = sa.select(persoon.c.id).where(persoon.c.id == id_)
    return db.scalar(query.with_for_update(skip_locked=True)) is not None or db.scalar(query) is None


def ids_without_numbers(db: sa.Connection) -> list[int]:
    has_none = persoon.c.bsn.is_(None), persoon.c.anummer.is_(None)
    return list(db.scalars(sa.select(persoon.c.id).where(*has_none, persoon.c.revisie > 0)))


def last_id(db: sa.Connection) -> int:
    """The highest id. Ids run from 1 without gaps, so it is also the number of persons."""
    return db.scalar(sa.select(sa.func.max(persoon.c.id))) or 0


def save_version(db: sa.Connection, stored: Stored) -> None:
    """Store a new version of a person that was read `for_update`."""
    lijst = stored.persoonslijst
    values = {"revisie": stored.revisie, "bsn": lijst.bsn, "anummer": lijst.anummer, "blob": blob.pack(lijst)}
    db.execute(_UPDATE, {"value": stored.id, **values})


def save_afnemerindicaties(db: sa.Connection, id_: int, persoonslijst: Persoonslijst) -> None:
    """Store a person, read `for_update`, of which only the afnemerindicaties changed. That is no new revisie."""
    db.execute(persoon.update().where(persoon.c.id == id_).values(blob=blob.pack(persoonslijst)))
