"""`load` as a whole command: on two workers, of LO3, and beside requests."""

import json
import sqlite3
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path
from random import Random

from benchmarks.bench import COMMAND, Bench, Result, Took, best, micro, require, run
from berichten import lo3
from berichten.brp0200 import element, write_for_person_file
from gateway.limits import LOAD_TRANSACTION_SECONDS
from gateway.store import Store


def lo3_lijst(number: int) -> lo3.Lijst:
    """Somebody with parents, a marriage, two children, a passport and up to five earlier addresses."""
    chance = Random(number)

    def day(year: int) -> str:
        return f"{year}{chance.randint(1, 12):02}{chance.randint(1, 28):02}"

    def source(date: str) -> lo3.Rij:
        return {"e8110": "0344", "e8120": f"1A{chance.randrange(10**5):05}", "e8510": date, "e8610": date}

    def somebody(place: int, year: int) -> lo3.Rij:
        numbers = {"e0110": str(10**9 + 10 * number + place), "e0120": f"{10 * number + place + 1:09}"}
        name = {"e0210": f"Voornaam{chance.randrange(500)} Proef", "e0240": f"Fictief{chance.randrange(5000)}"}
        return numbers | name | {"e0310": day(year), "e0320": "0344", "e0330": "6030"}

    def adres(year: int) -> lo3.Rij:
        since, straat = day(year), f"Proeflaan {chance.randrange(900)}"
        row = {"e0910": "0344", "e0920": "19700101", "e1010": "W", "e1030": since, "e1110": straat, "e1115": straat}
        row |= {"e1120": str(chance.randint(1, 200)), "e1160": f"{chance.randint(1000, 9999)}AB", "e1170": "Utrecht"}
        row |= {"e1180": f"034401{number:010}", "e1190": f"034420{number:010}", "e7210": "I"}
        return row | {"e8510": since, "e8610": since}

    persoon, wedding = somebody(0, 1970), day(1995)
    born = source(persoon["e0310"])
    married = {"e0410": "M", "e0610": wedding, "e0620": "0344", "e0630": "6030", "e1510": "H"}
    paspoort = {"e3510": "PN", "e3520": f"N{number:08}", "e3530": "20150101", "e3540": "B0344", "e3550": "20250101"}
    return {
        "c01": [persoon | {"e0410": "V", "e6110": "E"} | born],
        "c02": [somebody(1, 1940) | {"e0410": "V", "e6210": persoon["e0310"]} | born],
        "c03": [somebody(2, 1938) | {"e0410": "M", "e6210": persoon["e0310"]} | born],
        "c04": [{"e0510": "0001", "e6310": "001", "e8510": born["e8510"], "e8610": born["e8610"]}],
        "c05": [somebody(3, 1968) | married | source(wedding)],
        "c07": [{"e6810": born["e8510"], "e7010": "0", "e8010": "0001", "e8020": "20170101120000000"}],
        "c08": [adres(2016) | {"historie": [adres(2010 - 5 * back) for back in range(chance.randrange(6))]}],
        "c09": [somebody(4 + child, 1997 + child) | source(day(1998 + child)) for child in range(2)],
        "c12": [paspoort | {"e8510": "20150101", "e8610": "20150101"}],
    }


def _after_a_move(number: int) -> lo3.Lijst:
    """Give the next version of `lo3_lijst`. The old address goes to the history, so nothing counts as erased."""
    lijst = lo3_lijst(number)
    (old,) = lijst["c08"]
    history = [old, *old.pop("historie")]
    new = old | dict.fromkeys(("e1110", "e1115"), "Toetsweg") | dict.fromkeys(("e1030", "e8510", "e8610"), "20170601")
    inschrijving = lijst["c07"][0] | {"e8010": "0002", "e8020": "20170601120000000"}
    return lijst | {"c07": [inschrijving], "c08": [new | {"historie": history}]}


def _after_an_erasure(number: int) -> lo3.Lijst:
    """Give a version of `lo3_lijst` in which all former streets are gone from the history."""
    lijst: lo3.Lijst = json.loads(json.dumps(lo3_lijst(number)).replace("Proeflaan", "Toetsweg"))
    return lijst


