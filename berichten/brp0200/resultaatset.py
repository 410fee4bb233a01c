"""The result sets of a selection, in pieces: the persons between a head and a tail may be gigabytes."""

from dataclasses import dataclass
from datetime import datetime

from berichten.autorisatie import Dienst, Grant
from berichten.base import datum
from berichten.brp0200.messages import DECLARATION, RESULTAATSET, element, end, fields, start, stuurgegevens
from berichten.regels import Historiefilter

TAIL = end("geselecteerdePersonen") + end(RESULTAATSET) + b"\n"


def r2627_max_bytes(dienst: Dienst) -> int:
    return round((dienst.max_grootte_bestand_mb or 4700) * 10**6)


def r2557_name(volgnummer: int, soort: str) -> str:
    return f"{volgnummer:06}-resultaatset-{soort}.xml"


@dataclass(frozen=True)
class Kenmerken:
    """What all sets of one run of a task have in common."""

    grant: Grant
    taak: int
    now: datetime
    historiefilter: Historiefilter | None
    reeks: str
    """The first 24 characters of a UUID. With its volgnummer that is the referentienummer of a set."""

    def referentienummer(self, volgnummer: int) -> str:
        return f"{self.reeks}{volgnummer:012}"

    def r2558_head(self, volgnummer: int) -> bytes:
        """Write what precedes the persons of a set."""
        return self._head("Resultaatset personen", volgnummer) + start("geselecteerdePersonen")

    def r2560_totalen(self, volgnummer: int, personen: int) -> bytes:
        """Write the last set, with the totals. It counts itself too."""
        totalen = fields(aantalSelectieresultaatPersonen=personen, aantalSelectieresultaatSets=volgnummer)
        head = self._head("Resultaatset totalen", volgnummer)
        return head + element("resultaat", totalen) + end(RESULTAATSET) + b"\n"

    def _head(self, soort: str, volgnummer: int) -> bytes:
        grant, asked = self.grant, self.historiefilter
        kenmerken = fields(
            soortSelectieresultaatSet=soort,
            volgnummerSelectieresultaatSet=volgnummer,
            soortSelectie=grant.dienst.soort_selectie,
            leveringsautorisatieIdentificatie=grant.leveringsautorisatie.id,
            dienstIdentificatie=grant.dienst.id,
            selectietaakIdentificatie=self.taak,
            selectieDatum=datum.systeemdatum(self.now),
            peilmomentMaterieelResultaat=asked and asked.materieel,
            peilmomentFormeelResultaat=asked and datum.tijdstip(asked.formeel),
        )
        stuur = stuurgegevens(self.referentienummer(volgnummer), self.now, to=grant.partij.code)
        return DECLARATION + start(RESULTAATSET) + stuur + element("selectiekenmerken", kenmerken)
