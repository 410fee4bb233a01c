"""Small files that would take much time or memory are refused in little of both."""

import io
import tracemalloc
import zipfile

import pytest

from berichten import lo3
from berichten.base import InputError, ods, workbook
from tests.berichten.base.test_workbook import SHEET, saved
from tests.berichten.lo3.forms import bulk, zipped

MANY = 4_000_000


def xlsx(method=zipfile.ZIP_DEFLATED, **parts):
    names = {"rels": "_rels/.rels", "sheet": SHEET, "styles": "xl/styles.xml", "strings": "xl/strings.xml"}
    old = zipfile.ZipFile(io.BytesIO(saved()))
    files = {name: old.read(name) for name in old.namelist()} | {names[name]: text for name, text in parts.items()}
    if "strings" in parts:
        relation = b'<Relationship Id="s" Type="x/sharedStrings" Target="strings.xml"/></Relationships>'
        files["xl/_rels/workbook.xml.rels"] = files["xl/_rels/workbook.xml.rels"].replace(b"</Relationships>", relation)
    data = zipped(files, method)
    return lambda: (row for sheet in workbook.sheets(data) for row in sheet.rows())


def ods_with(content, method=zipfile.ZIP_DEFLATED):
    data = zipped({"content.xml": content}, method)
    return lambda: ods.rows(data)


def repeated(text, times):
    return f'<table-row number-rows-repeated="{times}"><table-cell><p>{text}</p></table-cell></table-row>'


def bulk_with(content):
    data = bulk(content)
    return lambda: lo3.split(data)


CASES = {
    "nesting": (lambda: xlsx(rels="<a>" * MANY), "nested more than 64"),
    "bzip2": (lambda: xlsx(zipfile.ZIP_BZIP2), "not a readable"),
    "LZMA": (lambda: ods_with("<a/>", zipfile.ZIP_LZMA), "not a readable"),
    "attribute": (lambda: xlsx(sheet=f'<a b="{"c" * 3 * MANY}"/>'), "longer than the limit"),
    "comment": (lambda: ods_with(f"<a><!--{' ' * 3 * MANY}--></a>"), "longer than the limit"),
    "cell": (lambda: xlsx(sheet=f"<c><v>{'1' * 3 * MANY}</v></c>"), "longer than the limit"),
    "elements": (lambda: ods_with(f"<a>{'<b/>' * 500_000}</a>"), "times its size"),
    "styles": (lambda: xlsx(styles=f"<a>{'<xf/>' * 1_000_000}</a>"), "not a readable"),
    "shared text": (
        lambda: xlsx(
            strings=f"<si><t>{'1' * 500_000}</t></si>", sheet="<row>" + '<c t="s"><v>0</v></c>' * 999 + "</row>"
        ),
        "times its size",
    ),
    "repeated rows": (lambda: ods_with(repeated("a", 999_999)), "times its size"),
    "repeated text": (lambda: ods_with(repeated("a" * 30_000, 1000)), "times its size"),
    "spaces": (lambda: ods_with('<p><s c="999999999"/></p>'), "times its size"),
    "bulk of no messages": (lambda: bulk_with(b"{}\n" * 2_000_000), "none of its first 100 lines"),
}


@pytest.mark.parametrize(("make", "cause"), CASES.values(), ids=CASES)
def test_a_small_file_cannot_take_much(make, cause, monkeypatch):
    monkeypatch.setattr(workbook, "_MOST_LISTED", 5000)  # Tracing the memory makes each element slow.
    read = make()
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=cause):
            list(read())
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 40 * 2**20


def test_a_sheet_that_writes_out_every_empty_cell_is_read():
    empty = '<table:table-cell office:value-type="string"><text:p/></table:table-cell>' * 250
    rows = (f"<table:table-row><table-cell><p>{n}</p></table-cell>{empty}</table:table-row>" for n in range(400))
    assert len(list(ods_with(f"<a>{''.join(rows)}</a>")())) == 400
