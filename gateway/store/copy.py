"""Moves a store to another database."""

from collections import Counter
from collections.abc import Callable

import sqlalchemy as sa

from berichten.base import BrpError
from gateway.store import index, journal, lo3, personen, protocol, schema
from gateway.store.database import Store, insert_many

_BATCH = 5000
_BULK = (
    personen.persoon,
    index.zoekterm,
    lo3.lo3_lijst,
    journal.journaal,
    protocol.protocol,
)
"""The tables whose values need no conversion."""


def copy(source: Store, target: Store, progress: Callable[[str, int, int], object]) -> Counter[str]:
    """Copy a store whole or not at all, keeping writers out of the source. Gives the rows of each table."""
    if not source.is_sqlite or source.url == target.url:
        raise BrpError("the store to copy must be a SQLite file, and the new one another database")
    with source.write(commit=False), source.snapshot() as old, target.write(exclusive="laden") as new:
        return copy_tables(old, new, progress)


def copy_tables(old: sa.Connection, new: sa.Connection, progress: Callable[[str, int, int], object]) -> Counter[str]:
    """Copy all tables into an empty store, in the caller's transaction."""
    tables, copied = schema.all_tables().sorted_tables, Counter[str]()
    is_postgres = new.dialect.name == "postgresql"
    if any(_count(new, table) for table in tables if table is not schema.instelling):
        raise BrpError("the store to fill is not empty; give it an empty database")
    new.execute(schema.instelling.delete())  # The secret moves too, so the keys that partners hold stay valid.
    for table in tables:
        total = _count(old, table)
        for rows in old.execute(table.select().execution_options(yield_per=_BATCH)).partitions():
            if table in _BULK:
                insert_many(new, table, [tuple(row) for row in rows])
            else:
                new.execute(table.insert(), [row._asdict() for row in rows])
            copied[table.name] += len(rows)
            progress(table.name, copied[table.name], total)
        if is_postgres and (column := table.autoincrement_column) is not None:
            sequence = sa.func.pg_get_serial_sequence(table.name, column.name)
            new.execute(sa.select(sa.func.setval(sequence, sa.func.max(column))))
    if is_postgres:
        new.exec_driver_sql("ANALYZE")
    return copied


def _count(db: sa.Connection, table: sa.Table) -> int:
    return db.execute(sa.select(sa.func.count()).select_from(table)).scalar_one()
