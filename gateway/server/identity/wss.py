"""WS-Security: a signature over Body and Timestamp, with the X.509 certificate in the message."""

import base64
import hashlib
import re
from datetime import datetime
from typing import NamedTuple

import xmlsec
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric.rsa import RSAPrivateKey
from lxml import etree

from berichten.base import BrpError, Node, datum
from gateway import pem
from gateway.limits import MAX_CHAIN_LENGTH, MAX_CLOCK_SKEW, MAX_SIGNATURE_AGE, MAX_SIGNED_PARTS
from gateway.server.identity import certificates
from gateway.server.identity.certificates import unproven
from gateway.server.soap import WSA, WSSE, Envelope, is_addressing

_OASIS = "http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-"
_NS = {"wsse": WSSE, "wsu": _OASIS + "wssecurity-utility-1.0.xsd", "ds": "http://www.w3.org/2000/09/xmldsig#"}
_ID = f"{{{_NS['wsu']}}}Id"
_CONFIRMATION = "{http://docs.oasis-open.org/wss/oasis-wss-wssecurity-secext-1.1.xsd}SignatureConfirmation"
_X509 = _OASIS + "x509-token-profile-1.0#X509v3"
_PKI_PATH = _OASIS + "x509-token-profile-1.0#X509PKIPathv1"
_C14N = xmlsec.constants.TransformExclC14N
_DIGESTS = [getattr(xmlsec.constants, f"TransformSha{bits}") for bits in (256, 384, 512)]
_METHODS = [
    getattr(xmlsec.constants, f"Transform{kind}Sha{bits}") for kind in ("Rsa", "Ecdsa") for bits in (256, 384, 512)
]


class Signed(NamedTuple):
    """A request whose signature holds."""

    oin: str
    digest: str
    """The hash of all that was signed. Unlike the signature itself, it cannot be written in another way."""
    signature_value: str


class Security:
    def __init__(self, trust: certificates.Trust, cert_file: str, key_file: str | None, *, is_2w_be_s: bool) -> None:
        self._trust, self._is_2w_be_s = trust, is_2w_be_s
        certificate, key_pem = certificates.read(cert_file)[0], pem.read_key(cert_file, key_file, "wss_key")
        try:
            key = serialization.load_pem_private_key(key_pem, None)
        except (ValueError, TypeError):
            raise BrpError(f"the key in {key_file or cert_file} is damaged") from None
        if key.public_key() != certificate.public_key():
            raise pem.mismatch(cert_file, key_file)
        if not isinstance(key, RSAPrivateKey):
            raise BrpError(f"{cert_file} is no RSA certificate, which wss_cert must be")
        self._key = xmlsec.Key.from_memory(key_pem, xmlsec.constants.KeyDataFormatPem)
        self._token = base64.b64encode(certificate.public_bytes(serialization.Encoding.DER)).decode()

    def verify(self, envelope: Envelope, now: datetime) -> Signed:
        """Check the signature, which must be over this envelope's own Body and a Timestamp that holds now."""
        security = _one([each for each in envelope.headers if each.tag == f"{{{WSSE}}}Security"], "Security header")
        signature = _one(security.findall("ds:Signature", _NS), "Signature")
        timestamp = _one(security.findall("wsu:Timestamp", _NS), "Timestamp")
        der, *issuers = _certificates(security, signature)
        oin = self._trust.oin(der, *issuers)
        signed = _signed_parts(signature, [envelope.body, *envelope.headers, *security])
        if envelope.body not in signed or timestamp not in signed:
            raise unproven("the signature must cover the Body and the Timestamp")
        if self._is_2w_be_s:
            _require_addressing(envelope.headers, signed)
        _verify(signature, signed, der)
        _require_fresh(timestamp, now)
        digests = " ".join(each.text or "" for each in signature[0].iter("{*}DigestValue"))
        digest = hashlib.sha256(digests.encode()).hexdigest()
        return Signed(oin, digest, "".join((signature[1].text or "").split()))

    def sign(self, envelope: bytes, request: Signed, now: datetime) -> bytes:
        """Signs the Body and the headers of an envelope of our own, and a new Timestamp."""
        root = etree.fromstring(envelope)
        if len(root) == 1:
            root.insert(0, etree.Element(str(root.tag).replace("Envelope", "Header")))
        header, body = root
        security = etree.fromstring(
            f'<wsse:Security xmlns:wsse="{WSSE}" xmlns:wsu="{_NS["wsu"]}">'
            f"<wsu:Timestamp><wsu:Created>{datum.tijdstip(now)}</wsu:Created>"
            f"<wsu:Expires>{datum.tijdstip(now + MAX_SIGNATURE_AGE)}</wsu:Expires></wsu:Timestamp>"
            f'<wsse:BinarySecurityToken wsu:Id="token" ValueType="{_X509}" '
            f'EncodingType="{_OASIS}soap-message-security-1.0#Base64Binary">{self._token}</wsse:BinarySecurityToken>'
            "</wsse:Security>"
        )
        parts = [body, security[0], *header]
        if self._is_2w_be_s:
            parts.append(etree.SubElement(security, _CONFIRMATION, Value=request.signature_value))
        header.append(security)
        signature = xmlsec.template.create(root, _C14N, _METHODS[0], ns="ds")
        security.append(signature)
        pointer = etree.SubElement(xmlsec.template.ensure_key_info(signature), f"{{{WSSE}}}SecurityTokenReference")
        etree.SubElement(pointer, f"{{{WSSE}}}Reference", URI="#token", ValueType=_X509)
        context = xmlsec.SignatureContext()
        context.key = self._key
        for number, part in enumerate(parts):
            part.set(_ID, f"part{number}")
            context.register_id(part, "Id", _NS["wsu"])
            reference = xmlsec.template.add_reference(signature, _DIGESTS[0], uri=f"#part{number}")
            xmlsec.template.add_transform(reference, _C14N)
        context.sign(signature)
        return etree.tostring(root, encoding="UTF-8", xml_declaration=True)


