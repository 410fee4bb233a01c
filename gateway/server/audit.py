"""LV.1.PB: the protocollering is on disk before a reply leaves. Threads share the commit, which is the slow part."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass, field

from gateway.store import Store, StoreError, archief, protocol


@dataclass
class _Group:
    aantekeningen: list[protocol.Aantekening] = field(default_factory=list)
    berichten: list[archief.Bericht] = field(default_factory=list)
    ended: threading.Event = field(default_factory=threading.Event)
    is_stored: bool = False


class Audit:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._joining, self._committing = threading.Lock(), threading.Lock()
        self._open: _Group | None = None

    def record(self, aantekeningen: Sequence[protocol.Aantekening], berichten: Sequence[archief.Bericht]) -> None:
        """Returns once these rows are committed. The first thread of a group commits for all."""
        if not (aantekeningen or berichten):
            return
        with self._joining:
            is_first = self._open is None
            group = self._open = self._open or _Group()
            group.aantekeningen += aantekeningen
            group.berichten += berichten
        if is_first:
            self._commit(group)
        group.ended.wait()
        if not group.is_stored:
            raise StoreError("the commit that held the protocollering of this request failed")

    def _commit(self, group: _Group) -> None:
        try:
            with self._committing, self._store.write() as db:
                self._close(group)
                protocol.record(db, group.aantekeningen)
                archief.record(db, group.berichten)
            group.is_stored = True
        finally:
            self._close(group)
            group.ended.set()

    def _close(self, group: _Group) -> None:
        with self._joining:
            if self._open is group:
                self._open = None
