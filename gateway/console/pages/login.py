"""Logging in and out, and the guard that stands before every other route."""

import hmac
import secrets

from flask import Blueprint, abort, g, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from gateway.console.context import Onjuist, console, field, now
from gateway.limits import MAX_UPLOAD_BYTES
from gateway.store import beheerders

blueprint = Blueprint("inloggen", __name__)

_PUBLIC = ("inloggen.inloggen", "static")
_WRONG = "De naam of het wachtwoord klopt niet."
_THROTTLED = f"Te veel pogingen. Probeer het over {beheerders.WINDOW.seconds // 60} minuten opnieuw."


def csrf_token() -> str:
    return str(session.setdefault("csrf", secrets.token_urlsafe(32)))


@blueprint.before_app_request
def guard() -> ResponseReturnValue | None:
    """The login comes first, so that no stranger's upload is read."""
    if request.endpoint not in _PUBLIC:
        # A page that refreshes itself does not show that anybody is there.
        is_active, token = "ververst" not in request.args, session.get("token")
        g.beheerder = token and beheerders.operator_of(console().store, token, now(), is_active=is_active)
        if not g.beheerder:
            return redirect(url_for("inloggen.inloggen"), 303)
    if request.endpoint == "taken.plannen":
        request.max_content_length = MAX_UPLOAD_BYTES
    if request.method == "POST" and request.endpoint:
        sent, expected = request.form.get("csrf", ""), session.get("csrf")
        if not (expected and hmac.compare_digest(sent.encode(), expected.encode())):
            abort(400)
    return None


@blueprint.route("/inloggen", methods=["GET", "POST"])
def inloggen() -> ResponseReturnValue:
    if request.method != "POST":
        return render_template("login.html")
    password, adres = request.form.get("wachtwoord", ""), request.remote_addr or ""
    try:
        token = beheerders.log_in(console().store, field("naam"), password, adres, now())
    except beheerders.Throttled:
        return render_template("login.html", fout=Onjuist(_THROTTLED)), 429
    if token is None:
        return render_template("login.html", fout=Onjuist(_WRONG)), 403
    session.clear()
    session["token"] = token
    return redirect(url_for("taken.overzicht"), 303)


@blueprint.post("/uitloggen")
def uitloggen() -> ResponseReturnValue:
    beheerders.log_out(console().store, session["token"], g.beheerder, now())
    session.clear()
    return redirect(url_for(".inloggen"), 303)
