"""The persoonslijst, its order and its stored form."""

from berichten.persoon import blob, packed
from berichten.persoon.erasure import EVERYTHING, Erasure, between_versions, emptied, is_erased, without_erased
from berichten.persoon.matching import content
from berichten.persoon.merge import CONVERSIE, MIGRATIEVOORZIENING, merge
from berichten.persoon.order import (
    VERWERKINGSSOORTEN,
    numeric,
    ordered,
    r1804_verantwoording,
    r1805_objects,
    r1806_history,
    sort_again,
    sorted_by,
)
from berichten.persoon.packed import Packed
from berichten.persoon.persoonslijst import (
    ACTIE_REFERENCES,
    ACTIE_VERVAL_TBV_MUTATIES,
    OUDER_AANDUIDING,
    RUBRIEKWAARDEN,
    TBV_MUTATIES,
    Persoonslijst,
    Voorkomen,
    Waarden,
    is_current,
    is_lapsed,
)
from berichten.persoon.sleutels import NewKey, random_keys

__all__ = [
    "ACTIE_REFERENCES",
    "ACTIE_VERVAL_TBV_MUTATIES",
    "CONVERSIE",
    "EVERYTHING",
    "MIGRATIEVOORZIENING",
    "OUDER_AANDUIDING",
    "RUBRIEKWAARDEN",
    "TBV_MUTATIES",
    "VERWERKINGSSOORTEN",
    "Erasure",
    "NewKey",
    "Packed",
    "Persoonslijst",
    "Voorkomen",
    "Waarden",
    "between_versions",
    "blob",
    "content",
    "emptied",
    "is_current",
    "is_erased",
    "is_lapsed",
    "merge",
    "numeric",
    "ordered",
    "packed",
    "r1804_verantwoording",
    "r1805_objects",
    "r1806_history",
    "random_keys",
    "sort_again",
    "sorted_by",
    "without_erased",
]
