"""StUF-BG 03.10: questions about persons and their answers, and the kennisgevingen that tell of changes."""

from berichten.stuf import mending, times
from berichten.stuf.beeld import VORM, ZOEKVORM, Beelden
from berichten.stuf.faults import Fout
from berichten.stuf.indicatie import Indicatie, bv03, fo03
from berichten.stuf.kennisgeving import Kennisgever, Kennisgeving, Sleutels
from berichten.stuf.lo3 import as_listed
from berichten.stuf.model import attributes
from berichten.stuf.namen import Namen, built_in_namen
from berichten.stuf.namespaces import BG, BG_NAMESPACE, STUF, STUF_NAMESPACE, VRAGEN
from berichten.stuf.scope import elements_by_source, sources_of
from berichten.stuf.selectie import NUMMERS, Criterium, is_hidden, sort_key
from berichten.stuf.source import View
from berichten.stuf.stuurgegevens import (
    BERICHTCODES,
    ENTITEITTYPEN,
    Kop,
    is_stuf,
    require_version,
    with_tijdstip_bericht,
)
from berichten.stuf.told import parts_told
from berichten.stuf.vraag import Result, Vraag
from berichten.stuf.writer import Writer

__all__ = [
    "BERICHTCODES",
    "BG",
    "BG_NAMESPACE",
    "ENTITEITTYPEN",
    "NUMMERS",
    "STUF",
    "STUF_NAMESPACE",
    "VORM",
    "VRAGEN",
    "ZOEKVORM",
    "Beelden",
    "Criterium",
    "Fout",
    "Indicatie",
    "Kennisgever",
    "Kennisgeving",
    "Kop",
    "Namen",
    "Result",
    "Sleutels",
    "View",
    "Vraag",
    "Writer",
    "as_listed",
    "attributes",
    "built_in_namen",
    "bv03",
    "elements_by_source",
    "fo03",
    "is_hidden",
    "is_stuf",
    "mending",
    "parts_told",
    "require_version",
    "sort_key",
    "sources_of",
    "times",
    "with_tijdstip_bericht",
]
