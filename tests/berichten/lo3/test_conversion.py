from datetime import date
from random import Random

import pytest

from berichten.base import InputError
from berichten.catalogus import HANDELING
from berichten.lo3 import CATEGORIEEN, convert
from berichten.persoon import OUDER_AANDUIDING, is_lapsed, random_keys
from berichten.regels import Historiefilter, require_deliverable
from tests.berichten.lo3.lijsten import (
    RECEIVED,
    abroad,
    address,
    assert_sound,
    converted,
    dated,
    ended,
    evolve,
    lijst,
    marriage,
    narrow,
    relative,
    standing,
    with_history,
)
from tests.persons import delivered, person_file
from tests.support import NOW, texts

BEGIN, END = "datumAanvangGeldigheid", "datumEindeGeldigheid"
OUDERS = "kind/familierechtelijkeBetrekking/ouder"
(OWN,) = lijst()["c01"]
(INSCHRIJVING,) = lijst()["c07"]
ONLY_THE_ADDRESS = {"attributen": ["Persoon.Adres.*"], "materieel": (), "formeel": (), "verantwoording": ()}


def said(owner, path, *tags):
    """Some values of each standing row at a path, sorted."""
    rows = [row.waarden for row in owner.find(*path.split("/")) if not is_lapsed(row.waarden)]
    return sorted((tuple(map(row.get, tags)) for row in rows), key=str)


def keys_of(persoonslijst):
    return {value for row in persoonslijst.flatten() for tag, value in row.waarden.items() if tag.endswith("Sleutel")}


def test_names_titles_and_places():
    person = converted(
        c01=OWN | {"e0220": "JV", "e0230": "de l'", "e0310": "19800500", "e0320": "Gent", "e0330": "5010"}
    )
    assert said(person, "voornaam", "volgnummer", "naam") == [("1", "Test"), ("2", "Twee")]
    assert said(person, "samengesteldeNaam", "predicaatCode", "voorvoegsel", "scheidingsteken") == [("J", "de l", "'")]
    assert said(person, "geboorte", "datum", "buitenlandsePlaats", "gemeenteCode") == [("1980-05", "Gent", None)]
    assert_sound(person)
    require_deliverable(*person.rows(HANDELING.tag))


def test_a_row_ends_where_the_next_begins_and_an_onjuist_row_has_lapsed():
    wrong = address("20000101", "Fout", e8410="O")
    person = converted(c08=with_history(address("20000101", "Nieuw"), wrong, address("19800506", "Oud")))
    assert said(person, "adres", "afgekorteNaamOpenbareRuimte", BEGIN, END) == [
        ("Nieuw", "2000-01-01", None),
        ("Oud", "1980-05-06", "2000-01-01"),
    ]
    lapsed = person.rows("adres")[-1].waarden
    assert (lapsed["afgekorteNaamOpenbareRuimte"], lapsed["nadereAanduidingVerval"]) == ("Fout", "O")
    assert len({row.waarden["objectSleutel"] for row in person.rows("adres")}) == 1


def test_the_current_row_stays_current_whatever_its_date():
    person = converted(c08=with_history(address("19900101", "Nieuw"), address("20000101", "Oud")))
    assert said(person, "adres", "afgekorteNaamOpenbareRuimte", END) == [("Nieuw", None)]


def test_only_the_first_address_abroad_is_the_emigration():
    person = converted(
        c07=INSCHRIJVING | {"e6710": "20000101", "e6720": "E"},
        c08=with_history(abroad("20050101", "6029"), abroad("20000101", e1340="Gent"), address("19800506")),
    )
    assert said(person, "migratie", "soortCode", "landGebiedCode", "buitenlandsAdresRegel1") == [("E", "5010", "Gent")]
    assert person.current("adres")["landGebiedCode"] == "6029"
    assert [person.current("bijhouding")[tag] for tag in ("bijhoudingsaardCode", "nadereBijhoudingsaardCode")] == [
        "N",
        "E",
    ]


