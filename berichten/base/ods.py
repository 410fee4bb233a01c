"""An .ods file as rows of text, read as a stream. As in `workbook`, only cells that hold something are kept."""

from collections.abc import Collection, Iterator

from berichten.base import limits
from berichten.base.causes import Cause
from berichten.base.errors import InputError
from berichten.base.package import ELEMENT_WEIGHT, Attributes, Package, Reader, guarded
from berichten.base.workbook import Row, whole_number

CONTENT = "content.xml"
_SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}


def rows(data: bytes, source: object = None) -> Iterator[tuple[str, Row]]:
    """Give each row that holds something, with the name of its sheet. Raises InputError."""
    with guarded(source, ".ods"):
        package = Package(data, source)
        reader = _Cells(package)
        for _ in package.feed(CONTENT, reader):
            yield from reader.done
            reader.done.clear()


class _Cells(Reader):
    """Gathers the rows. A cell, a row and a space can each say that they stand many times."""

    def __init__(self, package: Package) -> None:
        self.package, self.done = package, list[tuple[str, Row]]()
        self.sheet, self.row, self.column, self.copied = "", Row(1, {}), 0, 0
        self.row_repeats = self.cell_repeats = 1
        self.value: str | None = None
        self.pieces: list[str] = []
        self.in_paragraph = self.in_comment = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if attributes:
            attributes = {name.rpartition(":")[2]: value for name, value in attributes.items()}
        if tag in ("table-cell", "covered-table-cell"):
            self.cell_repeats = _count(attributes, "number-columns-repeated")
            self.value = whole_number(attributes["value"]) if "value" in attributes else attributes.get("date-value")
            self.pieces.clear()
        elif tag == "table-row":
            self.row_repeats, self.column = _count(attributes, "number-rows-repeated"), 0
        elif tag == "table":
            self.sheet, self.row = attributes.get("name", ""), Row(1, {})
        elif tag == "annotation":
            self.in_comment = True
        elif tag == "p" and not self.in_comment:
            self.in_paragraph = True
            self.text("\n" * bool(self.pieces))
        elif tag in _SPACES:
            self.package.spend(times := _count(attributes, "c"))
            self.text(_SPACES[tag] * times)

    def text(self, text: str) -> None:
        if self.in_paragraph and text:
            self.pieces.append(text)

    def end(self, tag: str) -> None:
        if tag in ("table-cell", "covered-table-cell"):
            if value := self.value or "".join(self.pieces):
                self._copy(self.cell_repeats, [value])
                self.row.cells.update(dict.fromkeys(range(self.column, self.column + self.cell_repeats), value))
            self.column += self.cell_repeats
        elif tag == "table-row":
            number, cells = self.row.number, self.row.cells
            if cells:
                self._copy(self.row_repeats, cells.values())
                self.done += [(self.sheet, Row(number + step, cells)) for step in range(self.row_repeats)]
            self.row = Row(number + self.row_repeats, {})
        elif tag == "p":
            self.in_paragraph = False
        elif tag == "annotation":
            self.in_comment = False

    def _copy(self, times: int, texts: Collection[str]) -> None:
        self.copied += (times - 1) * len(texts)
        if self.copied > limits.MAX_REPEATED_CELLS:
            raise InputError(
                Cause(
                    "file.too_many_cells",
                    "it repeats more than the limit of {n:,} cells",
                    "Het bestand herhaalt meer dan {n} cellen.",
                    n=limits.MAX_REPEATED_CELLS,
                ),
                self.package.source,
            )
        self.package.spend((times - 1) * sum(len(text) + ELEMENT_WEIGHT for text in texts))


def _count(attributes: Attributes, name: str) -> int:
    return max(1, int(attributes.get(name, 1)))
