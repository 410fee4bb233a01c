from pathlib import Path
from typing import Annotated

import typer

from gateway.cli.options import Now


def command(
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE|DIR...]", help="BRP0200 or LO3 persons. By default the fictitious samples."),
    ] = None,
    port: Annotated[int, typer.Option(min=0, max=65535, help="The port on 127.0.0.1; 0 takes a free one.")] = 8080,
    now: Now = None,
    tls: Annotated[bool, typer.Option("--tls", help="Ask for mutual TLS, and make test certificates for it.")] = False,
    afleverpunt: Annotated[str | None, typer.Option(metavar="URL", help="Send the deliveries to this address.")] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Keep its files here. By default they go when it stops.")
    ] = None,
) -> None:
    """Serve test persons from a throwaway store on loopback, to develop or test a client against."""
    from gateway.cli.stores import report_skipped
    from gateway.tryout import sandbox

    sandbox.serve(files or [], out, sandbox.Options(port, now, tls, afleverpunt), report_skipped)
