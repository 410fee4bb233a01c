"""A person or message that has been read and checked, and the file in which a load keeps them until all are."""

import hashlib
import sqlite3
import struct
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Self

import msgspec

from berichten import lo3
from berichten.base import InputError
from berichten.persoon import Persoonslijst, blob
from gateway.loading import versions
from gateway.store import index
from gateway.store import lo3 as lo3_store

BRP0200 = "BRP0200"
NUMBER_FIELDS = (index.VELDEN[index.BSN], index.VELDEN[index.ANUMMER], index.VORIG_NUMMER)
_SIZE = struct.Struct("I")


class Staged(msgspec.Struct, omit_defaults=True, gc=False):
    """What is held for the operator is stored in this form, by the names of these fields."""

    soort: str
    """The type of an LO3 message, or `BRP0200`."""
    bron: str
    fingerprint: bytes
    bsn: str | None = None
    anummer: str | None = None
    """Of a change: the number under which we know the person."""
    oud_anummer: str | None = None
    persoon: bytes = b""
    """The blob. A change has none."""
    terms: list[index.Term] = []
    kept: bytes = b""
    """Of a whole LO3 list: what is stored beside the person."""
    change: lo3.Bericht | None = None

    def persoonslijst(self) -> Persoonslijst:
        return blob.unpack(self.persoon)

    def numbers(self) -> list[str]:
        """All numbers that it has or had."""
        found = [waarde for veld, waarde, _ in self.terms if veld in NUMBER_FIELDS]
        return [*found, self.oud_anummer] if self.oud_anummer else found

    def geboorterijen(self) -> list[str]:
        """The keys of a conversion are new each time, so they lead to nobody."""
        return [] if self.kept else [waarde for veld, waarde, _ in self.terms if veld == index.GEBOORTERIJ]

    def pack(self) -> bytes:
        return msgspec.msgpack.encode(msgspec.structs.replace(self, terms=[]))

    @classmethod
    def unpack(cls, data: bytes) -> Self:
        staged = msgspec.msgpack.decode(data, type=cls)
        staged.terms = index.terms(staged.persoonslijst()) if staged.persoon else []
        return staged


def fingerprint_of(data: bytes) -> bytes:
    return hashlib.blake2b(data, digest_size=12).digest()


def stage_persoon(persoonslijst: Persoonslijst, bron: str = "") -> Staged:
    data = blob.pack(persoonslijst)
    bsn, anummer = persoonslijst.bsn, persoonslijst.anummer
    return Staged(BRP0200, bron, fingerprint_of(data), bsn, anummer, persoon=data, terms=index.terms(persoonslijst))


def stage_bericht(bericht: lo3.Bericht, received: datetime) -> Staged:
    """Raises an InputError for a whole list that cannot be converted."""
    bron = str(bericht.origin.error("")).removesuffix(": ")
    content = replace(bericht, origin=lo3.Origin(), skipped=())
    fingerprint = fingerprint_of(msgspec.msgpack.encode(content, order="sorted"))
    if bericht.is_change:
        return Staged(bericht.soort, bron, fingerprint, anummer=bericht.about, change=content)
    try:
        persoonslijst = lo3.convert(bericht.lijst, received)
    except InputError as error:
        raise bericht.origin.error(error.cause) from None
    kept = lo3_store.Kept(bericht.lijst, [fingerprint], fingerprint, versions.version_of(bericht.lijst))
    return Staged(
        bericht.soort,
        bron,
        fingerprint,
        persoonslijst.bsn,
        persoonslijst.anummer,
        bericht.oud_anummer,
        persoon=blob.pack(persoonslijst),
        terms=index.terms(persoonslijst),
        kept=lo3_store.pack(kept),
    )


def encode(staged: Sequence[Staged]) -> bytes:
    """A piece of a spool."""
    data = msgspec.msgpack.encode(staged)
    return _SIZE.pack(len(data)) + data


class Spool:
    """The file has no name, so nothing stays. It is best beside the store: the usual folder may be in memory."""

    def __init__(self, folder: Path | None) -> None:
        self._file = tempfile.TemporaryFile(dir=folder)  # noqa: SIM115
        self._places: sqlite3.Connection | None = None
        self._size = self.total = 0

    def close(self) -> None:
        self._file.close()
        if self._places:
            self._places.close()

    def write(self, piece: bytes, count: int) -> None:
        self._file.write(piece)
        self._size += len(piece)
        self.total += count

    def mark(self) -> tuple[int, int]:
        return self._size, self.total

    def rewind(self, mark: tuple[int, int]) -> None:
        """Forget what was written since."""
        self._size, self.total = mark
        self._file.seek(self._size)

    def __iter__(self) -> Iterator[Staged]:
        decode, offset = msgspec.msgpack.Decoder(list[Staged]).decode, 0
        while offset < self._size:
            self._file.seek(offset)
            (size,) = _SIZE.unpack(self._file.read(_SIZE.size))
            offset += _SIZE.size + size
            yield from decode(self._file.read(size))

    def among(self, place: int, fingerprints: Sequence[bytes]) -> tuple[list[bytes], int]:
        """`versions.Among` for the message at this place. Few loads need it, so its table is made late."""
        if self._places is None:
            self._places = sqlite3.connect("")  # A temporary file, which keeps memory flat.
            self._places.execute("CREATE TABLE places (fingerprint, place, PRIMARY KEY (fingerprint, place))")
            rows = ((staged.fingerprint, number) for number, staged in enumerate(self))
            self._places.executemany("INSERT INTO places VALUES (?, ?)", rows)
        query = "SELECT place, fingerprint FROM places WHERE fingerprint = ?"
        found = sorted(row for each in set(fingerprints) for row in self._places.execute(query, [each]))
        return [fingerprint for _, fingerprint in found], sum(number < place for number, _ in found)
