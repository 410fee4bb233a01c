"""What an LO3 list says and BRP0200 has no place for reaches a StUF partner, and gives BRP0200 no message."""

import json
from datetime import UTC, datetime, timedelta

import pytest
from lxml import etree

from berichten import lo3
from berichten.autorisatie import parse_autorisatie
from berichten.brp0200 import persoon_for
from berichten.lo3 import convert
from berichten.persoon import merge
from berichten.pipeline import overzicht
from berichten.regels import MUTATIEBERICHT, Besluit, Wijziging, persoonsbeeld
from berichten.stuf import STUF, Beelden, Kennisgever, Sleutels
from gateway.loading import load_personen
from gateway.store import Store
from tests.berichten.lo3.lijsten import RECEIVED, abroad, address, dated, ended, lijst, marriage, relative, with_history
from tests.berichten.stuf.vragen import ZENDER, ask, below, objects, values, vraag
from tests.support import ANNA, bundel_toml

NOW = datetime(2026, 1, 1, tzinfo=UTC)
DEATH = dated("20160101", e0810="20160101", e0820="0344", e0830="6030")
PARTNER, NATIONALITEIT = "inp.heeftAlsEchtgenootPartner", "inp.heeftAlsNationaliteit"


def inschrijving(**elements):
    return lijst()["c07"][0] | elements


def granted(*rubrieken, toegang="", **bundel):
    """Everything, or else these rubrieken and the BSN."""
    lists = {"attributen": [], "materieel": [], "formeel": [], "verantwoording": []} if rubrieken else {}
    text = bundel_toml("Geef details persoon", "Zoek persoon", toegang=f"{ZENDER}\n{toegang}", **lists | bundel)
    return parse_autorisatie(text + (f"rubrieken = {['01.01.20', *rubrieken]}\n" if rubrieken else ""))


def answer(person, autorisatie=None, question=None):
    """The one object of the answer about a list, or about a person that is converted already."""
    store = Store.throwaway()
    try:
        load_personen(store, [convert(person, RECEIVED) if isinstance(person, dict) else person])
        (found,) = objects(ask(store, question or vraag(ANNA), autorisatie or granted(), now=NOW))
    finally:
        store.close()
    return found


def changed(before, after):
    later = RECEIVED + timedelta(days=1)
    person = merge(convert(before, RECEIVED), convert(after, later), later)
    return Wijziging(person, persoonsbeeld.sleutel(persoonsbeeld.handelingen_in_order(person)[-1]))


def mutatiebericht(wijziging, autorisatie):
    persoon = persoon_for(Besluit(MUTATIEBERICHT), wijziging, autorisatie.grant(1), 1, None, None)
    return persoon and persoon.xml


def kennisgeving(wijziging, autorisatie):
    grant = autorisatie.grant(1)
    found = Kennisgever(grant, Beelden(), NOW).wijziging(wijziging.short_oud, wijziging.short_nieuw, {})
    return found and etree.fromstring(found.message(grant, Sleutels("1"), "1", NOW))


def test_who_dies_while_married_is_no_widow_and_keeps_her_partner():
    died = lijst(c05=marriage(), c06=DEATH, c07=inschrijving(e6710="20160101", e6720="O"))
    found = answer(died, granted(toegang="stuf_zonder_ontbonden_relaties = true"))
    assert values(found, "inp.burgerlijkeStaat") + values(found, "geslachtsnaamPartner") == ["2", "Partner"]
    assert (
        values(found, f"{PARTNER}/datumOntbinding") + values(found, f"{PARTNER}/redenOntbinding")
        == ["(geenWaarde)"] * 2
    )
    assert values(found, "inp.datumInschrijving") == ["19800506"]


