"""Cuts a large person file, without parsing it, into pieces that are person files themselves.

A piece is some persons between the file's own head and tail. A cut that falls in a comment or the like leaves a piece
that is not well-formed, so reading all pieces without a fault gives just the persons of the file.
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import IO, NamedTuple

from berichten.base import InputError, limits

_WINDOW = 2**16
_FIRST = re.compile(rb"<((?:[\w.-]+:)?(?:geselecteerdePersoon|persoon))[\s>]")


class Piece(NamedTuple):
    path: Path
    head: int
    """Where the first person of the file starts."""
    start: int
    size: int
    tail: int
    """Where the last person of the file ends."""

    def read(self) -> bytes:
        if self.size > limits.MAX_PERSON_BYTES:
            raise InputError("there is no place to cut it", self.path)
        with self.path.open("rb") as file:
            return _at(file, 0, self.head) + _at(file, self.start, self.size) + _at(file, self.tail, _WINDOW)


def _at(file: IO[bytes], start: int, size: int) -> bytes:
    file.seek(start)
    return file.read(size)


def cut(path: Path, size: int) -> Iterator[Piece]:
    """Pieces of at least `size` bytes but the last. None for a file that cannot be cut, as one in UTF-16."""
    with path.open("rb") as file:
        first = _FIRST.search(file.read(_WINDOW))
        if not first:
            return
        closing, last_window = b"</%b>" % first[1], max(0, path.stat().st_size - _WINDOW)
        last = _at(file, last_window, _WINDOW).rfind(closing)
        if last < 0:
            return
        # A relative is a `persoon` too, but never the neighbour of one.
        between = re.compile(rb"%b\s*(?=<%b[\s>])" % (re.escape(closing), re.escape(first[1])))
        head, tail = first.start(), last_window + last + len(closing)
        start = head
        while start < tail:
            end = _next_cut(file, between, start + size, tail)
            yield Piece(path, head, start, end - start, tail)
            start = end


def _next_cut(file: IO[bytes], between: re.Pattern[bytes], position: int, tail: int) -> int:
    for start in range(position, tail, _WINDOW // 2):
        if found := between.search(_at(file, start, _WINDOW)):
            return min(start + found.end(), tail)
    return tail
