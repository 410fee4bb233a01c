"""Dates and times as StUF spells them: digits only, in Dutch time."""

from datetime import datetime, timedelta

from berichten.base import datum

_LENGTH = {"V": 10, "D": 7, "M": 4}
_INDICATOR = {length: indicator for indicator, length in _LENGTH.items()}


def write_datum(stored: str) -> tuple[str, str]:
    """Write the digits of a real day, and the indOnvolledigeDatum that tells how many of them are known."""
    if stored.startswith(datum.UNKNOWN):
        return "00010101", "J"
    return datum.earliest(stored).replace("-", ""), _INDICATOR[len(stored)]


def read_datum(digits: str, indicator: str) -> str:
    """Read a date into the register's spelling.

    Zeros are unknown parts. Raises ValueError if the day does not exist.
    """
    stored = f"{digits[:4]}-{digits[4:6]}-{digits[6:]}"[: _LENGTH.get(indicator, 0)] or datum.UNKNOWN
    stored = stored.removesuffix("-00").removesuffix("-00")
    if not datum.is_calendar_date(stored):
        raise ValueError("no such day")
    return stored


def write_tijdstip(moment: datetime) -> str:
    local = moment.astimezone(datum.NEDERLAND)
    return f"{local.year:04}{local:%m%d%H%M%S}{local.microsecond // 1000:03}"


def read_tijdstip(digits: str) -> datetime:
    """Give the start of what the digits name. Raises ValueError for a time that does not exist."""
    digits = digits.ljust(17, "0")
    return datetime.fromisoformat(f"{digits[:8]}T{digits[8:14]}.{digits[14:]}").replace(tzinfo=datum.NEDERLAND)


def rising(now: datetime, last: str | None) -> str:
    """Give the digits of `now`, or else just after the `last` that were used.

    Dutch time goes back an hour each autumn.
    """
    digits = write_tijdstip(now)
    if last is None or digits > last:
        return digits
    following = read_tijdstip(last).replace(tzinfo=None) + timedelta(milliseconds=1)
    return f"{following:%Y%m%d%H%M%S%f}"[:17]
