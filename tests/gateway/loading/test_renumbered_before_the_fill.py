"""The mailbox renumbers somebody before the fill comes, and the fill has only the new A-nummer."""

import pytest

from tests.gateway.loading.lo3 import A2, A3, ANNA, BRAM, ag01, moves, wa11
from tests.gateway.loading.test_changes import BARS
from tests.gateway.loading.test_precautions import barred

RENUMBERINGS = {"once": [wa11(ANNA, A3)], "twice": [wa11(ANNA, A2), wa11(ANNA | {"e0110": A2}, A3)]}


@pytest.mark.parametrize("times", RENUMBERINGS)
def test_the_fill_overtakes_the_renumbering_and_what_came_before_it(real_desk, times):
    for message in moves("Neude", "Dam"), *RENUMBERINGS[times]:
        real_desk.receive(message)
    real_desk.load(ag01(ANNA | {"e0110": A3}, straat="Dam"))
    assert (real_desk.everybody(), real_desk.held()) == ([("Anna", A3, "Dam")], [])


@pytest.mark.parametrize("times", RENUMBERINGS)
@pytest.mark.parametrize("is_one_load", [False, True])
def test_a_bar_under_the_old_number_reaches_her(desk, times, is_one_load):
    messages = [BARS, *RENUMBERINGS[times], ag01(ANNA | {"e0110": A3})]
    desk.load(*messages) if is_one_load else desk.each(*messages)
    assert barred(desk) == [True]


def test_somebody_else_with_the_new_number_gets_neither_the_bar_nor_ends_the_wait(desk):
    desk.each(wa11(ANNA, A3), BARS, ag01(BRAM | {"e0110": A3}))
    assert (barred(desk), len(desk.held())) == ([False], 2)
