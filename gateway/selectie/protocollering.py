"""SL.0.PS: a selection is protocolled when the operator says that it has been delivered."""

import csv
import hashlib
from collections.abc import Callable, Iterator
from datetime import datetime
from itertools import islice
from pathlib import Path

import sqlalchemy as sa

from berichten.autorisatie import Grant
from berichten.base import BrpError, Cause, cause_of, datum
from berichten.persoon import Persoonslijst
from berichten.regels import Historiefilter
from gateway.selectie import lifecycle, output
from gateway.store import Store, personen, protocol, taken
from gateway.store.protocol import Aantekening, Periode
from gateway.store.taken import SYSTEEM, Status, Taak

_BATCH = 1000


def r2568_aantekening(grant: Grant, historiefilter: Historiefilter | None, now: datetime) -> Aantekening:
    """Make the part of the protocollering that all persons of a task share. Its periods are those of R1617-R1620.

    The run makes it, so that a later change of the authorisation changes nothing.
    """
    periode = Periode.of(historiefilter, now) if historiefilter else Periode(einde_formeel=datum.tijdstip(now))
    return protocol.aantekeningen(grant, [personen.Stored(0, 0, Persoonslijst({}))], "", now, periode)[0]


def deliver(
    store: Store,
    id_: int,
    door: str,
    report: Callable[[str, int, int], None] = lambda phase, done, total: None,
    now: datetime | None = None,
) -> Taak:
    """Mark a task as delivered and write its protocollering. After a failure it goes on where it was."""
    lifecycle.recover(store, now)
    with lifecycle.alive(store) as run:
        with lifecycle.changing(store) as db:
            taak = lifecycle.require(db, id_, "marked as delivered", *lifecycle.DELIVERABLE)
            assert taak.uitkomst
            if not taak.uitkomst.aantekening:
                return taken.set_status(db, taak, Status.ZONDER_PROTOCOLLERING, door, lifecycle.moment(now))
            if taak.status is Status.TE_LEVEREN:
                start = {"gedaan": 0, "totaal": taak.uitkomst.personen}
                taak = taken.set_status(db, taak, Status.TE_PROTOCOLLEREN, door, lifecycle.moment(now), None, **start)
            taak = taken.set_status(db, taak, Status.IN_PROTOCOLLERING, SYSTEEM, lifecycle.moment(now), run=run)
        status = Status.PROTOCOLLERING_AFGEBROKEN
        why: str | None = None
        try:
            _r2664_record(store, taak, report)
            status = Status.GEPROTOCOLLEERD  # R2665
        except FileNotFoundError as error:  # R2663
            status, why = Status.BESTAND_NIET_GEVONDEN, _missing(error)
        except (BrpError, OSError) as error:
            status, why = Status.PROTOCOLLERING_MISLUKT, cause_of(error)
        finally:
            with lifecycle.changing(store) as db:
                taak = taken.set_status(
                    db, lifecycle.still_mine(db, id_, run), status, SYSTEEM, lifecycle.moment(now), why
                )
    return taak


def _missing(error: FileNotFoundError) -> Cause:
    return Cause(
        "taak.file_missing",
        "{cause}; put it back and mark the task as delivered again, or cancel the task if it was never delivered",
        "{cause} Zet het terug en hervat de protocollering, of annuleer de taak als zij nooit is geleverd.",
        cause=cause_of(error),
    )


def _r2664_record(store: Store, taak: Taak, report: Callable[[str, int, int], None]) -> None:
    """Write the protocollering. Each batch is committed with the count of what is done, so no line goes in twice."""
    assert taak.map and taak.run and taak.uitkomst and taak.uitkomst.aantekening
    path, common, run = Path(taak.map) / output.PROTOCOL, taak.uitkomst.aantekening, taak.run
    with path.open("rb") as file:
        if hashlib.file_digest(file, "sha256").hexdigest() != taak.uitkomst.protocol_sha256:
            raise BrpError(
                Cause(
                    "taak.file_changed",
                    "{path} has changed since the run; put the original back",
                    "{path} is na de uitvoering gewijzigd. Zet het origineel terug.",
                    path=path,
                )
            )
        file.seek(0)
        lines = islice(csv.DictReader(line.decode() for line in file), taak.gedaan, None)
        while rows := [_aantekening(common, line) for line in islice(lines, _BATCH)]:
            with lifecycle.changing(store) as db:
                taak = lifecycle.still_mine(db, taak.id, run)
                protocol.record(db, rows)
                taak = taken.update(db, taak, gedaan=taak.gedaan + len(rows))
            report("Protocolling", taak.gedaan, taak.totaal)


def _aantekening(common: Aantekening, line: dict[str, str]) -> Aantekening:
    """Make the record of one line of `protocol.csv`. The files of the first release have no column `gegevens`."""
    return common._replace(
        persoon_id=int(line["persoon"]),
        laatste_wijziging=line["tijdstipLaatsteWijziging"] or None,
        referentienummer=line["referentienummer"],
        gegevens=line.get("gegevens"),
    )


def delivered(store: Store, taak: Taak) -> Iterator[tuple[str | None, int]]:
    """Give the present BSN of each person in the task's protocollering, with the volgnummer of their set."""
    if not (taak.uitkomst and taak.uitkomst.aantekening):
        return
    row, persoon, reeks = protocol.protocol.c, personen.persoon.c, taak.uitkomst.reeks
    query = sa.select(persoon.bsn, row.referentienummer).where(
        persoon.id == row.persoon_id,
        row.partij == taak.partij,
        row.tijdstip == taak.uitkomst.aantekening.tijdstip,
        row.referentienummer.startswith(reeks),
    )
    with store.snapshot() as db:
        for bsn, nummer in db.execute(query.order_by(row.persoon_id)):
            yield bsn, int(nummer.removeprefix(reeks))
