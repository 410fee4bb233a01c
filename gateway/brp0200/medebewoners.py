"""BV.0.GM: Geef medebewoners van persoon."""

from collections.abc import Iterable
from datetime import timedelta

from berichten.autorisatie import Grant, SoortDienst, Vorm
from berichten.catalogus import MEDEBEWONER
from berichten.persoon import Voorkomen, Waarden
from berichten.pipeline import Pipeline, bsns_of
from berichten.regels import Reason
from berichten.zoeken import ADRES, BAG_ID, Criterium, Gevraagd, Optie
from gateway.brp0200.request import IDENTITEITSNUMMERS, BrpRequest, Section
from gateway.diensten.finder import searching
from gateway.diensten.medebewoners import TESTED, VERBLIJFPLAATS_ID, Peilmoment
from gateway.diensten.outcomes import Unidentified
from gateway.doorvragen import masker
from gateway.store.personen import Stored
from gateway.store.protocol import Periode

_VORM = Vorm(MEDEBEWONER, beknopt=True)
_R2397 = Reason("R2397", "the person was not an actuele ingezetene on the peilmoment")


def geef_medebewoners(request: BrpRequest) -> bytes:
    grant = request.authorise(SoortDienst.MEDEBEWONERS)
    day = request.peilmoment_materieel("peilmomentMaterieel") or request.today
    peilmoment = Peilmoment(grant.rechten, day, request.now)
    criteria = Section(request.message[2])
    _r2377_one_kind(criteria)
    tested = (*TESTED, *map(ADRES.element_naam, criteria.values.keys() & ADRES.by_tag))
    request.may_pass_on(grant, lambda: masker.for_message(grant, _VORM, history=day < request.today, tested=tested))
    with searching(request, grant) as finder:
        if criteria.values.keys().isdisjoint(IDENTITEITSNUMMERS):
            vraag = peilmoment.vraag(_adres_criteria(criteria, grant))
            adres = _r2392_one_address(criteria, peilmoment, finder.find(vraag))
        else:
            stored = _from_the_source_of_searches(request, criteria, request.identify(criteria, grant))
            if peilmoment.bijhoudingsaard(stored) == "O":
                raise criteria.refusal("R2404")
            adres = peilmoment.adres(stored)
        if BAG_ID not in adres:
            raise criteria.refusal("R2383")
        found = peilmoment.bewoners(finder, adres, BAG_ID)
    bewoners = [stored for stored in found if _r2397_is_ingezetene(request, peilmoment, stored)]
    periode = Periode(day.isoformat(), (day + timedelta(days=1)).isoformat())  # R1617, R1618
    return request.deliver(grant, _beelden(request, grant, peilmoment, bewoners), periode)


def _from_the_source_of_searches(request: BrpRequest, criteria: Section, stored: Stored) -> Stored:
    """The person as the register has them, if the others come from there: the copy may have an earlier address."""
    try:
        return request.register.anew(stored) if request.register else stored
    except Unidentified as nobody:
        raise criteria.refusal(nobody.regel) from None


def _r2377_one_kind(criteria: Section) -> None:
    alone = (*IDENTITEITSNUMMERS, BAG_ID, VERBLIJFPLAATS_ID)
    if len({tag if tag in alone else ADRES.tag for tag in criteria.values}) != 1:
        is_two_persons = len(criteria.values.keys() & IDENTITEITSNUMMERS) > 1
        raise criteria.refusal("R2377", *["R2192"] * is_two_persons)


def _adres_criteria(criteria: Section, grant: Grant) -> list[Criterium]:
    vraag = [Gevraagd(ADRES.element_naam(tag), waarde, Optie.EXACT) for tag, waarde in criteria.values.items()]
    if broken := [regel for each in vraag for regel in each.faults(grant.rechten)]:
        raise criteria.refusal(*broken)
    return [each.criterium() for each in vraag]


def _r2392_one_address(criteria: Section, peilmoment: Peilmoment, found: Iterable[tuple[Stored, set[str]]]) -> Waarden:
    """The address of the persons who were found, who must all have the same BAG id. Empty if none has one."""
    adres: Waarden = {}
    for stored, bag_ids in found:
        if bag_ids and not adres:
            adres = peilmoment.adres(stored)
        if bag_ids - {adres.get(BAG_ID)}:
            raise criteria.refusal("R2392")
        if BAG_ID in criteria.values:
            break
    return adres


def _r2397_is_ingezetene(request: BrpRequest, peilmoment: Peilmoment, stored: Stored) -> bool:
    return peilmoment.bijhoudingsaard(stored) in ("A", "?") or not request.withheld(stored, _R2397)


def _beelden(
    request: BrpRequest, grant: Grant, peilmoment: Peilmoment, bewoners: list[Stored]
) -> list[tuple[Stored, Voorkomen]]:
    """What the partner sees of each bewoner. One of whom nothing is left goes, with the relaties to them (R2385)."""
    bsns = frozenset(bsn for stored in bewoners for bsn in bsns_of(stored.persoonslijst))
    pipeline = Pipeline(grant.rechten, _VORM, peilmoment.historiefilter, medebewoners=bsns)
    found = [(each, beeld) for each in bewoners if (beeld := pipeline.apply(each.persoonslijst, request.trace))]
    return found if len(found) == len(bewoners) else _beelden(request, grant, peilmoment, [each for each, _ in found])
