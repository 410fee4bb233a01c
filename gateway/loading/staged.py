"""Prepares each person or message that has been read, and keeps those of a load in a file until all are checked."""

import hashlib
import sqlite3
import struct
import tempfile
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import msgspec

from berichten import lo3, persoon
from berichten.base import InputError
from berichten.persoon import NewKey, Persoonslijst, blob, random_keys
from gateway.loading import precautions, versions
from gateway.store import index
from gateway.store import lo3 as lo3_store
from gateway.store.staged import Staged

BRP0200 = "BRP0200"
_TELLS_WHOSE_BAR = {
    "identificatienummers",
    "nummerverwijzing",
    "samengesteldeNaam",
    "geboorte",
    "inschrijving",
    "bijhouding",
}
_SIZE = struct.Struct("I")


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


def stage_bar(readable: Persoonslijst, origin: str) -> Staged:
    """Prepare what could be read of an invalid BRP0200 person, who is taken in for the sake of a bar alone."""
    staged = stage_persoon(readable, origin).with_only(_TELLS_WHOSE_BAR, "the list is invalid")
    return msgspec.structs.replace(staged, fingerprint=fingerprint_of(b"invalid" + staged.fingerprint))


def stage_bericht(bericht: lo3.Bericht, received: datetime, *, is_repeatable: bool = False) -> Staged:
    """Prepare an LO3 message. Raises an InputError for a whole list that cannot be converted."""
    content = replace(bericht, origin=lo3.Origin(), skipped=(), fault=bericht.fault and str(bericht.fault))
    staged = Staged(
        bericht.soort,
        origin=str(bericht.origin.error("")).removesuffix(": "),
        fingerprint=_fingerprint_of_content(content),
        version=versions.version_of(bericht.lijst),
        bars=None if lo3.silent_about(bericht.lijst) else bericht.has_bar,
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
        self._start_of_file = self._size, self.total

    def write(self, piece: bytes, count: int) -> None:
        self._file.write(piece)
        self._size += len(piece)
        self.total += count

    def restart_file(self) -> None:
        """Forget what has been written of the file that was begun last."""
        self._size, self.total = self._start_of_file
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
