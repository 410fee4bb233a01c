"""What proves that one message is later than another, and what may happen only with that proof.

A bar (a verstrekkingsbeperking) is lifted, and a held change is passed over, only by a message that is provably later.
"""

from collections.abc import Sequence
from typing import NamedTuple

from berichten import lo3
from berichten.persoon import Persoonslijst
from gateway.loading import precautions, versions
from gateway.loading.arrivals import Arrival
from gateway.loading.persons import Known
from gateway.loading.versions import Order
from gateway.store.held import Why
from gateway.store.journal import APPLIED, Entry, Journal, Outcome


class Obstacle(NamedTuple):
    """Why a message is held."""

    why: Why
    detail: str = ""


def is_later(entry: Entry, other: Entry) -> bool:
    """Whether the register provably made the first message after the second."""
    if step := versions.step(other.version, entry.version):
        return step > 0
    if entry.arrived < other.arrived:
        return False
    # The mailbox keeps its order, and it goes on from the lists with which a store was filled. An Ag31 is no fill.
    if entry.is_from_mailbox and (other.is_from_mailbox or (other.is_whole_list and other.bericht != "Ag31")):
        return True
    # We already had the other message when we asked for this one, or when the register made it.
    return max(versions.stamp_of(entry.asked), entry.stamp) >= versions.stamp_of(other.ontvangen)


def _is_later_than_bar(arrival: Arrival, bar: Entry) -> bool:
    """Whether a message is provably later than one that told of a bar.

    The mailbox proves nothing against a file if a file has had the same content, because it may be bringing that again.
    """
    may_be_old = arrival.earlier and not (arrival.earlier[0].is_from_mailbox or bar.is_from_mailbox)
    return is_later(arrival.entry._replace(stream=b"") if may_be_old else arrival.entry, bar)


def _follows_in_file(entry: Entry, other: Entry) -> bool:
    return bool(entry.stream) and entry.stream == other.stream and entry.arrived > other.arrived


def _standing_bars(taken_in: Sequence[Entry]) -> list[Entry]:
    """The messages that have told of a bar since a message without one last changed the person."""
    lifted = max((each.id for each in taken_in if each.bars is False and each.outcome is Outcome.CHANGED), default=0)
    return [each for each in taken_in if each.bars and each.id > lifted]


def lifts_without_proof(arrival: Arrival, known: Known, result: Persoonslijst, journal: Journal) -> bool:
    """Whether a change, which fits and gives this result, would lift a bar that may be later than the change."""
    lifted = precautions.uncovered(precautions.of_person(known.persoonslijst), by=precautions.of_person(result))
    if not lifted or arrival.entry.bars is None or arrival.is_chosen:
        return False
    taken_in = journal.taken_in(known.id, known.anummer)
    return _was_passed(arrival, taken_in) or not _follows_bars(arrival, _standing_bars(taken_in))


def _was_passed(arrival: Arrival, taken_in: Sequence[Entry]) -> bool:
    """Whether a provably later whole list was taken in while this message was held."""
    return bool(arrival.held) and any(each.is_whole_list and is_later(each, arrival.entry) for each in taken_in)


def _follows_bars(arrival: Arrival, bars: Sequence[Entry]) -> bool:
    """Whether a change that lifts a bar comes after all the messages that told of that bar."""
    entry = arrival.entry
    unproven = [bar for bar in bars if not (_is_later_than_bar(arrival, bar) or _follows_in_file(entry, bar))]
    if arrival.earlier:
        # The same lifting has come before, so this may be an old file. Its own bar must be the one that stands.
        return not unproven and any(entry.is_from_mailbox or bar.outcome in APPLIED for bar in bars)
    # A new lifting names the bar that it follows, and may come in another file than that bar. That is no proof if
    # the bar arrived after it, or came when the person already had one: the lifting may belong between the two.
    is_one_bar = all(bar.arrived < entry.arrived and (bar.is_whole_list or bar.outcome in APPLIED) for bar in bars)
    return not unproven or (is_one_bar and not any(bar.is_from_mailbox for bar in unproven))


