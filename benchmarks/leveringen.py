"""Deciding and making deliveries, with the authorisations of the whole country."""

import json
import os
import shutil
import socket
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from datetime import date, datetime, timedelta
from functools import partial
from pathlib import Path

from benchmarks import landelijk
from benchmarks.bench import NOW, Bench, Result, best, micro, require, run
from benchmarks.loading import lo3_lijst
from berichten import BrpError, Persoonslijst, lo3, load_autorisatie
from berichten.autorisatie import Autorisatie, SoortDienst
from berichten.brp0200 import element, write_for_person_file
from berichten.regels import afnemerindicatie
from gateway.generator import Dossier, op
from gateway.levering.queueing import Queuer
from gateway.loading import Outcome, load_files, load_personen
from gateway.store import Store, outbox
from gateway.tryout.generator import nummers

_SINCE = datetime.fromisoformat("2000-06-01T12:00:00+02:00")
_UNFOLLOWED = 200


@contextmanager
def scratch(bench: Bench) -> Iterator[tuple[Path, int]]:
    """A folder, and a loopback port that is ours and refuses every connection."""
    with tempfile.TemporaryDirectory(dir=bench.folder) as folder, socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        yield Path(folder), closed.getsockname()[1]


def written(path: Path, text: str) -> Path:
    path.write_text(text)
    return path


def mover(moves: int, serial: int = 0) -> Persoonslijst:
    """One person, after this many moves within its gemeente."""
    person = Dossier(1 + serial)
    person.handeling("Vestiging niet-ingeschrevene", op("2000-01-01"), "Registratie ingezetene")
    person.add(
        "identificatienummers", burgerservicenummer=nummers.bsn(serial), administratienummer=nummers.anummer(serial)
    )
    person.add("samengesteldeNaam", voornamen="Test", geslachtsnaamstam="Persoon")
    person.add("geboorte", datum="1980-05-06")
    person.add("bijhouding", partijCode="034401", bijhoudingsaardCode="I", nadereBijhoudingsaardCode="A")
    person.add("adres", soortCode="W", naamOpenbareRuimte="Neude", huisnummer="11", woonplaatsnaam="Utrecht")
    for number in range(1, moves + 1):
        day = date(2001, 1, 1) + timedelta(days=number)
        person.handeling("Verhuizing binnengemeentelijk", op(day.isoformat()), "Registratie adres")
        person.replace("adres", soortCode="W", naamOpenbareRuimte="Spui", huisnummer=str(number))
    return person.persoonslijst()


def followed_store(url: Path | str, autorisatie: Autorisatie, followers: int) -> Store:
    """It holds the person before any move, followed by the first so many afnemers that can."""
    person = mover(0)
    grants = [grant for grant in autorisatie.grants if grant.dienst.soort is SoortDienst.AFNEMERINDICATIE]
    for grant in grants[:followers]:
        person = afnemerindicatie.r1408_place(person, grant, _SINCE)
    store = Store.open(url)
    load_personen(store, [person])
    return store


def load_moves(store: Store, autorisatie: Autorisatie, moves: int) -> tuple[float, int]:
    """The seconds of CPU, and the messages that then wait."""
    person, start = mover(moves), time.process_time()
    load_personen(store, [person], Queuer(autorisatie, store.secret, datetime.fromisoformat(NOW)).on_change)
    took = time.process_time() - start
    with store.read() as db:
        return took, outbox.count(db)


def _load_command(before: Path, moves: int, messages: int, *options: object) -> float:
    """The seconds of CPU of a whole `load`, on a copy of the store."""
    folder = Path(tempfile.mkdtemp(dir=before.parent))
    file, db = folder / "persoon.xml", shutil.copy(before, folder)
    file.write_bytes(element("lvg_bvgGeefDetailsPersoon_R", element("personen", write_for_person_file(mover(moves)))))
    took = run("load", "--db", db, *options, file).cpu
    with closing(Store.open(db)) as store, store.read() as connection:
        require(outbox.count(connection) == messages, "the load did not cause the messages that it should")
    return took


def load_one(bench: Bench) -> Iterator[Result]:
    with scratch(bench) as (folder, port):
        file = written(folder / "landelijk.toml", landelijk.text(port))
        followed_store(folder / "store", load_autorisatie(file), followers=20).close()
        load = partial(_load_command, folder / "store", 1)
        ours, base = best(partial(load, 20, "--autorisatie", file), partial(load, 0, "--no-deliveries"), rounds=3)
    work = f"a `load` of one person with {landelijk.AFNEMERS:,} authorisations, against none, CPU"
    yield Result(work, f"{ours:.2f} s", f"{base:.2f} s", ours / base, 4, at_most=True)


def typo(bench: Bench) -> Iterator[Result]:
    """Each is near the end of the file, where it takes longest to find its line."""
    with scratch(bench) as (folder, port):
        clean = landelijk.text(port)

        def read(text: str) -> float:
            file, start = written(folder / "landelijk.toml", text), time.process_time()
            try:
                load_autorisatie(file)
                require(text is clean, "the typo was not noticed")
            except BrpError:
                require(text is not clean, "the clean file was refused")
            return time.process_time() - start

        for what, right, wrong in (("a key", "attributen =", "atributen ="), ("a name", ".Huisnummer", ".Huisnumer")):
            broken = wrong.join(clean.rsplit(right, 1))
            ours, base = best(partial(read, broken), partial(read, clean), rounds=3)
            work = f"finding a typo in {what} in that file, against reading it clean"
            yield Result(work, f"{ours:.2f} s", f"{base:.2f} s", ours / base, 2, at_most=True)


