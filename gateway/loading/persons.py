"""The stored persons as one transaction of a load sees them: finding candidates, adding, and storing new versions."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cached_property

import sqlalchemy as sa

from berichten import lo3, persoon
from berichten.persoon import NewKey, Persoonslijst, between_versions, merge
from berichten.regels import afnemerindicatie
from gateway import erasing
from gateway.loading import precautions, versions
from gateway.loading.arrivals import Arrival
from gateway.loading.followers import Followers
from gateway.loading.identity import Pair
from gateway.loading.profile import Profile
from gateway.loading.staged import emptied, keys_for
from gateway.store import held, index, personen
from gateway.store import lo3 as lo3_store
from gateway.store.database import insert_many
from gateway.store.staged import Staged

_MOST_WITH_ONE_GEBOORTERIJ = 3
"""A row of birth that more persons have is a copy, as in test data, and says nothing of who they are."""
_MOST_NAMESAKES = 20
"""How many persons with one geslachtsnaam and date of birth are opened in search of a twin."""
_MOST_TERMS = 100_000
"""How many rows of the index that search may count."""

_term = index.zoekterm.c
_AMONG = _term.waarde.in_(sa.bindparam("waarden", expanding=True))
_WITH_NUMBER = sa.select(_term.waarde, _term.persoon_id).where(_term.veld.in_(index.NUMBER_FIELDS), _AMONG)
_WITH_GEBOORTERIJ = (
    sa.select(_term.persoon_id).where(_term.veld == index.GEBOORTERIJ, _AMONG).limit(_MOST_WITH_ONE_GEBOORTERIJ + 1)
)
_GEBOORTERIJEN = sa.select(_term.waarde).where(_term.veld == index.GEBOORTERIJ, _AMONG).distinct()
_WITH_PRECAUTION = sa.select(_term.persoon_id).where(_term.veld == index.PRECAUTION, _AMONG)


class Known:
    """A stored person, with its LO3 list if it has one."""

    def __init__(self, db: sa.Connection, stored: personen.Stored) -> None:
        self._db, self.stored = db, stored
        self.id, self.anummer = stored.id, stored.persoonslijst.anummer

    @cached_property
    def persoonslijst(self) -> Persoonslijst:
        """The person as the register gave it, without the bars that the gateway added as a precaution."""
        return precautions.bare(self.stored.persoonslijst)

    @cached_property
    def lo3(self) -> lo3_store.StoredLijst | None:
        return lo3_store.find(self._db, self.id)

    @cached_property
    def profile(self) -> Profile:
        return Profile.of(self.stored.persoonslijst, self.lo3.lijst if self.lo3 else None)

    def order_of(self, staged: Staged) -> versions.Order:
        """How a whole list of either format stands to this person."""
        stored = self.persoonslijst
        if staged.fault:
            return versions.of_cut_down(self.lo3, stored, staged.version)
        if staged.lo3_lijst:
            lijst = lo3_store.unpack(staged.lo3_lijst).lijst
            if self.lo3:
                return versions.of_lijsten(self.lo3, lijst, is_sent_to_replace=staged.soort == "Ag31")
            return versions.of_lijst_after_persoon(stored, lijst)
        if self.lo3:
            return versions.of_persoon_after_lijst(self.lo3, stored.laatste_wijziging, staged.persoonslijst())
        if staged.is_erased:
            return versions.of_personen(stored, emptied(staged).persoonslijst())
        return versions.of_personen(stored, afnemerindicatie.carry_over(stored, staged.persoonslijst()))


def _holders(db: sa.Connection, numbers: Collection[str]) -> list[tuple[str, int]]:
    """Each of these numbers with each person who has or had it."""
    return [(waarde, id_) for waarde, id_ in db.execute(_WITH_NUMBER, {"waarden": list(numbers)})] if numbers else []


def candidate_ids(db: sa.Connection, staged: Staged) -> set[int]:
    """The stored persons that a whole list may be a version of."""
    numbers = staged.numbers()
    ids = {id_ for _, id_ in _holders(db, numbers)}
    for geboorterij in staged.geboorterijen():
        found = db.scalars(_WITH_GEBOORTERIJ, {"waarden": [geboorterij]}).all()
        ids.update(found if len(found) <= _MOST_WITH_ONE_GEBOORTERIJ else ())
    return ids if numbers else ids.union(personen.ids_without_numbers(db))


class Persons:
    """Finds and stores persons. New ones are inserted together, so `flush` must come before the transaction ends."""

    def __init__(self, db: sa.Connection, followers: Followers, *, is_repeatable: bool = False) -> None:
        self._is_repeatable = is_repeatable
        self.db, self.followers = db, followers
        self._last_id = personen.last_id(db)
        self._new: list[Staged] = []
        self._in_use: set[str] = set()
        """The numbers and rows of birth, among those of the batch in hand, that something stored or held has."""

    # Finding persons

    def look_ahead(self, batch: Sequence[Staged]) -> None:
        """Fetch what `is_stranger` needs for a batch, and lock the batch's persons in the order that all writers do."""
        numbers = {number for staged in batch for number in staged.numbers()}
        holders = _holders(self.db, numbers)
        personen.lock(self.db, {id_ for _, id_ in holders})
        self._in_use.update(number for number, _ in holders)
        self._in_use.update(held.numbers_among(self.db, numbers))
        if geboorterijen := {rij for staged in batch for rij in staged.geboorterijen()}:
            self._in_use.update(self.db.scalars(_GEBOORTERIJEN, {"waarden": list(geboorterijen)}))

    def is_stranger(self, staged: Staged) -> bool:
        """Whether this is a usable whole list that has nothing in common with what is stored or held."""
        numbers = staged.numbers()
        return bool(numbers) and not staged.fault and self._in_use.isdisjoint([*numbers, *staged.geboorterijen()])

    def mark_in_use(self, staged: Staged) -> None:
        self._in_use.update(
            staged.numbers(),
            staged.geboorterijen(),
            filter(None, [staged.anummer, staged.change.new_anummer if staged.change else None]),
        )

    def with_ids(self, ids: Collection[int]) -> list[Known]:
        self.flush()
        return [Known(self.db, stored) for stored in personen.by_ids(self.db, ids, for_update=True)] if ids else []

    def with_numbers(self, numbers: Collection[str]) -> list[Known]:
        """The persons who have one of these numbers, or once had it."""
        self.flush()
        return self.with_ids({id_ for _, id_ in _holders(self.db, numbers)})

    def paired_with(self, arrival: Arrival) -> list[tuple[Known, Pair]]:
        """Each stored person that a whole list may be a version of, beside that list."""
        self.flush()
        staged = arrival.staged
        candidates = self.with_ids(candidate_ids(self.db, staged))
        lijst = lo3_store.unpack(staged.lo3_lijst).lijst if staged.lo3_lijst else None
        incoming = Profile.of(staged.persoonslijst(), lijst, staged.oud_anummer)
        if arrival.entry.is_from_mailbox or staged.soort == "Ag31":
            is_renamed = any(each.profile.voornamen.now != incoming.voornamen.now for each in candidates)
            incoming = replace(incoming, is_checked=not (is_renamed and self._has_namesake(incoming)))
        return [(known, Pair(known.profile, incoming)) for known in candidates]

    def _has_namesake(self, profile: Profile) -> bool:
        """Whether a stored person has all of this name and date of birth. The list may then be that of a twin."""
        values = {
            "Persoon.Geboorte.Datum": profile.geboortedatum.now or "",
            "Persoon.SamengesteldeNaam.Geslachtsnaamstam": profile.geslachtsnaam.now or "",
        }
        conditions = [index.Condition(element, [(value, value)]) for element, value in values.items()]
        found = personen.by_ids(self.db, index.candidates(self.db, conditions, _MOST_NAMESAKES, _MOST_TERMS) or ())
        return any(Profile.of(each.persoonslijst).voornamen.now == profile.voornamen.now for each in found)

    # Storing persons

    def add(self, staged: Staged) -> int:
        """Store a whole list as a new person, and give its id."""
        if staged.is_erased:
            staged = emptied(staged)
        self._new.append(staged)
        self.mark_in_use(staged)
        self._last_id += 1
        return self._last_id

    def flush(self) -> None:
        if not self._new:
            return
        db, ids = self.db, range(self._last_id - len(self._new) + 1, self._last_id + 1)
        new, self._new = list(zip(ids, self._new, strict=True)), []
        insert_many(db, personen.persoon, [personen.new_row(id_, s.bsn, s.anummer, s.persoon) for id_, s in new])
        insert_many(db, index.zoekterm, [(v, w, id_, actueel) for id_, s in new for v, w, actueel in s.terms])
        insert_many(db, lo3_store.lo3_lijst, [(id_, staged.lo3_lijst) for id_, staged in new if staged.lo3_lijst])
        self.followers.added(db, ids)

    def keys_for(self, known: Known, purpose: str) -> NewKey:
        """The source of the keys in the next version of a person."""
        return keys_for(known.id, known.stored.revisie, purpose, is_repeatable=self._is_repeatable)

    def merge_lijst(
        self, known: Known, new: lo3_store.StoredLijst, converted: Persoonslijst, now: datetime, *, is_whole: bool
    ) -> bool:
        """Give a person a new LO3 list, and merge its conversion into the person. Gives whether that changed."""
        if lo3.is_erased(new.lijst):
            new = lo3_store.StoredLijst(lo3.emptied(new.lijst), new.version, new.is_past_version)
            converted = lo3.convert(new.lijst, now)
        rest = erasing.follow(
            self.db, known.stored, converted, erasing.in_lijst(known.lo3, new, now, is_whole=is_whole)
        )
        has_erased = rest is not known.stored
        known = Known(self.db, rest) if has_erased else known
        lo3_store.save(self.db, known.id, new)
        keep, keys = lo3.silent_about(new.lijst), self.keys_for(known, "merge")
        merged = merge(known.persoonslijst, converted, now, keep=keep, has_erased=has_erased, keys=keys)
        if merged:
            self.save_version(known.stored, precautions.carry_over(known.stored.persoonslijst, merged))
        return merged is not None

    def replace_persoon(self, known: Known, version: Persoonslijst) -> bool:
        """Store a BRP0200 version in the place of a person. Gives whether it differs."""
        stored = known.persoonslijst
        version = persoon.emptied(version) if persoon.is_erased(version) else version
        if (version.waarden.get("soortCode"), version.delen) == (stored.waarden.get("soortCode"), stored.delen):
            return False
        lo3_store.remove(self.db, known.id)
        rest = erasing.follow(self.db, known.stored, version, between_versions(stored, version))
        self.save_version(rest, precautions.carry_over(known.stored.persoonslijst, version))
        return True

    def take_precaution(self, known: Known, held_id: int, bars: set[precautions.Bar], now: datetime) -> None:
        """Give a person those of these bars that the register has not given, for as long as a message is held."""
        missing = precautions.uncovered(bars, by=precautions.of_person(known.persoonslijst))
        barred = precautions.taken(known.stored.persoonslijst, held_id, missing, now, self.keys_for(known, "bar"))
        if barred is not known.stored.persoonslijst:
            self.save_version(known.stored, barred)

    def lift_precautions(self, held_id: int) -> None:
        for known in self.with_ids(self.db.scalars(_WITH_PRECAUTION, {"waarden": [str(held_id)]}).all()):
            self.save_version(known.stored, precautions.bare(known.stored.persoonslijst, held_id))

    def save_version(self, previous: personen.Stored, persoonslijst: Persoonslijst) -> None:
        """Store a new version of a person with its index terms, and make the change pending."""
        db, id_ = self.db, previous.id
        personen.save_version(db, personen.Stored(id_, previous.revisie + 1, persoonslijst, previous.kenmerk))
        new = index.replace(db, id_, previous.persoonslijst, persoonslijst)
        self._in_use.update(waarde for veld, waarde, _ in new if veld in (*index.NUMBER_FIELDS, index.GEBOORTERIJ))
        self.followers.changed(db, id_, previous.persoonslijst)
