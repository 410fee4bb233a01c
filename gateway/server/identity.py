"""LV.1.AL: who a request is from. Each mechanism that is configured is required."""

import base64
import ipaddress
import re
import ssl
from datetime import datetime
from urllib.parse import unquote
from wsgiref.types import WSGIEnvironment

from berichten.autorisatie import Identity
from berichten.base import BrpError
from gateway.server.certificates import Trust, oin_of, unproven
from gateway.server.soap import Envelope
from gateway.settings import Settings

_AROUND_BASE64 = re.compile(r"-----(BEGIN|END) CERTIFICATE-----|\s|^:|:$")


class Identifier:
    def __init__(self, settings: Settings) -> None:
        self._clients = Trust(settings.client_ca) if settings.client_ca else None
        try:
            self._proxies = [ipaddress.ip_network(address) for address in settings.proxy]
        except ValueError as error:
            raise BrpError(f"--proxy: {error}") from None
        self._header = "HTTP_" + settings.proxy_header.upper().replace("-", "_")
        self.wss = None
        if settings.wss_ca and settings.wss_cert:
            try:
                from gateway.server.wss import Security
            except ImportError:
                raise BrpError("WS-Security needs the extra 'wss' of brp-gateway; install that first") from None
            self.wss = Security(settings.wss_ca, settings.wss_cert, settings.wss_key or settings.wss_cert)

    def is_proxy(self, environ: WSGIEnvironment) -> bool:
        return any(ipaddress.ip_address(environ["REMOTE_ADDR"]) in proxies for proxies in self._proxies)

    def transporteur(self, environ: WSGIEnvironment) -> str | None:
        """The OIN of the client certificate. It is None only if the settings ask for no certificate."""
        if self._clients is None:
            return None
        connection = environ["gunicorn.socket"]
        if self.is_proxy(environ):
            if header := environ.get(self._header):
                return self._clients.oin(_from_header(header))
        elif isinstance(connection, ssl.SSLSocket) and (der := connection.getpeercert(binary_form=True)):
            return oin_of(der)
        raise unproven("a client certificate is required")

    def identity(self, transporteur: str | None, envelope: Envelope, now: datetime) -> Identity:
        return Identity(self.wss.verify(envelope, now) if self.wss else None, transporteur)


def _from_header(value: str) -> bytes:
    """PEM or bare base64, percent-encoded or not. A header that stands twice has a comma, and is refused."""
    try:
        return base64.b64decode(_AROUND_BASE64.sub("", unquote(value)), validate=True)
    except ValueError:
        raise unproven("the header of the proxy does not hold one certificate") from None
