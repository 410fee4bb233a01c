"""The stored persons as one transaction of a load sees them: finding candidates, adding and replacing."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from datetime import datetime
from functools import cached_property

import sqlalchemy as sa

from berichten.persoon import Persoonslijst
from gateway.limits import REMEMBERED_MESSAGES
from gateway.loading import precautions
from gateway.loading.followers import Followers
from gateway.loading.profile import Profile, voornamen_of
from gateway.loading.staged import NUMBER_FIELDS, Staged, fingerprint_of
from gateway.store import held, index, lo3, personen
from gateway.store.database import insert_many
from gateway.store.personen import Stored

_term = index.zoekterm.c
_AMONG = _term.waarde.in_(sa.bindparam("waarden", expanding=True))
_WITH_NUMBER = sa.select(_term.waarde, _term.persoon_id).where(_term.veld.in_(NUMBER_FIELDS), _AMONG)
_TELLING = 3
"""A geboorterij that more persons have is a copy, as in test data, and says nothing of who they are."""
_WITH_GEBOORTERIJ = sa.select(_term.persoon_id).where(_term.veld == index.GEBOORTERIJ, _AMONG).limit(_TELLING + 1)
_GEBOORTERIJEN = sa.select(_term.waarde).where(_term.veld == index.GEBOORTERIJ, _AMONG).distinct()
_WITH_PRECAUTION = sa.select(_term.persoon_id).where(_term.veld == index.PRECAUTION, _AMONG)


class Known:
    """A stored person, with its LO3 list if it has one."""

    def __init__(self, db: sa.Connection, stored: Stored) -> None:
        self._db, self.stored = db, stored

    @cached_property
    def persoonslijst(self) -> Persoonslijst:
        """What a new version is compared with."""
        return precautions.bare(self.stored.persoonslijst)

    @cached_property
    def kept(self) -> lo3.Kept | None:
        return lo3.find(self._db, self.stored.id)

    @cached_property
    def profile(self) -> Profile:
        return Profile.of(self.stored.persoonslijst, self.kept.lijst if self.kept else None)


def _hits(db: sa.Connection, numbers: Collection[str]) -> list[tuple[str, int]]:
    """Each of these numbers with each person who has or had it."""
    return [(waarde, id_) for waarde, id_ in db.execute(_WITH_NUMBER, {"waarden": list(numbers)})] if numbers else []


def candidates(db: sa.Connection, staged: Staged, *, for_update: bool = False) -> list[Known]:
    """The stored persons that a whole list may be a version of."""
    numbers = staged.numbers()
    ids = {id_ for _, id_ in _hits(db, numbers)}
    for geboorterij in staged.geboorterijen():
        found = db.scalars(_WITH_GEBOORTERIJ, {"waarden": [geboorterij]}).all()
        ids.update(found if len(found) <= _TELLING else ())
    if not numbers:
        ids.update(personen.ids_without_numbers(db))
    return [Known(db, stored) for stored in personen.by_ids(db, ids, for_update=for_update)] if ids else []


class Register:
    """New persons are collected and inserted together. `flush` must come before the transaction ends."""

    def __init__(self, db: sa.Connection, followers: Followers) -> None:
        self.db, self.followers = db, followers
        self._new: list[Staged] = []
        self._in_use: set[str] = set()
        self._latest: dict[bytes, int] = {}
        """By the fingerprint of its last version or message, the id of a stored person."""
        self._changed: set[int] = set()

    def look_ahead(self, batch: Sequence[Staged]) -> None:
        """Ask once for a whole batch what `is_stranger` and `is_stored` need to know."""
        numbers = {number for staged in batch for number in staged.numbers()}
        hits = _hits(self.db, numbers)
        if geboorterijen := {rij for staged in batch for rij in staged.geboorterijen()}:
            self._in_use.update(self.db.scalars(_GEBOORTERIJEN, {"waarden": list(geboorterijen)}))
        if ids := {id_ for _, id_ in hits}:
            personen.lock(self.db, ids)
            latest = lo3.last_messages(self.db, ids)
            rows = self.db.execute(personen.SELECT.where(personen.persoon.c.id.in_(ids - latest.keys())))
            latest |= {row.id: fingerprint_of(row.blob) for row in rows}
            self._latest = {fingerprint: id_ for id_, fingerprint in latest.items()}
        self._in_use.update(waarde for waarde, _ in hits)
        if not held.is_empty(self.db):
            self._in_use.update(number for each in held.about(self.db, numbers) for number in each.numbers)

    def is_stranger(self, staged: Staged) -> bool:
        """Whether a whole list of that batch has nothing in common with what is stored or held."""
        numbers = staged.numbers()
        return bool(numbers) and self._in_use.isdisjoint(numbers) and self._in_use.isdisjoint(staged.geboorterijen())

    def is_stored(self, staged: Staged) -> bool:
        """A quick yes for a whole list of that batch that is the very one that was stored last."""
        id_ = self._latest.get(staged.fingerprint)
        return id_ is not None and id_ not in self._changed and not staged.change

    def keep_lijst(self, id_: int, kept: lo3.Kept | None) -> None:
        """None for a person who no longer comes from LO3."""
        self._changed.add(id_)
        if kept:
            del kept.trail[:-REMEMBERED_MESSAGES]
            lo3.save(self.db, id_, kept)
        else:
            lo3.remove(self.db, id_)

    def note(self, staged: Staged) -> None:
        self._in_use.update(staged.numbers(), staged.geboorterijen(), [staged.anummer or ""])

    def candidates(self, staged: Staged) -> list[Known]:
        self.flush()
        return candidates(self.db, staged, for_update=True)

    def profile_of(self, staged: Staged) -> Profile:
        """Of a whole list."""
        lijst = lo3.unpack(staged.kept).lijst if staged.kept else None
        profile = Profile.of(staged.persoonslijst(), lijst, staged.oud_anummer)
        may_be_renamed = staged.soort == "Ag31" and profile.is_narrow and not self._has_namesake(profile)
        return replace(profile, may_be_renamed=may_be_renamed)

    def _has_namesake(self, profile: Profile) -> bool:
        """Whether a stored person has these voornamen and this date of birth."""
        born = profile.geboortedatum.now
        if born is None:
            return False
        query = index.matching(index.Condition("Persoon.Geboorte.Datum", [(born, born)]))
        found = personen.by_ids(self.db, self.db.scalars(query))
        return any(voornamen_of(each.persoonslijst).now == profile.voornamen.now for each in found)

    def with_anummer(self, anummer: str) -> list[Known]:
        """Those who have this number, or once had it."""
        self.flush()
        ids = {id_ for _, id_ in _hits(self.db, [anummer])}
        return [Known(self.db, stored) for stored in personen.by_ids(self.db, ids, for_update=True)]

    def add(self, staged: Staged) -> None:
        self._new.append(staged)
        self.note(staged)

    def flush(self) -> None:
        if not self._new:
            return
        db, first = self.db, personen.last_id(self.db) + 1
        ids = range(first, first + len(self._new))
        new, self._new = list(zip(ids, self._new, strict=True)), []
        insert_many(db, personen.persoon, [personen.new_row(id_, s.bsn, s.anummer, s.persoon) for id_, s in new])
        insert_many(db, index.zoekterm, [(v, w, id_, actueel) for id_, s in new for v, w, actueel in s.terms])
        insert_many(db, lo3.lo3_lijst, [(id_, staged.kept) for id_, staged in new if staged.kept])
        self.followers.added(db, ids, [staged.persoon for _, staged in new])

    def replace(self, found: Stored, version: Persoonslijst) -> None:
        self._store(found, precautions.carry_over(found.persoonslijst, version))

    def take_precaution(self, known: Known, held_id: int, bars: set[precautions.Bar], now: datetime) -> None:
        has = precautions.of_person(known.persoonslijst)
        barred = precautions.taken(known.stored.persoonslijst, held_id, set() if None in has else bars - has, now)
        if barred is not known.stored.persoonslijst:
            self._store(known.stored, barred)

    def remove_held(self, held_id: int) -> None:
        """With the precautions that were taken for it."""
        held.remove(self.db, held_id)
        if ids := self.db.scalars(_WITH_PRECAUTION, {"waarden": [str(held_id)]}).all():
            for found in personen.by_ids(self.db, ids, for_update=True):
                self._store(found, precautions.lifted(found.persoonslijst, held_id))

    def _store(self, found: Stored, persoonslijst: Persoonslijst) -> None:
        db, stored = self.db, Stored(found.id, found.revisie + 1, persoonslijst, found.kenmerk)
        self._changed.add(found.id)
        personen.save_version(db, stored)
        old, new = set(index.terms(found.persoonslijst)), set(index.terms(persoonslijst))
        index.remove(db, found.id, old - new)
        insert_many(db, index.zoekterm, [(veld, waarde, found.id, actueel) for veld, waarde, actueel in new - old])
        self._in_use.update(waarde for veld, waarde, _ in new if veld in (*NUMBER_FIELDS, index.GEBOORTERIJ))
        self.followers.changed(db, stored, found.persoonslijst)
