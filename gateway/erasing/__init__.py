"""Erasing: a whole person at the operator's request, and what the register has erased from a list.

An erasure has two steps. The first is a part of the caller's transaction, and removes all that can be found by the
person's id and numbers. The second, `finish`, searches the whole archive and clears the SQLite file. That is slow, so
it follows the commit, and the store remembers that it is due.
"""

from gateway.erasing.finishing import Finished, finish, keep_finishing
from gateway.erasing.held_messages import cut_down_change
from gateway.erasing.person import Subject, erase, erase_person, followers, holders, receivers
from gateway.erasing.register import follow, in_lijst

__all__ = [
    "Finished",
    "Subject",
    "cut_down_change",
    "erase",
    "erase_person",
    "finish",
    "follow",
    "followers",
    "holders",
    "in_lijst",
    "keep_finishing",
    "receivers",
]
