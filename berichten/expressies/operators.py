"""The operators."""

import fnmatch
import operator
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache, lru_cache
from types import NoneType
from typing import Any

from berichten.expressies import dates
from berichten.expressies.code import Code, Kind, Run, Shape, condition, listing
from berichten.expressies.context import Evaluation, ExpressieError
from berichten.expressies.values import Datum, Item, Periode, as_list, single, size, type_name

Test = Callable[[Any, Any], bool]
Quantifier = Callable[[Iterable[object]], bool]

_PLAIN: dict[str, Test] = {
    "=": operator.eq,
    "=%": operator.eq,
    "<>": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_QUANTIFIERS: dict[str, Quantifier] = {"E": any, "A": all}
_SUMS = {(int, int), (Datum, int), (Datum, Periode), (Periode, int), (Periode, Periode)}


def chain(operands: Sequence[Run], *, decisive: bool) -> Code:
    """Compile EN, which stops at ONWAAR, or OF, which stops at WAAR. Short of that, one NULL makes the whole NULL."""

    def run(evaluation: Evaluation) -> Any:
        result: bool | None = not decisive
        for operand in operands:
            value = operand(evaluation)
            if value is decisive:
                return decisive
            if value is None:
                result = None
        return result

    return Code(run, bool)


def niet(code: Code) -> Code:
    operand = condition(code, "NIET")
    return Code(lambda evaluation: None if (value := operand(evaluation)) is None else not value, bool)


def _cannot_add(sign: str, left: object, right: object) -> ExpressieError:
    return ExpressieError(f"cannot compute {type_name(left)} {sign} {type_name(right)}")


def _add(left: Any, sign: str, right: Any) -> Any:
    if type(left) is list:
        if type(right) is list:
            raise _cannot_add(sign, list, list)
        return [_add(item, sign, right) for item in left]
    right = single(right)
    if left is None or right is None:
        return None
    if (type(left), type(right)) not in _SUMS:
        raise _cannot_add(sign, type(left), type(right))
    if type(left) is int:
        return left + right if sign == "+" else left - right
    periode = Periode((0, 0, right)) if type(right) is int else right
    periode = periode if sign == "+" else dates.negated(periode)
    return dates.shifted(left, periode) if type(left) is Datum else dates.combined(left, periode)


def check_term(first: Code, sign: str, term: Code) -> None:
    if first.is_list and term.is_list:
        raise _cannot_add(sign, list, list)
    if not any(first.may_be(left) and term.may_be(right) for left, right in _SUMS):
        raise _cannot_add(sign, first.kind, term.kind)


def total(first: Code, terms: Sequence[tuple[str, Code]]) -> Code:
    """Compile a sum, whose `+` and `-` apply from left to right."""

    def run(evaluation: Evaluation) -> Any:
        value = first.run(evaluation)
        if type(value) is list:
            evaluation.spend(size(value) * len(terms))
        for sign, term in terms:
            value = _add(value, sign, term.run(evaluation))
        return value

    return Code(run, first.kind, first.is_list)


def _cannot_compare(left: object, right: object) -> ExpressieError:
    kinds, hint = {left, right}, ""
    if kinds == {str, int}:
        hint = '; a code is a string, like "0518"'
    elif kinds in ({Datum, int}, {Datum, str}):  # 1980-04-10 is a subtraction, and so a number.
        hint = "; write a date like 1980/04/10"
    return ExpressieError(f"cannot compare {type_name(left)} with {type_name(right)}{hint}")


def _check_kinds(*kinds: Kind) -> None:
    known = [kind for kind in dict.fromkeys(kinds) if kind not in (None, NoneType)]
    if len(known) > 1 or (known and NoneType not in kinds and (known[0] is Item or isinstance(known[0], Shape))):
        raise _cannot_compare(known[0], known[-1])


@lru_cache(maxsize=1024)
def _matcher(*patterns: str) -> Callable[[str], object]:
    """Make one test of these patterns. fnmatch never backtracks into an earlier `*`, so it stays quick."""
    return re.compile("|".join(fnmatch.translate(pattern.replace("[", "[[]")) for pattern in patterns)).match


@cache
def _test(symbol: str) -> Test:
    """Make the test that compares two single values."""
    holds = _PLAIN[symbol]

    def test(left: Any, right: Any) -> bool:
        kind = type(left)
        if kind is list or type(right) is list:
            return test(single(left), single(right))
        if left is None or right is None:
            return left is not right if symbol == "<>" else left is right and symbol in ("=", "<=", ">=")
        if kind is not type(right) or kind is Item or (kind is Periode and symbol not in ("=", "<>")):
            raise _cannot_compare(kind, type(right))
        if kind is str and symbol == "=%":
            return _matcher(right)(left) is not None
        if kind is Datum and (len(left) != len(right) or None in left or None in right):
            pairs = [pair for pair in zip(left, right, strict=False) if None not in pair]
            return holds(*zip(*pairs, strict=True)) if pairs else symbol != "<>"
        return holds(left, right)

    return test


def _plain(symbol: str, left: Run, right: Run) -> Run:
    test = _test(symbol)

    def run(evaluation: Evaluation) -> bool | None:
        one, other = left(evaluation), right(evaluation)
        if type(one) is list and type(other) is list:
            return None if symbol == "=%" else test(len(one), len(other))
        if symbol == "=%":
            evaluation.spend(size(one) * size(other))
        return test(one, other)

    return run


def _quantified(quantifier: Quantifier, symbol: str, left: Run, right: Run) -> Run:
    test = _test(symbol)

    def run(evaluation: Evaluation) -> bool:
        items, other = as_list(left(evaluation)), single(right(evaluation))
        if symbol == "=%":
            evaluation.spend(size(items) * size(other))
        return bool(items) and quantifier([test(item, other) for item in items])

    return run


def _same_date(one: Datum | None, other: Datum | None) -> bool:
    return one is other if one is None or other is None else one[: len(other)] == other[: len(one)]


def _membership(quantifier: Quantifier, left: Run, right: Run) -> Run:
    def run(evaluation: Evaluation) -> bool:
        items, members = as_list(left(evaluation)), as_list(right(evaluation))
        if not items:
            return not members
        kinds = dict.fromkeys(map(type, items + members))
        if list in kinds or Item in kinds:
            raise ExpressieError("EIN and AIN need lists of plain values")
        _check_kinds(*kinds)
        if Datum in kinds:
            evaluation.spend(len(items) * len(members))
            return quantifier(any(_same_date(item, member) for member in members) for item in items)
        return quantifier(map(set(members).__contains__, items))

    return run


def _matching(quantifier: Quantifier, left: Run, right: Run) -> Run:
    test = _test("=%")

    def run(evaluation: Evaluation) -> bool:
        items, patterns = left(evaluation) or [], right(evaluation) or []
        evaluation.spend(size(items) * size(patterns))
        return bool(items) and quantifier(any(test(item, pattern) for pattern in patterns) for item in items)

    return run


def _among_strings(quantifier: Quantifier, symbol: str, left: Run, strings: list[str]) -> Run:
    """Compile the usual case, a string attribute against literals, to one set or one regular expression."""
    accepts = _matcher(*strings) if "%" in symbol else frozenset(strings).__contains__
    steps = size(strings) if "%" in symbol else 1

    def run(evaluation: Evaluation) -> bool:
        items = left(evaluation)
        evaluation.spend(steps * len(items))
        return bool(items) and quantifier(map(accepts, items))

    return run


def comparison(symbol: str, left: Code, right: Code) -> Code:
    if symbol in _PLAIN:
        if left.is_list is False or right.is_list is False:
            _check_kinds(left.kind, right.kind)
        return Code(_plain(symbol, left.run, right.run), bool)
    _check_kinds(left.kind, right.kind)
    quantifier, rest = _QUANTIFIERS[symbol[0]], symbol[1:]
    if rest == "IN":
        _check_kinds(*map(type, right.constants or ()))
        run = _membership(quantifier, left.run, right.run)
    elif rest == "IN%":
        run = _matching(quantifier, listing(left, symbol), listing(right, symbol))
    elif len(right.constants or ()) > 1:
        raise ExpressieError(f"{symbol} needs one value on its right; {symbol[0]}IN takes a list")
    else:
        run = _quantified(quantifier, rest, left.run, right.run)
    strings = right.constants
    if left.attribute and left.kind is str and rest in ("=", "=%", "IN", "IN%") and strings and None not in strings:
        _check_kinds(*map(type, strings))
        run = _among_strings(quantifier, rest, left.run, strings)
    return Code(run, bool)
