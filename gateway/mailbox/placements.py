"""The afnemersindicaties that the gateway itself has placed at the register, from the Ag01 to the erasure.

Such a person is followed at the register for as long as an application follows them here. Then we send Av01. When the
register confirms that, no more changes will come, so the person is released: nobody gets them any more.
"""

from collections.abc import Iterable
from datetime import datetime

import sqlalchemy as sa

from berichten.autorisatie import Grant, SoortDienst
from berichten.base import datum
from berichten.expressies import Context
from berichten.persoon import Persoonslijst
from berichten.regels import afnemerindicatie, leverbaar
from gateway.levering.queueing import Queuer
from gateway.mailbox import aspirants
from gateway.store import bezit, held, personen, verzoeken, volgen
from gateway.store.personen import Stored
from gateway.store.verzoeken import Nummers, verzoek
from gateway.store.volgen import NEVER, Plaatsing, aspirant, plaatsing


def _of_person(db: sa.Connection, persoon_id: int) -> list[Plaatsing]:
    return volgen.plaatsingen(db, plaatsing.c.persoon_id == persoon_id)


def with_anummer(db: sa.Connection, anummer: str | None) -> list[Plaatsing]:
    """The placements under this A-nummer that the register still has."""
    return volgen.plaatsingen(db, plaatsing.c.anummer == anummer, plaatsing.c.losgelaten.is_(None))


def person_of(db: sa.Connection, placed: Plaatsing) -> Stored | None:
    """The person of a placement. Until a review has noted their id, they are known by the A-nummer."""
    if placed.persoon_id and (found := personen.find(db, "id", placed.persoon_id, for_update=True)):
        return found[0]
    holders = personen.find(db, "anummer", placed.anummer, for_update=True)
    return next((each for each in holders if each.id >= placed.vanaf_id), None)


def is_wanted(db: sa.Connection, stored: Stored, now: datetime) -> bool:
    """Whether an application follows this person, or waits for them."""
    persoonslijst = stored.persoonslijst
    if afnemerindicatie.is_followed(persoonslijst, datum.systeemdatum(now)):
        return True
    is_named = volgen.naming(aspirant, [persoonslijst.bsn, persoonslijst.anummer])
    return bool(volgen.aspirants(db, volgen.IS_WAITING, is_named, limit=1))


# Coming


def placed(db: sa.Connection, anummer: str, vanaf_id: int) -> None:
    """Note that the register has placed our afnemersindicatie because we asked for it."""
    if not with_anummer(db, anummer):
        db.execute(plaatsing.insert(), {"anummer": anummer, "vanaf_id": vanaf_id, "nagezien": NEVER})


def came_by_hq01(
    db: sa.Connection, anummer: str, vanaf_id: int, since: str, now: datetime, queuer: Queuer | None
) -> None:
    """Treat a new person as one whom we placed, if an Av01 of ours has crossed the Hq01 that was made at `since`.

    The register then stops sending their changes, so they must be placed again or released.
    """
    is_ours = verzoek.c.soort == "Av01", verzoek.c.anummer == anummer
    if crossed := verzoeken.where(db, *is_ours, verzoeken.IS_OPEN | (verzoek.c.afgesloten >= since)):
        placed(db, anummer, vanaf_id)
        if all(each.afgesloten for each in crossed):
            removed(db, anummer, now, queuer)


def disown(db: sa.Connection, anummer: str) -> None:
    """Note that the register has placed the afnemersindicatie by itself, so that the person stays."""
    for each in with_anummer(db, anummer):
        volgen.remove_plaatsing(db, each.id)


