"""Who may get what: the authorisation file, its grants, and the check of a request against them."""

from berichten.autorisatie import rubrieken, tabel35, tabel35_rows
from berichten.autorisatie.exclusions import idle_exclusions
from berichten.autorisatie.file import load_autorisatie, parse_autorisatie
from berichten.autorisatie.grant import Autorisatie, Grant
from berichten.autorisatie.lijstrechten import Lijstrechten, lijstrechten_of
from berichten.autorisatie.model import (
    Dienst,
    Dienstbundel,
    Document,
    Historievorm,
    Leveringsautorisatie,
    Partij,
    Rol,
    SoortDienst,
    SoortSelectie,
    StufZender,
)
from berichten.autorisatie.rechten import Rechten, Vorm
from berichten.autorisatie.toegang import (
    Identity,
    NotAuthorised,
    authorise,
    first_usable,
    identity_fault,
    of_one_toegang,
)

__all__ = [
    "Autorisatie",
    "Dienst",
    "Dienstbundel",
    "Document",
    "Grant",
    "Historievorm",
    "Identity",
    "Leveringsautorisatie",
    "Lijstrechten",
    "NotAuthorised",
    "Partij",
    "Rechten",
    "Rol",
    "SoortDienst",
    "SoortSelectie",
    "StufZender",
    "Vorm",
    "authorise",
    "first_usable",
    "identity_fault",
    "idle_exclusions",
    "lijstrechten_of",
    "load_autorisatie",
    "of_one_toegang",
    "parse_autorisatie",
    "rubrieken",
    "tabel35",
    "tabel35_rows",
]
