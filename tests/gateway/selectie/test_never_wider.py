"""A selection gives what was asked for, and accounts for the rest."""

from datetime import UTC, date, datetime, timedelta

import pytest
from lxml import etree

from berichten.persoon import Voorkomen, blob
from gateway.schemas import Schemas
from gateway.selectie import lifecycle, output
from gateway.selectie.accounting import Lot
from gateway.selectie.lijst import parse_lijst
from gateway.store import index, personen, taken
from tests.gateway.selectie.test_lijst import xlsx
from tests.support import ANNA, NOW, cli, texts

LATER = NOW + timedelta(days=9)
CHECKED = 'historievorm = "Geen", resultaat_controleren = true'
WEEKLY = 'eerste_selectiedatum = 2017-07-21, selectie_interval = 1, eenheid_selectie_interval = "Week"'
DAY, TIME = date(2012, 3, 1), datetime(2016, 6, 1, tzinfo=UTC)
BSN = "Persoon.Identificatienummers.Burgerservicenummer"


def lijst(*nummers):
    return parse_lijst("\n".join(["BSN", *nummers]).encode(), "lijst.csv")


def lots(taak):
    return dict(line.split(";") for line in output.files(taak)[output.LIJST].read_text().splitlines()[1:])


def add_copy_of_anna(store, aard):
    """Past the loader, which keeps such a pair out where it can."""

    def with_aard(part, row):
        return Voorkomen(row.waarden | {"nadereBijhoudingsaardCode": aard}) if part.tag == "bijhouding" else row

    with store.write() as db:
        copy = personen.find(db, "bsn", ANNA)[0].persoonslijst.rewrite(with_aard)
        row = {"id": personen.last_id(db) + 1, "revisie": 1, "bsn": ANNA, "blob": blob.pack(copy)}
        db.execute(personen.persoon.insert(), row)


@pytest.mark.parametrize("is_of_first_release", [False, True])
@pytest.mark.parametrize(("materieel", "formeel"), [(None, None), (DAY, None), (None, TIME), (DAY, TIME)])
def test_r2678_a_rerun_takes_its_own_day_unless_another_was_asked(desk, materieel, formeel, is_of_first_release):
    first = desk.grant(CHECKED).select(materieel=materieel, formeel=formeel)
    if is_of_first_release:
        with desk.store.write() as db:
            taken.set_status(db, first, taken.Status.AFGEKEURD, "a", NOW, gevraagd=None, map=None, uitkomst=None)
    else:
        rejected = lifecycle.reject(desk.store, first.id, "a")
        assert (rejected.peilmoment_materieel, rejected.peilmoment_formeel) == (materieel, formeel)
    (again,) = desk.run(first.id, now=LATER)
    assert (again.peilmoment_materieel, again.peilmoment_formeel) == (materieel or LATER.date(), formeel or LATER)


def test_a_peilmoment_that_was_asked_stays_also_when_it_is_the_day_of_the_run(desk):
    first = desk.grant(CHECKED).select(materieel=NOW.date())
    lifecycle.reject(desk.store, first.id, "a")
    assert desk.run(first.id, now=LATER)[0].peilmoment_materieel == NOW.date()


def test_r2613_an_empty_selection_has_its_control_file(desk, shared):
    taak = desk.grant(f"{CHECKED}, selectiecriterium = 'ONWAAR'").select()
    controle = etree.fromstring(output.controle(taak).read_bytes())
    assert texts(controle, "//brp:selectietaakIdentificatie") == [str(taak.id)]
    Schemas(shared / "brp0200").check(controle)
    assert (taak.status, output.steekproef(taak)) == (taken.Status.CONTROLEREN, [])


@pytest.mark.parametrize("options", [{}, {"index": False}, {"workers": 2}], ids=str)
def test_every_number_on_a_list_is_accounted_for(desk, options):
    everybody = desk.bsns(desk.select())[0]
    barring = {"partij": "verstrekkingsbeperking_mogelijk = true"}
    (barred,) = set(everybody) - set(desk.bsns(desk.grant("", **barring).select())[0])
    unmet, outside = [bsn for bsn in everybody if bsn not in (ANNA, barred)][:2]
    with desk.store.write() as db:
        former = {"veld": index.VELDEN[index.BSN], "waarde": "111222333", "persoon_id": 1, "actueel": 0}
        db.execute(index.zoekterm.insert(), former)
    desk.grant(
        f"selectiecriterium = 'NIET ({BSN} E= \"{unmet}\")'",
        autorisatie=f"populatiebeperking = 'NIET ({BSN} E= \"{outside}\")'",
        **barring,
    )
    expected = {
        ANNA: Lot.GESELECTEERD,
        barred: Lot.BEPERKING,
        unmet: Lot.CRITERIUM,
        outside: Lot.POPULATIE,
        "111222333": Lot.VROEGER,
        "123456782": Lot.ONBEKEND,
    }
    taak = desk.select(lijst=lijst(*expected), **options)
    assert (desk.bsns(taak), lots(taak)) == ([[ANNA]], expected)
    assert lifecycle.show(desk.store, taak.id)[0].uitkomst.lijst == dict.fromkeys(expected.values(), 1)


