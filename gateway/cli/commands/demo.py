import signal
from pathlib import Path
from typing import Annotated

import typer


def command(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the demo keeps its files.")] = Path("brp-demo"),
    serve: Annotated[bool, typer.Option("--serve", help="Stay up afterwards, with a login for the console.")] = False,
) -> None:
    """Show the gateway at work on a few fictitious persons."""
    from gateway.tryout.demo import tour

    signal.signal(signal.SIGTERM, signal.default_int_handler)
    tour(out, stay=serve)
