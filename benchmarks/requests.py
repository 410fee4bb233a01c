"""Answering partners."""

import sys
from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import partial
from statistics import mean, quantiles

from benchmarks.bench import AUTORISATIE, NOW, Bench, Result, best, each, micro, require
from benchmarks.vragen import VRAGEN, hammer, residents, serve_command, started
from berichten import load_autorisatie
from berichten.autorisatie import Identity
from berichten.base import xml
from gateway import brp0200
from gateway.store import Store

_CONNECTIONS, _SECONDS = 16, 5


def _pace(port: int, messages: Sequence[bytes], connections: int = _CONNECTIONS) -> tuple[float, str]:
    times = []
    for answered in hammer(port, messages, connections, _SECONDS):
        require(answered.status == 200 and b"Foutief" not in answered.body[:1000], "a request was refused")
        times.append(answered.seconds * 1000)
    cuts = quantiles(times, n=100)
    return len(times) / _SECONDS, f"{len(times) / _SECONDS:,.0f}/s, p50 {cuts[49]:.1f} ms, p99 {cuts[98]:.1f} ms"


def http(bench: Bench) -> Iterator[Result]:
    path = bench.store(bench.small)
    store = Store.open(path)
    messages = [VRAGEN["geefDetailsPersoon"](person) for person in residents(store, 1000)]
    store.close()
    serve = serve_command(path, AUTORISATIE)
    with started(serve) as (ours, _), started([*serve, "--pin-workers"]) as (pinned, _):
        size = round(mean(len(answered.body) for answered in hammer(ours, messages, _CONNECTIONS, 2)))
        with started([sys.executable, "-m", "benchmarks.constant", size]) as (constant, _):
            rounds = [[_pace(port, messages) for port in (ours, pinned, constant)] for _ in range(3)]
            alone = _pace(ours, messages, 1)[1]
    (rate, text), (pinned_rate, pinned_text), (base_rate, base_text) = map(max, zip(*rounds, strict=True))
    work = f"`geefDetailsPersoon` over HTTP, {size // 1000} KB, one worker, {_CONNECTIONS} clients"
    yield Result(work, f"{text} (one client: {alone})", base_text, rate / base_rate, 0.55)
    yield Result("the same with `--pin-workers`", pinned_text, base_text, pinned_rate / base_rate, 0.55)


def scale(bench: Bench) -> Iterator[Result]:
    autorisatie, now = load_autorisatie(AUTORISATIE), datetime.fromisoformat(NOW)
    stores = [Store.open(bench.store(size)) for size in (bench.large, bench.small)]
    persons = [residents(store, 500) for store in stores]

    def answer(store: Store, message: xml.Node) -> None:
        require(brp0200.answer(message, store, autorisatie, now, Identity()).aantekeningen, "nobody was found")

    for name, ask in VRAGEN.items():
        work = [
            (partial(answer, s), [xml.parse(ask(p)) for p in some]) for s, some in zip(stores, persons, strict=True)
        ]
        large, small = best(*(partial(each, *pair) for pair in work))
        title = f"`{name}` at {bench.large:,} persons, against {bench.small:,}"
        yield Result(title, micro(large), micro(small), large / small, 1.3, at_most=True)
