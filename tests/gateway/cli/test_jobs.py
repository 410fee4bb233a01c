import pkgutil

from typer.testing import CliRunner

from gateway.cli import build_app, commands
from gateway.cli.jobs import JOBS


def test_each_command_names_one_job():
    named = [name for names in JOBS.values() for name in names]
    assert sorted(named) == sorted(module.name for module in pkgutil.iter_modules(commands.__path__))


def test_the_help_lists_the_commands_under_their_job():
    text = CliRunner().invoke(build_app(), ["--help"]).output
    places = [text.index(each) for job, names in JOBS.items() for each in (job, *(f"│ {name} " for name in names))]
    assert places == sorted(places)
