"""A stack of LO3 rows, and the periods in which they held.

LO3 gives a row only the date from which it is valid (85.10). It ends where the next begins.
"""

from collections.abc import Callable, Sequence
from operator import attrgetter
from typing import NamedTuple

from berichten.base import UNKNOWN, InputError
from berichten.catalogus import Part
from berichten.lo3.conversion.values import Source, datum
from berichten.lo3.model import HISTORIE, Rij
from berichten.persoon import Voorkomen, Waarden

# An afnemer seldom gets 85.10. These dates say the same of the row's main event.
_VALID_FROM = {
    "c02": ("e8510", "e6210"),
    "c03": ("e8510", "e6210"),
    "c05": ("e8510", "e0710", "e0610"),
    "c08": ("e8510", "e1030", "e1320", "e1420", "e0920"),
}


class Row(Source):
    """One LO3 row, with its times and what has been made of it."""

    __slots__ = ("actie", "ended", "geldig", "is_onjuist", "made", "opgenomen", "relation")

    def __init__(self, categorie: str, rij: Rij, *, is_actueel: bool, received: str) -> None:
        super().__init__(categorie, rij, is_actueel=is_actueel)
        self.is_onjuist = "e8410" in rij
        self.geldig = self.first_date(*_VALID_FROM.get(categorie, ("e8510",)))
        day = self.get("e8610", datum) or UNKNOWN
        self.opgenomen = min(f"{day}T01:00:00.000Z", received) if len(day) == 10 else received
        """When it was registered. Nothing is registered after we received it."""
        self.actie: str | None = None
        self.made: list[tuple[Part, Waarden]] = []
        """The standing rows that an onderzoek on this row is about."""
        self.ended: list[tuple[Part, Waarden]] = []
        """The rows that it only ends. An onderzoek on it is about that end."""
        self.relation: Voorkomen | None = None
        """The parent, child or marriage that it is the latest row of."""


Stapel = Sequence[Row]
"""The current row, then the history, newest first."""


def stapel(categorie: str, rij: Rij, received: str) -> Stapel:
    rows = [Row(categorie, rij, is_actueel=True, received=received)]
    if rows[0].is_onjuist:
        raise rows[0].error("e8410", "marks the current row as onjuist; only a row in the history can be")
    for old in rij.get(HISTORIE, ()):
        try:
            rows.append(Row(categorie, old, is_actueel=False, received=received))
        except InputError:
            if "e8410" not in old:  # What is wrong with an onjuist row may be why it is onjuist.
                raise
    return rows


def in_order(rows: Stapel) -> list[Row]:
    """Give the rows that are not onjuist, by their validity. The current row is always the last."""
    history = [row for row in rows[:0:-1] if not row.is_onjuist]
    return [*sorted(history, key=attrgetter("geldig")), rows[0]]


class Period(NamedTuple):
    row: Row
    begin: str
    successor: Row | None = None
    end: str | None = None
    is_void: bool = False
    """Whether the row never held: it is onjuist, or a newer row holds from the same day or before."""


def periods(rows: Stapel, begin: Callable[[Row], str] = attrgetter("geldig")) -> list[Period]:
    """Give the period of each row. The first row is the current one, and stays so whatever its date."""
    current = Period(rows[0], begin(rows[0]))
    if len(rows) == 1:
        return [current]
    found, juist = [current], [(current.begin, rows[0].opgenomen, 0)]
    for place, row in enumerate(rows[1:], 1):
        if row.is_onjuist:
            found.append(Period(row, _begin_of_onjuist(row, begin), is_void=True))
        else:
            juist.append((begin(row), row.opgenomen, -place))
    juist.sort()
    for (start, _, place), (end, _, next_place) in zip(juist, [*juist[1:], (current.begin, "", 0)], strict=True):
        if place:
            is_void = min(end, current.begin) <= start
            found.append(Period(rows[-place], start, rows[-next_place], end, is_void))
    return found


def _begin_of_onjuist(row: Row, begin: Callable[[Row], str]) -> str:
    try:
        return begin(row)
    except InputError:
        return UNKNOWN
