"""LV.1.AB, the archive: each request that was answered, with its reply, and each delivery, with its answer."""

from collections.abc import Sequence
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple

import sqlalchemy as sa
import zstandard

from berichten.base import BrpError, causes, datum
from gateway.store.database import Store, insert_many
from gateway.store.schema import CauseText, metadata

_PURGE_BATCH = 500
_compressors: list[zstandard.ZstdCompressor] = []
"""The compressors that no thread is using. Making one takes longer than using it."""


class Uitkomst(StrEnum):
    """How a request or a delivery ended. The values are stored."""

    BEANTWOORD = "beantwoord"
    GEWEIGERD = "geweigerd"
    AANGENOMEN = "aangenomen"
    NIET_AANGENOMEN = "niet aangenomen"


class Bericht(NamedTuple):
    """R1268: one exchange of messages. `verzoek` and `antwoord` are whole envelopes, compressed by `pack`.

    Of a delivery, `verzoek` is our message and `antwoord` what the partner answered, which may be empty or not XML.
    """

    tijdstip: str
    referentienummer: str
    """The number of our reply or delivery, as in the protocollering."""
    cross_referentienummer: str
    """The number of the request."""
    partij: str
    """The partij that the request claimed to be from. The two OINs are what it proved."""
    ondertekenaar: str | None
    transporteur: str | None
    operatie: str
    verzoek: bytes
    antwoord: bytes
    uitkomst: str | None = None
    """An `Uitkomst`. Earlier releases kept neither this nor the fields below."""
    oorzaak: str | None = None
    """Why a request was refused, or a delivery not taken. It quotes nothing from the message."""
    toegang: int | None = None
    """The toegang that the request used or tried to use, where that is known."""
    leveringsautorisatie_naam: str | None = None


_HAS_CAUSE = sa.text("oorzaak IS NOT NULL")
archief = sa.Table(
    "archief",
    metadata,
    *(sa.Column(name, sa.Text, index=True) for name in ("tijdstip", "referentienummer", "cross_referentienummer")),
    *(sa.Column(name, sa.Text) for name in ("partij", "ondertekenaar", "transporteur", "operatie")),
    *(sa.Column(name, sa.LargeBinary, nullable=False) for name in ("verzoek", "antwoord")),
    sa.Column("uitkomst", sa.Text),
    sa.Column("oorzaak", CauseText),
    sa.Column("toegang", sa.Integer),
    sa.Column("leveringsautorisatie_naam", sa.Text),
)
_with_cause = sa.Index("ix_archief_oorzaak", archief.c.toegang, archief.c.tijdstip)


@sa.event.listens_for(archief, "before_create")
def _index_only_causes(table: sa.Table, db: sa.Connection, **_: object) -> None:
    """Make the index a partial one. Declaring `postgresql_where` would have every command import that dialect."""
    _with_cause.dialect_options[db.dialect.name]["where"] = _HAS_CAUSE


LEVERING, LEVERING_NIET_AANGENOMEN = "levering", "levering, niet aangenomen"
"""The `operatie` of a delivery."""


def pack(message: bytes) -> bytes:
    try:
        compressor = _compressors.pop()
    except IndexError:
        compressor = zstandard.ZstdCompressor(level=1)
    packed = compressor.compress(message)
    _compressors.append(compressor)
    return packed


def unpack(data: bytes) -> bytes:
    return zstandard.decompress(data)


def record(db: sa.Connection, rows: Sequence[Bericht]) -> None:
    insert_many(db, archief, [tuple(row._replace(oorzaak=row.oorzaak and causes.dump(row.oorzaak))) for row in rows])


def find(store: Store, referentienummer: str) -> list[Bericht]:
    """Find messages by the number of the reply, or by that of the request, which partners may repeat. Oldest first."""
    either = sa.or_(*(column == referentienummer for column in archief.c["referentienummer", "cross_referentienummer"]))
    with store.read() as db:
        found = [Bericht(*row) for row in db.execute(archief.select().where(either).order_by(archief.c.tijdstip))]
    if not found:
        raise BrpError(f"the archive of {store.name} has no message {referentienummer}")
    return found


def latest(db: sa.Connection, partij: str | None, before: str | None, limit: int, offset: int = 0) -> list[Bericht]:
    """List the archived messages, newest first."""
    query = archief.select().order_by(archief.c.tijdstip.desc(), archief.c.referentienummer)
    query = query.where(archief.c.partij == partij) if partij else query
    query = query.where(archief.c.tijdstip < before) if before else query
    return [Bericht(*row) for row in db.execute(query.limit(limit).offset(offset))]


def refusals(db: sa.Connection, toegang: int, limit: int) -> list[Bericht]:
    """List the latest requests of a toegang that were refused, newest first."""
    row = archief.c
    query = archief.select().where(row.toegang == toegang, _HAS_CAUSE, row.uitkomst == Uitkomst.GEWEIGERD.value)
    return [Bericht(*found) for found in db.execute(query.order_by(row.tijdstip.desc()).limit(limit))]


def purge(store: Store, before: datetime) -> int:
    """Remove older messages and count them. The transactions are short, so that a running server goes on."""
    is_old = archief.c.tijdstip < datum.tijdstip(before)
    some = sa.select(archief.c.referentienummer).where(is_old).limit(_PURGE_BATCH)
    total = 0
    while True:
        with store.write() as db:
            if store.is_sqlite:  # Otherwise the messages stay readable in the file's free pages.
                db.exec_driver_sql("PRAGMA secure_delete=ON")
            count = db.execute(archief.delete().where(is_old, archief.c.referentienummer.in_(some))).rowcount
        if not count:
            return total
        total += count
