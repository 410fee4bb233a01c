"""The requests of partners that follow persons. The person itself comes later, as a Volledigbericht."""

from berichten.autorisatie import Grant, NotAuthorised, SoortDienst
from berichten.base import datum, local
from berichten.brp0200 import element, fields
from berichten.regels import afnemerindicatie
from gateway.brp0200.request import BrpRequest, Section
from gateway.diensten.outcomes import Unidentified
from gateway.levering.queueing import Queuer
from gateway.mailbox import aspirants, placements
from gateway.store import personen
from gateway.store.verzoeken import Nummers


def geef_synchronisatie_persoon(request: BrpRequest) -> bytes:
    """Send a partner the whole of a person whom it follows (use case SA.0.SP)."""
    grant = request.authorise(SoortDienst.SYNCHRONISATIE)
    diensten = _r1347_mutatieleveringen(request, grant)
    criteria = request.section("identificatiecriteria")
    stored = request.identify(criteria, grant, for_update=True)
    if SoortDienst.DOELBINDING not in diensten and not afnemerindicatie.find(stored.persoonslijst, grant):
        raise criteria.refusal("R1401")
    _queuer(request).volledigbericht(request.db, grant, stored, grant.dienst.soort)
    return element("gesynchroniseerdePersonen", _persoon(criteria))


def _r1347_mutatieleveringen(request: BrpRequest, grant: Grant) -> list[SoortDienst]:
    diensten = [
        soort
        for soort in (SoortDienst.DOELBINDING, SoortDienst.AFNEMERINDICATIE)
        for other in request.autorisatie.grants_of(request.partij, soort)
        if other.toegang is grant.toegang and not other.obstacle(request.today)
    ]
    if not diensten:
        raise NotAuthorised("R1347: the leveringsautorisatie has no mutatielevering")
    return diensten


def registreer_afnemerindicatie(request: BrpRequest) -> bytes:
    """Place or remove an afnemerindicatie (use cases SA.0.PA and SA.0.VA)."""
    places = local(request.message[2]) == "plaatsingAfnemerindicatie"
    grant = request.authorise(SoortDienst.PLAATSING if places else SoortDienst.VERWIJDERING)
    indicatie, criteria = request.section("afnemerindicatie"), request.section("identificatienummers")
    for section in (Section(request.message[2]), indicatie):
        if section.values["partijCode"] != request.partij:
            raise section.refusal("R2061")
    (_place if places else _remove)(request, grant, criteria, indicatie)
    return afnemerindicatie_handeling(request, element("bijgehoudenPersonen", _persoon(criteria)))


def afnemerindicatie_handeling(request: BrpRequest, content: bytes = b"") -> bytes:
    """Write the handeling of the reply, which it holds also when the request is refused."""
    head = fields(partijCode=request.partij, tijdstipRegistratie=datum.tijdstip(request.now))
    return element(local(request.message[2]), head, content, objecttype="AdministratieveHandeling")


def _place(request: BrpRequest, grant: Grant, criteria: Section, indicatie: Section) -> None:
    aanvang, einde = indicatie.date("datumAanvangMaterielePeriode"), indicatie.date("datumEindeVolgen")
    if aanvang and aanvang > request.today:
        raise indicatie.refusal("R1405")
    if einde and einde <= request.today:
        raise indicatie.refusal("R1406")
    dates = {name: day.isoformat() for name, day in (("aanvang", aanvang), ("einde", einde)) if day}
    try:
        stored = request.only_one(request.look_up(criteria, for_update=True), grant)
    except Unidentified as nobody:
        may_wait = request.asks_register and nobody.regel == "R1403"
        if may_wait and aspirants.enlist(request.db, grant, _named(criteria), request.now, **dates):
            return
        raise criteria.refusal(nobody.regel) from None
    if afnemerindicatie.find(stored.persoonslijst, grant):
        raise indicatie.refusal("R1402")
    aspirants.follow(request.db, _queuer(request), grant, stored, **dates)


def _named(criteria: Section) -> Nummers:
    return Nummers(criteria.values.get("burgerservicenummer"), criteria.values.get("administratienummer"))


def _remove(request: BrpRequest, grant: Grant, criteria: Section, indicatie: Section) -> None:
    """Let a partner stop following, also somebody who has left its population or has barred it (R1983)."""
    found = request.look_up(criteria, for_update=True)
    followed = [each for each in found if afnemerindicatie.find(each.persoonslijst, grant)]
    was_waiting = aspirants.withdraw(request.db, grant, [*_named(criteria), *aspirants.numbers_of(followed)])
    if not (followed or was_waiting):
        is_known = any(not request.why_not(each, grant) for each in found)
        raise indicatie.refusal("R1401") if is_known else criteria.refusal("R1403")
    for stored in followed:
        released = afnemerindicatie.r1409_remove(stored.persoonslijst, grant, request.now)
        personen.save_afnemerindicaties(request.db, stored.id, released)
        _queuer(request).end_of_following(request.db, grant, stored)
        placements.follower_left(request.db, stored.id, request.now)


def _queuer(request: BrpRequest) -> Queuer:
    return Queuer(request.autorisatie, request.secret, request.now, request.trace)


def _persoon(criteria: Section) -> bytes:
    nummers = element("identificatienummers", fields(burgerservicenummer=criteria.values["burgerservicenummer"]))
    return element("persoon", nummers, objecttype="Persoon")
