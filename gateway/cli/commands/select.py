from typing import Annotated

import typer

from gateway.cli.commands import taak as shared
from gateway.cli.explain import explaining
from gateway.cli.options import AutorisatieFile, Db, Explain, Now, Personen


def command(
    autorisatie: AutorisatieFile,
    dienst: shared.Dienst,
    out: shared.Out = shared.DEFAULT_OUT,
    personen: Personen = None,
    db: Db = None,
    toegang: shared.Toegang = None,
    taak: Annotated[int | None, typer.Option(min=0, max=10**9, metavar="ID", help="The id of the new task.")] = None,
    peilmoment_materieel: shared.Materieel = None,
    peilmoment_formeel: shared.Formeel = None,
    lijst: shared.LijstFile = None,
    workers: shared.Workers = None,
    scheduler: shared.Scheduler = None,
    index: shared.Index = True,
    door: shared.Door = None,
    now: Now = None,
    explain: Explain = False,
) -> None:
    """Plan a selectietaak and run it at once. The exit status is 1 if it fails or is broken off."""
    from berichten import load_autorisatie
    from berichten.base import datum
    from gateway import files
    from gateway.cli.stores import open_store
    from gateway.selectie import lifecycle
    from gateway.selectie.run import Options, run

    granted, nummers, door = load_autorisatie(autorisatie), shared.read_lijst(lijst), shared.operator(door)
    store = open_store(db, personen, now)
    files.make_folder(out)
    new = lifecycle.plan(
        store,
        granted,
        dienst,
        door,
        toegang=toegang,
        dag=datum.systeemdatum(lifecycle.moment(now)),
        materieel=peilmoment_materieel,
        formeel=peilmoment_formeel,
        lijst=nummers,
        extra=True,
        id_=taak,
        now=now,
    )
    with shared.working() as report, explaining(explain) as trace:
        taken = run(store, granted, out, door, [new.id], Options(workers, scheduler, index, report, trace), now)
    shared.tell(taken)
