import sys
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from gateway.cli.explain import explaining
from gateway.cli.options import AutorisatieFile, Explain, Now


def command(
    personen: Annotated[list[Path], typer.Option(metavar="FILE", help="A person file or folder. Repeatable.")],
    autorisatie: AutorisatieFile,
    dienst: Annotated[int, typer.Option(metavar="ID", help="A mutatielevering or an attendering.")],
    handeling: Annotated[str, typer.Option(metavar="ID", help="The objectSleutel of the administratieve handeling.")],
    now: Now = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write each message to a file here.")] = None,
    explain: Explain = False,
) -> None:
    """Print the lvg_synVerwerkPersoon that a handeling causes, or nothing. Nothing is sent."""
    from berichten import load_autorisatie
    from berichten.brp0200 import messages
    from gateway import files
    from gateway.cli.stores import open_store
    from gateway.levering.preview import berichten_of
    from gateway.sleutels import Masker
    from gateway.store.personen import SELECT, stored

    grant, moment = load_autorisatie(autorisatie).grant(dienst), now or datetime.now(UTC)
    store = open_store(None, personen)
    with store.read() as db:
        everyone = stored(db.execute(SELECT))
    with explaining(explain) as trace:
        masker = Masker(store.secret, grant.partij.code, moment)
        berichten = berichten_of(everyone, handeling, grant, masker, moment, trace)
    if out:
        for soort, bericht in berichten.items():
            print(files.write(out / f"{soort.lower()}.xml", messages.DECLARATION + bericht))
    elif berichten:
        sys.stdout.buffer.write(messages.DECLARATION + next(iter(berichten.values())) + b"\n")
        if len(berichten) > 1:
            print("This handeling causes a Volledigbericht too; --out DIR writes both.", file=sys.stderr)
