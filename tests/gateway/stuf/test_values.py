"""The values that clients read: in answers, in searches and in sorting, and only from what the partner may see."""

from itertools import pairwise

import pytest

from berichten.pipeline import overzicht
from berichten.stuf import elements_by_source
from gateway.generator import population
from gateway.loading import load_personen
from gateway.store import Store, tabellen
from tests.berichten.stuf.vragen import (
    ZENDER,
    ask,
    autorisatie,
    below,
    bsns,
    fault,
    leaves,
    objects,
    says,
    values,
    vraag,
    wanted,
)
from tests.persons import dossier, later, marry, move
from tests.support import ANNA

OTHER = "999990019"
PARTNER, OUDERS, KINDEREN = "inp.heeftAlsEchtgenootPartner", "inp.heeftAlsOuders", "inp.heeftAlsKinderen"
NONE, HIDDEN, UNKNOWN = ["(geenWaarde)"], ["(nietGeautoriseerd)"], ["(waardeOnbekend)"]
LONG = "Burgemeester van Fictief tot Voorbeeldlaan"


@pytest.fixture
def store(tmp_path):
    store = Store.open(str(tmp_path / "store.sqlite"))
    yield store
    store.close()


@pytest.fixture
def anna():
    person = dossier()
    later(person, "2001-01-01")
    return person


@pytest.fixture
def shown(store):
    """Loads a person, and gives its object in the answer."""

    def show(person, code="Lv01", granted=None, **options):
        load_personen(store, [person.persoonslijst()])
        (found,) = objects(ask(store, vraag(ANNA, code, **options), granted))
        return found

    return show


def without(*names, **more):
    return autorisatie(attributen=["*", *(f"!{name}" for name in names)], **more)


def found_by(store, criteria, granted=None, **options):
    return bsns(ask(store, vraag(criteria, **options), granted))


def parent(person, naam, gezag=None):
    """In the current handeling. Gives the parent's role."""
    if not hasattr(person, "familie"):
        person.familie = person.nest("kind").nest("familierechtelijkeBetrekking")
    role = person.familie.nest("ouder")
    role.nest("persoon", soortCode="P").add("samengesteldeNaam", geslachtsnaamstam=naam)
    role.add("ouderschap")
    if gezag:
        role.add("ouderlijkGezag", indicatieOuderHeeftGezag=gezag)
    return role


def test_a_briefadres_is_not_where_the_person_lives(store, shown, anna):
    anna.amend("adres", soortCode="B", postcode="3512AE")
    found = shown(anna)
    assert values(found, "sub.correspondentieAdres/typering") == ["Aanschrijvingsadres"]
    assert values(found, "sub.correspondentieAdres/gor.straatnaam") == ["Neude"]
    assert values(found, "inp.adresHerkomst") == ["B"]
    assert values(found, "verblijfsadres/aoa.postcode") == values(found, "inp.verblijftIn") == NONE
    assert found_by(store, {"sub.correspondentieAdres/postcode": "3512 ae"}) == [ANNA]
    assert found_by(store, {"verblijfsadres/aoa.postcode": "3512AE"}) == []


def test_a_woonadres_is_no_correspondentieadres(store, shown, anna):
    anna.amend("adres", soortCode="W", postcode="3512AE")
    assert values(shown(anna), "sub.correspondentieAdres/postcode") == NONE
    assert found_by(store, {"sub.correspondentieAdres/postcode": "3512AE"}) == []


def test_a_hidden_soort_does_not_show_in_where_the_address_stands(store, shown, anna):
    anna.amend("adres", soortCode="B", postcode="3512AE")
    granted = without("Persoon.Adres.SoortCode")
    found = shown(anna, granted=granted)
    assert values(found, "verblijfsadres/aoa.postcode") == ["3512AE"]
    assert values(found, "sub.correspondentieAdres/postcode") == HIDDEN
    assert fault(store, vraag({"sub.correspondentieAdres/postcode": "3512AE"}), granted)[1].startswith("R2290")


def test_an_earlier_briefadres_is_one_in_the_history_too(shown, anna):
    anna.amend("adres", soortCode="B")
    move(anna, "2005-01-01", "Spui")
    found = shown(anna, "Lv07")
    assert values(found, "historieMaterieel/sub.correspondentieAdres/gor.straatnaam") == ["Neude"]
    assert values(found, "inp.verblijftIn/gerelateerde/adresAanduidingGrp/gor.straatnaam") == ["Spui"]