def _in_process(folder: Path, autorisatie: Autorisatie, followers: int, moves: int) -> float:
    with closing(followed_store(Path(tempfile.mkdtemp(dir=folder)) / "store", autorisatie, followers)) as store:
        took, messages = load_moves(store, autorisatie, moves)
    require(messages == followers * moves, "not every follower got every change")
    return took


def followers(bench: Bench) -> Iterator[Result]:
    with scratch(bench) as (folder, port):
        autorisatie = load_autorisatie(written(folder / "landelijk.toml", landelijk.text(port)))
        many, few = best(*(partial(_in_process, folder, autorisatie, count, 1) for count in (600, 50)), rounds=3)
    many, few = many / 600, few / 50
    work = "a change that 600 partners follow, against 50, for a message"
    yield Result(work, micro(many), micro(few), many / few, 1.3, at_most=True)


def unfollowed(bench: Bench) -> Iterator[Result]:
    """Each person's huisnummer is corrected. BRP_BENCH_AUTORISATIE can name a file to use in place of ours."""
    with scratch(bench) as (folder, port):
        file = os.environ.get("BRP_BENCH_AUTORISATIE") or written(folder / "landelijk.toml", landelijk.text(port))
        autorisatie = load_autorisatie(file)
        lists = [lo3_lijst(number) for number in range(_UNFOLLOWED)]
        whole = [{"berichtType": "Ag01", "status": "A", "datum": "00000000", "plData": lijst} for lijst in lists]
        old = written(folder / "old.jsonl", "\n".join(map(json.dumps, whole)))
        new = written(folder / "new.jsonl", "\n".join(json.dumps(_new_huisnummer(each)) for each in lists))
        yield _unheard("Gv01", folder, autorisatie, load_files, [old], [new])
        movers = ([mover(moves, number) for number in range(_UNFOLLOWED)] for moves in (1, 2))
        yield _unheard("BRP0200 change", folder, autorisatie, load_personen, *movers)


def _unheard(
    what: str, folder: Path, autorisatie: Autorisatie, load: Callable[..., Counter[Outcome]], old: object, new: object
) -> Result:
    with closing(Store.open(before := folder / what)) as store:
        load(store, old)

    def measure(*, delivers: bool) -> float:
        with closing(Store.open(shutil.copy(before, tempfile.mkdtemp(dir=folder)))) as store:
            queuer, start = Queuer(autorisatie, store.secret, datetime.fromisoformat(NOW)), time.process_time()
            outcomes = load(store, new, queuer.on_change if delivers else None)
            took = time.process_time() - start
            with store.read() as db:
                require((outcomes[Outcome.CHANGED], outbox.count(db)) == (_UNFOLLOWED, 0), "somebody heard of it")
        return took / _UNFOLLOWED

    ours, base = best(partial(measure, delivers=True), partial(measure, delivers=False), rounds=3)
    work = f"a {what} that nobody follows, under {landelijk.AFNEMERS:,} authorisations, against no deliveries, CPU"
    return Result(work, micro(ours), micro(base), ours / base, 2, at_most=True)


def _new_huisnummer(lijst: lo3.Lijst) -> dict[str, object]:
    adres = {"e1120": "999", "historie": [{"e1120": lijst["c08"][0]["e1120"]}]}
    return {"berichtType": "Gv01", "aNummer": lijst["c01"][0]["e0110"], "plData": {"c08": [adres]}}


def gv01(bench: Bench) -> Iterator[Result]:
    """One file gives one person the next huisnummer again and again."""
    lijst = lo3_lijst(0)
    lijst["c08"][0] |= {"e1120": "1"}

    def change(number: int) -> str:
        adres = {"e1120": str(number + 1), "historie": [{"e1120": str(number)}]}
        return json.dumps({"berichtType": "Gv01", "aNummer": lijst["c01"][0]["e0110"], "plData": {"c08": [adres]}})

    def measure(count: int) -> float:
        with scratch(bench) as (folder, _), closing(Store.open(folder / "store")) as store:
            load_files(store, [written(folder / "list.jsonl", json.dumps({"berichtType": "La01", "plData": lijst}))])
            file = written(folder / "changes.jsonl", "\n".join(map(change, range(1, count + 1))))
            start = time.process_time()
            require(load_files(store, [file])[Outcome.CHANGED] == count, "not every change was applied")
            return time.process_time() - start

    many, few = best(partial(measure, 300), partial(measure, 30), rounds=3)
    work = "300 Gv01 for one person, against 30, CPU"
    yield Result(work, f"{many:.2f} s", f"{few:.3f} s", many / few, 15, at_most=True)


def handelingen(bench: Bench) -> Iterator[Result]:
    """The partner has no history rights and no population, and nobody else listens."""
    with scratch(bench) as (folder, port):
        file = written(folder / "one.toml", _ONE_FOLLOWER.format(port=port))
        autorisatie = load_autorisatie(file)
        many, few = best(*(partial(_in_process, folder, autorisatie, 1, moves) for moves in (400, 40)), rounds=3)
    work = "storing and delivering 400 new handelingen of one person, against 40, CPU"
    yield Result(work, f"{many:.2f} s", f"{few:.3f} s", many / few, 12, at_most=True)


_ONE_FOLLOWER = """
[[partij]]
code = "999901"
verstrekkingsbeperking_mogelijk = true
[[leveringsautorisatie]]
id = 1
toegang = [{{ id = 1, partij = "999901", rol = "Afnemer", afleverpunt = "http://127.0.0.1:{port}/" }}]
[[leveringsautorisatie.dienstbundel]]
naam = "Alles"
attributen = ["*"]
dienst = [{{ id = 1, soort = "Mutatielevering op basis van afnemerindicatie" }}]
"""
