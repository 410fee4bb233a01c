from functools import partial

from gateway import schemas
from gateway.server.endpoint import Endpoint

ENDPOINT = Endpoint(
    route="/afnemerindicaties/AfnemerindicatiesService",
    wsdl=partial(schemas.wsdl, "afnemerindicatie"),
    operations=["lvg_synRegistreerAfnemerindicatie"],
)
