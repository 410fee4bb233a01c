"""Searching as people type."""

import pytest

from gateway.console import search
from gateway.store import tabellen
from tests.gateway.console.client import field_error, table, texts
from tests.gateway.loading import lo3

ANNA, BRAM, CATO = "Anna Voorbeeld", "Bram Proefpersoon", "Cato Proefpersoon"
ELS, GREET, ZOE = "Els van Fictief", "Greet Denkbeeld", "Zoë Hélène in 't Façade-Şablón"


def found(operator, typed):
    page = operator.post("/personen", zoek=typed)
    return texts(page, "//tbody/tr/th/a") if texts(page, "//h1") == ["Personen"] else texts(page, "//h1")


@pytest.mark.parametrize(
    ("expected", "ways"),
    [
        ([ANNA], ["Anna Voorbeeld", "voorb", "Voorbeeld, Anna", "A. Voorbeeld", "voorb anna", "bsn 999 990 007"]),
        ([ANNA], ["15-03-1970", "15/3/1970", "1970-03-15", "19700315", "15031970", "15 maart 1970", "15 mrt. 1970"]),
        ([ANNA], ["anna 15-3-1970", "Voorbeeld 1970", "1422RZ anna", "Voorbeeld Uithoorn", "1970 an voorbeeld"]),
        ([ANNA], ["15-3-70", "15mrt1970", "mevr. Voorbeeld, geb. 15.03.70", "999-990-007", "Anna (BSN 999990007)"]),
        ([], ["Bram 999990007", "1422 rz 157b", "Bertram 157-a"]),
        ([ELS], ["van Fictief", "Fictief, van", "els v. fictief", "Voorbeeldstraat 5", "3511 AA 5"]),
        ([BRAM, CATO, ANNA], ["1422 rz 157", "1422RZ157", "157 1422 RZ", "Bertram 157, 1422 RZ Uithoorn", "1422"]),
        ([BRAM, CATO], ["proefp"]),
        ([GREET], ["00-04-1955"]),
        ([ZOE], ["zoe facade", "in \N{RIGHT SINGLE QUOTATION MARK}t Façade-Şablón", "Helene facade sablon"]),
        ([], ["Bram Voorbeeld", "1422 rz 15", "16-03-1970", "Anna 02-11-1968", "99999000", "%", "_", "Neude 11"]),
    ],
    ids=str,
)
def test_a_person_is_found_as_people_type(common, expected, ways):
    assert {typed: found(common, typed) for typed in ways} == dict.fromkeys(ways, expected)


def test_an_older_lo3_address_is_found_as_it_is_shown(operator, tmp_path):
    adres = {"e1110": "1e Proefstr", "e1120": "3", "e1130": "a", "e1160": "3511ZZ"}
    bericht = lo3.lg01(lo3.ANNA | {"e0120": "999990093"})
    bericht["plData"]["c08"][0] |= adres
    lo3.Desk(operator.store, tmp_path).load(bericht)
    with operator.store.write() as db:
        tabellen.replace(db, "gemeente", {"0344": "Utrecht"})
    for typed in ("1e Proefstr 3a", "1e Proefstr 3 a, 3511ZZ Utrecht", "Anna Proef utrecht"):
        assert found(operator, typed) == ["Anna Proef"]


@pytest.mark.parametrize("typed", ["31-02-1970", "1-13-1970", "a " * 61], ids=len)
def test_what_cannot_be_searched_is_told(common, typed):
    assert field_error(common.post("/personen", 422, zoek=typed))[0] == "zoek"


def test_a_search_that_was_cut_short_says_so_and_opens_nobody(common, monkeypatch):
    monkeypatch.setattr(search, "MAX_CONSOLE_CANDIDATES", 1)
    page = common.post("/personen", zoek="Proefpersoon")
    assert len(table(page, "Gevonden personen")) == 1
    assert "misschien niet alle personen" in page.text
