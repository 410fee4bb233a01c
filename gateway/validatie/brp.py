"""All checks of a BRP0200 message."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, cast

from lxml import etree

from berichten.base import BRP, Node, xml
from gateway.schemas import SchemaError, Schemas, explain, is_unexpected, locate, require_known
from gateway.validatie import order, references
from gateway.validatie.persoon import Persoon
from gateway.validatie.problem import Finding

if TYPE_CHECKING:
    import xmlschema

_NS = {"brp": xml.NAMESPACE}
_SELECTED = "brp:geselecteerdePersonen/brp:geselecteerdePersoon"
_PERSONEN = etree.XPath(
    f"(brp:personen | brp:synchronisatie/brp:bijgehoudenPersonen | {_SELECTED})/brp:persoon", namespaces=_NS
)
# The XSD itself refuses the other containers outside a person when they are empty.
_EMPTY = etree.XPath(f"(brp:geselecteerdePersonen | {_SELECTED} | {_SELECTED}/brp:meldingen)[not(*)]", namespaces=_NS)


def findings(message: Node, schemas: Schemas) -> Iterator[Finding]:
    try:
        require_known(message)
    except SchemaError as error:
        yield Finding(message, "XSD", error.cause)
        return
    yield from _against_xsd(message, schemas)
    yield from map(_r1980_empty, _EMPTY(message))
    yield from references.of_meldingen(message)
    for persoon in map(Persoon, _PERSONEN(message)):
        yield from map(_r1980_empty, persoon.empty)
        yield from order.findings(persoon)
        yield from references.of_persoon(persoon)


def _r1980_empty(container: Node) -> Finding:
    return Finding(container, "R1980", f"<{xml.local(container)}> is an empty container")


def _against_xsd(message: Node, schemas: Schemas) -> Iterator[Finding]:
    skipped: set[Node] = set()
    unexpected: set[Node] = set()
    told: set[Finding] = set()
    for entry in schemas.refusals(message):
        node = locate(message, entry)
        # An attribute without its prefix is both not allowed and missing, which is one fault.
        if (finding := Finding(node, "XSD", explain(node, entry))) not in told:
            told.add(finding)
            yield finding
        if is_unexpected(entry):
            unexpected.add(node)
            skipped.update(each for sibling in (node, *node.itersiblings()) for each in sibling.iter())
    if not skipped:
        return
    # xmlschema is far slower, but it goes on where libxml2 gave up.
    for error in _thorough(schemas.files[str(message.tag)]).iter_errors(message):  # type: ignore[arg-type]
        child = getattr(error, "invalid_child", None)
        node = cast(Node, error.elem if child is None else child)
        if node in skipped and child not in unexpected:
            yield Finding(node, "XSD", f"<{xml.local(node)}>: {error.reason}".replace(BRP, "brp:").removesuffix("."))


@cache
def _thorough(file: Path) -> "xmlschema.XMLSchema":
    import xmlschema

    return xmlschema.XMLSchema(str(file), validation="lax", allow="local")
