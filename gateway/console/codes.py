"""What the codes in a person mean. Short lists stand here; long ones are the national tables in the store."""

from collections.abc import Mapping
from dataclasses import dataclass

from berichten.autorisatie import Partij
from berichten.catalogus import Part
from berichten.persoon import MIGRATIEVOORZIENING
from berichten.stuf import built_in_namen
from gateway.console import display
from gateway.store.tabellen import Namen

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
# By the tag of an attribute, or by that of its group and its own where the first says too little.
_LISTS: dict[str | tuple[str, str], dict[str, str]] = {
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
# By how the tag of an attribute begins.
_TABLES = {
    "landGebied": "land",
    "gemeente": "gemeente",
    "nationaliteitCode": "nationaliteit",
    "autoriteitVanAfgifteCode": "nationaliteit",
    "redenVerkrijging": "reden nationaliteit",
    "redenVerlies": "reden nationaliteit",
    "aanduidingCode": "verblijfstitel",
}


@dataclass(frozen=True)
class Codes:
    loaded: Namen
    partijen: Mapping[str, Partij]

    def waarde(self, value: str, part: Part, tag: str) -> str:
        """A value as it is shown: `W (woonadres)`."""
        meaning = self._meaning(value, part, tag)
        return f"{value} ({meaning})" if meaning else display.waarde(value, part, tag)

    def naam(self, tabel: str, code: str) -> str | None:
        return self.loaded.get(tabel, {}).get(code) or built_in_namen().get(tabel, {}).get(code)

    def partij(self, code: str) -> str | None:
        """The code of a gemeente as a partij is its own, and then 01."""
        if code in self.partijen:
            return self.partijen[code].naam
        return _PARTIJEN.get(code) or (self.naam("gemeente", code[:4]) if code.endswith("01") else None)

    def _meaning(self, value: str, part: Part, tag: str) -> str | None:
        if codes := _LISTS.get((part.tag, tag)) or _LISTS.get(tag):
            return codes.get(value)
        if (part.tag, tag) == ("reisdocument", "soortCode"):
            return self.naam("reisdocument", value)
        if tag.lower().endswith("partijcode"):
            return self.partij(value)
        tabel = next((tabel for start, tabel in _TABLES.items() if tag.startswith(start)), None)
        return self.naam(tabel, value) if tabel and tag.endswith("Code") else None
