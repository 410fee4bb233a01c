"""LO3, the register's own format: reading its files, applying its changes, and converting a list to a person."""

from berichten.lo3.elementen import CATEGORIEEN, ELEMENTEN, rubriek
from berichten.lo3.model import CHANGES, HANDLED, WHOLE_LISTS, Bericht, Lijst, Origin, Rij, Skipped

__all__ = [
    "CATEGORIEEN",
    "CHANGES",
    "ELEMENTEN",
    "HANDLED",
    "WHOLE_LISTS",
    "Bericht",
    "Lijst",
    "Origin",
    "Rij",
    "Skipped",
    "rubriek",
]
