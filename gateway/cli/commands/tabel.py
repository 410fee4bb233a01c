import sys
from pathlib import Path
from typing import Annotated

import typer

from gateway.cli.options import Db

app = typer.Typer(help="RvIG's national tables, which give codes their meaning.", no_args_is_help=True)


@app.command()
def load(
    paths: Annotated[list[Path], typer.Argument(metavar="FILE...", help="Tables as published, or a folder of them.")],
    db: Db = None,
) -> None:
    """Load tables 32, 33, 34, 37, 48 and 56. Each replaces its earlier version; after an error none does."""
    from berichten.base import BrpError
    from gateway.landelijk import SOORTEN, Soort, read_tabel
    from gateway.store import Store, tabellen

    found: dict[Soort, dict[str, str]] = {}
    for file in [file for path in paths for file in (_tables_in(path) if path.is_dir() else [path])]:
        tabel = read_tabel(file)
        if tabel is None:
            print(f"{file}: skipped, because the gateway does not use this table", file=sys.stderr)
        elif found.setdefault(*tabel) != tabel.omschrijvingen:
            raise BrpError(f"{file}: this is a second version of table {tabel.soort.nummer}; give one")
    if not found:
        raise BrpError(f"none of the tables {', '.join(str(soort.nummer) for soort in SOORTEN.values())} was given")
    with Store.open(db).write(exclusive="tabellen") as connection:
        for soort, omschrijvingen in found.items():
            tabellen.replace(connection, soort.naam, omschrijvingen)
    for soort, omschrijvingen in sorted(found.items()):
        print(f"Table {soort.nummer} ({soort.naam}): {len(omschrijvingen)} codes")


def _tables_in(folder: Path) -> list[Path]:
    files = (file for file in folder.iterdir() if not file.name.startswith((".", "~$")))
    return sorted(file for file in files if file.suffix.lower() in (".csv", ".xlsx"))


@app.command("list")
def list_(db: Db = None) -> None:
    """Show which tables are loaded."""
    from gateway.cli.listing import print_list
    from gateway.cli.stores import open_store
    from gateway.landelijk import SOORTEN
    from gateway.store import tabellen

    with open_store(db).read() as connection:
        loaded = tabellen.namen(connection)
    rows = [
        [nummer, naam, f"{len(loaded[naam])} codes" if naam in loaded else "not loaded"]
        for nummer, naam, *_ in SOORTEN.values()
    ]
    print_list(["table", "name", "content"], rows)
