"""An LO3 list or change as operators know it: by category and rubriek, with the meaning of each code."""

from collections.abc import Iterator
from typing import NamedTuple

from berichten import lo3
from berichten.lo3 import HISTORIE, Form
from gateway.console import display
from gateway.console.codes import Codes
from gateway.console.rubrieknamen import CATEGORIEEN, ELEMENTEN, LISTS, TABLES

_BOOKKEEPING = ("e80", "e81", "e82", "e86", "e87", "e88")
"""The groups that tell where and when data were taken from, and nothing about the person."""


class Rubriek(NamedTuple):
    nummer: str
    naam: str
    waarde: str


class Stapel(NamedTuple):
    """One stack of a category, such as one marriage: its current row, and its earlier rows, newest first."""

    titel: str
    gegevens: list[Rubriek]
    herkomst: list[Rubriek]
    """The rubrieken of the current row that tell where it came from."""
    historie: list[list[Rubriek]]


class Verschil(NamedTuple):
    """One rubriek of a change. A value is None where the message does not give it, and empty where it is absent."""

    nummer: str
    naam: str
    oud: str | None
    nieuw: str | None
    opgeslagen: str | None
    """What the stored list has, where it is clear which of its stacks is meant."""


def stapels(lijst: lo3.Lijst, codes: Codes) -> Iterator[Stapel]:
    for categorie, titel, rij in _stacks(lijst):
        herkomst = {element: value for element, value in rij.items() if element.startswith(_BOOKKEEPING)}
        gegevens = {element: value for element, value in rij.items() if element not in herkomst}
        yield Stapel(
            titel,
            _rubrieken(categorie, gegevens, codes),
            _rubrieken(categorie, herkomst, codes),
            [_rubrieken(categorie, earlier, codes, historical=True) for earlier in rij.get(HISTORIE, ())],
        )


def verschillen(change: lo3.Lijst, stored: lo3.Lijst, codes: Codes) -> Iterator[tuple[str, list[Verschil]]]:
    """List the old and new values of each stack in a change. The old ones travel as its first row of history."""
    for categorie, titel, new in _stacks(change):
        old: lo3.Rij = next(iter(new.get(HISTORIE, ())), {})
        is_single = categorie in lo3.CATEGORIEEN and not lo3.CATEGORIEEN[categorie].repeats
        now: lo3.Rij = next(iter(stored.get(categorie, ())), {}) if is_single else {}
        found = []
        for element in sorted({*old, *new} - {HISTORIE}):
            values = (row.get(element) and _waarde(element, row[element], codes) for row in (old, new, now))
            found.append(Verschil(lo3.rubriek(categorie, element), ELEMENTEN.get(element, ""), *values))
        yield titel, found


def _stacks(lijst: lo3.Lijst) -> Iterator[tuple[str, str, lo3.Rij]]:
    for categorie, rijen in sorted(lijst.items()):
        titel = f"{categorie[1:]} {CATEGORIEEN.get(categorie, '')}"
        for number, rij in enumerate(rijen, 1):
            yield categorie, f"{titel} ({number} van {len(rijen)})" if len(rijen) > 1 else titel, rij


def _rubrieken(categorie: str, rij: lo3.Rij, codes: Codes, *, historical: bool = False) -> list[Rubriek]:
    return [
        Rubriek(
            lo3.rubriek(categorie, element, historical=historical),
            ELEMENTEN.get(element, ""),
            _waarde(element, rij[element], codes),
        )
        for element in sorted(rij.keys() - {HISTORIE})
    ]


def _waarde(element: str, value: str, codes: Codes) -> str:
    if element in lo3.ELEMENTEN and lo3.ELEMENTEN[element].form is Form.DATE and len(value) == len("jjjjmmdd"):
        return display.dag(f"{value[:4]}-{value[4:6]}-{value[6:]}") if value.strip("0") else "onbekend"
    meaning = codes.naam(TABLES[element], value) if element in TABLES else LISTS.get(element, {}).get(value)
    return f"{value} ({meaning})" if meaning else value
