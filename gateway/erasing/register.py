"""Follows the register when it erases data of a person who stays."""

from datetime import datetime

import sqlalchemy as sa

from berichten import lo3
from berichten.persoon import EVERYTHING, Erasure, Persoonslijst, blob, without_erased
from gateway.erasing import held_messages
from gateway.erasing.person import Subject, drop_waiting, keep_bsns, traces_of
from gateway.store import erasures, index, outbox, pending, personen
from gateway.store.lo3 import StoredLijst
from gateway.store.personen import Stored


def in_lijst(old: StoredLijst | None, new: StoredLijst, now: datetime, *, is_whole: bool) -> Erasure:
    """Find what a new LO3 list erases. A change keeps old values as history, so only a whole list is compared."""
    found = Erasure()
    if lo3.is_erased(new.lijst) or (old and is_whole):
        found = lo3.between_lists(old.lijst if old else {}, new.lijst, old.historic if old else ())
    return found._replace(stillborn=lo3.stillborn(new.lijst, now))


def follow(db: sa.Connection, stored: Stored, fresh: Persoonslijst, erasure: Erasure) -> Stored:
    """Take what is erased out of a person, and out of all that the store has made of that person.

    The caller goes on to store the new version, `fresh`, from the person that this gives. That is the very same object
    if nothing is erased. Followers hear of the step between those two, so the erasure itself sends nothing erased.
    """
    rest = without_erased(stored.persoonslijst, fresh, erasure)
    if rest is stored.persoonslijst:
        return stored
    erasures.overwrite_deleted(db)
    erasures.add(db, traces_of([stored], Subject.of(db, stored).numbers))
    held_messages.clear(db, stored, rest, fresh, is_everything=erasure.parts == EVERYTHING)
    if erasure.parts == EVERYTHING:
        drop_waiting(db, stored.id)
        keep_bsns(db, stored)
    else:
        outbox.remake(db, stored.id)
    if (waiting := pending.find(db, stored.id)) and waiting.heard:
        heard = blob.pack(without_erased(waiting.heard, fresh, erasure))
        db.execute(
            pending.achterstand.update().where(pending.achterstand.c.persoon_id == stored.id).values(gehoord=heard)
        )
    personen.save_version(db, stored._replace(persoonslijst=rest))
    index.replace(db, stored.id, stored.persoonslijst, rest)
    return stored._replace(persoonslijst=rest)
