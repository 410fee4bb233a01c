"""Sends the stored messages, and repeats those that get no answer (LO 5.1.5.3).

A message is marked as sent only after the mailbox has taken it. After a crash in between it goes again with the same
berichtId and herhaling, which the register ignores.
"""

import logging
from datetime import datetime, timedelta
from typing import Any

import sqlalchemy as sa

from berichten.base import Cause, datum
from gateway import loading
from gateway.levering.queueing import Queuer
from gateway.limits import MAILBOX_REPEATS, MAILBOX_SEND_BATCH, MAX_RETRY_SECONDS
from gateway.mailbox import anew, answers
from gateway.mailbox.client import UNEXPLAINED, Client, MailboxError
from gateway.settings import Settings
from gateway.store import Store, verzoeken
from gateway.store.verzoeken import IS_OPEN, Verzoek, verzoek

log = logging.getLogger(__name__)

ANSWER_WORKING_DAYS = 2
"""A repeat that comes within this time after the answer is taken to have crossed it, and is ignored."""
_WAIT_WORKING_DAYS = ANSWER_WORKING_DAYS + 1
_SATURDAY = 5
_TOO_MANY, _INVALID = "BBA-PUT-F001", "BBA-PUT-F002"
_IS_UNSENT = sa.and_(IS_OPEN, verzoek.c.verzonden.is_(None))
_IS_HQ01 = verzoek.c.soort == "Hq01"
_NO_ANSWER = Cause("register.no_answer", "the register did not answer", "Het register heeft niet geantwoord.")


def working_days_before(now: datetime, days: int) -> str:
    """The tijdstip that lies this many days from Monday to Friday back. Public holidays count as working days."""
    while days:
        now -= timedelta(days=1)
        days -= datum.systeemdatum(now).weekday() < _SATURDAY
    return datum.tijdstip(now)


def repeat_unanswered(db: sa.Connection, now: datetime, queuer: Queuer | None) -> None:
    """Queue again what has waited too long, or give it up. The mailbox must just have been emptied."""
    is_late = IS_OPEN, verzoek.c.verzonden <= working_days_before(now, _WAIT_WORKING_DAYS)
    if given_up := verzoeken.where(db, *is_late, verzoek.c.herhaling >= MAILBOX_REPEATS):
        log.error("the register has not answered %s messages or their repeats", len(given_up))
    for each in given_up:
        answers.conclude(db, each, None, _NO_ANSWER, now, queuer)
    db.execute(verzoek.update().where(*is_late).values(herhaling=verzoek.c.herhaling + 1, verzonden=None))


def room_for_questions(db: sa.Connection, settings: Settings, now: datetime) -> int:
    """How many more Hq01 may be sent today."""
    return max(0, settings.mailbox_questions_per_day - anew.sent_today(db, now)) if settings.rubrieken else 0


def unsent_questions(db: sa.Connection) -> int:
    return verzoeken.count(db, _IS_UNSENT, _IS_HQ01)


class Sender:
    """Offers the stored messages to the mailbox."""

    def __init__(self, store: Store, settings: Settings, client: Client) -> None:
        self._store, self._settings, self._client = store, settings, client
        self._batch = MAILBOX_SEND_BATCH

    def send_some(self, now: datetime, queuer: Queuer | None) -> int:
        """Offer the oldest messages that are due in one call, and return how many that were."""
        if not (due := self._due(now)):
            return 0
        try:
            results = self._client.send([self._message(each) for each in due])
        except MailboxError as error:
            if error.code != _TOO_MANY or len(due) == 1:
                raise
            self._batch = len(due) // 2
            return self.send_some(now, queuer)
        with self._store.write(exclusive=loading.EXCLUSIVE) as db:
            for each in due:
                _note_result(db, each, results.get(each.bericht_id, UNEXPLAINED), now, queuer)
        return len(due)

    def _due(self, now: datetime) -> list[Verzoek]:
        """Choose the next messages. An Hq01 gets its rubrieken here, and keeps them when it is repeated."""
        is_due = _IS_UNSENT, verzoek.c.niet_voor.is_(None) | (verzoek.c.niet_voor <= datum.tijdstip(now))
        with self._store.read() as db:
            due = verzoeken.where(db, *is_due, ~_IS_HQ01, limit=self._batch)
            room = min(self._batch - len(due), room_for_questions(db, self._settings, now))
            questions = verzoeken.where(db, *is_due, _IS_HQ01, limit=room)
        rubrieken = " ".join(self._settings.rubrieken)
        if new := [each.id for each in questions if not each.rubrieken]:
            with self._store.write() as db:
                db.execute(verzoek.update().where(verzoek.c.id.in_(new)).values(rubrieken=rubrieken))
        return due + [each._replace(rubrieken=each.rubrieken or rubrieken) for each in questions]

    def _message(self, stored: Verzoek) -> dict[str, Any]:
        ontvanger = stored.ontvanger or self._settings.mailbox_ontvanger
        kenmerken = {"berichtId": stored.bericht_id, "berichtType": stored.soort, "ontvanger": ontvanger}
        inhoud: dict[str, Any] = {"berichtType": stored.soort}
        if stored.verwijzing:
            kenmerken["verwijzingBerichtId"] = stored.verwijzing
        else:
            inhoud["herhaling"] = str(stored.herhaling)
            if stored.rubrieken:
                inhoud["rubrieken"] = stored.rubrieken.split()
            numbers = {"e0110": stored.anummer, "e0120": stored.bsn}
            inhoud["plData"] = {"c01": [{element: number for element, number in numbers.items() if number}]}
        return {"berichtKenmerken": kenmerken, "berichtInhoud": inhoud}


def _note_result(db: sa.Connection, offered: Verzoek, code: str | None, now: datetime, queuer: Queuer | None) -> None:
    """Store that the mailbox has taken a message, or has refused it with this code."""
    moment = datum.tijdstip(now)
    if code is None:
        fout = report_of(offered.soort) if offered.soort.startswith("Pf") else None
        verzoeken.update(db, offered.id, verzonden=moment, fout=fout, afgesloten=moment if offered.verwijzing else None)
        return
    log.error("the mailbox did not take our %s %s (%s)", offered.soort, offered.bericht_id, code)
    fout = Cause(
        "register.not_taken",
        "the mailbox did not take it ({code})",
        "De postbus heeft het bericht niet aangenomen ({code}).",
        code=code,
    )
    if code == _INVALID:
        answers.conclude(db, offered, None, fout, now, queuer)
    else:
        retry = now + timedelta(seconds=MAX_RETRY_SECONDS)
        verzoeken.update(db, offered.id, niet_voor=datum.tijdstip(retry), fout=fout)


def report_of(soort: str) -> Cause:
    """What the operator is told about a Pf01, Pf02 or Pf03, whoever has sent it (LO 5.1.7.4)."""
    return Cause(
        "register.protocol_fault",
        "a protocol fault ({soort}), which must be reported to RvIG",
        "Een protocolfout ({soort}). Meld die aan RvIG.",
        soort=soort,
    )
