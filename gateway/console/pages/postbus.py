"""What we ask the register: the messages that wait or have failed, asking anew, and a gap in fetching."""

import re

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from gateway.console import context, display
from gateway.console.context import Onjuist, Vraag, console, field, now, record, render, showing_errors
from gateway.mailbox import anew, answers, status
from gateway.store import personen, verzoeken

blueprint = Blueprint("postbus", __name__, url_prefix="/register")

_SOORTEN = {
    "Ap01": "Gaan volgen",
    "Av01": "Stoppen met volgen",
    "Hq01": "Persoonslijst opnieuw opvragen",
    "Null": "Tabelbericht bevestigen",
    **dict.fromkeys(answers.PROTOCOL_FAULTS, "Melding van een onbruikbaar bericht"),
}
_ASK_FOLLOWED = Vraag(
    "Alle gevolgde personen opnieuw opvragen?",
    "De gateway vraagt het register om de persoonslijst van iedereen die door een applicatie wordt gevolgd, elke dag "
    "tot de ingestelde limiet. Spreek een grote reeks vragen eerst af met RvIG.",
    "Ja, vraag ze op",
)
_ACCEPT_GAP = Vraag(
    "De waarschuwing weghalen?",
    "Doe dit alleen als de gegevens op een andere manier zijn bijgewerkt, bijvoorbeeld uit een bestand van RvIG.",
    "Ja, haal de waarschuwing weg",
)


@blueprint.route("", methods=["GET", "POST"])
def overzicht() -> ResponseReturnValue:
    """Show the messages. A POST asks for one person's list anew."""
    if request.method == "POST":
        with showing_errors():
            _ask_for(re.sub("[ .]", "", field("nummer")))
            flash("De vraag gaat naar het register.")
            return _back()
    shows_failed = field("soort") == "mislukt"
    chosen = verzoeken.IS_FAILED if shows_failed else verzoeken.IS_OPEN
    with console().store.read() as db:
        page = context.page(lambda limit, offset: verzoeken.where(db, chosen, limit=limit, offset=offset))
        stand, can_ask = status.of(db), anew.can_ask(db)
    known = {each.id: _holders(each.anummer or each.bsn) for each in page.rows}
    if page.rows:
        record("Berichten aan het register bekeken", personen={id_ for ids in known.values() for id_ in ids})
    values = {"stand": stand, "can_ask": can_ask, "shows_failed": shows_failed, "soorten": _SOORTEN}
    return render("postbus.html", page=page, known=known, **values)


def _holders(number: str | None) -> list[int]:
    with console().store.read() as db:
        return [each.id for column in ("anummer", "bsn") if number for each in personen.find(db, column, number)]


def _ask_for(number: str) -> None:
    if not re.fullmatch("[0-9]{9,10}", number):
        raise Onjuist("Schrijf een BSN van 9 cijfers of een A-nummer van 10 cijfers.", "nummer")
    with context.change("Persoonslijst opgevraagd", "register", _holders(number)), console().store.write() as db:
        anew.ask_for(db, number, now())


def _back() -> ResponseReturnValue:
    return redirect(url_for(".overzicht"), 303)


def _confirm(vraag: Vraag) -> ResponseReturnValue:
    return render("bevestig.html", vraag=vraag, terug=url_for(".overzicht"), menu="Register")


@blueprint.route("/gevolgd", methods=["GET", "POST"])
def gevolgd() -> ResponseReturnValue:
    if request.method != "POST":
        return _confirm(_ASK_FOLLOWED)
    with context.change("Alle gevolgde personen opgevraagd", "register"):
        asked = anew.ask_for_followed(console().store, now())
    flash(f"De gateway vraagt {display.aantal(asked, 'persoonslijst', 'persoonslijsten')} opnieuw op.")
    return _back()


@blueprint.route("/gat", methods=["GET", "POST"])
def gat() -> ResponseReturnValue:
    if request.method != "POST":
        return _confirm(_ACCEPT_GAP)
    with context.change("Waarschuwing voor gemiste wijzigingen weggehaald", "register"), console().store.write() as db:
        anew.dismiss_gap(db)
    flash("De waarschuwing is weggehaald.")
    return _back()


@blueprint.post("/<id:id_>/afhandelen")
def afhandelen(id_: int) -> ResponseReturnValue:
    with context.change("Mislukt bericht afgehandeld", f"bericht {id_}"), console().store.write() as db:
        answers.dismiss(db, id_, now())
    flash(f"Bericht {id_} is afgehandeld. Dezelfde vraag kan weer worden gesteld.")
    return redirect(url_for(".overzicht", soort="mislukt"), 303)
