"""A selection's result as a workbook or as CSV."""

import csv
import subprocess
import tempfile
import tracemalloc
from datetime import date
from pathlib import Path

import openpyxl
import pytest

from berichten.base import InputError
from gateway.generator import Dossier, op
from gateway.loading import load_personen
from gateway.meanings import Meanings
from gateway.selectie import protocollering, table
from gateway.selectie.columns import Columns
from gateway.store import tabellen
from tests.support import ANNA, texts

BSN = "Identificatienummers: burgerservicenummer"
STRAAT = "Adres: naam openbare ruimte"


def rows_of(taak):
    """By BSN, the cells of each row by their heading."""
    (file,) = Path(taak.map).glob("personen.*")
    if file.suffix == ".csv":
        with file.open(encoding="utf-8-sig", newline="") as text:
            sheets = [list(csv.reader(text, delimiter=";"))]
    else:
        sheets = [list(sheet.values) for sheet in openpyxl.load_workbook(file)]
    assert all(len(set(headings)) == len(headings) for headings, *_ in sheets)
    rows = [dict(zip(headings, row, strict=True)) for headings, *body in sheets for row in body]
    return {row[BSN]: row for row in rows}


def test_a_workbook_has_current_values_real_dates_and_meanings(desk):
    with desk.store.write() as db:
        tabellen.replace(db, "gemeente", {"0451": "Uithoorn"})
    rows = rows_of(desk.grant('resultaat_tabel = "xlsx"').select())
    anna, born = rows[ANNA], date(1970, 3, 15)
    assert (anna[STRAAT], anna["Adres: huisnummer"], anna["Geboorte: datum"].date()) == ("Bertram", 157, born)
    assert (anna["Adres: gemeente (code)"], anna["Adres: gemeente"]) == ("0451", "Uithoorn")
    assert (anna["Geslachtsaanduiding (code)"], anna["Geslachtsaanduiding"]) == ("V", "vrouw")
    assert (anna["Huwelijkspartner: samengestelde naam: voornamen"], anna["In onderzoek"]) == ("Bram", None)
    assert "Spui" not in str(anna) and "Neude" not in str(anna)
    greet, cato = rows["999990068"], rows["999990020"]
    assert (greet["Geboorte: datum"], greet["In onderzoek"]) == ("00-04-1955", "Adres: huisnummer")
    assert sorted(cato["Ouder: samengestelde naam: voornamen"].split(" | ")) == ["Anna", "Bram"]


@pytest.mark.parametrize("form", ["xlsx", "csv"])
def test_the_table_has_the_persons_that_are_protocolled_and_only_their_allowed_values(desk, form):
    allowed = ["Persoon.Identificatienummers.Burgerservicenummer", "Persoon.Adres.Postcode"]
    desk.grant(f'resultaat_tabel = "{form}"', attributen=allowed, partij="verstrekkingsbeperking_mogelijk = true")
    taak = desk.select(workers=2)
    rows = rows_of(taak)
    assert rows[ANNA] == {BSN: ANNA, "Adres: postcode": "1422RZ", "Melding": {"csv": "", "xlsx": None}[form]}
    assert "999990056" not in rows
    subprocess.run(["sha256sum", "--check", "--quiet", "SHA256SUMS"], cwd=taak.map, check=True)
    assert f"personen.{form}" in (Path(taak.map) / "SHA256SUMS").read_text()
    protocollering.deliver(desk.store, taak.id, "a")
    assert list(rows) == desk.bsns(taak)[0] == [bsn for bsn, _ in protocollering.delivered(desk.store, taak)]


def test_the_table_warns_of_a_verstrekkingsbeperking_as_the_result_set_does(desk):
    allowed = ["Persoon.Identificatienummers.Burgerservicenummer"]
    taak = desk.grant('resultaat_tabel = "csv"', attributen=allowed).select()
    warned = {bsn: row["Melding"] for bsn, row in rows_of(taak).items() if row["Melding"]}
    assert warned["999990056"] == "De persoon heeft een verstrekkingsbeperking."
    assert len(warned) == sum(file.read_text().count(">R1340<") for file in Path(taak.map).glob("*.xml"))


@pytest.mark.parametrize(("materieel", "straat"), [(("*",), "Neude"), ((), "")])
def test_under_a_peilmoment_the_table_has_what_the_result_set_has_of_that_day(desk, materieel, straat):
    desk.grant('resultaat_tabel = "csv", historievorm = "Materieel"', materieel=materieel)
    taak = desk.select(materieel=date(2008, 3, 17))
    assert rows_of(taak)[ANNA][STRAAT] == straat
    assert ("Neude" in texts(desk.sets(taak)[0], "//brp:naamOpenbareRuimte")) == bool(straat)


@pytest.mark.parametrize(("form", "shown"), [("xlsx", '=1+1;"a"'), ("csv", '\'=1+1;"a"')])
def test_text_stays_text(desk, form, shown):
    dossier = Dossier(77)
    dossier.handeling("Vestiging niet-ingeschrevene", op("2000-01-01 14:03"), "Registratie adres")
    dossier.add("identificatienummers", burgerservicenummer="012345672")
    dossier.add("bijhouding", bijhoudingsaardCode="I", nadereBijhoudingsaardCode="A")
    dossier.add("geboorte", datum="1899-12-31")
    dossier.add("adres", naamOpenbareRuimte='=1+1;"a"')
    load_personen(desk.store, [dossier.persoonslijst()])
    taak = desk.grant(f'resultaat_tabel = "{form}"').select()
    row = rows_of(taak)["012345672"]
    assert (row[STRAAT], row["Geboorte: datum"]) == (shown, "31-12-1899")
    if form == "xlsx":
        sheet = openpyxl.load_workbook(Path(taak.map) / "personen.xlsx").active
        assert "f" not in {cell.data_type for cells in sheet for cell in cells}


def test_a_full_sheet_goes_on_in_the_next_and_no_temporary_file_is_elsewhere(desk, monkeypatch, tmp_path):
    monkeypatch.setattr(table, "ROWS_A_SHEET", 4)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    taak = desk.grant('resultaat_tabel = "xlsx"').select()
    assert len(rows_of(taak)) == 8 and desk.left() == [Path(taak.map).name]
    book = openpyxl.load_workbook(Path(taak.map) / "personen.xlsx")
    assert book.sheetnames == [
        "Personen",
        "Personen 2",
        "Personen 3",
    ]


@pytest.mark.parametrize("form", ["xlsx", "csv"])
def test_memory_does_not_grow_with_the_rows(desk, tmp_path, form):
    grant = desk.grant("", attributen=["Persoon.SamengesteldeNaam.Voornamen"]).autorisatie.grant(1)
    with (tmp_path / "table").open("wb") as file:
        written = table.Table(Columns(grant.rechten, None), Meanings({}, {}), form, file, tmp_path)
        tracemalloc.start()
        for number in range(2000):
            written.add([[f"{number:0200}"]])
        held = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
        written.finish()
    assert held < 100_000  # The names alone take 400,000 bytes.


def test_a_selection_that_changes_afnemerindicaties_has_no_table(desk):
    with pytest.raises(InputError, match="gives no persons"):
        desk.grant('resultaat_tabel = "csv", soort_selectie = "Selectie met plaatsing afnemerindicatie"')
