"""What the requests of a server share."""

import threading
from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

from gateway.doorvragen.client import Client
from gateway.erasing import keep_finishing
from gateway.levering.worker import ClientTls, Worker
from gateway.loading import keep_delivering
from gateway.schemas import Schemas
from gateway.server.audit import Audit
from gateway.server.identity import Identifier
from gateway.server.identity.once import Once
from gateway.server.metrics import Metrics
from gateway.server.ratelimit import RateLimit
from gateway.server.reload import AutorisatieFile
from gateway.settings import Settings
from gateway.store import Store

_STOP_SECONDS = 10


class Gateway:
    """Made once, so that a bad setting stops the start. Each forked worker then calls `start` on its copy."""

    def __init__(self, settings: Settings, scratch: Path, clock: Callable[[], datetime]) -> None:
        self.settings, self.clock = settings, clock
        self.autorisatie = AutorisatieFile(Path(settings.autorisatie or ""), scratch / "autorisatie.toml")
        self.identifier = Identifier(settings)
        self.schemas = Schemas(_path(settings.xsd))
        self.rate_limit = RateLimit(settings.rate_limit) if settings.rate_limit else None
        self.metrics = Metrics(scratch)
        self.client = Client(settings) if settings.register_url else None
        # A gateway that asks the register needs no first load.
        self.store = Store.open(settings.db, create=bool(self.client or settings.mailbox_ontvanger))
        self.store.close()  # No connection may cross the fork.
        self.audit = Audit(self.store)
        self.once = Once(self.store) if settings.wss_profile == "2W-be-S" else None
        self._stop = threading.Event()
        jobs: list[Callable[[threading.Event], None]] = [
            self.autorisatie.follow,
            partial(keep_finishing, self.store),
            partial(keep_delivering, self.store, lambda: self.autorisatie.current),
        ]
        if settings.deliveries:
            tls = ClientTls(_path(settings.delivery_cert), _path(settings.delivery_key), _path(settings.delivery_ca))
            jobs.append(
                Worker(self.store, lambda: self.autorisatie.current, tls=tls, archive=settings.archive_days > 0).run
            )
        if self.client:
            jobs.append(self.client.keep_warning)
        if settings.mailbox_url:
            from gateway.mailbox.fetcher import Fetcher

            jobs.append(Fetcher(self.store, settings, lambda: self.autorisatie.current).follow)
        self._jobs, self._threads = jobs, list[threading.Thread]()

    def start(self) -> None:
        self.autorisatie.refresh()
        self._threads = [threading.Thread(target=job, args=[self._stop], daemon=True) for job in self._jobs]
        for thread in self._threads:
            thread.start()

    def stop(self) -> None:
        self._stop.set()
        for thread in self._threads:
            thread.join(_STOP_SECONDS)
        self.store.close()


def _path(setting: str | None) -> Path | None:
    return Path(setting) if setting else None
