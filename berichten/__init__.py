"""The message core as a library. The names below are its public interface; `docs/bibliotheek.md` describes them."""

from berichten.api import explain, volledigbericht
from berichten.autorisatie import Autorisatie, Grant, load_autorisatie
from berichten.base.errors import BrpError, InputError
from berichten.brp0200.reader import read_personen
from berichten.persoon.persoonslijst import Persoonslijst
from berichten.pipeline.uitleg import Uitleg
from berichten.regels.historiefilter import Historiefilter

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
