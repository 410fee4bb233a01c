"""A gateway for a partner's developer or CI: a throwaway store on loopback, which can be put back as it began."""

import os
import re
import shlex
import shutil
import sqlite3
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager, nullcontext
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

import msgspec

from berichten import BrpError, load_autorisatie
from berichten.autorisatie import Grant
from berichten.base import datum
from berichten.expressies import Context
from berichten.regels import leverbaar
from gateway import files, loading, processes, settings
from gateway.adhoc.request import grants_by_gebruiker
from gateway.resources import SAMPLES
from gateway.server import endpoints, run
from gateway.store import Store, beheerders, personen, sqlite_file, wachtwoorden
from gateway.store.database import parse_url
from gateway.tryout import RECEIVED
from gateway.tryout.sandbox import certificates, examples, hosting, samples
from gateway.tryout.sandbox.register import Rights

RESET = "/sandbox/reset"
_STORE = "store.sqlite"
_DIENSTEN = {"wide": 1, "narrow": 11}  # Their 'Geef details persoon' in the sample authorisation.


class Options(NamedTuple):
    port: int
    now: datetime | None = None
    tls: bool = False
    afleverpunt: str | None = None


def serve(
    paths: Sequence[Path], keep: Path | None, options: Options, report: Callable[[loading.Findings], object]
) -> None:
    """Run a sandbox until Ctrl-C or SIGTERM. `report` hears what could not be loaded."""
    if keep and any(path.resolve().is_relative_to(keep.resolve()) for path in paths):
        raise BrpError(f"{keep} is emptied at each start; keep your person files outside it")
    with _folder(keep) as folder:
        sandbox = _Sandbox(folder, options)
        sandbox.fill(paths or [SAMPLES / "personen", SAMPLES / "lo3" / "personen"], report)
        run.serve(settings.load(sandbox.settings_file), sandbox)


@contextmanager
def _folder(keep: Path | None) -> Iterator[Path]:
    if keep:
        # The folder must not be emptied under a sandbox that still runs.
        was_used = (keep / f"{_STORE}.locks").is_dir()
        with Store(parse_url(str(keep / _STORE))).alone() if was_used else nullcontext():
            files.start_afresh(keep, "sandbox")
        yield keep.absolute()
        return
    folder, master = Path(tempfile.mkdtemp(prefix="brp-sandbox-")), os.getpid()
    try:
        yield folder
    finally:
        if os.getpid() == master:  # A worker leaves through here too.
            shutil.rmtree(folder, ignore_errors=True)


