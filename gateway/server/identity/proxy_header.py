"""The header in which a proxy that ends TLS passes the client's certificate on."""

import base64
import re
from urllib.parse import unquote

from gateway.limits import MAX_CHAIN_LENGTH
from gateway.server.identity.certificates import unproven

_XFCC = re.compile(r"\s*(By|Hash|Cert|Chain|Subject|URI|DNS)=", re.IGNORECASE)
_XFCC_PAIR = re.compile(r'\s*(\w+)=("(?:[^"\\]|\\.)*"|[^",;]*)(?:;|$)')
_AROUND_BASE64 = re.compile(r"-----(BEGIN|END)[ +]CERTIFICATE-----|\s|^\s*:|:\s*$")
_BETWEEN_CERTIFICATES = re.compile(r",|(?<=-----)\s*(?=-----BEGIN)")


def certificates_in(value: str) -> list[bytes]:
    """The client's certificate in DER, and then its chain if the proxy sends that."""
    return _of_envoy(value) if _XFCC.match(value) else _of_list(value)


def _of_list(value: str) -> list[bytes]:
    """Read certificates in PEM or bare base64, percent-encoded or not. Traefik joins a chain with commas."""
    pieces = _BETWEEN_CERTIFICATES.split(unquote(value).strip())
    try:
        found = [base64.b64decode(_AROUND_BASE64.sub("", piece), validate=True) for piece in pieces]
    except ValueError:
        found = []
    if not (all(found) and 0 < len(found) <= MAX_CHAIN_LENGTH):
        raise unproven(f"the header of the proxy must hold a certificate, in a chain of at most {MAX_CHAIN_LENGTH}")
    return found


def _of_envoy(value: str) -> list[bytes]:
    """Read Envoy's header, which must have only one element.

    Envoy adds one for each hop, and an earlier one can be the client's own work.
    """
    pairs, place = [], 0
    while place < len(value):
        if not (pair := _XFCC_PAIR.match(value, place)):
            raise unproven("the XFCC header must hold one element; set forward_client_cert_details to SANITIZE_SET")
        pairs.append((pair[1].lower(), pair[2].strip('"')))
        place = pair.end()
    given = [_of_list(text) for key, text in pairs if key in ("cert", "chain")]
    if len({chain[0] for chain in given}) != 1:
        raise unproven("the XFCC header must hold one certificate; turn on cert in set_current_client_cert_details")
    return max(given, key=len)
