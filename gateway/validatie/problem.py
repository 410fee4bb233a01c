"""What is wrong, and where."""

from collections.abc import Iterable
from typing import NamedTuple

from berichten.base import BRP, Node, xml
from gateway.schemas import one_line

SELECTED = BRP + "geselecteerdePersoon"
LAST_STORED_LINE = 65535


class Finding(NamedTuple):
    node: Node
    rule: str
    cause: str


class Problem(NamedTuple):
    rule: str
    cause: str
    line: int | None = None
    path: str | None = None

    def describe(self, file: object) -> str:
        place = one_line(f"{file}:{self.line}" if self.line else str(file))
        return f"{place}: [{self.rule}] {one_line(self.cause)}" + (f" (at {self.path})" if self.path else "")


def problems(findings: Iterable[Finding], message: Node, passed: int) -> list[Problem]:
    """The findings as problems in the order of the file. `passed` selected persons have left the message."""
    found = [Problem(rule, cause, _line(node), _path(node, message, passed)) for node, rule, cause in findings]
    return sorted(found, key=lambda problem: problem.line or 0)


def _line(node: Node) -> int | None:
    """The line of an element. Far into a file libxml2 gives the end of the text after the tag, which is corrected."""
    line = node.sourceline
    if line is None or line < LAST_STORED_LINE:
        return line
    while not node.text and len(node):
        node = node[0]
    return line - (node.text or node.tail or "").count("\n")


def _path(node: Node, message: Node, passed: int) -> str:
    parent = node.getparent()
    if node is message or parent is None:
        return "/" + xml.local(node)
    position = 1 + len(list(node.itersiblings(str(node.tag), preceding=True)))
    if node.tag == SELECTED:
        index = f"[{position + passed}]"
    else:
        index = f"[{position}]" if position > 1 or next(node.itersiblings(str(node.tag)), None) is not None else ""
    return f"{_path(parent, message, passed)}/{xml.local(node)}{index}"
