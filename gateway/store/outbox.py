"""Messages that wait for a partner. A row goes when the partner has taken it, or when it is given up."""

from collections.abc import Collection, Iterable, Iterator
from enum import StrEnum
from typing import NamedTuple

import sqlalchemy as sa
import zstandard

from berichten.autorisatie import Grant
from gateway.store import protocol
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
    sa.Column("storing", sa.Boolean, nullable=False, server_default=sa.false()),
    sa.Column("verzonden", sa.Boolean, nullable=False, server_default=sa.false()),
    sa.Column("herkomst", sa.Text),
    sa.Index("ix_outbox_toegang", "toegang", "id", "partij", "persoon_id", "dienst", "niet_voor"),
    sa.Index("ix_outbox_volgorde", "partij", "persoon_id", "id"),
    sa.Index("ix_outbox_storing", "storing", "toegang", "niet_voor"),
    sqlite_autoincrement=True,
)
hiaat = sa.Table(
    "hiaat",
    metadata,
    sa.Column("persoon_id", Id, nullable=False, index=True),
    sa.Column("partij", sa.Text, nullable=False),
    sa.Column("leveringsautorisatie", sa.Integer, nullable=False),
)
"""Partners that have missed a change of a person, so that a Mutatiebericht would not bring them up to date."""


class Reden(StrEnum):
    """Why a message was taken out of the outbox, as the protocollering keeps it."""

    VERSTREKKINGSBEPERKING = "verstrekkingsbeperking"
    PERSOONSLIJST_VERVALLEN = "persoonslijst gewist of afgevoerd"
    AFNEMERINDICATIE_VERWIJDERD = "afnemerindicatie verwijderd"
    AUTORISATIE_GEWIJZIGD = "autorisatie gewijzigd"
    OPGEGEVEN = "opgegeven door de beheerder"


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
    persoon_id: int
    storing: bool
    """The last try found the afleverpunt down. Otherwise, after a try, the partner refused this one message."""
    verzonden: bool
    """It has left the gateway, or may have."""
    herkomst: str | None
    """What it was made from, for `gateway.levering.recheck`. Messages of the first release have none."""


_ENTRIES = sa.select(*(outbox.c[name] for name in Entry._fields)).order_by(outbox.c.id)
_BY_ID = outbox.c.id == sa.bindparam("id_")
_BERICHT = sa.select(outbox.c.bericht).where(_BY_ID)
_UPDATE, _DELETE = outbox.update().where(_BY_ID), outbox.delete().where(_BY_ID)


def add(
    db: sa.Connection,
    grant: Grant,
    persoon_id: int,
    soort: str,
    referentienummer: str,
    tijdstip: str,
    bericht: bytes,
    herkomst: str | None = None,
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
        "herkomst": herkomst,
    }
    db.execute(outbox.insert(), row)


def update(db: sa.Connection, entry: Entry, bericht: bytes | None = None, **values: object) -> bool:
    """False when the message is no longer there."""
    if bericht is not None:
        values["bericht"] = zstandard.compress(bericht)
    return bool(db.execute(_UPDATE, {"id_": entry.id, **values}).rowcount)


def partijen(db: sa.Connection) -> Iterator[str]:
    """Each partij for which something waits, at one step in the index each."""
    partij: str | None = ""
    while partij := db.scalar(sa.select(sa.func.min(outbox.c.partij)).where(outbox.c.partij > partij)):
        yield partij


def _is_due() -> sa.ColumnElement[bool]:
    """R1986: of each person only the oldest message for a partij, and only if its time has come."""
    row, earlier = outbox.c, outbox.alias().c
    is_behind = sa.exists().where(
        earlier.partij == row.partij, earlier.persoon_id == row.persoon_id, earlier.id < row.id
    )
    return sa.and_(sa.or_(row.niet_voor.is_(None), row.niet_voor <= sa.bindparam("now")), ~is_behind)


def _agenda() -> sa.Executable:
    """It takes one step in the index for each toegang, however many messages wait."""
    row = outbox.c
    waiting = sa.select(sa.func.min(row.toegang).label("toegang")).cte(recursive=True)
    following = sa.select(sa.func.min(row.toegang)).where(row.toegang > waiting.c.toegang).scalar_subquery()
    waiting = waiting.union_all(sa.select(following).where(waiting.c.toegang.is_not(None)))
    is_ours = row.toegang == waiting.c.toegang
    is_down = sa.exists().where(row.storing == sa.true(), is_ours)
    is_paused = is_down.where(row.niet_voor > sa.bindparam("now"))
    first = sa.select(row.id).where(is_ours, _is_due()).order_by(row.id).limit(1).scalar_subquery()
    first_new = first.where(row.niet_voor.is_(None))
    chosen = sa.case((is_paused, sa.null()), (is_down, first), else_=sa.func.coalesce(first_new, first))
    heads = sa.select(waiting.c.toegang, chosen.label("id")).where(waiting.c.toegang.is_not(None)).subquery()
    return sa.select(heads.c.toegang, row.id, row.niet_voor).outerjoin_from(heads, outbox, row.id == heads.c.id)


_AGENDA = _agenda()
_NEXT = _ENTRIES.where(
    outbox.c.toegang == sa.bindparam("toegang"),
    outbox.c.id > sa.bindparam("after"),
    outbox.c.partij == sa.bindparam("partij"),
    outbox.c.dienst.in_(sa.bindparam("diensten", expanding=True)),
    _is_due(),
).limit(1)


class Due(NamedTuple):
    """A message for whose sake a toegang is to be served."""

    toegang: int
    id: int
    since: str
    """When its back-off ended. Empty if it has none."""


