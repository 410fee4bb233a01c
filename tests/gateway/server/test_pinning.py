"""With `pin_workers` each worker has a core of its own, and what it starts has them all."""

import os
import signal
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest

from gateway import processes
from tests.gateway.server.running import eventually, has_person, serving
from tests.support import COMMAND, details_request

CORES = sorted(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else []
pytestmark = pytest.mark.skipif(len(CORES) < 2, reason="this needs Linux and two cores")

STARTS_ANOTHER = """
import os, subprocess
from gateway import processes

processes.pin(min(os.sched_getaffinity(0)))
with subprocess.Popen(["cat"], stdin=subprocess.PIPE) as child:
    processes.unpin(child.pid)
    print(processes.cores(), len(os.sched_getaffinity(child.pid)))
"""


def test_a_new_worker_takes_the_core_of_one_that_has_ended(tmp_path):
    def workers():
        """By pid, the cores of each worker."""
        found = {}
        for pid in Path(f"/proc/{server.process.pid}/task/{server.process.pid}/children").read_text().split():
            with suppress(ProcessLookupError):
                found[int(pid)] = sorted(os.sched_getaffinity(int(pid)))
        return found

    one_each = [[core] for core in CORES[:2]]
    with serving(tmp_path, workers=2, pin_workers=True, command=COMMAND) as server:
        eventually(lambda: sorted(workers().values()) == one_each)
        os.kill(ended := max(workers()), signal.SIGKILL)
        eventually(lambda: ended not in workers() and sorted(workers().values()) == one_each)
        assert has_person(server.post(details_request()))


def test_a_process_that_a_pinned_one_starts_gets_all_cores_back():
    said = subprocess.run([sys.executable, "-c", STARTS_ANOTHER], capture_output=True, text=True, check=True).stdout
    assert said.split() == ["1", str(processes.cores())]
