"""The message core as a library.

The names below are its public interface; `docs/reference/bibliotheek.md` describes them.
"""

from berichten.api import explain, read_personen, volledigbericht
from berichten.autorisatie import Autorisatie, Grant, load_autorisatie
from berichten.base import BrpError, InputError
from berichten.persoon import Persoonslijst
from berichten.pipeline import Uitleg
from berichten.regels import Historiefilter

__all__ = [
    "Autorisatie",
    "BrpError",
    "Grant",
    "Historiefilter",
    "InputError",
    "Persoonslijst",
    "Uitleg",
    "explain",
    "load_autorisatie",
    "read_personen",
    "volledigbericht",
]
