import shutil
import subprocess
import sys

import pytest
from lxml import etree

from berichten.base import xml
from gateway.resources import SAMPLES
from gateway.server import endpoints
from gateway.tryout.replay import difference
from tests.gateway.server import running
from tests.support import bundel_toml, cli, details_request, texts

VERZOEKEN = SAMPLES / "verzoeken"
AUTORISATIE = "--autorisatie", SAMPLES / "autorisatie.toml"
LOCAL = *AUTORISATIE, "--personen", SAMPLES / "personen"
DETAILS = VERZOEKEN / "1-geefDetailsPersoon.xml"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with running.serving(tmp_path_factory.mktemp("server")) as server:
        yield server


def test_the_samples_replay_clean_and_cover_each_operation():
    assert cli("replay", VERZOEKEN, *LOCAL).stdout.endswith("9 same, 0 different\n")
    replies = {xml.local(etree.parse(file).getroot()) for file in VERZOEKEN.glob("*.antwoord.xml")}
    operations = {name for each in endpoints.find_all() if each.namespace == xml.NAMESPACE for name in each.operations}
    assert replies == {f"{name}_R" for name in operations - {"lvg_synVerwerkPersoon"}} | {"npsLa01", "Bv03Bericht"}


def test_the_samples_replay_clean_against_a_running_gateway(server):
    assert cli("replay", VERZOEKEN, "--url", server.url).stdout.endswith("9 same, 0 different\n")


def test_one_file_prints_its_reply_and_loads_no_server():
    arguments = [sys.executable, "-X", "importtime", "-m", "gateway", "replay", DETAILS, *LOCAL]
    done = subprocess.run(arguments, capture_output=True, check=True)
    assert texts(done.stdout, "//brp:voornamen") == ["Anna"]
    unneeded = b"gateway.server", b"spyne", b"gunicorn", b"berichten.stuf", b"berichten.adhoc", b"dialects.postgresql"
    assert not [name for name in unneeded if name in done.stderr]


def test_record_and_then_a_readable_difference(tmp_path):
    shutil.copy(DETAILS, tmp_path / "Anna.XML")
    assert "no Anna.antwoord.xml to compare with" in cli("replay", tmp_path, *LOCAL, status=1).stderr
    cli("replay", tmp_path, *LOCAL, "--record")
    recorded = tmp_path / "Anna.antwoord.xml"
    recorded.write_text(recorded.read_text().replace(">157<", ">158<"))
    assert cli("replay", tmp_path, *LOCAL, status=1).stdout.splitlines() == [
        f"DIFFERS  {tmp_path}/Anna.XML",
        "    - personen/persoon/adressen/adres/huisnummer: '158'",
        "    + personen/persoon/adressen/adres/huisnummer: '157'",
        "0 same, 1 different",
    ]


def test_an_expected_fault_is_recorded_and_compared_here_and_at_a_server(tmp_path, server):
    (folder := tmp_path / "verzoeken").mkdir()
    shutil.copy(DETAILS, folder / "goed.xml")
    (folder / "fout.xml").write_text(DETAILS.read_text().replace("999990007", "negen"))
    (folder / "stuf.xml").write_text((VERZOEKEN / "8-npsLv01.xml").read_text().replace("inp.bsn>", "inp.bsm>"))
    (folder / "lk01.xml").write_text((VERZOEKEN / "9-npsLk01.xml").read_text().replace("inp.bsn>", "inp.bsm>"))
    said = cli("replay", folder, *LOCAL, "--record").stdout
    assert said.count("a fault is now the expected reply") == 3 and said.endswith("4 recorded\n")
    for gateway in LOCAL, ("--url", server.url):
        assert cli("replay", folder, *gateway).stdout.endswith("4 same, 0 different\n")

    shutil.copy(DETAILS, folder / "fout.xml")
    cli("replay", folder, *LOCAL, "--junit", report := tmp_path / "out/replay.xml", status=1)
    suite = etree.parse(report).getroot()
    assert (suite.get("tests"), suite.get("failures")) == ("4", "1")
    assert suite.xpath("testcase[failure]/@name") == [str(folder / "fout.xml")]
    assert "- message: 'Fault'" in suite.findtext("*/failure")
    assert "among the requests" in cli("replay", folder, *LOCAL, "--junit", folder / "goed.xml", status=1).stderr
    cli("replay", folder, "--junit", report, status=1)
    assert not report.exists()


def test_an_archived_request_by_either_referentienummer(server, tmp_path):
    reply = server.post(details_request()).content
    for number in texts(reply, "//brp:referentienummer | //brp:crossReferentienummer"):
        assert cli("replay", number, "--db", server.db, *AUTORISATIE).stdout.endswith("1 same, 0 different\n")
    (file := tmp_path / "narrow.toml").write_text(bundel_toml(attributen=["Persoon.Adres.*"]))
    assert " more\n" in cli("replay", number, "--db", server.db, "--autorisatie", file, status=1).stdout
    assert cli("replay", number, "--db", server.db, "--url", server.url).stdout.endswith("1 same, 0 different\n")
    assert "has no message" in cli("replay", "0" * 36, "--db", server.db, *AUTORISATIE, status=1).stderr


def test_a_real_store_stays_as_it_was(server):
    """Were the first placement kept, the second would break R1402."""
    for _ in range(2):
        done = cli("replay", VERZOEKEN / "5-plaatsingAfnemerindicatie.xml", "--db", server.db, *AUTORISATIE)
        assert texts(done.stdout, "//brp:verwerking") == ["Geslaagd"]


def test_only_what_always_differs_is_ignored():
    data = (VERZOEKEN / "2-zoekPersoon.antwoord.xml").read_bytes()
    recorded = xml.parse(data)

    def changed(path):
        value = texts(data, path)[0].encode()
        return difference(recorded, data.replace(value, value + b"0"))

    assert not changed("//brp:referentienummer") + changed("//brp:tijdstipVerzending")
    assert not changed("//brp:persoon/@brp:objectSleutel")
    for path in ("//brp:crossReferentienummer", "//brp:adres/@brp:objectSleutel", "//brp:burgerservicenummer"):
        assert changed(path)
    assert difference(recorded, data.replace(b"ZoekPersoon_R", b"ZoekPersoonOpAdres_R"))


def test_mistakes(server, tmp_path):
    assert "no requests" in cli("replay", tmp_path, *LOCAL, status=1).stderr
    assert "No such file" in cli("replay", tmp_path / "typo.xml", *LOCAL, status=1).stderr
    assert "HTTP 404" in cli("replay", DETAILS, "--url", server.url + "/typo", status=1).stderr
