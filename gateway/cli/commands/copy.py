from typing import Annotated

import typer

from gateway.cli.options import Db
from gateway.cli.progress import progress


def command(
    to: Annotated[str, typer.Option(metavar="URL", help="An empty database, usually PostgreSQL.")], db: Db = None
) -> None:
    """Copy a SQLite store to another database: persons, protocollering, tasks and all. Stop its servers first."""
    from gateway.store import Store
    from gateway.store.copy import copy

    source, target = Store.open(db, create=False), Store.open(to)
    with progress() as report:
        copied = copy(source, target, report)
    print(f"Copied {copied['persoon']} persons, {copied.total()} rows in all, to {target.name}")
    target.close()
