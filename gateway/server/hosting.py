"""Spyne hosts an endpoint without models: each of its phases is one step of an Exchange."""

from collections.abc import Callable
from http import HTTPStatus
from typing import Any
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from gateway.server.compat import Soap11, WsgiApplication, spyne
from gateway.server.endpoint import Endpoint
from gateway.server.exchange import Exchange, Response
from gateway.server.state import Gateway

_METHOD = "answer"
_EXCHANGE = "gateway.exchange"


def status_line(status: int) -> str:
    return f"{status} {HTTPStatus(status).phrase}"


def _send(ctx: Any, response: Response) -> None:
    ctx.transport.resp_code, ctx.transport.resp_headers = status_line(response.status), response.headers
    ctx.out_string = [response.body]


def _step(ctx: Any, step: Callable[..., Response | None], *arguments: object) -> None:
    """Spyne hears only that a step failed, because it would log and send what it is told."""
    exchange = ctx.transport.req_env[_EXCHANGE]
    try:
        if response := step(exchange, *arguments):
            _send(ctx, response)
        return
    except Exception as error:
        _send(ctx, exchange.fail(error))
    del exchange  # Spyne keeps the fault, and with it this frame.
    raise spyne.Fault


class _Protocol(Soap11):  # type: ignore[misc]
    def create_in_document(self, ctx: Any, charset: str | None = None) -> None:
        _step(ctx, Exchange.read, charset)

    def decompose_incoming_envelope(self, ctx: Any, message: object = None) -> None:
        _step(ctx, Exchange.admit)
        _step(ctx, Exchange.check)
        ctx.method_request_string = _METHOD

    def deserialize(self, ctx: Any, message: object) -> None:
        """The Exchange has the message."""


def _method() -> object:
    def answer(ctx: Any, message: object) -> None:
        _step(ctx, Exchange.answer)

    return spyne.rpc(spyne.AnyXml, _returns=spyne.AnyXml, _body_style="bare")(answer)


def host(gateway: Gateway, endpoint: Endpoint) -> WSGIApplication:
    name = endpoint.route.strip("/").replace("/", "_")
    service = type(spyne.Service)(name, (spyne.Service,), {_METHOD: _method()})
    transport = WsgiApplication(spyne.Application([service], endpoint.namespace, name, _Protocol(), Soap11()))

    def application(environ: WSGIEnvironment, start_response: StartResponse) -> Any:
        environ[_EXCHANGE] = Exchange(gateway, endpoint, environ)
        try:
            return transport.handle_rpc(environ, start_response)
        finally:
            del environ[_EXCHANGE]  # Spyne's context lives on until a garbage collection, and the request must not.

    return application
