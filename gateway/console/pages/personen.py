"""A person: found by POST, and addressed by its id in the store, so that no URL tells who it is."""

from functools import partial

from flask import Blueprint, abort, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from berichten.autorisatie import Historievorm, SoortDienst
from berichten.base import datum
from berichten.regels import Historiefilter, precedes_brp
from gateway import inzage
from gateway.console import context, display, historie, rubrieken
from gateway.console.context import PAGE, Onjuist, console, field, now, record, render, showing_errors
from gateway.console.pages.aangehouden import OUTCOMES
from gateway.console.profiel import personalia, verblijf
from gateway.console.samenvatting import id_in_store, verwanten, volgers
from gateway.console.search import search
from gateway.console.tijdlijn import Tijdlijn
from gateway.store import doorgevraagd, journal, lo3, personen, protocol
from gateway.store.personen import Stored

blueprint = Blueprint("personen", __name__, url_prefix="/personen")

_OF_THE_TIMELINE = ("groep", "dienst", "historievorm", "materieel", "formeel")
"""The fields of the timeline. The summary's URL shows the timeline when it has one, for saved links."""
# The diensten, in a citizen's words.
_HOE = {
    SoortDienst.DETAILS: "Opgevraagd",
    SoortDienst.ZOEK_PERSOON: "Gevonden bij een zoekvraag",
    SoortDienst.ZOEK_OP_ADRES: "Gevonden bij een zoekvraag op adres",
    SoortDienst.MEDEBEWONERS: "Opgevraagd als bewoner van een adres",
    SoortDienst.SELECTIE: "In een bestand met een groep personen",
    SoortDienst.PLAATSING: "Toen de organisatie uw gegevens ging volgen",
    SoortDienst.SYNCHRONISATIE: "Opnieuw opgevraagd door wie uw gegevens volgt",
    SoortDienst.AFNEMERINDICATIE: "Bericht van een wijziging, aan wie uw gegevens volgt",
    SoortDienst.DOELBINDING: "Bericht van een wijziging, omdat u tot een doelgroep hoort",
    SoortDienst.ATTENDERING: "Bericht van een gebeurtenis",
}


@blueprint.route("", methods=["GET", "POST"])
def zoeken() -> ResponseReturnValue:
    found, target = None, ".protocollering" if field("naar") == "protocollering" else ".samenvatting"
    if request.method == "POST":
        codes = context.codes()
        with showing_errors(), console().store.read() as db:
            found = search(db, field("zoek"), PAGE, codes)
    if found and found.is_all and len(found.personen) == 1:
        return redirect(url_for(target, id_=found.personen[0].id), 303)
    if found:
        found.personen.sort(key=lambda each: display.sort_name(each.persoonslijst))
        record("Personen gezocht", personen=[each.id for each in found.personen])
    return render("search.html", found=found, target=target)


def look_at(id_: int, handeling: str) -> Stored:
    """Fetch a person and log the look. The header gets, in `g.gedeeld`, the numbers that another person has too."""
    with console().store.read() as db:
        (stored,) = personen.find(db, "id", id_) or doorgevraagd.find(db, [id_]) or abort(404)
        numbers = {"bsn": stored.persoonslijst.bsn, "anummer": stored.persoonslijst.anummer}
        g.gedeeld = [each for column, each in numbers.items() if each and personen.shared_numbers(db, column, [each])]
    record(handeling, personen=[id_])
    return stored


@blueprint.get("/<id:id_>")
def samenvatting(id_: int) -> ResponseReturnValue:
    if any(name in request.args for name in _OF_THE_TIMELINE):
        return tijdlijn(id_)
    stored = look_at(id_, "Samenvatting bekeken")
    persoon, autorisatie = stored.persoonslijst, console().autorisatie()
    with console().store.read() as db:
        familie = [(each, id_in_store(db, each)) for each in verwanten(persoon)]
    return render(
        "samenvatting.html",
        stored=stored,
        wie=personalia(persoon, context.codes()),
        waar=verblijf(persoon, context.codes()),
        familie=familie,
        volgers=list(volgers(persoon, autorisatie, now())),
        partijen=autorisatie.partijen,
    )


