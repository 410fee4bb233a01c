"""A person as a message shows it: in the message's order, and with whatever faults it has."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from berichten.base import BRP, Node
from berichten.catalogus import PERSOON, Part


class Row(NamedTuple):
    """One element of a part, with the rows nested in it in one list for each kind of part."""

    part: Part
    node: Node
    waarden: dict[str, str]
    delen: dict[Part, list["Row"]]


@cache
def _content(part: Part) -> tuple[dict[object, str], dict[object, Part], dict[object, dict[object, Part]]]:
    """The attributes of a part, the parts that stand directly in it, and its containers, each by tag."""
    containers: dict[str | None, dict[object, Part]] = {}
    for child in part.children:
        containers.setdefault(child.container and BRP + child.container, {})[BRP + child.tag] = child
    return {BRP + tag: tag for tag in part.by_tag}, containers.pop(None, {}), dict(containers.items())


_KEYS = {
    BRP + name: name
    for name in ("objectSleutel", "voorkomenSleutel", "verwerkingssoort", "communicatieID", "referentieID")
}


class Persoon:
    """A person in a message, as rows. What does not belong is passed over, because the XSD check reports it."""

    def __init__(self, node: Node) -> None:
        self.rows: list[Row] = []
        self.empty: list[Node] = []
        self.root = self._read(PERSOON, node)

    def of(self, part: Part) -> Iterator[Row]:
        return (row for row in self.rows if row.part is part)

    def _read(self, part: Part, node: Node) -> Row:
        attributes, children, containers = _content(part)
        waarden = {_KEYS[key]: value for key, value in node.items() if key in _KEYS}
        delen: dict[Part, list[Row]] = {}
        for child in node:
            tag = child.tag
            if tag in attributes:
                waarden[attributes[tag]] = child.text or ""
            elif tag in children:
                delen.setdefault(children[tag], []).append(self._read(children[tag], child))
            elif tag in containers:
                if not len(child):
                    self.empty.append(child)
                for item in child:
                    if member := containers[tag].get(item.tag):
                        delen.setdefault(member, []).append(self._read(member, item))
        row = Row(part, node, waarden, delen)
        self.rows.append(row)
        return row
