import pytest

from gateway import loading
from gateway.store import Store
from tests.gateway.levering.scene import scene_in
from tests.gateway.loading.lo3 import write


@pytest.fixture
def scene(db_url):
    with scene_in(Store.open(db_url)) as scene:
        yield scene


@pytest.fixture
def load(scene, tmp_path):
    """Loads LO3 messages as one new file, and queues their deliveries. Without `deliver` they stay pending."""

    def load(*messages, deliver=True):
        file = write(tmp_path / f"{len(list(tmp_path.iterdir()))}.jsonl", *messages)
        with loading.checked_files([file]) as (spool, _):
            loading.apply(scene.store, spool, loading.Followers(scene.queuer().on_change if deliver else None))

    return load
