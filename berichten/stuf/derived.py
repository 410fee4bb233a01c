"""The values that StUF has and the register spells differently. Each sees the filtered person only."""

import unicodedata
from collections.abc import Callable

from berichten.catalogus import UNKNOWN_TEXT
from berichten.persoon import OUDER_AANDUIDING
from berichten.regels import ended_by
from berichten.stuf.namen import naam_of
from berichten.stuf.source import VERBINTENISSEN, View, has_ended, is_dissolved

Derive = Callable[[View], str | None]

_NEDERLAND = "6030"
_OHM = "\N{OHM SIGN}"  # NFC would make an omega of it, which the register does not allow.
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
_FEMININE = ("BS", "GI", "HI", "MI", "PS", "JV")  # The codes that LO3 has for Barones, Gravin and so on.
_PARTLY_BARRED = ("1", "2", "3", "4", "5", "6")
_BOTH_PARENTS = {"3": "12"}
_STAAT = {"huwelijk": "234", "geregistreerdPartnerschap": "567"}  # While it lasts, dissolved, and ended by a death.


def coded(source: str, **codes: str) -> Derive:
    return lambda view: codes.get(view.get(source) or "")


def named(source: str, table: str) -> Derive:
    """Derive the name of a code from a national table. A code that no table has gets the unknown name."""
    return lambda view: (code := view.get(source)) and (naam_of(table, code, view.namen) or UNKNOWN_TEXT)


def listed_or(fact: str, derive: Derive) -> Derive:
    """Take a fact of the LO3 list, also if it is empty. The value is derived only for a person without that group."""
    return lambda view: view.get(fact) if view.has_group_of(fact) else derive(view)


def known(source: str) -> Derive:
    """Take a letter code, and turn the question mark that BRP0200 has for unknown into LO3's full stop."""
    return lambda view: UNKNOWN_TEXT if view.get(source) == "?" else view.get(source)


def reden_opschorting(view: View) -> str | None:
    """Say why the list is no longer kept up. A reason that StUF has no code for is unknown, and not absent."""
    aard = view.get("bijhouding.nadereBijhoudingsaardCode")
    return None if aard == "A" else aard


def until(end: str, derive: Derive) -> Derive:
    """Drop a value once its foreseen end has certainly come, because StUF has no place for that day."""
    return lambda view: None if ended_by(view.get(end), view.day) else derive(view)


def when(condition: str, codes: str, source: str) -> Derive:
    """Take the source only if the condition has one of these one-letter codes."""
    return lambda view: view.get(source) if view.get(condition) in set(codes) else None


def abroad(derive: Derive) -> Derive:
    return lambda view: derive(view) if is_abroad(view) else None


def is_abroad(view: View) -> bool:
    has_regel = any(tag.startswith("buitenlands") for tag in view.rows.get("adres", ()))
    return has_regel or view.get("adres.landGebiedCode") not in (None, _NEDERLAND)


def is_at_home(view: View) -> bool:
    return not is_abroad(view)


def is_briefadres(view: View) -> bool:
    return view.get("adres.soortCode") == "B" and is_at_home(view)


def is_woonadres(view: View) -> bool:
    """Tell whether the person lives at this address.

    A partner that may not see the soort takes each in the country so.
    """
    return view.get("adres.soortCode") != "B" and is_at_home(view)


def is_wanted(verbintenis: View) -> bool:
    return verbintenis.voorkomen.waarden.get("objectSleutel", "") not in verbintenis.left_out


def was_born(relatie: View) -> bool:
    """Tell whether a child was born by the day that is asked. The history filter leaves it in place before that."""
    births = relatie.voorkomen.find("familierechtelijkeBetrekking", "kind", "persoon", "geboorte")
    return all(row.waarden.get("datum", "") <= relatie.day for row in births)


def voorletters(view: View) -> str:
    """Write a letter and a dot for each name. A name of one letter is not shortened, so it gets a space instead."""
    pieces = (view.get("samengesteldeNaam.voornamen") or "").split(_OHM)
    voornamen = _OHM.join(unicodedata.normalize("NFC", piece) for piece in pieces).split()
    letters = [(letter, naam) for naam in voornamen for letter in [*filter(str.isalpha, naam)][:1]]
    return "".join(letter + (" " if letter == naam else ".") for letter, naam in letters).rstrip()


