"""`--settings` for every command, so that `load` and `serve` cannot drift apart on which store they mean.

An option whose environment variable is that of a setting, like `--db` with `BRP_DB`, takes its default from the file.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from typer.core import TyperOption

_PREFIX = "BRP_"
_VARIABLE = "BRP_SETTINGS"


def add_option(root: Any) -> None:
    """`root` is the tree of click commands. One that has a `--settings` of its own reads the file by itself."""
    for command in _commands(root):
        options = _setting_options(command)
        if options and not any(parameter.envvar == _VARIABLE for parameter in command.params):
            option = TyperOption(
                param_decls=["--settings"],
                envvar=_VARIABLE,
                show_envvar=True,
                metavar="FILE",
                help="A TOML file with settings.",
                is_eager=True,  # Before the other options look for their defaults.
                expose_value=False,
                callback=_take_defaults,
            )
            command.params.append(option)


def _commands(command: Any) -> Iterator[Any]:
    yield command
    for each in getattr(command, "commands", {}).values():
        yield from _commands(each)


def _setting_options(command: Any) -> dict[str, str]:
    """From the name of an option to that of its setting."""
    return {
        parameter.name: parameter.envvar.removeprefix(_PREFIX).lower()
        for parameter in command.params
        if isinstance(parameter.envvar, str) and parameter.envvar.startswith(_PREFIX)
    }


def _take_defaults(context: Any, _: object, file: str | None) -> None:
    if not file or context.resilient_parsing:
        return
    from gateway import settings

    chosen = settings.load(Path(file))
    values = {name: getattr(chosen, setting, None) for name, setting in _setting_options(context.command).items()}
    context.default_map = {name: value for name, value in values.items() if value is not None}
