"""The four calls of the BRP Berichten API that we use. No redirect is followed and no proxy is used."""

import re
import ssl
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from email.utils import parsedate_to_datetime
from http import HTTPStatus
from typing import Annotated, Any, TypeVar

import msgspec
import requests
from authlib.common.errors import AuthlibBaseError
from authlib.integrations.requests_client import OAuth2Session
from msgspec import Meta, Struct
from requests.adapters import HTTPAdapter

from berichten.base import BrpError, text
from gateway import pem
from gateway.limits import MAILBOX_SECONDS, MAX_MAILBOX_ANSWER_BYTES
from gateway.settings import Settings

_ALL = "nieuw,gezien-in-lijst,opgehaald"
"""The statuses to list. A message that we fetched just before a crash is `opgehaald`, and must be listed again."""
_GONE = ("-F001", "-F002")
"""How the codes end for a message that has expired, or that has been deleted."""
_CODE = re.compile("BBA(-[A-Z]+)?-F[0-9]{3}|invalid_(request|client|grant|scope)|unauthorized_client")
UNEXPLAINED = "BBA-F999"
"""The code for a message that the mailbox did not take without saying why."""
_TransportId = Annotated[str, Meta(pattern=r"^[0-9a-fA-F-]{36}\Z")]
_T = TypeVar("_T")


class MailboxError(BrpError):
    """A call has failed. The text never quotes an answer, which may hold a token or a person."""

    def __init__(self, cause: str, *, will_pass: bool = True, retry_after: float = 0, code: str = "") -> None:
        super().__init__(cause)
        self.will_pass, self.retry_after, self.code = will_pass, retry_after, code


class Listed(Struct, frozen=True):
    """What the mailbox says about a message, apart from its content."""

    id: _TransportId = msgspec.field(name="berichtTransportId")
    soort: str = msgspec.field(name="berichtType")
    afzender: int | None = None
    bericht_id: str | None = msgspec.field(name="berichtId", default=None)
    """The sender's own number for it, which a repeat keeps."""
    verwijzing: str | None = msgspec.field(name="verwijzingBerichtId", default=None)
    """The berichtId of the message of ours that it answers."""
    volgnummer: int | None = msgspec.field(name="berichtVolgnummer", default=None)


class _Paginering(Struct, rename="camel"):
    laatste_pagina: bool


class Page(Struct):
    berichten: list[Listed]
    paginering: _Paginering

    @property
    def is_last(self) -> bool:
        return self.paginering.laatste_pagina or not self.berichten


class _Foutmelding(Struct):
    type: str = ""


class _Failed(Struct, rename="camel"):
    bericht_transport_id: str
    foutmeldingen: list[_Foutmelding] = []

    @property
    def is_gone(self) -> bool:
        return any(each.type.endswith(_GONE) for each in self.foutmeldingen)


class _Message(Struct, rename="camel"):
    bericht_kenmerken: Listed
    bericht_inhoud: msgspec.Raw


class _Fetched(Struct, rename="camel"):
    opgehaalde_berichten: list[_Message]
    niet_opgehaalde_berichten: list[_Failed] = []


class _Deleted(Struct, rename="camel"):
    succesvol_verwijderde_berichten: list[str] = []


class _Offered(Struct, rename="camel"):
    bericht_id: str = ""
    foutmeldingen: list[_Foutmelding] = []

    @property
    def code(self) -> str:
        found = _CODE.search(" ".join(each.type for each in self.foutmeldingen))
        return found[0] if found else UNEXPLAINED


class _Sent(Struct, rename="camel"):
    verwerkte_berichten: list[_Offered] = []
    niet_verwerkte_berichten: list[_Offered] = []


class _Tls(HTTPAdapter):
    """Makes requests use our own TLS context, in which an issuing CA is trusted without its root."""

    def __init__(self, context: ssl.SSLContext) -> None:
        self._context = context
        super().__init__()

    def init_poolmanager(self, *arguments: Any, **options: Any) -> None:
        super().init_poolmanager(*arguments, **options, ssl_context=self._context)

    def build_connection_pool_key_attributes(self, *arguments: Any, **options: Any) -> Any:
        host, _ = super().build_connection_pool_key_attributes(*arguments, **options)
        return host, {}

    def cert_verify(self, *arguments: Any, **options: Any) -> None:
        """Leave the check to the context. Here requests would add its own bundle of CAs to those that we trust."""


