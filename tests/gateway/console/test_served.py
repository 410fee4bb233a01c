"""The console as the real server mounts it."""

import re

import pytest

from berichten.base.errors import BrpError
from gateway import settings
from gateway.limits import MAX_UPLOAD_BYTES
from tests.gateway.console.client import NAAM, PASSWORD, routes, texts
from tests.gateway.server.pki import GEMEENTE, Authority
from tests.gateway.server.running import has_person, serving, session
from tests.support import details_request


def test_a_partners_certificate_opens_nothing_and_a_login_does(app, db_url, tmp_path):
    authority = Authority(tmp_path)
    partner = authority.issue(GEMEENTE)
    with (
        serving(tmp_path, db_url, beheer_port=0, **authority.mutual_tls()) as server,
        session(authority.file, partner) as client,
    ):
        assert has_person(server.post(details_request(), cert=partner))
        for method, path in routes(app):
            refused = client.request(method, f"{server.beheer_url}/beheer{path}", allow_redirects=False)
            assert (refused.status_code, refused.headers["Location"]) == (303, "/beheer/inloggen")
            assert client.request(method, f"{server.url}/beheer{path}").status_code == 404

        def post(path, files=None, **form):
            (csrf, *_) = texts(client.get(f"{server.beheer_url}/beheer"), '//input[@name="csrf"]/@value')
            return client.post(f"{server.beheer_url}/beheer{path}", {"csrf": csrf, **form}, files=files)

        page = post("/inloggen", naam=NAAM, wachtwoord=PASSWORD)
        assert texts(page, "//h1") == ["Wat vraagt aandacht"]
        assert re.search("; Secure; HttpOnly; Path=/beheer; SameSite=Lax", page.history[0].headers["Set-Cookie"])
        assert post("/taken/nieuw", {"lijst": bytes(3 * MAX_UPLOAD_BYTES)}, dienst="5-1").status_code == 413


@pytest.mark.parametrize(("chosen", "statussen"), [({"console": False}, [404, 404]), ({}, [404, 200])])
def test_the_console_can_be_off_or_on_its_own_port(tmp_path, chosen, statussen):
    with serving(tmp_path, beheer_port=0, **chosen) as server:
        assert [server.get(f"{url}/beheer/").status_code for url in (server.url, server.beheer_url)] == statussen


def test_no_password_travels_in_the_clear():
    remote = {"autorisatie": "a.toml", "beheer_host": "0.0.0.0", "beheer_port": 9000}
    with pytest.raises(BrpError, match="in the clear"):
        settings.load(**remote).check()
    settings.load(**remote, console=False).check()
    settings.load(**remote, tls_cert="server.pem").check()
