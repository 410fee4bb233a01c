from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from berichten.base import BrpError, did_you_mean
from gateway.cli.listing import moment, print_list, time_heading
from gateway.cli.options import Db
from gateway.cli.password import read_password

app = typer.Typer(
    help="Passwords for the users of the ad hoc service. A password is asked for, or piped in.", no_args_is_help=True
)

Naam = Annotated[str, typer.Argument(metavar="NAME", help="The adhoc_gebruiker of a toegang.")]


@app.command()
def passwd(
    naam: Naam,
    autorisatie: Annotated[
        Path | None, typer.Option(envvar="BRP_AUTORISATIE", metavar="FILE", help="Check the name against this file.")
    ] = None,
    db: Db = None,
) -> None:
    """Set a user's password. It lasts 92 days, and the application can change it with changePassword."""
    from berichten import load_autorisatie
    from berichten.adhoc import wachtwoord
    from gateway.adhoc.request import grants_by_gebruiker
    from gateway.cli.stores import open_store
    from gateway.store import wachtwoorden

    if autorisatie and naam not in (known := grants_by_gebruiker(load_autorisatie(autorisatie))):
        raise BrpError(
            f"{autorisatie}: no toegang with a dienst has adhoc_gebruiker {naam!r}{did_you_mean(naam, known)}"
        )
    store, password = open_store(db), read_password()
    if not wachtwoord.is_well_made(password):
        raise BrpError(wachtwoord.RULES)
    wachtwoorden.save(store, naam, password, datetime.now(UTC), remembered=wachtwoord.REMEMBERED)
    print(f"{naam} has a new password")


@app.command()
def remove(naam: Naam, db: Db = None) -> None:
    """Take a user's password away, so that its requests are refused."""
    from gateway.cli.stores import open_store
    from gateway.store import wachtwoorden

    with open_store(db).write() as connection:
        if not wachtwoorden.remove(connection, naam):
            raise BrpError(f"user {naam!r} has no password")
    print(f"{naam} has no password any more")


@app.command("list")
def list_(db: Db = None) -> None:
    """Show the users that have a password, and when it expires."""
    from berichten.adhoc import wachtwoord
    from gateway.cli.stores import open_store
    from gateway.store import wachtwoorden

    with open_store(db).read() as connection:
        found = wachtwoorden.find_all(connection)
    rows = [(each.gebruiker, moment(each.ingesteld), moment(each.ingesteld + wachtwoord.LIFETIME)) for each in found]
    print_list(["user", time_heading("set"), time_heading("expires")], rows)
