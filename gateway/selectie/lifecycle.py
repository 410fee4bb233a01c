"""What an operator does with a selectietaak, apart from running and delivering it. `door` is the operator's name."""

import logging
import shutil
import uuid
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from datetime import UTC, date, datetime, timedelta
from itertools import pairwise
from pathlib import Path

import msgspec
import sqlalchemy as sa

from berichten.autorisatie import Autorisatie, Grant, SoortDienst
from berichten.base import BrpError, Cause, datum
from gateway.selectie import planning
from gateway.selectie.lijst import Lijst
from gateway.store import Store, taken
from gateway.store.taken import SYSTEEM, Peilmomenten, Status, Statusregel, Taak, Waarschuwing

log = logging.getLogger(__name__)

RUNNABLE = (Status.UITVOERBAAR, Status.AUTORISATIE_GEWIJZIGD, Status.MISLUKT, Status.AFGEBROKEN, Status.AFGEKEURD)
WAITING = (Status.GEPLAND, Status.UITVOERBAAR)
CANCELLABLE = (
    Status.GEPLAND,
    *RUNNABLE,
    Status.IN_UITVOERING,
    Status.CONTROLEREN,
    Status.TE_LEVEREN,
    Status.BESTAND_NIET_GEVONDEN,
)
DELIVERABLE = (
    Status.TE_LEVEREN,
    Status.BESTAND_NIET_GEVONDEN,
    Status.PROTOCOLLERING_AFGEBROKEN,
    Status.PROTOCOLLERING_MISLUKT,
)
_BUSY = (Status.IN_UITVOERING, Status.IN_PROTOCOLLERING)
_YEARS = range(1, 3000)
_DIED = Cause("taak.died", "the process stopped without finishing", "Het proces is gestopt voordat het klaar was.")


def moment(now: datetime | None) -> datetime:
    return now or datetime.now(UTC)


def changing(store: Store) -> AbstractContextManager[sa.Connection]:
    """Open the transaction in which a task is read and changed. Only one is open at a time."""
    return store.write(exclusive="taken")


def require(db: sa.Connection, id_: int, verb: str, *statussen: Status) -> Taak:
    taak = taken.get(db, id_)
    if taak.status not in statussen:
        raise BrpError(
            Cause(
                "taak.other_status",
                "task {id} is '{status}', so it cannot be {verb}; it must be {wanted}",
                "Dat kan niet: de taak heeft inmiddels de status {status}.",
                id=id_,
                status=taak.status,
                verb=verb,
                wanted=" or ".join(f"'{status}'" for status in statussen),
            )
        )
    return taak


def r2721_grant(autorisatie: Autorisatie, dienst: int, toegang: int | None, day: date) -> Grant:
    """The grant of a task, which must be in force on its day."""
    grant = autorisatie.grant(dienst, toegang)
    if grant.dienst.soort is not SoortDienst.SELECTIE:
        raise BrpError(
            Cause(
                "taak.dienst.no_selectie",
                "dienst {id} is a '{soort}', not a 'Selectie'",
                "Dienst {id} is geen Selectie, maar {soort}.",
                id=dienst,
                soort=grant.dienst.soort,
            )
        )
    if obstacle := grant.obstacle(day):
        raise BrpError(
            Cause(
                "taak.dienst.unusable",
                "dienst {id} cannot be used: {cause}",
                "Dienst {id} is niet te gebruiken. {cause}",
                id=dienst,
                cause=obstacle,
            )
        )
    if grant.dienst.volledigbericht_bij_wijziging and not grant.toegang.afleverpunt:
        raise BrpError(
            Cause(
                "taak.dienst.no_afleverpunt",
                "dienst {id} sends Volledigberichten, and toegang {toegang} has no afleverpunt",
                "Dienst {id} stuurt Volledigberichten, en toegang {toegang} heeft geen afleverpunt.",
                id=dienst,
                toegang=grant.toegang.id,
            )
        )
    return grant


