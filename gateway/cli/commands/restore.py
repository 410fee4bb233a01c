from pathlib import Path
from typing import Annotated

import typer

from gateway.cli.options import Db
from gateway.cli.progress import progress


def command(file: Annotated[Path, typer.Argument(metavar="FILE", help="What `backup` made.")], db: Db = None) -> None:
    """Check a backup and make it the store. A store that is in use is refused, and one that is replaced is kept."""
    from gateway.store.backup import restore

    with progress() as report:
        restored = restore(file, db, report)
    print(f"Restored {restored.personen} person{'s' * (restored.personen != 1)} into {restored.store}")
    if restored.previous:
        print(f"The store that was there is now {restored.previous}. It has the protocollering since the backup.")
    print("Load the changes since the backup before you serve partners: a verstrekkingsbeperking may be among them.")
