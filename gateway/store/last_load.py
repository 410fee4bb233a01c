"""The record of the last load, by which the operator sees that data still comes in."""

from collections import Counter
from datetime import datetime
from typing import NamedTuple

import msgspec
import sqlalchemy as sa

from berichten.base import datum
from gateway.store.journal import Outcome
from gateway.store.schema import instelling

_NAME = "laatste_load"
_Stored = tuple[str, dict[str, int], int]


class LastLoad(NamedTuple):
    tijdstip: str
    counts: dict[Outcome, int]
    invalid: int
    """The persons and files that `--skip-invalid` left out."""


def record_load(db: sa.Connection, now: datetime, outcomes: Counter[Outcome], invalid: int = 0) -> None:
    """Remember this load as the last one, in a transaction that is `exclusive=EXCLUSIVE`."""
    stored: _Stored = (datum.tijdstip(now), {outcome.name: count for outcome, count in outcomes.items()}, invalid)
    db.execute(instelling.delete().where(instelling.c.naam == _NAME))
    db.execute(instelling.insert().values(naam=_NAME, waarde=msgspec.json.encode(stored).decode()))


def last_load(db: sa.Connection) -> LastLoad | None:
    text = db.scalar(sa.select(instelling.c.waarde).where(instelling.c.naam == _NAME))
    if text is None:
        return None
    tijdstip, counts, invalid = msgspec.json.decode(text, type=_Stored)
    return LastLoad(tijdstip, {each: counts[each.name] for each in Outcome if counts.get(each.name)}, invalid)
