"""What is stored must open in every later release, and can move to another database."""

import base64

import pytest
import sqlalchemy as sa
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from berichten import blob
from gateway.laden import load_personen
from gateway.resources import SAMPLES
from gateway.store import Store, outbox, personen, schema
from gateway.store.database import parse_url
from tests.persons import dossier
from tests.support import cli

BLOB_VERSION_1 = base64.b64decode(
    "ASi1L/1kxQXtEwC2YW03IMsmHaAE2i7QuBn+IhCCuASn/bPKTyP7XrvlKLbs3dISfkj/GjVAUiYLipqhw5K6MYA1gCBQEGAAWQBgAKyxYQWfcu4W"
    "SJFaBTVNcZ7TSligqgBUJVQlKtIFq0QSiywWC0txt+DwlG3DMwTRfzAjQtiZ4ODyZM5z45Tc/Nql8am7zKJ8UDx4gwJmhFCOqKqyD/VZnUIwp28w"
    "sITjCvEHQt5O+XZbTs20lLw7mfIXID1iebsVb9SnvOu/lSeWg6QMtCEIVbWMTNyJl/EuVpgQ04hppKoSqPE1jhv1Cdfb6b28am5DifC4PDL+vaon"
    "zvDsN65guWYX2kG99RJ4J8WamulxJgihOA0hAxPGIEiuNKC36hWfz8eVxeNi+hwDFBoq7OPyyMe2H+sS4PFt20KLuzIkeWwYA7IwJhDGOi6Pa25c"
    "td4NWQ8aOWikERYG+ig75k7EaghlVj8+80jSsPH+vAYDitTg8nwsSTUk/r2qQZ8ZO0HyoA6z/6oJNpGNSmVkAEVX78HJhOPyNIwYEI6KRtjwjMsB"
    "ueZ4ydRWc7qUcITuc6eS9zuPmkneNUfz3AxTHuMCC0WoYUyLBISCEaKA0sKCNGNAAkKIUDI7EoDUMIUxGKOMwAghFCgomIp/JlV4EDOaPv2bR8GU"
    "unVQIl27FbWF49TaI38TUFG80DmKw+RxF3cfSSOAzoE2sisKmZ900o2J0qbkh6bemgBlqefx9O9yI0VV4BAsC4u6QdZ/yuJmBunND3l6g8Sk3wI2"
    "4kDNz2Zfv6b7GCFZ4Ns3/dYBH+ogKPPcP6ftTgFTsJjVmLyg+33iI0VJmvZcQse7BAAVkI+kGn8Ed1wFP/96zA=="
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
    assert "Copied 8 persons" in cli("copy", "--db", used_store.url, "--to", db_url).stdout
    new = Store.open(db_url)
    assert everything(new) == everything(used_store)
    assert "is not empty" in cli("copy", "--db", used_store.url, "--to", db_url, status=1).stderr

    load_personen(new, [dossier(9, "999990093").persoonslijst()])
    common = "--db", db_url, "--autorisatie", SAMPLES / "autorisatie.toml"
    cli("taak", "plan", *common, "--dienst", 5)
    with new.write() as db:
        db.execute(outbox.outbox.insert(), WAITING)
        first, second = db.scalars(sa.select(outbox.outbox.c.id).order_by("id"))
        assert (personen.last_id(db), first < second) == (9, True)
