"""Every page in Chromium, with something on it: it is accessible, and nothing is clipped."""

from collections import Counter
from datetime import UTC, datetime, timedelta

import pytest
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select

from berichten import load_autorisatie
from berichten.base import datum
from berichten.regels import afnemerindicatie
from gateway.loading import load_personen, record_load
from gateway.resources import SAMPLES
from gateway.selectie import lifecycle
from gateway.selectie.lijst import parse_lijst
from gateway.selectie.run import run
from gateway.store import Store, beheerders, outbox, tabellen
from tests.gateway.console import inspection
from tests.gateway.console.chromium import chromium
from tests.gateway.console.client import NAAM, PASSWORD
from tests.gateway.console.test_browser import Operator
from tests.gateway.loading import lo3
from tests.gateway.selectie.test_lijst import xlsx
from tests.gateway.server.running import sample_store, serving
from tests.persons import dossier, investigate, move
from tests.support import ANNA, details_request

NOMAD, FROM_LO3 = "999990093", "999990111"


def fill(store, folder):
    granted, now = load_autorisatie(SAMPLES / "autorisatie.toml"), datetime.now(UTC)
    beheerders.add(store, NAAM, PASSWORD, now)
    beheerders.add(store, "lezer", PASSWORD, now, alleen_lezen=True)
    nomad = dossier(50, NOMAD, "1010101241")
    for year in range(2001, 2009):
        move(nomad, f"{year}-01-01", f"Plein {year} van Proefdorp tot Voorbeeldstadplantsoen", "'s-Gravenhage")
    nomad.add("volledigeVerstrekkingsbeperking", waarde="J")
    investigate(nomad, "Persoon.Adres.Huisnummer")
    load_personen(store, [afnemerindicatie.r1408_place(nomad.persoonslijst(), granted.grant(13), now)])
    known = lo3.BRAM | {"e0120": FROM_LO3, "e0310": "19900000"}
    changes = lo3.moves("Elders", "Dam", lo3.A2), lo3.moves("Neude", "Spui", lo3.A2)
    outcomes = lo3.Desk(store, folder).load(lo3.ag01(known), *changes, lo3.ag01(lo3.ANNA | {"e0110": "2680157357"}))
    with store.write() as db:
        record_load(db, now, Counter(outcomes))
    rows = [["BSN"], [ANNA], [NOMAD], [123456782], ["onbekend"]]
    book = xlsx(rows, change=lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True))
    lifecycle.plan(store, granted, 5, NAAM, lijst=parse_lijst(book, "deelnemers_" * 8 + ".xlsx"))
    run(store, granted, folder / "selecties", NAAM)
    lifecycle.plan(store, granted, 12, "een ander", needs_release=True)
    with store.write() as db:
        tabellen.replace(db, "gemeente", {"0344": "Utrecht", "0451": "Uithoorn", "0518": "'s-Gravenhage"})
        outbox.add(db, granted.grant(13), 1, "Mutatiebericht", "0" * 36, datum.tijdstip(now), b"<x/>")
        outbox.postpone(db, outbox.entries(db)[0], "[Errno 111] Connection refused", datum.tijdstip(now + timedelta(1)))


class Inspector(Operator):
    def look(self, name):
        inspection.inspect(self.browser, name)

    def visit(self, **pages):
        """Follows each link in turn, and looks at the page under the name of its keyword."""
        for name, link in pages.items():
            self.click(link)
            self.look(name)

    def fill(self, values):
        for label, value in values.items():
            self.field(label).clear()
            self.field(label).send_keys(value)

    def search(self, typed):
        self.click("Personen")
        self.fill({"Naam, nummer, geboortedatum of adres": typed})
        self.click("Zoek")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    store = Store.open(sample_store(str(folder / "store.sqlite")))
    fill(store, folder)
    store.close()
    with chromium(folder) as browser, serving(folder, store.url, selecties=folder / "selecties") as server:
        server.post(details_request(dienst=77))
        server.post(details_request(NOMAD, peilmomentMaterieelResultaat="2999-01-01"))
        for scope in ((), ["Persoon.Adres.Postcode", "Persoon.SamengesteldeNaam.Voornamen"]):
            server.post(details_request(scope=scope))
        yield Inspector(browser), f"{server.url}/beheer/", folder


def log_in(site, naam=NAAM):
    operator, url, _ = site
    operator.browser.delete_all_cookies()
    operator.browser.get(url)
    operator.fill({"Naam": naam, "Wachtwoord": PASSWORD})
    operator.click("Inloggen")
    return operator


def test_the_inspection_finds_what_is_wrong(site):
    browser = log_in(site).browser
    browser.execute_script("""
        document.querySelector('h1').style.cssText = 'width: 2000px; flex: none; color: #eee';
    """)
    assert inspection.clipped(browser)
    assert [each.partition(":")[0] for each in inspection.violations(browser)] == ["color-contrast"]


