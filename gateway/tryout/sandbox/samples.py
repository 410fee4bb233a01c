"""The sample requests, and what `curl` needs to send each of them to the sandbox."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from berichten.base import BRP, xml
from gateway.diensten.request import Login
from gateway.resources import SAMPLES
from gateway.server import endpoints

LOGIN = Login("balie", "Sandbox-proef-1")
"""The user of the ad hoc service in the sample authorisation, with the password that the sandbox gives it."""
_FONDS = "500001"


class Sample(NamedTuple):
    file: Path
    route: str
    partner: str
    """Whose certificate it needs: `wide` or `narrow`."""
    options: list[str]


def requests() -> Iterator[Sample]:
    """Each sample request, in the order in which they are meant to be sent."""
    for file in sorted((SAMPLES / "verzoeken").rglob("*.xml")):
        message = xml.unwrap(xml.parse(file.read_bytes()))
        if endpoint := None if file.name.endswith(".antwoord.xml") else endpoints.find_for(message):
            partner = "narrow" if message.findtext(f"*/{BRP}zendendePartij") == _FONDS else "wide"
            login = ["--user", f"{LOGIN.gebruiker}:{LOGIN.wachtwoord}"] if endpoint.has_login else []
            yield Sample(file, endpoint.route, partner, login)
