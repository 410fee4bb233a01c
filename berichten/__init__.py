"""The message core as a library. The names below are its public interface; `docs/bibliotheek.md` describes them."""

from berichten.api import explain, volledigbericht
from berichten.autorisatie import Autorisatie, Grant, load_autorisatie
from berichten.errors import BrpError, InputError
from berichten.persoonslijst import Persoonslijst
from berichten.reader import read_personen
from berichten.regels.historiefilter import Historiefilter
from berichten.uitleg import Uitleg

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
