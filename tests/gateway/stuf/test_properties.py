"""What holds for any person under any authorisation, with the BRP0200 reply as the yardstick."""

import re
from datetime import datetime
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree

from berichten.autorisatie import Identity
from berichten.base import datum, xml
from berichten.catalogus import PERSOON, Basistype
from berichten.persoon.persoonslijst import Persoonslijst, Voorkomen
from berichten.stuf.namespaces import STUF, VRAGEN
from gateway import brp0200
from gateway.generator import population
from gateway.loading import load_personen
from gateway.store import Store
from tests.berichten.stuf.vragen import ask, autorisatie, below, leaves, objects, says, vraag
from tests.support import NOW, details_request, elements, request

PERSONS = list(population(80, seed=8))
BSN = "Persoon.Identificatienummers.Burgerservicenummer"
NAAM = "Persoon.SamengesteldeNaam.Geslachtsnaamstam"
ATTRIBUTES = sorted({part.element_naam(a.tag) for part in PERSOON.walk() for a in part.attributen})
GROUPS = sorted({part.groep for part in PERSOON.walk() if part.groep})
# For each value that is no copy, the elements of the BRP0200 person that must be there to tell it.
DERIVED = {
    "sub.typering": "bijhoudingsaardCode",
    "voorletters": "voornamen",
    "geslachtsnaamAanschrijving": "naamgebruik",
    "adellijkeTitelPredikaat": "adellijkeTitelCode predicaatCode",
    "lnd.landnaam": "landGebiedCode",
    "omschrijving": "nationaliteitCode",
    "inp.burgerlijkeStaat": "persoon",
    "inp.gemeenteVanInschrijving": "partijCode",
    "inp.signaleringReisdocument": "signaleringMetBetrekkingTotVerstrekkenReisdocument",
    "inp.aanduidingBijzonderNederlanderschap": "behandeldAlsNederlander vastgesteldNietNederlander",
    "ing.aanduidingEuropeesKiesrecht": "indicatieDeelname",
    "ing.aanduidingUitgeslotenKiesrecht": "uitsluitingKiesrecht",
    "ing.indicatieCurateleRegister": "onderCuratele",
    "inOnderzoek": "gegevenInOnderzoek",
    "soortVerbintenis": "huwelijk geregistreerdPartnerschap",
}
RELATIONS = {
    "inp.heeftAlsEchtgenootPartner": "betrokkenheden/partner",
    "inp.heeftAlsKinderen": "betrokkenheden/ouder",
    "inp.heeftAlsOuders": "betrokkenheden/kind/familierechtelijkeBetrekking/betrokkenheden/ouder",
    "inp.heeftAlsNationaliteit": "nationaliteiten/nationaliteit",
    "inp.verblijftIn": "adressen/adres",
}


def stored(folder, persons):
    store = Store.open(str(folder / "store.sqlite"))
    load_personen(store, persons)
    return store


@pytest.fixture(scope="module")
def store(tmp_path_factory):
    store = stored(tmp_path_factory.mktemp("stuf"), PERSONS)
    yield store
    store.close()


def granted_by(seed, *always):
    random = Random(seed)
    share = random.choice([0.15, 0.5, 0.85])

    def some(names):
        return [name for name in names if random.random() < share]

    return autorisatie(
        "Geef details persoon",
        'soort = "Zoek persoon", max_zoekresultaten = 200',
        attributen=[*always, *some(ATTRIBUTES)],
        materieel=some(GROUPS),
        formeel=some(GROUPS),
        verantwoording=[],
        rol="Afnemer",
    )


def questions(bsn, code, year=2005):
    """The same question in both protocols."""
    stuf, brp = {}, {"historievorm": {"Lv07": "Materieel", "Lv09": "MaterieelFormeel"}.get(code, "Geen")}
    if code in ("Lv03", "Lv05"):
        stuf["peiltijdstipMaterieel"], brp["peilmomentMaterieelResultaat"] = f"{year}0601", f"{year}-06-01"
    if code == "Lv05":
        stuf["peiltijdstipFormeel"], brp["peilmomentFormeelResultaat"] = "20160601", "2016-06-01T00:00:00.000+02:00"
    brp["historievorm"] = brp.pop("historievorm")  # It comes last in the schema.
    return vraag(bsn, code, **stuf), details_request(bsn, **brp)


def brp_reply(store, message, granted):
    return etree.fromstring(brp0200.answer(xml.parse(message), store, granted, NOW, Identity()).xml)


def spellings(text):
    yield text
    if re.fullmatch(r"\d{4}(-\d\d){0,2}", text):
        yield "00010101" if text == "0000" else datum.earliest(text).replace("-", "")
    if re.fullmatch(r"\d{4}-.*T.*Z", text):
        yield f"{datetime.fromisoformat(text).astimezone(datum.NEDERLAND):%Y%m%d%H%M%S%f}"[:17]


