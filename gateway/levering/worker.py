"""Empties the outbox: at least once, in order for each partij and person, and with a thread for each partij."""

import logging
import threading
from collections.abc import Callable
from contextlib import closing
from datetime import UTC, datetime, timedelta

from berichten.autorisatie import Autorisatie
from berichten.base import datum
from gateway.levering.afleverpunt import Afleverpunten, ClientTls, Failure
from gateway.limits import DELIVERY_SECONDS, MAX_RETRY_SECONDS
from gateway.store import Store, StoreError, outbox

__all__ = ["ClientTls", "Worker", "afleverpunten"]

log = logging.getLogger(__name__)

_BATCH = 100


def afleverpunten(autorisatie: Autorisatie, partij: str, now: datetime) -> dict[tuple[int, int], str]:
    """Where each (toegang, dienst) of a partij gets its messages today. Those of any other are held."""
    today = datum.systeemdatum(now)
    return {
        (grant.toegang.id, grant.dienst.id): grant.toegang.afleverpunt
        for grant in autorisatie.grants
        if grant.partij.code == partij and grant.toegang.afleverpunt and not grant.obstacle(today)
    }


class Worker:
    """Any number of workers can share a store: a lock gives each partij to one of them at a time."""

    def __init__(
        self,
        store: Store,
        get_autorisatie: Callable[[], Autorisatie],
        tls: ClientTls | None = None,
        *,
        first_delay: float = 1,
        timeout: float = DELIVERY_SECONDS,
    ) -> None:
        self.store, self.get_autorisatie = store, get_autorisatie
        self.first_delay, self.timeout = first_delay, timeout
        self._tls = (tls or ClientTls()).context()
        self._threads: dict[str, threading.Thread] = {}
        self._outages: dict[str, int] = {}
        """The message that found an afleverpunt down. Until its next try, nothing else goes there."""

    def run(self, stop: threading.Event, *, until_idle: bool = False) -> None:
        """Until `stop` is set or, if asked, nothing more can be sent right now."""
        while not stop.is_set():
            try:
                if not self._start_senders(stop) and until_idle:
                    break
            except StoreError as error:
                if until_idle:
                    raise
                log.error("deliveries wait: %s", error)
                stop.wait(5 * self.first_delay)
            stop.wait(self.first_delay / 4)
        for thread in self._threads.values():
            thread.join()

    def _start_senders(self, stop: threading.Event) -> bool:
        self._threads = {partij: thread for partij, thread in self._threads.items() if thread.is_alive()}
        with self.store.read() as db:
            waiting = [partij for partij in outbox.partijen(db) if partij not in self._threads]
        for partij in waiting:
            if self._due(partij, 1):
                self._threads[partij] = threading.Thread(target=self._send_all, args=(partij, stop), daemon=True)
                self._threads[partij].start()
        return bool(self._threads)

    def _due(self, partij: str, limit: int) -> list[tuple[outbox.Entry, str]]:
        now = datetime.now(UTC)
        moment, urls = datum.tijdstip(now), afleverpunten(self.get_autorisatie(), partij, now)
        with self.store.read() as db:
            down = {
                u for u in set(urls.values()) if u in self._outages and outbox.is_waiting(db, self._outages[u], moment)
            }
            usable = [grant for grant, url in urls.items() if url not in down]
            entries = outbox.due(db, partij, usable, moment, limit) if usable else []
        return [(entry, urls[entry.toegang, entry.dienst]) for entry in entries]

    def _send_all(self, partij: str, stop: threading.Event) -> None:
        try:
            with (
                self.store.lock(f"outbox-{partij}", wait=False) as is_ours,
                closing(Afleverpunten(self._tls, self.timeout)) as connections,
            ):
                while is_ours and not stop.is_set():
                    autorisatie, batch = self.get_autorisatie(), self._due(partij, _BATCH)
                    if not batch:
                        return
                    for entry, url in batch:
                        if stop.is_set() or autorisatie is not self.get_autorisatie():
                            break
                        if (failure := self._send(entry, url, connections)) and failure.is_outage:
                            self._outages[url] = entry.id
                            break
        except StoreError as error:
            log.error("deliveries to partij %s wait: %s", partij, error)

    def _send(self, entry: outbox.Entry, url: str, connections: Afleverpunten) -> Failure | None:
        with self.store.read() as db:
            bericht = outbox.bericht(db, entry.id)
        if bericht is None:  # An operator has just dropped it.
            return None
        failure = connections.post(url, bericht)
        with self.store.write() as db:
            if failure is None:
                outbox.remove(db, [entry.id])
            else:
                delay = timedelta(seconds=min(self.first_delay * 2 ** min(entry.pogingen, 30), MAX_RETRY_SECONDS))
                outbox.postpone(db, entry, failure.cause, datum.tijdstip(datetime.now(UTC) + delay))
        result = f"failed: {failure.cause}" if failure else "arrived"
        level, extra = logging.WARNING if failure else logging.INFO, {"referentienummer": entry.referentienummer}
        log.log(level, "%s %s for partij %s %s", entry.soort, entry.referentienummer, entry.partij, result, extra=extra)
        return failure
