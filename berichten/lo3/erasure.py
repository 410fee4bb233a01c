"""Finds what the register has erased from a list (Wet BRP 2.57, LO 2.1.4 to 2.1.15).

No message announces an erasure. The register moves old values to the history and otherwise keeps them for ever, so
a value that was on the list and stands in no row of the next has been erased.
"""

from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import NamedTuple

from berichten.catalogus import RUBRIEKEN
from berichten.lo3.elementen import ELEMENTEN
from berichten.lo3.model import HISTORIE, Lijst, Rij, only, rows_of
from berichten.persoon import EVERYTHING, Erasure

_ANUMMER, _BSN, _AKTENUMMER, _OMSCHRIJVING, _ONJUIST = "e0110", "e0120", "e8120", "e8230", "e8410"
_DOCUMENT = (_AKTENUMMER, _OMSCHRIJVING)
_RELATIVE = ("01", "02", "03", "04")
_EQUAL_BY_CHANCE = ("e0230", "e0320", "e0330", "e1120", "e1130", "e1140", "e1150", "e1170")
"""A voorvoegsel, a place and a house number say nothing by themselves: a later change may well have the same."""


class _Erasable(NamedTuple):
    """What the register can erase from one category."""

    in_history: tuple[str, ...]
    """The groups that it can erase from the history."""
    in_current_row: tuple[str, ...]
    also: tuple[str, ...] = ()
    """The tags of the parts that go too, though they are not made from these groups."""


_ERASABLE = {
    # With a former name or sex go the travel documents that were issued under it.
    "c01": _Erasable(("02", "04", "61"), ("02", "04"), also=("reisdocument",)),
    "c02": _Erasable(_RELATIVE, _RELATIVE),
    "c03": _Erasable(_RELATIVE, _RELATIVE),
    "c04": _Erasable(("05", "65"), ("05", "65")),
    "c05": _Erasable(("02", "04"), ("02", "04")),
    "c08": _Erasable(("11", "12", "13", "14"), ("14",), also=("bijhouding",)),
    "c09": _Erasable(_RELATIVE, _RELATIVE),
}

Historic = Collection[tuple[str, str]]
"""The categories and elements of which an afnemer gets the history."""


def is_erased(lijst: Lijst) -> bool:
    """Tell whether the register has erased the whole list: its opschorting has the reason W."""
    return only(lijst, "c07").get("e6720") == "W"


def emptied(lijst: Lijst) -> Lijst:
    """Give what stays of an erased list: the A-nummer, or else the BSN, with the opschorting and the version."""
    persoon = only(lijst, "c01")
    number = _ANUMMER if _ANUMMER in persoon else _BSN
    inschrijving = {element: value for element, value in only(lijst, "c07").items() if element[1:3] in ("67", "80")}
    return {"c01": [{number: persoon[number]}], "c07": [inschrijving]}


def historic(lijst: Lijst) -> list[tuple[str, str]]:
    """Give the erasable rubrieken of which an afnemer's whole list shows history. The register's own has all."""
    if _is_the_registers_own(lijst):
        return []
    found = {
        (categorie, element)
        for categorie, erasable in _ERASABLE.items()
        for row in _history(lijst, categorie)
        for element in row
        if element[1:3] in erasable.in_history
    }
    return sorted(found)


def between_lists(before: Lijst, after: Lijst, earlier: Historic = ()) -> Erasure:
    """Find what a whole list no longer has. `earlier` is what `historic` gave for the last whole list before it."""
    if is_erased(after):
        return Erasure() if before == after else Erasure(EVERYTHING)
    parts: set[str] = set()
    for categorie in _categories_erased_from(before, after, earlier):
        erasable = _ERASABLE[categorie]
        parts.update(_parts_made_from(categorie, erasable.in_history), erasable.also)
    return Erasure(frozenset(parts), frozenset(_documents(before) - _documents(after) if parts else ()))


def names_erased(change: Lijst, erased: Mapping[str, Collection[str]]) -> bool:
    """Tell whether a change holds an erased value. `erased` has those values by the tag of their part of the person."""
    for categorie, erasable in _ERASABLE.items():
        for element, value in _values(change, categorie):
            if element[1:3] in erasable.in_history and element not in _EQUAL_BY_CHANCE:
                as_date = f"{value[:4]}-{value[4:6]}-{value[6:]}"
                parts = _parts_made_from(categorie, [element[1:3]])
                if any(each in erased.get(tag, ()) for tag in parts for each in (value, as_date)):
                    return True
    return False


def _categories_erased_from(before: Lijst, after: Lijst, earlier: Historic) -> Iterator[str]:
    """Give each category from which the values of a group have been erased.

    An afnemer's list has history only for some rubrieken, and never a row that proved wrong. So there, only a value
    that has gone from such a history counts.
    """
    is_whole = _is_the_registers_own(after)
    shown = {*earlier, *historic(after)}
    for categorie, erasable in _ERASABLE.items():
        history = [row for row in _history(before, categorie) if is_whole or _ONJUIST not in row]
        if not is_whole:
            history = [{key: value for key, value in row.items() if (categorie, key) in shown} for row in history]
        was = set(_groups(history, erasable.in_history))
        if is_whole and _is_the_registers_own(before):
            was.update(_groups(before.get(categorie, ()), erasable.in_current_row))
        is_ = set(_groups(_rows(after, categorie), erasable.in_history))
        if any(not any(values <= other for other in is_) for values in was - is_):
            yield categorie


def _parts_made_from(categorie: str, groepen: Collection[str]) -> set[str]:
    """Give the tags of the parts of a person in or below which these groups of a category end up."""
    return {each.part.path[0] for each in RUBRIEKEN if each.categorie == categorie[1:] and each.element[:2] in groepen}


def _is_the_registers_own(lijst: Lijst) -> bool:
    """Tell whether a list has a version, which no afnemer gets."""
    return any(element[1:3] == "80" for element in only(lijst, "c07"))


def _rows(lijst: Lijst, categorie: str) -> list[Rij]:
    return [row for stack in lijst.get(categorie, ()) for row in rows_of(stack)]


def _history(lijst: Lijst, categorie: str) -> list[Rij]:
    return [row for stack in lijst.get(categorie, ()) for row in stack.get(HISTORIE, ())]


def _groups(rows: Iterable[Rij], groepen: Collection[str]) -> Iterator[frozenset[tuple[str, str]]]:
    """Give the values of each of these groups that a row has."""
    for row in rows:
        for groep in groepen:
            if values := frozenset(item for item in row.items() if item[0][1:3] == groep):
                yield values


def _values(lijst: Lijst, categorie: str) -> set[tuple[str, str]]:
    return {item for row in _rows(lijst, categorie) for item in row.items()}


def _documents(lijst: Lijst) -> set[str]:
    """Give the numbers of the aktes that a list cites, and the descriptions of its documents as they are converted."""
    cited = (value for categorie in lijst for element, value in _values(lijst, categorie) if element in _DOCUMENT)
    return {value[: ELEMENTEN[_OMSCHRIJVING].length].rstrip() for value in cited}
