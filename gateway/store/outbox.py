"""Messages that wait for a partner. A row goes when the partner has taken it."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

import sqlalchemy as sa
import zstandard

from berichten.autorisatie import Grant
from gateway.store.schema import Id, metadata

outbox = sa.Table(
    "outbox",
    metadata,
    sa.Column("id", Id, primary_key=True),
    sa.Column("referentienummer", sa.Text, nullable=False),
    sa.Column("aangemaakt", sa.Text, nullable=False),
    sa.Column("partij", sa.Text, nullable=False),
    sa.Column("toegang", sa.Integer, nullable=False),
    sa.Column("dienst", sa.Integer, nullable=False),
    sa.Column("persoon_id", Id, nullable=False),
    sa.Column("soort", sa.Text, nullable=False),
    sa.Column("pogingen", sa.Integer, nullable=False, default=0),
    sa.Column("niet_voor", sa.Text),
    sa.Column("fout", sa.Text),
    sa.Column("bericht", sa.LargeBinary, nullable=False),
    sa.Index("ix_outbox_partij", "partij", "id", "persoon_id", "toegang", "dienst", "niet_voor"),
    sa.Index("ix_outbox_volgorde", "partij", "persoon_id", "id"),
    sqlite_autoincrement=True,
)


class Entry(NamedTuple):
    """A waiting message, without the message."""

    id: int
    referentienummer: str
    aangemaakt: str
    partij: str
    toegang: int
    dienst: int
    soort: str
    pogingen: int
    niet_voor: str | None
    fout: str | None


_ENTRIES = sa.select(*(outbox.c[name] for name in Entry._fields)).order_by(outbox.c.id)


def add(
    db: sa.Connection, grant: Grant, persoon_id: int, soort: str, referentienummer: str, tijdstip: str, bericht: bytes
) -> None:
    row = {
        "referentienummer": referentienummer,
        "aangemaakt": tijdstip,
        "partij": grant.partij.code,
        "toegang": grant.toegang.id,
        "dienst": grant.dienst.id,
        "persoon_id": persoon_id,
        "soort": soort,
        "bericht": zstandard.compress(bericht),
    }
    db.execute(outbox.insert(), row)


def partijen(db: sa.Connection) -> Iterator[str]:
    """Each partij for which something waits, at one step in the index each."""
    partij: str | None = ""
    while partij := db.scalar(sa.select(sa.func.min(outbox.c.partij)).where(outbox.c.partij > partij)):
        yield partij


def due(db: sa.Connection, partij: str, grants: Collection[tuple[int, int]], now: str, limit: int) -> list[Entry]:
    """R1986: of each person only the oldest message, if its (toegang, dienst) is in `grants` and its time has come."""
    row, earlier = outbox.c, outbox.alias().c
    is_behind = sa.exists().where(earlier.partij == partij, earlier.persoon_id == row.persoon_id, earlier.id < row.id)
    query = _ENTRIES.where(
        row.partij == partij,
        sa.tuple_(row.toegang, row.dienst).in_(grants),
        sa.or_(row.niet_voor.is_(None), row.niet_voor <= now),
        ~is_behind,
    )
    return [Entry(*found) for found in db.execute(query.limit(limit))]


def entries(db: sa.Connection, partij: str | None = None, limit: int | None = None) -> list[Entry]:
    """Oldest first."""
    return [Entry(*found) for found in db.execute(_ENTRIES.where(*_chosen(partij, None)).limit(limit))]


def count(db: sa.Connection, partij: str | None = None) -> int:
    return db.execute(sa.select(sa.func.count()).select_from(outbox).where(*_chosen(partij, None))).scalar_one()


def bericht(db: sa.Connection, id_: int) -> bytes | None:
    data = db.scalar(sa.select(outbox.c.bericht).where(outbox.c.id == id_))
    return None if data is None else zstandard.decompress(data)


def is_waiting(db: sa.Connection, id_: int, now: str) -> bool:
    """Whether a message that failed is still there, and may not be tried again yet."""
    return db.scalar(sa.select(outbox.c.id).where(outbox.c.id == id_, outbox.c.niet_voor > now)) is not None


def postpone(db: sa.Connection, entry: Entry, fout: str, until: str) -> None:
    db.execute(
        outbox.update().where(outbox.c.id == entry.id),
        {"pogingen": entry.pogingen + 1, "fout": fout, "niet_voor": until},
    )


def retry(db: sa.Connection, ids: Collection[int] | None = None, partij: str | None = None) -> int:
    """End the back-off of these messages, by default all. Gives how many had one."""
    waiting = outbox.c.niet_voor.is_not(None)
    return db.execute(outbox.update().where(waiting, *_chosen(partij, ids)).values(niet_voor=None)).rowcount


def remove(db: sa.Connection, ids: Collection[int] | None, partij: str | None = None) -> int:
    return db.execute(outbox.delete().where(*_chosen(partij, ids))).rowcount


def _chosen(partij: str | None, ids: Collection[int] | None) -> Iterator[sa.ColumnElement[bool]]:
    if partij is not None:
        yield outbox.c.partij == partij
    if ids is not None:
        yield outbox.c.id.in_(ids)
