from pathlib import Path
from typing import Annotated

import typer

from gateway.cli.options import Db
from gateway.cli.progress import progress


def command(file: Annotated[Path, typer.Argument(metavar="FILE", help="A new file.")], db: Db = None) -> None:
    """Copy the whole store to one file that only you can read, and check it. The server can go on running."""
    from gateway.store.backup import backup

    with progress() as report:
        count = backup(db, file, report)
    print(f"Backed up {count} person{'s' * (count != 1)} to {file}, and checked the copy")
