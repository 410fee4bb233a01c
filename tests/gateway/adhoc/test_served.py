"""The ad hoc service as its clients meet it: over HTTP, with a password, from the toolkits that they use."""

import os
from pathlib import Path

import pytest
import suds.client
import zeep

from berichten.adhoc import NAMESPACE, read_antwoord
from berichten.base import xml
from gateway.adhoc import schema
from gateway.resources import SAMPLES
from gateway.server import soap
from gateway.store import Store, archief, protocol
from tests.gateway.adhoc import official
from tests.gateway.adhoc.vragen import BSN, ROUTE, WACHTWOORD, vraag
from tests.gateway.server import running
from tests.gateway.server.test_toolkits import JAXWS, require, run
from tests.support import cli

CLIENTS, VERZOEKEN = Path(__file__).with_name("toolkits"), SAMPLES / "verzoeken/adhoc"
AUTORISATIE = "--autorisatie", SAMPLES / "autorisatie.toml"
LOGIN, HANNA, NAME = ("balie", WACHTWOORD), "999990354", "Verzonnen"
QUESTION = {"masker": {"item": [10240]}, "parameters": {"item": [{"rubrieknummer": 10120, "zoekwaarde": HANNA}]}}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    db = str(folder / "store.sqlite")
    cli("load", SAMPLES / "lo3/personen", "--db", db, "--no-deliveries")
    cli("gebruiker", "passwd", "balie", "--db", db, *AUTORISATIE, input=f"{WACHTWOORD}\r\n")
    with running.serving(folder, db) as server:
        yield server
    running.assert_log_is_clean(server)
    assert not [word for word in (HANNA, NAME, WACHTWOORD) if word in server.log_file.read_text()]


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)


def post(server, message, login=LOGIN, headers=b""):
    with running.session() as http:
        data = soap.envelope(soap.SOAP11, message, headers)
        return http.post(server.url + ROUTE, data, auth=login, headers={"Content-Type": "application/xml"})


def antwoord(response):
    return read_antwoord(xml.unwrap(xml.parse(response.content)))


def zeep_service(wsdl, server):
    http = running.session()
    http.auth = LOGIN
    client = zeep.Client(wsdl, transport=zeep.Transport(session=http))
    return client.create_service(f"{{{NAMESPACE}}}LrdPlusSoapBinding", server.url + ROUTE)


def first_value(reply):
    return reply.persoonslijsten.item[0].categoriestapels.item[0].categorievoorkomens.item[0].elementen.item[0].waarde


def test_zeep_from_the_official_wsdl(server, shared, tmp_path):
    service = zeep_service(str(shared / "lo3/adhoc/lrdplus.wsdl"), server)
    assert first_value(service.vraag(QUESTION)) == NAME
    assert service.changePassword("kort").code == 113
    change = f'<changePassword xmlns="{NAMESPACE}"><in0>kort</in0></changePassword>'.encode()
    for message in (vraag({BSN: HANNA}), vraag({BSN: "000000000"}), vraag({}), change):
        official.schema(shared, tmp_path).assertValid(xml.unwrap(xml.parse(post(server, message).content)))


def test_the_replies_of_the_real_service_are_valid_here_and_can_be_read(shared):
    replies = {
        file.stem: xml.unwrap(xml.parse(file.read_bytes())) for file in (shared / "lo3/adhoc/antwoorden").iterdir()
    }
    for reply in replies.values():
        schema.check(reply)
    assert read_antwoord(replies["999995005"]).resultaat.name == "G33"
    assert read_antwoord(replies["999990743"]).lijsten[0]["c01"][0]["e0310"] == "20100101"


def test_zeep(server):
    assert first_value(zeep_service(f"{server.url}{ROUTE}?wsdl", server).vraag(QUESTION)) == NAME


def test_suds(server):
    client = suds.client.Client(f"{server.url}{ROUTE}?wsdl", cache=None, username=LOGIN[0], password=LOGIN[1])
    assert first_value(client.service.vraag(QUESTION)) == NAME


def test_php(server):
    require("php-soap", "php", "--ri", "soap")
    assert run("php", CLIENTS / "client.php", server.url + ROUTE, *LOGIN) == [NAME]


def test_node(server):
    require("node's soap, on NODE_PATH,", "node", "--eval", "require.resolve('soap')")
    assert run("node", CLIENTS / "client.js", server.url + ROUTE, *LOGIN) == [NAME]


