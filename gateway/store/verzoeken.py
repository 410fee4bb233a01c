"""The messages that we send to the register, each with what became of it (the berichtenbestand of LO 5.1.5.2)."""

import secrets
from datetime import datetime
from typing import NamedTuple

import sqlalchemy as sa

from berichten.base import datum
from gateway.store.schema import CauseText, Id, metadata

verzoek = sa.Table(
    "verzoek",
    metadata,
    sa.Column("id", Id, primary_key=True),
    sa.Column("bericht_id", sa.Text, nullable=False, index=True),
    sa.Column("soort", sa.Text, nullable=False),
    sa.Column("aangemaakt", sa.Text, nullable=False),
    sa.Column("bsn", sa.Text, index=True),
    sa.Column("anummer", sa.Text, index=True),
    sa.Column("rubrieken", sa.Text),
    sa.Column("ontvanger", sa.Integer),
    sa.Column("verwijzing", sa.Text, index=True),
    sa.Column("herhaling", sa.Integer, nullable=False, default=0),
    sa.Column("verzonden", sa.Text),
    sa.Column("niet_voor", sa.Text),
    sa.Column("afgesloten", sa.Text, index=True),
    sa.Column("antwoord", sa.Text),
    sa.Column("fout", CauseText),
    sqlite_autoincrement=True,
)
_row = verzoek.c
IS_OPEN = _row.afgesloten.is_(None)
IS_FAILED = sa.and_(_row.afgesloten.is_not(None), _row.fout.is_not(None))
_BERICHT_ID_BYTES = 6


class Nummers(NamedTuple):
    """The numbers by which a person is named. At least one is given."""

    bsn: str | None = None
    anummer: str | None = None


class Verzoek(NamedTuple):
    """A question about a person (Ap01, Av01 or Hq01), or our reply to a message (Null or Pf)."""

    id: int
    bericht_id: str
    soort: str
    aangemaakt: str
    bsn: str | None
    anummer: str | None
    rubrieken: str | None
    """The rubrieken that an Hq01 asked for when it first went, with spaces between them."""
    ontvanger: int | None
    """The mailbox that a reply goes to. A question goes to the one in the settings."""
    verwijzing: str | None
    """The berichtId of the message that a reply is to."""
    herhaling: int
    verzonden: str | None
    """When the mailbox took it. It is None again when a repeat is due."""
    niet_voor: str | None
    afgesloten: str | None
    """When its cycle ended."""
    antwoord: str | None
    """The type of the register's answer."""
    fout: str | None
    """Why it has not gone yet or, once its cycle has ended, why that failed."""

    @property
    def nummers(self) -> Nummers:
        return Nummers(self.bsn, self.anummer)


def where(
    db: sa.Connection, *conditions: sa.ColumnElement[bool], limit: int | None = None, offset: int = 0
) -> list[Verzoek]:
    """The messages that meet these conditions, oldest first."""
    query = verzoek.select().where(*conditions).order_by(_row.id).limit(limit).offset(offset)
    return [Verzoek(*found) for found in db.execute(query)]


def count(db: sa.Connection, *conditions: sa.ColumnElement[bool]) -> int:
    return db.execute(sa.select(sa.func.count()).select_from(verzoek).where(*conditions)).scalar_one()


def update(db: sa.Connection, id_: int, **values: object) -> None:
    db.execute(verzoek.update().where(_row.id == id_), values)


def _add(db: sa.Connection, soort: str, now: datetime, **values: object) -> int:
    """Store a message. Its berichtId is random, because a counter would go back when a backup is restored."""
    values |= {"bericht_id": secrets.token_hex(_BERICHT_ID_BYTES).upper(), "aangemaakt": datum.tijdstip(now)}
    id_: int = db.execute(verzoek.insert().returning(_row.id), values | {"soort": soort}).scalar_one()
    return id_


def ask(db: sa.Connection, soort: str, nummers: Nummers, now: datetime, *, insist: bool = False) -> int:
    """Queue a question and return its id, or the id of the same question if that is under way or has failed.

    With `insist`, an earlier failure is forgotten and the question is asked again.
    """
    is_same = sa.and_(_row.soort == soort, _row.bsn == nummers.bsn, _row.anummer == nummers.anummer)
    if insist:
        db.execute(verzoek.update().where(is_same, IS_FAILED).values(fout=None))
    earlier = db.scalar(sa.select(_row.id).where(is_same, IS_OPEN | IS_FAILED).limit(1))
    return earlier or _add(db, soort, now, **nummers._asdict())


def reply(db: sa.Connection, soort: str, ontvanger: int, verwijzing: str, now: datetime) -> None:
    """Queue a Null or Pf in reply to the message with the berichtId `verwijzing`."""
    _add(db, soort, now, ontvanger=ontvanger, verwijzing=verwijzing)


def note_stray_fault(db: sa.Connection, soort: str, bericht_id: str, verwijzing: str, fout: str, now: datetime) -> None:
    """List among the failures, once and under its own berichtId, a Pf that we got and that ends no cycle."""
    if not count(db, _row.soort == soort, _row.bericht_id == bericht_id):
        moment = datum.tijdstip(now)
        ended = {"aangemaakt": moment, "afgesloten": moment, "antwoord": soort, "fout": fout}
        db.execute(verzoek.insert().values(bericht_id=bericht_id, soort=soort, verwijzing=verwijzing, **ended))


def replies(db: sa.Connection, soort: str, ontvanger: int, verwijzing: str) -> list[Verzoek]:
    return where(db, _row.soort == soort, _row.ontvanger == ontvanger, _row.verwijzing == verwijzing)


def with_bericht_id(db: sa.Connection, bericht_id: str) -> Verzoek | None:
    return next(iter(where(db, _row.bericht_id == bericht_id.strip())), None)
