import sys
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from gateway.cli.options import Db, Now
from gateway.cli.progress import progress


def command(
    files: Annotated[list[Path], typer.Argument(metavar="FILE|DIR...", help="Person files, or folders of them.")],
    db: Db = None,
    autorisatie: Annotated[
        Path | None,
        typer.Option(envvar="BRP_AUTORISATIE", metavar="FILE", help="Queue the deliveries that this file grants."),
    ] = None,
    deliveries: Annotated[bool, typer.Option(help="A first fill can skip the deliveries.")] = True,
    now: Now = None,
) -> None:
    """Load persons into the store. One bad file leaves it as it was."""
    from berichten import InputError, load_autorisatie
    from gateway import loading
    from gateway.levering.queueing import Queuer
    from gateway.store import Store

    granted = load_autorisatie(autorisatie) if autorisatie and deliveries else None
    size = sum(file.stat().st_size for file, _ in loading.person_files(files))
    store = Store.open(db)
    on_change = Queuer(granted, store.secret, now or datetime.now(UTC)).on_change if granted else None
    skipped: list[InputError] = []
    with progress() as report:
        read = 0

        def advance(count: int) -> None:
            nonlocal read
            read += count
            report("Reading", read, size)

        personen = loading.read_files(files, advance, skipped.append, for_delivery=bool(granted))
        outcomes = loading.load_personen(store, personen, on_change, lambda done, total: report("Storing", done, total))
    store.close()
    for error in skipped:
        print(f"Skipped {error.source}: {error.cause}", file=sys.stderr)
    counts = ", ".join(f"{outcomes[outcome]} {outcome}" for outcome in loading.Outcome if outcomes[outcome])
    print(f"Loaded {outcomes.total()} person{'s' * (outcomes.total() != 1)} into {store.name}: {counts or 'no change'}")
    if outcomes[loading.Outcome.CHANGED] and deliveries and not granted:
        print("No partner hears of these changes: that takes --autorisatie.", file=sys.stderr)
