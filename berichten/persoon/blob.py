"""The stored form of a persoonslijst.

A blob is a version byte, then one zstd frame of MessagePack: `[waarden, {tag: bytes}]`. Those bytes hold the rows of
one part, as MessagePack again, in one of two forms:

- `{"packed": [[shape, text]]}`, as `berichten.persoon.packed` describes;
- a list of voorkomens, each `[waarden]` or `[waarden, delen]`. Version 1 has only this form.

Both name their attributes, so a change of the catalogue does not move a value, and a blob needs nothing beside it.
"""

import threading
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import msgspec
import zstandard

from berichten.base import BrpError
from berichten.persoon.packed import Packed, pack_row
from berichten.persoon.persoonslijst import Persoonslijst, Voorkomen, Waarden

VERSION = 2
_READABLE = (1, VERSION)
_MOST_NESTED = 6
"""A row with more rows of one kind right below it, such as the handeling of a conversion, seldom shares its shape."""


class _PackedPart(msgspec.Struct, gc=False):
    packed: list[Packed]


_encode = msgspec.msgpack.Encoder().encode
_decode_top = msgspec.msgpack.Decoder(tuple[Waarden, dict[str, bytes]]).decode
_decode_part = msgspec.msgpack.Decoder(list[Voorkomen] | _PackedPart).decode


class _Zstd(threading.local):
    def __init__(self) -> None:
        self.compress = zstandard.ZstdCompressor(level=1, write_checksum=True).compress
        self.decompress = zstandard.ZstdDecompressor().decompress


_zstd = _Zstd()


class _LazyDelen(Mapping[str, Sequence[Voorkomen]]):
    """Decodes a part when it is first read, so that a narrow authorisation or a criterium pays for no other."""

    __slots__ = ("_decoded", "_opened", "_stored")

    def __init__(self, stored: dict[str, bytes]) -> None:
        self._stored = stored
        self._decoded: dict[str, Sequence[Any]] = {}
        self._opened: dict[str, Sequence[Voorkomen]] = {}

    def __getitem__(self, tag: str) -> Sequence[Voorkomen]:
        if tag not in self._opened:
            if tag not in self._stored:
                raise KeyError(tag)
            self._opened[tag] = [row.opened() if isinstance(row, Packed) else row for row in self.packed_rows(tag)]
        return self._opened[tag]

    def packed_rows(self, tag: str) -> Sequence[Any]:
        if tag not in self._decoded:
            if tag not in self._stored:
                return ()
            part = _decode_part(self._stored[tag])
            self._decoded[tag] = part.packed if isinstance(part, _PackedPart) else part
        return self._decoded[tag]

    def get(self, tag: str, default: Any = None) -> Any:
        return self[tag] if tag in self._stored else default

    def __contains__(self, tag: object) -> bool:
        return tag in self._stored

    def __iter__(self) -> Iterator[str]:
        return iter(self._stored)

    def __len__(self) -> int:
        return len(self._stored)

    def may_hold(self, tag: str, attribute: str) -> bool:
        return attribute.encode() in self._stored.get(tag, b"")


def may_hold(persoonslijst: Voorkomen, tag: str, attribute: str) -> bool:
    """Tell, without decoding anything, whether an attribute can be in a part. False means that it is nowhere in it."""
    delen = persoonslijst.delen
    return delen.may_hold(tag, attribute) if type(delen) is _LazyDelen else tag in delen


def _pack_part(rows: Sequence[Voorkomen]) -> bytes:
    packed = []
    for row in rows:
        is_rare = row.delen and max(map(len, row.delen.values())) > _MOST_NESTED
        if is_rare or (packed_row := pack_row(row)) is None:
            return _encode(rows)
        packed.append(packed_row)
    return _encode(_PackedPart(packed))


def pack(persoonslijst: Persoonslijst) -> bytes:
    delen = {tag: _pack_part(rows) for tag, rows in persoonslijst.delen.items()}
    return bytes([VERSION]) + _zstd.compress(_encode((persoonslijst.waarden, delen)))


def unpack(blob: bytes) -> Persoonslijst:
    if blob[0] not in _READABLE:
        raise BrpError(f"a stored person has format version {blob[0]}; upgrade brp-gateway to read it")
    try:
        waarden, delen = _decode_top(_zstd.decompress(blob[1:]))
    except (zstandard.ZstdError, msgspec.DecodeError) as error:
        raise BrpError("a stored person is damaged; restore the store from a backup") from error
    return Persoonslijst(waarden, _LazyDelen(delen))
