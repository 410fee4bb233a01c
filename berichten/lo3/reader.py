"""Reads LO3 files, which it knows by their content. `split` is cheap; `parse` does the work, for one message."""

import codecs
import os
import re
import zipfile
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from io import BufferedReader, BytesIO
from itertools import chain, groupby, islice
from operator import itemgetter
from pathlib import Path
from typing import IO

from berichten.base import InputError, NoPersonsError, limits, ods, sniff, workbook
from berichten.lo3 import bulk, jsonform, streams, teletex, testset
from berichten.lo3.mending import mended
from berichten.lo3.model import HANDLED, PARTIAL, Bericht, Invalid, Item, Lijst, Origin, Skipped
from berichten.lo3.streams import Progress

Source = str | os.PathLike[str] | bytes
SUFFIXES = frozenset({".json", ".jsonl", ".ndjson", ".gba", ".zip", ".csv", ".tsv", ".xlsx", ".ods"})
"""The files of a folder that may hold LO3."""
_ZIP, _OLD_EXCEL = (b"PK\3\4", b"PK\5\6"), b"\xd0\xcf\x11\xe0"


def is_lo3(head: bytes, name: str | None = None) -> bool:
    """Tell whether a file that starts so is for this reader. Every file is, except XML and an empty one."""
    return _is_null_bericht(head, name) or _text(head).lstrip()[:1] not in ("<", "")


def _is_null_bericht(head: bytes, name: str | None) -> bool:
    """Tell whether this is a Null in Teletex. It has no bytes at all, so only the name of its file tells."""
    return not head and (name or "").lower().endswith(".gba")


def _text(head: bytes) -> str:
    return head.decode(sniff(head) or "utf-8", errors="replace")


def read(
    source: Source, progress: Progress | None = None, skipped: Counter[str] | None = None
) -> Iterator[Bericht | InputError]:
    """Yield each message of a file, or why it cannot be read. A fault of the whole file is raised."""
    return parse_each(split(source, progress), skipped)


def parse_each(items: Iterable[Item], skipped: Counter[str] | None = None) -> Iterator[Bericht | InputError]:
    """Give each message, or why it cannot be read. `skipped` counts other types, and categories without a place."""
    skipped = Counter() if skipped is None else skipped
    for item in items:
        try:
            found = parse(item)
        except InputError as error:
            yield error
            continue
        if isinstance(found, Skipped):
            skipped[found.soort] += 1
        else:
            skipped.update(found.skipped)
            yield found


def parse(item: Item) -> Bericht | Skipped:
    """Check and mend one message. Raises InputError, which concerns this message alone."""
    try:
        raw = item.decode(item.content)
        return mended(raw, item.origin) if raw.soort in HANDLED else Skipped(raw.soort)
    except Invalid as error:
        raise item.origin.error(str(error)) from None


def placeholder(item: Item, fault: str) -> Bericht | None:
    """Make a change that never fits. It stands for a message that cannot be used, so that later changes wait.

    It keeps only a verstrekkingsbeperking that the message has. None if that does not even tell whom it is about.
    """
    try:
        raw = item.decode(item.content)
        about = raw.header["aNummer"] if raw.soort in PARTIAL else raw.data["c01"][0]["e0110"]
    except (Invalid, LookupError, TypeError):
        return None
    former = str(raw.header.get("oudANummer") or "").strip()
    anummer = former if former.strip("0") else str(about).strip()
    lijst: Lijst = {"c07": [{"e7010": "7"}]} if _may_bar(raw.data) else {}
    is_usable = raw.soort in HANDLED and re.fullmatch("[0-9]{10}", anummer)
    return Bericht(raw.soort, lijst, item.origin, anummer, fault=fault) if is_usable else None


def _may_bar(data: object) -> bool:
    """Tell whether the unchecked data of a message has anything but a zero in 07.70.10."""
    stacks = data.get("c07") if isinstance(data, dict) else None
    rows = [row for row in (stacks if isinstance(stacks, list) else [stacks]) if isinstance(row, dict)]
    return any(str(row.get("e7010") or "").strip("0 ") for row in rows)


def json_item(content: bytes, origin: Origin) -> Item:
    """Make an item of one message in JSON that does not come from a file."""
    return Item(origin, jsonform.decode, content)


