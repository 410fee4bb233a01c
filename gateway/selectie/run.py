"""SL.0.US: a selectierun, which reads the register once for all its tasks."""

import fcntl
import logging
import os
import shutil
import time
from array import array
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

import sqlalchemy as sa

from berichten.autorisatie import Autorisatie
from berichten.base import BrpError, Cause, cause_of, causes, datum
from berichten.brp0200 import Kenmerken, messages
from berichten.regels import Trace
from gateway import files, processes
from gateway.meanings import Meanings
from gateway.selectie import indicaties, lifecycle, output, partition, protocollering, workers
from gateway.selectie.accounting import Account
from gateway.selectie.narrowing import kandidaten
from gateway.selectie.partition import Deel, Opdracht, Selector
from gateway.store import Store, tabellen, taken
from gateway.store.taken import SYSTEEM, Peilmomenten, Status, Taak, Uitkomst

log = logging.getLogger(__name__)

_WORTH_A_POOL = 2000
_INTERRUPTED = Cause("taak.interrupted", "interrupted", "Het proces is onderbroken.")
_TICK = 1.0


@dataclass(frozen=True)
class Options:
    """How a run goes about it. None of this changes the result."""

    workers: int | None = None
    """The number of worker processes. By default there is one for each core, unless there is little to do."""
    scheduler: str | None = None
    index: bool = True
    report: Callable[[str, int, int], None] = lambda phase, done, total: None
    trace: Trace | None = None
    """Hears what is withheld. If there is one, this process itself reads every person."""


def run(
    store: Store,
    autorisatie: Autorisatie,
    out: Path,
    door: str,
    ids: Sequence[int] = (),
    options: Options = Options(),
    now: datetime | None = None,
) -> list[Taak]:
    """Run these tasks, or else all that are due, and give them as they ended. It forks: give it its own process."""
    lifecycle.recover(store, now)
    out = out.absolute()
    with lifecycle.alive(store) if store.file or not store.is_sqlite else _unrecorded(out) as name:
        this = _Run(store, autorisatie, out, name, options, now)
        try:
            this.claim(ids, door)
            this.execute()
        except BaseException as error:
            this.give_up(error)
            if not (this.claimed and isinstance(error, BrpError | OSError)):
                for taak in this.ended:
                    log.warning("task %s is '%s'", taak.id, taak.status)
                raise
        finally:
            shutil.rmtree(this.workplace, ignore_errors=True)
    return sorted(this.ended, key=lambda taak: taak.id)


@contextmanager
def _unrecorded(out: Path) -> Iterator[str]:
    """Give the name of a run on a throwaway store, once it has its turn.

    Such a store remembers no killed run, so these runs share one workplace, which each clears first.
    """
    out.mkdir(parents=True, exist_ok=True)
    descriptor = os.open(out, os.O_RDONLY)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
        shutil.rmtree(lifecycle.workplace(out, "selectie"), ignore_errors=True)
        yield "selectie"
    finally:
        os.close(descriptor)


@dataclass
class _Lopend:
    """A task while it runs."""

    selector: Selector
    resultaat: output.Resultaat
    ids: "array[int]" = field(default_factory=lambda: array("I"))
    """The persons whose afnemerindicatie is to change."""
    account: Account | None = None
    """What becomes of each number on its selectielijst."""


