"""What a waiting message was made from, so that it can be checked, and made again, when its turn comes."""

from hashlib import blake2b
from weakref import WeakKeyDictionary

import msgspec
import sqlalchemy as sa

from berichten.autorisatie import Grant, SoortDienst, SoortSelectie
from berichten.base import BRP, xml
from berichten.catalogus import HANDELING_HEAD
from berichten.persoon import Waarden
from berichten.regels import MUTATIEBERICHT, VOLLEDIGBERICHT
from gateway.levering.koppelvlak import Aanleiding, Bericht, Levering
from gateway.store import outbox, protocol

_PARTIJ_OF_THE_BRP = "199903"


class Herkomst(msgspec.Struct, omit_defaults=True):
    """The origin of one message, which the outbox keeps beside it as JSON."""

    aanleiding: Aanleiding
    handeling: Waarden
    """The head of the message."""
    meldingen: tuple[str, ...] = ()
    laatste_wijziging: str | None = None
    """The version of the person that it tells of."""
    aanvang_materiele_periode: str | None = None
    is_update: bool = False
    """Whether the message builds on what the application has."""
    autorisatie: str = ""
    """The `fingerprint` of the grant that it was made or last checked for."""

    @property
    def is_notice_of_bar(self) -> bool:
        """Whether the message tells the partij that the person has barred it."""
        return "R2586" in self.meldingen

    def encode(self) -> str:
        return msgspec.json.encode(self).decode()


_fingerprints: WeakKeyDictionary[Grant, str] = WeakKeyDictionary()


def fingerprint(grant: Grant) -> str:
    """A hash of all that the authorisation file says about this grant."""
    if grant not in _fingerprints:
        own = msgspec.structs.replace(grant.leveringsautorisatie, toegang=(), dienstbundel=())
        said = msgspec.json.encode((grant.partij, own, grant.toegang, grant.bundel))
        _fingerprints[grant] = blake2b(said, digest_size=12).hexdigest()
    return _fingerprints[grant]


def of_levering(levering: Levering, bericht: Bericht) -> Herkomst:
    """The origin of a message that has just been written."""
    handeling, besluit = levering.wijziging.handeling, levering.besluit
    stands_alone = bericht.soort == VOLLEDIGBERICHT or bericht.removes or besluit.is_notice_of_bar
    return Herkomst(
        levering.aanleiding,
        {tag: handeling[tag] for tag in ("objectSleutel", *HANDELING_HEAD) if tag in handeling},
        besluit.meldingen,
        levering.wijziging.short_nieuw.laatste_wijziging,
        besluit.aanvang_materiele_periode,
        is_update=besluit.is_update and not stands_alone,
        autorisatie=fingerprint(levering.grant),
    )


def of_entry(db: sa.Connection, entry: outbox.Entry, grant: Grant, bericht: bytes) -> Herkomst:
    """The origin of a waiting message."""
    if entry.herkomst:
        return msgspec.json.decode(entry.herkomst, type=Herkomst)
    if not bericht:
        return Herkomst(aanleiding_of(grant), neutral_head(entry.aangemaakt))
    # The first release kept no herkomst, but its messages, all BRP0200, and their protocollering tell the same.
    message = xml.parse(bericht)
    handeling = {tag: message.findtext(f"{BRP}synchronisatie/{BRP}{tag}", "") for tag in HANDELING_HEAD}
    head = message.find(f"{BRP}synchronisatie")
    if head is not None and (sleutel := head.get(f"{BRP}objectSleutel")):
        handeling["objectSleutel"] = sleutel
    noted = (row for row in protocol.about(db, [entry.persoon_id]) if row.referentienummer == entry.referentienummer)
    meldingen = tuple(code.text or "" for code in message.iterfind(f"{BRP}meldingen/*/{BRP}regelCode"))
    origin = Herkomst(aanleiding_of(grant), handeling, meldingen, next((row.laatste_wijziging for row in noted), None))
    origin.is_update = entry.soort == MUTATIEBERICHT and not origin.is_notice_of_bar
    return origin


def neutral_head(tijdstip: str) -> Waarden:
    """The head of a message that is about no handeling in particular."""
    values = SoortDienst.SYNCHRONISATIE.value, "Synchronisatie", _PARTIJ_OF_THE_BRP, tijdstip
    return dict(zip(HANDELING_HEAD, values, strict=True))


def aanleiding_of(grant: Grant) -> Aanleiding:
    """What usually causes the messages of a dienst."""
    match grant.dienst.soort, grant.dienst.soort_selectie:
        case (SoortDienst.PLAATSING, _) | (SoortDienst.SELECTIE, SoortSelectie.PLAATSING):
            return Aanleiding.PLAATSING
        case (SoortDienst.VERWIJDERING, _) | (SoortDienst.SELECTIE, SoortSelectie.VERWIJDERING):
            return Aanleiding.VERWIJDERING
        case SoortDienst.SYNCHRONISATIE, _:
            return Aanleiding.SYNCHRONISATIE
    return Aanleiding.HANDELING


def record(db: sa.Connection, levering: Levering, bericht: Bericht) -> None:
    """Record a message in the protocollering."""
    rows = protocol.aantekeningen(
        levering.grant,
        [levering.stored],
        bericht.referentienummer,
        levering.now,
        protocol.Periode(levering.besluit.aanvang_materiele_periode),
        handeling=levering.wijziging.handeling.get("objectSleutel"),
        soort_synchronisatie=bericht.soort,
        delen=None if bericht.delen is None else [bericht.delen],
    )
    protocol.record(
        db, [row._replace(laatste_wijziging=levering.wijziging.short_nieuw.laatste_wijziging) for row in rows]
    )
