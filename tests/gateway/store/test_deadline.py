import time

import pytest

from berichten.autorisatie import Identity, load_autorisatie
from berichten.base import xml
from gateway import brp0200
from gateway.limits import Limits
from gateway.resources import SAMPLES
from gateway.store import deadline, index
from tests.berichten.stuf.vragen import fault, vraag
from tests.support import NOW

COUNT_TO = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < {}) SELECT count(*) FROM n"


@pytest.mark.parametrize("writes", [False, True])
def test_a_deadline_ends_a_running_query_and_leaves_no_trace(store, writes):
    with (
        pytest.raises(deadline.Overdue),
        store.write() if writes else store.read() as db,
        deadline.until(db, time.monotonic() + 0.05),
    ):
        db.exec_driver_sql(COUNT_TO.format(10**9)).all()
    with store.read() as db:
        assert db.exec_driver_sql(COUNT_TO.format(50_000)).scalar() == 50_000
        assert store.is_sqlite or db.exec_driver_sql("SHOW statement_timeout").scalar() == "0"


def test_a_query_in_time_is_answered(store):
    with store.read() as db, deadline.until(db, time.monotonic() + 60):
        assert db.exec_driver_sql(COUNT_TO.format(50_000)).scalar() == 50_000


def test_r2284_a_search_is_ended_inside_its_query(store, monkeypatch):
    monkeypatch.setattr(index, "candidates", lambda db, *_: db.exec_driver_sql(COUNT_TO.format(10**9)).all())
    granted, limits = load_autorisatie(SAMPLES / "autorisatie.toml"), Limits(seconds=0.05)
    search = xml.unwrap(xml.parse((SAMPLES / "verzoeken/2-zoekPersoon.xml").read_bytes()))
    reply = brp0200.answer(search, store, granted, NOW, Identity(), limits=limits)
    assert reply.regels == ["R2284"]
    assert fault(store, vraag({"geslachtsnaam": "Voorbeeld"}), granted, limits=limits)[0] == "StUF960"
