"""Deliveries as StUF kennisgevingen."""

import re
from datetime import UTC, datetime

import sqlalchemy as sa

from berichten.autorisatie import Grant
from berichten.base import Cause, Node, datum, local
from berichten.brp0200 import messages
from berichten.regels import Trace, afnemerindicatie, head_for, leverbaar, r1314_has_run_out
from berichten.stuf import (
    BG_NAMESPACE,
    Beelden,
    Kennisgever,
    Kennisgeving,
    Sleutels,
    parts_told,
    times,
    with_tijdstip_bericht,
)
from gateway.levering.koppelvlak import Aanleiding, Bericht, Levering
from gateway.sleutels import Masker
from gateway.store import bezit, outbox, stuf, tabellen

_FOUTCODE = re.compile("StUF[0-9]{3}")
_CONFIRMATIONS = [f"{{*}}Bv0{number}Bericht" for number in "1234"]
_FO01_ACTION = "http://www.egem.nl/StUF/StUF0301/Fo01"
_NOT_FOUND = "StUF064"
_NO_BV03 = Cause("levering.no_bv03", "the answer is no Bv03", "Het antwoord bevestigt de ontvangst niet met een Bv03.")


def beelden_for(db: sa.Connection, grant: Grant, trace: Trace | None) -> Beelden:
    """How this toegang sees a person in StUF, in answers and kennisgevingen alike."""
    return Beelden(grant.toegang.stuf_zonder_ontbonden_relaties, tabellen.namen(db), trace)


def has_forgotten(db: sa.Connection, grant: Grant, persoon_id: int) -> None:
    """Note that the application has removed the person. If a doelbinding tells it of a later change, that is a T."""
    bezit.forget(db, persoon_id, grant.toegang.id)


def drop_waiting(db: sa.Connection, grant: Grant, persoon_id: int) -> None:
    """Drop what waits about a person whom the application has removed, except a V."""
    ids = [each.id for each in outbox.entries_about(db, grant, persoon_id) if each.soort != _soort("V")]
    outbox.drop(db, ids, reden=outbox.Reden.AFNEMERINDICATIE_VERWIJDERD)


def _soort(mutatiesoort: str) -> str:
    return f"npsLk01 {mutatiesoort}"


class Stuf:
    """The `Koppelvlak` for StUF. A kennisgeving adds a person (T), changes one (W) or removes one (V)."""

    names_dienst = False

    def write(self, db: sa.Connection, levering: Levering) -> Bericht | None:
        grant, persoon_id = levering.grant, levering.stored.id
        kennisgeving = _kennisgeving(Kennisgever(grant, beelden_for(db, grant, levering.trace), levering.now), levering)
        if kennisgeving is None:
            return None
        masker = Masker(levering.secret, grant.partij.code, levering.now)
        sleutels = Sleutels(
            masker.lasting(persoon_id, levering.stored.kenmerk), stuf.own_sleutel(db, grant, persoon_id)
        )
        nummer = messages.new_referentienummer()
        xml = kennisgeving.message(grant, sleutels, nummer, levering.now)
        mutatiesoort = kennisgeving.mutatiesoort
        return Bericht(_soort(mutatiesoort), nummer, xml, parts_told(xml), removes=mutatiesoort == "V")

    def soap_action(self, entry: outbox.Entry) -> str:
        return _FO01_ACTION if entry.soort == "Fo01" else f"{BG_NAMESPACE}/npsLk01"

    def prepare(self, db: sa.Connection, entry: outbox.Entry, grant: Grant, bericht: bytes) -> bytes:
        """Set the tijdstipBericht, because a receiver refuses one that is not later than the last (StUF019).

        A message goes again unchanged, unless another has overtaken it, or it keeps being refused: the receiver may
        know of a later time than we do.
        """
        last_nummer, last_tijdstip = stuf.last_sent(db, grant)
        keeps_being_refused = entry.pogingen > 1 and not entry.storing
        is_repeat = last_nummer == entry.referentienummer and not keeps_being_refused
        tijdstip = last_tijdstip if is_repeat and last_tijdstip else times.rising(datetime.now(UTC), last_tijdstip)
        stuf.note_sent(db, grant, entry.referentienummer, tijdstip)
        return with_tijdstip_bericht(bericht, tijdstip)

    def refusal(self, answer: Node | None, entry: outbox.Entry) -> str | None:
        """Demand a confirmation or an empty answer: a bare Fo03 and a proxy's web page can come with status 200."""
        if answer is None:
            return None
        fault = next(answer.iter("{*}Fo01Bericht", "{*}Fo02Bericht", "{*}Fo03Bericht"), None)
        if fault is None:
            return None if list(answer.iter(*_CONFIRMATIONS)) else _NO_BV03
        name, code = local(fault).removesuffix("Bericht"), fault.findtext("{*}body/{*}code", "").strip()
        if code == _NOT_FOUND and entry.soort == _soort("V"):
            return None  # The application does not have the person, which is what a V asks for.
        if not _FOUTCODE.fullmatch(code):
            return Cause("levering.foutbericht", "a {name}", "De partner antwoordde met een {name}.", name=name)
        english, dutch = "a {name} with code {code}", "De partner antwoordde met een {name}, code {code}."
        return Cause("levering.foutbericht", english, dutch, name=name, code=code)


def _kennisgeving(kennisgever: Kennisgever, levering: Levering) -> Kennisgeving | None:
    wijziging, is_barred = levering.wijziging, levering.besluit.is_notice_of_bar
    if is_barred or _ends_following(levering):
        return kennisgever.verwijdering(wijziging.short_nieuw, is_barred=is_barred)
    if not levering.besluit.is_update or wijziging.short_oud is None:
        return kennisgever.toevoeging(wijziging.short_nieuw)
    handeling = head_for(wijziging.handeling, levering.grant.rechten, datum.tijdstip(levering.now))
    return kennisgever.wijziging(wijziging.short_oud, wijziging.short_nieuw, handeling)


def _ends_following(levering: Levering) -> bool:
    if levering.aanleiding is Aanleiding.VERWIJDERING or leverbaar.r1538_r1539_exists(levering.wijziging.short_nieuw):
        return True
    if not levering.besluit.leaves_population:
        return False
    # The person has left the population of a doelbinding. Only an afnemerindicatie lets following go on.
    indicatie = afnemerindicatie.find(levering.stored.persoonslijst, levering.grant)
    return indicatie is None or r1314_has_run_out(indicatie, levering.wijziging)
