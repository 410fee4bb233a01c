"""A backup is one SQLite file with a whole store in it, whichever database that came from."""

import os
import shutil
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

import sqlalchemy as sa

from berichten.base import BrpError
from berichten.persoon import blob
from gateway.store import personen, schema, sqlite_file
from gateway.store.copy import copy_tables
from gateway.store.database import DEFAULT, Store, StoreError, parse_url

Progress = Callable[[str, int, int], object]


class Restored(NamedTuple):
    store: str
    personen: int
    previous: Path | None
    """Where the store that was there has gone."""


def backup(url: str | None, target: Path, progress: Progress) -> int:
    """Write a backup, and give its number of persons. The store stays as it is, even that of an older release."""
    if target.exists():
        raise BrpError(f"{target} exists; name a new file, so that no backup is lost")
    with closing(Store(parse_url(url or DEFAULT))) as source, sqlite_file.draft_of(target) as draft:
        if source.file is None:
            _export(source, draft, progress)
        elif source.file.is_file():
            sqlite_file.copy_into(draft, source.file)
        else:
            raise BrpError(f"there is no store at {source.name}")
        count = _check(draft, source.name, progress)
        sqlite_file.publish(draft, target)
    return count


def restore(source: Path, url: str | None, progress: Progress) -> Restored:
    """Restore a backup. A SQLite store gets it unmigrated, so that the release which wrote it can open it again."""
    if not source.is_file():
        raise BrpError(f"there is no backup at {source}")
    with closing(Store(parse_url(url or DEFAULT))) as target:
        if target.file is None:
            if _revision(target) not in (None, schema.REVISION):  # Opening it would migrate it, with no way back.
                raise BrpError(f"{target.name} holds a store of another release; give an empty database")
            return Restored(target.name, _import(source, target.url, progress), None)
        if target.file.exists() and not target.file.is_file():
            raise BrpError(f"{target.name} is not a file; name the store itself")
        if not target.file.parent.is_dir():
            raise BrpError(f"there is no folder {target.file.parent} for the store")
        if target.file.exists() and source.samefile(target.file):
            raise BrpError(f"{source} is the store itself, not a backup of it")
        with target.alone(), sqlite_file.draft_of(target.file) as draft:
            sqlite_file.copy_into(draft, source)
            count = _check(draft, source, progress)
            if target.file.exists() and os.geteuid() == 0:  # The service must still be able to open it.
                shutil.chown(draft, target.file.stat().st_uid, target.file.stat().st_gid)
            previous = sqlite_file.move_aside(target.file, "replaced")
            sqlite_file.publish(draft, target.file)
        return Restored(target.name, count, previous)


def _revision(store: Store) -> str | None:
    with store.read() as db:
        return schema.revision_of(db)


def _export(source: Store, draft: Path, progress: Progress) -> None:
    revision = _revision(source)
    if revision is None:
        raise BrpError(f"there is no store at {source.name}")
    if revision != schema.REVISION:
        raise BrpError(f"the store at {source.name} is from another release; back it up with pg_dump")
    with source.snapshot() as old, closing(Store(parse_url(str(draft)))) as copy, copy.engine.connect() as new:
        new.exec_driver_sql("BEGIN")
        schema.bring_up_to_date(new)
        copy_tables(old, new, progress)
        new.exec_driver_sql("COMMIT")


def _import(source: Path, url: str, progress: Progress) -> int:
    with sqlite_file.draft_of(source) as draft:
        sqlite_file.copy_into(draft, source)
        count = _check(draft, source, progress)
        with closing(Store(parse_url(str(draft)))) as copy, copy.read() as old, closing(Store.open(url)) as target:
            schema.bring_up_to_date(old)
            with target.write(exclusive="laden") as new:
                copy_tables(old, new, progress)
    return count


def _check(draft: Path, named: object, progress: Progress) -> int:
    """Check that the file is a sound store in which each person opens, and count those who are not erased."""
    engine = sa.create_engine(parse_url(str(draft)), poolclass=sa.NullPool)
    sqlite_file.seal(draft, named=named)
    with engine.connect() as db:
        revision = schema.revision_of(db)
        if revision is None or not sa.inspect(db).has_table(personen.persoon.name):
            raise BrpError(f"{named} is not a store of brp-gateway")
        if revision > schema.REVISION:
            raise BrpError(f"{named} has schema {revision}, from a newer release; use that release")
        total = db.execute(sa.select(sa.func.count()).select_from(personen.persoon)).scalar_one()
        for done, (id_, data) in enumerate(db.execute(sa.select(personen.persoon.c.id, personen.persoon.c.blob)), 1):
            try:
                blob.unpack(data)
            except BrpError:
                raise StoreError(f"{named} is damaged: the person with id {id_} cannot be read") from None
            if done % 1000 == 0:
                progress("Checking", done, total)
        erased = db.execute(sa.select(sa.func.count()).where(personen.persoon.c.revisie == 0)).scalar_one()
    return total - erased
