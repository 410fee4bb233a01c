"""Reads what can be read of an invalid person, so that a verstrekkingsbeperking in it is not lost."""

from contextlib import suppress

from berichten.base import BRP, InputError, Node, xml
from berichten.catalogus import PERSOON, Part
from berichten.persoon import TBV_MUTATIES, Persoonslijst, Voorkomen, Waarden

_FOR_ALL, _FOR_ONE = "volledigeVerstrekkingsbeperking", "verstrekkingsbeperking"
_ENDS = {"tijdstipVerval", "datumEindeGeldigheid"}
_NO_LONGER_THERE = ("Verval", "Verwijdering")
"""The verwerkingssoorten with which a Mutatiebericht takes a row away."""


class InvalidPersoon(InputError):
    """A person that cannot be used, although the XML around it can."""

    readable: Persoonslijst
    """What `salvaged` makes of it."""


def salvaged(persoon: Node) -> Persoonslijst:
    """Give the groups that stand directly in a `brp:persoon`, and its bars, with only the values that are valid.

    Doubt counts in favour of the bar: one of which the end cannot be read has not ended, and one of which the partij
    cannot be read is for all. Any other row with an unreadable end is left out, as its numbers may be another's by now.
    """
    delen: dict[str, list[Voorkomen]] = {tag: [] for tag in PERSOON.child}
    for tag, part in PERSOON.child.items():
        is_bar = tag in (_FOR_ALL, _FOR_ONE)
        for node in persoon.iter(f"{{*}}{tag}") if is_bar else persoon.iterfind(f"{{*}}{tag}"):
            if node.get(BRP + "verwerkingssoort") in _NO_LONGER_THERE or node.get(BRP + TBV_MUTATIES) == "J":
                continue
            waarden, unreadable = _values(node, part)
            if is_bar and "partijCode" in unreadable:
                ended = {name: value for name, value in waarden.items() if name in _ENDS}
                delen[_FOR_ALL].append(Voorkomen(ended | {"waarde": "J"}))
            elif is_bar or unreadable.isdisjoint(_ENDS):
                delen[tag].append(Voorkomen(waarden | ({"waarde": "J"} if tag == _FOR_ALL else {})))
    return Persoonslijst({"soortCode": "I"}, {tag: rows for tag, rows in delen.items() if rows})


def _values(node: Node, part: Part) -> tuple[Waarden, set[str]]:
    """Give the valid values of a row, and the tags of its other elements."""
    given = {xml.local(child): child.text for child in node if child.text}
    waarden = {}
    for tag in given.keys() & part.by_tag.keys():
        with suppress(ValueError):
            waarden[tag] = part.by_tag[tag].type.parse(given[tag])
    return dict(sorted(waarden.items())), given.keys() - waarden.keys()
