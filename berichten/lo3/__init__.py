"""LO3, the register's own format: reading its files, applying its changes, and converting a list to a person."""

from berichten.lo3.cells import DAMAGED_VALUE
from berichten.lo3.changes import DoesNotFit, apply_change
from berichten.lo3.changes.opschorting import caught_up
from berichten.lo3.conversion import convert, rubriekwaarden, silent_about, stillborn
from berichten.lo3.conversion.relaties import is_stillborn
from berichten.lo3.elementen import CATEGORIEEN, ELEMENTEN, Form, rubriek
from berichten.lo3.erasure import between_lists, emptied, historic, is_erased, names_erased
from berichten.lo3.model import (
    CHANGES,
    HANDLED,
    HISTORIE,
    WHOLE_LISTS,
    Bericht,
    Item,
    Lijst,
    Origin,
    Rij,
    Skipped,
    only,
)
from berichten.lo3.reader import (
    SUFFIXES,
    is_lo3,
    json_item,
    opened,
    parse,
    parse_each,
    placeholder,
    read,
    split,
    split_file,
)

__all__ = [
    "CATEGORIEEN",
    "CHANGES",
    "DAMAGED_VALUE",
    "ELEMENTEN",
    "HANDLED",
    "HISTORIE",
    "SUFFIXES",
    "WHOLE_LISTS",
    "Bericht",
    "DoesNotFit",
    "Form",
    "Item",
    "Lijst",
    "Origin",
    "Rij",
    "Skipped",
    "apply_change",
    "between_lists",
    "caught_up",
    "convert",
    "emptied",
    "historic",
    "is_erased",
    "is_lo3",
    "is_stillborn",
    "json_item",
    "names_erased",
    "only",
    "opened",
    "parse",
    "parse_each",
    "placeholder",
    "read",
    "rubriek",
    "rubriekwaarden",
    "silent_about",
    "split",
    "split_file",
    "stillborn",
]