def test_the_end_of_a_marriage_needs_only_its_own_rubrieken_but_only_of_a_person_from_lo3():
    autorisatie, person = granted("05.02.40", "05.07.*"), convert(lijst(c05=ended(marriage())), RECEIVED)
    paths = (f"{PARTNER}/datumOntbinding", "inp.burgerlijkeStaat")
    assert [values(answer(person, autorisatie), path) for path in paths] == [["20100101"], ["3"]]
    from_brp0200 = person.rewrite(lambda part, row: None if part.is_lo3 else row)
    assert [values(answer(from_brp0200, autorisatie), path) for path in paths] == [["(nietGeautoriseerd)"]] * 2
    without_exes = granted("05.02.40", "05.07.*", toegang="stuf_zonder_ontbonden_relaties = true")
    assert [values(answer(each, without_exes), PARTNER) for each in (person, from_brp0200)] == [
        ["(geenWaarde)"],
        ["(nietGeautoriseerd)"],
    ]


@pytest.mark.parametrize(("rubrieken", "code"), [((), "3"), (("07.70.10",), "3"), (("01.02.40",), "7")])
def test_the_code_of_a_geheimhouding_goes_to_who_may_see_it(rubrieken, code):
    assert values(answer(lijst(c07=inschrijving(e7010="3")), granted(*rubrieken)), "inp.indicatieGeheim") == [code]


def test_a_search_shows_the_facts_of_its_groups():
    question = vraag({"geslachtsnaam": "Proef"})
    found = answer(lijst(c07=inschrijving(e7010="3"), c11=dated("19900101", e3210="D")), question=question)
    assert values(found, "inp.indicatieGeheim") == ["3"]
    assert values(found, "ing.indicatieGezagMinderjarige") == ["(nietGeautoriseerd)"]


def test_a_peilmoment_gets_the_facts_of_that_day():
    gezag = with_history(dated("19950101", e3210="1"), dated("19900101", e3210="1D"))
    person = lijst(c02=None, c03=None, c11=gezag, c07=inschrijving(e6710="20160101", e6720="E"))
    found = answer(person, question=vraag(ANNA, "Lv03", peiltijdstipMaterieel="19920101"))
    assert values(found, "ing.indicatieGezagMinderjarige") == ["1D"]
    assert values(found, "inp.datumOpschortingBijhouding") == ["(geenWaarde)"]


def test_a_nationality_that_was_written_again_is_one_relation_since_its_first_row():
    first = dated("20150101", e0510="0057", e6310="301")
    kept = with_history(first | dated("20160101"), first)
    lost = with_history(dated("20161001", e6410="401"), first | dated("20160101"), first)
    paths = [
        f"{NATIONALITEIT}/inp.{name}"
        for name in ("datumVerkrijging", "redenVerkrijging", "datumVerlies", "redenVerlies")
    ]
    for stack, end in ((kept, ["(geenWaarde)"] * 2), (lost, ["20161001", "401"])):
        found = answer(lijst(c04=stack), question=vraag(ANNA, "Lv07"))
        assert [value for path in paths for value in values(found, path)] == ["20150101", "301", *end]
    assert values(answer(lijst(c04=kept), granted("04.*")), paths[0]) == ["20160101"], "its history is not named"


def test_stateless_is_a_nationality_for_who_may_see_it():
    stateless = lijst(c04=dated("20150101", e0510="0499", e6310="312"))
    (found,) = below(answer(stateless), NATIONALITEIT)
    assert values(found, "gerelateerde/*") + values(found, "inp.redenVerkrijging") == ["0499", "Staatloos", "312"]
    hidden = granted(attributen=["*", "!Persoon.Indicatie.Staatloos.*"])
    assert values(answer(stateless, hidden), NATIONALITEIT) == ["(geenWaarde)"]


@pytest.mark.parametrize("naamgebruik", "PVN")
def test_no_letter_goes_to_an_unknown_name(naamgebruik):
    person = lijst(c05=marriage(e0240="."))
    person["c01"][0]["e6110"] = naamgebruik
    found = answer(person)
    assert values(found, "geslachtsnaamAanschrijving") + values(found, "geslachtsnaamPartner") == [
        "Proef",
        "(waardeOnbekend)",
    ]


