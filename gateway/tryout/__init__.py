"""The commands that only try things out: the demo, replaying, the sandbox, the generator and the receiver."""

from datetime import UTC, datetime

RECEIVED = datetime(2026, 1, 1, tzinfo=UTC)
"""When the persons of a replay or a sandbox count as received, if the user sets no clock."""
