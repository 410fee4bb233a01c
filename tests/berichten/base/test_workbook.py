import io
import tracemalloc
import zipfile
from datetime import date

import openpyxl
import pytest

from berichten.base import InputError, limits, workbook

SHEET = "xl/worksheets/sheet1.xml"


def saved(*rows):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(data)
    return data.getvalue()


def with_sheet(rows, doctype=""):
    """A workbook whose sheet is this XML, as another program may write it."""
    old, data = zipfile.ZipFile(io.BytesIO(saved())), io.BytesIO()
    sheet = f'{doctype}<x:worksheet xmlns:x="urn:x"><x:sheetData>{rows}</x:sheetData></x:worksheet>'
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, sheet if name == SHEET else old.read(name))
    return data.getvalue()


def read(data):
    return [(row.number, row.cells) for sheet in workbook.sheets(data, "boek") for row in sheet.rows()]


def test_each_kind_of_cell_is_text():
    data = saved(["Zoë", 12, 1.5, None, True], [], [date(2017, 7, 21), "=A1"])
    assert read(data) == [(1, {0: "Zoë", 1: "12", 2: "1.5", 4: "TRUE"}), (3, {0: "2017-07-21", 1: "=A1"})]


def test_cells_as_other_programs_write_them():
    runs = "<x:is><x:r><x:t>B</x:t></x:r><x:r><x:t>SN_x000D_</x:t></x:r><x:rPh><x:t>hint</x:t></x:rPh></x:is>"
    cells = f'<x:c t="inlineStr">{runs}</x:c><x:c><x:v>9.99990007E8</x:v></x:c><x:c><x:f>1+1</x:f><x:v>2</x:v></x:c>'
    assert read(with_sheet(f"<x:row/><x:row>{cells}</x:row>")) == [(2, {0: "BSN\r", 1: "999990007", 2: "2"})]


def test_empty_cells_far_away_cost_no_memory():
    rows = (
        f'<x:row r="{n}"><x:c r="A{n}"><x:v>1</x:v></x:c><x:c r="XFD{n}"/></x:row>' for n in [*range(1, 2000), 2**20]
    )
    data = with_sheet("".join(rows))
    tracemalloc.start()
    found = read(data)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (len(found), found[-1]) == (2000, (2**20, {0: "1"}))
    assert peak < 5 * 2**20


@pytest.mark.parametrize(
    "data",
    [
        saved(["a"])[:-40],
        with_sheet("<x:row>"),
        with_sheet('<x:row><x:c t="s"><x:v>7</x:v></x:c></x:row>'),
        with_sheet("", '<!DOCTYPE a [<!ENTITY b "c">]>'),
    ],
    ids=["cut off", "broken XML", "missing text", "DOCTYPE"],
)
def test_a_broken_file_is_named(data):
    with pytest.raises(InputError, match=r"boek: this is not a readable \.xlsx"):
        read(data)


def test_a_file_that_unpacks_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORKBOOK_BYTES", 2**20)
    with pytest.raises(InputError, match="larger than the limit of 1 MiB"):
        workbook.sheets(with_sheet(" " * 2**20))
