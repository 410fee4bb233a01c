"""The check just before each try. A message can wait for days, in which the person and the rights can change.

The message then goes as it is, is replaced by the whole person, or is withheld. A message whose toegang is blocked or
has ended does not get here: it stays in the outbox, untried, until its grant is usable again (see `ontvangers`).
"""

from collections import Counter
from datetime import datetime

import msgspec
import sqlalchemy as sa

from berichten.autorisatie import Autorisatie, Grant, SoortDienst
from berichten.base import xml
from berichten.expressies import Context
from berichten.persoon import Persoonslijst, Waarden, is_erased
from berichten.regels import (
    MUTATIEBERICHT,
    VOLLEDIGBERICHT,
    Besluit,
    Wijziging,
    afnemerindicatie,
    leverbaar,
    levering,
    persoonsbeeld,
)
from gateway.levering import herkomst
from gateway.levering.herkomst import Herkomst
from gateway.levering.koppelvlak import Aanleiding, Bericht, Levering
from gateway.levering.koppelvlakken import koppelvlak_of
from gateway.levering.ontvangers import partner_of
from gateway.store import outbox, personen
from gateway.store.outbox import Entry, Reden
from gateway.store.personen import Stored

_DIFFERS_EACH_TIME = ("stuurgegevens", "objectSleutelGegeven", "voorkomenSleutelGegeven")


class Recheck:
    """Checks waiting messages against today's rights and persons. The caller has locked each message's person."""

    def __init__(self, db: sa.Connection, autorisatie: Autorisatie, secret: bytes, now: datetime) -> None:
        self.db, self.autorisatie, self.secret, self.now = db, autorisatie, secret, now

    def cleared(self, entry: Entry, grant: Grant, bericht: bytes) -> tuple[Entry, bytes] | Reden:
        """Give the message that may go: this one or its replacement. If none may, drop it and give the reason."""
        if entry.persoon_id == outbox.NOBODY:
            return entry, bericht
        origin = herkomst.of_entry(self.db, entry, grant, bericht)
        found = personen.find(self.db, "id", entry.persoon_id)
        if not found:
            return self._withhold(entry, Reden.PERSOONSLIJST_VERVALLEN)
        stored = found[0]
        indicatie = afnemerindicatie.find(stored.persoonslijst, grant)
        if reden := self._why_not(stored.persoonslijst, indicatie, grant, origin):
            return self._withhold(entry, reden)
        rights_now = herkomst.fingerprint(grant), _aanvang(indicatie, grant, origin)
        has_same_rights = (origin.autorisatie, origin.aanvang_materiele_periode) == rights_now
        can_be_applied = bool(bericht) and not (entry.na_hiaat and origin.is_update)
        if has_same_rights and can_be_applied:
            return entry, bericht

        again = self._decide_again(entry, grant, stored, origin)
        if again is None:
            return self._withhold(entry, Reden.AUTORISATIE_GEWIJZIGD)
        if can_be_applied:  # Only the rights differ. The message may still go if it shows no more than they allow.
            allowed = koppelvlak_of(grant).write(self.db, again)
            if allowed is None:
                return self._withhold(entry, Reden.AUTORISATIE_GEWIJZIGD)
            if _shown(bericht) <= _shown(allowed.xml):
                checked = msgspec.structs.replace(herkomst.of_levering(again, allowed), is_update=origin.is_update)
                outbox.update(self.db, entry, herkomst=checked.encode())
                return entry, bericht

        whole = koppelvlak_of(grant).write(self.db, again.afresh())
        if whole is None:
            return self._withhold(entry, Reden.AUTORISATIE_GEWIJZIGD)
        if not has_same_rights:  # Later messages were made for an application that got this one as it was.
            outbox.note_gap(self.db, entry)
        reden = Reden.VERVANGEN if has_same_rights else Reden.AUTORISATIE_GEWIJZIGD
        return self._replace(entry, again.afresh(), whole, reden), whole.xml

    def _why_not(
        self, persoonslijst: Persoonslijst, indicatie: Waarden | None, grant: Grant, origin: Herkomst
    ) -> Reden | None:
        """What has happened to the person since the message was made, if that forbids sending it."""
        if is_erased(persoonslijst):
            return Reden.PERSOONSLIJST_VERVALLEN
        if origin.is_notice_of_bar:
            return None
        if leverbaar.r1342_is_barred(persoonslijst, grant.partij):
            return Reden.VERSTREKKINGSBEPERKING
        if self._is_for_follower(grant, origin):
            return None if indicatie else Reden.AFNEMERINDICATIE_VERWIJDERD
        # R1539: an attendering is followed by nothing that says that the persoonslijst was wrong.
        if grant.dienst.soort is SoortDienst.ATTENDERING and leverbaar.r1538_r1539_exists(persoonslijst):
            return Reden.PERSOONSLIJST_VERVALLEN
        return None

    def _is_for_follower(self, grant: Grant, origin: Herkomst) -> bool:
        """Whether the message rests on an afnemerindicatie."""
        if origin.aanleiding is Aanleiding.SYNCHRONISATIE:
            others = self.autorisatie.grants_of(grant.partij.code, SoortDienst.DOELBINDING)
            return not any(partner_of(other) == partner_of(grant) for other in others)
        if grant.dienst.soort is SoortDienst.ATTENDERING:
            return grant.dienst.effect_afnemerindicaties == "Plaatsing"
        return origin.aanleiding is Aanleiding.PLAATSING or grant.dienst.soort is SoortDienst.AFNEMERINDICATIE

    def _withhold(self, entry: Entry, reden: Reden) -> Reden:
        outbox.drop(self.db, [entry.id], reden=reden)
        return reden

    def _replace(self, entry: Entry, decided: Levering, new: Bericht, reden: Reden) -> Entry:
        """Give a new message the place of the old one in the queue. The protocollering keeps both."""
        outbox.note_undelivered(self.db, entry.persoon_id, entry.referentienummer, reden, left=entry.verzonden)
        origin = herkomst.of_levering(decided, new).encode()
        values = {"referentienummer": new.referentienummer, "soort": new.soort, "herkomst": origin}
        if outbox.update(self.db, entry, new.xml, verzonden=False, **values):
            herkomst.record(self.db, decided, new)
        return entry._replace(referentienummer=new.referentienummer, soort=new.soort, verzonden=False)

    def _decide_again(self, entry: Entry, grant: Grant, stored: Stored, origin: Herkomst) -> Levering | None:
        """Decide on the same change under today's rights. Gives None if the application would no longer hear of it."""
        persoonslijst, then = stored.persoonslijst, datetime.fromisoformat(entry.aangemaakt)
        indicatie = afnemerindicatie.find(persoonslijst, grant)
        aanvang, sleutel = _aanvang(indicatie, grant, origin), origin.handeling.get("objectSleutel", "")
        is_notice = origin.is_notice_of_bar
        wijziging: Wijziging
        if (
            origin.aanleiding is Aanleiding.HANDELING
            and not is_notice
            and persoonsbeeld.find_handeling(persoonslijst, sleutel)
        ):
            wijziging = Wijziging(persoonslijst, sleutel)
            # An attendering that placed the afnemerindicatie was decided before there was one.
            is_attendering = grant.dienst.soort is SoortDienst.ATTENDERING
            besluit = levering.besluit(wijziging, grant, None if is_attendering else indicatie, then)
            if not isinstance(besluit, Besluit):
                return None
            besluit = besluit if origin.is_update else besluit.afresh()
        else:
            beeld = _version(persoonslijst, origin.laatste_wijziging)
            wijziging = levering.Verschil(beeld, None, origin.handeling)
            needs_population = not is_notice and grant.dienst.soort is not SoortDienst.AFNEMERINDICATIE
            if needs_population and leverbaar.r2059_outside(Context(then, beeld), grant):
                return None
            meldingen = tuple(regel for regel in origin.meldingen if regel in ("R2586", "R1315"))
            besluit = Besluit(MUTATIEBERICHT if is_notice else VOLLEDIGBERICHT, meldingen, aanvang)
        return Levering(grant, stored, origin.aanleiding, besluit, wijziging, self.now, self.secret)


