"""Following at the register: the applications that wait for a person, and the afnemersindicaties that we placed."""

from collections.abc import Collection
from enum import StrEnum
from typing import NamedTuple

import sqlalchemy as sa

from gateway.store import verzoeken
from gateway.store.schema import Id, metadata
from gateway.store.verzoeken import Nummers, verzoek

aspirant = sa.Table(
    "aspirant",
    metadata,
    sa.Column("id", Id, primary_key=True),
    sa.Column("stand", sa.Text, nullable=False, index=True),
    sa.Column("sinds", sa.Text, nullable=False),
    sa.Column("bsn", sa.Text, index=True),
    sa.Column("anummer", sa.Text, index=True),
    sa.Column("partij", sa.Text, nullable=False),
    sa.Column("leveringsautorisatie", sa.Integer, nullable=False),
    sa.Column("toegang", sa.Integer, nullable=False),
    sa.Column("dienst", sa.Integer, nullable=False),
    sa.Column("verzoek_id", Id, index=True),
    sa.Column("aanvang", sa.Text),
    sa.Column("einde", sa.Text),
    sa.Column("sleutel", sa.Text),
    sa.Column("fo01", sa.LargeBinary),
    sa.Column("verwijderd_door", sa.Text),
    sqlite_autoincrement=True,
)
plaatsing = sa.Table(
    "plaatsing",
    metadata,
    sa.Column("id", Id, primary_key=True),
    sa.Column("anummer", sa.Text, nullable=False, index=True),
    sa.Column("persoon_id", Id, index=True),
    sa.Column("vanaf_id", Id, nullable=False),
    sa.Column("nagezien", sa.Text, nullable=False, index=True),
    sa.Column("losgelaten", sa.Text),
    sqlite_autoincrement=True,
)
NEVER = ""
"""The `nagezien` of a placement that is to be looked at in the next round."""


class Stand(StrEnum):
    WAITING = "wacht"
    REFUSED = "geweigerd"
    WITHDRAWN = "ingetrokken"


class Aspirant(NamedTuple):
    """An application's request to follow somebody whom the store could not give it."""

    id: int
    stand: str
    sinds: str
    bsn: str | None
    anummer: str | None
    partij: str
    leveringsautorisatie: int
    toegang: int
    dienst: int
    verzoek_id: int | None
    """The question to the register for whose answer it waits."""
    aanvang: str | None
    einde: str | None
    sleutel: str | None
    """A StUF application's own key of the person."""
    fo01: bytes | None
    """The fault that a StUF application gets if the request is refused."""
    verwijderd_door: str | None
    """The referentienummer of the StUF message that withdrew the request."""

    @property
    def nummers(self) -> Nummers:
        return Nummers(self.bsn, self.anummer)


class Plaatsing(NamedTuple):
    """An afnemersindicatie that we placed at the register, for a person whom the store did not have."""

    id: int
    anummer: str
    persoon_id: int | None
    """The id of the person, once it is stored. The list may be held as a conflict first."""
    vanaf_id: int
    """The id that was free when the list came. A person with a lower one was in the store already."""
    nagezien: str
    """The day on which we last checked that the person has a follower."""
    losgelaten: str | None
    """When the register confirmed that the afnemersindicatie is gone."""


IS_WAITING = aspirant.c.stand == Stand.WAITING.value
IS_READY = sa.and_(IS_WAITING, ~sa.exists().where(verzoek.c.id == aspirant.c.verzoek_id, verzoeken.IS_OPEN))
"""The condition that an aspirant has nothing more to expect from the register."""


def naming(table: sa.Table, numbers: Collection[str | None]) -> sa.ColumnElement[bool]:
    """The condition that a row of `aspirant` or `verzoek` has one of these as its BSN or A-nummer."""
    given = [number for number in numbers if number]
    return table.c.bsn.in_(given) | table.c.anummer.in_(given)


def aspirants(db: sa.Connection, *conditions: sa.ColumnElement[bool], limit: int | None = None) -> list[Aspirant]:
    query = aspirant.select().where(*conditions).order_by(aspirant.c.id).limit(limit)
    return [Aspirant(*found) for found in db.execute(query)]


def plaatsingen(db: sa.Connection, *conditions: sa.ColumnElement[bool], limit: int | None = None) -> list[Plaatsing]:
    query = plaatsing.select().where(*conditions).order_by(plaatsing.c.nagezien, plaatsing.c.id).limit(limit)
    return [Plaatsing(*found) for found in db.execute(query)]


def is_placed(db: sa.Connection, persoon_id: int) -> bool:
    """Whether the register has an afnemersindicatie for this person that we placed."""
    return bool(plaatsingen(db, plaatsing.c.persoon_id == persoon_id, plaatsing.c.losgelaten.is_(None)))


def update_plaatsing(db: sa.Connection, id_: int, **values: object) -> None:
    db.execute(plaatsing.update().where(plaatsing.c.id == id_), values)


def remove_plaatsing(db: sa.Connection, id_: int) -> None:
    db.execute(plaatsing.delete().where(plaatsing.c.id == id_))
