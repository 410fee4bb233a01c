"""Searching: what a zoekvraag must keep to, and whether a person meets it."""

from berichten.zoeken import zoekcriteria
from berichten.zoeken.matching import ADRES, BAG_ID, Criterium, Optie, Zoekvraag, fold, rows_that_count
from berichten.zoeken.zoekcriteria import Gevraagd

__all__ = [
    "ADRES",
    "BAG_ID",
    "Criterium",
    "Gevraagd",
    "Optie",
    "Zoekvraag",
    "fold",
    "rows_that_count",
    "zoekcriteria",
]
