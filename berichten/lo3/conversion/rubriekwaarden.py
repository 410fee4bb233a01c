"""The values of a person's rubrieken, as the register sent them, for voorwaardenregels to test.

Conversion loses much that a rule can ask for. It drops a historical row that repeats the current one, turns barones
into baron, and takes one date from several. Deriving those values back would give wrong verdicts, so `convert` notes
them on the person, in the mark RUBRIEKWAARDEN. Only the rubrieken in COPIED are read from their attribute, which the
index can search and which a person from BRP0200 has too.

The mark is stored, and a rubriek that it lacks counts as absent. So noting more rubrieken needs a migration.
"""

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache

import msgspec

from berichten.base import UNKNOWN, InputError
from berichten.catalogus import STAATLOOS
from berichten.lo3.conversion.relaties import is_stillborn
from berichten.lo3.conversion.values import NEDERLAND
from berichten.lo3.elementen import CATEGORIEEN, ELEMENTEN, Element, rubriek
from berichten.lo3.model import HISTORIE, Lijst
from berichten.persoon import RUBRIEKWAARDEN, Voorkomen, is_current, is_lapsed

COPIED = {
    "01.01.10": "Identificatienummers.Administratienummer",
    "01.01.20": "Identificatienummers.Burgerservicenummer",
    "01.02.10": "SamengesteldeNaam.Voornamen",
    "01.02.40": "SamengesteldeNaam.Geslachtsnaamstam",
    "01.03.10": "Geboorte.Datum",
    "01.03.30": "Geboorte.LandGebiedCode",
    "01.04.10": "Geslachtsaanduiding.Code",
    "01.20.10": "Nummerverwijzing.VorigeAdministratienummer",
    "01.20.20": "Nummerverwijzing.VolgendeAdministratienummer",
    "06.08.10": "Overlijden.Datum",
    "06.08.30": "Overlijden.LandGebiedCode",
    "07.68.10": "Inschrijving.Datum",
    "08.10.20": "Adres.Gemeentedeel",
    "08.10.30": "Adres.DatumAanvangAdreshouding",
    "08.11.15": "Adres.NaamOpenbareRuimte",
    "08.11.20": "Adres.Huisnummer",
    "08.11.30": "Adres.Huisletter",
    "08.11.40": "Adres.Huisnummertoevoeging",
    "08.11.60": "Adres.Postcode",
    "08.11.80": "Adres.IdentificatiecodeAdresseerbaarObject",
    "08.11.90": "Adres.IdentificatiecodeNummeraanduiding",
}
"""The rubrieken that conversion copies unchanged, each with its attribute."""

ELEMENT_OF: dict[str, Element] = {
    rubriek(name, element, historical=historical): ELEMENTEN[element]
    for name, categorie in CATEGORIEEN.items()
    for historical in (False, True)[: 1 + categorie.has_history]
    for element in categorie.elementen
}
"""Every rubriek of a list, with the form of its value."""

_RELATIVES = ("02", "03", "05", "09")
_FORMER_RELATIVES = ("52", "53", "55", "59")
_UNKNOWN_DATE = "00000000"
_GEHEIM, _NO_BAR, _WIDEST_BAR = "07.70.10", "0", "7"


def why_not_kept(nummer: str) -> str | None:
    """Say why a rule cannot test this rubriek, or give None if it can."""
    categorie, groep, _ = nummer.split(".")
    if categorie in ("14", "64"):
        return "it is an afnemersindicatie at the register, which an afnemer's copy does not hold"
    if nummer not in ELEMENT_OF:
        return "a stored person has no such rubriek"
    if groep in ("80", "84", "89"):
        return "versions, rows marked onjuist and stillborn children are not kept for rules"
    if categorie in _FORMER_RELATIVES or (categorie in _RELATIVES and groep in ("01", "02")):
        return "the numbers, names and history of relatives are not kept for rules"
    if categorie == "58" and groep in ("11", "12"):
        return "the streets and numbers of former addresses are not kept for rules"
    return None


def repeats(nummer: str) -> bool:
    """Tell whether a list can have this rubriek more than once."""
    categorie = CATEGORIEEN.get(f"c{nummer[:2]}")
    return categorie is None or categorie.repeats


_NOTED = {
    (name, historical): {
        element: nummer
        for element in categorie.elementen
        if not why_not_kept(nummer := rubriek(name, element, historical=historical)) and nummer not in COPIED
    }
    for name, categorie in CATEGORIEEN.items()
    for historical in (False, True)
}


