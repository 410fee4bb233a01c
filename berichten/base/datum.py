"""Dates and times, kept as the text that messages carry.

A date is `2016-01-31`, or partly unknown (R1273): `2016-01`, `2016`, `0000`. A tijdstip is UTC with milliseconds.
Both sort as plain text, with unknown parts first, which is the order that R1805 and R1806 ask for.
"""

import calendar
from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

NEDERLAND = ZoneInfo("Europe/Amsterdam")
UNKNOWN = "0000"
ETERNITY = "9999-12-31"


def earliest(datum: str) -> str:
    """Give the first day that a partly unknown date may stand for (R1283)."""
    return datum + "-01-01"[len(datum) - 4 :]


def latest(datum: str) -> str:
    """Give the last day that a partly unknown date may stand for (R1283)."""
    if len(datum) == 10:
        return datum
    if datum.startswith(UNKNOWN):
        return ETERNITY
    if len(datum) == 4:
        return datum + "-12-31"
    return f"{datum}-{calendar.monthrange(int(datum[:4]), int(datum[5:]))[1]}"


def is_calendar_date(datum: str) -> bool:
    """Tell whether a fully known date exists in the Gregorian calendar (R1274)."""
    try:
        date.fromisoformat(earliest(datum))
    except ValueError:
        return datum == UNKNOWN
    return True


def systeemdatum(now: datetime) -> date:
    """Give the day that it is in the Netherlands (R2016)."""
    return now.astimezone(NEDERLAND).date()


def tijdstip(moment: datetime) -> str:
    """`2016-01-01T01:00:00.000Z`."""
    return moment.astimezone(UTC).isoformat(timespec="milliseconds")[:-6] + "Z"
