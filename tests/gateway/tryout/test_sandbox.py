"""The sandbox as a partner's CI uses it: start it, read what it prints, and run those lines."""

import os
import re
import shlex
import subprocess
from contextlib import contextmanager, nullcontext
from pathlib import Path

from cryptography.hazmat.primitives.serialization import pkcs12

from berichten.adhoc import Parameter, Vraag
from berichten.base import xml
from gateway import settings
from gateway.doorvragen.client import Client
from gateway.resources import SAMPLES
from gateway.tryout.replay import difference
from tests.forking import forked_command
from tests.gateway.server.running import AFNEMERINDICATIES, eventually
from tests.support import cli, texts

LOOPBACK_ONLY = {name: value for name, value in os.environ.items() if not name.lower().endswith("_proxy")}


@contextmanager
def started(command, *arguments, until, **options):
    """Gives what it printed up to the line that begins with `until`."""
    words = [*forked_command(), command, "--port", "0", *map(str, arguments)]
    with subprocess.Popen(words, stdout=subprocess.PIPE, text=True, **options) as process:
        try:
            said = [process.stdout.readline()]
            while not said[-1].startswith(until):
                assert said[-1], said
                said.append(process.stdout.readline())
            yield "".join(said)
        finally:
            process.terminate()


def sandbox(*arguments, **options):
    return started("sandbox", *arguments, until="Ready", **options)


def printed(said, containing):
    (line,) = [line for line in said.splitlines() if line.startswith("  ") and containing in line]
    return shlex.split(line)


def curl(words):
    return subprocess.run(words, capture_output=True, check=True, timeout=60, env=LOOPBACK_ONLY).stdout


def streets(said, partner):
    return texts(curl(printed(said, f"{partner}.xml")), "//brp:naamOpenbareRuimte")


def test_the_printed_lines_work_with_a_fixed_clock_a_change_and_a_reset(tmp_path, monkeypatch):
    real = tmp_path / "real.sqlite"
    monkeypatch.setenv("BRP_DB", str(real))
    with (
        started("receive", "--out", tmp_path / "ontvangen", until="Receiving") as receiving,
        sandbox(
            *("--now", "2020-02-02T12:00:00Z", "--afleverpunt", receiving.split()[-1]),
            env=os.environ | {"BRP_HOST": "0.0.0.0"},
        ) as said,
    ):
        url = re.search(r"Serving partners at (http://127\.0\.0\.1:\d+)", said)[1]
        assert url + AFNEMERINDICATIES + "?wsdl" in said
        assert streets(said, "narrow") == ["Bertram"] and len(streets(said, "wide")) == 6
        assert texts(curl(printed(said, "wide.xml")), "//brp:tijdstipVerzending")[0].startswith("2020-02-02T12:00:00")

        for round_ in (1, 2):
            placed = cli("replay", SAMPLES / "verzoeken/5-plaatsingAfnemerindicatie.xml", "--url", url).stdout
            assert texts(placed, "//brp:verwerking") == ["Geslaagd"]
            cli(*printed(said, " load ")[1:-1], SAMPLES / "mutaties")
            assert streets(said, "narrow") == ["Proeflaan"]
            eventually(lambda: len(list(tmp_path.glob("ontvangen/*.xml"))) == 2 * round_)  # noqa: B023
            assert b"as it began" in curl(printed(said, "reset"))
            assert streets(said, "narrow") == ["Bertram"]
        folder = Path(printed(said, " load ")[3]).parent
        assert folder.is_dir()
    assert not folder.exists() and not real.exists()


def test_with_tls_only_the_own_certificate_gets_a_person(tmp_path):
    with sandbox("--tls", "--out", tmp_path / "s", SAMPLES / "lo3/personen") as said:
        assert "is in use" in cli("sandbox", "--out", tmp_path / "s", "--port", 0, status=1).stderr
        assert streets(said, "wide") and streets(said, "narrow")
        wide = printed(said, "wide.xml")
        assert b"R2343" in curl([word.replace("wide.pem", "narrow.pem") for word in wide])
        assert b"Fault" in curl([word for word in wide if word != "--cert" and not word.endswith("wide.pem")])
        assert "Fetched 0 messages" in cli(*printed(said, "afnemer.toml")[1:], cwd=tmp_path).stdout
        for_hanna = Vraag(("01.02.10",), (Parameter("01.01.20", "999990354"),))
        (lijst,) = Client(settings.load(tmp_path / "s/afnemer.toml")).ask(for_hanna, nullcontext).lijsten
        assert lijst["c01"][0]["e0210"] == "Hanna Renée"
        assert b"as it began" in curl(printed(said, "reset"))
    key, certificate, _ = pkcs12.load_key_and_certificates((tmp_path / "s/narrow.p12").read_bytes(), b"sandbox")
    assert key and "00000099000000500001" in certificate.subject.rfc4514_string()


def test_each_sample_request_gets_its_recorded_reply_with_the_printed_curl_line():
    with sandbox("--tls") as said:
        for file in sorted((SAMPLES / "verzoeken").rglob("*.antwoord.xml")):
            reply = curl(printed(said, str(file).replace(".antwoord", "")))
            assert difference(xml.parse(file.read_bytes()), reply) == [], file


def test_it_serves_the_test_set_of_rvig_and_skips_its_bad_persons(shared):
    with sandbox(shared / "lo3/testset/personen.csv", stderr=subprocess.DEVNULL) as said:
        assert int(re.search(r"(\d+) new", said)[1]) >= 660
        for partner in ("wide", "narrow"):
            assert texts(curl(printed(said, f"{partner}.xml")), "//brp:persoon//brp:burgerservicenummer")


def test_it_removes_no_files_of_the_user(tmp_path):
    (mine := tmp_path / "personen.csv").write_text("mine")
    assert "other files" in cli("sandbox", "--out", tmp_path, status=1).stderr
    (tmp_path / ".brp-gateway-sandbox").touch()
    assert "emptied at each start" in cli("sandbox", "--out", tmp_path, mine, status=1).stderr
    assert "no person" in cli("sandbox", mine, status=1).stderr
    assert mine.read_text() == "mine"
