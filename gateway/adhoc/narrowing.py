"""What to ask the index for a `vraag`. The index holds converted persons, so it is asked in their terms."""

from collections.abc import Callable

from berichten.adhoc import Criterium, Zoekopdracht
from gateway.diensten.finder import condition
from gateway.store import index

_UNKNOWN = "."
"""LO3's word for an unknown text, which a converted person may lack."""
_GEMEENTE = "08.09.10"


def _date(digits: str) -> str:
    """A date or the start of one as a person has it: `19660800` is `1966-08`."""
    parts = filter(None, [digits[:4], digits[4:6], digits[6:]])
    return "-".join(parts).removesuffix("-00").removesuffix("-00")


_INDEXED: dict[str, tuple[str, Callable[[str], str]]] = {
    "01.01.10": (index.ANUMMER, str),
    "01.01.20": (index.BSN, str),
    "01.02.40": ("Persoon.SamengesteldeNaam.Geslachtsnaamstam", str),
    "01.03.10": ("Persoon.Geboorte.Datum", _date),
    _GEMEENTE: ("Persoon.Bijhouding.PartijCode", str),
    "08.10.20": ("Persoon.Adres.Gemeentedeel", str),
    "08.11.10": ("Persoon.Adres.AfgekorteNaamOpenbareRuimte", str),
    "08.11.15": ("Persoon.Adres.NaamOpenbareRuimte", str),
    "08.11.60": ("Persoon.Adres.Postcode", str),
    "08.11.70": ("Persoon.Adres.Woonplaatsnaam", str),
    "08.11.80": ("Persoon.Adres.IdentificatiecodeAdresseerbaarObject", str),
    "08.11.90": ("Persoon.Adres.IdentificatiecodeNummeraanduiding", str),
}
"""The indexed element that is made from each rubriek, and how its value is written there."""


def conditions(opdracht: Zoekopdracht) -> list[index.Condition]:
    """The conditions that each match meets. A whole number is enough, and the index has every former one too."""
    criteria = [opdracht.number] if opdracht.number else opdracht.criteria
    return [
        _condition(each, opdracht) for each in criteria if each.rubriek in _INDEXED and each.pieces[0].strip(_UNKNOWN)
    ]


def _condition(criterium: Criterium, opdracht: Zoekopdracht) -> index.Condition:
    element, written = _INDEXED[criterium.rubriek]
    start, *more = criterium.pieces
    is_prefix = bool(more) or criterium.rubriek == _GEMEENTE  # A gemeente's code is the start of its partij's code.
    return condition(element, written(start), is_prefix=is_prefix, only_current=not opdracht.in_historie)
