"""Serves the stand-in for the register on the sandbox's own port, and writes the settings that lead to it."""

import json
from collections.abc import Callable, Iterable
from functools import cached_property
from http import HTTPStatus
from pathlib import Path
from wsgiref.types import StartResponse, WSGIEnvironment

from gateway import files
from gateway.limits import MAX_REQUEST_BYTES
from gateway.server.endpoints import adhoc
from gateway.store import Store
from gateway.tryout.sandbox.mailbox import REGISTER, Mailbox, client_settings
from gateway.tryout.sandbox.register import RUBRIEKEN, Register, Rights
from gateway.tryout.sandbox.samples import LOGIN

PREFIX = "/sandbox/mailbox"


class HostedRegister:
    """The stand-in as a WSGI application. Its mailbox lives in memory, so the sandbox has only one worker."""

    def __init__(self, store_file: Path, rights: Callable[[], Rights]) -> None:
        self._store_file, self._rights, self._mailbox = store_file, rights, Mailbox()
        self._mailbox.before_listing = lambda: self._register.work()

    @cached_property
    def _register(self) -> Register:
        """The store is opened at the first use, because no connection may cross the server's fork."""
        return Register(Store.open(self._store_file), self._mailbox, self._rights)

    def reset(self) -> None:
        with self._mailbox.guard:
            self._mailbox.messages.clear()
            self._mailbox.sent.clear()
            self._register.followed.clear()

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        target = f"{environ['PATH_INFO'].removeprefix(PREFIX)}?{environ.get('QUERY_STRING', '')}"
        sent, authorization = environ["wsgi.input"].read(MAX_REQUEST_BYTES), environ.get("HTTP_AUTHORIZATION", "")
        answer = self._mailbox.answer(environ["REQUEST_METHOD"], target, authorization, sent)
        assert answer  # This mailbox is not set to fail.
        body = json.dumps(answer.body).encode()
        headers = [("Content-Type", answer.content_type), ("Content-Length", str(len(body)))]
        start_response(f"{answer.status} {HTTPStatus(answer.status).phrase}", headers)
        return [body]


def afnemer_settings(url: str, folder: Path) -> dict[str, object]:
    """The settings of another gateway that has the sandbox at this address as its register."""
    asking = {"mailbox_interval": 1, "mailbox_ontvanger": REGISTER, "mailbox_rubrieken": RUBRIEKEN}
    password = files.write(folder / "register-password", f"{LOGIN.wachtwoord}\n".encode())
    login = {"register_user": LOGIN.gebruiker, "register_password_file": str(password)}
    return client_settings(url + PREFIX, folder) | asking | {"register_url": url + adhoc.ENDPOINT.route} | login
