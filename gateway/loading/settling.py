"""What the operator can do with conflicts and held changes. Without an `on_change`, what changes stays pending."""

from collections import Counter
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from enum import StrEnum
from typing import NamedTuple

import sqlalchemy as sa

from berichten.base import BrpError, Cause
from berichten.lo3 import Bericht
from berichten.persoon import Persoonslijst
from gateway.levering.pending import OnChange, turn
from gateway.loading.arrivals import Arrival
from gateway.loading.followers import Followers
from gateway.loading.intake import Intake
from gateway.loading.persons import Known, candidate_ids
from gateway.store import Store, held, personen
from gateway.store.held import Held, Kind
from gateway.store.journal import APPLIED, Outcome
from gateway.store.staged import Staged

_MISSING = {
    Kind.CONFLICT: ("conflict.unknown", "there is no conflict {id}", "Conflict {id} bestaat niet meer."),
    Kind.CHANGE: ("held.unknown", "there is no held change {id}", "Wijziging {id} is niet meer aangehouden."),
}
_NO_CANDIDATE = Cause(
    "conflict.no_candidate",
    "no stored person has a number in common with it any more",
    "Geen opgeslagen persoon heeft er nog een nummer mee gemeen.",
)
_CHANGED_SINCE = Cause(
    "conflict.changed_since",
    "the person has changed since this list came, and it would undo that; drop it, and ask the register for a new one",
    "De persoon is gewijzigd sinds deze persoonslijst kwam. Gooi haar weg en vraag een nieuwe op.",
)
_CUT_DOWN = Cause(
    "conflict.cut_down",
    "only the numbers and the bar of this list are kept; load a new list, or drop it",
    "Van deze persoonslijst zijn alleen de nummers en een verstrekkingsbeperking bewaard. Laad een nieuwe.",
)


class Choice(StrEnum):
    SAME = "same"
    """The list is a version of the stored person."""
    OTHER = "other"
    """The list is of somebody else, who is stored too."""
    DROP = "drop"


class Conflict(NamedTuple):
    held: Held
    incoming: Persoonslijst
    candidates: list[personen.Stored]
    """The stored persons that have, or had, a number in common with it."""
    can_be_taken: bool
    """Whether the list is still whole. If it is not, it can only be dropped."""


def _find(db: sa.Connection, id_: int, kind: Kind) -> Held:
    entry = held.find(db, id_)
    if entry is None or entry.kind is not kind:
        raise BrpError(Cause(*_MISSING[kind], id=id_))
    return entry


def conflict(db: sa.Connection, id_: int) -> Conflict:
    entry, staged = _find(db, id_, Kind.CONFLICT), Staged.unpack(held.inhoud(db, id_))
    return Conflict(entry, staged.persoonslijst(), personen.by_ids(db, candidate_ids(db, staged)), not staged.fault)


def held_change(db: sa.Connection, id_: int) -> tuple[Held, Bericht]:
    entry, staged = _find(db, id_, Kind.CHANGE), Staged.unpack(held.inhoud(db, id_))
    assert staged.change
    return entry, staged.change


@contextmanager
def _intake(store: Store, on_change: OnChange | None, now: datetime | None) -> Iterator[Intake]:
    followers = Followers(on_change)
    with followers.told_at_the_end(store), turn(store) as (db, _):
        intake = Intake(db, followers, now or datetime.now(UTC))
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
    """Carry out the operator's choice about a conflict. Gives what became of the list, or None if it is dropped.

    `persoon_id` says which of several stored persons it is the same as. The changes that waited behind a dropped
    list stay held, because they may be about its person.
    """
    with _intake(store, on_change, now) as intake:
        entry = _find(intake.db, id_, Kind.CONFLICT)
        arrival = intake.holding.reopen(entry, is_chosen=True)
        if choice is Choice.DROP:
            outcome = Outcome.DROPPED
        elif arrival.staged.fault:
            raise BrpError(_CUT_DOWN)
        elif choice is Choice.OTHER:
            outcome = intake.add(arrival)
        else:
            outcome = _take_as(intake, arrival, _chosen(intake, arrival, persoon_id))
        intake.holding.end(arrival, outcome)
        intake.release(() if choice is Choice.DROP and entry.is_about_identity else entry.numbers)
    return None if choice is Choice.DROP else outcome


def _chosen(intake: Intake, arrival: Arrival, persoon_id: int | None) -> Known:
    found = [known for known, _ in intake.persons.paired_with(arrival)]
    chosen = [known for known in found if persoon_id in (None, known.id)]
    if not found:
        raise BrpError(_NO_CANDIDATE)
    if len(chosen) != 1:
        english, dutch = "say which stored person it is: {ids}", "Kies welke opgeslagen persoon het is."
        raise BrpError(Cause("conflict.which", english, dutch, ids=" or ".join(str(known.id) for known in found)))
    return chosen[0]


def _take_as(intake: Intake, arrival: Arrival, known: Known) -> Outcome:
    """Take a held list as the newest of a stored person, unless that would lose changes that have passed it."""
    taken_in = intake.journal.taken_in(known.id, known.anummer)
    later = [each for each in taken_in if each.arrived > arrival.entry.arrived and each.outcome in APPLIED]
    if later and not later[-1].is_whole_list:
        raise BrpError(_CHANGED_SINCE)
    outcome = intake.replace(arrival, known)
    assert isinstance(outcome, Outcome)  # Nothing holds a list that the operator has chosen.
    return outcome


def retry(
    store: Store, ids: Collection[int] | None = None, on_change: OnChange | None = None, now: datetime | None = None
) -> Counter[Outcome]:
    """Try all held changes again in order, or these ahead of what waits before them. Gives what was taken in."""
    with store.read() as db:
        chosen = [_find(db, id_, Kind.CHANGE) for id_ in ids or ()]
        one_for_each_person = {each.anummer: each for each in held.entries(db, Kind.CHANGE)}.values()
    released: Counter[Outcome] = Counter()
    for entry in chosen or one_for_each_person:
        with _intake(store, on_change, now) as intake:
            if chosen and held.find(intake.db, entry.id):
                intake.retry(entry, is_chosen=True)
            intake.release(() if chosen else entry.numbers)
        released += intake.released
    return released


def drop(
    store: Store, ids: Collection[int], on_change: OnChange | None = None, now: datetime | None = None
) -> Counter[Outcome]:
    """Give up on held changes, all or none. Gives what became of those that waited behind them."""
    with _intake(store, on_change, now) as intake:
        entries = [_find(intake.db, id_, Kind.CHANGE) for id_ in set(ids)]
        for entry in entries:
            intake.holding.end(intake.holding.reopen(entry), Outcome.DROPPED)
        intake.release(number for entry in entries for number in entry.numbers)
    return intake.released