def _one(found: list[Node], what: str) -> Node:
    if len(found) != 1:
        raise unproven(f"a signed request is required, with exactly one {what}")
    return found[0]


def _require_addressing(headers: list[Node], signed: list[Node]) -> None:
    for name in ("To", "Action", "MessageID"):
        _one([each for each in headers if each.tag == f"{{{WSA}}}{name}"], f"WS-Addressing {name}")
    if any(is_addressing(each) and each not in signed for each in headers):
        raise unproven("the signature must cover each WS-Addressing header")


def _certificates(security: Node, signature: Node) -> list[bytes]:
    """Give the signer's certificate, followed by those of its issuers that came along."""
    pointers = [each.get("URI") for each in signature.iterfind("ds:KeyInfo/*/wsse:Reference", _NS)]
    tokens = [
        each for each in security.iterfind("wsse:BinarySecurityToken", _NS) if f"#{each.get(_ID)}" in pointers[:1]
    ]
    token = _one(tokens or signature.findall("ds:KeyInfo//ds:X509Certificate", _NS)[:1], "certificate")
    try:
        data = base64.b64decode(token.text or "")
    except ValueError:
        raise unproven("the certificate is not in base64") from None
    return _pki_path(data)[::-1] if token.get("ValueType") == _PKI_PATH else [data]


def _pki_path(data: bytes) -> list[bytes]:
    """Split a PKIPath, which is a DER sequence of certificates with the signer's last."""
    content, _ = _der_element(data)
    found: list[bytes] = []
    while content and len(found) < MAX_CHAIN_LENGTH:
        _, size = _der_element(content)
        found.append(content[:size])
        content = content[size:]
    if content or not found:
        raise unproven(f"a PKIPath must hold 1 to {MAX_CHAIN_LENGTH} certificates")
    return found


def _der_element(data: bytes) -> tuple[bytes, int]:
    """Give the content of the first DER element, and the element's whole size.

    After the tag comes the length. From 128 on, that byte tells in how many further bytes the length stands.
    """
    length, start = int.from_bytes(data[1:2]), 2
    if length >= 128:
        start += length - 128
        length = int.from_bytes(data[2:start])
    return data[start : start + length], start + length


def _signed_parts(signature: Node, candidates: list[Node]) -> list[Node]:
    """Give the parts that the references name. Any other reference is refused, so xmlsec follows none by itself."""
    if [child.tag for child in signature] != [
        f"{{{_NS['ds']}}}{tag}" for tag in ("SignedInfo", "SignatureValue", "KeyInfo")
    ]:
        raise unproven("a Signature holds SignedInfo, SignatureValue and KeyInfo, and nothing else")
    uris = [reference.get("URI", "") for reference in signature[0].iterfind("{*}Reference")]
    if len(uris) > MAX_SIGNED_PARTS or not all(re.fullmatch(r"#[\w.-]+", uri) for uri in uris):
        raise unproven(f"a signature refers to at most {MAX_SIGNED_PARTS} parts, each by its wsu:Id")
    return [_one([each for each in candidates if each.get(_ID) == uri[1:]], "part for each reference") for uri in uris]


def _verify(signature: Node, parts: list[Node], der: bytes) -> None:
    context = xmlsec.SignatureContext()
    for transform in (_C14N, *_DIGESTS):
        context.enable_reference_transform(transform)
    for transform in (_C14N, *_METHODS):
        context.enable_signature_transform(transform)
    try:
        context.key = xmlsec.Key.from_memory(der, xmlsec.constants.KeyDataFormatCertDer)
        for part in parts:
            context.register_id(part, "Id", _NS["wsu"])
        context.verify(signature)
    except xmlsec.Error:
        raise unproven("the signature does not hold; it must use exclusive canonicalisation and SHA-2") from None


def _require_fresh(timestamp: Node, now: datetime) -> None:
    created, expires = (timestamp.findtext(f"wsu:{tag}", "", _NS).strip() for tag in ("Created", "Expires"))
    try:
        is_fresh = -MAX_CLOCK_SKEW <= now - datetime.fromisoformat(created) <= MAX_SIGNATURE_AGE
        is_fresh = is_fresh and (not expires or now < datetime.fromisoformat(expires))
    except (ValueError, TypeError):
        raise unproven("the Timestamp must have its times in UTC, like 2017-07-21T10:00:00Z") from None
    if not is_fresh:
        raise unproven("the Timestamp has expired, or lies in the future")
