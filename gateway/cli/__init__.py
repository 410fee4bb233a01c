"""The `brp-gateway` command. Each module in `commands` is a subcommand, imported only when it is asked for."""

import atexit
import gc
import io
import logging
import os
import sys
from importlib import import_module
from typing import Annotated

import typer
from typer.core import TyperGroup

from berichten.base import BrpError, cause_of, causes
from gateway.cli import commands, settings_file
from gateway.cli.jobs import JOB_OF


class _ByJob(TyperGroup):
    """Lists the commands in the order of `JOBS`. Typer's own order puts those with subcommands last."""

    def list_commands(self, ctx: object) -> list[str]:
        return [name for name in JOB_OF if name in self.commands]


def _show_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version as installed_version

        print("brp-gateway", installed_version("brp-gateway"))
        raise typer.Exit


def _about(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help="Show the version.")] = False,
) -> None:
    """Delivers Dutch population-register (BRP) data to government partners. Start with `brp-gateway demo`."""


def build_app(only: str | None = None) -> typer.Typer:
    """Make the application with all commands, or with `only` that one.

    A command's module offers a function `command`, or a Typer `app` that has subcommands of its own.
    """
    app = typer.Typer(callback=_about, cls=_ByJob, no_args_is_help=True, add_completion=only not in JOB_OF)
    for name in [only] if only in JOB_OF else JOB_OF:
        module = import_module(f"{commands.__name__}.{name}")
        if hasattr(module, "app"):
            app.add_typer(module.app, name=name, rich_help_panel=JOB_OF[name])
        else:
            app.command(name, rich_help_panel=JOB_OF[name])(module.command)
    return app


def main(arguments: list[str] | None = None, *, for_console: bool = False) -> None:
    """Run a command. One that the console starts tells its error as a stored cause, which also holds the Dutch."""
    arguments = sys.argv[1:] if arguments is None else arguments
    gc.set_threshold(20_000)  # Imports and persons make many objects and hardly any cycles.
    atexit.register(gc.freeze)  # Collecting at the exit would take a third of a short command. Stores close first.
    if isinstance(sys.stdout, io.TextIOWrapper):  # A name must not crash a terminal that cannot show it.
        sys.stdout.reconfigure(errors="backslashreplace")
    logging.basicConfig(format="%(levelname)s: %(message)s", level=logging.WARNING)
    try:
        root = typer.main.get_command(build_app(arguments[0] if arguments else None))
        settings_file.add_option(root)
        root(arguments, prog_name="brp-gateway")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
    except (BrpError, OSError) as error:
        cause = cause_of(error)
        print(f"Error: {causes.dump(cause) if for_console else cause}", file=sys.stderr)
        sys.exit(1)
