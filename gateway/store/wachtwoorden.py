"""The passwords with which applications log in to the ad hoc service. Only their hashes are stored."""

import secrets
import threading
from datetime import datetime
from functools import lru_cache
from hashlib import blake2b
from typing import NamedTuple

import sqlalchemy as sa

from berichten.base import datum
from gateway.store.database import Store, select_directly
from gateway.store.schema import metadata

wachtwoord = sa.Table(
    "adhoc_wachtwoord",
    metadata,
    sa.Column("gebruiker", sa.Text, primary_key=True),
    sa.Column("ingesteld", sa.Text, nullable=False),
    sa.Column("hashes", sa.Text, nullable=False),  # Separated by spaces.
)
_OF_USER = wachtwoord.select().where(wachtwoord.c.gebruiker == sa.bindparam("naam"))
_SQLITE_OF_USER = "SELECT ingesteld, hashes FROM adhoc_wachtwoord WHERE gebruiker = ?"

_KEY = secrets.token_bytes()
_hashing = threading.Lock()  # A hash takes 32 MiB, so many wrong passwords at once must not each make one.


class Wachtwoord(NamedTuple):
    """The password of one user."""

    gebruiker: str
    ingesteld: datetime
    hashes: list[str]
    """The hash of the password, followed by those of the passwords before it."""

    def is_right(self, password: str) -> bool:
        """Whether this is the password. The slow check is made once in each process, and again for every wrong one."""
        digest, known = blake2b(password.encode(), key=_KEY).digest(), _proved(self.hashes[0])
        if digest not in known and _matches(self.hashes[0], password):
            known.add(digest)
        return digest in known

    def was_used(self, password: str) -> bool:
        return any(_matches(hashed, password) for hashed in self.hashes)


@lru_cache(maxsize=4096)
def _proved(hashed: str) -> set[bytes]:
    """A keyed digest of the password that has been found to fit this hash. A new password has a new hash."""
    return set()


def _matches(hashed: str, password: str) -> bool:
    from werkzeug.security import check_password_hash  # Each new store imports this module.

    with _hashing:
        return check_password_hash(hashed, password)


def _read(gebruiker: str, ingesteld: str, hashes: str) -> Wachtwoord:
    return Wachtwoord(gebruiker, datetime.fromisoformat(ingesteld), hashes.split())


def find(db: sa.Connection, gebruiker: str) -> Wachtwoord | None:
    if db.dialect.name == "sqlite":
        return next((_read(gebruiker, *row) for row in select_directly(db, _SQLITE_OF_USER, gebruiker)), None)
    return next((_read(*row) for row in db.execute(_OF_USER, {"naam": gebruiker})), None)


def find_all(db: sa.Connection) -> list[Wachtwoord]:
    return [_read(*row) for row in db.execute(wachtwoord.select().order_by(wachtwoord.c.gebruiker))]


def save(
    store: Store, gebruiker: str, password: str, now: datetime, *, remembered: int = 0, commit: bool = True
) -> None:
    """Give a user a new password, and keep the hashes of as many earlier ones as are to be `remembered`."""
    from werkzeug.security import generate_password_hash

    with _hashing:
        hashed = generate_password_hash(password, "scrypt")
    with store.write(exclusive="wachtwoorden", commit=commit) as db:
        earlier = old.hashes[:remembered] if (old := find(db, gebruiker)) else []
        remove(db, gebruiker)
        values = {"gebruiker": gebruiker, "ingesteld": datum.tijdstip(now), "hashes": " ".join([hashed, *earlier])}
        db.execute(wachtwoord.insert(), values)


def remove(db: sa.Connection, gebruiker: str) -> bool:
    """Take a user's password away. Returns whether there was one."""
    return bool(db.execute(wachtwoord.delete().where(wachtwoord.c.gebruiker == gebruiker)).rowcount)