class Client:
    """Calls the mailbox, for one thread. Making one checks the files of the settings, and opens no connection."""

    def __init__(self, settings: Settings) -> None:
        self._settings, self._url = settings, f"{str(settings.mailbox_url).rstrip('/')}/berichten"
        self._secret()
        self._session = OAuth2Session(
            settings.mailbox_client_id,
            scope=settings.mailbox_scope,
            token_endpoint_auth_method="client_secret_post",
            default_timeout=MAILBOX_SECONDS,
            leeway=0,
        )
        self._load_certificates()
        self._session.trust_env = False
        self._session.register_compliance_hook("access_token_response", _checked_token_answer)

    def close(self) -> None:
        self._session.close()

    def page(self, number: int) -> Page:
        """List the waiting messages, oldest first. Pages count from 1."""
        return self._call("GET", f"{self._url}?status={_ALL}&pagina={number}", Page)

    def fetch(self, ids: Sequence[str]) -> dict[str, bytes | None]:
        """Get the content of each message: None if it is gone for good. One that failed otherwise is left out."""
        answer = self._call("GET", f"{self._url}/{','.join(ids)}", _Fetched)
        gone = {each.bericht_transport_id: None for each in answer.niet_opgehaalde_berichten if each.is_gone}
        return gone | {each.bericht_kenmerken.id: bytes(each.bericht_inhoud) for each in answer.opgehaalde_berichten}

    def delete(self, ids: Sequence[str]) -> set[str]:
        """Delete messages, and return those of which the mailbox does not confirm it."""
        answer = self._call("DELETE", f"{self._url}/{','.join(ids)}", _Deleted)
        return set(ids).difference(answer.succesvol_verwijderde_berichten)

    def send(self, messages: Sequence[dict[str, Any]]) -> dict[str, str | None]:
        """Offer messages, and return the result of each berichtId: None if it is taken, or the code of its refusal."""
        answer = self._call("POST", self._url, _Sent, {"berichten": messages})
        taken = {each.bericht_id: None for each in answer.verwerkte_berichten}
        return taken | {each.bericht_id: each.code for each in answer.niet_verwerkte_berichten}

    def _call(self, method: str, url: str, kind: type[_T], json: object = None) -> _T:
        had_token = bool(self._session.token) and not self._session.token.is_expired(leeway=1)
        if not had_token:
            self._renew_token()
        with _reaching("the mailbox"):
            options = {"headers": {"Accept": "application/json, application/problem+json"}, "stream": True}
            with self._session.request(method, url, json=json, allow_redirects=False, **options) as response:
                body = _body(response)
        if response.status_code == HTTPStatus.UNAUTHORIZED:
            self._session.token = None
            if had_token:  # It may have been withdrawn early.
                return self._call(method, url, kind, json)
        _check("the mailbox", response, body)
        try:
            return msgspec.json.decode(body, type=kind)
        except (ValueError, msgspec.DecodeError, RecursionError):
            raise MailboxError("the mailbox gave an answer that is not of the BRP Berichten API") from None

    def _renew_token(self) -> None:
        settings = self._settings
        extra = {"resourceServer": settings.mailbox_resource_server} if settings.mailbox_resource_server else {}
        self._session.client_secret = self._secret()
        if settings.mailbox_cert:  # A renewed certificate needs no restart either.
            self._load_certificates()
        with _reaching("the token server"):
            self._session.fetch_token(
                settings.mailbox_token_url, grant_type="client_credentials", allow_redirects=False, **extra
            )

    def _load_certificates(self) -> None:
        settings = self._settings
        context = pem.client_context(settings.mailbox_cert, settings.mailbox_key, settings.mailbox_ca, "mailbox_key")
        self._session.adapters["https://"].close()
        self._session.mount("https://", _Tls(context))

    def _secret(self) -> str:
        """Read the client secret. That happens for each token, so that a new one needs no restart."""
        file = str(self._settings.mailbox_secret_file)
        try:
            secret = text.decode(text.read_bytes(file, 2**16)).strip()
        except BrpError:  # Its text names the file, and somebody may have given the secret itself.
            raise BrpError("--mailbox-secret-file must name a text file that can be read") from None
        if not secret:
            raise BrpError("the file of --mailbox-secret-file is empty")
        return secret


@contextmanager
def _reaching(who: str) -> Iterator[None]:
    try:
        yield
    except requests.exceptions.SSLError as error:
        reason = re.search(r"\[SSL: (\w+)\]", str(error))
        cause = f"TLS with {who} failed" + (f" ({reason[1]})" if reason else "")
        raise MailboxError(cause, will_pass=not re.search("CERTIFICATE|UNKNOWN_CA", cause)) from None
    except requests.Timeout:
        raise MailboxError(f"{who} did not answer within {MAILBOX_SECONDS} s") from None
    except requests.ConnectionError:
        raise MailboxError(f"the connection with {who} failed") from None
    except (OSError, AuthlibBaseError, ValueError, TypeError, LookupError):
        raise MailboxError(f"{who} gave no usable answer, or the token is not usable") from None


def _body(response: requests.Response) -> bytearray:
    body = bytearray()
    for chunk in response.iter_content(2**16):
        body += chunk
        if len(body) > MAX_MAILBOX_ANSWER_BYTES:
            raise MailboxError(f"an answer is larger than the limit of {MAX_MAILBOX_ANSWER_BYTES >> 20} MiB")
    return body


def _checked_token_answer(response: requests.Response) -> requests.Response:
    _check("the token server", response, response.content)
    return response


def _check(who: str, response: requests.Response, body: bytes | bytearray) -> None:
    status = response.status_code
    if status == HTTPStatus.OK:
        return
    found = _CODE.search(body[: 2**12].decode(errors="replace"))
    raise MailboxError(
        f"{who} answered HTTP {status}" + (f" ({found[0]})" if found else ""),
        will_pass=status in (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS) or status >= 500,
        retry_after=_seconds(response.headers.get("Retry-After", "0")),
        code=found[0] if found else "",
    )


def _seconds(retry_after: str) -> float:
    """Read a Retry-After header, which holds seconds or a date."""
    try:
        if retry_after.isdecimal():
            return float(retry_after)
        return (parsedate_to_datetime(retry_after) - datetime.now(UTC)).total_seconds()
    except (ValueError, TypeError):
        return 0
