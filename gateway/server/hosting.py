"""Spyne hosts an endpoint without models: each of its phases is one step of an Exchange, which rides in `ctx.udc`."""

from collections.abc import Callable, Iterable
from http import HTTPStatus
from itertools import chain
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from gateway.server import body
from gateway.server.compat import Soap11, WsgiApplication, spyne
from gateway.server.endpoint import Endpoint
from gateway.server.exchange import Exchange, Response
from gateway.server.state import Gateway

_METHOD = "answer"


def status_line(status: int) -> str:
    return f"{status} {HTTPStatus(status).phrase}"


def _send(ctx: Any, response: Response) -> None:
    ctx.transport.resp_code, ctx.transport.resp_headers = status_line(response.status), response.headers
    ctx.out_string = [response.body]


def _step(ctx: Any, step: Callable[..., Response | None], *arguments: object) -> None:
    """Spyne hears only that a step failed, because it would log and send what it is told."""
    try:
        if response := step(ctx.udc, *arguments):
            _send(ctx, response)
    except Exception as error:
        _send(ctx, ctx.udc.fail(error))
        raise spyne.Fault from None


class _Protocol(Soap11):  # type: ignore[misc]
    def create_in_document(self, ctx: Any, charset: str | None = None) -> None:
        _step(ctx, Exchange.read, charset)

    def decompose_incoming_envelope(self, ctx: Any, message: object = None) -> None:
        _step(ctx, Exchange.admit)
        _step(ctx, Exchange.check)
        ctx.method_request_string = _METHOD

    def deserialize(self, ctx: Any, message: object) -> None:
        ctx.in_object = ctx.udc.envelope.message


class _Transport(WsgiApplication):  # type: ignore[misc]
    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Any:
        return self.handle_rpc(environ, start_response)

    def handle_error(self, ctx: Any, *arguments: object) -> Iterable[bytes]:
        return chain(super().handle_error(ctx, *arguments), body.discard(ctx.transport.req_env))


def _method() -> object:
    def answer(ctx: Any, message: object) -> None:
        _step(ctx, Exchange.answer)

    return spyne.rpc(spyne.AnyXml, _returns=spyne.AnyXml, _body_style="bare")(answer)


def host(gateway: Gateway, endpoint: Endpoint) -> WSGIApplication:
    name = endpoint.route.strip("/").replace("/", "_")
    service = type(spyne.Service)(name, (spyne.Service,), {_METHOD: _method()})
    application = spyne.Application([service], endpoint.namespace, name, _Protocol(), Soap11())
    transport = _Transport(application)

    def begin(ctx: Any) -> None:
        ctx.udc = Exchange(gateway, endpoint, ctx.transport.req_env)

    transport.event_manager.add_listener("wsgi_call", begin)
    return transport
