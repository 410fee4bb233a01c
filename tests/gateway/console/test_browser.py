"""An operator's day, in Chromium against the real server."""

import hashlib
from datetime import UTC, datetime

import pytest
from selenium.common.exceptions import WebDriverException
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By
from selenium.webdriver.support.select import Select
from selenium.webdriver.support.wait import WebDriverWait

from gateway.store import Store, beheerders
from tests.gateway.console.chromium import chromium
from tests.gateway.server.running import assert_log_is_clean, eventually, serving
from tests.support import ANNA

# The six examples of the history filter: what is asked, how that is drawn, and the rows that it gives.
EXAMPLES = [
    ("Geen", "", "", "punt", "D"),
    ("Geen", "17-03-2008", "21-01-2016 00:00", "punt", "A'"),
    ("Materieel", "", "", "lijn", "A' C' D"),
    ("Materieel", "01-01-2014", "01-01-2014 00:00", "lijn", "A' B"),
    ("MaterieelFormeel", "", "", "vlak", "A A' B C C' D"),
    ("MaterieelFormeel", "01-03-2012", "01-06-2014 00:00", "vlak", "A A' B"),
]
_TOUCHED = """
const peil = document.querySelector('.peil.' + arguments[0]).getBBox();
const touches = box => box.x < peil.x + peil.width && peil.x < box.x + box.width
    && box.y < peil.y + peil.height && peil.y < box.y + box.height;
const rects = document.querySelectorAll('svg rect'), letters = [...document.querySelectorAll('svg .letter')];
return letters.filter((_, row) => touches(rects[row].getBBox())).map(letter => letter.textContent);
"""


class Operator:
    def __init__(self, browser):
        self.browser = browser

    def texts(self, selector):
        return [each.text for each in self.browser.find_elements(By.CSS_SELECTOR, selector)]

    def until(self, condition):
        WebDriverWait(self.browser, 60, 0.05, [WebDriverException]).until(lambda _: condition())

    def to_next_page(self, act):
        self.browser.execute_script("window.old = true")
        act()
        self.until(lambda: self.browser.execute_script("return !window.old && document.readyState == 'complete'"))

    def click(self, text):
        self.to_next_page(self.browser.find_element(By.XPATH, f'//button[.="{text}"] | //a[.="{text}"]').click)

    def field(self, label):
        return self.browser.find_element(By.XPATH, f'//*[@id=//label[.="{label}"]/@for]')

    def choose(self, label):
        self.browser.find_element(By.XPATH, f'//label[normalize-space()="{label}"]').click()

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def enter(self, *keys):
        self.to_next_page(lambda: self.press(*keys, Keys.ENTER))

    def tab_to(self, name):
        """Each stop on the way shows that it has the focus."""
        for _ in range(40):
            self.press(Keys.TAB)
            focused = self.browser.switch_to.active_element
            assert focused.value_of_css_property("outline-style") == "solid"
            if focused.accessible_name == name:
                return
        pytest.fail(f"the Tab key does not reach {name}")

    def await_status(self, status):
        """The page of a busy task refreshes itself."""
        self.until(lambda: self.texts("#status") == [status])


def letters(found):
    return " ".join(sorted(found)).replace("\N{PRIME}", "'")


def log_in_by_keyboard(operator, url, password):
    operator.browser.get(f"{url}/beheer/")
    operator.until(lambda: operator.browser.switch_to.active_element == operator.field("Naam"))
    operator.enter("proef", Keys.TAB, password)
    operator.tab_to("Naar de inhoud")
    operator.tab_to("Selectietaken")
    operator.enter()
    operator.tab_to("Naar de inhoud")
    operator.press(Keys.ENTER, Keys.TAB)
    assert operator.browser.switch_to.active_element.text == "Plan een taak"
    operator.enter()


