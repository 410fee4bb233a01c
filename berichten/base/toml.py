"""Reads TOML into typed tables. It tells all mistakes at once, each with its line and a suggestion."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from enum import Enum
from functools import cache
from types import UnionType
from typing import Annotated, Any, Literal, NamedTuple, TypeVar, Union, get_args, get_origin

import msgspec
import rtoml

from berichten.base import limits
from berichten.base.errors import InputError, InputErrors, did_you_mean
from berichten.base.toml_lines import Place, line_of_open_quote, lines_of

T = TypeVar("T")
_SHOWN_LINES = 10


class Misplaced(NamedTuple):
    """A mistake at a place in the document, like `("partij", 2, "code")`."""

    place: Place
    cause: str

    def __str__(self) -> str:
        key = next((step for step in reversed(self.place) if isinstance(step, str)), None)
        return f"{key[:200]}: {self.cause}" if key else self.cause


def parse(text: str, kind: type[T], source: object, check: Callable[[T], Iterable[Misplaced]] = lambda _: ()) -> T:
    """`check` finds the mistakes that types do not show, also in a document that has others.

    In such a document a wrong value is absent, or None where its key is required.
    """
    mistakes = _Mistakes()
    try:
        document: T = _typed(_untyped(text, source), kind, (), mistakes)
        for mistake in check(document):
            mistakes.add(mistake)
    except _TooMany:
        raise mistakes.error(text, source) from None
    if mistakes.places:
        raise mistakes.error(text, source)
    return msgspec.convert(msgspec.to_builtins(document), kind)  # The time zones of rtoml cannot be pickled.


def _untyped(text: str, source: object) -> dict[str, Any]:
    try:
        return rtoml.loads(text)
    except rtoml.TomlParsingError as error:
        cause, _, where = str(error).partition(" at line ")
        if "recurs" in cause:
            raise InputError("not valid TOML: it is nested too deeply", source) from None
        lines = text.rstrip("\n").split("\n")
        line = min(int(where.split()[0]), len(lines)) if where else len(lines)
        if (open_quote := line_of_open_quote(text)) and open_quote < line:  # In a list, rtoml notices it lines later.
            cause, line = "a quote is not closed", open_quote
        if pasted := re.search("[\xa0\u2018\u2019\u201c\u201d]", lines[line - 1]):
            cause += f"; the line holds a {unicodedata.name(pasted[0]).lower()}, as a word processor makes"
        raise InputError(f"not valid TOML: {cause}", source, line) from None


class _TooMany(Exception):
    pass


class _Mistakes:
    """The places of each different mistake."""

    def __init__(self) -> None:
        self.places: dict[str, list[Place]] = {}

    @property
    def is_full(self) -> bool:
        return len(self.places) >= limits.MAX_TOML_MISTAKES

    def add(self, mistake: Misplaced) -> None:
        self.places.setdefault(str(mistake), []).append(mistake.place)
        if self.is_full:
            raise _TooMany

    def error(self, text: str, source: object) -> InputError:
        line_of = lines_of([place for places in self.places.values() for place in places], text)
        errors = []
        for cause, places in self.places.items():
            first, *others = sorted({line_of[place] for place in places})
            errors.append(InputError(cause + _also_at(others), source, first))
        errors.sort(key=lambda error: error.line or 0)
        if self.is_full:
            errors.append(InputError(f"the check stops at {limits.MAX_TOML_MISTAKES} different mistakes", source))
        return InputErrors(errors) if len(errors) > 1 else errors[0]


def _also_at(lines: list[int]) -> str:
    more = f", and at {len(lines) - _SHOWN_LINES:,} more" if len(lines) > _SHOWN_LINES else ""
    return f"\n  The same at {', '.join(f'line {line}' for line in lines[:_SHOWN_LINES])}{more}." if lines else ""


def _typed(value: Any, annotation: Any, place: Place, mistakes: _Mistakes) -> Any:
    """Convert a value to its type, or give None if it is wrong.

    A value is taken apart only where msgspec refuses it, to mend it or to tell why.
    """
    try:
        return msgspec.convert(value, annotation)
    except msgspec.ValidationError as error:
        cause = str(error).partition(" - at `$")[0].replace(" | null", "")
    kind = annotation
    while get_origin(kind) in (Annotated, Union, UnionType):
        kind = get_args(kind)[0]
    if isinstance(value, dict) and isinstance(kind, type) and issubclass(kind, msgspec.Struct):
        return _table(value, kind, place, mistakes)
    if isinstance(value, list) and get_origin(kind) is tuple:
        items = [_typed(item, get_args(kind)[0], (*place, index), mistakes) for index, item in enumerate(value)]
        return None if any(item is None for item in items) else tuple(items)
    if isinstance(value, str) and (words := _words(kind)):
        for word in words:
            if word.lower() == value.strip().lower():
                return msgspec.convert(word, annotation)
        cause = f"unknown value {value[:200]!r}{did_you_mean(value, words) or '; use ' + ', '.join(words)}"
    mistakes.add(Misplaced(place, cause))
    return None


def _table(table: dict[str, Any], kind: type[msgspec.Struct], place: Place, mistakes: _Mistakes) -> msgspec.Struct:
    """Keys count in any letter case."""
    fields, values = _fields(kind), dict[str, Any]()
    for key, item in table.items():
        name = key.lower()
        if name in values:
            mistakes.add(Misplaced((*place, key), "this key stands twice"))
        elif name in fields:
            values[name] = _typed(item, fields[name].type, (*place, key), mistakes)
        else:
            mistakes.add(Misplaced((*place, key), f"unknown key{did_you_mean(key, fields)}"))
    required = [name for name, field in fields.items() if field.required]
    for name in required:
        if name not in values:
            mistakes.add(Misplaced(place, f"it needs the key `{name}`"))
    return kind(**dict.fromkeys(required) | {name: value for name, value in values.items() if value is not None})


@cache
def _fields(kind: type[msgspec.Struct]) -> dict[str, msgspec.structs.FieldInfo]:
    return {field.name: field for field in msgspec.structs.fields(kind)}


def _words(kind: Any) -> list[str]:
    """Give the fixed words that a value of this kind can be."""
    if get_origin(kind) is Literal:
        return list(map(str, get_args(kind)))
    return [word.value for word in kind] if isinstance(kind, type) and issubclass(kind, Enum) else []
