import os
import re

import pytest
import typer

from berichten.base.errors import BrpError
from gateway import settings
from gateway.cli import build_app, settings_file
from gateway.resources import SAMPLES
from gateway.server.run import Hooks
from gateway.server.state import Gateway
from tests.support import ROOT, cli


def test_a_flag_outranks_the_environment_which_outranks_the_file(tmp_path):
    """No store is there, so the error shows which one was meant."""
    (file := tmp_path / "settings.toml").write_text(f'db = "file.sqlite"\nautorisatie = "{SAMPLES}/autorisatie.toml"')
    environment = os.environ | {"BRP_SETTINGS": str(file), "BRP_DB": str(tmp_path / "env.sqlite")}
    assert f"{tmp_path}/file.sqlite" in cli("serve", "--settings", file, status=1).stderr
    assert "env.sqlite" in cli("serve", env=environment, status=1).stderr
    assert "flag.sqlite" in cli("serve", "--db", tmp_path / "flag.sqlite", env=environment, status=1).stderr


def test_every_command_takes_the_store_and_the_authorisation_from_the_file(tmp_path):
    (tmp_path / "etc").mkdir()
    (file := tmp_path / "etc/settings.toml").write_text(
        f'db = "echt.sqlite"\nautorisatie = "{SAMPLES}/autorisatie.toml"'
    )
    options = {"cwd": tmp_path, "env": os.environ | {"BRP_SETTINGS": str(file)}}
    cli("load", SAMPLES / "personen", **options)
    assert "Bertram" in cli("replay", SAMPLES / "verzoeken/1-geefDetailsPersoon.xml", **options).stdout
    assert "Pensioenfonds" in cli("check", **options).stdout
    assert "0 waiting" in cli("outbox", "send", "--settings", file, cwd=tmp_path).stdout
    assert "other.sqlite" in cli("taak", "list", "--db", "other.sqlite", status=1, **options).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["etc"]


def test_no_command_has_a_store_or_an_authorisation_that_the_file_cannot_give():
    root = typer.main.get_command(build_app())
    settings_file.add_option(root)
    groups = {name: getattr(command, "commands", {"": command}) for name, command in root.commands.items()}
    deaf = {
        name
        for name, commands in groups.items()
        for command in commands.values()
        for parameter in command.params
        if parameter.name in ("db", "autorisatie")
        and not (parameter.envvar and any("--settings" in each.opts for each in command.params))
    }
    assert deaf <= {"generate", "sandbox"}


def test_a_broken_file_stops_any_command_before_it_makes_a_store(tmp_path):
    (file := tmp_path / "settings.toml").write_text('\nbd = "echt.sqlite"')
    assert "line 2" in cli("load", SAMPLES / "personen", "--settings", file, cwd=tmp_path, status=1).stderr
    assert list(tmp_path.iterdir()) == [file]


def test_the_shell_completes_commands_and_flags():
    def completions(*words):
        line = {"COMP_WORDS": " ".join(["brp-gateway", *words]), "COMP_CWORD": str(len(words))}
        return cli(env=os.environ | line | {"_BRP_GATEWAY_COMPLETE": "complete_bash"}).stdout.split()

    assert completions("outb") == ["outbox"]
    assert completions("load", "--sett") == ["--settings"]
    assert "--install-completion" in cli("--help", env=os.environ | {"COLUMNS": "200"}).stdout


def test_a_public_address_without_identity_is_refused(tmp_path):
    """Without a store, the server could not get as far as listening even if the check were gone."""
    arguments = "--db", tmp_path / "none.sqlite", "--autorisatie", SAMPLES / "autorisatie.toml"
    assert "anybody could pose as a partner" in cli("serve", "--host", "0.0.0.0", *arguments, status=1).stderr


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"host": "::"}, "anybody could pose"),
        ({"host": "192.0.2.1", "tls_cert": "a"}, "anybody could pose"),
        ({"host": "127.0.0.1.example"}, "not an IP address"),
        ({"host": ""}, "not an IP address"),
        ({"host": "127.0.0.0/8"}, "not an IP address"),
        ({"client_ca": "a"}, "--client-ca needs --tls-cert or --proxy"),
        ({"client_ca": "", "tls_cert": "a"}, "--client-ca"),
        ({"proxy": ["127.0.0.2"]}, "--proxy needs --client-ca"),
        ({"wss_cert": "a"}, "--wss-cert needs --wss-ca"),
        ({"wss_ca": "a"}, "--wss-ca needs --wss-cert"),
        ({"beheer_port": 8080}, "must differ"),
        ({"workers": 0}, "--workers: Expected `int` >= 1"),
    ],
)
def test_refused_settings(given, cause):
    with pytest.raises(BrpError, match=cause):
        settings.load(autorisatie="a", **given).check()


def test_accepted_settings():
    for given in ({"host": "::1"}, {"host": "localhost"}, {"host": "::", "tls_cert": "a", "client_ca": "b"}):
        settings.load(autorisatie="a", **given).check()


def test_a_mistake_in_the_file_has_its_line(tmp_path):
    (file := tmp_path / "settings.toml").write_text('Port = 1\nclient_cas = "ca.pem"', encoding="utf-16")
    with pytest.raises(BrpError, match=r"settings.toml, line 2: client_cas: unknown key; did you mean 'client_ca'"):
        settings.load(file)


def test_a_file_that_is_no_certificate_stops_the_start(tmp_path):
    file = str(SAMPLES / "autorisatie.toml")
    with pytest.raises(BrpError, match="no certificate in PEM form"):
        Gateway(settings.load(autorisatie=file, client_ca=file), tmp_path, Hooks().clock)


def test_each_setting_is_documented():
    first_cells = re.findall(r"(?m)^\| (`.*?) \|", (ROOT / "docs/reference/instellingen.md").read_text())
    documented = [name.strip("`") for cell in first_cells for name in cell.split(", ")]
    assert documented == list(settings.Settings.__struct_fields__)