def assert_tells_no_more(found, persoon, brp):
    texts = {each for _, leaf in leaves(persoon) for each in spellings(leaf.text or "")}
    tags = {xml.local(each) for each in persoon.iter()}
    for path, leaf in leaves(found):
        name = xml.local(leaf)
        if name == "inp.indicatieGeheim" and leaf.text == "7":
            assert "R1340" in [each.text for each in brp.iterfind(".//{*}regelCode")]
        elif leaf.text and name in DERIVED:
            assert not tags.isdisjoint(DERIVED[name].split()), path
        elif leaf.text and name != "inp.indicatieGeheim":
            assert leaf.text in texts or any(text[:35] == leaf.text for text in texts), path
    for name, path in RELATIONS.items():
        assert sum(len(each) > 0 for each in below(found, name)) <= len(below(persoon, path)), name


@pytest.mark.parametrize("code", VRAGEN)
def test_any_person_gives_a_valid_answer(store, shared, code):
    granted = autorisatie()
    answers = [ask(store, questions(each.bsn, code)[0], granted) for each in PERSONS]
    assert sum(len(objects(answer)) for answer in answers) > 70


@given(st.sampled_from(PERSONS), st.sampled_from(VRAGEN), st.integers(), st.integers(1960, 2016))
def test_stuf_shows_nothing_that_geef_details_persoon_withholds(store, persoonslijst, code, seed, year):
    granted, (stuf, details) = granted_by(seed), questions(persoonslijst.bsn, code, year)
    brp = brp_reply(store, details, granted)
    personen = below(brp, "personen/persoon")
    found = objects(ask(store, stuf, granted))
    assert len(found) == len(personen)
    for each, persoon in zip(found, personen, strict=True):
        assert_tells_no_more(each, persoon, brp)


@given(st.sampled_from(PERSONS), st.integers())
def test_stuf_shows_nothing_that_zoek_persoon_withholds(store, persoonslijst, seed):
    granted, naam = granted_by(seed, BSN, NAAM), persoonslijst.current("samengesteldeNaam")["geslachtsnaamstam"]
    who = elements(rolNaam="Afnemer", leveringsautorisatieIdentificatie=1, dienstIdentificatie=2)
    criterium = elements(elementNaam=NAAM, waarde=naam, optie="Exact")
    keys = 'brp:objecttype="Zoekcriterium" brp:communicatieID="z"'
    body = f"<brp:zoekcriteria><brp:zoekcriterium {keys}>{criterium}</brp:zoekcriterium></brp:zoekcriteria>"
    brp = brp_reply(store, request("lvg_bvgZoekPersoon", who, body), granted)
    found = objects(ask(store, vraag({"geslachtsnaam": naam}, sortering=8, maximumAantal=200), granted))
    for each, persoon in zip(found, below(brp, "personen/persoon"), strict=True):
        assert_tells_no_more(each, persoon, brp)


@pytest.mark.parametrize("seed", range(10))
def test_whether_it_says_niet_geautoriseerd_does_not_depend_on_the_person(store, seed):
    granted, seen = granted_by(seed), {}
    for persoonslijst in PERSONS[seed::10]:
        for found in objects(ask(store, questions(persoonslijst.bsn, VRAGEN[seed % 5])[0], granted)):
            for path, leaf in leaves(found):
                seen.setdefault(path, set()).add(leaf.get(STUF + "noValue") == "nietGeautoriseerd")
    assert {True} in seen.values()
    assert [path for path, answers in seen.items() if len(answers) > 1] == []


@pytest.mark.parametrize("seed", range(5))
def test_another_value_of_what_is_withheld_changes_nothing(store, tmp_path, seed):
    granted, persons = granted_by(seed, BSN, "Persoon.Identificatienummers.Administratienummer"), PERSONS[seed::8]
    attributen = granted.grant(1).rechten.attributen

    def changed(part, row):
        hidden = [a for a in part.attributen if part.element_naam(a.tag) not in attributen and "ijhouding" not in a.tag]
        new = {a.tag: a.type.values[-1] if a.type.values else "7" for a in hidden if a.type.basis is Basistype.STRING}
        return row if "nderzoek" in part.naam or "Admin" in part.naam else Voorkomen(row.waarden | new, row.delen)

    other = stored(tmp_path, [Persoonslijst(each.waarden, each.rewrite(changed).delen) for each in persons])
    for each in persons:
        question = vraag(each.bsn, ("Lv01", "Lv07")[seed % 2])
        one, two = (objects(ask(source, question, granted)) for source in (store, other))
        assert [(path, says(leaf)) for path, leaf in leaves(one)] == [(path, says(leaf)) for path, leaf in leaves(two)]
    other.close()
