"""The stored form of a persoonslijst.

Version 1 is the byte 1, then one zstd frame of MessagePack: `[waarden, {tag: bytes}]`. Those bytes are MessagePack
again: a list of voorkomens, each `[waarden]` or `[waarden, delen]`. It names its attributes, so a change of the
catalogue does not move its values.
"""

import threading
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import msgspec
import zstandard

from berichten.base import BrpError
from berichten.persoon.persoonslijst import Persoonslijst, Voorkomen, Waarden

VERSION = 1

_encode = msgspec.msgpack.Encoder().encode
_decode_top = msgspec.msgpack.Decoder(tuple[Waarden, dict[str, bytes]]).decode
_decode_rows = msgspec.msgpack.Decoder(list[Voorkomen]).decode


class _Zstd(threading.local):
    def __init__(self) -> None:
        self.compress = zstandard.ZstdCompressor(level=6, write_checksum=True).compress
        self.decompress = zstandard.ZstdDecompressor().decompress


_zstd = _Zstd()


class _LazyDelen(Mapping[str, Sequence[Voorkomen]]):
    """Decodes a part when it is first read, so that a narrow authorisation or a criterium pays for no other."""

    __slots__ = ("_delen",)

    def __init__(self, delen: dict[str, Any]) -> None:
        self._delen = delen

    def __getitem__(self, tag: str) -> Sequence[Voorkomen]:
        rows = self._delen[tag]
        if type(rows) is bytes:
            rows = self._delen[tag] = _decode_rows(rows)
        return rows  # type: ignore[no-any-return]

    def get(self, tag: str, default: Any = None) -> Any:
        return self[tag] if tag in self._delen else default

    def __contains__(self, tag: object) -> bool:
        return tag in self._delen

    def __iter__(self) -> Iterator[str]:
        return iter(self._delen)

    def __len__(self) -> int:
        return len(self._delen)

    def may_hold(self, tag: str, attribute: str) -> bool:
        rows = self._delen.get(tag)
        return attribute.encode() in rows if type(rows) is bytes else rows is not None


def may_hold(persoonslijst: Voorkomen, tag: str, attribute: str) -> bool:
    """False only when the attribute is nowhere in this part. Decodes nothing."""
    delen = persoonslijst.delen
    return delen.may_hold(tag, attribute) if type(delen) is _LazyDelen else tag in delen


def pack(persoonslijst: Persoonslijst) -> bytes:
    delen = {tag: _encode(rows) for tag, rows in persoonslijst.delen.items()}
    return bytes([VERSION]) + _zstd.compress(_encode((persoonslijst.waarden, delen)))


def unpack(blob: bytes) -> Persoonslijst:
    if blob[0] != VERSION:
        raise BrpError(f"a stored person has format version {blob[0]}; upgrade brp-gateway to read it")
    try:
        waarden, delen = _decode_top(_zstd.decompress(blob[1:]))
    except (zstandard.ZstdError, msgspec.DecodeError) as error:
        raise BrpError("a stored person is damaged; restore the store from a backup") from error
    return Persoonslijst(waarden, _LazyDelen(delen))
