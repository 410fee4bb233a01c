"""Converts the facts that BRP0200 has no place for. Those of a relative or a marriage are made with that relation."""

from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter

from berichten.base import UNKNOWN
from berichten.catalogus import (
    LO3_GEHEIM,
    LO3_GEZAG,
    LO3_NATIONALITEIT,
    LO3_OPSCHORTING,
    LO3_VERBLIJFPLAATS,
    LO3_VERTREK,
    LO3_VESTIGING,
    PERSOON,
    Part,
)
from berichten.lo3.conversion.builder import Builder
from berichten.lo3.conversion.persoon import Made, while_kept
from berichten.lo3.conversion.stapel import Period, Row, Stapel, periods
from berichten.persoon import Voorkomen, Waarden

_TITEL = PERSOON.child["lo3Titel"]


def facts(builder: Builder) -> Made:
    """Make the facts that are about the person, and not about a relative."""
    own, inschrijving = builder.actueel("c01") or builder.own, builder.inschrijving
    yield _TITEL.tag, builder.current(_TITEL, own, own.read(_TITEL))
    yield LO3_GEHEIM.tag, builder.current(LO3_GEHEIM, inschrijving, inschrijving.read(LO3_GEHEIM))
    since = {"datum": UNKNOWN} if inschrijving.has("67") else {}
    yield _even_if_empty(builder, LO3_OPSCHORTING, inschrijving, since | inschrijving.read(LO3_OPSCHORTING))
    verblijfplaats = builder.actueel("c08") or builder.own
    for part in (LO3_VERBLIJFPLAATS, LO3_VESTIGING):
        yield _even_if_empty(builder, part, verblijfplaats, verblijfplaats.read(part))
    since = {"datum": UNKNOWN} if verblijfplaats.has("13") else {}
    yield _even_if_empty(builder, LO3_VERTREK, verblijfplaats, since | verblijfplaats.read(LO3_VERTREK))
    for rows in builder.stapels("c11"):
        yield LO3_GEZAG.tag, builder.history(LO3_GEZAG, [each for each in periods(rows) if not each.is_void])
    for rows in builder.stapels("c04"):
        yield LO3_NATIONALITEIT.tag, list(_nationaliteiten(builder, rows))


def _even_if_empty(builder: Builder, part: Part, row: Row, content: Waarden) -> tuple[str, list[Voorkomen]]:
    """Make the one row of a group. An empty row says that the list has no such value, so that nobody derives one."""
    return part.tag, [Voorkomen(builder.standing(part, row, content))]


def _nationaliteiten(builder: Builder, rows: Stapel) -> Iterator[Voorkomen]:
    """Rows that follow each other with one nationality are one period, which begins with the first of them."""
    held = sorted((each for each in while_kept(periods(rows)) if not each.is_void), key=attrgetter("begin"))
    for code, run in groupby(held, lambda period: period.row.rij.get("e0510")):
        if code:
            same = list(run)
            period = same[-1]._replace(begin=same[0].begin)
            yield builder.during(LO3_NATIONALITEIT, period, period.row.read(LO3_NATIONALITEIT) | _verlies(period))


def _verlies(period: Period) -> Waarden:
    """Read the reason for the loss of a nationality, which stands in the row that ends it."""
    ending = period.successor.read(LO3_NATIONALITEIT) if period.successor else {}
    return {} if "nationaliteitCode" in ending else {tag: code for tag, code in ending.items() if "Verlies" in tag}
