"""The databases as operators really have them."""

import multiprocessing
import os
import shutil
import socket
import subprocess
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

import pytest
import sqlalchemy as sa

from berichten import BrpError
from gateway.store import Store

POSTGRES = os.environ.get("BRP_TEST_POSTGRES")
PGBOUNCER = shutil.which("pgbouncer", path=f"{os.defpath}:/usr/sbin:/usr/local/bin")
needs_postgres = pytest.mark.skipif(not POSTGRES, reason="BRP_TEST_POSTGRES is not set")


@contextmanager
def database(options="", **settings):
    """The URL of a new PostgreSQL database, with these defaults for its sessions."""
    import psycopg

    name = f"brp_test_{uuid.uuid4().hex}"
    with psycopg.connect(POSTGRES, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name} {options}")
        try:
            for setting, value in settings.items():
                server.execute(f"ALTER DATABASE {name} SET {setting} = '{value}'")
            yield urlsplit(POSTGRES)._replace(path=name).geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.mark.parametrize("prefix", ["", "sqlite:///"])
def test_a_store_has_the_same_locks_through_a_symbolic_link(tmp_path, prefix):
    (tmp_path / "link").symlink_to("real")
    linked, real = Store.open(f"{prefix}{tmp_path / 'link'}"), Store.open(tmp_path / "real")
    with real.lock("run"), linked.lock("run", wait=False) as taken:
        assert not taken


@pytest.mark.parametrize(
    "url",
    [
        "postgresql://brp@127.0.0.1:{port}/brp?password=geheim",
        "postgresql://brp@127.0.0.1:{port}/brp?sslpassword=geheim&sslmode=require",
        "postgresql://brp@127.0.0.1:{port}/brp?Password=geheim",
        "postgresql://brp:geheim@127.0.0.1:{port}/brp",
        "postgresql:/brp:geheim@127.0.0.1:{port}/brp",
        "host=127.0.0.1 port={port} password=geheim",
    ],
)
def test_no_error_shows_a_password(url):
    with socket.socket() as closed, pytest.raises(BrpError) as caught:
        closed.bind(("127.0.0.1", 0))
        Store.open(url.format(port=closed.getsockname()[1]), create=False)
    assert "geheim" not in str(caught.value)


@needs_postgres
def test_sessions_do_not_take_the_defaults_of_the_database():
    defaults = {"default_transaction_isolation": "serializable", "client_encoding": "LATIN1"}
    defaults["idle_in_transaction_session_timeout"] = "2s"
    with database(idle_session_timeout="2s", **defaults) as url, closing(Store.open(url)) as store:
        for connection in (store.read, store.write):
            with connection() as db:
                assert db.scalar(sa.text("SHOW transaction_isolation")) == "read committed"
                assert db.scalar(sa.select(sa.literal("Łódź"))) == "Łódź"
                assert db.scalar(
                    sa.text("SELECT inet_client_addr() IS NULL OR current_setting('tcp_keepalives_idle') = '60'")
                )
        with store.lock("run"), store.snapshot() as idle:
            time.sleep(2.3)
            assert store.holds("run") and idle.scalar(sa.select(1))


@needs_postgres
def test_a_lock_takes_no_connection_from_the_pool_and_its_loss_is_noticed():
    with database() as url, closing(Store.open(url)) as store, store.lock("run"):
        assert (store.holds("run"), store.engine.pool.checkedout()) == (True, 0)
        with store.read() as db:
            ours = "database = (SELECT oid FROM pg_database WHERE datname = current_database())"
            db.execute(sa.text(f"SELECT pg_terminate_backend(pid, 9000) FROM pg_locks WHERE objid > 0 AND {ours}"))
        assert [store.holds("run"), store.holds("run")] == [False, False]


@needs_postgres
def test_a_lock_is_free_when_its_block_ends_however_slowly_the_server_ends_the_session():
    with database() as url, closing(Store.open(url)) as store, store.read() as other:
        with store.lock("run"):
            # A session drops its temporary tables before it gives up its locks, and this one has to wait for that.
            session = store._lock_sessions["run"]
            session.exec_driver_sql("CREATE TEMPORARY TABLE slow (n int)")
            schema = session.exec_driver_sql("SELECT pg_my_temp_schema()::regnamespace::text").scalar()
            other.exec_driver_sql("BEGIN")
            other.exec_driver_sql(f"LOCK TABLE {schema}.slow")
        with store.lock("run", wait=False) as taken:
            assert taken


def test_a_writer_who_waits_goes_before_one_who_has_just_had_a_turn(tmp_path):
    load, server, order = Store.open(tmp_path / "store"), Store.open(tmp_path / "store"), []

    def write(store):
        with store.write():
            order.append(store)

    def is_anybody_waiting():
        with load.lock("next-write", wait=False) as is_free:
            return not is_free

    with ThreadPoolExecutor(1) as pool:
        with load.write():
            request = pool.submit(write, server)
            while not (is_anybody_waiting() or request.done()):
                time.sleep(0.001)
        write(load)
    assert order == [server, load]


def test_a_lock_is_free_when_its_block_ends_though_a_child_process_lives_on(tmp_path):
    store, forking = Store.open(tmp_path / "store"), multiprocessing.get_context("fork")
    may_end = forking.Event()
    with store.lock("run"):
        child = forking.Process(target=may_end.wait, args=(60,))
        child.start()
    with store.lock("run", wait=False) as taken:
        may_end.set()
    child.join()
    assert taken


@needs_postgres
@pytest.mark.parametrize("encoding", ["SQL_ASCII", "LATIN1"])
def test_a_database_that_cannot_hold_every_name_is_refused(encoding):
    options = f"ENCODING '{encoding}' LOCALE 'C' TEMPLATE template0"
    with database(options) as url, pytest.raises(BrpError, match=f"has encoding {encoding}.*createdb"):
        Store.open(url)


@contextmanager
def pgbouncer(url, mode, folder):
    server = urlsplit(url)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    login = f"user={server.username}" + (f" password={server.password}" if server.password else "")
    (folder / "pgbouncer.ini").write_text(
        f"[databases]\n* = host={server.hostname} port={server.port or 5432} {login}\n"
        f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
        f"auth_type = any\npool_mode = {mode}\n" + ("user = nobody\n" if os.getuid() == 0 else "")
    )
    with subprocess.Popen([PGBOUNCER, folder / "pgbouncer.ini"], stderr=subprocess.PIPE, text=True) as process:
        try:
            assert any("process up" in line for line in process.stderr)
            yield server._replace(netloc=f"brp@127.0.0.1:{port}").geturl()
        finally:
            process.kill()


@needs_postgres
@pytest.mark.skipif(not PGBOUNCER and not os.environ.get("CI"), reason="PgBouncer is not installed")
def test_pgbouncer_works_in_session_mode_and_is_refused_in_transaction_mode(tmp_path):
    with database() as url:
        with pgbouncer(url, "transaction", tmp_path) as pooled, pytest.raises(BrpError, match="pool_mode = session"):
            Store.open(pooled)
        with (
            pgbouncer(url, "session", tmp_path) as pooled,
            closing(Store.open(pooled)) as store,
            store.lock("run"),
            store.lock("run", wait=False) as taken,
        ):
            assert not taken
