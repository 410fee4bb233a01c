from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from berichten.base import BrpError
from gateway.cli.listing import moment
from gateway.cli.options import Db, Deliver, Limit, Now

if TYPE_CHECKING:
    from berichten.persoon import Persoonslijst

app = typer.Typer(help="The loaded lists of which the person or the order is unclear.", no_args_is_help=True)

Id = Annotated[int, typer.Argument(metavar="ID", min=1, max=2**31 - 1, help="From `conflict list`.")]


class Choice(StrEnum):
    """`gateway.loading.Choice`, which is too slow to import for a help text."""

    SAME = "same"
    OTHER = "other"
    DROP = "drop"


@app.command("list")
def list_(db: Db = None, limit: Limit = 50) -> None:
    """Show the conflicts, and why each is one."""
    from gateway.cli.stores import list_held
    from gateway.store.held import Kind

    list_held(db, Kind.CONFLICT, limit)


@app.command()
def show(id_: Id, db: Db = None) -> None:
    """Show who the list says it is, beside the stored persons that it may be."""
    from gateway import loading
    from gateway.cli.stores import open_store

    with open_store(db).read() as connection:
        found = loading.conflict(connection, id_)
    print(f"Conflict {id_}: {found.held.cause}")
    print(f"The list from {found.held.origin or 'a request'}, received {moment(found.held.ontvangen)}")
    _describe(found.incoming)
    for stored in found.candidates:
        print(f"Stored person {stored.id}")
        _describe(stored.persoonslijst)


def _describe(persoonslijst: "Persoonslijst") -> None:
    from gateway.loading.profile import Profile

    def values(tag: str, *attributes: str) -> str:
        return " ".join(filter(None, map(persoonslijst.current(tag).get, attributes)))

    profile = Profile.of(persoonslijst)
    lines = {
        "BSN": profile.bsn,
        "A-nummer": profile.anummer,
        "former numbers": " ".join(sorted(profile.former)),
        "name": values("samengesteldeNaam", "voornamen", "voorvoegsel", "geslachtsnaamstam"),
        "born": values("geboorte", "datum", "woonplaatsnaam", "buitenlandsePlaats"),
        "address": values("adres", "naamOpenbareRuimte", "huisnummer", "postcode", "woonplaatsnaam"),
        "withdrawn": None if profile.is_standing else "yes",
    }
    for label, value in lines.items():
        if value:
            print(f"  {label:<15} {value}")


@app.command()
def settle(
    id_: Id,
    choice: Annotated[
        Choice,
        typer.Argument(help="same: it is the stored person. other: store it beside them. drop: forget it."),
    ],
    persoon: Annotated[
        int | None, typer.Option(metavar="ID", help="With `same`: which of the stored persons in `conflict show`.")
    ] = None,
    db: Db = None,
    autorisatie: Deliver = None,
    now: Now = None,
) -> None:
    """Say who the list is. With `same`, the followers of the stored person get its data."""
    from gateway import loading
    from gateway.cli.stores import changing

    if persoon is not None and choice is not Choice.SAME:
        raise BrpError("--persoon goes only with `same`")
    with changing(db, autorisatie, now) as (store, on_change):
        outcome = loading.settle(store, id_, loading.Choice(choice), on_change, persoon, now)
        print(f"Conflict {id_} is settled: {outcome or 'dropped'}")
