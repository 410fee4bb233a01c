"""Text files as people save them."""

import os
from pathlib import Path

from berichten.base.causes import Cause
from berichten.base.errors import InputError
from berichten.base.xml import sniff, unlabelled


def decode(data: bytes, source: object = None) -> str:
    """Decode UTF-8, -16 or -32 with or without a BOM, or else Windows-1252. Each line gets a newline as its end."""
    encoding = sniff(data) or unlabelled(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(
            Cause(
                "file.mixed_encodings",
                "this line is not in the encoding of the rest; save the file as UTF-8",
                "De regel heeft een andere tekencodering dan de rest. Sla het bestand op als UTF-8.",
            ),
            source,
            line,
        ) from None
    return text.replace("\r\n", "\n").replace("\r", "\n")


def read_bytes(path: str | os.PathLike[str], limit: int) -> bytes:
    """Read a whole file of at most `limit` bytes."""
    try:
        with Path(path).open("rb") as file:
            data = file.read(limit + 1)
    except OSError as error:
        raise InputError(error.strerror or "cannot be read", path) from None
    if len(data) > limit:
        raise InputError(
            Cause(
                "file.too_large",
                "it is larger than the limit of {n:g} MiB",
                "Het bestand is groter dan {n:g} MiB.",
                n=limit / 2**20,
            ),
            path,
        )
    return data