def _aanvang(indicatie: Waarden | None, grant: Grant, origin: Herkomst) -> str | None:
    """R1544: the first day of interest. The afnemerindicatie may have been placed again, with another date."""
    is_without = grant.dienst.soort in (SoortDienst.DOELBINDING, SoortDienst.ATTENDERING) or origin.is_notice_of_bar
    if is_without or indicatie is None:
        return origin.aanvang_materiele_periode
    return indicatie.get("datumAanvangMaterielePeriode")


def _version(persoonslijst: Persoonslijst, laatste_wijziging: str | None) -> Persoonslijst:
    """The person as it was in an earlier version, if its handelingen still tell; otherwise as it is now."""
    if laatste_wijziging is None or laatste_wijziging == persoonslijst.laatste_wijziging:
        return persoonslijst
    verloop, moments = persoonsbeeld.Verloop(persoonslijst), persoonsbeeld.moments(persoonslijst)
    keys = [key for key in map(persoonsbeeld.sleutel, verloop.handelingen) if moments[key] == laatste_wijziging]
    return verloop.nieuw(keys[-1]) if keys else persoonslijst


def _shown(bericht: bytes) -> Counter[tuple[str, ...]]:
    """Each innermost element of a message, as its path and its text."""
    found = Counter[tuple[str, ...]]()

    def walk(node: xml.Node, path: tuple[str, ...]) -> None:
        if not len(node):
            found[*path, node.text or ""] += 1
        for child in node:
            if xml.local(child) not in _DIFFERS_EACH_TIME:
                walk(child, (*path, str(child.tag)))

    walk(xml.parse(bericht), ())
    return found
