"""LV.1.AL over mutual TLS, ended by the server or by a proxy."""

import base64
import http.client
import ssl
from contextlib import closing
from urllib.parse import quote

import pytest
import requests
import zeep
from lxml import etree

from berichten.base import xml
from gateway.limits import MAX_BRON_BYTES, MAX_REQUEST_BYTES
from gateway.resources import SAMPLES
from gateway.server import soap
from tests.gateway.server import running
from tests.gateway.server.pki import FONDS, GEMEENTE, REGISTER
from tests.gateway.server.running import BEVRAGING, VERWERKING, eventually, fault_of, has_person
from tests.support import cli, details_request, texts

PROXY = "127.0.0.2"
BEWERKER = "00000099000000999903"
WITH_BEWERKER = f"""
[[partij]]
code = "999903"
oin = "{BEWERKER}"
[[leveringsautorisatie]]
id = 9
toegang = [{{ id = 9, partij = "999901", rol = "Afnemer", transporteur = "999903" }}]
[[leveringsautorisatie.dienstbundel]]
naam = "Adres"
attributen = ["Persoon.Adres.*"]
dienst = [{{ id = 99, soort = "Geef details persoon" }}]
"""


@pytest.fixture(scope="module")
def server(tmp_path_factory, authority):
    folder = tmp_path_factory.mktemp("server")
    (file := folder / "autorisatie.toml").write_text((SAMPLES / "autorisatie.toml").read_text() + WITH_BEWERKER)
    with running.serving(folder, None, file, proxy=PROXY, beheer_port=0, **authority.mutual_tls()) as server:
        yield server
    running.assert_log_is_clean(server)


def test_zeep_calls_every_operation_from_the_official_wsdls(server, authority, shared):
    def call(wsdl, route, oin, operation, message):
        if wsdl not in clients:
            transport = zeep.Transport(session=running.session(authority.file, authority.issue(oin)))
            clients[wsdl] = zeep.Client(str(shared / f"brp0200/wsdl/{wsdl}.wsdl"), transport=transport)
        client = clients[wsdl]
        [binding] = [name for name, each in client.wsdl.bindings.items() if operation in each.all()]
        service = client.create_service(binding, server.url + route)
        return service[operation](**running.zeep_arguments(client, xml.unwrap(etree.fromstring(message))))

    clients = {}
    volgen = "afnemerindicatie", running.AFNEMERINDICATIES, FONDS, "registreerAfnemerindicatie"
    calls = [
        ("bevraging", BEVRAGING, GEMEENTE, operation)
        for operation in ("geefDetailsPersoon", "zoekPersoon", "zoekPersoonOpAdres", "geefMedebewoners")
    ] + [volgen, ("synchronisatie", running.SYNCHRONISATIE, FONDS, "geefSynchronisatiePersoon"), volgen]
    messages = [details_request(), *(file.read_bytes() for file in sorted(SAMPLES.glob("verzoeken/[2-7]*[!d].xml")))]
    for where, message in zip(calls, messages, strict=True):
        assert call(*where, message).resultaat.verwerking._value_1 == "Geslaagd"
    unchanged = from_register(SAMPLES / "personen/partner.xml")
    assert call("berichtverwerking", VERWERKING, REGISTER, "verwerkPersoon", unchanged) is None
    assert server.log()[-1]["status"] == 202


def test_no_certificate_gets_nothing(server):
    response = server.post(details_request())
    assert (response.status_code, fault_of(response)) == (403, ("Client", "a client certificate is required"))
    assert server.get(BEVRAGING + "?wsdl").status_code == 403
    assert server.get("/health").status_code == server.get("/ready").status_code == 200


def test_another_ca_or_an_expired_certificate_gets_no_connection(server, authority, stranger):
    for cert in (stranger.issue(GEMEENTE), authority.issue(GEMEENTE, days=-1)):
        with pytest.raises(requests.ConnectionError):
            server.post(details_request(), cert=cert)


@pytest.mark.parametrize("oin", [None, "123", GEMEENTE + "0"])
def test_a_certificate_without_an_oin_gets_nothing(server, authority, oin):
    assert "no OIN" in fault_of(server.post(details_request(), cert=authority.issue(oin)))[1]


@pytest.mark.parametrize(
    ("oin", "autorisatie", "dienst", "granted"),
    [
        (GEMEENTE, 1, 1, True),
        (FONDS, 1, 1, False),
        (BEWERKER, 1, 1, False),
        (BEWERKER, 9, 99, True),
        (FONDS, 9, 99, False),
    ],
)
def test_r2122_the_oin_is_the_transporteur(server, authority, oin, autorisatie, dienst, granted):
    response = server.post(details_request(autorisatie=autorisatie, dienst=dienst), cert=authority.issue(oin))
    assert has_person(response) == granted
    assert texts(response.content, "//brp:regelCode") == ([] if granted else ["R2343"])


def pem_of(file):
    return file.read_text().partition("-----BEGIN PRIVATE")[0]


def via_proxy(server, *values, cert=None):
    """The status, and whether Anna came back."""
    context = ssl.create_default_context(cafile=server.ca)
    if cert:
        context.load_cert_chain(cert)
    data = soap.envelope(soap.SOAP11, details_request())
    with closing(
        http.client.HTTPSConnection("127.0.0.1", server.port, source_address=(PROXY, 0), context=context)
    ) as c:
        c.putrequest("POST", BEVRAGING)
        for value in values:
            c.putheader("X-Client-Certificate", value)
        c.putheader("Content-Length", len(data))
        c.endheaders(data)
        response = c.getresponse()
        return response.status, b"Bertram" in response.read()


