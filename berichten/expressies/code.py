"""A compiled piece of an expression: a closure, and what is known of its value before it runs."""

from collections.abc import Callable, Iterable
from types import NoneType
from typing import Any, NamedTuple

from berichten.catalogus import Type
from berichten.expressies.context import Evaluation, ExpressieError
from berichten.expressies.values import wrong_type

Run = Callable[[Evaluation], Any]


class Shape(NamedTuple):
    """The kind of an object, a group or a row of a group, by its element name."""

    naam: str
    is_row: bool = False


Kind = type | Shape | None
"""The type of a value, or of the items of a list. None is not known; NoneType is that of NULL and of `{}`."""


class Domain(NamedTuple):
    """The attribute or rubriek that some values come from, and the type that says which values it can have."""

    naam: str
    type: Type


class Code(NamedTuple):
    run: Run
    kind: Kind = None
    is_list: bool | None = False
    """Whether it gives a list, or None if that shows only when it runs."""
    constants: list[Any] | None = None
    """The literal that it is, or the items of its list of literals."""
    attribute: str | None = None
    """The attribute of the main person whose current values it is, if it is no more than that."""
    domain: Domain | None = None

    def may_be(self, kind: type) -> bool:
        return self.kind in (kind, None, NoneType)


def literal(value: object) -> Code:
    return Code(lambda _: value, type(value), is_list=False, constants=[value])


def common_kind(codes: Iterable[Code]) -> Kind:
    kinds = {code.kind for code in codes} - {NoneType} or {NoneType}
    return kinds.pop() if len(kinds) == 1 else None


def _checked(code: Code, user: str, wanted: type) -> Run:
    """Check a type that shows only when the code runs."""

    def run(evaluation: Evaluation) -> Any:
        value = code.run(evaluation)
        if value is None or type(value) is wanted:
            return value
        raise wrong_type(user, wanted, type(value))

    return run


def condition(code: Code, user: str) -> Run:
    """Check that an operand gives WAAR, ONWAAR or NULL."""
    if code.is_list:
        raise ExpressieError(f"{user} needs a boolean, not a list; write a comparison in brackets, like (... E= WAAR)")
    if not code.may_be(bool):
        raise wrong_type(user, bool, code.kind)
    return code.run if code.kind is bool and code.is_list is False else _checked(code, user, bool)


def listing(code: Code, user: str) -> Run:
    """Check that an operand gives a list or NULL."""
    if code.is_list is False and code.kind not in (None, NoneType):
        raise wrong_type(user, list, code.kind)
    return code.run if code.is_list else _checked(code, user, list)