def take_a_task_to_protocollering(operator, folder):
    (folder / "lijst.csv").write_text(f"BSN\n{ANNA}\n999990081\n999990093\n")
    Select(operator.field("Partner en dienst")).select_by_visible_text("Gemeente Voorbeeldstad: Selectie (5)")
    operator.choose("Alleen personen op een selectielijst")
    operator.field("Selectielijst").send_keys(str(folder / "lijst.csv"))
    operator.click("Plan de taak")
    operator.click("Voer uit")
    operator.await_status("Controleren")
    operator.click("Lees de steekproef")
    assert operator.texts("tbody th") == ["Anna Voorbeeld", "Zoë Hélène in 't Façade-Şablón"]
    operator.click("Anna Voorbeeld")
    assert "Bertram" in operator.texts("dd")
    operator.click("Taak 1")
    for button in ("Keur goed", "Ja, keur goed"):
        operator.tab_to(button)
        operator.enter()

    operator.browser.find_element(By.LINK_TEXT, "SHA256SUMS").click()
    checksum, name = eventually(
        lambda: (folder / "SHA256SUMS").exists() and (folder / "SHA256SUMS").read_text().split()[:2]
    )
    operator.browser.find_element(By.LINK_TEXT, name).click()
    eventually(
        lambda: (folder / name).exists() and hashlib.sha256((folder / name).read_bytes()).hexdigest() == checksum
    )

    operator.click("Meld als geleverd")
    operator.click("Ja, meld als geleverd")
    operator.await_status("Protocollering uitgevoerd")
    by_whom = operator.texts("[aria-label=Statushistorie] td:last-child")
    assert by_whom[::-1] == ["proef", "proef", "Systeem", "proef", "proef", "Systeem", "Systeem"]


def set_the_examples_by_keyboard(operator):
    operator.tab_to("Personen")
    operator.enter()
    operator.until(lambda: operator.browser.switch_to.active_element.tag_name == "input")
    operator.enter(ANNA)
    operator.tab_to("Tijdlijn")
    operator.enter()
    for vorm, materieel, formeel, shape, expected in EXAMPLES:
        operator.tab_to("Partner en dienst")
        operator.press(Keys.HOME, "Gemeente", Keys.TAB, Keys.HOME)
        operator.press(*[Keys.DOWN] * (1 + ["Geen", "Materieel", "MaterieelFormeel"].index(vorm)))
        operator.enter(Keys.TAB, Keys.DELETE, materieel, Keys.TAB, Keys.DELETE, formeel)
        assert letters(operator.texts("svg .geleverd .letter")) == expected
        assert letters(operator.texts("tr.geleverd .letter")) == expected
        assert letters(operator.browser.execute_script(_TOUCHED, shape)) == expected
        assert len(operator.texts("tr.achtergehouden .regel")) == 6 - len(expected.split())
    operator.tab_to("XML van het Volledigbericht")
    operator.press(Keys.ENTER)
    assert operator.texts("pre")[0].count("<brp:adres ") == 3


def test_from_login_to_protocollering_and_the_six_examples(tmp_path):
    with chromium(tmp_path) as browser, serving(tmp_path, workers=2, selecties=tmp_path / "selecties") as server:
        store, operator = Store.open(server.db), Operator(browser)
        log_in_by_keyboard(operator, server.url, beheerders.one_time_password(store, "proef", datetime.now(UTC)))
        store.close()
        take_a_task_to_protocollering(operator, tmp_path)
        set_the_examples_by_keyboard(operator)

        operator.to_next_page(browser.find_element(By.CSS_SELECTOR, ".tabs a[href$=protocollering]").click)
        partner, dienst = operator.texts("tbody td")[1:3]
        assert (partner, dienst.splitlines()[0]) == ("Gemeente Voorbeeldstad 999901\nVolledig", "Selectie 5")
        operator.click("Inzage door beheerders")
        assert {"Steekproef bekeken", "Tijdlijn bekeken", "Protocollering bekeken"} < set(operator.texts("td"))
        operator.click("Uitloggen")
        browser.back()
        operator.until(lambda: operator.texts("h1") == ["Inloggen"])
        assert browser.get_log("browser") == []  # A breach of the content security policy would stand here.
        assert_log_is_clean(server)
