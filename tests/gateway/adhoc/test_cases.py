"""The published questions, judged by their own runner. It gets its replies from this process, which is much quicker."""

import json
from datetime import UTC, datetime
from importlib.machinery import SourceFileLoader
from types import ModuleType, SimpleNamespace

from berichten.autorisatie import Identity, parse_autorisatie
from berichten.base import xml
from gateway import adhoc, loading
from gateway.diensten.request import Login
from gateway.store import Store
from tests.support import ROOT


def test_at_least_98_percent_of_the_questions_get_the_published_reply(shared, tmp_path):
    runner, path, stores = ModuleType("runner"), shared / "lo3/adhoc/run", {}
    runner.__file__ = str(path)
    exec(SourceFileLoader("runner", str(path)).source_to_code(path.read_bytes(), path), vars(runner))
    runner.ROOT = path.parent / "gevallen"
    lists = {each["id"]: each["plData"] for each in runner.cases("lijsten")}

    def gateway(persons, *arguments, autorisatie, vraag):
        if (store := stores.get(tuple(persons))) is None:
            store, file = stores.setdefault(tuple(persons), Store.throwaway()), tmp_path / "personen"
            file.write_text(
                "".join(json.dumps({"berichtType": "La01", "plData": lists[key]}) + "\n" for key in persons)
            )
            loading.load_files(store, [file])
        asked = xml.parse(vraag.encode()), store, parse_autorisatie(autorisatie), datetime.now(UTC), Identity()
        return SimpleNamespace(stdout=adhoc.answer(*asked, login=Login("proef", is_vouched_for=True)).xml.decode())

    runner.gateway = gateway
    cases = runner.cases("vragen")
    misses = {case["naam"]: problem for case in cases if (problem := runner.ask(case))}
    known = (ROOT / "tests/adhoc-known.txt").read_text().splitlines()
    assert misses.keys() == {line.split()[1] for line in known if line.startswith("vraag ")}, misses
    assert len(misses) <= 0.02 * len(cases)
