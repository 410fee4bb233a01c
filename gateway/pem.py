"""Reads the operator's certificates and keys, with errors that name the file and the remedy, as OpenSSL's do not."""

import re
import ssl
from pathlib import Path

from berichten.base import BrpError, text

File = str | Path
_MAX_BYTES = 2**22


def read_certificates(file: File) -> bytes:
    data = text.read_bytes(file, _MAX_BYTES)
    if b"-----BEGIN CERTIFICATE-----" not in data:
        raise BrpError(f"{file} holds no certificate in PEM form{_conversion(data)}")
    return data


def read_key(cert: File, key: File | None, setting: str) -> bytes:
    """Read the private key, which is in the file of the certificate unless `setting` names another."""
    data = text.read_bytes(key or cert, _MAX_BYTES)
    if re.search(b"-----BEGIN ENCRYPTED PRIVATE KEY-----|Proc-Type: 4,ENCRYPTED", data):
        raise BrpError(f"the key in {key or cert} has a password; write it without one, with 'openssl pkey'")
    if b"PRIVATE KEY-----" not in data:
        raise BrpError(f"{key} holds no key in PEM form" if key else f"{cert} holds no key; set {setting}")
    return data


def _conversion(data: bytes) -> str:
    is_binary = data.startswith(b"\x30")
    return "; convert DER with 'openssl x509', or a .p12 with 'openssl pkcs12'" if is_binary else ""


def mismatch(cert: File, key: File | None) -> BrpError:
    return BrpError(f"the key in {key or cert} is not that of the first certificate in {cert}")


def present(context: ssl.SSLContext, cert: File, key: File | None, key_setting: str) -> None:
    """Make a TLS context present this certificate as ours."""
    read_certificates(cert)
    read_key(cert, key, key_setting)
    try:
        context.load_cert_chain(cert, key, password="")
    except ssl.SSLError as error:
        if error.reason in ("KEY_VALUES_MISMATCH", "NO_CERTIFICATE_ASSIGNED"):
            raise mismatch(cert, key) from None
        raise BrpError(f"{cert} or its key cannot be used: {_in_words(error)}") from None


def trust(context: ssl.SSLContext, ca: File) -> None:
    """Trust the CAs in a file. An issuing CA needs no root, which would also vouch for what other CAs issue."""
    read_certificates(ca)
    try:
        context.load_verify_locations(ca)
    except ssl.SSLError as error:
        raise BrpError(f"{ca} cannot be used: {_in_words(error)}") from None
    context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN


def client_context(cert: File | None, key: File | None, ca: File | None, key_setting: str) -> ssl.SSLContext:
    """Make the TLS context for calling others. Without `ca`, the CAs of the system vouch for them."""
    if ca:
        trust(context := ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT), ca)
    else:
        context = ssl.create_default_context()
    if cert:
        present(context, cert, key, key_setting)
    return context


def server_context(
    cert: File, key: File | None, ca: File | None, key_setting: str, verify: ssl.VerifyMode
) -> ssl.SSLContext:
    """Make the TLS context of a server. With `ca` it asks for a certificate, which `verify` can make mandatory."""
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    present(context, cert, key, key_setting)
    if ca:
        trust(context, ca)
        context.verify_mode = verify
    return context


def _in_words(error: ssl.SSLError) -> str:
    return (error.reason or "it is damaged").lower().replace("_", " ")
