"""A StUF application begins or stops to follow persons. The persons themselves come later, as kennisgevingen."""

from collections.abc import Sequence

from berichten.autorisatie import Grant, SoortDienst
from berichten.regels import afnemerindicatie
from berichten.stuf import Fout, Indicatie
from gateway.diensten.request import Unidentified
from gateway.levering.ontvangers import ontvangers, partner_of
from gateway.levering.queueing import Queuer
from gateway.levering.stuf import drop_waiting, has_forgotten
from gateway.store import personen, stuf
from gateway.store.personen import Stored
from gateway.stuf.request import StufRequest


def registreer(request: StufRequest, indicatie: Indicatie) -> None:
    """SA.0.PA and SA.0.VA."""
    grant = request.authorise(SoortDienst.PLAATSING if indicatie.places else SoortDienst.VERWIJDERING)
    if grant.toegang.koppelvlak != "StUF":
        raise Fout("StUF052", why=f'toegang {grant.toegang.id} does not have koppelvlak = "StUF"')
    (_place if indicatie.places else _remove)(request, grant, indicatie)


def _named(request: StufRequest, indicatie: Indicatie) -> list[Stored]:
    """Those who fit the key and each number that the message gives."""
    if indicatie.our_sleutel:
        found = request.by_sleutel(indicatie.our_sleutel, for_update=True)
    else:
        found = personen.find(request.db, *next(iter(indicatie.nummers.items())), for_update=True)
    return [each for each in found if all(getattr(each.persoonslijst, k) == v for k, v in indicatie.nummers.items())]


def _place(request: StufRequest, grant: Grant, indicatie: Indicatie) -> None:
    """Placing again is how an application asks for the whole person anew."""
    if other := _gets_the_changes_instead(request, grant):
        raise Fout("StUF052", why=f"R2060: the changes would go to toegang {other.toegang.id}")
    try:
        stored = request.only_one(_named(request, indicatie), grant)
    except Unidentified as error:
        raise Fout("StUF064", "no such person can be followed", why=error.regel) from None
    sleutel = indicatie.own_sleutel or stuf.own_sleutel(request.db, grant, stored.id)
    stuf.note(request.db, grant, stored.id, sleutel=sleutel)
    _follow(request, grant, stored)


def _gets_the_changes_instead(request: StufRequest, grant: Grant) -> Grant | None:
    """Only the first toegang of a partij to a dienst gets its messages. Another would follow and never hear."""
    for other in ontvangers(request.autorisatie, request.now).listening:
        is_ours = other.dienst.soort is SoortDienst.AFNEMERINDICATIE and partner_of(other) == partner_of(grant)
        if is_ours and other.toegang is not grant.toegang:
            return other
    return None


def _is_followed(stored: Stored, grant: Grant) -> bool:
    """StUF follows without an end, so an afnemerindicatie that has one must be placed anew."""
    indicatie = afnemerindicatie.find(stored.persoonslijst, grant)
    return indicatie is not None and "datumEindeVolgen" not in indicatie


def _follow(request: StufRequest, grant: Grant, stored: Stored) -> None:
    if not _is_followed(stored, grant):
        free = afnemerindicatie.r1409_remove(stored.persoonslijst, grant, request.now)
        stored = stored._replace(persoonslijst=afnemerindicatie.r1408_place(free, grant, request.now))
        personen.save_afnemerindicaties(request.db, stored.id, stored.persoonslijst)
    queuer = Queuer(request.autorisatie, request.secret, request.now, request.trace)
    queuer.volledigbericht(request.db, grant, stored, SoortDienst.PLAATSING)


def _remove(request: StufRequest, grant: Grant, indicatie: Indicatie) -> None:
    """An application can always stop following. It has removed the person itself, so it gets no V."""
    found, nummer = _named(request, indicatie), request.kop.referentienummer
    followed = [each for each in found if afnemerindicatie.find(each.persoonslijst, grant)]
    is_repeat = any(stuf.removed_by(request.db, grant, each.id) == nummer for each in found)
    if not (followed or is_repeat):
        raise Fout("StUF064", "no such person is being followed", why="R1401")
    for stored in followed:
        released = afnemerindicatie.r1409_remove(stored.persoonslijst, grant, request.now)
        personen.save_afnemerindicaties(request.db, stored.id, released)
        stuf.note(request.db, grant, stored.id, verwijderd_door=nummer)
        has_forgotten(request.db, grant, stored.id)
        drop_waiting(request.db, grant, stored.id)


def plaatsing_for(request: StufRequest, asking: Grant) -> Grant | None:
    """The grant under which a question of this toegang can place afnemerindicaties."""
    own = (grant for grant in request.grants if grant.toegang is asking.toegang and grant.toegang.koppelvlak == "StUF")
    return next((grant for grant in own if grant.dienst.soort is SoortDienst.PLAATSING), None)


def follow_all(request: StufRequest, grant: Grant, answered: Sequence[Stored]) -> bool:
    """For indicatorAfnemerIndicatie. The answer can say only yes or no, so it is all of them or none."""
    found = personen.by_ids(request.db, [each.id for each in answered], for_update=True)
    if not found or _gets_the_changes_instead(request, grant) or any(request.why_not(each, grant) for each in found):
        return False
    for stored in found:
        if not _is_followed(stored, grant):
            _follow(request, grant, stored)
    return True
