"""The register's ad hoc web service (LO 5.3.8): its messages, its search criteria, and what of a list may go."""

from berichten.adhoc import wachtwoord
from berichten.adhoc.criteria import Criterium, Zoekopdracht
from berichten.adhoc.cut import cut
from berichten.adhoc.messages import (
    LO3_NAMESPACE,
    NAMESPACE,
    Antwoord,
    Parameter,
    Vraag,
    is_adhoc,
    mended,
    read_antwoord,
    read_vraag,
    write_antwoord,
    write_password_changed,
    write_vraag,
)
from berichten.adhoc.resultaat import OMSCHRIJVINGEN, Refused, Resultaat
from berichten.adhoc.told import left_out, parts_told

__all__ = [
    "LO3_NAMESPACE",
    "NAMESPACE",
    "OMSCHRIJVINGEN",
    "Antwoord",
    "Criterium",
    "Parameter",
    "Refused",
    "Resultaat",
    "Vraag",
    "Zoekopdracht",
    "cut",
    "is_adhoc",
    "left_out",
    "mended",
    "parts_told",
    "read_antwoord",
    "read_vraag",
    "wachtwoord",
    "write_antwoord",
    "write_password_changed",
    "write_vraag",
]
