"""Takes in one person or message: it is stored, passed over, or kept for the operator."""

from collections import Counter
from collections.abc import Iterable
from datetime import datetime
from typing import NamedTuple

from berichten import lo3
from berichten.base import InputError, datum
from berichten.persoon import Persoonslijst, blob, merge
from berichten.regels import afnemerindicatie
from gateway.loading import changes, versions
from gateway.loading.identity import identify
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
        kept = lo3_store.unpack(staged.kept) if staged.kept else None
        for known in candidates if kept and not arrival.is_live else ():
            if known.kept and versions.is_repeat(staged.fingerprint, known.kept.trail, arrival.among):
                return Outcome.SAME
        incoming = Profile.of(blob.unpack(staged.persoon), kept.lijst if kept else None, staged.oud_anummer)
        found = identify([known.profile for known in candidates], incoming)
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
            kept.trail[:0] = self._settle_changes(staged, kept.lijst, arrival, None)
            staged.kept = lo3_store.pack(kept)
        self.register.add(staged)
        self._touched.update(staged.numbers())
        return Outcome.NEW

    def replace(self, known: Known, staged: Staged, arrival: Arrival) -> Outcome:
        """A version of this person takes the place of the stored one, if it is the newer."""
        if refusal := _why_not(known, staged, arrival):
            return refusal
        stored, incoming = known.stored.persoonslijst, blob.unpack(staged.persoon)
        self._touched.update(staged.numbers(), filter(None, (stored.bsn, stored.anummer)))
        if not staged.kept:
            self.register.keep_lijst(known.stored.id, None)
            self.register.replace(known.stored, afnemerindicatie.carry_over(stored, incoming))
            return Outcome.CHANGED
        kept = lo3_store.unpack(staged.kept)
        kept.trail[:0] = self._settle_changes(staged, kept.lijst, arrival, known)
        if known.kept:
            kept.trail[:0] = known.kept.trail
            if kept.version == versions.NO_VERSION:
                kept.version, kept.is_past_version = known.kept.version, True
        return self._merge(known, kept, incoming)

    def _merge(self, known: Known, kept: Kept, fresh: Persoonslijst) -> Outcome:
        self.register.keep_lijst(known.stored.id, kept)
        merged = merge(known.stored.persoonslijst, fresh, self.now, keep=lo3.silent_about(kept.lijst))
        if merged is None:
            return Outcome.SAME
        self.register.replace(known.stored, merged)
        return Outcome.CHANGED

    def _settle_changes(self, staged: Staged, lijst: lo3.Lijst, arrival: Arrival, known: Known | None) -> list[bytes]:
        """A whole list takes the place of the changes that were held before it came. Gives their fingerprints."""
        numbers = {staged.anummer, staged.oud_anummer, known.stored.persoonslijst.anummer if known else None}
        waiting = [each for each in held.about(self.db, set(filter(None, numbers))) if each.id != arrival.held_as]
        # A change that may be about somebody else stays.
        contested = {each.anummer for each in waiting if each.kind is Kind.CONFLICT}
        contested |= {each.anummer for each in waiting if self._is_held_by_another(each.anummer, known)}
        settled = []
        for each in waiting:
            if each.kind is Kind.CONFLICT or each.anummer in contested:
                continue
            change = Staged.unpack(held.inhoud(self.db, each.id)).change
            assert change
            if (arrival.held_as and each.id > arrival.held_as) or changes.follows(change, lijst):
                break
            held.remove(self.db, each.id)
            settled.append(each.vingerafdruk)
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
        if waiting:
            return Obstacle(Why.WAITS)
        target = changes.target(change, candidates)
        may_be_old = bool(earlier) and not arrival.is_live
        if isinstance(target, Known) and may_be_old and target not in earlier and not arrival.held_as:
            return Obstacle(Why.SEVERAL_PERSONS)  # It was once about somebody else who had this number.
        result = Obstacle(target) if isinstance(target, Why) else self._apply(target, staged, change)
        if isinstance(result, Obstacle) and may_be_old and not changes.bars(change):
            return Outcome.SAME
        return result

    def _apply(self, known: Known, staged: Staged, change: lo3.Bericht) -> Outcome | Obstacle:
        if known.kept is None:
            return Obstacle(Why.NO_LIJST)
        kept = known.kept
        try:
            lijst = lo3.apply_change(kept.lijst, change)
            if lijst is kept.lijst:
                if staged.fingerprint not in kept.trail:
                    kept.trail.append(staged.fingerprint)
                    self.register.keep_lijst(known.stored.id, kept)
                return Outcome.SAME
            fresh = lo3.convert(lijst, self.now)
        except InputError as error:
            return Obstacle(Why.DOES_NOT_FIT if isinstance(error, lo3.DoesNotFit) else Why.INVALID, error.cause)
        before, after = known.profile, Profile.of(fresh, lijst)
        if (before.numbers, before.is_standing) != (after.numbers, after.is_standing):
            self._touched |= before.numbers | after.numbers
        trail = [*kept.trail, staged.fingerprint]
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
            held.add(self.db, entry, staged.pack())
            self.register.note(staged)
        return Outcome.HELD if kind is Kind.CHANGE else Outcome.CONFLICT

    def retry(self, entry: Held) -> Outcome | None:
        """Try one again, whatever waits before it. None if it stays."""
        result = self._attempt(Staged.unpack(held.inhoud(self.db, entry.id)), Arrival(held_as=entry.id))
        if isinstance(result, Obstacle):
            if result != (entry.why, entry.detail):
                held.set_reason(self.db, entry.id, *result)
            return None
        held.remove(self.db, entry.id)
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
                if entry.kind is Kind.CHANGE and entry.anummer in blocked:
                    continue
                if held.find(self.db, entry.id) and not self.retry(entry):
                    blocked.add(entry.anummer)


def _why_not(known: Known, staged: Staged, arrival: Arrival) -> Outcome | None:
    """Why a version of this person is no news."""
    stored = known.stored.persoonslijst
    if not staged.kept:
        return versions.why_not_persoonslijst(stored, afnemerindicatie.carry_over(stored, blob.unpack(staged.persoon)))
    incoming = lo3_store.unpack(staged.kept)
    if known.kept is None:
        return Outcome.OLDER if versions.precedes(incoming.lijst, stored) else None
    return versions.why_not_lijst(known.kept, incoming, is_resend=arrival.is_live or staged.soort == "Ag31")
