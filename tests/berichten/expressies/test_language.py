import subprocess
import sys

import pytest

from berichten.catalogus import ELEMENTEN
from berichten.expressies import Context, ExpressieError, Usage, compile_expressie
from berichten.expressies.values import as_text
from berichten.persoon import blob
from berichten.regels import persoonsbeeld
from tests.support import NOW


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2000/JUNI/01", "2000/06/01"),
        ("WAAR OF {1, 2} = 1", "WAAR"),
        ("ONWAAR EN {1, 2} = 1", "ONWAAR"),
        ("ACTIE(Adres.ActieInhoud, [Actie.SoortNaam])", '{"Registratie adres"}'),
        ('"a[b]" =% "a[?]"', "WAAR"),
        ("{2014/01/01} EIN {2014/?/?}", "ONWAAR"),
        ("2016/02/28/23/59/59 + 1", "2016/02/29/23/59/59"),
        ("E + A WAARBIJ E=1, A=2", "3"),
        ("x.Postcode WAARBIJ x = Adressen", '{"1422RZ"}'),
        ("MAP(GerelateerdeKind, k, k. Persoon.Identificatienummers.BSN)", '{"999990020"}'),
        ("MAP(Adressen, a, HISM(a.Huisnummer))", "{43, 11}"),
        ("ER_IS(HISM_LAATSTE(Adres.Standaard), r, IS_NULL(r.Huisnummertoevoeging))", "WAAR"),
        ("Persoon.Adres.Persoon", "{10000}"),
        ("AANTAL(FamilierechtelijkeBetrekking)", "1"),
    ],
)
def test_value(text, expected, context):
    assert as_text(compile_expressie(text).evaluate(context)) == expected


@pytest.mark.parametrize(
    ("marked", "cause"),
    [
        ("KV(¦Persoon.Geboorte.datum)", "did you mean 'Persoon.Geboorte.Datum'"),
        ("ER_IS(Adressen, a, KV(¦a.Postkode))", "did you mean 'Postcode'"),
        ("HISM(¦NULL)", "the name of an element must stand here"),
        ("¦AANTL({})", "did you mean 'AANTAL'"),
        ("WAAR ¦AND WAAR", "did you mean 'EN'"),
        ("(WAAR)¦)", "unexpected ')'"),
        ("1 +¦", "ends too soon"),
        ("¦", "is empty"),
        ("BSN E= ¦“1”", "straight double quotes"),
        ('BSN E= ¦"1', "no closing quote"),
        ("Adres.GemeenteCode ¦EIN {518}", "a code is a string"),
        ("Geboorte.Datum ¦E< 1980-01-01", "write a date like 1980/04/10"),
        ("Geboorte.Datum ¦E< 19800101", "write a date like 1980/04/10"),
        ('Geboorte.Datum ¦E< "1980-01-01"', "write a date like 1980/04/10"),
        ('BSN ¦EIN {"1", 2}', "cannot compare"),
        ('BSN ¦E= {"1", "2"}', "EIN takes a list"),
        ("WAAR EN ¦Persoon.Indicatie.Staatloos.Waarde", "E= WAAR"),
        ("1 + ¦2001/02/29", "does not exist"),
        ("KV(¦oud.Adres)", "only an attenderingscriterium"),
        ("MAP({1}, ¦1, 1)", "name of a variable"),
        ("1 + " * 200 + "¦x" + " + 1" * 200, "unknown name"),
    ],
)
def test_a_mistake_is_pointed_at(marked, cause):
    before, after = marked.split("¦")
    with pytest.raises(ExpressieError) as raised:
        compile_expressie(before + after)
    first, line, caret = str(raised.value).split("\n")
    assert cause in first
    assert first == raised.value.cause
    assert line[caret.index("^") :][:20] == after[:20]
    assert len(line) < 120


