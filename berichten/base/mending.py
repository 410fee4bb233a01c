"""What SOAP toolkits get wrong in the same way, whichever the schema. Each format decides where it applies."""

from collections.abc import Collection
from copy import deepcopy

from lxml import etree

from berichten.base.xml import Node

_XSI = "{http://www.w3.org/2001/XMLSchema-instance}"


def copied(message: Node) -> Node:
    """Copy a message before it is mended, so that the archive keeps what came.

    The envelope is copied too: it may declare an xsi:type's prefix.
    """
    places, root = [], message
    while (parent := root.getparent()) is not None:
        places.append(parent.index(root))
        root = parent
    copy = deepcopy(root)
    for place in reversed(places):
        copy = copy[place]
    return copy


def add_prefixes(message: Node, namespace: str, names: Collection[str]) -> None:
    """Give attributes the namespace prefix that a client left out.

    An attribute that also stands with its prefix, and with another value, is left for the schema to refuse.
    """
    qualified = {name: f"{{{namespace}}}{name}" for name in names} | {"nil": _XSI + "nil"}
    for node in message.iter(etree.Element):
        for name in node.keys():  # noqa: SIM118
            if name in qualified and node.get(qualified[name], node.get(name)) == node.get(name):
                node.set(qualified[name], node.attrib.pop(name))


def drop_nil_false(message: Node) -> None:
    """`xsi:nil="false"` says nothing, yet a schema refuses it on an element that may not be nil."""
    for node in message.iter(etree.Element):
        if node.get(_XSI + "nil", "").strip() in ("false", "0"):
            del node.attrib[_XSI + "nil"]


def is_bare_nil(node: Node) -> bool:
    """Tell whether an element is nil and says no more than that, except perhaps its `xsi:type`."""
    return is_nil(node) and all(name.startswith(_XSI) for name in node.attrib)


def is_nil(node: Node) -> bool:
    """Tell whether an element says that it is nil, and has no content."""
    return node.get(_XSI + "nil", "").strip() in ("true", "1") and len(node) == 0 and not (node.text or "").strip()
