import sys
from datetime import UTC, datetime
from pathlib import Path
from typing import Annotated

import typer

from gateway.cli.options import AutorisatieFile, Db, Now, Personen


def command(
    verzoek: Annotated[Path, typer.Argument(metavar="VERZOEK.xml", help="A request, bare or in a SOAP envelope.")],
    autorisatie: AutorisatieFile,
    personen: Personen = None,
    db: Db = None,
    now: Now = None,
) -> None:
    """Answer a request from a file and print the reply. The store stays as it was."""
    from berichten import load_autorisatie, messages, text, xml
    from berichten.autorisatie import Identity
    from gateway import diensten
    from gateway.cli.stores import open_store
    from gateway.schemas import Schemas

    message = xml.unwrap(xml.parse(text.read_bytes(verzoek, 2**20), verzoek), verzoek)
    Schemas().check(message, verzoek)
    granted, moment = load_autorisatie(autorisatie), now or datetime.now(UTC)
    reply = diensten.answer(message, open_store(db, personen), granted, moment, Identity(), commit=False)
    sys.stdout.buffer.write(messages.DECLARATION + reply.xml + b"\n")
