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