def test_a_nationality_ends_with_its_reason_or_lapses_when_it_is_no_longer_kept():
    lost = with_history(dated("20000101", e6410="034"), dated("19800506", e0510="0001"))
    dropped = with_history(dated("20150131", e6410="404"), dated("19800506", e0510="0052", e6310="301"))
    person = converted(c04=[lost, dropped, dated("20000101", e0510="0499")])
    assert said(person, "nationaliteit", "nationaliteitCode", END, "redenVerliesCode") == [
        ("0001", "2000-01-01", "034")
    ]
    assert said(person, "staatloos", BEGIN) == [("2000-01-01",)]


def test_an_adoption_gives_another_parent_and_gezag_goes_to_the_parent_of_its_time():
    first, second = (relative(naam, "19500101", day, e6210=day) for naam, day in (("A", "19800506"), ("B", "19900101")))
    gezag = with_history(dated("19900101", e3210="2D"), dated("19850101", e3210="1"))
    person = converted(c02=None, c03=with_history(second, first), c11=gezag)
    assert sorted(
        (
            *said(ouder, "persoon/samengesteldeNaam", "voornamen")[0],
            *said(ouder, "ouderschap", END)[0],
            *said(ouder, "ouderlijkGezag", "indicatieOuderHeeftGezag")[0],
            ouder.waarden[OUDER_AANDUIDING],
        )
        for ouder in person.find(*OUDERS.split("/"))
    ) == [("A", "1990-01-01", "N", "Ouder2"), ("B", None, "J", "Ouder2")]
    assert said(person, "derdeHeeftGezag", BEGIN) == [("1990-01-01",)]


@pytest.mark.parametrize(
    ("code", "ouders", "derde"), [("3D", "JJ", 1), ("2D", "NJ", 1), ("12", "JJ", 0), ("1C", "JN", 0), ("C", "NN", 0)]
)
def test_gezag_says_only_what_its_code_is_known_to_mean(code, ouders, derde):
    person = converted(c11=dated("19900101", e3210=code))
    roles = sorted(person.find(*OUDERS.split("/")), key=lambda role: role.waarden[OUDER_AANDUIDING])
    assert "".join(role.current("ouderlijkGezag")["indicatieOuderHeeftGezag"] for role in roles) == ouders
    assert len(person.rows("derdeHeeftGezag")) == derde


def test_each_rni_deelnemer_with_a_published_partij_gets_it(shared):
    for line in (shared / "lo3" / "tabellen" / "rni_deelnemer.csv").read_text().split()[1:]:
        deelnemer, partij = line.split(",")
        person = converted(c07=INSCHRIJVING | {"e7110": "20160101", "e7120": "Attestatie", "e8810": deelnemer})
        assert said(person, "verificatie", "partijCode") == [(partij,)]


def test_an_unknown_parent_has_a_role_but_no_person_and_no_parent_has_neither():
    person = converted(c02=dated("19800506", e0240=".", e6210="19800506"), c03=dated("19800506"))
    assert [list(ouder.delen) for ouder in person.find(*OUDERS.split("/"))] == [["ouderschap"]]


def test_a_marriage_has_its_start_and_end_in_one_row_and_a_death_ends_it():
    death = dated("20150101", e0810="20150101", e0820="0344", e0830="6030")
    person = converted(c05=[ended(marriage()), marriage("Kim", "20120101")], c06=death)
    assert said(person, "partner/huwelijk/relatie", "datumAanvang", "datumEinde", "redenEindeCode") == [
        ("2005-05-05", "2010-01-01", "S"),
        ("2012-01-01", "2015-01-01", "O"),
    ]


def test_a_partnership_that_became_a_marriage_is_two_relaties():
    person = converted(c05=with_history(marriage(since="20100101"), marriage(e1510="P")))
    assert said(person, "partner/geregistreerdPartnerschap/relatie", "datumEinde", "redenEindeCode") == [
        ("2010-01-01", "Z")
    ]
    assert said(person, "partner/huwelijk/relatie", "datumAanvang", "datumEinde") == [("2010-01-01", None)]


