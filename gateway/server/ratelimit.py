"""One allowance for each partner, across all worker processes."""

import mmap
import time

from gateway.limits import BURST_SECONDS

_SLOTS = 2**14
_PROBES = 16


class RateLimit:
    """The generic cell rate algorithm, in memory that forked workers share.

    There is no lock, which a killed worker could leave taken. A race lets one more request through.
    """

    def __init__(self, per_minute: int) -> None:
        self._interval = 60 / per_minute
        self._tolerance = max(BURST_SECONDS - self._interval, 0)
        self._owners = memoryview(mmap.mmap(-1, 8 * _SLOTS)).cast("q")
        self._rested_at = memoryview(mmap.mmap(-1, 8 * _SLOTS)).cast("d")

    def wait(self, partner: str) -> float:
        """Counts a request and gives 0, or else the seconds until there is room for one."""
        now, owner = time.monotonic(), hash(partner)
        slot = self._slot(owner, now)
        rested_at = max(self._rested_at[slot], now)
        if rested_at - now > self._tolerance:
            return rested_at - now - self._tolerance
        self._rested_at[slot] = rested_at + self._interval
        return 0

    def _slot(self, owner: int, now: float) -> int:
        slots = [(owner + step) % _SLOTS for step in range(_PROBES)]
        for slot in slots:
            if self._owners[slot] == owner:
                return slot
        slot = min(slots, key=self._rested_at.__getitem__)
        self._owners[slot], self._rested_at[slot] = owner, now
        return slot