@pytest.mark.parametrize(
    ("voorvoegsel", "teken", "expected", "whole"),
    [
        ("d", "'", "d'", "d'Essai"),
        ("de l", "'", "de l'", "de l'Essai"),
        ("d'", "'", "d'", "d'Essai"),
        ("al", "-", "al-", "al-Essai"),
        ("van 't", " ", "van 't", "van 't Essai"),
        ("van", "", "van", "van Essai"),
    ],
)
def test_the_voorvoegsel_holds_its_scheidingsteken(store, shown, anna, voorvoegsel, teken, expected, whole):
    naam = {"voorvoegsel": voorvoegsel, "geslachtsnaamstam": "Essai"} | ({"scheidingsteken": teken} if teken else {})
    anna.amend("samengesteldeNaam", **naam)
    anna.add("naamgebruik", code="E", **naam)
    marry(anna, "2001-01-01")[1].amend("samengesteldeNaam", **naam)
    found = shown(anna)
    for path in ("", f"{PARTNER}/gerelateerde/"):
        assert values(found, f"{path}voorvoegselGeslachtsnaam") == [expected]
    assert values(found, "voorvoegselGeslachtsnaamPartner") == [expected]
    assert values(found, "geslachtsnaamAanschrijving") == [whole]
    assert found_by(store, {"geslachtsnaam": "Essai", "voorvoegselGeslachtsnaam": expected}) == [ANNA]


def test_a_hidden_scheidingsteken_stays_hidden(shown, anna):
    anna.amend("samengesteldeNaam", voorvoegsel="d", scheidingsteken="'")
    assert values(shown(anna, granted=without("*.Scheidingsteken")), "voorvoegselGeslachtsnaam") == ["d"]


@pytest.mark.parametrize(
    ("short", "hidden", "expected"),
    [
        ("Burg v Fictiefln", [], "Burg v Fictiefln"),
        ("", [], "Burgemeester van Fictief"),
        ("Burg v Fictiefln", ["Persoon.Adres.AfgekorteNaamOpenbareRuimte"], "Burgemeester van Fictief"),
        ("", ["Persoon.Adres.NaamOpenbareRuimte"], None),
    ],
)
def test_the_straatnaam_falls_back_on_the_full_name(store, shown, anna, short, hidden, expected):
    anna.amend("adres", naamOpenbareRuimte=LONG, afgekorteNaamOpenbareRuimte=short)
    granted = without(*hidden)
    assert values(shown(anna, granted=granted), "verblijfsadres/gor.straatnaam") == [expected or UNKNOWN[0]]
    for straat in ("Burg v Fictiefln", "Burgemeester van Fictief"):
        assert found_by(store, {"verblijfsadres/gor.straatnaam": straat}, granted) == [ANNA] * (straat == expected)


def test_sorting_uses_the_values_of_the_answer(store, anna):
    other = dossier(2, OTHER, "1010101026")
    later(other, "2001-01-01")
    other.amend("adres", naamOpenbareRuimte="Akkerweg")
    other.amend("samengesteldeNaam", voornamen="Jan Bert")
    anna.amend("adres", afgekorteNaamOpenbareRuimte="Neude")
    anna.amend("samengesteldeNaam", voornamen="J Zoë")
    load_personen(store, [anna.persoonslijst(), other.persoonslijst()])
    for sortering in (1, 4):
        assert found_by(store, {"geslachtsnaam": "Persoon"}, sortering=sortering) == [OTHER, ANNA]


@pytest.mark.parametrize(
    ("voornamen", "expected"),
    [("Jan A", "J.A"), ("A Jan", "A J."), ("A B", "A B"), ("É", "É"), ("Anne-Fleur IJsbrand", "A.I."), ("J. P", "J.P")],
)
def test_a_name_of_one_letter_gets_no_dot(store, shown, anna, voornamen, expected):
    anna.amend("samengesteldeNaam", voornamen=voornamen)
    assert values(shown(anna), "voorletters") == [expected]
    for typed in (expected, "".join(filter(str.isalpha, expected))):
        assert found_by(store, {"geslachtsnaam": "Persoon", "voorletters": typed}) == [ANNA]


@pytest.mark.parametrize(("code", "expected"), [("E", NONE), ("V", ["Partner"])])
def test_the_name_of_an_ex_counts_only_while_it_is_used(shown, anna, code, expected):
    anna.add("naamgebruik", code=code)
    relatie, _ = marry(anna, "2001-01-01")
    assert values(shown(anna), "geslachtsnaamPartner") == ["Partner"]
    later(anna, "2005-01-01")
    relatie.amend("relatie", datumEinde="2005-01-01", redenEindeCode="S")
    assert values(shown(anna), "geslachtsnaamPartner") == expected
    assert values(shown(anna, granted=without("Huwelijk.DatumEinde")), "geslachtsnaamPartner") == HIDDEN


