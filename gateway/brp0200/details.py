"""BV.0.GD: Geef details persoon."""

from datetime import datetime

from berichten.autorisatie import Grant, SoortDienst, Vorm
from berichten.base import BRP, datum
from berichten.catalogus import ELEMENTEN, Elementsoort, is_onderzoek_or_verantwoording
from berichten.pipeline import ALL_PARTS, Pipeline
from berichten.regels import Historiefilter, precedes_brp
from gateway.brp0200.request import BrpRequest, Section
from gateway.doorvragen import masker
from gateway.store.protocol import Periode


def geef_details_persoon(request: BrpRequest) -> bytes:
    grant = request.authorise(SoortDienst.DETAILS)
    historiefilter = _historiefilter(request)
    scope = _scope(request, grant)
    vorm = Vorm(ALL_PARTS, scope, verantwoording="verantwoording" not in request.parameters.values)
    request.may_pass_on(grant, lambda: masker.for_message(grant, vorm, history=True))
    criteria = Section(request.message[2])
    stored = request.identify(criteria, grant)
    if historiefilter and precedes_brp(historiefilter.formeel, stored.persoonslijst):
        raise request.parameters.refusal("R2300")
    beeld = Pipeline(grant.rechten, vorm, historiefilter).apply(stored.persoonslijst, request.trace)
    if beeld is None:
        raise criteria.refusal("R1403")
    return request.deliver(grant, [(stored, beeld)], Periode.of(historiefilter, request.now), scope or ())


def _historiefilter(request: BrpRequest) -> Historiefilter | None:
    values = request.parameters.values
    materieel = request.peilmoment_materieel("peilmomentMaterieelResultaat")
    formeel = None
    if text := values.get("peilmomentFormeelResultaat"):
        try:
            formeel = datetime.fromisoformat(text.strip()).astimezone(datum.NEDERLAND)
        except (ValueError, OverflowError):
            raise request.parameters.refusal("R1274") from None
        if formeel.date() > request.today:
            raise request.parameters.refusal("R2222")
    return Historiefilter.of(request.now, values.get("historievorm"), materieel, formeel)


def _scope(request: BrpRequest, grant: Grant) -> frozenset[str] | None:
    node = request.message.find(BRP + "scopeElementen")
    if node is None or len(node) == 0:
        return None
    names = [child.text or "" for child in node]
    if broken := [regel for naam in names if (regel := _scope_fault(naam, grant))]:
        raise Section(node).refusal(*broken)
    return frozenset(names)


def _scope_fault(naam: str, grant: Grant) -> str | None:
    if naam not in ELEMENTEN or ELEMENTEN[naam].soort is not Elementsoort.ATTRIBUUT:
        return "R2216"
    if is_onderzoek_or_verantwoording(naam):
        return "R2400"
    return None if naam in grant.rechten.attributen else "R2215"
