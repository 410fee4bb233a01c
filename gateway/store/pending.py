"""The persons of whose latest version their followers have not heard yet."""

from typing import NamedTuple

import sqlalchemy as sa

from berichten.persoon import Persoonslijst, blob
from gateway.store.schema import Id, metadata

achterstand = sa.Table(
    "achterstand",
    metadata,
    sa.Column("persoon_id", Id, primary_key=True, autoincrement=False),
    sa.Column("gehoord", sa.LargeBinary),
    sa.Column("fout", sa.Text),
)
_row = achterstand.c
_OF_PERSON = _row.persoon_id == sa.bindparam("id")
_SELECT, _DELETE = sa.select(_row.gehoord).where(_OF_PERSON), achterstand.delete().where(_OF_PERSON)


class Pending(NamedTuple):
    heard: Persoonslijst | None
    """The version that followers last heard of. None for a person who is new to them."""


def find(db: sa.Connection, persoon_id: int) -> Pending | None:
    row = db.execute(_SELECT, {"id": persoon_id}).first()
    return None if row is None else Pending(blob.unpack(row.gehoord) if row.gehoord else None)


def add(db: sa.Connection, persoon_id: int, heard: Persoonslijst) -> None:
    """Make a person pending. One who is pending already keeps the version that was heard then."""
    if not set_failure(db, persoon_id, None):
        db.execute(achterstand.insert(), {"persoon_id": persoon_id, "gehoord": blob.pack(heard)})


def remove(db: sa.Connection, persoon_id: int) -> None:
    db.execute(_DELETE, {"id": persoon_id})


def set_failure(db: sa.Connection, persoon_id: int, cause: str | None) -> bool:
    """Note why no message could be made. Gives whether the person is pending."""
    return bool(db.execute(achterstand.update().where(_OF_PERSON), {"id": persoon_id, "fout": cause}).rowcount)


def ids(db: sa.Connection, *, first: int = 1, last: int | None = None, limit: int, with_failed: bool) -> list[int]:
    """The pending persons with an id from `first` to `last`, in order."""
    query = sa.select(_row.persoon_id).where(_row.persoon_id >= first).order_by(_row.persoon_id).limit(limit)
    query = query if last is None else query.where(_row.persoon_id <= last)
    return list(db.scalars(query if with_failed else query.where(_row.fout.is_(None))))


def count(db: sa.Connection) -> int:
    return db.execute(sa.select(sa.func.count()).select_from(achterstand)).scalar_one()
