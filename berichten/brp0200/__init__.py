"""BRP0200: reading person files, and writing persons and the messages around them."""

from berichten.brp0200 import mending, messages, pieces, resultaatset
from berichten.brp0200.levering import persoon_for
from berichten.brp0200.meldingen import WAARSCHUWINGEN, Melding
from berichten.brp0200.messages import DECLARATION, Sleutels, element, fields
from berichten.brp0200.reader import read_each, read_persoon
from berichten.brp0200.resultaatset import TAIL, Kenmerken
from berichten.brp0200.salvage import InvalidPersoon, salvaged
from berichten.brp0200.writer import write_for_person_file, write_persoon

__all__ = [
    "DECLARATION",
    "TAIL",
    "WAARSCHUWINGEN",
    "InvalidPersoon",
    "Kenmerken",
    "Melding",
    "Sleutels",
    "element",
    "fields",
    "mending",
    "messages",
    "persoon_for",
    "pieces",
    "read_each",
    "read_persoon",
    "resultaatset",
    "salvaged",
    "write_for_person_file",
    "write_persoon",
]
