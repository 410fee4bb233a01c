"""The protocol of each toegang."""

from berichten.autorisatie import Grant
from gateway.levering.brp0200 import Brp0200
from gateway.levering.koppelvlak import Koppelvlak
from gateway.levering.stuf import Stuf

_KOPPELVLAKKEN: dict[str, Koppelvlak] = {"BRP0200": Brp0200(), "StUF": Stuf()}


def koppelvlak_of(grant: Grant) -> Koppelvlak:
    return _KOPPELVLAKKEN[grant.toegang.koppelvlak]
