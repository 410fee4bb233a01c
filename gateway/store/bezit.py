"""What each application has been sent of each person. `gateway.levering.bezit` explains the rule that rests on it."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

import sqlalchemy as sa

from gateway.store.database import insert_many
from gateway.store.schema import Id, instelling, metadata

bezit = sa.Table(
    "bezit",
    metadata,
    sa.Column("persoon_id", Id, primary_key=True, autoincrement=False),
    sa.Column("toegang", sa.Integer, primary_key=True, autoincrement=False),
    sa.Column("dienst", sa.Integer, primary_key=True, autoincrement=False),
    sa.Column("versie", sa.Text),
    sa.Column("rechten", sa.Text, nullable=False),
    sa.Index("ix_bezit_toegang", "toegang"),
)
_row = bezit.c
_OF_PERSON = _row.persoon_id == sa.bindparam("id")
_SELECT = sa.select(_row.toegang, _row.dienst, _row.versie, _row.rechten).where(_OF_PERSON)
_DELETE = bezit.delete().where(_OF_PERSON)
_LAST_UNRECORDED = "bezit_onbekend_tot_en_met"
"""The instelling with the id of the last person who was in the store before it had this table."""


class Holder(NamedTuple):
    """An application, under one of its diensten."""

    toegang: int
    dienst: int


class Copy(NamedTuple):
    """What a holder has of a person once its waiting messages have arrived. Both fields are hashes."""

    versie: str | None
    """The version of the person. It is None when a message was lost, so that we do not know."""
    rechten: str
    """The rights under which it got that version."""


def copies(db: sa.Connection, persoon_id: int) -> dict[Holder, Copy]:
    rows = db.execute(_SELECT, {"id": persoon_id})
    return {Holder(toegang, dienst): Copy(versie, rechten) for toegang, dienst, versie, rechten in rows}


def save(db: sa.Connection, persoon_id: int, copies: Mapping[Holder, Copy]) -> None:
    """Replace all copies of a person, whom the caller has read `for_update`."""
    db.execute(_DELETE, {"id": persoon_id})
    insert_many(db, bezit, [(persoon_id, *holder, *copy) for holder, copy in copies.items()])


def forget(db: sa.Connection, persoon_id: int, toegang: int) -> None:
    """Note that the application no longer has the person."""
    db.execute(_DELETE.where(_row.toegang == toegang), {"id": persoon_id})


def doubt(db: sa.Connection, persoon_id: int, toegang: int, except_diensten: Collection[int]) -> None:
    """Note that we no longer know which version the application has."""
    is_theirs = _row.persoon_id == persoon_id, _row.toegang == toegang, _row.dienst.not_in(except_diensten)
    db.execute(bezit.update().where(*is_theirs).values(versie=None))


def is_unrecorded(db: sa.Connection, persoon_id: int) -> bool:
    """Whether an earlier release may have sent this person, which kept no record of who has whom."""
    last = db.scalar(sa.select(instelling.c.waarde).where(instelling.c.naam == _LAST_UNRECORDED))
    return persoon_id <= int(last or 0)


def count(db: sa.Connection, toegang: int) -> int:
    """The number of persons that an application has."""
    return db.execute(sa.select(sa.func.count(_row.persoon_id.distinct())).where(_row.toegang == toegang)).scalar_one()
