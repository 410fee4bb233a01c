"""An LO3 list, and the message that brings it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from berichten.base import InputError

Rij = dict[str, Any]
"""One row: a text for each element (`e0110`). The current row of a stack may also hold `historie`, newest first."""
Lijst = dict[str, list[Rij]]
"""The stacks of each category (`c01`), as the `plData` of the JSON form has them.

Values are mended and in Unicode NFC. A whole list has no empty values. In a Gv01 or Gv02 an empty value says
that the element is absent.
"""

HISTORIE = "historie"
WHOLE_LISTS = frozenset({"Lg01", "La01", "Ag01", "Ag11", "Ag21", "Ag31"})
PARTIAL = frozenset({"Gv01", "Gv02"})
"""These hold only what has changed."""
CHANGES = PARTIAL | {"Wa11", "Ng01"}
HANDLED = WHOLE_LISTS | CHANGES


class Origin(NamedTuple):
    """Where a message stands: on a line of a file, or as its nth message."""

    source: str | None = None
    line: int | None = None
    message: int | None = None

    def error(self, cause: str) -> InputError:
        where = ", ".join(filter(None, [self.source, f"message {self.message}" if self.message else None]))
        return InputError(cause, where or None, self.line)


@dataclass(frozen=True, slots=True)
class Bericht:
    """A message of a type that we handle. A header field that it lacks, or that is all zeros, is None."""

    soort: str
    """One of `HANDLED`. A list that comes without a message around it counts as an La01."""
    lijst: Lijst
    origin: Origin = Origin()  # noqa: RUF009
    anummer: str | None = None
    """Lg01, Gv01 and Gv02: the person that it is about. Wa11: the new number."""
    oud_anummer: str | None = None
    """Lg01: the number that the person had."""
    datum_tijd: str | None = None
    """Lg01: when it was made, in 17 digits."""
    status: str | None = None
    """Ag01, Ag11, Ag21 and Ag31: `A`, or the reason of an opschorting."""
    datum: str | None = None
    """The date of that opschorting."""
    datum_geldigheid: str | None = None
    """Wa11: since when the new number holds."""
    skipped: tuple[str, ...] = ()
    """What it had that is left out: a category without a place, such as `category 16`, or a damaged value."""
    fault: str | None = None
    """Of a `placeholder`: why the message that it stands for cannot be used."""

    @property
    def is_change(self) -> bool:
        return self.soort in CHANGES or self.fault is not None

    @property
    def about(self) -> str | None:
        """The A-nummer under which the receiver knew the person before this message."""
        in_body: str | None = next(iter(self.lijst.get("c01", ())), {}).get("e0110")
        if self.soort in PARTIAL or self.fault:
            return self.anummer
        return self.oud_anummer or in_body or (self.anummer if self.soort == "Lg01" else None)


class Skipped(NamedTuple):
    """A message of a type that we do not handle."""

    soort: str


class Invalid(Exception):
    """Why one message cannot be read. Whoever knows its origin makes an InputError of it."""


class Raw(NamedTuple):
    """A message as its form gives it, before anything is checked or mended."""

    soort: str
    header: dict[str, Any]
    """By the names of the JSON form."""
    data: Any
    skipped: tuple[str, ...] = ()
    """What was left out of it, for `Bericht.skipped`."""


class Item(NamedTuple):
    """One message, cut from its file but not yet parsed. It can be pickled, so that another process parses it."""

    origin: Origin
    decode: Callable[[Any], Raw]
    content: Any

    @classmethod
    def damaged(cls, origin: Origin, cause: str) -> "Item":
        return cls(origin, _refuse, cause)


def _refuse(cause: str) -> Raw:
    raise Invalid(cause)
