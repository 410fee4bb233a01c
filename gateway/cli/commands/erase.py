import re
import sys
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Annotated

import typer

from berichten.base import BrpError
from gateway.cli.options import Db

if TYPE_CHECKING:
    import sqlalchemy as sa

    from gateway.erasing import Finished, Subject
    from gateway.store import Store


def command(
    bsn: Annotated[str | None, typer.Option("--bsn", metavar="N", help="The person's BSN, or a former one.")] = None,
    anummer: Annotated[str | None, typer.Option(metavar="N", help="The person's A-nummer, or a former one.")] = None,
    persoon: Annotated[
        int | None, typer.Option(metavar="ID", help="Which one, if several persons have had this number.")
    ] = None,
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask first.")] = False,
    rewrite: Annotated[
        bool, typer.Option("--rewrite", help="Rewrite the SQLite file however large it is. Alone: do only that.")
    ] = False,
    db: Db = None,
) -> None:
    """Remove a person from the store for good. Only the record of who got their data stays."""
    from gateway import erasing, loading
    from gateway.cli.stores import open_store
    from gateway.store import beheerders, taken

    number = _number(bsn, anummer) if bsn or anummer or not rewrite else None
    store = open_store(db)
    if number:
        with store.read() as connection:
            shown = _subject(connection, number, persoon)
            _describe(connection, shown)
        if not yes and not _confirms():
            raise BrpError("nothing has been erased; answer yes, or give --yes")
        with store.write(exclusive=loading.EXCLUSIVE) as connection:
            subject = _subject(connection, number, persoon)
            ids = [subject.stored.id] if subject.stored else []
            if ids != ([shown.stored.id] if shown.stored else []):
                raise BrpError("the store has changed meanwhile, so nothing has been erased; try again")
            if ids:
                erasing.erase_person(connection, *ids)
            else:
                erasing.erase(connection, subject)
            beheerders.record(connection, taken.SYSTEEM, "Persoon gewist", datetime.now(UTC), personen=ids)
    finished = erasing.finish(store, rewrite=rewrite)
    print(f"Erased. Messages removed from the archive: {finished.archived}." if number else "Done.")
    _report_what_stays(store, finished)


def _number(bsn: str | None, anummer: str | None) -> str:
    if bool(bsn) == bool(anummer):
        raise BrpError("give either --bsn or --anummer")
    digits = re.sub(r"[\s.]", "", bsn or anummer or "")
    if not re.fullmatch("[0-9]{8,9}" if bsn else "[0-9]{10}", digits):
        raise BrpError("a BSN has nine digits" if bsn else "an A-nummer has ten digits")
    return digits.zfill(9)


def _subject(db: "sa.Connection", number: str, persoon: int | None) -> "Subject":
    from gateway import erasing
    from gateway.store import doorgevraagd, held

    found = erasing.holders(db, number)
    if not found and persoon is None and (held.about(db, [number]) or doorgevraagd.ids_of(db, number)):
        return erasing.Subject(None, frozenset([number]))
    if not found:
        raise BrpError("nobody in the store has this number, or has had it")
    meant = [each for each in found if persoon in (None, each.id)]
    if len(meant) != 1:
        choice = " or ".join(f"--persoon {each.id}" for each in found)
        problem = f"{len(found)} persons have had" if meant else f"person {persoon} has never had"
        raise BrpError(f"{problem} this number; give {choice}. The console shows who they are")
    return erasing.Subject.of(db, meant[0])


def _describe(db: "sa.Connection", subject: "Subject") -> None:
    from gateway import erasing
    from gateway.store import held

    if subject.stored:
        person = subject.stored.persoonslijst
        naam = person.current("samengesteldeNaam")
        words = [naam[tag] for tag in ("voornamen", "voorvoegsel", "geslachtsnaamstam") if tag in naam]
        print(f"Person {subject.stored.id}: {' '.join(words)}, born {person.current('geboorte').get('datum', '?')}")
        followers = [f"partij {code} (leveringsautorisatie {id_})" for code, id_ in erasing.followers(person)]
        followers += [f"toegang {id_}, which holds a copy" for id_ in erasing.receivers(db, subject.stored.id)]
        print(f"Followed by: {'; '.join(followers) or 'nobody'}. No partner is told of an erasure.")
    else:
        print("No stored person has this number.")
    print(f"Held messages: {len(held.about(db, subject.numbers))}")


def _confirms() -> bool:
    print("Erase? This cannot be undone. Answer yes or no: ", end="", flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes", "j", "ja")


def _report_what_stays(store: "Store", finished: "Finished") -> None:
    from gateway.store import sqlite_file

    print("Out of reach: backups, the files of selections, the files that you loaded, what partners have received,")
    print("and what the lists of relatives say of this person. The protocollering stays, with the BSN.")
    for copy in sqlite_file.copies_beside(store.file) if store.file else ():
        print(f"This copy of the store may still hold the person: {copy}")
    if not store.is_sqlite:
        print("PostgreSQL keeps deleted rows on disk until it reuses their space, and in its write-ahead log.")
    if finished.is_too_large:
        print("Remains may lie in the unused space of this large file. Run `erase --rewrite` at a quiet time.")
    if finished.is_in_use:
        print("A long read keeps the old bytes in the file. Run `erase --rewrite` when it has ended.")
