"""The one way in: who asks, may they, which person, and what is recorded.

Each protocol (BRP0200, StUF and the ad hoc service) has a subclass of `Request` that adds its reading and writing.
"""

import uuid
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from contextlib import nullcontext
from dataclasses import KW_ONLY, dataclass
from datetime import datetime
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import sqlalchemy as sa

from berichten.autorisatie import Autorisatie, Grant, Identity, SoortDienst
from berichten.base import Node, datum
from berichten.brp0200 import Sleutels
from berichten.catalogus import PERSOON
from berichten.expressies import Context
from berichten.regels import Reason, Trace, Withheld, leverbaar
from gateway.diensten.outcomes import Unanswered, Unidentified
from gateway.doorvragen.masker import Wanted
from gateway.limits import DEFAULT_LIMITS, Limits
from gateway.schemas import OUR_SCHEMAS, SchemaError, Schemas
from gateway.sleutels import Masker
from gateway.store import Store, doorgevraagd, personen, protocol
from gateway.store.personen import Stored

if TYPE_CHECKING:  # Most commands pass no question on, and start quicker without these.
    from gateway.diensten.register import Register
    from gateway.doorvragen.client import Aside, Client

_STEMPELS = 2**32
"""A key has room for this many stempels, so a longer number goes on in the place of the id."""


class Sender(NamedTuple):
    """Whom a message says that it is from, and its own number. What it does not say is empty."""

    partij: str = ""
    referentienummer: str = ""


class Operation(NamedTuple):
    """What a request asks for."""

    run: Callable[[], bytes]
    """Gives the reply. If it raises, nothing that it wrote is kept."""
    writes: bool = False


class Reply(NamedTuple):
    """The reply to a request. It may leave only after its `aantekeningen` are stored. A one-way one has no `xml`."""

    xml: bytes
    referentienummer: str
    regels: Sequence[str] = ()
    aantekeningen: Sequence[protocol.Aantekening] = ()


class Login(NamedTuple):
    """The user and password of HTTP Basic. The default names nobody."""

    gebruiker: str = ""
    wachtwoord: str = ""
    is_vouched_for: bool = False
    """The operator asks in this user's name with `replay`, so that no password is needed."""


