"""Writes LO3 lists in each form that the reader takes."""

import csv
import hashlib
import io
import json
import unicodedata
import zipfile
from dataclasses import replace
from itertools import groupby
from xml.sax.saxutils import escape

import openpyxl

from berichten import InputError, lo3
from gateway.resources import SAMPLES

LG01 = json.loads((SAMPLES / "lo3" / "personen" / "lg01.json").read_bytes())
GV01 = json.loads((SAMPLES / "lo3" / "mutaties" / "gv01.json").read_bytes())
_ACCENTS = {"\u0301": "\xc2", "\u0308": "\xc8", "\u0327": "\xcb"}


def read(data, skipped=None):
    """The messages without their origin, and the texts of the errors."""
    found = lo3.read(data, skipped=skipped)
    return [str(each) if isinstance(each, InputError) else replace(each, origin=None) for each in found]


def lines(*messages):
    return "".join(json.dumps(each, ensure_ascii=False) + "\n" for each in messages).encode()


def teletex(message):
    def text(value):
        letters = []
        for character in unicodedata.normalize("NFD", value):
            letters.insert(len(letters) - (character in _ACCENTS), _ACCENTS.get(character, character))
        return "".join(letters)

    def category(number, row):
        values = "".join(f"{key[1:]}{len(text(value)):03}{text(value)}" for key, value in row.items() if key[0] == "e")
        return f"{number:02}{len(values):03}{values}"

    body = "".join(
        category(int(name[1:]), stack) + "".join(category(int(name[1:]) + 50, old) for old in stack.get("historie", ()))
        for name, stacks in message["plData"].items()
        for stack in stacks
    )
    header = "".join(value for key, value in message.items() if key != "plData")
    return f"00000000{header}{len(body):05}{body}".encode("latin-1")


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def bulk(content, folder="", method=zipfile.ZIP_DEFLATED, **metadata):
    right = {"aantalBerichten": content.count(b"\n"), "checksum-sha256": hashlib.sha256(content).hexdigest()}
    files = {f"{folder}am-metadata.json": json.dumps(right | metadata), f"{folder}berichtregels.jsonl": content}
    return zipped(files, method)


def table(*lijsten):
    """As RvIG's test set, with a label column."""
    columns = [(name, element) for name, kind in lo3.CATEGORIEEN.items() for element in [*kind.elementen, "H"]]
    rows = [["", *(f"{name[1:]}.H" if element == "H" else lo3.rubriek(name, element) for name, element in columns)]]
    for number, lijst in enumerate(lijsten):
        cells = {}
        for name, stacks in lijst.items():
            flat = [(row, row is not stack) for stack in stacks for row in [stack, *stack.get("historie", ())]]
            for at, (row, is_history) in enumerate(flat):
                cells |= {(at, name, element): value for element, value in row.items()}
                cells[at - 1, name, "H"] = f"{int(name[1:]) + 50 * is_history:02}"
        for at in range(max(at for at, _, _ in cells) + 1):
            rows.append(["" if at else f"Lg01_{number}", *(cells.get((at, *column), "") for column in columns)])
    return rows


def as_numbers(rows):
    """What a spreadsheet makes of cells that hold only digits."""
    return [[int(cell) if cell.isdigit() else cell for cell in row] for row in rows]


def as_csv(rows, separator=";", encoding="utf-8"):
    csv.writer(buffer := io.StringIO(), delimiter=separator).writerows(rows)
    return buffer.getvalue().encode(encoding)


def as_xlsx(rows):
    book = openpyxl.Workbook()
    book.active.append(["Toelichting"])
    sheet = book.create_sheet("Personen")
    for row in rows:
        sheet.append([None if cell == "" else cell for cell in row])
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def as_ods(rows, more=""):
    def cell(value, times):
        repeated = f'table:number-columns-repeated="{times}"'
        if isinstance(value, int):
            inside = f"<text:p>{value:.2E}</text:p></table:table-cell>"
            return f'<table:table-cell {repeated} office:value-type="float" office:value="{value}">{inside}'
        note = "<office:annotation><text:p>a remark</text:p></office:annotation>"
        inside = value and f"{note}<text:p>{escape(value).replace(' ', '<text:s/>')}</text:p>"
        return f"<table:table-cell {repeated}>{inside}</table:table-cell>"

    padding = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    body = "".join(
        f"<table:table-row>{''.join(cell(value, len(list(same))) for value, same in groupby(row))}{padding}"
        for row in rows
    )
    body += f'{more}<table:table-row table:number-rows-repeated="1048000">{padding}'
    names = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    sheet = f'<office:spreadsheet><table:table table:name="Personen">{body}</table:table></office:spreadsheet>'
    content = f"<office:document-content {names}><office:body>{sheet}</office:body></office:document-content>"
    return zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content})
