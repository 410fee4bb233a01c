"""What certainly holds for everyone for whom an expression is WAAR, in terms that an index can search."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import takewhile
from typing import TYPE_CHECKING, Any, NamedTuple

from berichten.base import ETERNITY, UNKNOWN
from berichten.catalogus import ELEMENTEN, Basistype
from berichten.expressies.context import Context, Evaluation, ExpressieError
from berichten.expressies.values import Datum, as_list

if TYPE_CHECKING:
    from berichten.expressies.compiler import Compiler
    from berichten.expressies.syntax import Node

_LAST_CHARACTER = "\U0010ffff"
_MIRRORED = {"=": "=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}


class Constraint(NamedTuple):
    """A demand that some current row has `element` in one of these inclusive ranges, in code point order."""

    element: str
    ranges: tuple[tuple[str, str], ...]


def _range(symbol: str, value: Any) -> tuple[str, str] | None:
    """Give the texts that may stand in this relation to `value`.

    Of a date only the parts before its first `?` count.
    """
    if type(value) is Datum and value[0] is not None:
        known = [f"{part:02}" for part in takewhile(lambda part: part is not None, value[:3])]
        known[0] = known[0].zfill(4)
        low = "-".join(known).removesuffix("-00").removesuffix("-00")
        high = "-".join(known + ETERNITY.split("-")[len(known) :])
        first, last = UNKNOWN, ETERNITY
    elif type(value) is str:
        low = re.split(r"[*?]", value)[0] if "%" in symbol else value
        high = value if low == value else low + _LAST_CHARACTER
        first, last = "", _LAST_CHARACTER
    else:
        return None
    bounds = first if "<" in symbol else low, last if ">" in symbol else high
    return None if bounds == (first, last) else bounds


class _Finder(NamedTuple):
    compiler: Compiler
    context: Context
    """The context without its person, so that an operand which reads one fails."""
    closures: tuple[Node, ...] = ()

    def constraints(self, node: Node) -> Iterator[Constraint]:
        if node.rule == "waarbij":
            yield from self._replace(closures=(node, *self.closures)).constraints(node.children[0])
        elif node.rule == "both":
            for child in node.children:
                yield from self.constraints(child)
        elif node.rule == "either":
            branches = [dict(self.constraints(child)) for child in node.children]
            for element in branches[0]:
                if all(element in branch for branch in branches):
                    yield Constraint(element, tuple(each for branch in branches for each in branch[element]))
        elif node.rule == "comparison" and "<>" not in node.text:
            left, right = node.children
            yield from self._comparison(left, node.text, right)
            if node.text in _MIRRORED:
                yield from self._comparison(right, _MIRRORED[node.text], left)

    def _comparison(self, path: Node, symbol: str, operand: Node) -> Iterator[Constraint]:
        variables = [binding.text for closure in self.closures for binding in closure.children[1:]]
        if path.rule != "NAME" or path.text.partition(".")[0] in variables:
            return
        element = self.compiler.compile(path).attribute
        attribuut = ELEMENTEN[element].attribuut if element else None
        if not element or not attribuut or attribuut.type.basis not in (Basistype.STRING, Basistype.DATUM):
            return
        for closure in self.closures:
            operand = closure._replace(children=(operand, *closure.children[1:]))
        try:
            value = self.compiler.compile(operand).run(Evaluation(self.context))
        except ExpressieError:
            return
        if type(value) is list and symbol[0] not in "EA":
            return  # A plain operator compares the sizes of two lists.
        ranges = [_range(symbol, item) for item in as_list(value)]
        if ranges and None not in ranges:
            yield Constraint(element, tuple(filter(None, ranges)))


def necessary(tree: Node, compiler: Compiler, context: Context) -> tuple[Constraint, ...]:
    return tuple(_Finder(compiler, replace(context, persoon=None, oud=None, nieuw=None)).constraints(tree))
