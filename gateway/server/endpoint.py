"""What an endpoint declares. Identity, limits, audit and archive are the same for all, and not its concern."""

from collections.abc import Callable, Sequence
from typing import Literal, NamedTuple

from berichten.base import NAMESPACE, Node
from gateway.brp0200 import Verzoek
from gateway.diensten.request import Request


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


class Endpoint(NamedTuple):
    """An address at which the gateway offers SOAP operations. The defaults are those of BRP0200."""

    route: str
    wsdl: Callable[[str], bytes]
    """Gives the WSDL for a service at the given address."""
    operations: Sequence[str]
    """The names of the root elements of the requests that it answers."""
    request: type[Request] = Verzoek
    """Reads and answers a message. It may raise Fault, InputError or NotAuthorised."""
    namespace: str = NAMESPACE
    as_fault: Callable[[Exception, Request], Fault | None] = lambda error, request: None
    """Gives the protocol's own fault for an error, if it has one."""
    declines: Callable[[Node], bool] = lambda message: False
    """Whether `request` has a fault of its own for a message that is not among the operations."""
    for_bron: bool = False
    """A partij with `bron = true` may send larger messages here."""
    has_login: bool = False
    """A request names its user by HTTP Basic."""

    def offers(self, message: Node) -> bool:
        namespace, _, name = str(message.tag)[1:].rpartition("}")
        return namespace == self.namespace and name in self.operations
