import json
import random
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from berichten.catalogus import ELEMENTEN
from berichten.expressies import Constraint, Context, ExpressieError, Usage, compile_expressie
from berichten.expressies.values import as_json, as_text
from berichten.persoon.persoonslijst import Persoonslijst, Voorkomen, is_current
from tests.support import NOW

COMPARISONS = [quantifier + symbol for quantifier in ("", "E", "A") for symbol in "= <> < <= > >= =%".split()]  # noqa: SIM905
MEMBERSHIPS = ["EIN", "AIN", "EIN%", "AIN%"]
LEAVES = """WAAR ONWAAR NULL 0 1 13 99999999999 "" "a*" 2000/02/29 2000/0/0 ?/04/? 2000/01/01/00/00/00
^1/?/0 ^0/0/9999999 {} x x x.Postcode x.Datum persoon oud nieuw nieuw.Adressen
Adres.Standaard Adres.ActieInhoud Geboorte.Datum BSN
VANDAAG() SELECTIE_DATUM() SELECTIE_LIJST() HISF(Adres.Standaard) HISM(x) HISM(Adres.Postcode)""".split()  # noqa: SIM905
FORMS = [
    *(f"(@ {symbol} @)" for symbol in [*COMPARISONS, *MEMBERSHIPS, "+", "-", "EN", "OF", "WAARBIJ x ="]),
    *(f"{name}(@)" for name in ["NIET", "-", "JAAR", "AANTAL", "KV", "IS_NULL", "VANDAAG", "HISM_LAATSTE"]),
    *(f"{name}(@, @)" for name in ["LAATSTE_DAG", "AANTAL_DAGEN", "GEWIJZIGD"]),
    *(f"{name}(@, x, @)" for name in ["MAP", "MAP", "FILTER", "ER_IS", "ALLE"]),
    *["{@}", "{@, @}", "ALS(@, @, @)", "ALS(WAAR, @, @)", "ALS(ONWAAR, @, @)", "DATUM(@, @, @)"] * 2,
    *["AH(@, [Actie.SoortNaam])", "ACTIE(@, [Document.Aktenummer])", "GEWIJZIGD(@, @, [Persoon.Adres.Postcode])"],
]


def gives_a_value(text, anna, usage=Usage.BEPERKING):
    """Any exception but our own fails the test."""
    context = Context(NOW, anna, anna, anna)
    try:
        expressie = compile_expressie(text, usage)
        assert isinstance(expressie.necessary(context), tuple)
        value = expressie.evaluate(context)
    except ExpressieError as error:
        assert "\n" not in error.cause
        assert str(error).startswith(error.cause)
        return False
    assert as_text(value)
    assert json.dumps(as_json(value))
    return True


@settings(max_examples=150)
@given(st.text() | st.lists(st.sampled_from([*LEAVES, *COMPARISONS, *'(){}[],./^?"- \n', "EN", "MAP"])).map("".join))
def test_random_text(anna, text):
    gives_a_value(text, anna)


def well_formed(rng, depth):
    if depth == 0 or rng.random() < 0.3:
        return rng.choice(LEAVES)
    first, *rest = rng.choice(FORMS).split("@")
    return first + "".join(well_formed(rng, depth - 1) + piece for piece in rest)


def test_random_expressions(anna):
    rng = random.Random(3)
    texts = [f"{well_formed(rng, 3)} WAARBIJ x = {well_formed(rng, 1)}" for _ in range(3000)]
    assert sum(any(gives_a_value(text, anna, usage) for usage in Usage) for text in texts) > 300


BIRTHS = ["0000", "1998-12-31", "1999", "1999-01", "1999-07", "1999-07-01", "1999-07-21", "1999-07-31", "1999-12-31"]
OPERANDS = {
    "Geboorte.Datum": """0/0/0 1999/0/0 1999/07/0 1999/0/? 1999/07/21 1999/07/? 1999/?/? 1999/?/21 ?/07/? ?/?/?
        0/?/? NULL 1999/07/21/12/00/00 VANDAAG(-18) VANDAAG()-^18/?/? SELECTIE_DATUM()-^19/0/? Inschrijving.Datum""",
    "Adres.Postcode": '"" "*" "14*" "1422RZ" "1422R?" "?422RZ" "1423" "2511BL" "1*Z" NULL',
}


