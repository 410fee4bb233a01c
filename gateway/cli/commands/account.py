from datetime import UTC, datetime
from enum import StrEnum
from typing import Annotated

import typer

from gateway.cli import listing
from gateway.cli.options import Db
from gateway.cli.password import read_password

app = typer.Typer(help="Accounts for the console. A password is asked for, or piped in.", no_args_is_help=True)

Naam = Annotated[str, typer.Argument(metavar="NAME", help="Letters, digits and . _ @ -")]


class Role(StrEnum):
    FULL = "full"
    READ_ONLY = "read-only"


@app.command()
def add(
    naam: Naam,
    read_only: Annotated[bool, typer.Option("--read-only", help="It can look, but not change or download.")] = False,
    db: Db = None,
) -> None:
    """Make an account."""
    from gateway.cli.stores import open_store
    from gateway.store import beheerders

    beheerders.add(open_store(db), naam, read_password(), datetime.now(UTC), alleen_lezen=read_only)
    print(f"{naam} can log in")


@app.command()
def role(
    naam: Naam, rol: Annotated[Role, typer.Argument(metavar="ROLE", help="full or read-only")], db: Db = None
) -> None:
    """Give an account full rights, or let it only look."""
    from gateway.cli.stores import open_store
    from gateway.store import beheerders

    beheerders.set_role(open_store(db), naam, datetime.now(UTC), alleen_lezen=rol is Role.READ_ONLY)
    print(f"{naam} has the role {rol}")


@app.command()
def passwd(naam: Naam, db: Db = None) -> None:
    """Set a new password. This ends the account's sessions, and lifts its throttling."""
    from gateway.cli.stores import open_store
    from gateway.store import beheerders

    beheerders.set_password(open_store(db), naam, read_password(), datetime.now(UTC))
    print(f"{naam} has a new password")


@app.command()
def remove(naam: Naam, db: Db = None) -> None:
    """Remove an account and end its sessions. What it did stays in the log."""
    from gateway.cli.stores import open_store
    from gateway.store import beheerders

    beheerders.remove(open_store(db), naam, datetime.now(UTC))
    print(f"{naam} is removed")


@app.command("list")
def list_(db: Db = None) -> None:
    """Show all accounts."""
    from gateway.cli.stores import open_store
    from gateway.store import beheerders

    rows = []
    for naam, eenmalig, last, alleen_lezen in beheerders.accounts(open_store(db)):
        login = f"last login {listing.moment(last)}" if last else "never logged in"
        rows.append((naam, login + ", one-time password" * eenmalig + ", read-only" * alleen_lezen))
    listing.print_list(["account", listing.time_heading("state")], rows)
