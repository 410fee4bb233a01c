"""A SQLite store as a file: a checked copy of it, putting such a copy in its place, and clearing what was deleted."""

import glob
import os
import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path

from berichten.base import BrpError
from gateway import files

_BESIDE = ("-wal", "-shm", "-journal")
"""What SQLite keeps beside a file. Beside another file of that name, it would mix two states."""
_READERS_MILLISECONDS = 2000
"""How long `clear_remains` waits for those who read an older state."""


@contextmanager
def draft_of(target: Path) -> Iterator[Path]:
    """Give an empty, private file that can be renamed to `target`. It is removed if that is not done."""
    try:
        descriptor, name = tempfile.mkstemp(dir=target.parent, prefix=f".{target.name}.")
    except OSError as error:
        raise BrpError(f"cannot write {target}: {error.strerror}") from None
    os.close(descriptor)
    try:
        yield Path(name)
    finally:
        for suffix in ("", *_BESIDE):
            Path(name + suffix).unlink(missing_ok=True)


def copy_into(draft: Path, source: Path) -> None:
    """Copy one committed state of `source`, while others go on writing to it."""
    with _connection(source, named=source) as original, closing(sqlite3.connect(draft)) as copy:
        original.backup(copy)


def seal(draft: Path, *, named: object) -> None:
    """Make a draft one file that needs nothing beside it, and check every page and index. Errors speak of `named`."""
    with _connection(draft, named=named) as db:
        db.execute("PRAGMA journal_mode=DELETE")
        if db.execute("PRAGMA integrity_check(1)").fetchone() != ("ok",):
            raise BrpError(f"{named} is damaged: it fails SQLite's integrity check")


def publish(draft: Path, target: Path) -> None:
    files.sync(draft)
    draft.replace(target)
    files.sync(target.parent)


def copy_aside(file: Path, label: str) -> Path:
    target = _name_beside(file, label)
    with draft_of(target) as draft:
        copy_into(draft, file)
        seal(draft, named=file)
        publish(draft, target)
    return target


def move_aside(file: Path, label: str) -> Path | None:
    """Free the name of a store that nobody has open, damaged or not. Give where it went, if there was one."""
    target = _name_beside(file, label)
    for suffix in ("", *_BESIDE):
        if (each := Path(f"{file}{suffix}")).exists():
            each.rename(f"{target}{suffix}")
    return target if target.exists() else None


def copies_beside(file: Path) -> list[Path]:
    """Find the copies that a migration or a restore has set aside."""
    return sorted(file.parent.glob(f"{glob.escape(file.name)}.*-*T*Z*"))


def clear_remains(file: Path, *, rewrite: bool) -> bool:
    """Remove the bytes of deleted rows. The caller keeps other writers out. Give False if a reader prevents it.

    The write-ahead log holds old versions of pages, so it is emptied. Pieces of rows can also lie in the unused space
    of the file itself, from where only a rewrite removes them.
    """
    with _connection(file, named=file, done="rewritten") as db:
        if rewrite:
            db.execute("VACUUM")
        db.execute(f"PRAGMA busy_timeout={_READERS_MILLISECONDS}")
        is_busy, _, _ = db.execute("PRAGMA wal_checkpoint(TRUNCATE)").fetchone()
    return not is_busy


def _name_beside(file: Path, label: str) -> Path:
    stem = f"{file}.{label}-{datetime.now(UTC):%Y%m%dT%H%M%SZ}"
    target, number = Path(stem), 1
    while target.exists():
        number += 1
        target = Path(f"{stem}-{number}")
    return target


@contextmanager
def _connection(file: Path, *, named: object, done: str = "copied") -> Iterator[sqlite3.Connection]:
    try:
        with closing(sqlite3.connect(f"{file.absolute().as_uri()}?mode=rw", timeout=30, uri=True)) as db:
            yield db
    except sqlite3.Error as error:
        raise BrpError(f"{named} cannot be {done}: {error}") from None
