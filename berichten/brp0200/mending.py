"""Mends what SOAP toolkits get wrong, where it can mean only one thing. The schema check comes after it."""

import re
from contextlib import suppress
from datetime import datetime

from berichten.base import NAMESPACE, NEDERLAND, Node, datum, local, mending

ATTRIBUTES = ("communicatieID", "objectSleutel", "objecttype", "referentieID", "verwerkingssoort", "voorkomenSleutel")
TIME = re.compile(r"(?P<day>[0-9-]{10})[T ](?P<clock>[0-9:]{8})(\.(?P<decimals>[0-9]+))?(?P<zone>Z|[+-][0-9:]{5})?")
"""suds writes a space for the T."""
_LISTED = ("elementNaam", "zoekcriterium")
"""Without these a request would ask for more, so a nil one stays, and is refused."""


def mended(message: Node) -> Node:
    message = mending.copied(message)
    mending.add_prefixes(message, NAMESPACE, ATTRIBUTES)
    for parent in list(message.iter()):
        for node in list(parent):
            name = local(node)
            if mending.is_nil(node) and len(node.attrib) == 1 and name not in _LISTED:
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
    local_time = f"{time['day']}T{time['clock']}.{(time['decimals'] or '').ljust(3, '0')[:3]}"
    if time["zone"]:
        return local_time + time["zone"]
    if not needs_zone:
        with suppress(ValueError, OverflowError):
            return datum.tijdstip(datetime.fromisoformat(local_time).replace(tzinfo=NEDERLAND))
    return text
