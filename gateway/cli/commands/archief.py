import sys
from datetime import UTC, datetime, timedelta
from typing import Annotated

import typer

from berichten.base import BrpError
from gateway import settings
from gateway.cli.options import Db, Now
from gateway.cli.setting_flags import SettingsFile

app = typer.Typer(help="The requests, replies and deliveries that the server has kept.", no_args_is_help=True)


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
        head = f"{each.tijdstip} {each.operatie} of partij {each.partij} ({oins})".encode()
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
