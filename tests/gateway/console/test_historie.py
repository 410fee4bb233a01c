import ast
import re
from datetime import UTC, date, datetime
from itertools import combinations

import pytest
from lxml import etree

from berichten import explain
from berichten.base.xml import BRP
from berichten.persoon.persoonslijst import Voorkomen
from berichten.regels.historiefilter import Historiefilter
from berichten.regels.regel import Reason
from gateway.console import historie, reasons
from gateway.console.tijdlijn import Tijdlijn
from gateway.resources import SAMPLES
from tests.persons import dossier, grant, investigate, later, marry, move, sample
from tests.support import NOW, ROOT, read_files

ANNA = sample("adreshistorie")
FILTERS = [
    None,
    Historiefilter.of(NOW, "Geen"),
    Historiefilter.of(NOW, "Materieel", date(2005, 1, 1), datetime(2012, 1, 1, tzinfo=UTC)),
    Historiefilter.of(NOW, "MaterieelFormeel", date(1960, 1, 1), datetime(2001, 1, 1, tzinfo=UTC)),
]
BUNDELS = [
    {},
    {"materieel": (), "formeel": (), "verantwoording": ()},
    {"attributen": ["Persoon.Adres.Huisletter", "Onderzoek.DatumAanvang", "GegevenInOnderzoek.*"], "formeel": ()},
    {"attributen": ["Gerelateerde*", "Persoon.Adres.*", "Onderzoek.DatumAanvang", "GegevenInOnderzoek.Element*"]},
]


def eventful():
    person = dossier()
    move(person, "2005-01-01", "Spui")
    later(person, "2010-01-01")
    marry(person)
    investigate(person, "Persoon.Adres.Huisnummer", objectSleutelGegeven=person.current("adres")["objectSleutel"])
    investigate(person, "Persoon.Overlijden.Datum")
    return person.persoonslijst()


def adres(persoon):
    return next(reeks for reeks in historie.reeksen(persoon) if reeks.key == "Persoon.Adres")


def in_message(message, part):
    """The attributes of each element of this part."""
    found = [] if message is None else etree.fromstring(message).findall("{*}synchronisatie/*/{*}persoon")
    for tag in part.path:
        found = [each for node in found for path in (BRP + tag, f"*/{BRP}{tag}") for each in node.findall(path)]
        found = [each for each in found if len(each) or each.attrib]
    return [{tag: each.findtext(BRP + tag) for tag in part.by_tag if each.findtext(BRP + tag)} for each in found]


@pytest.mark.parametrize("bundel", BUNDELS)
@pytest.mark.parametrize("asked", FILTERS)
def test_what_the_page_calls_delivered_is_exactly_what_the_message_holds(bundel, asked):
    granted = grant(**bundel)
    for persoon in [*read_files([SAMPLES / "personen"]), eventful()]:
        oordeel, shown = historie.Oordeel(persoon, granted, NOW, asked), {}
        for reeks in (oordeel.of(reeks) for reeks in historie.reeksen(persoon) if reeks.part.groep):
            shown.setdefault(reeks.part, []).extend(
                {tag: rij.waarden[tag] for tag in reeks.part.by_tag if tag in rij.waarden and tag not in rij.withheld}
                for rij in reeks.rijen
                if not rij.reason
            )
        for part, rows in shown.items():
            assert sorted(map(str, rows)) == sorted(map(str, in_message(oordeel.xml, part))), part


def test_each_row_of_a_person_is_in_one_series():
    persoon = eventful()
    reeksen = historie.reeksen(persoon)
    shown = [id(rij.waarden) for reeks in reeksen for rij in reeks.rijen]
    links = {"objectSleutel", "voorkomenSleutel", "communicatieID", "referentieID"}
    assert len(shown) == len(set(shown))
    assert set(shown) >= {id(row.waarden) for row in persoon.flatten() if row.waarden.keys() - links}
    assert len({reeks.key for reeks in reeksen}) == len(reeksen)


