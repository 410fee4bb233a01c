"""Where the rows of a group lie on two time axes: material time to the right, formal time upwards.

The axes are spaced by the order of the moments, so five minutes take as much room as five years.
"""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from berichten.base import datum
from berichten.catalogus import Historie
from berichten.regels import Historiefilter
from gateway.console import display
from gateway.console.historie import Reeks, Rij

LEFT, RIGHT, TOP, BOTTOM = 92, 24, 62, 56
_WIDTH, _COLUMN, _HEIGHT, _ROW = 600, 150, 150, 80
_WIDEST, _NARROWEST = 1040, 100  # Columns give way until the drawing fits the page, but a date must still fit in one.
_MOST_COLUMNS = 12
_LETTER = 8.6  # About the width of one, which SVG cannot measure for us.

Period = tuple[str, str | None]


class Axis:
    """Positions count cells from the origin. A period without length gets a cell all the same."""

    def __init__(self, periods: Sequence[Period]) -> None:
        moments = {moment for period in periods for moment in period if moment is not None}
        self.ticks = sorted([*moments, *{start for start, end in periods if end is not None and end <= start}])

    def span(self, period: Period) -> tuple[int, int]:
        start, end = period
        first = bisect_right(self.ticks, start) - 1
        if end is None:
            return first, len(self.ticks)
        return (first - 1, first) if end <= start else (first, self.ticks.index(end))

    def place(self, moment: str) -> float:
        """Give the place of a moment on the axis.

        One on a tick belongs to what starts there, so it stands just past it.
        """
        cell = bisect_right(self.ticks, moment) - 1
        return -0.1 if cell < 0 else cell + (0.06 if moment == self.ticks[cell] else 0.76)


class Vak(NamedTuple):
    rij: Rij
    x: int
    y: int
    width: int
    height: int
    tekst: str


class Peil(NamedTuple):
    asked: Historiefilter
    x: int
    y: int


class Tijdlijn:
    def __init__(self, reeks: Reeks, asked: Historiefilter | None) -> None:
        part = reeks.part
        self.aanvang = "datumAanvangGeldigheid" if part.historie is Historie.MATERIEEL else part.materieel_aspect
        """The attribute at which a row starts on the material axis. Without one it fills that axis."""
        self._dates: dict[str, str] = {}
        rijen = self._latest(reeks.rijen)
        periods = [(self._material(rij), _formal(rij)) for rij in rijen]
        material, formal = (Axis(each) for each in zip(*periods, strict=True))
        columns = len(material.ticks)
        self._column = max(min(_COLUMN, _WIDEST // columns), _WIDTH // columns, _NARROWEST)
        self._row = max(_ROW, _HEIGHT // len(formal.ticks))
        self.left, self.top = LEFT, TOP
        self.right, self.bottom = self._x(len(material.ticks)), TOP + self._row * len(formal.ticks)
        self.width, self.height = self.right + RIGHT, self.bottom + BOTTOM
        self.dates = [(self._x(at), self._dates.get(tick, "")) for at, tick in enumerate(material.ticks)]
        self.times = [(self._y(at), *_clock(tick, formal.ticks)) for at, tick in enumerate(formal.ticks)]
        self.vakken = [
            self._vak(rij, material.span(valid), formal.span(known))
            for rij, (valid, known) in zip(rijen, periods, strict=True)
        ]
        self.peil = asked and Peil(
            asked,
            self._x(material.place(asked.materieel.isoformat())),
            self._y(formal.place(datum.tijdstip(asked.formeel))),
        )

    def _latest(self, rijen: Sequence[Rij]) -> Sequence[Rij]:
        """Pick as many of the newest rows as can still be read on a page."""
        periods = [self._material(rij) for rij in rijen]
        fitting = (start for start in range(len(rijen)) if len(Axis(periods[start:]).ticks) <= _MOST_COLUMNS)
        return rijen[next(fitting) :]

    def _material(self, rij: Rij) -> Period:
        """Give the material period of a row.

        A partly unknown date makes it as long as it may be (R1283), so rows can overlap.
        """
        aanvang, einde = rij.waarden.get(self.aanvang or ""), rij.waarden.get("datumEindeGeldigheid")
        start, end = datum.earliest(aanvang) if aanvang else "", datum.latest(einde) if einde else None
        self._dates |= {start: display.dag(aanvang), end or "": display.dag(einde)}
        return start, end

    def _x(self, position: float) -> int:
        return round(LEFT + position * self._column) if position >= 0 else LEFT - 6

    def _y(self, position: float) -> int:
        return round(self.bottom - position * self._row) if position >= 0 else self.bottom + 6

    def _vak(self, rij: Rij, across: tuple[int, int], up: tuple[int, int]) -> Vak:
        left, right, bottom, top = *map(self._x, across), *map(self._y, up)
        room = int((right - left - 28) / _LETTER) - len(rij.letter) - 1
        tekst = rij.tekst if len(rij.tekst) <= room else rij.tekst[: max(room - 1, 0)] + "…"
        return Vak(rij, left, top, right - left, bottom - top, tekst)


def _formal(rij: Rij) -> Period:
    return rij.waarden.get("tijdstipRegistratie", ""), rij.waarden.get("tijdstipVerval")


def _clock(tick: str, ticks: Sequence[str]) -> tuple[str, str]:
    """The day and the time, with seconds only where the minute does not tell two ticks apart."""
    seconds = any(other != tick and other[:16] == tick[:16] for other in ticks)
    day, _, time = display.tijd(tick, seconds).partition(" ")
    return day, time
