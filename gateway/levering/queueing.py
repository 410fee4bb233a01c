"""Puts messages in the outbox, with their protocollering, in the transaction of the change that caused them."""

import time
from datetime import datetime
from typing import NamedTuple

import sqlalchemy as sa

from berichten.autorisatie import Autorisatie, Grant, SoortDienst
from berichten.base import datum
from berichten.brp0200 import messages
from berichten.catalogus import AFNEMERINDICATIE, HANDELING, PERSOON, Part
from berichten.expressies import Context
from berichten.persoon import Persoonslijst, Voorkomen, Waarden, is_current
from berichten.pipeline import Pipeline
from berichten.regels import (
    VOLLEDIGBERICHT,
    Besluit,
    Trace,
    Wijziging,
    afnemerindicatie,
    leverbaar,
    levering,
    persoonsbeeld,
)
from gateway.levering import herkomst
from gateway.levering.bezit import Bezit, Versie, shows_all_of
from gateway.levering.koppelvlak import Aanleiding, Bericht, Levering
from gateway.levering.koppelvlakken import koppelvlak_of
from gateway.levering.ontvangers import Partner, ontvangers, partner_of
from gateway.limits import HANDELINGEN_TRANSACTION_SECONDS
from gateway.store import outbox, personen
from gateway.store.personen import Stored

_ON_REQUEST: dict[str, Aanleiding] = {
    SoortDienst.PLAATSING: Aanleiding.PLAATSING,
    SoortDienst.VERWIJDERING: Aanleiding.VERWIJDERING,
    SoortDienst.SYNCHRONISATIE: Aanleiding.SYNCHRONISATIE,
}


class Queuer:
    """Queues the messages that one authorisation file grants at one moment. Give it persons read `for_update`."""

    def __init__(self, autorisatie: Autorisatie, secret: bytes, now: datetime, trace: Trace | None = None) -> None:
        self.secret, self.now, self.trace = secret, now, trace
        self.ontvangers = ontvangers(autorisatie, now)

    def on_change(self, db: sa.Connection, stored: Stored, previous: Persoonslijst | None) -> Persoonslijst | None:
        """Queue the messages for the change from `previous` to `stored`. `previous` is None for a new person.

        If there is no time for all handelingen, it gives the version that it has got to, from which to go on later.
        """
        return _Change(self, db, stored, previous).deliver() if self.ontvangers.listening else None

    def volledigbericht(self, db: sa.Connection, grant: Grant, stored: Stored, soort_handeling: str) -> None:
        """R1350 and R1982: queue the whole person after a request or a selection. The caller has checked the rights."""
        # The afleverpunt may be that of another toegang of the partij, whose own rol and population then apply.
        receiver = self.ontvangers.receiver_for(grant)
        persoonslijst = stored.persoonslijst
        if receiver is None or (
            receiver is not grant and leverbaar.why_not(Context(self.now, persoonslijst), receiver)
        ):
            return
        aanvang = (afnemerindicatie.find(persoonslijst, grant) or {}).get("datumAanvangMaterielePeriode")
        besluit = Besluit(VOLLEDIGBERICHT, aanvang_materiele_periode=aanvang)
        head = messages.handeling_on_request(soort_handeling, grant, self.now)
        verschil = levering.Verschil(persoonslijst, None, head)
        decided = self.decide(receiver, stored, _ON_REQUEST[soort_handeling], besluit, verschil)
        bezit, is_queued = Bezit(db, stored.id), self.queue(db, decided)
        if decided.aanleiding is Aanleiding.VERWIJDERING:
            bezit.loses(receiver.toegang.id)
        elif is_queued:
            bezit.doubt(receiver.toegang.id)  # This message replaces what it has, also under a wider bundel.
            self.note_whole(bezit, decided, Versie(persoonslijst))
        bezit.save()

    def end_of_following(self, db: sa.Connection, grant: Grant, stored: Stored) -> None:
        """Tell of the removal of an afnemerindicatie, if the koppelvlak does that. `stored` still has the indicatie."""
        if not levering.is_hidden(stored.persoonslijst, grant):
            self.volledigbericht(db, grant, stored, SoortDienst.VERWIJDERING)

    def decide(
        self, grant: Grant, stored: Stored, aanleiding: Aanleiding, besluit: Besluit, wijziging: Wijziging
    ) -> Levering:
        """Put a decision together with what a koppelvlak needs to write its message."""
        return Levering(grant, stored, aanleiding, besluit, wijziging, self.now, self.secret, self.trace)

    def queue(self, db: sa.Connection, decided: Levering) -> bool:
        """Write a message and put it in the outbox. Gives False when the application may see nothing of it."""
        bericht = koppelvlak_of(decided.grant).write(db, decided)
        if bericht:
            _add(db, decided, bericht)
        return bericht is not None

    def note_whole(self, bezit: Bezit, sent: Levering, versie: Versie) -> None:
        """Record a whole person for each of the application's mutatieleveringen whose changes can build on it."""
        for grant in self.ontvangers.mutatieleveringen(sent.grant.toegang.id):
            if shows_all_of(sent.grant.rechten, grant.rechten):
                bezit.gets(grant, versie, sent.besluit.aanvang_materiele_periode)


