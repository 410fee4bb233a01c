"""Work on all cores: the one pool of worker processes, for loading, selecting and generating."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor
from contextlib import contextmanager
from typing import TypeVar

from berichten.base import BrpError, Cause

T = TypeVar("T")
AHEAD = 4
"""How many jobs are handed out for each worker before the first result is taken."""

_before_pinning: set[int] = set()
"""The cores that this process could use before `pin` kept it to one."""


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def pin(core: int) -> None:
    """Keep this process on one core. Its threads take turns anyway, and hand over more quickly on the same core."""
    _before_pinning.update(os.sched_getaffinity(0))
    os.sched_setaffinity(0, {core})


def unpin(pid: int) -> None:
    """Give all cores back to a process that this one has just started."""
    if _before_pinning:
        os.sched_setaffinity(pid, _before_pinning)


@contextmanager
def pool(workers: int, prepare: Callable[[], None] = lambda: None) -> Iterator[Executor]:
    """Fork worker processes, each of which first calls `prepare`. No database connection may be open."""
    from concurrent.futures import ProcessPoolExecutor

    executor = ProcessPoolExecutor(workers, multiprocessing.get_context("fork"), _become_worker, (prepare,))
    try:
        executor.submit(os.getpid)  # The first job forks all workers. That must happen before the caller connects.
        yield executor
    except BrokenExecutor:
        raise BrpError(
            Cause("worker.died", "a worker process stopped unexpectedly", "Een hulpproces is onverwacht gestopt.")
        ) from None
    finally:
        executor.shutdown(cancel_futures=True)


def _become_worker(prepare: Callable[[], None]) -> None:
    """Set up a new worker, which leaves Ctrl-C to its parent and does not outlive it."""

    def end_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__  # The parent's may belong to its progress bar.
    gc.freeze()
    threading.Thread(target=end_with_parent, daemon=True).start()
    prepare()


@contextmanager
def in_order(jobs: Iterable[Callable[[], T]], workers: int) -> Iterator[Iterator[T]]:
    """Give the results of jobs in the order of the jobs. With more than one worker, the jobs must be picklable."""
    if workers == 1:
        yield (job() for job in jobs)
        return
    with pool(workers) as executor:
        yield results((executor.submit(job).result for job in jobs), workers)


def results(started: Iterable[Callable[[], T]], workers: int) -> Iterator[T]:
    """Wait for each job in turn. Taking an item of `started` starts a job, and calling that item waits for it.

    Only a few jobs are started ahead, which keeps memory flat.
    """
    waiting: deque[Callable[[], T]] = deque()
    for wait in started:
        waiting.append(wait)
        if len(waiting) == workers * AHEAD:
            yield waiting.popleft()()
    while waiting:
        yield waiting.popleft()()
