"""The XSD check of the messages of the ad hoc service."""

from collections.abc import Iterator

from berichten.adhoc import LO3_NAMESPACE, NAMESPACE
from berichten.base import Node, local
from gateway.resources import XSD
from gateway.schemas import SchemaError, Validator, locate, one_line, schema_error, without_namespaces

_VALIDATOR = Validator(XSD / "adhoc.xsd")


def refusals(message: Node) -> Iterator[tuple[Node, SchemaError]]:
    """Each element that the schema refuses, with the error."""
    for entry in _VALIDATOR.refusals(message):
        node = locate(message, entry)
        yield node, schema_error(node, entry, _cause(node, entry.message))


def _cause(node: Node, said: str) -> str:
    """An element in the wrong namespace would otherwise be refused in favour of one with the same name."""
    if not str(node.tag).startswith((f"{{{NAMESPACE}}}", f"{{{LO3_NAMESPACE}}}")):
        return one_line(f"<{local(node)}> is not in the namespace {NAMESPACE}")
    return without_namespaces(said)


def check(message: Node) -> None:
    for _, error in refusals(message):
        raise error
