"""Selectietaken, with the history of their status."""

from datetime import date, datetime
from enum import StrEnum
from typing import NamedTuple

import msgspec
import sqlalchemy as sa

from berichten.base import BrpError, Cause, causes, datum
from gateway.store.protocol import Aantekening
from gateway.store.schema import CauseText, metadata

SYSTEEM = "Systeem"
MAX_ID = 2**31 - 1


class Status(StrEnum):
    GEPLAND = "Gepland"
    """Planned, but not yet released by a second account (R2862)."""
    UITVOERBAAR = "Uitvoerbaar"
    AUTORISATIE_GEWIJZIGD = "Autorisatie gewijzigd"
    GEANNULEERD = "Geannuleerd"
    IN_UITVOERING = "In uitvoering"
    MISLUKT = "Uitvoering mislukt"
    AFGEBROKEN = "Uitvoering afgebroken"
    CONTROLEREN = "Controleren"
    AFGEKEURD = "Afgekeurd"
    UITGEVOERD = "Selectie uitgevoerd"
    TE_LEVEREN = "Te leveren"
    NIET_GELEVERD = "Niet geleverd"
    TE_PROTOCOLLEREN = "Te protocolleren"
    ZONDER_PROTOCOLLERING = "Geleverd zonder protocollering"
    IN_PROTOCOLLERING = "Protocollering in uitvoering"
    BESTAND_NIET_GEVONDEN = "Te protocolleren bestand niet gevonden"
    GEPROTOCOLLEERD = "Protocollering uitgevoerd"
    PROTOCOLLERING_AFGEBROKEN = "Protocollering afgebroken"
    PROTOCOLLERING_MISLUKT = "Protocollering mislukt"


class Opmerking(StrEnum):
    """What an operator should know of the file of a selectielijst. The values are stored."""

    VERBORGEN_REGEL = "verborgen regel"
    VERBORGEN_KOLOM = "verborgen kolom"
    VERBORGEN_BLAD = "verborgen blad"
    ANDER_BLAD = "ander blad"
    BOVEN_DE_KOP = "boven de kop"
    OVERGESLAGEN = "overgeslagen"
    BUITEN_DE_KOLOM = "buiten de kolom"
    DUBBEL = "dubbel"


class Waarschuwing(NamedTuple):
    opmerking: Opmerking
    aantal: int
    plaatsen: list[str]
    """The first few lines or sheets."""

    @property
    def waar(self) -> str:
        return ", ".join(self.plaatsen) + ", ..." * (self.aantal > len(self.plaatsen))


class Peilmomenten(NamedTuple):
    materieel: date | None
    formeel: datetime | None


class Uitkomst(msgspec.Struct, frozen=True):
    """What a run that succeeded has made."""

    personen: int
    sets: int
    reeks: str
    """What the referentienummers of its sets begin with."""
    zonder_persoon: int = 0
    """How many numbers of the selectielijst are nobody's."""
    aantekening: Aantekening | None = None
    """What the protocollering of all its persons has in common; None under R2578."""
    protocol_sha256: str | None = None
    lijst: dict[str, int] = {}
    """How many numbers of the selectielijst met each `Lot`."""


class Taak(msgspec.Struct, frozen=True, kw_only=True):
    id: int
    dienst: int
    toegang: int
    partij: str
    datum_planning: date
    periodiek: bool = False
    peilmoment_materieel: date | None = None
    peilmoment_formeel: datetime | None = None
    """The peilmomenten that were asked for, until a run fills in those that it used (R2678)."""
    gevraagd: Peilmomenten | None = None
    """The peilmomenten that were asked for, kept when a run fills in the others."""
    lijst: str | None = None
    """The name of its selectielijst."""
    waarschuwingen: list[Waarschuwing] = []
    """The warnings about the file of that list."""
    status: Status = Status.UITVOERBAAR
    toelichting: str | None = None
    datum_uitvoer: date | None = None
    map: str | None = None
    """The folder of its files."""
    uitkomst: Uitkomst | None = None
    run: str | None = None
    """The name of the lock of the process that works on the task, if one does."""
    gedaan: int = 0
    totaal: int = 0
    """The progress of the run, or of the protocollering, in persons."""
    gestopt_door: str | None = None