@pytest.mark.parametrize(
    ("code", "name"),
    [
        ("E", (None, "Proef")),
        ("P", ("de", "Partner")),
        ("V", ("de", "Partner-Proef")),
        ("N", (None, "Proef-de Partner")),
    ],
)
def test_the_name_in_use_takes_that_of_the_present_partner(code, name):
    person = converted(c01=OWN | {"e6110": code}, c05=[ended(marriage(e0240="Ex")), marriage(e0230="de")])
    assert said(person, "naamgebruik", "voorvoegsel", "geslachtsnaamstam") == [name]


@pytest.mark.parametrize(("geheim", "rows"), [("0", 0), ("1", 1), ("7", 1), ("9", 1)])
def test_any_geheimhouding_is_a_full_verstrekkingsbeperking(geheim, rows):
    assert len(converted(c07=INSCHRIJVING | {"e7010": geheim}).rows("volledigeVerstrekkingsbeperking")) == rows


def test_nothing_tells_of_a_stillborn_child():
    child = relative("Stil", "20100101", "20100101", e8110="0344", e8120="1A00002", e8310="090000", e8320="20110101")
    stacks = [child | {"e8910": "L"}, with_history(dated("20120101"), child | {"e8910": "L"})]
    assert convert(lijst(c09=stacks), RECEIVED, keys=random_keys(b"")) == convert(
        lijst(), RECEIVED, keys=random_keys(b"")
    )
    assert b"1A00002" in person_file(converted(c09=child))


def test_r1545_a_verdrag_goes_to_every_partner_but_other_sources_do_not():
    person = converted(c08=abroad("20000101", e8810="0101", e8820="Verdrag van Proef"))
    message = delivered(person, **ONLY_THE_ADDRESS)
    assert texts(message, "//brp:rechtsgrondomschrijving") == ["Verdrag van Proef"]
    assert texts(message, "//brp:actie/brp:partijCode") == ["250001"]
    assert texts(delivered(person, **ONLY_THE_ADDRESS | {"attributen": ["*"]}), "//brp:aktenummer") == []
    assert texts(delivered(person), "//brp:aktenummer") == ["1A00001"]


@pytest.mark.parametrize(
    ("aanduiding", "elements"),
    [
        ("081160", {"Postcode"}),
        ("581100", {"Postcode", "Huisnummer", "AfgekorteNaamOpenbareRuimte"}),
        ("081130", set()),
        ("011160", set()),
    ],
)
def test_an_onderzoek_is_about_the_filled_attributes_of_its_rubrieken(aanduiding, elements):
    person = converted(c08=address("19800506", e8310=aanduiding, e8320="20160101", e8330="20160202"))
    row = person.current("adres")["voorkomenSleutel"]
    found = said(person, "onderzoek/gegevenInOnderzoek", "elementNaam", "voorkomenSleutelGegeven")
    assert set(found) == {(f"Persoon.Adres.{naam}", row) for naam in elements}
    count = int(aanduiding[1:2] == "8")  # One on an empty element is kept for StUF; one on another category is not.
    assert said(person, "onderzoek/onderzoek", "datumEinde", "statusNaam") == [("2016-02-02", "Afgesloten")] * count


def test_an_afnemers_list_falls_back_on_its_own_dates_and_on_the_time_of_receipt():
    stack = with_history(address("20000101", "Nieuw"), address("19800506", "Oud"))
    person = convert(narrow(lijst(c02=None, c03=None, c04=None, c07=None, c08=stack)), RECEIVED)
    assert said(person, "adres", BEGIN, END) == [("1980-05-06", "2000-01-01"), ("2000-01-01", None)]
    assert said(person, "samengesteldeNaam", BEGIN, "tijdstipRegistratie") == [("0000", "2017-01-02T03:00:00.000Z")]
    assert person.delen.keys().isdisjoint(["inschrijving", "persoonskaart", "nationaliteit"])
    today = Historiefilter.of(NOW, materieel=date(2017, 1, 1))
    assert texts(delivered(person, today), "//brp:afgekorteNaamOpenbareRuimte") == ["Nieuw"]


def test_a_list_with_only_a_number_and_an_opschorting_is_enough():
    bare = {"c01": [{"e0110": "1010101025"}]}
    assert texts(delivered(convert(bare, RECEIVED)), "//brp:administratienummer") == ["1010101025"]
    assert delivered(convert(bare | {"c07": [{"e6720": "F"}]}, RECEIVED)) is None


