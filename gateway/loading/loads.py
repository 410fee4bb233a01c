"""A load. All input is read and checked before the store is touched; then short transactions apply it."""

import time
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from datetime import UTC, datetime
from itertools import islice
from pathlib import Path

import sqlalchemy as sa

from berichten import lo3
from berichten.base import InputError
from berichten.persoon import Persoonslijst
from gateway.levering.pending import OnChange, turn
from gateway.loading import reading
from gateway.loading.arrivals import Envelope, FileArrivals, from_mailbox
from gateway.loading.files import person_files
from gateway.loading.followers import Followers, Nobody
from gateway.loading.intake import Intake
from gateway.loading.reading import Progress
from gateway.loading.staged import Spool, encode, stage_bar, stage_bericht, stage_persoon
from gateway.store import Store
from gateway.store.journal import Entry, Outcome
from gateway.store.staged import Staged

_FIRST_BATCH, _LARGEST_BATCH = 100, 500


def _unheard(done: int, total: int) -> None:
    """Ignore the progress of a load."""


class InvalidInput(InputError):
    """What is wrong in the input of a load, and which bars do not count because all of it is refused."""

    def __init__(self, findings: reading.Findings, spool: Spool) -> None:
        super().__init__("\n".join(map(str, findings.invalid)))
        self.errors, self.count = findings.invalid, findings.invalid_count
        origins = (staged.origin for staged in spool if staged.bars)
        self.first_bar = next(origins, None)
        self.bar_count = (self.first_bar is not None) + sum(1 for _ in origins)


@dataclass
class Loaded:
    outcomes: Counter[Outcome] = field(default_factory=Counter)
    released: Counter[Outcome] = field(default_factory=Counter)
    """What became of the conflicts and held changes that this load has freed."""
    changes: int = 0
    """How many of the outcomes are those of LO3 change messages."""


@contextmanager
def checked_files(
    paths: Iterable[Path],
    folder: Path | None = None,
    *,
    now: datetime | None = None,
    for_delivery: bool = False,
    skip_invalid: bool = False,
    is_repeatable: bool = False,
    workers: int = 1,
    progress: Progress = _unheard,
) -> Iterator[tuple[Spool, reading.Findings]]:
    """Read and check files into a spool in `folder`, which is the first half of a load.

    No store may be open if there are several workers.
    """
    options = reading.Options(now or datetime.now(UTC), for_delivery, is_repeatable)
    with closing(Spool(folder, is_repeatable=is_repeatable)) as spool:
        findings = reading.read(list(person_files(paths)), spool, options, workers, progress)
        if findings.invalid and not skip_invalid:
            raise InvalidInput(findings, spool)
        yield spool, findings


def apply(
    store: Store, spool: Spool, followers: Followers, now: datetime | None = None, progress: Progress = _unheard
) -> Loaded:
    """Take in the messages of a spool, which is the second half of a load."""
    loaded, rest, arrivals = Loaded(), iter(spool), FileArrivals(spool)
    batch: list[Staged] = []
    size = _FIRST_BATCH
    with followers.told_at_the_end(store):
        while batch := [*batch, *islice(rest, max(0, size - len(batch)))]:
            with turn(store) as (db, deadline):
                intake = Intake(
                    db, followers, now or datetime.now(UTC), batch[:size], is_repeatable=spool.is_repeatable
                )
                outcomes = _take_batch(intake, batch[:size], arrivals, deadline)
            loaded.changes += sum(staged.change is not None for staged in batch[: len(outcomes)])
            del batch[: len(outcomes)]
            size = min(2 * len(outcomes), _LARGEST_BATCH)  # Looking ahead further than the time allows is wasted.
            loaded.outcomes.update(outcomes)
            loaded.released += intake.released
            progress(loaded.outcomes.total(), spool.total)
    return loaded


def _take_batch(intake: Intake, batch: list[Staged], arrivals: FileArrivals, deadline: float) -> list[Outcome]:
    """Take in as much of a batch as there is time for, and at least one message."""
    journal, outcomes = intake.journal, []
    for staged in batch:
        arrival = arrivals.next(journal, staged, intake.now)
        if arrival.is_repeat:  # The same file is loaded again, so the journal already has this arrival.
            outcomes.append(Outcome.SAME)
        elif copy := arrivals.as_copy(journal, arrival):
            outcomes.append(journal.record(copy).outcome)
        else:
            outcomes.append(intake.take(arrival).outcome)
        if time.monotonic() > deadline:
            break
    intake.finish()
    return outcomes


def load_files(
    store: Store,
    paths: Iterable[Path],
    on_change: OnChange | None = None,
    now: datetime | None = None,
    *,
    is_repeatable: bool = False,
) -> Counter[Outcome]:
    """Load files and folders of any format, in this process. Without `on_change`, nobody ever hears of it."""
    checked = checked_files(paths, _beside(store), now=now, for_delivery=bool(on_change), is_repeatable=is_repeatable)
    with checked as (spool, _):
        return apply(store, spool, Followers(on_change) if on_change else Nobody(), now).outcomes


def load_personen(
    store: Store,
    persoonslijsten: Iterable[Persoonslijst],
    on_change: OnChange | None = None,
    progress: Progress = _unheard,
    *,
    origin: str = "",
    only_bars: bool = False,
) -> Counter[Outcome]:
    """Load BRP0200 persons as if they were a file named `origin`. Without `on_change`, nobody ever hears of it.

    Pass `only_bars` for persons who have been refused, and of whom nothing but a bar is to count.
    """
    with closing(Spool(_beside(store))) as spool:
        spool.begin_file(origin)
        for persoonslijst in persoonslijsten:
            staged = (stage_bar if only_bars else stage_persoon)(persoonslijst, origin)
            if not only_bars or staged.is_traceable_bar:
                spool.write(encode([staged]), 1)
        return apply(store, spool, Followers(on_change) if on_change else Nobody(), progress=progress).outcomes


def receive(
    db: sa.Connection, bericht: lo3.Bericht, received: datetime, on_change: OnChange | None, envelope: Envelope
) -> Entry:
    """Take in a message from the mailbox, in the caller's transaction, which is `exclusive=EXCLUSIVE`.

    Messages must come in the order of the mailbox. Without `on_change`, a change stays pending. A whole list that
    cannot be converted raises an InputError before anything is written. The result is its row of the journal.
    """
    staged, followers = stage_bericht(bericht, received), Followers(on_change)
    intake = Intake(db, followers, received, [staged])
    arrival = from_mailbox(intake.journal, staged, envelope, received)
    if arrival.is_repeat:
        # A repeat is recorded without its stream and its bar, because its place in the mailbox proves nothing.
        persoon_id = arrival.earlier[-1].persoon_id
        entry = arrival.entry._replace(stream=b"", asked=None, bars=None, persoon_id=persoon_id, outcome=Outcome.SAME)
        intake.journal.record(entry)
    else:
        entry = intake.take(arrival)
    intake.finish()
    followers.tell_now(db)
    return entry


def _beside(store: Store) -> Path | None:
    return store.file and store.file.parent
