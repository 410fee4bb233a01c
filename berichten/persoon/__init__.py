"""The persoonslijst, its order and its stored form."""

from berichten.persoon import blob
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
from berichten.persoon.persoonslijst import (
    ACTIE_REFERENCES,
    ACTIE_VERVAL_TBV_MUTATIES,
    TBV_MUTATIES,
    Persoonslijst,
    Voorkomen,
    Waarden,
    is_current,
    is_lapsed,
)

__all__ = [
    "ACTIE_REFERENCES",
    "ACTIE_VERVAL_TBV_MUTATIES",
    "TBV_MUTATIES",
    "VERWERKINGSSOORTEN",
    "Persoonslijst",
    "Voorkomen",
    "Waarden",
    "blob",
    "is_current",
    "is_lapsed",
    "numeric",
    "ordered",
    "r1804_verantwoording",
    "r1805_objects",
    "r1806_history",
    "sort_again",
    "sorted_by",
]
