"""The LO3 list that a person was converted from, which the next change message is applied to."""

import threading
from typing import Any

import msgspec
import sqlalchemy as sa
import zstandard

from berichten.base import BrpError
from gateway.store.database import select_directly
from gateway.store.schema import Id, metadata

lo3_lijst = sa.Table(
    "lo3_lijst",
    metadata,
    sa.Column("persoon_id", Id, primary_key=True, autoincrement=False),
    sa.Column("inhoud", sa.LargeBinary, nullable=False),
)
_OF_PERSON = lo3_lijst.c.persoon_id == sa.bindparam("id")
_SELECT = sa.select(lo3_lijst.c.inhoud).where(_OF_PERSON)
_UPDATE, _DELETE = lo3_lijst.update().where(_OF_PERSON), lo3_lijst.delete().where(_OF_PERSON)


class StoredLijst(msgspec.Struct):
    """A person's LO3 list. It is stored as one zstd frame of MessagePack, by the names of these fields."""

    lijst: dict[str, Any]
    version: tuple[str, str] = ("", "")
    """07.80.20 and 07.80.10 of the last whole list that had them."""
    is_past_version: bool = False
    """Whether a message without a version has changed the list since it got its latest version."""
    historic: list[tuple[str, str]] = []
    """The rubrieken of which the last whole list showed history, as `lo3.historic` gives them."""


class _Zstd(threading.local):
    def __init__(self) -> None:
        self.compress = zstandard.ZstdCompressor(write_checksum=True).compress
        self.decompress = zstandard.ZstdDecompressor().decompress


_zstd = _Zstd()


def pack(stored: StoredLijst) -> bytes:
    return _zstd.compress(msgspec.msgpack.encode(stored))


def unpack(data: bytes) -> StoredLijst:
    try:
        return msgspec.msgpack.decode(_zstd.decompress(data), type=StoredLijst)
    except (zstandard.ZstdError, msgspec.DecodeError) as error:
        raise BrpError("a stored LO3 list is damaged; restore the store from a backup") from error


def find(db: sa.Connection, persoon_id: int) -> StoredLijst | None:
    """The list of a person, or None for one that came as BRP0200."""
    if db.dialect.name == "sqlite":  # Each ad hoc question comes here.
        rows = select_directly(db, "SELECT inhoud FROM lo3_lijst WHERE persoon_id = ?", persoon_id)
    else:
        rows = list(db.execute(_SELECT, {"id": persoon_id}))
    return unpack(rows[0][0]) if rows else None


def save(db: sa.Connection, persoon_id: int, stored: StoredLijst) -> None:
    inhoud = pack(stored)
    if not db.execute(_UPDATE, {"id": persoon_id, "inhoud": inhoud}).rowcount:
        db.execute(lo3_lijst.insert(), {"persoon_id": persoon_id, "inhoud": inhoud})


def remove(db: sa.Connection, persoon_id: int) -> None:
    db.execute(_DELETE, {"id": persoon_id})
