"""How followers hear of a change: it is stored as pending, and `gateway.levering.pending` delivers what is pending."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

import sqlalchemy as sa

from berichten.catalogus import AFNEMERINDICATIE
from berichten.persoon import Persoonslijst
from gateway import erasing
from gateway.levering.pending import LOADING, OnChange, deliver_one, deliver_pending
from gateway.store import Store, pending
from gateway.store.database import insert_many


class Followers:
    """Makes the changes of one load or command pending, and tells `on_change` of them at the end.

    Without an `on_change`, the changes to known persons stay pending, and nobody hears of new persons.
    """

    def __init__(self, on_change: OnChange | None = None) -> None:
        self.on_change = on_change
        self._added: list[range] = []
        self._changed: set[int] = set()

    def added(self, db: sa.Connection, ids: range) -> None:
        is_adjoining = self._added and self._added[-1].stop == ids.start
        self._added.append(range(self._added.pop().start, ids.stop) if is_adjoining else ids)
        if self.on_change:
            insert_many(db, pending.achterstand, [(id_, None, None) for id_ in ids])

    def changed(self, db: sa.Connection, persoon_id: int, previous: Persoonslijst) -> None:
        is_new = any(persoon_id in ids for ids in self._added)
        if not is_new or AFNEMERINDICATIE.tag in previous.delen:
            pending.add(db, persoon_id, previous)
            self._changed.add(persoon_id)

    @contextmanager
    def told_at_the_end(self, store: Store) -> Iterator[None]:
        """Tell of all changes when the block ends, each person as it is by then."""
        with store.lock(LOADING, wait=False) if self.on_change else nullcontext():
            yield
            ids = [*self._changed, *(id_ for added in self._added for id_ in (added[0], added[-1]))]
            if self.on_change and ids:
                deliver_pending(store, self.on_change, first=min(ids), last=max(ids))
        erasing.finish(store)

    def tell_now(self, db: sa.Connection) -> None:
        """Tell of all changes in the caller's transaction. What there is no time for stays pending."""
        if self.on_change:
            for persoon_id in sorted(self._changed.union(*self._added)):
                deliver_one(db, persoon_id, self.on_change)


class Nobody(Followers):
    """The followers of a load of which no partner is to hear."""

    def changed(self, db: sa.Connection, persoon_id: int, previous: Persoonslijst) -> None:
        """Leave the change out of what is pending."""
