"""What SOAP toolkits get wrong in the same way, whichever the schema. Each format decides where it applies."""

from collections.abc import Collection
from copy import deepcopy

from lxml import etree

from berichten.base.xml import Node

_XSI = "{http://www.w3.org/2001/XMLSchema-instance}"


def copied(message: Node) -> Node:
    """To mend, so that the archive keeps what came. The envelope is copied too: it may declare an xsi:type's prefix."""
    places, root = [], message
    while (parent := root.getparent()) is not None:
        places.append(parent.index(root))
        root = parent
    copy = deepcopy(root)
    for place in reversed(places):
        copy = copy[place]
    return copy


def add_prefixes(message: Node, namespace: str, names: Collection[str]) -> None:
    """An attribute that also stands with its prefix, and with another value, is left for the schema to refuse."""
    qualified = {name: f"{{{namespace}}}{name}" for name in names} | {"nil": _XSI + "nil"}
    for node in message.iter(etree.Element):
        for name in node.keys():  # noqa: SIM118
            if name in qualified and node.get(qualified[name], node.get(name)) == node.get(name):
                node.set(qualified[name], node.attrib.pop(name))


def is_nil(node: Node) -> bool:
    """It says that it is nil, and has no content."""
    return node.get(_XSI + "nil", "").strip() in ("true", "1") and len(node) == 0 and not (node.text or "").strip()
