"""What a load has kept for the operator: conflicts about who a person is, and changes that it could not apply."""

from collections.abc import Mapping
from functools import partial

from flask import Blueprint, abort, flash, redirect, request, url_for
from flask.typing import ResponseReturnValue

from gateway import loading
from gateway.console import context, display, rubrieken
from gateway.console.context import Onjuist, Vraag, console, field, record, render, showing_errors
from gateway.loading import Choice, Conflict, Outcome
from gateway.store import held, lo3, personen
from gateway.store.held import Held, Kind, Why

blueprint = Blueprint("aangehouden", __name__, url_prefix="/aangehouden")

REDENEN = {
    Why.OTHER_PERSON: "Een opgeslagen persoon heeft dit nummer, maar een andere naam of geboorte.",
    Why.OTHER_NUMBERS: (
        "Een opgeslagen persoon heeft een van deze nummers, en niets verklaart dat het andere verschilt."
    ),
    Why.OTHER_HISTORY: "Een opgeslagen persoon heeft deze nummers, maar had eerder andere.",
    Why.OTHER_PAST: "Een opgeslagen persoon heeft dit A-nummer, deze naam en geboorte, maar andere handelingen.",
    Why.NOTHING_TO_COMPARE: "Een opgeslagen persoon had dit nummer ooit, en naam en geboorte zijn niet te vergelijken.",
    Why.GIVEN_UP_NUMBER: "De persoonslijst is nieuwer dan een opgeslagen persoon die dit nummer niet meer heeft.",
    Why.SEVERAL_PERSONS: "Het kan over meer dan één opgeslagen persoon gaan.",
    Why.UNKNOWN_PERSON: "Geen opgeslagen persoon heeft dit A-nummer.",
    Why.NO_LIJST: "De persoon is niet uit LO3 geladen, dus er is geen persoonslijst om te wijzigen.",
    Why.DOES_NOT_FIT: "De wijziging past niet op de opgeslagen persoonslijst.",
    Why.INVALID: "De wijziging zou de opgeslagen persoonslijst ongeldig maken.",
    Why.WAITS: "Het wacht op een eerder bericht over deze persoon.",
    Why.LIFTS_A_BAR: "Het zou een verstrekkingsbeperking opheffen, en niets bewijst dat het van daarna is.",
    Why.MAY_BE_OLDER: "De persoonslijst kan ouder zijn dan wat is opgeslagen.",
    Why.CUT_DOWN: "Het bericht is ongeldig, of bevatte gewiste gegevens. Alleen de nummers en een "
    "verstrekkingsbeperking zijn bewaard. Laad een nieuwe persoonslijst, of gooi dit weg.",
}
OUTCOMES = {
    Outcome.NEW: "nieuw",
    Outcome.CHANGED: "gewijzigd",
    Outcome.SAME: "ongewijzigd",
    Outcome.OLDER: "ouder dan wat is opgeslagen",
    Outcome.PARTIAL: "slechts een deel van wat is opgeslagen",
    Outcome.CONFLICT: "in conflict",
    Outcome.HELD: "aangehouden",
    Outcome.DROPPED: "weggegooid",
}
_CHOICES = {"dezelfde": Choice.SAME, "ander": Choice.OTHER, "weggooien": Choice.DROP}
_QUESTIONS = {
    Choice.SAME: Vraag(
        "Is dit dezelfde persoon?",
        "De nieuwe persoonslijst vervangt die van {naam} (persoon {id}). "
        "Wie deze persoon volgt, krijgt de nieuwe gegevens.",
        "Ja, vervang de gegevens",
    ),
    Choice.OTHER: Vraag(
        "Is dit iemand anders?",
        "De nieuwe persoonslijst wordt als eigen persoon opgeslagen. Zolang twee personen een nummer delen, "
        "krijgt een partner op dat nummer geen van beiden.",
        "Ja, sla op als eigen persoon",
    ),
    Choice.DROP: Vraag(
        "De nieuwe persoonslijst weggooien?", "Wat is opgeslagen, blijft zoals het is.", "Ja, gooi de persoonslijst weg"
    ),
}


def in_words(outcomes: Mapping[Outcome, int]) -> str:
    return ", ".join(f"{display.aantal(outcomes[each])} {OUTCOMES[each]}" for each in Outcome if outcomes.get(each))


