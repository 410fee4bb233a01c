import copy
import csv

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


def with_cell(row, heading, value):
    rows = copy.deepcopy(ROWS)
    rows[row][rows[0].index(heading)] = value
    return rows


@pytest.mark.parametrize("write", [as_csv, as_xlsx, as_ods])
@pytest.mark.parametrize("has_labels", [True, False])
@pytest.mark.parametrize("save", [list, as_numbers])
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
        as_csv(with_cell(1, "07.80.20", "2,01205021015E+016")),
        as_csv(with_cell(1, "08.H", "")),
    ],
    ids=range(12),
)
def test_a_file_as_people_save_it(data):
    assert lijsten(data) == [FIRST, SECOND]


@pytest.mark.parametrize(
    ("rows", "error"),
    [
        (with_cell(1, "08.11.80", "3,6301E+14"), "line 2: 08.11.80 was rounded by a spreadsheet"),
        (with_cell(1, "09.H", ""), "line 2: 09.H does not say whether the row below is category 09 or 59"),
        ([*ROWS[:2], [*ROWS[2], "stray"], *ROWS[3:]], "line 3: a value stands in a column without a heading"),
    ],
)
def test_a_bad_person_spoils_no_other(rows, error):
    first, second = lijsten(as_csv(rows))
    assert first.startswith(error)
    assert second == SECOND


def test_a_file_that_is_cut_short_gives_no_half_person():
    assert lijsten(as_csv(ROWS[:4])[:-400]) == [FIRST, "line 4: the file ends in the middle of a row"]


def test_a_small_workbook_cannot_fill_the_memory():
    cell = '<table:table-cell table:number-columns-repeated="16000"><text:p>1</text:p></table:table-cell>'
    with pytest.raises(InputError, match="repeats more than the limit"):
        read(as_ods(ROWS, f'<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>'))


def test_the_published_set_survives_a_spreadsheet(shared):
    file = shared / "lo3" / "testset" / "personen.csv"
    published = lijsten(file)
    assert (len(published), sum(isinstance(each, str) for each in published)) == (687, 2)
    with file.open(encoding="utf-8-sig", newline="") as opened:
        saved = as_numbers(row[1:] for row in csv.reader(opened, delimiter=";"))
    pairs = zip(published, lijsten(as_csv(saved, ",")), strict=True)
    differing = [ours for ours, theirs in pairs if ours != theirs and not isinstance(ours, str)]
    assert len(differing) == 5  # Each has a leading zero in a free text, or a code in a column of another kind.
