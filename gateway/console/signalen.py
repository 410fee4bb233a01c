"""What an operator must know of a person before anything else."""

from collections.abc import Iterator
from typing import NamedTuple

from berichten.persoon import Voorkomen, is_current
from berichten.regels import leverbaar
from gateway.console import display
from gateway.console.codes import Codes
from gateway.meanings import NADERE_BIJHOUDINGSAARD


class Signaal(NamedTuple):
    naam: str
    uitleg: str


def signalen(persoon: Voorkomen, codes: Codes) -> list[Signaal]:
    found = {
        "Verstrekkingsbeperking": _beperkingen(persoon, codes),
        "Opgeschort": _opschorting(persoon),
        "Niet meer gevolgd": _losgelaten(persoon),
        "In onderzoek": _onderzoeken(persoon),
    }
    joined = {naam: "; ".join(dict.fromkeys(texts)) for naam, texts in found.items()}
    return [Signaal(naam, uitleg) for naam, uitleg in joined.items() if uitleg]


def _beperkingen(persoon: Voorkomen, codes: Codes) -> Iterator[str]:
    if persoon.current("volledigeVerstrekkingsbeperking"):
        yield "volledig"
    for waarden in (row.waarden for row in persoon.rows("verstrekkingsbeperking") if is_current(row.waarden)):
        code = waarden.get("partijCode")
        yield "voor " + (
            codes.partij(code) or f"partij {code}" if code else waarden.get("omschrijvingDerde", "een derde")
        )


def _opschorting(persoon: Voorkomen) -> Iterator[str]:
    bijhouding = persoon.current("bijhouding")
    if (aard := bijhouding.get("nadereBijhoudingsaardCode", "A")) != "A":
        yield NADERE_BIJHOUDINGSAARD[aard] + _since(bijhouding.get("datumAanvangGeldigheid"))


def _losgelaten(persoon: Voorkomen) -> Iterator[str]:
    if leverbaar.is_released(persoon):
        yield "het register stuurt geen wijzigingen meer, en geen partner krijgt deze persoon"


def _onderzoeken(persoon: Voorkomen) -> Iterator[str]:
    for onderzoek in persoon.rows("onderzoek"):
        stand = onderzoek.current("onderzoek")
        if stand and "datumEinde" not in stand and stand.get("statusNaam", "In uitvoering") == "In uitvoering":
            gegevens = (row.waarden for row in onderzoek.rows("gegevenInOnderzoek") if is_current(row.waarden))
            groups = dict.fromkeys(_group(each["elementNaam"]) for each in gegevens if "elementNaam" in each)
            yield (", ".join(groups) or "gegevens") + _since(stand.get("datumAanvang"))


def _group(element: str) -> str:
    """`Persoon.Adres.Huisnummer` is about the `adres`."""
    return display.woorden(element.removeprefix("Persoon.").partition(".")[0]).lower()


def _since(day: str | None) -> str:
    return f", sinds {display.dag(day)}" if day and day.strip("0") else ""
