"""Long work on a task is `brp-gateway taak`, in a process of its own, which outlives the request and the server."""

import os
import subprocess
import sys
import tempfile
import threading
import time

from berichten.base import BrpError, Cause, causes
from gateway import processes
from gateway.console.context import Console
from gateway.store import taken

_START_SECONDS = 20
_MAIN = "from gateway.cli import main; main(for_console=True)"


def start(console: Console, id_: int, door: str, command: str, *options: str) -> None:
    """Start a `taak` command, and wait until the task has another status. If it fails before that, raise its error."""

    def statussen() -> int:
        with console.store.read() as db:
            return len(taken.statussen(db, id_))

    before, deadline = statussen(), time.monotonic() + _START_SECONDS
    # The URL of the store may hold a password, so it is no argument.
    environment = os.environ | {"BRP_DB": console.store.url, "BRP_AUTORISATIE": str(console.autorisatie_file)}
    with tempfile.TemporaryFile() as errors:
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", _MAIN, "taak", command, str(id_), f"--door={door}", *options],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=errors,
            env=environment,
            start_new_session=True,
        )
        processes.unpin(process.pid)
        waiter = threading.Thread(target=process.wait, daemon=True)
        waiter.start()
        while waiter.is_alive() and statussen() == before and time.monotonic() < deadline:
            waiter.join(0.1)
        if process.returncode and statussen() == before:
            errors.seek(0)
            _, has_said, said = ("\n" + errors.read().decode(errors="replace")).partition("\nError: ")
            stopped = Cause(
                "taak.command_failed",
                "'taak {command}' ended with status {n}",
                "De opdracht 'taak {command}' is gestopt met code {n}.",
                command=command,
                n=process.returncode,
            )
            raise BrpError(causes.load(said.strip()) if has_said else stopped)
