"""Puts messages in the outbox, with their protocollering, in the transaction of the change that caused them."""

import time
from datetime import datetime

import sqlalchemy as sa

from berichten.autorisatie import Autorisatie, Grant, SoortDienst
from berichten.base import datum
from berichten.brp0200 import messages
from berichten.catalogus import AFNEMERINDICATIE, HANDELING, HANDELING_HEAD, PERSOON, Part
from berichten.expressies import Context
from berichten.persoon import Persoonslijst, Voorkomen, Waarden, is_current
from berichten.pipeline import Pipeline
from berichten.regels import (
    R1983,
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
from gateway.levering.koppelvlak import Aanleiding, Levering
from gateway.levering.koppelvlakken import koppelvlak_of
from gateway.levering.ontvangers import ontvangers, partner_of
from gateway.limits import HANDELINGEN_TRANSACTION_SECONDS
from gateway.store import outbox, personen
from gateway.store.personen import Stored

_ON_REQUEST: dict[str, Aanleiding] = {
    SoortDienst.PLAATSING: Aanleiding.PLAATSING,
    SoortDienst.VERWIJDERING: Aanleiding.VERWIJDERING,
    SoortDienst.SYNCHRONISATIE: Aanleiding.SYNCHRONISATIE,
}


class Queuer:
    def __init__(self, autorisatie: Autorisatie, secret: bytes, now: datetime, trace: Trace | None = None) -> None:
        self.secret, self.now, self.trace = secret, now, trace
        self.ontvangers = ontvangers(autorisatie, now)

    def on_change(self, db: sa.Connection, stored: Stored, previous: Persoonslijst | None) -> Persoonslijst | None:
        """The deliveries for the step from `previous`, which partners last heard of, to `stored`. Any pair will do.

        If there is no time for all handelingen, it gives the version that it has got to, from which to go on later.
        """
        return _Change(self, db, stored, previous).deliver() if self.ontvangers.listening else None

    def volledigbericht(self, db: sa.Connection, grant: Grant, stored: Stored, soort_handeling: str) -> None:
        """R1350 and R1982: the whole person, after a request or a selection. The caller has checked who may get it."""
        # The afleverpunt may be that of another toegang of the partij, whose own rol and population then apply.
        receiver = self.ontvangers.receiver_for(grant)
        persoonslijst = stored.persoonslijst
        if receiver is None or (
            receiver is not grant and leverbaar.why_not(Context(self.now, persoonslijst), receiver)
        ):
            return
        aanvang = (afnemerindicatie.find(persoonslijst, grant) or {}).get("datumAanvangMaterielePeriode")
        besluit = Besluit(VOLLEDIGBERICHT, aanvang_materiele_periode=aanvang)
        handeling = messages.handeling_on_request(soort_handeling, grant, self.now)
        verschil = levering.Verschil(persoonslijst, None, handeling)
        aanleiding = _ON_REQUEST[soort_handeling]
        if (
            self.queue(db, receiver, stored, aanleiding, besluit, verschil)
            and aanleiding is not Aanleiding.VERWIJDERING
        ):
            behind = outbox.behind(db, stored.id)
            outbox.set_behind(db, stored.id, behind, behind - {partner_of(grant)})

    def end_of_following(self, db: sa.Connection, grant: Grant, stored: Stored) -> None:
        """After an afnemerindicatie was removed; `stored` still has it. The koppelvlak decides if that is a message."""
        if not levering.is_hidden(stored.persoonslijst, grant):
            self.volledigbericht(db, grant, stored, SoortDienst.VERWIJDERING)

    def queue(
        self,
        db: sa.Connection,
        grant: Grant,
        stored: Stored,
        aanleiding: Aanleiding,
        besluit: Besluit,
        wijziging: Wijziging,
    ) -> bool:
        """False when the partner may see nothing of it."""
        decided = Levering(grant, stored, aanleiding, besluit, wijziging, self.now, self.secret, self.trace)
        berichten = koppelvlak_of(grant).write(db, decided)
        for each in berichten:
            origin = herkomst.of_levering(decided, is_only_message=len(berichten) == 1).encode()
            moment = datum.tijdstip(self.now)
            outbox.add(db, grant, stored.id, each.soort, each.referentienummer, moment, each.xml, origin)
            herkomst.record(db, decided, each)
        return bool(berichten)


class _Change:
    """One step of one person, on its way to all partners."""

    def __init__(self, queuer: Queuer, db: sa.Connection, stored: Stored, previous: Persoonslijst | None) -> None:
        self.queuer, self.db, self.stored, self.previous = queuer, db, stored, previous
        self.following = stored.persoonslijst
        """The person with the afnemerindicaties that attenderingen have placed so far."""
        self.indicaties = _standing(stored.persoonslijst)
        self.behind = outbox.behind(db, stored.id) if previous else set()

    def deliver(self) -> Persoonslijst | None:
        was_behind, listening, halfway = set(self.behind), self.queuer.ontvangers.listening, None
        verloop = persoonsbeeld.Verloop(self.stored.persoonslijst)
        handelingen = verloop.since(self.previous) if self.previous else None
        if handelingen is None or not all(map(levering.is_deliverable, handelingen)):
            self._tell(listening, Aanleiding.VERSCHIL, self._verschil(), afresh=self._new_followers(since=""))
        elif handelingen:
            halfway = self._tell_each(handelingen, verloop)
        outbox.set_behind(self.db, self.stored.id, was_behind, self.behind)
        if self.following is not self.stored.persoonslijst:
            personen.save_afnemerindicaties(self.db, self.stored.id, self.following)
        return halfway

    def _tell_each(self, handelingen: list[Voorkomen], verloop: persoonsbeeld.Verloop) -> Persoonslijst | None:
        """Gives the version that it has got to if the time runs out."""
        listening, deadline = self.queuer.ontvangers.listening, time.monotonic() + HANDELINGEN_TRANSACTION_SECONDS
        # Who began to follow after these handelingen may already hold their outcome, and may not get the way there.
        late = self._new_followers(since=handelingen[0].waarden["tijdstipRegistratie"])
        in_time = [grant for grant in listening if grant not in late]
        for handeling in handelingen:  # R2562: oldest first.
            wijziging = Wijziging(self.stored.persoonslijst, persoonsbeeld.sleutel(handeling), verloop)
            self._tell(in_time, Aanleiding.HANDELING, wijziging, afresh=set())
            if handeling is not handelingen[-1] and not late and time.monotonic() > deadline:
                return wijziging.nieuw.with_rows(AFNEMERINDICATIE, self.following.rows(AFNEMERINDICATIE.tag))
        self._tell([grant for grant in listening if grant in late], Aanleiding.VERSCHIL, self._verschil(), late)
        return None

    def _verschil(self) -> levering.Verschil:
        """Only a newcomer's sole handeling heads the message: any other would tell of a past that it is not about."""
        handelingen = self.stored.persoonslijst.rows(HANDELING.tag)
        if self.previous is None and len(handelingen) == 1 and levering.is_deliverable(handelingen[0]):
            return levering.Verschil(self.stored.persoonslijst, None, handelingen[0].waarden)
        head = SoortDienst.SYNCHRONISATIE.value, "Synchronisatie", "199903", datum.tijdstip(self.queuer.now)
        return levering.Verschil(self.stored.persoonslijst, self.previous, dict(zip(HANDELING_HEAD, head, strict=True)))

    def _new_followers(self, since: str) -> set[Grant]:
        """The grants of afnemerindicaties that `previous` did not have, and that were placed after `since`."""
        before = _standing(self.previous) if self.previous else {}
        partners = {
            partner
            for partner, indicatie in self.indicaties.items()
            if (placed := indicatie.get("tijdstipRegistratie", "")) > since
            and placed != before.get(partner, {}).get("tijdstipRegistratie")
        }
        listening = self.queuer.ontvangers.listening if partners else []
        return {g for g in listening if g.dienst.soort is SoortDienst.AFNEMERINDICATIE and partner_of(g) in partners}

    def _tell(self, grants: list[Grant], aanleiding: Aanleiding, wijziging: Wijziging, afresh: set[Grant]) -> None:
        """What an attendering places here, or who falls behind or catches up, counts from the next wijziging on."""
        indicaties, behind = dict(self.indicaties), set(self.behind)
        told: set[tuple[int, int]] = set()
        for grant in grants:
            partner = partner_of(grant)
            if grant.dienst.soort is SoortDienst.AFNEMERINDICATIE and partner not in indicaties:
                continue
            besluit = levering.besluit(wijziging, grant, indicaties.get(partner), self.queuer.now)
            if not isinstance(besluit, Besluit):
                if besluit is R1983:
                    self._falls_behind(grant)
                continue
            if grant in self.queuer.ontvangers.blocked:
                self._falls_behind(grant)
                continue
            if besluit.is_update and (grant in afresh or partner in behind or _was_hidden(wijziging, grant)):
                besluit = besluit.afresh()
            if aanleiding is Aanleiding.VERSCHIL and _looks_the_same(wijziging, grant, besluit):
                continue
            has_heard = (grant.toegang.id, id(grant.bundel)) in told
            if has_heard or self.queuer.queue(self.db, grant, self.stored, aanleiding, besluit, wijziging):
                if not koppelvlak_of(grant).names_dienst:
                    told.add((grant.toegang.id, id(grant.bundel)))
                self._was_told(grant, besluit)

    def _falls_behind(self, grant: Grant) -> None:
        if self.previous and grant.dienst.soort is not SoortDienst.ATTENDERING:
            self.behind.add(partner_of(grant))

    def _was_told(self, grant: Grant, besluit: Besluit) -> None:
        partner = partner_of(grant)
        if "R2586" in besluit.meldingen:
            self._falls_behind(grant)
        elif not besluit.is_update and grant.dienst.soort is not SoortDienst.ATTENDERING:
            self.behind.discard(partner)
        if besluit.places_indicatie and partner not in self.indicaties:
            self.following = afnemerindicatie.r1408_place(self.following, grant, self.queuer.now)
            self.indicaties[partner] = afnemerindicatie.find(self.following, grant) or {}


def _standing(persoonslijst: Persoonslijst) -> dict[outbox.Partner, Waarden]:
    """The afnemerindicaties that stand, found in one pass for all partners."""
    rows = [row.waarden for row in persoonslijst.rows(AFNEMERINDICATIE.tag) if is_current(row.waarden)]
    return {
        (row.get("partijCode", ""), int(row.get("leveringsautorisatieIdentificatie", -1))): row for row in rows[::-1]
    }


def _was_hidden(wijziging: Wijziging, grant: Grant) -> bool:
    """Until this wijziging the partner heard nothing, so it has a gap."""
    return wijziging.short_oud is None or levering.is_hidden(wijziging.short_oud, grant)


def _looks_the_same(wijziging: Wijziging, grant: Grant, besluit: Besluit) -> bool:
    """As R1989: a message about a change that the partner may not see would tell it that there was one."""
    if not besluit.is_update or wijziging.oud is None or {"R2586", "R1316"} & set(besluit.meldingen):
        return False
    pipeline = Pipeline(grant.rechten, aanvang_materiele_periode=besluit.aanvang_materiele_periode)
    # Every hidden change also moves the version of the persoonslijst, so that does not count.
    versions = (
        each.with_rows(PERSOON.child["afgeleidAdministratief"], ()) for each in (wijziging.oud, wijziging.nieuw)
    )
    oud, nieuw = (_content(PERSOON, pipeline.apply(each) or Voorkomen({})) for each in versions)
    return oud == nieuw


def _content(part: Part, voorkomen: Voorkomen) -> object:
    """Without the keys that differ from message to message."""
    passing = (*persoonsbeeld.OF_ONE_MESSAGE, *(part.sleutels if part.objecttype == "Persoon" else ()))
    waarden = {tag: value for tag, value in voorkomen.waarden.items() if tag not in passing}
    return waarden, {tag: [_content(part.child[tag], row) for row in rows] for tag, rows in voorkomen.delen.items()}
