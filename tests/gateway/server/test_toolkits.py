"""Clients that each toolkit makes from the running `?wsdl`, used as its own manual says."""

import os
import re
import shutil
import subprocess
import uuid
from datetime import UTC, datetime
from pathlib import Path

import pytest
import suds.client
import zeep

from tests.berichten.stuf.vragen import ROUTE as STUF
from tests.gateway.server import running
from tests.gateway.server.running import BEVRAGING
from tests.support import ANNA, ROOT

CLIENTS = Path(__file__).with_name("toolkits")
JAXWS = "/usr/share/jaxws/lib/*"
NAME = "Voorbeeld"
STUF_HEAD = {
    "stuurgegevens": {
        "berichtcode": "Lv01",
        "zender": {"organisatie": "Voorbeeldstad", "applicatie": "Zaaksysteem"},
        "entiteittype": "NPS",
    },
    "parameters": {"sortering": 0, "indicatorVervolgvraag": False},
}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with running.serving(tmp_path_factory.mktemp("server")) as server:
        yield server
    running.assert_log_is_clean(server)


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)


def require(what, *probe):
    """CI has every toolkit."""
    if not shutil.which(probe[0]) or subprocess.run(probe, capture_output=True).returncode:
        pytest.fail(f"{what} is not installed") if os.environ.get("CI") else pytest.skip(f"{what} is not installed")


def run(*command, folder=None):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, (done.stdout + done.stderr)[:4000]
    return done.stdout.split()


def details(moment, attribute="communicatieID"):
    sender = {"zendendePartij": "999901", "zendendeSysteem": "Test", "referentienummer": str(uuid.uuid4())}
    dienst = {"rolNaam": "Afnemer", "leveringsautorisatieIdentificatie": 1, "dienstIdentificatie": 1}
    return {
        "stuurgegevens": {attribute: "s", **sender, "tijdstipVerzending": moment},
        "parameters": {attribute: "p", **dienst},
        "identificatiecriteria": {attribute: "i", "burgerservicenummer": ANNA},
    }


def test_zeep(server):
    brp, stuf = (zeep.Client(f"{server.url}{route}?wsdl").service for route in (BEVRAGING, STUF))
    now = datetime.now(UTC)
    for moment in (now, now.replace(microsecond=0), now.replace(tzinfo=None)):
        assert brp.geefDetailsPersoon(**details(moment)).personen.persoon.samengesteldeNaam[0].geslachtsnaamstam == NAME
    answer = stuf.npsLv01(**STUF_HEAD, gelijk={"entiteittype": "NPS", "inp.bsn": ANNA})
    assert answer.antwoord.object[0].geslachtsnaam._value_1 == NAME


def test_the_zeep_call_of_the_manual(server, capsys):
    (code,) = re.findall(r"(?s)```python\n(.*?)```", (ROOT / "docs/reference/partners.md").read_text())
    exec(code.replace("http://127.0.0.1:8080", server.url), {})
    assert capsys.readouterr().out == f"{NAME}\n"


def test_suds(server):
    brp, stuf = (suds.client.Client(f"{server.url}{route}?wsdl", cache=None).service for route in (BEVRAGING, STUF))
    reply = brp.geefDetailsPersoon(**details(datetime.now(UTC), "_communicatieID"))
    assert reply.personen.persoon.samengesteldeNaam[0].geslachtsnaamstam == NAME
    answer = stuf.npsLv01(
        **STUF_HEAD,
        gelijk={"_entiteittype": "NPS", "inp.bsn": ANNA},
        scope={"object": {"_entiteittype": "NPS", "_scope": "alles"}},
    )
    assert answer.antwoord.object[0].geslachtsnaam == NAME


def test_php(server):
    require("php-soap", "php", "--ri", "soap")
    assert run("php", CLIENTS / "client.php", server.url) == [NAME, NAME]


def test_node(server):
    require("node's soap, on NODE_PATH,", "node", "--eval", "require.resolve('soap')")
    assert run("node", CLIENTS / "client.js", server.url) == [NAME, NAME]


def test_java(server, tmp_path, monkeypatch):
    monkeypatch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")  # Each run is short.
    require("jaxws", "wsimport", "-version")
    require("a JDK", "javac", "-version")
    for package, route in (("brp", BEVRAGING), ("stuf", STUF)):
        run("wsimport", "-quiet", "-Xnocompile", "-p", package, f"{server.url}{route}?wsdl", folder=tmp_path)
    classpath = f"{JAXWS}:."
    sources = CLIENTS / "Client.java", *tmp_path.rglob("*.java")
    run("javac", "-nowarn", "-cp", classpath, "-d", ".", *sources, folder=tmp_path)
    assert run("java", "-cp", classpath, "Client", folder=tmp_path) == [NAME, NAME]


def run_on_mono(client, folder, **wsdls):
    """Compile a C# client with the classes that `wsdl` makes from each address, in that namespace, and run it."""
    require("mono-devel", "sh", "-c", "command -v wsdl")
    for namespace, url in wsdls.items():
        run("wsdl", "-nologo", f"-namespace:{namespace}", f"-out:{namespace}.cs", url, folder=folder)
    run("mcs", "-r:System.Web.Services", "-out:client.exe", client, *folder.glob("*.cs"), folder=folder)
    return run("mono", "client.exe", folder=folder)


def test_mono(server, tmp_path):
    wsdls = {"Brp": f"{server.url}{BEVRAGING}?wsdl", "Stuf": f"{server.url}{STUF}?wsdl"}
    assert run_on_mono(CLIENTS / "Client.cs", tmp_path, **wsdls) == [NAME] * 4
