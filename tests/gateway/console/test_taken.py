from dataclasses import replace
from io import BytesIO

import pytest
from lxml import html

from berichten.base import BrpError
from gateway.limits import MAX_UPLOAD_BYTES
from gateway.resources import SAMPLES
from gateway.selectie import lifecycle
from gateway.selectie.run import run
from gateway.store import beheerders, taken
from gateway.store.taken import Status
from tests.gateway.console.client import NAAM, PASSWORD, Visitor, field_error, make_app, table, texts
from tests.gateway.selectie.test_lijst import xlsx
from tests.gateway.server.running import sample_store
from tests.support import ANNA, NOW, bundel_toml, cli

ALERT, WARNING = "//*[@role='alert']", "//p[@class='melding wacht']"


def plan_and_run(operator, dienst="5-1", **form):
    operator.post("/taken/nieuw", dienst=dienst, wie="iedereen", **form)
    console = operator.app.extensions["console"]
    (taak,) = run(operator.store, console.autorisatie(), console.selecties, "test")
    return taak


def test_a_task_is_planned_with_its_list_and_peilmomenten(operator):
    lijst = BytesIO(f"Naam;BSN\r\nx;{ANNA}\r\ny;geen\r\n".encode("utf-16")), "<b>lijst.csv"
    page = operator.post("/taken/nieuw", dienst="5-1", lijst=lijst, materieel="1/3/2012", formeel="01-06-2014 9.30")
    assert texts(page, "//*[@role='status']") == ["De taak is gepland, met een lijst van 1 nummer."]
    assert "zonder bruikbaar nummer: regel 3." in texts(operator.get("/taken/1"), WARNING)[0]
    assert {"<b>lijst.csv", "01-03-2012", "01-06-2014 09:30"} < set(texts(page, "//dd"))
    assert table(page, "Statushistorie")[0][1:] == ["Uitvoerbaar", NAAM]
    with operator.store.read() as db:
        assert taken.nummers(db, taken.get(db, 1)) == {ANNA}


@pytest.mark.parametrize(
    ("form", "field", "told"),
    [
        ({"dienst": ""}, "dienst", "Kies een dienst."),
        ({"dienst": "1-1"}, "dienst", "Dienst 1 is geen Selectie, maar Geef details persoon."),
        ({"datum": "01-01-2001"}, "datum", "Een taak kan niet in het verleden worden gepland (R2826)."),
        ({"formeel": "straks"}, "formeel", "Peilmoment formeel: schrijf een bestaande datum"),
        ({"wie": ""}, "wie", "Kies of de taak voor een selectielijst is"),
        ({"wie": "lijst"}, "lijst", "Kies het bestand"),
        ({"lijst": b"naam\nx\n"}, "lijst", "lijst.csv: Geen kolom heeft de kop BSN of A-nummer."),
        ({"lijst": b'BSN\n"1'}, "lijst", "lijst.csv, regel 2: Een aanhalingsteken"),
        ({"lijst": b""}, "lijst", "lijst.csv: Geen kolom"),
        ({"lijst": b"BSN\n999990007", "wie": "iedereen"}, "wie", "U koos een selectielijst én iedereen."),
    ],
)
def test_a_wrong_plan_is_told_in_dutch_at_its_field_and_makes_no_task(common, form, field, told):
    upload = {"lijst": (BytesIO(form["lijst"]), "lijst.csv")} if "lijst" in form else {}
    usual = {"dienst": "5-1", "wie": "lijst" if upload else "iedereen"}
    name, error = field_error(common.post("/taken/nieuw", 422, **usual | form | upload))
    assert (name, error[: len(told)]) == (field, told)
    assert not lifecycle.overview(common.store)


def test_a_list_past_the_limit_makes_no_task(common):
    page = common.post("/taken/nieuw", 413, dienst="5-1", lijst=(BytesIO(bytes(MAX_UPLOAD_BYTES)), "lijst.csv"))
    assert "16 MiB" in texts(page, "//main/p")[0]
    assert not lifecycle.overview(common.store)


@pytest.mark.parametrize("wie", [{"wie": "lijst"}, {"wie": "iedereen"}, {}], ids=str)
def test_a_form_that_lost_its_list_cannot_plan_the_task_for_everybody(common, wie):
    lijst = BytesIO(f"BSN\n{ANNA}".encode()), "lijst.csv"
    page = common.post("/taken/nieuw", 422, dienst="5-1", datum="31-02-2999", lijst=lijst, **wie)
    for _ in range(2):
        form = dict(html.fromstring(page.text).forms[-1].form_values()) | {"datum": ""}
        page = common.post("/taken/nieuw", 422, **form, lijst=(BytesIO(), ""))
        assert field_error(page)[0] == "lijst"
    assert not lifecycle.overview(common.store)


def test_a_task_keeps_warning_of_hidden_rows_and_accounts_for_its_numbers(operator):
    rows = [["BSN"], [ANNA], [123456782]]
    book = xlsx(rows, change=lambda sheet: setattr(sheet.row_dimensions[2], "hidden", True))
    operator.post("/taken/nieuw", dienst="5-1", wie="lijst", lijst=(BytesIO(book), "lijst.xlsx"))
    console = operator.app.extensions["console"]
    run(operator.store, console.autorisatie(), console.selecties, "test")
    page = operator.get("/taken/1")
    assert "verborgen of weggefilterd is, telt mee: regel 2." in texts(page, WARNING)[0]
    assert texts(page, "//*[@id='nummers']/div/*") == ["Geselecteerd", "1", "Onbekend nummer", "1"]


