"""What partners that are down or slow cost a running server. With BRP_TEST_POSTGRES, on that server too."""

import os
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from statistics import quantiles
from urllib.parse import urlsplit

from benchmarks import landelijk
from benchmarks.bench import Bench, Result, require
from benchmarks.leveringen import followed_store, load_moves, mover, scratch, written
from benchmarks.vragen import VRAGEN, hammer, serve_command, started
from berichten import load_autorisatie
from gateway.store import outbox

_WORKERS, _CLIENTS = 2, 4
_SLOW_SECONDS = 20


def _databases(folder: Path) -> Iterator[tuple[str, str]]:
    """The name and URL of each kind of empty database."""
    yield "SQLite", str(folder / "store")
    if postgres := os.environ.get("BRP_TEST_POSTGRES"):
        import psycopg

        name = f"brp_bench_{uuid.uuid4().hex}"
        with psycopg.connect(postgres, autocommit=True) as server:
            server.execute(f"CREATE DATABASE {name}")
            try:
                yield "PostgreSQL", urlsplit(postgres)._replace(path=name).geturl()
            finally:
                server.execute(f"DROP DATABASE {name} WITH (FORCE)")


def cpu_of(pid: int) -> float:
    """The seconds that a process and those below it have used."""
    ticks = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    return sum(map(int, ticks)) / os.sysconf("SC_CLK_TCK") + sum(cpu_of(int(child)) for child in children)


def idle(bench: Bench) -> Iterator[Result]:
    """From just after every partner has failed once, when the back-offs are at their shortest."""
    down, seconds = 1000, 30
    with scratch(bench) as (folder, port):
        file = written(folder / "landelijk.toml", landelijk.text(port, followers=down))
        autorisatie = load_autorisatie(file)
        for name, url in _databases(folder):
            with closing(followed_store(url, autorisatie, down)) as store:
                require(load_moves(store, autorisatie, 3)[1] == 3 * down, "not every partner has messages waiting")
                with started(serve_command(url, file, _WORKERS)) as (_, pid):
                    deadline, failed = time.monotonic() + 120, 0
                    while failed < down:
                        require(time.monotonic() < deadline, "not every partner was tried")
                        time.sleep(1)
                        with store.read() as db:
                            failed = sum(tally.failed for tally in outbox.tallies(db))
                    before = cpu_of(pid)
                    time.sleep(seconds)
                    share = (cpu_of(pid) - before) / seconds
            work = f"an idle server while {down:,} partners are down, {name}, CPU"
            yield Result(work, f"{share:.1%}", "one core", share, 0.03, at_most=True)


class _SlowPartners(ThreadingHTTPServer):
    request_queue_size = 512
    asked: set[str]


class _SlowHandler(BaseHTTPRequestHandler):
    server: _SlowPartners

    def do_POST(self) -> None:
        self.rfile.read(int(self.headers["Content-Length"]))
        self.server.asked.add(self.path)
        time.sleep(_SLOW_SECONDS)
        with suppress(OSError):  # The gateway has been stopped.
            self.wfile.write(b"HTTP/1.0 202 Accepted\r\nContent-Length: 0\r\n\r\n")


@contextmanager
def _slow_partners() -> Iterator[_SlowPartners]:
    with _SlowPartners(("127.0.0.1", 0), _SlowHandler) as server:
        server.asked = set()
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


def _p99(port: int, message: bytes, seconds: float) -> float:
    times = []
    for answered in hammer(port, [message], _CLIENTS, seconds):
        require(answered.status == 200 and b"Foutief" not in answered.body[:1000], "a request was refused")
        times.append(answered.seconds * 1000)
    return quantiles(times, n=100)[98]


def slow(bench: Bench) -> Iterator[Result]:
    """The time measured holds both bursts: when all messages leave, and when all answers come and the next leave."""
    count, seconds = 200, _SLOW_SECONDS + 5
    asker = landelijk.partij(1)
    message = VRAGEN["geefDetailsPersoon"](mover(0)).replace(b">999901<", f">{asker}<".encode())
    message = message.replace(b"dienstIdentificatie>1<", b"dienstIdentificatie>10<")
    with scratch(bench) as (folder, _), _slow_partners() as partners:
        file = written(folder / "landelijk.toml", landelijk.text(partners.server_port))
        autorisatie = load_autorisatie(file)
        for name, url in _databases(folder):
            partners.asked.clear()
            store = followed_store(url, autorisatie, count)
            with closing(store), started(serve_command(url, file, _WORKERS)) as (port, _):
                _p99(port, message, 2)  # To warm up.
                base = _p99(port, message, seconds)
                load_moves(store, autorisatie, 3)
                ours = _p99(port, message, seconds)
                require(len(partners.asked) == count, "not every partner was being sent to")
            work = f"requests while {count} partners each take {_SLOW_SECONDS} s, against no deliveries, {name}, p99"
            yield Result(work, f"{ours:.1f} ms", f"{base:.1f} ms", ours / base, 2, at_most=True)
