"""WS-Security, with zeep as the partner that signs and that verifies."""

import base64
import copy
import uuid
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest
import xmlsec
from cryptography import x509
from cryptography.hazmat.primitives.serialization import Encoding
from lxml import etree
from zeep import ns
from zeep.exceptions import SignatureVerificationFailed
from zeep.wsse import signature, utils

from gateway.limits import MAX_REQUEST_BYTES
from gateway.server import soap
from gateway.server.endpoint import Fault
from gateway.server.identity.certificates import Trust
from tests.gateway.server import running
from tests.gateway.server.pki import FONDS, GEMEENTE, REGISTER, Authority
from tests.gateway.server.running import eventually, fault_of, has_person
from tests.support import ANNA, details_request, texts

BRAM = "999990019"
SHA256 = {"signature_method": xmlsec.Transform.RSA_SHA256, "digest_method": xmlsec.Transform.SHA256}


@pytest.fixture(scope="module")
def ours(authority):
    return authority.issue()


@pytest.fixture(scope="module")
def gemeente(authority):
    return authority.issue(GEMEENTE)


@pytest.fixture(scope="module")
def server(tmp_path_factory, authority, ours):
    with running.serving(tmp_path_factory.mktemp("server"), wss_ca=authority.file, wss_cert=ours) as server:
        yield server
    running.assert_log_is_clean(server)


def timestamp(created=0, expires=60):
    created, expires = ((datetime.now(UTC) + timedelta(seconds=each)).isoformat() for each in (created, expires))
    return utils.WSU.Timestamp(utils.WSU.Created(created), utils.WSU.Expires(expires))


def signed(cert, message=None, stamps=None, *, version=soap.SOAP11, kind=signature.BinarySignature, methods=SHA256):
    envelope = etree.fromstring(soap.envelope(version, message or details_request()))
    utils.get_security_header(envelope).extend([timestamp()] if stamps is None else stamps)
    kind(str(cert), str(cert), **methods).apply(envelope, {})
    return etree.fromstring(etree.tostring(envelope))


def send(server, envelope, *arguments, **options):
    return server.send(etree.tostring(envelope), *arguments, **options)


def refusal(server, envelope):
    response = send(server, envelope)
    assert response.status_code == 403
    return fault_of(response)[1]


@pytest.mark.parametrize("kind", [signature.BinarySignature, signature.Signature])
@pytest.mark.parametrize("version", [soap.SOAP11, soap.SOAP12])
def test_a_signed_request_gets_a_signed_reply(server, gemeente, ours, kind, version):
    response = send(server, signed(gemeente, kind=kind, version=version))
    assert has_person(response)
    reply = etree.fromstring(response.content)
    signature.verify_envelope(reply, str(ours))
    assert reply.find(f".//{{{ns.WSU}}}Expires") is not None
    with pytest.raises(SignatureVerificationFailed):
        signature.verify_envelope(etree.fromstring(response.content.replace(b"Bertram", b"Neude")), str(ours))


def with_pki_path(envelope, *files):
    """As WSS4J sends it when `useSingleCertificate` is off."""
    path = b"".join(x509.load_pem_x509_certificate(file.read_bytes()).public_bytes(Encoding.DER) for file in files)
    token = envelope.find(".//{*}BinarySecurityToken")
    token.text = base64.b64encode(b"\x30\x82" + len(path).to_bytes(2) + path)
    token.set("ValueType", token.get("ValueType").replace("X509v3", "X509PKIPathv1"))
    return envelope


def test_a_pki_path_from_a_ca_for_seals(server, authority, stranger, gemeente, tmp_path):
    seals = Authority(tmp_path, authority, [x509.ExtendedKeyUsageOID.EMAIL_PROTECTION])
    seal = seals.issue(GEMEENTE)
    assert has_person(send(server, with_pki_path(signed(gemeente), gemeente)))
    assert has_person(send(server, with_pki_path(signed(seal), seals.file, seal)))
    assert has_person(send(server, with_pki_path(signed(seal), authority.file, seals.file, seal)))
    assert "trusted CA" in refusal(server, signed(seal))
    untrusted = stranger.issue(GEMEENTE)
    assert "trusted CA" in refusal(server, with_pki_path(signed(untrusted), stranger.file, untrusted))
    assert "its chain" in refusal(server, with_pki_path(signed(untrusted), gemeente, untrusted))
    assert "1 to 8" in refusal(server, with_pki_path(signed(gemeente)))


