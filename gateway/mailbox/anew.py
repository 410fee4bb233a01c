"""Asking the register for a person's list anew (Hq01), and the gap in fetching that makes this necessary."""

import logging
from collections.abc import Collection, Iterable, Iterator
from datetime import datetime, time
from typing import NamedTuple

import msgspec
import sqlalchemy as sa

from berichten import lo3
from berichten.base import NEDERLAND, BrpError, Cause, datum, nummers
from berichten.regels import afnemerindicatie, leverbaar
from gateway.store import Store, held, personen, verzoeken
from gateway.store.schema import instelling
from gateway.store.verzoeken import Nummers, verzoek

log = logging.getLogger(__name__)

_GAP, _RUBRIEKEN = "mailbox_gat", "mailbox_rubrieken"
_BATCH = 500
_NOT_ASKED_FOR = ("e20", "e67", "e71", "e8")
"""The groups that the register sends along unasked, or that a change brings to a list which otherwise lacks them."""


def _noted(db: sa.Connection, naam: str) -> str | None:
    waarde: str | None = db.scalar(sa.select(instelling.c.waarde).where(instelling.c.naam == naam))
    return waarde


def _note(db: sa.Connection, naam: str, waarde: str | None) -> None:
    db.execute(instelling.delete().where(instelling.c.naam == naam))
    if waarde:
        db.execute(instelling.insert().values(naam=naam, waarde=waarde))


class Gap(NamedTuple):
    """A time in which the mailbox may have deleted messages that we never fetched."""

    begin: datetime
    end: datetime

    @property
    def warning(self) -> str:
        return (
            f"Changes may be lost: the mailbox may have deleted messages that were never fetched, from "
            f"{datum.systeemdatum(self.begin)} on. Ask for the lists anew with 'brp-gateway register ask --followed'."
        )


def gap(db: sa.Connection) -> Gap | None:
    """The gap that the operator has not dealt with."""
    noted = _noted(db, _GAP)
    return msgspec.json.decode(noted, type=Gap) if noted else None


def note_gap(db: sa.Connection, begin: datetime, end: datetime) -> None:
    earlier = gap(db)
    whole = Gap(earlier.begin if earlier else begin, end)
    _note(db, _GAP, msgspec.json.encode(whole).decode())
    log.error("%s", whole.warning)


def dismiss_gap(db: sa.Connection) -> None:
    _note(db, _GAP, None)


def can_ask(db: sa.Connection) -> bool:
    """Whether the process that fetched last had the settings that an Hq01 needs."""
    return bool(_noted(db, _RUBRIEKEN))


def note_rubrieken(db: sa.Connection, rubrieken: Collection[str]) -> None:
    """Let the console and the commands know whether an Hq01 that they queue will go."""
    if can_ask(db) != bool(rubrieken):
        _note(db, _RUBRIEKEN, "ja" if rubrieken else None)


def _require_can_ask(db: sa.Connection) -> None:
    if not can_ask(db):
        raise BrpError(
            Cause(
                "register.cannot_ask",
                "asking anew needs a mailbox that is fetched with --mailbox-ontvanger and --mailbox-rubrieken",
                "Opnieuw opvragen kan pas als de gateway de postbus leest met de instellingen mailbox_ontvanger en "
                "mailbox_rubrieken.",
            )
        )


def ask_for(db: sa.Connection, number: str, now: datetime) -> None:
    """Queue the operator's question about a BSN or A-nummer, which a stored person or a held message must have."""
    _require_can_ask(db)
    column = "anummer" if nummers.is_anummer(number) else "bsn"
    found = [each.persoonslijst for each in personen.find(db, column, number)]
    known = [Nummers(each.bsn, each.anummer) for each in found if not leverbaar.is_released(each)]
    known += [Nummers(each.bsn, each.anummer) for each in held.about(db, [number])]
    if not known:
        raise BrpError(
            Cause(
                "register.unknown_number",
                "no person who is kept up to date, and no held message, has this BSN or A-nummer",
                "Geen persoon die wordt bijgehouden en geen aangehouden bericht heeft dit BSN of A-nummer.",
            )
        )
    for each in known:
        verzoeken.ask(db, "Hq01", _one_number(each), now, insist=True)


def _one_number(named: Nummers) -> Nummers:
    """The register knows its lists by A-nummer. A BSN beside it could only contradict it."""
    return Nummers(anummer=named.anummer) if named.anummer else named


def ask_for_followed(store: Store, now: datetime) -> int:
    """Queue a question about each person whom an application follows, which deals with the gap. Return how many."""
    with store.read() as db:
        _require_can_ask(db)
        last = personen.last_id(db)
    asked, today = 0, datum.systeemdatum(now)
    for first in range(1, last + 1, _BATCH):
        with store.write() as db:
            for stored in personen.by_ids(db, range(first, first + _BATCH)):
                person = stored.persoonslijst
                if afnemerindicatie.is_followed(person, today) and (person.anummer or person.bsn):
                    verzoeken.ask(db, "Hq01", _one_number(Nummers(person.bsn, person.anummer)), now, insist=True)
                    asked += 1
    with store.write() as db:
        dismiss_gap(db)
    return asked


def sent_today(db: sa.Connection, now: datetime) -> int:
    midnight = datetime.combine(datum.systeemdatum(now), time(), NEDERLAND)
    return verzoeken.count(db, verzoek.c.soort == "Hq01", verzoek.c.verzonden >= datum.tijdstip(midnight))


def ask_for_held(db: sa.Connection, most: int, now: datetime) -> None:
    """Queue a question about each A-nummer for which something was held after we last asked, oldest first.

    What the answer itself causes to be held is no reason to ask again, so the questions cannot go on for ever. Nor
    is a change that crossed our Av01, because the answer would bring back somebody who has been erased.
    """
    entry, asked = held.aangehouden.c, verzoek.c
    is_since = sa.and_(asked.soort.in_(["Hq01", "Av01"]), verzoeken.IS_OPEN | (asked.afgesloten >= entry.ontvangen))
    was_refused = sa.and_(asked.soort == "Hq01", verzoeken.IS_FAILED)
    was_asked = sa.exists().where(asked.anummer == entry.anummer, is_since | was_refused)
    query = sa.select(entry.anummer).where(entry.anummer.is_not(None), ~was_asked).group_by(entry.anummer)
    for anummer in db.scalars(query.order_by(sa.func.min(entry.id)).limit(most)).all():
        verzoeken.ask(db, "Hq01", Nummers(anummer=anummer), now)


def not_asked_for(lijsten: Iterable[lo3.Lijst], rubrieken: Collection[str]) -> list[str]:
    """The current rubrieken of these lists that an answer to a question for `rubrieken` would wipe out."""
    return sorted(
        {each for lijst in lijsten for each in _rubrieken_of(lijst) if each.replace(".", "") not in rubrieken}
    )


def _rubrieken_of(lijst: lo3.Lijst) -> Iterator[str]:
    for categorie, stacks in lijst.items():
        for stack in stacks:
            for element, value in stack.items():
                if value and element in lo3.ELEMENTEN and not element.startswith(_NOT_ASKED_FOR):
                    yield lo3.rubriek(categorie, element)
