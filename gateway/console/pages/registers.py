"""What an operator looks up: the authorisations, the protocollering, the archive and the console's log."""

import re
from datetime import datetime, time, timedelta
from functools import partial

import msgspec
from flask import Blueprint, abort, render_template, request
from flask.typing import ResponseReturnValue

from berichten.autorisatie import Dienst
from berichten.base import BrpError, datum
from berichten.pipeline import overzicht
from gateway import inzage
from gateway.console import context, display
from gateway.console.context import console, field, record, render, showing_errors
from gateway.store import StoreError, archief, beheerders, personen, protocol

blueprint = Blueprint("registers", __name__)

_OF_EVERY_DIENST = ("id", "soort", "datum_ingang", "datum_einde", "geblokkeerd")


@blueprint.get("/autorisaties")
def autorisaties() -> ResponseReturnValue:
    return render_template("autorisaties.html", overzichten=overzicht(console().autorisatie()))


@blueprint.get("/autorisaties/<id:id_>")
def autorisatie(id_: int) -> ResponseReturnValue:
    by_id = {each.leveringsautorisatie.id: each for each in overzicht(console().autorisatie())}
    return render_template("autorisatie.html", overzicht=by_id.get(id_) or abort(404), instellingen=_instellingen)


def _instellingen(dienst: Dienst) -> list[tuple[str, object]]:
    """What the file sets for a dienst, apart from what every dienst has."""
    values = [(each.name, getattr(dienst, each.name), each.default) for each in msgspec.structs.fields(dienst)]
    return [(name, value) for name, value, default in values if value != default and name not in _OF_EVERY_DIENST]


def _before() -> str | None:
    """The end of the last day that is asked for."""
    last = context.day("tot", "Tot en met")
    return datum.tijdstip(datetime.combine(last + timedelta(days=1), time(), datum.NEDERLAND)) if last else None


@blueprint.get("/protocollering")
def protocollering() -> ResponseReturnValue:
    partij, page = field("partij"), None
    if partij:
        if not re.fullmatch("[0-9]{6}", partij):
            abort(404)
        with showing_errors(), console().store.read() as db:
            received = partial(protocol.received_by, db, partij, _before())
            page = context.page(lambda limit, offset: inzage.with_afloop(db, received(limit, offset)))
        record("Protocollering van partij bekeken", f"partij {partij}")
    return render("protocollering.html", partijen=console().autorisatie().partijen, page=page)


def _archived(referentienummer: str) -> list[archief.Bericht]:
    try:
        return archief.find(console().store, referentienummer) if referentienummer.isprintable() else []
    except StoreError:
        raise
    except BrpError:
        return []


@blueprint.route("/archief", methods=["GET", "POST"])
def berichten() -> ResponseReturnValue:
    """List the archive. A referentienummer is searched by POST, because a partner may have put a BSN in it."""
    page: context.Page[archief.Bericht] | None = None
    if request.method == "POST":
        page = context.Page(_archived(field("referentienummer")), 1, False)
    else:
        with showing_errors(), console().store.read() as db:
            page = context.page(partial(archief.latest, db, field("partij"), _before()))
    return render("archief.html", partijen=console().autorisatie().partijen, page=page)


@blueprint.get("/archief/<referentienummer>")
def bericht(referentienummer: str) -> ResponseReturnValue:
    """Show an archived message. A delivery can be there twice: as it was refused, and as it was taken."""
    found = [each for each in _archived(referentienummer) if each.referentienummer == referentienummer]
    if not found:
        abort(404)
    chosen = next((each for each in found if each.tijdstip == field("tijdstip")), found[-1])
    verzoek, antwoord = (display.ingesprongen(archief.unpack(data)) for data in (chosen.verzoek, chosen.antwoord))
    record("Bericht bekeken", f"bericht {referentienummer}", _persons_in(chosen, verzoek + antwoord))
    return render_template(
        "bericht.html",
        bericht=chosen,
        is_levering=chosen.operatie in (archief.LEVERING, archief.LEVERING_NIET_AANGENOMEN),
        verzoek=verzoek,
        antwoord=antwoord,
        partijen=console().autorisatie().partijen,
    )


def _persons_in(bericht: archief.Bericht, text: str) -> set[int]:
    """Find whom a message is about: by its protocollering, and by the masked keys, BSNs and A-nummers in its text."""
    ids = set(context.unmasked(re.findall(r'[">]([\w-]{38}==)["<]', text), bericht.partij))
    with console().store.read() as db:
        ids |= protocol.persons_in_reply(db, bericht.partij, bericht.tijdstip, bericht.referentienummer)
        for number in set(re.findall(">([0-9]{9,10})<", text)):
            ids |= protocol.holders_of(db, number) | {each.id for each in personen.find(db, "anummer", number)}
    return ids


@blueprint.get("/logboek")
def logboek() -> ResponseReturnValue:
    with console().store.read() as db:
        lines = partial(
            beheerders.logregels,
            db,
            naam=field("beheerder").lower(),
            persoon_id=context.number("persoon", may_be_negative=True),
        )
        return render_template("logboek.html", page=context.page(lines))
