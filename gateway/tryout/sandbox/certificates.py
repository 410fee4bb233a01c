"""Test certificates for mutual TLS on loopback, shaped like those of Digikoppeling: the OIN is in the subject."""

import ipaddress
from datetime import UTC, datetime, timedelta
from pathlib import Path

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from cryptography.x509.oid import ExtendedKeyUsageOID

from gateway import files

P12_PASSWORD = "sandbox"
_VALIDITY = timedelta(days=90)
_PEM = serialization.Encoding.PEM
_KEY_USAGES = (
    "digital_signature",
    "content_commitment",
    "key_encipherment",
    "data_encipherment",
    "key_agreement",
    "key_cert_sign",
    "crl_sign",
    "encipher_only",
    "decipher_only",
)


class Authority:
    """A CA whose own key is never stored, so that nobody can issue more under it."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._key, self._name = folder, _new_key(), _name("brp-gateway sandbox CA")
        usage = x509.KeyUsage(**{each: each in ("key_cert_sign", "crl_sign") for each in _KEY_USAGES})
        self._own = self._sign(self._name, self._key, critical=[x509.BasicConstraints(ca=True, path_length=0), usage])
        self.file = files.write(folder / "ca.pem", self._own.public_bytes(_PEM))

    def issue(self, stem: str, naam: str, oin: str | None = None) -> Path:
        """Write a certificate for a client or a server, with its key, as `STEM.pem` and as `STEM.p12`."""
        key = _new_key()
        loopback = [x509.DNSName("localhost"), x509.IPAddress(ipaddress.ip_address("127.0.0.1"))]
        usage = [ExtendedKeyUsageOID.SERVER_AUTH, ExtendedKeyUsageOID.CLIENT_AUTH]
        extensions = [x509.SubjectAlternativeName(loopback), x509.ExtendedKeyUsage(usage)]
        certificate = self._sign(_name(naam, oin), key, plain=extensions)
        password = serialization.BestAvailableEncryption(P12_PASSWORD.encode())
        bundle = pkcs12.serialize_key_and_certificates(stem.encode(), key, certificate, [self._own], password)
        files.write(self._folder / f"{stem}.p12", bundle)
        private = key.private_bytes(_PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
        return files.write(self._folder / f"{stem}.pem", certificate.public_bytes(_PEM) + private)

    def _sign(
        self,
        subject: x509.Name,
        key: rsa.RSAPrivateKey,
        *,
        critical: list[x509.ExtensionType] | None = None,
        plain: list[x509.ExtensionType] | None = None,
    ) -> x509.Certificate:
        now = datetime.now(UTC)
        builder = x509.CertificateBuilder(
            issuer_name=self._name,
            subject_name=subject,
            public_key=key.public_key(),
            serial_number=x509.random_serial_number(),
            not_valid_before=now - timedelta(days=1),
            not_valid_after=now + _VALIDITY,
        )
        own_key = x509.SubjectKeyIdentifier.from_public_key(key.public_key())
        issuer_key = x509.AuthorityKeyIdentifier.from_issuer_public_key(self._key.public_key())
        for extension in critical or ():
            builder = builder.add_extension(extension, critical=True)
        for extension in (own_key, issuer_key, *(plain or ())):
            builder = builder.add_extension(extension, critical=False)
        return builder.sign(self._key, hashes.SHA256())


def _new_key() -> rsa.RSAPrivateKey:
    return rsa.generate_private_key(public_exponent=65537, key_size=2048)


def _name(naam: str, oin: str | None = None) -> x509.Name:
    values = {x509.NameOID.COMMON_NAME: naam, x509.NameOID.SERIAL_NUMBER: oin}
    return x509.Name([x509.NameAttribute(oid, value) for oid, value in values.items() if value])
