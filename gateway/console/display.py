"""Names, dates and values as a Dutch operator reads them."""

import re
from collections.abc import Callable
from datetime import date, datetime

from lxml import etree

from berichten.base import NEDERLAND, UNKNOWN, InputError, xml
from berichten.catalogus import Basistype, Part
from berichten.persoon import Voorkomen, Waarden
from berichten.zoeken import fold
from gateway.meanings import woorden as woorden

_NEDERLAND = "6030"
_PLACES = {"line": "regel", "message": "bericht"}


def dag(value: str | date | None) -> str:
    """Write a date as 31-12-2025. An unknown part shows as zeros."""
    if not value or value == UNKNOWN:
        return "onbekend" if value else ""
    return "-".join(reversed(f"{value}-00-00".split("-")[:3]))


def tijd(value: str | datetime | None, seconds: bool = False) -> str:
    """Write a moment in Dutch time."""
    if not value:
        return ""
    try:
        moment = (datetime.fromisoformat(value) if isinstance(value, str) else value).astimezone(NEDERLAND)
    except OverflowError:
        return str(value)
    return f"{dag(moment.date())} {moment:%H:%M}" + f":{moment:%S}" * seconds


def waarde(value: str, part: Part, tag: str) -> str:
    basis = part.by_tag[tag].type.basis
    if basis is Basistype.BOOLEAN:
        return "ja" if value == "J" else "nee"
    if basis is Basistype.DATUMTIJD:
        return tijd(value, seconds=True)
    return dag(value) if basis is Basistype.DATUM else value if value.strip() else "(spatie)"


def aantal(number: int, one: str = "", more: str = "") -> str:
    return f"{number:,} {one if number == 1 else more}".replace(",", ".").strip()


def plaats(bron: str) -> str:
    """The place in a file, as a load words it."""
    return re.sub(r", (line|message) (?=[0-9]+$)", lambda found: f", {_PLACES[found[1]]} ", bron)


def _joined(waarden: Waarden, *tags: str) -> str:
    return " ".join(waarden[tag] for tag in tags if tag in waarden)


def naam(persoon: Voorkomen) -> str:
    waarden = persoon.current("samengesteldeNaam")
    prefix = waarden["voorvoegsel"] + waarden.get("scheidingsteken", " ") if "voorvoegsel" in waarden else ""
    return f"{waarden.get('voornamen', '')} {prefix}{waarden.get('geslachtsnaamstam', '')}".strip() or "(zonder naam)"


def sort_name(persoon: Voorkomen) -> list[str]:
    waarden = persoon.current("samengesteldeNaam")
    return [fold(waarden.get(tag, "")) for tag in ("geslachtsnaamstam", "voornamen")]


def adres(persoon: Voorkomen, naam_of: Callable[[str, str], str | None]) -> str:
    """Write the current address on one line. `naam_of` looks a code up in a national table."""
    waarden = persoon.current("adres")
    straat = "naamOpenbareRuimte" if "naamOpenbareRuimte" in waarden else "afgekorteNaamOpenbareRuimte"
    code = waarden.get("landGebiedCode", _NEDERLAND)
    woonplaats = waarden.get("woonplaatsnaam") or naam_of("gemeente", waarden.get("gemeenteCode", ""))
    lines = (
        _joined(waarden, straat, "huisnummer", "huisletter", "huisnummertoevoeging"),
        waarden.get("locatieomschrijving"),
        " ".join(filter(None, [waarden.get("postcode"), woonplaats])),
        *(waarden.get(f"buitenlandsAdresRegel{line}") for line in range(1, 7)),
        None if code == _NEDERLAND else naam_of("land", code) or f"land {code}",
    )
    return ", ".join(filter(None, lines)) + " (briefadres)" * (waarden.get("soortCode") == "B")


def ingesprongen(message: bytes) -> str:
    """XML with an element a line. What cannot be parsed shows as it is."""
    try:
        root = xml.parse(message)
    except InputError:
        return message.decode(errors="replace")
    etree.indent(root)
    return etree.tostring(root, encoding="unicode")


FILTERS: dict[str, Callable[..., str]] = {
    each.__name__: each for each in (woorden, dag, tijd, aantal, plaats, naam, ingesprongen)
}
