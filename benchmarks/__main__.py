"""Prints each benchmark as a row of a Markdown table."""

import argparse
import sys
import time
from pathlib import Path

from benchmarks import adhoc, commands, core, earlier, leveringen, loading, partners, requests
from benchmarks.bench import Bench

BENCHMARKS = {
    each.__name__: each
    for each in (
        core.message,
        earlier.message_since,
        commands.select,
        commands.narrowing,
        requests.http,
        adhoc.vraag,
        core.load,
        loading.load_workers,
        loading.load_lo3,
        earlier.load_since,
        loading.load_waiting,
        requests.scale,
        commands.start,
        leveringen.load_one,
        leveringen.typo,
        leveringen.followers,
        leveringen.unfollowed,
        leveringen.gv01,
        leveringen.handelingen,
        partners.idle,
        partners.slow,
    )
}

parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
parser.add_argument("names", nargs="*", metavar="NAME", help=f"some of: {', '.join(BENCHMARKS)}")
parser.add_argument("--folder", type=Path, default=Path(".bench"), help="where the generated stores are kept")
parser.add_argument("--persons", type=int, default=30_000, help="the small store; the large one has ten times as many")
parser.add_argument("--baseline", type=Path, help="a checkout of an earlier commit; the *_since lines need one")
arguments = parser.parse_args()
if unknown := set(arguments.names) - BENCHMARKS.keys():
    parser.error(f"there is no benchmark {min(unknown)}")

arguments.folder.mkdir(parents=True, exist_ok=True)
bench = Bench(arguments.folder, arguments.persons, 10 * arguments.persons, arguments.baseline)
print("| work | ours | baseline | ratio | target |\n|---|---|---|---|---|")
for name in arguments.names or BENCHMARKS:
    start = time.monotonic()
    for result in BENCHMARKS[name](bench):
        print(result, flush=True)
    print(f"{name} took {time.monotonic() - start:.0f} s", file=sys.stderr)
