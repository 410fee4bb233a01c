"""Connections, transactions and locks: all that differs between SQLite and PostgreSQL."""

import fcntl
import logging
import os
import re
import sqlite3
import threading
import weakref
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any, Self

import sqlalchemy as sa

from berichten.base import BrpError, Cause
from gateway.store import postgres, schema, sqlite_file

log = logging.getLogger(__name__)

DEFAULT = "brp-gateway.sqlite"
_PRAGMAS = ("page_size=8192", "journal_mode=WAL", "synchronous=FULL", "secure_delete=FAST", "cache_size=-32768")


class StoreError(BrpError):
    """The database refused or failed. The text is the driver's first line, which holds no personal data."""


class Store:
    """An open store. One instance serves all threads of a process; a child process opens its own from `url`."""

    def __init__(self, url: sa.URL) -> None:
        self.url = url.render_as_string(hide_password=False)
        self.is_sqlite = url.get_backend_name() == "sqlite"
        self.file = Path(url.database) if self.is_sqlite and url.database else None
        self.name = str(self.file or postgres.without_secrets(url))
        self._lock_sessions: dict[str, sa.Connection] = {}
        self._writing = threading.Lock()
        options: dict[str, Any] = {"poolclass": sa.StaticPool}
        if self.file or not self.is_sqlite:
            options = {"pool_size": 8, "max_overflow": 64, "pool_use_lifo": True}
        if self.is_sqlite:
            options["connect_args"] = {"check_same_thread": False, "timeout": 30}
        else:
            options["connect_args"] = postgres.connect_args(url)
        try:
            # Transactions are begun by hand, so that a lone query is one round trip.
            self.engine = sa.create_engine(url, isolation_level="AUTOCOMMIT", hide_parameters=True, **options)
        except ImportError:
            raise BrpError("PostgreSQL needs the extra 'postgres' of brp-gateway; install that first") from None
        sa.event.listen(self.engine, "connect", _tune_sqlite if self.is_sqlite else postgres.set_up_session)
        weakref.finalize(self, _close_in_owner, self.engine, os.getpid())

    @classmethod
    def open(cls, url: str | os.PathLike[str] | None = None, *, create: bool = True) -> Self:
        """Open the store at a database URL or in a SQLite file. One from an older release is migrated."""
        store = cls(parse_url(str(url or DEFAULT)))
        if store.file:
            store._use_file(store.file, create=create)
        with store.read() as db:
            revision = schema.revision_of(db)
            if not store.is_sqlite:
                postgres.require_fit(db, store.name, is_new=revision is None)
        if revision != schema.REVISION:
            store._migrate()
        return store

    def _use_file(self, file: Path, *, create: bool) -> None:
        """Mark the store as in use for `alone`, for as long as this object lives here or in a child process."""
        if not (file.exists() and file.stat().st_size):
            if not create:
                raise BrpError(f"there is no store at {file}; fill one with 'brp-gateway load'")
            file.touch(0o600)
            file.chmod(0o600)
        descriptor = _open_lock(_lock_file(file, "in-use"))
        weakref.finalize(self, os.close, descriptor)
        fcntl.flock(descriptor, fcntl.LOCK_SH)

    def _migrate(self) -> None:
        with self.write(exclusive="schema") as db:
            revision, saved = schema.revision_of(db), None
            if self.file and revision and revision < schema.REVISION:
                saved = sqlite_file.copy_aside(self.file, f"backup-{revision}")
            try:
                schema.bring_up_to_date(db)
            except BaseException:
                if saved:  # The store stays as it was, and a service that keeps restarting must not fill the disk.
                    saved.unlink()
                raise
        if saved:
            log.warning("the store is migrated from schema %s; a backup from before is in %s", revision, saved)

    @contextmanager
    def alone(self) -> Iterator[None]:
        """Keep every process out of this SQLite store during the block. Call it on an object that was not opened."""
        with self.lock("in-use", wait=False) as taken:
            if not taken:
                raise BrpError(f"the store at {self.name} is in use; stop the server and any other command first")
            yield

    @classmethod
    def throwaway(cls) -> Self:
        """An empty store in memory, for one thread. Its secret is fixed, so equal runs give equal messages."""
        store = cls(sa.URL.create("sqlite"))
        with store.write() as db:
            schema.bring_up_to_date(db, secret="00" * 64)
        return store

    def close(self) -> None:
        self.engine.dispose()

    @cached_property
    def secret(self) -> bytes:
        """64 random bytes that all processes on this store share. Derive a key from them for each purpose."""
        with self.read() as db:
            table = schema.instelling
            return bytes.fromhex(db.execute(sa.select(table.c.waarde).where(table.c.naam == "geheim")).scalar_one())

    @contextmanager
    def read(self) -> Iterator[sa.Connection]:
        """A connection on which each query sees the latest state."""
        try:
            with self.engine.connect() as db:
                yield db
        except (sa.exc.DBAPIError, sa.exc.TimeoutError) as error:
            cause = str(getattr(error, "orig", None) or "all connections are in use").partition("\n")[0]
            raise StoreError(
                Cause(
                    "store.failed",
                    "the store at {name} failed: {detail}",
                    "De database gaf een fout.",
                    name=self.name,
                    detail=cause,
                )
            ) from None

    @contextmanager
    def snapshot(self) -> Iterator[sa.Connection]:
        """A connection on which all queries see the same state, while others go on writing."""
        begin = "BEGIN" if self.is_sqlite else "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
        with self.read() as db, _transaction(db, begin, commit=False):
            db.execute(sa.select(schema.instelling.c.naam)).all()
            yield db

    @contextmanager
    def write(self, *, exclusive: str | None = None, commit: bool = True) -> Iterator[sa.Connection]:
        """A transaction that is on disk when the block ends. Those with the same `exclusive` name take turns."""
        if self.is_sqlite:
            with self._writing, self._write_lock(), self.read() as db, _transaction(db, "BEGIN IMMEDIATE", commit):
                yield db
        else:
            # Whoever waited for a lock must then see what its holder wrote, which a stricter level would hide.
            with self.read() as db, _transaction(db, "BEGIN ISOLATION LEVEL READ COMMITTED", commit):
                if exclusive:
                    db.execute(sa.select(sa.func.pg_advisory_xact_lock(_lock_number(exclusive))))
                yield db

    def _write_lock(self) -> ExitStack:
        """Take the lock of SQLite's writers. SQLite's own busy handler sleeps and polls; a file lock wakes at once.

        A writer holds `next-write` while it waits, so that a load cannot take turn after turn before it has woken up.
        """
        with ExitStack() as held:
            with self.lock("next-write"):
                held.enter_context(self.lock("write"))
            return held.pop_all()

    @contextmanager
    def lock(self, name: str, *, wait: bool = True, keep: bool = True) -> Iterator[bool]:
        """Take a lock across all processes on this store, and give whether it was taken.

        The lock is free as soon as the block has ended, and it dies with its process. Without `keep`, the name is not
        used again once the lock is released.
        """
        if not self.is_sqlite:
            with self.read() as db:
                take = sa.func.pg_advisory_lock if wait else sa.func.pg_try_advisory_lock
                db.detach()  # A lock can be held for hours, and must not take a connection from the requests.
                taken = False
                try:
                    if taken := db.scalar(sa.select(take(_lock_number(name)))) is not False:
                        self._lock_sessions[name] = db
                    yield taken
                finally:
                    if taken and self._lock_sessions.get(name) is db:
                        del self._lock_sessions[name]
                    # Closing the session frees the lock too, but only when the server gets round to it.
                    if taken and not db.invalidated:
                        with suppress(sa.exc.DBAPIError):
                            db.execute(sa.select(sa.func.pg_advisory_unlock_all()))
                    db.invalidate()
        elif self.file:
            path = _lock_file(self.file, name)
            with _file_lock(path, wait) as taken:
                yield taken
            if taken and not keep:
                path.unlink(missing_ok=True)
        else:
            yield True

    def holds(self, name: str) -> bool:
        """Whether a lock that this thread took is still its own. On PostgreSQL it goes when its session is ended."""
        if self.is_sqlite:
            return True
        session = self._lock_sessions.get(name)
        try:
            # A session that has gone is never opened again, so one that answers still has the lock.
            return session is not None and not session.invalidated and bool(session.scalar(sa.select(1)))
        except sa.exc.DBAPIError:
            return False


