"""The routes of the server, as one WSGI application."""

import math
import re
from collections.abc import Iterable
from datetime import UTC, datetime
from pathlib import Path
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from gateway.mailbox import status as mailbox_status
from gateway.server import endpoints, outbox_metrics
from gateway.server.endpoint import Endpoint, Fault
from gateway.server.exchange import Response
from gateway.server.soap.hosting import host, status_line
from gateway.server.state import Gateway
from gateway.store import StoreError, held, mailbox, outbox, personen

_HOST = re.compile(r"[A-Za-z0-9._:\[\]-]{1,260}")


def operator_apps(gateway: Gateway) -> dict[str, WSGIApplication]:
    """The applications that partners must not reach, by the first step of their path, which is their SCRIPT_NAME."""
    console = {"beheer": _console(gateway)} if gateway.settings.console else {}
    return {"metrics": lambda environ, start_response: _send(_metrics(gateway), start_response), **console}


def _console(gateway: Gateway) -> WSGIApplication:
    from gateway.console.app import create_app
    from gateway.console.context import Console

    file, selecties = (
        Path(str(each)).absolute() for each in (gateway.settings.autorisatie, gateway.settings.selecties)
    )
    warning = gateway.client.password_warning if gateway.client else lambda: None
    app = create_app(
        Console(
            gateway.store, lambda: gateway.autorisatie.current, file, selecties, gateway.settings.release_tasks, warning
        )
    )
    gateway.store.close()  # It has read the store's secret, and no connection may cross the fork.

    def serve(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        if gateway.identifier.is_proxy(environ):
            environ["wsgi.url_scheme"] = "https"
        return app(environ, start_response)

    return serve


class App:
    def __init__(self, gateway: Gateway, beheer_port: int | None) -> None:
        self._gateway, self._beheer_port = gateway, str(beheer_port)
        self._endpoints = {endpoint.route: endpoint for endpoint in endpoints.find_all()}
        self._hosted = {route: host(gateway, endpoint) for route, endpoint in self._endpoints.items()}
        self._operator_apps = operator_apps(gateway)

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        path, is_beheer = environ["PATH_INFO"].rstrip("/"), environ["SERVER_PORT"] == self._beheer_port
        endpoint = None if is_beheer else self._endpoints.get(path)
        if endpoint and environ["REQUEST_METHOD"] == "POST":
            return self._hosted[path](environ, start_response)
        first = path[1:].partition("/")[0]
        if first in self._operator_apps and (is_beheer or self._shares_port(first)):
            environ["SCRIPT_NAME"], environ["PATH_INFO"] = f"/{first}", environ["PATH_INFO"][len(first) + 1 :]
            return self._operator_apps[first](environ, start_response)
        response = self._wsdl(endpoint, environ) if endpoint else self._probe(path)
        return _send(response, start_response)

    def _shares_port(self, name: str) -> bool:
        """Whether an operator's application is also served on the partners' port.

        That is so without identity, when the server is on loopback and has no partners to tell from the operator.
        A console that has a port of its own stays there.
        """
        settings = self._gateway.settings
        return not settings.has_identity and (name != "beheer" or settings.beheer_port is None)

    def _probe(self, path: str) -> Response:
        if path not in ("/health", "/ready"):
            return _text(404, "there is no service at this address")
        try:
            if path == "/ready":
                with self._gateway.store.read() as db:
                    personen.last_id(db)
        except StoreError:
            return _text(503, "the store does not answer")
        return _text(200, "ok")

    def _wsdl(self, endpoint: Endpoint, environ: WSGIEnvironment) -> Response:
        try:
            self._gateway.identifier.transporteur(environ)
        except Fault as fault:
            return _text(403, fault.text)
        if environ["REQUEST_METHOD"] not in ("GET", "HEAD") or environ["QUERY_STRING"].lower().rstrip("=") != "wsdl":
            return _text(405, "POST a SOAP request here, or GET ?wsdl", Allow="POST")
        scheme, name = "https" if self._gateway.settings.tls_cert else "http", environ.get("HTTP_HOST", "")
        if self._gateway.identifier.is_proxy(environ):
            scheme, name = "https", (environ.get("HTTP_X_FORWARDED_HOST") or name).partition(",")[0].strip()
        if not _HOST.fullmatch(name):
            return _text(400, "the WSDL takes its address from the Host header, which is missing or wrong")
        wsdl = endpoint.wsdl(f"{scheme}://{name}{endpoint.route}")
        return Response(200, {"Content-Type": "text/xml; charset=utf-8"}, wsdl)


def _metrics(gateway: Gateway) -> Response:
    gauges: dict[tuple[str, str], float] = {
        ("brp_autorisatie_broken", "1 while an older version stays in force."): int(gateway.autorisatie.is_broken)
    }
    if revocations := gateway.identifier.revocations:
        gauges["brp_crl_seconds_left", "Until a CA has no current revocation list."] = int(revocations.seconds_left())
    if gateway.client:
        days = gateway.client.password_days_left()
        gauges["brp_register_password_days", "The days until our password for the register expires."] = days
    of_applications = b""
    try:
        with gateway.store.read() as db:
            of_applications = outbox_metrics.render(db, gateway.autorisatie.current)
            gauges["brp_outbox_waiting", "Deliveries that have not arrived."] = outbox.count(db)
            gauges["brp_changes_held", "LO3 changes that wait for the operator."] = held.count(db, held.Kind.CHANGE)
            gauges["brp_conflicts", "Lists that wait for the operator."] = held.count(db, held.Kind.CONFLICT)
            gauges |= mailbox_status.of(db).gauges(datetime.now(UTC))
            gauges |= _mailbox_gauges(mailbox.state(db), is_ours=bool(gateway.settings.mailbox_url))
        is_up = 1
    except StoreError:
        is_up = 0
    gauges["brp_store_up", "1 if the store answers."] = is_up
    body = gateway.metrics.render(gauges) + of_applications
    return Response(200, {"Content-Type": "text/plain; version=0.0.4; charset=utf-8"}, body)


def _mailbox_gauges(state: mailbox.State | None, *, is_ours: bool) -> dict[tuple[str, str], float]:
    """The gauges of the mailbox. They come from the store, so they are there also if another process fetches."""
    age = "brp_mailbox_age_seconds", "The time since a fetch last left nothing to take."
    if state is None:
        return {age: math.inf} if is_ours else {}
    return {
        age: round((datetime.now(UTC) - state.moment).total_seconds(), 3),
        ("brp_mailbox_other", "Messages of another type or sender that stay in the mailbox."): state.other,
        ("brp_mailbox_refused", "Messages that stay in the mailbox because they cannot be used."): state.refused,
    }


def _text(status: int, text: str, **headers: str) -> Response:
    return Response(status, {"Content-Type": "text/plain; charset=utf-8", **headers}, f"{text}\n".encode())


def _send(response: Response, start_response: StartResponse) -> list[bytes]:
    start_response(
        status_line(response.status), [*response.headers.items(), ("Content-Length", str(len(response.body)))]
    )
    return [response.body]
