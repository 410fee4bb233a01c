"""Which element somebody means who types a name that does not exist."""

import re
from collections.abc import Collection
from difflib import SequenceMatcher, get_close_matches
from functools import lru_cache

from berichten.catalogus.elementen import ELEMENTEN, Elementsoort

# The end of an element's name, and the words that people know it by: from daily speech, LO3 and StUF.
_KNOWN_AS = {
    "Burgerservicenummer": "bsn sofinummer",
    "Administratienummer": "anr anummer",
    "SamengesteldeNaam.Geslachtsnaamstam": "achternaam geslachtsnaam familienaam naam",
    "SamengesteldeNaam.Voornamen": "voornaam voornamen voorletters",
    "SamengesteldeNaam.Voorvoegsel": "tussenvoegsel voorvoegsel voorvoegsels voorvoegselgeslachtsnaam",
    "SamengesteldeNaam.AdellijkeTitelCode": "titel adellijketitel",
    "SamengesteldeNaam": "naam",
    "Geboorte.Datum": "geboortedatum leeftijd",
    "Geboorte.Woonplaatsnaam": "geboorteplaats",
    "Geboorte.LandGebiedCode": "geboorteland",
    "Overlijden.Datum": "overlijdensdatum datumoverlijden sterfdatum overleden",
    "Overlijden.Woonplaatsnaam": "overlijdensplaats plaatsoverlijden",
    "Geslachtsaanduiding.Code": "geslacht geslachtsaanduiding sekse",
    "Geslachtsaanduiding": "geslacht",
    "Adres.NaamOpenbareRuimte": "straat straatnaam",
    "Adres.Huisnummer": "huisnr",
    "Huisnummertoevoeging": "toevoeging",
    "Woonplaatsnaam": "woonplaats plaats",
    "GemeenteCode": "gemeente",
    "LandGebiedCode": "land landcode",
    "Adres.Standaard": "adressen verblijfplaats verblijfsadres woonadres",
    "Bijhouding.PartijCode": "gemeentevaninschrijving",
    "NationaliteitCode": "nationaliteit",
    "Huwelijk.DatumAanvang": "huwelijksdatum trouwdatum",
    "Verblijfsrecht.AanduidingCode": "verblijfstitel",
    "VolledigeVerstrekkingsbeperking.Waarde": "geheim geheimhouding indicatiegeheim",
}
_USUAL = ("Persoon.Adres.", "Persoon.SamengesteldeNaam.", "Persoon.")
"""Where a name fits several elements, the likeliest are here."""


@lru_cache(maxsize=4096)
def _steps(naam: str) -> list[str]:
    """Give the steps of a name in lower case, without those that people add or leave out at will."""
    steps = re.sub(r"[-_ ]", "", naam.lower()).split(".")
    return [step for step in steps if step not in ("standaard", "identiteit", "")] or [""]


def closest_element(wrong: str, known: Collection[str]) -> str | None:
    """Pick, from the `known` elements that end as `wrong` does, the one whose way there is most like it."""
    *way, last = _steps(wrong[:200])
    by_word: dict[str, list[str]] = {}
    for naam in sorted(known):
        element = ELEMENTEN[naam]
        if element.attribuut or element.soort is not Elementsoort.ATTRIBUUT:  # Skip the register's bookkeeping.
            by_word.setdefault(_steps(naam)[-1], []).append(naam)
    real = [naam for names in by_word.values() for naam in names]
    for end, aliases in _KNOWN_AS.items():
        if names := [naam for naam in real if naam.endswith("." + end) or naam == end]:
            for word in aliases.split():
                by_word.setdefault(word, []).extend(names)

    words = [last] if last in by_word else get_close_matches(last, by_word, n=3, cutoff=0.75)
    candidates = [(word, naam) for word in words for naam in by_word[word]]
    if way not in ([], ["persoon"]):  # Where the way is right, a weaker likeness will do.
        beside = [(_steps(naam)[-1], naam) for naam in real if _steps(naam)[:-1] == way]
        candidates += [(word, naam) for word, naam in beside if _likeness(last, word) >= 0.55]

    def fit(candidate: tuple[str, str]) -> tuple[object, ...]:
        word, naam = candidate
        steps = _steps(naam)
        on_the_way = sum(any(_is_like(typed, step) for step in steps[:-1]) for typed in way if typed != "persoon")
        usual = [naam.startswith(start) for start in _USUAL]
        is_beside = way != ["persoon"] and steps[:-1] == way
        return on_the_way, is_beside, _likeness(last, word), usual, not naam.endswith("Identiteit"), -len(naam)

    return max(candidates, key=fit)[1] if candidates else None


def _likeness(one: str, other: str) -> float:
    return SequenceMatcher(None, one, other).ratio()


def _is_like(typed: str, step: str) -> bool:
    """`partner` is like `gerelateerdehuwelijkspartner`, and `adress` like `adres`."""
    return typed in step or (typed[0] == step[0] and _likeness(typed, step) >= 0.75)
