"""A signed request is taken once, whichever worker or machine it reaches."""

from datetime import datetime, timedelta

from gateway.limits import MAX_SIGNATURE_AGE
from gateway.server.identity.certificates import unproven
from gateway.store import Store, signatures

_MARGIN = timedelta(minutes=10)
"""The extra time that a request is remembered, since clocks differ and a request may wait for the store."""
_TIDY_EVERY = timedelta(minutes=1)


class Once:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._tidied: datetime | None = None

    def take(self, digest: str, now: datetime) -> None:
        """Remember a signed request. Raises a Fault if it has been taken before."""
        if self._tidied is None or now > self._tidied + _TIDY_EVERY:
            self._tidied = now
            with self._store.write(exclusive="handtekening") as db:
                signatures.forget(db, now)
        with self._store.write() as db:
            is_new = signatures.take(db, digest, now + MAX_SIGNATURE_AGE + _MARGIN)
        if not is_new:
            raise unproven("this signed request has been taken before; to ask again, sign it anew")
