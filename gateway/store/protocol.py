"""LV.1.PB, the protocollering: who got whose data."""

from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from itertools import repeat
from typing import NamedTuple

import sqlalchemy as sa

from berichten.autorisatie import Grant, Historievorm
from berichten.base import datum
from berichten.regels import Historiefilter
from gateway.store import doorgevraagd, gegevenssoorten, index
from gateway.store.database import insert_many
from gateway.store.personen import Stored
from gateway.store.schema import Id, metadata

NIET_VERZONDEN = "niet verzonden"
"""The message never left the gateway."""
NIET_AANGENOMEN = "niet aangenomen"
"""The message left, so the partner may have seen it, but it never said that it took it."""


class Periode(NamedTuple):
    """The stretch of material and formal time that a delivery was about. None is open."""

    aanvang_materieel: str | None = None
    einde_materieel: str | None = None
    aanvang_formeel: str | None = None
    einde_formeel: str | None = None

    @classmethod
    def of(cls, historiefilter: Historiefilter | None, now: datetime) -> "Periode":
        """R1617-R1620 for a question with peilmomenten. Without a filter it is all time up to now."""
        asked = historiefilter or Historiefilter(Historievorm.MATERIEEL_FORMEEL, datum.systeemdatum(now), now)
        formeel = datum.tijdstip(asked.formeel)
        return cls(
            asked.materieel.isoformat() if asked.vorm is Historievorm.GEEN else None,
            (asked.materieel + timedelta(days=1)).isoformat(),
            None if asked.vorm is Historievorm.MATERIEEL_FORMEEL else formeel,
            formeel,
        )


class Aantekening(NamedTuple):
    """One person in one delivery (R1613-R1615, R2236). It keeps the partij's name, which may leave the file later."""

    persoon_id: int
    laatste_wijziging: str | None
    tijdstip: str
    partij: str
    partij_naam: str
    leveringsautorisatie: int
    toegang: int
    dienst: int
    soort_dienst: str
    referentienummer: str
    aanvang_materieel: str | None
    einde_materieel: str | None
    aanvang_formeel: str | None
    einde_formeel: str | None
    handeling: str | None = None
    soort_synchronisatie: str | None = None
    scope: str | None = None
    afloop: str | None = None
    """`NIET_VERZONDEN` or `NIET_AANGENOMEN`, for a message that was taken out of the outbox."""
    reden: str | None = None
    """Why it was taken out: an `outbox.Reden`."""
    gegevens: str | None = None
    """The kinds of data that the message held, by `gegevenssoorten.of`. The first release did not keep them."""
    leveringsautorisatie_naam: str | None = None
    doel: str | None = None
    dienst_naam: str | None = None
    """The name of the dienst. It and the two fields before it are as they were then; earlier releases kept none."""


_NUMBERS = {"persoon_id": Id, "leveringsautorisatie": sa.Integer(), "toegang": sa.Integer(), "dienst": sa.Integer()}
protocol = sa.Table(
    "protocol",
    metadata,
    *(sa.Column(name, _NUMBERS.get(name, sa.Text())) for name in Aantekening._fields),
    sa.Index("ix_protocol_persoon_id", "persoon_id"),
    sa.Index("ix_protocol_partij_tijdstip", "partij", "tijdstip"),
)


def aantekeningen(
    grant: Grant,
    personen: Iterable[Stored],
    referentienummer: str,
    now: datetime,
    periode: Periode,
    *,
    handeling: str | None = None,
    soort_synchronisatie: str | None = None,
    scope: Iterable[str] = (),
    delen: Iterable[Iterable[str]] | None = None,
) -> list[Aantekening]:
    """Make the records of one message, one for each person. There are none where R1995 exempts it.

    `delen` has, for each of the persons, the tags of its parts that the message holds.
    """
    if not grant.is_protocolled:
        return []
    moment = datum.tijdstip(now)
    partner = grant.partij.code, grant.partij.naam, grant.leveringsautorisatie.id, grant.toegang.id
    dienst = grant.dienst.id, grant.dienst.soort.value
    periode = periode._replace(einde_formeel=periode.einde_formeel or moment)
    details = handeling, soort_synchronisatie, " ".join(sorted(scope)) or None
    common = moment, *partner, *dienst, referentienummer, *periode, *details
    naam, doel = grant.leveringsautorisatie.naam, grant.leveringsautorisatie.doel
    soorten = repeat(None) if delen is None else map(gegevenssoorten.of, delen)
    return [
        Aantekening(
            stored.id,
            stored.persoonslijst.laatste_wijziging,
            *common,
            gegevens=gegevens,
            leveringsautorisatie_naam=naam,
            doel=doel,
            dienst_naam=grant.dienst.naam,
        )
        for stored, gegevens in zip(personen, soorten, strict=delen is not None)
    ]


def record(db: sa.Connection, rows: Sequence[Aantekening]) -> None:
    insert_many(db, protocol, [tuple(row) for row in rows])


def set_afloop(db: sa.Connection, persoon_id: int, nummer: str, afloop: str | None, reden: str | None) -> None:
    is_the_row = protocol.c.persoon_id == persoon_id, protocol.c.referentienummer == nummer
    db.execute(protocol.update().where(*is_the_row).values(afloop=afloop, reden=reden))


def holders_of(db: sa.Connection, bsn: str) -> set[int]:
    """Find the ids of the persons that have this BSN, or have had it. Those who have been erased count too.

    If the store has never had such a person, this is the id under which they were delivered from the register.
    """
    return _indexed(db, [index.VELDEN[index.BSN], index.ERASED_BSN], bsn) or doorgevraagd.ids_of(db, bsn)


def erased_holders_of(db: sa.Connection, bsn: str) -> set[int]:
    return _indexed(db, [index.ERASED_BSN], bsn)


def _indexed(db: sa.Connection, velden: Sequence[int], bsn: str) -> set[int]:
    term = index.zoekterm.c
    return set(db.scalars(sa.select(term.persoon_id).where(term.veld.in_(velden), term.waarde == bsn)))


def about(db: sa.Connection, persoon_ids: Iterable[int]) -> list[Aantekening]:
    """Who got the data of these persons, oldest first."""
    query = protocol.select().where(protocol.c.persoon_id.in_(list(persoon_ids))).order_by(protocol.c.tijdstip)
    return [Aantekening(*row) for row in db.execute(query)]


def persons_in_reply(db: sa.Connection, partij: str, tijdstip: str, referentienummer: str) -> set[int]:
    """Find the persons who were recorded as going out in one reply."""
    row = protocol.c
    is_the_reply = row.partij == partij, row.tijdstip == tijdstip, row.referentienummer == referentienummer
    return set(db.scalars(sa.select(row.persoon_id).where(*is_the_reply)))


def received_by(db: sa.Connection, partij: str, before: str | None, limit: int, offset: int = 0) -> list[Aantekening]:
    """Whose data a partij got, newest first."""
    row = protocol.c
    query = protocol.select().where(row.partij == partij, *([row.tijdstip < before] if before else []))
    query = query.order_by(row.tijdstip.desc(), row.referentienummer, row.persoon_id).limit(limit).offset(offset)
    return [Aantekening(*found) for found in db.execute(query)]
