"""The page with what we ask the register, in Chromium: it is accessible, and nothing is clipped."""

from contextlib import closing
from datetime import UTC, datetime

from gateway.store import Store, beheerders
from tests.gateway.console.chromium import chromium
from tests.gateway.console.client import NAAM, PASSWORD
from tests.gateway.console.test_browser_pages import Inspector, log_in
from tests.gateway.console.test_postbus import ask_the_register
from tests.gateway.server.running import sample_store, serving
from tests.support import ANNA


def test_what_waits_what_has_failed_and_the_gap(tmp_path):
    with closing(Store.open(sample_store(str(tmp_path / "store.sqlite")))) as store:
        beheerders.add(store, NAAM, PASSWORD, datetime.now(UTC))
        ask_the_register(store)
    with chromium(tmp_path) as browser, serving(tmp_path, store.url) as server:
        operator = log_in((Inspector(browser), f"{server.url}/beheer/", tmp_path))
        operator.look("start_register")
        operator.click("Register")
        operator.fill({"BSN of A-nummer": ANNA})
        operator.visit(register="Vraag de persoonslijst opnieuw op", register_mislukt="Geweigerd of mislukt (1)")
        operator.click("Vraag alle gevolgde personen opnieuw op")
        operator.click("Ja, vraag ze op")
        assert operator.texts("[role=status]") == ["De gateway vraagt 0 persoonslijsten opnieuw op."]