def test_a_toegang_can_leave_out_dissolved_relations(shown, anna):
    relatie, _ = marry(anna, "2001-01-01")
    later(anna, "2005-01-01")
    relatie.amend("relatie", datumEinde="2005-01-01", redenEindeCode="S")
    granted = without(toegang=f"{ZENDER}\nstuf_zonder_ontbonden_relaties = true")
    assert values(shown(anna), f"{PARTNER}/datumSluiting") == ["20010101"]
    assert values(shown(anna, granted=granted), PARTNER) == NONE
    assert values(shown(anna, granted=granted), "inp.burgerlijkeStaat") == ["3"]
    then = shown(anna, "Lv03", granted, peiltijdstipMaterieel="20030101")
    assert values(then, f"{PARTNER}/datumSluiting") == ["20010101"]


def test_leaving_out_dissolved_relations_does_not_tell_of_a_hidden_end(shown, anna):
    key = f"{ZENDER}\nstuf_zonder_ontbonden_relaties = true"
    granted = without("Huwelijk.DatumEinde", toegang=key)
    relatie, _ = marry(anna, "2001-01-01")
    assert values(shown(anna, granted=granted), PARTNER) == HIDDEN
    only_marriages = autorisatie(attributen=["Huwelijk.Datum*"], toegang=key)
    assert values(shown(anna, granted=only_marriages), f"{PARTNER}/datumSluiting") == ["20010101"]
    later(anna, "2005-01-01")
    relatie.amend("relatie", datumEinde="2005-01-01", redenEindeCode="S")
    assert values(shown(anna, granted=granted), PARTNER) == HIDDEN


@pytest.mark.parametrize(
    ("hidden", "warning"), [("Persoon.Adres.SoortCode", "a briefadres"), ("Huwelijk.DatumEinde", "leaves out all")]
)
def test_check_warns_of_a_bundel_that_misleads_in_stuf(hidden, warning):
    def is_warned(granted):
        return any(warning in each for each in overzicht(granted)[0].bundels[0].warnings)

    key = f"{ZENDER}\nstuf_zonder_ontbonden_relaties = true"
    assert is_warned(without(hidden, toegang=key))
    assert not is_warned(without(toegang=key)) and not is_warned(without(hidden, toegang=""))


@pytest.mark.parametrize(
    ("first", "second", "derde", "expected"),
    [("J", "J", False, ["12"]), (None, "N", True, ["D"]), ("J", "N", False, UNKNOWN), (None, None, False, NONE)],
)
def test_gezag(shown, anna, first, second, derde, expected):
    parent(anna, "Moeder", first)
    parent(anna, "Vader", second)
    if derde:
        anna.add("derdeHeeftGezag", waarde="J")
    assert values(shown(anna), "ing.indicatieGezagMinderjarige") == expected
    assert values(shown(anna), f"{OUDERS}/ouderAanduiding") == UNKNOWN * 2
    assert (
        values(shown(anna, granted=without("*.IndicatieOuderHeeftGezag")), "ing.indicatieGezagMinderjarige") == HIDDEN
    )


@pytest.mark.parametrize("how", ["end", "lapse"])
@pytest.mark.parametrize("bundel", [{}, {"materieel": []}, {"attributen": ["*.Geslachtsnaamstam"]}])
def test_a_former_parent_or_child_is_not_a_current_one(shown, anna, how, bundel):
    parent(anna, "Moeder", "J")
    vader, own = parent(anna, "Vader", "J"), anna.nest("ouder")
    own.add("ouderschap")
    kind = own.nest("familierechtelijkeBetrekking").nest("kind").nest("persoon", soortCode="P")
    kind.add("samengesteldeNaam", geslachtsnaamstam="Kind")
    later(anna, "2005-01-01")
    for role in (vader, own):
        getattr(role, how)("ouderschap")
    granted, sees_the_end = autorisatie(**bundel), how == "end" and not bundel

    def family(*question, **options):
        found = shown(anna, *question, granted=granted, **options)
        assert values(found, "ing.indicatieGezagMinderjarige") != ["12"] or options
        return {naam for tag in (OUDERS, KINDEREN) for naam in values(found, f"{tag}/gerelateerde/geslachtsnaam")}

    assert family() == {"Moeder"}
    assert family("Lv07") == ({"Moeder", "Vader", "Kind"} if sees_the_end else {"Moeder"})
    then = family("Lv05", peiltijdstipMaterieel="20030101", peiltijdstipFormeel="20030101")
    # Without the Ouderschap, BRP0200 too leaves a former parent out at every peilmoment.
    assert then == ({"Moeder"} if "attributen" in bundel else {"Moeder", "Vader", "Kind"})


