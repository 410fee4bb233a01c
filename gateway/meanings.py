"""What the names and codes in a person mean, in Dutch.

Short lists of codes stand here. The long ones are the national tables in the store.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

from berichten.autorisatie import Partij
from berichten.catalogus import Part
from berichten.persoon import MIGRATIEVOORZIENING
from berichten.stuf import Namen, built_in_namen

NADERE_BIJHOUDINGSAARD = {
    "A": "actueel",
    "R": "rechtstreeks niet-ingezetene",
    "E": "emigratie",
    "O": "overleden",
    "V": "vertrokken, onbekend waarheen",
    "M": "bijzondere status",
    "F": "fout: ten onrechte opgenomen",
    "W": "gewist",
    "?": "onbekend",
}
_AANGEVER = {
    "G": "gezaghouder",
    "H": "hoofd van een instelling",
    "I": "de ingeschrevene",
    "K": "meerderjarig inwonend kind",
    "M": "meerderjarige gemachtigde",
    "O": "inwonende ouder",
    "P": "echtgenoot of geregistreerd partner",
}
_SOORT_PERSOON = {"I": "ingeschrevene", "P": "pseudo-persoon"}
# The partijen that keep data and are no gemeente: the conversion from LO3, and those that supply non-residents.
_PARTIJEN = {
    "000000": "onbekend",
    MIGRATIEVOORZIENING: "Migratievoorziening",
    "250001": "Belastingdienst",
    "609801": "CAK",
    "852018": "Uitvoeringsinstituut werknemersverzekeringen",
    "852102": "Sociale Verzekeringsbank",
    "891401": "Ministerie van Buitenlandse Zaken",
    "999999": "Noodvoorziening loket-inschrijving",
}
# The codes are found by the tag of an attribute, or by that of its group and its own where the first says too little.
LISTS: dict[str | tuple[str, str], dict[str, str]] = {
    ("persoon", "soortCode"): _SOORT_PERSOON,
    ("adres", "soortCode"): {"W": "woonadres", "B": "briefadres"},
    ("migratie", "soortCode"): {"I": "immigratie", "E": "emigratie"},
    ("geslachtsaanduiding", "code"): {"M": "man", "V": "vrouw", "O": "onbekend"},
    ("naamgebruik", "code"): {
        "E": "eigen naam",
        "P": "naam van de partner",
        "V": "naam van de partner, dan de eigen naam",
        "N": "eigen naam, dan de naam van de partner",
    },
    "predicaatCode": {"K": "Koninklijke Hoogheid", "H": "Hoogheid", "J": "jonkheer of jonkvrouw"},
    "adellijkeTitelCode": {
        "B": "baron of barones",
        "G": "graaf of gravin",
        "H": "hertog of hertogin",
        "M": "markies of markiezin",
        "P": "prins of prinses",
        "R": "ridder",
    },
    "bijhoudingsaardCode": {"I": "ingezetene", "N": "niet-ingezetene", "?": "onbekend"},
    "nadereBijhoudingsaardCode": NADERE_BIJHOUDINGSAARD,
    "nadereAanduidingVerval": {"O": "onjuist", "S": "strijdig met de openbare orde"},
    "redenWijzigingCode": {
        "P": "aangifte door een persoon",
        "A": "ambtshalve",
        "M": "ministerieel besluit",
        "B": "technische wijziging voor de BAG",
        "I": "infrastructurele wijziging",
        "?": "onbekend",
    },
    "aangeverCode": _AANGEVER,
    "aangeverAdreshoudingCode": _AANGEVER,
    "locatieTenOpzichteVanAdres": {"by": "bij", "to": "tegenover"},
    "redenEindeCode": {
        "O": "overlijden",
        "S": "echtscheiding of ontbinding",
        "N": "nietigverklaring",
        "R": "rechtsvermoeden van overlijden",
        "A": "vermissing, gevolgd door een nieuwe verbintenis",
        "V": "anders beëindigd naar vreemd recht",
        "?": "onbekend",
    },
    "aanduidingInhoudingVermissingCode": {
        "I": "ingehouden of ingeleverd",
        "V": "vermist",
        "R": "van rechtswege vervallen",
        "?": "onbekend",
    },
}
# These tables are found by how the tag of an attribute begins.
_TABLES = {
    "landGebied": "land",
    "gemeente": "gemeente",
    "nationaliteitCode": "nationaliteit",
    "autoriteitVanAfgifteCode": "nationaliteit",
    "redenVerkrijging": "reden nationaliteit",
    "redenVerlies": "reden nationaliteit",
    "aanduidingCode": "verblijfstitel",
}
_WORDS = re.compile(r"[A-Z]{2,}(?![a-z])|[A-Z]?[a-z]+|[0-9]+")
_SPELLING = {"materiele": "materiële", "beeindigd": "beëindigd", "nederlander": "Nederlander"}


def woorden(naam: str) -> str:
    """Turn a name into words: `datumAanvangGeldigheid` becomes `Datum aanvang geldigheid`."""
    words = (word if word.isupper() else word.lower() for word in _WORDS.findall(naam))
    joined = re.sub(" code$", " (code)", " ".join(_SPELLING.get(word, word) for word in words))
    return joined[:1].upper() + joined[1:]


@dataclass(frozen=True)
class Meanings:
    """Looks up codes, in the national tables that the operator has `loaded` before those that are built in."""

    loaded: Namen
    partijen: Mapping[str, Partij]

    def naam(self, tabel: str, code: str) -> str | None:
        return self.loaded.get(tabel, {}).get(code) or built_in_namen().get(tabel, {}).get(code)

    def partij(self, code: str) -> str | None:
        """Give the name of a partij. The code of a gemeente as a partij is its own code, followed by 01."""
        if code in self.partijen:
            return self.partijen[code].naam
        return _PARTIJEN.get(code) or (self.naam("gemeente", code[:4]) if code.endswith("01") else None)

    def lookup(self, part: Part, tag: str) -> Callable[[str], str | None] | None:
        """Give the function that finds the meaning of a code of this attribute, or None if it holds no codes."""
        if codes := LISTS.get((part.tag, tag)) or LISTS.get(tag):
            return codes.get
        if (part.tag, tag) == ("reisdocument", "soortCode"):
            return partial(self.naam, "reisdocument")
        if tag.lower().endswith("partijcode"):
            return self.partij
        tabel = next((tabel for start, tabel in _TABLES.items() if tag.startswith(start)), None)
        return partial(self.naam, tabel) if tabel and tag.endswith("Code") else None
