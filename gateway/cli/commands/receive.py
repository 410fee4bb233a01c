from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Annotated

import typer


def command(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the messages are saved.")] = Path("ontvangen"),
    port: Annotated[int, typer.Option(min=0, max=65535, help="The port on 127.0.0.1; 0 takes a free one.")] = 8081,
) -> None:
    """Play a partner's afleverpunt: validate and save the deliveries that arrive, until Ctrl-C."""
    from gateway.levering.receiver import Receiver

    with Receiver(port, out, partial(print, flush=True)) as receiver, suppress(KeyboardInterrupt):
        print(f"Receiving at {receiver.url}", flush=True)
        receiver.serve_forever()
