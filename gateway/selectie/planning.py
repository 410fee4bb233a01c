"""The dates of a dienst's tasks."""

import calendar
from datetime import date, datetime, timedelta
from itertools import count
from typing import TypeVar

from berichten.autorisatie import Dienst
from berichten.base import NEDERLAND

_DAYS = {"Dag": 1, "Week": 7}
_MONTHS = {"Maand": 1, "Jaar": 12}
Moment = TypeVar("Moment", date, datetime)


def _later(first: Moment, dienst: Dienst, intervals: int) -> Moment:
    """Add a number of intervals to a moment. Counting from the first lets the 31st come back after a shorter month."""
    steps, eenheid = intervals * (dienst.selectie_interval or 0), dienst.eenheid_selectie_interval or "Dag"
    if eenheid in _DAYS:
        return first + timedelta(days=steps * _DAYS[eenheid])
    year, month = divmod(first.year * 12 + first.month - 1 + steps * _MONTHS[eenheid], 12)
    return first.replace(year, month + 1, min(first.day, calendar.monthrange(year, month + 1)[1]))


def _passed(dienst: Dienst, day: date) -> int:
    """How many selectiedata of a periodic dienst lie on or before `day`."""
    first = dienst.eerste_selectiedatum
    if not (first and dienst.selectie_interval):
        return 0
    return next(intervals for intervals in count() if _later(first, dienst, intervals) > day)


def r2702_selectiedatum(dienst: Dienst, earliest: date) -> date:
    """The first day from `earliest` on which the dienst is due."""
    first = dienst.eerste_selectiedatum or earliest
    return max(earliest, _later(first, dienst, _passed(dienst, earliest - timedelta(days=1))))


def r2813_r2814_peilmomenten(dienst: Dienst, day: date) -> tuple[date | None, datetime | None]:
    """The peilmomenten of the dienst move along with its selectiedatum, on the Dutch clock."""
    intervals = max(0, _passed(dienst, day) - 1)
    materieel, formeel = dienst.selectie_peilmoment_materieel, dienst.selectie_peilmoment_formeel
    return (
        materieel and _later(materieel, dienst, intervals),
        formeel and _later(formeel.astimezone(NEDERLAND), dienst, intervals),
    )
