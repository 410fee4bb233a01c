"""Takes each message once and in order, whenever the process dies.

A message is stored in one transaction with its id, and deleted from the mailbox only after that. One that is listed
again is known by its id. So a round can always start anew, and that is all the recovery there is.
"""

import logging
import threading
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import closing
from datetime import UTC, datetime, timedelta
from itertools import takewhile

import sqlalchemy as sa

from berichten import lo3
from berichten.autorisatie import Autorisatie
from berichten.base import BrpError, InputError
from gateway import loading
from gateway.levering.queueing import Queuer
from gateway.limits import MAILBOX_BATCH, MAILBOX_TRIES, MAX_RETRY_SECONDS
from gateway.mailbox.client import Client, Listed, MailboxError
from gateway.settings import Settings
from gateway.store import Store, StoreError, mailbox

log = logging.getLogger(__name__)

_LOCK = "mailbox"
_LOCK_POLL_SECONDS = 2
_REMEMBER = timedelta(days=30)
_TOO_MANY_IDS = ("BBA-GET-F004", "BBA-DELETE-F004")


class Fetcher:
    """Any number of them can share a store: a lock lets one at a time fetch."""

    def __init__(
        self,
        store: Store,
        settings: Settings,
        get_autorisatie: Callable[[], Autorisatie] | None = None,
        *,
        first_delay: float = 1,
    ) -> None:
        """Without an authorisation, the changes stay pending for a server to deliver."""
        self._store, self._settings, self._get_autorisatie = store, settings, get_autorisatie
        self._client, self._first_delay = Client(settings), first_delay
        self._batch, self._failures = MAILBOX_BATCH, 0
        self.outcomes = Counter[loading.Outcome]()
        self.refused = 0

    def once(self, stop: threading.Event) -> None:
        """Until nothing is left to take. Raises BrpError for a failure that will not pass, or that keeps coming."""
        with self._store.lock(_LOCK, wait=False) as is_ours, closing(self._client):
            if not is_ours:
                raise BrpError("another process is already fetching from the mailbox into this store")
            while not stop.is_set():
                try:
                    self._round(stop)
                    return
                except MailboxError as error:
                    if not error.will_pass or self._failures + 1 >= MAILBOX_TRIES:
                        raise
                    self._back_off(error, stop)

    def follow(self, stop: threading.Event) -> None:
        """Until `stop` is set, whatever fails. While another process fetches, this one stands by."""
        while not stop.is_set():
            try:
                with self._store.lock(_LOCK, wait=False) as is_ours:
                    while is_ours and not stop.is_set():
                        self._round_and_rest(stop)
                stop.wait(_LOCK_POLL_SECONDS * self._first_delay)
            except BrpError as error:  # The store: with its connection, the lock may have gone too.
                self._back_off(error, stop)
        self._client.close()

    def _round_and_rest(self, stop: threading.Event) -> None:
        try:
            self._round(stop)
            stop.wait(self._settings.mailbox_interval)
        except StoreError:
            raise
        except Exception as error:
            self._back_off(error, stop)

    def _back_off(self, error: Exception, stop: threading.Event) -> None:
        asked = error.retry_after if isinstance(error, MailboxError) else 0
        delay = min(max(self._first_delay * 2 ** min(self._failures, 30), asked), MAX_RETRY_SECONDS)
        self._failures += 1
        will_pass = isinstance(error, MailboxError) and error.will_pass
        # The text of an error that is not ours may quote a person.
        cause = error if isinstance(error, BrpError) else type(error).__name__
        log.log(logging.WARNING if will_pass else logging.ERROR, "the mailbox waits for %.0f s: %s", delay, cause)
        stop.wait(delay)

    def _round(self, stop: threading.Event) -> None:
        before = self.outcomes.copy()
        refused: set[str] = set()
        undeleted: set[str] = set()
        while True:
            todo, other = self._oldest(passed=refused | undeleted)
            if not todo:
                break
            while todo and not stop.is_set():
                batch, todo = todo[: self._batch], todo[self._batch :]
                try:
                    self._take(batch, refused, undeleted)
                except MailboxError as error:
                    if error.code not in _TOO_MANY_IDS or len(batch) == 1:
                        raise
                    self._batch, todo = len(batch) // 2, batch + todo
            if stop.is_set():
                return
        if undeleted:
            log.warning("the mailbox did not delete %s messages that are stored", len(undeleted))
        now = datetime.now(UTC)
        with self._store.write(exclusive=loading.EXCLUSIVE) as db:
            mailbox.set_state(db, mailbox.State(now, other, len(refused)))
            if self.outcomes != before:
                loading.record_load(db, now, self.outcomes - before)
            if not undeleted:
                mailbox.forget(db, now - _REMEMBER)
        self._failures = 0

    def _oldest(self, passed: set[str]) -> tuple[list[Listed], int]:
        """The first page's worth of messages to take. If there are none, how many stay that are not for us."""
        number = other = 0
        while True:
            number += 1
            page = self._client.page(number)
            other += sum(not self._is_for_us(each) for each in page.berichten)
            if (todo := self._todo(page.berichten, passed)) or page.is_last:
                break
        # A message that expires moves the rest up, so that an older one may have slipped to a page already read.
        while todo and number > 1 and (earlier := self._todo(self._client.page(number - 1).berichten, passed)):
            todo, number = earlier, number - 1
        return todo, other

    def _todo(self, listed: list[Listed], passed: set[str]) -> list[Listed]:
        return list({each.id: each for each in listed if self._is_for_us(each) and each.id not in passed}.values())

    def _is_for_us(self, listed: Listed) -> bool:
        return listed.soort.capitalize() in lo3.HANDLED and self._settings.mailbox_afzender in (None, listed.afzender)

    def _take(self, batch: Sequence[Listed], refused: set[str], undeleted: set[str]) -> None:
        """Stores these messages and deletes them. Those that stay in the mailbox are added to the two sets."""
        ids = {each.id: each for each in batch}
        with self._store.read() as db:
            known = mailbox.known(db, ids)
        wanted = [id_ for id_ in ids if id_ not in known]
        contents = self._client.fetch(wanted) if wanted else {}
        for id_ in takewhile(contents.__contains__, wanted):  # None may pass one that did not come.
            known[id_] = self._store_one(ids[id_], contents[id_])
            self._failures = 0
        refused.update(id_ for id_, is_refused in known.items() if is_refused)
        if stored := [id_ for id_ in ids if known.get(id_) is False]:
            undeleted.update(self._client.delete(stored))
        if len(known) < len(ids):
            raise MailboxError("the mailbox did not give a message that it lists")

    def _store_one(self, listed: Listed, content: bytes | None) -> bool:
        """Gives whether it is refused."""
        id_ = listed.id
        secret, autorisatie = self._store.secret, self._get_autorisatie and self._get_autorisatie()
        with self._store.write(exclusive=loading.EXCLUSIVE) as db:
            if known := mailbox.known(db, [id_]):  # By a process that took over when our lock broke.
                return known[id_]
            now = datetime.now(UTC)
            on_change = Queuer(autorisatie, secret, now).on_change if autorisatie else None
            outcome = _receive(db, listed, content, now, on_change)
            mailbox.add(db, id_, now, is_refused=outcome is None)
        if outcome is None:
            self.refused += 1
        else:
            self.outcomes[outcome] += 1
            log.info("mailbox message %s: %s", id_, outcome)
        return outcome is None


def _receive(
    db: sa.Connection, listed: Listed, content: bytes | None, now: datetime, on_change: loading.OnChange | None
) -> loading.Outcome | None:
    """None for a message that cannot be used. Later changes to its person must not pass it, so it is held too."""
    id_ = listed.id
    envelope = loading.Envelope(listed.afzender, listed.bericht_id or id_, listed.soort, listed.volgnummer)
    if content is None:
        log.error("mailbox message %s is lost: it expired or was deleted before we could fetch it", id_)
        return None
    item = lo3.json_item(content, lo3.Origin(f"mailbox message {id_}"))
    try:
        bericht = lo3.parse(item)
        if isinstance(bericht, lo3.Skipped):
            raise item.origin.error(f"it is a {bericht.soort}, although the mailbox lists it as another type")
        db.exec_driver_sql("SAVEPOINT message")
        try:
            return loading.receive(db, bericht, now, on_change, envelope).outcome
        except InputError:
            db.exec_driver_sql("ROLLBACK TO message")
            raise
    except InputError as error:
        log.error("a message is refused, and stays in the mailbox: %s", error)
        if placeholder := lo3.placeholder(item, error.cause):
            loading.receive(db, placeholder, now, on_change, envelope)
        return None
