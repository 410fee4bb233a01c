"""Mends what real clients get wrong, where it can mean only one thing. The schema check comes after it."""

import re
from copy import deepcopy

from berichten.base import Node, local
from berichten.stuf.mapping import NPS
from berichten.stuf.model import BSN, POSTCODE, Element, Kind
from berichten.stuf.namespaces import BG, NIL, STUF


def mended(message: Node) -> Node:
    """A copy, so that the archive keeps the question as it came."""
    message = deepcopy(message)
    for node in message.iterchildren(BG + "gelijk", BG + "vanaf", BG + "totEnMet"):
        _mend(node, NPS, in_scope=False)
    for node in message.iterfind(f"{BG}scope/{BG}object"):
        _mend(node, NPS, in_scope=True)
    return message


def _mend(node: Node, element: Element, *, in_scope: bool) -> None:
    if element.metagegeven and node.get(STUF + "metagegeven") is None:
        node.set(STUF + "metagegeven", "true")
    if element.children:
        if in_scope and len(node) == 0 and element.kind is not Kind.OBJECT:
            _ask_for_all(node, element)
        _in_schema_order(node, element)
        for child in node:
            if known := element.child.get(local(child)):
                _mend(child, known, in_scope=in_scope)
    elif text := (node.text or "").strip():
        node.text = _spelled(text, element, is_exact(node))
    elif in_scope and len(node) == 0:
        node.text = None
        node.set(NIL, "true")


def _ask_for_all(node: Node, group: Element) -> None:
    """A group cannot be nil, and a tijdvak cannot be empty."""
    node.attrib.pop(NIL, None)
    node.extend(node.makeelement(STUF + child.name) for child in group.children if child.tag.startswith("StUF:"))


def _in_schema_order(node: Node, element: Element) -> None:
    place = {name: index for index, name in enumerate(element.child)}
    ordered = sorted(node, key=lambda child: place.get(local(child), -1))
    if ordered != list(node):
        node[:] = ordered


def _spelled(text: str, element: Element, exact: bool) -> str:
    if element.type is BSN and re.fullmatch("[0-9]{7,8}", text) and exact:
        return text.zfill(9)
    if element.type is POSTCODE:
        return text.replace(" ", "").upper()
    return text if exact else text.removesuffix("%")


def is_exact(node: Node) -> bool:
    return node.get(STUF + "exact", "").strip() not in ("false", "0")
