"""Which parts of a person a StUF message tells of, read from the message itself."""

from collections.abc import Iterator
from functools import cache

from berichten.base import Node, local, xml
from berichten.catalogus import ONDERZOEK, PERSOON
from berichten.stuf.mapping import NPS
from berichten.stuf.model import Element, Kind, Parts, attributes, parts_of
from berichten.stuf.namespaces import BG, DECLARATIONS


def parts_told(written: str | bytes) -> set[str]:
    """Give the tags of the parts behind the elements that have a value, in a written object or a whole kennisgeving."""
    root = xml.parse(f"<all {DECLARATIONS}>{written}</all>".encode() if isinstance(written, str) else written)
    return {tag for persoon in root.iterfind(BG + "object") for tag in _told(persoon)}


def _told(persoon: Node) -> Iterator[str]:
    for node in persoon:
        element = NPS.child.get(local(node))
        if element and element.kind is Kind.HISTORIE:
            yield from _told(node)
        elif element and (node.text or any(node.itertext())):
            yield from _behind(element, (PERSOON,))


@cache
def _behind(element: Element, parts: Parts) -> frozenset[str]:
    """Find the parts behind an element. What a relation holds counts as that relation."""
    if element.kind is Kind.ONDERZOEK:
        return frozenset([ONDERZOEK.tag])
    own = [part for part, _ in attributes(element.sources, parts)] + list(parts_of(element, parts))
    tags = frozenset(part.path[0] for part in own if part.path)
    return tags or frozenset().union(*(_behind(child, parts) for child in element.children if _holds_data(child)))


def _holds_data(element: Element) -> bool:
    return element.kind in (Kind.VALUE, Kind.GROUP, Kind.OBJECT)
