"""Loading persons. All input is read and checked before the store is touched; then short transactions apply it."""

import struct
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from enum import StrEnum
from pathlib import Path
from typing import IO, NamedTuple

import msgspec
import sqlalchemy as sa

from berichten.base import InputError, NoPersonsError
from berichten.brp0200 import read_personen
from berichten.catalogus import HANDELING
from berichten.persoon import Persoonslijst, blob
from berichten.regels import afnemerindicatie, leverbaar, persoonsbeeld, require_deliverable
from gateway.store import Store, index, personen
from gateway.store.database import insert_many
from gateway.store.personen import Stored, persoon

_BATCH = 250
_SIZE = struct.Struct("I")
_NUMBER_FIELDS = (index.VELDEN[index.BSN], index.VELDEN[index.ANUMMER])

OnChange = Callable[[sa.Connection, Stored, Persoonslijst | None], None]
"""Hears of each new or changed person, with the version that it replaces, inside the transaction that stores it."""


class Outcome(StrEnum):
    NEW = "new"
    CHANGED = "changed"
    SAME = "unchanged"
    OLDER = "older than the stored version"
    PARTIAL = "only a part of the stored version"


class _Staged(NamedTuple):
    bsn: str | None
    anummer: str | None
    blob: bytes
    terms: list[index.Term]

    @property
    def numbers(self) -> set[str]:
        return {waarde for veld, waarde, _ in self.terms if veld in _NUMBER_FIELDS}


def person_files(paths: Iterable[Path]) -> Iterator[tuple[Path, bool]]:
    """Each file, and whether it was named itself and not merely found in a folder."""
    for path in paths:
        if not path.is_dir():
            yield path, True
            continue
        found = sorted(file for file in path.rglob("*.[xX][mM][lL]") if not file.name.startswith("."))
        if not found:
            raise InputError("this folder holds no .xml files", path)
        yield from ((file, False) for file in found)


def read_files(
    paths: Iterable[Path],
    progress: Callable[[int], object] | None = None,
    skipped: Callable[[InputError], object] | None = None,
    *,
    for_delivery: bool = False,
) -> Iterator[Persoonslijst]:
    """The persons in files and folders. In a folder, a message of another kind is skipped."""
    for file, is_named in person_files(paths):
        try:
            for persoonslijst in read_personen(file, progress):
                for handeling in persoonslijst.rows(HANDELING.tag) if for_delivery else ():
                    require_deliverable(handeling, file)
                yield persoonslijst
        except NoPersonsError as error:
            if is_named:
                raise
            if skipped:
                skipped(error)


