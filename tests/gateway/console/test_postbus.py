"""The page with what we ask the register."""

from datetime import UTC, datetime, timedelta

from berichten.base import datum
from gateway.mailbox import anew
from gateway.mailbox.sending import report_of
from gateway.store import verzoeken
from gateway.store.verzoeken import Nummers
from tests.gateway.console.client import field_error, table, texts
from tests.support import ANNA


def ask_the_register(store):
    """Leaves a gap, two questions that wait, and one that has failed."""
    now = datetime.now(UTC)
    with store.write() as db:
        anew.note_rubrieken(db, ["010110"])
        anew.note_gap(db, now - timedelta(days=9), now)
        _, repeated, failed = (verzoeken.ask(db, "Ap01", Nummers(bsn), now) for bsn in (ANNA, "999990093", "999990111"))
        verzoeken.update(db, repeated, verzonden=datum.tijdstip(now), herhaling=1)
        verzoeken.update(db, failed, afgesloten=datum.tijdstip(now), fout=report_of("Pf03"))


def test_what_waits_and_what_has_failed_is_shown_and_logged(operator):
    assert "mailbox_rubrieken" in operator.get("/register").text
    ask_the_register(operator.store)
    assert "1 bericht is geweigerd of mislukt" in texts(operator.get("/"), "//*[@id='register']")[0]
    rows = table(operator.get("/register"), "Berichten")
    assert [row[3] for row in rows] == [f"BSN {ANNA} persoon {operator.id_of(ANNA)}", "BSN 999990093"]
    assert "Berichten aan het register bekeken" in operator.log()[0]
    assert table(operator.get("/register", soort="mislukt"), "Berichten")[0][4].endswith("Meld die aan RvIG.")
    assert table(operator.post("/register/3/afhandelen"), "Berichten") == [["Het register heeft niets geweigerd."]]
    assert "niet mislukt" in operator.post("/register/1/afhandelen", 422).text


def test_the_operator_asks_anew_and_deals_with_a_gap(operator):
    ask_the_register(operator.store)
    assert field_error(operator.post("/register", 422, nummer="Anna"))[0] == "nummer"
    assert "Geen persoon die wordt bijgehouden" in operator.post("/register", 422, nummer="999990093").text
    page = operator.post("/register", nummer="9999.90.007")
    assert "Hq01" in table(page, "Berichten")[-1][2] and "verloren zijn gegaan" in page.text
    for way in ("gevolgd", "gat"):
        ask_the_register(operator.store)
        operator.get(f"/register/{way}")
        assert "verloren zijn gegaan" in operator.get("/register").text
        assert "verloren zijn gegaan" not in operator.post(f"/register/{way}").text