def plan(
    store: Store,
    autorisatie: Autorisatie,
    dienst: int,
    door: str,
    *,
    toegang: int | None = None,
    dag: date | None = None,
    materieel: date | None = None,
    formeel: datetime | None = None,
    lijst: Lijst | None = None,
    extra: bool = False,
    needs_release: bool = False,
    id_: int | None = None,
    now: datetime | None = None,
) -> Taak:
    """Plan a task, by default for the dienst's next selectiedatum.

    An `extra` one stands outside the dienst's series. One that `needs_release` cannot run before `r2862_release`.
    """
    today = datum.systeemdatum(moment(now))
    settings = autorisatie.grant(dienst, toegang).dienst
    dag = dag or planning.r2702_selectiedatum(settings, today)
    if any(each and each.year not in _YEARS for each in (dag, materieel, formeel)):
        raise BrpError(
            Cause(
                "taak.datum.too_late",
                "the dates of a task must lie before the year {year}",
                "De datums van een taak liggen voor het jaar {year}.",
                year=_YEARS.stop,
            )
        )
    if dag < today:
        raise BrpError(
            Cause(
                "taak.datum.past",
                "R2826: a task cannot be planned in the past",
                "Een taak kan niet in het verleden worden gepland (R2826).",
            )
        )
    if dag < (settings.eerste_selectiedatum or dag):
        raise BrpError(
            Cause(
                "taak.datum.too_early",
                "R2816: the first selectiedatum of dienst {id} is {day}",
                "De eerste selectiedatum van dienst {id} is {day} (R2816).",
                id=dienst,
                day=settings.eerste_selectiedatum,
            )
        )
    grant = r2721_grant(autorisatie, dienst, toegang, dag)
    with changing(store) as db:
        for other in () if extra else _siblings(db, grant, *WAITING):
            if other.datum_planning == dag:
                raise BrpError(
                    Cause(
                        "taak.datum.taken",
                        "R2818: task {id} is planned for this dienst and toegang on {day} already",
                        "Taak {id} is voor deze dienst al op {day} gepland (R2818).",
                        id=other.id,
                        day=dag,
                    )
                )
        if id_ is not None and any(other.id == id_ for other in taken.find(db)):
            raise BrpError(f"there is a task {id_} already")
        taak = _new(db, grant, dag, lijst.naam if lijst else None, lijst.waarschuwingen if lijst else [])
        taak = msgspec.structs.replace(
            taak,
            id=taak.id if id_ is None else id_,
            periodiek=taak.periodiek and not extra,
            status=Status.GEPLAND if needs_release else Status.UITVOERBAAR,
            peilmoment_materieel=materieel or taak.peilmoment_materieel,
            peilmoment_formeel=formeel or taak.peilmoment_formeel,
        )
        if any(each and each > today for each in (materieel, formeel and datum.systeemdatum(formeel))) and dag <= today:
            log.warning("a peilmoment of task %s lies in the future", taak.id)
        return taken.add(db, taak, frozenset(lijst.nummers) if lijst else None, door, moment(now))


def r2706_plan_next(db: sa.Connection, taak: Taak, grant: Grant, now: datetime) -> None:
    """Plan the next task of a series. It keeps the selectielijst, or it would select more than the partner asked."""
    if not (taak.periodiek and grant.dienst.selectie_interval):
        return
    if any(_follows(other, taak) for other in _siblings(db, grant)):
        return
    dag = planning.r2702_selectiedatum(grant.dienst, datum.systeemdatum(now) + timedelta(days=1))
    if not grant.obstacle(dag):
        taken.add(db, _new(db, grant, dag, taak.lijst, taak.waarschuwingen), taken.nummers(db, taak), SYSTEEM, now)


def _follows(other: Taak, taak: Taak) -> bool:
    """Whether `other` is the next task after `taak`. A cancelled one ends its series, but not one planned later."""
    is_replaced = other.status is Status.GEANNULEERD and other.id < taak.id
    return other.periodiek and other.datum_planning > taak.datum_planning and not is_replaced