def test_the_start_page_and_what_a_load_held(site):
    operator = log_in(site)
    operator.look("start")
    operator.visit(conflicten="1 conflict", conflict="Vergelijk", vraag="Over iemand anders")
    operator.click("Nee, ga terug")
    operator.click("Gooi de persoonslijst weg")
    operator.click("Ja, gooi de persoonslijst weg")
    assert operator.texts("tbody td") == ["Er zijn geen conflicten."]
    operator.visit(wijzigingen="Wijzigingen (2)", wijziging="Bekijk", leveringen="Leveringen")


def test_tasks(site):
    operator, file = log_in(site), site[2] / "lijst.csv"
    operator.visit(
        taken="Selectietaken", taak="Taak 1", steekproef="Lees de steekproef", geselecteerde="Anna Voorbeeld"
    )
    operator.click("Selectietaken")
    operator.visit(gepland="Taak 2", vrijgeven="Geef vrij")
    operator.click("Ja, geef vrij")
    assert operator.texts("#status") == ["Uitvoerbaar"]
    operator.click("Selectietaken")
    operator.click("Plan een taak")
    file.write_text(f"BSN\n{ANNA}\n")
    Select(operator.field("Partner en dienst")).select_by_index(1)
    operator.choose("Alleen personen op een selectielijst")
    operator.field("Selectielijst").send_keys(str(file))
    operator.fill({"Datum": "01-01-2001"})
    operator.click("Plan de taak")
    operator.look("plannen")
    operator.fill({"Datum": ""})
    operator.click("Plan de taak")
    assert operator.texts("[role=alert]") == ["Kies het bestand met de selectielijst."]


def test_persons(site):
    operator = log_in(site)
    browser = operator.browser
    operator.search("3511")
    operator.look("zoeken")
    operator.search(NOMAD)
    operator.look("gevolgd")
    operator.visit(tijdlijn_lang="Tijdlijn")
    operator.search(FROM_LO3)
    operator.click("Gegevens")
    browser.execute_script("document.querySelectorAll('details').forEach(each => each.open = true)")
    operator.look("persoonslijst")
    operator.visit(groepen="Toon de groepen van BRP0200", journaal="Journaal", wissen="Wissen")
    operator.search("Anna Voorbeeld")
    operator.look("samenvatting")
    browser.get(browser.current_url + "?dienst=13-2&historievorm=Materieel")
    browser.find_element(By.CSS_SELECTOR, "#xml summary").click()
    operator.look("tijdlijn")
    operator.visit(gegevens="Gegevens", overzicht="Overzicht voor de burger")
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
    printed = operator.texts("body")[0]
    browser.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
    assert printed.startswith("Wie heeft uw gegevens gekregen?\nNaam\nAnna Voorbeeld")
    assert (
        "Gemeente Voorbeeldstad\nVolledig\nAanvragen en zaken van inwoners behandelen Opgevraagd naam, adres" in printed
    )
    operator.to_next_page(browser.find_element(By.CSS_SELECTOR, ".tabs a[href$=protocollering]").click)
    operator.look("verstrekkingen")


def test_registers(site):
    operator = log_in(site)

    def open_the_first(name):
        operator.to_next_page(operator.browser.find_element(By.CSS_SELECTOR, "tbody a").click)
        operator.look(name)

    operator.visit(autorisaties="Autorisaties")
    open_the_first("autorisatie")
    operator.visit(archief="Archief")
    open_the_first("bericht")
    operator.click("Protocollering")
    Select(operator.field("Partner")).select_by_value("999901")
    operator.click("Toon")
    operator.look("protocollering")
    operator.visit(logboek="Logboek")


def test_applications(site):
    operator = log_in(site)
    operator.visit(applicaties="Applicaties", applicatie="Naam en adres", vullen="Stuur wat ontbreekt")
    assert operator.texts("[role=status]") == ["Het vullen is gestart."]
    operator.click("Applicaties")
    operator.visit(applicatie_zonder_leveringen="Volledig")


def test_an_account_that_only_reads_and_its_password(site):
    operator = log_in(site, "lezer")
    operator.visit(alleen_lezen="Taak 1")
    operator.browser.get(site[1] + "taken/nieuw")
    operator.look("geweigerd")
    operator.click("Wachtwoord")
    for password in ("kort", "een ander lang wachtwoord"):
        operator.look("wachtwoord")
        new = {"Nieuw wachtwoord": password, "Nieuw wachtwoord nog eens": password}
        operator.fill({"Huidig wachtwoord": PASSWORD, **new})
        operator.click("Wijzig het wachtwoord")
    assert operator.texts("[role=status]") == ["Uw wachtwoord is gewijzigd."]
    operator.visit(inloggen="Uitloggen")
