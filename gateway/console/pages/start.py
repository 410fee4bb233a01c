"""The start page: what needs an operator's attention."""

from collections import Counter
from datetime import date

from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from berichten.base import datum
from gateway import loading
from gateway.console import context
from gateway.console.context import console, now
from gateway.console.pages.aangehouden import in_words
from gateway.levering.worker import afleverpunten
from gateway.selectie import lifecycle
from gateway.store import held, outbox, pending
from gateway.store.held import Kind
from gateway.store.taken import Status, Taak

blueprint = Blueprint("start", __name__)

_SHOWN = 10


@blueprint.get("/")
def start() -> ResponseReturnValue:
    today = datum.systeemdatum(now())
    taken = [taak for taak in lifecycle.overview(console().store) if _waits(taak, today)]
    with console().store.read() as db:
        tallies, last = outbox.tallies(db), loading.last_load(db)
        counts = {kind.value: held.count(db, kind) for kind in Kind} | {"pending": pending.count(db)}
    return render_template(
        "start.html",
        taken=taken,
        stuck=_stuck(tallies).most_common(),
        waiting=sum(tally.waiting for tally in tallies),
        counts=counts,
        last=last,
        loaded=last and in_words(last.counts),
        has_tables="gemeente" in context.codes().loaded,
        partijen=console().autorisatie().partijen,
        shown=_SHOWN,
    )


def _waits(taak: Taak, today: date) -> bool:
    if taak.status is Status.UITVOERBAAR:
        return taak.datum_planning <= today
    return taak.status in (*lifecycle.RUNNABLE, *lifecycle.DELIVERABLE, Status.CONTROLEREN)


def _stuck(tallies: list[outbox.Tally]) -> Counter[str]:
    """By partij, the messages of each dienst of which one has failed, or which the authorisation holds back."""
    granted, stuck = console().autorisatie(), Counter[str]()
    for tally in tallies:
        if tally.failed or (tally.toegang, tally.dienst) not in afleverpunten(granted, tally.partij, now()):
            stuck[tally.partij] += tally.waiting
    return stuck
