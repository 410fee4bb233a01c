"""Revocation lists (CRLs) in files, followed while the server runs. Without a current list, nobody gets in."""

import logging
import re
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from datetime import UTC, datetime
from functools import lru_cache
from pathlib import Path
from typing import TypeVar

from cryptography import x509
from cryptography.exceptions import UnsupportedAlgorithm

from berichten.base import BrpError, text
from gateway.limits import MAX_CRL_BYTES
from gateway.server.endpoint import Fault, refusal

log = logging.getLogger(__name__)

Crl = x509.CertificateRevocationList
E = TypeVar("E", bound=x509.ExtensionType)

_POLL_SECONDS = 0.5
_SUFFIXES = (".crl", ".pem", ".der")
_PEM = re.compile(rb"-----BEGIN X509 CRL-----.*?-----END X509 CRL-----", re.DOTALL)
_NEVER = datetime.min.replace(tzinfo=UTC)


class Revocations:
    def __init__(self, path: Path) -> None:
        self._path, self._reading = path, threading.Lock()
        self._version, self._looked_at = self._stat(), time.monotonic()
        self._lists = _Lists(self._read())

    def check(self, certificate: x509.Certificate, issuer: x509.Certificate, *, needs_list: bool) -> None:
        """Raise a Fault unless a current list of the issuer leaves the certificate out.

        Without `needs_list` it also passes if there is no list of that issuer at all.
        """
        lists = self._current()
        if not (needs_list or lists.of(issuer)):
            return
        if lists.good_until(certificate, issuer) < datetime.now(UTC):
            raise undecided(f"{self._path} has no current revocation list of {issuer.subject.rfc4514_string()}")

    def seconds_left(self) -> float:
        """The time until the first CA has no current list any more."""
        now, ends = datetime.now(UTC), dict[x509.Name, datetime]()
        for crl in self._current().all:
            ends[crl.issuer] = max(ends.get(crl.issuer, now), crl.next_update_utc or now)
        return (min(ends.values(), default=now) - now).total_seconds()

    def _current(self) -> "_Lists":
        if time.monotonic() > self._looked_at + _POLL_SECONDS:
            with self._reading:
                self._refresh()
                self._looked_at = time.monotonic()
        return self._lists

    def _refresh(self) -> None:
        """Read the files again if they have changed.

        What a broken file revokes is unknown, so the old lists do not stay.
        """
        version = self._stat()
        if version == self._version:
            return
        try:
            self._lists = _Lists(self._read())
            log.info("the changed revocation lists are in force")
        except BrpError as error:
            self._lists = _Lists([])
            log.error("nobody is let in until the revocation lists can be read: %s", error)
        self._version = version

    def _files(self) -> list[Path]:
        if not self._path.is_dir():
            return [self._path]
        return sorted(file for file in self._path.glob("[!.]*") if file.suffix.lower() in _SUFFIXES)

    def _read(self) -> list[Crl]:
        if not (files := self._files()):
            raise BrpError(f"{self._path} holds no revocation lists ({', '.join(_SUFFIXES)})")
        return [crl for file in files for crl in _read_file(file)]

    def _stat(self) -> object:
        try:
            stats = [(file, file.stat()) for file in self._files()]
        except OSError:
            return None
        return [(file, stat.st_ino, stat.st_size, stat.st_mtime_ns, stat.st_ctime_ns) for file, stat in stats]


def undecided(reason: str) -> Fault:
    """Make the fault for a certificate that cannot be checked now. The partner is not to blame, and may try again."""
    return Fault("the gateway cannot check certificates now; try again later", code="Server", reason=reason)


class _Lists:
    """One version of the files. It remembers its verdicts, since a list can be long."""

    def __init__(self, crls: Sequence[Crl]) -> None:
        self.all = crls
        self.of = lru_cache(maxsize=256)(self._of)
        self.good_until = lru_cache(maxsize=4096)(self._good_until)

    def _of(self, issuer: x509.Certificate) -> list[Crl]:
        return [crl for crl in self.all if crl.issuer == issuer.subject and _is_signed_by(crl, issuer)]

    def _good_until(self, certificate: x509.Certificate, issuer: x509.Certificate) -> datetime:
        crls, serial = self.of(issuer), certificate.serial_number
        if any(crl.get_revoked_certificate_by_serial_number(serial) is not None for crl in crls):
            raise refusal("the certificate has been revoked, or that of its CA", 403)
        return max((crl.next_update_utc or _NEVER for crl in crls if _covers(crl, certificate)), default=_NEVER)


def _read_file(file: Path) -> list[Crl]:
    """Read a file with one list in DER, or any number in PEM."""
    data = text.read_bytes(file, MAX_CRL_BYTES)
    blocks = _PEM.findall(data)
    with suppress(ValueError, x509.InvalidVersion, x509.DuplicateExtension):
        crls = list(map(x509.load_pem_x509_crl, blocks)) if blocks else [x509.load_der_x509_crl(data)]
        for crl in crls:
            list(crl.extensions)  # They are parsed on first use, which must not be in a request.
        if len(blocks) == data.count(b"-----BEGIN X509 CRL"):
            return crls
    raise BrpError(f"{file} is not a whole revocation list in DER or PEM form")


def _is_signed_by(crl: Crl, issuer: x509.Certificate) -> bool:
    try:
        return crl.is_signature_valid(issuer.public_key())  # type: ignore[arg-type]
    except (TypeError, ValueError, UnsupportedAlgorithm):
        return False


def _covers(crl: Crl, certificate: x509.Certificate) -> bool:
    """Whether the list would name the certificate if it were revoked. A delta, or another part of a list, need not."""
    if _extension(crl, x509.DeltaCRLIndicator):
        return False
    scope = _extension(crl, x509.IssuingDistributionPoint)
    if scope is None:
        return True
    is_ca = bool((constraints := _extension(certificate, x509.BasicConstraints)) and constraints.ca)
    is_other_kind = scope.only_contains_user_certs if is_ca else scope.only_contains_ca_certs
    if is_other_kind or scope.only_some_reasons or scope.only_contains_attribute_certs or scope.relative_name:
        return False
    points = _extension(certificate, x509.CRLDistributionPoints) or ()
    return not scope.full_name or any(name in scope.full_name for point in points for name in point.full_name or ())


def _extension(holder: Crl | x509.Certificate, kind: type[E]) -> E | None:
    try:
        return holder.extensions.get_extension_for_class(kind).value
    except x509.ExtensionNotFound:
        return None
