"""Revocation lists, the headers of proxies, and certificate files that are wrong."""

import base64
import ssl
from datetime import UTC, datetime, timedelta
from urllib.parse import quote, quote_plus

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import serialization

from berichten.base import BrpError
from gateway import settings
from gateway.server.endpoint import Fault
from gateway.server.identity import certificates, revocation
from gateway.server.identity.certificates import Trust
from gateway.server.identity.once import Once
from gateway.server.identity.proxy_header import certificates_in
from gateway.server.identity.revocation import Revocations
from gateway.store import signatures
from tests.gateway.server.pki import FONDS, GEMEENTE, Authority

PEM = serialization.Encoding.PEM


@pytest.fixture(scope="module")
def issuing(tmp_path_factory, authority):
    return Authority(tmp_path_factory.mktemp("issuing"), parent=authority)


@pytest.fixture(autouse=True)
def looks_each_time(monkeypatch):
    monkeypatch.setattr(revocation, "_POLL_SECONDS", -1)


def pem(file):
    return file.read_text().partition("-----BEGIN PRIVATE")[0]


def der(file):
    return ssl.PEM_cert_to_DER_cert(pem(file))


def bare(file):
    return base64.b64encode(der(file)).decode()


def verdicts(trust, file):
    """For a certificate from a header or a signature, and for one from our own handshake."""
    found = set()
    for check in (trust.oin, trust.oin_of_peer):
        try:
            found.add(check(der(file)))
        except Fault as fault:
            found.add("revoked" if fault.status == 403 else fault.code)
    return found


def test_lists_are_followed_and_any_doubt_lets_nobody_in(tmp_path, authority, stranger):
    cert, other, file = authority.issue(GEMEENTE), authority.issue(FONDS), tmp_path / "ca.crl"
    file.write_bytes(authority.crl(other))
    trust = Trust(authority.file, Revocations(file))
    assert (verdicts(trust, cert), verdicts(trust, other)) == ({GEMEENTE}, {"revoked"})
    part = x509.IssuingDistributionPoint([x509.DNSName("other.example")], None, False, False, None, False, False)
    for content, verdict in [
        (authority.crl(cert), "revoked"),
        (stranger.crl(form=PEM) + authority.crl(form=PEM), GEMEENTE),
        (authority.crl(days=-1), "Server"),
        (stranger.crl(), "Server"),
        (authority.crl()[:-9], "Server"),
        (authority.crl(form=PEM) + authority.crl(cert, form=PEM)[:-40], "Server"),
        (authority.crl(extension=x509.DeltaCRLIndicator(1)), "Server"),
        (authority.crl(extension=part), "Server"),
        (authority.crl(), GEMEENTE),
    ]:
        (new := tmp_path / "new").write_bytes(content)
        new.replace(file)
        assert verdicts(trust, cert) == {verdict}
    file.unlink()
    assert verdicts(trust, cert) == {"Server"}


def test_a_certificate_that_has_expired_since_its_handshake_is_refused(authority):
    """A revocation list no longer names it by then."""
    with pytest.raises(Fault, match="expired") as caught:
        Trust(authority.file, None).oin_of_peer(der(authority.issue(GEMEENTE, days=-1)))
    assert caught.value.status == 403


def test_a_revoked_ca_takes_its_certificates_with_it(tmp_path, authority, issuing):
    (cas := tmp_path / "cas.txt").write_text(pem(authority.file) + pem(issuing.file))
    (tmp_path / "issuing.CRL").write_bytes(issuing.crl())
    trust, cert = Trust(cas, Revocations(tmp_path)), issuing.issue(GEMEENTE)
    assert verdicts(trust, cert) == {GEMEENTE}
    (tmp_path / "root.crl").write_bytes(authority.crl(issuing.file))
    assert verdicts(trust, cert) == {"revoked"}


