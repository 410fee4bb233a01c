"""LV.1.AB, the archive: each request that was answered, with its reply, and each delivery, with its answer."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

import sqlalchemy as sa
import zstandard

from berichten.base import BrpError, datum
from gateway.store.database import Store, insert_many
from gateway.store.schema import metadata

_PURGE_BATCH = 500
_compressors: list[zstandard.ZstdCompressor] = []
"""Those that no thread is using. Making one takes longer than using it."""


class Bericht(NamedTuple):
    """R1268. `verzoek` and `antwoord` are whole envelopes, under `pack`.

    Of a delivery, `verzoek` is our message and `antwoord` what the partner answered, which may be empty or not XML.
    """

    tijdstip: str
    referentienummer: str
    """That of our reply or delivery, as in the protocollering."""
    cross_referentienummer: str
    """That of the request."""
    partij: str
    """What the request claimed. The two OINs are what it proved."""
    ondertekenaar: str | None
    transporteur: str | None
    operatie: str
    verzoek: bytes
    antwoord: bytes


archief = sa.Table(
    "archief",
    metadata,
    *(sa.Column(name, sa.Text, index=name.endswith(("tijdstip", "nummer"))) for name in Bericht._fields[:-2]),
    *(sa.Column(name, sa.LargeBinary, nullable=False) for name in Bericht._fields[-2:]),
)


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
    insert_many(db, archief, [tuple(row) for row in rows])


def find(store: Store, referentienummer: str) -> list[Bericht]:
    """By the number of the reply, or by that of the request, which partners may repeat. Oldest first."""
    either = sa.or_(*(column == referentienummer for column in archief.c["referentienummer", "cross_referentienummer"]))
    with store.read() as db:
        found = [Bericht(*row) for row in db.execute(archief.select().where(either).order_by(archief.c.tijdstip))]
    if not found:
        raise BrpError(f"the archive of {store.name} has no message {referentienummer}")
    return found


def latest(db: sa.Connection, partij: str | None, before: str | None, limit: int, offset: int = 0) -> list[Bericht]:
    """Newest first."""
    query = archief.select().order_by(archief.c.tijdstip.desc(), archief.c.referentienummer)
    query = query.where(archief.c.partij == partij) if partij else query
    query = query.where(archief.c.tijdstip < before) if before else query
    return [Bericht(*row) for row in db.execute(query.limit(limit).offset(offset))]


def purge(store: Store, before: datetime) -> int:
    """Removes older messages and counts them. The transactions are short, so that a running server goes on."""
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
