"""The StUF dienst, on the sample persons and a few more."""

from datetime import timedelta

import pytest

from berichten.autorisatie import Identity, parse_autorisatie
from berichten.base import xml
from berichten.stuf.namespaces import STUF
from gateway.generator import op
from gateway.limits import Limits
from gateway.loading import load_personen
from gateway.resources import SAMPLES
from gateway.store import Store
from tests.berichten.stuf.vragen import (
    NIL,
    ZENDER,
    ask,
    autorisatie,
    below,
    bsns,
    fault,
    objects,
    reply,
    values,
    vraag,
    wanted,
)
from tests.persons import dossier, later, marry
from tests.support import ANNA, NOW, bundel_toml, read_files

BRAM, CATO, DIRK, ELS, FRITS, GREET, ZOE = (f"9999900{end}" for end in (19, 20, 32, 44, 56, 68, 81))
ODD, EMIGRANT = "099999018", "999991000"
MANY = [f"9999920{number:02}" for number in range(23)]
WIDE = 'soort = "Zoek persoon", max_zoekresultaten = 30'
PARTNER = "inp.heeftAlsEchtgenootPartner"


def others():
    odd = dossier(901, ODD, "1010101025")
    later(odd, "2001-01-01")
    odd.amend("samengesteldeNaam", voornamen="'t <A> & b", adellijkeTitelCode="G")
    odd.amend("adres", huisnummer="0", huisnummertoevoeging="1-a", locatieomschrijving="x" * 40)
    odd.add("nationaliteit", nationaliteitCode="0052")
    later(odd, "2005-01-01")
    odd.end("nationaliteit", redenVerliesCode="401")
    marry(odd, "2005")
    yield odd
    emigrant = dossier(902, EMIGRANT, "1010101026")
    emigrant.handeling("Verhuizing naar buitenland", op("2012-03-04"), "Registratie migratie")
    emigrant.replace("adres", landGebiedCode="5010", buitenlandsAdresRegel1="Proefkaai 1")
    emigrant.add("migratie", soortCode="E", landGebiedCode="5010")
    yield emigrant
    for number, bsn in enumerate(MANY):
        person = dossier(910 + number, bsn, f"20101010{number:02}")
        later(person, "2001-01-01")
        person.amend("samengesteldeNaam", geslachtsnaamstam="Talrijk", voornamen="ZYX"[number % 3])
        person.amend("adres", postcode="9999ZZ", huisnummer=str(30 - number))
        person.amend("geboorte", datum="1980" if number == 0 else f"1980-05-{number:02}")
        yield person


@pytest.fixture(scope="module")
def store(make_db_url):
    store = Store.open(make_db_url())
    load_personen(store, [*read_files([SAMPLES / "personen"]), *(each.persoonslijst() for each in others())])
    yield store
    store.close()


def person(store, bsn, code="Lv01", granted=None, **options):
    (found,) = objects(ask(store, vraag(bsn, code, **options), granted))
    return found


