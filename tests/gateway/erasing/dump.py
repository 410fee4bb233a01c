"""Reads everything that a store holds, without knowing its tables."""

from contextlib import suppress

import msgspec
import zstandard

from gateway.store import schema


def _unpacked(value):
    """A value as bytes, with all that is packed in it unpacked."""
    if isinstance(value, dict | list | tuple):
        return b" ".join(map(_unpacked, value.values() if isinstance(value, dict) else value))
    if not isinstance(value, bytes):
        return str(value).encode()
    for start in (0, 1):  # A person's blob starts with its version.
        with suppress(zstandard.ZstdError):
            return _unpacked(zstandard.decompress(value[start:]))
    with suppress(msgspec.DecodeError, UnicodeDecodeError):
        return _unpacked(msgspec.msgpack.decode(value))
    return value


def tables_with(store, *texts):
    """The names of the tables that hold one of these texts, in any letter case and however packed."""
    with store.read() as db:
        contents = {
            name: _unpacked([tuple(row) for row in db.execute(table.select())]).lower()
            for name, table in schema.all_tables().tables.items()
        }
    return {name for name, content in contents.items() if any(text.lower().encode() in content for text in texts)}


def bytes_on_disk(store):
    return b"".join(file.read_bytes() for file in store.file.parent.glob(f"{store.file.name}*") if file.is_file())
