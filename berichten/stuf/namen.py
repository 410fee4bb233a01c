"""The descriptions that StUF gives beside a code, such as the name of a country."""

import tomllib
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from types import MappingProxyType

Namen = Mapping[str, Mapping[str, str]]
"""By table (`land`, `nationaliteit`, `gemeente`) and then by code."""

NO_NAMEN: Namen = MappingProxyType({})


@cache
def built_in_namen() -> Namen:
    return tomllib.loads((files(__package__) / "namen.toml").read_text("utf-8"))


def naam_of(table: str, code: str, loaded: Namen) -> str | None:
    """Look up the name of a code. The national tables that the operator has `loaded` come before ours."""
    return loaded.get(table, {}).get(code) or built_in_namen().get(table, {}).get(code)
