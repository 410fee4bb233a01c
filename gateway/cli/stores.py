"""The store behind a command."""

import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path

from berichten.autorisatie import Autorisatie, load_autorisatie
from berichten.base import Cause
from berichten.lo3 import DAMAGED_VALUE
from gateway import loading
from gateway.cli.listing import moment, print_list, time_heading
from gateway.store import Store, held, pending


def open_store(
    db: str | None, personen: list[Path] | None = None, now: datetime | None = None, *, is_repeatable: bool = False
) -> Store:
    """A throwaway store with the given person files as received `now`, or else the existing store at `db`."""
    if not personen:
        return Store.open(db, create=False)
    store = Store.throwaway()
    loading.load_files(store, personen, now=now, is_repeatable=is_repeatable)
    with store.read() as connection:
        for entry in (each for kind in held.Kind for each in held.entries(connection, kind)):
            print(f"Left out {entry.origin}: {entry.cause}", file=sys.stderr)
    return store


def on_change_for(store: Store, granted: Autorisatie | None, now: datetime | None) -> loading.OnChange | None:
    """What queues the deliveries that an authorisation file grants, if there is one."""
    if granted is None:
        return None
    from gateway.levering.queueing import Queuer

    return Queuer(granted, store.secret, now or datetime.now(UTC)).on_change


def report_skipped(findings: loading.Findings) -> None:
    for error in findings.other_files:
        print(f"Skipped {error.source}: {error.cause}", file=sys.stderr)
    for error in findings.invalid:
        print(f"Skipped {error}", file=sys.stderr)
    if unnamed := findings.invalid_count - len(findings.invalid):
        print(f"Skipped {unnamed} more that are invalid", file=sys.stderr)
    if findings.lost_bars:
        print(
            f"WARNING: in {findings.lost_bars} of what is skipped, a bar (verstrekkingsbeperking) could not be read or "
            "traced to a person. If there is one, it does NOT count until you mend the file and load it again.",
            file=sys.stderr,
        )
    counts: dict[str, list[str]] = {}
    for name, count in sorted(findings.skipped.items()):
        why = "Skipped, because the gateway has no use for them"
        if isinstance(name, Cause):
            why = "Left out, until the file has these as text" if name.code == DAMAGED_VALUE else "Left out"
        counts.setdefault(why, []).append(f"{name} ({count})")
    for why, found in counts.items():
        print(f"{why}: {', '.join(found)}", file=sys.stderr)


def report_backlog(store: Store) -> None:
    """Say what waits for the operator."""
    with store.read() as db:
        conflicts, changes = held.count(db, held.Kind.CONFLICT), held.count(db, held.Kind.CHANGE)
        persons = pending.count(db)
    if conflicts:
        print(f"Conflicts to settle: {conflicts}. See `brp-gateway conflict list`.", file=sys.stderr)
    if changes:
        print(f"Changes that are held: {changes}. See `brp-gateway held list`.", file=sys.stderr)
    if persons:
        print(
            f"The changes of {persons} person{'s' * (persons != 1)} are pending: no partner has heard of them yet. "
            "The next `load --autorisatie`, `outbox send` or `serve` delivers them.",
            file=sys.stderr,
        )


@contextmanager
def changing(
    db: str | None, autorisatie: Path | None, now: datetime | None
) -> Iterator[tuple[Store, loading.OnChange | None]]:
    """The store for a command that changes persons, and what tells their followers."""
    granted = load_autorisatie(autorisatie) if autorisatie else None
    with closing(open_store(db)) as store:
        yield store, on_change_for(store, granted, now)
        report_backlog(store)


def list_held(db: str | None, kind: held.Kind, limit: int) -> None:
    with open_store(db).read() as connection:
        entries, total = held.entries(connection, kind, limit), held.count(connection, kind)
    print_list(
        ["id", time_heading("received"), "type", "number", "origin and cause"],
        (
            [each.id, moment(each.ontvangen), each.bericht, each.anummer or each.bsn, f"{each.origin}: {each.cause}"]
            for each in entries
        ),
    )
    print(f"{total} waiting" + (f", of which {len(entries)} shown" if len(entries) < total else ""))
