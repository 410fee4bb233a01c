"""A StUF application begins or stops to follow persons. The persons themselves come later, as kennisgevingen."""

import uuid
from collections.abc import Sequence

from berichten.autorisatie import Grant, SoortDienst
from berichten.regels import afnemerindicatie
from berichten.stuf import Fout, Indicatie, fo03
from gateway.diensten.outcomes import Unidentified
from gateway.levering.ontvangers import ontvangers, partner_of
from gateway.levering.queueing import Queuer
from gateway.levering.stuf import drop_waiting, has_forgotten
from gateway.mailbox import aspirants, placements
from gateway.store import personen, stuf
from gateway.store.personen import Stored
from gateway.store.verzoeken import Nummers
from gateway.stuf.request import StufRequest


def registreer(request: StufRequest, indicatie: Indicatie) -> None:
    """Place or remove an afnemerindicatie (use cases SA.0.PA and SA.0.VA)."""
    grant = request.authorise(SoortDienst.PLAATSING if indicatie.places else SoortDienst.VERWIJDERING)
    if grant.toegang.koppelvlak != "StUF":
        raise Fout("StUF052", why=f'toegang {grant.toegang.id} does not have koppelvlak = "StUF"')
    (_place if indicatie.places else _remove)(request, grant, indicatie)


def _named(request: StufRequest, indicatie: Indicatie) -> list[Stored]:
    """Find the persons who fit the key and each number that the message gives."""
    if indicatie.our_sleutel:
        found = request.by_sleutel(indicatie.our_sleutel, for_update=True)
    else:
        found = personen.find(request.db, *next(iter(indicatie.nummers.items())), for_update=True)
    return [each for each in found if all(getattr(each.persoonslijst, k) == v for k, v in indicatie.nummers.items())]


def _place(request: StufRequest, grant: Grant, indicatie: Indicatie) -> None:
    """Let the application follow a person. Placing again is how it asks for the whole person anew."""
    if other := _gets_the_changes_instead(request, grant):
        raise Fout("StUF052", why=f"R2060: the changes would go to toegang {other.toegang.id}")
    try:
        stored = request.only_one(_named(request, indicatie), grant)
    except Unidentified as error:
        fout = Fout("StUF064", "no such person can be followed", why=error.regel)
        if _waits_for_person(request, grant, indicatie, fout):
            return
        raise fout from None
    sleutel = indicatie.own_sleutel or stuf.own_sleutel(request.db, grant, stored.id)
    stuf.note(request.db, grant, stored.id, sleutel=sleutel)
    _follow(request, grant, stored)


def _waits_for_person(request: StufRequest, grant: Grant, indicatie: Indicatie, fout: Fout) -> bool:
    """Let the application wait for the register, if it can. It gets `fout` later, in a Fo01, if nobody comes."""
    if not request.asks_register or indicatie.our_sleutel:
        return False
    fo01 = fo03(fout, request.kop, str(uuid.uuid4()), request.now, "Fo01")
    named = Nummers(**indicatie.nummers)
    return aspirants.enlist(request.db, grant, named, request.now, sleutel=indicatie.own_sleutel, fo01=fo01)


def _gets_the_changes_instead(request: StufRequest, grant: Grant) -> Grant | None:
    """Find the earlier toegang of this partij that gets the dienst's messages, so that this one would never hear."""
    for other in ontvangers(request.autorisatie, request.now).listening:
        is_ours = other.dienst.soort is SoortDienst.AFNEMERINDICATIE and partner_of(other) == partner_of(grant)
        if is_ours and other.toegang is not grant.toegang:
            return other
    return None


def _is_followed(stored: Stored, grant: Grant) -> bool:
    """Tell whether the application follows the person. StUF follows without an end, so an end date does not count."""
    indicatie = afnemerindicatie.find(stored.persoonslijst, grant)
    return indicatie is not None and "datumEindeVolgen" not in indicatie


def _follow(request: StufRequest, grant: Grant, stored: Stored) -> None:
    queuer = Queuer(request.autorisatie, request.secret, request.now, request.trace)
    if _is_followed(stored, grant):
        queuer.volledigbericht(request.db, grant, stored, SoortDienst.PLAATSING)
    else:
        aspirants.follow(request.db, queuer, grant, stored)


def _remove(request: StufRequest, grant: Grant, indicatie: Indicatie) -> None:
    """Let the application stop following, which it always can. It has removed the person itself, so it gets no V."""
    found, nummer = _named(request, indicatie), request.kop.referentienummer
    followed = [each for each in found if afnemerindicatie.find(each.persoonslijst, grant)]
    is_repeat = any(stuf.removed_by(request.db, grant, each.id) == nummer for each in found)
    numbers = [*indicatie.nummers.values(), *aspirants.numbers_of(followed)]
    was_waiting = aspirants.withdraw(request.db, grant, numbers, nummer)
    if not (followed or is_repeat or was_waiting):
        raise Fout("StUF064", "no such person is being followed", why="R1401")
    for stored in followed:
        released = afnemerindicatie.r1409_remove(stored.persoonslijst, grant, request.now)
        personen.save_afnemerindicaties(request.db, stored.id, released)
        stuf.note(request.db, grant, stored.id, verwijderd_door=nummer)
        has_forgotten(request.db, grant, stored.id)
        drop_waiting(request.db, grant, stored.id)
        placements.follower_left(request.db, stored.id, request.now)


def plaatsing_for(request: StufRequest, asking: Grant) -> Grant | None:
    """Give the grant under which a question of this toegang can place afnemerindicaties."""
    own = (grant for grant in request.grants if grant.toegang is asking.toegang and grant.toegang.koppelvlak == "StUF")
    return next((grant for grant in own if grant.dienst.soort is SoortDienst.PLAATSING), None)


def follow_all(request: StufRequest, grant: Grant, answered: Sequence[Stored]) -> bool:
    """Follow the persons of an answer (indicatorAfnemerIndicatie). It says only yes or no, so it is all or none."""
    found = personen.by_ids(request.db, [each.id for each in answered], for_update=True)
    if not found or len(found) < len(answered):  # A person who came from the register is not in the store.
        return False
    if _gets_the_changes_instead(request, grant) or any(request.why_not(each, grant) for each in found):
        return False
    for stored in found:
        if not _is_followed(stored, grant):
            _follow(request, grant, stored)
    return True