@pytest.mark.parametrize(
    ("categories", "path"),
    [
        ({"c08": address("19800506", e1170=".")}, "verblijfsadres/wpl.woonplaatsNaam"),
        ({"c08": dated("19800506", e0910="0344", e1010="W", e1110=".")}, "verblijfsadres/gor.straatnaam"),
        ({"c08": abroad("20000101", "9876")}, "sub.verblijfBuitenland/lnd.landnaam"),
        ({"c05": marriage(e1510=".")}, f"{PARTNER}/soortVerbintenis"),
        ({"c05": ended(marriage()) | {"e0740": "."}}, f"{PARTNER}/redenOntbinding"),
    ],
)
def test_what_is_unknown_does_not_pass_for_absent(categories, path):
    assert values(answer(lijst(**categories)), path) == ["(waardeOnbekend)"]


@pytest.mark.parametrize(
    ("categories", "rubriek", "path"),
    [
        ({"c08": address("19800506", e8310="081130")}, "08.11.30", "inOnderzoek"),
        ({"c08": address("19800506", e8310="081130")}, "08.11.30", "inp.verblijftIn/inOnderzoek"),
        ({"c06": dated("20160101", e8310="060000")}, "06.08.10", "inOnderzoek"),
        ({"c05": marriage(e8310="050120")}, "05.01.20", f"{PARTNER}/inOnderzoek"),
        (
            {"c09": relative("Kim", "20060606", "20060606", e8310="090220")},
            "09.02.20",
            "inp.heeftAlsKinderen/inOnderzoek",
        ),
    ],
)
def test_an_onderzoek_on_an_empty_element_counts_for_who_may_see_that_element(categories, rubriek, path):
    others = ("05.02.40", "08.11.20", "09.02.40")
    assert values(answer(lijst(**categories), granted(*others, rubriek)), path) == ["J"]
    assert values(answer(lijst(**categories), granted(*others)), path) == ["(geenWaarde)"]


def test_an_onderzoek_on_a_death_is_not_about_the_marriage():
    found = answer(lijst(c05=marriage(), c06=DEATH | {"e8310": "060000"}))
    assert [each.get("groepsnaam") for each in below(found, "inOnderzoek")] == ["Overlijden"]
    assert values(found, f"{PARTNER}/inOnderzoek") == ["(geenWaarde)"]


def with_title(code):
    return {"c09": relative("Kim", "20060606", "20060606", e0220=code)}


def gezag(code):
    return {"c02": None, "c03": None, "c11": dated("19900101", e3210=code)}


@pytest.mark.parametrize(
    ("before", "after", "path", "told"),
    [
        (gezag("12"), gezag("1"), "ing.indicatieGezagMinderjarige", ["12", "1"]),
        ({"c07": inschrijving(e7010="3")}, {"c07": inschrijving(e7010="5")}, "inp.indicatieGeheim", ["3", "5"]),
        (with_title("B"), with_title("BS"), "inp.heeftAlsKinderen/*/adellijkeTitelPredikaat", ["Baron", "Barones"]),
        ({"c05": marriage(e1510=".")}, {"c05": marriage()}, f"{PARTNER}/soortVerbintenis", ["(waardeOnbekend)", "H"]),
        ({}, {"c08": address("19800506", e8310="081130")}, "inOnderzoek", ["(geenWaarde)", "J"]),
    ],
)
def test_a_change_in_a_fact_is_told_in_stuf_and_not_in_brp0200(before, after, path, told):
    wijziging = changed(lijst(**before), lijst(**after))
    assert values(kennisgeving(wijziging, granted()), f"object/{path}") == told
    assert mutatiebericht(wijziging, granted()) is None
    assert kennisgeving(wijziging, granted("01.02.40")) is None


def test_the_opschorting_comes_along_but_tells_of_no_move_to_another_gemeente():
    autorisatie, home = granted("01.02.40"), address("19800506")
    moved = lijst(c08=with_history(address("20170101", e0910="0363", e0920="20170101"), home))
    assert mutatiebericht(changed(lijst(), moved), autorisatie) is None
    withdrawn = lijst(c07=inschrijving(e6710="20170101", e6720="F"))
    assert b"nadereBijhoudingsaardCode>F<" in mutatiebericht(changed(lijst(), withdrawn), autorisatie)
    found = answer(lijst(c07=inschrijving(e6710="20160101", e6720="M")), autorisatie)
    assert [values(found, f"inp.{name}OpschortingBijhouding") for name in ("datum", "reden")] == [["20160101"], ["M"]]


