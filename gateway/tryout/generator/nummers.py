"""A valid BSN and A-nummer for each serial number, all different, and scattered so that they look unrelated."""

from functools import cache
from itertools import product

_SCATTER = 15_485_863  # A prime, so multiplying by it permutes a range.
_BSN_HEADS = range(100_000, 9_990_000)  # Stops short of the test range that the samples use.
_BSNS_A_HEAD = 5
_ANUMMER_HEADS = 9**7
_ANUMMERS_A_HEAD = 10  # Every head has at least this many tails.


def bsn(serial: int) -> str:
    """Make the BSN with this serial. Of two neighbouring eighth digits, at least one can pass the 11-test."""
    head, slot = divmod((serial + 1) * _SCATTER % (len(_BSN_HEADS) * _BSNS_A_HEAD), _BSNS_A_HEAD)
    digits = f"{_BSN_HEADS[head]:07}"
    total = sum([int(digit) * (9 - place) for place, digit in enumerate(digits)])
    eighth = 2 * slot + ((total + 4 * slot) % 11 == 10)
    return f"{digits}{eighth}{(total + 2 * eighth) % 11}"


@cache
def _r1585_tails() -> dict[tuple[int, int, int], list[str]]:
    """The last three digits that complete a head, by its last digit, its digit sum and its weighted sum, modulo 11."""
    tails: dict[tuple[int, int, int], list[str]] = {}
    for last, a, b, c, rest in product(*[range(10)] * 4, (0, 5)):
        if last != a != b != c:
            head = last, (rest - a - b - c) % 11, -(a * 2**7 + b * 2**8 + c * 2**9) % 11
            tails.setdefault(head, []).append(f"{a}{b}{c}")
    return tails


def anummer(serial: int) -> str:
    """Make the A-nummer with this serial. By R1585 it starts with no 0, neighbours differ, and both sums fit."""
    head, slot = divmod((serial + 1) * _SCATTER % (_ANUMMER_HEADS * _ANUMMERS_A_HEAD), _ANUMMERS_A_HEAD)
    digits, digit, total, weighted = "", 0, 0, 0
    for place in range(7):
        head, step = divmod(head, 9)
        digit = (digit + 1 + step) % 10
        digits, total, weighted = f"{digits}{digit}", total + digit, weighted + (digit << place)
    return digits + _r1585_tails()[digit, total % 11, weighted % 11][slot]
