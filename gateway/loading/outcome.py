"""What becomes of one person or message."""

from collections import Counter
from enum import StrEnum


class Outcome(StrEnum):
    NEW = "new"
    CHANGED = "changed"
    SAME = "unchanged"
    OLDER = "older than the stored version"
    PARTIAL = "only a part of the stored version"
    CONFLICT = "in conflict"
    HELD = "held"


def summary(outcomes: Counter[Outcome]) -> str:
    return ", ".join(f"{outcomes[outcome]} {outcome}" for outcome in Outcome if outcomes[outcome]) or "no change"