def with_another_lijst(store: Store, taak: Taak) -> list[Taak]:
    """The tasks of the same dienst and toegang that show that a selectielijst may have been forgotten.

    They are the task before, if only that has a list, and each task of a series that will run with other numbers.
    """
    with store.read() as db:
        others = [each for each in taken.find(db, dienst=taak.dienst) if each.toegang == taak.toegang]
        before = [each for each in others if each.id < taak.id][-1:]
        found = [each for each in before if each.lijst and not taak.lijst]
        planned = [each for each in others if each.periodiek and each.status in WAITING]
        return found + [
            each
            for each in planned
            if each not in (taak, *found) and taken.nummers(db, each) != taken.nummers(db, taak)
        ]


def _siblings(db: sa.Connection, grant: Grant, *statussen: Status) -> list[Taak]:
    return [taak for taak in taken.find(db, *statussen, dienst=grant.dienst.id) if taak.toegang == grant.toegang.id]


def _new(db: sa.Connection, grant: Grant, dag: date, lijst: str | None, waarschuwingen: list[Waarschuwing]) -> Taak:
    materieel, formeel = planning.r2813_r2814_peilmomenten(grant.dienst, dag)
    return Taak(
        id=taken.last_id(db) + 1,
        dienst=grant.dienst.id,
        toegang=grant.toegang.id,
        partij=grant.partij.code,
        datum_planning=dag,
        periodiek=bool(grant.dienst.selectie_interval),
        peilmoment_materieel=materieel,
        peilmoment_formeel=formeel,
        lijst=lijst,
        waarschuwingen=waarschuwingen,
    )


def as_asked(db: sa.Connection, taak: Taak) -> Taak:
    """The task without the peilmomenten that a run filled in (R2678), so that the next run takes its own day."""
    materieel, formeel = taak.gevraagd or _asked_by_history(db, taak)
    return msgspec.structs.replace(taak, peilmoment_materieel=materieel, peilmoment_formeel=formeel)


def _asked_by_history(db: sa.Connection, taak: Taak) -> Peilmomenten:
    """Work out what was asked of a task that release 0.1.0 ran. It filled in the start of the run."""
    starts = [
        datetime.fromisoformat(regel.tijdstip)
        for regel, following in pairwise(taken.statussen(db, taak.id))
        if following.status == Status.CONTROLEREN
    ]
    materieel, formeel = taak.peilmoment_materieel, taak.peilmoment_formeel
    return Peilmomenten(
        None if materieel and materieel in map(datum.systeemdatum, starts) else materieel,
        None if formeel and datum.tijdstip(formeel) in map(datum.tijdstip, starts) else formeel,
    )


def overview(store: Store) -> list[Taak]:
    recover(store)
    with store.read() as db:
        return taken.find(db)


def show(store: Store, id_: int) -> tuple[Taak, list[Statusregel]]:
    recover(store)
    with store.read() as db:
        return taken.get(db, id_), taken.statussen(db, id_)


def planned_by(statussen: Sequence[Statusregel], door: str) -> bool:
    """Whether this operator planned the task that has this history. Names count in any letter case, as accounts do."""
    return statussen[0].door.casefold() == door.casefold()


def r2862_release(store: Store, id_: int, door: str, now: datetime | None = None) -> Taak:
    """Let a planned task run. The operator who planned it cannot do that."""
    with changing(store) as db:
        taak = require(db, id_, "released", Status.GEPLAND)
        if planned_by(taken.statussen(db, id_), door):
            raise BrpError(
                Cause(
                    "taak.own_release",
                    "R2862: who planned a task cannot release it",
                    "U hebt deze taak zelf gepland. Een andere beheerder moet haar vrijgeven (R2862).",
                )
            )
        return taken.set_status(db, taak, Status.UITVOERBAAR, door, moment(now))


