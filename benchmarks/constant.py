"""The baseline for HTTP: Spyne under gunicorn's threaded worker, with one constant reply. Its size is the argument."""

import socket
import sys
from typing import Any

from gunicorn.app.wsgiapp import run

from berichten.base import NAMESPACE
from gateway.server.soap.compat import Soap11, WsgiApplication, spyne
from gateway.settings import Settings


def application(size: int) -> Any:
    reply = [b"x" * size]

    def lvg_bvgGeefDetailsPersoon(ctx: Any, message: object) -> None:
        ctx.out_string = reply

    method = spyne.rpc(spyne.AnyXml, _returns=spyne.AnyXml, _body_style="bare")(lvg_bvgGeefDetailsPersoon)
    service = type(spyne.Service)("Constant", (spyne.Service,), {"lvg_bvgGeefDetailsPersoon": method})
    return WsgiApplication(spyne.Application([service], NAMESPACE, "Constant", Soap11(), Soap11()))


if __name__ == "__main__":
    listener = socket.create_server(("127.0.0.1", 0))
    print(f"127.0.0.1:{listener.getsockname()[1]}", flush=True)
    options = f"--bind=fd://{listener.detach()} --worker-class=gthread --threads={Settings().threads} --keep-alive=30"
    sys.argv[1:] = [*options.split(), "--no-control-socket", f"benchmarks.constant:application({int(sys.argv[1])})"]
    run()