@pytest.mark.parametrize("soort", ["Standaard selectie", "Selectie met plaatsing afnemerindicatie"])
@pytest.mark.parametrize(("aard", "count", "lot"), [("A", 0, Lot.GEDEELD), ("F", 1, Lot.GESELECTEERD)])
def test_a_number_that_two_standing_persons_share_selects_neither(desk, soort, aard, count, lot):
    add_copy_of_anna(desk.store, aard)
    taak = desk.grant(f'soort_selectie = "{soort}"').select(lijst=lijst(ANNA))
    assert (taak.uitkomst.personen, lots(taak)) == (count, {ANNA: lot})


def test_the_command_warns_of_hidden_rows_and_the_task_keeps_the_warning(desk, tmp_path):
    add_copy_of_anna(desk.store, "A")
    rows, file = [["BSN"], [ANNA], [999990081]], tmp_path / "lijst.xlsx"
    file.write_bytes(xlsx(rows, change=lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True)))
    said = cli("select", "--dienst", 1, "--lijst", file, *desk.arguments()).stderr
    assert "1 number of the list matched a person who is left out" in said
    for told in (said, cli("taak", "show", 1, "--db", desk.store.url).stdout):
        assert "includes 1 line hidden or filtered out in the sheet: 3." in told


@pytest.mark.parametrize(
    ("content", "warned"),
    [
        ('BSN;naam\n999990007;"Anna\n999990019;Bram\n999990020;"Cato"', True),
        ("BSN\n999990007;999990019;999990020", True),
        ("BSN;\n999990007;9999.90.019", True),
        ("BSN;BSN partner\n999990007;999990019", False),
        ('BSN;adres\n999990007;"Bertram 157\n1422 RZ";15-03-1970', False),
    ],
)
def test_a_number_beside_the_column_is_not_lost_in_silence(content, warned):
    found = parse_lijst(content.encode(), "lijst.csv")
    assert (found.nummers, found.plaatsen) == ({ANNA}, {taken.Opmerking.BUITEN_DE_KOLOM: [2]} if warned else {})


def test_the_end_mark_of_a_dos_file_does_not_end_files_that_were_joined():
    assert lijst(ANNA, "\x1a", "999990019", "\x1aBSN", "999990020\x1a").nummers == {ANNA, "999990019", "999990020"}


def planned(desk):
    return [taak for taak in lifecycle.overview(desk.store) if taak.status is taken.Status.UITVOERBAAR]


def test_a_series_goes_on_from_a_task_that_replaces_a_cancelled_one(desk):
    lifecycle.cancel(desk.store, desk.grant(WEEKLY).plan(dag=date(2018, 1, 1)).id, "a")
    desk.run(desk.plan(lijst=lijst(ANNA)).id)
    assert [(taak.datum_planning, taak.lijst) for taak in planned(desk)] == [(date(2017, 7, 28), "lijst.csv")]


def test_a_rerun_does_not_revive_a_series_that_was_cancelled(desk):
    (first,) = desk.run(desk.grant(f"{WEEKLY}, {CHECKED}").plan().id)
    lifecycle.cancel(desk.store, planned(desk)[0].id, "a")
    desk.run(lifecycle.reject(desk.store, first.id, "a").id)
    assert planned(desk) == []


def test_planning_warns_of_a_series_that_goes_on_for_everybody_and_of_a_forgotten_list(desk, tmp_path):
    def plan(*options):
        common = "--db", desk.store.url, "--autorisatie", desk.file, "--now", NOW.isoformat(), "--dienst", "1"
        return cli("taak", "plan", *common, *options).stderr

    (wide,) = desk.run(desk.grant(f"{WEEKLY}, {CHECKED}").plan().id)
    lifecycle.reject(desk.store, wide.id, "a")
    (file := tmp_path / "leden.csv").write_text(f"BSN\n{ANNA}")
    assert "task 2 of the same dienst ('Uitvoerbaar', 2017-07-28) has no selectielijst" in plan("--lijst", file)
    lifecycle.cancel(desk.store, 2, "a")
    assert plan("--lijst", file, "--datum", "2017-07-28") == ""
    for id_ in (3, 4):
        lifecycle.cancel(desk.store, id_, "a")
    assert "task 5 has no selectielijst, but task 4" in plan()