def test_a_ca_for_seals_vouches_for_a_signature_but_not_for_a_connection(authority, tmp_path):
    seals = Authority(tmp_path, authority, [x509.ExtendedKeyUsageOID.EMAIL_PROTECTION])
    der = x509.load_pem_x509_certificate(seals.issue(GEMEENTE).read_bytes()).public_bytes(Encoding.DER)
    assert Trust(str(seals.file), None, for_signing=True).oin(der) == GEMEENTE
    with pytest.raises(Fault):
        Trust(str(seals.file), None).oin(der)


def test_r2121_the_oin_is_the_ondertekenaar(server, authority):
    assert texts(send(server, signed(authority.issue(FONDS))).content, "//brp:regelCode") == ["R2343"]


def test_no_signature_or_no_trusted_one(server, authority, stranger, gemeente):
    assert "signed request is required" in refusal(
        server, etree.fromstring(soap.envelope(soap.SOAP11, details_request()))
    )
    assert "trusted CA" in refusal(server, signed(stranger.issue(GEMEENTE)))
    assert "not valid now" in refusal(server, signed(authority.issue(GEMEENTE, days=-1)))
    assert "SHA-2" in refusal(server, signed(gemeente, methods={}))


def test_a_trusted_certificate_on_anothers_signature(server, stranger, gemeente):
    envelope, path = signed(stranger.issue(GEMEENTE)), ".//{*}BinarySecurityToken"
    envelope.find(path).text = signed(gemeente).findtext(path)
    assert "does not hold" in refusal(server, envelope)


def test_an_altered_body(server, gemeente):
    data = etree.tostring(signed(gemeente, details_request(BRAM))).replace(BRAM.encode(), ANNA.encode())
    assert "does not hold" in refusal(server, etree.fromstring(data))


@pytest.mark.parametrize("keeps_id", [False, True])
@pytest.mark.parametrize("hiding_place", ["{*}Header", ".//{*}Security", ".//{*}KeyInfo"])
def test_a_moved_body(server, gemeente, keeps_id, hiding_place):
    envelope = signed(gemeente, details_request(BRAM))
    forged = copy.deepcopy(envelope[1])
    forged.find(".//{*}burgerservicenummer").text = ANNA
    if not keeps_id:
        forged.attrib.clear()
    envelope.find(hiding_place).append(envelope[1])
    envelope.append(forged)
    assert refusal(server, envelope)


@pytest.mark.parametrize(("created", "expires"), [(-60, -1), (-600, 600), (600, 900)])
def test_a_timestamp_that_does_not_hold_now(server, gemeente, created, expires):
    assert "Timestamp has expired" in refusal(server, signed(gemeente, stamps=[timestamp(created, expires)]))


def test_a_timestamp_that_is_missing_unsigned_or_renewed(server, gemeente):
    envelope = signed(gemeente, stamps=[])
    assert "one Timestamp" in refusal(server, envelope)
    envelope.find(".//{*}Security").append(timestamp())
    assert "must cover" in refusal(server, envelope)
    envelope = signed(gemeente, stamps=[timestamp(-60, -1)])
    envelope.find(".//{*}Expires").text = "2999-01-01T00:00:00Z"
    assert "does not hold" in refusal(server, envelope)


def test_a_signature_refers_to_nothing_outside_the_envelope(server, gemeente, tmp_path):
    envelope = signed(gemeente)
    envelope.find(f".//{{{ns.DS}}}Reference").set("URI", (tmp_path / "part.xml").as_uri())
    assert "by its wsu:Id" in refusal(server, envelope)
    envelope = signed(gemeente)
    etree.SubElement(envelope.find(".//{*}Signature"), f"{{{ns.DS}}}Object")
    assert "nothing else" in refusal(server, envelope)


def test_only_the_signature_of_a_bron_lifts_the_size_limit(server, authority, gemeente):
    large = details_request().ljust(MAX_REQUEST_BYTES)
    assert "256 KiB" in fault_of(send(server, signed(gemeente, large), running.VERWERKING))[1]
    assert "not offered" in fault_of(send(server, signed(authority.issue(REGISTER), large), running.VERWERKING))[1]


def test_with_both_mechanisms_both_are_required(tmp_path, authority, gemeente, ours):
    fonds = authority.issue(FONDS)
    with running.serving(tmp_path, wss_ca=authority.file, wss_cert=ours, **authority.mutual_tls()) as server:
        assert has_person(send(server, signed(gemeente), cert=gemeente))
        assert server.post(details_request(), cert=gemeente).status_code == 403
        assert send(server, signed(gemeente)).status_code == 403
        assert not has_person(send(server, signed(gemeente), cert=fonds))
        assert not has_person(send(server, signed(fonds), cert=gemeente))


