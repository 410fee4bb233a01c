import calendar
import csv
from itertools import product

import pytest

from berichten.brp0200.meldingen import FOUTEN, WAARSCHUWINGEN
from berichten.catalogus import ELEMENTEN, PERSOON, Autorisatiesoort, Historie, types
from berichten.regels.alias import ALIAS


@pytest.fixture(scope="module")
def table(shared):
    def read(name, key):
        with (shared / "brp0200" / "tabellen" / f"{name}.csv").open(encoding="utf-8") as file:
            return {row[key]: row for row in csv.DictReader(file)}

    return read


def test_every_official_element_is_known_as_what_it_is(table):
    official = {naam: row["soort"] for naam, row in table("elementen", "naam").items()}
    assert {naam: ELEMENTEN[naam].soort.value for naam in official} == official


def test_r1540_r1541_r1543_r1998_every_deliverable_attribute_has_its_place_and_kind(table):
    not_in_any_message = ("Actie.", "AdministratieveHandeling.Bijhoudingsplan", "AdministratieveHandelingGedeblok")
    for naam, row in table("elementen", "naam").items():
        attribuut = ELEMENTEN[naam].attribuut
        if row["autorisatie"] in ("", "Structuur", "Niet verstrekken"):
            assert attribuut is None or naam.startswith("GedeblokkeerdeMelding"), naam
        elif attribuut:
            assert attribuut.autorisatie is Autorisatiesoort(row["autorisatie"].replace("Aanbevolen", "Optioneel"))
        else:
            assert naam.startswith(not_in_any_message)


def test_groups_have_the_official_history_pattern(table):
    official = table("elementen", "naam")
    for part in PERSOON.walk():
        if part.groep and part.container != "indicaties":
            assert part.historie is Historie(official[part.groep]["historiepatroon"])


def test_meldingen_and_r2062_aliases_are_the_official_ones(table):
    official = table("meldingen", "regel")
    for soort, texts in (("Fout", FOUTEN), ("Waarschuwing", WAARSCHUWINGEN)):
        assert {regel: (soort, text) for regel, text in texts.items()} == {
            regel: (official[regel]["soort"], official[regel]["melding"]) for regel in texts
        }
    assert {
        n: row["alias"] for n, row in table("soort_administratieve_handeling", "naam").items() if row["alias"]
    } == ALIAS


@pytest.mark.parametrize(("type_", "time"), [(types.VOLLEDIGE_DATUM, ""), (types.TIJDSTIP, "T12:00:00.000Z")])
def test_only_a_day_of_the_calendar_is_read(type_, time):
    for year, month, day in product((1900, 2015, 2016), range(14), range(33)):
        text = f"{year}-{month:02}-{day:02}{time}"
        if 1 <= month <= 12 and 1 <= day <= calendar.monthrange(year, month)[1]:
            assert type_.parse(text) == text
        else:
            with pytest.raises(ValueError, match="must be"):
                type_.parse(text)
