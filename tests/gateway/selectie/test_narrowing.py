from contextlib import closing
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from berichten.autorisatie import parse_autorisatie
from berichten.expressies import compile_expressie
from berichten.persoon.persoonslijst import Voorkomen
from gateway.loading import load_personen
from gateway.selectie.narrowing import kandidaten
from gateway.selectie.partition import Selector
from gateway.store import Store
from gateway.store.taken import Taak
from tests.support import NOW, bundel_toml

NAMES = [
    "Zwart",
    "zwart",
    "de Wit",
    "Öz",
    "Oz",
    "Çelik",
    "Straße",
    "Strasse",
    "Ærø",
    "Z_",
    "IJssel",
    "ĳssel",
    "½",
    "Łoś",
]
DATES = ["0000", "1980", "1980-04", "1980-04-10", "1980-12-31", "1981-01", "1979-12-31", "2001-02-28"]
POSTCODES = ["1000AA", "1000ZZ", "1001AB", "3511AA", "9999ZZ"]
VALUES = {
    "Persoon.SamengesteldeNaam.Geslachtsnaamstam": [
        f'"{v}"' for v in [*NAMES, "Z*", "Ö*", "Stra?e", "Za", "[", "a", ""]
    ],
    "Persoon.Adres.Postcode": [f'"{v}"' for v in [*POSTCODES, "1000", "1000aa", "1000_", "10*", "1000A?", "2", "Z"]],
    "Persoon.Geboorte.Datum": ["1980/04/10", "1980/04/00", "1980/00/00", "1980/?/?", "1980/04/?", "0/0/0", "1981/1/1"],
}
COMPARISON = st.sampled_from(list(VALUES)).flatmap(
    lambda element: st.tuples(
        st.just(element),
        st.sampled_from(["E=", "E<", "E<=", "E>", "E>=", "A=", "A<=", "E<>", *["E=%"] * ("Datum" not in element)]),
        st.sampled_from(VALUES[element]),
    ).map(" ".join)
)
CRITERIUM = st.recursive(
    COMPARISON,
    lambda inner: st.tuples(inner, st.sampled_from([") EN (", ") OF ("]), inner).map(lambda t: f"({''.join(t)})"),
    max_leaves=3,
)
GRANT = parse_autorisatie(bundel_toml("Selectie")).grant(1)
TAAK = Taak(id=1, dienst=1, toegang=1, partij="999901", datum_planning=date(2017, 7, 21))


@pytest.fixture(scope="module")
def register(make_db_url, personen):
    """Persons with the values that folding and partly unknown dates make hard."""

    def awkward(number, persoon):
        values = {
            "samengesteldeNaam": {"geslachtsnaamstam": NAMES[number % len(NAMES)]},
            "geboorte": {"datum": DATES[number % len(DATES)]},
            "adres": {"postcode": POSTCODES[number % len(POSTCODES)]},
        }
        return persoon.rewrite(lambda part, row: Voorkomen(row.waarden | values.get(part.tag, {}), row.delen))

    lijsten = [awkward(number, persoon) for number, persoon in enumerate(personen[:100])]
    with closing(Store.open(make_db_url())) as store:
        load_personen(store, lijsten)
        yield store, lijsten


def narrowed(register, *criteria):
    """The ids for which any criterium is WAAR, and those that a run would read."""
    store, lijsten = register
    selectors = [Selector(TAAK, None, GRANT, b"", NOW) for _ in criteria]
    for selector, criterium in zip(selectors, criteria, strict=True):
        selector.criterium = [compile_expressie(criterium)]
    with store.read() as db:
        read = list(kandidaten(db, selectors, narrow=True))
    return [id_ for id_, lijst in enumerate(lijsten, 1) if not all(each.why_not(lijst) for each in selectors)], read


@settings(max_examples=150)
@given(st.lists(CRITERIUM, min_size=1, max_size=2))
def test_narrowing_never_loses_a_person(register, criteria):
    selected, read = narrowed(register, *criteria)
    assert set(selected) <= set(read)
    assert read == sorted(set(read))


@pytest.mark.parametrize(
    "criterium",
    [
        'Persoon.SamengesteldeNaam.Geslachtsnaamstam E=% "Ö*"',
        'Persoon.Adres.Postcode EIN {"3511AA", "3512AA"}',
        'Persoon.Adres.Postcode E>= "3500AA" EN Persoon.Adres.Postcode E<= "3599ZZ"',
        "Persoon.Geboorte.Datum E>= 1980/04/01 EN Persoon.Geboorte.Datum E< 1980/05/01",
    ],
)
def test_narrowing_spares_most_of_the_register(register, criterium):
    selected, read = narrowed(register, criterium)
    assert 0 < len(selected) <= len(read) <= 25


def test_the_switch_changes_what_is_read_and_not_the_result(town, personen):
    gemeente = personen[0].current("adres")["gemeenteCode"]
    town.grant(f"selectiecriterium = 'Persoon.Adres.GemeenteCode E= \"{gemeente}\"'")
    narrow, whole, spread = town.select(), town.select(index=False), town.select(workers=2)
    assert 0 < narrow.uitkomst.personen <= narrow.totaal < whole.totaal == 240
    assert town.content(narrow) == town.content(whole) == town.content(spread)
