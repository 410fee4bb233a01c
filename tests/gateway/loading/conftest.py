import pytest

from gateway.store import Store
from tests.gateway.loading.lo3 import Desk


@pytest.fixture
def desk(tmp_path):
    """An empty store in memory."""
    return Desk(Store.throwaway(), tmp_path)


@pytest.fixture
def real_desk(db_url, tmp_path):
    """An empty store on each database."""
    store = Store.open(db_url)
    yield Desk(store, tmp_path)
    store.close()
