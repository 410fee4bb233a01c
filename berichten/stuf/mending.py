"""Mends what real clients get wrong, where it can mean only one thing. The schema check comes after it."""

import re
from collections.abc import Iterator

from berichten.base import Node, local, mending
from berichten.stuf.mapping import NPS
from berichten.stuf.model import BSN, POSTCODE, Element, Kind
from berichten.stuf.namespaces import BG, NIL, STUF, STUF_NAMESPACE

ATTRIBUTES = (
    *("entiteittype", "exact", "indOnvolledigeDatum", "metagegeven", "noValue", "scope", "verwerkingssoort"),
    *("sleutelGegevensbeheer", "sleutelOntvangend", "sleutelSynchronisatie", "sleutelVerzendend"),
)
_MEANINGFUL = tuple(STUF + name for name in ATTRIBUTES if name.startswith(("noValue", "scope", "sleutel")))
"""A nil element with one of these says something. The other attributes are filled in by toolkits themselves."""
_CRITERIA = (BG + "gelijk", BG + "vanaf", BG + "totEnMet")
_TIMES = (
    *("tijdstipBericht", "peiltijdstipMaterieel", "peiltijdstipFormeel", "tijdstipRegistratie"),
    *("beginGeldigheid", "eindGeldigheid", "beginRelatie", "eindRelatie"),
)


def mended(message: Node) -> Node:
    message = mending.copied(message)
    mending.add_prefixes(message, STUF_NAMESPACE, ATTRIBUTES)
    mending.drop_nil_false(message)
    for node in message.iter(*(STUF + name for name in _TIMES)):
        if time := re.fullmatch(r"([0-9]{14})[.,]?([0-9]{1,3})[0-9]*", (node.text or "").strip()):
            node.text = time[1] + time[2]
    kept = (BG + "scope", BG + "start", *(() if _has_criterium(message) else _CRITERIA))
    for part in list(message):
        if _is_never_set(part):
            message.remove(part)
        elif part.tag not in kept:
            _drop_never_set(part)
    for node in message.iterchildren(*_CRITERIA, BG + "object"):
        _mend(node, NPS, in_scope=False)
    for node in message.iterfind(f"{BG}scope/{BG}object"):
        _mend(node, NPS, in_scope=True)
    return message


def _is_never_set(node: Node) -> bool:
    """Tell whether this is a bare nil, which Java and .NET send for each element that their user left alone."""
    return mending.is_nil(node) and not _says_more(node)


def bare_nils(message: Node) -> Iterator[tuple[Node, str]]:
    """Give the bare nils that the schema allows and the standard does not, each with the cause."""
    for criteria in message.iterchildren(*_CRITERIA):
        for node in filter(_is_never_set, criteria.iterdescendants()):
            yield node, f"<{local(node)}>: a nil criterium needs StUF:noValue; to ask nothing of it, leave it out"
    for node in message.iterfind(f"{BG}scope//*[@{STUF}scope]"):
        if len(node):
            yield node, f"<{local(node)}>: beside StUF:scope it may hold no elements, not even nil ones"


def _says_more(node: Node) -> bool:
    return any(name in node.attrib for name in _MEANINGFUL)


def _has_criterium(message: Node) -> bool:
    """Tell whether more than bare nils is asked. If not, they stay and are refused: it would be a question for all."""
    nodes = (node for criteria in message.iterchildren(*_CRITERIA) for node in criteria.iter())
    return any((node.text or "").strip() or _says_more(node) for node in nodes)


def _drop_never_set(node: Node) -> None:
    """Remove the bare nils, and a group with its last element. A bound that loses its other half is refused later."""
    for child in list(node):
        had_children = len(child) > 0
        _drop_never_set(child)
        is_emptied = had_children and len(child) == 0 and not (child.text or "").strip() and not _says_more(child)
        if is_emptied or _is_never_set(child):
            node.remove(child)


def _mend(node: Node, element: Element, *, in_scope: bool) -> None:
    if element.metagegeven and node.get(STUF + "metagegeven") is None:
        node.set(STUF + "metagegeven", "true")
    if in_scope and STUF + "scope" in node.attrib and all(map(_is_never_set, node)):
        del node[:]
    if in_scope:
        _drop_unset_relations(node, element)
    if element is NPS and mending.is_nil(node):
        del node.attrib[NIL]
    if element.children:
        if in_scope and len(node) == 0 and element.kind is not Kind.OBJECT:
            _ask_for_all(node, element)
        _in_schema_order(node, element)
        for child in node:
            if known := element.child.get(local(child)):
                _mend(child, known, in_scope=in_scope)
    elif text := (node.text or "").strip():
        node.text = _spelled(text, element, exact=is_exact(node))
    elif in_scope and len(node) == 0:
        node.text = None
        node.set(NIL, "true")


def _drop_unset_relations(node: Node, element: Element) -> None:
    """Remove each relation that is a nil without its entiteittype. A .NET client writes those that were never set.

    A relation that is asked cannot do without its `gerelateerde`, so that one stays and gets its kerngegevens.
    """
    for child in list(node):
        known = element.child.get(local(child))
        if not (known and known.kind is Kind.OBJECT and _is_never_set(child)) or STUF + "entiteittype" in child.attrib:
            continue
        if known.name == "gerelateerde":
            child.set(STUF + "entiteittype", known.entiteittype)
        else:
            node.remove(child)


def _ask_for_all(node: Node, group: Element) -> None:
    """Make an empty group in a scope valid: a group cannot be nil, and a tijdvak cannot be empty."""
    node.attrib.pop(NIL, None)
    node.extend(node.makeelement(STUF + child.name) for child in group.children if child.tag.startswith("StUF:"))


def _in_schema_order(node: Node, element: Element) -> None:
    place = {name: index for index, name in enumerate(element.child)}
    ordered = sorted(node, key=lambda child: place.get(local(child), -1))
    if ordered != list(node):
        node[:] = ordered


def _spelled(text: str, element: Element, *, exact: bool) -> str:
    if element.type is BSN and re.fullmatch("[0-9]{7,8}", text) and exact:
        return text.zfill(9)
    if element.type is POSTCODE:
        return text.replace(" ", "").upper()
    return text if exact else text.removesuffix("%")


def is_exact(node: Node) -> bool:
    return node.get(STUF + "exact", "").strip() not in ("false", "0")