def why_not_replace(arrival: Arrival, known: Known, journal: Journal) -> Outcome | Obstacle | None:
    """Why a whole list does not take the place of the stored one, or None if it does."""
    entry, order = arrival.entry, known.order_of(arrival.staged)
    taken_in = journal.taken_in(known.id, known.anummer)
    if order is Order.EARLIER or _was_passed(arrival, taken_in):
        return Outcome.OLDER
    if arrival.is_chosen:
        return None

    before = precautions.of_person(known.persoonslijst)
    after = before if entry.bars is None else precautions.of_person(arrival.staged.persoonslijst())
    brings_a_bar, lifts_a_bar = precautions.uncovered(after, by=before), precautions.uncovered(before, by=after)
    if arrival.staged.fault:
        # A list that is cut down has served its purpose when another list has come in its place, with its bar.
        has_successor = order is not Order.LATER and any(e.is_whole_list and e.id > entry.id for e in taken_in)
        is_spent = (order is Order.PART or has_successor) and not brings_a_bar
        return Outcome.OLDER if is_spent else Obstacle(Why.CUT_DOWN, arrival.staged.fault)
    if order is Order.RECORDED_EARLIER and not (brings_a_bar or entry.asked):
        return Outcome.OLDER
    if order is Order.LATER or entry.is_from_mailbox:
        is_proven = not lifts_a_bar or all(_is_later_than_bar(arrival, bar) for bar in _standing_bars(taken_in))
        return None if is_proven else Obstacle(Why.LIFTS_A_BAR)

    # What is left comes from a file, and has no version that decides.
    if order is Order.PART and not brings_a_bar:
        return Outcome.PARTIAL
    # Only an Ag31 is sent again with the same content, to undo changes that the register got wrong.
    if arrival.earlier_persons and not brings_a_bar and entry.bericht != "Ag31":
        return Outcome.SAME
    if lifts_a_bar:
        return Obstacle(Why.LIFTS_A_BAR)
    may_be_older = bool(arrival.earlier_persons) or _mailbox_has_last_word(taken_in)
    if order is Order.ALIKE:
        return Outcome.SAME if may_be_older else None
    return Obstacle(Why.MAY_BE_OLDER) if may_be_older or order is not Order.UNKNOWN else None


def _mailbox_has_last_word(taken_in: Sequence[Entry]) -> bool:
    """Whether no file has changed the person since the mailbox's last message about them."""
    with_effect = [each for each in taken_in if each.outcome in APPLIED or each.is_from_mailbox]
    return bool(with_effect) and with_effect[-1].is_from_mailbox


def count_overtaken(entry: Entry, lijst: lo3.Lijst, known: Known | None, changes: Sequence[Arrival]) -> int:
    """How many of a person's held changes, from the oldest on, a whole list has overtaken.

    Changes come in order, so a list that is later than one of them is later than those before it too. That does not
    hold for a bar, which needs a proof of its own. The changes that are left are tried on the new list.
    """
    count = 0
    for number, held in enumerate(changes, 1):
        is_shown, fits = _try_on(lijst, held)
        is_proven = is_later(entry, held.entry) or versions.step(entry.version, held.entry.version) == 0
        is_in_order = _follows_in_file(entry, held.entry)
        # A list that has the bar itself stands in for a message that explains it: one before it in its file, a list
        # that was refused as invalid, or the first bar of a person who had none.
        is_first_bar = known and not precautions.of_person(known.persoonslijst) and count == number - 1
        stands_in = entry.bars and (is_in_order or is_first_bar or held.entry.is_whole_list)
        if is_later(held.entry, entry) or (held.entry.bars and (entry.bars is None or not (is_proven or stands_in))):
            break
        if held.entry.bars or is_proven or is_shown or (not fits and (is_in_order or entry.is_from_mailbox)):
            count = number
    return count


def _try_on(lijst: lo3.Lijst, held: Arrival) -> tuple[bool, bool]:
    """Whether the list already shows a change, and whether the change fits it."""
    assert held.staged.change
    try:
        return lo3.apply_change(lijst, held.staged.change) is lijst, True
    except lo3.DoesNotFit:
        return False, False