def condition(rng, depth):
    if depth and rng.random() < 0.6:
        form = rng.choice(["({} EN {})", "({} OF {})", "({} OF {})", "(NIET({}) EN {})"])
        return form.format(condition(rng, depth - 1), condition(rng, depth - 1))
    path, symbol = rng.choice(list(OPERANDS)), rng.choice(COMPARISONS + MEMBERSHIPS * 2)
    operands = rng.sample(OPERANDS[path].split(), 2)
    if "IN" in symbol or rng.random() < 0.2:
        operands[0] = "{" + ", ".join(operands[: rng.randrange(3 if "IN" in symbol else 2)]) + "}"
    form = rng.choice(["{0} {1} {2}", "{0} {1} {2}", "{2} {1} {0}", "({0} {1} x WAARBIJ x = {2})"])
    return form.format(path, symbol, operands[0])


def person(birth, postcodes):
    adressen = [Voorkomen({"postcode": postcode}) for postcode in postcodes]
    delen = {
        "geboorte": [Voorkomen({"datum": birth} if birth else {})],
        "inschrijving": [Voorkomen({"datum": "1999-07-21"})],
        "adres": [*adressen, Voorkomen({"postcode": "2511BL", "datumEindeGeldigheid": "2010"})],
    }
    return Persoonslijst({}, delen)


def meets(persoon, constraint):
    _, part, attribuut = ELEMENTEN[constraint.element]
    texts = [row.waarden.get(attribuut.tag) for row in persoon.rows(part.tag) if is_current(row.waarden)]
    return any(low <= text <= high for text in texts if text for low, high in constraint.ranges)


def test_necessary_is_never_too_narrow():
    rng, day, proved = random.Random(5), date(2018, 7, 1), 0
    postcodes = [[], ["1422RZ"], ["1422AA"], ["2511BL"], ["1422RZ", "3512AE"]]
    personen = [person(birth, rng.choice(postcodes)) for birth in [None, "2000", *BIRTHS] * 2]
    for _ in range(2000):
        try:
            expressie = compile_expressie(condition(rng, 2))
        except ExpressieError:
            continue
        constraints = expressie.necessary(Context(NOW, personen[0], selectiedatum=day))
        for persoon in personen if constraints else ():
            try:
                inside = expressie.evaluate(Context(NOW, persoon, selectiedatum=day)) is True
            except ExpressieError:
                continue
            proved += inside
            assert not inside or all(meets(persoon, each) for each in constraints), (expressie.text, persoon)
    assert proved > 2000


@pytest.mark.parametrize(
    ("text", "element", "ranges"),
    [
        ('BSN = "999990007" EN KV(Huwelijk)', "Identificatienummers.Burgerservicenummer", [("999990007",) * 2]),
        ('Adres.GemeenteCode EIN x WAARBIJ x = {"0344", "0518"}', "Adres.GemeenteCode", [("0344",) * 2, ("0518",) * 2]),
        ('Adres.Postcode =% "14*" OF Adres.Postcode = "2"', "Adres.Postcode", [("14", "14\U0010ffff"), ("2", "2")]),
        ("Geboorte.Datum E<= SELECTIE_DATUM() - ^18/0/0", "Geboorte.Datum", [("0000", "2000-01-01")]),
        ("Geboorte.Datum A= VANDAAG() - ^18/?/?", "Geboorte.Datum", [("1999", "1999-12-31")]),
        ("1999/07/0 < Geboorte.Datum", "Geboorte.Datum", [("1999-07", "9999-12-31")]),
    ],
)
def test_necessary_narrows(text, element, ranges, context):
    assert compile_expressie(text).necessary(context) == (Constraint(f"Persoon.{element}", tuple(ranges)),)
