"""Spreads the partitions of a run over processes that all see the same state of the register."""

import gc
import mmap
import multiprocessing
import os
import signal
import sys
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from multiprocessing.connection import Connection
from pathlib import Path

import msgspec
import sqlalchemy as sa

from berichten.base import BrpError
from gateway.selectie.partition import Deel, Selector, scan
from gateway.store import Store

PARTITION = 200
_AHEAD = 4

Scan = Callable[[Sequence[int]], Iterator[tuple[int, list[Deel]]]]
"""Goes through ids in order. For each partition it gives its size, and a Deel for each task."""
Start = Callable[[int, Sequence[int]], Callable[[], list[Deel]]]
"""Hands out a partition by its number. What it gives waits for the outcome."""


def partitions(ids: Sequence[int], size: int) -> Iterator[Sequence[int]]:
    return (ids[start : start + size] for start in range(0, len(ids), size))


def in_order(start: Start, workers: int, largest: int = PARTITION) -> Scan:
    """Workers get only a few partitions ahead of the writer, which keeps memory and spool space flat."""

    def run(ids: Sequence[int]) -> Iterator[tuple[int, list[Deel]]]:
        ahead = workers * _AHEAD
        started: deque[tuple[int, Callable[[], list[Deel]]]] = deque()
        for number, partition in enumerate(partitions(ids, min(largest, len(ids) // ahead + 1))):
            started.append((len(partition), start(number, partition)))
            if len(started) == ahead:
                yield started[0][0], started.popleft()[1]()
        for size, wait in started:
            yield size, wait()

    return run


def export_snapshot(db: sa.Connection) -> str:
    return str(db.scalar(sa.select(sa.func.pg_export_snapshot())))


@contextmanager
def same_snapshot(store: Store, name: str) -> Iterator[sa.Connection]:
    """On PostgreSQL, the state that another connection has exported."""
    with store.read() as db:
        db.exec_driver_sql("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
        db.exec_driver_sql("SET TRANSACTION SNAPSHOT '{}'".format(name.replace("'", "")))
        yield db
        db.exec_driver_sql("ROLLBACK")


@contextmanager
def pool(
    store: Store, selectors: Sequence[Selector], workers: int, folder: Path
) -> Iterator[tuple[sa.Connection, Scan]]:
    """A snapshot, and workers that share it.

    They are forked, so they start at once and hold the run's lock: it counts as dead only when none can still write.
    """
    store.close()  # An open SQLite connection must not cross a fork.
    context = multiprocessing.get_context("fork")
    pipes: list[Connection] = []
    with ExitStack() as stack:
        for _ in range(workers):
            ours, theirs = context.Pipe()
            pipes.append(stack.enter_context(ours))
            with theirs:
                process = context.Process(target=_work, args=(theirs, pipes, store.url, selectors))
                process.start()
            stack.callback(process.join)
            stack.callback(process.kill)
        with ExitStack() as pause:
            if store.is_sqlite:  # It cannot name a snapshot, so nobody may write until all have begun theirs.
                pause.enter_context(store.write(commit=False))
            db = stack.enter_context(store.snapshot())
            name = None if store.is_sqlite else export_snapshot(db)
            for begun in [_ask(pipe, name) for pipe in pipes]:
                begun()

        def start(number: int, ids: Sequence[int]) -> Callable[[], list[Deel]]:
            # The writer is done with a file before its turn comes again. Using it again spares the kernel new pages.
            path = folder / str(number % (workers * _AHEAD))
            done = _ask(pipes[number % workers], (path, ids))

            def wait() -> list[Deel]:
                done()
                return _unspool(path)

            return wait

        yield db, in_order(start, workers)


def _spool(path: Path, delen: list[Deel], buffer: bytearray) -> None:
    msgspec.msgpack.Encoder().encode_into(delen, buffer)
    with os.fdopen(os.open(path, os.O_WRONLY | os.O_CREAT, 0o600), "wb") as file:
        file.write(buffer)
        file.truncate()


def _unspool(path: Path) -> list[Deel]:
    """The XML of the persons is not copied: it points into the file."""
    with path.open("rb") as file:
        return msgspec.msgpack.decode(mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ), type=list[Deel])


def _ask(pipe: Connection, question: object) -> Callable[[], None]:
    """What it gives waits until the worker has done this, or raises its error."""

    @contextmanager
    def watching() -> Iterator[None]:
        try:
            yield
        except (EOFError, ConnectionError):
            raise BrpError("a worker process stopped unexpectedly") from None

    def answer() -> None:
        with watching():
            error = pipe.recv()
        if error:
            raise error

    with watching():
        pipe.send(question)
    return answer


def _work(pipe: Connection, parents: list[Connection], url: str, selectors: Sequence[Selector]) -> None:
    """Ends with its pipe, so also when the parent is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__  # Not those of the parent's progress bar.
    gc.freeze()
    for other in parents:
        other.close()
    store, buffer = Store(sa.make_url(url)), bytearray()
    try:
        try:
            name = pipe.recv()
            with same_snapshot(store, name) if name else store.snapshot() as db:
                while True:
                    pipe.send(None)
                    path, ids = pipe.recv()
                    _spool(path, scan(db, selectors, ids), buffer)
        except (BrpError, OSError) as error:
            pipe.send(error)
            while True:  # The parent may ask more before it comes to this answer.
                pipe.recv()
    except (EOFError, ConnectionError):
        pass


def cause(error: BaseException) -> str:
    """Why work failed, fit for the store and the log. The text of an unforeseen error may quote a person."""
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error) if isinstance(error, BrpError) else f"an unexpected {type(error).__name__}"