def voorvoegsel(view: View, group: str = "samengesteldeNaam") -> str:
    """Give the voorvoegsel with its scheidingsteken, such as the apostrophe of d'Essai.

    StUF does not keep them apart.
    """
    found, teken = view.get(f"{group}.voorvoegsel") or "", (view.get(f"{group}.scheidingsteken") or "").strip()
    return found and found.removesuffix(teken) + teken


def titel(view: View) -> str | None:
    """Give a title as a word, in the form that the list has, or else in that of the person's sex."""
    forms = _TITELS.get(view.get("samengesteldeNaam.adellijkeTitelCode") or "")
    forms = forms or _PREDICATEN.get(view.get("samengesteldeNaam.predicaatCode") or "")
    code = view.get("lo3Titel.code")
    is_feminine = code in _FEMININE if code else view.get("geslachtsaanduiding.code") == "V"
    return forms[is_feminine] if forms else None


def aanschrijving(view: View) -> str:
    before = voorvoegsel(view, "naamgebruik")
    space = " " if before[-1:].isalpha() else ""
    return before + space + (view.get("naamgebruik.geslachtsnaamstam") or "")


def gemeente(view: View) -> str:
    """Give the code of the gemeente that keeps the list, with which the code of its partij starts."""
    return (view.get("bijhouding.partijCode") or "")[:4]


def geheim(view: View) -> str:
    """Give the code of the geheimhouding.

    R1340 tells everybody that there is one; without its code, it is the widest.
    """
    code = view.get("lo3Geheim.code")
    return "0" if not view.geheim else code if code in _PARTLY_BARRED else "7"


def bijzonder_nederlanderschap(view: View) -> str | None:
    if view.get("behandeldAlsNederlander.waarde"):
        return "B"
    return "V" if view.get("vastgesteldNietNederlander.waarde") else None


def soort_verbintenis(relatie: View) -> str:
    return relatie.get("lo3Relatie.soortVerbintenis") or ("H" if relatie.part.tag == "huwelijk" else "P")


def _last_verbintenis(view: View) -> View | None:
    """Give the verbintenis that lasts, or else the one that ended last. An annulled one never was."""
    found = [each for path in VERBINTENISSEN for each in view.related(path)]
    found = [each for each in found if each.get("relatie.redenEindeCode") != "N"]
    return max(found, key=lambda each: each.get("relatie.datumEinde") or "~", default=None)


def burgerlijke_staat(view: View) -> str:
    last = _last_verbintenis(view)
    if last is None:
        return "1"
    if not is_dissolved(last):
        return _STAAT[last.part.tag][0]
    reden = last.get("relatie.redenEindeCode")
    return "0" if reden not in ("S", "O") else _STAAT[last.part.tag][1 + (reden == "O")]


def of_partner(derive: Derive) -> Derive:
    """Derive a part of the partner's name. That of a former partner counts only while the person still uses it."""

    def value(view: View) -> str | None:
        last = _last_verbintenis(view)
        if last is None or (last.get("relatie.datumEinde") and view.get("naamgebruik.code") in (None, "E")):
            return None
        return next(map(derive, last.related("partner/persoon")), None)

    return value


def ouder_aanduiding(ouder: View) -> str | None:
    """Give the number of a parent, which only a person from LO3 has."""
    return ouder.voorkomen.waarden.get(OUDER_AANDUIDING)


def gezag(view: View) -> str | None:
    """Say who has custody, as in LO3's element 32.10: the numbers of the parents, and D for a third party."""
    if code := view.get("lo3Gezag.code"):
        return _BOTH_PARENTS.get(code, code)
    ouders = [
        ouder
        for ouder in view.related(OUDERS)
        if ouder.get("ouderlijkGezag.indicatieOuderHeeftGezag") == "J"
        and not any(has_ended(row, view.day) for row in ouder.rows.values())
    ]
    numbers = "12" if len(ouders) == 2 else "".join((ouder_aanduiding(ouder) or UNKNOWN_TEXT)[-1] for ouder in ouders)
    return numbers + ("D" if view.get("derdeHeeftGezag.waarde") else "")
