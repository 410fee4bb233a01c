"""Loading persons and their changes, from any format.

A message is a *whole list*, which holds all of a person (an Ag11, say, or a BRP0200 person), or a *change* (a Gv01,
Wa11 or Ng01). A *bar* is a verstrekkingsbeperking, and to *lift* it is to end it.

A message goes through these modules, and `docs/explanation/laden.md` gives each rule with an example:

1. `files`, `reading` and `staged` read and check all input of a load, and `loads` feeds it to the rest.
2. `arrivals` gives each message a key, and finds in the journal whether it has come before.
3. `intake` takes it in. `identity` says whom a whole list is about, from a `profile`; `changes` does so for a change.
4. `proof` says whether it may replace what is stored, from what `versions` and the journal know of their order.
5. `persons` stores the result, and `followers` sees to it that partners hear of it.

What is not certain waits in `holding`, where a bar in it counts at once (`precautions`). `settling` has what the
operator can do about it. Say that a Gv01 bars somebody who is not stored yet. It is held; when the person's list comes,
`Intake.release` tries it again and it is applied, unless `proof.count_overtaken` shows that the list is later.
"""

from gateway.levering.pending import EXCLUSIVE, OnChange, deliver_pending, keep_delivering
from gateway.loading.arrivals import Envelope
from gateway.loading.files import person_files
from gateway.loading.followers import Followers, Nobody
from gateway.loading.loads import (
    InvalidInput,
    Loaded,
    apply,
    checked_files,
    load_files,
    load_personen,
    receive,
)
from gateway.loading.reading import Findings
from gateway.loading.settling import Choice, Conflict, conflict, drop, held_change, retry, settle
from gateway.store.journal import Entry, Outcome, endings, summary
from gateway.store.last_load import LastLoad, last_load, record_load

__all__ = [
    "EXCLUSIVE",
    "Choice",
    "Conflict",
    "Entry",
    "Envelope",
    "Findings",
    "Followers",
    "InvalidInput",
    "LastLoad",
    "Loaded",
    "Nobody",
    "OnChange",
    "Outcome",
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
    "receive",
    "record_load",
    "retry",
    "settle",
    "summary",
]
