"""A load. All input is read and checked before the store is touched; then short transactions apply it."""

import time
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, nullcontext
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import partial
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import sqlalchemy as sa

from berichten import lo3
from berichten.base import InputError
from berichten.persoon import Persoonslijst
from gateway.loading import reading
from gateway.loading.arrivals import Envelope
from gateway.loading.files import person_files
from gateway.loading.followers import Followers, Nobody, OnChange, turn
from gateway.loading.intake import Arrival, Intake
from gateway.loading.outcome import Outcome
from gateway.loading.reading import Findings
from gateway.loading.register import Register
from gateway.loading.staged import Spool, Staged, encode, stage_bericht, stage_persoon
from gateway.store import Store, personen

_FIRST_BATCH, _LARGEST_BATCH = 100, 500

Progress = Callable[[int, int], object]
"""Hears how much is done, of how much."""


def _unheard(done: int, total: int) -> None:
    pass


class InvalidInput(InputError):
    """All that is wrong in the input of a load."""

    def __init__(self, errors: Sequence[InputError]) -> None:
        super().__init__("\n".join(map(str, errors)))
        self.errors = errors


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
    workers: int = 1,
    progress: Progress = _unheard,
) -> Iterator[tuple[Spool, Findings]]:
    """The first half of a load, with its spool in `folder`. No store may be open if there are several workers."""
    options = reading.Options(now or datetime.now(UTC), for_delivery)
    with closing(Spool(folder)) as spool:
        findings = reading.read(list(person_files(paths)), spool, options, workers, progress)
        if findings.invalid and not skip_invalid:
            raise InvalidInput(findings.invalid)
        yield spool, findings


def apply(
    store: Store, spool: Spool, followers: Followers, now: datetime | None = None, progress: Progress = _unheard
) -> Loaded:
    """The second half of a load."""
    loaded, rest = Loaded(), iter(spool)
    batch: list[Staged] = []
    size = _FIRST_BATCH
    with followers.collecting(store) if spool.total > 1 else nullcontext():
        while batch := [*batch, *islice(rest, max(0, size - len(batch)))]:
            with turn(store) as (db, deadline):
                intake = Intake(Register(db, followers), now or datetime.now(UTC))
                outcomes = _take(intake, batch[:size], spool, loaded.outcomes.total(), deadline)
            loaded.changes += sum(staged.change is not None for staged in batch[: len(outcomes)])
            del batch[: len(outcomes)]
            size = min(2 * len(outcomes), _LARGEST_BATCH)  # Looking ahead further than the time allows is wasted.
            loaded.outcomes.update(outcomes)
            loaded.released += intake.released
            progress(loaded.outcomes.total(), spool.total)
    followers.finish(store)
    return loaded


def _take(intake: Intake, batch: list[Staged], spool: Spool, first: int, deadline: float) -> list[Outcome]:
    """As much of a batch as there is time for, and at least one."""
    register, outcomes = intake.register, []
    register.look_ahead(batch)
    for place, staged in enumerate(batch, first):
        if register.is_stranger(staged):
            register.add(staged)
            outcomes.append(Outcome.NEW)
        elif register.is_stored(staged):
            outcomes.append(Outcome.SAME)
        else:
            outcomes.append(intake.take(staged, Arrival(among=partial(spool.among, place))))
        if time.monotonic() > deadline:
            break
    intake.finish()
    return outcomes


def load_files(
    store: Store, paths: Iterable[Path], on_change: OnChange | None = None, now: datetime | None = None
) -> Counter[Outcome]:
    """Files and folders of any format, in this process. Without `on_change`, nobody ever hears of it."""
    with checked_files(paths, _beside(store), now=now, for_delivery=bool(on_change)) as (spool, _):
        return apply(store, spool, Followers(on_change) if on_change else Nobody(), now).outcomes


def load_personen(
    store: Store,
    persoonslijsten: Iterable[Persoonslijst],
    on_change: OnChange | None = None,
    progress: Progress = _unheard,
    *,
    bron: str = "",
) -> Counter[Outcome]:
    """Persons as BRP0200 has them. Without `on_change`, nobody ever hears of it."""
    with closing(Spool(_beside(store))) as spool:
        for persoonslijst in persoonslijsten:
            spool.write(encode([stage_persoon(persoonslijst, bron)]), 1)
        return apply(store, spool, Followers(on_change) if on_change else Nobody(), progress=progress).outcomes


class Received(NamedTuple):
    outcome: Outcome
    persoon_id: int | None
    """The stored person whom the message is about, if that is known."""


def receive(
    db: sa.Connection, bericht: lo3.Bericht, received: datetime, on_change: OnChange | None, envelope: Envelope
) -> Received:
    """One message that the register has just sent, in the caller's transaction, which is `exclusive=EXCLUSIVE`.

    The caller sees to it that each comes once. Without `on_change`, a change stays pending. A whole list that cannot
    be converted raises an InputError before anything is written.
    """
    staged = stage_bericht(bericht, received)
    intake = Intake(Register(db, Followers(on_change)), received)
    outcome = intake.take(staged, Arrival(is_live=True))
    intake.finish()
    found = personen.find(db, "anummer", bericht.anummer or staged.anummer)
    return Received(outcome, found[0].id if len(found) == 1 and outcome is not Outcome.CONFLICT else None)


def _beside(store: Store) -> Path | None:
    return store.file and store.file.parent
