import copy
import csv
from collections import Counter

import pytest

from berichten import InputError
from tests.berichten.lo3.forms import LG01, as_csv, as_numbers, as_ods, as_xlsx, read, table

FIRST = LG01["plData"]
SECOND = copy.deepcopy(FIRST)
SECOND["c01"][0] |= {"e0110": "1010101025", "e0120": "000004650", "e8510": "00000000"}
SECOND["c01"][0]["historie"] = [{"e0110": "1010101036", "e0240": "Eerder"}]
SECOND["c09"][0]["historie"] = [{"e0210": "Jop"}]
ROWS = table(FIRST, SECOND)


def lijsten(data):
    return [getattr(each, "lijst", each) for each in read(data)]


def without_zeros(rows):
    return [[int(cell) if cell.startswith("0") and cell.isdigit() else cell for cell in row] for row in rows]


def with_cell(row, heading, value):
    rows = copy.deepcopy(ROWS)
    rows[row][rows[0].index(heading)] = value
    return rows


@pytest.mark.parametrize("write", [as_csv, as_xlsx, as_ods])
@pytest.mark.parametrize("has_labels", [True, False])
@pytest.mark.parametrize("save", [list, without_zeros])
def test_each_kind_of_file_gives_the_same_lists(write, has_labels, save):
    assert lijsten(write(save([row[not has_labels :] for row in ROWS]))) == [FIRST, SECOND]


@pytest.mark.parametrize(
    "data",
    [
        as_csv(ROWS, ",", "cp1252"),
        as_csv(ROWS, "\t", "utf-16"),
        as_csv(ROWS, ";", "utf-8-sig").replace(b"\r\n", b"\r"),
        as_csv([["Testpersonen 2022"], [], *(each for row in ROWS for each in (row, [""] * len(row)))]),
        as_csv([[f" {cell} " for cell in row] for row in ROWS]),
        as_csv([[f'="{cell}"' if cell.isdigit() else cell for cell in row] for row in ROWS]),
        as_csv([[f"{cell}.0" if isinstance(cell, int) else cell for cell in row] for row in as_numbers(ROWS)]),
        as_csv([[f"{cell:,}" if isinstance(cell, int) else cell for cell in row] for row in as_numbers(ROWS)]),
        as_csv([row[::-1] for row in ROWS]),
        as_csv(ROWS).replace(b"06.88.20", b"06.88.10"),
        as_csv(with_cell(1, "01.01.20", f"{int(FIRST['c01'][0]['e0120']):.8E}")),
        as_csv(with_cell(1, "08.H", "")),
    ],
    ids=range(12),
)
def test_a_file_as_people_save_it(data):
    assert lijsten(data) == [FIRST, SECOND]


@pytest.mark.parametrize(
    ("rows", "error"),
    [
        (with_cell(1, "01.01.10", "1,010101E+09"), "line 2: 01.01.10 was changed by a spreadsheet"),
        (with_cell(1, "08.11.40", "2026-01-02"), "line 2: 08.11.40 was changed by a spreadsheet"),
        (with_cell(1, "09.H", ""), "line 2: 09.H does not say whether the row below is category 09 or 59"),
        ([*ROWS[:2], [*ROWS[2], "stray"], *ROWS[3:]], "line 3: a value stands in a column without a heading"),
    ],
)
def test_a_bad_person_spoils_no_other(rows, error):
    first, second = lijsten(as_csv(rows))
    assert first.startswith(error)
    assert second == SECOND


def one(write=as_csv, skipped=None, **categories):
    """The list that is read from a table with this one person."""
    rows = table({"c01": [{"e0110": "1010101025"}], **categories})
    (found,) = read(write(rows), skipped)
    return getattr(found, "lijst", found)


