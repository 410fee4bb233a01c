"""Who may get what: the authorisation file, its grants, and the check of a request against them."""

from berichten.autorisatie.file import load_autorisatie, parse_autorisatie
from berichten.autorisatie.grant import Autorisatie, Grant
from berichten.autorisatie.model import Rol, SoortDienst, SoortSelectie
from berichten.autorisatie.toegang import Identity, NotAuthorised, authorise, first_usable

__all__ = [
    "Autorisatie",
    "Grant",
    "Identity",
    "NotAuthorised",
    "Rol",
    "SoortDienst",
    "SoortSelectie",
    "authorise",
    "first_usable",
    "load_autorisatie",
    "parse_autorisatie",
]
