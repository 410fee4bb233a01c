"""One index for all that finds persons by value. It only proposes: the person itself decides whether it matches."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import sqlalchemy as sa

from berichten.catalogus import ELEMENTEN
from berichten.persoon import Voorkomen, is_current, is_lapsed
from berichten.zoeken import fold as fold
from gateway.store.database import insert_many
from gateway.store.schema import Id, metadata

zoekterm = sa.Table(
    "zoekterm",
    metadata,
    sa.Column("veld", sa.SmallInteger, primary_key=True, autoincrement=False),
    sa.Column("waarde", sa.Text().with_variant(sa.Text(collation="C"), "postgresql"), primary_key=True),
    sa.Column("persoon_id", Id, primary_key=True, autoincrement=False),
    sa.Column("actueel", sa.SmallInteger, nullable=False),
    sqlite_with_rowid=False,
)
_term = zoekterm.c

BSN = "Persoon.Identificatienummers.Burgerservicenummer"
ANUMMER = "Persoon.Identificatienummers.Administratienummer"
# The numbers are stored. A change here needs a migration that fills the index again.
VELDEN = {
    BSN: 1,
    ANUMMER: 2,
    "Persoon.SamengesteldeNaam.Geslachtsnaamstam": 3,
    "Persoon.Geboorte.Datum": 4,
    "Persoon.Bijhouding.PartijCode": 5,
    "Persoon.Adres.GemeenteCode": 6,
    "Persoon.Adres.Postcode": 7,
    "Persoon.Adres.Woonplaatsnaam": 8,
    "Persoon.Adres.NaamOpenbareRuimte": 9,
    "Persoon.Adres.AfgekorteNaamOpenbareRuimte": 10,
    "Persoon.Adres.IdentificatiecodeNummeraanduiding": 11,
    "Persoon.Adres.IdentificatiecodeAdresseerbaarObject": 12,
    "Persoon.Adres.BuitenlandsAdresRegel2": 13,
    "Persoon.Adres.Gemeentedeel": 14,
    "Persoon.Reisdocument.Nummer": 15,
}
# Only loading looks for these three.
VORIG_NUMMER = 101
"""A BSN or A-nummer that the nummerverwijzing names as the former one."""
GEBOORTERIJ = 102
"""The key and date of a row of the geboorte, which stay when all numbers change."""
PRECAUTION = 103
"""The id of a conflict or held change that bars the person for the time being."""
ERASED_BSN = 104
"""A BSN of a person who has been erased. Only the protocollering is looked up by it."""
ASKED_NUMBER = 105
"""The number of a person who was delivered straight from the register, and is not stored."""

NUMBER_FIELDS = (VELDEN[BSN], VELDEN[ANUMMER], VORIG_NUMMER)
"""The fields of all numbers that a person has or had."""
BARS = ("volledigeVerstrekkingsbeperking", "verstrekkingsbeperking")
HELD_AS = "aangehouden"
"""The mark with that id on a row of one of the `BARS`. No message has it."""

Term = tuple[int, str, int]


def _places() -> dict[str, list[tuple[str, int]]]:
    places: dict[str, list[tuple[str, int]]] = {}
    for naam, veld in VELDEN.items():
        _, part, attribuut = ELEMENTEN[naam]
        assert part and attribuut
        places.setdefault(part.tag, []).append((attribuut.tag, veld))
    return places


_PLACES = _places()


def terms(persoonslijst: Voorkomen) -> list[Term]:
    """The index terms of the rows that stand, as (veld, folded value, is current). Lapsed numbers count too."""
    found: dict[tuple[int, str], int] = {}
    for tag, attributes in _PLACES.items():
        for row in persoonslijst.rows(tag):
            waarden = row.waarden
            if is_lapsed(waarden) and tag != "identificatienummers":
                continue
            actueel = int(is_current(waarden))
            for attribute, veld in attributes:
                if attribute in waarden:
                    key = veld, fold(waarden[attribute])
                    found[key] = actueel or found.get(key, 0)
    return [(veld, waarde, actueel) for (veld, waarde), actueel in found.items()] + identity_terms(persoonslijst)


def identity_terms(persoonslijst: Voorkomen) -> list[Term]:
    """What leads to a person besides its numbers."""
    found = {(VORIG_NUMMER, nummer, 0) for nummer in vorige_nummers(persoonslijst)}
    for row in persoonslijst.rows("geboorte"):
        if sleutel := row.waarden.get("voorkomenSleutel"):
            found.add((GEBOORTERIJ, f"{sleutel} {row.waarden.get('datum', '')}", 0))
    marked = (row.waarden for tag in BARS for row in persoonslijst.rows(tag) if HELD_AS in row.waarden)
    return sorted(found | {(PRECAUTION, row[HELD_AS], 0) for row in marked})


def vorige_nummers(persoonslijst: Voorkomen) -> set[str]:
    rows = (row.waarden for row in persoonslijst.rows("nummerverwijzing"))
    return {
        row[tag] for row in rows for tag in ("vorigeBurgerservicenummer", "vorigeAdministratienummer") if tag in row
    }


class Condition(NamedTuple):
    """The condition that some row has a value of this element whose folded form is in one of the inclusive ranges."""

    element: str
    ranges: Sequence[tuple[str, str]]
    only_current: bool = True


def matching(condition: Condition) -> sa.Select[int]:
    """The ids of the persons that may meet a condition on an indexed element. An id can come more than once."""
    waarde = zoekterm.c.waarde
    exact = [low for low, high in condition.ranges if low == high]
    # Not BETWEEN: PostgreSQL refuses the COLLATE that SQLAlchemy gives its lower bound.
    tests: list[sa.ColumnElement[bool]] = [
        (waarde >= low) & (waarde <= high) for low, high in condition.ranges if low != high
    ]
    veld = zoekterm.c.veld == VELDEN[condition.element]
    tests += [waarde.in_(exact)] if exact else []
    query = sa.select(zoekterm.c.persoon_id).where(sa.or_(sa.false(), *(veld & test for test in tests)))
    return query.where(zoekterm.c.actueel == 1) if condition.only_current else query


class _Shape(NamedTuple):
    """A condition without its values. Building a query takes longer than running it, so each is built once."""

    veld: int
    is_exact: bool
    actueel: int

    def test(self, table: sa.FromClause) -> sa.ColumnElement[bool]:
        waarde = table.c.waarde
        low, high = (sa.bindparam(f"{end}{self.veld}", type_=waarde.type) for end in ("low", "high"))
        return (table.c.veld == self.veld) & (waarde == low if self.is_exact else (waarde >= low) & (waarde <= high))


def candidates(db: sa.Connection, conditions: Sequence[Condition], most: int, most_terms: int) -> list[int] | None:
    """At most `most` ids of persons that may meet all conditions, each of one range. An id can come more than once.

    The condition with the fewest terms is walked, and each other exact one is looked up for its persons. None when
    all have more than `most_terms`.
    """
    shapes = []
    values: dict[str, str] = {}
    for element, ((low, high),), only_current in conditions:
        veld = VELDEN[element]
        shapes.append(_Shape(veld, low == high, int(only_current)))
        values |= {f"low{veld}": low, f"high{veld}": high}
    driver = shapes[0] if len(shapes) == 1 else _most_selective(db, shapes, values, most_terms)
    return list(db.scalars(_intersection(driver, *shapes), {**values, "most": most})) if driver else None


def _most_selective(db: sa.Connection, shapes: list[_Shape], values: dict[str, str], most_terms: int) -> _Shape | None:
    """Find the rarest condition. It counts up to a growing cap, so that a common value costs little."""
    cap = min(8, most_terms)
    while cap <= most_terms:
        cap = min(cap * 16, most_terms + 1)
        counts = list(db.execute(_counts(*shapes), {**values, "most": cap}).one())
        if min(counts) < cap:
            return shapes[counts.index(min(counts))]
    return None


def _first_terms(shape: _Shape) -> sa.Select[int]:
    """Select the first terms, in the index's order, so that the database does not collect all before the limit."""
    query = sa.select(_term.persoon_id).where(shape.test(zoekterm), _term.actueel >= shape.actueel)
    return query.order_by(_term.waarde, _term.persoon_id).limit(sa.bindparam("most"))