class _Sandbox(run.Hooks):
    def __init__(self, folder: Path, options: Options) -> None:
        self.folder, self.options = folder, options
        self.store_file, self.settings_file = folder / _STORE, folder / "settings.toml"
        self.autorisatie_file = self._write_autorisatie()
        autorisatie = load_autorisatie(self.autorisatie_file)
        self.grants = {name: autorisatie.grant(dienst) for name, dienst in _DIENSTEN.items()}
        self._write_settings()

    def _write_autorisatie(self) -> Path:
        content = (SAMPLES / "autorisatie.toml").read_text()
        if url := self.options.afleverpunt:
            content = re.sub(r"(?m)^afleverpunt = .*", lambda _: _toml_line("afleverpunt", url), content)
        return files.write(self.folder / "autorisatie.toml", content.encode())

    def _write_settings(self) -> None:
        values: dict[str, object] = {
            "db": self.store_file.name,
            "autorisatie": self.autorisatie_file.name,
            "port": self.options.port,
            "workers": 1,
            "deliveries": bool(self.options.afleverpunt),
        }
        if self.options.tls:
            authority = certificates.Authority(self.folder)
            server = authority.issue("server", "localhost").name
            for name, grant in self.grants.items():
                authority.issue(name, grant.partij.naam, grant.partij.oin)
            values |= {"tls_cert": server, "client_ca": authority.file.name, "beheer_port": 0}
            values |= {"delivery_cert": server, "delivery_ca": authority.file.name}
        _write_toml(self.settings_file, values)

    def _write_afnemer_settings(self, url: str) -> Path:
        values = hosting.afnemer_settings(url, self.folder)
        if self.options.tls:
            values |= {"mailbox_ca": "ca.pem", "mailbox_cert": "wide.pem"}
            values |= {"register_ca": "ca.pem", "register_cert": "wide.pem"}
        return _write_toml(self.folder / "afnemer.toml", values)

    def fill(self, paths: Iterable[Path], report: Callable[[loading.Findings], object]) -> None:
        received = self.options.now or RECEIVED
        reading = loading.checked_files(
            paths, self.folder, now=received, skip_invalid=True, is_repeatable=True, workers=processes.cores()
        )
        with reading as (spool, findings), closing(Store.open(self.store_file)) as store:
            report(findings)
            outcomes = loading.apply(store, spool, loading.Nobody(), received).outcomes
            if not outcomes[loading.Outcome.NEW]:
                raise BrpError("these files hold no person that can be loaded")
            print(f"Loaded into a throwaway store: {loading.summary(outcomes)}")
            self.bsns = {name: self._somebody_for(grant, store) for name, grant in self.grants.items()}
            self.password = beheerders.one_time_password(store, "sandbox", datetime.now(UTC))
            wachtwoorden.save(store, samples.LOGIN.gebruiker, samples.LOGIN.wachtwoord, self.clock())
        self.beginning = sqlite_file.copy_aside(self.store_file, "beginning")

    def _somebody_for(self, grant: Grant, store: Store) -> str | None:
        """The first BSN that this partner may ask for."""
        with store.read() as db:
            for id_ in range(1, personen.last_id(db) + 1):
                (stored,) = personen.find(db, "id", id_)
                bsn, context = stored.persoonslijst.bsn, Context(self.clock(), stored.persoonslijst)
                if bsn and not leverbaar.why_not(context, grant) and not personen.shared_numbers(db, "bsn", [bsn]):
                    return bsn
        return None

    def clock(self) -> datetime:
        return self.options.now or datetime.now(UTC)

    def _rights_at_register(self) -> Rights:
        """Another gateway has the rights of the ad hoc user, also in the mailbox. A broken file gives it none."""
        try:
            grants = grants_by_gebruiker(load_autorisatie(self.autorisatie_file)).get(samples.LOGIN.gebruiker, [])
        except BrpError:
            grants = []
        return Rights(next(iter(grants), None), self.clock())

    def around(self, app: WSGIApplication) -> WSGIApplication:
        register = hosting.HostedRegister(self.store_file, self._rights_at_register)

        def with_own_routes(environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
            if environ["PATH_INFO"].startswith(hosting.PREFIX):
                return register(environ, start_response)
            if (environ["REQUEST_METHOD"], environ["PATH_INFO"]) != ("POST", RESET):
                return app(environ, start_response)
            register.reset()
            self._reset()
            said = b"The sandbox is as it began.\n"
            start_response("200 OK", [("Content-Type", "text/plain"), ("Content-Length", str(len(said)))])
            return [said]

        return with_own_routes

    def _reset(self) -> None:
        """Put the store back. SQLite copies it in one transaction, so the server's connections can stay open."""
        with closing(sqlite3.connect(self.beginning)) as old, closing(sqlite3.connect(self.store_file, 30)) as live:
            old.backup(live)

    def announce(self, url: str, beheer_url: str | None) -> None:
        curl = ["curl", "--silent", *(["--cacert", str(self.folder / "ca.pem")] if self.options.tls else [])]
        print(f"\nServing partners at {url}")
        print(*(f"  {url}{endpoint.route}?wsdl" for endpoint in endpoints.find_all()), sep="\n")
        if self.options.now:
            print(f"The clock stands still at {datum.tijdstip(self.options.now)}.")
        for name, grant in self.grants.items():
            print(f"\nThe {name} partner is {examples.identification(grant)}.")
            if bsn := self.bsns[name]:
                request = files.write(self.folder / f"{name}.xml", examples.details(grant, bsn, self.clock()))
                self._print_post(curl, name, request, url + examples.ROUTE)
        print(f"\nThe ad hoc service has the user {samples.LOGIN.gebruiker}, with password {samples.LOGIN.wachtwoord}")
        print("The sample requests, which are about the sample persons:")
        for sample in samples.requests():
            self._print_post([*curl, *sample.options], sample.partner, sample.file, url + sample.route)
        if self.options.tls:
            print(f"\nBeside each .pem is a .p12, with the password {certificates.P12_PASSWORD}.")
        now = ["--now", datum.tijdstip(self.options.now)] if self.options.now else []
        print("\nTo change a person:")
        # Flags, because a BRP_DB in the user's shell outranks a settings file, and may name a real store.
        own = ["--db", str(self.store_file), "--autorisatie", str(self.autorisatie_file)]
        print(" ", shlex.join(["brp-gateway", "load", *own, *now, "FILE"]))
        if not self.options.afleverpunt:
            print("  Without --afleverpunt, the deliveries that this causes stay in the outbox.")
        print("To let another gateway use the sandbox as its register:")
        print(" ", shlex.join(["brp-gateway", "mailbox", "--settings", str(self._write_afnemer_settings(url))]))
        print("To start over:")
        print(" ", shlex.join([*curl, "--request", "POST", url + RESET]))
        print(f"The console is at {beheer_url or url}/beheer/. Log in as sandbox, once, with {self.password}")
        print("\nReady. Ctrl-C stops the sandbox.", flush=True)

    def _print_post(self, curl: list[str], partner: str, request: Path, url: str) -> None:
        identity = ["--cert", str(self.folder / f"{partner}.pem")] if self.options.tls else []
        post = ["--header", "Content-Type: text/xml", "--data-binary", f"@{request}"]
        print(" ", shlex.join([*curl, *identity, *post, url]))


def _write_toml(file: Path, values: dict[str, object]) -> Path:
    return files.write(file, "".join(f"{_toml_line(*each)}\n" for each in values.items()).encode())


def _toml_line(key: str, value: object) -> str:
    """Write a key with its value. JSON spells a text, a number and a boolean as TOML does."""
    return f"{key} = {msgspec.json.encode(value).decode()}"
