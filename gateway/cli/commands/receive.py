from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Annotated

import typer


def command(
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where the messages are saved.")] = Path("ontvangen"),
    port: Annotated[int, typer.Option(min=0, max=65535, help="The port on 127.0.0.1; 0 takes a free one.")] = 8081,
    cert: Annotated[Path | None, typer.Option(metavar="FILE", help="Use HTTPS, with this certificate.")] = None,
    key: Annotated[Path | None, typer.Option(metavar="FILE", help="With --cert: its private key.")] = None,
    ca: Annotated[
        Path | None, typer.Option(metavar="FILE", help="With --cert: demand a client certificate from these CAs.")
    ] = None,
) -> None:
    """Play a partner's afleverpunt: validate and save the deliveries that arrive, until Ctrl-C."""
    import ssl

    from gateway import pem
    from gateway.tryout.receiver import Receiver

    if (key or ca) and not cert:
        raise typer.BadParameter("--key and --ca need --cert")
    tls = pem.server_context(cert, key, ca, "--key", ssl.CERT_REQUIRED) if cert else None
    with Receiver(port, out, partial(print, flush=True), tls) as receiver, suppress(KeyboardInterrupt):
        print(f"Receiving at {receiver.url}", flush=True)
        receiver.serve_forever()
