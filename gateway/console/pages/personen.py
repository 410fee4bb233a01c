"""A person: found by POST, and addressed by its id in the store, so that no URL tells who it is."""

import re

from flask import Blueprint, abort, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from berichten.autorisatie import Historievorm
from berichten.regels import Historiefilter, precedes_brp
from gateway.console import context, historie
from gateway.console.context import PAGE, Onjuist, console, field, now, record
from gateway.console.tijdlijn import Tijdlijn
from gateway.store import index, personen, protocol
from gateway.store.personen import Stored

blueprint = Blueprint("personen", __name__, url_prefix="/personen")

_SEARCHES = {"[0-9]{8,9}": index.BSN, "[0-9]{10}": index.ANUMMER, "[0-9]{4}[A-Za-z]{2}": "Persoon.Adres.Postcode"}


def _condition(text: str) -> index.Condition:
    """A number may be a former one."""
    compact = re.sub(r"[\s.]", "", text)
    for pattern, element in _SEARCHES.items():
        if re.fullmatch(pattern, compact):
            value = compact.zfill(9) if compact.isdigit() else index.fold(compact)
            return index.Condition(element, [(value, value)], only_current=not compact.isdigit())
    return index.Condition("Persoon.SamengesteldeNaam.Geslachtsnaamstam", [(index.fold(text),) * 2])


@blueprint.route("", methods=["GET", "POST"])
def zoeken() -> ResponseReturnValue:
    if request.method != "POST":
        return render_template("search.html", found=None)
    with console().store.read() as db:
        found = personen.by_ids(db, db.scalars(index.matching(_condition(field("zoek"))).limit(PAGE + 1)))
    target = ".protocollering" if field("naar") == "protocollering" else ".tijdlijn"
    if len(found) == 1:
        return redirect(url_for(target, id_=found[0].id), 303)
    record("Personen gezocht", personen=[each.id for each in found[:PAGE]])
    return render_template("search.html", found=found[:PAGE], has_more=len(found) > PAGE, target=target)


def _look_at(id_: int, handeling: str) -> Stored:
    with console().store.read() as db:
        found = personen.find(db, "id", id_)
    if not found:
        abort(404)
    record(handeling, personen=[id_])
    return found[0]


@blueprint.get("/<id:id_>")
def tijdlijn(id_: int) -> ResponseReturnValue:
    stored = _look_at(id_, "Tijdlijn bekeken")
    persoon, moment = stored.persoonslijst, now()
    reeksen = [reeks for reeks in historie.reeksen(persoon) if reeks.part.groep]
    by_key = {reeks.key: reeks for reeks in reeksen}
    reeks = by_key.get(field("groep")) or by_key.get("Persoon.Adres") or next(iter(reeksen), None)
    grant = asked = fout = None
    try:
        grant, asked = context.chosen_grant(), Historiefilter.of(moment, _historievorm(), *context.peilmomenten())
    except Onjuist as error:
        fout = error
    oordeel = grant and historie.Oordeel(persoon, grant, moment, asked)
    if reeks and oordeel:
        reeks = oordeel.of(reeks)
    page = render_template(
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
        fout=fout,
    )
    return page, 422 if fout else 200


def _historievorm() -> str:
    if field("historievorm") not in ("", *Historievorm):
        raise Onjuist("Kies een historievorm uit de lijst.")
    return field("historievorm")


@blueprint.get("/<id:id_>/gegevens")
def gegevens(id_: int) -> ResponseReturnValue:
    stored = _look_at(id_, "Gegevens bekeken")
    return render_template("gegevens.html", stored=stored, reeksen=historie.reeksen(stored.persoonslijst))


@blueprint.get("/<id:id_>/protocollering")
def protocollering(id_: int) -> ResponseReturnValue:
    stored = _look_at(id_, "Protocollering bekeken")
    with console().store.read() as db:
        rows = protocol.about(db, [id_])[::-1]
    page = context.page(lambda limit, offset: rows[offset : offset + limit])
    return render_template("verstrekkingen.html", stored=stored, page=page)
