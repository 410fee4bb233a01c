"""Reading the input of a load: folders, bad persons, and workers."""

import json
import os
import re
import threading
from functools import cache

import pytest

from berichten.brp0200 import pieces
from gateway import loading
from gateway.loading import Outcome, reading
from gateway.store import Store
from gateway.tryout.generator import output
from tests.gateway.loading.lo3 import A1, ANNA, BRAM, ag01, moves, write
from tests.persons import dossier, person_file
from tests.support import NOW, cli

BAD = ag01(BRAM | {"e0410": "X"})


@cache
def crowd(count=30):
    """One person on each line, from the second."""
    data = person_file(*(dossier(n, f"{n:09}", f"{n:010}").persoonslijst() for n in range(1, count + 1)))
    return data.replace(b"<brp:persoon ", b"\n<brp:persoon ")


def spoiled(*lines):
    return b"\n".join(
        line.replace(b">V<", b">X<") if number in lines else line for number, line in enumerate(crowd().split(b"\n"), 1)
    )


def read(*paths, workers=1):
    with loading.checked_files(paths, now=NOW, skip_invalid=True, workers=workers) as (spool, findings):
        staged = [(each.soort, each.anummer, each.fingerprint) for each in spool]
    return staged, [str(error) for error in findings.invalid], findings.skipped


def test_one_bad_person_makes_no_store_and_all_are_named_until_they_are_skipped(tmp_path):
    (tmp_path / "a.xml").write_bytes(spoiled(3, 20))
    write(tmp_path / "b.jsonl", ag01(), BAD, {"berichtType": "Vb01"}, ag01() | {"plData": {"c01": [BRAM], "c16": [{}]}})
    places = ["a.xml, line 3: code", "a.xml, line 20: code", "b.jsonl, line 2: rubriek 01.04.10"]

    error = cli("load", "a.xml", "b.jsonl", cwd=tmp_path, status=1).stderr
    assert all(place in error for place in [*places, "load --skip-invalid"])
    assert sorted(file.name for file in tmp_path.iterdir()) == ["a.xml", "b.jsonl"]

    done = cli("load", "a.xml", "b.jsonl", "--skip-invalid", "--now", NOW.isoformat(), cwd=tmp_path)
    assert "30 new; skipped 3 invalid" in done.stdout
    assert all(f"Skipped {place}" in done.stderr for place in places)
    assert "Vb01 (1), category 16 (1)" in done.stderr
    with Store.open(tmp_path / "brp-gateway.sqlite").read() as db:
        assert loading.last_load(db) == ("2017-07-21T10:00:00.000Z", {Outcome.NEW: 30}, 3)


def test_a_folder_is_read_by_content_and_in_the_order_that_people_count(desk, tmp_path):
    folder = tmp_path / "in"
    (folder / ".trash").mkdir(parents=True)
    write(folder / "9.XML", ag01())
    write(folder / "10", moves("Neude", "Spui"))
    write(folder / "11.txt", moves("Spui", "Dam"))
    for name in ("12.json.bak", ".trash/13.json", "~$14.xlsx"):
        write(folder / name, BAD)
    (folder / "klaar").touch()
    (folder / "leesmij.txt").write_text("Dit is de levering van mei.")
    (folder / "instellingen.json").write_text('{"kleur": "rood"}')
    assert loading.load_files(desk.store, [folder]) == {Outcome.NEW: 1, Outcome.CHANGED: 2}
    assert desk.everybody() == [("Anna", A1, "Dam")]


def many_lists():
    lists = [ag01(ANNA | {"e0110": f"{n + 10**9}", "e0120": f"{n:09}"}) for n in range(1, 100)]
    return [*lists[:50], BAD, {"berichtType": "Vb01"}, *lists[50:]]


FILES = {
    "plain": lambda: crowd(),
    "no prefix for elements": lambda: re.sub(rb"<(/?)brp:", rb"<\1", crowd()).replace(
        b"xmlns:brp=", b'xmlns="http://www.bzk.nl/brp/brp0200" xmlns:brp=', 1
    ),
    "persons in a comment": lambda: b"\n".join(
        [*crowd().split(b"\n")[:5], b"<!--", *crowd().split(b"\n")[5:15], b"-->", *crowd().split(b"\n")[15:]]
    ),
    "UTF-16": lambda: crowd().decode().encode("utf-16"),
    "bad persons": lambda: spoiled(3, 28),
    "cut short": lambda: crowd()[:-5000],
    "JSON Lines": lambda: "\n".join(map(json.dumps, many_lists())).encode(),
    "an array that is cut short": lambda: json.dumps(many_lists()).encode()[:-500],
}


@pytest.mark.parametrize("kind", FILES)
def test_a_file_gives_the_same_in_parts_and_on_two_workers_as_in_one_pass(kind, tmp_path, monkeypatch):
    (file := tmp_path / "large").write_bytes(FILES[kind]())
    files = write(tmp_path / "before", ag01()), file, write(tmp_path / "after", BAD, ag01(BRAM))
    whole = read(*files)
    assert len(whole[0]) >= 22
    monkeypatch.setattr(reading, "PART_BYTES", 10_000)
    assert read(*files) == read(*files, workers=2) == whole


def test_result_sets_and_replies_are_really_cut(tmp_path, monkeypatch):
    (generated,) = output.write_files(12, 1, tmp_path, lambda _: None)
    (reply := tmp_path / "reply.xml").write_bytes(crowd())
    whole = read(generated, reply)
    monkeypatch.setattr(reading, "PART_BYTES", 10_000)
    monkeypatch.delattr(reading, "_in_one_pass")
    assert min(len(list(pieces.cut(file, 10_000))) for file in (generated, reply)) > 5
    assert read(generated, reply) == whole


def test_a_pipe_can_be_loaded(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=write, args=(pipe, ag01()), daemon=True).start()
    assert [anummer for _, anummer, _ in read(pipe)[0]] == [A1]


def test_the_test_set_of_rvig_loads(shared, desk):
    with loading.checked_files([shared / "lo3/testset/personen.csv"], skip_invalid=True, workers=2) as (spool, found):
        outcomes = loading.apply(desk.store, spool, loading.Nobody()).outcomes
    # Thirteen lists have a wrong date. None of those has a bar, for which it would be held.
    assert (outcomes.total(), found.invalid_count, outcomes[Outcome.HELD]) == (674, 13, 0)
    assert len(desk.stored()) >= 660