def agenda(db: sa.Connection, now: str) -> tuple[list[Due], int]:
    """A due message of each toegang that no outage has paused, and the number of toegangen for which anything waits.

    It is the oldest, except that for a partner that is up a new message counts before one that it has refused.
    """
    rows = db.execute(_AGENDA, {"now": now}).all()
    return [Due(toegang, id_, since or "") for toegang, id_, since in rows if id_ is not None], len(rows)


def next_due(
    db: sa.Connection, partij: str, toegang: int, diensten: Collection[int], now: str, after: int = 0
) -> Entry | None:
    """The oldest message of these diensten that may go now, and has an id above `after`."""
    values = {"partij": partij, "toegang": toegang, "diensten": list(diensten), "now": now, "after": after}
    found = db.execute(_NEXT, values).first()
    return Entry(*found) if found else None


def entries(db: sa.Connection, partij: str | None = None, limit: int | None = None) -> list[Entry]:
    """Oldest first."""
    return [Entry(*found) for found in db.execute(_ENTRIES.where(*_chosen(partij, None)).limit(limit))]


def entries_about(db: sa.Connection, grant: Grant, persoon_id: int) -> list[Entry]:
    """What waits for the toegang of this grant, under any dienst."""
    row = outbox.c
    is_theirs = row.partij == grant.partij.code, row.persoon_id == persoon_id, row.toegang == grant.toegang.id
    return [Entry(*found) for found in db.execute(_ENTRIES.where(*is_theirs))]


def count(db: sa.Connection, partij: str | None = None) -> int:
    return db.execute(sa.select(sa.func.count()).select_from(outbox).where(*_chosen(partij, None))).scalar_one()


class Tally(NamedTuple):
    partij: str
    toegang: int
    dienst: int
    waiting: int
    failed: int
    oldest: str


def tallies(db: sa.Connection) -> list[Tally]:
    row = outbox.c
    group = row.partij, row.toegang, row.dienst
    query = sa.select(*group, sa.func.count(), sa.func.count(row.fout), sa.func.min(row.aangemaakt)).group_by(*group)
    return [Tally(*found) for found in db.execute(query)]


def still_waiting(db: sa.Connection, aantekeningen: Iterable[protocol.Aantekening]) -> set[str]:
    """Of these records of the protocollering, the referentienummers of those whose message has not arrived yet."""
    row, found = outbox.c, set[str]()
    for partij, persoon_id in {(each.partij, each.persoon_id) for each in aantekeningen if each.soort_synchronisatie}:
        query = sa.select(row.referentienummer).where(row.partij == partij, row.persoon_id == persoon_id)
        found.update(db.scalars(query))
    return found


def bericht(db: sa.Connection, id_: int) -> bytes | None:
    data = db.scalar(_BERICHT, {"id_": id_})
    return None if data is None else zstandard.decompress(data)


def postpone(db: sa.Connection, entry: Entry, fout: str, until: str, **values: object) -> None:
    update(db, entry, None, pogingen=entry.pogingen + 1, fout=fout, niet_voor=until, **values)


def retry(db: sa.Connection, ids: Collection[int] | None = None, partij: str | None = None) -> int:
    """End the back-off of these messages, by default all. Gives how many had one."""
    waiting = outbox.c.niet_voor.is_not(None)
    return db.execute(outbox.update().where(waiting, *_chosen(partij, ids)).values(niet_voor=None)).rowcount


def arrived(db: sa.Connection, entry: Entry) -> None:
    if not db.execute(_DELETE, {"id_": entry.id}).rowcount:  # It was dropped while it was on its way.
        protocol.set_afloop(db, entry.persoon_id, entry.referentienummer, None, None)


def note_undelivered(db: sa.Connection, persoon_id: int, referentienummer: str, reden: Reden, *, left: bool) -> None:
    afloop = protocol.NIET_AANGENOMEN if left else protocol.NIET_VERZONDEN
    protocol.set_afloop(db, persoon_id, referentienummer, afloop, reden.value)


def drop(
    db: sa.Connection, ids: Collection[int] | None, partij: str | None = None, reden: Reden = Reden.OPGEGEVEN
) -> int:
    """Give these messages up, and say so in the protocollering. Gives how many there were."""
    row = outbox.c
    query = outbox.delete().where(*_chosen(partij, ids)).returning(row.persoon_id, row.referentienummer, row.verzonden)
    dropped = db.execute(query).all()
    for persoon_id, referentienummer, verzonden in dropped:
        note_undelivered(db, persoon_id, referentienummer, reden, left=verzonden)
    return len(dropped)


def _chosen(partij: str | None, ids: Collection[int] | None) -> Iterator[sa.ColumnElement[bool]]:
    if partij is not None:
        yield outbox.c.partij == partij
    if ids is not None:
        yield outbox.c.id.in_(ids)


Partner = tuple[str, int]
"""The code of a partij, and the id of its leveringsautorisatie."""

_BEHIND = sa.select(hiaat.c.partij, hiaat.c.leveringsautorisatie).where(
    hiaat.c.persoon_id == sa.bindparam("persoon_id")
)


def behind(db: sa.Connection, persoon_id: int) -> set[Partner]:
    """The partners that have missed a change of this person."""
    return {(partij, id_) for partij, id_ in db.execute(_BEHIND, {"persoon_id": persoon_id})}


def set_behind(db: sa.Connection, persoon_id: int, before: set[Partner], after: set[Partner]) -> None:
    """`before` is what `behind` gave. Only the difference is written."""
    row = hiaat.c
    for partij, id_ in before - after:
        is_theirs = row.persoon_id == persoon_id, row.partij == partij, row.leveringsautorisatie == id_
        db.execute(hiaat.delete().where(*is_theirs))
    for partij, id_ in after - before:
        db.execute(hiaat.insert(), {"persoon_id": persoon_id, "partij": partij, "leveringsautorisatie": id_})
