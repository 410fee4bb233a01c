"""Which stored person an LO3 change is about, and what kind of change it is. Nothing is guessed."""

from collections.abc import Sequence

from berichten import lo3
from gateway.loading.arrivals import Arrival
from gateway.loading.persons import Known
from gateway.loading.profile import plain
from gateway.store.held import Why
from gateway.store.journal import WAITING, Outcome

_NAME_AND_BIRTH = ("e0210", "e0240", "e0310")
_ROUTINE = {"c04", "c07", "c08", "c10", "c11", "c12", "c13"}


def target(arrival: Arrival, change: lo3.Bericht, candidates: Sequence[Known]) -> Known | Why | Outcome:
    """Choose among those who have or had a change's A-nummer. Gives the person, or why there is none.

    It gives `Outcome.SAME` for an Ng01 that has withdrawn one of them before.
    """
    earlier = [each for each in candidates if each.id in arrival.earlier_persons]
    if change.soort == "Ng01" and not all(each.profile.is_standing for each in earlier):
        return Outcome.SAME
    found = _holder(change, candidates)
    if isinstance(found, Known) and len(candidates) > 1 and found.profile.is_standing and not arrival.is_chosen:
        # A change that has waited, or an old file, may date from when somebody else had this number.
        was_for_another = earlier and found not in earlier and not arrival.entry.is_from_mailbox
        if arrival.held or was_for_another:
            return Why.SEVERAL_PERSONS
    return found


def is_late_repeat(arrival: Arrival, change: lo3.Bericht, why: Why) -> bool:
    """Whether a change that does not fit is one from a file that was dealt with before. A bar is never lost so."""
    is_misfit = why in (Why.DOES_NOT_FIT, Why.UNKNOWN_PERSON, Why.OTHER_PERSON)
    was_dealt_with = any(each.outcome not in (*WAITING, Outcome.DROPPED) for each in arrival.earlier)
    return is_misfit and was_dealt_with and not (arrival.entry.is_from_mailbox or arrival.entry.bars or change.fault)


def is_routine(change: lo3.Bericht) -> bool:
    """Whether a change leaves alone who the person is, the relatives, the bar and the opschorting."""
    has_only_a_version = lo3.only(change.lijst, "c07").keys() <= {"e8010", "e8020", "historie"}
    return change.soort in ("Gv01", "Gv02") and change.lijst.keys() <= _ROUTINE and has_only_a_version


def latest_rows(lijst: lo3.Lijst) -> lo3.Lijst:
    """A list with, of each stack, only the current row and the one before it."""
    return {
        name: [stack | {"historie": stack.get("historie", [])[:1]} for stack in stacks]
        for name, stacks in lijst.items()
    }


def _holder(change: lo3.Bericht, candidates: Sequence[Known]) -> Known | Why:
    holders = [each for each in candidates if each.anummer == change.about]
    if not holders:
        # A whole list may have brought the new number already, or a Gv01 tells in full what a Wa11 has announced.
        holders = [each for each in candidates if _has_been_renumbered(each, change)]
    if not holders:
        return Why.UNKNOWN_PERSON
    if change.soort == "Wa11":
        holders = [each for each in holders if not each.lo3 or may_be_the_person(change, each.lo3.lijst)]
        if not holders:
            return Why.OTHER_PERSON
    if change.soort == "Ng01":
        holders = [each for each in holders if _was_withdrawn_that_day(each, change)][:1] or holders
    if len(holders) > 1:
        holders = [each for each in holders if each.profile.is_standing]
    return holders[0] if len(holders) == 1 else Why.SEVERAL_PERSONS


def _has_been_renumbered(known: Known, change: lo3.Bericht) -> bool:
    return (
        change.new_anummer is not None and change.new_anummer == known.anummer and change.about in known.profile.former
    )


def _was_withdrawn_that_day(known: Known, change: lo3.Bericht) -> bool:
    """Whether a whole list has told of this withdrawal. The Ng01 is then not about the one who keeps the number."""
    if known.lo3 is None or known.profile.is_standing:
        return False
    return lo3.only(known.lo3.lijst, "c07").get("e6710") == lo3.only(change.lijst, "c07").get("e6710")


def may_be_the_person(change: lo3.Bericht, lijst: lo3.Lijst) -> bool:
    """Check the name and birth that a Wa11 carries, so that the right person is renumbered."""
    given, stack = lo3.only(change.lijst, "c01"), lo3.only(lijst, "c01")
    rows = [stack, *stack.get("historie", ())]
    comparable = (element for element in _NAME_AND_BIRTH if plain(given.get(element)) and plain(stack.get(element)))
    return all(plain(given[element]) in {plain(row.get(element)) for row in rows} for element in comparable)
