"""Takes in one person or message: it is stored, passed over, or kept for the operator."""

from collections import Counter
from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from berichten import lo3
from berichten.base import InputError, datum
from berichten.persoon import Persoonslijst, merge
from berichten.regels import afnemerindicatie
from gateway.loading import changes, precautions, versions
from gateway.loading.identity import identify, may_be
from gateway.loading.outcome import Outcome
from gateway.loading.profile import Profile
from gateway.loading.register import Known, Register
from gateway.loading.staged import Staged
from gateway.store import held, personen
from gateway.store import lo3 as lo3_store
from gateway.store.held import Held, Kind, Why
from gateway.store.lo3 import Kept


class Obstacle(NamedTuple):
    """Why something is kept for the operator."""

    why: Why
    detail: str = ""


class Arrival(NamedTuple):
    """How a person or message comes in."""

    among: versions.Among | None = None
    """The load that it is a part of."""
    is_live: bool = False
    """The register has just sent it, so it is no old file that is loaded again."""
    held_as: int | None = None
    """Its id, if it was kept until now."""
    is_chosen: bool = False
    """The operator has named this very change to be tried again."""


class Intake:
    """Works inside one transaction. `finish` must come before that ends."""

    def __init__(self, register: Register, now: datetime) -> None:
        self.register, self.db, self.now = register, register.db, now
        self.released: Counter[Outcome] = Counter()
        """What became of things that were kept earlier, and that could now be taken in."""
        self._touched: set[str] = set()
        """The numbers of which something has changed that may free what is kept."""

    def finish(self) -> None:
        self.register.flush()

    def take(self, staged: Staged, arrival: Arrival) -> Outcome:
        result = self._attempt(staged, arrival)
        if isinstance(result, Obstacle):
            return self._keep(staged, result)
        self.release()
        return result

    def _attempt(self, staged: Staged, arrival: Arrival) -> Outcome | Obstacle:
        return self._change(staged, staged.change, arrival) if staged.change else self._whole(staged, arrival)

    # Whole persons

    def _whole(self, staged: Staged, arrival: Arrival) -> Outcome | Obstacle:
        candidates = self.register.candidates(staged)
        if not candidates:
            return self.add(staged, arrival)
        for known in candidates if staged.kept and not arrival.is_live else ():
            if known.kept and versions.is_repeat(staged.fingerprint, known.kept.trail, arrival.among):
                return Outcome.SAME
        found = identify([known.profile for known in candidates], self.register.profile_of(staged))
        if found.conflict:
            return Obstacle(found.conflict)
        if found.place is None:
            return self.add(staged, arrival)
        known = candidates[found.place]
        if found.has_moved_on and not _why_not(known, staged, arrival):
            has_come_before = known.kept and staged.fingerprint in known.kept.trail
            return Outcome.OLDER if has_come_before else Obstacle(Why.GIVEN_UP_NUMBER)
        return self.replace(known, staged, arrival)

    def add(self, staged: Staged, arrival: Arrival) -> Outcome:
        if staged.kept:
            kept = lo3_store.unpack(staged.kept)
            settled = self._settled_by(staged, kept.lijst, arrival, None)
            kept.trail[:0] = [each.vingerafdruk for each in settled]
            self._remove(settled)
            staged.kept = lo3_store.pack(kept)
        self.register.add(staged)
        self._touched.update(staged.numbers())
        return Outcome.NEW

    def replace(self, known: Known, staged: Staged, arrival: Arrival) -> Outcome:
        """A version of this person takes the place of the stored one, if it is the newer."""
        if refusal := _why_not(known, staged, arrival):
            return refusal
        stored, incoming = known.persoonslijst, staged.persoonslijst()
        self._touched.update(staged.numbers(), filter(None, (stored.bsn, stored.anummer)))
        if not staged.kept:
            self.register.keep_lijst(known.stored.id, None)
            self.register.replace(known.stored, afnemerindicatie.carry_over(stored, incoming))
            return Outcome.CHANGED
        kept = lo3_store.unpack(staged.kept)
        settled = self._settled_by(staged, kept.lijst, arrival, known)
        kept.trail[:0] = [each.vingerafdruk for each in settled]
        if known.kept:
            kept.trail[:0] = known.kept.trail
            if kept.version == versions.NO_VERSION:
                kept.version, kept.is_past_version = known.kept.version, True
        outcome = self._merge(known, kept, incoming)
        self._remove(settled)  # Only now, so that the person is not without a bar in between.
        return outcome

    def _remove(self, entries: Iterable[Held]) -> None:
        for entry in entries:
            self.register.remove_held(entry.id)

    def _merge(self, known: Known, kept: Kept, fresh: Persoonslijst) -> Outcome:
        self.register.keep_lijst(known.stored.id, kept)
        keep, erase = lo3.silent_about(kept.lijst), lo3.stillborn(kept.lijst, self.now)
        merged = merge(known.persoonslijst, fresh, self.now, keep=keep, erase=erase)
        if merged is None:
            return Outcome.SAME
        self.register.replace(known.stored, merged)
        return Outcome.CHANGED

    def _settled_by(self, staged: Staged, lijst: lo3.Lijst, arrival: Arrival, known: Known | None) -> list[Held]:
        """The changes that were held before a whole list came, and of which it takes the place."""
        numbers = {staged.anummer, staged.oud_anummer, known.stored.persoonslijst.anummer if known else None}
        for old, new in self._held_renumberings():  # Changes also wait under the numbers that it had in between.
            if old in numbers:
                numbers.add(new)
        waiting = [each for each in held.about(self.db, set(filter(None, numbers))) if each.id != arrival.held_as]
        # A change that may be about somebody else stays.
        contested = {each.anummer for each in waiting if each.kind is Kind.CONFLICT}
        contested |= {each.anummer for each in waiting if self._is_held_by_another(each.anummer, known)}
        settled = []
        for each in waiting:
            if each.kind is Kind.CONFLICT or each.anummer in contested:
                continue
            change = self._content(each).change
            assert change
            if (arrival.held_as and each.id > arrival.held_as) or changes.follows(change, lijst):
                break
            settled.append(each)
        return settled

    def _is_held_by_another(self, anummer: str | None, known: Known | None) -> bool:
        holders = [
            each for each in personen.find(self.db, "anummer", anummer) if not known or each.id != known.stored.id
        ]
        return any(personen.is_standing(each.persoonslijst) for each in holders)

    # Changes

    def _change(self, staged: Staged, change: lo3.Bericht, arrival: Arrival) -> Outcome | Obstacle:
        anummer = staged.anummer or ""
        candidates = self.register.with_anummer(anummer)
        waiting = [] if arrival.held_as else held.about(self.db, [anummer])
        trails = [known.kept.trail for known in candidates if known.kept]
        if not arrival.is_live:
            tail = [each.vingerafdruk for each in waiting if each.kind is Kind.CHANGE]
            if any(versions.is_repeat(staged.fingerprint, trail + tail, arrival.among) for trail in trails or [[]]):
                return Outcome.HELD if staged.fingerprint in tail else Outcome.SAME
        earlier = [known for known in candidates if known.kept and staged.fingerprint in known.kept.trail]
        if change.soort == "Ng01" and not all(known.profile.is_standing for known in earlier):
            return Outcome.SAME  # It must not hit the list that shares its number with the withdrawn one.
        target = changes.target(change, candidates)
        if waiting:
            is_certain = all(each.kind is Kind.CHANGE and each.bericht != "Wa11" for each in waiting)
            if change.soort == "Ng01" and is_certain and isinstance(target, Known):
                self._apply(target, change)  # A withdrawal does not wait. When its turn comes, it is a repeat.
            return Obstacle(Why.WAITS)
        may_be_old = bool(earlier) and not arrival.is_live
        if isinstance(target, Known) and target.profile.is_standing and len(candidates) > 1 and not arrival.is_chosen:
            # It may date from when somebody else had this number, and must not fall to the one who is left.
            was_for_another = may_be_old and target not in earlier
            if was_for_another or arrival.held_as:
                return Obstacle(Why.SEVERAL_PERSONS)
        result = Obstacle(target) if isinstance(target, Why) else self._apply(target, change, staged.fingerprint)
        if isinstance(result, Obstacle) and may_be_old and not precautions.of_change(change):
            return Outcome.SAME  # A late repeat. A bar must never be lost as one.
        return result

    def _apply(self, known: Known, change: lo3.Bericht, fingerprint: bytes | None = None) -> Outcome | Obstacle:
        """With its fingerprint, it is remembered as having come."""
        if known.kept is None:
            return Obstacle(Why.NO_LIJST)
        kept = known.kept
        try:
            lijst = lo3.apply_change(kept.lijst, change)
            if lijst is kept.lijst:
                if fingerprint and fingerprint not in kept.trail:
                    kept.trail.append(fingerprint)
                    self.register.keep_lijst(known.stored.id, kept)
                return Outcome.SAME
            fresh = lo3.convert(lijst, self.now)
        except InputError as error:
            return Obstacle(Why.DOES_NOT_FIT if isinstance(error, lo3.DoesNotFit) else Why.INVALID, error.cause)
        before, after = known.profile, Profile.of(fresh, lijst)
        if (before.numbers, before.is_standing) != (after.numbers, after.is_standing):
            self._touched |= before.numbers | after.numbers
        trail = [*kept.trail, fingerprint] if fingerprint else kept.trail
        return self._merge(known, Kept(lijst, trail, kept.whole, kept.version, is_past_version=True), fresh)

    # What is kept for the operator

    def _keep(self, staged: Staged, obstacle: Obstacle) -> Outcome:
        kind = Kind.CHANGE if staged.change else Kind.CONFLICT
        if kind is Kind.CHANGE or not held.holds(self.db, staged.fingerprint):
            entry = Held(
                id=0,
                kind=kind,
                why=obstacle.why,
                detail=obstacle.detail,
                ontvangen=datum.tijdstip(self.now),
                bron=staged.bron,
                bericht=staged.soort,
                bsn=staged.bsn,
                anummer=staged.anummer,
                vingerafdruk=staged.fingerprint,
            )
            self._take_precautions(held.add(self.db, entry, staged.pack()), staged)
            self.register.note(staged)
        return Outcome.HELD if kind is Kind.CHANGE else Outcome.CONFLICT

    def _content(self, entry: Held) -> Staged:
        return Staged.unpack(held.inhoud(self.db, entry.id))

    def _held_renumberings(self) -> list[tuple[str | None, str | None]]:
        """The old and the new A-nummer of each Wa11 that is held, oldest first."""
        found = (self._content(entry).change for entry in held.of_type(self.db, "Wa11"))
        return [(change.about, change.anummer) for change in found if change]

    def _take_precautions(self, held_id: int, staged: Staged) -> None:
        bars = precautions.of_change(staged.change) if staged.change else precautions.of_person(staged.persoonslijst())
        for known in self._may_be_about(staged) if bars else ():
            self.register.take_precaution(known, held_id, bars, self.now)

    def _may_be_about(self, staged: Staged) -> list[Known]:
        if not staged.change:
            incoming, found = self.register.profile_of(staged), self.register.candidates(staged)
            return [each for each in found if may_be(each.profile, incoming) and not _is_older(each, staged)]
        numbers = {staged.anummer}
        for old, new in reversed(self._held_renumberings()):  # Its person may still wait for that number.
            if new in numbers:
                numbers.add(old)
        found = [each for number in filter(None, numbers) for each in self.register.with_anummer(number)]
        return list({each.stored.id: each for each in found if each.profile.anummer in numbers}.values())

    def retry(self, entry: Held, *, is_chosen: bool = False) -> Outcome | None:
        """Try one again, whatever waits before it. None if it stays."""
        staged = self._content(entry)
        result = self._attempt(staged, Arrival(held_as=entry.id, is_chosen=is_chosen))
        if isinstance(result, Obstacle):
            if result != (entry.why, entry.detail):
                held.set_reason(self.db, entry.id, *result)
            self._take_precautions(entry.id, staged)
            return None
        self.register.remove_held(entry.id)
        self._touched.update(entry.numbers)
        self.released[result] += 1
        return result

    def release(self, numbers: Iterable[str] = ()) -> None:
        """Try again, in order, what is kept about these numbers and about those of which something has changed."""
        self._touched.update(numbers)
        while self._touched:
            asked, self._touched = self._touched, set()
            blocked: set[str | None] = set()
            for entry in held.about(self.db, asked):
                if not held.find(self.db, entry.id):
                    continue
                if entry.kind is Kind.CHANGE and entry.anummer in blocked:
                    self._take_precautions(entry.id, self._content(entry))  # Its person may have come only now.
                elif not self.retry(entry):
                    blocked.add(entry.anummer)


def _is_older(known: Known, staged: Staged) -> bool:
    return _why_not(known, staged, Arrival()) is Outcome.OLDER


def _why_not(known: Known, staged: Staged, arrival: Arrival) -> Outcome | None:
    """Why a version of this person is no news."""
    stored = known.persoonslijst
    if not staged.kept:
        version = afnemerindicatie.carry_over(stored, staged.persoonslijst())
        if known.kept and versions.succeeds(version, known.kept, stored):
            return None
        return versions.why_not_persoonslijst(stored, version)
    incoming = lo3_store.unpack(staged.kept)
    if known.kept is None:
        return Outcome.OLDER if versions.precedes(incoming.lijst, stored) else None
    return versions.why_not_lijst(known.kept, incoming, is_resend=arrival.is_live or staged.soort == "Ag31")
