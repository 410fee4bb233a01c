from io import BytesIO

import pytest

from gateway.limits import MAX_UPLOAD_BYTES
from gateway.selectie import lifecycle
from gateway.selectie.run import run
from gateway.store import taken
from gateway.store.taken import Status
from tests.gateway.console.client import NAAM, Visitor, make_app, table, texts
from tests.support import ANNA, NOW, bundel_toml

ALERT = "//*[@role='alert']"


def plan_and_run(operator, dienst="5-1", **form):
    operator.post("/taken/nieuw", dienst=dienst, **form)
    console = operator.app.extensions["console"]
    (taak,) = run(operator.store, console.autorisatie(), console.selecties, "test")
    return taak


def test_a_task_is_planned_with_its_list_and_peilmomenten(operator):
    lijst = BytesIO(f"Naam;BSN\r\nx;{ANNA}\r\ny;geen\r\n".encode("utf-16")), "<b>lijst.csv"
    page = operator.post("/taken/nieuw", dienst="5-1", lijst=lijst, materieel="1/3/2012", formeel="01-06-2014 9.30")
    assert texts(page, "//*[@role='status']")[0].endswith(
        "1 nummer. Overgeslagen, want zonder burgerservicenummer: regel 3."
    )
    assert {"<b>lijst.csv", "01-03-2012", "01-06-2014 09:30"} < set(texts(page, "//dd"))
    assert table(page, "Statushistorie")[0][1:] == ["Uitvoerbaar", NAAM]
    with operator.store.read() as db:
        assert taken.nummers(db, taken.get(db, 1)) == {ANNA}


@pytest.mark.parametrize(
    ("form", "status", "told"),
    [
        ({"dienst": ""}, 422, "Kies een dienst"),
        ({"dienst": "1-1"}, 422, "Selectie"),
        ({"datum": "01-01-2001"}, 422, "R2826"),
        ({"lijst": b"naam\nx\n"}, 422, "lijst.csv: no column"),
        ({"lijst": b""}, 422, "lijst.csv: "),
        ({"lijst": MAX_UPLOAD_BYTES}, 413, "16 MiB"),
    ],
)
def test_a_wrong_plan_is_told_and_makes_no_task(common, form, status, told):
    upload = {"lijst": (BytesIO(bytes(form["lijst"])), "lijst.csv")} if "lijst" in form else {}
    page = common.post("/taken/nieuw", status, **{"dienst": "5-1", **form, **upload})
    assert told in texts(page, "//main/p")[0]
    assert not lifecycle.overview(common.store)


def test_the_sample_shows_what_the_partner_gets_and_records_who_was_seen(store, tmp_path):
    narrow = bundel_toml(
        'soort = "Selectie", resultaat_controleren = true',
        attributen=["Persoon.SamengesteldeNaam.Voornamen", "Persoon.Adres.Woonplaatsnaam", "Gerelateerde*.Voornamen"],
        formeel=(),
    )
    operator = Visitor(make_app(store, tmp_path, narrow)).logged_in()
    plan_and_run(operator, "1-1")
    rows = table(operator.get("/taken/1/steekproef"), "Steekproef")
    assert operator.log(8) == [(NAAM, "Steekproef bekeken", "taak 1", id_) for id_ in range(1, 9)]
    pages = {row[1]: operator.get(f"/taken/1/steekproef/{row[0]}") for row in rows}
    assert operator.log(8) == [(NAAM, "Steekproef bekeken", "taak 1", id_) for id_ in range(1, 9)]
    assert {"Uithoorn", "Utrecht", "Bram"} < set(texts(pages["Anna"], "//dd"))
    assert ANNA not in pages["Anna"].text
    assert "verstrekkingsbeperking" in texts(pages["Frits"], "//p[@class='melding wacht']")[0]
    for nummer in (0, 9):
        operator.get(f"/taken/1/steekproef/{nummer}", 404)


def test_a_result_set_can_be_downloaded_only_after_approval(operator):
    taak = plan_and_run(operator)
    operator.get("/taken/1/bestanden/SHA256SUMS", 404)
    operator.post("/taken/1/goedkeuren")
    download = operator.get("/taken/1/bestanden/SHA256SUMS")
    assert len(download.text.splitlines()) == taak.uitkomst.sets
    assert (download.headers["Cache-Control"], download.mimetype) == ("no-store", "application/octet-stream")
    assert [line[:3] for line in operator.log(2)] == [
        (NAAM, "Taak goedgekeurd", "taak 1"),
        (NAAM, "Bestand gedownload", "taak 1, SHA256SUMS"),
    ]
    operator.get("/taken/1/bestanden/..%2F..%2Fautorisatie.toml", 404)


def test_a_rejected_task_keeps_the_reason_and_cannot_be_approved_from_an_old_page(operator):
    plan_and_run(operator)
    page = operator.post("/taken/1/afkeuren", reden="<i>te ruim</i>")
    assert table(page, "Statushistorie")[0][1:] == ["Afgekeurd <i>te ruim</i>", NAAM]
    assert "Afgekeurd" in texts(operator.post("/taken/1/goedkeuren", 422), ALERT)[0]
    operator.get("/taken/1/steekproef", 404)
    assert texts(operator.post("/taken/1/annuleren"), "//*[@id='status']") == ["Geannuleerd"]


def test_a_run_that_cannot_start_tells_why(operator):
    operator.post("/taken/nieuw", dienst="5-1", datum="01-01-2999")
    assert "R2570" in texts(operator.post("/taken/1/uitvoeren", 422), ALERT)[0]
    assert [line[1] for line in operator.log(2)] == ["Taak gestart", "Taak gestart: niet gelukt"]


def test_a_running_task_shows_its_progress_and_can_be_stopped(operator, store, tmp_path):
    operator.post("/taken/nieuw", dienst="5-1")
    with lifecycle.alive(store) as name:
        with store.write() as db:
            progress = {"run": name, "gedaan": 1500, "totaal": 4000, "map": str(tmp_path / "taak")}
            taken.set_status(db, taken.get(db, 1), Status.IN_UITVOERING, "test", NOW, **progress)
        page = operator.get("/taken/1")
        assert "1.500 van 4.000 personen" in page.text
        assert page.headers["Refresh"].endswith("url=/taken/1?ververst=1")
        assert "Refresh" not in operator.get("/taken/1", stil=1).headers
        operator.post("/taken/1/annuleren")
        assert lifecycle.show(store, 1)[0].gestopt_door == NAAM
    assert "Refresh" not in operator.get("/taken/1").headers