def test_a_revoked_signer_is_refused(tmp_path, authority, ours):
    signer, crl = authority.issue(GEMEENTE), tmp_path / "ca.crl"
    crl.write_bytes(authority.crl())
    with running.serving(tmp_path, wss_ca=authority.file, wss_cert=ours, crl=crl) as server:
        assert has_person(send(server, signed(signer)))
        crl.write_bytes(authority.crl(signer))
        eventually(lambda: b"has been revoked" in send(server, signed(signer)).content)


ADDRESSING = ("To", "Action", "MessageID")


def addressed(cert, present=ADDRESSING, covered=ADDRESSING):
    """As 2W-be-S wants it. zeep cannot sign headers, so its signature gets more references and is made again."""
    envelope = signed(cert)
    signature_node, context = envelope.find(".//{*}Signature"), xmlsec.SignatureContext()
    for name in present:
        header = etree.SubElement(envelope[0], f"{{{soap.WSA}}}{name}", {utils.ID_ATTR: f"id-{uuid.uuid4()}"})
        header.text = uuid.uuid4().urn
        if name in covered:
            uri = "#" + header.get(utils.ID_ATTR)
            reference = xmlsec.template.add_reference(signature_node, xmlsec.Transform.SHA256, uri=uri)
            xmlsec.template.add_transform(reference, xmlsec.Transform.EXCL_C14N)
    for part in envelope.iterfind(f".//*[@{utils.ID_ATTR}]"):
        context.register_id(part, "Id", ns.WSU)
    context.key = xmlsec.Key.from_file(str(cert), xmlsec.KeyFormat.PEM)
    context.sign(signature_node)
    return envelope


@pytest.fixture(scope="module")
def digikoppeling(tmp_path_factory, make_db_url, authority, ours):
    """Two servers on one store."""
    db = running.sample_store(make_db_url())
    settings = {"wss_ca": authority.file, "wss_cert": ours, "wss_profile": "2W-be-S"}
    with (
        running.serving(tmp_path_factory.mktemp("one"), db, **settings) as one,
        running.serving(tmp_path_factory.mktemp("other"), db, **settings) as other,
    ):
        yield one, other
    running.assert_log_is_clean(one)


def test_2w_be_s_wants_signed_addressing(digikoppeling, gemeente):
    server = digikoppeling[0]
    assert "one WS-Addressing To" in refusal(server, signed(gemeente))
    assert "cover each" in refusal(server, addressed(gemeente, covered=("To", "Action")))
    assert "cover each" in refusal(server, addressed(gemeente, present=(*ADDRESSING, "ReplyTo")))
    assert "one WS-Addressing MessageID" in refusal(server, addressed(gemeente, (*ADDRESSING, "MessageID"), ()))
    envelope = addressed(gemeente)
    envelope.find(".//{*}MessageID").text = "urn:changed"
    assert "does not hold" in refusal(server, envelope)


def test_2w_be_s_confirms_the_signature(digikoppeling, gemeente, ours):
    envelope = addressed(gemeente)
    reply = etree.fromstring(send(digikoppeling[0], envelope).content)
    signature.verify_envelope(copy.deepcopy(reply), str(ours))
    confirmation = reply.find(".//{*}SignatureConfirmation")
    assert confirmation.get("Value") == "".join(envelope.findtext(".//{*}SignatureValue").split())
    assert reply.findtext(".//{*}RelatesTo") == envelope.findtext(".//{*}MessageID")
    confirmation.set("Value", "AAAA")
    with pytest.raises(SignatureVerificationFailed):
        signature.verify_envelope(reply, str(ours))


def test_2w_be_s_takes_a_signed_request_once(digikoppeling, gemeente):
    envelope = addressed(gemeente)
    data = etree.tostring(envelope)
    with ThreadPoolExecutor(6) as pool:
        responses = list(pool.map(lambda server: server.send(data), digikoppeling * 3))
    assert sorted(response.status_code for response in responses) == [200] + [403] * 5
    envelope.find(".//{*}SignatureValue").text += "\n"
    assert "taken before" in refusal(digikoppeling[1], envelope)
    assert has_person(send(digikoppeling[1], addressed(gemeente)))