@dataclass
class Request(ABC):
    """One request, from the message as it came to its reply. A dienst adds to `regels` and `aantekeningen`."""

    message: Node
    store: Store
    autorisatie: Autorisatie
    now: datetime
    identity: Identity
    _: KW_ONLY
    login: Login = Login()  # noqa: RUF009
    commit: bool = True
    """Whether what the request changes in the store is kept."""
    strict: bool = False
    """Whether to refuse what is not valid, and mend nothing."""
    asks_register: bool = False
    """Whether a partner can follow somebody who is not in the store, because the gateway sends to the register."""
    client: "Client | None" = None
    """The register's ad hoc service, if a toegang with `doorvragen` can have its questions passed on."""
    aside: "Aside" = nullcontext
    schemas: Schemas = OUR_SCHEMAS
    trace: Trace | None = None
    limits: Limits = DEFAULT_LIMITS

    def __post_init__(self) -> None:
        self.today = datum.systeemdatum(self.now)
        self.referentienummer = str(uuid.uuid4())
        """The number of the reply."""
        self.partij = ""
        """The code of the partij that asks. It is known once a dienst has been authorised, or sooner."""
        self.grant: Grant | None = None
        """A grant of the toegang that the request uses or tries to use. It is for the archive, and proves no right."""
        self.refused: str | None = None
        """The cause for the archive, if a normal reply refuses the request. It quotes nothing from the request."""
        self.regels: list[str] = []
        """The codes of the errors and warnings in the reply, for the log."""
        self.aantekeningen: list[protocol.Aantekening] = []
        self.register: Register | None = None
        """Where the dienst finds the persons that the copy cannot give, once it has called `may_pass_on`."""

    def answer(self) -> Reply:
        """Answer the request. Raises InputError for a message that gets a fault in place of a reply."""
        operation = self.read()
        self.secret = self.store.secret
        xml = self._run(operation)
        if self.register and self.commit:
            self.register.remember_protocolled()
        return Reply(xml, self.referentienummer, self.regels, self.aantekeningen)

    def _run(self, operation: Operation) -> bytes:
        """Run the operation, and run it again after each question that it has for the register."""
        while True:
            try:
                with self.store.write(commit=self.commit) if operation.writes else self.store.read() as db:
                    self.db: sa.Connection = db
                    return operation.run()
            except Unanswered as unanswered:
                assert self.register
                self.register.ask(unanswered.vraag)

    def validate_or_mend(self, mended: Callable[[Node], Node]) -> None:
        """Validate the message. If it is not valid as it came, go on with a mended copy, which must be."""
        try:
            self.validate(self.message)
        except SchemaError:
            if self.strict:
                raise
            self.message = mended(self.message)
            self.validate(self.message)

    # What a protocol adds.

    @abstractmethod
    def sender(self) -> Sender:
        """Whom the message says it is from, for the log, the rate limit and the archive. This never raises."""

    @abstractmethod
    def read(self) -> Operation:
        """Mends and validates `message`, and tells what it asks for."""

    @abstractmethod
    def validate(self, message: Node) -> None:
        """Raises InputError for a request or a reply that the XSD refuses."""

    @abstractmethod
    def authorise(self, soort: SoortDienst) -> Grant:
        """The grant under which the sender may have this dienst. It raises if there is none."""

    # Which person.

    @cached_property
    def masker(self) -> Masker:
        assert self.partij
        return Masker(self.secret, self.partij, self.now)

    def may_pass_on(self, grant: Grant, wanted: Callable[[], Wanted]) -> None:
        """Let the rest of this request find persons at the register too, if its toegang has `doorvragen`."""
        if self.client and grant.toegang.doorvragen and not self.register:
            from gateway.diensten.register import Register

            self.register = Register(self, self.client, grant, wanted())

    def by_number(self, column: str, number: str, *, for_update: bool = False) -> list[Stored]:
        """The persons whose current `bsn` or `anummer` this is, whatever the authorisation. Pass them to `only_one`."""
        if self.register:
            return self.register.by_number(column, number)
        return personen.find(self.db, column, number, for_update=for_update)

    def sleutels(self, stored: Stored) -> Sleutels:
        """The masked keys of a person. Those of somebody who is not stored hold their number in place of an id."""
        if stored.id > 0:
            return self.masker.sleutels(stored.id, stored.stempel)
        return self.masker.sleutels(-1 - stored.kenmerk // _STEMPELS, stored.kenmerk % _STEMPELS)

    def by_sleutel(self, sleutel: str, *, for_update: bool = False) -> list[Stored]:
        """The person of a masked key that this partij got, unless the key has expired or the person has changed."""
        persoon_id, stempel = self.masker.unmask(sleutel) or (0, 0)
        if persoon_id < 0:
            kenmerk = (-1 - persoon_id) * _STEMPELS + stempel
            return self.by_number(*doorgevraagd.number_of(kenmerk), for_update=for_update)
        found = personen.find(self.db, "id", persoon_id, for_update=for_update)
        return [each for each in found if each.stempel == stempel]

    def only_one(self, found: Iterable[Stored], grant: Grant) -> Stored:
        """The one person who has a number or key and may be delivered (LV.1.CPI). Raises Unidentified.

        A number that two standing persons share names neither, even if the partner may have only one of them.
        """
        judged = [(each, self.why_not(each, grant)) for each in found]
        standing = [(each, reason) for each, reason in judged if not leverbaar.r1538_r1539_exists(each.persoonslijst)]
        if len(standing) != 1:
            raise Unidentified("R1403")
        stored, reason = standing[0]
        if reason:
            raise Unidentified("R1339" if reason == leverbaar.R1983 else "R1403")
        return stored

    def why_not(self, stored: Stored, grant: Grant) -> Reason | None:
        return self.withheld(stored, leverbaar.why_not(Context(self.now, persoon=stored.persoonslijst), grant))

    def withheld(self, stored: Stored, reason: Reason | None) -> Reason | None:
        """Passes on the reason, if there is one, why a whole person is left out."""
        if reason and self.trace:
            self.trace(Withheld(PERSOON, stored.persoonslijst, reason))
        return reason

    # What is recorded.

    def record(
        self,
        grant: Grant,
        told: Iterable[Stored],
        periode: protocol.Periode,
        scope: Iterable[str] = (),
        delen: Iterable[Iterable[str]] | None = None,
    ) -> None:
        """Note for the protocollering (LV.1.PB) of whom the reply tells, and in `delen` which parts of each."""
        self.aantekeningen += protocol.aantekeningen(
            grant, told, self.referentienummer, self.now, periode, scope=scope, delen=delen
        )
