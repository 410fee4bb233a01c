"""Where a message comes from, and whether it has come before.

Each arrival has a key, and one with the key of an earlier arrival is a *repeat*. In the mailbox the key is the sender,
berichtId and type (LO 5.1.5.3). In a file it is the file's path with all messages up to this one, so that a file which
has grown is still known. The same message in a file of another name has another key, but it may be a *copy*: see
`FileArrivals.as_copy`. Neither a repeat nor a copy is applied.
"""

import os
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from berichten.base import datum
from gateway.limits import REMEMBERED_MESSAGES
from gateway.loading.staged import Spool, fingerprint_of
from gateway.store.held import Held
from gateway.store.journal import APPLIED, MAILBOX, WAITING, Entry, Journal, Outcome
from gateway.store.staged import Staged

_STREAM_BYTES = 8


class Envelope(NamedTuple):
    """What the mailbox says about a message, apart from its content."""

    afzender: int | None
    bericht_id: str
    soort: str
    """Its type as the mailbox lists it, such as Gv01 or Ha01."""
    volgnummer: int | None = None
    asked: datetime | None = None
    """When we sent the question to which this whole list is the complete answer."""


@dataclass
class Arrival:
    """A message that is being taken in."""

    staged: Staged
    entry: Entry
    """Its row of the journal. The outcome is filled in at the end."""
    earlier: list[Entry]
    """The earlier arrivals of the same content."""
    held: Held | None = None
    """Its row among the held messages, if it was held and is now tried again."""
    is_chosen: bool = False
    """Whether the operator has named this very message, which counts as proof of its order."""
    persoon_id: int | None = None
    """The person whom it is about, once that is found."""

    @property
    def is_repeat(self) -> bool:
        return any(each.key == self.entry.key for each in self.earlier)

    @property
    def earlier_persons(self) -> set[int]:
        """The persons for whom the same content was taken in before."""
        return {
            each.persoon_id for each in self.earlier if each.persoon_id and each.outcome in (*APPLIED, Outcome.SAME)
        }

    @property
    def is_new(self) -> bool:
        """Whether the content is new, or comes a second time in one file or in the mailbox, as for twins."""
        return not self.earlier or any(
            each.stream == self.entry.stream and each.outcome in APPLIED for each in self.earlier
        )


def _arrival(journal: Journal, staged: Staged, now: datetime, stream: bytes, key: bytes) -> Arrival:
    id_ = journal.next_id()
    entry = Entry(
        id=id_,
        arrived=id_,
        ontvangen=datum.tijdstip(now),
        origin=staged.origin,
        stream=stream,
        key=key,
        asked=None,
        bericht=staged.soort,
        fingerprint=staged.fingerprint,
        stamp=staged.version[0],
        versienummer=staged.version[1],
        bars=staged.bars,
        anummer=staged.anummer,
        persoon_id=None,
        outcome=Outcome.HELD,
    )
    return Arrival(staged, entry, journal.with_content(staged.fingerprint))


def from_mailbox(journal: Journal, staged: Staged, envelope: Envelope, now: datetime) -> Arrival:
    """Make the arrival of a message from the mailbox. Its content is part of the key, as numbering can start anew."""
    identity = f"{envelope.afzender} {envelope.bericht_id} {envelope.soort.capitalize()}"
    arrival = _arrival(journal, staged, now, MAILBOX, fingerprint_of(identity.encode() + staged.fingerprint))
    arrival.entry = arrival.entry._replace(
        origin=f"{staged.origin} (from {envelope.afzender}, id {envelope.bericht_id}, number {envelope.volgnummer})",
        bericht=envelope.soort.capitalize(),
        asked=datum.tijdstip(envelope.asked) if envelope.asked else None,
    )
    return arrival


class FileArrivals:
    """Makes an arrival of each message of a load. Call `next` once for each, in the order of the spool."""

    def __init__(self, spool: Spool) -> None:
        self._spool, self._place = spool, -1
        self._stream = self._key = b""
        self._unreached = range(0)
        """The `arrived` numbers that a message has if it stood further on in this file when that was last loaded."""
        self._previous: list[Entry] = []
        """The earlier arrivals of the content of the previous message in this file."""

    def next(self, journal: Journal, staged: Staged, now: datetime) -> Arrival:
        """Make the arrival of the next message. A file that was edited counts as a new file from there on."""
        self._place += 1
        if (name := self._spool.file_at.get(self._place)) is not None:
            self._stream = self._key = journal.stream_of_file(name, staged.fingerprint, os.urandom(_STREAM_BYTES))
            self._previous, self._unreached = [], range(journal.next_id())
        self._key = fingerprint_of(self._key + staged.fingerprint)
        arrival = _arrival(journal, staged, now, self._stream, self._key)
        if repeated := [each.arrived for each in arrival.earlier if each.key == self._key]:
            self._unreached = range(repeated[0] + 1, self._unreached.stop)
        elif any(each.stream == self._stream and each.arrived in self._unreached for each in arrival.earlier):
            self._stream = os.urandom(_STREAM_BYTES)
            arrival.entry = arrival.entry._replace(stream=self._stream)
        return arrival

    def as_copy(self, journal: Journal, arrival: Arrival) -> Entry | None:
        """The journal entry for the latest arrival if it is a copy of an earlier one, and None if it may be news.

        Equal content alone is no proof, because a person can ask for a bar, withdraw it, and ask again. But if the
        load goes on with all that has come for the person since, as a renamed copy of a file does, then applying it
        all again would end where we are.
        """
        previous, self._previous = self._previous, arrival.earlier
        with_effect = [each for each in arrival.earlier if each.outcome in (*APPLIED, *WAITING)]
        without_effect = [each for each in arrival.earlier if each.outcome is Outcome.SAME]
        original = next(iter(with_effect[-1:] + without_effect), None)
        if original is None or original.stream == self._stream:  # A file that has it twice means it twice.
            return None
        since = [each.fingerprint for each in journal.news_since(original, REMEMBERED_MESSAGES + 1)]
        if len(since) > REMEMBERED_MESSAGES or not self._spool.goes_on_with(self._place, since):
            return None
        # A bar that is not among other copies may be a new one, loaded before the lifting that lies in between.
        is_among_copies = since or any(each.stream == original.stream for each in previous)
        return arrival.entry._replace(
            bars=None if is_among_copies else arrival.entry.bars, persoon_id=original.persoon_id, outcome=Outcome.SAME
        )
