"""What is stored must open in every later release, and can move to another database."""

import base64

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from berichten.persoon import blob
from gateway.loading import load_personen
from gateway.resources import SAMPLES
from gateway.store import Store, outbox, personen, schema
from gateway.store.database import parse_url
from tests.persons import dossier
from tests.support import cli

BLOB_VERSION_1 = base64.b64decode(
    "ASi1L/1k1gX1EwAGonA6MKsmHcB1Jrz8hlvPly21ny4VCJ7kWL9xblgi77RbklDL3i0t4YP6vt/Pjy2yJO/3+i25yTKogYFhwGIAWwBjABycZfCe"
    "rXpgZXpX3LDFtymt0KC1FqA1itYoLFOGs0iTky6Xi1uBx+hsz8fZThHAt+KGjNFj4UH2iTDSfFtlz+W1Hubtq0ONqoRYSPiLBFrGOEOtteZA1ft6"
    "paCpczLRxCMLUz7BiKU9LVWevaG0mocoPZ8hwqELaGSpXvxV73nIt3SiYBFTcyK9hKj1yE95KK9MimuSa1JrbRK9/Qbuq14BWT2sGOtqfSoTELJP"
    "htGUt6yLqdVs899iwCAv3GrgnhWsN9RlLxhRrToco4MT5ybMvTaiv+sXoLe1F8alZvgdBBcgLC4k+3QYzcunIAwz4PJPOcOTqjNlcieczYgwDUrE"
    "gWSfjxHkfXs9Vk3BJJoU0aQ2cXEiUHMbo2cOSTCOMRhfXnNZAtFxfp/jQWX6yD4gbGptRPTe0IoSiYjmWxcVH0mHxRIqYMGXZUXqxCP7cJQZEQ9L"
    "o8DZltoRQV75uZVeTWFMVkb4VsrkfM/lhlqpv/zQ8xoaHEj24QBgA+St/jhGIEACQoiUZDcQ624qgV/EpfJSyp4+hnXYBI0c1l1YSx/k2BvTE8Cg"
    "oZNxvhuLIkVwV3x38mmF1QlDOhqWKzSEeNmurls2Akpb7EZ0epg2fLgjKll8d9ApRqrpZthBIP50m6lgJ0jv/xL/ztDFN+aeGvEgE7FguwXoVnSa"
    "JpaAqinVz/piRGojAkcgL7F4Zcf1nImFiiUqw4MGg5q5pLalhV+5W6gkTND0PvAOr2XCFcx9qIhPBs6cAUs/Pc4="
)


def test_a_blob_of_version_1_opens():
    person = blob.unpack(BLOB_VERSION_1)
    assert (person.bsn, person.current("adres")["naamOpenbareRuimte"], len(person.flatten())) == (
        "999990007",
        "Neude",
        13,
    )


def test_the_migrations_lead_to_the_tables_of_a_new_store(db_url):
    store = Store(parse_url(db_url))
    with store.write() as db:
        schema.migrate(db)
        assert schema.revision_of(db) == schema.REVISION
        assert compare_metadata(MigrationContext.configure(db), schema.all_tables()) == []


def everything(store):
    with store.read() as db:
        return {
            name: sorted(db.execute(table.select()), key=repr) for name, table in schema.all_tables().tables.items()
        }


@pytest.fixture(scope="module")
def used_store(tmp_path_factory):
    """One with tasks, protocollering, archive and something in the outbox."""
    folder = tmp_path_factory.mktemp("used")
    cli("demo", "--out", folder)
    store = Store.open(folder / "store.sqlite")
    with store.write() as db:
        db.execute(outbox.outbox.insert(), WAITING)
    return store


WAITING = dict.fromkeys(["referentienummer", "aangemaakt", "partij", "soort"], "-") | {"bericht": b"\0"}
WAITING |= dict.fromkeys(["toegang", "dienst", "persoon_id"], 1)


def test_copy_moves_everything_and_the_new_store_goes_on(used_store, db_url):
    assert "Copied 11 persons" in cli("copy", "--db", used_store.url, "--to", db_url).stdout
    new = Store.open(db_url)
    assert everything(new) == everything(used_store)
    assert "is not empty" in cli("copy", "--db", used_store.url, "--to", db_url, status=1).stderr

    load_personen(new, [dossier(9, "999990093").persoonslijst()])
    common = "--db", db_url, "--autorisatie", SAMPLES / "autorisatie.toml"
    cli("taak", "plan", *common, "--dienst", 5)
    with new.write() as db:
        db.execute(outbox.outbox.insert(), WAITING)
        first, second = db.scalars(sa.select(outbox.outbox.c.id).order_by("id"))
        assert (personen.last_id(db), first < second) == (12, True)
