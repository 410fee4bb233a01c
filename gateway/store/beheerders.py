"""The operators of the console: their accounts, attempts to log in and sessions, and the log of what they did."""

import hmac
import re
import secrets
import unicodedata
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from typing import NamedTuple

import sqlalchemy as sa

from berichten.base import BrpError, Cause, datum
from gateway.store.database import Store
from gateway.store.schema import Id, metadata
from gateway.store.taken import SYSTEEM

PASSWORD_LENGTH = range(12, 257)
IDLE, LONGEST = timedelta(minutes=30), timedelta(hours=12)
WINDOW, TRIES_PER_NAME, TRIES_PER_ADDRESS = timedelta(minutes=15), 5, 50
_UNKNOWN = "(onbekend)"
_NAME = re.compile(r"[a-z0-9][a-z0-9._@-]{0,63}")

beheerder = sa.Table(
    "beheerder",
    metadata,
    sa.Column("naam", sa.Text, primary_key=True),
    sa.Column("wachtwoord", sa.Text),  # The hash. A one-time password leaves none behind.
    sa.Column("eenmalig", sa.Boolean, nullable=False),
    sa.Column("laatst_ingelogd", sa.Text),
    sa.Column("alleen_lezen", sa.Boolean, nullable=False, server_default=sa.false()),
)
poging = sa.Table(
    "inlogpoging",
    metadata,
    *(sa.Column(name, sa.Text, nullable=False) for name in ("tijdstip", "naam", "adres")),
)
sessie = sa.Table(
    "sessie",
    metadata,
    sa.Column("token", sa.Text, primary_key=True),
    *(sa.Column(name, sa.Text, nullable=False) for name in ("naam", "begonnen", "gezien")),
)
logboek = sa.Table(
    "logboek",
    metadata,
    sa.Column("id", Id, primary_key=True),
    sa.Column("tijdstip", sa.Text, nullable=False),
    sa.Column("beheerder", sa.Text, nullable=False, index=True),
    sa.Column("handeling", sa.Text, nullable=False),
    sa.Column("onderwerp", sa.Text),
    sa.Column("persoon_id", Id, index=True),
)


class Logregel(NamedTuple):
    """A line of the log. It names a person by id alone."""

    tijdstip: str
    beheerder: str
    handeling: str
    onderwerp: str | None
    persoon_id: int | None


class Account(NamedTuple):
    naam: str
    eenmalig: bool
    laatst_ingelogd: str | None
    alleen_lezen: bool


class Throttled(BrpError):
    """There were too many attempts for a name, whether it exists or not, or from an address."""


def accounts(store: Store) -> list[Account]:
    with store.read() as db:
        return [Account(*row) for row in db.execute(sa.select(*beheerder.c[Account._fields]).order_by("naam"))]


def add(store: Store, naam: str, password: str, now: datetime, *, alleen_lezen: bool = False) -> None:
    naam, hashed = _valid(naam), _hash(password)
    with store.write(exclusive="beheerders") as db:
        if _account(db, naam):
            raise BrpError(f"there is an account {naam} already")
        db.execute(beheerder.insert().values(naam=naam, wachtwoord=hashed, eenmalig=False, alleen_lezen=alleen_lezen))
        record(db, SYSTEEM, "Account aangemaakt" + ", alleen lezen" * alleen_lezen, now, naam)


def set_role(store: Store, naam: str, now: datetime, *, alleen_lezen: bool) -> None:
    """Let an account change things, or only read. The role holds from the account's next request."""
    naam = _valid(naam)
    with store.write(exclusive="beheerders") as db:
        _require(db, naam)
        db.execute(beheerder.update().where(beheerder.c.naam == naam).values(alleen_lezen=alleen_lezen))
        record(db, SYSTEEM, f"Rol gewijzigd: {'alleen lezen' if alleen_lezen else 'alle rechten'}", now, naam)


def may_change(store: Store, naam: str) -> bool:
    with store.read() as db:
        account = _account(db, naam)
    return account is not None and not account["alleen_lezen"]


def set_password(store: Store, naam: str, password: str, now: datetime) -> None:
    """Set a new password, end the account's sessions and lift its throttling."""
    naam, hashed = _valid(naam), _hash(password)
    with store.write(exclusive="beheerders") as db:
        _require(db, naam)
        _reset(store, db, naam, hashed, eenmalig=False)
        record(db, SYSTEEM, "Wachtwoord gewijzigd", now, naam)