def test_a_ca_that_only_the_client_brings_needs_a_list_of_the_root(tmp_path, authority, issuing):
    (tmp_path / "issuing.crl").write_bytes(issuing.crl())
    trust, cert = Trust(authority.file, Revocations(tmp_path)), issuing.issue(GEMEENTE)
    with pytest.raises(Fault, match="cannot check"):
        trust.oin(der(cert), der(issuing.file))
    (tmp_path / "root.crl").write_bytes(authority.crl())
    assert trust.oin(der(cert), der(issuing.file)) == GEMEENTE
    with pytest.raises(Fault, match="cannot check"):
        trust.oin_of_peer(der(cert))


def test_lists_that_cannot_be_read_stop_the_start(tmp_path, authority):
    for path, cause in ((tmp_path, "holds no revocation lists"), (authority.file, "not a whole revocation list")):
        with pytest.raises(BrpError, match=cause):
            Revocations(path)


def test_the_headers_of_traefik_and_envoy(authority, issuing):
    cert = issuing.issue(GEMEENTE)
    chain = quote(pem(cert) + pem(issuing.file))
    traefik = f"{bare(cert)},{bare(issuing.file)},{bare(authority.file)}"
    envoy = f'By=spiffe://a;Hash=00;Cert="{quote(pem(cert))}";Chain="{chain}";Subject="CN=a\\",b;Cert=c,O=d";URI='
    for ca in (authority, issuing):
        for value in (traefik, quote_plus(traefik), chain, envoy, f'Hash=00;Chain="{chain}"'):
            assert Trust(ca.file, None).oin(*certificates_in(value)) == GEMEENTE


def test_a_header_that_the_client_may_have_begun_is_refused(authority):
    forged, own = authority.issue(GEMEENTE), authority.issue(FONDS)
    for value in (
        f"{bare(forged)},{bare(own)}",
        f"{bare(forged)},{bare(authority.file)},{bare(own)}",
        f"{bare(forged)},",
        f'Cert="{quote(pem(forged))}",Cert="{quote(pem(own))}"',
        f'Cert="{quote(pem(forged))}",Hash=00',
        f'Cert="{quote(pem(forged))}";Subject=",Cert="{quote(pem(own))}"',
        f'Cert="{quote(pem(forged))}";Chain="{quote(pem(own))}"',
        f'Hash=00;Subject="serialNumber={GEMEENTE}"',
    ):
        with pytest.raises(Fault) as refused:
            Trust(authority.file, None).oin(*certificates_in(value))
        assert refused.value.status == 403


def test_a_wrong_file_gets_a_plain_error(tmp_path, monkeypatch, authority, stranger):
    monkeypatch.chdir(tmp_path)
    whole = authority.issue()
    key = serialization.load_pem_private_key(whole.read_bytes(), None)
    locked = key.private_bytes(PEM, serialization.PrivateFormat.PKCS8, serialization.BestAvailableEncryption(b"x"))
    for name, content in (("server.pem", pem(whole).encode()), ("server.der", der(whole)), ("locked.pem", locked)):
        (tmp_path / name).write_bytes(content)
    for given, cause in [
        ({}, "^server.pem holds no key; set tls_key$"),
        ({"tls_key": "absent.pem"}, "absent.pem: No such file"),
        ({"tls_key": "server.der"}, "server.der holds no key in PEM form"),
        ({"tls_key": "locked.pem"}, "locked.pem has a password"),
        ({"tls_key": str(stranger.issue())}, "is not that of the first certificate in server.pem"),
        ({"tls_cert": "server.der"}, "server.der holds no certificate in PEM form; convert DER"),
        ({"tls_key": str(whole), "client_ca": "locked.pem"}, "locked.pem holds no certificate"),
    ]:
        with pytest.raises(BrpError, match=cause):
            certificates.server_context(settings.load(**{"tls_cert": "server.pem", **given}))


def test_a_taken_request_is_forgotten_only_when_it_is_too_old_to_come_again(store):
    once, now = Once(store), datetime.now(UTC)
    once.take("a", now)
    with pytest.raises(Fault, match="taken before"):
        once.take("a", now + timedelta(minutes=7))
    once.take("b", now + timedelta(hours=1))
    with store.read() as db:
        assert [row.digest for row in db.execute(signatures.handtekening.select())] == ["b"]
