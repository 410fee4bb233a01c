"""The flags of a command that takes the server's settings."""

from collections.abc import Callable, Iterator
from inspect import Parameter, Signature, signature
from pathlib import Path
from typing import Annotated, Any, get_args

import typer

from gateway import settings

SettingsFile = Annotated[
    Path | None,
    typer.Option("--settings", envvar="BRP_SETTINGS", metavar="FILE", help="A TOML file with settings."),
]


def add_flags(command: Callable[..., None], is_wanted: Callable[[str], bool] = lambda name: True) -> None:
    """The command gets them in its `**given`. None stands for a flag that was not given, so the file gets its turn."""
    own = [each for each in signature(command).parameters.values() if each.kind is not Parameter.VAR_KEYWORD]
    command.__signature__ = Signature([*own, *_flags(is_wanted)])  # type: ignore[attr-defined]
    command.__annotations__ = {}


def _flags(is_wanted: Callable[[str], bool]) -> Iterator[Parameter]:
    for field, about in settings.described():
        if not is_wanted(field.name):
            continue
        kind: Any = type(field.default)
        if field.default is None:
            kind = str if str in get_args(get_args(field.type)[0]) else int
        default = f" By default {str(field.default).lower() if kind is bool else field.default}."
        option = typer.Option(
            envvar=f"BRP_{field.name.upper()}",
            metavar=about.title,
            help=f"{about.description}{default if field.default else ''}",
        )
        annotation = Annotated[(list[str] if kind is tuple else kind) | None, option]  # type: ignore[valid-type]
        yield Parameter(field.name, Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
