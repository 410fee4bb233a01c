"""Selectietaken, from planning to protocollering."""

from pathlib import Path

from flask import Blueprint, Response, abort, flash, g, redirect, render_template, request, send_file, session, url_for
from flask.typing import ResponseReturnValue

from berichten.autorisatie import SoortDienst, SoortSelectie
from berichten.base import BrpError, datum, xml
from berichten.brp0200 import read_persoon
from berichten.persoon import Persoonslijst
from gateway.console import background, context, display, historie
from gateway.console.context import Onjuist, Vraag, console, field, now, record, render, showing_errors
from gateway.limits import MAX_UPLOAD_BYTES
from gateway.selectie import lifecycle, output
from gateway.selectie.lijst import Lijst, parse_lijst
from gateway.store import StoreError, taken
from gateway.store.taken import Status, Taak

blueprint = Blueprint("taken", __name__)

_REFRESH_SECONDS = 2
_LOST_LIJST = "lijst_kwijt"
# Each action with the statussen that offer it, and its name in the log.
_ACTIONS = {
    "vrijgeven": ((Status.GEPLAND,), "Taak vrijgegeven"),
    "uitvoeren": (lifecycle.RUNNABLE, "Taak gestart"),
    "goedkeuren": ((Status.CONTROLEREN,), "Taak goedgekeurd"),
    "afkeuren": ((Status.CONTROLEREN,), "Taak afgekeurd"),
    "geleverd": (lifecycle.DELIVERABLE, "Taak als geleverd gemeld"),
    "annuleren": (lifecycle.CANCELLABLE, "Taak geannuleerd"),
}
_QUESTIONS = {
    "vrijgeven": Vraag(
        "Taak {} vrijgeven?", "De taak kan dan worden uitgevoerd, zoals zij is gepland.", "Ja, geef vrij"
    ),
    "uitvoeren": Vraag(
        "Taak {} uitvoeren?",
        "Deze taak plaatst of verwijdert de afnemerindicatie van iedereen die zij selecteert.",
        "Ja, voer uit",
    ),
    "goedkeuren": Vraag(
        "Taak {} goedkeuren?", "De resultaatsets komen dan vrij om te downloaden, op uw naam.", "Ja, keur goed"
    ),
    "afkeuren": Vraag(
        "Taak {} afkeuren?",
        "De bestanden worden verwijderd. U kunt de taak daarna opnieuw uitvoeren.",
        "Ja, keur af",
        met_reden=True,
    ),
    "geleverd": Vraag(
        "Heeft de partner de bestanden van taak {}?",
        "De levering wordt dan bij elke geselecteerde persoon geprotocolleerd.",
        "Ja, meld als geleverd",
    ),
    "annuleren": Vraag(
        "Taak {} annuleren?",
        "Een lopende uitvoering stopt, en de bestanden van de taak worden verwijderd.",
        "Ja, annuleer de taak",
        met_reden=True,
    ),
}


@blueprint.get("/taken")
def overzicht() -> ResponseReturnValue:
    newest = lifecycle.overview(console().store)[::-1]
    page = context.page(lambda limit, offset: newest[offset : offset + limit])
    autorisatie = console().autorisatie()
    grants = {(grant.dienst.id, grant.toegang.id): grant for grant in autorisatie.grants}
    return render_template("taken.html", page=page, partijen=autorisatie.partijen, grants=grants)


@blueprint.route("/taken/nieuw", methods=["GET", "POST"])
def plannen() -> ResponseReturnValue:
    if request.method == "POST":
        with showing_errors():
            return redirect(url_for(".taak", id_=_plan().id), 303)
    grants = [grant for grant in console().autorisatie().grants if grant.dienst.soort is SoortDienst.SELECTIE]
    # A browser does not send a file twice, so a form that comes back after an upload must insist on a list.
    wie = "lijst" if request.files.get("lijst") else request.form.get("wie")
    return render("plan.html", grants=grants, wie=wie, limit=MAX_UPLOAD_BYTES >> 20)


@blueprint.after_request
def _remember_a_lost_lijst(response: Response) -> Response:
    """Note that an uploaded list was refused, also when that happened before it reached the page."""
    is_refused = request.endpoint == "taken.plannen" and response.status_code >= 400
    if is_refused and (response.status_code == 413 or request.files.get("lijst")):
        session[_LOST_LIJST] = True
    return response


def _plan() -> Taak:
    grant, dag, (materieel, formeel) = context.chosen_grant(), context.day("datum", "Datum"), context.peilmomenten()
    if grant is None:
        raise Onjuist("Kies een dienst.", "dienst")
    store, granted, lijst = console().store, console().autorisatie(), _lijst()
    dienst, toegang = grant.dienst.id, grant.toegang.id
    with context.change("Taak gepland", f"dienst {dienst}"):
        new = lifecycle.plan(
            store,
            granted,
            dienst,
            g.beheerder,
            toegang=toegang,
            dag=dag,
            materieel=materieel,
            formeel=formeel,
            lijst=lijst,
            needs_release=console().release_tasks,
        )
    session.pop(_LOST_LIJST, None)
    nummers = lijst and display.aantal(len(lijst.nummers), "nummer", "nummers")
    flash(f"De taak is gepland, {f'met een lijst van {nummers}' if lijst else 'zonder selectielijst'}.")
    return new


def _lijst() -> Lijst | None:
    """Read the uploaded list, if any. A script may leave `wie` out, but not after its list was refused."""
    upload, wie = request.files.get("lijst"), request.form.get("wie")
    if wie is None and not upload and _LOST_LIJST not in session:
        return None
    if upload and wie == "iedereen":
        raise Onjuist("U koos een selectielijst én iedereen. Kies een van beide.", "wie")
    if upload:
        try:
            return parse_lijst(upload.read(), "".join(filter(str.isprintable, upload.filename or ""))[-200:] or "lijst")
        except BrpError as error:
            raise Onjuist.of(error, "lijst") from None
    if wie == "lijst":
        raise Onjuist("Kies het bestand met de selectielijst.", "lijst")
    if wie != "iedereen":
        raise Onjuist("Kies of de taak voor een selectielijst is of voor iedereen.", "wie")
    return None


