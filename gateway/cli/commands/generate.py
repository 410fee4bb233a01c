from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Annotated

import typer

from berichten.base import BrpError
from gateway.cli.progress import Report, progress


def command(
    aantal: Annotated[int, typer.Option(min=1, metavar="N", help="How many persons, at most 25 million.")],
    seed: Annotated[int, typer.Option(metavar="S", help="The same seed gives the same persons.")] = 1,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write person files here.")] = None,
    # Not the shared option: BRP_DB may name a store of real persons.
    db: Annotated[str | None, typer.Option(metavar="URL", help="Load them into this empty store instead.")] = None,
) -> None:
    """Make a fictitious population."""
    from gateway import files
    from gateway.tryout.generator import MAX_PERSONEN, output

    if bool(out) == bool(db):
        raise BrpError("give either --out or --db")
    if aantal > MAX_PERSONEN:
        raise BrpError(f"--aantal can be at most {MAX_PERSONEN}")
    with progress() as report:
        if out:
            files.make_folder(out)
            output.write_files(aantal, seed, out, lambda done: report("Generating", done, aantal))
        where = out or _load(aantal, seed, db, report)
    print(f"Generated {aantal} person{'s' * (aantal != 1)} in {where}")


def _load(aantal: int, seed: int, db: str | None, report: Report) -> str:
    from berichten.persoon import Persoonslijst
    from gateway import loading
    from gateway.store import Store
    from gateway.store.personen import last_id
    from gateway.tryout.generator import population

    def personen() -> Iterator[Persoonslijst]:
        for done, persoon in enumerate(population(aantal, seed), 1):
            report("Generating", done, aantal)
            yield persoon

    with closing(Store.open(db)) as store:
        with store.read() as connection:
            if last_id(connection):  # A generated number may be that of a real person, whom it would replace.
                raise BrpError(f"the store at {store.name} holds persons already; give each population its own")
        loading.load_personen(store, personen(), progress=lambda done, total: report("Storing", done, total))
    return store.name
