"""The bulk zip ("alternatief medium"): messages on lines, and a file with their count and checksum."""

import hashlib
import json
import zipfile
import zlib
from collections.abc import Iterator
from itertools import islice
from pathlib import PurePosixPath

from berichten.base import InputError, limits, package
from berichten.lo3 import jsonform, streams
from berichten.lo3.model import Invalid, Item

METADATA, MESSAGES = "am-metadata.json", "berichtregels.jsonl"
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError, OverflowError)
"""What `zipfile` raises for a damaged file."""
_ENCRYPTED = 0x1
_FIRST_LINES = 100
"""If none of this many lines is a message, the rest is not read: each line would only add an error."""


def members(archive: zipfile.ZipFile, name: str) -> list[zipfile.ZipInfo]:
    """Find the members with this name, also in a folder, where they land when somebody zips them again."""
    return [each for each in archive.infolist() if PurePosixPath(each.filename).name.lower() == name]


def split(archive: zipfile.ZipFile, source: str | None, progress: streams.Progress | None) -> Iterator[Item]:
    """Give the messages of a bulk zip. Its count and checksum are checked before the first is given."""
    count, checksum = _metadata(archive, source)
    member = _member(archive, MESSAGES, source)
    inside = f"{source}, {MESSAGES}" if source else MESSAGES
    first = list(islice(jsonform.split_lines(streams.as_utf8(_chunks(archive, member), inside), inside), _FIRST_LINES))
    if len(first) == _FIRST_LINES and not any(map(_is_a_message, first)):
        raise InputError(f"none of its first {_FIRST_LINES} lines is an LO3 message", inside)
    digest = hashlib.sha256()

    def hashed() -> Iterator[bytes]:
        for chunk in _chunks(archive, member):
            digest.update(chunk)
            yield chunk

    found = sum(1 for _ in jsonform.split_lines(streams.as_utf8(hashed(), inside), inside))
    if found != count:
        raise InputError(f"the count in {METADATA} is {count:,}, but {MESSAGES} holds {found:,} messages", source)
    if digest.hexdigest() != checksum.lower():
        raise InputError(f"{MESSAGES} does not have the checksum that {METADATA} gives", source)
    for item in jsonform.split_lines(streams.as_utf8(_chunks(archive, member), inside), inside):
        if progress:
            progress(member.compress_size // count)
        yield item


def _is_a_message(item: Item) -> bool:
    try:
        item.decode(item.content)
    except Invalid:
        return False
    return True


def _chunks(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[bytes]:
    with archive.open(member) as file:
        yield from streams.chunks_of(file)


def _member(archive: zipfile.ZipFile, name: str, source: str | None) -> zipfile.ZipInfo:
    found = members(archive, name)
    if len(found) != 1:
        raise InputError(f"a bulk zip must hold one {name}, and this holds {len(found)}", source)
    member = found[0]
    if member.flag_bits & _ENCRYPTED:
        raise InputError(f"{name} has a password; zip it again without one", source)
    if member.compress_type not in package.BOUNDED_METHODS:
        raise InputError(f"{name} is packed in an unusual way; zip it again with deflate", source)
    if member.file_size > max(limits.MAX_ZIP_RATIO * member.compress_size, limits.SMALL_ZIP_BYTES):
        raise InputError(f"{name} unpacks to more than the limit of {limits.MAX_ZIP_RATIO} times its size", source)
    return member


def _metadata(archive: zipfile.ZipFile, source: str | None) -> tuple[int, str]:
    with archive.open(_member(archive, METADATA, source)) as file:
        content = file.read(streams.CHUNK)
    try:
        metadata = json.loads(content)
        count, checksum = metadata["aantalBerichten"], metadata["checksum-sha256"]
    except (ValueError, LookupError, TypeError, RecursionError):
        count = checksum = None
    if type(count) is not int or type(checksum) is not str:
        raise InputError(f"{METADATA} must be JSON with aantalBerichten and checksum-sha256", source)
    return count, checksum
