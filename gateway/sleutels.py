"""R1834: the masked objectSleutel of a person, so that it cannot become a stronger key than the BSN."""

import struct
from base64 import urlsafe_b64decode, urlsafe_b64encode
from datetime import datetime, timedelta
from functools import lru_cache
from hashlib import blake2b

from cryptography.exceptions import InvalidTag
from cryptography.hazmat.primitives.ciphers.aead import AESSIV

from berichten.brp0200 import Sleutels
from gateway.limits import SLEUTEL_VALIDITY

# The person's id, its stempel and the minute at which the key expires. Sealed, that fits the 40 characters of StUF.
_CONTENT = struct.Struct(">iII")
_LASTING = struct.Struct(">iQ")  # The person's id and its kenmerk.
_IS_LASTING = [b"lasting"]  # This is sealed along, so that neither kind of key can pass for the other.


@lru_cache(maxsize=1024)
def _keys(secret: bytes, partij: str) -> tuple[AESSIV, bytes]:
    key = blake2b(partij.encode(), key=secret, person=b"objectSleutel").digest()
    return AESSIV(key[:32]), key[32:]


class Masker:
    """The keys for one partij at one moment. They mean nothing to another partij."""

    def __init__(self, secret: bytes, partij: str, now: datetime) -> None:
        self._cipher, key = _keys(secret, partij)
        self._now = max(0, int(now.timestamp()) // 60)
        self._expiry = self._now + SLEUTEL_VALIDITY // timedelta(minutes=1)
        self._digest = blake2b(str(self._now).encode(), key=key, digest_size=18)

    def sleutels(self, persoon_id: int, stempel: int) -> Sleutels:
        sealed = self._cipher.encrypt(_CONTENT.pack(persoon_id, stempel, self._expiry), None)
        return Sleutels(urlsafe_b64encode(sealed).decode(), self.gerelateerde)

    def gerelateerde(self, sleutel: str) -> str:
        """The key of a related person. That is only a copy on someone's persoonslijst, so its key opens nothing."""
        digest = self._digest.copy()
        digest.update(sleutel.encode())
        return urlsafe_b64encode(digest.digest()).decode()

    def unmask(self, sleutel: str) -> tuple[int, int] | None:
        """The id and stempel in a key that this partij got and that has not expired."""
        try:
            persoon_id, stempel, expiry = _CONTENT.unpack(self._cipher.decrypt(urlsafe_b64decode(sleutel), None))
        except (InvalidTag, ValueError):
            return None
        return (persoon_id, stempel) if self._now < expiry else None

    def lasting(self, persoon_id: int, kenmerk: int) -> str:
        """A key for an application to store. It stays the same through time and changes, for this partij."""
        return urlsafe_b64encode(self._cipher.encrypt(_LASTING.pack(persoon_id, kenmerk), _IS_LASTING)).decode()

    def unmask_lasting(self, sleutel: str) -> tuple[int, int] | None:
        """The id and kenmerk in a lasting key that this partij got."""
        try:
            persoon_id, kenmerk = _LASTING.unpack(self._cipher.decrypt(urlsafe_b64decode(sleutel), _IS_LASTING))
        except (InvalidTag, ValueError):
            return None
        return persoon_id, kenmerk