@pytest.mark.parametrize(
    ("bsn", "path", "expected"),
    [
        (ANNA, "verblijfsadres/aoa.postcode", ["1422RZ"]),
        (ANNA, "inp.verblijftIn/gerelateerde/adresAanduidingGrp/aoa.huisnummer", ["157"]),
        (ANNA, "sub.verblijfBuitenland", []),
        (ANNA, "inp.burgerlijkeStaat", ["2"]),
        (ANNA, "overlijdensdatum", ["(geenWaarde)"]),
        (ANNA, "sub.emailadres", ["(nietOndersteund)"]),
        (ANNA, "inp.indicatieGeheim", ["0"]),
        (ANNA, "inOnderzoek", ["(geenWaarde)"]),
        (ANNA, f"{PARTNER}/gerelateerde/inp.bsn", [BRAM]),
        (ANNA, f"{PARTNER}/gerelateerde/inp.indicatieGeheim", ["(nietOndersteund)"]),
        (ANNA, "inp.heeftAlsKinderen/gerelateerde/inp.bsn", [CATO]),
        (ANNA, "inp.heeftAlsKinderen/gerelateerde/geslachtsaanduiding", ["(nietOndersteund)"]),
        (ANNA, "historieMaterieel", []),
        (CATO, "inp.heeftAlsOuders/gerelateerde/voorletters", ["B.", "A."]),
        (CATO, "inp.heeftAlsNationaliteit/gerelateerde/omschrijving", ["Nederlandse"]),
        (CATO, PARTNER, ["(geenWaarde)"]),
        (CATO, "inp.burgerlijkeStaat", ["1"]),
        (DIRK, "inp.burgerlijkeStaat", ["3"]),
        (ELS, "overlijdensdatum", ["20141130"]),
        (ELS, "inp.redenOpschortingBijhouding", ["O"]),
        (ELS, "inp.datumOpschortingBijhouding", ["20141130"]),
        (ELS, "geslachtsnaamAanschrijving", ["van Fictief"]),
        (FRITS, "inp.indicatieGeheim", ["7"]),
        (GREET, "geboortedatum", ["19550401 D"]),
        (GREET, "inp.verblijftIn/inOnderzoek", ["J"]),
        (ZOE, "voorletters", ["Z.H."]),
        (ODD, "voornamen", ["'t <A> & b"]),
        (ODD, "adellijkeTitelPredikaat", ["Gravin"]),
        (ODD, "verblijfsadres/aoa.huisnummer", ["(waardeOnbekend)"]),
        (ODD, "verblijfsadres/aoa.huisnummertoevoeging", ["(waardeOnbekend)"]),
        (ODD, "verblijfsadres/inp.locatiebeschrijving", ["x" * 35]),
        (ODD, "inp.heeftAlsNationaliteit", ["(geenWaarde)"]),
        (ODD, f"{PARTNER}/datumSluiting", ["20050101 M"]),
        (EMIGRANT, "sub.verblijfBuitenland/lnd.landnaam", ["België"]),
        (EMIGRANT, "inp.datumVertrekUitNederland", ["20120304"]),
        (EMIGRANT, "verblijfsadres", []),
        (EMIGRANT, "inp.verblijftIn", ["(geenWaarde)"]),
    ],
)
def test_values(store, bsn, path, expected):
    assert values(person(store, bsn), path) == expected


def test_an_onderzoek_names_its_group(store):
    (mark,) = below(person(store, GREET), "inOnderzoek")
    assert (mark.text, mark.get("groepsnaam")) == ("J", "Verblijfsplaats")


def test_r1562_no_onderzoek_on_what_is_withheld(store):
    granted = autorisatie(attributen=["*", "!Persoon.Adres.Huisnummer"])
    assert values(person(store, GREET, granted=granted), "inOnderzoek") == ["(geenWaarde)"]


def test_a_dissolved_marriage_has_its_start_and_was_not_dissolved_before(store):
    (now,) = below(person(store, DIRK), PARTNER)
    (start,), (end,) = values(now, "datumSluiting"), values(now, "datumOntbinding")
    assert start < "2004" < end < "2006"
    then = person(store, DIRK, "Lv03", peiltijdstipMaterieel="20040101")
    assert values(then, f"{PARTNER}/datumSluiting") == [start]
    assert values(then, f"{PARTNER}/datumOntbinding") + values(then, "inp.burgerlijkeStaat") == ["(geenWaarde)", "2"]


def adres(node):
    tags = ("gor.openbareRuimteNaam", "aoa.huisnummer", "aoa.huisletter")
    return " ".join(value for tag in tags for value in values(node, f"verblijfsadres/{tag}") if "(" not in value)


@pytest.mark.parametrize(
    ("materieel", "formeel", "expected"),
    [
        ("20050101", None, "Neude 11"),
        ("20100101", None, "Spui 43 B"),
        ("20120101", "20120101", "Spui 43"),
        ("20120101", "201501011106", "Spui 43"),
        ("20120101", "201501011108", "Spui 43 B"),
        ("20160101", "20050101", "Neude 11"),
    ],
)
def test_r2224_peilmomenten(store, materieel, formeel, expected):
    more = {"code": "Lv05", "peiltijdstipFormeel": formeel} if formeel else {"code": "Lv03"}
    assert adres(person(store, ANNA, peiltijdstipMaterieel=materieel, **more)) == expected


def test_a_child_is_not_there_before_its_birth(store):
    assert values(person(store, BRAM, "Lv03", peiltijdstipMaterieel="19990101"), "inp.heeftAlsKinderen") == [
        "(geenWaarde)"
    ]


