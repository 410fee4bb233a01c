from collections.abc import Iterator
from inspect import Parameter, Signature
from pathlib import Path
from typing import Annotated, Any

import typer

from gateway import settings

SettingsFile = Annotated[
    Path | None,
    typer.Option("--settings", envvar="BRP_SETTINGS", metavar="FILE", help="A TOML file with settings."),
]


def command(file: Path | None, **given: Any) -> None:
    """Answer partners over SOAP, and send them their deliveries."""
    from gateway.server.run import serve

    given["proxy"] = [address for each in given["proxy"] or () for address in each.replace(",", " ").split()] or None
    serve(settings.load(file, **given))


def _options() -> Iterator[Parameter]:
    """A flag for each setting. None stands for a flag that was not given, so that the file gets its turn."""
    yield Parameter("file", Parameter.KEYWORD_ONLY, default=None, annotation=SettingsFile)
    for field, about in settings.described():
        kind: Any = int if field.name == "beheer_port" else str if field.default is None else type(field.default)
        default = f" By default {str(field.default).lower() if kind is bool else field.default}."
        option = typer.Option(
            envvar=f"BRP_{field.name.upper()}",
            metavar=about.title,
            help=f"{about.description}{default if field.default else ''}",
        )
        annotation = Annotated[(list[str] if kind is tuple else kind) | None, option]  # type: ignore[valid-type]
        yield Parameter(field.name, Parameter.KEYWORD_ONLY, default=None, annotation=annotation)


command.__signature__ = Signature(list(_options()))  # type: ignore[attr-defined]
command.__annotations__ = {}
