"""The settings of the server. Each is a flag, an environment variable and a key of the settings file."""

import ipaddress
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any, Literal
from urllib.parse import urlsplit

import msgspec
from msgspec import Meta, Struct

from berichten.base import BrpError, text, toml

File = str | None
Port = Annotated[int, Meta(ge=0, le=65535)]
Count = Annotated[int, Meta(ge=1, le=512)]
Mailbox = Annotated[int, Meta(ge=1, le=9999999)]

_NEEDS = {
    "tls_key": "tls_cert",
    "proxy": "client_ca",
    "wss_ca": "wss_cert",
    "wss_cert": "wss_ca",
    "wss_key": "wss_cert",
    "delivery_key": "delivery_cert",
}
_MAILBOX_NEEDS = ("mailbox_url", "mailbox_token_url", "mailbox_client_id", "mailbox_secret_file")
_REGISTER_NEEDS = ("register_url", "register_user", "register_password_file")


def _help(description: str, metavar: str | None = None) -> Meta:
    return Meta(description=description, title=metavar)


class Settings(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    db: Annotated[str | None, _help("The store: a database URL or the path of a SQLite file.", "URL")] = None
    autorisatie: Annotated[File, _help("The authorisation file (TOML).", "FILE")] = None
    host: Annotated[str, _help("The IP address to listen on.", "ADDRESS")] = "127.0.0.1"
    port: Annotated[Port, _help("The port for partners; 0 takes a free one.")] = 8080
    beheer_host: Annotated[str, _help("The IP address of the operator's port.", "ADDRESS")] = "127.0.0.1"
    beheer_port: Annotated[Port | None, _help("A port for the operator, which asks for no identity.")] = None
    console: Annotated[bool, _help("Serve the operator's console at /beheer/.")] = True
    selecties: Annotated[str, _help("Where a selection that is run gets its folder.", "DIR")] = "selecties"
    release_tasks: Annotated[bool, _help("A second account must release a planned task in the console.")] = False
    workers: Annotated[Count, _help("Worker processes; take one for each core.")] = 2
    threads: Annotated[Count, _help("Requests that each worker handles at once.")] = 16
    pin_workers: Annotated[bool, _help("Keep each worker on one core, on a machine that runs nothing else.")] = False
    tls_cert: Annotated[File, _help("The server's certificate and its chain (PEM). Turns on HTTPS.", "FILE")] = None
    tls_key: Annotated[File, _help("Its private key, if that is a file of its own.", "FILE")] = None
    client_ca: Annotated[File, _help("The CAs of client certificates. Makes one required.", "FILE")] = None
    proxy: Annotated[tuple[str, ...], _help("Addresses or networks of proxies that end TLS.", "ADDRESS")] = ()
    proxy_header: Annotated[str, _help("Where a proxy puts the client certificate.", "NAME")] = "X-Client-Certificate"
    wss_ca: Annotated[File, _help("The CAs of WS-Security signatures. Makes one required.", "FILE")] = None
    wss_cert: Annotated[File, _help("The RSA certificate that signs replies.", "FILE")] = None
    wss_key: Annotated[File, _help("Its private key, if that is a file of its own.", "FILE")] = None
    wss_profile: Annotated[
        Literal["basic", "2W-be-S"], _help("basic, or Digikoppeling's 2W-be-S: signed addressing, and no replay.")
    ] = "basic"
    crl: Annotated[File, _help("Revocation lists of client_ca and wss_ca: a file, or a folder of them.", "FILE")] = None
    rate_limit: Annotated[int, Meta(ge=0, le=10**9), _help("Requests a minute for each partner; 0 is no limit.")] = 0
    archive_days: Annotated[int, Meta(ge=0, le=36500), _help("How long messages are kept; 0 archives none.")] = 90
    xsd: Annotated[File, _help("Validate against this copy of the official schemas.", "DIR")] = None
    validate_replies: Annotated[bool, _help("Check each reply against the XSD before it leaves.")] = False
    strict: Annotated[bool, _help("Refuse each request that is not valid, and mend none.")] = False
    stuf_strict: Annotated[bool, _help("Another name for --strict.")] = False
    deliveries: Annotated[bool, _help("Send what is in the outbox.")] = True
    delivery_cert: Annotated[File, _help("Our client certificate for deliveries.", "FILE")] = None
    delivery_key: Annotated[File, _help("Its private key, if that is a file of its own.", "FILE")] = None
    delivery_ca: Annotated[File, _help("The CAs of the partners' servers, if not those of the system.", "FILE")] = None
    mailbox_url: Annotated[str | None, _help("The BRP Berichten API. Turns on fetching from it.", "ADDRESS")] = None
    mailbox_token_url: Annotated[str | None, _help("Where OAuth2 tokens for the mailbox come from.", "ADDRESS")] = None
    mailbox_client_id: Annotated[str | None, _help("Our OAuth2 client id.", "ID")] = None
    mailbox_secret_file: Annotated[File, _help("A file that holds our OAuth2 client secret.", "FILE")] = None
    mailbox_scope: Annotated[str | None, _help("The scope to ask a token for.", "SCOPE")] = None
    mailbox_resource_server: Annotated[str | None, _help("The resourceServer to ask a token for.", "NAME")] = None
    mailbox_cert: Annotated[File, _help("Our client certificate for the mailbox and its tokens.", "FILE")] = None
    mailbox_key: Annotated[File, _help("Its private key, if that is a file of its own.", "FILE")] = None
    mailbox_ca: Annotated[File, _help("The CAs of the mailbox's servers, if not those of the system.", "FILE")] = None
    mailbox_afzender: Annotated[int | None, _help("Take only messages from this mailbox number.", "NUMBER")] = None
    mailbox_interval: Annotated[int, Meta(ge=1, le=86400), _help("Seconds between two looks in the mailbox.")] = 60
    mailbox_ontvanger: Annotated[Mailbox | None, _help("The register's mailbox. Turns on sending.", "NUMBER")] = None
    mailbox_rubrieken: Annotated[
        tuple[str, ...], _help("All rubrieken that the register sends us, to ask for a list anew.", "RUBRIEK")
    ] = ()
    mailbox_questions_per_day: Annotated[int, Meta(ge=0, le=10**6), _help("The most lists to ask anew in a day.")] = 100
    mailbox_erase_days: Annotated[
        int, Meta(ge=0, le=36500), _help("How long a person is kept whom we no longer follow at the register.")
    ] = 30
    register_url: Annotated[
        str | None, _help("The register's ad hoc service. Turns on passing questions on.", "ADDRESS")
    ] = None
    register_user: Annotated[str | None, _help("Our user name for that service.", "NAME")] = None
    register_password_file: Annotated[File, _help("A file that holds our password for it.", "FILE")] = None
    register_cert: Annotated[File, _help("Our client certificate for it.", "FILE")] = None
    register_key: Annotated[File, _help("Its private key, if that is a file of its own.", "FILE")] = None
    register_ca: Annotated[File, _help("The CAs of its server, if not those of the system.", "FILE")] = None
    register_rubrieken: Annotated[
        tuple[str, ...], _help("The rubrieken that the register grants us ad hoc, if not all.", "RUBRIEK")
    ] = ()
    log_level: Annotated[
        Literal["info", "warning", "error"], _help("info, warning or error. At info, each request gets a line.")
    ] = "info"

    @property
    def has_identity(self) -> bool:
        return bool(self.client_ca or self.wss_ca)

    @property
    def is_strict(self) -> bool:
        return self.strict or self.stuf_strict

    @property
    def rubrieken(self) -> list[str]:
        """The `mailbox_rubrieken` as the register writes them: 010110. One text may hold many."""
        return _as_digits(self.mailbox_rubrieken)

    @property
    def granted_ad_hoc(self) -> frozenset[str]:
        """The `register_rubrieken` as people write them: 01.01.10."""
        return frozenset(f"{each[:2]}.{each[2:4]}.{each[4:]}" for each in _as_digits(self.register_rubrieken))

    def check(self) -> None:
        """Raise BrpError if a server must not start like this."""
        for fault in self._faults():
            raise BrpError(fault)

    def check_mailbox(self) -> None:
        """Raise BrpError if we must not fetch from a mailbox like this."""
        for fault in self._mailbox_faults():
            raise BrpError(fault)

    def check_register(self) -> None:
        """Raise BrpError if we must not call the register's ad hoc service like this."""
        for fault in self._register_faults():
            raise BrpError(fault)

    def _register_faults(self) -> Iterator[str]:
        for name in _REGISTER_NEEDS:
            if not getattr(self, name):
                yield f"asking the register needs {flag(name)}"
        if not _is_safe_address(str(self.register_url)):
            yield "--register-url must be an https address without a password or a query; http is for loopback only"
        if self.register_key and not self.register_cert:
            yield "--register-key needs --register-cert"
        yield from _rubriek_faults("register_rubrieken", self.register_rubrieken)

    def _mailbox_faults(self) -> Iterator[str]:
        for name in _MAILBOX_NEEDS:
            if not getattr(self, name):
                yield f"fetching from the mailbox needs {flag(name)}"
        for name in ("mailbox_url", "mailbox_token_url"):
            if not _is_safe_address(getattr(self, name)):
                yield f"{flag(name)} must be an https address without a password or a query; http is for loopback only"
        if self.mailbox_key and not self.mailbox_cert:
            yield "--mailbox-key needs --mailbox-cert"
        yield from _rubriek_faults("mailbox_rubrieken", self.mailbox_rubrieken)
        if self.rubrieken and not (self.mailbox_ontvanger and "010110" in self.rubrieken):
            yield "--mailbox-rubrieken needs --mailbox-ontvanger, and must name 01.01.10"

    def _faults(self) -> Iterator[str]:
        if self.pin_workers and not hasattr(os, "sched_setaffinity"):
            yield "--pin-workers works only on Linux"
        if not self.autorisatie:
            yield "name the authorisation file with --autorisatie"
        for name in ("client_ca", "wss_ca", "crl"):
            if getattr(self, name) == "":  # An unset shell variable must not switch identity off.
                yield f"{flag(name)} is empty"
        for name, needed in _NEEDS.items():
            if getattr(self, name) and not getattr(self, needed):
                yield f"{flag(name)} needs {flag(needed)}"
        if self.crl and not self.has_identity:
            yield "--crl needs --client-ca or --wss-ca"
        if self.wss_profile != "basic" and not self.wss_ca:
            yield "--wss-profile needs --wss-ca"
        if self.client_ca and not (self.tls_cert or self.proxy):
            yield "--client-ca needs --tls-cert or --proxy"
        if not (address(self.host, "host").is_loopback or self.has_identity):
            yield f"on {self.host} anybody could pose as a partner; set --client-ca or --wss-ca, or stay on 127.0.0.1"
        if any(getattr(self, name) for name in _MAILBOX_NEEDS):
            yield from self._mailbox_faults()
        if any(getattr(self, name) for name in _REGISTER_NEEDS):
            yield from self._register_faults()
        if self.port and self.port == self.beheer_port:
            yield "--beheer-port must differ from --port"
        is_remote = self.beheer_port is not None and not address(self.beheer_host, "beheer_host").is_loopback
        if self.console and is_remote and not (self.tls_cert or self.proxy):
            yield f"on {self.beheer_host} passwords would travel in the clear; set --tls-cert, or --no-console"


def _as_digits(rubrieken: tuple[str, ...]) -> list[str]:
    words = re.findall(r"[^\s,;#]+", " ".join(rubrieken))
    return list(dict.fromkeys(word.replace(".", "").zfill(6) for word in words))


def _rubriek_faults(name: str, rubrieken: tuple[str, ...]) -> Iterator[str]:
    for rubriek in _as_digits(rubrieken):
        if not re.fullmatch("(0[1-9]|[156][0-9])[0-9]{4}", rubriek):
            yield f"{flag(name)}: {rubriek[:20]!r} is no rubriek; name each one, like 01.01.10 or 010110"


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def address(host: str, setting: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address:
    try:
        return ipaddress.ip_address("127.0.0.1" if host == "localhost" else host)
    except ValueError:
        raise BrpError(f"{flag(setting)}: {host!r} is not an IP address") from None


def _is_safe_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
        if not parts.hostname or parts.port == 0 or "@" in parts.netloc or any(sign in url for sign in "?#\\ "):
            return False
        return parts.scheme == "https" or (parts.scheme == "http" and address(parts.hostname, "").is_loopback)
    except (ValueError, BrpError):
        return False


def described() -> Iterator[tuple[msgspec.structs.FieldInfo, Meta]]:
    return ((field, field.type.__metadata__[-1]) for field in msgspec.structs.fields(Settings))


def load(file: Path | None = None, **given: object) -> Settings:
    """Read the settings. A value that is `given`, and is not None, outranks the file."""
    values = _read(file) if file else {}
    values |= {name: value for name, value in given.items() if value is not None}
    values["log_level"] = str(values.get("log_level", "info")).lower()
    try:
        return msgspec.convert(values, Settings)
    except msgspec.ValidationError as error:
        cause, _, name = str(error).partition(" - at `$.")
        raise BrpError(f"{flag(name.rstrip('`'))}: {cause}") from None


def _read(file: Path) -> dict[str, Any]:
    """Read a settings file. A relative path in it starts at the file's folder."""
    values = msgspec.structs.asdict(toml.parse(text.decode(text.read_bytes(file, 2**20), file), Settings, file))
    for field, about in described():
        value = values[field.name]
        if about.title in ("FILE", "DIR", "URL") and value and "://" not in value:
            values[field.name] = str(file.parent / value)
    return values