def test_r2225_material_history(store):
    anna = person(store, ANNA, "Lv07", scope=wanted("verblijfsadres", "StUF:tijdvakGeldigheid"))
    periods = [
        (adres(each), *values(each, "tijdvakGeldigheid/*")) for each in [anna, *below(anna, "historieMaterieel")]
    ]
    assert periods == [
        ("Bertram 157", "20150101", "(geenWaarde)"),
        ("Spui 43 B", "20100101", "20150101"),
        ("Neude 11", "20000101", "20100101"),
    ]
    assert anna.find(".//{*}historieFormeel") is None
    assert values(person(store, ODD, "Lv07"), "inp.heeftAlsNationaliteit/inp.datumVerlies") == ["20050101"]


def test_r2226_a_correction_stands_in_its_period(store):
    anna = person(store, ANNA, "Lv09", scope=wanted("verblijfsadres"))
    (wrong,) = anna.iterfind(".//{*}historieFormeel")
    assert (adres(wrong), adres(wrong.getparent())) == ("Spui 43", "Spui 43 B")
    assert values(wrong, "tijdstipRegistratie") == ["20100101101200000"]


def test_r1349_r1546_history_needs_its_authorisation(store):
    answer = reply(store, vraag(ANNA, "Lv09"), autorisatie(materieel=[], formeel=[])).xml
    assert b"Bertram" in answer
    assert not any(text in answer for text in (b"Spui", b"Neude", b"historie"))
    assert b"historieFormeel" not in reply(store, vraag(ANNA, "Lv09"), autorisatie(formeel=[])).xml


def test_r2300_no_peilmoment_from_before_the_brp(db_url):
    converted, store = dossier(), Store.open(db_url)
    converted.current("afgeleidAdministratief")["tijdstipLaatsteWijzigingGBASystematiek"] = "2010-01-01T00:00:00.000Z"
    load_personen(store, [converted.persoonslijst()])
    question = vraag(ANNA, "Lv05", peiltijdstipMaterieel="20050101", peiltijdstipFormeel="20050101")
    assert fault(store, question)[1].startswith("R2300")
    store.close()


def test_what_is_not_authorised_says_so_whether_or_not_it_is_there(store):
    granted = autorisatie(attributen=["Persoon.SamengesteldeNaam.*"])
    for bsn in (ANNA, ELS, DIRK):
        found = person(store, bsn, granted=granted)
        for path in ("inp.bsn", "overlijdensdatum", PARTNER, "inp.burgerlijkeStaat", "inOnderzoek", "inp.verblijftIn"):
            assert values(found, path) == ["(nietGeautoriseerd)"]


def test_r1340_the_warning_needs_no_authorisation(store):
    answer = ask(store, vraag(FRITS), autorisatie(attributen=["Persoon.SamengesteldeNaam.*"]))
    assert values(answer, "melding") == ["R1340: De persoon heeft een verstrekkingsbeperking. (object 1)"]
    assert values(answer, "antwoord/object/inp.indicatieGeheim") == ["7"]


@pytest.mark.parametrize(
    "limit",
    [
        {"partij": "verstrekkingsbeperking_mogelijk = true"},
        {"autorisatie": "populatiebeperking = 'Persoon.Adres.Huisnummer E= 157'"},
    ],
)
@pytest.mark.parametrize("criteria", [FRITS, {"geslachtsnaam": "Schuilnaam"}])
def test_r1983_r2059_who_may_not_be_delivered_is_left_out_and_not_counted(store, limit, criteria):
    question = vraag(criteria, indicatorAantal="true")
    assert bsns(ask(store, question)) == [FRITS]
    answer = ask(store, question, autorisatie(**limit))
    assert values(answer, "parameters/*") == ["false", "0"]
    assert below(answer, "antwoord") == below(answer, "melding") == []


@pytest.mark.parametrize(
    ("name", "present", "absent"),
    [
        (None, "verblijfsadres/aoa.postcode", PARTNER),
        ("kerngegevens", "geboortedatum", "overlijdensdatum"),
        ("allesZonderMetagegevens", f"{PARTNER}/gerelateerde/inp.geboorteLand", "inOnderzoek"),
        ("allesMaarKerngegevensGerelateerden", "inOnderzoek", f"{PARTNER}/gerelateerde/inp.geboorteLand"),
        ("allesZonderMetagegevensMaarKerngegevensGerelateerden", f"{PARTNER}/datumSluiting", "tijdvakGeldigheid"),
    ],
)
def test_named_scopes(store, name, present, absent):
    anna = person(store, ANNA, scope=name and f'<object StUF:entiteittype="NPS" StUF:scope="{name}"/>')
    assert below(anna, present)
    assert not below(anna, absent)


