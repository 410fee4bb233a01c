"""Loading persons and their changes, from any format.

Files are read into a spool (`reading`, `staged`). Then `intake` takes each person or message in: `identity` says who
it is, `versions` whether it is news, `register` stores it and `followers` sees to it that partners hear of it. What
is unclear is kept for the operator (`settling`).
"""

from gateway.loading.arrivals import Envelope
from gateway.loading.files import person_files, read_files, require_deliverable_persoon
from gateway.loading.followers import EXCLUSIVE, Followers, Nobody, OnChange, deliver_pending, keep_delivering
from gateway.loading.last import LastLoad, last_load, record_load
from gateway.loading.loads import (
    InvalidInput,
    Loaded,
    Received,
    apply,
    checked_files,
    load_files,
    load_personen,
    receive,
)
from gateway.loading.outcome import Outcome, summary
from gateway.loading.reading import Findings
from gateway.loading.settling import Choice, Conflict, conflict, drop, held_change, retry, settle

__all__ = [
    "EXCLUSIVE",
    "Choice",
    "Conflict",
    "Envelope",
    "Findings",
    "Followers",
    "InvalidInput",
    "LastLoad",
    "Loaded",
    "Nobody",
    "OnChange",
    "Outcome",
    "Received",
    "apply",
    "checked_files",
    "conflict",
    "deliver_pending",
    "drop",
    "held_change",
    "keep_delivering",
    "last_load",
    "load_files",
    "load_personen",
    "person_files",
    "read_files",
    "receive",
    "record_load",
    "require_deliverable_persoon",
    "retry",
    "settle",
    "summary",
]
