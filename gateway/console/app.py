"""The application: its pages, its headers and its errors."""

import hmac
import logging
from collections.abc import Callable

from flask import Flask, Response, g, render_template, request
from flask.sessions import SecureCookieSessionInterface
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException
from werkzeug.routing import IntegerConverter
from werkzeug.wsgi import get_input_stream

from berichten.base import BrpError, causes
from gateway.console import context, display, reasons
from gateway.console.context import Console, Onjuist
from gateway.console.pages import aangehouden, applicaties, login, personen, postbus, registers, start, taken, wissen
from gateway.console.profiel import profiel
from gateway.console.signalen import signalen
from gateway.limits import MAX_UPLOAD_BYTES
from gateway.store import StoreError

log = logging.getLogger(__name__)

_DISCARDED_MIB = 256
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'self'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'"
    ),
    "Cache-Control": "no-store",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}
_ERRORS = {
    400: ("Dit formulier is verlopen", "Er is niets gewijzigd. Ga terug, laad de pagina opnieuw en probeer het weer."),
    403: ("Dit mag uw account niet", "Met uw account kunt u alleen lezen. Er is niets gewijzigd."),
    404: ("Niet gevonden", "Deze pagina bestaat niet, of niet meer."),
    405: ("Niet gevonden", "Dit adres is alleen te gebruiken met een knop in de console."),
    413: ("Te groot", f"Er is niets gewijzigd. Een selectielijst mag {MAX_UPLOAD_BYTES >> 20} MiB groot zijn."),
    500: ("Er ging iets mis", "Het log van de server vermeldt de oorzaak."),
    503: ("De database antwoordt niet", "Probeer het straks opnieuw."),
}
_FILTERS: dict[str, Callable[..., object]] = {
    "key": context.key_of,
    "reden": reasons.in_dutch,
    "vertaald": causes.in_dutch,
    "waarde": lambda value, part, tag: context.codes().waarde(value, part, tag),
    "adres": lambda persoon: display.adres(persoon, context.codes().naam),
    "profiel": lambda persoon: profiel(persoon, context.codes()),
    "signalen": lambda persoon: signalen(persoon, context.codes()),
}


class _Cookie(SecureCookieSessionInterface):
    """The session cookie, which holds only tokens. Whether a session lives is up to the store."""

    def get_cookie_secure(self, app: Flask) -> bool:
        return request.is_secure

    def get_cookie_path(self, app: Flask) -> str:
        return request.script_root or "/"


class _Id(IntegerConverter):
    regex = "-?[0-9]{1,18}"  # Somebody who was delivered straight from the register has a negative id.


def create_app(console: Console) -> Flask:
    app = Flask(__package__)
    app.extensions["console"] = console
    app.secret_key = hmac.digest(console.store.secret, b"console", "sha256")
    app.session_interface = _Cookie()
    app.config.update(SESSION_COOKIE_NAME="beheer", SESSION_COOKIE_SAMESITE="Lax", MAX_CONTENT_LENGTH=2**14)
    app.url_map.converters["id"] = _Id
    app.jinja_options = {"undefined": StrictUndefined, "trim_blocks": True, "lstrip_blocks": True, "autoescape": True}
    app.jinja_env.filters |= display.FILTERS | _FILTERS
    app.jinja_env.globals |= {"csrf_token": login.csrf_token, "field": context.field, "page_url": context.page_url}
    for module in (login, start, taken, personen, registers, applicaties, aangehouden, postbus, wissen):
        app.register_blueprint(module.blueprint)
    app.after_request(_with_headers)
    app.register_error_handler(HTTPException, lambda error: _error(error.code))
    app.register_error_handler(413, _too_large)
    app.register_error_handler(BrpError, _refused)
    return app


def _with_headers(response: Response) -> Response:
    response.headers.update(_HEADERS)
    return response


def _error(status: int) -> tuple[str, int]:
    titel, uitleg = _ERRORS.get(status, _ERRORS[500])
    return render_template("error.html", titel=titel, uitleg=uitleg), status


def _too_large(error: Exception) -> tuple[str, int]:
    """Read the rest of a refused upload first: closing early would reset the connection and lose the explanation."""
    rest = get_input_stream(request.environ)
    for _ in range(_DISCARDED_MIB if g.get("beheerder") else 0):
        if not rest.read(2**20):
            break
    return _error(413)


def _refused(error: BrpError) -> tuple[str, int]:
    if isinstance(error, StoreError):
        log.error("%s", error)
        return _error(503)
    g.fout = Onjuist(str(Onjuist.of(error)))  # This page has no fields.
    return context.render("error.html", titel="Dat is niet gelukt")
