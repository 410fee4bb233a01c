"""A koppelvlak is the protocol in which an application gets its deliveries: BRP0200 or StUF.

This module has what the two have in common. A koppelvlak only writes and reads; who gets what is decided before.
"""

from collections.abc import Collection
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple, Protocol

import sqlalchemy as sa

from berichten.autorisatie import Grant
from berichten.base import Node
from berichten.regels import Besluit, Trace, Wijziging
from gateway.store import outbox
from gateway.store.personen import Stored


class Aanleiding(StrEnum):
    """What causes a delivery."""

    HANDELING = "handeling"
    """One administratieve handeling."""
    VERSCHIL = "verschil"
    """A person who is new to the store, a change that no new handeling accounts for, or a fill."""
    PLAATSING = "plaatsing"
    """The application has begun to follow the person."""
    SYNCHRONISATIE = "synchronisatie"
    """The application has asked for the person again."""
    VERWIJDERING = "verwijdering"
    """The application has stopped following the person."""


class Levering(NamedTuple):
    """A delivery that has been decided. Its persons are whole: the koppelvlak must put them through the pipeline."""

    grant: Grant
    stored: Stored
    """The person as it is in the store, which may be later than the version that `wijziging` leads to."""
    aanleiding: Aanleiding
    besluit: Besluit
    wijziging: Wijziging
    now: datetime
    secret: bytes
    trace: Trace | None = None

    def afresh(self) -> "Levering":
        """The same delivery as a whole person, for an application that cannot apply it as a change."""
        return self._replace(besluit=self.besluit.afresh())


class Bericht(NamedTuple):
    """A message that has been written."""

    soort: str
    referentienummer: str
    xml: bytes
    """What goes in the SOAP body."""
    delen: Collection[str] | None = None
    """The tags of the person's parts that it tells of, for the protocollering."""
    removes: bool = False
    """Whether it tells the application to remove the person, as a StUF V does."""


class Koppelvlak(Protocol):
    """What `brp0200.py` and `stuf.py` each provide. `koppelvlakken.py` says which of them a toegang has."""

    names_dienst: bool
    """Whether a message says which dienst caused it. If not, two diensten of one bundel tell of a change only once."""

    def write(self, db: sa.Connection, levering: Levering) -> Bericht | None:
        """Write the message, or give None if the application may see nothing of it. This changes nothing in `db`."""

    def soap_action(self, entry: outbox.Entry) -> str:
        """Give the SOAPAction under which this message is posted."""

    def prepare(self, db: sa.Connection, entry: outbox.Entry, grant: Grant, bericht: bytes) -> bytes:
        """Give the message as it goes out. This is asked before each try, and the result is stored for the next."""

    def refusal(self, answer: Node | None, entry: outbox.Entry) -> str | None:
        """Say why an answer without an HTTP error or a SOAP fault still refuses the message, or give None.

        `answer` is None when the answer is empty. The text never quotes the application, which may name the person.
        """
