"""Who asks a StUF question."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from berichten.autorisatie import Autorisatie, Grant, Identity, NotAuthorised, SoortDienst, StufZender, first_usable
from berichten.base import datum
from berichten.stuf import Fout
from gateway.diensten.request import Request, Section


def grants_of_zender(autorisatie: Autorisatie, zender: Mapping[str, str], identity: Identity, day: date) -> list[Grant]:
    """Those that fit the identity (R1257) and are in force. A toegang that names the organisatie hides one without."""
    for organisatie in (zender.get("organisatie") or None, None):
        wanted = StufZender(applicatie=zender.get("applicatie", ""), organisatie=organisatie)
        if named := [grant for grant in autorisatie.grants if grant.toegang.stuf_zender == wanted]:
            break
    else:
        raise Fout("StUF013")
    usable, faults = [], []
    for grant in named:
        try:
            usable.append(first_usable(autorisatie, [grant], identity, day))
        except NotAuthorised as error:
            faults.append(str(error))
    if not usable:
        raise Fout("StUF052", why="; ".join(dict.fromkeys(faults)))
    return usable


@dataclass
class StufRequest(Request):
    """`grants` are those that the zender can use."""

    grants: Sequence[Grant] = ()

    def __post_init__(self) -> None:
        self.today, self.stuurgegevens = datum.systeemdatum(self.now), Section(self.message[0])

    def authorise(self, soort: SoortDienst) -> Grant:
        """A question names no leveringsautorisatie, so a choice between toegangen would be a guess."""
        grants = [grant for grant in self.grants if grant.dienst.soort is soort]
        toegangen = sorted({grant.toegang.id for grant in grants})
        if len(toegangen) != 1:
            why = f"toegangen {toegangen} have the same stuf_zender" if grants else f"R2130: no dienst '{soort}'"
            raise Fout("StUF052", why=why)
        self.partij = grants[0].partij.code
        return grants[0]
