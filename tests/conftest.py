import gc
import hashlib
import os
import uuid
from functools import cache
from urllib.parse import urlsplit

import pytest
from hypothesis import HealthCheck, settings

from gateway.store import Store
from tests.support import SHARED, sample_store

POSTGRES = os.environ.get("BRP_TEST_POSTGRES")
os.environ["SSL_CERT_FILE"] = os.devnull  # No test calls a public server, and the system's CAs are slow to read.

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Collect garbage as the command does, and leave out of it all that the test modules have imported."""
    gc.freeze()
    gc.set_threshold(20_000)


@pytest.fixture(scope="session", autouse=True)
def remembered_hashes():
    """Hash a password with a given salt only once. It is slow on purpose, and most tests of the console log in."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(hashlib, "scrypt", cache(hashlib.scrypt))
        yield


@pytest.fixture(scope="session")
def shared():
    """The folder with the official schemas, examples and conformance cases. CI must have it."""
    if not SHARED.is_dir():
        reason = "the official material is not in ../shared"
        pytest.fail(reason) if os.environ.get("CI") else pytest.skip(reason)
    return SHARED


@pytest.fixture(scope="session", params=["sqlite", "postgresql"] if POSTGRES else ["sqlite"])
def make_db_url(request, tmp_path_factory):
    """Each call gives the URL of a new, empty database: SQLite, and PostgreSQL too if BRP_TEST_POSTGRES is set."""
    if request.param == "sqlite":
        yield lambda: f"sqlite:///{tmp_path_factory.mktemp('store') / 'store.sqlite'}"
        return
    import psycopg

    with psycopg.connect(POSTGRES, autocommit=True) as server:
        names = []

        def make():
            names.append(f"brp_test_{uuid.uuid4().hex}")
            server.execute(f"CREATE DATABASE {names[-1]}")
            return urlsplit(POSTGRES)._replace(path=names[-1]).geturl()

        yield make
        for name in names:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture
def db_url(make_db_url):
    return make_db_url()


@pytest.fixture
def store(db_url):
    """A store with the sample persons."""
    store = Store.open(sample_store(db_url))
    yield store
    store.close()