def select_directly(db: sa.Connection, sql: str, *values: object) -> list[Any]:
    """Run a query on SQLite without SQLAlchemy, which takes several times as long as a look-up by key does."""
    try:
        return db.connection.cursor().execute(sql, values).fetchall()  # type: ignore[no-any-return]
    except sqlite3.Error as error:
        raise sa.exc.OperationalError(sql, None, error) from None


def insert_many(db: sa.Connection, table: sa.Table, rows: Sequence[Sequence[object]]) -> None:
    """Insert rows in the fastest way. Each row has a value for every column, in order."""
    if not rows:
        return
    if db.dialect.name == "sqlite":
        db.exec_driver_sql(f"INSERT INTO {table.name} VALUES ({','.join('?' * len(table.c))})", rows)
        return
    import psycopg

    statement = f"COPY {table.name} ({', '.join(table.c.keys())}) FROM STDIN"
    try:
        with db.connection.cursor().copy(statement) as copy:
            for row in rows:
                copy.write_row(row)
    except psycopg.Error as error:
        raise sa.exc.OperationalError(statement, None, error) from None


def parse_url(text: str) -> sa.URL:
    """Make a URL of what the user gave. A file gets its real path, so that all links to it share its locks."""
    neither = BrpError("--db is neither a path nor a URL like postgresql://user@host/database")
    if "://" not in text:
        if re.search(r"\Apostgres(ql)?(\+\w+)?:|\bpassword\s*=", text, re.IGNORECASE):  # Errors would quote a path.
            raise neither
        return sa.URL.create("sqlite", database=os.path.realpath(text))
    try:
        url = sa.make_url(text)
    except (sa.exc.ArgumentError, ValueError):
        raise neither from None
    backend = url.get_backend_name()
    if backend == "sqlite" and url.database not in (None, "", ":memory:"):
        return url.set(database=os.path.realpath(str(url.database)))
    if backend in ("postgresql", "postgres"):
        if "@" in (url.host or "") or "password=" in (url.password or ""):  # A part of it was taken for the host.
            raise BrpError("write an @ in the password of --db as %40")
        return url.set(drivername="postgresql+psycopg")
    raise BrpError("the store must be a SQLite file or a PostgreSQL database")


