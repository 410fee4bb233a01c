"""What the operator can do with conflicts and held changes. Without an `on_change`, what changes stays pending."""

from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from enum import StrEnum
from typing import NamedTuple

import sqlalchemy as sa

from berichten.base import BrpError
from berichten.lo3 import Bericht
from berichten.persoon import Persoonslijst
from gateway.loading.followers import Followers, OnChange, turn
from gateway.loading.intake import Arrival, Intake
from gateway.loading.outcome import Outcome
from gateway.loading.register import Known, Register, candidates
from gateway.loading.staged import Staged
from gateway.store import Store, held
from gateway.store.held import Held, Kind
from gateway.store.personen import Stored


class Choice(StrEnum):
    SAME = "same"
    """It is a version of the stored person."""
    OTHER = "other"
    """It is somebody else, who is stored too."""
    DROP = "drop"


class Conflict(NamedTuple):
    held: Held
    incoming: Persoonslijst
    candidates: list[Stored]
    """The stored persons that have, or had, a number in common with it."""


def _find(db: sa.Connection, id_: int, kind: Kind) -> Held:
    entry = held.find(db, id_)
    if entry is None or entry.kind is not kind:
        raise BrpError(f"there is no {'conflict' if kind is Kind.CONFLICT else 'held change'} {id_}")
    return entry


def conflict(db: sa.Connection, id_: int) -> Conflict:
    entry, staged = _find(db, id_, Kind.CONFLICT), Staged.unpack(held.inhoud(db, id_))
    return Conflict(entry, staged.persoonslijst(), [known.stored for known in candidates(db, staged)])


def held_change(db: sa.Connection, id_: int) -> tuple[Held, Bericht]:
    entry, staged = _find(db, id_, Kind.CHANGE), Staged.unpack(held.inhoud(db, id_))
    assert staged.change
    return entry, staged.change


@contextmanager
def _intake(store: Store, on_change: OnChange | None, now: datetime | None) -> Iterator[Intake]:
    with turn(store) as (db, _):
        intake = Intake(Register(db, Followers(on_change)), now or datetime.now(UTC))
        yield intake
        intake.finish()


def settle(
    store: Store,
    id_: int,
    choice: Choice,
    on_change: OnChange | None = None,
    persoon_id: int | None = None,
    now: datetime | None = None,
) -> Outcome | None:
    """Gives what became of the list, or None if it is dropped. `persoon_id` says which of several it is the same as.

    The changes that waited behind a dropped list stay held, because they may be about its person.
    """
    with _intake(store, on_change, now) as intake:
        entry, staged = _find(intake.db, id_, Kind.CONFLICT), Staged.unpack(held.inhoud(intake.db, id_))
        if choice is Choice.DROP:
            intake.register.remove_held(id_)
            return None
        if choice is Choice.OTHER:
            outcome = intake.add(staged, Arrival(held_as=id_))
        else:
            known = _chosen(intake.register.candidates(staged), persoon_id)
            outcome = intake.replace(known, staged, Arrival(held_as=id_))
        intake.register.remove_held(id_)
        intake.release(entry.numbers)
        return outcome


def _chosen(found: list[Known], persoon_id: int | None) -> Known:
    chosen = [known for known in found if persoon_id in (None, known.stored.id)]
    if not found:
        raise BrpError("no stored person has a number in common with it any more")
    if len(chosen) != 1:
        raise BrpError(f"say which stored person it is: {' or '.join(str(known.stored.id) for known in found)}")
    return chosen[0]


def retry(
    store: Store, ids: Collection[int] | None = None, on_change: OnChange | None = None, now: datetime | None = None
) -> Counter[Outcome]:
    """Try all held changes again in order, or these ahead of what waits before them. Gives what was taken in."""
    with store.read() as db:
        entries = [_find(db, id_, Kind.CHANGE) for id_ in ids] if ids else held.entries(db, Kind.CHANGE)
    if not ids:
        entries = list({entry.anummer: entry for entry in entries}.values())
    released: Counter[Outcome] = Counter()
    for entry in entries:
        with _intake(store, on_change, now) as intake:
            if ids and held.find(intake.db, entry.id):
                intake.retry(entry, is_chosen=True)
            intake.release(() if ids else entry.numbers)
        released += intake.released
    return released


def drop(
    store: Store, ids: Collection[int], on_change: OnChange | None = None, now: datetime | None = None
) -> Counter[Outcome]:
    """Give up on held changes, all or none. Gives what became of those that waited behind them."""
    with _intake(store, on_change, now) as intake:
        entries = [_find(intake.db, id_, Kind.CHANGE) for id_ in set(ids)]
        for entry in entries:
            intake.register.remove_held(entry.id)
        intake.release(number for entry in entries for number in entry.numbers)
    return intake.released
