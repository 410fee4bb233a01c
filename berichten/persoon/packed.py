"""Rows as they are stored: a shape, which many rows share, and the row's own values as one text.

Most of what happens to a row on its way out depends only on which attributes it has. That work is done once for each
shape, by running the ordinary code on a stand-in: a row with a blank in the place of each value. A blank cannot be
read, so code that needs a value fails on the stand-in. Real rows of that shape then go through that code themselves.

For example, a row with the postcode 1234AB and the huisnummer 5 has the shape `[["postcode", "huisnummer"]]`, and a
text of those two values, each followed by `END`. A shape holds no values, so what is cached for it tells of no person.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import count
from operator import attrgetter, itemgetter
from sys import intern
from typing import NoReturn, cast

import msgspec

from berichten.base import limits
from berichten.catalogus import Part
from berichten.persoon.persoonslijst import Voorkomen, Waarden

Shape = bytes
"""The attributes of a row and of all that is nested in it, as MessagePack: `[[name], {tag: [shape]}]`, recursively."""
END = "\0"
"""Ends each value in the text of a packed row. XML cannot hold this character."""
BLANK_WAS_READ = (TypeError, AttributeError)
"""What code raises when it uses a blank as if it were text."""

Pick = Callable[[str], Sequence[str]]
"""Takes some of the values from the text of a packed row."""
Find = Callable[[Sequence[Voorkomen]], list[str]]
Change = Callable[[str], str]
Rewrite = Callable[[Voorkomen, Change], Voorkomen]

_for_each_shape = lru_cache(maxsize=limits.MAX_CACHED_SHAPES)
_encode = msgspec.msgpack.Encoder().encode


class Packed(msgspec.Struct, array_like=True, omit_defaults=True, gc=False, eq=False):
    """A row that has not been made into a tree. Code that reads it as a `Voorkomen` has it opened on first use.

    The opened row is another object, and that is the one that `flatten` and `find` give. So do not go by `id`.
    """

    shape: Shape
    text: str
    _opened: Voorkomen | None = None

    def opened(self) -> Voorkomen:
        if self._opened is None:
            self._opened = layout_of(self.shape).filled(iter(self.text.split(END)))
        return self._opened

    @property
    def waarden(self) -> Waarden:
        return self.opened().waarden

    @property
    def delen(self) -> Mapping[str, Sequence[Voorkomen]]:
        return self.opened().delen

    # The methods of a Voorkomen are passed on by name, because `__getattr__` would slow down every other attribute.
    rows, packed_rows, find, current, flatten, with_rows, rewrite = (
        property(attrgetter(f"_tree.{name}"))
        for name in ("rows", "packed_rows", "find", "current", "flatten", "with_rows", "rewrite")
    )
    _tree = property(opened)

    def __eq__(self, other: object) -> bool:
        return self.opened() == other

    def __ne__(self, other: object) -> bool:  # A Struct does not derive this from `__eq__`.
        return self.opened() != other


def all_opened(beeld: Voorkomen) -> Voorkomen:
    """Give a filtered person without packed rows, for code that tells rows apart by `id`."""
    delen = {
        tag: [row.opened() if isinstance(row, Packed) else row for row in rows] for tag, rows in beeld.delen.items()
    }
    return Voorkomen(beeld.waarden, delen)


def pack_row(row: Voorkomen) -> Packed | None:
    """Pack a row with all that is nested in it. Gives None if one of its values holds the character `END`."""
    shape, values = take_apart(row)
    text = text_of(values)
    return Packed(shape, text) if text.count(END) == len(values) else None


def from_values(shape: Shape, values: Iterable[str]) -> Voorkomen:
    """Make the packed row of this shape that has these values."""
    return cast(Voorkomen, Packed(shape, text_of(values)))


def text_of(values: Iterable[str]) -> str:
    return END.join([*values, ""])


def take_apart(row: Voorkomen) -> tuple[Shape, list[str]]:
    """Give the shape of a row, and its values in the order of that shape."""
    values: list[str] = []
    return _encode(_outline(row, values)), values


def _outline(row: Voorkomen, values: list[str]) -> object:
    waarden = row.waarden
    values += waarden.values()
    if not row.delen:
        return ([*waarden],)
    delen: dict[str, list[object]] = {}
    for tag, rows in row.delen.items():  # Plain loops are quickest here: the lists are very short.
        outlines = delen[tag] = []
        for each in rows:
            outlines.append(_outline(each, values))
    return [*waarden], delen


class Layout(msgspec.Struct, array_like=True):
    """A shape, decoded."""

    names: list[str]
    delen: dict[str, list[Layout]] = {}

    def __post_init__(self) -> None:
        self.names[:] = map(intern, self.names)  # In place: setting a field here crashes msgspec 0.19.

    def filled(self, values: Iterator[str]) -> Voorkomen:
        """Make a row from the next values."""
        waarden = dict(zip(self.names, values))  # noqa: B905
        if not self.delen:
            return Voorkomen(waarden)
        delen: dict[str, list[Voorkomen]] = {}
        for tag, layouts in self.delen.items():
            rows = delen[tag] = []
            for layout in layouts:
                rows.append(layout.filled(values))
        return Voorkomen(waarden, delen)


layout_of = _for_each_shape(msgspec.msgpack.Decoder(Layout).decode)


class _Blank:
    """Stands for the value at one place of a packed row. It can be moved, but not compared, tested or printed."""

    __slots__ = ("place",)

    def __init__(self, place: int) -> None:
        self.place = place

    def _refuse(self, *_: object) -> NoReturn:
        raise TypeError("a blank has no value")

    __eq__ = __hash__ = __bool__ = __repr__ = _refuse


def stand_in(shape: Shape) -> Voorkomen:
    """Make a row of this shape with a blank for each value."""
    return layout_of(shape).filled(cast(Iterator[str], map(_Blank, count())))


def _places(blanks: Iterable[str]) -> list[int]:
    return [cast(_Blank, blank).place for blank in blanks]


def picker(blanks: Iterable[str]) -> Pick:
    """Make the function that takes, from the text of a real row, the values that these blanks stand for."""
    places = _places(blanks)
    if not places:
        return lambda text: ()
    last = max(places)
    take = itemgetter(*places) if len(places) > 1 else itemgetter(slice(last, last + 1))
    return lambda text: take(text.split(END, last + 1))


@_for_each_shape
def places_in(part: Part, shape: Shape) -> list[tuple[Part, dict[str, int]]]:
    """Give a row of this shape and each row nested in it: its part, and the place of each attribute's value."""
    rows = [(part, stand_in(shape))]
    for owner, row in rows:
        rows += [(owner.child[tag], each) for tag, nested in row.delen.items() for each in nested]
    return [(each, dict(zip(row.waarden, _places(row.waarden.values()), strict=True))) for each, row in rows]


