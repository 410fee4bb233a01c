"""Selectietaken, from planning to protocollering."""

from pathlib import Path

from flask import Blueprint, abort, flash, g, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from berichten.autorisatie import SoortDienst
from berichten.base import BrpError, datum, xml
from berichten.brp0200 import read_persoon
from berichten.persoon import Persoonslijst
from gateway.console import background, context, display, historie
from gateway.console.context import Onjuist, console, field, now, record
from gateway.limits import MAX_UPLOAD_BYTES
from gateway.selectie import lifecycle, output
from gateway.selectie.lijst import Lijst, parse_lijst
from gateway.store import StoreError, taken
from gateway.store.taken import Status, Taak

blueprint = Blueprint("taken", __name__)

_REFRESH_SECONDS = 2
# Each action with the statussen that offer it, and its name in the log.
_ACTIONS = {
    "uitvoeren": (lifecycle.RUNNABLE, "Taak gestart"),
    "goedkeuren": ((Status.CONTROLEREN,), "Taak goedgekeurd"),
    "afkeuren": ((Status.CONTROLEREN,), "Taak afgekeurd"),
    "geleverd": (lifecycle.DELIVERABLE, "Taak als geleverd gemeld"),
    "annuleren": (lifecycle.CANCELLABLE, "Taak geannuleerd"),
}


@blueprint.get("/")
def overzicht() -> ResponseReturnValue:
    newest = lifecycle.overview(console().store)[::-1]
    page = context.page(lambda limit, offset: newest[offset : offset + limit])
    return render_template("taken.html", page=page, partijen=console().autorisatie().partijen)


@blueprint.route("/taken/nieuw", methods=["GET", "POST"])
def plannen() -> ResponseReturnValue:
    fout = None
    if request.method == "POST":
        try:
            return redirect(url_for(".taak", id_=_plan().id), 303)
        except StoreError:
            raise
        except BrpError as error:
            fout = error
    grants = [grant for grant in console().autorisatie().grants if grant.dienst.soort is SoortDienst.SELECTIE]
    return render_template("plan.html", grants=grants, fout=fout, limit=MAX_UPLOAD_BYTES >> 20), 422 if fout else 200


def _plan() -> Taak:
    grant, dag, (materieel, formeel) = context.chosen_grant(), context.day("datum", "Datum"), context.peilmomenten()
    if grant is None:
        raise Onjuist("Kies een dienst.")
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
        )
    flash(f"De taak is gepland{_about(lijst) if lijst else '.'}")
    return new


def _lijst() -> Lijst | None:
    upload = request.files.get("lijst")
    if not (upload and upload.filename):
        return None
    return parse_lijst(upload.read(), "".join(filter(str.isprintable, upload.filename))[-200:] or "lijst")


def _about(lijst: Lijst) -> str:
    skipped = lijst.plaatsen.get(taken.Opmerking.OVERGESLAGEN, [])
    lines = ", ".join(map(str, skipped[:20])) + ", …" * (len(skipped) > 20)
    without = f" Overgeslagen, want zonder {lijst.soort.lower()}: regel {lines}." if skipped else ""
    return f", met een lijst van {display.aantal(len(lijst.nummers), 'nummer', 'nummers')}.{without}"


def _show(id_: int) -> tuple[Taak, list[taken.Statusregel]]:
    try:
        return lifecycle.show(console().store, id_)
    except StoreError:
        raise
    except BrpError:
        abort(404)


def _files(of: Taak) -> dict[str, Path]:
    """A result set does not leave before it is approved."""
    is_held = of.status is Status.CONTROLEREN
    return {name: path for name, path in output.files(of).items() if not is_held or name.startswith("beheer/")}


@blueprint.get("/taken/<id:id_>")
def taak(id_: int) -> ResponseReturnValue:
    return _page(id_)


def _page(id_: int, fout: BrpError | None = None) -> ResponseReturnValue:
    found, statussen = _show(id_)
    is_refreshed = bool(found.run) and "stil" not in request.args and not fout
    page = render_template(
        "taak.html",
        taak=found,
        statussen=statussen,
        partijen=console().autorisatie().partijen,
        grant=context.grant_by_key(f"{found.dienst}-{found.toegang}"),
        actions=[name for name, (offered, _) in _ACTIONS.items() if found.status in offered],
        is_due=found.datum_planning <= datum.systeemdatum(now()),
        files={name: path.stat().st_size for name, path in _files(found).items()},
        has_sample=bool(output.controle(found)),
        is_refreshed=is_refreshed,
        fout=fout,
    )
    refresh = {"Refresh": f"{_REFRESH_SECONDS}; url={url_for('.taak', id_=id_, ververst=1)}"}
    return page, 422 if fout else 200, refresh if is_refreshed else {}


@blueprint.post(f"/taken/<id:id_>/<any({', '.join(_ACTIONS)}):action>")
def wijzigen(id_: int, action: str) -> ResponseReturnValue:
    (found, _), (offered, handeling) = _show(id_), _ACTIONS[action]
    if found.status not in offered:
        return _page(id_, Onjuist(f"Dat kan niet: de taak heeft inmiddels de status {found.status}."))
    try:
        with context.change(handeling, f"taak {id_}"):
            _act(action, id_, g.beheerder, field("reden")[:500] or None)
    except BrpError as error:
        return _page(id_, error)
    return redirect(url_for(".taak", id_=id_), 303)


def _act(action: str, id_: int, door: str, reden: str | None) -> None:
    match action:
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
        reeksen=historie.reeksen(persoon),
        meldingen=meldingen,
        nummer=nummer,
        count=len(nodes),
    )
