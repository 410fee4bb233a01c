"""Minutes of BRP0200 and ad hoc questions, beside selections, loads and following at the stand-in register.

It fails on an error, a lost record, a lost change or growing memory.

    python -m benchmarks.soak --db URL [--minutes 5] [--restart 'COMMAND THAT RESTARTS POSTGRESQL']

Give it an empty database on this machine: it fills it with fictitious persons. It reads memory from /proc.
"""

import argparse
import json
import re
import shlex
import shutil
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import sqlalchemy as sa

from benchmarks import adhoc
from benchmarks.bench import AUTORISATIE, SEED, require, run
from benchmarks.changes import Changes, changes
from benchmarks.vragen import VRAGEN, Answered, hammer, residents, serve_command, started
from gateway.server.endpoints.adhoc import ENDPOINT
from gateway.store import Store, personen, protocol

_FILES, _FIRST_FILL = 50, 5  # Of 1,000 persons each.
_REFERENTIENUMMER = re.compile(rb"<(?:brp:referentienummer|referentie)>(.{36})<")
_PERSON = re.compile(rb"<brp:persoon |>Fictief\d")


def _megabytes(pid: int) -> float:
    """What a process and its children have of their own."""
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    own = re.findall(r"RssAnon:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(own[0]) / 1024 + sum(_megabytes(int(child)) for child in children)


def _lines(log: Path) -> list[dict[str, str]]:
    return [json.loads(line) for line in log.read_text().splitlines()]


def _repeat(job: Callable[[int], object], until: float) -> int:
    rounds = 0
    while time.monotonic() < until:
        rounds += 1
        job(rounds)
    return rounds


def soak(db: str, minutes: float, restart: str | None, scratch: Path, lo3: Changes) -> None:
    store = Store.open(db)
    with store.read() as connection:
        require(personen.last_id(connection) == 0, "the store is not empty")
    run("generate", "--aantal", 1000 * _FILES, "--seed", SEED, "--out", scratch / "personen")
    files = sorted((scratch / "personen").iterdir())
    run("load", "--db", db, *files[:_FIRST_FILL])
    messages = [ask(person) for person in residents(store, 1000) for ask in VRAGEN.values()]
    (autorisatie := scratch / "autorisatie.toml").write_text(adhoc.admit_user(store) + lo3.autorisatie)
    store.close()
    serve, log = [*serve_command(db, autorisatie, workers=2), *lo3.flags], scratch / "server.log"
    delivered, adhoc_replies = set[str](), Counter[str]()

    def select(_: int) -> None:
        run("select", "--db", db, "--autorisatie", AUTORISATIE, "--dienst", 11, "--out", scratch / "uit")
        shutil.rmtree(scratch / "uit")

    def load(round_: int) -> None:
        run("load", "--db", db, files[(_FIRST_FILL + round_ - 1) % _FILES])

    def ask(seconds: float) -> Counter[str]:
        in_adhoc = pool.submit(count, hammer(port, vragen, 4, seconds, ENDPOINT.route, adhoc.LOGIN))
        outcomes = count(hammer(port, messages, 12, seconds))
        adhoc_replies.update(in_adhoc.result())
        return outcomes + in_adhoc.result()

    def count(replies: Iterable[Answered]) -> Counter[str]:
        outcomes = Counter[str]()
        for _, status, body in replies:
            has_person = bool(_PERSON.search(body))
            outcomes["person" if has_person and status == 200 else f"HTTP {status}, {has_person=}"] += 1
            if has_person:
                delivered.add(_REFERENTIENUMMER.findall(body)[0].decode())
        return outcomes

    with log.open("wb") as output, started(serve, output) as (port, pid), ThreadPoolExecutor(4) as pool:
        lo3.follow_the_first(port)
        vragen, change = [adhoc.by_bsn(bsn) for bsn in lo3.bsns], partial(lo3.step, port)
        beside = [pool.submit(_repeat, job, time.monotonic() + 60 * minutes) for job in (select, load, change)]
        memory = []
        for fifth in range(1, 6):
            outcomes = ask(12 * minutes)
            memory.append(_megabytes(pid))
            print(f"{fifth}/5: {dict(outcomes)}, server memory {memory[-1]:.0f} MB", flush=True)
            require(set(outcomes) == {"person"}, "a request failed")
        print("Beside it: {} selections, {} loads and {} LO3 changes.".format(*(job.result() for job in beside)))
        print(f"{lo3.require_all_heard():,} kennisgevingen arrived, each once and in order.")
        print(f"The application follows {len(lo3.bsns):,} persons, all of whom came from the register.")
        complaints = Counter(line["message"] for line in _lines(log) if line["level"] != "info")
        require(not complaints, f"the server logged {complaints.most_common(3)}")
        require(memory[-1] < 1.15 * memory[1], "the server's memory grows")
        if restart:
            restarted = pool.submit(run, command=shlex.split(restart))
            print(f"During the restart: {dict(outcomes := ask(15))}")
            restarted.result()
            require(set(outcomes) <= {"person", "HTTP 500, has_person=False"} and len(outcomes) == 2, "no clean faults")
            print(f"After it: {dict(outcomes := ask(10))}")
            require(set(outcomes) == {"person"}, "the server has not recovered")
            _repeat(change, time.monotonic() + 5)
            print(f"Changes go on too: {lo3.require_all_heard():,} kennisgevingen by now.")
    with store.read() as connection:
        missing = delivered.difference(connection.scalars(sa.select(protocol.protocol.c.referentienummer)))
    print(f"{len(delivered):,} replies held persons; {len(missing)} of them have no protocol record.")
    print(f"{adhoc_replies['person']:,} of those replies were of the ad hoc service.")
    require(not missing, "protocol records are missing")


if __name__ == "__main__":
    parser = argparse.ArgumentParser("python -m benchmarks.soak", description=__doc__)
    parser.add_argument("--db", required=True)
    parser.add_argument("--minutes", type=float, default=5)
    parser.add_argument("--restart", metavar="COMMAND")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, changes(Path(folder)) as lo3:
        soak(arguments.db, arguments.minutes, arguments.restart, Path(folder), lo3)
