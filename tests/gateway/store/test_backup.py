import gc
import sqlite3
import stat
import threading
from contextlib import closing

import pytest

from berichten import BrpError
from berichten.autorisatie import Identity, parse_autorisatie
from berichten.base import xml
from gateway import brp0200
from gateway.loading import load_personen
from gateway.store import Store, schema
from gateway.store.backup import backup, restore
from tests.gateway.server.running import eventually, has_person, sample_store, serving
from tests.gateway.store.test_store import everything
from tests.persons import dossier
from tests.support import ANNA, NOW, bundel_toml, cli, details_request, texts


def quiet(*_):
    pass


def content(url):
    with closing(Store.open(url, create=False)) as store:
        return everything(store)


def sql(file, statement):
    with closing(sqlite3.connect(file, isolation_level=None)) as db:
        return db.execute(statement).fetchall()


@pytest.fixture
def saved(tmp_path):
    """A SQLite store, and a backup of it."""
    backup(sample_store(str(tmp_path / "store.sqlite")), tmp_path / "backup", quiet)
    return tmp_path / "store.sqlite", tmp_path / "backup"


def test_an_erased_person_is_not_counted(saved, tmp_path):
    cli("erase", "--bsn", ANNA, "--yes", "--db", saved[0])
    assert backup(str(saved[0]), tmp_path / "second", quiet) == 7


def test_a_backup_taken_under_load_is_one_state_and_serves_again(tmp_path, make_db_url):
    answered, stop, file = [], threading.Event(), tmp_path / "backup"

    def ask(server):
        while not stop.is_set() and len(answered) < 20_000:
            answered.append(has_person(server.post(details_request())))

    with serving(tmp_path, sample_store(make_db_url())) as server:
        clients = [threading.Thread(target=ask, args=[server]) for _ in range(3)]
        for client in clients:
            client.start()
        try:
            eventually(lambda: len(answered) > 10)
            before = len(answered)
            assert "8 persons" in cli("backup", file, "--db", server.db).stdout
            after = len(answered)
        finally:
            stop.set()
            for client in clients:
                client.join()
    assert all(answered) and after > before
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    assert [path.name for path in tmp_path.glob("*backup*")] == ["backup"]

    cli("restore", file, "--db", url := make_db_url())
    restored, original = content(url), content(server.db)
    # A reply's protocol record and its archived copy are one transaction, so a torn copy would have one of them.
    numbers = [sorted(row.referentienummer for row in restored[table]) for table in ("protocol", "archief")]
    assert numbers[0] == numbers[1] and len(numbers[0]) >= before
    assert all(restored[table] == original[table] for table in ("persoon", "zoekterm", "instelling"))
    with serving(tmp_path, url) as server:
        assert has_person(server.post(details_request()))


def test_every_table_comes_back(tmp_path, make_db_url):
    samples = {str: "ë'\n", int: 7, bool: True, bytes: b"\0\xff"}
    with closing(Store.open(url := sample_store(make_db_url()))) as store, store.write() as db:
        for table in schema.all_tables().sorted_tables:
            if not db.execute(table.select()).first():
                stored_as = {column.name: getattr(column.type, "impl_instance", column.type) for column in table.c}
                db.execute(table.insert(), {name: samples[each.python_type] for name, each in stored_as.items()})
    backup(url, tmp_path / "backup", quiet)
    restore(tmp_path / "backup", restored := make_db_url(), quiet)
    assert content(restored) == content(url)


def test_a_postgresql_store_of_another_release_is_left_as_it_is(saved, tmp_path, db_url):
    if db_url.startswith("sqlite"):
        pytest.skip("a SQLite store is copied as a file")
    with pytest.raises(BrpError, match="no store"):
        backup(db_url, tmp_path / "new", quiet)
    with closing(Store.open(db_url)) as store, store.write() as db:
        db.exec_driver_sql("UPDATE alembic_version SET version_num = '0001'")
    for work in (lambda: backup(db_url, tmp_path / "new", quiet), lambda: restore(saved[1], db_url, quiet)):
        with pytest.raises(BrpError, match="another release"):
            work()


