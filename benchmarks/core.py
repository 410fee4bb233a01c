"""In one process: from a stored person to its message, and from a file into the store."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from lxml import etree

from benchmarks.bench import AUTORISATIE, SEED, Bench, Result, best, each, micro, require, run
from benchmarks.dom_filter import DomFilter
from berichten import load_autorisatie
from berichten.base import NAMESPACE
from berichten.brp0200 import write_persoon
from berichten.persoon import blob
from berichten.pipeline import Pipeline
from gateway import generator, loading
from gateway.store import Store


def _document(persoon: bytes) -> bytes:
    return persoon.replace(b"<brp:persoon", f'<brp:persoon xmlns:brp="{NAMESPACE}"'.encode(), 1)


def _canonical(document: bytes) -> bytes:
    return etree.tostring(etree.fromstring(document), method="c14n")


def _message(pipeline: Pipeline, stored: bytes) -> bytes:
    beeld = pipeline.apply(blob.unpack(stored))
    assert beeld
    return write_persoon(beeld)


def message(bench: Bench) -> Iterator[Result]:
    persons = list(generator.population(1000, SEED))
    blobs, documents = [blob.pack(one) for one in persons], [_document(write_persoon(one)) for one in persons]
    del persons
    for work, dienst, target in (("full authorisation and history", 5, 6), ("name and address", 11, 15)):
        rechten = load_autorisatie(AUTORISATIE).grant(dienst).rechten
        ours, dom = partial(_message, Pipeline(rechten)), DomFilter(rechten)
        for stored, document in zip(blobs, documents, strict=True):
            require(_canonical(_document(ours(stored))) == _canonical(dom(document)), "the two filters differ")
        quick, slow = best(partial(each, ours, blobs), partial(each, dom, documents))
        yield Result(f"stored person to message, {work}", micro(quick), micro(slow), slow / quick, target)


def parse_only(file: Path) -> None:
    """As lxml reads a file that may be larger than memory."""
    for _, node in etree.iterparse(file, tag=f"{{{NAMESPACE}}}geselecteerdePersoon"):
        node.clear()


def load(bench: Bench) -> Iterator[Result]:
    count = bench.small // 3
    with tempfile.TemporaryDirectory(dir=bench.folder) as name:
        run("generate", "--aantal", count, "--seed", SEED, "--out", Path(name, "personen"))
        files = sorted(Path(name, "personen").iterdir())

        def into_a_new_store(folder: Path) -> None:
            store = Store.open(Path(tempfile.mkdtemp(dir=name), "store"))
            require(loading.load_files(store, [folder]).total() == count, "persons are missing")
            store.close()

        ours, lxml = best(
            lambda: each(into_a_new_store, [files[0].parent]) / count,
            lambda: each(parse_only, files) * len(files) / count,
            rounds=2,
        )
    yield Result("`load`, CPU for a person", micro(ours), micro(lxml), ours / lxml, 8, at_most=True)
