"""LV.1.PB and LV.1.AB: no person leaves without a record."""

import os
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime, timedelta

import pytest
import requests
import sqlalchemy as sa

from gateway.server.audit import Audit
from gateway.store import Store, StoreError, archief, protocol
from tests.conftest import POSTGRES
from tests.gateway.server import running
from tests.gateway.server.running import eventually, fault_of, has_person
from tests.support import ANNA, COMMAND, bundel_toml, cli, details_request, texts


def numbers(store, table):
    with store.read() as db:
        return list(db.scalars(sa.select(table.c.referentienummer)))


def number_of(response):
    return texts(response.content, "//brp:referentienummer")[0]


def test_after_kill_9_under_load_each_reply_has_its_record(tmp_path, store):
    received = []

    def ask():
        with suppress(requests.RequestException):
            while has_person(response := server.post(details_request())):
                received.append(number_of(response))

    with (
        running.serving(tmp_path, store.url, workers=2, validate_replies=False, command=COMMAND) as server,
        ThreadPoolExecutor(8) as pool,
    ):
        clients = [pool.submit(ask) for _ in range(8)]
        try:
            eventually(lambda: len(received) > 150)
            assert not any(client.done() for client in clients)
        finally:
            os.killpg(server.process.pid, signal.SIGKILL)
    assert set(received) <= set(numbers(store, protocol.protocol))
    assert sorted(numbers(store, protocol.protocol)) == sorted(numbers(store, archief.archief))


@contextmanager
def without_table(store, name):
    with store.write() as db:
        db.exec_driver_sql(f"ALTER TABLE {name} RENAME TO away")
    yield
    with store.write() as db:
        db.exec_driver_sql(f"ALTER TABLE away RENAME TO {name}")


def test_no_person_leaves_while_the_store_fails(tmp_path, store):
    with running.serving(tmp_path, store.url) as server:
        for table in ("protocol", "archief", "persoon"):
            with without_table(store, table):
                response = server.post(details_request())
                assert server.get("/ready").status_code == (503 if table == "persoon" else 200)
            assert not has_person(response)
            assert fault_of(response) == ("Server", "the gateway cannot answer now; try again later")
        assert numbers(store, protocol.protocol) == numbers(store, archief.archief) == []
        assert has_person(server.post(details_request()))
    running.assert_log_is_clean(server)


def test_the_server_outlives_an_outage_of_postgresql(tmp_path, store):
    if store.is_sqlite:
        pytest.skip("only PostgreSQL has a server that can go away")
    import psycopg

    name = store.engine.url.database
    with running.serving(tmp_path, store.url) as server, psycopg.connect(POSTGRES, autocommit=True) as admin:
        assert has_person(server.post(details_request()))
        admin.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        admin.execute("SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = %s", [name])
        assert [fault_of(server.post(details_request()))[0] for _ in range(2)] == ["Server"] * 2
        assert (server.get("/health").status_code, server.get("/ready").status_code) == (200, 503)
        assert "brp_store_up 0" in server.get("/metrics").text
        admin.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
        assert has_person(server.post(details_request()))
    running.assert_log_is_clean(server)


@pytest.mark.parametrize("fails", [False, True])
def test_threads_share_one_commit_and_its_failure(db_url, monkeypatch, fails):
    with closing(Store.open(db_url)) as store, ThreadPoolExecutor(5) as pool:
        audit, go, write, writes = Audit(store), threading.Event(), store.write, []

        def held_write():
            writes.append(go.wait(20))
            return write()

        def record(number, verzoek=b""):
            audit.record([], [archief.Bericht("", str(number), "", "", None, None, "", verzoek, b"")])

        monkeypatch.setattr(store, "write", held_write)
        calls = [pool.submit(record, number, None if fails and number == 3 else b"") for number in range(5)]
        eventually(lambda: audit._open and len(audit._open.berichten) == 5)
        assert not any(call.done() for call in calls)
        go.set()
        assert [isinstance(call.exception(), StoreError) for call in calls] == [fails] * 5
        assert (len(writes), len(numbers(store, archief.archief))) == (1, 0 if fails else 5)
        record("later")
        assert "later" in numbers(store, archief.archief)


def test_r1268_r1995_a_secret_delivery_is_archived_but_not_protocolled(tmp_path, store):
    (file := tmp_path / "geheim.toml").write_text(bundel_toml(autorisatie='protocolleringsniveau = "Geheim"'))
    with running.serving(tmp_path, store.url, file) as server:
        response = server.post(details_request())
    assert has_person(response)
    assert numbers(store, protocol.protocol) == []
    [bericht] = archief.find(store, number_of(response))
    assert (bericht.partij, bericht.operatie) == ("999901", "lvg_bvgGeefDetailsPersoon")
    assert details_request() in archief.unpack(bericht.verzoek)
    assert archief.unpack(bericht.antwoord) == response.content


def test_without_an_archive_there_is_still_protocollering(tmp_path, store):
    with running.serving(tmp_path, store.url, archive_days=0) as server:
        response = server.post(details_request())
    assert (numbers(store, protocol.protocol), numbers(store, archief.archief)) == ([number_of(response)], [])


def test_show_and_purge(tmp_path, store):
    with running.serving(tmp_path, store.url) as server:
        response = server.post(details_request())
    shown = cli("archief", "show", number_of(response), "--db", store.url).stdout
    assert f">{ANNA}</brp:burgerservicenummer></brp:identificatiecriteria>" in shown
    assert response.text in shown

    (file := tmp_path / "settings.toml").write_text(f'db = "{store.url}"\narchive_days = 7')
    assert "--archive-days" in cli("archief", "purge", "--db", store.url, status=1).stderr
    for days, removed in ((6, 0), (8, 1)):
        now = (datetime.now(UTC) + timedelta(days)).isoformat()
        assert cli("archief", "purge", "--settings", file, "--now", now).stdout.startswith(f"{removed} removed")
    assert (len(numbers(store, protocol.protocol)), numbers(store, archief.archief)) == (1, [])