def test_what_cannot_be_undone_asks_first(operator):
    def questions():
        links = texts(operator.get("/taken/1"), "//section//a[contains(@class, 'knop')]/@href")
        assert not texts(operator.get("/taken/1"), "//main//form")
        return [texts(operator.get(link), "//main//button")[0] for link in links if "steekproef" not in link]

    plan_and_run(operator)
    assert questions() == ["Ja, keur goed", "Ja, keur af", "Ja, annuleer de taak"]
    assert lifecycle.show(operator.store, 1)[0].status is Status.CONTROLEREN
    operator.post("/taken/1/goedkeuren")
    assert questions() == ["Ja, meld als geleverd", "Ja, annuleer de taak"]


def test_a_task_that_places_afnemerindicaties_asks_before_it_runs(store, tmp_path):
    placing = bundel_toml('soort = "Selectie", soort_selectie = "Selectie met plaatsing afnemerindicatie"')
    operator = Visitor(make_app(store, tmp_path, placing)).logged_in()
    page = operator.post("/taken/nieuw", dienst="1-1", wie="iedereen")
    assert texts(page, "//a[.='Voer uit']/@href") == ["/taken/1/uitvoeren"]
    assert "afnemerindicatie" in operator.get("/taken/1/uitvoeren").text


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
    operator.post("/taken/nieuw", dienst="5-1", wie="iedereen", datum="01-01-2999")
    assert texts(operator.post("/taken/1/uitvoeren", 422), ALERT) == ["Taak 1 is pas voor 01-01-2999 gepland (R2570)."]
    assert [line[1] for line in operator.log(2)] == ["Taak gestart", "Taak gestart: niet gelukt"]


def test_a_running_task_shows_its_progress_and_can_be_stopped(operator, store, tmp_path):
    operator.post("/taken/nieuw", dienst="5-1", wie="iedereen")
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
    page = operator.get("/taken/1")
    assert "Refresh" not in page.headers
    assert table(page, "Statushistorie")[0][1] == "Uitvoering mislukt Het proces is gestopt voordat het klaar was."


@pytest.mark.parametrize(("content", "status"), [(b"BSN", 422), (bytes(MAX_UPLOAD_BYTES), 413)], ids=["empty", "large"])
def test_a_script_need_not_say_for_whom_unless_its_list_was_refused(operator, content, status):
    operator.post("/taken/nieuw", dienst="5-1", datum="01-01-2998")
    operator.post("/taken/nieuw", status, dienst="5-1", lijst=(BytesIO(content), "lijst.csv"))
    for _ in range(2):
        assert field_error(operator.post("/taken/nieuw", 422, dienst="5-1"))[0] == "wie"
    operator.post("/taken/nieuw", dienst="5-1", lijst=(BytesIO(f"BSN\n{ANNA};{ANNA}".encode()), "lijst.csv"))
    page = operator.post("/taken/nieuw", dienst="5-1", datum="01-01-2999")
    assert [taak.lijst for taak in lifecycle.overview(operator.store)] == [None, "lijst.csv", None]
    assert "heeft de selectielijst lijst.csv" in texts(page, "//*[@class='melding wacht']")[0]


def test_r2862_only_a_second_account_releases_a_planned_task(operator):
    console = operator.app.extensions["console"] = replace(operator.app.extensions["console"], release_tasks=True)
    page = operator.post("/taken/nieuw", dienst="5-1", wie="iedereen")
    assert (texts(page, "//*[@id='status']"), texts(page, "//a[.='Geef vrij']")) == (["Gepland"], [])
    assert "Taak 1 Gepland" in texts(operator.get("/"), "//*[@id='taken']//li")[0]
    assert "R2862" in texts(operator.post("/taken/1/vrijgeven", 422), ALERT)[0]
    assert "R2818" in texts(operator.post("/taken/nieuw", 422, dienst="5-1", wie="iedereen"), ALERT)[0]
    operator.post("/taken/1/uitvoeren", 422)
    assert run(operator.store, console.autorisatie(), console.selecties, "test") == []
    with pytest.raises(BrpError, match="is 'Gepland', so it cannot be run"):
        run(operator.store, console.autorisatie(), console.selecties, "test", [1])

    beheerders.add(operator.store, "tweede", PASSWORD, NOW)
    second = Visitor(operator.app)
    second.log_in(naam="tweede")
    assert texts(second.get("/taken/1"), "//a[.='Geef vrij']")
    history = table(second.post("/taken/1/vrijgeven"), "Statushistorie")
    assert [row[1:] for row in history] == [["Uitvoerbaar", "tweede"], ["Gepland", NAAM]]
    assert len(run(operator.store, console.autorisatie(), console.selecties, "test")) == 1


def test_the_commands_take_the_folder_and_the_release_from_the_settings(tmp_path):
    db, file = sample_store(str(tmp_path / "store.sqlite")), tmp_path / "settings.toml"
    usual = f'db = "{db}"\nautorisatie = "{SAMPLES / "autorisatie.toml"}"\nselecties = "uit"\n'
    file.write_text(usual + "release_tasks = true")
    assert "Task 1 is 'Gepland'" in cli("taak", "plan", "--dienst", 5, "--settings", file).stdout
    cli("taak", "cancel", 1, "--settings", file)
    file.write_text(usual)
    cli("taak", "plan", "--dienst", 5, "--settings", file)
    assert f"in {tmp_path / 'uit'}/" in cli("taak", "run", "--settings", file).stdout