def _add(db: sa.Connection, decided: Levering, bericht: Bericht) -> None:
    origin, moment = herkomst.of_levering(decided, bericht).encode(), datum.tijdstip(decided.now)
    outbox.add(
        db, decided.grant, decided.stored.id, bericht.soort, bericht.referentienummer, moment, bericht.xml, origin
    )
    herkomst.record(db, decided, bericht)


class _Step(NamedTuple):
    """The part of a change that one message tells: one handeling, or else the whole change."""

    aanleiding: Aanleiding
    wijziging: Wijziging
    before: Versie
    after: Versie


class _Change:
    """One change of one person, on its way to all applications."""

    def __init__(self, queuer: Queuer, db: sa.Connection, stored: Stored, previous: Persoonslijst | None) -> None:
        self.queuer, self.db, self.stored, self.previous = queuer, db, stored, previous
        self.bezit, self.first, self.last = Bezit(db, stored.id), Versie(previous), Versie(stored.persoonslijst)
        self.following = stored.persoonslijst
        """The person with the afnemerindicaties that attenderingen have placed so far."""
        self.indicaties = _standing(stored.persoonslijst)
        self.newcomers: set[Grant] = set()
        """The grants that began to follow the person while this change was pending."""

    def deliver(self) -> Persoonslijst | None:
        """Tell the change handeling by handeling if new handelingen account for all of it, and else in one step."""
        verloop, halfway = persoonsbeeld.Verloop(self.stored.persoonslijst), None
        handelingen = verloop.since(self.previous) if self.previous else None
        if handelingen is None or not all(map(levering.is_deliverable, handelingen)):
            self.newcomers = self._new_followers(since="")
            self._tell(self._listening(), self._in_one_step())
        elif handelingen:
            self.newcomers = self._new_followers(since=handelingen[0].waarden["tijdstipRegistratie"])
            halfway = self._tell_each(handelingen, verloop)
        else:
            self.bezit.identify(self.first, self.last)  # At most keys differ that no application gets.
        self.bezit.save()
        if self.following is not self.stored.persoonslijst:
            personen.save_afnemerindicaties(self.db, self.stored.id, self.following)
        return halfway

    def _listening(self) -> list[Grant]:
        return self.queuer.ontvangers.listening_to(self.indicaties)

    def _tell_each(self, handelingen: list[Voorkomen], verloop: persoonsbeeld.Verloop) -> Persoonslijst | None:
        """Tell each handeling, oldest first (R2562). If the time runs out, give the version that it has got to."""
        deadline, before = time.monotonic() + HANDELINGEN_TRANSACTION_SECONDS, self.first
        for handeling in handelingen:
            wijziging = Wijziging(self.stored.persoonslijst, persoonsbeeld.sleutel(handeling), verloop)
            after = self.last if handeling is handelingen[-1] else Versie()
            grants = [grant for grant in self._listening() if grant not in self.newcomers]
            self._tell(grants, _Step(Aanleiding.HANDELING, wijziging, before, after))
            if after is not self.last and not self.newcomers and time.monotonic() > deadline:
                halfway = wijziging.nieuw.with_rows(AFNEMERINDICATIE, self.following.rows(AFNEMERINDICATIE.tag))
                self.bezit.identify(after, Versie(halfway))
                return halfway
            before = after
        if self.newcomers:  # They get the outcome, but not the handelingen from before they followed.
            self._tell([grant for grant in self._listening() if grant in self.newcomers], self._in_one_step())
        return None

    def _in_one_step(self) -> _Step:
        """The whole change as one step. Its head names a handeling only for a new person who has no other."""
        persoonslijst, head = self.stored.persoonslijst, herkomst.neutral_head(datum.tijdstip(self.queuer.now))
        handelingen = persoonslijst.rows(HANDELING.tag)
        if self.previous is None and len(handelingen) == 1 and levering.is_deliverable(handelingen[0]):
            head = handelingen[0].waarden
        return _Step(Aanleiding.VERSCHIL, levering.Verschil(persoonslijst, self.previous, head), self.first, self.last)

    def _new_followers(self, since: str) -> set[Grant]:
        """The grants of afnemerindicaties that `previous` did not have, and that were placed after `since`."""
        before = _standing(self.previous) if self.previous else {}
        partners = {
            partner
            for partner, indicatie in self.indicaties.items()
            if (placed := indicatie.get("tijdstipRegistratie", "")) > since
            and placed != before.get(partner, {}).get("tijdstipRegistratie")
        }
        listening = self.queuer.ontvangers.listening_to(partners) if partners else []
        return {grant for grant in listening if grant.dienst.soort is SoortDienst.AFNEMERINDICATIE}

    def _tell(self, grants: list[Grant], step: _Step) -> None:
        """Tell one step to these grants. All is decided first, so that no message of this step affects another.

        An application is *in step* if it has the version just before this step, so that it can apply a change.
        """
        decisions = []
        for grant in grants:
            is_attendering = grant.dienst.soort is SoortDienst.ATTENDERING
            if is_attendering and not levering.r1334_meets_criterium(step.wijziging, grant, self.queuer.now):
                continue  # `besluit` would say so too, but only after it has tested the population.
            besluit = levering.besluit(step.wijziging, grant, self.indicaties.get(partner_of(grant)), self.queuer.now)
            if not isinstance(besluit, Besluit):
                continue
            aanvang = besluit.aanvang_materiele_periode
            # An application that asked for the person while this change was pending has its outcome already.
            if not self.bezit.has(grant, self.last, aanvang):
                decided = self.queuer.decide(grant, self.stored, step.aanleiding, besluit, step.wijziging)
                decisions.append((decided, self.bezit.has(grant, step.before, aanvang)))

        told: dict[tuple[int, int], Bericht] = {}
        """The message of each toegang and bundel that also serves the other diensten of that bundel."""
        for decided, was_in_step in decisions:
            grant = decided.grant
            # A V under another bundel has just taken the person away from the application.
            is_in_step = was_in_step and self.bezit.is_recorded(grant)
            bundel = grant.toegang.id, id(grant.bundel)
            if not (bericht := told.get(bundel)):
                bericht = self._queue(decided, step, is_in_step=is_in_step)
            if bericht and not koppelvlak_of(grant).names_dienst:
                told[bundel] = bericht
            self._note(decided, step, bericht, is_in_step=is_in_step)

    def _queue(self, decided: Levering, step: _Step, *, is_in_step: bool) -> Bericht | None:
        """Queue the message for one grant, if there is news for it: as a change if it is in step, and else whole."""
        grant, write = decided.grant, koppelvlak_of(decided.grant).write
        if grant in self.newcomers or _was_hidden(step.wijziging, grant):
            decided = decided.afresh()  # The person is news in itself, whatever has changed.
        elif not is_in_step and step.aanleiding is Aanleiding.HANDELING and decided.besluit.soort == VOLLEDIGBERICHT:
            decided = decided.afresh()  # After an erasure, the person no longer shows what the application must lose.
        if step.aanleiding is Aanleiding.VERSCHIL and _looks_the_same(step.wijziging, grant, decided.besluit):
            return None
        bericht = write(self.db, decided)
        if bericht and bericht.removes:
            if partner_of(grant) not in self.indicaties and not self.bezit.may_have(grant.toegang.id):
                return None  # It never had this person, so there is nothing to remove.
        elif bericht and decided.besluit.is_update and not is_in_step:
            decided = decided.afresh()
            bericht = write(self.db, decided)
        if bericht:
            _add(self.db, decided, bericht)
            if not decided.besluit.is_update and not _is_last(decided):
                self.queuer.note_whole(self.bezit, decided, step.after)
        return bericht

    def _note(self, decided: Levering, step: _Step, bericht: Bericht | None, *, is_in_step: bool) -> None:
        """Record what the application has after this step, and place the afnemerindicatie of an attendering."""
        grant, besluit = decided.grant, decided.besluit
        if grant.dienst.soort is SoortDienst.ATTENDERING:
            if bericht and besluit.places_indicatie and partner_of(grant) not in self.indicaties:
                self.following = afnemerindicatie.r1408_place(self.following, grant, self.queuer.now)
                self.indicaties = _standing(self.following)
        elif bericht and bericht.removes:
            self.bezit.loses(grant.toegang.id)
        elif _is_last(decided):
            self.bezit.loses(grant.toegang.id, grant.dienst.id)
        elif bericht or is_in_step:  # A change that it cannot see leaves an application in step.
            self.bezit.gets(grant, step.after, besluit.aanvang_materiele_periode)


