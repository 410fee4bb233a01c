"""Finds what the register has erased from a list (Wet BRP 2.57, LO 2.1.4 to 2.1.15).

No message announces an erasure. The register moves old values to the history and otherwise keeps them for ever, so
a value that was on the list and stands in no row of the next has been erased.
"""

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from berichten.lo3.model import HISTORIE, Lijst, Rij, only, rows_of
from berichten.persoon import EVERYTHING, OWN_NAME, Erasure

_ANUMMER, _BSN, _AKTENUMMER, _ONJUIST = "e0110", "e0120", "e8120", "e8410"
_RELATIVE = ("01", "02", "03", "04")


class _Erasable(NamedTuple):
    """What the register can erase from one category."""

    in_history: tuple[str, ...]
    """The groups that it can erase from the history."""
    in_current_row: tuple[str, ...]
    parts: Collection[str]
    """The tags of the parts of a person that are made from these groups."""


_NATIONALITEIT = (
    "nationaliteit",
    "lo3Nationaliteit",
    "buitenlandsPersoonsnummer",
    "staatloos",
    "behandeldAlsNederlander",
)
_VERBLIJF = ("adres", "migratie", "bijhouding", "lo3Verblijfplaats", "lo3Vestiging")
_ERASABLE = {
    # With a former name or sex go the travel documents that were issued under it.
    "c01": _Erasable(("02", "04", "61"), ("02", "04"), {*OWN_NAME, "lo3Titel", "reisdocument"}),
    "c02": _Erasable(_RELATIVE, _RELATIVE, {"kind"}),
    "c03": _Erasable(_RELATIVE, _RELATIVE, {"kind"}),
    "c04": _Erasable(("05", "65"), ("05", "65"), {*_NATIONALITEIT, "vastgesteldNietNederlander"}),
    "c05": _Erasable(("02", "04"), ("02", "04"), {"partner", "naamgebruik"}),
    "c08": _Erasable(("11", "12", "13", "14"), ("14",), _VERBLIJF),
    "c09": _Erasable(_RELATIVE, _RELATIVE, {"ouder"}),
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
    """Find what a whole list no longer has. `earlier` is what `historic` gave for the last whole list before it.

    An afnemer's list has history only for some rubrieken, and never a row that proved wrong. So there, only a value
    that has gone from such a history counts.
    """
    if is_erased(after):
        return Erasure() if before == after else Erasure(EVERYTHING)
    is_whole = _is_the_registers_own(after)
    shown = {*earlier, *historic(after)}
    parts: set[str] = set()
    for categorie, erasable in _ERASABLE.items():
        history = [row for row in _history(before, categorie) if is_whole or _ONJUIST not in row]
        if not is_whole:
            history = [{key: value for key, value in row.items() if (categorie, key) in shown} for row in history]
        was = set(_groups(history, erasable.in_history))
        if is_whole and _is_the_registers_own(before):
            was.update(_groups(before.get(categorie, ()), erasable.in_current_row))
        is_ = set(_groups(_rows(after, categorie), erasable.in_history))
        if not all(any(values <= other for other in is_) for values in was - is_):
            parts.update(erasable.parts)
    aktes = _aktenummers(before) - _aktenummers(after) if parts else set()
    return Erasure(frozenset(parts), frozenset(aktes))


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


def _aktenummers(lijst: Lijst) -> set[str]:
    return {row[_AKTENUMMER] for categorie in lijst for row in _rows(lijst, categorie) if _AKTENUMMER in row}