def test_a_key_from_before_a_restore_never_leads_to_who_gets_the_same_id(saved):
    file, backed_up = saved
    granted = parse_autorisatie(bundel_toml())

    def ask(request, *new):
        with closing(Store.open(file)) as store:
            load_personen(store, [each.persoonslijst() for each in new])
            return brp0200.answer(xml.parse(request), store, granted, NOW, Identity()).xml

    def by_key(reply):
        return details_request(criteria={"objectSleutel": texts(reply, "//brp:personen/*/@brp:objectSleutel")[0]})

    anna = by_key(ask(details_request()))
    newcomer = by_key(ask(details_request("999990093"), dossier(9, "999990093", "9090909091")))
    assert texts(ask(newcomer), "//brp:burgerservicenummer") == ["999990093"]
    gc.collect()  # A store is in use for as long as its object lives.
    restore(backed_up, str(file), quiet)
    reply = ask(newcomer, dossier(10, "999990111", "9090909092"))
    assert texts(reply, "//brp:regelCode | //brp:burgerservicenummer") == ["R1833"]
    assert ANNA in texts(ask(anna), "//brp:burgerservicenummer")


def test_a_leftover_wal_does_not_mix_into_the_restored_store(saved):
    store, file = saved
    wanted, wal = content(store), store.with_name("store.sqlite-wal")
    with closing(sqlite3.connect(store, isolation_level=None)) as db:
        db.execute("DELETE FROM persoon WHERE id > 2")
        leftover, crashed = wal.read_bytes(), store.read_bytes()
    wal.write_bytes(leftover)
    store.write_bytes(crashed)
    previous = restore(file, str(store), quiet).previous
    assert stat.S_IMODE(store.stat().st_mode) == 0o600
    assert content(store) == wanted
    assert sql(previous, "SELECT count(*) FROM persoon") == [(2,)]


def test_a_store_in_use_is_not_replaced(saved, tmp_path):
    store, file = saved
    with serving(tmp_path, str(store)) as server:
        assert "is in use" in cli("restore", file, "--db", store, status=1).stderr
        assert has_person(server.post(details_request()))
    assert "is now" in cli("restore", file, "--db", store).stdout


def test_a_damaged_store_can_be_replaced(saved):
    store, file = saved
    store.write_bytes(b"no database" * 1000)
    assert restore(file, str(store), quiet).personen == 8
    assert len(content(store)["persoon"]) == 8


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda file: file.write_bytes(file.read_bytes()[:50_000]), "cannot be copied|damaged"),
        (lambda file: file.write_text("persons"), "not a database"),
        (lambda file: file.write_bytes(b""), "not a store"),
        (lambda file: file.unlink(), "no backup"),
        (lambda file: sql(file, "UPDATE persoon SET blob = substr(blob, 1, 99) WHERE id = 3"), "id 3 cannot be read"),
        (lambda file: sql(file, "UPDATE alembic_version SET version_num = '9999'"), "newer release"),
    ],
)
def test_a_bad_backup_leaves_the_store_as_it_was(saved, tmp_path, damage, cause):
    store, file = saved
    damage(file)
    before = content(store), sorted(tmp_path.iterdir())
    with pytest.raises(BrpError, match=cause):
        restore(file, str(store), quiet)
    assert (content(store), sorted(tmp_path.iterdir())) == before


def test_nothing_is_overwritten_or_made_up(saved, tmp_path):
    store, file = saved
    for work, cause in [
        (lambda: backup(str(store), file, quiet), "exists"),
        (lambda: backup(str(store), tmp_path / "no/folder", quiet), "cannot write"),
        (lambda: backup(str(tmp_path / "none"), tmp_path / "new", quiet), "no store"),
        (lambda: restore(store, str(store), quiet), "the store itself"),
        (lambda: restore(file, str(tmp_path), quiet), "not a file"),
        (lambda: restore(file, str(tmp_path / "none/store"), quiet), "no folder"),
    ]:
        with pytest.raises(BrpError, match=cause):
            work()
    assert not (tmp_path / "new").exists() and not (tmp_path / "none").exists()
