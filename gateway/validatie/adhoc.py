"""The check of a request or a reply of the ad hoc service."""

from collections.abc import Iterator

from berichten.base import Node
from gateway.adhoc import schema
from gateway.schemas import Schemas
from gateway.validatie.problem import Finding


def findings(message: Node, schemas: Schemas) -> Iterator[Finding]:
    """What our own schema refuses. `--xsd` has no effect, because the official one is only a part of a WSDL."""
    yield from (Finding(node, "XSD", error.cause) for node, error in schema.refusals(message))