def test_a_scope_by_element_gives_those_alone(store):
    anna = person(store, ANNA, scope=wanted("voornamen", "verblijfsadres/aoa.postcode"))
    assert [xml.local(each) for each in anna.iterdescendants()] == ["voornamen", "verblijfsadres", "aoa.postcode"]


EMPTY = 'xsi:nil="true" StUF:noValue="geenWaarde">'
LOOSE = 'StUF:exact="false">'


@pytest.mark.parametrize(
    ("gelijk", "vanaf", "tot", "expected"),
    [
        ({"geslachtsnaam": "Proefpersoon"}, None, None, [BRAM, CATO]),
        ({"geslachtsnaam": "proefpersoon"}, None, None, []),
        ({"geslachtsnaam": LOOSE + "facade-s"}, None, None, [ZOE]),
        ({"geslachtsnaam": "Proefpersoon", "voorletters": "C."}, None, None, [CATO]),
        (
            {"geslachtsnaam": "Proefpersoon", "voornamen": 'xsi:nil="true" StUF:noValue="waardeOnbekend">'},
            None,
            None,
            [BRAM, CATO],
        ),
        ({"overlijdensdatum": EMPTY, "verblijfsadres/aoa.postcode": "3511 aa"}, None, None, [DIRK]),
        ({"verblijfsadres/gor.openbareRuimteNaam": "Spui"}, None, None, []),
        ({"geboortedatum": 'StUF:indOnvolledigeDatum="D">19550415'}, None, None, [GREET]),
        ({"geboortedatum": "19550401"}, None, None, []),
        (None, {"geboortedatum": "19550401"}, {"geboortedatum": "19550430"}, [GREET]),
        (None, {"geboortedatum": "19550402"}, {"geboortedatum": "19600704"}, [DIRK]),
        ({"voornamen": "Z"}, {"geboortedatum": "19800101"}, {"geboortedatum": "19801231"}, MANY[::3]),
        (None, {"geboortedatum": EMPTY}, {"geboortedatum": "19400101"}, [ELS]),
        (None, {"geslachtsnaam": "U"}, {"geslachtsnaam": EMPTY}, [ANNA]),
        (
            {"geslachtsnaam": "Talrijk"},
            {"verblijfsadres/aoa.huisnummer": 9},
            {"verblijfsadres/aoa.huisnummer": 10},
            MANY[20:22],
        ),
        ({"inp.bsn": ODD[1:]}, None, None, [ODD]),
        ({"inp.a-nummer": "1010101026"}, None, None, [EMIGRANT]),
        ({"inp.bsn": ANNA, "geslachtsnaam": "Anders"}, None, None, []),
    ],
)
def test_selection(store, gelijk, vanaf, tot, expected):
    assert bsns(ask(store, vraag(gelijk, vanaf=vanaf, tot=tot, sortering=8))) == expected


def test_a_search_gives_no_more_than_a_zoekresultaat(store):
    (anna,) = objects(ask(store, vraag({"geslachtsnaam": "Voorbeeld"})))
    assert adres(anna) == "Bertram 157"
    for path in (PARTNER, "inp.heeftAlsKinderen", "inp.heeftAlsNationaliteit", "inp.burgerlijkeStaat"):
        assert values(anna, path) == ["(nietGeautoriseerd)"]


