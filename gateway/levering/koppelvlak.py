"""What differs between the protocols in which a partner gets its deliveries. Who gets what is decided before."""

from collections.abc import Collection, Sequence
from datetime import datetime
from enum import StrEnum
from typing import NamedTuple, Protocol

import sqlalchemy as sa

from berichten.autorisatie import Grant
from berichten.base import Node
from berichten.persoon import Persoonslijst
from berichten.regels import Besluit, Trace, Wijziging
from gateway.store import outbox
from gateway.store.personen import Stored


class Aanleiding(StrEnum):
    HANDELING = "handeling"
    """One administratieve handeling."""
    VERSCHIL = "verschil"
    """A person who is new to the store, or a change that no new handeling accounts for."""
    PLAATSING = "plaatsing"
    SYNCHRONISATIE = "synchronisatie"
    VERWIJDERING = "verwijdering"
    """The partner has stopped following the person."""


class Levering(NamedTuple):
    """A delivery that has been decided. Its persons are whole: the koppelvlak must put them through the pipeline."""

    grant: Grant
    stored: Stored
    """The person as it is in the store, which may be later than `nieuw`."""
    aanleiding: Aanleiding
    besluit: Besluit
    """With melding R2586 the partner has just been barred, and may hear only who the person is."""
    wijziging: Wijziging
    now: datetime
    secret: bytes
    trace: Trace | None = None

    @property
    def nieuw(self) -> Persoonslijst:
        return self.wijziging.nieuw


class Bericht(NamedTuple):
    soort: str
    referentienummer: str
    xml: bytes
    """What goes in the SOAP body."""
    delen: Collection[str] | None = None
    """For the protocollering: the tags of the person's parts that it tells of."""


class Koppelvlak(Protocol):
    """One koppelvlak. `gateway.levering.koppelvlakken` says which a toegang has."""

    soap_action: str
    names_dienst: bool
    """If its messages do not, a partner cannot tell two diensten apart, and one bundel tells it of a change once."""

    def write(self, db: sa.Connection, levering: Levering) -> Sequence[Bericht]:
        """The messages in order; none if the partner may see nothing of it. It may be asked again for one delivery."""

    def prepare(self, db: sa.Connection, entry: outbox.Entry, grant: Grant, bericht: bytes) -> bytes:
        """The message as it goes out, asked before each try. What it gives is stored, for the next try."""

    def refusal(self, answer: Node | None, entry: outbox.Entry) -> str | None:
        """Why a whole 2xx answer that is no SOAP fault still does not mean taken. Never in the partner's own words.

        `answer` is what `answer.content` gives: None when there is nothing in it.
        """