@pytest.mark.parametrize(("registratie", "is_shown"), [("L", False), ("09", True), ("20090101", True)])
def test_only_an_l_means_stillborn(registratie, is_shown):
    found = answer(lijst(c09=relative("Kim", "20060606", "20060606", e8910=registratie)))
    assert values(found, "inp.heeftAlsKinderen/*/voornamen") == ["Kim"] * is_shown


@pytest.mark.parametrize(("stored", "typed"), [("d'Oost", "d\u2019Oost"), ("d\u2019Oost", "d'oost")])
def test_an_inexact_search_takes_a_curly_apostrophe_for_a_straight_one(stored, typed):
    person = lijst()
    person["c01"][0]["e0240"] = stored
    assert values(answer(person, question=vraag({"geslachtsnaam": f'StUF:exact="false">{typed}'})), "inp.bsn") == [ANNA]


def test_a_relation_that_is_a_bare_nil_in_a_scope_is_not_asked():
    unset = "".join(f'<inp.{name} xsi:nil="true"/>' for name in ("verblijftIn", "heeftAlsKinderen"))
    asked = f'<{NATIONALITEIT} StUF:entiteittype="NPSNAT"><gerelateerde xsi:nil="true"/></{NATIONALITEIT}>'
    scope = f'<object StUF:entiteittype="NPS"><voornamen xsi:nil="true"/>{unset}{asked}</object>'
    found = answer(lijst(), question=vraag(ANNA, scope=scope))
    assert [each.get(STUF + "entiteittype") for each in found] == [None, "NPSNAT"]


def test_the_ohm_sign_stays_what_the_register_allows():
    person = lijst()
    person["c01"][0]["e0210"] = "\N{OHM SIGN}na"
    read = lo3.parse(lo3.json_item(json.dumps({"berichtType": "La01", "plData": person}).encode(), lo3.Origin()))
    found = answer(read.lijst)
    assert values(found, "voornamen") + values(found, "voorletters") == ["\N{OHM SIGN}na", "\N{OHM SIGN}."]


def test_rubrieken_that_only_take_away_bring_nothing_along():
    def attributen(more):
        return parse_autorisatie(bundel_toml(attributen=["Persoon.Adres.Postcode"]) + more).grant(1).rechten.attributen

    assert attributen('rubrieken = ["!09.*"]') == attributen("")


def test_check_lists_the_facts_for_a_toegang_that_uses_stuf():
    def groups(autorisatie):
        return {each.naam for each in overzicht(autorisatie)[0].bundels[0].visible if each.naam.startswith("Lo3.")}

    assert groups(granted("11.32.10")) == {"Lo3.Gezag", "Lo3.Opschorting"}
    assert groups(parse_autorisatie(bundel_toml())) == set()


def test_check_says_whose_verbintenissen_are_left_out():
    autorisatie = granted("05.06.10", "05.07.10", "05.02.40", toegang="stuf_zonder_ontbonden_relaties = true")
    (warning,) = (each for each in overzicht(autorisatie)[0].bundels[0].warnings if "stuf_zonder" in each)
    assert "came as BRP0200" in warning


def test_a_damaged_source_costs_neither_the_person_nor_the_child():
    child = relative("Kim", "20060606", "20060606", e8110="M", e8210="1AA0012", e8910="20060606")
    (bericht,) = lo3.read(json.dumps({"berichtType": "La01", "plData": lijst(c09=[child])}).encode())
    assert [each.split()[2] for each in bericht.skipped] == ["09.81.10", "09.82.10"]
    assert values(answer(bericht.lijst), "inp.heeftAlsKinderen/*/voornamen") == ["Kim"]


def test_a_voorwaardenregel_sees_a_bar_that_the_next_list_is_silent_about():
    silent, later = lijst(), RECEIVED + timedelta(days=1)
    del silent["c07"][0]["e7010"]
    barred = convert(lijst(c07=inschrijving(e7010="3")), RECEIVED)
    person = merge(barred, convert(silent, later), later, keep=lo3.silent_about(silent))
    assert lo3.rubriekwaarden.values_of(person, "07.70.10") == ["3"]
