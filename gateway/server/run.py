"""Runs the application under gunicorn."""

import gc
import os
import shutil
import socket
import ssl
import tempfile
from datetime import UTC, datetime
from pathlib import Path
from wsgiref.types import WSGIApplication

from gunicorn.app.base import BaseApplication
from gunicorn.arbiter import Arbiter

from berichten.base import BrpError
from gateway import processes
from gateway.limits import MAX_PROXY_HEADER_BYTES
from gateway.server import logs
from gateway.server.app import App
from gateway.server.http.worker import Worker
from gateway.server.identity import certificates
from gateway.server.state import Gateway
from gateway.settings import Settings, address


class _Gunicorn(BaseApplication):  # type: ignore[misc]
    def __init__(self, app: WSGIApplication, options: dict[str, object]) -> None:
        self._app, self._options = app, options
        super().__init__()

    def load_config(self) -> None:
        for name in self._options.keys() & self.cfg.settings.keys():  # Older releases have no control socket.
            self.cfg.set(name, self._options[name])

    def load(self) -> WSGIApplication:
        return self._app


class Hooks:
    """What the sandbox does differently from a real server."""

    def clock(self) -> datetime:
        """The time at which a request is answered."""
        return datetime.now(UTC)

    def around(self, app: WSGIApplication) -> WSGIApplication:
        return app

    def announce(self, url: str, beheer_url: str | None) -> None:
        """Once the addresses are open."""
        print(f"Serving partners at {url}", flush=not beheer_url)
        if beheer_url:
            print(f"Serving the operator at {beheer_url}", flush=True)


def serve(settings: Settings, hooks: Hooks | None = None) -> None:
    """Until SIGTERM, after which the requests in hand are finished. Prints each address once it is open."""
    settings.check()
    hooks = hooks or Hooks()
    scratch, master = Path(tempfile.mkdtemp(prefix="brp-gateway-")), os.getpid()
    try:
        _run(settings, Gateway(settings, scratch, hooks.clock), hooks)
    finally:
        if os.getpid() == master:  # A worker leaves through here too.
            shutil.rmtree(scratch, ignore_errors=True)


def _run(settings: Settings, gateway: Gateway, hooks: Hooks) -> None:
    tls = certificates.server_context(settings)
    listeners = [_listen(settings.host, settings.port, "host")]
    url, beheer_url, beheer_port = _url(listeners[0], tls), None, None
    if settings.beheer_port is not None:
        listeners.append(beheer := _listen(settings.beheer_host, settings.beheer_port, "beheer_host"))
        beheer_url, beheer_port = _url(beheer, tls), beheer.getsockname()[1]
    app = hooks.around(App(gateway, beheer_port))

    def when_ready(_: object) -> None:
        gc.freeze()
        hooks.announce(url, beheer_url)

    options: dict[str, object] = {
        "bind": [f"fd://{listener.detach()}" for listener in listeners],
        "worker_class": Worker,
        "workers": settings.workers,
        "threads": settings.threads,
        "loglevel": "warning",
        "forwarded_allow_ips": "",
        "control_socket_disable": True,
        "on_starting": lambda _: logs.configure(settings.log_level),
        "on_reload": lambda _: logs.configure(settings.log_level),
        "when_ready": when_ready,
        "post_worker_init": lambda _: gateway.start(),
        "worker_exit": lambda _, worker: gateway.stop() if worker.pid == os.getpid() else None,
    }
    if settings.pin_workers:
        options |= {"pre_fork": _choose_core, "post_fork": lambda _, worker: processes.pin(worker.core)}
    if settings.proxy:
        options["limit_request_field_size"] = MAX_PROXY_HEADER_BYTES
    if tls:
        options |= {"certfile": settings.tls_cert, "ssl_context": lambda config, default: tls}
    _Gunicorn(app, options).run()


def _choose_core(master: Arbiter, worker: Worker) -> None:
    """Give a new worker the core that has the fewest, so that it takes the place of one that has ended."""
    taken = [each.core for each in master.WORKERS.values()]
    worker.core = min(sorted(os.sched_getaffinity(0)), key=taken.count)


def _listen(host: str, port: int, setting: str) -> socket.socket:
    ip = address(host, setting)
    try:
        family = socket.AF_INET6 if ip.version == 6 else socket.AF_INET
        return socket.create_server((str(ip), port), family=family)
    except OSError as error:
        raise BrpError(f"cannot listen on {host}, port {port}: {os.strerror(error.errno or 0)}") from None


def _url(listener: socket.socket, tls: ssl.SSLContext | None) -> str:
    host, port = listener.getsockname()[:2]
    return f"{'https' if tls else 'http'}://{f'[{host}]' if ':' in host else host}:{port}"
