"""A SQLite store as a file: a checked copy of it, and putting such a copy in its place."""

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


@contextmanager
def draft_of(target: Path) -> Iterator[Path]:
    """An empty file that only its owner can read, from which a rename makes `target`. It goes if that is not done."""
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
    """One committed state of `source`, while others go on writing to it."""
    with _connection(source, named=source) as original, closing(sqlite3.connect(draft)) as copy:
        original.backup(copy)


def seal(draft: Path, *, named: object) -> None:
    """Makes it one file that needs nothing beside it, and checks every page and index. Errors speak of `named`."""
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
    """Frees the name of a store that nobody has open, damaged or not. Gives where it went, if there was one."""
    target = _name_beside(file, label)
    for suffix in ("", *_BESIDE):
        if (each := Path(f"{file}{suffix}")).exists():
            each.rename(f"{target}{suffix}")
    return target if target.exists() else None


def _name_beside(file: Path, label: str) -> Path:
    stem = f"{file}.{label}-{datetime.now(UTC):%Y%m%dT%H%M%SZ}"
    target, number = Path(stem), 1
    while target.exists():
        number += 1
        target = Path(f"{stem}-{number}")
    return target


@contextmanager
def _connection(file: Path, *, named: object) -> Iterator[sqlite3.Connection]:
    try:
        with closing(sqlite3.connect(f"{file.absolute().as_uri()}?mode=rw", timeout=30, uri=True)) as db:
            yield db
    except sqlite3.Error as error:
        raise BrpError(f"{named} cannot be copied: {error}") from None
