"""What the benchmarks share: generated stores, two authorisations, clocks and the form of a result."""

import resource
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TypeVar

T = TypeVar("T")

COMMAND = [sys.executable, "-m", "gateway"]
NOW = "2017-07-21T12:00:00+02:00"
AUTORISATIE = Path(__file__).with_name("autorisatie.toml")
SEED = 1


class Result(NamedTuple):
    work: str
    ours: str
    baseline: str
    ratio: float
    target: float | None = None
    at_most: bool = False

    @property
    def is_met(self) -> bool:
        if self.target is None:
            return True
        return self.ratio <= self.target if self.at_most else self.ratio >= self.target

    def __str__(self) -> str:
        bound = "" if self.target is None else f"{'≤' if self.at_most else '≥'} {self.target:g}"
        target = bound if self.is_met else f"{bound}, missed"
        return f"| {self.work} | {self.ours} | {self.baseline} | {self.ratio:.2f} | {target} |"


@dataclass
class Bench:
    folder: Path
    small: int
    large: int
    baseline: Path | None = None
    """A checkout of an earlier commit, for the lines that compare with one."""

    def store(self, size: int) -> Path:
        """A store of generated persons. It is kept for the next run, because it takes minutes to make."""
        path = self.folder / f"{size}.sqlite"
        if not path.exists():
            print(f"Generating {size:,} persons, once.", file=sys.stderr)
            unfinished = path.with_suffix(".unfinished")
            run("generate", "--aantal", size, "--seed", SEED, "--db", unfinished)
            unfinished.rename(path)
        return path


class Took(NamedTuple):
    wall: float
    cpu: float
    """Of the command and all its processes."""


def run(*arguments: object, command: Sequence[str] = COMMAND) -> Took:
    def cpu() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime

    wall, before = time.perf_counter(), cpu()
    subprocess.run([*command, *map(str, arguments)], check=True, stdout=subprocess.DEVNULL)
    return Took(time.perf_counter() - wall, cpu() - before)


def each(function: Callable[[T], object], items: Sequence[T]) -> float:
    """Seconds of CPU for one item."""
    start = time.process_time()
    for item in items:
        function(item)
    return (time.process_time() - start) / len(items)


def best(*measurements: Callable[[], float], rounds: int = 5) -> Iterable[float]:
    """The least of each, taken in turns so that a busy moment hits all alike."""
    return map(min, zip(*([measure() for measure in measurements] for _ in range(rounds)), strict=True))


def require(condition: object, what: str) -> None:
    if not condition:
        raise SystemExit(f"The comparison is void: {what}.")


def micro(seconds: float) -> str:
    return f"{seconds * 1e6:,.0f} µs"
