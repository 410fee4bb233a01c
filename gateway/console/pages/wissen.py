"""The page that erases a person. A GET shows what that means and asks, and a POST does it."""

from flask import Blueprint, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from gateway import erasing, loading
from gateway.console import context, display
from gateway.console.context import Onjuist, console, field, now, render, showing_errors
from gateway.console.pages.personen import look_at
from gateway.console.samenvatting import volgers
from gateway.store import held

blueprint = Blueprint("wissen", __name__)

_CONFIRMATION = "wissen"


@blueprint.route("/personen/<id:id_>/wissen", methods=["GET", "POST"])
def wissen(id_: int) -> ResponseReturnValue:
    store, granted = console().store, console().autorisatie()
    stored = look_at(id_, "Wissen overwogen")
    if not stored.revisie:  # Erased already.
        return redirect(url_for("personen.protocollering", id_=id_), 303)
    if request.method == "POST":
        with showing_errors():
            if field("bevestiging").lower() != _CONFIRMATION:
                raise Onjuist(f"Typ het woord {_CONFIRMATION} om te bevestigen.", "bevestiging")
            logged = context.change("Persoon gewist", f"persoon {id_}", [id_])
            with logged, store.write(exclusive=loading.EXCLUSIVE) as db:
                erasing.erase_person(db, id_)
            flash(f"Persoon {id_} is gewist. {_outcome(erasing.finish(store))}")
            return redirect(url_for("personen.protocollering", id_=id_), 303)
    with store.read() as db:
        held_count = len(held.about(db, erasing.Subject.of(db, stored).numbers))
        toegangen = erasing.receivers(db, id_)
    return render(
        "wissen.html",
        stored=stored,
        volgers=list(volgers(stored.persoonslijst, granted, now())),
        toegangen=toegangen,
        namen={grant.toegang.id: grant.leveringsautorisatie.naam for grant in granted.grants},
        aangehouden=held_count,
        partijen=granted.partijen,
        woord=_CONFIRMATION,
    )


def _outcome(finished: erasing.Finished) -> str:
    text = f"Uit het archief {display.aantal(finished.archived, 'bericht', 'berichten')} verwijderd."
    if finished.is_too_large:
        text += " Er kunnen resten in het databasebestand staan: laat 'brp-gateway erase --rewrite' uitvoeren."
    return text
