"""Erasures that are not finished: the archive must still be searched, or the bytes must still leave the file."""

import msgspec
import sqlalchemy as sa

from gateway.store.schema import Id, metadata

wisopdracht = sa.Table(
    "wisopdracht",
    metadata,
    sa.Column("id", Id, primary_key=True),
    sa.Column("sporen", sa.Text),  # `Traces` as JSON, until the archive has been searched.
    sqlite_autoincrement=True,
)
_row = wisopdracht.c


class Traces(msgspec.Struct):
    """What shows that an archived message is about a person."""

    persoon_ids: list[int]
    numbers: list[str]
    surnames: list[str]
    details: list[str]
    """Voornamen, dates of birth and postcodes. A surname counts only together with one of these."""


def overwrite_deleted(db: sa.Connection) -> None:
    """Have SQLite fill the pages that this connection frees with zeros."""
    if db.dialect.name == "sqlite":
        db.exec_driver_sql("PRAGMA secure_delete=ON")


def add(db: sa.Connection, traces: Traces) -> None:
    db.execute(wisopdracht.insert(), {"sporen": msgspec.json.encode(traces).decode()})


def unfinished(db: sa.Connection) -> dict[int, Traces | None]:
    """Give each erasure by its id, with its traces if the archive has not been searched for them yet."""
    rows = db.execute(wisopdracht.select())
    return {id_: msgspec.json.decode(sporen, type=Traces) if sporen else None for id_, sporen in rows}


def forget_traces(db: sa.Connection, ids: list[int]) -> None:
    db.execute(wisopdracht.update().where(_row.id == sa.bindparam("id_")).values(sporen=None), _each(ids))


def remove(db: sa.Connection, ids: list[int]) -> None:
    db.execute(wisopdracht.delete().where(_row.id == sa.bindparam("id_")), _each(ids))


def _each(ids: list[int]) -> list[dict[str, int]]:
    return [{"id_": id_} for id_ in ids]
