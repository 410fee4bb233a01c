"""Certificates as Digikoppeling uses them: the OIN is the subject's serialNumber."""

import re
import ssl
import time
from functools import lru_cache

from cryptography import x509
from cryptography.x509 import verification

from berichten.base import BrpError, InputError, text
from gateway.server.endpoint import Fault, refusal
from gateway.settings import Settings


def unproven(cause: str) -> Fault:
    return refusal(cause, 403)


def read(file: str) -> list[x509.Certificate]:
    try:
        return x509.load_pem_x509_certificates(text.read_bytes(file, 2**22))
    except ValueError:
        raise InputError("there is no certificate in PEM form here", file) from None


@lru_cache(maxsize=1024)
def oin_of(der: bytes) -> str:
    """Of a certificate that is known to be trusted."""
    numbers = x509.load_der_x509_certificate(der).subject.get_attributes_for_oid(x509.NameOID.SERIAL_NUMBER)
    if len(numbers) != 1 or not re.fullmatch("[0-9]{20}", oin := str(numbers[0].value)):
        raise unproven("the certificate has no OIN as the serialNumber of its subject")
    return oin


class Trust:
    """The CAs in a file, for certificates that did not come through our own TLS handshake."""

    def __init__(self, file: str) -> None:
        policies = verification.ExtensionPolicy
        # A certificate for signing has neither the host name nor the key usage of one for the web.
        self._policy = (
            verification.PolicyBuilder()
            .store(verification.Store(read(file)))
            .extension_policies(ca_policy=policies.webpki_defaults_ca(), ee_policy=policies.permit_all())
        )
        self._verified = lru_cache(maxsize=1024)(self._verify)

    def oin(self, der: bytes) -> str:
        return self._verified(der, int(time.time()) // 60)

    def _verify(self, der: bytes, minute: int) -> str:
        try:
            self._policy.build_client_verifier().verify(x509.load_der_x509_certificate(der), [])
            return oin_of(der)
        except (ValueError, x509.InvalidVersion, verification.VerificationError):
            raise unproven("the certificate is not valid now, or not from a trusted CA") from None


def server_context(settings: Settings) -> ssl.SSLContext | None:
    """A client without a certificate passes the handshake, for health checks and the operator's port."""
    if not settings.tls_cert:
        return None
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    try:
        context.load_cert_chain(settings.tls_cert, settings.tls_key, password="")
        if settings.client_ca:
            context.load_verify_locations(settings.client_ca)
            context.verify_mode = ssl.CERT_OPTIONAL
            context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    except OSError as error:
        files = ", ".join(filter(None, [settings.tls_cert, settings.tls_key, settings.client_ca]))
        raise BrpError(f"the files for TLS ({files}) cannot be used: {error.strerror}") from None
    return context
