"""The messages that wait for an application. A row goes when the application has taken it, or when it is given up."""

from collections.abc import Collection, Iterable, Iterator
from enum import StrEnum
from typing import NamedTuple

import sqlalchemy as sa
import zstandard

from berichten.autorisatie import Grant
from gateway.store import bezit, personen, protocol
from gateway.store.schema import CauseText, Id, metadata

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
    sa.Column("fout", CauseText),
    sa.Column("bericht", sa.LargeBinary, nullable=False),
    sa.Column("storing", sa.Boolean, nullable=False, server_default=sa.false()),
    sa.Column("verzonden", sa.Boolean, nullable=False, server_default=sa.false()),
    sa.Column("herkomst", sa.Text),
    sa.Column("applicatie", sa.Text),
    sa.Column("na_hiaat", sa.Boolean, nullable=False, server_default=sa.false()),
    sa.Index("ix_outbox_toegang", "toegang", "id", "partij", "persoon_id", "dienst", "niet_voor"),
    sa.Index("ix_outbox_volgorde", "partij", "persoon_id", "id"),
    sa.Index("ix_outbox_storing", "storing", "toegang", "niet_voor"),
    sqlite_autoincrement=True,
)
laatste_levering = sa.Table(
    "laatste_levering",
    metadata,
    sa.Column("toegang", sa.Integer, primary_key=True, autoincrement=False),
    sa.Column("tijdstip", sa.Text, nullable=False),
)
NOBODY = 0
"""The `persoon_id` of a message that holds no person, such as a StUF Fo01."""


class Reden(StrEnum):
    """Why a message was taken out of the outbox, as the protocollering keeps it."""

    VERSTREKKINGSBEPERKING = "verstrekkingsbeperking"
    PERSOONSLIJST_VERVALLEN = "persoonslijst gewist of afgevoerd"
    AFNEMERINDICATIE_VERWIJDERD = "afnemerindicatie verwijderd"
    AUTORISATIE_GEWIJZIGD = "autorisatie gewijzigd"
    VERVANGEN = "vervangen door de hele persoon"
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
    """Whether the last try found the afleverpunt down. After any other failure, only this message was refused."""
    verzonden: bool
    """Whether the message has left the gateway, or may have."""
    herkomst: str | None
    """What it was made from, for `gateway.levering.recheck`. Messages of the first release have none."""
    applicatie: str | None
    """The name that its leveringsautorisatie had. Messages of earlier releases have none."""
    na_hiaat: bool
    """Whether an earlier message about this person was lost, so that this one cannot go as a change."""


_ENTRIES = sa.select(*(outbox.c[name] for name in Entry._fields)).order_by(outbox.c.id)
_BY_ID = outbox.c.id == sa.bindparam("id_")
_BERICHT = sa.select(outbox.c.bericht).where(_BY_ID)
_UPDATE, _DELETE = outbox.update().where(_BY_ID), outbox.delete().where(_BY_ID)
_NOTE_ARRIVAL = laatste_levering.update().where(laatste_levering.c.toegang == sa.bindparam("toegang_"))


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
        "applicatie": grant.leveringsautorisatie.naam or None,
    }
    db.execute(outbox.insert(), row)


def update(db: sa.Connection, entry: Entry, bericht: bytes | None = None, **values: object) -> bool:
    """Change columns of a waiting message. Gives False when the message is no longer there."""
    if bericht is not None:
        values["bericht"] = zstandard.compress(bericht)
    return bool(db.execute(_UPDATE, {"id_": entry.id, **values}).rowcount)


def _is_due() -> sa.ColumnElement[bool]:
    """R1986: a message is due when its time has come, and no older one about its person waits for its toegang."""
    row, earlier = outbox.c, outbox.alias().c
    is_behind = sa.exists().where(
        earlier.partij == row.partij,
        earlier.persoon_id == row.persoon_id,
        earlier.id < row.id,
        # Adding 0 keeps the database from the index by toegang, in which it would walk that whole queue.
        earlier.toegang + 0 == row.toegang,
    )
    return sa.and_(sa.or_(row.niet_voor.is_(None), row.niet_voor <= sa.bindparam("now")), ~is_behind)


def _agenda() -> sa.Executable:
    """The query of `agenda`. It takes one step in the index for each toegang, however many messages wait."""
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

    @property
    def is_retry(self) -> bool:
        return bool(self.since)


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


def _chosen(ids: Collection[int] | None, partij: str | None, toegang: int | None) -> Iterator[sa.ColumnElement[bool]]:
    """The conditions for the messages that an operator means. With none of the three, that is all messages."""
    if ids is not None:
        yield outbox.c.id.in_(ids)
    if partij is not None:
        yield outbox.c.partij == partij
    if toegang is not None:
        yield outbox.c.toegang == toegang


def entries(
    db: sa.Connection, partij: str | None = None, limit: int | None = None, *, toegang: int | None = None
) -> list[Entry]:
    """The waiting messages, oldest first."""
    return [Entry(*found) for found in db.execute(_ENTRIES.where(*_chosen(None, partij, toegang)).limit(limit))]


def entries_about(db: sa.Connection, grant: Grant, persoon_id: int) -> list[Entry]:
    """What waits for the toegang of this grant, under any dienst."""
    row = outbox.c
    is_theirs = row.partij == grant.partij.code, row.persoon_id == persoon_id, row.toegang == grant.toegang.id
    return [Entry(*found) for found in db.execute(_ENTRIES.where(*is_theirs))]


