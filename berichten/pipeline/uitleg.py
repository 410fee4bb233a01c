"""Why a partner did not get something, in an operator's words. The reasons come from the rules that withheld it."""

from collections.abc import Callable, Iterable
from itertools import groupby
from typing import NamedTuple

from berichten.catalogus import PERSOON, Autorisatiesoort, Part
from berichten.persoon import Voorkomen
from berichten.regels import Withheld

_NAAM = ("voornamen", "voorvoegsel", "geslachtsnaamstam")
_LABELS = {
    "adres": ("naamOpenbareRuimte", "huisnummer", "huisletter", "huisnummertoevoeging", "buitenlandsAdresRegel1"),
    "samengesteldeNaam": _NAAM,
    "naamgebruik": _NAAM,
    "administratieveHandeling": ("soortNaam", "tijdstipRegistratie"),
    "actie": ("soortNaam",),
    "bron": ("rechtsgrondCode", "rechtsgrondomschrijving"),
}


class Uitleg(NamedTuple):
    """Something that was withheld: some `attributen` of a voorkomen or, without any, the whole of it."""

    element: str
    sleutel: str | None
    """The voorkomenSleutel of the row or, if it has none, its objectSleutel."""
    label: str
    attributen: tuple[str, ...]
    regel: str
    reden: str

    def __str__(self) -> str:
        what = ", ".join(filter(None, [self.element.removeprefix("Persoon."), self.label]))
        which = f" ({', '.join(self.attributen)})" if self.attributen else ""
        return _one_line(f"{what}{which}: {self.reden}: {self.regel}")


def label(part: Part, voorkomen: Voorkomen) -> str:
    """Give a few values by which an operator recognises a voorkomen."""
    if part.objecttype == "Persoon":
        known = voorkomen.current("samengesteldeNaam") | voorkomen.current("identificatienummers")
        return " ".join(known[tag] for tag in (*_NAAM, "burgerservicenummer") if tag in known)
    own = [a.tag for a in part.attributen if a.autorisatie is not Autorisatiesoort.VIA_GROEP and "Geldig" not in a.tag]
    present = [tag for tag in _LABELS.get(part.tag, own) if tag in voorkomen.waarden]
    if "afgekorteNaamOpenbareRuimte" in voorkomen.waarden and "naamOpenbareRuimte" not in present:
        present.insert(0, "afgekorteNaamOpenbareRuimte")  # An older LO3 address has no other.
    return " ".join(voorkomen.waarden[tag] for tag in (present if part.tag in _LABELS else present[:2]))


def uitleggen(withheld: Iterable[Withheld]) -> list[Uitleg]:
    """Put what was withheld in words. The attributes that one rule took from one voorkomen are told together."""
    result = []
    for _, same in groupby(withheld, lambda each: (id(each.voorkomen), each.reason, bool(each.attribuut))):
        first, *rest = same
        part, waarden = first.part, first.voorkomen.waarden
        sleutel = waarden.get("voorkomenSleutel") or waarden.get("objectSleutel")
        attributen = tuple(each.attribuut for each in (first, *rest) if each.attribuut)
        regel, reden = first.reason.regel, first.reason.explained()
        result.append(Uitleg(part.naam, sleutel, label(part, first.voorkomen), attributen, regel, reden))
    return result


class Report:
    """A trace that tells, person by person, what was withheld. Call `flush` after the last one."""

    def __init__(self, tell: Callable[[str], object]) -> None:
        self._tell = tell
        self._persoon: Voorkomen | None = None
        self._withheld: list[Withheld] = []

    def __call__(self, withheld: Withheld) -> None:
        persoon = withheld.persoon or withheld.voorkomen
        if persoon is not self._persoon:
            self.flush()
            self._persoon = persoon
        self._withheld.append(withheld)

    def flush(self) -> None:
        if self._persoon and self._withheld:
            self._tell(_one_line(f"Withheld of {label(PERSOON, self._persoon) or 'a person'}:"))
            for uitleg in uitleggen(self._withheld):
                self._tell(f"  {uitleg}")
            self._withheld.clear()


def _one_line(text: str) -> str:
    """Escape a value, so that it cannot start a line of its own or steer the terminal."""
    return "".join(character if character.isprintable() else " " for character in text)
