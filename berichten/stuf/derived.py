"""The values that StUF has and the register spells differently. Each sees the filtered person only."""

import tomllib
from collections.abc import Callable
from functools import cache
from importlib.resources import files

from berichten.stuf.source import Bron

Derive = Callable[[Bron], str | None]

_NEDERLAND = "6030"
_TITELS = {
    "B": ("Baron", "Barones"),
    "G": ("Graaf", "Gravin"),
    "H": ("Hertog", "Hertogin"),
    "M": ("Markies", "Markiezin"),
    "P": ("Prins", "Prinses"),
    "R": ("Ridder", "Ridder"),
}
_PREDICATEN = {"J": ("Jonkheer", "Jonkvrouw"), "H": ("Hoogheid",) * 2, "K": ("Koninklijke Hoogheid",) * 2}
VERBINTENISSEN = ("partner/huwelijk", "partner/geregistreerdPartnerschap")
_STAAT = {"huwelijk": "234", "geregistreerdPartnerschap": "567"}  # While it lasts, dissolved, and ended by a death.


def coded(source: str, **codes: str) -> Derive:
    return lambda bron: codes.get(bron.get(source) or "")


def named(source: str, table: str) -> Derive:
    return lambda bron: _tables()[table].get(bron.get(source) or "")


@cache
def _tables() -> dict[str, dict[str, str]]:
    return tomllib.loads((files(__package__) / "namen.toml").read_text("utf-8"))


def when(condition: str, codes: str, source: str) -> Derive:
    """The source, if the condition has one of these one-letter codes."""
    return lambda bron: bron.get(source) if bron.get(condition) in set(codes) else None


def abroad(derive: Derive) -> Derive:
    return lambda bron: derive(bron) if is_abroad(bron) else None


def is_abroad(bron: Bron) -> bool:
    has_regel = any(tag.startswith("buitenlands") for tag in bron.rows.get("adres", ()))
    return has_regel or bron.get("adres.landGebiedCode") not in (None, _NEDERLAND)


def is_at_home(bron: Bron) -> bool:
    return not is_abroad(bron)


def was_born(relatie: Bron) -> bool:
    """The history filter leaves a child in place on a day before its birth."""
    births = relatie.voorkomen.find("familierechtelijkeBetrekking", "kind", "persoon", "geboorte")
    return all(row.waarden.get("datum", "") <= relatie.day for row in births)


def voorletters(bron: Bron) -> str:
    voornamen = (bron.get("samengesteldeNaam.voornamen") or "").split()
    return "".join(f"{letter}." for naam in voornamen for letter in [*filter(str.isalpha, naam)][:1])


def titel(bron: Bron) -> str | None:
    forms = _TITELS.get(bron.get("samengesteldeNaam.adellijkeTitelCode") or "")
    forms = forms or _PREDICATEN.get(bron.get("samengesteldeNaam.predicaatCode") or "")
    return forms[bron.get("geslachtsaanduiding.code") == "V"] if forms else None


def aanschrijving(bron: Bron) -> str:
    return "".join(
        bron.get(f"naamgebruik.{tag}") or "" for tag in ("voorvoegsel", "scheidingsteken", "geslachtsnaamstam")
    )


def gemeente(bron: Bron) -> str:
    """The code of a partij that keeps persons starts with that of its gemeente."""
    return (bron.get("bijhouding.partijCode") or "")[:4]


def geheim(bron: Bron) -> str:
    """R1340 tells that there is a verstrekkingsbeperking but not which, so it counts as the widest."""
    return "7" if bron.geheim else "0"


def bijzonder_nederlanderschap(bron: Bron) -> str | None:
    if bron.get("behandeldAlsNederlander.waarde"):
        return "B"
    return "V" if bron.get("vastgesteldNietNederlander.waarde") else None


def soort_verbintenis(relatie: Bron) -> str:
    return "H" if relatie.part.tag == "huwelijk" else "P"


def burgerlijke_staat(bron: Bron) -> str:
    """That of the verbintenis that lasts, or else of the one that ended last. An annulled one never was."""
    found = [each for path in VERBINTENISSEN for each in bron.related(path)]
    found = [each for each in found if each.get("relatie.redenEindeCode") != "N"]
    if not found:
        return "1"
    last = max(found, key=lambda each: each.get("relatie.datumEinde") or "~")
    if not last.get("relatie.datumEinde"):
        return _STAAT[last.part.tag][0]
    reden = last.get("relatie.redenEindeCode")
    return "0" if reden not in ("S", "O") else _STAAT[last.part.tag][1 + (reden == "O")]