def _show(id_: int) -> tuple[Taak, list[taken.Statusregel]]:
    try:
        return lifecycle.show(console().store, id_)
    except StoreError:
        raise
    except BrpError:
        abort(404)


def _files(of: Taak) -> dict[str, Path]:
    """List the files that can be downloaded. A result set is not among them before it is approved."""
    is_held = of.status is Status.CONTROLEREN
    return {name: path for name, path in output.files(of).items() if not is_held or name.startswith("beheer/")}


@blueprint.get("/taken/<id:id_>")
def taak(id_: int) -> ResponseReturnValue:
    return _page(id_)


def _page(id_: int) -> ResponseReturnValue:
    found, statussen = _show(id_)
    grant = context.grant_by_key(f"{found.dienst}-{found.toegang}")
    is_refreshed = bool(found.run) and "stil" not in request.args and "fout" not in g
    is_unchecked = found.status in (*lifecycle.WAITING, Status.CONTROLEREN)
    page, status = render(
        "taak.html",
        taak=found,
        statussen=statussen,
        partijen=console().autorisatie().partijen,
        grant=grant,
        changes_indicaties=grant and grant.dienst.soort_selectie is not SoortSelectie.STANDAARD,
        actions=[name for name, (offered, _) in _ACTIONS.items() if found.status in offered],
        is_planner=lifecycle.planned_by(statussen, g.beheerder),
        is_due=found.datum_planning <= datum.systeemdatum(now()),
        files={name: path.stat().st_size for name, path in _files(found).items()},
        has_sample=bool(output.controle(found) and found.uitkomst and found.uitkomst.personen),
        is_refreshed=is_refreshed,
        with_another_lijst=lifecycle.with_another_lijst(console().store, found) if is_unchecked else [],
    )
    refresh = {"Refresh": f"{_REFRESH_SECONDS}; url={url_for('.taak', id_=id_, ververst=1)}"}
    return page, status, refresh if is_refreshed else {}


@blueprint.route(f"/taken/<id:id_>/<any({', '.join(_ACTIONS)}):action>", methods=["GET", "POST"])
def wijzigen(id_: int, action: str) -> ResponseReturnValue:
    """Ask for confirmation on a GET, and change the task on a POST."""
    (found, _), (offered, handeling) = _show(id_), _ACTIONS[action]
    with showing_errors():
        if found.status not in offered:
            raise Onjuist(f"Dat kan niet: de taak heeft inmiddels de status {found.status}.")
        if request.method != "POST":
            vraag = _QUESTIONS[action]._replace(titel=_QUESTIONS[action].titel.format(id_))
            return render("bevestig.html", vraag=vraag, terug=url_for(".taak", id_=id_), menu="Selectietaken")
        with context.change(handeling, f"taak {id_}"):
            _act(action, id_, g.beheerder, field("reden")[:500] or None)
        return redirect(url_for(".taak", id_=id_), 303)
    return _page(id_)


def _act(action: str, id_: int, door: str, reden: str | None) -> None:
    match action:
        case "vrijgeven":
            lifecycle.r2862_release(console().store, id_, door)
        case "uitvoeren":
            background.start(console(), id_, door, "run", f"--out={console().selecties}")
        case "goedkeuren":
            lifecycle.approve(console().store, id_, door)
        case "afkeuren":
            lifecycle.reject(console().store, id_, door, reden)
        case "geleverd":
            background.start(console(), id_, door, "delivered")
        case "annuleren":
            lifecycle.cancel(console().store, id_, door, reden)


@blueprint.get("/taken/<id:id_>/bestanden/<path:name>")
def bestand(id_: int, name: str) -> ResponseReturnValue:
    path = _files(_show(id_)[0]).get(name) or abort(404)
    record("Bestand gedownload", f"taak {id_}, {name}")
    return send_file(path, "application/octet-stream", as_attachment=True, conditional=False, etag=False)


def _look_at(of: Taak, nodes: list[xml.Node]) -> list[Persoonslijst]:
    """The persons as the control file has them, which is as the partner will get them."""
    personen = [read_persoon(persoon) for node in nodes for persoon in node.iterfind(xml.BRP + "persoon")]
    if not personen:
        abort(404)
    keys = [persoon.waarden.get("objectSleutel", "") for persoon in personen]
    record("Steekproef bekeken", f"taak {of.id}", context.unmasked(keys, of.partij))
    return personen


@blueprint.get("/taken/<id:id_>/steekproef")
def steekproef(id_: int) -> ResponseReturnValue:
    found, _ = _show(id_)
    return render_template("steekproef.html", taak=found, personen=_look_at(found, output.steekproef(found)))


@blueprint.get("/taken/<id:id_>/steekproef/<id:nummer>")
def geselecteerde(id_: int, nummer: int) -> ResponseReturnValue:
    found, _ = _show(id_)
    nodes = output.steekproef(found)
    (persoon,) = _look_at(found, nodes[nummer - 1 : nummer] if nummer else [])
    meldingen = [node.text for node in nodes[nummer - 1].iterfind("{*}meldingen/{*}melding/{*}melding")]
    return render_template(
        "geselecteerde.html",
        taak=found,
        persoon=persoon,
        reeksen=historie.reeksen(persoon, context.codes().waarde),
        meldingen=meldingen,
        nummer=nummer,
        count=len(nodes),
    )
