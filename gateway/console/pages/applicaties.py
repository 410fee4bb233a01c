"""The applications, a page for each of them with its fill, and the outbox. An application is one toegang."""

from flask import Blueprint, abort, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from berichten.autorisatie import Grant
from berichten.base import datum
from gateway.console import context, display
from gateway.console.context import console, field, now, record
from gateway.levering import applicaties, filling
from gateway.levering.ontvangers import ontvangers
from gateway.store import archief, bezit, outbox, personen, vulling

blueprint = Blueprint("applicaties", __name__)

_OUTBOX_ROWS, _OWN_OUTBOX_ROWS, _REFUSALS = 200, 5, 10
_COUNTED_UNASKED = 20_000
"""Counting whom an application follows reads every person. In a store with more, the page first asks whether to."""


@blueprint.get("/applicaties")
def overzicht() -> ResponseReturnValue:
    granted, today = console().autorisatie(), datum.systeemdatum(now())
    with console().store.read() as db:
        queues, arrivals = applicaties.queues(db, granted, now()), outbox.last_arrivals(db)
    return render_template(
        "applicaties.html",
        queues=sorted(queues, key=lambda each: not each.is_stuck),
        in_force={grant.toegang.id for grant in granted.grants if not grant.obstacle(today)},
        arrivals=arrivals,
        partijen=granted.partijen,
    )


@blueprint.get("/applicaties/<id:toegang>")
def applicatie(toegang: int) -> ResponseReturnValue:
    granted, today = console().autorisatie(), ontvangers(console().autorisatie(), now())
    grants = [grant for grant in granted.grants if grant.toegang.id == toegang]
    with console().store.read() as db:
        queue = next((each for each in applicaties.queues(db, granted, now()) if each.toegang == toegang), None)
        entries = outbox.entries(db, limit=_OWN_OUTBOX_ROWS, toegang=toegang) if queue else abort(404)
        is_counted = bool(grants) and (personen.last_id(db) <= _COUNTED_UNASKED or bool(field("tel")))
        return render_template(
            "applicatie.html",
            queue=queue,
            grants=grants,
            obstacles={grant: grant.obstacle(datum.systeemdatum(now())) for grant in grants},
            groepen=_groepen,
            entries=entries,
            held={entry.id for entry in entries if not today.grant_of(entry)},
            arrival=outbox.last_arrivals(db).get(toegang),
            refusals=archief.refusals(db, toegang, _REFUSALS),
            followed=applicaties.count_followed(db, grants[0], now()) if is_counted else None,
            sent=bezit.count(db, toegang),
            fill=vulling.find(db, toegang),
            can_be_filled=bool(today.mutatieleveringen(toegang)),
            partijen=granted.partijen,
        )


def _groepen(grant: Grant) -> list[str]:
    """The groups of which the bundel grants an attribute."""
    return sorted({naam.rpartition(".")[0].removeprefix("Persoon.") for naam in grant.rechten.attributen})


@blueprint.post("/applicaties/<id:toegang>/vullen")
def vullen(toegang: int) -> ResponseReturnValue:
    again = field("personen") == "alle"
    with (
        context.change("Opnieuw gevuld" if again else "Aangevuld", f"toegang {toegang}"),
        console().store.write() as db,
    ):
        filling.start(db, console().autorisatie(), toegang, now(), again=again)
    flash("Het vullen is gestart.")
    return redirect(url_for(".applicatie", toegang=toegang), 303)


@blueprint.post("/applicaties/<id:toegang>/stoppen")
def stoppen(toegang: int) -> ResponseReturnValue:
    with context.change("Vullen gestopt", f"toegang {toegang}"), console().store.write() as db:
        filling.stop(db, toegang)
    flash("Het vullen is gestopt. Wat al klaarstond, wordt nog verzonden.")
    return redirect(url_for(".applicatie", toegang=toegang), 303)


@blueprint.get("/leveringen")
def leveringen() -> ResponseReturnValue:
    granted = console().autorisatie()
    with console().store.read() as db:
        queues = [each for each in applicaties.queues(db, granted, now()) if each.waiting]
        entries = outbox.entries(db, field("partij") or None, _OUTBOX_ROWS, toegang=context.number("toegang"))
    held = {entry.id for entry in entries if not ontvangers(granted, now()).grant_of(entry)}
    return render_template("leveringen.html", partijen=granted.partijen, queues=queues, entries=entries, held=held)


@blueprint.post("/leveringen/opnieuw")
def opnieuw() -> ResponseReturnValue:
    id_, partij, toegang = context.number("bericht"), field("partij") or None, context.number("toegang")
    named = {"levering": id_, "partij": partij, "toegang": toegang}
    onderwerp = ", ".join(f"{name} {value}" for name, value in named.items() if value is not None)
    record("Opnieuw aangeboden", onderwerp or "alle leveringen")
    with console().store.write() as db:
        count = outbox.retry(db, None if id_ is None else [id_], partij, toegang=toegang)
    flash(f"{display.aantal(count, 'bericht wordt', 'berichten worden')} nu opnieuw aangeboden.")
    back = url_for(".leveringen", partij=partij) if toegang is None else url_for(".applicatie", toegang=toegang)
    return redirect(back, 303)
