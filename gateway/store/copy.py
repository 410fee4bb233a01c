"""Moves a SQLite store to another database."""

from collections import Counter
from collections.abc import Callable

import sqlalchemy as sa

from berichten.base import BrpError
from gateway.store import index, personen, protocol, schema
from gateway.store.database import Store, insert_many

_BATCH = 5000
_BULK = (personen.persoon, index.zoekterm, protocol.protocol)  # Their values need no conversion.


def copy(source: Store, target: Store, progress: Callable[[str, int, int], object]) -> Counter[str]:
    """All or nothing, while nobody can write to the source. Gives the number of rows of each table."""
    if not source.is_sqlite or source.url == target.url:
        raise BrpError("the store to copy must be a SQLite file, and the new one another database")
    tables, copied = schema.all_tables().sorted_tables, Counter[str]()
    with source.write(commit=False), source.snapshot() as old, target.write(exclusive="laden") as new:
        if any(_count(new, table) for table in tables if table is not schema.instelling):
            raise BrpError(f"the store at {target.name} is not empty")
        new.execute(schema.instelling.delete())  # The secret moves too, so the keys that partners hold stay valid.
        for table in tables:
            total = _count(old, table)
            for rows in old.execute(table.select()).partitions(_BATCH):
                if table in _BULK:
                    insert_many(new, table, [tuple(row) for row in rows])
                else:
                    new.execute(table.insert(), [row._asdict() for row in rows])
                copied[table.name] += len(rows)
                progress(table.name, copied[table.name], total)
            if not target.is_sqlite and (column := table.autoincrement_column) is not None:
                sequence = sa.func.pg_get_serial_sequence(table.name, column.name)
                new.execute(sa.select(sa.func.setval(sequence, sa.func.max(column))))
        if not target.is_sqlite:
            new.exec_driver_sql("ANALYZE")
    return copied


def _count(db: sa.Connection, table: sa.Table) -> int:
    return db.execute(sa.select(sa.func.count()).select_from(table)).scalar_one()
