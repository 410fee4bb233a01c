"""What one message from the mailbox does: to a person, to a national table, or to a question of ours."""

import logging
import re
from datetime import datetime
from typing import Any, NamedTuple, TypeVar

import msgspec
import sqlalchemy as sa

from berichten import lo3
from berichten.base import InputError
from gateway import landelijk, loading
from gateway.levering.queueing import Queuer
from gateway.mailbox import answers, placements, upkeep
from gateway.mailbox.client import Listed
from gateway.mailbox.sending import ANSWER_WORKING_DAYS, report_of, working_days_before
from gateway.settings import Settings
from gateway.store import personen, tabellen, verzoeken
from gateway.store.verzoeken import Verzoek

log = logging.getLogger(__name__)

_TABLE_MESSAGES = ("Dt01", "Dw01")
_FOR_A_HUMAN = ("Vb01", "Vb02", "Sv01", "Sv11")
"""Free text and selections are meant for an afnemer, but the gateway has no use for them."""
_RVIG = 999904
"""RvIG sends the table messages itself. The number of a mailbox is that of its owner, and one more digit (LO 5.1.6)."""
_NO_CYCLE, _BAD_SYNTAX, _BAD_CONTENT = "Pf01", "Pf02", "Pf03"
_UNASKED = ("Ag11", "Ag21")
"""The lists that the register sends on its own initiative about somebody whom we do not follow."""
_STORED = (loading.Outcome.NEW, loading.Outcome.CHANGED, loading.Outcome.SAME)
_T = TypeVar("_T")


class _WithList(msgspec.Struct, rename="camel"):
    pl_data: dict[str, list[dict[str, Any]] | str | None]


class _Refusal(msgspec.Struct):
    foutreden: str


class _TableRow(msgspec.Struct, rename="camel"):
    te_wijzigen_tabel: str
    tabel_data: dict[str, dict[str, str]]


class _ProtocolFault(Exception):
    """A message cannot be processed at all, and gets this Pf01 or Pf02. Any InputError gets a Pf03."""

    def __init__(self, soort: str, cause: str) -> None:
        super().__init__(cause)
        self.soort = soort


class Taken(NamedTuple):
    outcome: loading.Outcome | None = None
    """What became of a list or a change."""
    is_refused: bool = False


def is_for_us(listed: Listed, settings: Settings) -> bool:
    """Whether we fetch this message. Any other stays in the mailbox."""
    soort, is_trusted = listed.soort.capitalize(), settings.mailbox_afzender in (None, listed.afzender)
    if soort in lo3.HANDLED or not settings.mailbox_ontvanger or not listed.afzender:
        return soort in lo3.HANDLED and is_trusted
    is_register = listed.afzender in (settings.mailbox_ontvanger, settings.mailbox_afzender)
    if listed.afzender // 10 == _RVIG:
        return soort in (*_TABLE_MESSAGES, *answers.PROTOCOL_FAULTS)
    if is_register:
        return soort not in _FOR_A_HUMAN
    return is_trusted and soort in answers.ALL  # The register has several mailboxes, and may answer from any.


def _is_bericht_id(text: str | None) -> bool:
    """Whether this can be stored and sent back. The mailbox does not check what a sender gives."""
    return text is not None and re.fullmatch("[ -~]{1,12}", text) is not None


