"""The values of the language. NULL is None; booleans, numbers, strings and lists are Python's own."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from berichten.base import limits
from berichten.catalogus import Part
from berichten.expressies.context import ExpressieError
from berichten.persoon import Voorkomen


class Datum(tuple[Any, ...]):
    """A date as year, month and day, followed by any hour, minute and second in UTC. 0 is unknown; None is `?`."""

    def __str__(self) -> str:
        return "/".join("?" if part is None else f"{part:0{2 if index else 4}}" for index, part in enumerate(self))


class Periode(tuple[Any, ...]):
    """A period as years, months and days. None is `?`."""

    def __str__(self) -> str:
        return "^" + "/".join("?" if part is None else str(part) for part in self)


class Item(NamedTuple):
    """An object or a group of a person, with all its rows; or one row that HISM or HISF picked."""

    part: Part
    rows: Sequence[Voorkomen]
    parent: Item | None = None
    is_row: bool = False


_TYPE_NAMES: dict[object, str] = {
    type(None): "NULL",
    bool: "a boolean",
    int: "a number",
    str: "a string",
    list: "a list",
    Datum: "a date",
    Periode: "a period",
}


def type_name(kind: object) -> str:
    return _TYPE_NAMES.get(kind, "an object or group")


def wrong_type(user: str, wanted: object, found: object) -> ExpressieError:
    return ExpressieError(f"{user} needs {type_name(wanted)}, not {type_name(found)}")


def single(value: Any) -> Any:
    """Make one value of a list: a list of one stands for its item, and an empty list for NULL."""
    while type(value) is list:
        if len(value) > 1:
            raise ExpressieError("a list of several values stands where one value is needed")
        value = value[0] if value else None
    return value


def as_list(value: Any) -> list[Any]:
    return value if type(value) is list else [value]


def flat(value: Any) -> list[Any]:
    return [leaf for item in value for leaf in flat(item)] if type(value) is list else [value]


def size(value: Any, depth: int = 0) -> int:
    """Give the number of steps that going through a value counts for."""
    if type(value) is not list:
        return 1 + len(value) // 32 if type(value) is str else 1
    if depth > limits.MAX_EXPRESSIE_DEPTH:
        raise ExpressieError(f"a list is nested deeper than the limit of {limits.MAX_EXPRESSIE_DEPTH} levels")
    return 1 + sum([size(item, depth + 1) for item in value])


def as_text(value: Any) -> str:
    """Write a value as the language writes it."""
    match value:
        case None:
            return "NULL"
        case bool():
            return "WAAR" if value else "ONWAAR"
        case str():
            return f'"{value}"'
        case list():
            return "{" + ", ".join(map(as_text, value)) + "}"
        case Item():
            return f"<{value.part.naam}>"
    return str(value)


def as_json(value: Any) -> object:
    match value:
        case list():
            return [as_json(item) for item in value]
        case Datum():
            return {"datum" if len(value) == 3 else "datumtijd": str(value)}
        case Periode():
            return {"periode": str(value)}
        case Item():
            return {"element": value.part.naam}
    return value
