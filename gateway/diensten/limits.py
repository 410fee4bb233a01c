"""What one search may cost."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Limits:
    candidates: int = 5_000
    """R2285: the persons that one request may read."""
    terms: int = 100_000
    """R2284: the index entries that a search may walk to combine its criteria."""
    seconds: float = 3.0
    """R2284: how long one request may search."""
    concurrent: int = 16
    """R2340: the searches that one process runs at a time."""


DEFAULT_LIMITS = Limits()
