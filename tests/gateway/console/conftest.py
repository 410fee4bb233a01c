import pytest

from gateway.store import Store
from tests.gateway.console.client import Visitor, make_app
from tests.gateway.server.running import sample_store


@pytest.fixture(scope="module")
def common(make_db_url, tmp_path_factory):
    """A logged-in operator and the sample persons, for the tests of a module that do not get in each other's way."""
    store = Store.open(sample_store(make_db_url()))
    yield Visitor(make_app(store, tmp_path_factory.mktemp("console"))).logged_in()
    store.close()


@pytest.fixture
def app(store, tmp_path):
    return make_app(store, tmp_path)


@pytest.fixture
def operator(app):
    return Visitor(app).logged_in()
