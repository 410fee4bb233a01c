"""Each way in which a run can die leaves no file and no task 'In uitvoering', and the task can run again."""

import errno
import multiprocessing
import os
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from gateway.selectie import lifecycle, output, protocollering, workers
from gateway.store.taken import Status
from tests.support import ROOT, cli

# The real command, which says when it is in the middle of its work and stays there.
STALLING = """
import contextlib, multiprocessing, signal, sys, time
from gateway import cli
from gateway.cli.commands import taak
from gateway.selectie import protocollering

def stall(*_):
    print(*(child.pid for child in multiprocessing.active_children()), flush=True)
    time.sleep(60)

signal.signal(signal.SIGINT, signal.default_int_handler)  # Tests that run in the background inherit an ignored one.
taak.progress, protocollering._BATCH = lambda: contextlib.nullcontext(stall), 100
cli.main(sys.argv[1:])
"""


@pytest.fixture
def stalled():
    """Starts a command, and gives it with the ids of its workers when it is halfway."""
    started = []

    def start(*arguments):
        command = [sys.executable, "-c", STALLING, *map(str, arguments)]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        started.append(subprocess.Popen(command, cwd=ROOT, text=True, start_new_session=True, **pipes))
        return started[-1], started[-1].stdout.readline().split()

    yield start
    for process in started:
        process.kill()
        process.wait()


def assert_clean(town, id_, status, why):
    deadline = time.monotonic() + 10  # A database server takes a moment to see that a session has gone.
    while (taak := lifecycle.show(town.store, id_)[0]).run and time.monotonic() < deadline:
        time.sleep(0.02)
    assert (taak.status, town.left()) == (status, [])
    assert why in taak.toelichting
    assert town.run(id_)[0].status is Status.TE_LEVEREN


@pytest.mark.parametrize(
    ("stop", "status", "why"),
    [
        (lambda pid: os.killpg(pid, signal.SIGINT), Status.AFGEBROKEN, "interrupted"),
        (lambda pid: os.kill(pid, signal.SIGTERM), Status.AFGEBROKEN, "interrupted"),
        (lambda pid: os.kill(pid, signal.SIGKILL), Status.MISLUKT, "stopped without finishing"),
    ],
    ids=["ctrl-c", "terminated", "killed parent"],
)
def test_r2666_a_run_that_is_stopped(town, stalled, stop, status, why):
    taak = town.plan(extra=True)
    process, children = stalled("taak", "run", taak.id, *town.arguments(), "--workers", 2)
    assert len(children) == 2 and list(town.out.glob(".*/*/*resultaatset*")) and not list(town.out.glob("[!.]*"))
    assert lifecycle.show(town.store, taak.id)[0].status is Status.IN_UITVOERING
    stop(process.pid)
    _, errors = process.communicate(timeout=30)  # The pipes close only when the workers have gone too.
    assert process.returncode != 0 and "Traceback" not in errors
    assert_clean(town, taak.id, status, why)


def test_r2666_a_killed_worker(town, monkeypatch):
    spool = workers._spool

    def killed_in_the_third_partition(path, *rest):
        if path.name == "2":
            os.kill(os.getpid(), signal.SIGKILL)
        spool(path, *rest)

    with monkeypatch.context() as patch:
        patch.setattr(workers, "_spool", killed_in_the_third_partition)
        taak = town.select(workers=2)
    assert multiprocessing.active_children() == []
    assert_clean(town, taak.id, Status.MISLUKT, "a worker process stopped")


def disk_full(*_):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


@pytest.mark.parametrize(
    ("owner", "name"),
    [(workers, "_spool"), (os, "fsync"), (output, "sync"), (Path, "rename")],
    ids=["in a worker", "closing a set", "closing the folder", "publishing"],
)
def test_r2666_a_full_disk(town, monkeypatch, owner, name):
    with monkeypatch.context() as patch:
        patch.setattr(owner, name, disk_full)
        taak = town.select(workers=2)
    assert_clean(town, taak.id, Status.MISLUKT, "No space left on device")


def test_r2666_a_write_that_the_system_refuses(town):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (4 * 2**20,) * 2)

    taak = town.plan(extra=True)
    assert "File too large" in cli("taak", "run", taak.id, *town.arguments(), status=1, preexec_fn=limit).stderr
    assert_clean(town, taak.id, Status.MISLUKT, "File too large")


def test_a_result_is_taken_back_when_its_status_cannot_be_stored(town, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("gateway.selectie.run._r2666_r2667_status", disk_full)
        taak = town.select()
    assert_clean(town, taak.id, Status.MISLUKT, "No space left on device")


def test_r2664_protocollering_that_is_killed_goes_on_without_doubles(town, stalled):
    taak = town.select()
    process, _ = stalled("taak", "delivered", taak.id, "--db", town.store.url)
    process.kill()
    process.communicate()
    assert "Protocollering afgebroken" in cli("taak", "show", taak.id, "--db", town.store.url).stdout
    assert len(list(protocollering.delivered(town.store, taak))) == 100
    assert protocollering.deliver(town.store, taak.id, "a").status is Status.GEPROTOCOLLEERD
    found = list(protocollering.delivered(town.store, taak))
    assert len(found) == len(set(found)) == taak.uitkomst.personen
