"""The ad hoc service against BRP0200, for the same persons on the same server."""

import json
import tempfile
from base64 import b64encode
from collections.abc import Iterator
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

from benchmarks.bench import AUTORISATIE, Bench, Result, best, micro, require
from benchmarks.loading import lo3_lijst
from benchmarks.partners import cpu_of
from benchmarks.vragen import ROUTE, VRAGEN, hammer, serve_command, started
from berichten import Persoonslijst, lo3
from berichten.adhoc import Parameter, Vraag, write_vraag
from berichten.base import is_bsn
from gateway import loading
from gateway.server.endpoints.adhoc import ENDPOINT
from gateway.store import Store, personen, wachtwoorden

_PERSONS, _CONNECTIONS, _SECONDS = 300, 16, 3
_GEBRUIKER, _WACHTWOORD = "benchmark", "Meten-is-weten-7"
LOGIN = f"Authorization: Basic {b64encode(f'{_GEBRUIKER}:{_WACHTWOORD}'.encode()).decode()}\r\n"
_EVERY_RUBRIEK = tuple(
    lo3.rubriek(categorie, element, historical=historical)
    for categorie, kind in lo3.CATEGORIEEN.items()
    for element in kind.elementen
    for historical in {False, kind.has_history}
)
_NAME_AND_ADDRESS = ("01.01.20", "01.02.10", "01.02.30", "01.02.40", "01.03.10", "08.11.10", "08.11.20", "08.11.60")
_MASKERS = (
    ("name and address", _NAME_AND_ADDRESS, 1),
    ("categories 01 and 08", tuple(each for each in _EVERY_RUBRIEK if each[:2] in ("01", "08")), 1),
    (f"all {len(_EVERY_RUBRIEK)} rubrieken", _EVERY_RUBRIEK, None),  # Its request is ten times that of the baseline.
)


def admit_user(store: Store) -> str:
    """Give the user of `LOGIN` its password, and return the benchmarks' authorisation with that user in it."""
    wachtwoorden.save(store, _GEBRUIKER, _WACHTWOORD, datetime.now(UTC))
    text = AUTORISATIE.read_text().replace('rol = "Afnemer"', f'rol = "Afnemer", adhoc_gebruiker = "{_GEBRUIKER}"')
    return text.replace('naam = "Alles"', 'naam = "Alles"\nrubrieken = ["*"]')


def by_bsn(bsn: str, masker: tuple[str, ...] = _NAME_AND_ADDRESS) -> bytes:
    return write_vraag(Vraag(masker, (Parameter("01.01.20", bsn),)))


def _fill(folder: Path) -> list[personen.Stored]:
    """Make a store of persons who came as LO3, and an authorisation file that opens both protocols."""
    numbers = (number for number in range(10**6) if is_bsn(f"{10 * number + 1:09}"))
    lijsten = (lo3_lijst(next(numbers)) for _ in range(_PERSONS))
    (file := folder / "personen.jsonl").write_text(
        "".join(json.dumps({"berichtType": "La01", "plData": each}) + "\n" for each in lijsten)
    )
    with closing(Store.open(folder / "store")) as store:
        loading.load_files(store, [file])
        (folder / "autorisatie.toml").write_text(admit_user(store))
        with store.read() as db:
            return personen.by_ids(db, range(1, _PERSONS + 1))


def vraag(bench: Bench) -> Iterator[Result]:
    """The server's CPU time for one request, with protocollering, archive and the check of the password.

    A query lets go of the GIL several times, which wakes the other threads, and a `vraag` has three queries to the
    baseline's one. That is costly only if those threads run on another core, so the last line pins the worker.
    """
    with tempfile.TemporaryDirectory(dir=bench.folder) as name:
        folder = Path(name)
        lists = [each.persoonslijst for each in _fill(folder)]
        serve = serve_command(folder / "store", folder / "autorisatie.toml")
        with started(serve) as server:
            for title, masker, target in _MASKERS:
                work = f"an ad hoc `vraag` by BSN for {title}, against `geefDetailsPersoon`, over HTTP, CPU"
                yield _compared(work, server, lists, masker, target)
        with started([*serve, "--pin-workers"]) as server:
            yield _compared("the same for name and address, with `--pin-workers`", server, lists, _NAME_AND_ADDRESS, 1)


def _compared(
    work: str, server: tuple[int, int], lists: list[Persoonslijst], masker: tuple[str, ...], target: float | None
) -> Result:
    port, pid = server

    def cost(messages: list[bytes], route: str = ROUTE, headers: str = "") -> float:
        before, replies = cpu_of(pid), list(hammer(port, messages, _CONNECTIONS, _SECONDS, route, headers))
        require(all(b"Fictief" in each.body for each in replies), "a request got no person")
        return (cpu_of(pid) - before) / len(replies)

    asked = [by_bsn(each.bsn or "", masker) for each in lists]
    details = [VRAGEN["geefDetailsPersoon"](each) for each in lists]
    ours, base = best(lambda: cost(asked, ENDPOINT.route, LOGIN), lambda: cost(details), rounds=3)
    return Result(work, micro(ours), micro(base), ours / base, target, at_most=True)
