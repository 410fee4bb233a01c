"""Where a message comes from."""

from datetime import datetime
from typing import NamedTuple


class Envelope(NamedTuple):
    """What the mailbox says about a message, apart from its content."""

    afzender: int | None
    bericht_id: str
    soort: str
    """Its type as the mailbox lists it, such as Gv01 or Ha01."""
    volgnummer: int | None = None
    asked: datetime | None = None
    """When we sent the question to which this whole list is the complete answer."""
