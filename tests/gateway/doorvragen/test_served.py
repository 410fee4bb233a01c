"""A server without persons in front of a register that is slow, down or refuses; and our password there."""

import os
import socket
import ssl
import time
from base64 import b64encode
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from dataclasses import replace
from datetime import UTC, datetime

import pytest

from berichten.adhoc import NAMESPACE, Parameter, Vraag, wachtwoord
from berichten.base import BrpError
from gateway import pem
from gateway.doorvragen import client
from gateway.server import soap
from gateway.settings import Settings, flag
from gateway.store import Store, archief, wachtwoorden
from tests.berichten.stuf import vragen as stuf_vragen
from tests.gateway.adhoc import official
from tests.gateway.adhoc.vragen import BSN, ROUTE, WACHTWOORD, autorisatie_toml, bsn, person, store_of
from tests.gateway.console.client import Visitor, make_app
from tests.gateway.doorvragen.standin import standing_in
from tests.gateway.server import running
from tests.gateway.server.pki import Authority
from tests.support import bundel_toml, cli, details_request

VRAAG = Vraag((BSN,), (Parameter(BSN, bsn(0)),))
DAY = 86400


@pytest.fixture
def register(tmp_path):
    with standing_in(store_of(person(0, "Anna")), tmp_path) as register:
        yield register


def age(file, days):
    os.utime(file, (time.time() - days * DAY - 60,) * 2)


def test_over_tls_we_present_our_certificate_and_trust_only_the_named_ca(tmp_path):
    ours, other = Authority(tmp_path), Authority(tmp_path)
    tls = pem.server_context(ours.issue(), None, ours.file, "tls_key", ssl.CERT_REQUIRED)
    with standing_in(store_of(person(0, "Anna")), tmp_path, tls) as register:
        for cert, ca in (None, ours), (other.issue(), ours), (ours.issue(), other):
            with pytest.raises(client.RegisterError):
                register.client(register_cert=cert, register_ca=ca.file).ask(VRAAG, nullcontext)
        assert not register.logins
        trusted = register.client(register_cert=ours.issue(), register_ca=ours.file)
        assert len(trusted.ask(VRAAG, nullcontext).lijsten) == 1


def test_a_server_with_a_new_store(register, tmp_path):
    (file := tmp_path / "a.toml").write_text(bundel_toml(toegang=f"doorvragen = true\n{stuf_vragen.ZENDER}"))
    db = str(tmp_path / "new.sqlite")
    age(register.password_file, 80)
    with running.serving(tmp_path, db, file, threads=1, **register.settings) as server, ThreadPoolExecutor(3) as pool:
        register.may_answer.clear()
        waiting = [pool.submit(server.post, details_request(bsn(0))) for _ in range(3)]
        assert all(register.has_heard.acquire(timeout=30) for _ in waiting)
        assert "brp_register_password_days 11\n" in server.get("/metrics").text  # The one turn is free.
        register.may_answer.set()
        assert all("Anna" in each.result().text for each in waiting)

        register.gives("X", 12, "Wachtwoord verlopen")
        brp = server.post(details_request(bsn(0)))
        stuf = server.post(stuf_vragen.vraag(bsn(0)), "/stuf/bg0310/BeantwoordVraag")
    assert all(each.status_code == 500 and "the register does not answer" in each.text for each in (brp, stuf))
    assert "StUF058" in stuf.text
    log = server.log_file.read_text()
    assert ("result X12" in log, "11 days left" in log, WACHTWOORD in log, bsn(0) in log) == (True, True, False, False)
    assert set(register.logins) == {"Basic " + b64encode(f"proef:{WACHTWOORD}".encode()).decode()}
    assert "3 recorded" in cli("protocol", "--bsn", bsn(0), "--db", db).stdout
    cli("erase", "--bsn", bsn(0), "--yes", "--db", db)
    with Store.open(db).read() as connection:
        assert not connection.execute(archief.archief.select()).all()


@pytest.mark.parametrize(
    ("status", "says", "cause"),
    [
        (503, b"busy", "HTTP 503"),
        (200, b"<html>Onderhoud</html>", "not one of the ad hoc service"),
        (200, soap.envelope(soap.SOAP11, f'<vraagResponse xmlns="{NAMESPACE}"/>'.encode()), "cannot be read"),
        (200, soap.envelope(soap.SOAP11, b"<Fault/>"), "a SOAP fault"),
    ],
    ids=["busy", "page", "empty", "fault"],
)
def test_what_is_no_reply_is_a_failure(register, status, says, cause):
    register.status, register.says = status, says
    with pytest.raises(client.RegisterError, match=cause):
        register.client().ask(VRAAG, nullcontext)