@pytest.mark.parametrize("einde", ["2005-01-01", "2017", "0000"])
def test_what_ended_on_a_partly_unknown_day_is_over(shown, anna, einde):
    anna.add("nationaliteit", nationaliteitCode="0052")
    anna.add("onderCuratele", waarde="J")
    vader = parent(anna, "Vader")
    later(anna, "2017-06-01", per=einde)
    anna.end("nationaliteit")
    anna.end("onderCuratele")
    vader.end("ouderschap")
    anna.replace("adres", naamOpenbareRuimte="Spui")
    found = shown(anna)
    for path in ("inp.heeftAlsNationaliteit", "ing.indicatieCurateleRegister", OUDERS):
        assert values(found, path) == NONE
    assert values(found, "inp.verblijftIn/gerelateerde/adresAanduidingGrp/gor.straatnaam") == ["Spui"]


@pytest.mark.parametrize(("einde", "expected"), [("2005-01-01", NONE), ("2099-01-01", ["A"])])
def test_an_uitsluiting_goes_at_its_foreseen_end(shown, anna, einde, expected):
    anna.add("uitsluitingKiesrecht", indicatie="J", datumVoorzienEinde=einde)
    assert values(shown(anna), "ing.aanduidingUitgeslotenKiesrecht") == expected


def test_periods_in_which_nothing_asked_for_differs_are_one(shown, anna):
    anna.amend("identificatienummers", datumAanvangGeldigheid="1980-05-06")
    later(anna, "2003-01-01")
    anna.replace("adres", naamOpenbareRuimte="Neude", huisnummer="11", woonplaatsnaam="Utrecht", gemeentedeel="Oost")
    move(anna, "2005-01-01", "Spui")
    later(anna, "2007-01-01")
    anna.replace("samengesteldeNaam", geslachtsnaamstam="Anders")
    move(anna, "2009-01-01", "Spui")
    found = shown(anna, "Lv07", scope=wanted("inp.bsn", "verblijfsadres", "StUF:tijdvakGeldigheid"))
    periods = [
        (*values(each, "verblijfsadres/gor.straatnaam"), *values(each, "tijdvakGeldigheid/*"))
        for each in [found, *below(found, "historieMaterieel")]
    ]
    assert periods == [("Spui", "20050101", *NONE), ("Neude", "20000101", "20050101")]
    relations = values(shown(anna, "Lv07"), "inp.verblijftIn/tijdvakRelatie/*")
    assert relations == ["20050101", *NONE, "20000101", "20050101"]


def test_no_generated_person_has_an_empty_or_a_repeated_address(store):
    persons = list(population(40, seed=3))
    load_personen(store, persons)
    scope = wanted("inp.bsn", "verblijfsadres/gor.straatnaam", "verblijfsadres/aoa.huisnummer")
    earlier = 0
    for persoonslijst in persons:
        for found in objects(ask(store, vraag(persoonslijst.bsn, "Lv07", scope=scope))):
            periods = below(found, "historieMaterieel")
            rows = [[says(leaf) for _, leaf in leaves(each)] for each in periods]
            assert all(row[1] != NONE[0] for row in rows)
            assert not any(a[:3] == b[:3] and a[3] == b[4] for a, b in pairwise(rows))
            earlier += len(rows)
    assert earlier > 40


def test_each_source_names_its_elements():
    assert "verblijfsadres/gor.straatnaam" in elements_by_source()["Persoon.Adres.NaamOpenbareRuimte"]


def test_the_operators_national_tables_come_before_ours(store, shown, anna):
    anna.amend("adres", gemeenteCode="0344")
    for code in ("0001", "0052"):
        anna.add("nationaliteit", nationaliteitCode=code)
    paths = "inp.heeftAlsNationaliteit/gerelateerde/omschrijving", "inp.verblijftIn/gerelateerde/gem.gemeenteNaam"
    assert [values(shown(anna), path) for path in paths] == [["Nederlandse", "Belgische"], UNKNOWN]
    with store.write() as db:
        tabellen.replace(db, "nationaliteit", {"0052": "Proef<&" + "x" * 50})
        tabellen.replace(db, "gemeente", {"0344": "Proefstad"})
    assert [values(shown(anna), path) for path in paths] == [["Nederlandse", "Proef<&" + "x" * 35], ["Proefstad"]]
