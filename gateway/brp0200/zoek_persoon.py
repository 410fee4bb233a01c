"""BV.0.ZP and BV.0.ZA: Zoek persoon, and Zoek persoon op adresgegevens."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from berichten.autorisatie import Grant, Historievorm, SoortDienst
from berichten.pipeline import Pipeline
from berichten.regels import Historiefilter
from berichten.zoeken import Criterium, Gevraagd, Optie, Zoekvraag, zoekcriteria
from gateway.brp0200.request import BrpRequest, Refusal, Section
from gateway.diensten.finder import ZOEKVORM, most_results, searching
from gateway.doorvragen import masker
from gateway.store.protocol import Periode

Check = Callable[[Sequence[Gevraagd]], Iterable[str]]


def zoek_persoon(request: BrpRequest) -> bytes:
    grant = request.authorise(SoortDienst.ZOEK_PERSOON)
    vraag = _zoekvraag(request, grant, zoekcriteria.r2288_not_only_adres)
    return _zoekresultaat(request, grant, vraag, whole_address=False)


def zoek_persoon_op_adres(request: BrpRequest) -> bytes:
    grant = request.authorise(SoortDienst.ZOEK_OP_ADRES)
    vraag = _zoekvraag(request, grant, zoekcriteria.adres_faults)
    return _zoekresultaat(request, grant, vraag, whole_address=not _is_periode(request))


def _is_periode(request: BrpRequest) -> bool:
    return request.parameters.values.get("zoekbereik") == "Materiele periode"


def _zoekvraag(request: BrpRequest, grant: Grant, check: Check) -> Zoekvraag:
    """The search of a request. It is over the current rows, those of one day or up to a day, or all (R2402)."""
    day = request.peilmoment_materieel("peilmomentMaterieel")
    criteria = _criteria(request, grant, check)
    if day:
        vorm = Historievorm.MATERIEEL if _is_periode(request) else Historievorm.GEEN
        return Zoekvraag(criteria, grant.rechten, Historiefilter(vorm, day, request.now))
    if _is_periode(request):
        return Zoekvraag(criteria, grant.rechten)
    return Zoekvraag(criteria, replace(grant.rechten, materiele_historie=frozenset()))


def _criteria(request: BrpRequest, grant: Grant, check: Check) -> list[Criterium]:
    vraag: dict[Gevraagd, Section] = {}
    for section in map(Section, request.message[2]):
        values = section.values
        vraag.setdefault(Gevraagd(values["elementNaam"], values.get("waarde"), Optie(values["optie"])), section)
    meldingen = [section.melding(regel) for each, section in vraag.items() for regel in each.faults(grant.rechten)]
    meldingen += map(request.stuurgegevens.melding, check(list(vraag)))
    if meldingen:
        raise Refusal(*meldingen)
    return [each.criterium() for each in vraag]


def _zoekresultaat(request: BrpRequest, grant: Grant, vraag: Zoekvraag, *, whole_address: bool) -> bytes:
    """Search and write the persons, or refuse as soon as it is certain that there are too many (R2289).

    With `whole_address`, persons who share one BAG id have no maximum (R2376).
    """
    actueel = Historiefilter(Historievorm.GEEN, request.today, request.now, actueel=True)
    pipeline = Pipeline(grant.rechten, ZOEKVORM, actueel)
    maximum = most_results(grant)
    found = []
    shared: set[str] | None = None
    tested = (each.element for each in vraag.criteria)
    request.may_pass_on(
        grant, lambda: masker.for_message(grant, ZOEKVORM, history=vraag.reaches_before(request.today), tested=tested)
    )
    with searching(request, grant) as finder:
        for stored, adressen in finder.find(vraag):
            if beeld := pipeline.apply(stored.persoonslijst, request.trace):
                found.append((stored, beeld))
                shared = adressen if shared is None else shared & adressen
                if len(found) > maximum and not (whole_address and shared):
                    raise request.refusal("R2289")
    found.sort(key=lambda each: (each[0].persoonslijst.bsn or "", each[0].id))  # R2347
    return request.deliver(grant, found, Periode())
