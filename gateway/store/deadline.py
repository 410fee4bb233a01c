"""A deadline that also ends a query that is running."""

import math
import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import sqlalchemy as sa

_SQLITE_STEPS = 20_000
"""The steps of SQLite's virtual machine between two looks at the clock. They take under a millisecond."""
_SLACK_SECONDS = 0.1
"""How long a query may outlast the deadline on PostgreSQL, which saves a quick search all but one SET."""
_QUERY_CANCELED = "57014"


class Overdue(Exception):
    """The deadline has ended a query."""


@contextmanager
def until(db: sa.Connection, deadline: float) -> Iterator[None]:
    """Make the queries in this block raise Overdue once `time.monotonic()` has passed the deadline."""
    try:
        with (_sqlite if db.dialect.name == "sqlite" else _postgres)(db, deadline):
            yield
    except sa.exc.OperationalError as error:
        is_interrupted = getattr(error.orig, "sqlite_errorcode", None) == sqlite3.SQLITE_INTERRUPT
        if is_interrupted or getattr(error.orig, "sqlstate", None) == _QUERY_CANCELED:
            raise Overdue from None
        raise


@contextmanager
def _sqlite(db: sa.Connection, deadline: float) -> Iterator[None]:
    connection: Any = db.connection.driver_connection
    connection.set_progress_handler(lambda: time.monotonic() > deadline, _SQLITE_STEPS)
    try:
        yield
    finally:
        with suppress(sqlite3.ProgrammingError):  # An error has closed it.
            connection.set_progress_handler(None, 0)


@contextmanager
def _postgres(db: sa.Connection, deadline: float) -> Iterator[None]:
    """Set `statement_timeout`, and lower it as time passes, because it counts from the start of each query."""
    set_at = -math.inf

    def lower_timeout(_: object, cursor: Any, *more: object) -> None:
        nonlocal set_at
        if (now := time.monotonic()) > set_at + _SLACK_SECONDS:
            # It is never less than the slack, or it could end the statement that lifts it.
            cursor.execute(f"SET statement_timeout = {math.ceil(max(deadline - now, _SLACK_SECONDS) * 1000)}")
            set_at = now

    sa.event.listen(db, "before_cursor_execute", lower_timeout)
    try:
        yield
    finally:
        sa.event.remove(db, "before_cursor_execute", lower_timeout)
        try:
            db.exec_driver_sql("RESET statement_timeout")
        except sa.exc.SQLAlchemyError:  # The transaction has failed. No other request may get this connection.
            db.invalidate()