@pytest.mark.parametrize(
    ("write", "stamp", "akte", "bag"),
    [
        (as_csv, "2,01612E+16", "1,00E+151", "1,81001E+15"),  # Excel
        (as_csv, "2.01611191734328E+016", "1.00E+151", "1810010010001000"),  # LibreOffice
        (as_xlsx, 20161119173432800, 1e151, 1810010010001000),
        (as_ods, 20161119173432808, 10000, 1810010010001000),
    ],
)
def test_a_rounded_value_is_left_out_and_counted(write, stamp, akte, bag):
    def save(rows):
        return write(
            [[{"S": stamp, "A": akte, "B": bag, "N": 1810200010001001}.get(c, c) for c in row] for row in rows]
        )

    skipped = Counter()
    c06, c08 = [{"e0810": "20160101", "e8120": "A"}], [{"e1180": "B", "e1190": "N"}]
    found = one(save, skipped, c06=c06, c07=[{"e8010": "0002", "e8020": "S"}], c08=c08)
    kept = [found[name] for name in ("c06", "c07", "c08")]
    assert kept == [[{"e0810": "20160101"}], [{"e8010": "0002"}], [{"e1190": "1810200010001001"}]]
    assert [name.split()[2] for name in sorted(skipped)] == ["06.81.20", "07.80.20", "08.11.80"]
    assert "07.80.20 was changed" in one(save, c07=[{"e7010": "7", "e8020": "S"}])  # Nothing else tells its version.


def test_dates_and_decimals_are_put_back():
    found = one(c11=[{"e3210": "12.0", "e8510": "2016-01-31", "e8610": "2016-02-01T00:00:00"}])
    assert found["c11"] == [{"e3210": "12", "e8510": "20160131", "e8610": "20160201"}]


def test_relatives_tell_what_an_empty_h_column_does_not():
    def without_h(rows):
        return as_csv([[cell for name, cell in zip(rows[0], row, strict=True) if name[3:] != "H"] for row in rows])

    a, b = ({"e0110": f"101010103{n}", "e0120": f"99999000{n}", "e0210": f"Naam{n}"} for n in (1, 2))
    c05 = [a | {"e0610": "20160101"}, b | {"e0710": "20150101", "historie": [b | {"e0610": "20000101"}]}]
    c09 = [a | {"historie": [a | {"e0210": "Oud"}, b | {"e8410": "O"}]}, b]
    found = one(without_h, c05=c05, c09=c09)
    assert (found["c05"], found["c09"]) == (c05, c09)
    assert "05.H does not say" in one(without_h, c05=[a | {"e0610": "20160101"}, a | {"e0710": "20150101"}])


def test_a_text_that_is_too_long_moves_only_where_nothing_is_lost():
    straat, regel = "Burgemeester van Proefdorpstraat", "18 rue des Trois Essais, 11e Arrondissement"
    assert one(c08=[{"e1110": straat}])["c08"] == [{"e1115": straat}]
    assert one(c08=[{"e1330": regel, "e1340": "Paris"}])["c08"] == [
        {"e1330": "18 rue des Trois Essais, 11e", "e1340": "Arrondissement", "e1350": "Paris"}
    ]
    for row in ({"e1110": straat, "e1115": "Andere"}, {"e1330": regel, "e1340": "Paris", "e1350": "Cedex"}):
        assert one(c08=[row])["c08"] == [row]


def test_a_file_that_is_cut_short_gives_no_half_person():
    assert lijsten(as_csv(ROWS[:4])[:-400]) == [FIRST, "line 4: the file ends in the middle of a row"]


def test_a_small_workbook_cannot_fill_the_memory():
    cell = '<table:table-cell table:number-columns-repeated="16000"><text:p>1</text:p></table:table-cell>'
    with pytest.raises(InputError, match="repeats more than the limit"):
        read(as_ods(ROWS, f'<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>'))


def test_the_published_set_survives_a_spreadsheet(shared):
    file = shared / "lo3" / "testset" / "personen.csv"
    published = lijsten(file)
    assert (len(published), sum(isinstance(each, str) for each in published)) == (687, 0)
    with file.open(encoding="utf-8-sig", newline="") as opened:
        saved = as_numbers(row[1:] for row in csv.reader(opened, delimiter=";"))
    pairs = zip(published, lijsten(as_csv(saved, ",")), strict=True)
    differing = [ours for ours, theirs in pairs if ours != theirs and not isinstance(ours, str)]
    assert len(differing) == 6  # Each has a leading zero in a free text, or a code in a column of another kind.
