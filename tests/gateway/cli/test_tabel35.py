"""Table 35 becomes an authorisation file that grants no more than its rows."""

import csv
import gzip
import json
from datetime import date, timedelta

import pytest

from berichten import InputError
from berichten.autorisatie import SoortDienst, parse_autorisatie, tabel35, tabel35_rows
from berichten.persoon import merge
from berichten.pipeline import overzicht
from berichten.regels import Besluit, Wijziging, levering
from tests.berichten.lo3.lijsten import RECEIVED, address, converted, with_history
from tests.support import NOW, ROOT, cli

SAMPLE = ROOT / "samples/tabel35.csv"
DAY = date(2017, 1, 1)
PLAIN = {"95.10": "500002", "95.12": "0", "95.13": "0", "99.98": "20160101", "95.60": "01.01.20", "95.67": "N"}


def write(path, rows):
    """A table with these rows, each a dictionary by element."""
    elements = sorted({"95.41", "95.51", "95.61", "99.99"}.union(*rows))
    with path.open("w", encoding="utf-16", newline="") as file:
        writer = csv.writer(file, quoting=csv.QUOTE_ALL)
        writer.writerows([[f"{each} Kop" for each in elements], *([row.get(e, "") for e in elements] for row in rows)])
    return path


def convert(path, day=DAY):
    notes = []
    found = [
        tabel35.Conversion(each) for each in tabel35_rows.in_force(tabel35_rows.read(path, notes.append), day, path)
    ]
    return parse_autorisatie("".join(each.text for each in found)), notes + [n for each in found for n in each.notes]


def test_each_part_of_a_row_becomes_a_dienst():
    granted, notes = convert(SAMPLE)
    told = {
        grant.dienst.id: (grant.bundel.rubrieken[-1], [c.text for c in grant.conditions]) for grant in granted.grants
    }
    ad_hoc = ("08.11.60", ["08.09.10 GA1 0344"])
    assert told.pop(9900114)[1][0] == '08.09.10 GA1 0344 ENVWD 08.10.10 OGA1 "B"'
    assert told == {
        **dict.fromkeys([9900101, 9900102, 9900103, 9900104, 9900112], ad_hoc),
        **dict.fromkeys([9900111, 9900113], ("08.11.60", [])),
        9900121: ("08.11.60", ["01.03.10 KDOG1 19.89.20 - 0018 ENVWD KNV 07.67.10"]),
        **dict.fromkeys([50000201, 50000202], ("01.02.40", [])),
    }
    assert granted.grant(9900112).bundel.rubrieken == ("01.01.10", "01.01.20", "08.11.20", "08.11.60")
    selectie, secret = granted.grant(9900121).dienst, granted.grant(50000201)
    assert (selectie.eerste_selectiedatum, selectie.selectie_interval) == (date(2015, 1, 1), 12)
    assert secret.partij.verstrekkingsbeperking_mogelijk and not secret.is_protocolled
    assert granted.grant(9900101).is_protocolled and not granted.partijen["099001"].verstrekkingsbeperking_mogelijk
    (note,) = notes
    assert note.startswith("95.51: rubriek 14.40.10") and note.endswith("so Selectie is left out")


@pytest.mark.parametrize(
    ("change", "is_followed"),
    [
        ({"c08": with_history(address("20160101"), address("19800506"))}, True),
        ({"c08": with_history(address("20160101", e1010="B"), address("19800506"))}, False),
        ({"c08": address("19800506", e1120="3")}, False),
    ],
    ids=["moves", "outside the rule", "no sleutelrubriek"],
)
def test_a_change_in_a_sleutelrubriek_starts_the_following(change, is_followed):
    merged = merge(converted(), converted(**change), RECEIVED + timedelta(days=1))
    wijziging = Wijziging(merged, merged.rows("administratieveHandeling")[0].waarden["objectSleutel"])
    besluit = levering.besluit(wijziging, convert(SAMPLE)[0].grant(9900114), None, NOW)
    assert (isinstance(besluit, Besluit) and besluit.places_indicatie) is is_followed


@pytest.mark.parametrize(
    ("more", "note"),
    [
        ({"95.61": "NIET KV 01.01.10"}, "NIET is not supported"),
        ({"95.61": "1 = 1"}, "no voorwaardenregel"),
        ({"95.67": ""}, "no medium"),
        ({"95.60": "*#08.*#!01.01.20#01.99.99"}, "is no rubriek"),
    ],
)
def test_what_cannot_be_carried_over_grants_nothing(more, note, tmp_path):
    granted, notes = convert(write(tmp_path / "t.csv", [PLAIN | more]))
    assert granted.grants == [] and note in notes[0]


