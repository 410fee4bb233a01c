"""Deliveries as a Volledigbericht or a Mutatiebericht."""

import sqlalchemy as sa

from berichten.autorisatie import Grant
from berichten.base import Node
from berichten.brp0200 import messages, persoon_for
from gateway.levering.koppelvlak import Aanleiding, Bericht, Levering
from gateway.sleutels import Masker
from gateway.store import outbox


class Brp0200:
    """The `Koppelvlak` for BRP0200."""

    names_dienst = True

    def write(self, db: sa.Connection, levering: Levering) -> Bericht | None:
        grant, stored, besluit, wijziging = levering.grant, levering.stored, levering.besluit, levering.wijziging
        if levering.aanleiding is Aanleiding.VERWIJDERING and not grant.dienst.volledigbericht_bij_wijziging:
            return None  # R2591: only a selection can ask for a last message.
        sleutels = Masker(levering.secret, grant.partij.code, levering.now).sleutels(stored.id, stored.stempel)
        persoon = persoon_for(besluit, wijziging, grant, 1, sleutels, levering.trace)
        if persoon is None:
            return None
        nummer = messages.new_referentienummer()
        xml = messages.verwerk_persoon(grant, besluit.soort, wijziging.handeling, [persoon], nummer, levering.now)
        return Bericht(besluit.soort, nummer, xml, persoon.delen)

    def soap_action(self, entry: outbox.Entry) -> str:
        return "verwerkSynchronisatiePersoon"

    def prepare(self, db: sa.Connection, entry: outbox.Entry, grant: Grant, bericht: bytes) -> bytes:
        return bericht

    def refusal(self, answer: Node | None, entry: outbox.Entry) -> str | None:
        """Take any answer. The operation is one-way, so there is nothing to read in it."""
        return None