@pytest.mark.parametrize(
    "text",
    [
        "1 + " * 30_000 + "1",
        "NIET " * 101 + "WAAR",
        "{" * 5000 + "}" * 5000,
        "9" * 5000,
        "VANDAAG() + ^99999999999/0/0",
        "VANDAAG() + 999999999999999999999999",
        "DATUM(999999999999999999999999, 1, 1)",
        "ALLE(l, x, " * 12 + "WAAR" + ")" * 12 + " WAARBIJ l = {1, 2, 3, 4, 5, 6, 7, 8, 9}",
        "(" * 60 + "x" + " WAARBIJ x = {x, x, x})" * 60 + " WAARBIJ x = 1",
        "(" * 40 + "x" + f" WAARBIJ x = {'{' * 40}x{'}' * 40})" * 40 + " WAARBIJ x = 1",
        f'"{"a" * 40_000}" =% "*{"a" * 40_000}b"',
    ],
    ids=lambda text: text[:30],
)
def test_past_a_limit(text, context):
    with pytest.raises(ExpressieError, match=r"limit|at most|outside the years"):
        compile_expressie(text).evaluate(context)


def test_far_more_than_real_conditions_need(context):
    codes = ", ".join(f'"{code:04}"' for code in range(5000))
    assert compile_expressie("NIET(" * 98 + f"Adres.GemeenteCode EIN {{{codes}}}" + ")" * 98).evaluate(context) is True


def test_a_pattern_does_not_take_exponential_time(context):
    assert compile_expressie(f'"{"a" * 200}" =% "{"*a" * 60}*b"').evaluate(context) is False


def test_every_element_can_be_read(context):
    for naam in ELEMENTEN:
        assert isinstance(compile_expressie(naam).evaluate(context), list)


def test_only_the_named_parts_are_decoded(anna):
    persoon = blob.unpack(blob.pack(anna))
    assert compile_expressie('Adres.Postcode E=% "14*" EN KV(Persoon.Geboorte)').evaluate(Context(NOW, persoon))
    decoded = set(persoon.delen._decoded)
    assert decoded == {"adres", "geboorte"}


@pytest.mark.parametrize("text", ['HISM(Adres.Postcode) = "x"', "LAATSTE_DAG(2000, Adres.Huisnummer)"])
def test_an_evaluation_error_holds_no_value_of_the_person(text, context):
    with pytest.raises(ExpressieError) as raised:
        compile_expressie(text).evaluate(context)
    assert not any(value in str(raised.value) for value in ("2511BL", "3512AE", "157"))


@pytest.mark.parametrize(("lijst", "expected"), [({"999990007"}, True), ({"2680157357"}, True), (set(), False)])
def test_selectie_lijst(lijst, expected, anna):
    assert compile_expressie("SELECTIE_LIJST()").evaluate(Context(NOW, anna, selectielijst=lijst)) is expected


def test_selectie_datum_outside_a_selection():
    with pytest.raises(ExpressieError, match="only in a selection"):
        compile_expressie("SELECTIE_DATUM()").evaluate(Context(NOW))


def test_oud_is_empty_at_the_first_handeling(anna):
    context = Context(NOW, oud=persoonsbeeld.oud(anna, "10001"), nieuw=persoonsbeeld.nieuw(anna, "10001"))
    assert compile_expressie("KNV(oud.BSN) EN GEWIJZIGD(oud, nieuw)", Usage.ATTENDERING).evaluate(context) is True


def test_waar_needs_no_parser():
    script = "import sys, berichten.expressies as e; e.compile_expressie('WAAR'); sys.exit('lark' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


@pytest.mark.parametrize(
    "call", ["AANTAL_DAGEN(_)", "LAATSTE_DAG(2000, _)", "DATUM(2000, _, 1)", "VANDAAG(_)", "SELECTIE_DATUM(_)"]
)
@pytest.mark.parametrize("argument", ["{1}", "{}", "Adres.Huisnummer", "ALS(WAAR, {1}, 1)"])
def test_a_function_of_numbers_refuses_a_list(call, argument, context):
    compile_expressie(call.replace("(_", "(1").replace(" _", " 1")).evaluate(context)
    with pytest.raises(ExpressieError, match="needs a number, not a list"):
        compile_expressie(call.replace("(_", f"({argument}").replace(" _", f" {argument}")).evaluate(context)
