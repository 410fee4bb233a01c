"""Puts a search of BRP0200 or StUF in the register's terms.

The register takes the place of the index: it proposes persons, and each is then matched as a stored one is. So a
question may find too many, and a criterion that the register cannot express is left out.
"""

from collections.abc import Iterable
from os.path import commonprefix

from berichten.adhoc import Parameter, Refused, Vraag, Zoekopdracht
from berichten.lo3 import Form, rubriekwaarden
from gateway.store.index import Condition

RUBRIEK_OF = {f"Persoon.{naam}": rubriek for rubriek, naam in rubriekwaarden.COPIED.items()} | {
    "Persoon.Adres.GemeenteCode": "08.09.10",
    "Persoon.Adres.AfgekorteNaamOpenbareRuimte": "08.11.10",
    "Persoon.Adres.Woonplaatsnaam": "08.11.70",
}
"""The attributes that the register can search by."""
_HUISNUMMER = "08.11.20"
_YEAR, _MONTH, _DAY = 4, 6, 8
"""The digits of a date up to and including that part."""
_OF_AN_ADDRESS = ("08.09.", "08.10.20", "08.11.")
_IMPOSSIBLE_VALUE = ("X22", "X23", "X26")


class TooWide(Exception):
    """The criteria name no person or address in a way that the register accepts."""


def vraag_for(conditions: Iterable[Condition], masker: tuple[str, ...]) -> Vraag | None:
    """The question for the persons who may meet all conditions, or None if nobody can. Raises TooWide."""
    conditions = list(conditions)
    values = ((RUBRIEK_OF[element], low, high) for element, ((low, high),), _ in conditions)
    parameters = tuple(Parameter(each[0], waarde) for each in values if (waarde := _zoekwaarde(*each)))
    in_historie = not all(each.only_current for each in conditions)
    of_address = tuple(each for each in parameters if each.rubriek.startswith(_OF_AN_ADDRESS))
    by_person, by_address = Vraag(masker, parameters, in_historie=in_historie), Vraag(masker, of_address, True)
    for vraag in [by_person] if in_historie else [by_person, by_address]:  # An adresvraag ignores history.
        try:
            if Zoekopdracht(vraag).is_by_address == vraag.is_adresvraag:
                return vraag
        except Refused as refused:
            if refused.resultaat.name in _IMPOSSIBLE_VALUE:
                return None
    raise TooWide


def _zoekwaarde(rubriek: str, low: str, high: str) -> str:
    """A value that finds all between two folded bounds, or an empty one if there is none.

    The register ignores case and diacritics for a value that has neither (LO 5.1.4).
    """
    form, start = rubriekwaarden.ELEMENT_OF[rubriek].form, commonprefix([low, high]).strip()  # noqa: RUF071
    if "*" in start or "\\" in start or not start:
        return ""
    if form is Form.DATE:
        digits = start.replace("-", "")
        if low == high or len(digits) == _DAY:
            return digits.ljust(_DAY, "0")
        return next((f"{digits[:length]}*" for length in (_MONTH, _YEAR) if len(digits) >= length), "")
    start = start.upper() if form is Form.LETTERS else start
    if low == high:
        return start
    return "" if rubriek == _HUISNUMMER else f"{start}*"  # Numbers between two bounds need not begin alike.
