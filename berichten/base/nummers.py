"""The check digits of identity numbers."""

from itertools import pairwise


def is_bsn(nummer: str) -> bool:
    """R1587."""
    weights = (9, 8, 7, 6, 5, 4, 3, 2, -1)
    return _is_digits(nummer, 9) and sum(w * int(digit) for w, digit in zip(weights, nummer, strict=True)) % 11 == 0


def is_anummer(nummer: str) -> bool:
    """R1585."""
    if not _is_digits(nummer, 10):
        return False
    digits = [int(digit) for digit in nummer]
    return (
        digits[0] != 0
        and all(a != b for a, b in pairwise(digits))
        and sum(digits) % 11 in (0, 5)
        and sum(digit << place for place, digit in enumerate(digits)) % 11 == 0
    )


def _is_digits(nummer: str, count: int) -> bool:
    return len(nummer) == count and nummer.isascii() and nummer.isdigit()