def test_a_grant_that_is_not_in_force_withholds_everything_under_its_rule():
    oordeel = historie.Oordeel(ANNA, grant(toegang="geblokkeerd = true"), NOW, None)
    assert oordeel.xml is None
    assert {rij.reason.regel for rij in oordeel.of(adres(ANNA)).rijen} == {"R2052"}


def test_the_table_knows_each_rule_that_can_withhold_from_a_volledigbericht():
    regels = [f"regels/{name}" for name in ("attributen", "historiefilter", "leverbaar", "rows")]
    steps = [f"pipeline/{name}" for name in ("filter", "plan", "steps", "onderzoek", "verantwoording")]
    modules = ["autorisatie/grant", *regels, *steps]
    of_other_messages = {"R1544", "R2217", "R2262", "R2274", "R2298", "R2412"}
    found = set()
    for module in modules:
        nodes = list(ast.walk(ast.parse((ROOT / "berichten" / f"{module}.py").read_text())))
        docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
        strings = [str(node.value) for node in nodes if isinstance(node, ast.Constant) and node not in docstrings]
        found |= {match[1] for text in strings if (match := re.match(r"(R\d{4}|XSD|Av01)(:|$)", text))}
    assert found - of_other_messages == set(reasons.REDENEN)


def test_each_ground_of_the_history_filter_has_its_own_words_and_an_unknown_rule_keeps_its_english():
    asked = Historiefilter.of(NOW, "Geen", date(2012, 1, 1), datetime(2015, 1, 1, 10, 10, tzinfo=UTC))
    early = Historiefilter.of(NOW, "Geen", date(2005, 1, 1))
    heard = [each for filter_ in (asked, early) for each in explain(ANNA, grant(), NOW, historiefilter=filter_)]
    dutch = {reasons.in_dutch(Reason(each.regel, each.reden)) for each in heard if each.regel == "R2224"}
    assert len(dutch) == 4
    assert reasons.REDENEN["R2224"] not in dutch
    assert reasons.in_dutch(Reason("R9999", "it is new")) == "it is new"


def overlap(one, other):
    across = min(one.x + one.width, other.x + other.width) - max(one.x, other.x)
    return across > 0 and min(one.y + one.height, other.y + other.height) > max(one.y, other.y)


def test_five_minutes_take_as_much_room_as_ten_years():
    vakken = {vak.rij.letter.replace("\N{PRIME}", "'"): vak for vak in Tijdlijn(adres(ANNA), None).vakken}
    assert list(vakken) == ["A", "A'", "B", "C", "C'", "D"]
    assert vakken["C"].height == vakken["A"].height
    assert not any(overlap(*pair) for pair in combinations(vakken.values(), 2))


def periods(*rows):
    tags = ("datumAanvangGeldigheid", "datumEindeGeldigheid", "tijdstipRegistratie", "tijdstipVerval")
    waarden = [
        {"huisnummer": "1", **{tag: value for tag, value in zip(tags, row, strict=False) if value}} for row in rows
    ]
    return adres(Voorkomen({}, {"adres": [Voorkomen(each) for each in waarden]}))


def test_r1283_rows_around_a_partly_unknown_date_overlap_and_the_peilmoment_lies_in_both():
    known = "2015-01-01T00:00:00.000Z"
    reeks = periods(("2000-01-01", "2014-04", known), ("2014-04", None, known))
    drawn = Tijdlijn(reeks, Historiefilter.of(NOW, "Geen", date(2014, 4, 13)))
    assert all(vak.x < drawn.peil.x < vak.x + vak.width for vak in drawn.vakken)
    assert [label for _, label in drawn.dates] == ["01-01-2000", "00-04-2014", "00-04-2014"]


def test_a_row_without_length_or_without_dates_is_still_drawn():
    moment = "2015-01-01T00:00:00.000Z"
    reeks = periods(("2001-01-01", "2001-01-01", moment, moment), ("2001-01-01", "0000", moment), ("0000", "2000"), ())
    assert all(vak.width >= 100 and vak.height >= 60 for vak in Tijdlijn(reeks, FILTERS[3]).vakken)
