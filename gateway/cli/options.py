"""The options that commands share."""

from datetime import UTC, date, datetime
from pathlib import Path
from typing import Annotated

import typer

from berichten.base import NEDERLAND


def parse_moment(text: str) -> datetime:
    """ISO 8601. Without an offset it is Dutch time."""
    try:
        moment = datetime.fromisoformat(text)
        return (moment if moment.tzinfo else moment.replace(tzinfo=NEDERLAND)).astimezone(UTC)
    except (ValueError, OverflowError):
        raise typer.BadParameter("write a time like 2017-07-21T12:00:00+02:00") from None


def parse_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter("write a date like 2017-07-21") from None


Now = Annotated[
    datetime | None,
    typer.Option("--now", parser=parse_moment, metavar="TIME", help="Take this as the system time (ISO 8601)."),
]
AutorisatieFile = Annotated[
    Path,
    typer.Option("--autorisatie", envvar="BRP_AUTORISATIE", metavar="FILE", help="The authorisation file (TOML)."),
]
Deliver = Annotated[
    Path | None,
    typer.Option(
        "--autorisatie",
        envvar="BRP_AUTORISATIE",
        metavar="FILE",
        help="Queue the deliveries that this file grants. Without it they stay pending.",
    ),
]
Limit = Annotated[int, typer.Option(min=1, max=10**9, help="Show at most this many, oldest first.")]
Db = Annotated[
    str | None,
    typer.Option(
        "--db",
        envvar="BRP_DB",
        metavar="URL",
        help="The store: a database URL or the path of a SQLite file. By default brp-gateway.sqlite.",
    ),
]
Personen = Annotated[
    list[Path] | None,
    typer.Option(
        "--personen", metavar="FILE", help="A person file or folder to use in place of the store. Repeatable."
    ),
]
Explain = Annotated[
    bool, typer.Option("--explain", help="List on standard error what was withheld, and by which rule.")
]
