"""Keys for the objects, rows and verantwoording that the gateway makes itself.

Partners see these keys. A counter would tell them how many rows are withheld, and a hash would let them test a guess
at a withheld value. So the keys are random.
"""

import os
import struct
from collections.abc import Callable
from hashlib import shake_256
from itertools import chain, count

NewKey = Callable[[], str]

_BATCH = struct.Struct(">64Q")
_LOWEST = 10**14  # Fifteen digits fit a double, so a spreadsheet or a JavaScript client keeps them whole.
_SPAN = 9 * _LOWEST


def random_keys(seed: bytes | None = None) -> NewKey:
    """Make a source of keys. The same `seed` gives the same keys, so give one only where no partner can guess it."""
    secret = os.urandom(16) if seed is None else seed

    def keys_of(batch: int) -> list[str]:
        numbers = _BATCH.unpack(shake_256(b"%d:%b" % (batch, secret)).digest(_BATCH.size))
        return [f"{_LOWEST + number % _SPAN}" for number in numbers]

    return chain.from_iterable(map(keys_of, count())).__next__