def write_lo3(
    folder: Path, count: int, lijst: Callable[[int], lo3.Lijst] = lo3_lijst, name: str = "personen.jsonl"
) -> Path:
    file = folder / name
    messages = ({"berichtType": "La01", "plData": lijst(number)} for number in range(count))
    file.write_text("".join(json.dumps(each) + "\n" for each in messages))
    return file


def _files(folder: Path, count: int) -> tuple[Path, Path]:
    """Write the same persons in one LO3 file and in one BRP0200 file."""
    as_lo3, as_xml, received = write_lo3(folder, count), folder / "personen.xml", datetime(2017, 7, 1, tzinfo=UTC)
    written = (write_for_person_file(lo3.convert(lo3_lijst(number), received)) for number in range(count))
    as_xml.write_bytes(element("lvg_bvgGeefDetailsPersoon_R", element("personen", *written)))
    return as_lo3, as_xml


class Loads:
    """Loads files, each into a new store. All must end with the same numbers under the same ids."""

    def __init__(self, folder: Path, count: int) -> None:
        self.folder, self.count, self.first = folder, count, list[object]()

    def __call__(self, file: Path, workers: int, command: Sequence[str] = COMMAND) -> Took:
        with tempfile.TemporaryDirectory(dir=self.folder) as name:
            took = run("load", file, "--db", Path(name, "store"), "--workers", workers, command=command)
            with closing(sqlite3.connect(Path(name, "store"))) as db:
                stored = db.execute("SELECT id, bsn, anummer FROM persoon ORDER BY id").fetchall()
        self.first = self.first or stored
        require(len(stored) == self.count and stored == self.first, "the loads have different results")
        return took


def load_workers(bench: Bench) -> Iterator[Result]:
    count = bench.small // 3
    with tempfile.TemporaryDirectory(dir=bench.folder) as name:
        load, (as_lo3, as_xml) = Loads(Path(name), count), _files(Path(name), count)
        yield _on_two_workers(load, as_lo3, "LO3")
        yield _on_two_workers(load, as_xml, "BRP0200")


def _on_two_workers(load: Loads, file: Path, form: str) -> Result:
    one, two = best(lambda: load(file, 1).wall, lambda: load(file, 2).wall, rounds=2)
    return Result(f"`load` of one {form} file, two workers against one", f"{two:.1f} s", f"{one:.1f} s", one / two, 1.7)


def load_lo3(bench: Bench) -> Iterator[Result]:
    count = bench.small // 3
    with tempfile.TemporaryDirectory(dir=bench.folder) as name:
        load, (as_lo3, as_xml) = Loads(Path(name), count), _files(Path(name), count)
        ours, xml = best(lambda: load(as_lo3, 1).cpu / count, lambda: load(as_xml, 1).cpu / count, rounds=2)
    yield Result(
        "`load` of LO3 against BRP0200, CPU for a person", micro(ours), micro(xml), ours / xml, 1.5, at_most=True
    )


def load_waiting(bench: Bench) -> Iterator[Result]:
    """The second line has no target: an erasure ends with a rewrite of the file, which grows with the store."""
    turn = LOAD_TRANSACTION_SECONDS
    for work, next_version, target in (
        ("the longest wait for a write during a `load`, against one turn", _after_a_move, 5),
        ("the same if the load erases data", _after_an_erasure, None),
    ):
        longest = _longest_wait(bench, next_version)
        yield Result(work, f"{longest * 1000:.0f} ms", f"{turn * 1000:.0f} ms", longest / turn, target, at_most=True)


def _longest_wait(bench: Bench, next_version: Callable[[int], lo3.Lijst]) -> float:
    """A request ends with a write. This makes one every 10 ms, while a load adds persons and then changes them all."""
    count, longest = bench.small // 10, 0.0
    with tempfile.TemporaryDirectory(dir=bench.folder) as name, closing(Store.open(Path(name, "store"))) as store:
        files = write_lo3(Path(name), count), write_lo3(Path(name), count, next_version, "changed.jsonl")
        command = [*COMMAND, "load", *map(str, files), "--db", store.url]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as load:
            while load.poll() is None:
                asked = time.perf_counter()
                with store.write():
                    longest = max(longest, time.perf_counter() - asked)
                time.sleep(0.01)
            require(f"{count} new, {count} changed" in load.communicate()[0], "the load has failed")
    return longest
