import json
from typing import Annotated

import typer

from gateway.cli.options import Db, Deliver, Limit, Now

app = typer.Typer(help="The LO3 changes that could not be applied.", no_args_is_help=True)

_IDS = typer.Argument(metavar="ID...", min=1, max=2**31 - 1, help="From `held list`.")


@app.command("list")
def list_(db: Db = None, limit: Limit = 50) -> None:
    """Show the held changes, and why each is held."""
    from gateway.cli.stores import list_held
    from gateway.store.held import Kind

    list_held(db, Kind.CHANGE, limit)


@app.command()
def show(id_: Annotated[int, typer.Argument(metavar="ID", min=1, max=2**31 - 1)], db: Db = None) -> None:
    """Show the new and old values of a held change."""
    from gateway import loading
    from gateway.cli.stores import open_store

    with open_store(db).read() as connection:
        entry, change = loading.held_change(connection, id_)
    print(f"{entry.bericht} about A-nummer {entry.anummer}, from {entry.origin}: {entry.cause}")
    if change.anummer not in (None, entry.anummer):
        print(f"The new A-nummer is {change.anummer}")
    print(json.dumps(change.lijst, indent=2, ensure_ascii=False))


@app.command()
def retry(
    ids: Annotated[list[int] | None, _IDS] = None, db: Db = None, autorisatie: Deliver = None, now: Now = None
) -> None:
    """Try all again in their order, or only these, ahead of what waits before them."""
    from gateway import loading
    from gateway.cli.stores import changing

    with changing(db, autorisatie, now) as (store, on_change):
        released = loading.retry(store, ids, on_change, now)
        print(f"{released.total()} taken in: {loading.summary(released)}")


@app.command()
def drop(ids: Annotated[list[int], _IDS], db: Db = None, autorisatie: Deliver = None, now: Now = None) -> None:
    """Give up on changes. Those that waited behind them are tried."""
    from gateway import loading
    from gateway.cli.stores import changing

    with changing(db, autorisatie, now) as (store, on_change):
        released = loading.drop(store, ids, on_change, now)
        print(f"{len(set(ids))} dropped" + (f"; of those behind them: {loading.summary(released)}" if released else ""))
