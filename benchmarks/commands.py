"""Whole commands, start-up included."""

import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from benchmarks.bench import AUTORISATIE, NOW, Bench, Result, Took, best, each, micro, require, run
from berichten.base import BRP
from gateway.resources import SAMPLES


class Selected(NamedTuple):
    took: Took
    count_: int
    digest: str
    """Of the persons, without the stuurgegevens and kenmerken that differ from task to task."""
    lxml: float


def _rewrite(file: Path) -> None:
    """Person by person, which is quicker than one tree and the only way for a set of gigabytes."""
    with tempfile.TemporaryFile(dir=file.parent) as copy:
        for _, node in etree.iterparse(file, tag=BRP + "geselecteerdePersoon"):
            copy.write(etree.tostring(node, encoding="UTF-8"))
            node.clear()


def _select(store: Path, dienst: int, *options: object, rewrite: bool = False) -> Selected:
    out = Path(tempfile.mkdtemp(dir=store.parent))
    try:
        common = "--db", store, "--autorisatie", AUTORISATIE, "--now", NOW
        took = run("select", *common, "--dienst", dienst, "--out", out, *options)
        sets = [file for file in sorted(out.rglob("*.xml")) if "personen" in file.name.lower()]
        digest, count = sha256(), 0
        for file in sets:
            data = re.sub(rb"\A.*?<brp:geselecteerdePersonen>", b"", file.read_bytes(), flags=re.DOTALL)
            digest.update(data)
            count += data.count(b"<brp:geselecteerdePersoon>")
        require(count, "nobody was selected")
        return Selected(took, count, digest.hexdigest(), each(_rewrite, sets) * len(sets) if rewrite else 0)
    finally:
        shutil.rmtree(out)


def select(bench: Bench) -> Iterator[Result]:
    store = bench.store(bench.small)
    rounds = [[_select(store, 5, "--workers", count, rewrite=count == 1) for count in (1, 2)] for _ in range(3)]
    require(len({run_.digest for pair in rounds for run_ in pair}) == 1, "the number of workers changes the result")
    one, two = (min((pair[index] for pair in rounds), key=lambda run_: run_.took.wall) for index in (0, 1))
    lxml, count = min(pair[0].lxml for pair in rounds), one.count_
    for workers, cpu in (("one worker", one.took.cpu), ("two workers", two.took.cpu)):
        work = f"`select`, full authorisation, {workers}, CPU for a person"
        yield Result(work, micro(cpu / count), micro(lxml / count), cpu / lxml, 0.8, at_most=True)
    rates = (f"{count / run_.took.wall:,.0f} persons/s" for run_ in (two, one))
    yield Result(
        "a selection on two workers, against one", next(rates), next(rates), one.took.wall / two.took.wall, 1.7
    )


def narrowing(bench: Bench) -> Iterator[Result]:
    store, options = bench.store(bench.large), (12, "--workers", 1)
    quick, slow = min(_select(store, *options) for _ in range(3)), _select(store, *options, "--no-index")
    require(quick.digest == slow.digest, "the index changes the result")
    work = f"a selection of {quick.count_ / bench.large:.1%} by gemeente, against one without the index"
    yield Result(work, f"{quick.took.wall:.2f} s", f"{slow.took.wall:.1f} s", slow.took.wall / quick.took.wall)


def start(bench: Bench) -> Iterator[Result]:
    person, request = SAMPLES / "personen" / "adreshistorie.xml", SAMPLES / "verzoeken" / "1-geefDetailsPersoon.xml"
    replay = partial(run, "replay", "--personen", person, "--autorisatie", SAMPLES / "autorisatie.toml", request)
    imports = partial(run, "-c", "import lxml.etree, sqlalchemy", command=[sys.executable])
    ours, base = best(lambda: replay().wall, lambda: imports().wall, rounds=15)
    yield Result("a whole one-shot `replay`", f"{ours:.2f} s", f"{base:.2f} s", ours / base, 2, at_most=True)
