"""A fill sends an application the persons that it lacks, or all its persons again.

`start` only notes the wish. The worker calls `advance` a few times a second, and each call looks at the next persons
for a moment. A fill pauses while the application has a queue, so it never floods the outbox. It survives a restart.
"""

import logging
import time
from datetime import datetime

import sqlalchemy as sa

from berichten.autorisatie import Autorisatie, Grant, SoortDienst
from berichten.base import BrpError, Cause, datum
from berichten.expressies import Context
from berichten.regels import VOLLEDIGBERICHT, Besluit, afnemerindicatie, leverbaar, levering, r1314_has_run_out
from gateway.levering import herkomst
from gateway.levering.bezit import Bezit, Versie
from gateway.levering.koppelvlak import Aanleiding
from gateway.levering.ontvangers import ontvangers
from gateway.levering.pending import EXCLUSIVE
from gateway.levering.queueing import Queuer
from gateway.limits import FILL_TRANSACTION_SECONDS, MAX_FILL_WAITING
from gateway.store import Store, StoreError, outbox, personen, vulling
from gateway.store.personen import Stored
from gateway.store.vulling import Status, Vulling

log = logging.getLogger(__name__)


def start(db: sa.Connection, autorisatie: Autorisatie, toegang: int, now: datetime, *, again: bool) -> Vulling:
    """Start a fill. With `again` it also sends the persons that the application has already."""
    if not ontvangers(autorisatie, now).mutatieleveringen(toegang):
        english = "toegang {id} gets no changes today: that takes an afleverpunt, and a Mutatielevering in force"
        dutch = "Toegang {id} krijgt vandaag geen wijzigingen: dat vraagt een afleverpunt en een mutatielevering."
        raise BrpError(Cause("vulling.no_deliveries", english, dutch, id=toegang))
    if _running(db, toegang):
        english, dutch = "toegang {id} is being filled already; stop that first", "Toegang {id} wordt al gevuld."
        raise BrpError(Cause("vulling.running", english, dutch, id=toegang))
    fill = Vulling(toegang, datum.tijdstip(now), alles=again, personen=personen.last_id(db))
    vulling.save(db, fill)
    return fill


def stop(db: sa.Connection, toegang: int) -> Vulling:
    """Stop a fill. What it has put in the outbox still goes."""
    if not (fill := _running(db, toegang)):
        english, dutch = "toegang {id} is not being filled", "Toegang {id} wordt niet gevuld."
        raise BrpError(Cause("vulling.not_running", english, dutch, id=toegang))
    vulling.save(db, fill._replace(status=Status.STOPPED))
    return fill


def _running(db: sa.Connection, toegang: int) -> Vulling | None:
    fill = vulling.find(db, toegang, for_update=True)
    return fill if fill and fill.status == Status.RUNNING else None


def advance(store: Store, autorisatie: Autorisatie, now: datetime) -> bool:
    """Take one short step of the fill that is least far. Gives False if no fill can go on now."""
    today = ontvangers(autorisatie, now)
    with store.read() as db:
        able = [each for each in vulling.running(db) if today.mutatieleveringen(each.toegang) and _room(db, each) > 0]
    if not able:
        return False
    queuer, toegang = Queuer(autorisatie, store.secret, now), min(able, key=lambda each: each.bekeken).toegang
    with store.write(exclusive=EXCLUSIVE) as db:
        if fill := _running(db, toegang):
            vulling.save(db, _step(db, queuer, fill))
    return True


def _room(db: sa.Connection, fill: Vulling) -> int:
    return MAX_FILL_WAITING - len(outbox.entries(db, limit=MAX_FILL_WAITING, toegang=fill.toegang))


def _step(db: sa.Connection, queuer: Queuer, fill: Vulling) -> Vulling:
    """Look at the next persons until the time is up or the queue is full. Gives the fill as it is then."""
    deadline, room, queued = time.monotonic() + FILL_TRANSACTION_SECONDS, _room(db, fill), 0
    grants, id_ = queuer.ontvangers.mutatieleveringen(fill.toegang), fill.bekeken
    while id_ < fill.personen and queued < room:
        id_ += 1
        try:
            for stored in personen.find(db, "id", id_, for_update=True):
                queued += _fill_person(db, queuer, grants, stored, again=fill.alles)
        except (sa.exc.SQLAlchemyError, StoreError):
            raise
        except Exception as error:  # One damaged person must not stop the fill, nor the worker that runs it.
            log.error("the fill of toegang %s leaves out person %s: %s", fill.toegang, id_, type(error).__name__)
        if time.monotonic() > deadline:
            break
    status = Status.RUNNING if id_ < fill.personen else Status.DONE
    return fill._replace(bekeken=id_, klaargezet=fill.klaargezet + queued, status=status)


def _fill_person(db: sa.Connection, queuer: Queuer, grants: list[Grant], stored: Stored, *, again: bool) -> bool:
    """Queue the person under each of these grants that may have it and lacks it. Gives whether anything was queued."""
    persoonslijst, is_queued = stored.persoonslijst, False
    verschil = levering.Verschil(persoonslijst, None, herkomst.neutral_head(datum.tijdstip(queuer.now)))
    entitled = [(grant, besluit) for grant in grants if (besluit := _besluit(verschil, grant, queuer.now))]
    bezit, versie = Bezit(db, stored.id), Versie(persoonslijst)
    if entitled and again:
        bezit.doubt(grants[0].toegang.id)
    for grant, besluit in entitled:
        decided = queuer.decide(grant, stored, Aanleiding.VERSCHIL, besluit, verschil)
        if not bezit.has(grant, versie, besluit.aanvang_materiele_periode) and queuer.queue(db, decided):
            queuer.note_whole(bezit, decided, versie)
            is_queued = True
    bezit.save()
    return is_queued


def _besluit(verschil: levering.Verschil, grant: Grant, now: datetime) -> Besluit | None:
    """The decision to send the person, if the application follows it and could ask for it today."""
    aanvang = None
    if grant.dienst.soort is SoortDienst.AFNEMERINDICATIE:
        indicatie = afnemerindicatie.find(verschil.persoonslijst, grant)
        if indicatie is None or r1314_has_run_out(indicatie, verschil):
            return None
        aanvang = indicatie.get("datumAanvangMaterielePeriode")
    if leverbaar.why_not(Context(now, verschil.persoonslijst), grant):
        return None
    return Besluit(VOLLEDIGBERICHT, aanvang_materiele_periode=aanvang)