def count(db: sa.Connection, partij: str | None = None, *, toegang: int | None = None) -> int:
    query = sa.select(sa.func.count()).select_from(outbox).where(*_chosen(None, partij, toegang))
    return db.execute(query).scalar_one()


class Tally(NamedTuple):
    """The messages that wait for one toegang under one dienst."""

    partij: str
    toegang: int
    dienst: int
    applicatie: str | None
    waiting: int
    failed: int
    oldest: str


def tallies(db: sa.Connection) -> list[Tally]:
    row = outbox.c
    group = row.partij, row.toegang, row.dienst
    figures = sa.func.max(row.applicatie), sa.func.count(), sa.func.count(row.fout), sa.func.min(row.aangemaakt)
    query = sa.select(*[*group, *figures]).group_by(*group)
    return [Tally(*found) for found in db.execute(query)]


def still_waiting(db: sa.Connection, aantekeningen: Iterable[protocol.Aantekening]) -> set[str]:
    """The referentienummers of those of these records of the protocollering whose message has not arrived yet."""
    row, found = outbox.c, set[str]()
    for partij, persoon_id in {(each.partij, each.persoon_id) for each in aantekeningen if each.soort_synchronisatie}:
        query = sa.select(row.referentienummer).where(row.partij == partij, row.persoon_id == persoon_id)
        found.update(db.scalars(query))
    return found


def bericht(db: sa.Connection, id_: int) -> bytes | None:
    """The message itself. It is empty after `remake`, and None when it is no longer in the outbox."""
    data = db.scalar(_BERICHT, {"id_": id_})
    return None if data is None else zstandard.decompress(data)


def postpone(db: sa.Connection, entry: Entry, fout: str, until: str, **values: object) -> None:
    update(db, entry, None, pogingen=entry.pogingen + 1, fout=fout, niet_voor=until, **values)


def retry(
    db: sa.Connection, ids: Collection[int] | None = None, partij: str | None = None, *, toegang: int | None = None
) -> int:
    """End the back-off of these messages, by default all. Gives how many had one."""
    chosen = outbox.c.niet_voor.is_not(None), *_chosen(ids, partij, toegang)
    return db.execute(outbox.update().where(*chosen).values(niet_voor=None)).rowcount


def remake(db: sa.Connection, persoon_id: int) -> None:
    """Empty the waiting messages about a person. Each is written anew from the stored person when its turn comes."""
    db.execute(outbox.update().where(outbox.c.persoon_id == persoon_id).values(bericht=zstandard.compress(b"")))


def arrived(db: sa.Connection, entry: Entry, tijdstip: str) -> None:
    """Take out a message that its application has taken."""
    if not db.execute(_DELETE, {"id_": entry.id}).rowcount:  # It was dropped while it was on its way.
        protocol.set_afloop(db, entry.persoon_id, entry.referentienummer, None, None)
    if not db.execute(_NOTE_ARRIVAL, {"toegang_": entry.toegang, "tijdstip": tijdstip}).rowcount:
        db.execute(laatste_levering.insert(), {"toegang": entry.toegang, "tijdstip": tijdstip})


def last_arrivals(db: sa.Connection) -> dict[int, str]:
    """When each toegang last took a message."""
    return {row.toegang: row.tijdstip for row in db.execute(laatste_levering.select())}


def note_undelivered(db: sa.Connection, persoon_id: int, referentienummer: str, reden: Reden, *, left: bool) -> None:
    afloop = protocol.NIET_AANGENOMEN if left else protocol.NIET_VERZONDEN
    protocol.set_afloop(db, persoon_id, referentienummer, afloop, reden.value)


def drop(
    db: sa.Connection,
    ids: Collection[int] | None,
    partij: str | None = None,
    reden: Reden = Reden.OPGEGEVEN,
    *,
    toegang: int | None = None,
) -> int:
    """Give these messages up, and say so in the protocollering. Gives how many there were."""
    chosen = list(_chosen(ids, partij, toegang))
    # A load must not queue a change on top of a message while that is being dropped, so it waits for these persons.
    persoon = personen.persoon.c
    about = sa.select(persoon.id).where(persoon.id.in_(sa.select(outbox.c.persoon_id).where(*chosen)))
    db.execute(about.order_by(persoon.id).with_for_update()).all()
    dropped = [Entry(*row) for row in db.execute(outbox.delete().where(*chosen).returning(*_ENTRIES.selected_columns))]
    for entry in dropped:
        note_undelivered(db, entry.persoon_id, entry.referentienummer, reden, left=entry.verzonden)
        note_gap(db, entry)
    return len(dropped)


def note_gap(db: sa.Connection, lost: Entry) -> None:
    """Note that the application does not get what this message told, so that nothing builds on it.

    Under each dienst, its next message about that person goes whole: the next that waits, or else the next to be made.
    """
    row = outbox.c
    is_later = row.partij == lost.partij, row.persoon_id == lost.persoon_id, row.id > lost.id
    later = db.execute(sa.select(row.id, row.toegang, row.dienst).where(*is_later).order_by(row.id.desc()))
    next_by_dienst = {dienst: id_ for id_, toegang, dienst in later if toegang == lost.toegang}
    for id_ in next_by_dienst.values():
        db.execute(_UPDATE, {"id_": id_, "na_hiaat": True})
    bezit.doubt(db, lost.persoon_id, lost.toegang, except_diensten=list(next_by_dienst))