def change_own_password(store: Store, naam: str, old: str, new: str, adres: str, now: datetime) -> str | None:
    """Change a password and give the account's one new session, or None if `old` is wrong. Raises Throttled."""
    hashed = _hash(new)
    with _checked(store, naam, old, adres, now) as (db, account):
        if not account:
            record(db, naam, "Wachtwoord wijzigen mislukt", now, adres)
            return None
        _reset(store, db, naam, hashed, eenmalig=False)
        record(db, naam, "Wachtwoord gewijzigd", now, naam)
        return _begin_session(store, db, naam, now)


def one_time_password(store: Store, naam: str, now: datetime) -> str:
    """Make or reset an account, with a random password that works for one login."""
    naam, password = _valid(naam), secrets.token_urlsafe(15)
    hashed = _hash(password)
    with store.write(exclusive="beheerders") as db:
        if not _account(db, naam):
            db.execute(beheerder.insert().values(naam=naam, eenmalig=True))
        _reset(store, db, naam, hashed, eenmalig=True)
        record(db, SYSTEEM, "Eenmalig wachtwoord gemaakt", now, naam)
    return password


def remove(store: Store, naam: str, now: datetime) -> None:
    """Remove an account and end its sessions. What it did stays in the log."""
    naam = _valid(naam)
    with store.write(exclusive="beheerders") as db:
        _require(db, naam)
        for table in (beheerder, sessie):
            db.execute(table.delete().where(table.c.naam == naam))
        record(db, SYSTEEM, "Account verwijderd", now, naam)


def _valid(naam: str) -> str:
    naam = naam.strip().lower()
    if not _NAME.fullmatch(naam) or naam == SYSTEEM.lower():
        raise BrpError(f"a name has 1 to 64 letters, digits and . _ @ -, and is not {SYSTEEM}")
    return naam


def _hash(password: str) -> str:
    from werkzeug.security import generate_password_hash  # Each new store imports this module.

    if len(password) not in PASSWORD_LENGTH or not password.isprintable():
        raise BrpError(
            Cause(
                "account.password.unfit",
                "a password has {low} to {high} printable characters",
                "Een wachtwoord heeft {low} tot {high} gewone tekens.",
                low=PASSWORD_LENGTH[0],
                high=PASSWORD_LENGTH[-1],
            )
        )
    return generate_password_hash(unicodedata.normalize("NFKC", password), "scrypt")


def _matches(hashed: str | None, password: str) -> bool:
    """Check a password. That takes as long without a hash, so the time does not tell which names exist."""
    from werkzeug.security import check_password_hash, generate_password_hash

    password = unicodedata.normalize("NFKC", password)
    if hashed is None:
        generate_password_hash(password, "scrypt")
    return hashed is not None and check_password_hash(hashed, password)


def _account(db: sa.Connection, naam: str) -> sa.RowMapping | None:
    query = beheerder.select().where(beheerder.c.naam == naam)
    return db.execute(query).mappings().first() if _NAME.fullmatch(naam) else None


def _require(db: sa.Connection, naam: str) -> None:
    if not _account(db, naam):
        raise BrpError(f"there is no account {naam}")


def _reset(store: Store, db: sa.Connection, naam: str, hashed: str, *, eenmalig: bool) -> None:
    db.execute(beheerder.update().where(beheerder.c.naam == naam).values(wachtwoord=hashed, eenmalig=eenmalig))
    db.execute(sessie.delete().where(sessie.c.naam == naam))
    db.execute(poging.delete().where(poging.c.naam == _digest(store, naam)))


def _digest(store: Store, text: str) -> str:
    """Hash a token or a typed name before it is stored. A name may be a password in the wrong field."""
    return hmac.new(store.secret, b"beheerders:" + text.encode(errors="replace"), "sha256").hexdigest()


