"""Reads TOML into typed tables, with errors that name the line and suggest a spelling."""

import re
import tomllib
import unicodedata
from bisect import bisect_left
from collections.abc import Sequence
from typing import Any, TypeVar

import msgspec
from msgspec import inspect

from berichten.base.errors import InputError, did_you_mean

T = TypeVar("T")
Place = Sequence[str | int]


class Misplaced(Exception):
    """A fault at a place in the document, like `("partij", 2, "code")`."""

    def __init__(self, place: Place, cause: str) -> None:
        self.place, self.cause = place, cause

    def located(self, text: str, source: object) -> InputError:
        key = next((step for step in reversed(self.place) if isinstance(step, str)), None)
        return InputError(f"{key}: {self.cause}" if key else self.cause, source, _line_of(self.place, text))


def parse(text: str, kind: type[T], source: object) -> T:
    try:
        data = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        cause, _, where = str(error).partition(" (at ")
        found = re.match(r"line (\d+)", where)
        line = int(found[1]) if found else max(1, text.count("\n"))
        if pasted := re.search("[\xa0\u2018\u2019\u201c\u201d]", text.split("\n")[line - 1]):
            cause += f"; the line holds a {unicodedata.name(pasted[0]).lower()}, as a word processor makes"
        raise InputError(f"not valid TOML: {cause}", source, line) from None
    except RecursionError:
        raise InputError("not valid TOML: it is nested too deeply", source) from None
    try:
        return msgspec.convert(_respell(data, inspect.type_info(kind), ()), kind)
    except Misplaced as error:
        raise error.located(text, source) from None
    except msgspec.ValidationError as error:
        cause, _, path = str(error).partition(" - at `$")
        place = [int(step) if step.isdigit() else step for step in re.findall(r"\w+", path)]
        raise Misplaced(place, cause.replace(" | null", "")).located(text, source) from None


def _respell(value: Any, kind: inspect.Type, place: Place) -> Any:
    """Keys and fixed words in any letter case get their own spelling; unknown ones are refused."""
    if isinstance(kind, inspect.Metadata):
        kind = kind.type
    if isinstance(kind, inspect.UnionType):
        kind = kind.types[0]
    if isinstance(kind, inspect.StructType) and isinstance(value, dict):
        fields = {field.name: field.type for field in kind.fields}
        table = {}
        for key, item in value.items():
            name = key.lower()
            if name not in fields or name in table:
                cause = "this key stands twice" if name in table else f"unknown key{did_you_mean(key, fields)}"
                raise Misplaced((*place, key), cause)
            table[name] = _respell(item, fields[name], (*place, key))
        return table
    if isinstance(kind, inspect.VarTupleType) and isinstance(value, list):
        return [_respell(item, kind.item_type, (*place, index)) for index, item in enumerate(value)]
    if isinstance(kind, inspect.EnumType | inspect.LiteralType) and isinstance(value, str):
        words = [str(word) for word in (kind.cls if isinstance(kind, inspect.EnumType) else kind.values)]
        for word in words:
            if word.lower() == value.strip().lower():
                return word
        raise Misplaced(place, f"unknown value {value!r}{did_you_mean(value, words) or '; use ' + ', '.join(words)}")
    return value


def _line_of(place: Place, text: str) -> int:
    """tomllib keeps no positions, so find the shortest start of the file that holds the place."""
    lines = text.split("\n")

    def holds_place(count: int) -> bool:
        for end in range(count, len(lines) + 1):
            for closer in ("", "\n]"):
                try:
                    value = tomllib.loads("\n".join(lines[:end]) + closer)
                except tomllib.TOMLDecodeError:
                    continue
                try:
                    for step in place:
                        value = value[step]  # type: ignore[index]
                except LookupError:
                    return False
                return True
        return True

    return max(1, min(bisect_left(range(len(lines) + 1), True, key=holds_place), len(lines)))
