"""Runs the commands of a page of the manual in bash, and checks the output that the page states."""

import os
import re
import shlex
import signal
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from tests.forking import forked_command

END_OF_STEP = "\x1e"
PATIENCE = 300


class Step(NamedTuple):
    commands: str
    output: str | None = None


def steps_of(page):
    """An `sh` block has its output in the `text` block after it. A `console` block has it below each `$` command."""
    steps = []
    for language, block in re.findall(r"(?ms)^```(\w*)\n(.*?)^```$", page):
        if language == "sh":
            steps.append(Step(block))
        elif language == "text":
            steps[-1] = steps[-1]._replace(output=block)
        elif language == "console":
            steps += [Step(*found) for found in re.findall(r"(?m)^\$ ((?:.*\\\n)*.*\n)((?:(?!\$ ).*\n)*)", block)]
    return steps


def is_as_stated(stated, output):
    """`...` stands for a part of a line, or by itself for any lines. Columns may be wider or narrower."""
    pattern = "".join(
        r"(?:.*\n)*" if line == "..." else ".*".join(map(re.escape, line.split("..."))) + r"\n"
        for line in re.sub(" +", " ", stated).splitlines()
    )
    return re.fullmatch(pattern, re.sub(" +", " ", output.rstrip("\n") + "\n") if output else "") is not None


def free_ports(count):
    with ExitStack() as stack:
        listeners = [stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(count)]
        return [str(listener.getsockname()[1]) for listener in listeners]


class Shell(NamedTuple):
    process: subprocess.Popen
    log: Path

    def wait_for(self, text):
        deadline = time.monotonic() + PATIENCE
        while text not in self.log.read_text():
            assert self.process.poll() is None and time.monotonic() < deadline, self.log.read_text()
            time.sleep(0.1)


@contextmanager
def pasted(steps, folder, programs=None, **variables):
    """One session of bash, which ends at the first command that fails. What it has started ends with the context.

    It looks for a program in the folder `programs` first, and then among those that are installed.
    """
    environment = {name: value for name, value in os.environ.items() if not re.match("(?i)BRP_|.*_proxy$", name)}
    path = [programs] if programs else []
    environment |= {"PATH": os.pathsep.join([*path, str(Path(sys.executable).parent), os.environ["PATH"]]), **variables}
    script = "".join(f"{step.commands}printf '{END_OF_STEP}'\n" for step in steps)
    log = folder / "terminal.log"
    with log.open("w") as terminal:
        process = subprocess.Popen(
            ["bash", "-e", "-o", "pipefail", "-c", script],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=terminal,
            stderr=terminal,
            start_new_session=True,
        )
    try:
        yield Shell(process, log)
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGTERM)
        process.wait()


@contextmanager
def forking_program():
    """A folder with a `brp-gateway` that starts quickly."""
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "brp-gateway")
        program.write_text(f'#!/bin/sh\nexec {shlex.join(forked_command())} "$@"\n')
        program.chmod(0o700)
        yield folder


def run(steps, folder):
    with forking_program() as programs, pasted(steps, folder, programs) as shell:
        assert shell.process.wait(PATIENCE) == 0, shell.log.read_text()
    outputs = shell.log.read_text().split(END_OF_STEP)[:-1]
    for step, output in zip(steps, outputs, strict=True):
        assert step.output is None or is_as_stated(step.output, output), f"{step.commands}gave:\n{output}"


def substituted(page, substitutes):
    for old, new in substitutes.items():
        assert old in page
        page = page.replace(old, new)
    return page
