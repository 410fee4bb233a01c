"""What a load keeps for the operator: lists of which it is unclear who they are, and changes that it cannot apply."""

from collections.abc import Collection
from enum import StrEnum
from typing import NamedTuple

import sqlalchemy as sa

from gateway.store.schema import Id, metadata

aangehouden = sa.Table(
    "aangehouden",
    metadata,
    sa.Column("id", Id, primary_key=True),
    sa.Column("soort", sa.Text, nullable=False),
    sa.Column("reden", sa.Text, nullable=False),
    sa.Column("toelichting", sa.Text, nullable=False),
    sa.Column("ontvangen", sa.Text, nullable=False),
    sa.Column("bron", sa.Text, nullable=False),
    sa.Column("bericht", sa.Text, nullable=False),
    sa.Column("bsn", sa.Text, index=True),
    sa.Column("anummer", sa.Text, index=True),
    sa.Column("vingerafdruk", sa.LargeBinary, nullable=False, index=True),
    sa.Column("inhoud", sa.LargeBinary, nullable=False),
    sqlite_autoincrement=True,
)
_row = aangehouden.c


class Kind(StrEnum):
    CONFLICT = "conflict"
    CHANGE = "change"


class Why(StrEnum):
    """The names are stored; the values are for the operator."""

    OTHER_PERSON = "a stored person has this number, but another name or birth"
    OTHER_NUMBERS = "a stored person has one of these numbers, and nothing explains why the other differs"
    OTHER_HISTORY = "a stored person has these numbers, but has had other ones before"
    OTHER_PAST = "a stored person has this A-nummer, name and birth, but none of these handelingen"
    NOTHING_TO_COMPARE = "a stored person once had this number, and there is no name or birth to compare"
    GIVEN_UP_NUMBER = "it is newer than a stored person who has given up this number"
    SEVERAL_PERSONS = "it can be about more than one stored person"
    UNKNOWN_PERSON = "no stored person has this A-nummer"
    NO_LIJST = "the person was not loaded from LO3, so there is no list to change"
    DOES_NOT_FIT = "it does not fit the stored list"
    INVALID = "it would make the stored list invalid"
    WAITS = "it waits behind an earlier message about this person"


class Held(NamedTuple):
    id: int
    kind: Kind
    why: Why
    detail: str
    """More about the cause, without personal data. It may be empty."""
    ontvangen: str
    bron: str
    """The file and line that it came from."""
    bericht: str
    """The type of an LO3 message, or `BRP0200`."""
    bsn: str | None
    anummer: str | None
    vingerafdruk: bytes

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
    """Gives its id, which is the store's to choose."""
    values = (held.kind.value, held.why.name, *held[3:], inhoud)
    key = db.execute(aangehouden.insert(), dict(zip(_row.keys()[1:], values, strict=True))).inserted_primary_key
    assert key
    return int(key[0])


def entries(db: sa.Connection, kind: Kind, limit: int | None = None, offset: int = 0) -> list[Held]:
    """Oldest first."""
    return _read(db, _SELECT.where(_row.soort == kind.value).limit(limit).offset(offset))


def count(db: sa.Connection, kind: Kind) -> int:
    return db.execute(sa.select(sa.func.count()).where(_row.soort == kind.value)).scalar_one()


def find(db: sa.Connection, id_: int) -> Held | None:
    return next(iter(_read(db, _SELECT.where(_row.id == id_))), None)


def about(db: sa.Connection, numbers: Collection[str]) -> list[Held]:
    """All that has one of these as its BSN or A-nummer, oldest first."""
    return _read(db, _SELECT.where(_row.bsn.in_(numbers) | _row.anummer.in_(numbers)))


def of_type(db: sa.Connection, bericht: str) -> list[Held]:
    return _read(db, _SELECT.where(_row.bericht == bericht))


def is_empty(db: sa.Connection) -> bool:
    return db.scalar(sa.select(_row.id).limit(1)) is None


def holds(db: sa.Connection, vingerafdruk: bytes) -> bool:
    return db.scalar(sa.select(_row.id).where(_row.vingerafdruk == vingerafdruk).limit(1)) is not None


def inhoud(db: sa.Connection, id_: int) -> bytes:
    data: bytes = db.execute(sa.select(_row.inhoud).where(_row.id == id_)).scalar_one()
    return data


def set_reason(db: sa.Connection, id_: int, why: Why, detail: str) -> None:
    db.execute(aangehouden.update().where(_row.id == id_).values(reden=why.name, toelichting=detail))


def remove(db: sa.Connection, id_: int) -> None:
    db.execute(aangehouden.delete().where(_row.id == id_))