def test_a_name_stays_text(tmp_path):
    naam = 'A "b" \'c\' \\ \n[[partij]]\ncode = "000001"\x7f'
    granted, _ = convert(write(tmp_path / "t.csv", [PLAIN | {"95.20": naam}]))
    assert [each.naam for each in granted.partijen.values()] == ['A "b" \'c\' \\ [[partij]] code = "000001"']


def test_a_table_that_a_spreadsheet_saved_again_gives_the_same(tmp_path):
    content = SAMPLE.read_text().replace('"099001"', "99001").replace('"1"', "1.0").replace(" GA1 ", "\xa0GA1\xa0")
    (tmp_path / "t.csv").write_text(content.replace(",", ";").replace('"20150101"', "2015-01-01"), encoding="cp1252")
    assert convert(tmp_path / "t.csv")[0].document == convert(SAMPLE)[0].document


def test_a_version_ends_where_the_next_starts(tmp_path):
    granted, notes = convert(write(tmp_path / "t.csv", [PLAIN | {"99.98": "20180101"}, PLAIN, PLAIN]))
    assert granted.grant(50000201).leveringsautorisatie.datum_einde == date(2018, 1, 1) and "2018-01-01" in notes[0]


@pytest.mark.parametrize(
    ("rows", "error"),
    [
        ([PLAIN, PLAIN | {"95.66": "1"}], "line 3: afnemer 500002 also has a row in force on line 2"),
        ([PLAIN | {"99.99": "01/02/2016"}], "line 2: 99.99 must be a date"),
        ([PLAIN | {"95.12": ""}], "line 2: 95.12 must be one of 0, 1"),
        ([{"95.10": "500002"}], "line 1: the header must have one column for 95.12, 95.13, 99.98"),
    ],
)
def test_a_doubtful_table_is_refused(rows, error, tmp_path):
    with pytest.raises(InputError, match=error):
        convert(write(tmp_path / "t.csv", rows))


@pytest.mark.parametrize("end", ['01.02.40"', "01.02"])
def test_a_row_that_is_cut_off_is_left_out(end, tmp_path):
    content = SAMPLE.read_text()
    (tmp_path / "t.csv").write_text(content[: content.rindex(end) + len(end)])
    granted, notes = convert(tmp_path / "t.csv")
    assert list(granted.partijen) == ["099001"] and "line 4: the file ends in the middle" in notes[0]


def test_the_command_writes_a_new_file_only(tmp_path):
    done = cli("tabel35", SAMPLE, "--afnemer", "99001", "--out", tmp_path / "a.toml")
    assert done.stderr == "Afnemers converted: 1, of which 1 without a remark.\n"
    assert list(parse_autorisatie((tmp_path / "a.toml").read_text()).partijen) == ["099001"]
    assert "exists already" in cli("tabel35", SAMPLE, "--out", tmp_path / "a.toml", status=1).stderr


def test_all_real_rows_of_2016_convert(shared, tmp_path):
    with gzip.open(shared / "lo3/adhoc/gevallen/tabel35.jsonl.gz", "rt", encoding="utf-8") as file:
        rows = [
            {f"{key[1:3]}.{key[3:]}": "#".join(value) if type(value) is list else value for key, value in row.items()}
            for row in map(json.loads, file)
        ]
    granted, notes = convert(write(tmp_path / "t.csv", rows))
    assert len(granted.partijen) == len(rows) == 1361
    by_code = {row["95.10"]: row for row in rows}
    asking = [grant for grant in granted.grants if grant.dienst.soort is SoortDienst.DETAILS]
    assert len(asking) >= 1300
    for grant in asking:
        row = by_code[grant.partij.code]
        assert {each.replace(".", "") for each in grant.bundel.rubrieken} == set(row["95.60"].split("#"))
        assert grant.bundel.nadere_populatiebeperking == row.get("95.61")
    refused = [note for note in notes if note.endswith("is left out")]
    assert [note for note in refused if "4.40.10" not in note and "LIJST" not in note] == []


def test_rvigs_published_file_of_2024_converts(shared, tmp_path):
    packed = shared / "lo3/tabellen/Tabel35_Autorisatietabel-2024-deel.csv.gz"
    (tmp_path / "t.csv").write_bytes(gzip.decompress(packed.read_bytes()))
    granted, notes = convert(tmp_path / "t.csv", date(2024, 6, 1))
    assert len(overzicht(granted)) >= 90 and "line 975: the file ends in the middle" in notes[0]
