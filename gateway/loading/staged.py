"""A person or message that has been read and checked, and the file in which a load keeps them until all are."""

import hashlib
import sqlite3
import struct
import tempfile
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path
from typing import Self

import msgspec

from berichten import lo3, persoon
from berichten.base import InputError
from berichten.persoon import NewKey, Persoonslijst, blob, random_keys
from gateway.loading import precautions, versions
from gateway.store import index
from gateway.store import lo3 as lo3_store

BRP0200 = "BRP0200"
NUMBER_FIELDS = (index.VELDEN[index.BSN], index.VELDEN[index.ANUMMER], index.VORIG_NUMMER)
_SIZE = struct.Struct("I")


class Staged(msgspec.Struct, omit_defaults=True, gc=False):
    """A whole list or a change, ready to be taken in. A held message is stored in this form, by these names."""

    soort: str
    """The type of an LO3 message, or `BRP0200`."""
    origin: str = msgspec.field(name="bron")
    """The file and line, or the mailbox message, that it comes from."""
    fingerprint: bytes
    """A hash of its content."""
    bsn: str | None = None
    anummer: str | None = None
    """The number under which we know the person. For a Wa11 that is the old one."""
    oud_anummer: str | None = None
    persoon: bytes = b""
    """The person, packed as the store keeps it. A change has none."""
    terms: list[index.Term] = []
    lo3_lijst: bytes = msgspec.field(name="kept", default=b"")
    """The packed `StoredLijst` of a whole LO3 list."""
    change: lo3.Bericht | None = None
    version: versions.Version = versions.NO_VERSION
    bars: bool | None = None
    """Whether it says that the person has a verstrekkingsbeperking. None if it does not say."""
    is_erased: bool = False
    """Whether it is a whole list that the register has erased."""

    def persoonslijst(self) -> Persoonslijst:
        return blob.unpack(self.persoon)

    def numbers(self) -> list[str]:
        """All numbers that it has or had."""
        found = [waarde for veld, waarde, _ in self.terms if veld in NUMBER_FIELDS]
        return [*found, self.oud_anummer] if self.oud_anummer else found

    def geboorterijen(self) -> list[str]:
        """The index terms of its rows of birth. An LO3 list gives none, because a conversion makes new keys."""
        return [] if self.lo3_lijst else [waarde for veld, waarde, _ in self.terms if veld == index.GEBOORTERIJ]

    def pack(self) -> bytes:
        return msgspec.msgpack.encode(msgspec.structs.replace(self, terms=[]))

    @classmethod
    def unpack(cls, data: bytes) -> Self:
        staged = msgspec.msgpack.decode(data, type=cls)
        staged.terms = index.terms(staged.persoonslijst()) if staged.persoon else []
        return staged


def fingerprint_of(data: bytes) -> bytes:
    return hashlib.blake2b(data, digest_size=12).digest()


def _fingerprint_of_content(content: object) -> bytes:
    """Hash what a message says. Fingerprints are stored, so they must not depend on how the store packs a person."""
    return fingerprint_of(msgspec.msgpack.encode(content, order="sorted"))


def keys_for(*what: object, is_repeatable: bool) -> NewKey:
    """Random keys, or in a repeatable load the same keys for the same `what`.

    Loads for `replay` and the sandbox are repeatable, because partners record their replies. Anybody can work out
    such keys, and so count the rows that are hidden from them. A real store must never have them.
    """
    return random_keys(repr(what).encode() if is_repeatable else None)


def stage_persoon(persoonslijst: Persoonslijst, origin: str = "") -> Staged:
    return Staged(
        BRP0200,
        origin,
        _fingerprint_of_content((persoonslijst.waarden, dict(persoonslijst.delen))),
        persoonslijst.bsn,
        persoonslijst.anummer,
        persoon=blob.pack(persoonslijst),
        terms=index.terms(persoonslijst),
        version=(versions.stamp_of(persoonslijst.laatste_wijziging), ""),
        bars=bool(precautions.of_person(persoonslijst)),
        is_erased=persoon.is_erased(persoonslijst),
    )


