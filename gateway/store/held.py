"""The held messages: whole lists of which the person or the order is unclear, and changes that cannot be applied."""

from collections.abc import Collection
from enum import StrEnum
from typing import NamedTuple

import sqlalchemy as sa

from gateway.store.journal import journaal
from gateway.store.schema import CauseText, Id, metadata
from gateway.store.staged import Staged

aangehouden = sa.Table(
    "aangehouden",
    metadata,
    sa.Column("id", Id, primary_key=True),
    sa.Column("soort", sa.Text, nullable=False),
    sa.Column("reden", sa.Text, nullable=False),
    sa.Column("toelichting", CauseText, nullable=False),
    sa.Column("ontvangen", sa.Text, nullable=False),
    sa.Column("bron", sa.Text, nullable=False),
    sa.Column("bericht", sa.Text, nullable=False),
    sa.Column("bsn", sa.Text, index=True),
    sa.Column("anummer", sa.Text, index=True),
    sa.Column("vingerafdruk", sa.LargeBinary, nullable=False, index=True),
    sa.Column("inhoud", sa.LargeBinary, nullable=False),
    sa.Column("nieuw_anummer", sa.Text, index=True),
    sa.Column("journaal_id", sa.BigInteger, nullable=False, server_default="0"),
    sqlite_autoincrement=True,
)
_row = aangehouden.c


class Kind(StrEnum):
    CONFLICT = "conflict"
    CHANGE = "change"


class Why(StrEnum):
    """Why a message is held. The names are stored; the values are for the operator."""

    OTHER_PERSON = "a stored person has this number, but another name or birth"
    OTHER_NUMBERS = "a stored person has one of these numbers, and nothing explains why the other differs"
    OTHER_HISTORY = "a stored person has these numbers, but has had other ones before"
    OTHER_PAST = "a stored person has this A-nummer, name and birth, but none of these handelingen"
    NOTHING_TO_COMPARE = "a stored person once had this number, and there is no name or birth to compare"
    """A reason that only earlier releases gave, as is the one before it."""
    GIVEN_UP_NUMBER = "it is newer than a stored person who has given up this number"
    SEVERAL_PERSONS = "it can be about more than one stored person"
    UNKNOWN_PERSON = "no stored person has this A-nummer"
    NO_LIJST = "the person was not loaded from LO3, so there is no list to change"
    DOES_NOT_FIT = "it does not fit the stored list"
    INVALID = "it would make the stored list invalid"
    WAITS = "it waits behind an earlier message about this person"
    LIFTS_A_BAR = "it would lift a bar, and nothing proves that it is later than that bar"
    MAY_BE_OLDER = "it may be older than what is stored"
    CUT_DOWN = "only its numbers and its bar are kept"


UNPROVEN = (Why.LIFTS_A_BAR, Why.MAY_BE_OLDER, Why.CUT_DOWN)
"""The reasons for which a message is held although it is clear whom it is about."""


class Held(NamedTuple):
    id: int
    kind: Kind
    why: Why
    detail: str
    """More about the cause, without personal data. It may be empty."""
    ontvangen: str
    origin: str
    """The file and line that it came from."""
    bericht: str
    """The type of an LO3 message, or `BRP0200`."""
    bsn: str | None
    anummer: str | None
    vingerafdruk: bytes
    nieuw_anummer: str | None = None
    """The new A-nummer that a change gives, as a Wa11 does."""
    journal_id: int = 0

    @property
    def is_about_identity(self) -> bool:
        """Whether it is a whole list of which it is unclear who it is."""
        return self.kind is Kind.CONFLICT and self.why not in UNPROVEN

    @property
    def cause(self) -> str:
        return f"{self.why}: {self.detail}" if self.detail else self.why

    @property
    def numbers(self) -> list[str]:
        return [number for number in (self.bsn, self.anummer) if number]


_SELECT = sa.select(*(column for column in _row if column is not _row.inhoud)).order_by(_row.id)


def _read(db: sa.Connection, query: sa.Executable) -> list[Held]:
    return [Held(id_, Kind(soort), Why[reden], *rest) for id_, soort, reden, *rest in db.execute(query)]


