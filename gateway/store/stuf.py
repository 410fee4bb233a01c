"""What is kept for the StUF applications that get kennisgevingen."""

import sqlalchemy as sa

from berichten.autorisatie import Grant
from gateway.store.schema import Id, metadata

stuf_persoon = sa.Table(
    "stuf_persoon",
    metadata,
    sa.Column("applicatie", sa.Text, primary_key=True),
    sa.Column("persoon_id", Id, primary_key=True, autoincrement=False),
    sa.Column("sleutel", sa.Text),  # The application's own key of the person.
    sa.Column("verwijderd_door", sa.Text),  # The referentienummer with which it stopped following.
    sa.Index("ix_stuf_persoon_sleutel", "applicatie", "sleutel"),
)
stuf_verzonden = sa.Table(
    "stuf_verzonden",
    metadata,
    sa.Column("applicatie", sa.Text, primary_key=True),
    sa.Column("referentienummer", sa.Text, nullable=False),
    sa.Column("tijdstip_bericht", sa.Text, nullable=False),
)


def _applicatie(grant: Grant) -> str:
    zender = grant.toegang.stuf_zender
    assert zender
    return f"{grant.partij.code}/{zender.organisatie or ''}/{zender.applicatie}"


def _about(grant: Grant, persoon_id: int) -> sa.ColumnElement[bool]:
    return (stuf_persoon.c.applicatie == _applicatie(grant)) & (stuf_persoon.c.persoon_id == persoon_id)


def _noted(db: sa.Connection, column: sa.ColumnElement[str], grant: Grant, persoon_id: int) -> str | None:
    return db.scalar(sa.select(column).where(_about(grant, persoon_id)))


def own_sleutel(db: sa.Connection, grant: Grant, persoon_id: int) -> str | None:
    return _noted(db, stuf_persoon.c.sleutel, grant, persoon_id)


def removed_by(db: sa.Connection, grant: Grant, persoon_id: int) -> str | None:
    return _noted(db, stuf_persoon.c.verwijderd_door, grant, persoon_id)


def note(
    db: sa.Connection, grant: Grant, persoon_id: int, *, sleutel: str | None = None, verwijderd_door: str | None = None
) -> None:
    """Note what the application has said of a person, who was read `for_update`, in place of any earlier note.

    A key goes from whoever had it: the application would apply that person's changes to this one.
    """
    if sleutel:
        has_key = stuf_persoon.c.applicatie == _applicatie(grant), stuf_persoon.c.sleutel == sleutel
        db.execute(stuf_persoon.delete().where(*has_key))
    db.execute(stuf_persoon.delete().where(_about(grant, persoon_id)))
    row = {"applicatie": _applicatie(grant), "persoon_id": persoon_id}
    db.execute(stuf_persoon.insert(), row | {"sleutel": sleutel, "verwijderd_door": verwijderd_door})


def last_sent(db: sa.Connection, grant: Grant) -> tuple[str | None, str | None]:
    """The referentienummer and the tijdstipBericht of the last kennisgeving that left for this application."""
    row = db.execute(stuf_verzonden.select().where(stuf_verzonden.c.applicatie == _applicatie(grant))).first()
    return (row.referentienummer, row.tijdstip_bericht) if row else (None, None)


def note_sent(db: sa.Connection, grant: Grant, referentienummer: str, tijdstip_bericht: str) -> None:
    applicatie, row = _applicatie(grant), {"referentienummer": referentienummer, "tijdstip_bericht": tijdstip_bericht}
    if not db.execute(stuf_verzonden.update().where(stuf_verzonden.c.applicatie == applicatie), row).rowcount:
        db.execute(stuf_verzonden.insert(), row | {"applicatie": applicatie})
