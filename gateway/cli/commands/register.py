"""`brp-gateway register`: what we ask the national register."""

from datetime import UTC, datetime
from typing import Annotated

import typer

from berichten.base import BrpError
from gateway.cli.options import Db

app = typer.Typer(help="What we ask the national register through the mailbox.", no_args_is_help=True)


@app.command("list")
def list_(db: Db = None) -> None:
    """Show the messages that wait for the register, and those that have failed."""
    from gateway.cli.listing import moment, print_list, time_heading
    from gateway.cli.stores import open_store
    from gateway.mailbox import anew
    from gateway.store import verzoeken

    with open_store(db).read() as connection:
        waiting, failed = (verzoeken.where(connection, each) for each in (verzoeken.IS_OPEN, verzoeken.IS_FAILED))
        gap = anew.gap(connection)
    rows = []
    for each in waiting + failed:
        state = "failed" if each.afgesloten else "sent" if each.verzonden else "queued"
        about = each.anummer or each.bsn or f"message {each.verwijzing}"
        rows.append([each.id, moment(each.aangemaakt), each.soort, about, state, each.fout])
    print_list(["id", time_heading("made"), "type", "about", "state", "cause"], rows)
    print(f"{len(waiting)} waiting, {len(failed)} failed")
    if gap:
        print(gap.warning)


@app.command()
def ask(
    numbers: Annotated[list[str] | None, typer.Argument(metavar="[NUMBER...]", help="BSNs or A-nummers.")] = None,
    followed: Annotated[bool, typer.Option("--followed", help="Everybody whom an application follows.")] = False,
    db: Db = None,
) -> None:
    """Ask the register for these persons' lists anew. The questions go with the next fetch, within the daily limit."""
    from gateway.cli.stores import open_store
    from gateway.mailbox import anew

    if bool(numbers) == followed:
        raise BrpError("give BSNs or A-nummers, or --followed")
    store, now = open_store(db), datetime.now(UTC)
    if numbers:
        with store.write() as connection:
            for number in numbers:
                anew.ask_for(connection, number, now)
    print(f"Queued a question for {len(numbers) if numbers else anew.ask_for_followed(store, now)} persons.")


@app.command()
def dismiss(
    ids: Annotated[list[int] | None, typer.Argument(metavar="[ID...]", min=1, max=2**62, help="From 'list'.")] = None,
    gap: Annotated[bool, typer.Option("--gap", help="The warning that changes may be lost.")] = False,
    db: Db = None,
) -> None:
    """Take failed messages off the list, so that the same question can be asked again."""
    from gateway.cli.stores import open_store
    from gateway.mailbox import anew, answers

    if not (ids or gap):
        raise BrpError("give the ids of failed messages, or --gap")
    with open_store(db).write() as connection:
        for id_ in dict.fromkeys(ids or ()):
            answers.dismiss(connection, id_, datetime.now(UTC))
        if gap:
            anew.dismiss_gap(connection)
    print("Dismissed.")
