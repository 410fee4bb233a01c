"""The console tells causes in Dutch, from their code and not from their English words."""

import ast
import errno
import os

import pytest

from berichten.base import datum
from gateway.levering import failures
from gateway.selectie import lifecycle
from gateway.store import outbox, taken
from tests.gateway.console.client import table
from tests.support import NOW, ROOT


def state_after(operator, failure):
    grant = operator.app.extensions["console"].autorisatie().grant(13)
    with operator.store.write() as db:
        outbox.add(db, grant, 1, "Mutatiebericht", "nummer", datum.tijdstip(NOW), b"<x/>")
        outbox.postpone(db, outbox.entries(db)[0], failure, datum.tijdstip(NOW))
    return table(operator.get("/leveringen"), "Berichten")[0][4]


@pytest.mark.parametrize(
    "failure",
    [
        failures.OUR_SENDING,
        failures.of_our_check(KeyError()),
        failures.of_connection(OSError(errno.EMFILE, os.strerror(errno.EMFILE)), 1),
    ],
)
def test_a_failure_of_the_gateway_is_not_blamed_on_the_partner(operator, failure):
    state = state_after(operator, failure)
    assert ("gateway" in failure.dutch, failure.dutch in state) == (True, True)
    assert "partner" not in state and "afleverpunt" not in state


def test_a_text_that_an_earlier_release_stored_shows_as_it_is_and_blames_nobody(operator):
    assert state_after(operator, "HTTP 503").endswith("Technische melding, in het Engels: HTTP 503")


def test_a_task_keeps_the_cause_of_its_failure_in_both_languages(operator):
    operator.post("/taken/nieuw", dienst="5-1", wie="iedereen")
    with operator.store.write() as db:
        taken.set_status(db, taken.get(db, 1), taken.Status.IN_UITVOERING, "test", NOW, run="gone", map="nergens/1")
    taak, _ = lifecycle.show(operator.store, 1)
    assert (taak.toelichting, taak.toelichting.code) == ("the process stopped without finishing", "taak.died")
    assert table(operator.get("/taken/1"), "Statushistorie")[0][1].endswith("gestopt voordat het klaar was.")


@pytest.mark.parametrize(
    "path",
    [
        *(f"gateway/selectie/{name}.py" for name in ("lijst", "lifecycle", "run", "output", "protocollering")),
        "berichten/pipeline/mistakes.py",
    ],
)
def test_no_error_of_a_task_and_no_warning_about_an_authorisation_is_plain_english(path):
    nodes = list(ast.walk(ast.parse((ROOT / path).read_text())))
    raised = [node.exc.args[0] for node in nodes if isinstance(node, ast.Raise) and isinstance(node.exc, ast.Call)]
    warned = [node.value for node in nodes if isinstance(node, ast.Yield)] if path.endswith("mistakes.py") else []
    said = raised + warned
    plain = {ast.unparse(each) for each in said if isinstance(each, ast.Constant | ast.JoinedStr)}
    assert said
    assert plain <= {"f'there is a task {id_} already'"}, "only a command can choose the id of a task"