def approve(store: Store, id_: int, door: str, now: datetime | None = None) -> Taak:
    with changing(store) as db:
        taak = require(db, id_, "approved", Status.CONTROLEREN)
        return taken.set_status(db, taak, Status.TE_LEVEREN, door, moment(now))


def reject(store: Store, id_: int, door: str, reden: str | None = None, now: datetime | None = None) -> Taak:
    """Reject the result of a task, and remove its files so that nobody delivers them by mistake."""
    with changing(store) as db:
        taak = require(db, id_, "rejected", Status.CONTROLEREN)
        new = taken.set_status(
            db, as_asked(db, taak), Status.AFGEKEURD, door, moment(now), reden, map=None, uitkomst=None
        )
    _remove(taak.map)
    return new


def cancel(store: Store, id_: int, door: str, reden: str | None = None, now: datetime | None = None) -> Taak:
    """Cancel a task. One that runs stops within seconds, and one that has run loses its files."""
    recover(store, now)
    with changing(store) as db:
        taak = require(db, id_, "cancelled", *CANCELLABLE)
        if taak.status is Status.IN_UITVOERING:
            return taken.update(db, taak, gestopt_door=door)
        status = Status.NIET_GELEVERD if taak.map else Status.GEANNULEERD
        new = taken.set_status(db, taak, status, door, moment(now), reden, map=None, uitkomst=None)
    _remove(taak.map)
    return new


def _remove(folder: str | Path | None) -> None:
    if folder and Path(folder).exists():
        shutil.rmtree(folder)


@contextmanager
def alive(store: Store) -> Iterator[str]:
    """Give a name for `Taak.run`, and hold its lock.

    Others can take that only when this process and its workers have gone.
    """
    run = f"selectie-{uuid.uuid4().hex}"
    with store.lock(run, keep=False):
        yield run


def still_mine(db: sa.Connection, id_: int, run: str) -> Taak:
    """Give the task, if this run still has it. On PostgreSQL a lock goes with its connection, and then the task too."""
    taak = taken.get(db, id_)
    if taak.run != run:
        raise BrpError(
            Cause(
                "taak.lost_lock",
                "this process lost its lock, and task {id} is now '{status}'",
                "Het proces verloor de verbinding met de database. De taak heeft nu de status {status}.",
                id=id_,
                status=taak.status,
            )
        )
    return taak


def workplace(out: Path, run: str) -> Path:
    """The hidden folder in which a run makes the folders of its tasks."""
    return out / f".{run}"


def recover(store: Store, now: datetime | None = None) -> None:
    """Clean up after each process that died while it worked on a task."""
    with store.read() as db:
        runs = {taak.run for taak in taken.find(db, *_BUSY) if taak.run}
    for run in runs:
        with store.lock(run, wait=False, keep=False) as is_dead:
            if is_dead:
                wind_up(store, run, Status.MISLUKT, _DIED, now)


def wind_up(store: Store, run: str, status: Status, why: str, now: datetime | None) -> list[Taak]:
    """End what a run has not finished. Its files go first: on a full disk that makes room for the status."""
    with store.read() as db:
        folders = [Path(str(taak.map)) for taak in taken.find(db, Status.IN_UITVOERING) if taak.run == run]
    for folder in folders:
        # A folder that has left the workplace was published by this run, just before it could say so.
        made = workplace(folder.parent, run) / folder.name
        if made.parent.exists() and not made.exists():
            _remove(folder)
    for folder in folders:
        _remove(workplace(folder.parent, run))
    with changing(store) as db:
        return [
            taken.set_status(db, taak, status, SYSTEEM, moment(now), why, map=None)
            if taak.status is Status.IN_UITVOERING
            else taken.set_status(db, taak, Status.PROTOCOLLERING_AFGEBROKEN, SYSTEEM, moment(now), why)
            for taak in taken.find(db, *_BUSY)
            if taak.run == run
        ]
