"""A stand-in for the BRP Berichten API and its token server. It can be made to fail now and then.

The sandbox serves a `Mailbox` on its own port. Tests and benchmarks use a `ServedMailbox`, which has a port to itself.
"""

import json
import random
import secrets
import ssl
import threading
import uuid
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, NamedTuple, Self
from urllib.parse import parse_qsl, unquote, urlsplit

from berichten.base import datum
from gateway.limits import MAILBOX_RETENTION_DAYS, MAILBOX_SEND_BATCH

REGISTER = 1999010
CLIENT = {"client_id": "9000200", "client_secret": "not-a-real-secret", "scope": "proef", "resourceServer": "Proef"}
_NEVER = 10**9
_PROBLEM = "https://www.rvig.nl/brp/berichten-api/probleem/"


class Request(NamedTuple):
    method: str
    path: str
    """Below the address of the API, such as `/berichten`."""
    query: dict[str, str]
    body: bytes = b""


class Answer(NamedTuple):
    status: int
    body: dict[str, Any]
    headers: tuple[tuple[str, str], ...] = ()

    @property
    def content_type(self) -> str:
        return "application/json" if self.status == 200 else "application/problem+json"


@dataclass
class Message:
    kenmerken: dict[str, Any]
    inhoud: Any
    status: str = "nieuw"


