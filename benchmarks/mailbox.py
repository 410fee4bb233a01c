"""A stand-in for the BRP Berichten API and its token server, on loopback. It can be made to fail now and then."""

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
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, NamedTuple, Self
from urllib.parse import parse_qsl, unquote, urlsplit

REGISTER = 1999010
CLIENT = {"client_id": "9000200", "client_secret": "not-a-real-secret", "scope": "proef", "resourceServer": "Proef"}
_MOMENT = "2025-01-01T00:00:00Z"
_PROBLEM = "https://www.rvig.nl/brp/berichten-api/probleem/"


class Request(NamedTuple):
    method: str
    path: str
    """Below the address of the API, such as `/berichten`."""
    query: dict[str, str]


class Answer(NamedTuple):
    status: int
    body: dict[str, Any]
    headers: tuple[tuple[str, str], ...] = ()


@dataclass
class Message:
    kenmerken: dict[str, Any]
    inhoud: object
    status: str = "nieuw"


class Mailbox(ThreadingHTTPServer):
    """Serves inside a `with` block. Its attributes may be changed meanwhile."""

    def __init__(self, *, seed: int = 0, tls: ssl.SSLContext | None = None) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}"
        self.messages: dict[str, Message] = {}
        self.page_size, self.most_ids = 2000, 100
        self.token_uses = 10**9
        """After this many calls a token has expired."""
        self.failure_rate = 0.0
        """The share of the calls that get a 429 or a 5xx, or of which the answer is lost after the work is done."""
        self.observe: Callable[[Request, Answer], Answer | None] = lambda request, answer: None
        """Hears each call of the API, and may give another answer."""
        self.counts = Counter[str]()
        self.guard = threading.RLock()
        self._chance, self._tokens = random.Random(seed), dict[str, int]()

    def __enter__(self) -> Self:
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        self.shutdown()
        self.server_close()

    def settings(self, folder: Path) -> dict[str, Any]:
        """Those with which the gateway fetches from here."""
        (secret := folder / "mailbox-secret").write_text(CLIENT["client_secret"] + "\n")
        return {
            "mailbox_url": f"{self.url}/api/v1/",
            "mailbox_token_url": f"{self.url}/token",
            "mailbox_client_id": CLIENT["client_id"],
            "mailbox_secret_file": str(secret),
            "mailbox_scope": CLIENT["scope"],
            "mailbox_resource_server": CLIENT["resourceServer"],
        }

    def put(self, inhoud: dict[str, Any], afzender: int = REGISTER) -> str:
        with self.guard:
            id_ = str(uuid.UUID(int=self._chance.getrandbits(128), version=4))
            self.counts["put"] += 1
            kenmerken = {
                "berichtId": f"{self.counts['put']:012}",
                "berichtType": inhoud["berichtType"],
                "berichtTransportId": id_,
                "berichtVolgnummer": self.counts["put"],
                "afzender": afzender,
                "dtOntvangen": _MOMENT,
                "dtBewaardTot": _MOMENT,
            }
            self.messages[id_] = Message(kenmerken, inhoud)
            return id_

    def answer(self, method: str, target: str, authorization: str, form: str) -> Answer | None:
        """None drops the connection."""
        failure = self._chance.choice([429, 500, 503, None]) if self._chance.random() < self.failure_rate else 200
        self.counts["failures"] += failure != 200
        if failure and failure != 200:
            return _problem(failure, "BBA-F999")
        url = urlsplit(target)
        if (method, url.path) == ("POST", "/token"):
            return self._token(dict(parse_qsl(form)))
        token = authorization.removeprefix("Bearer ")
        if self._tokens.get(token, self.token_uses) >= self.token_uses:
            self.counts["expired"] += 1
            return _problem(401, "BBA-AUTH-F001")
        self._tokens[token] += 1
        request = Request(method, unquote(url.path).removeprefix("/api/v1"), dict(parse_qsl(url.query)))
        answer = self._call(request)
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
            return _ok(self._list(request.query))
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

    def handle_error(self, request: object, client_address: object) -> None:
        self.counts["broken connections"] += 1


def _kenmerken(message: Message) -> dict[str, Any]:
    return message.kenmerken | {"opgehaald": message.status == "opgehaald"}


def _ok(body: dict[str, Any]) -> Answer:
    return Answer(200, {"interactieId": str(uuid.uuid4()), **body})


def _problem(status: int, code: str) -> Answer:
    return Answer(status, {"type": _PROBLEM + code, "title": code, "detail": code, "status": status})


class _Handler(BaseHTTPRequestHandler):
    server: Mailbox

    def _handle(self) -> None:
        form = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        with self.server.guard:
            answer = self.server.answer(self.command, self.path, self.headers.get("Authorization", ""), form)
        if answer is None:
            return
        body = json.dumps(answer.body).encode()
        with suppress(ConnectionError):
            self.send_response(answer.status)
            self.send_header("Content-Type", "application/json" if answer.status == 200 else "application/problem+json")
            self.send_header("Content-Length", str(len(body)))
            for name, value in answer.headers:
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(body)

    do_GET = do_POST = do_DELETE = _handle

    def log_message(self, format: str, *args: object) -> None:
        pass
