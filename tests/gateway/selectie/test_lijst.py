import io

import openpyxl
import pytest

from berichten.base.errors import InputError
from gateway.limits import MAX_LIJST_BYTES
from gateway.selectie.lijst import ANUMMER, BSN, parse_lijst
from gateway.store.taken import Opmerking

NUMMERS = {"999990007", "012345672"}


def xlsx(*sheets, change=lambda sheet: None):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    change(book.worksheets[1])
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        b"Burgerservicenummer\n999990007\n012345672\n999990007",
        b"\xef\xbb\xbfbsn\r\n999990007\r\n\r\n12345672\r\n\x1a",
        "Naam\tBSN-nummer\nZoë\t9999.90.007\nÉmile\t012 345 672\n".encode("utf-16"),
        'Deelnemers, juli;\n;\nNaam;BSN\n"Zoë; de Proef";999990007\nÉmile;="012345672"\n;\n'.encode("cp1252"),
        b'nr,"Burgerservicenummer (BSN)",noot\n1,"999,990,007","twee\nregels"\n2, 12345672.0,\n',
        b"sep=|\nBSN|soort\n999990007|BSN\n'012345672|BSN\nBSN|soort\n",
        b"BSN\r999.990.007,00\r12.345.672\r",
        xlsx([["Toelichting"]], [["Deelnemers"], [], ["Naam", "BSN"], ["Zoë", "999990007"], [None, 12345672]]),
    ],
)
def test_r2834_a_list_as_people_save_it(data):
    lijst = parse_lijst(data, "lijst")
    assert (lijst.soort, lijst.nummers) == (BSN, NUMMERS)
    assert set(lijst.plaatsen) <= {Opmerking.DUBBEL, Opmerking.ANDER_BLAD}


@pytest.mark.parametrize("header", ["Administratienummer", "A-nummer", "ANUMMER", "a-nr."])
def test_a_list_of_anummers(header):
    lijst = parse_lijst(f"{header}\n123.456.7890".encode(), "lijst")
    assert (lijst.soort, lijst.nummers) == (ANUMMER, {"1234567890"})


def test_what_is_no_number_is_reported_and_never_guessed():
    lines = ["BSN", "999990007", "9,9999E+08", "1", "1234567890", "onbekend", "", "12345678,5", "2017-07-21", "0"]
    lijst = parse_lijst("\n".join(lines).encode(), "lijst")
    assert (lijst.nummers, lijst.plaatsen) == ({"999990007"}, {Opmerking.OVERGESLAGEN: [3, 4, 5, 6, 8, 9, 10]})


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "no column is headed"),
        (b"999990007\n012345672", "no column is headed"),
        (b"BSN\n\nonbekend", "no number of 9 digits"),
        (b"BSN;A-nummer\n999990007;1234567890", "line 1: more than one column"),
        (b"BSN\n999990007\nA-nummer\n1234567890", "line 3: more than one column"),
        (b'BSN\n999990007\n"012345672\n999990019', "line 3: a quote"),
        (xlsx([["BSN"], [999990007]], [["BSN"], [12345672]]), "more than one sheet"),
        (xlsx([["BSN"], [999990007]])[:-40], "not a readable .xlsx"),
        (b"\xd0\xcf\x11\xe0", "old or a protected Excel file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unclear_list_is_an_error(data, cause):
    with pytest.raises(InputError, match=cause):
        parse_lijst(data, "lijst")


def test_a_list_past_the_limit_is_refused():
    with pytest.raises(InputError, match="larger than the limit"):
        parse_lijst(bytes(MAX_LIJST_BYTES + 1), "lijst")


@pytest.mark.parametrize(
    ("change", "told"),
    [
        (lambda sheet: None, {}),
        (lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True), {Opmerking.VERBORGEN_REGEL: [3]}),
        (lambda sheet: setattr(sheet.row_dimensions[2], "height", 0.25), {Opmerking.VERBORGEN_REGEL: [2]}),
        (lambda sheet: sheet.row_dimensions.group(2, 9, hidden=True), {Opmerking.VERBORGEN_REGEL: [2, 3]}),
        (lambda sheet: sheet.column_dimensions.group("A", "C", hidden=True), {Opmerking.VERBORGEN_KOLOM: ["Sheet1"]}),
        (lambda sheet: setattr(sheet.column_dimensions["A"], "hidden", True), {}),
        (lambda sheet: setattr(sheet, "sheet_state", "veryHidden"), {Opmerking.VERBORGEN_BLAD: ["Sheet1"]}),
        (lambda sheet: sheet.parent.create_sheet("Vervolg").append([999990019]), {Opmerking.ANDER_BLAD: ["Vervolg"]}),
        (lambda sheet: sheet.append([None, "=Elders!A1"]), {Opmerking.OVERGESLAGEN: [4]}),
    ],
)
def test_what_a_workbook_hides_or_holds_elsewhere_is_told(change, told):
    lijst = parse_lijst(xlsx([["Naam", "BSN"], ["a", 999990007], ["b", 12345672]], change=change), "lijst")
    assert (lijst.nummers, lijst.plaatsen) == (NUMMERS, told)


def test_numbers_above_the_header_and_repeated_numbers_are_told():
    lijst = parse_lijst(b"Lijst;2017\n999990019\nBSN\n" + b"999990007\n" * 30, "lijst")
    boven, dubbel = lijst.waarschuwingen
    assert (lijst.nummers, boven) == ({"999990007"}, (Opmerking.BOVEN_DE_KOP, 1, ["2"]))
    assert (dubbel.opmerking, dubbel.aantal, dubbel.waar[-11:]) == (Opmerking.DUBBEL, 29, "23, 24, ...")
