"""Certificates as Digikoppeling uses them: the OIN is the subject's serialNumber."""

import re
import ssl
import time
from collections.abc import Sequence
from datetime import UTC, datetime
from functools import lru_cache
from itertools import pairwise

from cryptography import x509
from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.x509 import verification

from berichten.base import BrpError
from gateway import pem
from gateway.server.endpoint import Fault, refusal
from gateway.server.identity.revocation import Revocations, undecided
from gateway.settings import Settings

Chain = Sequence[x509.Certificate]
"""A certificate, its issuer, the issuer of that, and so on."""


def unproven(cause: str) -> Fault:
    return refusal(cause, 403)


def read(file: str) -> list[x509.Certificate]:
    try:
        return x509.load_pem_x509_certificates(pem.read_certificates(file))
    except ValueError:
        raise BrpError(f"a certificate in {file} is damaged") from None


class Trust:
    """The CAs in a file. Each method gives the OIN of a certificate that they vouch for, or raises a Fault.

    A CA that limits what its certificates are for must allow client authentication, unless it is trusted `for_signing`.
    """

    def __init__(self, file: str, revocations: Revocations | None, *, for_signing: bool = False) -> None:
        self._file, self._cas, self._revocations = file, read(file), revocations
        policies = verification.ExtensionPolicy
        ca_policy = policies.webpki_defaults_ca()
        if for_signing:
            ca_policy = ca_policy.may_be_present(x509.ExtendedKeyUsage, verification.Criticality.AGNOSTIC, None)
        # A partner's certificate need not have the host name or the key usage of one for the web.
        self._policy = (
            verification.PolicyBuilder()
            .store(verification.Store(self._cas))
            .extension_policies(ca_policy=ca_policy, ee_policy=policies.permit_all())
        )
        self._verified = lru_cache(maxsize=1024)(self._verify)
        self._shaken = lru_cache(maxsize=1024)(self._after_handshake)

    def oin(self, der: bytes, *issuers: bytes) -> str:
        """Give the OIN of a certificate that came in a header or a message, perhaps with its chain."""
        return self._unless_revoked(*self._verified(der, issuers, int(time.time()) // 60))

    def oin_of_peer(self, der: bytes) -> str:
        """Give the OIN of a certificate that our own TLS handshake has verified, if it is still valid.

        A connection can stay open, and a session can be resumed, for any length of time.
        """
        oin, chain = self._shaken(der)
        if chain[0].not_valid_after_utc < datetime.now(UTC):
            raise unproven("the certificate has expired")
        return self._unless_revoked(oin, chain)

    def _verify(self, der: bytes, issuers: Sequence[bytes], minute: int) -> tuple[str, Chain]:
        try:
            certificate, *given = map(x509.load_der_x509_certificate, (der, *issuers))
            # A header that stands twice arrives as one with a comma, and the first half may be the client's own work.
            if not set(given) <= set(_chain(certificate, given)[1:]):
                raise unproven("more than one certificate with its chain was given")
            verified = self._policy.build_client_verifier().verify(certificate, given).chain
        except (ValueError, x509.InvalidVersion, verification.VerificationError):
            raise unproven("the certificate is not valid now, or not from a trusted CA") from None
        return _oin(certificate), [*verified[:-1], *_chain(verified[-1], self._cas)]

    def _after_handshake(self, der: bytes) -> tuple[str, Chain]:
        certificate = x509.load_der_x509_certificate(der)
        return _oin(certificate), _chain(certificate, self._cas)

    def _unless_revoked(self, oin: str, chain: Chain) -> str:
        """Give the OIN back if nothing in the chain is revoked. A CA in the file needs no list of its own issuer."""
        if self._revocations:
            if len(chain) == 1:
                raise undecided(f"{self._file} lacks the issuing CA {chain[0].issuer.rfc4514_string()}")
            for place, (certificate, issuer) in enumerate(pairwise(chain)):
                self._revocations.check(certificate, issuer, needs_list=place == 0 or certificate not in self._cas)
        return oin


def _oin(certificate: x509.Certificate) -> str:
    numbers = certificate.subject.get_attributes_for_oid(x509.NameOID.SERIAL_NUMBER)
    if len(numbers) != 1 or not re.fullmatch("[0-9]{20}", oin := str(numbers[0].value)):
        raise unproven("the certificate has no OIN as the serialNumber of its subject")
    return oin


def _chain(certificate: x509.Certificate, candidates: Sequence[x509.Certificate]) -> Chain:
    """Give the chain of a certificate, as far as the candidates reach."""
    chain = [certificate]
    while issuer := next((each for each in candidates if each not in chain and _issued(each, chain[-1])), None):
        chain.append(issuer)
    return chain


def _issued(issuer: x509.Certificate, certificate: x509.Certificate) -> bool:
    try:
        certificate.verify_directly_issued_by(issuer)
    except (ValueError, TypeError, InvalidSignature, UnsupportedAlgorithm):
        return False
    return True


def server_context(settings: Settings) -> ssl.SSLContext | None:
    """Make the server's TLS context. A client without a certificate gets in, for health checks and the operator."""
    if not settings.tls_cert:
        return None
    return pem.server_context(settings.tls_cert, settings.tls_key, settings.client_ca, "tls_key", ssl.CERT_OPTIONAL)
