from contextlib import closing

import pytest

from gateway.store import Store
from gateway.tryout.sandbox.mailbox import ServedMailbox
from tests.gateway.mailbox.world import World


@pytest.fixture
def stand_in():
    with ServedMailbox() as mailbox:
        yield mailbox


@pytest.fixture
def world(db_url, stand_in, tmp_path):
    with closing(Store.open(db_url)) as store, closing(Store.throwaway()) as register_store:
        yield World(store, register_store, stand_in, tmp_path)
