"""Parses the text of an expression into a tree."""

from __future__ import annotations

import os
from contextlib import suppress
from functools import cache
from importlib.util import cache_from_source
from pathlib import Path
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, UnexpectedCharacters, UnexpectedToken

from berichten.base import limits
from berichten.expressies.context import ExpressieError

_GRAMMAR = r"""
?start: expression
?expression: either | either _WAARBIJ binding ("," binding)* -> waarbij
binding: NAME _BIND either
?either: both (_OF both)*
?both: equality (_EN equality)*
?equality: relation | relation EQUALITY relation -> comparison
?relation: sum | sum RELATION sum -> comparison
?sum: unary (SIGN unary)*
?unary: atom | (NIET | MINUS) unary -> prefix
?atom: (NUMBER | STRING | DATUM | PERIODE | NAME) -> leaf
     | NAME "(" _items? ")" -> call
     | BRACE _items? "}" -> list
     | "[" NAME "]" -> element
     | "(" expression ")"
_items: expression ("," expression)*

_WAARBIJ: /WAARBIJ\b/
_OF: /OF\b/
_EN: /EN\b/
_BIND: "="
NIET.2: /NIET\b/
EQUALITY.2: /=%?|<>/
RELATION: /[EA](IN\b%?|=%?|<>|[<>]=?)|[<>]=?/
SIGN: /[+-]/
MINUS: "-"
BRACE: "{"
DATUM.2: /([0-9]+|\?)(\s*\/\s*([0-9]+|\?|[A-Za-z]+))+/
PERIODE: /\^\s*(-?[0-9]+|\?)(\s*\/\s*(-?[0-9]+|\?))*/
NUMBER: /[0-9]+/
STRING: /"[^"]*"/
NAME: /[A-Za-z_][A-Za-z0-9_]*(\s*\.\s*[A-Za-z_][A-Za-z0-9_]*)*/
%ignore /\s+/
"""
_MEANT = {"AND": "EN", "OR": "OF", "NOT": "NIET", "IN": "EIN", "%": "=%", "!": "<>"}
_KEYWORDS = ("EN", "OF", "EIN", "AIN", "WAARBIJ")


class Node(NamedTuple):
    """A node of the tree. `rule` is a rule or terminal of the grammar; `text` is the operator, name or literal."""

    rule: str
    text: str
    position: int
    children: tuple[Node, ...] = ()
    depth: int = 0
    weight: int = 1


def _node(rule: str, at: Token | Node, children: list[Node]) -> Node:
    text, position = (str(at), at.start_pos or 0) if isinstance(at, Token) else ("", at.position)
    depth = max((child.depth + 1 for child in children), default=0)
    if depth > limits.MAX_EXPRESSIE_DEPTH:
        raise ExpressieError(
            f"the expression is nested deeper than the limit of {limits.MAX_EXPRESSIE_DEPTH} levels", position
        )
    text = text if rule == "STRING" else "".join(text.split())
    return Node(rule, text, position, tuple(children), depth, 1 + sum(child.weight for child in children))


class _ToNodes(Transformer[Token, Node]):
    def leaf(self, items: list[Token]) -> Node:
        return _node(items[0].type, items[0], [])

    def comparison(self, items: list[Any]) -> Node:
        return _node("comparison", items[1], items[::2])

    def sum(self, items: list[Any]) -> Node:
        terms = [_node("term", sign, [term]) for sign, term in zip(items[1::2], items[2::2], strict=True)]
        return _node("sum", items[0], [items[0], *terms])

    def __default__(self, rule: str, items: list[Any], meta: object) -> Any:
        if rule.startswith("_"):
            return super().__default__(rule, items, meta)  # type: ignore[no-untyped-call]
        return _node(str(rule), items[0], [item for item in items if isinstance(item, Node)])


@cache
def _parser() -> Lark:
    """Make the parser. Its tables take a tenth of a short command to build, so they are kept beside the bytecode.

    Lark builds them anew if the grammar or its own version has changed, and does without a file that it cannot write.
    """
    kept = Path(cache_from_source(__file__)).with_suffix(".lark")
    file = kept if kept.exists() else kept.with_suffix(f".{os.getpid()}")  # No other process may read half a file.
    parser = Lark(_GRAMMAR, parser="lalr", transformer=_ToNodes(), cache=str(file))
    with suppress(OSError):
        file.replace(kept)
    return parser


def _unexpected(found: str) -> str:
    """Word the error for an unexpected token. It never repeats a literal, which may be somebody's BSN."""
    if found == '"':
        return "this string has no closing quote"
    if found in "“”'":
        return 'write a string between straight double quotes: "'
    if found[0] in '"0123456789':
        return "an operator or comma is missing before this value"
    meant = found.upper() if found.upper() in _KEYWORDS else _MEANT.get(found.upper())
    return f"unexpected {found[:40]!r}" + (f"; did you mean {meant!r}?" if meant and meant != found else "")


def parse(text: str) -> Node:
    try:
        tree: Any = _parser().parse(text)
    except UnexpectedCharacters as error:
        raise ExpressieError(_unexpected(error.char), error.pos_in_stream) from None
    except UnexpectedToken as error:
        if error.token.type != "$END":
            raise ExpressieError(_unexpected(str(error.token)), error.token.start_pos) from None
        cause = "the expression ends too soon" if text.strip() else "the expression is empty"
        raise ExpressieError(cause, len(text.rstrip())) from None
    assert isinstance(tree, Node)
    return tree
