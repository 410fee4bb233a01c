import csv

import pytest

from berichten.autorisatie import parse_autorisatie
from berichten.base import InputError
from berichten.catalogus import ELEMENTEN, ONDERZOEK_ELEMENTS, RUBRIEKEN, rubrieken_by_attribuut
from berichten.lo3 import CATEGORIEEN
from berichten.pipeline import overzicht
from tests.support import bundel_toml

OPSCHORTING = {"Persoon.Bijhouding.NadereBijhoudingsaardCode", "Lo3.Opschorting.Datum"}
ONDERZOEK = {naam for namen in ONDERZOEK_ELEMENTS.values() for naam in namen}
ALONG = OPSCHORTING | ONDERZOEK


def autorisatie(*rubrieken, attributen=(), materieel=()):
    text = bundel_toml(attributen=attributen, materieel=materieel, formeel=(), verantwoording=())
    return parse_autorisatie(text + f"rubrieken = {list(rubrieken)}\n", "a.toml")


def rechten(*rubrieken, **lists):
    return autorisatie(*rubrieken, **lists).grant(1).rechten


def warnings(*rubrieken, **lists):
    found = overzicht(autorisatie(*rubrieken, **lists))[0].bundels[0].warnings
    return [each for each in found if "rubriek" in each]


def test_a_rubriek_grants_the_attributes_that_are_made_from_it_alone():
    assert rechten("01.01.20", "080910", "08.11.60").attributen - ALONG == {
        "Persoon.Identificatienummers.Burgerservicenummer",
        "Persoon.Bijhouding.PartijCode",
        "Persoon.Bijhouding.BijhoudingsaardCode",
        "Persoon.Adres.GemeenteCode",
        "Persoon.Adres.Postcode",
    }
    assert warnings("01.01.20", "080910", "08.11.*") == []


def test_onderzoeken_and_the_opschorting_come_along_with_any_rubrieken():
    assert rechten("01.01.20").attributen >= ALONG
    assert rechten(attributen=["Persoon.Adres.*"]).attributen.isdisjoint(ALONG)
    assert warnings("01.01.20") == []


@pytest.mark.parametrize(
    ("rubrieken", "attributen", "taken"),
    [
        (["!07.67.*"], [], OPSCHORTING),
        (["!07.*"], [], OPSCHORTING),
        (["!07.67.10"], [], {"Lo3.Opschorting.Datum"}),
        (["!08.83.*"], [], ONDERZOEK),
        ([], ["!Persoon.Bijhouding.*"], OPSCHORTING),
        ([], ["!Onderzoek.*", "!GegevenInOnderzoek.*"], ONDERZOEK),
    ],
)
def test_an_exclusion_takes_what_would_come_along(rubrieken, attributen, taken):
    assert ALONG - rechten("01.01.20", *rubrieken, attributen=attributen).attributen == taken


@pytest.mark.parametrize(
    ("rubrieken", "attributen", "is_granted"),
    [
        ([], ["*"], True),
        ([], ["Huwelijk.DatumEinde"], True),
        (["05.07.10"], [], True),
        ([], ["Huwelijk.DatumAanvang"], False),
        ([], ["*", "!Huwelijk.DatumEinde"], False),
        ([], ["*", "!Relatie.DatumEinde"], False),
        ([], ["*", "!Lo3.*"], False),
        (["05.07.10"], ["!Huwelijk.*"], False),
        (["!05.07.10"], ["*"], False),
    ],
)
def test_a_fact_that_only_lo3_has_follows_its_rubriek_or_its_counterpart(rubrieken, attributen, is_granted):
    assert ("Lo3.Huwelijk.DatumEinde" in rechten(*rubrieken, attributen=attributen).attributen) == is_granted


def test_a_fact_has_the_history_of_its_counterparts_whatever_a_wildcard_says():
    assert "Lo3.Gezag" in rechten(attributen=["*"], materieel=["*"]).materiele_historie
    assert "Lo3.Gezag" in rechten("11.32.10", "61.32.10").materiele_historie
    assert "Lo3.Gezag" not in rechten("11.32.10").materiele_historie
    assert "Lo3.Gezag" not in rechten(attributen=["*"], materieel=["*", "!GerelateerdeOuder.*"]).materiele_historie


def test_an_exclusion_in_either_list_wins():
    granted = rechten("08.11.*", "!08.11.30", attributen=["!Persoon.Adres.Postcode"]).attributen
    assert "Persoon.Adres.Huisnummer" in granted
    assert granted.isdisjoint(["Persoon.Adres.Huisletter", "Persoon.Adres.Postcode"])


@pytest.mark.parametrize(
    ("rubrieken", "missing", "attribuut"),
    [
        (["02.02.10"], "03.02.10", "GerelateerdeOuder.Persoon.SamengesteldeNaam.Voornamen"),
        (["08.13.30"], "08.13.40", "Persoon.Adres.BuitenlandsAdresRegel1"),
        (["04.73.10", "04.05.10", "54.05.10"], "54.73.10", "Persoon.BuitenlandsPersoonsnummer.Nummer"),
        (["05.06.10", "05.15.10"], "55.06.10", "Huwelijk.DatumAanvang"),
        (["05.07.10", "05.15.10"], "06.08.10", "Huwelijk.DatumEinde"),
    ],
)
def test_an_attribute_with_several_sources_needs_them_all(rubrieken, missing, attribuut):
    assert attribuut not in rechten(*rubrieken).attributen
    assert [missing in each for each in warnings(*rubrieken)] == [True]
    assert attribuut in rechten(*rubrieken, missing).attributen
    assert warnings(*rubrieken, missing) == []


