"""The messages that wait for the operator or for the register's answer, as one transaction sees them."""

from collections.abc import Callable, Collection, Iterable
from datetime import datetime

from berichten.lo3 import Lijst
from gateway.loading import changes, identity, precautions, versions
from gateway.loading.arrivals import Arrival
from gateway.loading.persons import Known, Persons
from gateway.loading.proof import Obstacle
from gateway.store import held, personen
from gateway.store.held import Held, Kind
from gateway.store.journal import Journal, Outcome
from gateway.store.staged import Staged


class Holding:
    """Puts messages on hold, finds those of a person, and ends their wait."""

    def __init__(self, persons: Persons, journal: Journal, now: datetime) -> None:
        self.persons, self.journal, self.db, self.now = persons, journal, persons.db, now

    def hold(self, arrival: Arrival, obstacle: Obstacle) -> Outcome:
        """Store a message with the reason why it waits. A bar in it counts at once."""
        staged, entry, change = arrival.staged, arrival.entry, arrival.staged.change
        if not change and not entry.is_from_mailbox and any(e.outcome is Outcome.CONFLICT for e in arrival.earlier):
            return Outcome.SAME  # The operator already has this very list to decide on.
        waiting = Held(
            id=0,
            kind=Kind.CHANGE if change else Kind.CONFLICT,
            why=obstacle.why,
            detail=obstacle.detail,
            ontvangen=entry.ontvangen,
            origin=staged.origin,
            bericht=staged.soort,
            bsn=staged.bsn,
            anummer=staged.anummer,
            vingerafdruk=staged.fingerprint,
            nieuw_anummer=change.new_anummer if change else None,
            journal_id=entry.id,
        )
        self.take_precautions(held.add(self.db, waiting, staged.pack()), arrival)
        # A bar that waits under the person's new number can be traced to the person only now.
        for other in held.about(self.db, self._with_later_numbers([waiting.nieuw_anummer])):
            self.take_precautions(other.id, self.reopen(other))
        self.persons.mark_in_use(staged)
        return Outcome.HELD if change else Outcome.CONFLICT

    def reopen(self, waiting: Held, *, is_chosen: bool = False) -> Arrival:
        """Make an arrival of a held message, so that it can be tried again."""
        entry = self.journal.find(waiting.journal_id)
        earlier = [each for each in self.journal.with_content(entry.fingerprint) if each.arrived < entry.arrived]
        staged = Staged.unpack(held.inhoud(self.db, waiting.id))
        return Arrival(staged, entry, earlier, waiting, is_chosen, entry.persoon_id)

    def end(self, arrival: Arrival, outcome: Outcome) -> None:
        """Stop holding a message, lift the precautions that were taken for it, and record what became of it."""
        assert arrival.held
        held.remove(self.db, arrival.held.id)
        self.persons.lift_precautions(arrival.held.id)
        self.journal.settle(arrival.entry, outcome, arrival.persoon_id)

    def changes_about(self, arrival: Arrival, lijst: Lijst, known: Known | None) -> list[Arrival]:
        """The changes that were held before a whole list came, and that can only be about its person."""
        own = {arrival.staged.anummer, arrival.staged.oud_anummer, known.anummer if known else None}
        own |= self._numbers_before(arrival.staged.anummer, lijst)
        # Changes also wait under the numbers that the person had in between.
        waiting = [each for each in held.about(self.db, self._with_later_numbers(own)) if each != arrival.held]
        contested = {each.anummer for each in waiting if each.is_about_identity}
        contested |= {number for number in {each.anummer for each in waiting} if self._has_other_holder(number, known)}
        theirs = (self.reopen(each) for each in waiting if each.kind is Kind.CHANGE and each.anummer not in contested)
        return [each for each in theirs if each.entry.arrived < arrival.entry.arrived]

    def _with_later_numbers(self, numbers: Iterable[str | None]) -> set[str]:
        """These A-nummers, with those that held changes would give to their persons."""
        return _with_all(numbers, lambda found: held.renumbered_from(self.db, found))

    def _numbers_before(self, anummer: str | None, lijst: Lijst) -> set[str | None]:
        """The A-nummers that a list had before this one, by the held renumberings that have its name and birth."""
        numbers = self.with_earlier_numbers([anummer])
        renumberings = (self.reopen(each) for each in held.about(self.db, numbers) if each.nieuw_anummer in numbers)
        return {
            change.about
            for each in renumberings
            if (change := each.staged.change) and changes.may_be_the_person(change, lijst)
        }

    def with_earlier_numbers(self, numbers: Iterable[str | None]) -> set[str]:
        """These A-nummers, with those that held changes would replace by them."""
        return _with_all(numbers, lambda found: held.renumbered_to(self.db, found))

    def _has_other_holder(self, anummer: str | None, known: Known | None) -> bool:
        others = (each for each in personen.find(self.db, "anummer", anummer) if not known or each.id != known.id)
        return any(personen.is_standing(each.persoonslijst) for each in others)

    def take_precautions(self, held_id: int, arrival: Arrival) -> None:
        """If a held message brings a bar, bar the stored persons whom it may be about."""
        bars = precautions.of_message(arrival.staged)
        for known in self._may_be_about(arrival) if bars else ():
            self.persons.take_precaution(known, held_id, bars, self.now)

    def _may_be_about(self, arrival: Arrival) -> list[Known]:
        staged = arrival.staged
        if not staged.change:
            return [
                known
                for known, pair in self.persons.paired_with(arrival)
                if identity.may_be_one_person(pair) and known.order_of(staged) is not versions.Order.EARLIER
            ]
        # The person may still have an older number, because the Wa11 that gives the new one is held too.
        numbers = self.with_earlier_numbers([staged.anummer])
        candidates = self.persons.with_numbers(numbers)
        # If nobody has the number, the bar may have come late, after the person was given a new one. A list without
        # history does not show that, but a held Wa11 does.
        return (
            [known for known in candidates if known.anummer in numbers]
            or candidates
            or [
                known
                for known in self.persons.with_numbers(self._with_later_numbers([staged.anummer]))
                if known.lo3 and staged.anummer in self._numbers_before(known.anummer, known.lo3.lijst)
            ]
        )


def _with_all(numbers: Iterable[str | None], linked_to: Callable[[Collection[str]], set[str]]) -> set[str]:
    """These numbers, with all that are linked to them directly or in several steps."""
    found = latest = set(filter(None, numbers))
    while latest and (latest := linked_to(latest) - found):
        found = found | latest
    return found
