import os
import signal

import pytest

from gateway.store.taken import Status


@pytest.fixture(scope="module")
def cluster(town_url):
    if not town_url.startswith("postgresql"):
        pytest.skip("a cluster needs PostgreSQL: set BRP_TEST_POSTGRES")
    distributed = pytest.importorskip("distributed", reason="the extra 'dask' is not installed")
    loopback = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
    http = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, scheduler_kwargs=http, **loopback) as cluster:
        yield cluster


@pytest.mark.parametrize("kills", [False, True], ids=["undisturbed", "a worker is killed halfway"])
def test_dask_gives_the_same_persons_in_the_same_sets(cluster, town, kills):
    victims = [next(iter(cluster.workers.values())).pid] * kills

    def report(*_):
        if victims:
            os.kill(victims.pop(), signal.SIGKILL)

    town.grant("max_personen_per_bestand = 70")
    taak = town.select(scheduler=cluster.scheduler_address, report=report)
    assert (taak.status, taak.toelichting, victims) == (Status.TE_LEVEREN, None, [])
    assert town.content(taak) == town.content(town.select(workers=1))
    assert len(town.left()) == 2


def test_a_scheduler_that_cannot_be_used_fails_the_task_clearly(town):
    if not town.store.is_sqlite:
        pytest.importorskip("distributed", reason="the extra 'dask' is not installed")
    taak = town.select(scheduler="nonsense://127.0.0.1:1")
    assert (taak.status, town.left()) == (Status.MISLUKT, [])
    assert ("on PostgreSQL" if town.store.is_sqlite else "no Dask scheduler") in taak.toelichting
