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


def only(lijst: Lijst, categorie: str) -> Rij:
    """Give the stack of a category that has at most one, or an empty row."""
    return next(iter(lijst.get(categorie, ())), {})


def rows_of(stack: Rij) -> list[Rij]:
    """Give the current row of a stack and then its history, newest first."""
    return [{key: value for key, value in stack.items() if key != HISTORIE}, *stack.get(HISTORIE, ())]


def stack_of(current: Rij, history: list[Rij]) -> Rij:
    return current | {HISTORIE: history} if history else current


def filled(row: Rij) -> Rij:
    return {element: value for element, value in row.items() if value}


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
    """The person that an Lg01, Gv01 or Gv02 is about, or the new number in a Wa11."""
    oud_anummer: str | None = None
    """The number that the person of an Lg01 had before."""
    datum_tijd: str | None = None
    """When an Lg01 was made, in 17 digits."""
    status: str | None = None
    """The reason of an opschorting, or `A` for none, in an Ag01, Ag11, Ag21 or Ag31."""
    datum: str | None = None
    """The date of that opschorting."""
    datum_geldigheid: str | None = None
    """The day from which the new number in a Wa11 holds."""
    skipped: tuple[str, ...] = ()
    """What it had that is left out: a category without a place, such as `category 16`, or a damaged value."""
    fault: str | None = None
    """Why the message that a `placeholder` stands for cannot be used."""

    @property
    def is_change(self) -> bool:
        return self.soort in CHANGES or self.fault is not None

    @property
    def has_bar(self) -> bool:
        """Whether it says that the person has a verstrekkingsbeperking. LO3 cannot bar a single partij."""
        return any(row.get("e7010") not in (None, "", "0") for row in self.lijst.get("c07", ()))

    @property
    def about(self) -> str | None:
        """The A-nummer under which the receiver knew the person before this message."""
        in_body: str | None = only(self.lijst, "c01").get("e0110")
        if self.soort in PARTIAL or self.fault:
            return self.anummer
        return self.oud_anummer or in_body or (self.anummer if self.soort == "Lg01" else None)

    @property
    def new_anummer(self) -> str | None:
        """The other A-nummer that a change gives to its person, if it does."""
        number = self.anummer if self.soort == "Wa11" else only(self.lijst, "c01").get("e0110")
        return number if number != self.about else None


class Skipped(NamedTuple):
    """A message of a type that we do not handle."""

    soort: str


class Invalid(Exception):
    """Why one message cannot be read. Whoever knows its origin makes an InputError of it."""


class Raw(NamedTuple):
    """A message as its form gives it, before anything is checked or mended."""

    soort: str
    header: dict[str, Any]
    """The fields of the header, under the names that the JSON form gives them."""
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