def take_back(db: sa.Connection, persoon_id: int, *, is_ours: bool) -> Stored | None:
    """Make a released person deliverable again, now that the register has sent their list anew, and return them.

    Unless we asked for that list, the person is no longer ours to remove.
    """
    (stored,) = personen.find(db, "id", persoon_id, for_update=True)
    if not leverbaar.is_released(stored.persoonslijst):
        return None
    for each in _of_person(db, stored.id):
        if is_ours:
            volgen.update_plaatsing(
                db, each.id, anummer=stored.persoonslijst.anummer or each.anummer, losgelaten=None, nagezien=NEVER
            )
        else:
            volgen.remove_plaatsing(db, each.id)
    waarden = {tag: value for tag, value in stored.persoonslijst.waarden.items() if tag != leverbaar.RELEASED}
    stored = stored._replace(persoonslijst=Persoonslijst(waarden, stored.persoonslijst.delen))
    personen.save_afnemerindicaties(db, stored.id, stored.persoonslijst)
    return stored


# Going


def follower_left(db: sa.Connection, persoon_id: int, now: datetime) -> None:
    """Queue the Av01 if this was the last follower of a person whom we placed."""
    for each in _of_person(db, persoon_id):
        if not each.losgelaten:
            review(db, each, now)


def review(db: sa.Connection, placed: Plaatsing, now: datetime) -> None:
    """Queue the Av01 if nobody wants the person of this placement."""
    stored, today = person_of(db, placed), datum.systeemdatum(now).isoformat()
    if not stored and aspirants.standing(db, Nummers(anummer=placed.anummer)):
        volgen.remove_plaatsing(db, placed.id)  # The person came in another way, and stays.
        return
    anummer = (stored and stored.persoonslijst.anummer) or placed.anummer
    volgen.update_plaatsing(db, placed.id, persoon_id=stored and stored.id, anummer=anummer, nagezien=today)
    if not (is_wanted(db, stored, now) if stored else held.about(db, [anummer])):
        verzoeken.ask(db, "Av01", Nummers(anummer=anummer), now)


def removed(db: sa.Connection, anummer: str | None, now: datetime, queuer: Queuer | None) -> None:
    """Act on the register's word that our afnemersindicatie is gone. A follower may have come in the meantime."""
    for each in with_anummer(db, anummer):
        stored = person_of(db, each)
        if stored and is_wanted(db, stored, now):
            verzoeken.ask(db, "Ap01", Nummers(anummer=stored.persoonslijst.anummer), now, insist=True)
        else:
            release(db, each, now, queuer)


def release(db: sa.Connection, placed: Plaatsing, now: datetime, queuer: Queuer | None) -> None:
    """Stop delivering a person. The applications that have them hear of that through `queuer`."""
    stored, moment = person_of(db, placed), datum.tijdstip(now)
    if not stored:
        volgen.remove_plaatsing(db, placed.id)
        return
    if queuer:
        for grant in queuer.ontvangers.autorisatie.grants:
            if grant.dienst.soort is SoortDienst.PLAATSING and afnemerindicatie.find(stored.persoonslijst, grant):
                queuer.end_of_following(db, grant, stored)
        for grant in _other_holders(db, stored, queuer):
            queuer.end_of_following(db, grant, stored)
    alone = afnemerindicatie.remove_all(stored.persoonslijst, now)
    personen.save_afnemerindicaties(
        db, stored.id, Persoonslijst(alone.waarden | {leverbaar.RELEASED: moment}, alone.delen)
    )
    volgen.update_plaatsing(db, placed.id, persoon_id=stored.id, losgelaten=moment, nagezien=NEVER)


def _other_holders(db: sa.Connection, stored: Stored, queuer: Queuer) -> Iterable[Grant]:
    """Find a grant of each StUF application that has the person by its population. BRP0200 has no message for this."""
    usable, context = queuer.ontvangers.usable, Context(queuer.now, persoon=stored.persoonslijst)
    grants = (usable.get(holder.toegang, {}).get(holder.dienst) for holder in bezit.copies(db, stored.id))
    return {
        grant.toegang.id: grant
        for grant in grants
        if grant and grant.toegang.koppelvlak == "StUF" and not leverbaar.why_not(context, grant)
    }.values()
