"""Persons who were delivered straight from the register. Only the protocollering knows them, by a negative id.

The index keeps the number of each, so that a citizen can ask for the protocollering by BSN.
"""

from collections.abc import Collection, Iterable
from hashlib import blake2b

import sqlalchemy as sa

from berichten.persoon import Persoonslijst, Voorkomen
from gateway.store import index
from gateway.store.database import Store, insert_many
from gateway.store.personen import Stored

_term = index.zoekterm.c
_IS_ASKED = _term.veld == index.ASKED_NUMBER
_BSN_DIGITS = 9


def person(secret: bytes, persoonslijst: Persoonslijst) -> Stored:
    """Give a person from the register an id, which is always the same and does not tell the number.

    The `kenmerk` is the BSN, or the A-nummer of somebody who has none.
    """
    number = persoonslijst.bsn or persoonslijst.anummer or ""
    digest = blake2b(number.encode(), key=secret, person=b"doorgevraagd", digest_size=7).digest()
    return Stored(-1 - int.from_bytes(digest), 0, persoonslijst, int(number))


def number_of(kenmerk: int) -> tuple[str, str]:
    """Whether a `kenmerk` is a `bsn` or an `anummer`, and its digits."""
    number = str(kenmerk).zfill(_BSN_DIGITS)
    return "bsn" if len(number) == _BSN_DIGITS else "anummer", number


def remember(store: Store, persons: Iterable[Stored]) -> None:
    """Keep the numbers of persons who are about to be protocolled."""
    terms = {(index.ASKED_NUMBER, number_of(each.kenmerk)[1], each.id, 0) for each in persons}
    with store.write(exclusive="doorgevraagd") as db:
        insert_many(db, index.zoekterm, [term for term in terms if not ids_of(db, term[1])])


def ids_of(db: sa.Connection, number: str) -> set[int]:
    return set(db.scalars(sa.select(_term.persoon_id).where(_IS_ASKED, _term.waarde == number)))


def same_as(db: sa.Connection, stored_ids: Collection[int]) -> set[int]:
    """The ids under which these stored persons were delivered while the store did not have them."""
    own = index.zoekterm.alias("own").c
    is_a_number = own.veld.in_([index.VELDEN[index.BSN], index.VELDEN[index.ANUMMER], index.ERASED_BSN])
    is_theirs = sa.exists().where(is_a_number, own.waarde == _term.waarde, own.persoon_id.in_(stored_ids))
    return set(db.scalars(sa.select(_term.persoon_id).where(_IS_ASKED, is_theirs)))


def find(db: sa.Connection, ids: Collection[int]) -> list[Stored]:
    """Stand-ins for the console, which hold nothing but the person's number."""
    tags = {"bsn": "burgerservicenummer", "anummer": "administratienummer"}
    query = sa.select(_term.persoon_id, _term.waarde).where(_IS_ASKED, _term.persoon_id.in_(ids))
    found = []
    for id_, number in db.execute(query) if any(id_ < 0 for id_ in ids) else ():
        row = Voorkomen({tags[number_of(int(number))[0]]: number})
        found.append(Stored(id_, 0, Persoonslijst({"soortCode": "I"}, {"identificatienummers": [row]})))
    return found
