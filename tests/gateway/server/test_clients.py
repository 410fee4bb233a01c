"""Clients as they are, and what is refused, against a server without identity."""

import gzip
import socket

import pytest
import zeep
from lxml import etree

from berichten.base.xml import NAMESPACE
from gateway.limits import MAX_REQUEST_BYTES
from gateway.server import soap
from gateway.server.soap import SOAP11, SOAP12
from tests.gateway.server import running
from tests.gateway.server.running import BEVRAGING, fault_of, has_person
from tests.support import ANNA, details_request, texts

REQUEST = soap.envelope(SOAP11, details_request())
WSA = "http://www.w3.org/2005/08/addressing"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with running.serving(tmp_path_factory.mktemp("server")) as server:
        yield server
    running.assert_log_is_clean(server)


def raw(server, data):
    with socket.create_connection(("127.0.0.1", server.port), timeout=30) as connection:
        connection.sendall(data)
        connection.shutdown(socket.SHUT_WR)
        return connection.makefile("rb").read()


@pytest.mark.parametrize("version", [SOAP11, SOAP12])
@pytest.mark.parametrize("content_type", ["text/xml", 'application/soap+xml; action="geefDetailsPersoon"', None, ";="])
def test_the_envelope_decides_the_version(server, version, content_type):
    response = server.send(soap.envelope(version, details_request()), headers={"Content-Type": content_type})
    assert has_person(response)
    assert etree.fromstring(response.content).tag == f"{{{version.namespace}}}Envelope"
    assert response.headers["Content-Type"] == version.content_type


@pytest.mark.parametrize("action", [None, "", '""', '"geefDetailsPersoon"', "geefDetailsPersoon", "zoekPersoon"])
def test_any_soap_action(server, action):
    assert has_person(server.send(REQUEST, headers={"SOAPAction": action}))


@pytest.mark.parametrize(
    ("encoding", "declared", "charset"),
    [
        ("utf-8", None, None),
        ("utf-8-sig", "UTF-8", None),
        ("utf-8-sig", None, '"UTF-8"'),
        ("utf-16", "UTF-16", "utf-16"),
        ("utf-16", None, None),
        ("utf-16-le", "UTF-16", None),
        ("utf-16-be", None, "utf-16"),
        ("latin-1", "ISO-8859-1", None),
        ("latin-1", None, "iso-8859-1"),
        ("latin-1", None, None),
    ],
)
def test_encodings(server, encoding, declared, charset):
    """A melding echoes the communicatieID, which shows how the request was read."""
    text = soap.envelope(SOAP11, details_request("123456789")).decode().partition("\n")[2].replace('ID="i"', 'ID="Zoë"')
    text = (f'<?xml version="1.0" encoding="{declared}"?>' if declared else "") + text
    headers = {"Content-Type": "text/xml" + (f"; Charset={charset}" if charset else "")}
    assert texts(server.send(text.encode(encoding), headers=headers).content, "//@brp:referentieID") == ["Zoë"]


@pytest.mark.parametrize("zipped", [False, True])
def test_chunks_may_split_a_character(server, zipped):
    data = REQUEST.replace(b">Test<", ">Zoë<".encode())
    chunks = (bytes([byte]) for byte in (gzip.compress(data) if zipped else data))
    assert has_person(server.send(chunks, headers={"Content-Encoding": "gzip" if zipped else None}))


def test_gzip(server):
    assert has_person(server.send(gzip.compress(REQUEST), headers={"Content-Encoding": "GZIP"}))


@pytest.mark.parametrize(("bsn", "action"), [(ANNA, "urn:detailsResponse"), ("x", WSA + "/soap/fault")])
def test_ws_addressing(server, bsn, action):
    headers = (
        f'<a:Action xmlns:a="{WSA}" soap:mustUnderstand="1">urn:detailsRequest</a:Action>'
        f'<a:MessageID xmlns:a="{WSA}"> urn:a&amp;b </a:MessageID>'
    )
    reply = etree.fromstring(server.send(soap.envelope(SOAP11, details_request(bsn), headers.encode())).content)
    assert reply.findtext(f"*/{{{WSA}}}RelatesTo") == "urn:a&b"
    assert reply.findtext(f"*/{{{WSA}}}Action") == action


def test_an_unknown_header_matters_only_if_it_must_be_understood(server):
    def send(attributes):
        return server.send(soap.envelope(SOAP11, details_request(), b'<x xmlns="urn:x" %b/>' % attributes))

    assert has_person(send(b""))
    assert has_person(send(b'soap:mustUnderstand="1" soap:actor="urn:another"'))
    assert fault_of(send(b'soap:mustUnderstand="1"'))[0] == "MustUnderstand"


