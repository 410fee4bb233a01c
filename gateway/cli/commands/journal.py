from typing import Annotated

import typer

from berichten.base import BrpError
from gateway.cli.options import Db, Limit


def command(
    bsn: Annotated[str | None, typer.Option(metavar="N", help="The BSN that the person has now.")] = None,
    anummer: Annotated[
        str | None, typer.Option(metavar="N", help="The A-nummer, also of somebody who is not in the store yet.")
    ] = None,
    db: Db = None,
    limit: Limit = 50,
) -> None:
    """Show the messages that have come about a person, newest first, and what became of each."""
    from gateway.cli.listing import moment, print_list, time_heading
    from gateway.cli.stores import open_store
    from gateway.store import journal, personen

    if (bsn is None) == (anummer is None):
        raise BrpError("give either --bsn or --anummer")
    with open_store(db).read() as connection:
        found = personen.find(connection, "bsn" if bsn else "anummer", bsn or anummer)
        persons: list[tuple[int | None, str | None]] = [(each.id, each.persoonslijst.anummer) for each in found]
        entries = {
            entry
            for persoon_id, number in persons or [(None, anummer)]
            for entry in journal.of_person(connection, persoon_id, [number] if number else [], limit)
        }
    newest = sorted(entries, key=lambda entry: entry.arrived, reverse=True)[:limit]
    print_list(
        [time_heading("received"), "type", "person", "bar", "ending", "outcome and origin"],
        (
            [
                moment(entry.ontvangen) if entry.bericht else None,
                entry.bericht or None,
                entry.persoon_id,
                {True: "yes", False: "no", None: None}[entry.bars],
                entry.ending,
                f"{entry.outcome}: {entry.origin}",
            ]
            for entry in newest
        ),
    )
    print(f"{len(newest)} shown")
