"""The summary of a person, an LO3 list by rubriek, and the journal."""

from berichten import lo3 as format_lo3
from berichten.regels import afnemerindicatie
from gateway import loading
from gateway.console import rubrieknamen
from gateway.store import tabellen
from tests.gateway.console.client import NAAM, Visitor, make_app, table, texts
from tests.gateway.loading import lo3
from tests.persons import dossier, move
from tests.support import ANNA, NOW, bundel_toml

BSN = "999990093"
POINT = 'afleverpunt = "http://127.0.0.1:9/"'


def facts(page):
    return dict(zip(texts(page, "//section//dt"), texts(page, "//section//dd"), strict=True))


def load_list(operator, tmp_path, **categories):
    message = lo3.ag01({"e0110": lo3.A2, "e0120": BSN, "e0240": "Proef", "e0310": "19500400", "e0410": "V"})
    message["plData"] |= categories
    lo3.Desk(operator.store, tmp_path).load(message)
    return f"/personen/{operator.id_of(BSN)}"


def test_a_person_opens_on_a_summary_and_a_saved_link_to_the_timeline_still_works(operator):
    page = operator.post("/personen", zoek=ANNA)
    assert texts(page, "//*[@aria-current='page']") == ["Samenvatting"]
    assert (facts(page)["Geslacht"], facts(page)["Adres"]) == ("vrouw", "Bertram 157, 1422RZ Uithoorn")
    timeline = operator.get(page.request.path, dienst="1-1")
    assert texts(timeline, "//*[@aria-current='page']") == ["Tijdlijn"]
    assert table(timeline, "Rijen")


def test_the_family_links_only_to_a_person_who_has_all_of_a_relatives_numbers(operator, tmp_path):
    dates = {"e8510": "19800101", "e8610": "19800101"}
    marriage = {"e0240": "Vroeger", "e1510": "H", **dates}
    married = marriage | {"e0610": "19700101", "e0620": "0344", "e0630": "6030"}
    divorced = marriage | {
        "e0710": "19800101",
        "e0720": "0344",
        "e0730": "6030",
        "e0740": "S",
        "historie": [married | {"e8510": "19700101"}],
    }
    children = [
        {"e0120": ANNA, "e0240": "Bekend", **dates},
        {"e0120": ANNA, "e0110": "1010101241", "e0240": "Ander", **dates},
    ]
    page = operator.get(load_list(operator, tmp_path, c05=[divorced], c09=children))
    assert sorted(row[:2] for row in table(page, "Familie")) == [
        ["Ex-partner Huwelijk sinds 01-01-1970 tot 01-01-1980", "Vroeger"],
        ["Kind", "Ander"],
        ["Kind", "Bekend"],
    ]
    assert texts(page, "//*[@aria-label='Familie']//a") == ["Bekend"]


def test_the_followers_are_those_with_an_afnemerindicatie_or_a_doelgroep_and_a_bar_shows(store, tmp_path):
    doelgroep = """populatiebeperking = 'Persoon.Adres.NaamOpenbareRuimte E= "Laan"'"""
    granted = bundel_toml(
        "Mutatielevering op basis van afnemerindicatie",
        "Mutatielevering op basis van doelbinding",
        partij="verstrekkingsbeperking_mogelijk = true",
        autorisatie=f'naam = "Zaken"\n{doelgroep}',
        toegang=POINT,
    )
    operator = Visitor(make_app(store, tmp_path, granted)).logged_in()
    grant = operator.app.extensions["console"].autorisatie().grant(1)
    barred, followed = dossier(50, BSN, "1010101025"), dossier(51, "999990111", "1010101241")
    move(barred, "2010-01-01", "Laan")
    barred.add("volledigeVerstrekkingsbeperking", waarde="J")
    loading.load_personen(
        store, [barred.persoonslijst(), afnemerindicatie.r1408_place(followed.persoonslijst(), grant, NOW)]
    )

    def followers(bsn):
        return [(row[0], *row[2:]) for row in table(operator.get(f"/personen/{operator.id_of(bsn)}"), "Volgers")]

    assert followers("999990111") == [("Zaken", "Afnemerindicatie sinds 21-07-2017 12:00", "krijgt wijzigingen")]
    why = "krijgt nu niets De persoon heeft een verstrekkingsbeperking voor deze partij (R1983)."
    assert followers(BSN) == [("Zaken", "Hoort tot de doelgroep", why)]
    assert followers(ANNA) == [("Geen applicatie volgt deze persoon.",)]


def test_a_list_from_lo3_shows_by_category_and_rubriek(operator, tmp_path):
    with operator.store.write() as db:
        tabellen.replace(db, "gemeente", {"0344": "<b>Utrecht"})
    adres = {"e0910": "0344", "e1010": "W", "e1110": "Dam", "e8510": "20100101", "e8610": "20100102"}
    path = load_list(operator, tmp_path, c08=[adres | {"historie": [adres | {"e1110": "Spui", "e8510": "20000101"}]}])
    page = operator.get(path + "/gegevens")
    assert {"01 Persoon", "08 Verblijfplaats"} <= set(texts(page, "//h2"))
    assert facts(page).items() >= {
        ("01.03.10 Geboortedatum", "00-04-1950"),
        ("08.09.10 Gemeente van inschrijving", "0344 (<b>Utrecht)"),
        ("08.10.10 Functie adres", "W (woonadres)"),
        ("08.86.10 Datum van opneming", "02-01-2010"),
        ("58.11.10 Straatnaam", "Spui"),
    }
    assert "Samengestelde naam" in texts(operator.get(path + "/gegevens", vorm="brp"), "//h3")


def test_the_journal_tells_what_became_of_each_message_about_this_person_alone(operator, tmp_path):
    path = load_list(operator, tmp_path) + "/journaal"
    lo3.Desk(operator.store, tmp_path).load(lo3.moves("Neude", "Dam", lo3.A2), lo3.moves("Elders", "Spui", lo3.A2))
    rows = table(operator.get(path), "Journaal")
    assert [(row[1], row[2].split()[0]) for row in rows] == [
        ("Gv01", "aangehouden"),
        ("Gv01", "gewijzigd"),
        ("Ag01", "nieuw"),
    ]
    assert rows[0][3].endswith("regel 2")
    assert operator.log() == [(NAAM, "Journaal bekeken", None, operator.id_of(BSN))]
    assert "Gv01" not in operator.get(f"/personen/{operator.id_of(ANNA)}/journaal").text


def test_each_category_and_element_has_a_name():
    assert rubrieknamen.CATEGORIEEN.keys() == format_lo3.CATEGORIEEN.keys()
    assert rubrieknamen.ELEMENTEN.keys() == format_lo3.ELEMENTEN.keys()
