"""One index for all that finds persons by value. It only proposes: the person itself decides whether it matches."""

import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import sqlalchemy as sa

from berichten.catalogus import ELEMENTEN
from berichten.persoonslijst import Voorkomen, is_current, is_lapsed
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
}
_WITHOUT_STROKE = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ħ": "h", "ŧ": "t", "\u0131": "i", "æ": "ae", "œ": "oe"})

Term = tuple[int, str, int]


def _places() -> dict[str, list[tuple[str, int]]]:
    places: dict[str, list[tuple[str, int]]] = {}
    for naam, veld in VELDEN.items():
        _, part, attribuut = ELEMENTEN[naam]
        assert part and attribuut
        places.setdefault(part.tag, []).append((attribuut.tag, veld))
    return places


_PLACES = _places()


def fold(text: str) -> str:
    """R2292: lower case, without diacritics."""
    return text.lower() if text.isascii() else _fold_accents(text)


@lru_cache(maxsize=4096)
def _fold_accents(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_WITHOUT_STROKE)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def terms(persoonslijst: Voorkomen) -> list[Term]:
    """(veld, folded value, is current) of the rows that stand. Lapsed numbers count too: they tell who it was."""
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
    return [(veld, waarde, actueel) for (veld, waarde), actueel in found.items()]


class Condition(NamedTuple):
    """Some row has a value of this element whose folded form lies in one of the inclusive ranges."""

    element: str
    ranges: Sequence[tuple[str, str]]
    only_current: bool = True


def matching(condition: Condition) -> sa.Select[int]:
    """The ids of the persons that may meet a condition on an indexed element. An id can come more than once."""
    waarde = zoekterm.c.waarde
    exact = [low for low, high in condition.ranges if low == high]
    tests = [waarde.between(low, high) for low, high in condition.ranges if low != high]
    veld = zoekterm.c.veld == VELDEN[condition.element]
    tests += [waarde.in_(exact)] if exact else []
    query = sa.select(zoekterm.c.persoon_id).where(sa.or_(sa.false(), *(veld & test for test in tests)))
    return query.where(zoekterm.c.actueel == 1) if condition.only_current else query


def remove(db: sa.Connection, persoon_id: int, old: Iterable[Term]) -> None:
    keys = [{"v": veld, "w": waarde} for veld, waarde, _ in old]
    if keys:
        same = zoekterm.c.veld == sa.bindparam("v"), zoekterm.c.waarde == sa.bindparam("w")
        db.execute(zoekterm.delete().where(*same, zoekterm.c.persoon_id == persoon_id), keys)
