"""One step of a Gv01 or Gv02, and how its values are compared with a stored row."""

from collections.abc import Iterator
from typing import NamedTuple

from berichten.lo3.model import Rij, filled

ONDERZOEK, ONJUIST, GELDIGHEID, OPNEMING = "e83", "e8410", "e8510", "e8610"
NOT_COMPARED = (ONDERZOEK, ONJUIST)
"""A row may fit although these differ.

An afnemer hears of an onderzoek only if it concerns data that the afnemer gets (LO 3.3.9.1), so the stored one can be
out of date. 84.10 is no old value: it says what becomes of the old row.
"""
SOURCE = ("e81", "e82", OPNEMING)
_ADMINISTRATIVE = (*SOURCE, GELDIGHEID, "e71", "e80", "e88")
"""A change may bring these although the stored list never had them. They are compared where it does."""


class Step(NamedTuple):
    """What a Gv01 or Gv02 says of one stack: the new and the old values. An empty value is one that is absent."""

    categorie: str
    new: Rij
    old: Rij


def fits(row: Rij, values: Rij) -> bool:
    return next(differences(row, values), None) is None


def differences(row: Rij, values: Rij) -> Iterator[str]:
    """Give the elements in which a stored row does not have these values."""
    for element, value in values.items():
        if element.startswith(NOT_COMPARED) or (element.startswith(_ADMINISTRATIVE) and element not in row):
            continue
        if row.get(element, "") != value:
            yield element


def content(row: Rij) -> Rij:
    """Give what a row says of the person, without its source, dates, version and onderzoek."""
    return {key: value for key, value in filled(row).items() if not key.startswith(_ADMINISTRATIVE + NOT_COMPARED)}


def onderzoek(row: Rij) -> Rij:
    return {element: value for element, value in row.items() if element.startswith(ONDERZOEK)}
