"""This checkout against that of an earlier commit. Both run on this interpreter and its libraries."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.bench import AUTORISATIE, SEED, Bench, Result, best, micro, require
from benchmarks.loading import Loads, write_lo3

HERE = Path(__file__).parent.parent
_MESSAGE_TIME = Path(__file__).with_name("message_time.py")
_FULL_AUTHORISATION = 5


def _python(checkout: Path) -> list[str]:
    """Give the command for a Python that imports the product from this checkout."""
    require((checkout / "berichten").is_dir(), f"{checkout} is no checkout of brp-gateway")
    return ["env", f"PYTHONPATH={checkout.resolve()}", sys.executable, "-P"]


def message_since(bench: Bench) -> Iterator[Result]:
    if not bench.baseline:
        return
    digests = set()

    def seconds(checkout: Path) -> float:
        command = [*_python(checkout), *map(str, (_MESSAGE_TIME, AUTORISATIE, _FULL_AUTHORISATION, SEED))]
        took, digest = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.split()
        digests.add(digest)
        return float(took)

    ours, theirs = best(partial(seconds, HERE), partial(seconds, bench.baseline), rounds=3)
    require(len(digests) == 1, "the two commits write different messages")
    work = "stored person to message, full authorisation, against the earlier commit"
    yield Result(work, micro(ours), micro(theirs), theirs / ours, 1.5)


def load_since(bench: Bench) -> Iterator[Result]:
    if not bench.baseline:
        return
    count = bench.small // 3
    with tempfile.TemporaryDirectory(dir=bench.folder) as name:
        load, file = Loads(Path(name), count), write_lo3(Path(name), count)

        def seconds(checkout: Path) -> float:
            return load(file, 1, [*_python(checkout), "-m", "gateway"]).cpu / count

        ours, theirs = best(partial(seconds, HERE), partial(seconds, bench.baseline), rounds=2)
    work = "`load` of LO3, CPU for a person, against the earlier commit"
    yield Result(work, micro(ours), micro(theirs), theirs / ours, 1.3)
