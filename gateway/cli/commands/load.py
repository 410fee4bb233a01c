import sys
from datetime import UTC, datetime
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from berichten.base import BrpError
from gateway.cli.options import Db, Deliver, Now
from gateway.cli.progress import progress

if TYPE_CHECKING:
    from gateway.loading import InvalidInput
    from gateway.store import Store


def command(
    files: Annotated[
        list[Path], typer.Argument(metavar="FILE|DIR...", help="BRP0200 or LO3 files, or folders of them.")
    ],
    db: Db = None,
    autorisatie: Deliver = None,
    deliveries: Annotated[
        bool, typer.Option(help="A first fill can skip the deliveries: no partner ever hears of this load.")
    ] = True,
    skip_invalid: Annotated[
        bool, typer.Option("--skip-invalid", help="Load the rest when some persons are bad, and report those.")
    ] = False,
    workers: Annotated[
        int | None, typer.Option(min=1, max=256, metavar="N", help="Processes that read. By default one for each core.")
    ] = None,
    now: Now = None,
) -> None:
    """Load persons and their changes into the store. One bad person leaves it as it was."""
    from berichten import load_autorisatie
    from gateway import loading, processes
    from gateway.cli.stores import on_change_for, report_backlog, report_skipped
    from gateway.store import Store, journal

    granted = load_autorisatie(autorisatie) if autorisatie and deliveries else None
    folder = _spool_folder(db)
    try:
        with (
            progress() as report,
            loading.checked_files(
                files,
                folder,
                now=now,
                for_delivery=bool(granted),
                skip_invalid=skip_invalid,
                workers=workers or processes.cores(),
                progress=partial(report, "Reading"),
            ) as (spool, findings),
        ):
            store = Store.open(db)
            on_change = on_change_for(store, granted, now)
            followers = loading.Followers(on_change) if deliveries else loading.Nobody()
            earlier = _count_pending(store) if on_change else 0
            loaded = loading.apply(store, spool, followers, now, partial(report, "Storing"))
    except loading.InvalidInput as error:
        raise BrpError(_refusal(error)) from None
    with store.write(exclusive=loading.EXCLUSIVE) as connection:
        loading.record_load(connection, now or datetime.now(UTC), loaded.outcomes, findings.invalid_count)
    if on_change and earlier:
        loading.deliver_pending(store, on_change)
        earlier -= _count_pending(store)

    report_skipped(findings)
    total = loaded.outcomes.total()
    noun = "message" if loaded.changes else "person"
    invalid = f"; skipped {findings.invalid_count} invalid" if findings.invalid else ""
    print(f"Loaded {total} {noun}{'s' * (total != 1)} into {store.name}: {loading.summary(loaded.outcomes)}{invalid}")
    if set(loaded.outcomes) - set(journal.APPLIED):
        print(f"In the journal: {loading.endings(loaded.outcomes)}", file=sys.stderr)
    if loaded.released:
        print(f"Taken in after all, of the conflicts and held changes: {loading.summary(loaded.released)}")
    if earlier > 0:
        print(f"Queued the pending changes of {earlier} person{'s' * (earlier != 1)}")
    report_backlog(store)
    store.close()


def _count_pending(store: "Store") -> int:
    from gateway.store import pending

    with store.read() as connection:
        return pending.count(connection)


def _spool_folder(db: str | None) -> Path | None:
    """The folder of a SQLite store. A store that cannot be used is reported before the reading, but none is made."""
    from gateway.store import Store
    from gateway.store.database import DEFAULT, parse_url

    file = Store(parse_url(db or DEFAULT)).file
    if file and not file.parent.is_dir():
        raise BrpError(f"there is no folder {file.parent} for the store")
    if not file or (file.exists() and file.stat().st_size):
        Store.open(db).close()
    return file and file.parent


def _refusal(error: "InvalidInput") -> str:
    errors, total, bars = error.errors, error.count, error.bar_count
    lines = [*map(str, errors), *([f"... and {total - len(errors)} more"] if total > len(errors) else [])]
    count = f"{total} persons or files are" if total > 1 else "1 person or file is"
    lines.append(f"Nothing is loaded, because {count} invalid. `load --skip-invalid` loads the rest.")
    if bars:
        lines.append(
            f"WARNING: the bar (verstrekkingsbeperking) in {bars} message{'s' * (bars != 1)} does NOT count yet, so "
            f"barred partners may still get these persons. The first is in {error.first_bar}. "
            "`load --skip-invalid` takes the bars now, also those of invalid persons."
        )
    return "\n".join(lines)
