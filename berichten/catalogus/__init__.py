"""The element catalogue: each object, group and attribute of a person, stated once."""

from berichten.catalogus import types
from berichten.catalogus.elementen import (
    ELEMENTEN,
    Element,
    Elementsoort,
    is_onderzoek_or_verantwoording,
    specialisations,
)
from berichten.catalogus.lo3 import (
    COUNTERPARTS,
    LO3_GEHEIM,
    LO3_GEZAG,
    LO3_NATIONALITEIT,
    LO3_ONDERZOEK,
    LO3_OPSCHORTING,
    LO3_PARTS,
    LO3_VERBLIJFPLAATS,
    LO3_VERTREK,
    LO3_VESTIGING,
    STAATLOOS,
    UNKNOWN_TEXT,
)
from berichten.catalogus.model import (
    FORMELE_HISTORIE,
    MATERIELE_HISTORIE,
    Attribuut,
    Autorisatiesoort,
    Historie,
    Part,
    tag_of,
)
from berichten.catalogus.persoon import AFNEMERINDICATIE, GEGEVEN_IN_ONDERZOEK, ONDERZOEK, PERSOON
from berichten.catalogus.rubrieken import (
    ONDERZOEK_ELEMENTS,
    RUBRIEKEN,
    WITHOUT_HISTORY,
    Mapped,
    investigated_by,
    rubrieken_by_attribuut,
)
from berichten.catalogus.suggesties import closest_element
from berichten.catalogus.types import HUISLETTER, Basistype, Type, digits, one_of, text
from berichten.catalogus.verantwoording import ACTIE, BRON, GEDEBLOKKEERDE_MELDING, HANDELING, HANDELING_HEAD
from berichten.catalogus.vormen import MEDEBEWONER, ZOEKRESULTAAT

__all__ = [
    "ACTIE",
    "AFNEMERINDICATIE",
    "BRON",
    "COUNTERPARTS",
    "ELEMENTEN",
    "FORMELE_HISTORIE",
    "GEDEBLOKKEERDE_MELDING",
    "GEGEVEN_IN_ONDERZOEK",
    "HANDELING",
    "HANDELING_HEAD",
    "HUISLETTER",
    "LO3_GEHEIM",
    "LO3_GEZAG",
    "LO3_NATIONALITEIT",
    "LO3_ONDERZOEK",
    "LO3_OPSCHORTING",
    "LO3_PARTS",
    "LO3_VERBLIJFPLAATS",
    "LO3_VERTREK",
    "LO3_VESTIGING",
    "MATERIELE_HISTORIE",
    "MEDEBEWONER",
    "ONDERZOEK",
    "ONDERZOEK_ELEMENTS",
    "PERSOON",
    "RUBRIEKEN",
    "STAATLOOS",
    "UNKNOWN_TEXT",
    "WITHOUT_HISTORY",
    "ZOEKRESULTAAT",
    "Attribuut",
    "Autorisatiesoort",
    "Basistype",
    "Element",
    "Elementsoort",
    "Historie",
    "Mapped",
    "Part",
    "Type",
    "closest_element",
    "digits",
    "investigated_by",
    "is_onderzoek_or_verantwoording",
    "one_of",
    "rubrieken_by_attribuut",
    "specialisations",
    "tag_of",
    "text",
    "types",
]