def log_in(store: Store, naam: str, password: str, adres: str, now: datetime) -> str | None:
    """Start a session and give its token, or None for a wrong password. Raises Throttled."""
    naam = naam.strip().lower()
    with _checked(store, naam, password, adres, now) as (db, account):
        if not account:
            record(db, naam if _account(db, naam) else _UNKNOWN, "Inloggen mislukt", now, adres)
            return None
        changes = {"laatst_ingelogd": datum.tijdstip(now), **({"wachtwoord": None} if account["eenmalig"] else {})}
        db.execute(beheerder.update().where(beheerder.c.naam == naam).values(changes))
        db.execute(poging.delete().where(poging.c.naam == _digest(store, naam)))
        record(db, naam, "Ingelogd", now, adres)
        return _begin_session(store, db, naam, now)


@contextmanager
def _checked(
    store: Store, naam: str, password: str, adres: str, now: datetime
) -> Iterator[tuple[sa.Connection, sa.RowMapping | None]]:
    """Open a transaction, and give the account if this is its password. Raises Throttled."""
    with store.write(exclusive="beheerders") as db:
        _count_attempt(db, _digest(store, naam), adres, now)
        account = _account(db, naam)
    is_right = _matches(account["wachtwoord"] if account else None, password)
    with store.write(exclusive="beheerders") as db:
        latest = _account(db, naam)  # The slow check ran outside the lock, and the password may be gone by now.
        yield db, latest if is_right and account and latest and latest["wachtwoord"] == account["wachtwoord"] else None


def _begin_session(store: Store, db: sa.Connection, naam: str, now: datetime) -> str:
    token, moment = secrets.token_urlsafe(32), datum.tijdstip(now)
    db.execute(sessie.delete().where(~_is_alive(now)))
    db.execute(sessie.insert().values(token=_digest(store, token), naam=naam, begonnen=moment, gezien=moment))
    return token


def _count_attempt(db: sa.Connection, naam: str, adres: str, now: datetime) -> None:
    """Count an attempt before it is checked, so that many at once get no more tries."""
    db.execute(poging.delete().where(poging.c.tijdstip <= datum.tijdstip(now - WINDOW)))
    for same, most in ((poging.c.naam == naam, TRIES_PER_NAME), (poging.c.adres == adres, TRIES_PER_ADDRESS)):
        if db.execute(sa.select(sa.func.count()).where(same)).scalar_one() >= most:
            raise Throttled("too many attempts")
    db.execute(poging.insert().values(tijdstip=datum.tijdstip(now), naam=naam, adres=adres))


def _is_alive(now: datetime) -> sa.ColumnElement[bool]:
    return (sessie.c.gezien > datum.tijdstip(now - IDLE)) & (sessie.c.begonnen > datum.tijdstip(now - LONGEST))


def operator_of(store: Store, token: str, now: datetime, *, is_active: bool = True) -> str | None:
    """Whose session this is, if it still lives. Activity puts off its end."""
    mine = sessie.c.token == _digest(store, token)
    with store.read() as db:
        found = db.execute(sa.select(sessie.c.naam, sessie.c.gezien).where(mine, _is_alive(now))).first()
    if found and is_active and found.gezien < datum.tijdstip(now - timedelta(minutes=1)):
        with store.write() as db:
            db.execute(sessie.update().where(mine).values(gezien=datum.tijdstip(now)))
    return found.naam if found else None


def log_out(store: Store, token: str, naam: str, now: datetime) -> None:
    mine = sessie.c.token == _digest(store, token)
    with store.write() as db:
        db.execute(sessie.delete().where(mine))
        record(db, naam, "Uitgelogd", now)


def record(
    db: sa.Connection,
    naam: str,
    handeling: str,
    now: datetime,
    onderwerp: str | None = None,
    personen: Collection[int | None] = (),
) -> None:
    """Write a line in the log for each person, or one line if there are no persons."""
    lines = [Logregel(datum.tijdstip(now), naam, handeling, onderwerp, id_) for id_ in personen or [None]]
    db.execute(logboek.insert(), [line._asdict() for line in lines])


def logregels(
    db: sa.Connection, limit: int, offset: int = 0, *, naam: str | None = None, persoon_id: int | None = None
) -> list[Logregel]:
    """List the lines of the log, newest first."""
    query = sa.select(*logboek.c[Logregel._fields]).order_by(logboek.c.id.desc()).limit(limit).offset(offset)
    for column, value in ((logboek.c.beheerder, naam), (logboek.c.persoon_id, persoon_id)):
        query = query.where(column == value) if value else query
    return [Logregel(*row) for row in db.execute(query)]
