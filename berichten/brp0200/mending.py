"""Mends what SOAP toolkits get wrong, where it can mean only one thing. The schema check comes after it."""

import re
from contextlib import suppress
from datetime import datetime

from berichten.base import NAMESPACE, NEDERLAND, Node, datum, local, mending

ATTRIBUTES = ("communicatieID", "objectSleutel", "objecttype", "referentieID", "verwerkingssoort", "voorkomenSleutel")
TIME = re.compile(
    r"(?P<day>[0-9-]{10})[T ](?P<clock>[0-9]{2}:[0-9]{2})(:(?P<seconds>[0-9]{2})([.,](?P<decimals>[0-9]+))?)?"
    r"(?P<zone>Z|(?P<zone_hours>[+-][0-9]{2})(:?(?P<zone_minutes>[0-9]{2}))?)?"
)
"""suds writes a space for the T, Java leaves out seconds that are zero, and PHP the colon of the zone."""
_LISTED = ("elementNaam", "zoekcriterium")
"""Without these a request would ask for more, so a nil one stays, and is refused."""


def mended(message: Node) -> Node:
    message = mending.copied(message)
    mending.add_prefixes(message, NAMESPACE, ATTRIBUTES)
    mending.drop_nil_false(message)
    for parent in list(message.iter()):
        for node in list(parent):
            name = local(node)
            if mending.is_bare_nil(node) and name not in _LISTED:
                parent.remove(node)
            elif name.startswith(("tijdstip", "peilmomentFormeel")) and node.text:
                node.text = _in_milliseconds(node.text, needs_zone=name != "tijdstipVerzending")
    return message


def _in_milliseconds(text: str, *, needs_zone: bool) -> str:
    """Decimals are cut and not rounded: what was registered after a peilmoment must stay after it.

    A time without a zone can mean many, so it passes only where nothing depends on it.
    """
    if not (time := TIME.fullmatch(text.strip())):
        return text
    milliseconds = (time["decimals"] or "").ljust(3, "0")[:3]
    local_time = f"{time['day']}T{time['clock']}:{time['seconds'] or '00'}.{milliseconds}"
    if time["zone"] == "Z":
        return local_time + "Z"
    if time["zone"]:
        return f"{local_time}{time['zone_hours']}:{time['zone_minutes'] or '00'}"
    if not needs_zone:
        with suppress(ValueError, OverflowError):
            return datum.tijdstip(datetime.fromisoformat(local_time).replace(tzinfo=NEDERLAND))
    return text
