"""The values that StUF has and the register spells differently. Each sees the filtered person only."""

import unicodedata
from collections.abc import Callable

from berichten.persoon import OUDER_AANDUIDING
from berichten.regels import ended_by
from berichten.stuf.namen import naam_of
from berichten.stuf.source import VERBINTENISSEN, Bron, has_ended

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
OUDERS = "kind/familierechtelijkeBetrekking/ouder"
_UNKNOWN = "?"  # It fits no list of codes, so it is written as waardeOnbekend.
_STAAT = {"huwelijk": "234", "geregistreerdPartnerschap": "567"}  # While it lasts, dissolved, and ended by a death.


def coded(source: str, **codes: str) -> Derive:
    return lambda bron: codes.get(bron.get(source) or "")


def named(source: str, table: str) -> Derive:
    return lambda bron: naam_of(table, bron.get(source) or "", bron.namen)


def until(end: str, derive: Derive) -> Derive:
    """StUF has no place for this foreseen end, so the value goes once that day has certainly come."""
    return lambda bron: None if ended_by(bron.get(end), bron.day) else derive(bron)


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


def is_briefadres(bron: Bron) -> bool:
    return bron.get("adres.soortCode") == "B" and is_at_home(bron)


def is_woonadres(bron: Bron) -> bool:
    """To a partner that may not see the soort, every address in the Netherlands is one."""
    return bron.get("adres.soortCode") != "B" and is_at_home(bron)


def is_wanted(verbintenis: Bron) -> bool:
    return verbintenis.voorkomen.waarden.get("objectSleutel", "") not in verbintenis.left_out


def was_born(relatie: Bron) -> bool:
    """The history filter leaves a child in place on a day before its birth."""
    births = relatie.voorkomen.find("familierechtelijkeBetrekking", "kind", "persoon", "geboorte")
    return all(row.waarden.get("datum", "") <= relatie.day for row in births)


def voorletters(bron: Bron) -> str:
    """A letter and a dot for each name. A name of one letter is not shortened, so it gets a space instead."""
    voornamen = unicodedata.normalize("NFC", bron.get("samengesteldeNaam.voornamen") or "").split()
    letters = [(letter, naam) for naam in voornamen for letter in [*filter(str.isalpha, naam)][:1]]
    return "".join(letter + (" " if letter == naam else ".") for letter, naam in letters).rstrip()


def voorvoegsel(bron: Bron, group: str = "samengesteldeNaam") -> str:
    """StUF has no scheidingsteken: the apostrophe of d'Essai is part of the voorvoegsel."""
    found, teken = bron.get(f"{group}.voorvoegsel") or "", (bron.get(f"{group}.scheidingsteken") or "").strip()
    return found and found.removesuffix(teken) + teken


def titel(bron: Bron) -> str | None:
    forms = _TITELS.get(bron.get("samengesteldeNaam.adellijkeTitelCode") or "")
    forms = forms or _PREDICATEN.get(bron.get("samengesteldeNaam.predicaatCode") or "")
    return forms[bron.get("geslachtsaanduiding.code") == "V"] if forms else None


def aanschrijving(bron: Bron) -> str:
    before = voorvoegsel(bron, "naamgebruik")
    space = " " if before[-1:].isalpha() else ""
    return before + space + (bron.get("naamgebruik.geslachtsnaamstam") or "")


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


def _last_verbintenis(bron: Bron) -> Bron | None:
    """The one that lasts, or else the one that ended last. An annulled one never was."""
    found = [each for path in VERBINTENISSEN for each in bron.related(path)]
    found = [each for each in found if each.get("relatie.redenEindeCode") != "N"]
    return max(found, key=lambda each: each.get("relatie.datumEinde") or "~", default=None)


def burgerlijke_staat(bron: Bron) -> str:
    last = _last_verbintenis(bron)
    if last is None:
        return "1"
    if not last.get("relatie.datumEinde"):
        return _STAAT[last.part.tag][0]
    reden = last.get("relatie.redenEindeCode")
    return "0" if reden not in ("S", "O") else _STAAT[last.part.tag][1 + (reden == "O")]


def of_partner(derive: Derive) -> Derive:
    """A part of the partner's name. That of a former partner counts only while the person still uses it."""

    def value(bron: Bron) -> str | None:
        last = _last_verbintenis(bron)
        if last is None or (last.get("relatie.datumEinde") and bron.get("naamgebruik.code") in (None, "E")):
            return None
        return next(map(derive, last.related("partner/persoon")), None)

    return value


def ouder_aanduiding(ouder: Bron) -> str | None:
    """Only LO3 numbers the parents."""
    return ouder.voorkomen.waarden.get(OUDER_AANDUIDING)


def gezag(bron: Bron) -> str | None:
    """Who has custody, as in LO3's element 32.10: the numbers of the parents, and D for a third party."""
    ouders = [
        ouder
        for ouder in bron.related(OUDERS)
        if ouder.get("ouderlijkGezag.indicatieOuderHeeftGezag") == "J"
        and not any(has_ended(row, bron.day) for row in ouder.rows.values())
    ]
    numbers = "12" if len(ouders) == 2 else "".join((ouder_aanduiding(ouder) or _UNKNOWN)[-1] for ouder in ouders)
    return numbers + ("D" if bron.get("derdeHeeftGezag.waarde") else "")
