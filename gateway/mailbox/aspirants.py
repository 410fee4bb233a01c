"""Applications that want to follow somebody whom the store cannot give them.

Such a request is confirmed, and settled later: the application then gets the person, or a refusal without a reason.
That also holds for a stored person whom the application may not have, because an immediate refusal would tell it that
the person exists and that another application follows them.
"""

from collections.abc import Collection
from datetime import datetime

import sqlalchemy as sa

from berichten.autorisatie import Autorisatie, Grant, SoortDienst
from berichten.base import datum, nummers, xml
from berichten.expressies import Context
from berichten.regels import afnemerindicatie, leverbaar
from gateway.levering.queueing import Queuer
from gateway.store import held, outbox, personen, stuf, verzoeken, volgen
from gateway.store.personen import Stored
from gateway.store.verzoeken import Nummers
from gateway.store.volgen import Aspirant, Stand, aspirant


def enlist(db: sa.Connection, grant: Grant, named: Nummers, now: datetime, **wishes: object) -> bool:
    """Note that an application wants to follow this person, and ask the register if the store does not have them.

    `wishes` are further fields of `Aspirant`. The result is False if the request must be refused at once: its numbers
    cannot exist, or the same request has been refused before.
    """
    checks = (named.bsn, nummers.is_bsn), (named.anummer, nummers.is_anummer)
    if not any(named) or not all(is_valid(number) for number, is_valid in checks if number):
        return False
    is_same = _of_partner(grant), aspirant.c.bsn == named.bsn, aspirant.c.anummer == named.anummer
    if volgen.aspirants(db, *is_same, aspirant.c.stand == Stand.REFUSED.value):
        return False
    db.execute(aspirant.delete().where(*is_same))
    row = {
        "stand": Stand.WAITING.value,
        "sinds": datum.tijdstip(now),
        "partij": grant.partij.code,
        "leveringsautorisatie": grant.leveringsautorisatie.id,
        "toegang": grant.toegang.id,
        "dienst": grant.dienst.id,
        "verzoek_id": None if standing(db, named) else verzoeken.ask(db, "Ap01", named, now),
    }
    db.execute(aspirant.insert(), row | named._asdict() | wishes)
    return True


def withdraw(db: sa.Connection, grant: Grant, numbers: Collection[str | None], nummer: str | None = None) -> bool:
    """End the application's requests for these numbers, and return whether it had any.

    `nummer` is the referentienummer of a StUF message, whose repeat must be confirmed again.
    """
    is_current = aspirant.c.stand != Stand.WITHDRAWN.value
    is_theirs = (is_current | (aspirant.c.verwijderd_door == nummer)) if nummer else is_current
    chosen = aspirant.update().where(_of_partner(grant), volgen.naming(aspirant, numbers), is_theirs)
    return bool(db.execute(chosen.values(stand=Stand.WITHDRAWN.value, verwijderd_door=nummer, fo01=None)).rowcount)


def numbers_of(found: Collection[Stored]) -> list[str | None]:
    return [number for each in found for number in (each.persoonslijst.bsn, each.persoonslijst.anummer)]


def _of_partner(grant: Grant) -> sa.ColumnElement[bool]:
    row = aspirant.c
    return sa.and_(row.partij == grant.partij.code, row.leveringsautorisatie == grant.leveringsautorisatie.id)


def standing(db: sa.Connection, named: Nummers, *, for_update: bool = False) -> list[Stored]:
    """The persons with this BSN, or else this A-nummer, who can be delivered to anybody at all."""
    column, number = ("bsn", named.bsn) if named.bsn else ("anummer", named.anummer)
    found = personen.find(db, column, number, for_update=for_update)
    return [each for each in found if personen.is_standing(each.persoonslijst)]


def settle(db: sa.Connection, waiting: Aspirant, queuer: Queuer) -> None:
    """Give an application the person that it waits for, or refuse. It waits on while the person's list is held."""
    found, now = standing(db, waiting.nummers, for_update=True), queuer.now
    if not found and held.about(db, [number for number in waiting.nummers if number]):
        return
    grant = _grant_of(waiting, queuer.ontvangers.autorisatie)
    is_this = sa.and_(aspirant.c.id == waiting.id, volgen.IS_WAITING)
    if grant and len(found) == 1 and _may_have(grant, found[0], waiting, now):
        if db.execute(aspirant.delete().where(is_this)).rowcount:  # Unless it has just been withdrawn.
            if waiting.fo01:
                stuf.note(db, grant, found[0].id, sleutel=waiting.sleutel)
            follow(db, queuer, grant, found[0], waiting.aanvang, waiting.einde)
        return
    refused = aspirant.update().where(is_this).values(stand=Stand.REFUSED.value, sinds=datum.tijdstip(now), fo01=None)
    if db.execute(refused).rowcount and grant and grant.toegang.afleverpunt and waiting.fo01:
        nummer = xml.parse(waiting.fo01).findtext("{*}stuurgegevens/{*}referentienummer", "")
        outbox.add(db, grant, outbox.NOBODY, "Fo01", nummer, datum.tijdstip(now), waiting.fo01)


def _grant_of(waiting: Aspirant, autorisatie: Autorisatie) -> Grant | None:
    """The grant under which the application asked, if the authorisation file still has it."""
    asked = waiting.toegang, waiting.dienst, waiting.leveringsautorisatie
    for grant in autorisatie.grants_of(waiting.partij, SoortDienst.PLAATSING):
        if asked == (grant.toegang.id, grant.dienst.id, grant.leveringsautorisatie.id):
            return None if waiting.fo01 and grant.toegang.koppelvlak != "StUF" else grant
    return None


def _may_have(grant: Grant, stored: Stored, waiting: Aspirant, now: datetime) -> bool:
    persoonslijst, today = stored.persoonslijst, datum.systeemdatum(now)
    return (
        waiting.anummer in (None, persoonslijst.anummer)
        and (waiting.einde or datum.ETERNITY) > today.isoformat()
        and not grant.obstacle(today)
        and not leverbaar.why_not(Context(now, persoon=persoonslijst), grant)
    )


def follow(
    db: sa.Connection,
    queuer: Queuer,
    grant: Grant,
    stored: Stored,
    aanvang: str | None = None,
    einde: str | None = None,
) -> None:
    """Place an afnemerindicatie, in the place of any that the partner has, and queue the whole person for it."""
    free = afnemerindicatie.r1409_remove(stored.persoonslijst, grant, queuer.now)
    followed = afnemerindicatie.r1408_place(free, grant, queuer.now, aanvang, einde)
    personen.save_afnemerindicaties(db, stored.id, followed)
    queuer.volledigbericht(db, grant, stored._replace(persoonslijst=followed), SoortDienst.PLAATSING)
