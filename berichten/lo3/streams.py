"""A large file as a stream of chunks, or of lines."""

import codecs
from collections.abc import Callable, Iterator
from io import BytesIO
from itertools import chain
from typing import IO

from berichten.base import InputError, limits, sniff, unlabelled

Progress = Callable[[int], object]
"""Hears the size of each piece that is read."""

CHUNK = 2**16
MESSAGE_LIMIT = f"{limits.MAX_LO3_MESSAGE_BYTES >> 20} MiB"


def chunks_of(file: IO[bytes], progress: Progress | None = None) -> Iterator[bytes]:
    while chunk := file.read(CHUNK):
        if progress:
            progress(len(chunk))
        yield chunk


def head(chunks: Iterator[bytes], size: int) -> bytes:
    """Takes chunks until they hold `size` bytes, or there are no more."""
    taken = bytearray()
    while len(taken) < size and (chunk := next(chunks, None)) is not None:
        taken += chunk
    return bytes(taken)


def as_utf8(chunks: Iterator[bytes], source: str | None) -> Iterator[bytes]:
    """Give text as UTF-8 without a BOM or carriage returns. Bytes that are no UTF-8 stay, to spoil one message."""
    after_return = False
    for chunk in _recoded(chunks, source):
        rest = chunk.removeprefix(b"\n") if after_return else chunk
        after_return = chunk.endswith(b"\r")
        yield rest.replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _recoded(chunks: Iterator[bytes], source: str | None) -> Iterator[bytes]:
    chunk = next(chunks, b"")
    encoding = sniff(chunk)
    if not encoding:
        while chunk.isascii():
            yield chunk
            if not (chunk := next(chunks, b"")):
                return
        chunk += next(chunks, b"")  # A letter may lie across two chunks.
        encoding = unlabelled(chunk)
    if encoding.startswith("utf-8"):
        yield chunk.removeprefix(codecs.BOM_UTF8)
        yield from chunks
        return
    try:
        # Windows-1252 leaves five bytes undefined. Each becomes U+FFFD, for which its message is refused.
        errors = "replace" if encoding == "cp1252" else "strict"
        yield from (text.encode() for text in codecs.iterdecode(chain([chunk], chunks), encoding, errors))
    except UnicodeError:
        raise InputError(f"the text starts as {encoding} but does not go on so; save it as UTF-8", source) from None


def lines(chunks: Iterator[bytes], source: str | None) -> Iterator[tuple[int, bytes]]:
    """Give each line that is not empty, with its number and its newline."""
    number, rest = 1, b""
    for chunk in chain(chunks, [None]):
        if chunk is None:
            whole, rest = rest, b""
        else:
            whole, newline, rest = (rest + chunk).rpartition(b"\n")
            whole += newline
        if whole.isspace():
            number += whole.count(b"\n")
            whole = b""
        for line in BytesIO(whole):
            if len(line) > limits.MAX_LO3_MESSAGE_BYTES:
                raise _too_long(source, number)
            if line != b"\n":
                yield number, line
            number += 1
        if len(rest) > limits.MAX_LO3_MESSAGE_BYTES:
            raise _too_long(source, number)


def _too_long(source: str | None, line: int) -> InputError:
    return InputError(f"this line is longer than the limit of {MESSAGE_LIMIT}", source, line)
