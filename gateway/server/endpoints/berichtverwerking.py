from functools import partial

from berichten.brp0200 import messages
from gateway import schemas
from gateway.diensten.verwerk_persoon import verwerk_persoon
from gateway.server.endpoint import Answer, Call, Endpoint


def _handle(call: Call) -> Answer:
    verwerk_persoon(*call)
    return Answer(b"", messages.new_referentienummer())


ENDPOINT = Endpoint(
    route="/brp-kennisgeving-ontvanger/BrpBerichtVerwerkingService",
    wsdl=partial(schemas.wsdl, "berichtverwerking"),
    operations=["lvg_synVerwerkPersoon"],
    handle=_handle,
    for_bron=True,
)