def test_a_register_that_is_slow(register, monkeypatch):
    monkeypatch.setattr(client, "MAX_WAITING_FOR_REGISTER", 1)
    monkeypatch.setattr(client, "REGISTER_SECONDS", 600)
    ours = register.client()
    register.may_answer.clear()
    with ThreadPoolExecutor() as pool:
        first = pool.submit(ours.ask, VRAAG, nullcontext)
        assert register.has_heard.acquire(timeout=30)
        with pytest.raises(client.RegisterError, match="waiting for it already"):
            ours.ask(VRAAG, nullcontext)
        register.may_answer.set()
        assert first.result().lijsten
    register.may_answer.clear()
    monkeypatch.setattr(client, "REGISTER_SECONDS", 0.05)
    with pytest.raises(client.RegisterError, match="no whole answer within"):
        ours.ask(VRAAG, nullcontext)


def test_a_register_that_is_down(register):
    with socket.socket() as not_listening:  # It keeps the port from being taken by another test.
        not_listening.bind(("127.0.0.1", 0))
        ours = register.client(register_url=f"http://127.0.0.1:{not_listening.getsockname()[1]}{ROUTE}")
        with pytest.raises(client.RegisterError, match="refused"):
            ours.ask(VRAAG, nullcontext)


def test_the_warning_begins_three_weeks_before_the_password_expires(register, tmp_path):
    age(register.password_file, 69)
    assert register.client().password_warning() is None
    age(register.password_file, 70)
    app = make_app(register.store, tmp_path)
    app.extensions["console"] = replace(app.extensions["console"], password_warning=register.client().password_warning)
    assert "nog 21 dagen geldig" in Visitor(app).logged_in().get("/").text


def test_our_own_server_as_the_register_takes_our_login_and_a_new_password(tmp_path):
    store = store_of(person(0, "Anna"), store=Store.open(db := str(tmp_path / "register.sqlite")))
    wachtwoorden.save(store, "proef", WACHTWOORD, datetime.now(UTC), remembered=wachtwoord.REMEMBERED)
    (granted := tmp_path / "a.toml").write_text(autorisatie_toml())
    (file := tmp_path / "wachtwoord").write_text(WACHTWOORD)
    with running.serving(tmp_path, db, granted) as server:
        ours = client.Client(
            Settings(register_url=server.url + ROUTE, register_user="proef", register_password_file=str(file))
        )
        ours.renew_password()
        assert ours.ask(VRAAG, nullcontext).lijsten
        file.write_text(WACHTWOORD)
        with pytest.raises(client.RegisterError, match="result X10"):
            ours.ask(VRAAG, nullcontext)


def test_renewing_the_password(register, shared, tmp_path):
    def renew(code, status):
        result = f"<changePasswordReturn><code>{code}</code></changePasswordReturn>"
        reply = f'<changePasswordResponse xmlns="{NAMESPACE}">{result}</changePasswordResponse>'
        register.says = soap.envelope(soap.SOAP11, reply.encode())
        cli("renew", *(f"{flag(name)}={value}" for name, value in register.settings.items()), status=status)
        return register.password_file.read_text("utf-8-sig").strip()

    pending = tmp_path / "wachtwoord.new"
    register.password_file.chmod(0o640)
    assert (renew(112, 1), pending.exists()) == (WACHTWOORD, False)
    new = renew(0, 0)
    assert new == register.heard[-1][0].text
    assert wachtwoord.is_well_made(new)
    assert register.password_file.stat().st_mode & 0o777 == 0o640
    official.schema(shared, tmp_path).assertValid(register.heard[-1])
    register.status = 502
    assert renew(0, 1) == new
    assert pending.read_text().strip() == register.heard[-1][0].text
    assert (renew(0, 1), len(register.heard)) == (new, 3)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"register_url": None}, "needs --register-url"),
        ({"register_password_file": None}, "needs --register-password-file"),
        ({"register_url": "http://register.example/"}, "must be an https address"),
        ({"register_rubrieken": ("01.*",)}, "is no rubriek"),
    ],
)
def test_settings_that_are_refused(changes, cause):
    good = {"register_url": "https://register.example/", "register_user": "u", "register_password_file": "f"}
    with pytest.raises(BrpError, match=cause):
        Settings(autorisatie="a.toml", **good | changes).check()
