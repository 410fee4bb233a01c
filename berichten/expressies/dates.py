"""Dates and periods: reading them, and computing with them."""

import calendar
import re
from datetime import date, datetime, timedelta
from functools import lru_cache

from berichten.base import systeemdatum
from berichten.expressies.context import ExpressieError
from berichten.expressies.values import Datum, Periode

_NAMES = "JANUARI FEBRUARI MAART APRIL MEI JUNI JULI AUGUSTUS SEPTEMBER OKTOBER NOVEMBER DECEMBER"
_SHORT_NAMES = "JAN FEB MRT APR MEI JUN JUL AUG SEP OKT NOV DEC"
_MONTHS = {name: str(month) for names in (_NAMES, _SHORT_NAMES) for month, name in enumerate(names.split(), 1)}
_LEAP_YEAR = 2000


def _parts(texts: list[str]) -> list[int | None]:
    if not all(re.fullmatch(r"\?|-?[0-9]{1,7}", text) for text in texts):
        raise ExpressieError("a part of a date or period is ? or a number of at most 7 digits; write a month like JAN")
    return [None if text == "?" else int(text) for text in texts]


def datum_literal(text: str) -> Datum:
    texts = "".join(text.split()).split("/")
    if len(texts) not in (3, 6):
        raise ExpressieError("write a date like 2016/01/31, or with a time like 2016/01/31/12/00/00")
    texts[1] = _MONTHS.get(texts[1], texts[1])
    datum = Datum(_parts(texts))
    year, month, day, *time = datum
    if year and not 1800 <= year <= 2999:
        raise ExpressieError("a year is 0, ? or from 1800 to 2999")
    if (year == 0 and (month or day)) or (month == 0 and day):
        raise ExpressieError("after an unknown part (0) of a date the rest is unknown too; ? skips a part")
    try:
        if time:
            datetime(*datum)  # noqa: DTZ001
        date(year or _LEAP_YEAR, month or 1, day or 1)
    except (ValueError, TypeError):
        raise ExpressieError("this date or time does not exist") from None
    return datum


def periode_literal(text: str) -> Periode:
    texts = "".join(text[1:].split()).split("/")
    if len(texts) != 3:
        raise ExpressieError("write a period like ^18/0/0: years, months and days")
    return Periode(_parts(texts))


@lru_cache(maxsize=2**16)
def stored_datum(text: str) -> Datum:
    return Datum((int(text[:4]), int(text[5:7] or 0), int(text[8:10] or 0)))


def stored_tijdstip(text: str) -> Datum:
    return Datum(map(int, re.split("[-T:]", text[:19])))


def from_date(day: date) -> Datum:
    return Datum((day.year, day.month, day.day))


@lru_cache(maxsize=16)
def today(now: datetime) -> Datum:
    return from_date(systeemdatum(now))


def _date(year: int, month: int, day: int, more_days: int) -> date:
    """Make a date. The month rolls over, `day` stops at the end of the month, and then `more_days` are added."""
    year, month = year + (month - 1) // 12, (month - 1) % 12 + 1
    try:
        return date(year, month, min(day, calendar.monthrange(year, month)[1])) + timedelta(more_days)
    except (ValueError, OverflowError):
        raise ExpressieError("a computed date lies outside the years 1 to 9999") from None


def rolled_over(year: int, month: int, day: int) -> Datum:
    return from_date(_date(year, month, 1, day - 1))


def last_day(year: int, month: int = 12) -> Datum:
    if not 1 <= month <= 12:
        raise ExpressieError("a month is a number from 1 to 12")
    return from_date(_date(year, month, 31, 0))


def day_count(year: int, month: int | None = None) -> int:
    return 365 + calendar.isleap(year) if month is None else int(last_day(year, month)[2])


@lru_cache(maxsize=4096)
def shifted(datum: Datum, periode: Periode) -> Datum | None:
    """Move a date by years, months and then days. A `?` stays `?`, but a year `?` of the date becomes 0."""
    year, month, day, *time = datum
    if 0 in (year, month, day):
        return None
    years, months, days = (part or 0 for part in periode)
    moved = _date((year or _LEAP_YEAR) + years, (month or 1) + months, day or 1, days)
    parts = (moved.year if year else 0, month and moved.month, day and moved.day)
    return Datum([*(None if step is None else part for part, step in zip(parts, periode, strict=True)), *time])


def negated(periode: Periode) -> Periode:
    return Periode([part and -part for part in periode])


def combined(one: Periode, other: Periode) -> Periode:
    return Periode([None if a is None or b is None else a + b for a, b in zip(one, other, strict=True)])
