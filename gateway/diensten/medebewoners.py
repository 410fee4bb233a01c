"""Finding who lived at the same address on one day."""

from dataclasses import replace
from datetime import date, datetime

from berichten.autorisatie import Historievorm, Rechten
from berichten.catalogus import PERSOON
from berichten.persoon import Waarden
from berichten.regels import Historiefilter
from berichten.zoeken import ADRES, BAG_ID, Criterium, Optie, Zoekvraag, rows_that_count
from gateway.diensten.finder import Finder
from gateway.store.personen import Stored

VERBLIJFPLAATS_ID = "identificatiecodeAdresseerbaarObject"
_UNKNOWN_ID = "0" * 16
"""The register's value for a BAG id that it does not know. Persons all over the country have it."""
_NEEDED = ("postcode", "huisnummer")
_HUIS = (*_NEEDED, "huisletter", "huisnummertoevoeging", "locatieTenOpzichteVanAdres")
_BIJHOUDING = PERSOON.child["bijhouding"]
_AARD = "nadereBijhoudingsaardCode"
TESTED = (*map(ADRES.element_naam, (BAG_ID, VERBLIJFPLAATS_ID, *_HUIS)), _BIJHOUDING.element_naam(_AARD))
"""The attributes that decide who lives with whom."""


class Peilmoment:
    """What held for a person on one day (R2390, R2395)."""

    def __init__(self, rechten: Rechten, day: date, now: datetime) -> None:
        self.historiefilter = Historiefilter(Historievorm.GEEN, day, now)
        # Like R1539, whether someone may be delivered does not depend on what the partner may see of the bijhouding.
        self.rechten = replace(rechten, materiele_historie=rechten.materiele_historie | {str(_BIJHOUDING.groep)})
        self._rows = rows_that_count(self.rechten, TESTED, self.historiefilter, beknopt=True)

    def vraag(self, criteria: list[Criterium]) -> Zoekvraag:
        return Zoekvraag(criteria, self.rechten, self.historiefilter, beknopt=True)

    def adres(self, stored: Stored) -> Waarden:
        return self._row(stored, ADRES.tag)

    def bijhoudingsaard(self, stored: Stored) -> str | None:
        """The nadere bijhoudingsaard: A for a list that is kept up, or else why it is suspended."""
        return self._row(stored, _BIJHOUDING.tag).get(_AARD)

    def _row(self, stored: Stored, group: str) -> Waarden:
        return next((row.waarden for row in self._rows(stored.persoonslijst).rows(group)), {})

    def bewoners(self, finder: Finder, adres: Waarden, id_tag: str) -> list[Stored]:
        """R2384: all who may be delivered and have the BAG id that `adres` has under `id_tag`, in the order of R1568.

        Where that id is missing or unknown, the postcode and the whole house number must be the same.
        """
        tags = (id_tag,) if adres.get(id_tag, _UNKNOWN_ID) != _UNKNOWN_ID else _HUIS
        if tags is _HUIS and not all(tag in adres for tag in _NEEDED):
            return []
        criteria = [
            Criterium(ADRES.element_naam(tag), adres.get(tag, ""), Optie.EXACT if tag in adres else Optie.LEEG)
            for tag in tags
        ]
        return sorted((stored for stored, _ in finder.find(self.vraag(criteria))), key=lambda stored: stored.id)