def load_personen(
    store: Store,
    persoonslijsten: Iterable[Persoonslijst],
    on_change: OnChange | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Counter[Outcome]:
    """`progress` hears how many persons are stored, of how many."""
    outcomes: Counter[Outcome] = Counter()
    # Beside the store, because the usual temporary folder may be in memory. The file has no name, so nothing stays.
    with tempfile.TemporaryFile(dir=store.file and store.file.parent) as spool:
        total = _stage(persoonslijsten, spool)
        for batch in _batches(spool, total):
            with store.write(exclusive="laden") as db:
                outcomes.update(_apply(db, batch, on_change))
            if progress:
                progress(outcomes.total(), total)
    return outcomes


def _stage(persoonslijsten: Iterable[Persoonslijst], spool: IO[bytes]) -> int:
    total = 0
    for each in persoonslijsten:
        data = msgspec.msgpack.encode(_Staged(each.bsn, each.anummer, blob.pack(each), index.terms(each)))
        spool.write(_SIZE.pack(len(data)) + data)
        total += 1
    spool.seek(0)
    return total


def _batches(spool: IO[bytes], total: int) -> Iterator[list[_Staged]]:
    """No two persons of a batch share a number, so each finds its earlier version in the store."""
    decode = msgspec.msgpack.Decoder(_Staged).decode
    batch: list[_Staged] = []
    seen: set[str] = set()
    for _ in range(total):
        staged = decode(spool.read(_SIZE.unpack(spool.read(_SIZE.size))[0]))
        numbers = staged.numbers or {""}
        if len(batch) == _BATCH or not seen.isdisjoint(numbers):
            yield batch
            batch, seen = [], set()
        batch.append(staged)
        seen |= numbers
    if batch:
        yield batch


def _apply(db: sa.Connection, batch: list[_Staged], on_change: OnChange | None) -> list[Outcome]:
    known = _sharing_a_number(db, batch)
    next_id = personen.last_id(db) + 1
    outcomes = []
    new: list[tuple[int, _Staged]] = []
    for staged in batch:
        candidates = [found for number in sorted(staged.numbers) for found in known.get(number, ())]
        if not staged.numbers:
            candidates = _without_numbers(db)
        if candidates and (found := _same_person(blob.unpack(staged.blob), candidates)):
            outcomes.append(_replace(db, personen.find(db, "id", found.id)[0], staged, on_change))
        else:
            new.append((next_id + len(new), staged))
            outcomes.append(Outcome.NEW)
    insert_many(db, persoon, [personen.new_row(id_, staged.bsn, staged.anummer, staged.blob) for id_, staged in new])
    insert_many(db, index.zoekterm, [(v, w, id_, actueel) for id_, staged in new for v, w, actueel in staged.terms])
    if on_change:
        for id_, staged in new:
            on_change(db, Stored(id_, 1, blob.unpack(staged.blob)), None)
    return outcomes


def _sharing_a_number(db: sa.Connection, batch: list[_Staged]) -> dict[str, list[Stored]]:
    term = index.zoekterm.c
    numbers = [number for staged in batch for number in staged.numbers]
    query = sa.select(term.waarde, term.persoon_id).where(term.veld.in_(_NUMBER_FIELDS), term.waarde.in_(numbers))
    hits = db.execute(query).all()
    by_id = {found.id: found for found in personen.by_ids(db, {id_ for _, id_ in hits}, for_update=True)}
    known: dict[str, list[Stored]] = {}
    for number, id_ in hits:
        known.setdefault(number, []).append(by_id[id_])
    return known


def _without_numbers(db: sa.Connection) -> list[Stored]:
    query = personen.SELECT.where(persoon.c.bsn.is_(None), persoon.c.anummer.is_(None)).with_for_update()
    return personen.stored(db.execute(query))


def _same_person(incoming: Persoonslijst, candidates: list[Stored]) -> Stored | None:
    """The objectSleutel of a person differs from message to message, so numbers and handelingen tell who it is."""
    likeness = [_likeness(found.persoonslijst, incoming) for found in candidates]
    return candidates[likeness.index(max(likeness))] if any(likeness) else None


def _likeness(stored: Persoonslijst, incoming: Persoonslijst) -> int:
    """0 for another person, and more for a surer match."""
    ours, theirs = ({*map(persoonsbeeld.sleutel, each.rows(HANDELING.tag))} for each in (stored, incoming))
    may_share_a_past = not (ours and theirs and ours.isdisjoint(theirs))
    numbers = stored.bsn, stored.anummer
    if numbers != (incoming.bsn, incoming.anummer):  # Somebody else may once have had these numbers by mistake.
        return int(may_share_a_past and (_once_had(stored, incoming) or _once_had(incoming, stored)))
    if not any(numbers) and stored.waarden.get("objectSleutel") != incoming.waarden.get("objectSleutel"):
        return 0
    if may_share_a_past:
        return 3
    # A withdrawn double keeps the numbers of the persoonslijst that stays.
    return 2 * (bool(leverbaar.r1538_r1539_exists(stored)) == bool(leverbaar.r1538_r1539_exists(incoming)))


def _once_had(persoonslijst: Persoonslijst, other: Persoonslijst) -> bool:
    for row in persoonslijst.rows("identificatienummers"):
        pairs = (
            (row.waarden.get("burgerservicenummer"), other.bsn),
            (row.waarden.get("administratienummer"), other.anummer),
        )
        agree = [ours == theirs for ours, theirs in pairs if ours and theirs]
        if agree and all(agree):
            return True
    return False


def _content(persoonslijst: Persoonslijst) -> object:
    return persoonslijst.waarden.get("soortCode"), dict(persoonslijst.delen)


def _size(persoonslijst: Persoonslijst) -> int:
    return sum(len(row.waarden) for row in persoonslijst.flatten())


def _replace(db: sa.Connection, found: Stored, staged: _Staged, on_change: OnChange | None) -> Outcome:
    previous = found.persoonslijst
    incoming = afnemerindicatie.carry_over(previous, blob.unpack(staged.blob))
    if (incoming.laatste_wijziging or "") < (previous.laatste_wijziging or ""):
        return Outcome.OLDER
    if _content(incoming) == _content(previous):
        return Outcome.SAME
    # A filtered message has the version of the whole person, so loading one would wipe out what it leaves out.
    if incoming.laatste_wijziging == previous.laatste_wijziging and _size(incoming) < _size(previous):
        return Outcome.PARTIAL
    revisie = found.revisie + 1
    values = {"revisie": revisie, "bsn": staged.bsn, "anummer": staged.anummer, "blob": blob.pack(incoming)}
    db.execute(persoon.update().where(persoon.c.id == found.id), values)
    old, new = set(index.terms(previous)), set(staged.terms)
    index.remove(db, found.id, old - new)
    insert_many(db, index.zoekterm, [(veld, waarde, found.id, actueel) for veld, waarde, actueel in new - old])
    if on_change:
        on_change(db, Stored(found.id, revisie, incoming), previous)
    return Outcome.CHANGED
