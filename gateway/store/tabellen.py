"""The national tables that the operator has loaded: what each code of a country, gemeente and so on stands for."""

import time
from collections.abc import Mapping
from weakref import WeakKeyDictionary

import sqlalchemy as sa

from gateway.store.schema import metadata

Namen = Mapping[str, Mapping[str, str]]
"""The meanings of codes, by the name of a table and then by code."""

tabelregel = sa.Table(
    "tabelregel",
    metadata,
    sa.Column("tabel", sa.Text, primary_key=True),
    sa.Column("code", sa.Text, primary_key=True),
    sa.Column("omschrijving", sa.Text, nullable=False),
)

_FRESH_SECONDS = 60
_known: WeakKeyDictionary[sa.Engine, tuple[float, Namen]] = WeakKeyDictionary()


def replace(db: sa.Connection, tabel: str, omschrijvingen: Mapping[str, str]) -> None:
    db.execute(tabelregel.delete().where(tabelregel.c.tabel == tabel))
    _insert(db, tabel, omschrijvingen)


def update(db: sa.Connection, tabel: str, omschrijvingen: Mapping[str, str]) -> None:
    """Add or change these codes, and leave the others as they are."""
    db.execute(tabelregel.delete().where(tabelregel.c.tabel == tabel, tabelregel.c.code.in_(list(omschrijvingen))))
    _insert(db, tabel, omschrijvingen)


def _insert(db: sa.Connection, tabel: str, omschrijvingen: Mapping[str, str]) -> None:
    rows = [{"tabel": tabel, "code": code, "omschrijving": text} for code, text in omschrijvingen.items()]
    db.execute(tabelregel.insert(), rows)
    _known.pop(db.engine, None)


def namen(db: sa.Connection) -> Namen:
    """The tables that are in the store. What another process changes shows within a minute."""
    known = _known.get(db.engine)
    if known is None or known[0] < time.monotonic():
        found: dict[str, dict[str, str]] = {}
        for tabel, code, omschrijving in db.execute(tabelregel.select()):
            found.setdefault(tabel, {})[code] = omschrijving
        known = _known[db.engine] = time.monotonic() + _FRESH_SECONDS, found
    return known[1]