class Incoming:
    """One message, inside the transaction in which it is marked as fetched."""

    def __init__(
        self,
        db: sa.Connection,
        listed: Listed,
        content: bytes,
        now: datetime,
        settings: Settings,
        queuer: Queuer | None,
    ) -> None:
        self.db, self.listed, self.content, self.now = db, listed, content, now
        self.settings, self.queuer, self.soort = settings, queuer, listed.soort.capitalize()
        self.origin = lo3.Origin(f"mailbox message {listed.id}")
        sent = verzoeken.with_bericht_id(db, str(listed.verwijzing)) if _is_bericht_id(listed.verwijzing) else None
        self.has_cycle = sent is not None and answers.fits(sent, self.soort)
        self.question = sent if sent and self.has_cycle and not sent.antwoord else None
        """The message of ours that this one is the first to answer."""
        can_reply = settings.mailbox_ontvanger and _is_bericht_id(listed.bericht_id)
        self.reply_to = (listed.afzender, str(listed.bericht_id)) if can_reply and listed.afzender else None
        """The mailbox and the berichtId that a Null or Pf names."""

    def take(self) -> Taken:
        self.db.exec_driver_sql("SAVEPOINT message")
        try:
            return Taken(self._process())
        except (InputError, _ProtocolFault) as error:
            self.db.exec_driver_sql("ROLLBACK TO message")
            self._refuse(error)
            return Taken(is_refused=True)

    def _process(self) -> loading.Outcome | None:
        if self.soort in lo3.HANDLED:
            return self._about_person()
        if self.soort in _TABLE_MESSAGES:
            self._update_table()
        elif self.soort in answers.PROTOCOL_FAULTS:
            self._report_fault()
        elif not self.has_cycle:
            raise _ProtocolFault(_NO_CYCLE, "its type is unknown, or it answers no question of ours")
        elif self.question and self.soort == "Ha01":
            return self._list_anew(self.question)
        elif self.question and self.soort == "Null":
            placements.removed(self.db, self.question.anummer, self.now, self.queuer)
            self._conclude()
        elif self.question:
            self._refusal(self.question)
        return None

    def _refusal(self, question: Verzoek) -> None:
        foutreden = self._decode(_Refusal).foutreden.upper()
        fout = answers.refused(self.db, question, foutreden, self.now, self.settings, self.queuer)
        if fout and (self.soort, foutreden) == ("Hf01", "H"):
            for change in answers.bar_in_refusal(self.db, question, fout, self.origin):
                self._store(change)
        self._conclude(fout)

    def _conclude(self, fout: str | None = None) -> None:
        if self.question:
            answers.conclude(self.db, self.question, self.soort, fout, self.now, self.queuer)
            if self.queuer:
                upkeep.serve_those_who_waited(self.db, self.question.id, self.queuer)

    def _report_fault(self) -> None:
        """Show a Pf to the operator, who must report it to RvIG also if it ends no question of ours."""
        listed, fout = self.listed, report_of(self.soort)
        log.error("mailbox message %s is %s", listed.id, fout)
        if self.question:
            self._conclude(fout)
        else:
            own, about = (str(each) if _is_bericht_id(each) else "?" for each in (listed.bericht_id, listed.verwijzing))
            verzoeken.note_stray_fault(self.db, self.soort, own, about, fout, self.now)

    def _decode(self, kind: type[_T]) -> _T:
        try:
            return msgspec.json.decode(self.content, type=kind)
        except (ValueError, msgspec.DecodeError, RecursionError):  # Their texts may quote the message.
            raise _ProtocolFault(_BAD_SYNTAX, f"it does not have the form of a {self.soort}") from None

    # Persons

    def _parse(self, content: bytes) -> lo3.Bericht:
        bericht = lo3.parse(lo3.json_item(content, self.origin))
        if isinstance(bericht, lo3.Skipped):
            raise _ProtocolFault(_BAD_SYNTAX, f"it is a {bericht.soort}, although the mailbox lists it as another type")
        return bericht

    def _store(self, bericht: lo3.Bericht, asked: datetime | None = None) -> loading.Entry:
        listed, on_change = self.listed, self.queuer.on_change if self.queuer else None
        envelope = loading.Envelope(
            listed.afzender, listed.bericht_id or listed.id, self.soort, listed.volgnummer, asked
        )
        return loading.receive(self.db, bericht, self.now, on_change, envelope)

    def _asked(self) -> datetime | None:
        """The earliest moment at which the register can have made this answer."""
        return datetime.fromisoformat(self.question.aangemaakt) if self.question else None

    def _about_person(self) -> loading.Outcome:
        bericht, first_free = self._parse(self.content), personen.last_id(self.db) + 1
        received = self._store(bericht, self._asked())
        if self.question or self.soort in _UNASKED:
            self._take_back(received, is_ours=bool(self.question))
        if bericht.about and self.question:
            placements.placed(self.db, bericht.about, first_free)
        elif bericht.about and self.soort == "Ag11":
            placements.disown(self.db, bericht.about)
        is_another = self.question and not answers.is_about(bericht, self.question)
        self._conclude(answers.SOMEBODY_ELSE if is_another else None)
        return received.outcome

    def _take_back(self, received: loading.Entry, *, is_ours: bool) -> None:
        if received.persoon_id and received.outcome in _STORED:
            stored = placements.take_back(self.db, received.persoon_id, is_ours=is_ours)
            if stored and self.queuer:
                self.queuer.on_change(self.db, stored, None)

    def _list_anew(self, question: Verzoek) -> loading.Outcome:
        """Take a Ha01 as the whole list. It says what an Ag31 says, provided that we asked for everything."""
        self.content = msgspec.json.encode(self._decode(dict[str, Any]) | {"berichtType": "Ag31"})
        bericht = self._parse(self.content)
        if not answers.is_about(bericht, question):
            raise InputError("it is about somebody else than we asked for")
        if fout := answers.why_incomplete(self.db, question, bericht):
            self._hold(fout)
            self._conclude(fout)
            return loading.Outcome.HELD
        first_free = personen.last_id(self.db) + 1
        received = self._store(bericht, self._asked())
        if received.outcome is loading.Outcome.NEW and bericht.about:
            placements.came_by_hq01(self.db, bericht.about, first_free, question.aangemaakt, self.now, self.queuer)
        if answers.is_awaited(self.db, question) or placements.with_anummer(self.db, bericht.about):
            self._take_back(received, is_ours=True)
        self._conclude()
        return received.outcome

    def _hold(self, cause: str) -> str | None:
        """Hold a message that cannot be used, so that no later change passes it. Return the A-nummer that it names."""
        placeholder = lo3.placeholder(lo3.json_item(self.content, self.origin), str(cause))
        if placeholder:
            self._store(placeholder)
        return placeholder.about if placeholder else None

    # Tables

    def _update_table(self) -> None:
        """Apply a Dt01 or Dw01 and confirm it (LO 5.4.3). A repeat is not applied: a later message may have come."""
        if not self._earlier_replies("Null"):
            message = self._decode(_TableRow)
            if tabel := landelijk.read_tabelregel(message.te_wijzigen_tabel, message.tabel_data):
                tabellen.update(self.db, tabel.soort.naam, tabel.omschrijvingen)
        self._reply("Null")

    # Replies

    def _earlier_replies(self, soort: str) -> list[Verzoek]:
        return verzoeken.replies(self.db, soort, *self.reply_to) if self.reply_to else []

    def _reply(self, soort: str) -> None:
        """Queue a Null or Pf, unless this message is a repeat that has crossed our reply (LO 5.1.5.3)."""
        long_ago = working_days_before(self.now, ANSWER_WORKING_DAYS)
        has_crossed = any(not each.afgesloten or each.afgesloten >= long_ago for each in self._earlier_replies(soort))
        if self.reply_to and not has_crossed:
            verzoeken.reply(self.db, soort, *self.reply_to, self.now)

    def _refuse(self, error: InputError | _ProtocolFault) -> None:
        """Queue the Pf that ends the cycle of this message."""
        cause = error.cause if isinstance(error, InputError) else str(error)
        log.error("mailbox message %s is refused, and stays in the mailbox: %s", self.listed.id, cause)
        soort = error.soort if isinstance(error, _ProtocolFault) else self._fault_of_list()
        self._reply(soort)
        if (anummer := self._hold(cause)) and self.question and self.soort == "Ag01":
            placements.placed(self.db, anummer, personen.last_id(self.db) + 1)  # The register has placed it anyway.
        self._conclude(report_of(soort))

    def _fault_of_list(self) -> str:
        try:
            if self.soort not in _TABLE_MESSAGES:
                self._decode(_WithList)
        except _ProtocolFault:
            return _BAD_SYNTAX
        return _BAD_CONTENT