def test_java(server, tmp_path, monkeypatch):
    monkeypatch.setenv("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC")  # Each run is short.
    require("jaxws", "wsimport", "-version")
    run("wsimport", "-quiet", "-Xnocompile", "-p", "adhoc", f"{server.url}{ROUTE}?wsdl", folder=tmp_path)
    classpath, sources = f"{JAXWS}:.", (CLIENTS / "Client.java", *tmp_path.rglob("*.java"))
    run("javac", "-nowarn", "-cp", classpath, "-d", ".", *sources, folder=tmp_path)
    assert run("java", "-cp", classpath, "Client", *LOGIN, folder=tmp_path) == [NAME]


def test_a_refusal_is_a_result_and_a_missing_password_is_asked_for(server):
    wrong, missing = (post(server, vraag({BSN: HANNA}), login) for login in (("balie", "fout"), None))
    assert (wrong.status_code, antwoord(wrong).resultaat.name) == (200, "X10")
    assert (missing.status_code, antwoord(missing).resultaat.name) == (401, "X10")
    assert missing.headers["WWW-Authenticate"].startswith("Basic")
    assert antwoord(post(server, vraag({BSN: HANNA + "0"}))).resultaat.name == "X26"
    assert (server.log()[-1]["message"], server.log()[-1]["regels"]) == ("refused", ["X26"])
    assert running.fault_of(post(server, vraag({BSN: HANNA}).replace(b"10120", b"bsn")))[0] == "Client"


def test_a_question_is_recorded_and_can_be_replayed_from_the_archive(server):
    referentie = antwoord(post(server, vraag({BSN: HANNA}))).resultaat.referentie
    with Store.open(server.db).read() as db:
        assert referentie in [each.referentienummer for each in protocol.about(db, protocol.holders_of(db, HANNA))]
    assert cli("replay", referentie, "--db", server.db, *AUTORISATIE).stdout.endswith("1 same, 0 different\n")


def test_the_samples_are_valid_and_replay_clean(server):
    assert cli("validate", VERZOEKEN).stdout.endswith("problems: 0\n")
    local = "replay", VERZOEKEN, *AUTORISATIE, "--db", server.db
    assert "give --gebruiker" in cli(*local, status=1).stderr
    assert cli(*local, "--gebruiker", "balie").stdout.endswith("2 same, 0 different\n")
    remote = cli("replay", VERZOEKEN, "--url", server.url, "--gebruiker", "balie", input=WACHTWOORD)
    assert remote.stdout.endswith("2 same, 0 different\n")


def test_a_new_password_is_kept_nowhere_but_as_a_hash(server):
    new = "Voortaan-dit-9"
    change = f'<changePassword xmlns="{NAMESPACE}"><in0>{new}</in0></changePassword>'.encode()
    assert post(server, change.replace(b"in0", b"in1")).status_code == 500
    assert b"<code>0</code>" in post(server, change).content
    assert antwoord(post(server, vraag({BSN: HANNA}), ("balie", new))).lijsten
    with Store.open(server.db).read() as db:
        kept = b"".join(archief.unpack(row.verzoek) for row in db.execute(archief.archief.select()))
    assert b"changePassword" in kept and new.encode() not in kept + server.log_file.read_bytes()
    cli("gebruiker", "passwd", "balie", "--db", server.db, input=WACHTWOORD)
    assert antwoord(post(server, vraag({BSN: HANNA}))).lijsten


def test_a_password_in_a_soap_header_does_not_reach_the_archive(server):
    token = f"<UsernameToken><Username>balie</Username><Password>{WACHTWOORD}</Password></UsernameToken>"
    header = f'<Security xmlns="{soap.WSSE}">{token}</Security>'.encode()
    assert antwoord(post(server, vraag({BSN: HANNA}), headers=header)).lijsten
    with Store.open(server.db).read() as db:
        kept = b"".join(archief.unpack(row.verzoek) for row in db.execute(archief.archief.select()))
    assert b"<Username>balie" in kept and WACHTWOORD.encode() not in kept


def test_the_command_refuses_a_weak_password_and_a_misspelt_user(server):
    passwd = "gebruiker", "passwd", "--db", server.db, *AUTORISATIE
    assert "10 to 64" in cli(*passwd, "balie", input="kort", status=1).stderr
    assert "did you mean 'balie'" in cli(*passwd, "bali", input=WACHTWOORD, status=1).stderr
    assert cli("gebruiker", "list", "--db", server.db).stdout.split()[0] == "balie"
    assert "has no password" in cli("gebruiker", "remove", "bali", "--db", server.db, status=1).stderr
