"""Spreads the partitions of a run over processes that all see the same state of the register."""

import mmap
import multiprocessing
import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import starmap
from pathlib import Path
from typing import TYPE_CHECKING

import msgspec
import sqlalchemy as sa

from gateway import processes
from gateway.selectie.partition import Deel, Selector, scan
from gateway.store import Store

if TYPE_CHECKING:
    from multiprocessing.synchronize import Barrier

PARTITION = 200
_START_SECONDS = 30

Scan = Callable[[Sequence[int]], Iterator[tuple[int, list[Deel]]]]
"""Goes through ids in order. For each partition it gives its size, and a Deel for each task."""
Start = Callable[[int, Sequence[int]], Callable[[], list[Deel]]]
"""Hands out a partition by its number. What it gives waits for the outcome."""


def partitions(ids: Sequence[int], size: int) -> Iterator[Sequence[int]]:
    return (ids[start : start + size] for start in range(0, len(ids), size))


def in_order(start: Start, workers: int, largest: int = PARTITION) -> Scan:
    """Make the Scan that hands out partitions with `start`. A small register is cut so that all workers get some."""

    def run(ids: Sequence[int]) -> Iterator[tuple[int, list[Deel]]]:
        parts = list(partitions(ids, min(largest, len(ids) // (workers * processes.AHEAD) + 1)))
        return zip(map(len, parts), processes.results(starmap(start, enumerate(parts)), workers), strict=True)

    return run


def export_snapshot(db: sa.Connection) -> str:
    return str(db.scalar(sa.select(sa.func.pg_export_snapshot())))


@contextmanager
def same_snapshot(store: Store, name: str) -> Iterator[sa.Connection]:
    """Give a PostgreSQL connection that sees the state that another connection has exported."""
    with store.read() as db:
        db.exec_driver_sql("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        db.exec_driver_sql("SET TRANSACTION SNAPSHOT '{}'".format(name.replace("'", "")))
        yield db
        db.exec_driver_sql("ROLLBACK")


@contextmanager
def pool(
    store: Store, selectors: Sequence[Selector], workers: int, folder: Path
) -> Iterator[tuple[sa.Connection, Scan]]:
    """Give a snapshot of the store, and a Scan by worker processes that share it.

    The workers are forked, so they hold the run's lock too: the run counts as dead only when none can still write.
    """
    store.close()  # An open SQLite connection must not cross a fork.
    worker = _Worker(store.url, selectors, multiprocessing.get_context("fork").Barrier(workers))
    with processes.pool(workers, worker.install) as executor, ExitStack() as stack:
        with ExitStack() as pause:
            if store.is_sqlite:  # SQLite cannot name a snapshot, so nobody may write until all have begun theirs.
                pause.enter_context(store.write(commit=False))
            db = stack.enter_context(store.snapshot())
            name = None if store.is_sqlite else export_snapshot(db)
            for begun in [executor.submit(_Worker.begin, name) for _ in range(workers)]:
                begun.result()

        def start(number: int, ids: Sequence[int]) -> Callable[[], list[Deel]]:
            # The writer is done with a file before its turn comes again. Using it again spares the kernel new pages.
            path = folder / str(number % (workers * processes.AHEAD))
            done = executor.submit(_Worker.select, path, ids)
            return lambda: _unspool(done.result())

        yield db, in_order(start, workers)


class _Worker:
    """What one worker process keeps between its partitions. The parent makes it, and each fork gets a copy."""

    here: "_Worker"
    db: sa.Connection

    def __init__(self, url: str, selectors: Sequence[Selector], barrier: "Barrier") -> None:
        self.url, self.selectors, self.barrier = url, selectors, barrier
        self.buffer, self.stack = bytearray(), ExitStack()

    def install(self) -> None:
        _Worker.here = self

    @classmethod
    def begin(cls, snapshot: str | None) -> None:
        """Open the snapshot. The barrier sees to it that each worker gets exactly one of these jobs."""
        worker = cls.here
        worker.barrier.wait(_START_SECONDS)
        store = Store(sa.make_url(worker.url))
        worker.db = worker.stack.enter_context(same_snapshot(store, snapshot) if snapshot else store.snapshot())

    @classmethod
    def select(cls, path: Path, ids: Sequence[int]) -> Path:
        """Select from one partition into the file at `path`."""
        worker = cls.here
        try:
            _spool(path, scan(worker.db, worker.selectors, ids), worker.buffer)
        except sa.exc.DBAPIError:
            with worker.stack:  # The store turns the driver's error into one that holds no personal data.
                raise
        return path


def _spool(path: Path, delen: list[Deel], buffer: bytearray) -> None:
    msgspec.msgpack.Encoder().encode_into(delen, buffer)
    with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT, 0o600), "wb") as file:
        file.write(buffer)
        file.truncate()


def _unspool(path: Path) -> list[Deel]:
    """Read what a worker has selected. The XML of the persons is not copied: it points into the file."""
    with path.open("rb") as file:
        return msgspec.msgpack.decode(mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ), type=list[Deel])
