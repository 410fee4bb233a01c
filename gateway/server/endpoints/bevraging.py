from functools import partial

from gateway import schemas
from gateway.server.endpoint import Endpoint

ENDPOINT = Endpoint(
    route="/bevraging/LeveringBevragingService",
    wsdl=partial(schemas.wsdl, "bevraging"),
    operations=[
        "lvg_bvgGeefDetailsPersoon",
        "lvg_bvgZoekPersoon",
        "lvg_bvgZoekPersoonOpAdres",
        "lvg_bvgGeefMedebewoners",
    ],
)
