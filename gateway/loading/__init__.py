"""Loading persons and their changes, from any format.

A message goes through these modules, and `docs/laden.md` gives each rule with an example:

1. `files`, `reading` and `staged` read and check all input of a load, and `loads` feeds it to the rest.
2. `arrivals` gives each message its identity, and knows a repeat by the journal.
3. `intake` takes it in. For a whole list, `identity` says who it is, from a `profile`. For a change, `changes` does.
4. `proof` says whether it may replace what is stored, from what `versions` and the journal know of their order.
5. `persons` stores the result, and `followers` sees to it that partners hear of it.

What is not certain waits in `holding`, where a bar in it counts at once (`precautions`). `settling` has what the
operator can do about it.
"""

from gateway.levering.pending import EXCLUSIVE, OnChange, deliver_pending, keep_delivering
from gateway.loading.arrivals import Envelope
from gateway.loading.files import person_files, read_files, require_deliverable_persoon
from gateway.loading.followers import Followers, Nobody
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
from gateway.loading.reading import Findings
from gateway.loading.settling import Choice, Conflict, conflict, drop, held_change, retry, settle
from gateway.store.journal import Outcome, endings, summary
from gateway.store.last_load import LastLoad, last_load, record_load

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
    "endings",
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