class Mailbox:
    """The mailbox of one afnemer. Its attributes may be changed while it is in use."""

    def __init__(self, seed: int | None = None) -> None:
        self.messages: dict[str, Message] = {}
        """What waits for the afnemer, by transport id."""
        self.sent: list[Message] = []
        """What the afnemer has sent, and the register has not yet taken."""
        self.before_listing: Callable[[], object] = lambda: None
        """Gives the register its turn, so that its answers and changes are there when the afnemer looks."""
        self.page_size, self.most_ids, self.most_sent = 2000, 100, MAILBOX_SEND_BATCH
        self.token_uses = _NEVER
        """After this many calls a token has expired."""
        self.failure_rate = 0.0
        """The share of the calls that get a 429 or a 5xx, or of which the answer is lost after the work is done."""
        self.observe: Callable[[Request, Answer], Answer | None] = lambda request, answer: None
        """Hears each call of the API, and may give another answer."""
        self.counts = Counter[str]()
        self.guard = threading.RLock()
        self._chance, self._tokens = random.Random(seed), dict[str, int]()

    def put(self, inhoud: dict[str, Any], afzender: int = REGISTER, **more: str) -> str:
        """Leave a message for the afnemer, and return its transport id. `more` adds to its berichtKenmerken."""
        with self.guard:
            id_, now = self._transport_id(), datetime.now(UTC)
            self.counts["put"] += 1
            kenmerken = {
                "berichtId": id_[-12:],
                "berichtType": inhoud["berichtType"],
                "berichtTransportId": id_,
                "berichtVolgnummer": self.counts["put"],
                "afzender": afzender,
                "dtOntvangen": datum.tijdstip(now),
                "dtBewaardTot": datum.tijdstip(now + timedelta(days=MAILBOX_RETENTION_DAYS)),
            }
            self.messages[id_] = Message(kenmerken | more, inhoud)
            return id_

    def _transport_id(self) -> str:
        return str(uuid.UUID(int=self._chance.getrandbits(128), version=4))

    def answer(self, method: str, target: str, authorization: str, body: bytes) -> Answer | None:
        """Answer one HTTP request. None stands for a connection that breaks after the work is done."""
        with self.guard:
            return self._answer(method, target, authorization, body)

    def _answer(self, method: str, target: str, authorization: str, body: bytes) -> Answer | None:
        failure = self._chance.choice([429, 500, 503, None]) if self._chance.random() < self.failure_rate else 200
        self.counts["failures"] += failure != 200
        if failure and failure != 200:
            return _problem(failure, "BBA-F999")
        url = urlsplit(target)
        if (method, url.path) == ("POST", "/token"):
            return self._token(dict(parse_qsl(body.decode(errors="replace"))))
        token = authorization.removeprefix("Bearer ")
        if self._tokens.get(token, self.token_uses) >= self.token_uses:
            self.counts["expired"] += 1
            return _problem(401, "BBA-AUTH-F001")
        self._tokens[token] += 1
        request = Request(method, unquote(url.path).removeprefix("/api/v1"), dict(parse_qsl(url.query)), body)
        try:
            answer = self._call(request)
        except (ValueError, LookupError, TypeError):
            answer = _problem(400, "BBA-F999")
        answer = self.observe(request, answer) or answer
        return answer if failure else None

    def _token(self, form: dict[str, str]) -> Answer:
        if form != CLIENT | {"grant_type": "client_credentials"}:
            return Answer(401, {"error": "invalid_client", "error_description": str(form)})
        self._tokens[token := secrets.token_hex()] = 0
        return Answer(200, {"access_token": token, "token_type": "bearer", "expires_in": 3600})

    def _call(self, request: Request) -> Answer:
        folder, _, listed = request.path.rpartition("/")
        if (request.method, request.path) == ("GET", "/berichten"):
            self.before_listing()
            return _ok(self._list(request.query))
        if (request.method, request.path) == ("POST", "/berichten"):
            return self._take(json.loads(request.body)["berichten"])
        if folder != "/berichten" or request.method not in ("GET", "DELETE"):
            return _problem(404, "BBA-F999")
        ids = listed.split(",")
        if len(ids) > self.most_ids:
            return _problem(400, f"BBA-{request.method}-F004")
        gone = [_problem(404, f"BBA-{request.method}-F002").body]
        missing = [{"berichtTransportId": id_, "foutmeldingen": gone} for id_ in ids if id_ not in self.messages]
        found = {id_: self.messages[id_] for id_ in sorted(ids) if id_ in self.messages}  # No order is promised.
        if request.method == "DELETE":
            for id_ in found:
                del self.messages[id_]
            return _ok({"succesvolVerwijderdeBerichten": list(found), "nietSuccesvolVerwijderdeBerichten": missing})
        given = [{"berichtKenmerken": _kenmerken(each), "berichtInhoud": each.inhoud} for each in found.values()]
        for each in found.values():
            each.status = "opgehaald"
        return _ok({"opgehaaldeBerichten": given, "nietOpgehaaldeBerichten": missing})

    def _take(self, offered: list[dict[str, Any]]) -> Answer:
        if len(offered) > self.most_sent:
            return _problem(400, "BBA-PUT-F001")
        messages = [Message(each["berichtKenmerken"], each["berichtInhoud"]) for each in offered]
        taken = [
            {name: each.kenmerken[name] for name in ("berichtId", "ontvanger")}
            | {"berichtTransportId": self._transport_id()}
            for each in messages
        ]
        self.sent += messages
        return _ok({"verwerkteBerichten": taken, "nietVerwerkteBerichten": []})

    def _list(self, query: dict[str, str]) -> dict[str, Any]:
        statuses, number = query.get("status", "nieuw,gezien-in-lijst").split(","), int(query.get("pagina", 1))
        listed = [each for each in self.messages.values() if each.status in statuses]
        page = listed[(number - 1) * self.page_size : number * self.page_size]
        for each in page:
            each.status = "gezien-in-lijst" if each.status == "nieuw" else each.status
        pages = -(-len(listed) // self.page_size)
        paginering = {
            "pagineringVerzoek": {"pagina": number},
            "totaalAantalBerichten": len(listed),
            "aantalBerichtenOpDezePagina": len(page),
            "aantalPaginas": pages,
            "huidigePagina": number,
            "eerstePagina": number == 1,
            "laatstePagina": number >= pages,
        }
        return {"berichten": [_kenmerken(each) for each in page], "paginering": paginering}


def client_settings(url: str, folder: Path) -> dict[str, Any]:
    """The settings with which a gateway fetches from a stand-in at this address. The secret is written in `folder`."""
    (secret := folder / "mailbox-secret").write_text(CLIENT["client_secret"] + "\n")
    return {
        "mailbox_url": f"{url}/api/v1/",
        "mailbox_token_url": f"{url}/token",
        "mailbox_client_id": CLIENT["client_id"],
        "mailbox_secret_file": str(secret),
        "mailbox_scope": CLIENT["scope"],
        "mailbox_resource_server": CLIENT["resourceServer"],
    }


def _kenmerken(message: Message) -> dict[str, Any]:
    return message.kenmerken | {"opgehaald": message.status == "opgehaald"}


def _ok(body: dict[str, Any]) -> Answer:
    return Answer(200, {"interactieId": str(uuid.uuid4()), **body})


def _problem(status: int, code: str) -> Answer:
    return Answer(status, {"type": _PROBLEM + code, "title": code, "detail": code, "status": status})


class ServedMailbox(Mailbox, ThreadingHTTPServer):
    """A mailbox that listens on a free port of loopback, inside a `with` block."""

    def __init__(self, *, seed: int = 0, tls: ssl.SSLContext | None = None) -> None:
        Mailbox.__init__(self, seed)
        ThreadingHTTPServer.__init__(self, ("127.0.0.1", 0), _Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}"

    def __enter__(self) -> Self:
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self.shutdown()
        self.server_close()

    def settings(self, folder: Path) -> dict[str, Any]:
        return client_settings(self.url, folder)

    def handle_error(self, request: object, client_address: object) -> None:
        self.counts["broken connections"] += 1


class _Handler(BaseHTTPRequestHandler):
    server: ServedMailbox

    def _handle(self) -> None:
        length = int(self.headers.get("Content-Length", 0))
        if len(sent := self.rfile.read(length)) < length:  # The client died halfway, so this is no request.
            return
        answer = self.server.answer(self.command, self.path, self.headers.get("Authorization", ""), sent)
        if answer is None:
            return
        body = json.dumps(answer.body).encode()
        with suppress(ConnectionError):
            self.send_response(answer.status)
            self.send_header("Content-Type", answer.content_type)
            self.send_header("Content-Length", str(len(body)))
            for name, value in answer.headers:
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body)

    do_GET = do_POST = do_DELETE = _handle

    def log_message(self, format: str, *args: object) -> None:
        pass
