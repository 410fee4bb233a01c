import sys
from datetime import UTC, datetime, timedelta
from typing import TYPE_CHECKING, Annotated

import typer

from berichten.base import BrpError
from gateway import settings
from gateway.cli import listing
from gateway.cli.options import Db, Now
from gateway.cli.setting_flags import SettingsFile

if TYPE_CHECKING:
    from gateway.store.archief import Bericht

app = typer.Typer(help="The requests, replies and deliveries that the server has kept.", no_args_is_help=True)


def _application(bericht: "Bericht") -> str | None:
    return bericht.leveringsautorisatie_naam or (None if bericht.toegang is None else f"toegang {bericht.toegang}")


def _outcome(bericht: "Bericht") -> str:
    return ": ".join(filter(None, [bericht.uitkomst, bericht.oorzaak]))


@app.command("list")
def list_(
    db: Db = None,
    partij: Annotated[str | None, typer.Option(metavar="CODE", help="Only the messages of this partij.")] = None,
    limit: Annotated[int, typer.Option(min=1, max=10**4, help="Show at most this many, newest first.")] = 50,
) -> None:
    """Show the latest requests and deliveries, and how each ended."""
    from gateway.cli.stores import open_store
    from gateway.store import archief

    with open_store(db).read() as connection:
        found = archief.latest(connection, partij, None, limit)
    headings = "referentienummer", "partij", "leveringsautorisatie", "operatie", "outcome"
    rows = [
        (
            listing.moment(each.tijdstip),
            each.referentienummer,
            each.partij or None,
            _application(each),
            each.operatie,
            _outcome(each),
        )
        for each in found
    ]
    listing.print_list([listing.time_heading("tijdstip"), *headings], rows)
    print(f"{len(found)} shown")


@app.command()
def show(
    referentienummer: Annotated[str, typer.Argument(help="That of a request, of its reply or of a delivery.")],
    db: Db = None,
) -> None:
    """Print a request and its reply, or a delivery and the partner's answer."""
    from gateway.cli.stores import open_store
    from gateway.store import archief

    for each in archief.find(open_store(db), referentienummer):
        oins = f"ondertekenaar {each.ondertekenaar or '-'}, transporteur {each.transporteur or '-'}"
        head = f"{listing.moment(each.tijdstip)} {each.operatie} of partij {each.partij} ({oins})".encode()
        if each.uitkomst:
            head += f"\n{_application(each) or 'unknown toegang'}: {_outcome(each)}".encode()
        sys.stdout.buffer.write(b"%b\n\n%b\n\n%b\n\n" % (head, *map(archief.unpack, (each.verzoek, each.antwoord))))


@app.command()
def purge(
    db: Db = None,
    archive_days: Annotated[
        int | None, typer.Option(envvar="BRP_ARCHIVE_DAYS", help="Keep this many days, as the server's setting says.")
    ] = None,
    file: SettingsFile = None,
    now: Now = None,
) -> None:
    """Remove what is past the retention period. The protocollering stays."""
    from berichten.base import datum
    from gateway.cli.stores import open_store
    from gateway.store import archief

    if archive_days is None and file is None:  # The default may be shorter than what the server was told.
        raise BrpError("give the retention period with --archive-days, or the server's file with --settings")
    chosen = settings.load(file, db=db, archive_days=archive_days)
    before = (now or datetime.now(UTC)) - timedelta(days=chosen.archive_days)
    print(f"{archief.purge(open_store(chosen.db), before)} removed, from before {datum.tijdstip(before)}")
