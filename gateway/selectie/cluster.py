"""A run on a Dask cluster. The scheduler sees only the names of files in a folder that all machines share."""

import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from importlib import import_module
from pathlib import Path

import msgspec
import sqlalchemy as sa

from berichten.base import BrpError, Cause, cause_of
from gateway.selectie import partition, workers
from gateway.selectie.partition import Deel, Opdracht, Selector
from gateway.store import Store

_PARTITION = 1000
_PATIENCE = 60


@contextmanager
def pool(store: Store, opdracht: Opdracht, address: str, folder: Path) -> Iterator[tuple[sa.Connection, workers.Scan]]:
    """Give a snapshot, and a Scan by the cluster's workers. If one dies, Dask gives its partition to another."""
    if store.is_sqlite:
        raise BrpError("--scheduler needs a store on PostgreSQL, which all machines can reach")
    try:
        distributed = import_module("distributed")  # By name, because it is optional and largely untyped.
    except ImportError:
        raise BrpError("--scheduler needs the extra 'dask' of brp-gateway; install that first") from None
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError):
        raise BrpError(
            Cause(
                "dask.no_scheduler",
                "there is no Dask scheduler at {address}",
                "Op {address} draait geen Dask-scheduler.",
                address=address,
            )
        ) from None

    def start(number: int, ids: Sequence[int]) -> Callable[[], list[Deel]]:
        (folder / f"{number}.ids").write_bytes(msgspec.msgpack.encode(list(ids)))
        future = client.submit(_work, str(folder), number, pure=False, priority=-number)

        def wait() -> list[Deel]:
            while not future.done():
                try:
                    distributed.wait(future, timeout=_PATIENCE)
                except TimeoutError:
                    if not client.nthreads():
                        raise BrpError(
                            Cause(
                                "dask.no_workers",
                                "the Dask cluster has no workers",
                                "Het Dask-cluster heeft geen workers.",
                            )
                        ) from None
            if failure := future.result() if future.status == "finished" else "the cluster gave up on a partition":
                raise BrpError(
                    Cause(
                        "dask.failed",
                        "a Dask worker failed: {cause}",
                        "Een Dask-worker is mislukt. {cause}",
                        cause=failure,
                    )
                )
            future.release()
            delen = msgspec.msgpack.decode((folder / str(number)).read_bytes(), type=list[Deel])
            for name in (f"{number}.ids", str(number)):
                (folder / name).unlink()
            return delen

        return wait

    with client, client.as_current(), store.snapshot() as db:
        job = msgspec.msgpack.encode((store.url, workers.export_snapshot(db), opdracht))
        (folder / "opdracht").write_bytes(job)
        yield db, workers.in_order(start, max(2, sum(client.nthreads().values())), _PARTITION)


@lru_cache(maxsize=1)
def _job(folder: Path) -> tuple[Store, str, list[Selector]]:
    url, snapshot, opdracht = msgspec.msgpack.decode((folder / "opdracht").read_bytes(), type=tuple[str, str, Opdracht])
    store = Store(sa.make_url(url))
    return store, snapshot, partition.selectors(opdracht, store.secret)


def _work(shared: str, number: int) -> str | None:
    """Gives what went wrong, in words that hold nothing of a person: an exception would travel with its values."""
    folder = Path(shared)
    try:
        store, snapshot, selectors = _job(folder)
        ids = msgspec.msgpack.decode((folder / f"{number}.ids").read_bytes())
        try:
            with workers.same_snapshot(store, snapshot) as db:
                delen = partition.scan(db, selectors, ids)
        finally:
            store.close()
        attempt = folder / uuid.uuid4().hex
        attempt.write_bytes(msgspec.msgpack.encode(delen))
        attempt.replace(folder / str(number))
    except Exception as error:
        return cause_of(error)
    return None
