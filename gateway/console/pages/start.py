"""The start page: what needs an operator's attention."""

from datetime import date

import sqlalchemy as sa
from flask import Blueprint, render_template
from flask.typing import ResponseReturnValue

from berichten.base import causes, datum
from gateway import loading
from gateway.console import context
from gateway.console.context import console, now
from gateway.console.pages.aangehouden import in_words
from gateway.levering.applicaties import stuck
from gateway.limits import MAX_START_PAGE_PERSONS
from gateway.mailbox import status
from gateway.selectie import lifecycle
from gateway.store import held, outbox, pending, personen
from gateway.store.held import Kind
from gateway.store.taken import Status, Taak

blueprint = Blueprint("start", __name__)

_SHOWN = 10


@blueprint.get("/")
def start() -> ResponseReturnValue:
    today = datum.systeemdatum(now())
    taken = [taak for taak in lifecycle.overview(console().store) if _waits(taak, today)]
    with console().store.read() as db:
        troubled, waiting, last = stuck(db, console().autorisatie(), now()), outbox.count(db), loading.last_load(db)
        counts = {kind.value: held.count(db, kind) for kind in Kind} | {"pending": pending.count(db)}
        register = status.of(db)
        is_quick = personen.last_id(db) <= MAX_START_PAGE_PERSONS
        shared = _sharing_a_number(db) if is_quick or context.field("gedeeld") else None
    warning = console().password_warning()
    return render_template(
        "start.html",
        taken=taken,
        stuck=troubled,
        waiting=waiting,
        counts=counts,
        shared=shared,
        last=last,
        register=register,
        password_warning=warning and causes.in_dutch(warning),
        loaded=last and in_words(last.counts),
        has_tables="gemeente" in context.codes().loaded,
        partijen=console().autorisatie().partijen,
        shown=_SHOWN,
    )


def _sharing_a_number(db: sa.Connection) -> list[list[int]]:
    """The ids of the holders of each shared number, of one more than is shown. The numbers stay off this page."""
    shared = [(column, each) for column in ("bsn", "anummer") for each in sorted(personen.shared_numbers(db, column))]
    return [
        sorted(each.id for each in personen.find(db, column, number) if personen.is_standing(each.persoonslijst))
        for column, number in shared[: _SHOWN + 1]
    ]


def _waits(taak: Taak, today: date) -> bool:
    if taak.status is Status.UITVOERBAAR:
        return taak.datum_planning <= today
    return taak.status in (*lifecycle.RUNNABLE, *lifecycle.DELIVERABLE, Status.GEPLAND, Status.CONTROLEREN)
