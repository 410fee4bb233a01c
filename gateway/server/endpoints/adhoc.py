from functools import partial

from berichten.adhoc import NAMESPACE
from gateway import schemas
from gateway.adhoc import AdhocVerzoek
from gateway.server.endpoint import Endpoint

ENDPOINT = Endpoint(
    route="/gba-v/online/lo3services/adhoc",
    wsdl=partial(schemas.wsdl, "adhoc"),
    operations=["vraag", "changePassword"],
    request=AdhocVerzoek,
    namespace=NAMESPACE,
    has_login=True,
)
