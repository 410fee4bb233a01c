"""How a command prints a list: aligned columns under headings, with every moment in Dutch time."""

import sys
from collections.abc import Iterable, Sequence
from datetime import datetime

from berichten.base import NEDERLAND

_ZONE = "Dutch time"


def moment(tijdstip: str | datetime) -> str:
    """A moment in Dutch time, as one word that programs can parse: 2025-12-31T14:30:00+01:00."""
    parsed = datetime.fromisoformat(tijdstip) if isinstance(tijdstip, str) else tijdstip
    return parsed.astimezone(NEDERLAND).isoformat(timespec="seconds")


def time_heading(name: str) -> str:
    """The heading of a column of moments, which names their zone."""
    return f"{name} ({_ZONE})"


def print_list(headings: Sequence[str], rows: Iterable[Sequence[object]], *, headings_to_stdout: bool = False) -> None:
    """Print a line for each row, under headings. None is shown as a dash.

    The headings go to standard error, so that a program which reads the list gets only rows. Without rows
    there are no headings.
    """
    lines = [list(headings), *([_cell(value) for value in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    head, *body = ("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)
    if body:
        sys.stdout.flush()
        print(head, file=sys.stdout if headings_to_stdout else sys.stderr, flush=True)
        print(*body, sep="\n", flush=True)


def _cell(value: object) -> str:
    """A control character in a name must not break the row or steer the terminal."""
    text = "-" if value is None else str(value)
    return "".join(letter if letter.isprintable() else " " for letter in text)
