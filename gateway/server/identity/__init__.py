"""LV.1.AL: who a request is from. Each mechanism that is configured is required."""

import ipaddress
import ssl
from pathlib import Path
from wsgiref.types import WSGIEnvironment

from berichten.base import BrpError
from gateway.server.identity.certificates import Trust, unproven
from gateway.server.identity.proxy_header import certificates_in
from gateway.server.identity.revocation import Revocations
from gateway.settings import Settings


class Identifier:
    def __init__(self, settings: Settings) -> None:
        self.revocations = Revocations(Path(settings.crl)) if settings.crl else None
        self._clients = Trust(settings.client_ca, self.revocations) if settings.client_ca else None
        try:
            self._proxies = [ipaddress.ip_network(address) for address in settings.proxy]
        except ValueError as error:
            raise BrpError(f"--proxy: {error}") from None
        self._header = "HTTP_" + settings.proxy_header.upper().replace("-", "_")
        self.wss = None
        if settings.wss_ca and settings.wss_cert:
            try:
                from gateway.server.identity.wss import Security
            except ImportError:
                raise BrpError("WS-Security needs the extra 'wss' of brp-gateway; install that first") from None
            self.wss = Security(
                Trust(settings.wss_ca, self.revocations, for_signing=True),
                settings.wss_cert,
                settings.wss_key,
                is_2w_be_s=settings.wss_profile == "2W-be-S",
            )

    def is_proxy(self, environ: WSGIEnvironment) -> bool:
        return any(ipaddress.ip_address(environ["REMOTE_ADDR"]) in proxies for proxies in self._proxies)

    def transporteur(self, environ: WSGIEnvironment) -> str | None:
        """Give the OIN of the client certificate. It is None only if the settings ask for no certificate."""
        if self._clients is None:
            return None
        connection = environ["gunicorn.socket"]
        if self.is_proxy(environ):
            if header := environ.get(self._header):
                return self._clients.oin(*certificates_in(header))
        elif isinstance(connection, ssl.SSLSocket) and (der := connection.getpeercert(binary_form=True)):
            return self._clients.oin_of_peer(der)
        raise unproven("a client certificate is required")