class Statusregel(NamedTuple):
    """R2692: a status lapses at the tijdstip of the next."""

    tijdstip: str
    status: str
    door: str
    toelichting: str | None


taak = sa.Table(
    "selectietaak",
    metadata,
    sa.Column("id", sa.Integer, primary_key=True, autoincrement=False),
    sa.Column("dienst", sa.Integer, nullable=False),
    sa.Column("status", sa.Text, nullable=False, index=True),
    sa.Column("gegevens", sa.Text, nullable=False),  # The whole Taak, as JSON.
)
historie = sa.Table(
    "selectietaak_status",
    metadata,
    sa.Column("id", sa.Integer, primary_key=True),
    sa.Column("taak", sa.Integer, sa.ForeignKey(taak.c.id), nullable=False, index=True),
    *(sa.Column(name, sa.Text, nullable=False) for name in ("tijdstip", "status", "door")),
    sa.Column("toelichting", CauseText),
)
selectielijst = sa.Table(
    "selectielijst",
    metadata,
    sa.Column("taak", sa.Integer, sa.ForeignKey(taak.c.id), primary_key=True, autoincrement=False),
    sa.Column("nummers", sa.Text, nullable=False),
)


def _read(db: sa.Connection, *where: sa.ColumnElement[bool]) -> list[Taak]:
    found = db.scalars(sa.select(taak.c.gegevens).where(*where).order_by(taak.c.id))
    stored = (msgspec.json.decode(gegevens, type=Taak) for gegevens in found)
    return [
        msgspec.structs.replace(each, toelichting=each.toelichting and causes.load(each.toelichting)) for each in stored
    ]


def get(db: sa.Connection, id_: int) -> Taak:
    for found in _read(db, taak.c.id == id_) if 0 <= id_ <= MAX_ID else ():
        return found
    raise BrpError(Cause("taak.unknown", "there is no task {id}", "Taak {id} bestaat niet.", id=id_))


def find(db: sa.Connection, *statussen: Status, dienst: int | None = None) -> list[Taak]:
    """List the tasks that have one of these statussen, or all tasks if none is given. Oldest first."""
    where: list[sa.ColumnElement[bool]] = [taak.c.status.in_(statussen)] if statussen else []
    return _read(db, *where) if dienst is None else _read(db, *where, taak.c.dienst == dienst)


def last_id(db: sa.Connection) -> int:
    return db.scalar(sa.select(sa.func.max(taak.c.id))) or 0


def _row(new: Taak) -> dict[str, object]:
    gegevens = msgspec.json.encode(new, enc_hook=causes.dump).decode()
    return {"id": new.id, "dienst": new.dienst, "status": new.status, "gegevens": gegevens}


def add(db: sa.Connection, new: Taak, nummers: frozenset[str] | None, door: str, now: datetime) -> Taak:
    db.execute(taak.insert(), _row(new))
    if nummers is not None:
        db.execute(selectielijst.insert(), {"taak": new.id, "nummers": " ".join(nummers)})
    return set_status(db, new, new.status, door, now)


def update(db: sa.Connection, old: Taak, **changes: object) -> Taak:
    new = msgspec.structs.replace(old, **changes)
    db.execute(taak.update().where(taak.c.id == new.id), _row(new))
    return new


def set_status(
    db: sa.Connection, old: Taak, status: Status, door: str, now: datetime, why: str | None = None, **changes: object
) -> Taak:
    """R2692: each status is kept, with who gave it and when."""
    db.execute(historie.insert(), {"taak": old.id, **Statusregel(datum.tijdstip(now), status, door, why)._asdict()})
    return update(db, old, **{"run": None, "gestopt_door": None, **changes}, status=status, toelichting=why)


def statussen(db: sa.Connection, id_: int) -> list[Statusregel]:
    query = sa.select(*(historie.c[name] for name in Statusregel._fields)).where(historie.c.taak == id_)
    return [Statusregel(*row) for row in db.execute(query.order_by(historie.c.id))]


def nummers(db: sa.Connection, of: Taak) -> frozenset[str] | None:
    """The numbers on the selectielijst of a task, if it has one."""
    if of.lijst is None:
        return None
    return frozenset(
        db.execute(sa.select(selectielijst.c.nummers).where(selectielijst.c.taak == of.id)).one()[0].split()
    )