class _Run:
    def __init__(
        self, store: Store, autorisatie: Autorisatie, out: Path, name: str, options: Options, now: datetime | None
    ) -> None:
        self.store, self.autorisatie, self.out, self.name, self.options = store, autorisatie, out, name, options
        self.fixed_now, self.now = now, lifecycle.moment(now)
        self.workplace = lifecycle.workplace(out, name)
        self.claimed: list[Taak] = []
        self.lopend: dict[int, _Lopend] = {}
        self.ended: list[Taak] = []
        self._next_tick = time.monotonic() + _TICK

    def claim(self, ids: Sequence[int], door: str) -> None:
        """Mark the tasks as running (R2570, R2572, R2673), after a last check of the authorisation (R2574)."""
        today, claimed = datum.systeemdatum(self.now), []
        with lifecycle.changing(self.store) as db:
            named = [lifecycle.require(db, id_, "run", *lifecycle.RUNNABLE) for id_ in dict.fromkeys(ids)]
            for taak in named or [each for each in taken.find(db, Status.UITVOERBAAR) if each.datum_planning <= today]:
                if taak.datum_planning > today:
                    raise BrpError(
                        Cause(
                            "taak.not_due",
                            "R2570: task {id} is planned for {day}",
                            "Taak {id} is pas voor {day} gepland (R2570).",
                            id=taak.id,
                            day=taak.datum_planning,
                        )
                    )
                try:
                    grant = lifecycle.r2721_grant(self.autorisatie, taak.dienst, taak.toegang, today)
                    if grant.partij.code != taak.partij:
                        raise BrpError(
                            Cause(
                                "taak.other_partij",
                                "toegang {toegang} is no longer that of partij {partij}",
                                "Toegang {toegang} is niet meer van partij {partij}.",
                                toegang=taak.toegang,
                                partij=taak.partij,
                            )
                        )
                except BrpError as error:
                    log.warning("R2574: task %s does not pass the authorisation check", taak.id)
                    status = Status.AUTORISATIE_GEWIJZIGD
                    self.ended.append(taken.set_status(db, taak, status, SYSTEEM, self.now, cause_of(error)))
                    continue
                folder = self.out / output.r2557_folder(taak.id, today)
                start = {"run": self.name, "map": str(folder), "datum_uitvoer": today, "gedaan": 0, "totaal": 0}
                asked = lifecycle.as_asked(db, taak)
                claimed.append(taken.set_status(db, asked, Status.IN_UITVOERING, door, self.now, None, **start))
                lifecycle.r2706_plan_next(db, taak, grant, self.now)
        self.claimed = claimed

    def execute(self) -> None:
        if not self.claimed:
            return
        with self.store.read() as db:
            lijsten = [(taak, taken.nummers(db, taak)) for taak in self.claimed]
        opdracht = Opdracht(self.autorisatie.document, lijsten, self.now)
        selectors = partition.selectors(opdracht, self.store.secret)
        self.workplace.mkdir(0o700, parents=True)
        for taak in self.claimed:
            self._folder(taak).mkdir(0o700)
        for selector in selectors:
            self._begin(selector)
        with self._reading(opdracht, selectors) as (db, ids, scan):
            for lopend in self.lopend.values():
                lopend.account = Account(db, lopend.selector.nummers) if lopend.selector.nummers else None
            done = 0
            for size, delen in scan(ids):
                for selector, deel in zip(selectors, delen, strict=True):
                    self._take(selector.taak, deel)
                done += size
                self._progress("Selecting", list(self.lopend), done, len(ids))
                if not self.lopend:
                    break
        for lopend in list(self.lopend.values()):
            self._finish(lopend, done)

    def _folder(self, taak: Taak) -> Path:
        return self.workplace / Path(str(taak.map)).name

    def _begin(self, selector: Selector) -> None:
        taak, folder = selector.taak, self._folder(selector.taak)
        if (self.out / folder.name).exists():
            self._fail(
                taak,
                Status.MISLUKT,
                Cause(
                    "taak.folder_exists",
                    "{folder} exists already; move it, or choose another --out",
                    "De map {folder} bestaat al. Verplaats die eerst.",
                    folder=taak.map,
                ),
            )
            return
        reeks = messages.new_referentienummer()[:24]
        resultaat = output.Resultaat(
            folder, Kenmerken(selector.grant, taak.id, self.now, selector.historiefilter, reeks)
        )
        self.lopend[taak.id] = _Lopend(selector, resultaat)
        if selector.is_standaard and selector.grant.is_protocolled:  # R2578
            resultaat.keep_protocol()
        if selector.columns:
            with self.store.read() as db:
                resultaat.keep_table(selector.columns, Meanings(tabellen.namen(db), self.autorisatie.partijen))

    @contextmanager
    def _reading(
        self, opdracht: Opdracht, selectors: list[Selector]
    ) -> Iterator[tuple[sa.Connection, Sequence[int], workers.Scan]]:
        """Give one state of the register, the persons to read in it, and who reads them."""
        store, options = self.store, self.options
        narrow, count = options.index and not options.trace, options.workers or processes.cores()
        is_throwaway = store.is_sqlite and not store.file  # It has one connection, which progress needs too.
        with ExitStack() as stack:
            if options.scheduler and not options.trace:
                from gateway.selectie import cluster

                db, scan = stack.enter_context(cluster.pool(store, opdracht, options.scheduler, self.workplace))
            else:
                with store.read() if is_throwaway else store.snapshot() as db:
                    ids = kandidaten(db, selectors, narrow)
                    if (
                        is_throwaway
                        or options.trace
                        or count == 1
                        or (len(ids) < _WORTH_A_POOL and not options.workers)
                    ):
                        yield db, ids, lambda ids: _scan_here(db, selectors, ids, options.trace)
                        return
                db, scan = stack.enter_context(workers.pool(store, selectors, count, self.workplace))
            yield db, kandidaten(db, selectors, narrow), scan

    def _take(self, taak: Taak, deel: Deel) -> None:
        lopend = self.lopend.get(taak.id)
        if lopend and lopend.account:
            deel.personen = [gekozen for gekozen in deel.personen if gekozen.id not in lopend.account.ambiguous]
            lopend.account.hear((gekozen.id for gekozen in deel.personen), deel.afgewezen)
        if lopend and deel.afgebroken:
            self._fail(taak, Status.AFGEBROKEN, causes.load(deel.afgebroken))
        elif lopend and not lopend.selector.is_standaard:
            lopend.ids.extend(gekozen.id for gekozen in deel.personen)
            lopend.resultaat.personen = len(lopend.ids)
        elif lopend:
            try:
                lopend.resultaat.add(deel.personen)
            except BrpError as error:
                self._fail(taak, Status.MISLUKT, cause_of(error))

    def _progress(self, phase: str, ids: list[int], done: int, total: int) -> None:
        """Report progress. Now and then the store hears of it too, and tells which tasks have been cancelled."""
        self.options.report(phase, done, total)
        if time.monotonic() < self._next_tick:
            return
        with lifecycle.changing(self.store) as db:
            latest = [
                taken.update(db, lifecycle.still_mine(db, id_, self.name), gedaan=done, totaal=total) for id_ in ids
            ]
        for taak in latest:
            if taak.gestopt_door:
                self._fail(taak, Status.AFGEBROKEN, _cancelled(taak))
        self._next_tick = time.monotonic() + _TICK

    def _finish(self, lopend: _Lopend, read: int) -> None:
        selector, resultaat, taak = lopend.selector, lopend.resultaat, lopend.selector.taak
        resultaat.finish(lopend.account)
        if lopend.ids:
            for done in indicaties.change(self.store, self.autorisatie, selector.grant, lopend.ids, self.now):
                self._progress("Changing afnemerindicaties", [taak.id], done, len(lopend.ids))
                if taak.id not in self.lopend:
                    return
        protocol = resultaat.protocol
        uitkomst = Uitkomst(
            resultaat.personen,
            resultaat.sets,
            resultaat.kenmerken.reeks,
            len(lopend.account.zonder_persoon()) if lopend.account else 0,
            protocollering.r2568_aantekening(selector.grant, selector.historiefilter, self.now) if protocol else None,
            protocol.sha256.hexdigest() if protocol else None,
            lopend.account.counts() if lopend.account else {},
        )
        gevraagd = Peilmomenten(taak.peilmoment_materieel, taak.peilmoment_formeel)
        changes: dict[str, object] = {"uitkomst": uitkomst, "gedaan": read, "totaal": read, "gevraagd": gevraagd}
        if asked := selector.historiefilter:  # R2678
            changes |= {"peilmoment_materieel": asked.materieel, "peilmoment_formeel": asked.formeel}
        with lifecycle.changing(self.store) as db:
            taak = lifecycle.still_mine(db, taak.id, self.name)
            if not taak.gestopt_door:
                resultaat.folder.rename(str(taak.map))
                files.sync(self.out)
                taak = taken.set_status(
                    db, taak, _r2666_r2667_status(selector), SYSTEEM, self._clock(), None, **changes
                )
        if taak.gestopt_door:
            self._fail(taak, Status.AFGEBROKEN, _cancelled(taak))
        else:
            self.ended.append(taak)
            del self.lopend[taak.id]

    def _clock(self) -> datetime:
        return lifecycle.moment(self.fixed_now)

    def _fail(self, taak: Taak, status: Status, why: str) -> None:
        lopend = self.lopend.pop(taak.id, None)
        if lopend:
            lopend.resultaat.abandon()
        with lifecycle.changing(self.store) as db:
            taak = lifecycle.still_mine(db, taak.id, self.name)
            taak = taken.set_status(db, taak, status, SYSTEEM, self._clock(), why, map=None)
        self.ended.append(taak)
        if lopend:
            shutil.rmtree(lopend.resultaat.folder)

    def give_up(self, error: BaseException) -> None:
        """End all tasks of a run that cannot go on (R2666)."""
        for lopend in self.lopend.values():
            lopend.resultaat.abandon()
        is_stopped = not isinstance(error, Exception)
        status, why = (Status.AFGEBROKEN, _INTERRUPTED) if is_stopped else (Status.MISLUKT, cause_of(error))
        self.ended += lifecycle.wind_up(self.store, self.name, status, why, self.fixed_now)


def _cancelled(taak: Taak) -> Cause:
    return Cause("taak.cancelled", "cancelled by {naam}", "Afgebroken door {naam}.", naam=taak.gestopt_door)


def _scan_here(
    db: sa.Connection, selectors: list[Selector], ids: Sequence[int], trace: Trace | None
) -> Iterator[tuple[int, list[Deel]]]:
    for part in workers.partitions(ids, workers.PARTITION):
        yield len(part), partition.scan(db, selectors, part, trace)


def _r2666_r2667_status(selector: Selector) -> Status:
    if not selector.is_standaard:
        return Status.UITGEVOERD
    return Status.CONTROLEREN if selector.grant.dienst.resultaat_controleren else Status.TE_LEVEREN
