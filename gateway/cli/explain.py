"""The option `--explain`, which prints what was withheld on standard error."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from berichten.pipeline import Report
from berichten.regels import Trace


@contextmanager
def explaining(asked: bool) -> Iterator[Trace | None]:
    report = Report(lambda line: print(line, file=sys.stderr))
    try:
        yield report if asked else None
    finally:
        report.flush()
