import getpass
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from gateway.cli import listing
from gateway.cli.options import AutorisatieFile, Db, Now, parse_date, parse_moment
from gateway.cli.progress import Report, progress
from gateway.limits import MAX_LIJST_BYTES

if TYPE_CHECKING:
    from gateway.selectie.lijst import Lijst
    from gateway.store import Store
    from gateway.store.taken import Taak, Waarschuwing

app = typer.Typer(help="Plan, run, check and deliver selectietaken.", no_args_is_help=True)

Id = Annotated[int, typer.Argument(metavar="ID", help="From `taak list`.")]
Dienst = Annotated[int, typer.Option(metavar="ID", help="A dienst of soort Selectie.")]
Toegang = Annotated[int | None, typer.Option(metavar="ID", help="By default the first of the leveringsautorisatie.")]
Materieel = Annotated[date | None, typer.Option(parser=parse_date, metavar="DATE", help="What was valid on this day.")]
Formeel = Annotated[datetime | None, typer.Option(parser=parse_moment, metavar="TIME", help="What was known by then.")]
LijstFile = Annotated[Path | None, typer.Option(metavar="FILE", help="Only these BSNs or A-nummers (CSV or .xlsx).")]
Out = Annotated[Path, typer.Option(envvar="BRP_SELECTIES", metavar="DIR", help="Each task gets a folder here.")]
DEFAULT_OUT = Path("selecties")
"""The default of the setting `selecties`."""
Workers = Annotated[int | None, typer.Option(min=1, max=256, metavar="N", help="By default one for each core.")]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
Index = Annotated[bool, typer.Option(help="Read only the persons that the index proposes. The result is the same.")]
Door = Annotated[str | None, typer.Option(metavar="NAME", help="The operator. By default your login name.")]
Reden = Annotated[str | None, typer.Option(metavar="TEXT", help="Kept with the status.")]


def operator(door: str | None) -> str:
    try:
        return door or getpass.getuser()
    except (KeyError, OSError):
        return f"uid {os.getuid()}"


def read_lijst(path: Path | None) -> "Lijst | None":
    from berichten.base import text
    from gateway.selectie.lijst import parse_lijst

    if path is None:
        return None
    lijst = parse_lijst(text.read_bytes(path, MAX_LIJST_BYTES), os.fsencode(path.name).decode(errors="replace"))
    for waarschuwing in lijst.waarschuwingen:
        print(f"{path}: {_warning(waarschuwing, lijst.soort)}", file=sys.stderr)
    return lijst


def _warning(waarschuwing: "Waarschuwing", soort: str = "usable number") -> str:
    from gateway.store.taken import Opmerking

    lines, where = _count(waarschuwing.aantal, "line"), waarschuwing.waar
    return {
        Opmerking.VERBORGEN_REGEL: f"WARNING: the list includes {lines} hidden or filtered out in the sheet: {where}. "
        "If only what is visible is meant, copy that to a new file.",
        Opmerking.VERBORGEN_KOLOM: f"WARNING: the numbers come from a hidden column of sheet {where}",
        Opmerking.VERBORGEN_BLAD: f"WARNING: the numbers come from a hidden sheet: {where}",
        Opmerking.ANDER_BLAD: f"skipped {_count(waarschuwing.aantal, 'other sheet')} without a list: {where}",
        Opmerking.BOVEN_DE_KOP: f"skipped {lines} with a number above the header: {where}",
        Opmerking.OVERGESLAGEN: f"skipped {lines} without a {soort}: {where}",
        Opmerking.BUITEN_DE_KOLOM: f"WARNING: skipped further numbers on {lines}: {where}. "
        "They stand under no header, or inside a quote that runs over several lines.",
        Opmerking.DUBBEL: f"{lines} with the number of an earlier line, which counts once: {where}",
    }[waarschuwing.opmerking]


