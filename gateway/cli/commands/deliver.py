import sys
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from gateway.cli.explain import explaining
from gateway.cli.options import AutorisatieFile, Explain, Now

_BOTH = "a Volledigbericht too; --out DIR writes both"


def command(
    personen: Annotated[list[Path], typer.Option(metavar="FILE", help="A person file or folder. Repeatable.")],
    autorisatie: AutorisatieFile,
    dienst: Annotated[int, typer.Option(metavar="ID", help="A mutatielevering or an attendering.")],
    handeling: Annotated[
        str | None,
        typer.Option(metavar="ID", help="The objectSleutel of the administratieve handeling; by default the newest."),
    ] = None,
    toegang: Annotated[int | None, typer.Option(metavar="ID", help="The toegang; by default the first.")] = None,
    now: Now = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write each message to a file here.")] = None,
    explain: Explain = False,
) -> None:
    """Print the lvg_synVerwerkPersoon or StUF kennisgeving that a handeling causes, or nothing. Nothing is sent."""
    from berichten import load_autorisatie
    from berichten.brp0200 import messages
    from gateway import files
    from gateway.cli.stores import open_store
    from gateway.levering.preview import berichten_of, everyone, kennisgevingen_of, newest_handeling
    from gateway.sleutels import Masker

    grant, moment = load_autorisatie(autorisatie).grant(dienst, toegang), now or datetime.now(UTC)
    store = open_store(None, personen, moment)
    with store.read() as db:
        among = everyone(db)
    handeling = newest_handeling(among) if handeling is None else handeling
    with explaining(explain) as trace:
        if grant.toegang.koppelvlak == "StUF":
            berichten = kennisgevingen_of(store, handeling, grant, moment, trace)
        else:
            berichten = berichten_of(
                among, handeling, grant, Masker(store.secret, grant.partij.code, moment), moment, trace
            )
    if out:
        for soort, bericht in berichten.items():
            print(files.write(out / f"{soort.lower()}.xml", messages.DECLARATION + bericht))
    elif berichten:
        sys.stdout.buffer.write(messages.DECLARATION + next(iter(berichten.values())) + b"\n")
        if len(berichten) > 1:
            is_stuf = grant.toegang.koppelvlak == "StUF"
            more = "a kennisgeving for each person; --out DIR writes all" if is_stuf else _BOTH
            print(f"This handeling causes {more}.", file=sys.stderr)