def add(db: sa.Connection, held: Held, inhoud: bytes) -> int:
    """Store a held message with its content, and give the id that the store chose for it."""
    values = dict(zip(_SELECT.selected_columns.keys()[1:], (held.kind.value, held.why.name, *held[3:]), strict=True))
    key = db.execute(aangehouden.insert(), {**values, "inhoud": inhoud}).inserted_primary_key
    assert key
    return int(key[0])


def entries(db: sa.Connection, kind: Kind, limit: int | None = None, offset: int = 0) -> list[Held]:
    """The held messages of one kind, oldest first."""
    return _read(db, _SELECT.where(_row.soort == kind.value).limit(limit).offset(offset))


def count(db: sa.Connection, kind: Kind) -> int:
    return db.execute(sa.select(sa.func.count()).where(_row.soort == kind.value)).scalar_one()


def find(db: sa.Connection, id_: int) -> Held | None:
    return next(iter(_read(db, _SELECT.where(_row.id == id_))), None)


def about(db: sa.Connection, numbers: Collection[str]) -> list[Held]:
    """All that has one of these as its BSN or A-nummer, oldest first."""
    return _read(db, _SELECT.where(_row.bsn.in_(numbers) | _row.anummer.in_(numbers))) if numbers else []


def numbers_among(db: sa.Connection, numbers: Collection[str]) -> set[str]:
    """Those of these numbers that a held message is about, or would give to a person."""
    columns = (_row.bsn, _row.anummer, _row.nieuw_anummer)
    return {number for column in columns for number in db.scalars(sa.select(column).where(column.in_(numbers)))}


_STREAM = sa.select(journaal.c.reeks).where(journaal.c.id == _row.journaal_id).scalar_subquery()
_FIRST_BLOCKING = (
    sa.select(_row.id)
    .where(
        _row.anummer == sa.bindparam("anummer"),
        (_row.soort == Kind.CHANGE.value)
        | sa.and_(*(_row.reden != why.name for why in UNPROVEN))
        | (sa.bindparam("stream") == _STREAM),
    )
    .order_by(_row.id)
    .limit(1)
)


def is_blocked(db: sa.Connection, anummer: str, stream: bytes, own_id: int | None) -> bool:
    """Whether a change must wait behind an earlier message with its A-nummer. Pass its own id if it is held.

    A whole list that may be old holds up only what follows it in its own file, or in the mailbox.
    """
    first: int | None = db.scalar(_FIRST_BLOCKING, {"anummer": anummer, "stream": stream})
    return first is not None and (own_id is None or first < own_id)


def renumbered_from(db: sa.Connection, anummers: Collection[str]) -> set[str]:
    """The new numbers that held changes give to a person with one of these."""
    query = sa.select(_row.nieuw_anummer).where(_row.anummer.in_(anummers))
    return set(filter(None, db.scalars(query)))


def renumbered_to(db: sa.Connection, anummers: Collection[str]) -> set[str]:
    """The old numbers of the persons to whom a held change gives one of these."""
    return set(db.scalars(sa.select(_row.anummer).where(_row.nieuw_anummer.in_(anummers))))


def is_empty(db: sa.Connection) -> bool:
    return db.scalar(sa.select(_row.id).limit(1)) is None


def inhoud(db: sa.Connection, id_: int) -> bytes:
    data: bytes = db.execute(sa.select(_row.inhoud).where(_row.id == id_)).scalar_one()
    return data


def set_reason(db: sa.Connection, id_: int, why: Why, detail: str) -> None:
    db.execute(aangehouden.update().where(_row.id == id_).values(reden=why.name, toelichting=detail))


def replace_content(db: sa.Connection, id_: int, staged: Staged) -> None:
    """Put what is left of a message that has been cut down in its place."""
    values = {"inhoud": staged.pack(), "bsn": staged.bsn, "toelichting": staged.fault}
    db.execute(aangehouden.update().where(_row.id == id_).values(values))


def remove(db: sa.Connection, id_: int) -> None:
    db.execute(aangehouden.delete().where(_row.id == id_))
