"""A message that has been read and checked, in the form in which a load spools it and the store holds it."""

from collections.abc import Collection
from typing import Self

import msgspec

from berichten import lo3
from berichten.persoon import Persoonslijst, blob
from gateway.store import index


class Staged(msgspec.Struct, omit_defaults=True, gc=False):
    """A whole list or a change, ready to be taken in. A held message is stored in this form, by these names."""

    soort: str
    """The type of an LO3 message, or `BRP0200`."""
    origin: str = msgspec.field(name="bron")
    """The file and line, or the mailbox message, that it comes from."""
    fingerprint: bytes
    """A hash of its content."""
    bsn: str | None = None
    anummer: str | None = None
    """The number under which we know the person. For a Wa11 that is the old one."""
    oud_anummer: str | None = None
    persoon: bytes = b""
    """The person, packed as the store keeps it. A change has none."""
    terms: list[index.Term] = []
    lo3_lijst: bytes = msgspec.field(name="kept", default=b"")
    """The packed `StoredLijst` of a whole LO3 list."""
    change: lo3.Bericht | None = None
    version: tuple[str, str] = ("", "")
    bars: bool | None = None
    """Whether it says that the person has a verstrekkingsbeperking. None if it does not say."""
    is_erased: bool = False
    """Whether it is a whole list that the register has erased."""
    fault: str = ""
    """Why only its numbers and its bar are kept, if that is so. Such a message is never applied."""

    def persoonslijst(self) -> Persoonslijst:
        return blob.unpack(self.persoon)

    def numbers(self) -> list[str]:
        """All numbers that it has or had."""
        found = [waarde for veld, waarde, _ in self.terms if veld in index.NUMBER_FIELDS]
        return [*found, self.oud_anummer] if self.oud_anummer else found

    @property
    def is_traceable_bar(self) -> bool:
        """Whether this whole list has a bar, and a number by which its person can be found."""
        return bool(self.bars and (self.bsn or self.anummer))

    def geboorterijen(self) -> list[str]:
        """The index terms of its rows of birth. An LO3 list gives none, because a conversion makes new keys."""
        return [] if self.lo3_lijst else [waarde for veld, waarde, _ in self.terms if veld == index.GEBOORTERIJ]

    def with_only(self, tags: Collection[str], fault: str) -> Self:
        """Cut a whole list down to its bars and to these parts, which tell whose they are."""
        whole = self.persoonslijst()
        delen = {tag: whole.rows(tag) for tag in whole.delen if tag in tags or tag in index.BARS}
        rest = Persoonslijst({"soortCode": "I"}, delen)
        return msgspec.structs.replace(
            self, persoon=blob.pack(rest), terms=index.terms(rest), lo3_lijst=b"", is_erased=False, fault=fault
        )

    def pack(self) -> bytes:
        return msgspec.msgpack.encode(msgspec.structs.replace(self, terms=[]))

    @classmethod
    def unpack(cls, data: bytes) -> Self:
        staged = msgspec.msgpack.decode(data, type=cls)
        staged.terms = index.terms(staged.persoonslijst()) if staged.persoon else []
        return staged
