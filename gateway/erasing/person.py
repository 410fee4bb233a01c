"""Removes a person from the store.

No table is named here to be cleared. Every table is searched for the columns that point at a person, so a table that
is added later cannot be forgotten.
"""

from collections.abc import Collection, Iterator, Sequence
from datetime import UTC, datetime
from typing import NamedTuple

import sqlalchemy as sa

from berichten.base import BrpError, Cause
from berichten.catalogus import AFNEMERINDICATIE
from berichten.persoon import Persoonslijst, Voorkomen, blob, is_current
from berichten.regels import leverbaar
from gateway.store import (
    beheerders,
    bezit,
    erasures,
    held,
    index,
    outbox,
    personen,
    protocol,
    schema,
    taken,
    verzoeken,
    volgen,
)
from gateway.store.database import insert_many
from gateway.store.personen import Stored
from gateway.store.staged import Staged

_ID_COLUMN, _NUMBER_COLUMNS = "persoon_id", ("bsn", "anummer")
_BSN_FIELD = index.VELDEN[index.BSN]
ACCOUNTS = (protocol.protocol, beheerders.logboek)
"""These tables say who got or saw a person's data. They stay, and know the person only by id."""
_NOBODY = Persoonslijst({"soortCode": "I"}, {"bijhouding": [Voorkomen({"nadereBijhoudingsaardCode": "W"})]})
"""What stands in the place of an erased person, so that the id in the `ACCOUNTS` never goes to somebody else."""


class Subject(NamedTuple):
    """Whom an erasure is about."""

    stored: Stored | None
    """The stored person, or None if there are only messages about a number and the person never came."""
    numbers: frozenset[str]
    """The BSNs and A-nummers that the person has, had or is about to get, and that are no other stored person's."""

    @classmethod
    def of(cls, db: sa.Connection, stored: Stored) -> "Subject":
        numbers = numbers_of(stored.persoonslijst)
        while coming := held.renumbered_from(db, numbers) - numbers:  # Changes wait under the number of a held Wa11.
            numbers |= coming
        return cls(
            stored, frozenset(each for each in numbers if _indexed(db, index.NUMBER_FIELDS, each) <= {stored.id})
        )


def holders(db: sa.Connection, number: str) -> list[Stored]:
    """Find the persons who have this BSN or A-nummer, or once had it."""
    return personen.by_ids(db, _indexed(db, index.NUMBER_FIELDS, number))


def followers(persoonslijst: Persoonslijst) -> list[tuple[str, str]]:
    """Give the partij and the leveringsautorisatie of each afnemerindicatie that stands."""
    rows = (row.waarden for row in persoonslijst.rows(AFNEMERINDICATIE.tag) if is_current(row.waarden))
    return sorted({(row.get("partijCode", ""), row.get("leveringsautorisatieIdentificatie", "")) for row in rows})


def receivers(db: sa.Connection, persoon_id: int) -> list[int]:
    """Give the toegangen that are kept up to date on a person, by an afnemerindicatie or by their doelbinding."""
    return sorted({holder.toegang for holder in bezit.copies(db, persoon_id)})


def erase_person(db: sa.Connection, persoon_id: int) -> None:
    """Erase a stored person, as `erase` does. Nothing happens if that has been done already."""
    for stored in personen.by_ids(db, [persoon_id], for_update=True):
        if stored.revisie:
            erase(db, Subject.of(db, stored))


def erase(db: sa.Connection, subject: Subject) -> None:
    """Take the first step of erasing a person, inside the caller's transaction. Followers are not told.

    Raises BrpError, before it changes anything, if a held message may be about this person or about another, or
    if the register is about to send their list.
    """
    stored, numbers = subject
    erasures.overwrite_deleted(db)
    _require_nothing_in_doubt(db, subject)
    _require_no_list_on_its_way(db, numbers)
    if stored:
        drop_waiting(db, stored.id)
        _leave_nobody(db, stored)
    placed = stored.persoonslijst.anummer if stored and volgen.is_placed(db, stored.id) else None
    for column in person_columns():
        if column.name != _ID_COLUMN:
            db.execute(column.table.delete().where(column.in_(numbers)))
        elif stored:
            db.execute(column.table.delete().where(column == stored.id))
    if placed:  # The register must stop sending changes. The Av01 keeps the A-nummer until its cycle is deleted.
        verzoeken.ask(db, "Av01", verzoeken.Nummers(anummer=placed), datetime.now(UTC))
    _strike_from_selectielijsten(db, numbers)
    erasures.add(db, traces_of([stored] if stored else [], numbers))


def drop_waiting(db: sa.Connection, persoon_id: int) -> None:
    """Give up the messages that wait for partners, and say so in the protocollering."""
    waiting = db.scalars(sa.select(outbox.outbox.c.id).where(outbox.outbox.c.persoon_id == persoon_id)).all()
    outbox.drop(db, waiting, reden=outbox.Reden.PERSOONSLIJST_VERVALLEN)


def keep_bsns(db: sa.Connection, stored: Stored) -> None:
    """Keep the BSNs of a person who is erased, by which that citizen can ask for the protocollering."""
    terms = [(index.ERASED_BSN, bsn, 0) for veld, bsn, _ in index.terms(stored.persoonslijst) if veld == _BSN_FIELD]
    index.remove(db, stored.id, terms)  # The register may have erased this person before.
    insert_many(db, index.zoekterm, [(veld, bsn, stored.id, 0) for veld, bsn, _ in terms])