def stage_bericht(bericht: lo3.Bericht, received: datetime, *, is_repeatable: bool = False) -> Staged:
    """Prepare an LO3 message. Raises an InputError for a whole list that cannot be converted."""
    content = replace(bericht, origin=lo3.Origin(), skipped=(), fault=bericht.fault and str(bericht.fault))
    staged = Staged(
        bericht.soort,
        origin=str(bericht.origin.error("")).removesuffix(": "),
        fingerprint=_fingerprint_of_content(content),
        version=versions.version_of(bericht.lijst),
        bars=None if lo3.silent_about(bericht.lijst) else bool(precautions.of_change(bericht)),
    )
    if bericht.is_change:
        return msgspec.structs.replace(staged, anummer=bericht.about, change=content)
    try:
        keys = keys_for(bericht.about or staged.fingerprint, is_repeatable=is_repeatable)
        persoonslijst = lo3.convert(bericht.lijst, received, keys=keys)
    except InputError as error:
        raise bericht.origin.error(error.cause) from None
    stored = lo3_store.StoredLijst(bericht.lijst, staged.version, historic=lo3.historic(bericht.lijst))
    staged.oud_anummer, staged.is_erased = bericht.oud_anummer, lo3.is_erased(bericht.lijst)
    return _with_list(staged, stored, persoonslijst)


def emptied(staged: Staged) -> Staged:
    """Reduce an erased list to its A-nummer. Until it is known whose list it is, the rest is needed to tell."""
    if not staged.lo3_lijst:
        return stage_persoon(persoon.emptied(staged.persoonslijst()), staged.origin)
    stored = lo3_store.StoredLijst(lo3.emptied(lo3_store.unpack(staged.lo3_lijst).lijst), staged.version)
    received = datetime.fromisoformat(staged.persoonslijst().laatste_wijziging or "")
    return _with_list(staged, stored, lo3.convert(stored.lijst, received))


def _with_list(staged: Staged, stored: lo3_store.StoredLijst, persoonslijst: Persoonslijst) -> Staged:
    return msgspec.structs.replace(
        staged,
        bsn=persoonslijst.bsn,
        anummer=persoonslijst.anummer,
        persoon=blob.pack(persoonslijst),
        terms=index.terms(persoonslijst),
        lo3_lijst=lo3_store.pack(stored),
    )


def encode(staged: Sequence[Staged]) -> bytes:
    """Encode messages as a piece of a spool."""
    data = msgspec.msgpack.encode(staged)
    return _SIZE.pack(len(data)) + data


class Spool:
    """A temporary file with all messages of a load, in order.

    It has no name, so nothing stays behind. It is best beside the store, because the usual folder may be in memory.
    """

    def __init__(self, folder: Path | None, *, is_repeatable: bool = False) -> None:
        self.is_repeatable = is_repeatable
        self._file = tempfile.TemporaryFile(dir=folder)  # noqa: SIM115
        self._places: sqlite3.Connection | None = None
        self._size = self.total = 0
        self.file_at: dict[int, str] = {}
        """The name of each file, by the place of its first message."""

    def close(self) -> None:
        self._file.close()
        if self._places:
            self._places.close()

    def begin_file(self, name: str) -> None:
        self.file_at[self.total] = name

    def write(self, piece: bytes, count: int) -> None:
        self._file.write(piece)
        self._size += len(piece)
        self.total += count

    def mark(self) -> tuple[int, int]:
        return self._size, self.total

    def rewind(self, mark: tuple[int, int]) -> None:
        """Forget what was written since the mark."""
        self._size, self.total = mark
        self._file.seek(self._size)

    def __iter__(self) -> Iterator[Staged]:
        decode, offset = msgspec.msgpack.Decoder(list[Staged]).decode, 0
        while offset < self._size:
            self._file.seek(offset)
            (size,) = _SIZE.unpack(self._file.read(_SIZE.size))
            offset += _SIZE.size + size
            yield from decode(self._file.read(size))

    def goes_on_with(self, place: int, fingerprints: Collection[bytes]) -> bool:
        """Whether a message with each of these fingerprints comes after this place."""
        if not fingerprints:
            return True
        if self._places is None:  # Few loads need this table, so it is made late.
            self._places = sqlite3.connect("")  # A temporary file, which keeps memory flat.
            self._places.execute("CREATE TABLE last (fingerprint PRIMARY KEY, place)")
            rows = ((staged.fingerprint, number) for number, staged in enumerate(self))
            self._places.executemany("INSERT OR REPLACE INTO last VALUES (?, ?)", rows)
        query = "SELECT 1 FROM last WHERE fingerprint = ? AND place > ?"
        return all(self._places.execute(query, (each, place)).fetchone() for each in set(fingerprints))
