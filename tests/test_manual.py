"""Runs the commands of the README and the tutorial as they stand, in bash, and checks the output that they state.

Only this differs from what a reader does:
- each port is a free one;
- the program that is installed already takes the place of `pip install` and of the `.venv` that `make demo` makes;
- `make test` is left out, because this is it.
"""

import os
import re
import shutil

import pytest
import requests

from tests.manual import PATIENCE, free_ports, is_as_stated, pasted, run, steps_of, substituted
from tests.support import ROOT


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

    steps = steps_of((ROOT / "docs/reference/selecties.md").read_text())
    assert any("taak approve" in step.commands for step in steps)
    run(steps, tmp_path)


def test_the_example_of_explaining(tmp_path):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    (step,) = steps_of((ROOT / "docs/reference/uitleg.md").read_text())
    run([step], tmp_path)


def test_the_tutorial(tmp_path):
    if missing := [program for program in ("curl", "openssl") if not shutil.which(program)]:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{' and '.join(missing)} must be installed")
    ports = dict(zip(("8443", "8444", "9443"), free_ports(3), strict=True))
    page = re.sub(r"\b[89]44[34]\b", lambda port: ports[port[0]], (ROOT / "docs/tutorial.md").read_text())
    steps = steps_of(page)
    assert any("Mutatiebericht" in (step.output or "") for step in steps)
    run(steps, tmp_path)
    (change,) = (tmp_path / "proef" / "ontvangen").glob("000002-*.xml")
    assert re.findall(r'<brp:adres [^>]*verwerkingssoort="(\w+)"', change.read_text()) == ["Toevoeging", "Verval"]
