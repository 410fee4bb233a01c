from functools import partial

from gateway import schemas
from gateway.server.endpoint import Endpoint

ENDPOINT = Endpoint(
    route="/synchronisatie/SynchronisatieService",
    wsdl=partial(schemas.wsdl, "synchronisatie"),
    operations=["lvg_synGeefSynchronisatiePersoon"],
)
