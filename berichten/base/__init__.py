"""What every other package needs: errors, dates, numbers, and reading text, XML and TOML."""

from berichten.base import causes, datum, limits, mending, mtom, nummers, ods, package, table, text, toml, workbook, xml
from berichten.base.causes import Cause, cause_of
from berichten.base.datum import ETERNITY, NEDERLAND, UNKNOWN, earliest, latest, systeemdatum
from berichten.base.errors import BrpError, InputError, NoPersonsError, did_you_mean
from berichten.base.nummers import is_bsn
from berichten.base.toml import Misplaced
from berichten.base.toml_lines import Place
from berichten.base.xml import BRP, ENTITIES, NAMESPACE, Node, escape, local, sniff, unlabelled

__all__ = [
    "BRP",
    "ENTITIES",
    "ETERNITY",
    "NAMESPACE",
    "NEDERLAND",
    "UNKNOWN",
    "BrpError",
    "Cause",
    "InputError",
    "Misplaced",
    "NoPersonsError",
    "Node",
    "Place",
    "cause_of",
    "causes",
    "datum",
    "did_you_mean",
    "earliest",
    "escape",
    "is_bsn",
    "latest",
    "limits",
    "local",
    "mending",
    "mtom",
    "nummers",
    "ods",
    "package",
    "sniff",
    "systeemdatum",
    "table",
    "text",
    "toml",
    "unlabelled",
    "workbook",
    "xml",
]
