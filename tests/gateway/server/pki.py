"""Throwaway certificates with an OIN, which trustme cannot put in a subject."""

import ipaddress
import uuid
from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import rsa

# The OINs of samples/autorisatie.toml.
GEMEENTE, FONDS, REGISTER = (f"00000099000000{code}" for code in ("999901", "500001", "999902"))


class Authority:
    """`file` has the CA's certificate. Each file that it issues has a certificate and its key."""

    def __init__(self, folder, parent=None, purposes=()):
        self._folder, self._key = folder, rsa.generate_private_key(65537, 2048)
        self._leaf_key = rsa.generate_private_key(65537, 2048)
        self._name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "Issuing CA" if parent else "Test CA")])
        usage = x509.KeyUsage(False, False, False, False, False, True, True, False, False)
        limited = [x509.ExtendedKeyUsage(purposes)] if purposes else []
        self.file = (parent or self)._write(
            self._name, self._key, 1, x509.BasicConstraints(True, None), usage, *limited
        )

    def crl(self, *revoked, days=1, extension=None, form=serialization.Encoding.DER):
        """A revocation list that names the certificates in these files."""
        now = datetime.now(UTC)
        builder = x509.CertificateRevocationListBuilder(self._name, now - timedelta(days=2), now + timedelta(days=days))
        for file in revoked:
            serial = x509.load_pem_x509_certificate(file.read_bytes()).serial_number
            builder = builder.add_revoked_certificate(x509.RevokedCertificateBuilder(serial, now).build())
        builder = builder.add_extension(extension, True) if extension else builder
        return builder.sign(self._key, hashes.SHA256()).public_bytes(form)

    def issue(self, oin=None, days=1):
        names = {x509.NameOID.COMMON_NAME: "Test", x509.NameOID.SERIAL_NUMBER: oin}
        subject = x509.Name([x509.NameAttribute(oid, value) for oid, value in names.items() if value])
        loopback = x509.SubjectAlternativeName([x509.IPAddress(ipaddress.ip_address("127.0.0.1"))])
        file = self._write(subject, self._leaf_key, days, loopback)
        form = serialization.Encoding.PEM, serialization.PrivateFormat.PKCS8, serialization.NoEncryption()
        file.write_bytes(file.read_bytes() + self._leaf_key.private_bytes(*form))
        return file

    def _write(self, subject, key, days, *critical):
        now = datetime.now(UTC)
        period = now - timedelta(days=2), now + timedelta(days=days)
        builder = x509.CertificateBuilder(self._name, subject, key.public_key(), x509.random_serial_number(), *period)
        builder = builder.add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), False)
        issuer = x509.AuthorityKeyIdentifier.from_issuer_public_key(self._key.public_key())
        builder = builder.add_extension(issuer, False)
        for extension in critical:
            builder = builder.add_extension(
                extension, key is not self._leaf_key and not isinstance(extension, x509.ExtendedKeyUsage)
            )
        file = self._folder / f"{uuid.uuid4().hex}.pem"
        file.write_bytes(builder.sign(self._key, hashes.SHA256()).public_bytes(serialization.Encoding.PEM))
        return file

    def mutual_tls(self):
        """The arguments of `serving`."""
        return {"ca": self.file, "client_ca": self.file, "tls_cert": self.issue()}