def _standing(persoonslijst: Persoonslijst) -> dict[Partner, Waarden]:
    """The afnemerindicaties that stand, found in one pass for all partners."""
    rows = [row.waarden for row in persoonslijst.rows(AFNEMERINDICATIE.tag) if is_current(row.waarden)]
    return {
        (row.get("partijCode", ""), int(row.get("leveringsautorisatieIdentificatie", -1))): row for row in rows[::-1]
    }


def _was_hidden(wijziging: Wijziging, grant: Grant) -> bool:
    """Whether, until this wijziging, the person did not exist for this partij or had barred it."""
    return wijziging.short_oud is None or levering.is_hidden(wijziging.short_oud, grant)


def _is_last(decided: Levering) -> bool:
    """Whether the delivery tells the application that it will hear no more of this person under this dienst."""
    return decided.besluit.leaves_population or levering.is_hidden(decided.wijziging.short_nieuw, decided.grant)


def _looks_the_same(wijziging: Wijziging, grant: Grant, besluit: Besluit) -> bool:
    """Whether the application can see nothing of a change. A message would then betray that there was one (R1989)."""
    if not besluit.is_update or wijziging.oud is None or besluit.is_notice_of_bar or besluit.leaves_population:
        return False
    pipeline = Pipeline(grant.rechten, aanvang_materiele_periode=besluit.aanvang_materiele_periode)
    # Every hidden change also moves the version of the persoonslijst, so that does not count.
    versions = (
        each.with_rows(PERSOON.child["afgeleidAdministratief"], ()) for each in (wijziging.oud, wijziging.nieuw)
    )
    oud, nieuw = (_content(PERSOON, pipeline.apply(each) or Voorkomen({})) for each in versions)
    return oud == nieuw


def _content(part: Part, voorkomen: Voorkomen) -> object:
    """The values of a voorkomen and all below it, without the keys that differ from message to message."""
    passing = (*persoonsbeeld.OF_ONE_MESSAGE, *(part.sleutels if part.objecttype == "Persoon" else ()))
    waarden = {tag: value for tag, value in voorkomen.waarden.items() if tag not in passing}
    return waarden, {tag: [_content(part.child[tag], row) for row in rows] for tag, rows in voorkomen.delen.items()}
