"""The upgrade derives the opschorting of a person whose death or move came when the gateway did not yet do so."""

import pytest

from berichten import lo3
from berichten.lo3.changes import opschorting
from berichten.persoon import merge
from gateway.store import Store, index, pending
from gateway.store import lo3 as lo3_store
from tests.berichten.lo3.lijsten import assert_sound
from tests.gateway.loading.lo3 import Desk, ag01, gv01, moves
from tests.gateway.store.test_lo3_facts import LATER, migrate

HOME = {"e0910": "0344", "e1010": "W", "e1030": "20000101", "e1110": "Neude", "e1120": "1"}
ABROAD = {"e0910": "1999", "e1310": "6029", "e1320": "20150101"}
DIES = gv01("c06", {"e0810": ""}, {"e0810": "20200202"})


def goes(old, new):
    return gv01("c08", dict.fromkeys(new, "") | old, dict.fromkeys(old, "") | new)


def suspended(status, **categories):
    first = ag01()
    return first | {"status": status, "datum": "20150101", "plData": first["plData"] | categories}


BACK = goes(ABROAD, HOME | {"e1030": "20190101"})
LIVES = {
    "death": ([ag01(), DIES], "O"),
    "death, and a later change": ([ag01(), DIES, moves("Neude", "Dam")], "O"),
    "death abroad": ([suspended("E", c08=[ABROAD]), DIES], "O"),
    "a death that proves wrong": (
        [suspended("O", c06=[{"e0810": "20150101"}]), gv01("c06", {"e0810": "20150101"}, {"e0810": ""})],
        "A",
    ),
    "return": ([suspended("E", c08=[ABROAD]), BACK], "A"),
    "return and move": ([suspended("E", c08=[ABROAD]), BACK, moves("Neude", "Dam")], "A"),
    "emigration": ([ag01(), goes(HOME, ABROAD)], "E"),
    "emigration and move": ([ag01(), goes(HOME, ABROAD), gv01("c08", {"e1310": "6029"}, {"e1310": "5010"})], "E"),
    "move": ([ag01(), moves("Neude", "Dam")], "A"),
    "move abroad after a decree": (
        [suspended("M", c08=[ABROAD]), gv01("c08", {"e1310": "6029"}, {"e1310": "5010"})],
        "M",
    ),
    "a death of which only the header tells": ([suspended("O"), moves("Neude", "Dam")], "O"),
    "a whole list, which has the last word": ([suspended("E", c08=[HOME | {"historie": [ABROAD]}])], "E"),
}


@pytest.mark.parametrize("life", LIVES)
def test_the_opschorting_is_caught_up_and_there_is_nothing_to_deliver(life, db_url, tmp_path, monkeypatch):
    messages, expected = LIVES[life]
    desk = Desk(Store.open(db_url), tmp_path)
    with monkeypatch.context() as earlier_release:
        earlier_release.setattr(opschorting, "derived", lambda before, after, steps: after)
        desk.load(*messages)
    (before,) = desk.stored()
    assert desk.held() == []
    migrate(desk.store)
    (after,) = desk.stored()
    assert after.current("bijhouding")["nadereBijhoudingsaardCode"] == expected
    assert after.rows("administratieveHandeling") == before.rows("administratieveHandeling")
    assert set(index.terms(after)) == set(index.terms(before))
    assert_sound(after)
    with desk.store.read() as db:
        assert pending.count(db) == 0
        assert merge(after, lo3.convert(lo3_store.find(db, 1).lijst, LATER), LATER) is None
    desk.store.close()
