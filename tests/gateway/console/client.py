"""The console without a server or a browser."""

import re
from datetime import UTC, datetime
from unittest.mock import patch

from jinja2 import BytecodeCache
from lxml import html

from berichten import load_autorisatie
from gateway.console.app import create_app
from gateway.console.context import Console
from gateway.resources import SAMPLES
from gateway.store import beheerders, personen

NAAM, PASSWORD = "proef", "een lang wachtwoord"


class _CompiledTemplates(BytecodeCache):
    """Keeps the compiled templates for the next test's application."""

    def __init__(self):
        self._code = {}

    def load_bytecode(self, bucket):
        bucket.code = self._code.get((bucket.key, bucket.checksum))

    def dump_bytecode(self, bucket):
        self._code[bucket.key, bucket.checksum] = bucket.code


_COMPILED = _CompiledTemplates()


def make_app(store, folder, autorisatie=None):
    """With the account NAAM. `autorisatie` is the text of a file to use in place of the sample."""
    file = folder / "autorisatie.toml"
    file.write_text(autorisatie or (SAMPLES / "autorisatie.toml").read_text())
    with patch("werkzeug.security.gen_salt", lambda length: "s" * length):  # So the remembered hash serves again.
        beheerders.add(store, NAAM, PASSWORD, datetime.now(UTC))
    granted = load_autorisatie(file)
    app = create_app(Console(store, lambda: granted, file, folder / "selecties"))
    app.testing, app.jinja_env.bytecode_cache = True, _COMPILED
    return app


def routes(app):
    """Each (method, path) but that of the login page and the stylesheet."""
    for rule in app.url_map.iter_rules():
        if rule.endpoint not in ("static", "inloggen.inloggen"):
            path = re.sub(r"<any\((\w+).*?>", r"\1", rule.rule)
            yield from ((method, re.sub("<.*?>", "1", path)) for method in sorted(rule.methods))


def texts(response, path):
    found = html.fromstring(response.text).xpath(path)
    return [" ".join((each if isinstance(each, str) else each.text_content()).split()) for each in found]


def table(response, label):
    rows = html.fromstring(response.text).xpath(f'//*[@aria-label="{label}"]//tbody/tr')
    return [[" ".join(cell.text_content().split()) for cell in row] for row in rows]


def field_error(response):
    """The one field that is marked as wrong, and the error that describes it. The top of the page links to it."""
    page = html.fromstring(response.text)
    (field,) = page.xpath("//*[@aria-invalid]")
    error = page.get_element_by_id(field.get("aria-describedby").split()[0]).text
    assert [(link.get("href"), link.text) for link in page.xpath("//*[@role='alert']/a")] == [
        (f"#{field.get('id')}", error)
    ]
    return field.get("id"), error


class Visitor:
    def __init__(self, app, address="127.0.0.1"):
        self.app, self.client, self.store = app, app.test_client(), app.extensions["console"].store
        self.client.environ_base["REMOTE_ADDR"] = address

    def get(self, path, status=200, **query):
        response = self.client.get(path, query_string=query or None, buffered=True)
        assert response.status_code == status, response.text
        return response

    def csrf(self):
        return texts(self.get("/inloggen"), '//input[@name="csrf"]/@value')[0]

    def post(self, path, status=200, **form):
        """As a browser does: with the form's token, and on to the next page."""
        response = self.client.post(path, data={"csrf": self.csrf(), **form}, follow_redirects=True)
        assert response.status_code == status, response.text
        return response

    def log_in(self, status=200, naam=NAAM, password=PASSWORD):
        return self.post("/inloggen", status, naam=naam, wachtwoord=password)

    def logged_in(self):
        self.log_in()
        return self

    @property
    def is_in(self):
        return self.client.get("/personen").status_code == 200

    def id_of(self, bsn):
        with self.store.read() as db:
            return personen.find(db, "bsn", bsn)[0].id

    def log(self, count=1):
        """The last lines of the log, oldest first, without their time."""
        with self.store.read() as db:
            return [line[1:] for line in reversed(beheerders.logregels(db, count))]
