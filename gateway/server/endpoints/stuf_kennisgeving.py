from functools import partial

from berichten.stuf import BG_NAMESPACE, Fout, Kop, fo03, is_stuf
from gateway import schemas
from gateway.diensten.request import Request
from gateway.server.endpoint import Endpoint, Fault
from gateway.server.endpoints.stuf import as_fault
from gateway.store import StoreError
from gateway.stuf import StufKennisgeving


def as_fo03(error: Exception, request: Request) -> Fault | None:
    fout = Fout("StUF046", why=str(error)) if isinstance(error, StoreError) else error
    if not isinstance(fout, Fout):
        return None
    return as_fault(fout, fo03(fout, Kop.of(request.message), request.referentienummer, request.now))


ENDPOINT = Endpoint(
    route="/stuf/bg0310/OntvangAsynchroon",
    wsdl=partial(schemas.wsdl, "stuf-ontvang-asynchroon"),
    operations=["npsLk01"],
    request=StufKennisgeving,
    namespace=BG_NAMESPACE,
    as_fault=as_fo03,
    declines=is_stuf,
)
