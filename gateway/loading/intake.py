"""Takes in one message. It is applied, it is a repeat, it is overtaken, or it is held; the journal records which."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import datetime

import sqlalchemy as sa
from msgspec.structs import replace

from berichten import lo3, persoon
from berichten.base import InputError
from berichten.persoon import Persoonslijst
from berichten.regels import afnemerindicatie
from gateway import erasing
from gateway.limits import CHANGES_MERGED_SINGLY
from gateway.loading import changes, identity, proof, versions
from gateway.loading.arrivals import Arrival
from gateway.loading.followers import Followers
from gateway.loading.holding import Holding
from gateway.loading.persons import Known, Persons
from gateway.loading.profile import Profile
from gateway.loading.proof import Obstacle
from gateway.store import held
from gateway.store import lo3 as lo3_store
from gateway.store.held import Held, Why
from gateway.store.journal import Entry, Journal, Outcome
from gateway.store.staged import Staged

_OLDER = (versions.Order.EARLIER, versions.Order.RECORDED_EARLIER)


class Intake:
    """Takes in messages inside one write transaction. `finish` must come before that ends.

    `batch` has the new messages that `take` will get. What most of them need is fetched in a few queries.
    """

    def __init__(
        self,
        db: sa.Connection,
        followers: Followers,
        now: datetime,
        batch: Sequence[Staged] = (),
        *,
        is_repeatable: bool = False,
    ) -> None:
        self.db, self.now = db, now
        self.persons, self.journal = Persons(db, followers, is_repeatable=is_repeatable), Journal(db)
        self.holding = Holding(self.persons, self.journal, now)
        self.released: Counter[Outcome] = Counter()
        """What became of the messages that were held earlier, and that could now be taken in."""
        self._touched: set[str] = set()
        """The numbers of the persons who have changed in a way that may free a held message."""
        self._unmerged: set[int] = set()
        """The persons with a long history whose LO3 list has changed, and whom `finish` brings up to date at once."""
        self.persons.look_ahead(batch)
        self.journal.look_ahead(staged.fingerprint for staged in batch)

    def finish(self) -> None:
        for known in self.persons.with_ids(self._unmerged):
            if known.lo3:
                self.persons.merge_lijst(
                    known, known.lo3, self._convert(known, known.lo3.lijst), self.now, is_whole=False
                )
        self.persons.flush()
        self.journal.flush()

    def take(self, arrival: Arrival) -> Entry:
        """Take in a message that is not known to be a repeat, and then the held messages that it frees."""
        if self.persons.is_stranger(arrival.staged) and not arrival.earlier:  # The quick way, for a first fill.
            arrival.persoon_id, outcome = self.persons.add(arrival.staged), Outcome.NEW
        else:
            result = self._attempt(arrival)
            outcome = self.holding.hold(arrival, result) if isinstance(result, Obstacle) else result
        entry = self.journal.record(arrival.entry._replace(persoon_id=arrival.persoon_id, outcome=outcome))
        self.release()
        return entry

    def retry(self, waiting: Held, *, is_chosen: bool = False) -> None:
        """Try a held message again. One that the operator has chosen goes ahead of those that wait before it."""
        arrival = self.holding.reopen(waiting, is_chosen=is_chosen)
        result = self._attempt(arrival)
        if isinstance(result, Obstacle):
            if result != (waiting.why, waiting.detail):
                held.set_reason(self.db, waiting.id, *result)
            self.holding.take_precautions(waiting.id, arrival)  # Its person may have come only now.
        else:
            self.holding.end(arrival, result)
            self._touched.update(waiting.numbers)
            self.released[result] += 1

    def release(self, numbers: Iterable[str] = ()) -> None:
        """Try again, oldest first, what is held about these numbers and about the persons who have changed."""
        self._touched.update(numbers)
        while self._touched:
            touched, self._touched = self._touched, set()
            for waiting in held.about(self.db, touched):
                if held.find(self.db, waiting.id):  # A list that was just taken in may have overtaken it.
                    self.retry(waiting)

    def _attempt(self, arrival: Arrival) -> Outcome | Obstacle:
        change = arrival.staged.change
        return self._take_change(arrival, change) if change else self._take_list(arrival)

    # Whole lists

    def _take_list(self, arrival: Arrival) -> Outcome | Obstacle:
        if len(arrival.earlier_persons) == 1:  # We have already decided who this very list is.
            return self.replace(arrival, *self.persons.with_ids(arrival.earlier_persons))
        candidates = self.persons.paired_with(arrival)
        found = identity.identify([pair for _, pair in candidates])
        if found is None:
            return Obstacle(Why.CUT_DOWN, arrival.staged.fault) if arrival.staged.fault else self.add(arrival)
        if isinstance(found, Why):
            return Obstacle(found, arrival.staged.fault)
        known, pair = candidates[found]
        if pair.has_moved_on() and known.order_of(arrival.staged) not in _OLDER:
            return Obstacle(Why.GIVEN_UP_NUMBER, arrival.staged.fault)
        return self.replace(arrival, known)

    def add(self, arrival: Arrival) -> Outcome:
        """Store a whole list as a new person."""
        overtaken = self._overtaken_by(arrival, None)
        arrival.persoon_id = self.persons.add(arrival.staged)
        self._pass_over(overtaken, arrival)
        return Outcome.NEW

    def replace(self, arrival: Arrival, known: Known) -> Outcome | Obstacle:
        """Let a whole list take the place of a stored person's, unless it is or may be the older one."""
        staged, arrival.persoon_id = arrival.staged, known.id
        if refusal := proof.why_not_replace(arrival, known, self.journal):
            return refusal
        overtaken = self._overtaken_by(arrival, known)
        self._touched |= known.profile.numbers
        if staged.lo3_lijst:
            incoming = lo3_store.unpack(staged.lo3_lijst)
            if known.lo3 and incoming.version == versions.NO_VERSION:
                incoming = replace(incoming, version=versions.latest_version(known.lo3), is_past_version=True)
            has_changed = self.persons.merge_lijst(known, incoming, staged.persoonslijst(), self.now, is_whole=True)
        else:
            version = afnemerindicatie.carry_over(known.persoonslijst, staged.persoonslijst())
            has_changed = self.persons.replace_persoon(known, version)
        self._pass_over(overtaken, arrival)  # This comes last, so that the person is not without a bar in between.
        return Outcome.CHANGED if has_changed else Outcome.SAME

    def _overtaken_by(self, arrival: Arrival, known: Known | None) -> list[Arrival]:
        """The held changes that a whole list has overtaken."""
        if not arrival.staged.lo3_lijst:
            return []
        lijst = lo3_store.unpack(arrival.staged.lo3_lijst).lijst
        waiting = self.holding.changes_about(arrival, lijst, known)
        return waiting[: proof.count_overtaken(arrival.entry, lijst, known, waiting)]

    def _pass_over(self, overtaken: Sequence[Arrival], whole_list: Arrival) -> None:
        """End the held changes that a whole list has overtaken, and have the person's other ones tried again."""
        for arrival in overtaken:
            arrival.persoon_id = whole_list.persoon_id
            self.holding.end(arrival, Outcome.OLDER)
            self.released[Outcome.OLDER] += 1
        self._touched.update(self.holding.with_earlier_numbers(whole_list.staged.numbers()))

    # Changes

    def _take_change(self, arrival: Arrival, change: lo3.Bericht) -> Outcome | Obstacle:
        anummer = arrival.staged.anummer or ""
        target = changes.target(arrival, change, self.persons.with_numbers([anummer]))
        if isinstance(target, Outcome):
            return target
        if isinstance(target, Known):
            arrival.persoon_id = target.id
            # Nothing is held of a change to an erased list, or of one that had erased data, except for a bar.
            is_obsolete = (persoon.is_erased(target.persoonslijst) and change.soort != "Ng01") or arrival.staged.fault
            if is_obsolete and not self._is_number_in_doubt(anummer, arrival.held):
                if not arrival.entry.bars:
                    return Outcome.OLDER
                arrival.staged = erasing.cut_down_change(arrival.staged)
                return Obstacle(Why.CUT_DOWN, arrival.staged.fault)
        before = arrival.held.id if arrival.held else None
        if not arrival.is_chosen and held.is_blocked(self.db, anummer, arrival.entry.stream, before):
            # Apply an Ng01 at once, so that a withdrawn person is not delivered while earlier changes are held.
            if change.soort == "Ng01" and isinstance(target, Known) and not self._is_number_in_doubt(anummer):
                self._apply(arrival, change, target)
            return Obstacle(Why.WAITS)
        result = Obstacle(target) if isinstance(target, Why) else self._apply(arrival, change, target)
        if isinstance(result, Obstacle) and changes.is_late_repeat(arrival, change, result.why):
            return Outcome.SAME
        return result

    def _is_number_in_doubt(self, anummer: str, own: Held | None = None) -> bool:
        others = (each for each in held.about(self.db, [anummer]) if not own or each.id != own.id)
        return any(each.is_about_identity or each.nieuw_anummer for each in others)

    def _apply(self, arrival: Arrival, change: lo3.Bericht, known: Known) -> Outcome | Obstacle:
        """Apply a change to the person's stored LO3 list, and merge the result into the person."""
        if known.lo3 is None:
            return Obstacle(Why.NO_LIJST)
        is_merged_later = known.stored.revisie > CHANGES_MERGED_SINGLY and changes.is_routine(change)
        try:
            lijst = lo3.apply_change(known.lo3.lijst, change, is_new=arrival.is_new)
            if lijst is known.lo3.lijst:
                return Outcome.SAME
            # A change that is merged later is still checked now, by converting the rows that it can have touched.
            fresh = self._convert(known, changes.latest_rows(lijst) if is_merged_later else lijst)
        except InputError as error:
            return Obstacle(Why.DOES_NOT_FIT if isinstance(error, lo3.DoesNotFit) else Why.INVALID, error.cause)
        changed = replace(known.lo3, lijst=lijst, is_past_version=arrival.entry.version == versions.NO_VERSION)
        if is_merged_later:
            lo3_store.save(self.db, known.id, changed)
            self._unmerged.add(known.id)
            return Outcome.CHANGED
        if proof.lifts_without_proof(arrival, known, fresh, self.journal):
            return Obstacle(Why.LIFTS_A_BAR)
        before, after = known.profile, Profile.of(fresh, lijst)
        # After a lifting, a bar in a message that is still held must count again.
        if arrival.entry.bars is False or (before.numbers, before.is_standing) != (after.numbers, after.is_standing):
            self._touched |= before.numbers | after.numbers
        self.persons.merge_lijst(known, changed, fresh, self.now, is_whole=False)
        return Outcome.CHANGED

    def _convert(self, known: Known, lijst: lo3.Lijst) -> Persoonslijst:
        return lo3.convert(lijst, self.now, keys=self.persons.keys_for(known, "list"))
