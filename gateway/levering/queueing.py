"""Puts messages in the outbox, with their protocollering, in the transaction of the change that caused them."""

from collections.abc import Iterator
from datetime import datetime

import sqlalchemy as sa

from berichten.autorisatie import Autorisatie, Grant
from berichten.base import datum
from berichten.brp0200 import messages, persoon_for
from berichten.expressies import Context
from berichten.persoon import Persoonslijst, Waarden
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
from gateway.sleutels import Masker
from gateway.store import outbox, personen, protocol
from gateway.store.personen import Stored


class Queuer:
    def __init__(self, autorisatie: Autorisatie, secret: bytes, now: datetime, trace: Trace | None = None) -> None:
        self.secret, self.now, self.trace = secret, now, trace
        today = datum.systeemdatum(now)
        # R2060 and R1985: of a partij's toegangen to a dienst, the first usable one with an afleverpunt gets it.
        self._receivers: dict[tuple[str, int], Grant] = {}
        for grant in autorisatie.grants:
            if grant.toegang.afleverpunt and not grant.obstacle(today):
                self._receivers.setdefault((grant.partij.code, grant.dienst.id), grant)
        self._listening = [grant for grant in self._receivers.values() if grant.dienst.soort in levering.DIENSTEN]

    def on_change(self, db: sa.Connection, stored: Stored, previous: Persoonslijst | None) -> None:
        """R2562: the deliveries of each new handeling, oldest first."""
        if not self._listening:
            return
        following = stored.persoonslijst
        for handeling in _new_handelingen(stored.persoonslijst, previous):
            wijziging = Wijziging(stored.persoonslijst, handeling)
            before = following
            for grant in self._listening:
                besluit = levering.besluit(wijziging, grant, afnemerindicatie.find(before, grant), self.now)
                if not (isinstance(besluit, Besluit) and self._deliver(db, grant, stored, wijziging, besluit)):
                    continue
                if besluit.places_indicatie and not afnemerindicatie.find(following, grant):
                    following = afnemerindicatie.r1408_place(following, grant, self.now)
        if following is not stored.persoonslijst:
            personen.save_afnemerindicaties(db, stored.id, following)

    def _deliver(self, db: sa.Connection, grant: Grant, stored: Stored, wijziging: Wijziging, besluit: Besluit) -> bool:
        persoon = persoon_for(besluit, wijziging, grant, 1, self._sleutels(grant, stored), self.trace)
        if persoon:
            delivered = stored._replace(persoonslijst=wijziging.nieuw)
            self._queue(db, grant, delivered, besluit, wijziging.handeling, persoon)
        return persoon is not None

    def volledigbericht(self, db: sa.Connection, grant: Grant, stored: Stored, soort_handeling: str) -> None:
        """R1350 and R1982: the whole person, after a request or a selection. The caller has checked who may get it."""
        # The afleverpunt may be that of another toegang of the partij, whose own rol and population then apply.
        receiver = grant if grant.toegang.afleverpunt else self._receivers.get((grant.partij.code, grant.dienst.id))
        context = Context(self.now, stored.persoonslijst)
        if receiver is None or (receiver is not grant and leverbaar.why_not(context, receiver)):
            return
        aanvang = (afnemerindicatie.find(stored.persoonslijst, grant) or {}).get("datumAanvangMaterielePeriode")
        pipeline = Pipeline(receiver.rechten, aanvang_materiele_periode=aanvang)
        if beeld := pipeline.apply(stored.persoonslijst, self.trace):
            persoon = messages.persoon(beeld, stored.persoonslijst, 1, self._sleutels(grant, stored))
            handeling = messages.handeling_on_request(soort_handeling, grant, self.now)
            self._queue(db, receiver, stored, Besluit(VOLLEDIGBERICHT, (), aanvang), handeling, persoon)

    def _sleutels(self, grant: Grant, stored: Stored) -> messages.Sleutels:
        return Masker(self.secret, grant.partij.code, self.now).sleutels(stored.id, stored.revisie)

    def _queue(
        self,
        db: sa.Connection,
        grant: Grant,
        stored: Stored,
        besluit: Besluit,
        handeling: Waarden,
        persoon: messages.Persoon,
    ) -> None:
        nummer = messages.new_referentienummer()
        bericht = messages.verwerk_persoon(grant, besluit.soort, handeling, [persoon], nummer, self.now)
        outbox.add(db, grant, stored.id, besluit.soort, nummer, datum.tijdstip(self.now), bericht)
        periode = protocol.Periode(besluit.aanvang_materiele_periode)
        sleutel = handeling.get("objectSleutel")
        rows = protocol.aantekeningen(
            grant, [stored], nummer, self.now, periode, handeling=sleutel, soort_synchronisatie=besluit.soort
        )
        protocol.record(db, rows)


def _new_handelingen(persoonslijst: Persoonslijst, previous: Persoonslijst | None) -> Iterator[str]:
    since = (previous and previous.laatste_wijziging) or ""
    for handeling in persoonsbeeld.handelingen_in_order(persoonslijst):
        sleutel = persoonsbeeld.sleutel(handeling)
        is_known = previous and persoonsbeeld.find_handeling(previous, sleutel)
        if not is_known and persoonsbeeld.moment_of(persoonslijst, handeling) >= since:
            yield sleutel
