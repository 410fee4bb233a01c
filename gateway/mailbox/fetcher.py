"""Empties the mailbox and sends what waits. Each message is taken once and in order, whenever the process dies.

A message is stored in one transaction with its id, and deleted from the mailbox only after that. One that is listed
again is known by its id. So a round can always start anew, and that is all the recovery there is.
"""

import logging
import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import closing
from datetime import UTC, datetime, timedelta
from itertools import takewhile

from berichten.autorisatie import Autorisatie
from berichten.base import BrpError
from gateway import loading
from gateway.levering.queueing import Queuer
from gateway.limits import MAILBOX_BATCH, MAILBOX_RETENTION_DAYS, MAILBOX_TRIES, MAX_RETRY_SECONDS
from gateway.mailbox import anew, incoming, upkeep
from gateway.mailbox.client import Client, Listed, MailboxError
from gateway.mailbox.sending import Sender
from gateway.settings import Settings
from gateway.store import Store, StoreError, mailbox

log = logging.getLogger(__name__)

_LOCK = "mailbox"
_LOCK_POLL_SECONDS = 2
_STORE_POLL_SECONDS = 1
_REMEMBER = timedelta(days=30)
_GAP_REMINDER = timedelta(hours=1)
_TOO_MANY_IDS = ("BBA-GET-F004", "BBA-DELETE-F004")


class Fetcher:
    """Works the mailbox for a store. Any number of them can share that store: a lock lets one at a time work."""

    def __init__(
        self,
        store: Store,
        settings: Settings,
        get_autorisatie: Callable[[], Autorisatie] | None = None,
        *,
        first_delay: float = 1,
        clock: Callable[[], datetime] = lambda: datetime.now(UTC),
    ) -> None:
        """Set up a fetcher. If it gets no authorisation, the changes stay pending for a server to deliver."""
        self._store, self._settings, self._get_autorisatie = store, settings, get_autorisatie
        self._client, self._first_delay = Client(settings), first_delay
        self._sender, self._clock = Sender(store, settings, self._client), clock
        self._batch, self._failures = MAILBOX_BATCH, 0
        self.outcomes = Counter[loading.Outcome]()
        self.refused = self.sent = 0

    def once(self, stop: threading.Event) -> None:
        """Work until nothing is left to do. Raises BrpError for a failure that will not pass, or that keeps coming."""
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
        """Work until `stop` is set, whatever fails. While another process fetches, this one stands by."""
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
            self._rest(stop, self._round(stop))
        except StoreError:
            raise
        except Exception as error:
            self._back_off(error, stop)

    def _rest(self, stop: threading.Event, seen: object) -> None:
        """Wait for the next look in the mailbox, or until the store has other requests than we have `seen`."""
        if not self._settings.mailbox_ontvanger:
            stop.wait(self._settings.mailbox_interval)
            return
        end = time.monotonic() + self._settings.mailbox_interval
        while not stop.wait(_STORE_POLL_SECONDS * self._first_delay) and time.monotonic() < end:
            if upkeep.latest_requests(self._store) != seen:
                return

    def _back_off(self, error: Exception, stop: threading.Event) -> None:
        asked = error.retry_after if isinstance(error, MailboxError) else 0
        delay = min(max(self._first_delay * 2 ** min(self._failures, 30), asked), MAX_RETRY_SECONDS)
        self._failures += 1
        will_pass = isinstance(error, MailboxError) and error.will_pass
        # The text of an error that is not ours may quote a person.
        cause = error if isinstance(error, BrpError) else type(error).__name__
        log.log(logging.WARNING if will_pass else logging.ERROR, "the mailbox waits for %.0f s: %s", delay, cause)
        stop.wait(delay)

    def _round(self, stop: threading.Event) -> object:
        """Fetch and send in turn until there is nothing to send. Return the latest requests that this has seen."""
        self._notice_gap()
        while True:
            seen = upkeep.latest_requests(self._store)
            self._fetch(stop)
            if stop.is_set() or not self._send(stop):
                self._failures = 0
                return seen

    def _notice_gap(self) -> None:
        now = self._clock()
        with self._store.read() as db:
            last, gap = mailbox.state(db), anew.gap(db)
        retention = timedelta(days=MAILBOX_RETENTION_DAYS)
        if last and now - last.moment >= retention and not (gap and now - gap.end < _GAP_REMINDER):
            with self._store.write(exclusive=loading.EXCLUSIVE) as db:
                anew.note_gap(db, last.moment, now)

    def _send(self, stop: threading.Event) -> bool:
        """Do what a fetch leaves to do, and return whether that offered any message to the mailbox."""
        if not self._settings.mailbox_ontvanger:
            return False
        now, autorisatie = self._clock(), self._autorisatie()
        queuer = Queuer(autorisatie, self._store.secret, now) if autorisatie else None
        upkeep.Upkeep(self._store, self._settings, now, stop).run(queuer)
        before = self.sent
        while not stop.is_set() and (count := self._sender.send_some(self._clock(), queuer)):
            self.sent += count
            self._failures = 0
        return self.sent > before

    def _fetch(self, stop: threading.Event) -> None:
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
        now = self._clock()
        with self._store.write(exclusive=loading.EXCLUSIVE) as db:
            mailbox.set_state(db, mailbox.State(now, other, len(refused)))
            if self.outcomes != before:
                loading.record_load(db, now, self.outcomes - before)
            if not undeleted:
                mailbox.forget(db, now - _REMEMBER)

    def _oldest(self, passed: set[str]) -> tuple[list[Listed], int]:
        """Find the first page's worth of messages to take. If there are none, count those that are not for us."""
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
        return incoming.is_for_us(listed, self._settings)

    def _take(self, batch: Sequence[Listed], refused: set[str], undeleted: set[str]) -> None:
        """Store these messages and delete them. Those that stay in the mailbox are added to the two sets."""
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
        """Process one message in a transaction of its own, and return whether it is refused."""
        secret, autorisatie = self._store.secret, self._autorisatie()
        with self._store.write(exclusive=loading.EXCLUSIVE) as db:
            if known := mailbox.known(db, [listed.id]):  # By a process that took over when our lock broke.
                return known[listed.id]
            now = self._clock()
            if content is None:
                log.error("mailbox message %s is lost: it expired or was deleted before we could fetch it", listed.id)
                anew.note_gap(db, now, now)
                taken = incoming.Taken(is_refused=True)
            else:
                queuer = Queuer(autorisatie, secret, now) if autorisatie else None
                taken = incoming.Incoming(db, listed, content, now, self._settings, queuer).take()
            mailbox.add(db, listed.id, now, is_refused=taken.is_refused)
        self.refused += taken.is_refused
        if taken.outcome:
            self.outcomes[taken.outcome] += 1
        if not taken.is_refused:
            log.info("mailbox message %s: %s", listed.id, taken.outcome or listed.soort)
        return taken.is_refused

    def _autorisatie(self) -> Autorisatie | None:
        return self._get_autorisatie() if self._get_autorisatie else None
