"""Reads and checks all input of a load into its spool. Files are cut into parts, which worker processes can take."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from io import BufferedReader, BytesIO
from itertools import chain, groupby, islice
from pathlib import Path
from typing import NamedTuple, TypeVar

from berichten import lo3
from berichten.base import InputError, NoPersonsError
from berichten.brp0200 import InvalidPersoon, pieces, read_each
from berichten.persoon import Persoonslijst
from berichten.regels import require_deliverable_persoon
from gateway import processes
from gateway.limits import LISTED_ERRORS
from gateway.loading.files import PersonFile
from gateway.loading.staged import Spool, encode, stage_bar, stage_bericht, stage_persoon
from gateway.store.staged import Staged

PART_BYTES = 2**20
"""The rough size of the XML that a worker gets at a time. A smaller file of any kind is not cut."""
_PART_PERSONS = 40
_HEAD_BYTES = 2**12

T = TypeVar("T")
Progress = Callable[[int, int], object]
"""A function that is told how much is done, and how much there is in all."""


class Options(NamedTuple):
    received: datetime
    for_delivery: bool
    """Whether to refuse a person with a handeling of which no message can be made."""
    is_repeatable: bool = False


@dataclass
class Findings:
    """What was read and will not be loaded."""

    invalid: list[InputError] = field(default_factory=list)
    """The first `LISTED_ERRORS` persons and files that are invalid."""
    invalid_count: int = 0
    lost_bars: int = 0
    """How many of those may hold a bar that does not count, because the bar or its person cannot be read."""
    other_files: list[InputError] = field(default_factory=list)
    """The files in folders that hold no persons."""
    skipped: Counter[str] = field(default_factory=Counter)
    """The LO3 message types that we do not handle, and the categories that have no place."""

    def add(self, other: "Findings") -> None:
        self.invalid += other.invalid[: LISTED_ERRORS - len(self.invalid)]
        self.invalid_count += other.invalid_count
        self.lost_bars += other.lost_bars
        self.other_files += other.other_files
        self.skipped += other.skipped


def _invalid(error: InputError, *, may_lose_a_bar: bool) -> Findings:
    return Findings([error.with_traceback(None)], invalid_count=1, lost_bars=int(may_lose_a_bar))


class Part(NamedTuple):
    """Some persons of a file, ready for the spool."""

    data: bytes
    persons: int
    findings: Findings
    size: int = 0
    """How many bytes of the file it stands for."""


Job = Callable[[], Iterable[Part] | None]
"""Reads a part of a file. It gives None if the file must be read in one pass after all."""


def read(files: Sequence[PersonFile], spool: Spool, options: Options, workers: int, progress: Progress) -> Findings:
    """Read files into a spool, with the same result for any number of workers. `progress` hears of the bytes."""
    findings, done, total = Findings(), 0, sum(file.path.stat().st_size for file in files)

    def write(results: Iterable[Iterable[Part] | None]) -> Findings | None:
        nonlocal done
        found = Findings()
        for parts in results:
            if parts is None:
                return None
            for part in parts:
                spool.write(part.data, part.persons)
                found.add(part.findings)
                done += part.size
                progress(min(done, total), total)
        return found

    jobs = (partial(_run, number, job) for number, file in enumerate(files) for job in _jobs(file, options))
    with processes.in_order(jobs, min(workers, 1 + total // PART_BYTES)) as results:
        for number, of_file in groupby(results, key=lambda result: result[0]):
            spool.begin_file(ascii(os.fspath(files[number].path.resolve())))
            done_before = done
            found = write(parts for _, parts in of_file)
            if found is None:
                spool.restart_file()
                done = done_before
                found = write([_in_one_pass(files[number], options)])
            assert found
            findings.add(found)
    return findings


def _run(number: int, job: Job) -> tuple[int, list[Part] | None]:
    parts = job()
    return number, None if parts is None else list(parts)


def _jobs(file: PersonFile, options: Options) -> Iterator[Job]:
    if not file.path.is_file():  # A pipe can be read only once, and only here.
        yield _not_in_parts
    elif file.path.stat().st_size <= PART_BYTES:
        yield partial(_in_one_pass, file, options)
    elif _is_lo3(file.path):
        yield from _lo3_jobs(file, options)
    else:
        cut = (partial(_xml_piece, piece, options) for piece in pieces.cut(file.path, PART_BYTES))
        yield from chain([next(cut, _not_in_parts)], cut)


def _not_in_parts() -> None:
    """The job for a file that cannot be cut. It gives None, which has the file read in one pass."""


def _is_lo3(path: Path) -> bool:
    with lo3.opened(path) as (file, _):
        return lo3.is_lo3(file.read(_HEAD_BYTES))


def _batches(read: Callable[[Callable[[int], object]], Iterator[T]]) -> Iterator[tuple[list[T], int]]:
    """Cut what a reader gives into batches, each with the bytes that the reader has reported for it.

    A fault of the whole file is raised only after the items before it are given.
    """
    sizes: list[int] = []
    items = read(sizes.append)
    while True:
        batch: list[T] = []
        try:
            for item in islice(items, _PART_PERSONS):
                batch.append(item)
        except InputError:
            yield batch, sum(sizes)
            raise
        yield batch, sum(sizes)
        if len(batch) < _PART_PERSONS:
            return
        sizes.clear()


def _in_one_pass(file: PersonFile, options: Options) -> Iterator[Part]:
    try:
        with lo3.opened(file.path) as (stream, name):
            assert isinstance(stream, BufferedReader)
            if lo3.is_lo3(head := stream.peek(_HEAD_BYTES), name):
                for items, size in _batches(partial(lo3.split_file, stream, name)):
                    yield from _lo3_part(items, size, options)
            elif not head:
                raise InputError("this file is empty", name)
            else:
                for found, size in _batches(partial(read_each, stream, file.path)):
                    yield _xml_part(found, file.path, size, options)
    except InputError as error:
        yield from _broken(file, error)


def _broken(file: PersonFile, error: InputError) -> list[Part]:
    is_passed_over = isinstance(error, NoPersonsError) and not file.is_named
    return [Part(b"", 0, Findings(other_files=[error]) if is_passed_over else _invalid(error, may_lose_a_bar=True))]


def _lo3_jobs(file: PersonFile, options: Options) -> Iterator[Job]:
    try:
        for items, size in _batches(partial(lo3.split, file.path)):
            yield partial(_lo3_part, items, size, options)
    except InputError as error:
        yield partial(_broken, file, error)


def _lo3_part(items: list[lo3.Item], size: int, options: Options) -> list[Part]:
    staged, findings = [], Findings()
    for item in items:
        try:
            for found in lo3.parse_each([item], findings.skipped):
                if isinstance(found, InputError):
                    raise found
                staged.append(stage_bericht(found, options.received, is_repeatable=options.is_repeatable))
        except InputError as error:
            # If the load skips it, a bar in it must still count.
            placeholder = lo3.placeholder(item, error.cause)
            findings.add(_invalid(error, may_lose_a_bar=placeholder is None))
            if placeholder and placeholder.lijst:
                staged.append(stage_bericht(placeholder, options.received))
    return [Part(encode(staged), len(staged), findings, size)]


def _xml_piece(piece: pieces.Piece, options: Options) -> list[Part] | None:
    """Read one piece of an XML file. A fault gives None: only one pass over the whole file can tell its line."""
    try:
        part = _xml_part(read_each(BytesIO(piece.read()), piece.path), piece.path, piece.size, options)
    except InputError:
        return None
    return None if part.findings.invalid else [part]


def _xml_part(persons: Iterable[Persoonslijst | InvalidPersoon], path: Path, size: int, options: Options) -> Part:
    staged: list[Staged] = []
    findings = Findings()
    for found in persons:
        try:
            if isinstance(found, InputError):
                raise found
            if options.for_delivery:
                require_deliverable_persoon(found, path)
            staged.append(stage_persoon(found, str(path)))
        except InputError as error:
            readable = found.readable if isinstance(found, InvalidPersoon) else found
            bar = stage_bar(readable, str(InputError("", path, error.line)).removesuffix(": "))
            findings.add(_invalid(error, may_lose_a_bar=bool(bar.bars) and not bar.is_traceable_bar))
            staged += [bar] if bar.is_traceable_bar else []
    return Part(encode(staged), len(staged), findings, size)