@contextmanager
def opened(source: Source) -> Iterator[tuple[BufferedReader, str | None]]:
    """Open a file that is given by path or content, and give its name too."""
    if isinstance(source, bytes):
        yield BufferedReader(BytesIO(source)), None
        return
    try:
        with Path(source).open("rb") as file:
            yield file, os.fspath(source)
    except OSError as error:
        raise InputError(error.strerror or "cannot be read", source) from None


def split(source: Source, progress: Progress | None = None) -> Iterator[Item]:
    """Cut a file into messages. Raises InputError for a fault of the whole file, NoPersonsError for another kind."""
    with opened(source) as (file, name):
        yield from split_file(file, name, progress)


def split_file(file: IO[bytes], name: str | None, progress: Progress | None = None) -> Iterator[Item]:
    head = file.read(streams.CHUNK)
    if _is_null_bericht(head, name):
        return iter([json_item(b'{"berichtType": "Null"}', Origin(name))])
    if head.startswith(_ZIP):
        return _split_zip(file, name, progress)
    if head.startswith(_OLD_EXCEL):
        raise InputError("this is an old or a protected Excel file; save it as .xlsx or CSV, without a password", name)
    if progress:
        progress(len(head))
    rest, text = streams.chunks_of(file, progress), _text(head).lstrip()
    if testset.has_header(text.replace("\r", "\n")):
        return testset.split(testset.csv_rows(streams.as_utf8(chain([head], rest), name), name), name)
    if text.startswith(("{", "[")) or '\n{"' in text:
        return _unless_other_json(jsonform.split(streams.as_utf8(chain([head], rest), name), name), name)
    if teletex.START.search(head):
        return teletex.split(chain([head.removeprefix(codecs.BOM_UTF8)], rest), name)
    if teletex.START.match(text.encode()):
        raise InputError("this Teletex file was saved as Unicode text, which spoils it; use the original", name)
    raise NoPersonsError("this is neither XML nor LO3 (JSON, Teletex, a bulk zip, or a table of rubrieken)", name, 1)


def _unless_other_json(items: Iterator[Item], name: str | None) -> Iterator[Item]:
    first = list(islice(items, 2))
    if len(first) == 1:
        try:
            first[0].decode(first[0].content)
        except jsonform.NoMessage as error:
            raise NoPersonsError(str(error), name, first[0].origin.line) from None
        except Invalid:
            pass  # `parse` will say so.
    yield from chain(first, items)


def _split_zip(file: IO[bytes], name: str | None, progress: Progress | None) -> Iterator[Item]:
    if not file.seekable():
        raise InputError("a zip or workbook cannot be read from a pipe; give the file itself", name)
    try:
        with zipfile.ZipFile(file) as archive:
            if bulk.members(archive, bulk.METADATA) or bulk.members(archive, bulk.MESSAGES):
                yield from bulk.split(archive, name, progress)
                return
            names = set(archive.namelist())
    except bulk.DAMAGE:
        raise InputError("this zip file is damaged or cut short", name) from None
    if names.isdisjoint({ods.CONTENT, "_rels/.rels"}):
        raise NoPersonsError(f"this zip is no workbook, and holds no {bulk.METADATA}; unpack it first", name)
    file.seek(0)
    data = streams.head(streams.chunks_of(file, progress), limits.MAX_WORKBOOK_BYTES + 1)
    if len(data) > limits.MAX_WORKBOOK_BYTES:
        raise InputError(f"it is larger than the limit of {limits.MAX_WORKBOOK_BYTES >> 20} MiB", name)
    yield from _split_sheets(data, name, is_ods=ods.CONTENT in names)


def _split_sheets(data: bytes, name: str | None, *, is_ods: bool) -> Iterator[Item]:
    """Cut a workbook into persons. A sheet without rubrieken as its header, such as an explanation, is passed over."""
    if is_ods:
        rows = ods.rows(data, name)
    else:
        rows = ((sheet.name, row) for sheet in workbook.sheets(data, name) for row in sheet.rows())
    has_table = False
    for sheet, its_rows in groupby(rows, key=itemgetter(0)):
        source = ", ".join(filter(None, [name, f"sheet {sheet!r}"]))
        with suppress(NoPersonsError):
            yield from testset.split((row for _, row in its_rows), source)
            has_table = True
    if not has_table:
        raise NoPersonsError("no sheet has rubrieken such as 01.01.10 as its headings", name)
