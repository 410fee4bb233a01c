"""Gives each person from LO3 the facts of its list that BRP0200 has no place for, and folds apostrophes in the index.

A person whose death, emigration or return came as a change also gets the opschorting that follows from it.

No follower hears of this, now or later: the facts are entered as if the person's last handeling had brought them, so
there is no new handeling to deliver, and the next change finds them unchanged.
"""

from collections.abc import Iterator
from contextlib import suppress
from datetime import datetime
from typing import Any

import msgspec
import sqlalchemy as sa
import zstandard
from alembic import op

from berichten import lo3
from berichten.base import InputError
from berichten.catalogus import FORMELE_HISTORIE, PERSOON, Part
from berichten.persoon import RUBRIEKWAARDEN, Persoonslijst, Voorkomen, Waarden, blob, is_current, merge, ordered
from berichten.zoeken import fold

revision = "0015"
down_revision = "0014"

_OMEGA, _OHM = "\N{GREEK CAPITAL LETTER OMEGA}", "\N{OHM SIGN}"
_APOSTROPHES = "\u2018\u2019\u02bc"
_AFGELEID, _NAAMGEBRUIK, _BIJHOUDING = "afgeleidAdministratief", "naamgebruik", "bijhouding"
_WITH_FACTS = {"kind", "ouder", "partner", "onderzoek", *(tag for tag, part in PERSOON.child.items() if part.is_lo3)}
"""The parts that the list can add to. A living child that was taken for stillborn is among them."""
_BOOKKEEPING = {"voorkomenSleutel", *(attribuut.tag for attribuut in FORMELE_HISTORIE)}


def upgrade() -> None:
    db = op.get_bind()
    _persons(db)
    _held_messages(db)
    _index(db)


def _batches(db: sa.Connection, select: str) -> Iterator[list[Any]]:
    following, last = sa.text(f"{select} WHERE id > :last ORDER BY id LIMIT 500"), 0
    while rows := list(db.execute(following, {"last": last})):
        yield rows
        last = rows[-1].id


def _persons(db: sa.Connection) -> None:
    for batch in _batches(db, "SELECT id, blob, inhoud FROM persoon JOIN lo3_lijst ON persoon_id = id"):
        persons = []
        for id_, data, inhoud in batch:
            stored, (mended, fields) = blob.unpack(data), _mended_list(inhoud)
            if mended != inhoud:
                stored = stored.rewrite(lambda _, row: Voorkomen(_with_ohm(row.waarden), row.delen))
            lijst = lo3.caught_up(fields["lijst"]) if fields.get("is_past_version") else fields["lijst"]
            with suppress(InputError):  # A list that can no longer be converted leaves its person without the facts.
                if lijst is fields["lijst"]:
                    stored = _with_facts(stored, lijst, _WITH_FACTS)
                else:
                    stored = _with_facts(stored, lijst, {*_WITH_FACTS, _BIJHOUDING})
                    mended = _packed(fields | {"lijst": lijst})
            if mended != inhoud:
                db.execute(sa.text("UPDATE lo3_lijst SET inhoud = :a WHERE persoon_id = :id"), {"a": mended, "id": id_})
            persons.append({"id": id_, "blob": blob.pack(stored)})
        db.execute(sa.text("UPDATE persoon SET blob = :blob WHERE id = :id"), persons)


def _with_ohm(value: Any) -> Any:
    """A decoded value with the Ohm sign, of which earlier releases made an omega."""
    if isinstance(value, dict):
        return {key: _with_ohm(each) for key, each in value.items()}
    if isinstance(value, list):
        return [_with_ohm(each) for each in value]
    return value.replace(_OMEGA, _OHM) if isinstance(value, str) else value


def _mended_list(inhoud: bytes) -> tuple[bytes, dict[str, Any]]:
    """A stored list with the Ohm sign, packed and unpacked."""
    encoded = zstandard.decompress(inhoud)
    fields = msgspec.msgpack.decode(encoded)
    if _OMEGA.encode() in encoded:
        fields = _with_ohm(fields)
        inhoud = _packed(fields)
    return inhoud, fields


def _packed(fields: dict[str, Any]) -> bytes:
    return zstandard.ZstdCompressor(write_checksum=True).compress(msgspec.msgpack.encode(fields))