def test_todays_address_abroad_does_not_give_away_the_one_of_the_emigration():
    assert not any("Migratie.Buitenlands" in naam or "Migratie.Land" in naam for naam in rechten("08.*").attributen)
    assert "Persoon.Migratie.BuitenlandsAdresRegel1" in rechten("08.*", "58.13.*").attributen
    assert "08.13.10, 58.13.10" in warnings("08.14.10")[0]


def test_the_start_of_the_tie_with_a_child_needs_its_history():
    begin = "Persoon.Ouder.Ouderschap.DatumAanvangGeldigheid"
    assert (begin in rechten("09.*").attributen, begin in rechten("09.*", "59.85.10").attributen) == (False, True)


def test_the_name_in_use_does_not_give_away_the_partners():
    assert "Persoon.Naamgebruik.Geslachtsnaamstam" not in rechten("01.*").attributen
    assert "Persoon.Naamgebruik.Geslachtsnaamstam" in rechten("01.*", "05.02.*").attributen


def test_a_historical_category_gives_material_history():
    granted = rechten("01.01.20", "08.11.*", "58.11.*")
    assert (granted.materiele_historie, granted.formele_historie) == ({"Persoon.Adres.Standaard"}, set())
    assert warnings("01.01.20", "08.11.*", "58.11.*") == []


def test_history_is_not_granted_when_it_would_show_more_than_is_named():
    assert rechten("08.11.10", "08.11.20", "58.11.10").materiele_historie == set()
    assert warnings("08.11.10", "08.11.20", "58.11.10") == [
        "nothing is granted for rubriek 58.11.10: what it would show is also made from 58.11.20"
    ]
    assert rechten("08.11.10", "58.11.10", attributen=["Persoon.Adres.Postcode"]).materiele_historie == set()


def test_a_historical_rubriek_does_not_give_the_current_one():
    assert rechten("58.11.10").attributen - ALONG == rechten("58.11.10").materiele_historie == set()
    assert "08.11.10" in warnings("58.11.10")[0]


def test_a_former_parent_needs_the_history_of_all_that_is_shown_of_a_parent():
    current = ["02.62.10", "03.62.10", "02.02.40", "03.02.40", "52.62.10", "53.62.10"]
    assert rechten(*current).materiele_historie == set()
    assert "GerelateerdeOuder.Ouderschap" in rechten(*current, "52.02.40", "53.02.40").materiele_historie


def test_check_names_the_rubrieken_without_a_counterpart():
    (idle,) = warnings("01.03.10", "51.03.10", "01.81.*", "16.16.10")
    assert "51.03.10, 01.81.*, 16.16.10" in idle
    assert "05.15.10" in warnings("05.02.40")[0]


@pytest.mark.parametrize("entry", ["01.02.99", "!08.11.3", "1.1.10", "Persoon.*", "99.*", "57.67.20", "08.?1.10", ""])
def test_an_entry_that_names_nothing_is_an_error_with_its_line(entry):
    with pytest.raises(InputError, match=r"a\.toml, line \d+.*rubriek"):
        autorisatie("01.01.20", entry)


def test_the_table_holds_only_rubrieken_and_attributes_that_exist():
    for mapped in RUBRIEKEN:
        assert "e" + mapped.element.replace(".", "") in CATEGORIEEN["c" + mapped.categorie].elementen
    assert all(ELEMENTEN[naam].attribuut for naam in rubrieken_by_attribuut())


def test_every_official_rubriek_can_be_named(shared):
    with (shared / "lo3" / "tabellen" / "rubrieken.csv").open(encoding="utf-8") as file:
        official = [row["Rubriek-nummer"] for row in csv.DictReader(file)]
    assert rechten(*official).attributen > {"Persoon.Adres.Postcode", "Onderzoek.DatumAanvang"}


def test_no_wildcard_gives_back_an_excluded_rubriek():
    granted = rechten("08.*", "!08.11.30", "!02.02.10", attributen=["*"]).attributen
    assert {"Persoon.Adres.Huisnummer", "GerelateerdeOuder.Persoon.SamengesteldeNaam.Geslachtsnaamstam"} <= granted
    assert granted.isdisjoint(["Persoon.Adres.Huisletter", "GerelateerdeOuder.Persoon.SamengesteldeNaam.Voornamen"])
    assert "Persoon.Adres.Huisletter" in rechten("!08.*", "08.11.30").attributen


def test_an_excluded_historical_rubriek_takes_the_history_that_would_show_it():
    def has_history(*rubrieken):
        return "Persoon.Adres.Standaard" in rechten(*rubrieken, materieel=["*"]).materiele_historie

    assert has_history("08.11.*")
    assert not has_history("08.11.*", "!58.11.30")
    assert has_history("08.11.*", "!58.11.30", "!08.11.30")


def test_an_excluded_source_is_taken_from_the_verantwoording_but_not_with_its_whole_category():
    assert rechten("01.*", "!01.81.*").excluded == {"Document.Aktenummer", "Document.PartijCode"}
    assert "Persoon.Adres.TijdstipRegistratie" in rechten("08.*", "!08.86.10").excluded
    assert not any(naam.startswith(("Document", "Actie")) for naam in rechten("*", "!05.*").excluded)