def test_a_proxy_passes_the_certificate_on(server, authority):
    pem = pem_of(authority.issue(GEMEENTE))
    der = base64.b64encode(ssl.PEM_cert_to_DER_cert(pem)).decode()
    for value in (quote(pem), pem.replace("\n", " "), der, f":{der}:"):
        assert via_proxy(server, value) == (200, True)


def test_a_proxy_is_not_believed_on_its_word(server, authority, stranger):
    good, expired, other = authority.issue(GEMEENTE), authority.issue(GEMEENTE, days=-1), stranger.issue(GEMEENTE)
    for files in ([], [expired], [other], [good, authority.issue(FONDS)]):
        assert via_proxy(server, *(quote(pem_of(file)) for file in files), cert=good) == (403, False)
    for value in (GEMEENTE, "(null)", "%ff"):
        assert via_proxy(server, value) == (403, False)


def test_a_forged_proxy_header_gets_nothing(server, authority):
    headers = {"X-Client-Certificate": quote(pem_of(authority.issue(GEMEENTE))), "X-Forwarded-For": PROXY}
    assert server.post(details_request(), headers=headers).status_code == 403
    assert not has_person(server.post(details_request(), headers=headers, cert=authority.issue(FONDS)))


def test_the_operators_port_and_that_of_partners_stay_apart(server, authority):
    cert = authority.issue(GEMEENTE)
    assert server.get("/metrics", cert=cert).status_code == 404
    assert "brp_store_up 1" in server.get(server.beheer_url + "/metrics").text
    assert server.get(f"{server.beheer_url}{BEVRAGING}?wsdl", cert=cert).status_code == 404
    assert texts(server.get(BEVRAGING + "?wsdl", cert=cert).content, "//@location") == [server.url + BEVRAGING]


def from_register(file):
    return etree.tostring(etree.parse(file)).replace(b"zendendePartij>199903", b"zendendePartij>999902")


def test_only_a_bron_may_send_a_person_and_a_large_message(server, authority):
    message = from_register(SAMPLES / "personen/kind.xml").replace(b">Cato<", b">Cato Nieuw<")
    message = message.replace(b"Wijziging>20", b"Wijziging>21")
    register, gemeente = authority.issue(REGISTER), authority.issue(GEMEENTE)
    refused = server.post(message, VERWERKING, cert=gemeente)
    assert (refused.status_code, fault_of(refused)[1][:5]) == (403, "R2343")
    assert "256 KiB" in fault_of(server.post(message.ljust(MAX_REQUEST_BYTES), VERWERKING, cert=gemeente))[1]
    assert "256 KiB" in fault_of(server.post(details_request().ljust(MAX_REQUEST_BYTES), cert=register))[1]
    assert "8192 KiB" in fault_of(server.post(message.ljust(MAX_BRON_BYTES), VERWERKING, cert=register))[1]
    assert "Cato Nieuw" not in server.post(details_request("999990020"), cert=gemeente).text

    response = server.post(message.ljust(4 * MAX_REQUEST_BYTES), VERWERKING, cert=register)
    assert (response.status_code, response.content) == (202, b"")
    assert "Cato Nieuw" in server.post(details_request("999990020"), cert=gemeente).text


def test_replay_sends_a_certificate(server, authority):
    arguments = "replay", SAMPLES / "verzoeken/2-zoekPersoon.xml", "--url", server.url, "--ca", authority.file
    assert "Testgeval" in cli(*arguments, "--cert", authority.issue(GEMEENTE)).stdout
    assert "a client certificate is required" in cli(*arguments, status=1).stderr


def test_a_partner_past_its_rate_limit_harms_no_other(tmp_path, authority):
    """New connections reach both workers, which share the count. The fonds poses as the gemeente."""
    fonds, gemeente = authority.issue(FONDS), authority.issue(GEMEENTE)
    with running.serving(tmp_path, workers=2, rate_limit=1, **authority.mutual_tls()) as server:
        responses = [server.post(details_request(), cert=fonds) for _ in range(10)]
        assert [response.status_code for response in responses] == [200] + [429] * 9
        assert 0 < int(responses[-1].headers["Retry-After"]) <= 60
        assert fault_of(responses[-1]) == ("Client", "past the limit of 1 requests a minute")
        assert has_person(server.post(details_request(), cert=gemeente))


def test_a_revocation_reaches_an_open_connection_and_a_proxy(tmp_path, authority):
    cert, crl = authority.issue(GEMEENTE), tmp_path / "ca.crl"
    crl.write_bytes(authority.crl())
    data = soap.envelope(soap.SOAP11, details_request())
    with (
        running.serving(tmp_path, proxy=PROXY, crl=crl, beheer_port=0, **authority.mutual_tls()) as server,
        running.session(authority.file, cert) as client,
    ):
        assert has_person(client.post(server.url + BEVRAGING, data))
        assert via_proxy(server, f'Subject="{"a" * 20_000}";Cert="{quote(pem_of(cert))}"') == (200, True)
        assert "brp_crl_seconds_left 8" in server.get(server.beheer_url + "/metrics").text
        crl.write_bytes(authority.crl(cert))
        eventually(lambda: "has been revoked" in client.post(server.url + BEVRAGING, data).text)
        assert via_proxy(server, quote(pem_of(cert))) == (403, False)
        assert has_person(server.post(details_request(), cert=authority.issue(GEMEENTE)))
