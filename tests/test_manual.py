"""Runs the commands of the README and the tutorial as they stand, in bash, and checks the output that they state.

Only this differs from what a reader does:
- each port is a free one;
- the program that is installed already takes the place of `pip install` and of the `.venv` that `make demo` makes;
- `make test` is left out, because this is it.
"""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import pytest
import requests

from tests.support import ROOT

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
def pasted(steps, folder, **variables):
    """One session of bash, which ends at the first command that fails. What it has started ends with the context."""
    environment = {name: value for name, value in os.environ.items() if not re.match("(?i)BRP_|.*_proxy$", name)}
    environment |= {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}", **variables}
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


def run(steps, folder):
    with pasted(steps, folder) as shell:
        assert shell.process.wait(PATIENCE) == 0, shell.log.read_text()
    outputs = shell.log.read_text().split(END_OF_STEP)[:-1]
    for step, output in zip(steps, outputs, strict=True):
        assert step.output is None or is_as_stated(step.output, output), f"{step.commands}gave:\n{output}"


def substituted(page, substitutes):
    for old, new in substitutes.items():
        assert old in page
        page = page.replace(old, new)
    return page


def test_stated_output_is_compared_whole():
    assert is_as_stated("in .../b: 1\n...\nend\n", "in /a/b:   1\nx\ny\nend")
    assert not is_as_stated("in .../b: 1\n", "in /a/b: 12\n")
    assert not is_as_stated("name: ...\n", "name: Noor\nborn: 1980\n")
    assert not is_as_stated("", "a warning\n")


def test_the_readme_and_then_the_example_of_a_selection(tmp_path):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    (port,) = free_ports(1)
    assert "\t$(BIN)/brp-gateway demo\n" in (ROOT / "Makefile").read_text()
    substitutes = {
        "\nmake demo ": "\nbrp-gateway demo ",
        "\nmake test\n": "\n",
        "\npython3 -m venv .venv && . .venv/bin/activate && pip install .\n": "\n",
        ":8080/": f":{port}/",
    }
    page = substituted((ROOT / "README.md").read_text(), substitutes)
    with pasted(steps_of(page), tmp_path, BRP_PORT=port) as shell, requests.Session() as http:
        shell.wait_for(f"http://127.0.0.1:{port}")  # The last command serves until it is stopped.
        http.trust_env = False
        wsdl = http.get(re.search(r"The WSDL is then at `(.*?)`", page)[1], timeout=PATIENCE)
    assert wsdl.ok and "geefDetailsPersoon" in wsdl.text
    assert "Withheld of Anna Voorbeeld" in shell.log.read_text()
    assert list(tmp_path.glob("selecties/*/*-resultaatset-personen.xml"))

    steps = steps_of((ROOT / "docs" / "selecties.md").read_text())
    assert any("taak approve" in step.commands for step in steps)
    run(steps, tmp_path)


def test_the_example_of_explaining(tmp_path):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    (step,) = steps_of((ROOT / "docs" / "uitleg.md").read_text())
    run([step], tmp_path)


def test_the_tutorial(tmp_path):
    if missing := [program for program in ("curl", "openssl") if not shutil.which(program)]:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{' and '.join(missing)} must be installed")
    ports = dict(zip(("8443", "8444", "9443"), free_ports(3), strict=True))
    page = re.sub(r"\b[89]44[34]\b", lambda port: ports[port[0]], (ROOT / "docs" / "tutorial.md").read_text())
    steps = steps_of(page)
    assert any("Mutatiebericht" in (step.output or "") for step in steps)
    run(steps, tmp_path)
    (change,) = (tmp_path / "proef" / "ontvangen").glob("000002-*.xml")
    assert re.findall(r'<brp:adres [^>]*verwerkingssoort="(\w+)"', change.read_text()) == ["Toevoeging", "Verval"]
