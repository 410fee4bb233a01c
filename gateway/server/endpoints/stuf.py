from functools import partial
from typing import Literal

from berichten.base import cause_of
from berichten.stuf import BG_NAMESPACE, VRAGEN, Fout, is_stuf
from gateway import schemas
from gateway.diensten.request import Request
from gateway.doorvragen.client import RegisterError
from gateway.server.endpoint import Endpoint, Fault
from gateway.store import StoreError
from gateway.stuf import StufVraag


def as_fo02(error: Exception, request: Request) -> Fault | None:
    fout = Fout("StUF058", why=str(error)) if isinstance(error, StoreError) else error
    if isinstance(error, RegisterError):
        fout = Fout("StUF058", error.FOR_PARTNER, why=cause_of(error))
    if not isinstance(fout, Fout):
        return None
    return as_fault(fout, fout.fo02())


def as_fault(fout: Fout, detail: bytes) -> Fault:
    code: Literal["Server", "Client"] = "Server" if fout.plek == "server" else "Client"
    return Fault(fout.omschrijving, code=code, reason=fout.safe, detail=detail)


ENDPOINT = Endpoint(
    route="/stuf/bg0310/BeantwoordVraag",
    wsdl=partial(schemas.wsdl, "stuf-bg0310"),
    operations=[f"nps{code}" for code in VRAGEN],
    request=StufVraag,
    namespace=BG_NAMESPACE,
    as_fault=as_fo02,
    declines=is_stuf,
)
