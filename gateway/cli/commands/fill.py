from datetime import UTC, datetime
from typing import Annotated

import typer

from gateway.cli.options import AutorisatieFile, Db

app = typer.Typer(help="Give an application the persons that it lacks, or all of them again.", no_args_is_help=True)

Toegang = Annotated[int, typer.Argument(metavar="TOEGANG", min=0, max=2**31 - 1, help="The id of its toegang.")]


@app.command()
def start(
    toegang: Toegang,
    autorisatie: AutorisatieFile,
    db: Db = None,
    again: Annotated[bool, typer.Option("--all", help="Also send the persons that it has already.")] = False,
) -> None:
    """Start a fill. A running `serve` carries it out, and so does `outbox send`."""
    from berichten import load_autorisatie
    from gateway.cli.stores import open_store
    from gateway.levering import filling

    granted = load_autorisatie(autorisatie)
    with open_store(db).write() as connection:
        filling.start(connection, granted, toegang, datetime.now(UTC), again=again)
    what = "all its persons again" if again else "the persons that it lacks"
    print(f"Toegang {toegang} will get {what}, from a running `serve` or from `outbox send`.")


@app.command()
def stop(toegang: Toegang, db: Db = None) -> None:
    """Stop a fill. What it has put in the outbox still goes."""
    from gateway.cli.stores import open_store
    from gateway.levering import filling

    with open_store(db).write() as connection:
        fill = filling.stop(connection, toegang)
    print(f"Stopped after looking at {fill.bekeken} of {fill.personen} persons; {fill.klaargezet} queued")


@app.command("list")
def list_(db: Db = None) -> None:
    """Show the latest fill of each application, and how far it is."""
    from gateway.cli.listing import moment, print_list, time_heading
    from gateway.cli.stores import open_store
    from gateway.store import vulling

    with open_store(db).read() as connection:
        fills = vulling.latest(connection)
    headings = ["toegang", time_heading("started"), "sends", "looked at", "queued", "state"]
    rows = [
        [
            fill.toegang,
            moment(fill.gestart),
            "all" if fill.alles else "lacking",
            f"{fill.bekeken}/{fill.personen}",
            fill.klaargezet,
            fill.status,
        ]
        for fill in fills
    ]
    print_list(headings, rows)
    print(f"{sum(fill.status == vulling.Status.RUNNING for fill in fills)} running")
