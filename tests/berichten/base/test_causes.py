import copy
import errno
import os
import pickle
from datetime import date

import pytest

from berichten.base import BrpError, Cause, InputError, cause_of, causes

INNER = Cause("toegang.ended", "it ended on {day}", "Zij eindigde op {day}.", day=date(2025, 12, 31))
OUTER = Cause("dienst.unusable", "dienst {id}: {cause}", "Dienst {id} is niet te gebruiken. {cause}", id=7, cause=INNER)


def test_both_languages_are_made_from_the_arguments():
    assert OUTER == "dienst 7: it ended on 2025-12-31"
    assert OUTER.dutch == "Dienst 7 is niet te gebruiken. Zij eindigde op 31-12-2025."
    assert (OUTER.code, OUTER.arguments["id"]) == ("dienst.unusable", 7)


@pytest.mark.parametrize("name", ["{id}", "a\x1fb", '"]', "Zoë"])
def test_a_stored_cause_comes_back_whatever_its_arguments_hold(name):
    back = causes.load(causes.dump(Cause("x", "by {name}", "door {name}", name=name)))
    assert (back, back.code, back.dutch, back.arguments) == (f"by {name}", "x", f"door {name}", {"name": name})


def test_a_plain_text_stays_plain_even_if_it_looks_like_a_stored_cause():
    assert causes.in_dutch(causes.load("HTTP 503")) == "Technische melding, in het Engels: HTTP 503"
    assert causes.load("typed\x1fby hand") == "typed\x1fby hand"
    assert not isinstance(causes.load(causes.dump(causes.dump(OUTER))), Cause)


def test_an_error_keeps_its_cause_between_processes():
    assert cause_of(pickle.loads(pickle.dumps(BrpError(OUTER)))).dutch == OUTER.dutch
    assert copy.deepcopy(OUTER).dutch == OUTER.dutch


@pytest.mark.parametrize(
    ("error", "english", "dutch"),
    [
        (InputError(INNER, "a.csv", 3), f"a.csv, line 3: {INNER}", f"a.csv, regel 3: {INNER.dutch}"),
        (InputError("odd", "a.csv"), "a.csv: odd", "Technische melding, in het Engels: a.csv: odd"),
        (
            OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), "{x}"),
            "{x}: No space left on device",
            "{x}: De schijf is vol.",
        ),
        (KeyError("999993653"), "an unexpected KeyError", "Er ging onverwacht iets mis (KeyError)."),
    ],
)
def test_the_cause_of_an_error(error, english, dutch):
    assert (cause_of(error), causes.in_dutch(cause_of(error))) == (english, dutch)