GZIP = {"Content-Encoding": "gzip"}
REFUSED = {
    "empty": (b"", {}, "it is empty"),
    "broken": (REQUEST[:-40], {}, "not well-formed"),
    "a name as a tag": (b"<Anna></Proefpersoon>", {}, "not well-formed"),
    "binary": (bytes(range(256)), {}, "line 1"),
    "doctype": (REQUEST.replace(b"?>", b'?><!DOCTYPE a [<!ENTITY b "c">]>'), {}, "DOCTYPE"),
    "deep": (b"<a>" * 100 + b"</a>" * 100, {}, "nested more than 64 deep"),
    "deeper than the parser goes": (b"<a>" * 5000 + b"</a>" * 5000, {}, "depth"),
    "large": (REQUEST + b" " * MAX_REQUEST_BYTES, {}, "limit of 256 KiB"),
    "very large": (REQUEST + b" " * 40 * MAX_REQUEST_BYTES, {}, "limit of 256 KiB"),
    "large after gzip": (gzip.compress(REQUEST + b" " * 40 * MAX_REQUEST_BYTES), GZIP, "limit of 256 KiB"),
    "many elements": (soap.envelope(SOAP11, details_request(scope=["x"] * 4000)), {}, "more than 4000 elements"),
    "not gzip": (REQUEST, GZIP, "not valid gzip"),
    "half a gzip": (gzip.compress(REQUEST)[:-20], GZIP, "not valid gzip"),
    "other coding": (REQUEST, {"Content-Encoding": "br"}, "Content-Encoding"),
    "bad charset": (REQUEST, {"Content-Type": "text/xml; charset=klingon"}, "unknown encoding 'klingon'"),
    "no envelope": (details_request(), {}, "not in a SOAP envelope"),
    "no message": (soap.envelope(SOAP11, b""), {}, "exactly one message"),
    "two messages": (soap.envelope(SOAP11, details_request() * 2), {}, "exactly one message"),
    "two bodies": (REQUEST.replace(b"</soap:Body>", b"</soap:Body><soap:Body/>"), {}, "one Body"),
    "not offered": (REQUEST.replace(b"bvgGeefDetailsPersoon", b"synGeefSynchronisatieStamgegeven"), {}, "not offered"),
    "other namespace": (REQUEST.replace(b"brp0200", b"brp0100"), {}, NAMESPACE),
    "invalid": (REQUEST.replace(ANNA.encode(), b"%bx" % ANNA.encode()), {}, "line 5: <burgerservicenummer>"),
    "a person in the stuurgegevens": (
        REQUEST.replace(b"999901", ANNA.encode()).replace(b"00000000-", b"Anna"),
        {},
        "<zendendePartij>",
    ),
}


@pytest.mark.parametrize("case", REFUSED)
def test_client_faults(server, case):
    data, headers, cause = REFUSED[case]
    response = server.send(data, headers=headers)
    code, text = fault_of(response)
    assert (response.status_code, code) == (500, "Client")
    assert cause in text


def test_a_large_chunked_body_is_refused(server):
    assert "limit of 256 KiB" in fault_of(server.send(iter([REQUEST, b" " * MAX_REQUEST_BYTES])))[1]


def test_a_request_of_just_the_limit_is_answered(server):
    assert has_person(server.send(REQUEST.ljust(MAX_REQUEST_BYTES)))


@pytest.mark.parametrize(
    "rest", [b"Content-Length: 9999\r\n\r\n" + REQUEST, b"Transfer-Encoding: chunked\r\n\r\nAnna\r\n", b"\r\n"]
)
def test_a_body_that_is_not_as_announced(server, rest):
    assert b"soap:Client" in raw(server, b"POST %b HTTP/1.1\r\nHost: a\r\n%b" % (BEVRAGING.encode(), rest))


def test_what_is_not_http_stays_out_of_the_log(server):
    assert b" 400 " in raw(server, b"Anna 999990007\r\n\r\n")
    assert "Invalid request from ip=127.0.0.1" in [line["message"] for line in server.log()]


def test_soap12_faults_and_other_versions(server):
    response = server.send(soap.envelope(SOAP12, details_request("x")))
    assert (response.status_code, fault_of(response)[0]) == (400, "Sender")
    assert fault_of(server.send(b"", headers={"Content-Type": "application/soap+xml"}))[0] == "Sender"
    assert fault_of(server.send(REQUEST.replace(b"xmlsoap", b"other")))[0] == "VersionMismatch"


def test_a_broken_business_rule_gets_the_normal_reply(server):
    response = server.post(details_request("123456789"))
    assert (response.status_code, texts(response.content, "//brp:regelCode")) == (200, ["R1587"])
    line = server.log()[-1]
    assert (line["message"], line["regels"], line["partij"]) == ("refused", ["R1587"], "999901")
    assert [line["antwoord"], line["referentienummer"]] == texts(
        response.content, "//brp:referentienummer | //brp:crossReferentienummer"
    )


def test_an_operation_stays_at_its_own_route(server):
    assert "not offered" in fault_of(server.send(REQUEST, running.SYNCHRONISATIE))[1]
    assert server.send(REQUEST, "/elsewhere").status_code == 404
    assert server.get(BEVRAGING).status_code == 405


@pytest.mark.parametrize("route", [BEVRAGING, running.SYNCHRONISATIE, running.AFNEMERINDICATIES, running.VERWERKING])
def test_the_wsdl_has_the_address_of_each_caller(server, route):
    for host in ("een.example", "twee.example:8443"):
        response = server.get(f"{route}?WSDL", {"Host": host, "X-Forwarded-Host": "forged.example"})
        assert texts(response.content, "//@location") == [f"http://{host}{route}"]


def test_zeep_from_our_wsdl(server):
    client = zeep.Client(f"{server.url}{BEVRAGING}?wsdl", transport=zeep.Transport(session=running.session()))
    reply = client.service.geefDetailsPersoon(**running.zeep_arguments(client, etree.fromstring(details_request())))
    assert reply.personen.persoon.identificatienummers[0].burgerservicenummer == ANNA
