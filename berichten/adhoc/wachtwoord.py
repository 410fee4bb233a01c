"""The register's rules for a password (LO A.6.2)."""

import string
from datetime import timedelta

LIFETIME = timedelta(days=92)
"""A password lasts three months."""
GRACE = timedelta(days=92)
"""For this long after it has expired, a password can still be used to set a new one."""
REMEMBERED = 10
"""A new password must differ from this many before it."""
RULES = (
    "a password has 10 to 64 ASCII characters and no space; it has three of these four: a capital, a small letter, "
    "a digit and another sign; and it has no run of four like ABCD or 8765"
)

_LENGTHS = range(10, 65)
_KINDS = (string.ascii_uppercase, string.ascii_lowercase, string.digits, string.punctuation)
_KINDS_NEEDED = 3
_RUN = 4
_ALLOWED = "".join(sorted("".join(_KINDS)))


def is_well_made(password: str) -> bool:
    """Whether a password keeps to the `RULES`."""
    runs = (password[start : start + _RUN] for start in range(len(password) - _RUN + 1))
    return (
        len(password) in _LENGTHS
        and set(password) <= set(_ALLOWED)
        and sum(not set(kind).isdisjoint(password) for kind in _KINDS) >= _KINDS_NEEDED
        and not any(run in _ALLOWED or run[::-1] in _ALLOWED for run in runs)
    )