def mark(lijst: Lijst) -> str:
    """Make the mark of a list: the values of each rubriek, as JSON. Rows marked onjuist do not count (LO 3.1.2)."""
    found: dict[str, set[str]] = defaultdict(set)
    for name in CATEGORIEEN:
        for stack in lijst.get(name, ()):
            for row in () if is_stillborn(stack) else (stack, *stack.get(HISTORIE, ())):
                noted = _NOTED[name, row is not stack]
                for element in () if "e8410" in row else row:
                    if element in noted:
                        found[noted[element]].add(row[element])
    if "07.67.20" in found:  # Most real rules test the date to see whether a list is suspended at all.
        found.setdefault("07.67.10", {_UNKNOWN_DATE})
    try:
        return msgspec.json.encode(found, order="deterministic").decode()
    except UnicodeEncodeError as error:
        nummer = next(nummer for nummer, values in found.items() if error.object in values)
        raise InputError(f"rubriek {nummer} holds a control character") from None


_decoded: Callable[[str], dict[str, list[str]]] = lru_cache(maxsize=8)(msgspec.json.decode)


def values_of(persoon: Voorkomen, nummer: str) -> list[str] | None:
    """Give the values of a rubriek that is kept and not in COPIED, or None if this person cannot tell them."""
    if noted := persoon.current("afgeleidAdministratief").get(RUBRIEKWAARDEN):
        values = _decoded(noted).get(nummer, [])
        return _with_standing_bar(persoon, values) if nummer == _GEHEIM else values
    return _WITHOUT_MARK[nummer](persoon) if nummer in _WITHOUT_MARK else None


def _with_standing_bar(persoon: Voorkomen, listed: list[str]) -> list[str]:
    """Count a bar that the list does not show: one that it is silent about, or one that a held message brings."""
    if set(listed) - {_NO_BAR} or not persoon.current("volledigeVerstrekkingsbeperking"):
        return listed
    return [code for code in _current(persoon, "lo3Geheim", "code") if code != _NO_BAR] or [_WIDEST_BAR]


def _current(persoon: Voorkomen, part: str, tag: str) -> list[str]:
    return [row.waarden[tag] for row in persoon.rows(part) if is_current(row.waarden) and tag in row.waarden]


def _reden_opschorting(persoon: Voorkomen) -> list[str]:
    aarden = _current(persoon, "bijhouding", "nadereBijhoudingsaardCode")
    return ["." if aard == "?" else aard for aard in aarden if aard != "A"]


def _datum_opschorting(persoon: Voorkomen) -> list[str]:
    """Find the day since which the person has had their present nadere bijhoudingsaard, unless that is A."""
    if not _reden_opschorting(persoon):
        return []
    now = persoon.current("bijhouding")
    since = now.get("datumAanvangGeldigheid", UNKNOWN)
    earlier = [row.waarden for row in persoon.rows("bijhouding") if not is_lapsed(row.waarden)]
    for row in sorted(earlier, key=lambda row: row.get("datumEindeGeldigheid", ""), reverse=True):
        is_same = row.get("nadereBijhoudingsaardCode") == now["nadereBijhoudingsaardCode"]
        if is_same and row.get("datumEindeGeldigheid") == since:
            since = row.get("datumAanvangGeldigheid", UNKNOWN)
    return [since.replace("-", "").ljust(len(_UNKNOWN_DATE), "0")]


def _land_abroad(persoon: Voorkomen) -> list[str]:
    return [land for land in _current(persoon, "adres", "landGebiedCode") if land != NEDERLAND]


_WITHOUT_MARK: dict[str, Callable[[Voorkomen], list[str]]] = {
    "04.05.10": lambda persoon: (
        _current(persoon, "nationaliteit", "nationaliteitCode")
        + [STAATLOOS for _ in _current(persoon, "staatloos", "waarde")]
    ),
    "04.65.10": lambda persoon: [
        code
        for code, part in (("B", "behandeldAlsNederlander"), ("V", "vastgesteldNietNederlander"))
        if _current(persoon, part, "waarde")
    ],
    "07.67.10": _datum_opschorting,
    "07.67.20": _reden_opschorting,
    "08.09.10": lambda persoon: [code[:4] for code in _current(persoon, "bijhouding", "partijCode")],
    "08.10.10": lambda persoon: [] if _land_abroad(persoon) else _current(persoon, "adres", "soortCode"),
    "08.13.10": _land_abroad,
}
"""The rubrieken that can be told of a person who came as BRP0200, and so has no mark."""
