"""Work on all cores."""

import gc
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import contextmanager
from typing import TypeVar

from berichten.base import BrpError

T = TypeVar("T")
_AHEAD = 4


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def follow_parent() -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.freeze()
    threading.Thread(target=wait, daemon=True).start()


@contextmanager
def in_order(jobs: Iterable[Callable[[], T]], workers: int) -> Iterator[Iterator[T]]:
    """The results of jobs that can be pickled. Several workers are forked, so no database connection may be open."""
    if workers == 1:
        yield (job() for job in jobs)
        return
    from concurrent.futures import ProcessPoolExecutor

    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), initializer=follow_parent)
    try:
        yield _results(pool, jobs, workers * _AHEAD)
    except BrokenExecutor:
        raise BrpError("a worker process stopped unexpectedly") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _results(pool: Executor, jobs: Iterable[Callable[[], T]], ahead: int) -> Iterator[T]:
    """Only a few jobs are handed out ahead, which keeps memory flat."""
    started: deque[Future[T]] = deque()
    for job in jobs:
        started.append(pool.submit(job))
        if len(started) == ahead:
            yield started.popleft().result()
    while started:
        yield started.popleft().result()
