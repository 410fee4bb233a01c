"""Loads that give the same persons each time, for `replay` and the sandbox, whose replies partners record.

Anybody can work out such keys, and so count the rows that are hidden from them. A real store must never have them.
"""

from datetime import UTC, datetime

from berichten.persoon import NewKey, random_keys

RECEIVED = datetime(2026, 1, 1, tzinfo=UTC)
"""When the persons count as received, if the user sets no clock."""


def keys_for(*what: object, is_repeatable: bool) -> NewKey:
    """Random keys, or in a repeatable load the same keys for the same `what`."""
    return random_keys(repr(what).encode() if is_repeatable else None)
