"""A store that an earlier release wrote opens whole. `released/make.sh` made `0001.db.gz` at commit df34830."""

import gzip
import re
import sqlite3
import stat
import threading
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import pytest
import sqlalchemy as sa
from alembic import command, config

from berichten.persoon import blob
from gateway.resources import SAMPLES
from gateway.store import Store, beheerders, schema
from gateway.store.backup import backup, restore
from gateway.store.database import parse_url
from gateway.tryout.receiver import Receiver
from tests.support import ANNA, cli, texts

RELEASED = Path(__file__).parent / "released" / "0001.db.gz"
AUTORISATIE = SAMPLES / "autorisatie.toml"


def rows(url):
    """Every row of every table, whatever the schema."""
    with closing(Store(parse_url(str(url)))) as store, store.read() as db:
        (tables := sa.MetaData()).reflect(db)
        return {table.name: [row._asdict() for row in db.execute(table.select())] for table in tables.sorted_tables}


@pytest.fixture
def file(tmp_path):
    (file := tmp_path / "released.sqlite").write_bytes(gzip.decompress(RELEASED.read_bytes()))
    return file


@pytest.fixture
def old(file, db_url):
    """The URL of that store, not yet migrated, on each database."""
    put_unmigrated(file, db_url, "0001")
    return db_url


def put_unmigrated(file, db_url, revision):
    if db_url.startswith("sqlite"):
        restore(file, db_url, print)
        return
    with closing(Store(parse_url(db_url))) as store, store.write() as db:
        settings = config.Config(attributes={"connection": db})
        settings.set_main_option("script_location", "gateway.store:migrations")
        command.upgrade(settings, revision)
        (tables := sa.MetaData()).reflect(db)
        for name, found in rows(file).items():
            table = tables.tables[name]
            db.execute(table.delete())
            if found:
                db.execute(table.insert(), found)
            if (column := table.autoincrement_column) is not None:
                sequence = sa.func.pg_get_serial_sequence(name, column.name)
                db.execute(sa.select(sa.func.setval(sequence, sa.func.max(column))))


def test_no_stored_value_is_lost(old):
    before = rows(old)
    assert before.pop("alembic_version") == [{"version_num": "0001"}]
    assert all(before[name] for name in ("persoon", "outbox", "protocol", "archief", "selectielijst", "beheerder"))
    Store.open(old).close()
    after = rows(old)
    assert after["alembic_version"] == [{"version_num": schema.REVISION}]
    for name, found in before.items():
        lost = [row for row in found if not any(row.items() <= kept.items() for kept in after[name])]
        assert (name, lost) == (name, [])
    (anna,) = [blob.unpack(row["blob"]) for row in after["persoon"] if row["bsn"] == ANNA]
    assert [row.waarden["partijCode"] for row in anna.rows("afnemerindicatie")] == ["500001"]


def test_the_commands_find_all_of_it_and_go_on_with_it(old, tmp_path):
    def gateway(*arguments):
        return cli(*arguments, "--db", old).stdout

    reply = gateway("replay", SAMPLES / "verzoeken/1-geefDetailsPersoon.xml", "--autorisatie", AUTORISATIE)
    assert texts(reply, "//brp:naamOpenbareRuimte") == ["Proeflaan"]
    assert gateway("protocol", "--bsn", ANNA).count("Pensioenfonds De Proef") == 3
    assert "Bertram" in gateway("archief", "show", "00000000-0000-4000-8000-000000000001")
    loaded = gateway("load", SAMPLES / "personen", "--no-deliveries")
    assert "7 unchanged" in loaded and "new" not in loaded.rpartition(":")[2]

    assert re.findall("Uitvoerbaar|Controleren", gateway("taak", "list")) in (
        ["Uitvoerbaar", "Controleren"],
        ["Controleren", "Uitvoerbaar"],
    )
    assert "2 persons" in gateway("taak", "run", 1, "--autorisatie", AUTORISATIE, "--out", tmp_path / "uit")
    with closing(Store.open(old)) as store:
        assert beheerders.log_in(store, "beheerder", "een lang wachtwoord", "127.0.0.1", datetime.now(UTC))

    arrived = []
    with Receiver(0, tmp_path / "ontvangen", arrived.append) as receiver:
        threading.Thread(target=receiver.serve_forever, args=[0.01], daemon=True).start()
        (here := tmp_path / "a.toml").write_text(
            AUTORISATIE.read_text().replace("http://127.0.0.1:8081/", receiver.url)
        )
        try:
            assert "0 waiting" in gateway("outbox", "send", "--autorisatie", here)
        finally:
            receiver.shutdown()
    assert [line.split()[0] for line in arrived] == ["Volledigbericht", "Mutatiebericht"]


def test_a_migration_leaves_a_backup_with_which_one_can_go_back(file, tmp_path):
    before = rows(file)
    backup(str(file), tmp_path / "by hand", print)
    assert rows(file) == rows(tmp_path / "by hand") == before

    said = cli("outbox", "list", "--db", file).stderr
    (saved,) = tmp_path.glob("released.sqlite.backup-0001-*")
    assert str(saved) in said
    assert stat.S_IMODE(saved.stat().st_mode) == 0o600
    assert "backup" not in cli("outbox", "list", "--db", file).stderr
    assert rows(file) != before
    cli("restore", saved, "--db", file)
    assert rows(file) == before


def test_a_migration_that_fails_changes_nothing(file, tmp_path, monkeypatch):
    def halfway(db):
        db.exec_driver_sql("DROP TABLE outbox")
        raise sqlite3.OperationalError("disk full")

    before = rows(file)
    monkeypatch.setattr(schema, "migrate", halfway)
    with pytest.raises(sqlite3.OperationalError):
        Store.open(file)
    assert rows(file) == before
    assert not list(tmp_path.glob("*backup*"))


def test_an_old_backup_goes_into_either_database(file, db_url):
    assert restore(file, db_url, print).personen == 8
    assert "2 waiting" in cli("outbox", "list", "--db", db_url).stdout
