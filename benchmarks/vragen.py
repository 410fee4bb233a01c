"""Requests about stored persons, and a light HTTP client that keeps a server on loopback busy with them."""

import re
import selectors
import socket
import subprocess
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import cycle
from pathlib import Path
from random import Random
from typing import IO, NamedTuple

from benchmarks.bench import COMMAND
from berichten import Persoonslijst
from berichten.brp0200 import element, fields
from gateway.server import soap
from gateway.store import Store, personen

ROUTE = "/bevraging/LeveringBevragingService"


def _request(root: str, dienst: int, body: bytes) -> bytes:
    head = fields(
        zendendePartij="999901",
        zendendeSysteem="Benchmark",
        referentienummer="00000000-0000-0000-0000-000000000001",
        tijdstipVerzending="2017-07-21T10:00:00.000Z",
    )
    parameters = fields(rolNaam="Afnemer", leveringsautorisatieIdentificatie=1, dienstIdentificatie=dienst)
    sections = element("stuurgegevens", head, communicatieID="s"), element("parameters", parameters, communicatieID="p")
    return element(root, *sections, body)


def _by_bsn(root: str, dienst: int, person: Persoonslijst) -> bytes:
    return _request(
        root, dienst, element("identificatiecriteria", fields(burgerservicenummer=person.bsn), communicatieID="i")
    )


def _search(root: str, dienst: int, person: Persoonslijst, *attributes: tuple[str, str]) -> bytes:
    criteria = (
        element(
            "zoekcriterium",
            fields(
                elementNaam=f"Persoon.{group[0].upper()}{group[1:]}.{tag[0].upper()}{tag[1:]}",
                waarde=person.current(group)[tag],
                optie="Exact",
            ),
            objecttype="Zoekcriterium",
            communicatieID=tag,
        )
        for group, tag in attributes
    )
    return _request(root, dienst, element("zoekcriteria", *criteria))


VRAGEN: dict[str, Callable[[Persoonslijst], bytes]] = {
    "geefDetailsPersoon": lambda person: _by_bsn("lvg_bvgGeefDetailsPersoon", 1, person),
    "zoekPersoon": lambda person: _search(
        "lvg_bvgZoekPersoon", 2, person, ("samengesteldeNaam", "geslachtsnaamstam"), ("geboorte", "datum")
    ),
    "zoekPersoonOpAdres": lambda person: _search(
        "lvg_bvgZoekPersoonOpAdres", 3, person, ("adres", "postcode"), ("adres", "huisnummer")
    ),
    "geefMedebewoners": lambda person: _by_bsn("lvg_bvgGeefMedebewoners", 4, person),
}


def residents(store: Store, count: int) -> list[Persoonslijst]:
    """Living persons with a Dutch address, from all over the store."""
    with store.read() as db:
        found = personen.by_ids(db, Random(1).sample(range(1, personen.last_id(db) + 1), 2 * count))
    persons = [each.persoonslijst for each in found]
    living = [
        p
        for p in persons
        if p.current("bijhouding")["nadereBijhoudingsaardCode"] == "A" and p.current("adres").get("postcode")
    ]
    return Random(1).sample(living, count)


@contextmanager
def started(command: Sequence[object], log: IO[bytes] | int = subprocess.DEVNULL) -> Iterator[tuple[int, int]]:
    """The port and process id of a server that prints its address."""
    with subprocess.Popen([*map(str, command)], stdout=subprocess.PIPE, stderr=log, text=True) as process:
        try:
            assert process.stdout
            yield int(process.stdout.readline().rpartition(":")[2]), process.pid
        finally:
            process.terminate()


def serve_command(db: Path | str, autorisatie: Path, workers: int = 1) -> list[object]:
    """With the default settings: protocollering, archive and a log line for each request."""
    return [*COMMAND, "serve", "--db", db, "--autorisatie", autorisatie, "--port", 0, "--workers", workers]


class Answered(NamedTuple):
    seconds: float
    status: int
    body: bytes


def hammer(
    port: int, messages: Sequence[bytes], connections: int, seconds: float, route: str = ROUTE, headers: str = ""
) -> Iterator[Answered]:
    """Each connection sends its next request as soon as it has the reply to the last."""
    head = f"POST {route} HTTP/1.1\r\nHost: 127.0.0.1\r\nContent-Type: text/xml\r\n{headers}".encode()
    head += b"Content-Length: %d\r\n\r\n"
    requests = cycle([head % len(body) + body for body in (soap.envelope(soap.SOAP11, each) for each in messages)])
    deadline = time.perf_counter() + seconds
    with selectors.DefaultSelector() as selector:

        def send(connection: socket.socket | None) -> None:
            connection = connection or socket.create_connection(("127.0.0.1", port))
            selector.register(connection, selectors.EVENT_READ, (connection, time.perf_counter(), bytearray()))
            connection.sendall(next(requests))

        for _ in range(connections):
            send(None)
        while selector.get_map():
            ready = selector.select(60)
            if not ready:
                raise TimeoutError("the server has stopped answering")
            for key, _ in ready:
                connection, sent, data = key.data
                if not (received := connection.recv(2**18)):
                    raise ConnectionError("the server closed a connection without a whole reply")
                data += received
                match = re.search(rb"Content-Length: (\d+).*?\r\n\r\n", data[:1000], re.DOTALL)
                if not match or len(data) < match.end() + int(match[1]):
                    continue
                selector.unregister(connection)
                yield Answered(time.perf_counter() - sent, int(data[9:12]), bytes(data[match.end() :]))
                if time.perf_counter() > deadline or b"Connection: close" in data[: match.end()]:
                    connection.close()
                    connection = None
                if time.perf_counter() <= deadline:
                    send(connection)