def _with_facts(stored: Persoonslijst, lijst: lo3.Lijst, parts: set[str]) -> Persoonslijst:
    """Merge the list into its person once more, and keep what that does to these parts, without its handeling."""
    last = stored.current(_AFGELEID)
    received = datetime.fromisoformat(last["tijdstipLaatsteWijziging"])
    fresh = lo3.convert(lijst, received)
    bookkeeping = {tag: value for tag, value in stored.current(_NAAMGEBRUIK).items() if tag in _BOOKKEEPING}
    name_in_use = {tag: value for tag, value in fresh.current(_NAAMGEBRUIK).items() if tag not in _BOOKKEEPING}
    stored = _with_current(stored, _NAAMGEBRUIK, bookkeeping | name_in_use)  # It may have held an unknown name.
    stored = _with_current(stored, _AFGELEID, last | {RUBRIEKWAARDEN: fresh.current(_AFGELEID)[RUBRIEKWAARDEN]})
    merged = merge(stored, fresh, received, keep=lo3.silent_about(lijst))
    if merged is None:
        return stored
    moment = merged.laatste_wijziging

    def backdated(part: Part, row: Voorkomen) -> Voorkomen | None:
        if row.waarden.get("tijdstipVerval") == moment:
            # What earlier handelingen said of the bijhouding stays in the formal history.
            is_history = part.tag == _BIJHOUDING and row.waarden["tijdstipRegistratie"] < last["tijdstipRegistratie"]
            end = {"tijdstipVerval": last["tijdstipRegistratie"], "actieVerval": last["actieInhoud"]}
            return Voorkomen(row.waarden | end) if is_history else None
        if row.waarden.get("tijdstipRegistratie") != moment:
            return row
        acties = {
            tag: last["actieInhoud"] for tag in ("actieInhoud", "actieAanpassingGeldigheid") if tag in row.waarden
        }
        return Voorkomen(row.waarden | acties | {"tijdstipRegistratie": last["tijdstipRegistratie"]}, row.delen)

    added = Voorkomen({}, {tag: rows for tag, rows in merged.delen.items() if tag in parts})
    added = ordered(added.rewrite(backdated))
    delen = {tag: (added if tag in parts else stored).rows(tag) for tag in PERSOON.child}
    return Persoonslijst(stored.waarden, {tag: rows for tag, rows in delen.items() if rows})


def _with_current(person: Persoonslijst, tag: str, waarden: Waarden) -> Persoonslijst:
    rows = [Voorkomen(waarden) if is_current(row.waarden) else row for row in person.rows(tag)]
    return person.with_rows(PERSOON.child[tag], rows)


def _held_messages(db: sa.Connection) -> None:
    """Convert each list that waits for the operator again, so that it has its facts when it is let in."""
    for batch in _batches(db, "SELECT id, ontvangen, inhoud FROM aangehouden"):
        for id_, ontvangen, inhoud in batch:
            before = msgspec.msgpack.decode(inhoud)
            staged = _with_ohm(before)
            if staged.get("kept"):
                staged["kept"], fields = _mended_list(staged["kept"])
                with suppress(InputError):
                    staged["persoon"] = blob.pack(lo3.convert(fields["lijst"], datetime.fromisoformat(ontvangen)))
            if staged != before:
                update = sa.text("UPDATE aangehouden SET inhoud = :inhoud WHERE id = :id")
                db.execute(update, {"inhoud": msgspec.msgpack.encode(staged), "id": id_})


def _index(db: sa.Connection) -> None:
    """Fold the terms with a curly apostrophe again. A person may have the straight spelling as well."""
    is_curly = " OR ".join(f"waarde LIKE '%{each}%'" for each in _APOSTROPHES)
    terms = db.execute(sa.text(f"SELECT veld, waarde, persoon_id, actueel FROM zoekterm WHERE {is_curly}")).all()
    if not terms:
        return
    db.execute(sa.text(f"DELETE FROM zoekterm WHERE {is_curly}"))
    insert = sa.text(
        "INSERT INTO zoekterm (veld, waarde, persoon_id, actueel) VALUES (:veld, :waarde, :persoon_id, :actueel) "
        "ON CONFLICT (veld, waarde, persoon_id) DO UPDATE SET actueel = 1 WHERE excluded.actueel = 1"
    )
    db.execute(insert, [term._asdict() | {"waarde": fold(term.waarde)} for term in terms])
