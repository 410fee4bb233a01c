"""Spyne hosts an endpoint without models: each of its phases is one step of an Exchange, which rides in `ctx.udc`."""

from collections.abc import Callable
from http import HTTPStatus
from typing import Any
from wsgiref.types import WSGIApplication

from gateway.server.endpoint import Endpoint
from gateway.server.exchange import Exchange, Response
from gateway.server.soap.compat import Soap11, WsgiApplication, spyne
from gateway.server.state import Gateway

_METHOD = "answer"


def status_line(status: int) -> str:
    return f"{status} {HTTPStatus(status).phrase}"


def _send(ctx: Any, response: Response) -> None:
    ctx.transport.resp_code, ctx.transport.resp_headers = status_line(response.status), response.headers
    ctx.out_string = [response.body]


def _step(ctx: Any, step: Callable[..., Response | None], *arguments: object) -> None:
    """Run one step of the Exchange. Spyne hears only that it failed, because it would log and send what it is told."""
    try:
        if response := step(ctx.udc, *arguments):
            _send(ctx, response)
    except Exception as error:
        _send(ctx, ctx.udc.fail(error))
        raise spyne.Fault from None


def _forget(ctx: Any) -> None:
    """Empty Spyne's context. It refers to itself, and would keep the request in memory until a garbage collection."""
    vars(ctx).clear()


class _Protocol(Soap11):  # type: ignore[misc]
    def create_in_document(self, ctx: Any, charset: str | None = None) -> None:
        _step(ctx, Exchange.read, charset)

    def decompose_incoming_envelope(self, ctx: Any, message: object = None) -> None:
        _step(ctx, Exchange.admit)
        _step(ctx, Exchange.check)
        ctx.method_request_string = _METHOD

    def generate_method_contexts(self, ctx: Any) -> list[Any]:
        """Give the context its one method, without the copy that Spyne would make for each."""
        (ctx.descriptor,) = self.get_call_handles(ctx)
        return [ctx]

    def deserialize(self, ctx: Any, message: object) -> None:
        """Do nothing, because the Exchange has read the message."""


def _method() -> object:
    def answer(ctx: Any, message: object) -> None:
        _step(ctx, Exchange.answer)

    return spyne.rpc(spyne.AnyXml, _returns=spyne.AnyXml, _body_style="bare")(answer)


def host(gateway: Gateway, endpoint: Endpoint) -> WSGIApplication:
    name = endpoint.route.strip("/").replace("/", "_")
    service = type(spyne.Service)(name, (spyne.Service,), {_METHOD: _method()})
    transport = WsgiApplication(spyne.Application([service], endpoint.namespace, name, _Protocol(), Soap11()))

    def begin(ctx: Any) -> None:
        ctx.udc = Exchange(gateway, endpoint, ctx.transport.req_env)

    transport.event_manager.add_listener("wsgi_call", begin)
    transport.event_manager.add_listener("wsgi_close", _forget)
    return transport.handle_rpc  # type: ignore[no-any-return]