def warn_of_other_lists(store: "Store", taak: "Taak") -> None:
    from gateway.selectie import lifecycle

    def scope(of: "Taak") -> str:
        return f"the selectielijst {of.lijst}" if of.lijst else "no selectielijst"

    for other in lifecycle.with_another_lijst(store, taak):
        print(
            f"WARNING: task {taak.id} has {scope(taak)}, but task {other.id} of the same dienst "
            f"('{other.status}', {other.datum_planning}) has {scope(other)}",
            file=sys.stderr,
        )


@contextmanager
def working() -> Iterator[Report]:
    """Show the progress of long work, which a SIGTERM stops as cleanly as Ctrl-C does."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with progress() as report:
        yield report


def tell(taken: "list[Taak]") -> None:
    """Print the outcome of a run. The exit status is 1 unless every task succeeded."""
    from gateway.selectie.output import LIJST, ZONDER_PERSOON

    for taak in taken:
        if not taak.uitkomst:
            print(_status(taak), file=sys.stderr)
            continue
        print(f"{_status(taak)}: {_result(taak)}")
        if nobody := taak.uitkomst.zonder_persoon:
            where = f"{taak.map}/{ZONDER_PERSOON}"
            print(f"{_count(nobody, 'number')} of the list matched nobody: see {where}", file=sys.stderr)
        listed = sum(taak.uitkomst.lijst.values())
        if others := listed and listed - taak.uitkomst.personen - nobody:
            why = f"see {taak.map}/{LIJST}"
            print(f"{_count(others, 'number')} of the list matched a person who is left out: {why}", file=sys.stderr)
    if not all(taak.uitkomst for taak in taken):
        raise typer.Exit(1)


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def _status(taak: "Taak") -> str:
    return f"Task {taak.id} is '{taak.status}'" + (f": {taak.toelichting}" if taak.toelichting else "")


def _result(taak: "Taak") -> str:
    if taak.run:
        return f"{taak.gedaan} of {_count(taak.totaal, 'person')}"
    made = taak.uitkomst
    return f"{_count(made.personen, 'person')}, {_count(made.sets, 'set')} in {taak.map}" if made else ""


@app.command()
def plan(
    autorisatie: AutorisatieFile,
    dienst: Dienst,
    toegang: Toegang = None,
    datum: Annotated[
        date | None,
        typer.Option(parser=parse_date, metavar="DATE", help="By default the dienst's next selectiedatum, or today."),
    ] = None,
    peilmoment_materieel: Materieel = None,
    peilmoment_formeel: Formeel = None,
    lijst: LijstFile = None,
    release_tasks: Annotated[
        bool,
        typer.Option(envvar="BRP_RELEASE_TASKS", help="Let it wait until another account releases it in the console."),
    ] = False,
    db: Db = None,
    door: Door = None,
    now: Now = None,
) -> None:
    """Plan a task."""
    from berichten import load_autorisatie
    from gateway.cli.stores import open_store
    from gateway.selectie import lifecycle

    store = open_store(db)
    taak = lifecycle.plan(
        store,
        load_autorisatie(autorisatie),
        dienst,
        operator(door),
        toegang=toegang,
        dag=datum,
        materieel=peilmoment_materieel,
        formeel=peilmoment_formeel,
        lijst=read_lijst(lijst),
        needs_release=release_tasks,
        now=now,
    )
    print(f"{_status(taak)} on {taak.datum_planning}")
    warn_of_other_lists(store, taak)


@app.command("list")
def list_(db: Db = None) -> None:
    """Show all tasks."""
    from gateway.cli.stores import open_store
    from gateway.selectie import lifecycle

    taken = lifecycle.overview(open_store(db))
    rows = [(taak.id, taak.datum_planning, taak.partij, taak.dienst, taak.status, _result(taak)) for taak in taken]
    listing.print_list(["id", "planned", "partij", "dienst", "status", "result"], rows, headings_to_stdout=True)


@app.command()
def show(
    id_: Id,
    geleverd: Annotated[bool, typer.Option("--geleverd", help="Print who was delivered instead, as CSV.")] = False,
    db: Db = None,
) -> None:
    """Show a task with the history of its status."""
    from berichten.base import BrpError
    from gateway.cli.stores import open_store
    from gateway.selectie import lifecycle, protocollering
    from gateway.store.taken import Status

    store = open_store(db)
    taak, statussen = lifecycle.show(store, id_)
    if geleverd:
        if taak.status is not Status.GEPROTOCOLLEERD:
            raise BrpError(f"task {id_} is '{taak.status}', so the protocollering cannot tell who was delivered")
        print("burgerservicenummer,set")
        sys.stdout.writelines(f"{bsn or ''},{nummer}\n" for bsn, nummer in protocollering.delivered(store, taak))
        return
    print(_status(taak))
    names = "partij toegang dienst datum_planning datum_uitvoer peilmoment_materieel peilmoment_formeel lijst"
    for name, value in [*((name, getattr(taak, name)) for name in names.split()), ("result", _result(taak))]:
        if value not in (None, ""):
            print(f"  {name.replace('_', ' '):<22}{value}")
    for lot, count in taak.uitkomst.lijst.items() if taak.uitkomst else ():
        print(f"  {'on the list':<22}{count} {lot}")
    for waarschuwing in taak.waarschuwingen:
        print(f"  {taak.lijst}: {_warning(waarschuwing)}")
    rows = [(listing.moment(each.tijdstip), each.status, each.door, each.toelichting or "") for each in statussen]
    listing.print_list([listing.time_heading("since"), "status", "by", "why"], rows)


@app.command()
def run(
    autorisatie: AutorisatieFile,
    ids: Annotated[list[int] | None, typer.Argument(metavar="[ID]...", help="By default all that are due.")] = None,
    out: Out = DEFAULT_OUT,
    workers: Workers = None,
    scheduler: Scheduler = None,
    index: Index = True,
    db: Db = None,
    door: Door = None,
    now: Now = None,
) -> None:
    """Run tasks, reading the register once. A task that failed runs again when you name it."""
    from berichten import load_autorisatie
    from gateway.cli.stores import open_store
    from gateway.selectie.run import Options, run

    store, granted = open_store(db), load_autorisatie(autorisatie)
    with working() as report:
        taken = run(store, granted, out, operator(door), ids or (), Options(workers, scheduler, index, report), now)
    if not taken:
        print("No task is due")
    tell(taken)


@app.command()
def approve(id_: Id, db: Db = None, door: Door = None, now: Now = None) -> None:
    """The control file is in order: the result may be delivered."""
    from gateway.cli.stores import open_store
    from gateway.selectie import lifecycle

    print(_status(lifecycle.approve(open_store(db), id_, operator(door), now)))


@app.command()
def reject(id_: Id, reden: Reden = None, db: Db = None, door: Door = None, now: Now = None) -> None:
    """The control file is not in order. This removes the files of the task."""
    from gateway.cli.stores import open_store
    from gateway.selectie import lifecycle

    print(_status(lifecycle.reject(open_store(db), id_, operator(door), reden, now)))


@app.command()
def cancel(id_: Id, reden: Reden = None, db: Db = None, door: Door = None, now: Now = None) -> None:
    """Drop a task that has not been delivered. This stops its run, and removes its files."""
    from gateway.cli.stores import open_store
    from gateway.selectie import lifecycle

    taak = lifecycle.cancel(open_store(db), id_, operator(door), reden, now)
    print(_status(taak) + ", and will stop" * bool(taak.gestopt_door))


@app.command()
def delivered(id_: Id, db: Db = None, door: Door = None, now: Now = None) -> None:
    """The partner has the result sets: write the protocollering."""
    from berichten.base import BrpError
    from gateway.cli.stores import open_store
    from gateway.selectie import protocollering

    with working() as report:
        taak = protocollering.deliver(open_store(db), id_, operator(door), report, now)
    if taak.toelichting:
        raise BrpError(_status(taak))
    print(_status(taak))