def _close_in_owner(engine: sa.Engine, owner: int) -> None:
    """Close the connections of a store that is dropped, or still open at the exit. A forked child leaves them alone."""
    if os.getpid() == owner:
        engine.dispose()


def _tune_sqlite(connection: Any, _: object) -> None:
    for pragma in _PRAGMAS:
        connection.execute(f"PRAGMA {pragma}")


@contextmanager
def _transaction(db: sa.Connection, begin: str, commit: bool) -> Iterator[None]:
    db.exec_driver_sql(begin)
    try:
        yield
        db.exec_driver_sql("COMMIT" if commit else "ROLLBACK")
    except BaseException:
        db.rollback()
        raise


def _lock_number(name: str) -> int:
    return zlib.crc32(name.encode())


@lru_cache(maxsize=64)  # Making the path would take as long as taking the lock.
def _lock_file(store: Path, name: str) -> Path:
    return Path(f"{store}.locks") / name


def _open_lock(path: Path) -> int:
    try:
        return os.open(path, os.O_RDWR | os.O_CREAT, 0o600)
    except FileNotFoundError:
        path.parent.mkdir(0o700, exist_ok=True)
        return os.open(path, os.O_RDWR | os.O_CREAT, 0o600)


@contextmanager
def _file_lock(path: Path, wait: bool) -> Iterator[bool]:
    descriptor, owner = _open_lock(path), os.getpid()
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
            taken = True
        except BlockingIOError:
            taken = False
        yield taken
    finally:
        if os.getpid() == owner:  # Closing alone would leave the lock with any child that was forked meanwhile.
            fcntl.flock(descriptor, fcntl.LOCK_UN)
        os.close(descriptor)
