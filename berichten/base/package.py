"""The zip of XML parts that an .xlsx or .ods file is, read as a stream and within limits.

A few kilobytes can unpack to millions of elements, or tell to repeat a long text endlessly. So the time and memory that
a file may take are in proportion to its own size.
"""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from xml.parsers import expat

from berichten.base import limits
from berichten.base.causes import Cause
from berichten.base.errors import InputError

Attributes = dict[str, str]
BOUNDED_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
"""The ways of packing that `zipfile` can undo piece by piece. It unpacks bzip2 and LZMA without a bound."""
ELEMENT_WEIGHT = 32
"""An element or a cell counts for as much as this many characters of text."""
_ALLOWED_IN_ANY_FILE = 2 * 2**20
_CHUNK = 2**16


class Reader:
    """Hears the elements of one part of the file, by their names without a prefix."""

    def start(self, tag: str, attributes: Attributes) -> None: ...

    def text(self, text: str) -> None: ...

    def end(self, tag: str) -> None: ...


@contextmanager
def guarded(source: object, suffix: str = ".xlsx") -> Iterator[None]:
    """Turn whatever a damaged file raises into one InputError."""
    try:
        yield
    except (zipfile.BadZipFile, zlib.error, expat.ExpatError, EOFError, LookupError, RuntimeError, ValueError):
        cause = Cause(
            "file.unreadable",
            "this is not a readable {suffix} file; save it as {suffix} or CSV",
            "Dit {suffix}-bestand is niet te lezen. Sla het opnieuw op, als .xlsx of CSV.",
            suffix=suffix,
        )
        raise InputError(cause, source) from None


def local(name: str) -> str:
    return name.rpartition(":")[2]


class Package:
    """An opened workbook. Use it inside `guarded`."""

    def __init__(self, data: bytes, source: object) -> None:
        self.source, self._archive = source, zipfile.ZipFile(io.BytesIO(data))
        self._allowance = _ALLOWED_IN_ANY_FILE + limits.MAX_WORKBOOK_RATIO * len(data)
        members = self._archive.infolist()
        if any(member.compress_type not in BOUNDED_METHODS for member in members):
            raise ValueError("no spreadsheet packs a part in this way")
        if sum(member.file_size for member in members) > limits.MAX_WORKBOOK_BYTES:
            cause = Cause(
                "file.too_large_unpacked",
                "unpacked it is larger than the limit of {n} MiB",
                "Uitgepakt is het bestand groter dan {n} MiB.",
                n=limits.MAX_WORKBOOK_BYTES >> 20,
            )
            raise InputError(cause, source)

    def spend(self, characters: int) -> None:
        """Count what has been made of the file against what a file of its size may give."""
        self._allowance -= characters
        if self._allowance < 0:
            cause = Cause(
                "file.too_much_for_its_size",
                "it holds more than the limit of {n:,} times its size; save it as CSV",
                "Het bestand bevat meer dan {n} keer zijn eigen grootte. Sla het op als CSV.",
                n=limits.MAX_WORKBOOK_RATIO,
            )
            raise InputError(cause, self.source)

    def feed(self, member: str, reader: Reader) -> Iterator[None]:
        """Parse one part for a reader, and pause after each chunk."""
        depth = elements = 0

        def start(name: str, attributes: Attributes) -> None:
            nonlocal depth, elements
            depth, elements = depth + 1, elements + 1
            if depth > limits.MAX_XML_DEPTH:
                raise self._too_deep()
            reader.start(local(name), attributes)

        def end(name: str) -> None:
            nonlocal depth
            depth -= 1
            reader.end(local(name))

        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartDoctypeDeclHandler = _refuse_doctype
        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, reader.text
        since_an_element = 0
        with self._archive.open(member) as file:
            while chunk := file.read(_CHUNK):
                elements = 0
                parser.Parse(chunk, False)
                self.spend(elements * ELEMENT_WEIGHT)
                since_an_element = 0 if elements else since_an_element + len(chunk)
                if since_an_element > limits.MAX_WORKBOOK_TEXT_BYTES:
                    raise self._too_long()
                yield
        parser.Parse(b"", True)
        yield

    def _too_deep(self) -> InputError:
        english, dutch = "elements are nested more than {n} deep", "Het bestand is meer dan {n} niveaus diep genest."
        return InputError(Cause("file.too_deep", english, dutch, n=limits.MAX_XML_DEPTH), self.source)

    def _too_long(self) -> InputError:
        english, dutch = "a text in it is longer than the limit of {n} MiB", "Een tekst erin is langer dan {n} MiB."
        return InputError(Cause("file.long_text", english, dutch, n=limits.MAX_WORKBOOK_TEXT_BYTES >> 20), self.source)


def _refuse_doctype(*_: object) -> None:
    raise ValueError("a DOCTYPE is not allowed")