def test_nothing_is_registered_after_it_was_received():
    person = converted(c07=INSCHRIJVING | {"e8020": "20300101000000000"}, c08=address("20300101"))
    assert max(row.waarden.get("tijdstipRegistratie", "") for row in person.flatten()) == person.laatste_wijziging


def test_keys_tell_nothing():
    first, second = converted(), converted()
    assert standing(first) == standing(second)
    assert keys_of(first).isdisjoint(keys_of(second))
    assert {len(key) for key in keys_of(first)} == {15}


@pytest.mark.parametrize(
    ("categories", "value", "cause"),
    [
        ({"c01": OWN | {"e0310": "19810229"}}, "0229", "rubriek 01.03.10 is no existing day"),
        ({"c01": OWN | {"e0410": "Q"}}, "Q", "rubriek 01.04.10 must be one of M, V, O"),
        ({"c01": OWN | {"e0240": "Pro\x01ef"}}, "Pro", "rubriek 01.02.40 holds a control character"),
        ({"c01": OWN | {"e8410": "O"}}, "Proef", "rubriek 01.84.10 marks the current row"),
        ({"c01": {"e0240": "Proef"}}, "Proef", "01.01.10 and 01.01.20 are both missing"),
        (
            {"c08": with_history(address("20000101"), address("19900101", e1160="12AB"))},
            "12AB",
            "rubriek 58.11.60 must",
        ),
        ({"c08": [address("20000101"), address("19900101")]}, "Proef", "category 08 may stand only once"),
        ({"c05": marriage(e1510="X")}, "X", "rubriek 05.15.10 must be one of H, P"),
        ({"c07": {"e8020": "20161301000000000"}}, "1301", "rubriek 07.80.20 must be a time"),
    ],
)
def test_a_value_that_cannot_be_delivered_is_named_but_not_shown(categories, value, cause):
    with pytest.raises(InputError, match=cause) as raised:
        converted(**categories)
    assert value not in str(raised.value)


def test_an_onjuist_row_with_a_bad_value_is_left_out():
    rows = [address("19900101", e8410="O", **bad) for bad in ({"e1160": "12AB"}, {"e8510": "19901301"})]
    assert len(converted(c08=with_history(address("20000101"), *rows)).rows("adres")) == 1


def test_any_list_gives_a_sound_person_or_our_own_error():
    odd = ["", ".", "0", "00000000", "20001301", "00010101", "99991231", "0000", "6030", "404", "0499", "'", "<&>", "²"]
    odd += ["x" * 201, "\ud800", "O", "010000", "00010101000000000"]
    outcomes = []
    for seed in range(300):
        random, damaged = Random(seed), lijst(c05=ended(marriage()))
        for year in range(2000, 2008):
            damaged = evolve(damaged, random, f"{year}0101")
        for _ in range(random.randrange(1, 5)):
            name = random.choice([*CATEGORIEEN])
            stack = random.choice(damaged.setdefault(name, [{}]))
            row = random.choice([stack, *stack.get("historie", ())])
            element, value = random.choice(CATEGORIEEN[name].elementen), random.choice(odd)
            row.update({element: value}) if value else row.pop(element, None)
        try:
            person = convert(narrow(damaged) if seed % 3 == 0 else damaged, RECEIVED)
        except InputError:
            outcomes.append(False)
        else:
            assert_sound(person)
            delivered(person)
            outcomes.append(True)
    assert 50 < sum(outcomes) < 250


def test_an_onderzoek_on_an_empty_row_is_about_the_end_that_it_gave():
    loss = dated("20000101", e6410="034", e8310="040000", e8320="20160101")
    moved = with_history(address("20000101", e8310="081160", e8320="20160101"), address("19800506"))
    person = converted(c04=with_history(loss, dated("19800506", e0510="0001")), c08=moved)
    assert said(person, "onderzoek/gegevenInOnderzoek", "elementNaam") == [
        ("Persoon.Adres.Postcode",),
        ("Persoon.Nationaliteit.DatumEindeGeldigheid",),
    ]