@pytest.mark.parametrize("sortering", range(10))
@pytest.mark.parametrize("size", [4, 23])
def test_paging_gives_each_match_once(store, sortering, size):
    granted, question = (
        autorisatie(WIDE),
        {"gelijk": {"geslachtsnaam": "Talrijk"}, "scope": None, "sortering": sortering},
    )
    found, start = [], None
    for page in range(-(-len(MANY) // size)):
        message = vraag(**question, start=start, maximumAantal=size, indicatorAantal="true")
        answer = ask(store, message, granted, now=NOW + timedelta(minutes=page))
        found += bsns(answer)
        start = objects(answer)[-1].get(STUF + "sleutelVerzendend")
        assert values(answer, "parameters/*") == [str(len(found) < len(MANY)).lower(), "23"]
    assert sorted(found) == MANY
    expected = {1: MANY[2::3] + MANY[1::3] + MANY[::3], 3: MANY[::-1], 4: MANY[::-1]}
    assert found == expected.get(sortering, MANY)


def test_r2289_paging_does_not_get_past_the_maximum_of_the_dienst(store):
    code, details = fault(store, vraag({"geslachtsnaam": "Talrijk"}, maximumAantal=2))
    assert (code, details[:5]) == ("StUF052", "R2289")


@pytest.mark.parametrize(
    ("limits", "expected"),
    [(Limits(candidates=22), "StUF052"), (Limits(seconds=-1), "StUF960"), (Limits(concurrent=0), "StUF049")],
)
def test_r2284_r2285_r2340_a_search_is_bounded(store, limits, expected):
    assert fault(store, vraag({"geslachtsnaam": "Talrijk"}), autorisatie(WIDE), limits=limits)[0] == expected


def test_r2285_a_search_past_the_limit_of_terms_is_the_fault_of_the_client(store):
    wide = vraag({"geslachtsnaam": "Talrijk", "verblijfsadres/aoa.postcode": "9999ZZ"})
    code, details = fault(store, wide, autorisatie(WIDE), limits=Limits(terms=10))
    assert (code, details[:5]) == ("StUF052", "R2285")


def test_r2290_no_selection_or_sortering_on_what_is_withheld(store):
    granted = autorisatie(attributen=["*", "!Persoon.Geboorte.Datum", "!Persoon.SamengesteldeNaam.Voornamen"])
    name = {"geslachtsnaam": "Proefpersoon"}
    for question in (
        vraag(name | {"geboortedatum": "19681102"}),
        vraag({"inp.bsn": BRAM, "voorletters": "B."}),
        vraag(name | {"inp.burgerlijkeStaat": "2"}),
        vraag(name, sortering=7),
    ):
        code, details = fault(store, question, granted)
        assert (code, details[:5]) == ("StUF052", "R2290")
    assert len(objects(ask(store, vraag(name, sortering=1), granted))) == 2


def test_r1834_a_key_is_for_one_partij_and_one_day(store):
    key = person(store, ANNA).get(STUF + "sleutelVerzendend")
    question = vraag({}, key=f'StUF:sleutelOntvangend="{key}"')
    other = parse_autorisatie(bundel_toml(toegang=ZENDER).replace("999901", "999903"))
    assert bsns(ask(store, question)) == [ANNA]
    assert bsns(ask(store, question, other)) == bsns(ask(store, question, now=NOW + timedelta(days=1))) == []


def test_r1613_protocollering(store):
    question = vraag(ANNA, "Lv03", scope=wanted("geslachtsnaam", "voornamen"), peiltijdstipMaterieel="20120101")
    answer = reply(store, question, autorisatie(attributen=["*", "!*.Voornamen"]))
    (noted,) = answer.aantekeningen
    assert (noted.partij, noted.soort_dienst, noted.aanvang_materieel) == (
        "999901",
        "Geef details persoon",
        "2012-01-01",
    )
    assert noted.scope == "Persoon.SamengesteldeNaam.Geslachtsnaamstam"
    assert noted.referentienummer.encode() in answer.xml
    for size, count in ((1, 1), (15, 2), (0, 2)):
        noted = reply(store, vraag({"geslachtsnaam": "Proefpersoon"}, maximumAantal=size)).aantekeningen
        assert [each.soort_dienst for each in noted] == ["Zoek persoon"] * count


def test_each_kind_of_question_needs_its_dienst(store):
    assert fault(store, vraag(LOOSE + ANNA), autorisatie("Zoek persoon"))[0] == "StUF052"
    assert fault(store, vraag(ANNA), autorisatie("Zoek persoon"))[0] == "StUF052"
    assert fault(store, vraag({"geslachtsnaam": "Voorbeeld"}), autorisatie("Geef details persoon"))[0] == "StUF052"


def test_r2121_r2052_identity_and_validity(store):
    granted = autorisatie(partij='oin = "00000099000000999901"')
    assert bsns(ask(store, vraag(ANNA), granted, Identity(transporteur="00000099000000999901"))) == [ANNA]
    assert fault(store, vraag(ANNA), granted, Identity(transporteur="00000099000000500001")) == ("StUF052", "")
    assert fault(store, vraag(ANNA), autorisatie(toegang=f"{ZENDER}\ngeblokkeerd = true")) == ("StUF052", "")


def test_the_zender_must_mean_one_toegang(store):
    named = 'stuf_zender = { organisatie = "Voorbeeldstad", applicatie = "Zaaksysteem" }'
    second = '\n[[leveringsautorisatie.toegang]]\nid = 2\npartij = "999901"\nrol = "Afnemer"\n'
    assert fault(store, vraag(ANNA), autorisatie(toegang=named.replace("Voorbeeldstad", "Elders")))[0] == "StUF013"
    assert fault(store, vraag(ANNA), autorisatie(toegang=ZENDER + second + ZENDER))[0] == "StUF052"
    (noted,) = reply(store, vraag(ANNA), autorisatie(toegang=ZENDER + second + named)).aantekeningen
    assert noted.toegang == 2


NAME, BORN = {"geslachtsnaam": "Voorbeeld"}, {"geboortedatum": "19700315"}


@pytest.mark.parametrize(
    ("question", "code"),
    [
        (vraag(ANNA).replace(b"StUF0301", b"StUF0204"), "StUF001"),
        (vraag(ANNA).replace(b"Zaaksysteem", b"Onbekend"), "StUF013"),
        (vraag(ANNA, "Lv99"), "StUF022"),
        (vraag(ANNA, "Lv02"), "StUF025"),
        (vraag(ANNA).replace(b">NPS<", b">XYZ<"), "StUF028"),
        (vraag(ANNA).replace(b">NPS<", b">NNP<"), "StUF031"),
        (vraag(), "StUF052"),
        (vraag({"voornamen": "Anna"}), "StUF052"),
        (vraag(NAME, "Lv07"), "StUF052"),
        (vraag(ANNA).replace(b">Lv01<", b">Lv07<"), "StUF055"),
        (vraag("12345"), "StUF055"),
        (vraag({"achternaam": "Voorbeeld"}), "StUF055"),
        (vraag({"geslachtsnaam": ""}), "StUF055"),
        (vraag({"geslachtsnaam": NIL}), "StUF055"),
        (vraag({"geslachtsnaam": LOOSE + "%beeld"}), "StUF055"),
        (vraag({"geboortedatum": "19700230"}), "StUF055"),
        (vraag(NAME | {"sub.emailadres": "anna@example.org"}), "StUF055"),
        (vraag(NAME | {"inp.verblijftIn": f'StUF:entiteittype="NPSTGO" {EMPTY}'}), "StUF055"),
        (vraag(NAME | {"inp.indicatieGeheim": "7"}), "StUF055"),
        (vraag(ANNA, "Lv03", peiltijdstipMaterieel="20990101"), "StUF055"),
        (vraag(ANNA, "Lv03", peiltijdstipMaterieel="20101301"), "StUF055"),
        (vraag(ANNA, "Lv03", peiltijdstipMaterieel="00010101"), "StUF055"),
        (vraag(vanaf=NAME, tot=BORN), "StUF076"),
        (vraag(NAME, vanaf=NAME, tot=NAME), "StUF079"),
        (vraag(vanaf={"geslachtsnaam": LOOSE + "V"}, tot=NAME), "StUF082"),
        (vraag(vanaf={"geboortedatum": 'StUF:indOnvolledigeDatum="M">19700101'}, tot=BORN), "StUF085"),
        (vraag({}, key='StUF:sleutelOntvangend="a" StUF:sleutelVerzendend="b"'), "StUF088"),
        (vraag(ANNA, key='StUF:sleutelOntvangend="a"'), "StUF091"),
        (vraag({}, key='StUF:sleutelVerzendend="b"'), "StUF094"),
        (
            vraag(ANNA, scope=wanted("verblijfsadres/aoa.postcode").replace('"NPS"', '"NPS" StUF:scope="alles"')),
            "StUF097",
        ),
        (vraag(NAME, indicatorVervolgvraag="true"), "StUF103"),
        (vraag(NAME, start="vergeten"), "StUF106"),
        (vraag(ANNA, "Lv03"), "StUF118"),
        (vraag(ANNA, "Lv05", peiltijdstipMaterieel="20100101"), "StUF119"),
        (vraag(NAME, sortering=10), "StUF133"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_faults(store, question, code):
    assert fault(store, question)[0] == code


@pytest.mark.parametrize(
    ("criteria", "cause"),
    [(BORN | NAME, "<geslachtsnaam>"), (ODD[1:], "<inp.bsn>"), ({"geslachtsnaam": LOOSE + "Voorb%"}, "wildcard")],
)
def test_strict_refuses_what_is_otherwise_mended(store, criteria, cause):
    assert len(objects(ask(store, vraag(criteria)))) == 1
    code, details = fault(store, vraag(criteria), strict=True)
    assert code == "StUF055"
    assert details.startswith("line 6: ")
    assert cause in details