@lru_cache(maxsize=256)
def _counts(*shapes: _Shape) -> sa.Executable:
    count = sa.select(sa.func.count())
    return sa.select(*(count.select_from(_first_terms(shape).subquery()).scalar_subquery() for shape in shapes))


@lru_cache(maxsize=256)
def _intersection(driver: _Shape, *shapes: _Shape) -> sa.Select[int]:
    query, other = _first_terms(driver), zoekterm.alias("other")
    for shape in shapes:
        if shape.is_exact and shape != driver:
            # A scalar subquery, because PostgreSQL may turn EXISTS into a join that reads all of a common value.
            actueel = sa.select(other.c.actueel).where(shape.test(other), other.c.persoon_id == _term.persoon_id)
            query = query.where(actueel.scalar_subquery() >= shape.actueel)
    return query


def replace(db: sa.Connection, persoon_id: int, before: Voorkomen, after: Voorkomen) -> set[Term]:
    """Give a person the terms of a new version, and return those."""
    old, new = set(terms(before)), set(terms(after))
    remove(db, persoon_id, old - new)
    insert_many(db, zoekterm, [(veld, waarde, persoon_id, actueel) for veld, waarde, actueel in new - old])
    return new


def remove(db: sa.Connection, persoon_id: int, old: Iterable[Term]) -> None:
    keys = [{"v": veld, "w": waarde} for veld, waarde, _ in old]
    if keys:
        same = zoekterm.c.veld == sa.bindparam("v"), zoekterm.c.waarde == sa.bindparam("w")
        db.execute(zoekterm.delete().where(*same, zoekterm.c.persoon_id == persoon_id), keys)
