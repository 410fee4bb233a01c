import re
import signal
import threading
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from berichten.base import BrpError
from gateway.cli.options import AutorisatieFile, Db

app = typer.Typer(help="The deliveries that have not reached their application yet.", no_args_is_help=True)


def _partij(code: str | None) -> str | None:
    if code is not None and not re.fullmatch("[0-9]{6}", code):
        raise typer.BadParameter("the code of a partij has six digits")
    return code


Ids = Annotated[list[int] | None, typer.Argument(metavar="ID...", min=1, max=2**62, help="From `outbox list`.")]
Partij = Annotated[
    str | None, typer.Option(metavar="CODE", callback=_partij, help="Only the messages for this partij.")
]
Toegang = Annotated[
    int | None, typer.Option(metavar="ID", min=0, max=2**31 - 1, help="Only the messages for this application.")
]


@app.command("list")
def list_(
    db: Db = None,
    partij: Partij = None,
    toegang: Toegang = None,
    autorisatie: Annotated[
        Path | None, typer.Option(envvar="BRP_AUTORISATIE", metavar="FILE", help="Also show which messages are held.")
    ] = None,
    limit: Annotated[int, typer.Option(min=1, max=10**9, help="Show at most this many, oldest first.")] = 50,
) -> None:
    """Show what waits, and why."""
    from berichten import load_autorisatie
    from gateway.cli.listing import moment, print_list, time_heading
    from gateway.cli.stores import open_store, report_backlog
    from gateway.levering.ontvangers import ontvangers
    from gateway.store import outbox

    granted = load_autorisatie(autorisatie) if autorisatie else None
    store = open_store(db)
    with store.read() as connection:
        entries = outbox.entries(connection, partij, limit, toegang=toegang)
        total = outbox.count(connection, partij, toegang=toegang)
    rows = []
    for entry in entries:
        state = "new"
        if granted and not ontvangers(granted, datetime.now(UTC)).grant_of(entry):
            state = f"held: toegang {entry.toegang} cannot get dienst {entry.dienst} now"
        elif entry.fout:
            next_try = moment(entry.niet_voor) if entry.niet_voor else "once"
            state = f"{entry.pogingen} failed, last: {entry.fout}; next at {next_try}"
        message = entry.id, moment(entry.aangemaakt), entry.partij, entry.soort, entry.referentienummer
        rows.append([*message, entry.toegang, entry.applicatie, state])
    headings = ["id", time_heading("made"), "partij", "message", "referentienummer", "toegang", "application", "state"]
    print_list(headings, rows)
    print(f"{total} waiting" + (f", of which {len(entries)} shown" if len(entries) < total else ""))
    report_backlog(store)


@app.command()
def retry(ids: Ids = None, db: Db = None, partij: Partij = None, toegang: Toegang = None) -> None:
    """End the back-off of failed messages: these, or else all."""
    from gateway.cli.stores import open_store
    from gateway.store import outbox

    with open_store(db).write() as connection:
        retried = outbox.retry(connection, ids or None, partij, toegang=toegang)
        if ids and retried != len(set(ids)):
            raise BrpError("not all of these are messages that wait after a failure, so none was changed")
    print(f"{retried} will be tried again now")


@app.command()
def drop(ids: Ids = None, db: Db = None, partij: Partij = None, toegang: Toegang = None) -> None:
    """Give up on messages. The application gets those persons whole at their next change, or from `fill start`."""
    from gateway.cli.stores import open_store
    from gateway.store import outbox

    if not (ids or partij) and toegang is None:
        raise BrpError("name the messages to drop, or give --partij or --toegang")
    with open_store(db).write() as connection:
        dropped = outbox.drop(connection, ids or None, partij, toegang=toegang)
        if ids and dropped != len(set(ids)):
            raise BrpError("not all of these messages are in the outbox, so none was dropped")
    print(f"{dropped} dropped")


@app.command()
def send(
    autorisatie: AutorisatieFile,
    db: Db = None,
    cert: Annotated[
        Path | None, typer.Option(envvar="BRP_DELIVERY_CERT", metavar="FILE", help="Our client certificate (PEM).")
    ] = None,
    key: Annotated[
        Path | None, typer.Option(envvar="BRP_DELIVERY_KEY", metavar="FILE", help="Its private key.")
    ] = None,
    ca: Annotated[
        Path | None, typer.Option(envvar="BRP_DELIVERY_CA", metavar="FILE", help="The CAs of the partners' servers.")
    ] = None,
    archive_days: Annotated[
        int | None, typer.Option(envvar="BRP_ARCHIVE_DAYS", min=0, help="With 0, what is sent is not archived.")
    ] = None,
) -> None:
    """Send what is due, then exit; the status is 1 if something still waits. A running `serve` does this by itself."""
    from berichten import load_autorisatie
    from gateway import loading
    from gateway.cli.stores import open_store, report_backlog
    from gateway.levering.queueing import Queuer
    from gateway.levering.worker import ClientTls, Worker
    from gateway.store import outbox

    store, granted, stop = open_store(db), load_autorisatie(autorisatie), threading.Event()
    signal.signal(signal.SIGTERM, lambda *_: stop.set())
    loading.deliver_pending(store, Queuer(granted, store.secret, datetime.now(UTC)).on_change)
    Worker(store, lambda: granted, ClientTls(cert, key, ca), archive=archive_days != 0).run(stop, until_idle=True)
    with store.read() as connection:
        waiting = outbox.count(connection)
    print(f"{waiting} waiting")
    report_backlog(store)
    raise typer.Exit(1 if waiting else 0)