@blueprint.get("")
def overzicht() -> ResponseReturnValue:
    kind = Kind.CHANGE if field("soort") == "wijzigingen" else Kind.CONFLICT
    with console().store.read() as db:
        page = context.page(partial(held.entries, db, kind))
        counts = {each.value: held.count(db, each) for each in Kind}
        known = {
            entry.id: [each.id for each in personen.find(db, "anummer", entry.anummer)] if entry.anummer else []
            for entry in page.rows
        }
    if page.rows:
        record("Aangehouden berichten bekeken", personen={id_ for ids in known.values() for id_ in ids})
    return render("aangehouden.html", kind=kind, page=page, counts=counts, known=known, redenen=REDENEN)


def _entry(id_: int, kind: Kind) -> Held:
    with console().store.read() as db:
        entry = held.find(db, id_)
    return entry if entry and entry.kind is kind else abort(404)


def _look_at(id_: int) -> Conflict:
    _entry(id_, Kind.CONFLICT)
    with console().store.read() as db:
        found = loading.conflict(db, id_)
    record("Conflict bekeken", f"conflict {id_}", [each.id for each in found.candidates])
    return found


@blueprint.get("/conflicten/<id:id_>")
def conflict(id_: int) -> ResponseReturnValue:
    return render("conflict.html", conflict=_look_at(id_), redenen=REDENEN)


@blueprint.route(f"/conflicten/<id:id_>/<any({', '.join(_CHOICES)}):keuze>", methods=["GET", "POST"])
def beslissen(id_: int, keuze: str) -> ResponseReturnValue:
    """Ask for confirmation on a GET, and settle the conflict on a POST. Followers hear of it as of any change."""
    found, choice = _look_at(id_), _CHOICES[keuze]
    with showing_errors():
        same = next((each for each in found.candidates if each.id == context.number("persoon")), None)
        if choice is Choice.SAME and not same:
            raise Onjuist("Kies welke opgeslagen persoon het is.")
        if request.method != "POST":
            vraag = _QUESTIONS[choice]
            if same:
                vraag = vraag._replace(gevolg=vraag.gevolg.format(naam=display.naam(same.persoonslijst), id=same.id))
            return render("bevestig.html", vraag=vraag, terug=url_for(".conflict", id_=id_), menu="Aangehouden")
        with context.change(f"Conflict beslist: {keuze}", f"conflict {id_}", [same.id] if same else []):
            outcome = loading.settle(console().store, id_, choice, persoon_id=same.id if same else None)
        flash(f"Conflict {id_} is beslist. De persoonslijst is {OUTCOMES[outcome] if outcome else 'weggegooid'}.")
        return redirect(url_for(".overzicht"), 303)
    return render("conflict.html", conflict=found, redenen=REDENEN)


@blueprint.post("/wijzigingen/opnieuw")
def opnieuw() -> ResponseReturnValue:
    """Try all held changes again, in their order. One that went ahead of earlier ones could be undone by them."""
    with context.change("Wijzigingen opnieuw geprobeerd", "alle aangehouden wijzigingen"):
        taken_in = in_words(loading.retry(console().store))
    flash(f"Opnieuw geprobeerd: {taken_in or 'geen wijziging kon worden verwerkt'}.")
    return redirect(url_for(".overzicht", soort="wijzigingen"), 303)


@blueprint.get("/wijzigingen/<id:id_>")
def wijziging(id_: int) -> ResponseReturnValue:
    entry = _entry(id_, Kind.CHANGE)
    with console().store.read() as db:
        _, change = loading.held_change(db, id_)
        known = [each.id for each in personen.find(db, "anummer", entry.anummer)] if entry.anummer else []
        kept = lo3.find(db, known[0]) if len(known) == 1 else None
    record("Wijziging bekeken", f"wijziging {id_}", known)
    stapels = list(rubrieken.verschillen(change.lijst, kept.lijst if kept else {}, context.codes()))
    return render("wijziging.html", entry=entry, change=change, known=known, reden=REDENEN[entry.why], stapels=stapels)


@blueprint.route("/wijzigingen/<id:id_>/weggooien", methods=["GET", "POST"])
def weggooien(id_: int) -> ResponseReturnValue:
    if request.method != "POST":
        return wijziging(id_)
    _entry(id_, Kind.CHANGE)
    with context.change("Wijziging weggegooid", f"wijziging {id_}"):
        released = in_words(loading.drop(console().store, [id_]))
    flash(f"Wijziging {id_} is weggegooid." + f" Wat erop wachtte: {released}." * bool(released))
    return redirect(url_for(".overzicht", soort="wijzigingen"), 303)
