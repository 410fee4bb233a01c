"""What a persoonslijst says about who it is, in the same form for every input format."""

from dataclasses import dataclass
from typing import NamedTuple, Self

from berichten.catalogus import HANDELING
from berichten.lo3 import Lijst
from berichten.persoon import Persoonslijst
from gateway.loading import versions
from gateway.store import index, personen

_Values = tuple[str | None, ...]
_NUMBERS = ("burgerservicenummer", "administratienummer")
_IDENTIFYING = {
    "identificatienummers": _NUMBERS,
    "samengesteldeNaam": ("voornamen", "geslachtsnaamstam"),
    "geboorte": ("datum",),
}


class Trait(NamedTuple):
    """A name or a date of birth, without capitals and accents."""

    now: str | None
    ever: frozenset[str]
    """The current value and all that have ended or were corrected."""


def plain(value: str | None) -> str | None:
    """A value without capitals and accents. The register's "unknown", a name `.` or a date of zeros, is None."""
    text = " ".join(index.fold(value or "").split())
    return text if text.strip(".0-") else None


def _trait(persoonslijst: Persoonslijst, tag: str, attribute: str) -> Trait:
    ever = (plain(row.waarden.get(attribute)) for row in persoonslijst.rows(tag))
    return Trait(plain(persoonslijst.current(tag).get(attribute)), frozenset(filter(None, ever)))


@dataclass(frozen=True)
class Profile:
    bsn: str | None
    anummer: str | None
    had: frozenset[str]
    """The other numbers in its own history."""
    refers_to: frozenset[str]
    """The former numbers that its nummerverwijzing names. Those may also be of a double that was withdrawn."""
    oud_anummer: str | None
    """The number that its message says it had."""
    voornamen: Trait
    geslachtsnaam: Trait
    geboortedatum: Trait
    rows: dict[_Values, _Values]
    """The values of its identifying rows, by the register's key and time. LO3 has no keys."""
    handelingen: frozenset[_Values]
    inschrijving: str | None
    sleutel: str | None
    is_standing: bool
    is_narrow: bool
    """Whether it is an afnemer's LO3 list, which shows no corrections and perhaps no history."""
    is_checked: bool = False
    """Whether the register has sent it, from the mailbox or as an Ag31, as the list that has this A-nummer."""

    @classmethod
    def of(cls, persoon: Persoonslijst, lijst: Lijst | None = None, oud_anummer: str | None = None) -> Self:
        """The profile of a person. Pass the LO3 list that it was converted from, if there is one."""
        numbers = {row.waarden.get(tag) for row in persoon.rows("identificatienummers") for tag in _NUMBERS}
        rows: dict[_Values, _Values] = {}
        handelingen: set[_Values] = set()
        if lijst:
            history = [row for stack in lijst.get("c01", ()) for row in stack.get("historie", ())]
            numbers |= {plain(row.get(element)) for row in history for element in ("e0110", "e0120")}
        else:
            for tag, attributes in _IDENTIFYING.items():
                for row in persoon.rows(tag):
                    if key := row.waarden.get("voorkomenSleutel"):
                        place = (tag, key, row.waarden.get("tijdstipRegistratie"))
                        rows[place] = tuple(map(row.waarden.get, attributes))
            # Two sources can give out one key, but hardly at one moment.
            for row in persoon.rows(HANDELING.tag):
                handelingen.add((row.waarden.get("objectSleutel"), row.waarden.get("tijdstipRegistratie")))
        return cls(
            bsn=persoon.bsn,
            anummer=persoon.anummer,
            had=frozenset(filter(None, numbers - {persoon.bsn, persoon.anummer})),
            refers_to=frozenset(index.vorige_nummers(persoon)),
            oud_anummer=oud_anummer if oud_anummer != persoon.anummer else None,
            voornamen=_trait(persoon, "samengesteldeNaam", "voornamen"),
            geslachtsnaam=_trait(persoon, "samengesteldeNaam", "geslachtsnaamstam"),
            geboortedatum=_trait(persoon, "geboorte", "datum"),
            rows=rows,
            handelingen=frozenset(handelingen),
            inschrijving=plain(persoon.current("inschrijving").get("datum")),
            sleutel=None if lijst else persoon.waarden.get("objectSleutel"),
            is_standing=personen.is_standing(persoon),
            is_narrow=lijst is not None and versions.version_of(lijst) == versions.NO_VERSION,
        )

    @property
    def numbers(self) -> frozenset[str]:
        return frozenset(filter(None, (self.bsn, self.anummer)))

    @property
    def own_former(self) -> frozenset[str]:
        """The numbers that this very list has had."""
        return self.had | {self.oud_anummer} if self.oud_anummer else self.had

    @property
    def former(self) -> frozenset[str]:
        return self.own_former | self.refers_to
