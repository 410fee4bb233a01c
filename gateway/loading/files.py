"""The files that a path stands for."""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from berichten import lo3
from berichten.base import InputError

_SUFFIXES = lo3.SUFFIXES | {".xml", ".txt", ".dat", ""}


class PersonFile(NamedTuple):
    path: Path
    is_named: bool
    """Whether the user named the file itself, and not merely its folder."""


def person_files(paths: Iterable[Path]) -> Iterator[PersonFile]:
    """The files to load, in order. Those of a folder come by name, with `9.json` before `10.json`."""
    for path in paths:
        if not path.is_dir():
            yield PersonFile(path, is_named=True)
            continue
        found = [file for file in path.rglob("*") if _may_hold_persons(file, path)]
        if not found:
            raise InputError(f"this folder holds no {', '.join(sorted(filter(None, _SUFFIXES)))} files", path)
        yield from (PersonFile(file, is_named=False) for file in sorted(found, key=_as_people_count))


def _may_hold_persons(file: Path, folder: Path) -> bool:
    """Leave out what is hidden, what Excel or macOS puts beside a file, and an empty marker or Null message."""
    is_hidden = any(part.startswith((".", "~$", "__MACOSX")) for part in file.relative_to(folder).parts)
    suffix = file.suffix.lower()
    if suffix not in _SUFFIXES or is_hidden or not file.is_file():
        return False
    return suffix == ".xml" or file.stat().st_size > 0


def _as_people_count(file: Path) -> tuple[list[str], Path]:
    return [re.sub("[0-9]+", lambda number: number[0].zfill(30), part) for part in file.parts], file
