"""Each toolkit makes a client from the running WSDL of OntvangAsynchroon, and starts to follow a person with it."""

from pathlib import Path

import pytest
import suds.client

from tests.gateway.server import running
from tests.gateway.server.test_toolkits import JAXWS, no_proxy, require, run, run_on_mono  # noqa: F401
from tests.gateway.stuf.applicatie import ROUTE
from tests.support import ANNA

CLIENTS = Path(__file__).with_name("toolkits")


@pytest.fixture(scope="module")
def wsdl(tmp_path_factory):
    with running.serving(tmp_path_factory.mktemp("server")) as server:
        yield f"{server.url}{ROUTE}?wsdl"
    running.assert_log_is_clean(server)


def test_suds(wsdl):
    answer = suds.client.Client(wsdl, cache=None).service.npsLk01(
        stuurgegevens={
            "berichtcode": "Lk01",
            "zender": {"organisatie": "Voorbeeldstad", "applicatie": "Klantbeeld"},
            "ontvanger": {"applicatie": "BRP"},
            "referentienummer": "suds-1",
            "tijdstipBericht": "20170721120000",
            "entiteittype": "NPS",
        },
        parameters={"mutatiesoort": "T", "indicatorOvername": "I"},
        object={"_entiteittype": "NPS", "_verwerkingssoort": "T", "inp.bsn": ANNA},
    )
    assert answer.berichtcode == "Bv03"


def test_php(wsdl):
    require("php-soap", "php", "--ri", "soap")
    assert run("php", CLIENTS / "follow.php", wsdl) == ["Bv03"]


def test_node(wsdl):
    require("node's soap, on NODE_PATH,", "node", "--eval", "require.resolve('soap')")
    assert run("node", CLIENTS / "follow.js", wsdl) == ["Bv03"]


def test_java(wsdl, tmp_path):
    require("jaxws", "wsimport", "-version")
    require("a JDK", "javac", "-version")
    run("wsimport", "-quiet", "-Xnocompile", "-p", "stuf", wsdl, folder=tmp_path)
    quick_start, classpath = "-XX:TieredStopAtLevel=1", f"{JAXWS}:."
    sources = CLIENTS / "Follow.java", *tmp_path.rglob("*.java")
    run("javac", f"-J{quick_start}", "-nowarn", "-cp", classpath, "-d", ".", *sources, folder=tmp_path)
    assert run("java", quick_start, "-cp", classpath, "Follow", folder=tmp_path) == ["Bv03"]


def test_mono(wsdl, tmp_path):
    assert run_on_mono(CLIENTS / "Follow.cs", tmp_path, Stuf=wsdl) == ["Bv03"]