def are_all(blanks: Iterable[str], shape: Shape) -> bool:
    """Tell whether these blanks stand for all values of a shape, in their order."""
    return _places(blanks) == _places(take_apart(stand_in(shape))[1])


def values_in(rows: Iterable[Voorkomen], find: Find) -> list[str]:
    """Give what `find` gives for these rows, in any order, and open no packed row for it.

    `find` must treat each row by itself, and choose values by their names alone.
    """
    found, others = list[str](), []
    for row in rows:
        if type(row) is not Voorkomen and isinstance(row, Packed):  # The first test is only quicker.
            found += _found_in(row.shape, find)(row.text)
        else:
            others.append(row)
    return found + find(others) if others else found


@_for_each_shape
def _found_in(shape: Shape, find: Find) -> Pick:
    return picker(find([stand_in(shape)]))


def with_changed(row: Voorkomen, rewrite: Rewrite, change: Change) -> Voorkomen:
    """Give `rewrite(row, change)`, and open no packed row for it.

    `rewrite` must only put `change(value)` in the place of some values, which it chooses by their names alone.
    """
    if not isinstance(row, Packed):
        return rewrite(row, change)
    values = row.text.split(END)
    for place in _changed_places(row.shape, rewrite):
        values[place] = change(values[place])
    return cast(Voorkomen, Packed(row.shape, END.join(values)))


@_for_each_shape
def _changed_places(shape: Shape, rewrite: Rewrite) -> list[int]:
    changed = []

    def note(blank: str) -> str:
        changed.append(blank)
        return blank

    rewrite(stand_in(shape), note)
    return _places(changed)
