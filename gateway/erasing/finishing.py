"""The slow step of erasing: searching the archive, and getting the erased bytes out of a SQLite file."""

import html
import logging
import re
import threading
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sqlalchemy as sa

from berichten.base import cause_of
from gateway.limits import MAX_REWRITTEN_BYTES
from gateway.store import Store, archief, doorgevraagd, erasures, protocol, sqlite_file
from gateway.store.erasures import Traces

log = logging.getLogger(__name__)

_LOCK = "wissen"
_BATCH = 500
_POLL_SECONDS = 10
_RETRY_SECONDS = 600
_NUMBER = re.compile(r"\b[0-9]{8,10}\b")
_NUMBER_ELEMENT = re.compile(r">[0-9]{9,10}<")
_TEXT = re.compile(r">([^<]+)<")
_BSN_DIGITS = 9


class Finished(NamedTuple):
    archived: int = 0
    """The number of messages that have left the archive."""
    is_too_large: bool = False
    """The SQLite file has not been rewritten, so pieces of what was erased may lie in its unused space."""
    is_in_use: bool = False
    """A long read keeps the old pages in the SQLite file. A later `finish` removes them."""


def finish(store: Store, *, rewrite: bool = False, wait: bool = True) -> Finished:
    """Finish the erasures that have been committed. Call it outside a transaction; without any it costs one query.

    All writers wait while a SQLite file is rewritten, so a large one is rewritten only if `rewrite` asks for it.
    Without `wait`, the work is left to a process that is already at it.
    """
    with store.read() as db:
        if not (rewrite or erasures.unfinished(db)):
            return Finished()
    with store.lock(_LOCK, wait=wait) as is_ours:
        return _finish(store, rewrite) if is_ours else Finished()


def keep_finishing(store: Store, stop: threading.Event) -> None:
    """Finish, as a job of the server, the erasures that the mailbox makes and those that a killed command has left."""
    while not stop.wait(_POLL_SECONDS):
        try:
            is_done = not finish(store, wait=False).is_in_use
        except Exception as error:  # The job must outlive it.
            log.error("an erasure is not finished: %s", cause_of(error))
            is_done = False
        if not is_done:  # Each try keeps the writers waiting.
            stop.wait(_RETRY_SECONDS)


def _finish(store: Store, rewrite: bool) -> Finished:
    with store.read() as db:
        due = erasures.unfinished(db)
    unsearched = {id_: traces for id_, traces in due.items() if traces}
    archived = _clear_archive(store, list(unsearched.values())) if unsearched else 0
    if unsearched:
        with store.write() as db:
            erasures.overwrite_deleted(db)
            erasures.forget_traces(db, list(unsearched))
    is_too_large = is_in_use = False
    if store.file:
        is_too_large = not rewrite and store.file.stat().st_size > MAX_REWRITTEN_BYTES
        with store.lock("write"):
            is_in_use = not sqlite_file.clear_remains(store.file, rewrite=not is_too_large)
    if due and not is_in_use:
        with store.write() as db:
            erasures.remove(db, list(due))
    return Finished(archived, is_too_large, is_in_use)


def _clear_archive(store: Store, persons: Sequence[Traces]) -> int:
    """Delete each message that the protocollering ties to one of these persons, or that names one of them."""
    numbers = {number for each in persons for number in each.numbers}
    with store.read() as db:
        ids = {id_ for each in persons for id_ in each.persoon_ids}
        ids.update(id_ for number in numbers for id_ in doorgevraagd.ids_of(db, number))
        recorded = {row.referentienummer for id_ in ids for row in protocol.about(db, [id_])}
    names = [({*map(str.casefold, each.surnames)}, {*map(str.casefold, each.details)}) for each in persons]

    def names_one(message: str) -> bool:
        if not numbers.isdisjoint(each.zfill(_BSN_DIGITS) for each in _NUMBER.findall(message)):
            return True
        if _NUMBER_ELEMENT.search(message):  # Its numbers say that it is about others, such as a namesake.
            return False
        texts = {html.unescape(each).strip().casefold() for each in _TEXT.findall(message)}
        return any(texts & surnames and texts & details for surnames, details in names)

    count = 0
    for batch in _archived(store):
        if found := [nummer for nummer, message in batch if nummer in recorded or names_one(message)]:
            with store.write() as db:
                erasures.overwrite_deleted(db)
                count += db.execute(
                    archief.archief.delete().where(archief.archief.c.referentienummer.in_(found))
                ).rowcount
    return count


def _archived(store: Store) -> Iterator[list[tuple[str, str]]]:
    """Give the whole archive in batches: each referentienummer, with request and reply as one text."""
    row, after = archief.archief.c, ""
    query = sa.select(row.referentienummer, row.verzoek, row.antwoord).order_by(row.referentienummer).limit(_BATCH)
    while True:
        with store.read() as db:
            rows = db.execute(query.where(row.referentienummer > after)).all()
        if not rows:
            return
        yield [(nummer, b"".join(map(archief.unpack, packed)).decode(errors="replace")) for nummer, *packed in rows]
        after = rows[-1].referentienummer