@blueprint.get("/<id:id_>/tijdlijn")
def tijdlijn(id_: int) -> ResponseReturnValue:
    stored = look_at(id_, "Tijdlijn bekeken")
    persoon, moment = stored.persoonslijst, now()
    reeksen = [reeks for reeks in historie.reeksen(persoon, context.codes().waarde) if reeks.part.groep]
    by_key = {reeks.key: reeks for reeks in reeksen}
    reeks = by_key.get(field("groep")) or by_key.get("Persoon.Adres") or next(iter(reeksen), None)
    grant = asked = None
    with showing_errors():
        grant, asked = context.chosen_grant(), Historiefilter.of(moment, _historievorm(), *context.peilmomenten())
    oordeel = grant and historie.Oordeel(persoon, grant, moment, asked)
    if reeks and oordeel:
        reeks = oordeel.of(reeks)
    return render(
        "tijdlijn.html",
        stored=stored,
        reeksen=reeksen,
        reeks=reeks,
        tijdlijn=reeks and Tijdlijn(reeks, asked),
        grants=console().autorisatie().grants,
        vormen=Historievorm,
        grant=grant,
        oordeel=oordeel,
        precedes_brp=asked and precedes_brp(asked.formeel, persoon),
    )


def _historievorm() -> str:
    if field("historievorm") not in ("", *Historievorm):
        raise Onjuist("Kies een historievorm uit de lijst.", "historievorm")
    return field("historievorm")


@blueprint.get("/<id:id_>/gegevens")
def gegevens(id_: int) -> ResponseReturnValue:
    stored = look_at(id_, "Gegevens bekeken")
    with console().store.read() as db:
        kept = lo3.find(db, id_)
    if kept and field("vorm") != "brp":
        return render("persoonslijst.html", stored=stored, stapels=list(rubrieken.stapels(kept.lijst, context.codes())))
    reeksen = historie.reeksen(stored.persoonslijst, context.codes().waarde)
    return render("gegevens.html", stored=stored, reeksen=reeksen, has_lijst=bool(kept))


@blueprint.get("/<id:id_>/journaal")
def journaal(id_: int) -> ResponseReturnValue:
    stored = look_at(id_, "Journaal bekeken")
    anummer = stored.persoonslijst.anummer
    with console().store.read() as db:
        page = context.page(partial(journal.of_person, db, id_, [anummer] if anummer else []))
    return render("journaal.html", stored=stored, page=page, uitkomsten=OUTCOMES)


@blueprint.get("/<id:id_>/protocollering")
def protocollering(id_: int) -> ResponseReturnValue:
    stored = look_at(id_, "Protocollering bekeken")
    with console().store.read() as db:
        rows = inzage.verstrekkingen(db, [id_])[::-1]
    page = context.page(lambda limit, offset: rows[offset : offset + limit])
    return render_template("verstrekkingen.html", stored=stored, page=page)


@blueprint.get("/<id:id_>/overzicht")
def overzicht(id_: int) -> ResponseReturnValue:
    stored = look_at(id_, "Overzicht voor de burger bekeken")
    first = last = found = None
    with showing_errors():
        first, last = context.day("van", "Vanaf"), context.day("tot", "Tot en met")
        if first and last and last < first:
            raise Onjuist("Tot en met: deze dag ligt voor het begin van de periode.", "tot")
        with console().store.read() as db:
            recorded = inzage.verstrekkingen(db, [id_], first, last)
        found = [each for each in recorded if each.afloop != protocol.NIET_VERZONDEN]
    period = {"first": first, "last": last, "today": datum.systeemdatum(now())}
    return render("overzicht.html", stored=stored, found=found, hoe=_HOE, onderweg=inzage.ONDERWEG, **period)
