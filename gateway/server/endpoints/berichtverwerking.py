from functools import partial

from berichten.base import InputError
from gateway import schemas
from gateway.brp0200.request import BrpRequest
from gateway.brp0200.verwerk_persoon import take_bars, verwerk_persoon
from gateway.diensten.request import Operation
from gateway.server.endpoint import Endpoint


class _VerwerkPersoon(BrpRequest):
    def read(self) -> Operation:
        try:
            self.accept()
        except InputError:
            take_bars(self.message, self.store, self.autorisatie, self.now, self.identity)
            raise
        return Operation(self._load)  # Loading has transactions of its own.

    def _load(self) -> bytes:
        verwerk_persoon(self.message, self.store, self.autorisatie, self.now, self.identity)
        return b""


ENDPOINT = Endpoint(
    route="/brp-kennisgeving-ontvanger/BrpBerichtVerwerkingService",
    wsdl=partial(schemas.wsdl, "berichtverwerking"),
    operations=["lvg_synVerwerkPersoon"],
    request=_VerwerkPersoon,
    for_bron=True,
)
