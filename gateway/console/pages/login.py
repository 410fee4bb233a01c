"""Logging in and out, one's own password, and the guard that stands before every other route."""

import hmac
import secrets

from flask import Blueprint, abort, flash, g, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue

from gateway.console.context import Onjuist, console, field, now, render, showing_errors
from gateway.limits import MAX_UPLOAD_BYTES
from gateway.store import beheerders

blueprint = Blueprint("inloggen", __name__)

_PUBLIC = ("inloggen.inloggen", "static")
# An account that may only read gets no page that takes a POST, unless it is named here, and no result of a selection.
_CHANGES_NOTHING = ("inloggen.uitloggen", "inloggen.wachtwoord", "personen.zoeken", "registers.berichten")
_HANDS_OUT = ("taken.bestand",)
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
        g.may_change = beheerders.may_change(console().store, g.beheerder)
        if _needs_full_rights() and not g.may_change:
            abort(403)
    if request.endpoint == "taken.plannen":
        request.max_content_length = MAX_UPLOAD_BYTES
    if request.method == "POST" and request.endpoint:
        sent, expected = request.form.get("csrf", ""), session.get("csrf")
        if not (expected and hmac.compare_digest(sent.encode(), expected.encode())):
            abort(400)
    return None


def _needs_full_rights() -> bool:
    takes_a_post = request.url_rule is not None and "POST" in (request.url_rule.methods or ())
    return request.endpoint in _HANDS_OUT or (takes_a_post and request.endpoint not in _CHANGES_NOTHING)


@blueprint.route("/inloggen", methods=["GET", "POST"])
def inloggen() -> ResponseReturnValue:
    if request.method != "POST":
        return render_template("login.html")
    password, adres = request.form.get("wachtwoord", ""), request.remote_addr or ""
    try:
        token = beheerders.log_in(console().store, field("naam"), password, adres, now())
    except beheerders.Throttled:
        g.fout = Onjuist(_THROTTLED)
        return render_template("login.html"), 429
    if token is None:
        g.fout = Onjuist(_WRONG, "wachtwoord")
        return render_template("login.html"), 403
    _begin(token)
    return redirect(url_for("start.start"), 303)


def _begin(token: str) -> None:
    session.clear()
    session["token"] = token


@blueprint.route("/wachtwoord", methods=["GET", "POST"])
def wachtwoord() -> ResponseReturnValue:
    if request.method == "POST":
        with showing_errors():
            _begin(_change_password())
            flash("Uw wachtwoord is gewijzigd.")
            return redirect(url_for("start.start"), 303)
    return render("wachtwoord.html", shortest=beheerders.PASSWORD_LENGTH[0])


def _change_password() -> str:
    old, new, again = (request.form.get(name, "") for name in ("huidig", "nieuw", "herhaling"))
    if new != again:
        raise Onjuist("Dit is niet hetzelfde als het nieuwe wachtwoord.", "herhaling")
    try:
        token = beheerders.change_own_password(console().store, g.beheerder, old, new, request.remote_addr or "", now())
    except beheerders.Throttled:
        raise Onjuist(_THROTTLED, "huidig") from None
    if token is None:
        raise Onjuist("Het huidige wachtwoord klopt niet.", "huidig")
    return token


@blueprint.post("/uitloggen")
def uitloggen() -> ResponseReturnValue:
    beheerders.log_out(console().store, session["token"], g.beheerder, now())
    session.clear()
    return redirect(url_for(".inloggen"), 303)
