"""Runs each how-to as it stands, in an empty folder that has only `samples`. Each port is replaced by a free one."""

import re
import shutil

import pytest

from tests.manual import free_ports, run, steps_of
from tests.support import ROOT

# Installing a service needs root, so `test_systemd.py` checks that page.
HOWTOS = sorted(page for page in (ROOT / "docs" / "howto").glob("*.md") if page.name != "productie.md")
PORT = re.compile(r"(?:(?<=127\.0\.0\.1:)|(?<=--port )|(?<=port = ))\d{4}\b")
MOST_WORDS = 500


@pytest.mark.parametrize("page", HOWTOS, ids=lambda page: page.stem)
def test_a_howto_fits_on_a_page_and_gives_what_it_states(page, tmp_path):
    text = page.read_text()
    assert len(text.split()) <= MOST_WORDS
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    named = sorted(set(PORT.findall(text)))
    ports = dict(zip(named, free_ports(len(named)), strict=True))
    steps = steps_of(PORT.sub(lambda port: ports[port[0]], text))
    assert any(step.output for step in steps)
    run(steps, tmp_path)
