"""The element catalogue: each object, group and attribute of a person, stated once."""

from berichten.catalogus.elementen import ELEMENTEN, Element, Elementsoort
from berichten.catalogus.model import Attribuut, Autorisatiesoort, Historie, Part
from berichten.catalogus.persoon import AFNEMERINDICATIE, GEGEVEN_IN_ONDERZOEK, ONDERZOEK, PERSOON
from berichten.catalogus.types import Basistype, Type
from berichten.catalogus.verantwoording import ACTIE, BRON, GEDEBLOKKEERDE_MELDING, HANDELING

__all__ = [
    "ACTIE",
    "AFNEMERINDICATIE",
    "BRON",
    "ELEMENTEN",
    "GEDEBLOKKEERDE_MELDING",
    "GEGEVEN_IN_ONDERZOEK",
    "HANDELING",
    "ONDERZOEK",
    "PERSOON",
    "Attribuut",
    "Autorisatiesoort",
    "Basistype",
    "Element",
    "Elementsoort",
    "Historie",
    "Part",
    "Type",
]
