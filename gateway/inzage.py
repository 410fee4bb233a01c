"""Who got a person's data: the protocollering as the answer to a citizen's question."""

import csv
import io
import re
from collections.abc import Iterable
from datetime import date, datetime
from typing import NamedTuple

import sqlalchemy as sa

from berichten.base import NEDERLAND
from gateway.store import doorgevraagd, gegevenssoorten, outbox, protocol
from gateway.store.protocol import Aantekening

ONDERWEG = "nog niet afgeleverd"
_KOPPEN = ("Tijdstip", "Persoon", "Ontvanger", "Dienst", "Gegevens", "Afloop", "Referentienummer", "Applicatie", "Doel")


class Verstrekking(NamedTuple):
    row: Aantekening
    afloop: str | None
    """What became of the message: None if it arrived, else `ONDERWEG` or the afloop in the protocollering."""

    @property
    def moment(self) -> datetime:
        """When the data were given, on the Dutch clock."""
        return datetime.fromisoformat(self.row.tijdstip).astimezone(NEDERLAND)

    @property
    def gegevens(self) -> str | None:
        """The kinds of data in words, or None for a record from before the protocollering kept them."""
        return None if self.row.gegevens is None else gegevenssoorten.in_words(self.row.gegevens)

    @property
    def opmerking(self) -> str:
        return ": ".join(filter(None, [self.afloop, self.row.reden]))


def with_afloop(db: sa.Connection, rows: Iterable[Aantekening]) -> list[Verstrekking]:
    rows = list(rows)
    waiting = outbox.still_waiting(db, rows)
    return [Verstrekking(row, ONDERWEG if row.referentienummer in waiting else row.afloop) for row in rows]


def verstrekkingen(
    db: sa.Connection, persoon_ids: Iterable[int], first: date | None = None, last: date | None = None
) -> list[Verstrekking]:
    """List who got these persons, oldest first. The period is in Dutch days, and holds both its ends."""
    ids = set(persoon_ids)
    found = with_afloop(db, protocol.about(db, ids | doorgevraagd.same_as(db, ids)))
    return [each for each in found if (first or date.min) <= each.moment.date() <= (last or date.max)]


def as_text(value: object) -> object:
    """Keep a spreadsheet from running a cell as a formula, also behind a semicolon, which is its Dutch separator."""
    return re.sub(r"(^|[;\t\r\n])(?=[\s\"]*[-=+@])", r"\1'", value) if isinstance(value, str) else value


def for_excel(found: Iterable[Verstrekking]) -> bytes:
    """Write CSV that a Dutch Excel opens. No code stands alone in a cell, where it would lose its zeros."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";")
    writer.writerow(_KOPPEN)
    for each in found:
        row = each.row
        cells = (
            f"{each.moment:%d-%m-%Y %H:%M:%S}",
            f"persoon {row.persoon_id}",
            f"{row.partij_naam} (partij {row.partij})".lstrip(),
            row.soort_dienst,
            each.gegevens or "niet vastgelegd",
            each.opmerking or "verstrekt",
            row.referentienummer,
            row.leveringsautorisatie_naam or "",
            row.doel or "niet vastgelegd",
        )
        writer.writerow(map(as_text, cells))
    return text.getvalue().encode("utf-8-sig")
