"""The rule that an application never gets a change that builds on something it lacks.

With each message we record which version of the person the application then has, and under which rights. A change goes
as a change only if that record is the version just before it, under today's rights. Otherwise the whole person goes.
`Bezit.has` is that test, and `queueing._Change._queue` acts on it. `recheck` does the same for a message that waits.

So nothing needs to notice why an application fell behind. Say its toegang had run out when Anna moved. Nobody updated
its record, which still names her version before the move, and so her next change reaches it as a whole person. The same
follows from a wider bundel or population, a load without deliveries, and a store from before there were records. A
message that is queued and then never arrives undoes its record: see `outbox.note_gap`.
"""

import secrets
from functools import cached_property
from hashlib import blake2b
from weakref import WeakKeyDictionary

import msgspec
import sqlalchemy as sa

from berichten.autorisatie import Grant, Rechten
from berichten.catalogus import AFNEMERINDICATIE
from berichten.persoon import Persoonslijst
from gateway.store import bezit
from gateway.store.bezit import Copy, Holder

_HASH_BYTES = 12
_encode = msgspec.msgpack.Encoder(order="deterministic", enc_hook=dict).encode


def _hash(value: object) -> str:
    return blake2b(_encode(value), digest_size=_HASH_BYTES).hexdigest()


class Versie:
    """One version of a person. Without a persoonslijst it is a version between two handelingen, equal to no other."""

    def __init__(self, persoonslijst: Persoonslijst | None = None) -> None:
        self._persoonslijst = persoonslijst

    @cached_property
    def hash(self) -> str:
        """A hash of the register's data. It is made on demand, because most changes concern no application."""
        if self._persoonslijst is None:
            return secrets.token_hex(_HASH_BYTES)
        delen = {tag: rows for tag, rows in self._persoonslijst.delen.items() if tag != AFNEMERINDICATIE.tag}
        return _hash((self._persoonslijst.waarden, delen))


class Bezit:
    """What the applications have of one person, whom the caller has read `for_update`. `save` stores the changes.

    In each method, `aanvang` is the first day of interest of the afnemerindicatie (R1544), which is part of the rights.
    """

    def __init__(self, db: sa.Connection, persoon_id: int) -> None:
        self._db, self._persoon_id, self._is_changed = db, persoon_id, False

    @cached_property
    def _copies(self) -> dict[Holder, Copy]:
        return bezit.copies(self._db, self._persoon_id)

    def has(self, grant: Grant, versie: Versie, aanvang: str | None) -> bool:
        """Whether the application has this version, under the rights that it has today."""
        copy = self._copies.get(_holder(grant))
        return copy is not None and copy == Copy(versie.hash, _rights(grant) + (aanvang or ""))

    def is_recorded(self, grant: Grant) -> bool:
        """Whether the application has been sent the person under this grant, in whatever version."""
        return _holder(grant) in self._copies

    def may_have(self, toegang: int) -> bool:
        """Whether the application may have some version of the person."""
        is_recorded = any(holder.toegang == toegang for holder in self._copies)
        return is_recorded or bezit.is_unrecorded(self._db, self._persoon_id)

    def gets(self, grant: Grant, versie: Versie, aanvang: str | None) -> None:
        """Note that the application has this version, once its waiting messages have arrived."""
        self._copies[_holder(grant)] = Copy(versie.hash, _rights(grant) + (aanvang or ""))
        self._is_changed = True

    def loses(self, toegang: int, dienst: int | None = None) -> None:
        """Note that the application no longer has the person: under this dienst, or else under any."""
        for holder in [each for each in self._copies if each.toegang == toegang and dienst in (None, each.dienst)]:
            del self._copies[holder]
            self._is_changed = True

    def doubt(self, toegang: int) -> None:
        """Note that we no longer know which version the application has."""
        self._relabel([holder for holder in self._copies if holder.toegang == toegang], None)

    def identify(self, between: Versie, versie: Versie) -> None:
        """Note which version one between two handelingen is, so that a later transaction can go on from it."""
        self._relabel([holder for holder, copy in self._copies.items() if copy.versie == between.hash], versie.hash)

    def _relabel(self, holders: list[Holder], versie: str | None) -> None:
        for holder in holders:
            self._copies[holder] = self._copies[holder]._replace(versie=versie)
            self._is_changed = True

    def save(self) -> None:
        if self._is_changed:
            bezit.save(self._db, self._persoon_id, self._copies)


def shows_all_of(wide: Rechten, narrow: Rechten) -> bool:
    """Whether a whole person under the first rights holds all that it holds under the second."""
    is_within = (more >= less for more, less in zip(_granted(wide), _granted(narrow), strict=True))
    return all(is_within) and wide.excluded <= narrow.excluded


def _granted(rechten: Rechten) -> tuple[frozenset[str], ...]:
    return rechten.attributen, rechten.materiele_historie, rechten.formele_historie, rechten.verantwoording


def _holder(grant: Grant) -> Holder:
    return Holder(grant.toegang.id, grant.dienst.id)


_rights_of: WeakKeyDictionary[Grant, str] = WeakKeyDictionary()


def _rights(grant: Grant) -> str:
    """A hash of who the application is and what it sees of a person. Its name, dates and address are no part of it."""
    if grant not in _rights_of:
        toegang, rechten = grant.toegang, grant.rechten
        who = toegang.partij, toegang.rol, toegang.koppelvlak, toegang.stuf_zender
        what = _granted(rechten), rechten.excluded, rechten.alias, toegang.stuf_zonder_ontbonden_relaties
        _rights_of[grant] = _hash((grant.leveringsautorisatie.id, who, what))
    return _rights_of[grant]
