"""The unit and the settings in docs/howto/productie.md, as they stand there."""

import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest

from gateway import settings
from gateway.resources import SAMPLES
from tests.support import ROOT, cli

PAGE = (ROOT / "docs/howto/productie.md").read_text()


def block(language):
    return re.search(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)[1]


def analyze(*arguments):
    if not shutil.which("systemd-analyze"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("systemd-analyze is not installed")
    return subprocess.run(["systemd-analyze", *arguments], capture_output=True, text=True, timeout=120)


@pytest.fixture
def unit(tmp_path):
    """systemd wants the program to exist, so only its path differs."""
    file = tmp_path / "brp-gateway.service"
    file.write_text(block("ini").replace("/opt/brp-gateway/bin/brp-gateway", f"{sys.executable} -m gateway"))
    return file


def test_systemd_has_no_remark_on_the_unit(unit):
    done = analyze("verify", unit)
    assert (done.returncode, [line for line in done.stderr.splitlines() if unit.name in line]) == (0, [])
    unit.write_text(unit.read_text().replace("ProtectHome", "ProtectHouse"))
    assert "ProtectHouse" in analyze("verify", unit).stderr


def test_the_nightly_jobs_run_as_their_unit_gives_them(tmp_path):
    _, service, timer = re.findall(r"```ini\n(.*?)```", PAGE, re.DOTALL)
    service = service.replace("/opt/brp-gateway/bin/brp-gateway", f"{sys.executable} -m gateway")
    for suffix, text in {"service": service, "timer": timer}.items():
        (tmp_path / f"nightly.{suffix}").write_text(text)
    done = analyze("verify", tmp_path / "nightly.service", tmp_path / "nightly.timer")
    assert (done.returncode, "nightly" in done.stderr) == (0, False)

    (file := tmp_path / "settings.toml").write_text(f'db = "store"\nautorisatie = "{SAMPLES / "autorisatie.toml"}"')
    cli("load", SAMPLES / "personen", "--no-deliveries", "--settings", file)
    for line in re.findall("ExecStart=-?(.*)", service.replace("/var/backups/brp-gateway", str(tmp_path))):
        command = shlex.split(line.replace("$$", "$").replace("%%", "%"))
        subprocess.run(command, cwd=tmp_path, env=os.environ | {"BRP_SETTINGS": str(file)}, check=True)
    assert len(list(tmp_path.glob("????-??-??.sqlite"))) == 1


def test_systemd_rates_the_unit_as_hardened(unit):
    done = analyze("security", "--offline=true", "--threshold=25", unit)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_settings_are_accepted_and_write_only_where_the_unit_allows(tmp_path):
    (file := tmp_path / "settings.toml").write_text(block("toml"))
    (chosen := settings.load(file)).check()
    writable = "/var/lib/" + re.search("StateDirectory=(.*)", block("ini"))[1] + "/"
    assert chosen.port >= 1024 or "AmbientCapabilities=CAP_NET_BIND_SERVICE" in block("ini")
    assert chosen.db.startswith(writable) and chosen.selecties.startswith(writable)
