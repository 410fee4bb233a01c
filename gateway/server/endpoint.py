"""What an endpoint declares. Identity, limits, audit and archive are the same for all, and not its concern."""

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Literal, NamedTuple

from berichten.autorisatie import Autorisatie, Identity
from berichten.base import BRP, NAMESPACE, Node
from berichten.brp0200 import messages
from gateway import diensten
from gateway.schemas import Schemas
from gateway.store import Store
from gateway.store.protocol import Aantekening


class Fault(Exception):
    """A SOAP fault. The sender gets `text` and the XML in `detail`; the log gets `reason`, which quotes no request."""

    def __init__(
        self,
        text: str,
        *,
        code: Literal["Client", "Server", "VersionMismatch", "MustUnderstand"] = "Client",
        reason: str = "",
        detail: bytes = b"",
        status: int | None = None,
    ) -> None:
        super().__init__(text)
        self.text, self.code, self.reason, self.detail, self.status = text, code, reason, detail, status


def refusal(text: str, status: int | None = None) -> Fault:
    """A Client fault whose text quotes nothing from the request."""
    return Fault(text, reason=text, status=status)


class Call(NamedTuple):
    """A request that has passed its endpoint's check."""

    message: Node
    store: Store
    autorisatie: Autorisatie
    now: datetime
    identity: Identity


class Answer(NamedTuple):
    xml: bytes
    """The content of the SOAP body. A one-way operation has none."""
    referentienummer: str
    aantekeningen: Sequence[Aantekening] = ()
    """These are on disk before `xml` leaves."""
    regels: Sequence[str] = ()
    """The codes of the meldingen, for the log."""
    outcome: Literal["answered", "refused"] = "answered"


class Sender(NamedTuple):
    """What a message says of itself."""

    partij: str = ""
    referentienummer: str = ""


def _brp_sender(message: Node) -> Sender:
    values = {child.tag: child.text or "" for head in message[:1] for child in head}
    return Sender(values.get(BRP + "zendendePartij", ""), values.get(BRP + "referentienummer", ""))


def _dienst(call: Call) -> Answer:
    reply = diensten.answer(*call)
    regels = [melding.regel for melding in reply.meldingen]
    is_refused = messages.verwerking(reply.meldingen) == "Foutief"
    return Answer(
        reply.xml, reply.referentienummer, reply.aantekeningen, regels, "refused" if is_refused else "answered"
    )


class Endpoint(NamedTuple):
    """The defaults are those of BRP0200. `check` and `handle` may raise Fault, InputError or NotAuthorised."""

    route: str
    wsdl: Callable[[str], bytes]
    """Gives the WSDL for a service at the given address."""
    operations: Sequence[str]
    """The names of the requests' root elements."""
    handle: Callable[..., Answer] = _dienst
    namespace: str = NAMESPACE
    check: Callable[[Schemas, Node], None] = Schemas.check
    """Validates a request, and with `validate_replies` a reply too."""
    sender: Callable[[Node], Sender] = _brp_sender
    """Gets a message that has not been checked yet."""
    settings: Sequence[str] = ()
    """The settings that `handle` gets after the call."""
    for_bron: bool = False
    """A partij with `bron = true` may send larger messages here."""