def person_columns() -> Iterator[sa.Column[object]]:
    """Give each column by which `erase` finds rows to delete: `persoon_id`, or a name that ends in a kind of number."""
    # The index is cleared by the person's own terms: to look for an id in it would read all of it.
    apart = (*ACCOUNTS, personen.persoon, index.zoekterm)
    for table in reversed(schema.all_tables().sorted_tables):
        for column in () if table in apart else table.columns:
            if column.name == _ID_COLUMN or column.name.rpartition("_")[2] in _NUMBER_COLUMNS:
                yield column


def traces_of(versions: Sequence[Stored], numbers: Collection[str]) -> erasures.Traces:
    """Gather what the archive is searched for."""

    def values(tag: str, attribute: str) -> set[str]:
        rows = (row.waarden for each in versions for row in each.persoonslijst.rows(tag))
        return {row[attribute] for row in rows if attribute in row}

    born = values("geboorte", "datum")
    details = values("samengesteldeNaam", "voornamen") | values("adres", "postcode")
    details |= born | {day.replace("-", "") for day in born}
    surnames = values("samengesteldeNaam", "geslachtsnaamstam")
    return erasures.Traces([each.id for each in versions], sorted(numbers), sorted(surnames), sorted(details))


def numbers_of(persoonslijst: Persoonslijst) -> set[str]:
    """Give each BSN and A-nummer that a person has or had."""
    return {waarde for veld, waarde, _ in index.terms(persoonslijst) if veld in index.NUMBER_FIELDS}


def _indexed(db: sa.Connection, velden: Collection[int], waarde: str) -> set[int]:
    """Find the persons for whom the index has this value, as a current or a former one."""
    term = index.zoekterm.c
    return set(db.scalars(sa.select(term.persoon_id).where(term.veld.in_(velden), term.waarde == waarde)))


def _require_nothing_in_doubt(db: sa.Connection, subject: Subject) -> None:
    """Refuse while a held message may be another person's: it has a number of theirs, bars them, or has new numbers.

    Deleting such a message could lose the other person's bar, and leaving it could apply it to that person.
    """
    own_id, numbers = None, set(subject.numbers)
    if subject.stored:
        own_id, numbers = subject.stored.id, numbers | numbers_of(subject.stored.persoonslijst)

    def others(message: held.Held) -> set[int]:
        by_number = (_indexed(db, index.NUMBER_FIELDS, number) for number in message.numbers)
        return _indexed(db, [index.PRECAUTION], str(message.id)).union(*by_number) - {own_id}

    def has_given_them_up(conflict: held.Held) -> bool:
        is_under_other_numbers = numbers.isdisjoint(conflict.numbers)
        return is_under_other_numbers and not numbers.isdisjoint(Staged.unpack(held.inhoud(db, conflict.id)).numbers())

    renumberings = [each for each in held.about(db, held.renumbered_to(db, numbers)) if each.nieuw_anummer in numbers]
    in_doubt = [each for each in held.about(db, numbers) + renumberings if others(each)]
    in_doubt += [each for each in held.entries(db, held.Kind.CONFLICT) if has_given_them_up(each)]
    if in_doubt:
        raise BrpError(
            Cause(
                "erase.held_in_doubt",
                "held message {id} may be about another person too; settle or drop it first",
                "Aangehouden bericht {id} kan ook over een ander gaan. Handel dat eerst af.",
                id=in_doubt[0].id,
            )
        )


def _require_no_list_on_its_way(db: sa.Connection, numbers: Collection[str]) -> None:
    """Refuse while the register has a question about this person, because its answer would bring them back."""
    row = verzoeken.verzoek.c
    has_gone = row.verzonden.is_not(None) | (row.herhaling > 0)
    is_about = row.bsn.in_(numbers) | row.anummer.in_(numbers)
    if verzoeken.count(db, verzoeken.IS_OPEN, row.soort.in_(["Ap01", "Hq01"]), has_gone, is_about):
        raise BrpError(
            Cause(
                "erase.asked",
                "the register has been asked for this person; erase them when `register list` no longer shows that",
                "Deze persoon is bij het register opgevraagd. Wis zodra het antwoord er is.",
            )
        )


def _leave_nobody(db: sa.Connection, stored: Stored) -> None:
    """Empty the person's row and index."""
    keep_bsns(db, stored)
    index.remove(db, stored.id, index.terms(stored.persoonslijst))
    # Somebody whom we had only stopped following keeps that mark, so that the register can still be asked for them.
    released = {mark: since for mark, since in stored.persoonslijst.waarden.items() if mark == leverbaar.RELEASED}
    nobody = Persoonslijst(_NOBODY.waarden | released, _NOBODY.delen)
    empty = {"revisie": 0, "kenmerk": 0, "bsn": None, "anummer": None, "blob": blob.pack(nobody)}
    db.execute(personen.persoon.update().where(personen.persoon.c.id == stored.id).values(empty))


def _strike_from_selectielijsten(db: sa.Connection, numbers: Collection[str]) -> None:
    """Put zeros, which are nobody's, in the place of each number. A list must not become empty: that is no limit."""
    listed = taken.selectielijst.c.nummers
    for number in numbers:
        for taak, text in db.execute(taken.selectielijst.select().where(listed.contains(number))).all():
            struck = " ".join("0" * len(each) if each == number else each for each in text.split())
            db.execute(taken.selectielijst.update().where(taken.selectielijst.c.taak == taak).values(nummers=struck))
