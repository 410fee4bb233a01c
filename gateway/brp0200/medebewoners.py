"""BV.0.GM: Geef medebewoners van persoon."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta

from berichten.autorisatie import Grant, Historievorm, Rechten, SoortDienst, Vorm
from berichten.catalogus import MEDEBEWONER, PERSOON
from berichten.persoon import Voorkomen
from berichten.pipeline import Pipeline, bsns_of
from berichten.regels import Historiefilter, Reason
from berichten.zoeken import ADRES, BAG_ID, Criterium, Gevraagd, Optie, Zoekvraag, rows_that_count
from gateway.brp0200.request import IDENTITEITSNUMMERS, BrpRequest, Section
from gateway.diensten.finder import searching
from gateway.store.personen import Stored
from gateway.store.protocol import Periode

_VORM = Vorm(MEDEBEWONER, beknopt=True)
_BIJHOUDING = PERSOON.child["bijhouding"]
_AARD = "nadereBijhoudingsaardCode"
_R2397 = Reason("R2397", "the person was not an actuele ingezetene on the peilmoment")


class _Peilmoment:
    """What held for a person on one day (R2390, R2395)."""

    def __init__(self, request: BrpRequest, rechten: Rechten) -> None:
        self.day = request.peilmoment_materieel("peilmomentMaterieel") or request.today
        self.historiefilter = Historiefilter(Historievorm.GEEN, self.day, request.now)
        # Like R1539, whether someone may be delivered does not depend on what the partner may see of the bijhouding.
        self.rechten = replace(rechten, materiele_historie=rechten.materiele_historie | {str(_BIJHOUDING.groep)})
        elementen = ADRES.element_naam(BAG_ID), _BIJHOUDING.element_naam(_AARD)
        self._rows = rows_that_count(self.rechten, elementen, self.historiefilter, beknopt=True)

    def vraag(self, criteria: list[Criterium]) -> Zoekvraag:
        return Zoekvraag(criteria, self.rechten, self.historiefilter, beknopt=True)

    def value(self, stored: Stored, group: str, tag: str) -> str | None:
        return next((row.waarden.get(tag) for row in self._rows(stored.persoonslijst).rows(group)), None)


def geef_medebewoners(request: BrpRequest) -> bytes:
    grant = request.authorise(SoortDienst.MEDEBEWONERS)
    peilmoment = _Peilmoment(request, grant.rechten)
    criteria = Section(request.message[2])
    _r2377_one_kind(criteria)
    with searching(request, grant) as finder:
        if criteria.values.keys().isdisjoint(IDENTITEITSNUMMERS):
            vraag = peilmoment.vraag(_adres_criteria(criteria, grant))
            bag_id = _r2392_one_address(criteria, (adressen for _, adressen in finder.find(vraag)))
        else:
            stored = request.identify(criteria, grant)
            if peilmoment.value(stored, _BIJHOUDING.tag, _AARD) == "O":
                raise criteria.refusal("R2404")
            bag_id = peilmoment.value(stored, ADRES.tag, BAG_ID)
        if bag_id is None:
            raise criteria.refusal("R2383")
        vraag = peilmoment.vraag([Criterium(ADRES.element_naam(BAG_ID), bag_id)])  # R2384
        bewoners = [stored for stored, _ in finder.find(vraag) if _r2397_is_ingezetene(request, peilmoment, stored)]
    bewoners.sort(key=lambda stored: stored.id)  # R1568; no person file holds a sorteervolgorde.
    periode = Periode(peilmoment.day.isoformat(), (peilmoment.day + timedelta(days=1)).isoformat())  # R1617, R1618
    return request.deliver(grant, _beelden(request, grant, peilmoment, bewoners), periode)


def _r2377_one_kind(criteria: Section) -> None:
    alone = (*IDENTITEITSNUMMERS, BAG_ID, "identificatiecodeAdresseerbaarObject")
    if len({tag if tag in alone else ADRES.tag for tag in criteria.values}) != 1:
        is_two_persons = len(criteria.values.keys() & IDENTITEITSNUMMERS) > 1
        raise criteria.refusal("R2377", *["R2192"] * is_two_persons)


def _adres_criteria(criteria: Section, grant: Grant) -> list[Criterium]:
    vraag = [Gevraagd(ADRES.element_naam(tag), waarde, Optie.EXACT) for tag, waarde in criteria.values.items()]
    if broken := [regel for each in vraag for regel in each.faults(grant.rechten)]:
        raise criteria.refusal(*broken)
    return [each.criterium() for each in vraag]


def _r2392_one_address(criteria: Section, matches: Iterable[set[str]]) -> str | None:
    bag_ids: set[str] = set()
    for adressen in matches:
        bag_ids |= adressen
        if len(bag_ids) > 1:
            raise criteria.refusal("R2392")
        if BAG_ID in criteria.values:
            break
    return min(bag_ids, default=None)


def _r2397_is_ingezetene(request: BrpRequest, peilmoment: _Peilmoment, stored: Stored) -> bool:
    return peilmoment.value(stored, _BIJHOUDING.tag, _AARD) in ("A", "?") or not request.withheld(stored, _R2397)


def _beelden(
    request: BrpRequest, grant: Grant, peilmoment: _Peilmoment, bewoners: list[Stored]
) -> list[tuple[Stored, Voorkomen]]:
    """R2385: someone of whom nothing is left is not in the message, so the relaties to that person go too."""
    bsns = frozenset(bsn for stored in bewoners for bsn in bsns_of(stored.persoonslijst))
    pipeline = Pipeline(grant.rechten, _VORM, peilmoment.historiefilter, medebewoners=bsns)
    found = [(each, beeld) for each in bewoners if (beeld := pipeline.apply(each.persoonslijst, request.trace))]
    return found if len(found) == len(bewoners) else _beelden(request, grant, peilmoment, [each for each, _ in found])
