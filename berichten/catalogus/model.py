"""What the catalogue is made of, and the words in which `persoon.py` declares it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum

from berichten.catalogus.types import DATUM, NUMMER, TIJDSTIP, Type, one_of


class Autorisatiesoort(Enum):
    OPTIONEEL = "Optioneel"
    UITZONDERING = "Uitzondering"
    VERPLICHT = "Verplicht"
    BIJHOUDING = "Bijhoudingsgegevens"
    VIA_GROEP = "Via groepsautorisatie"


class Historie(Enum):
    GEEN = "G"
    FORMEEL = "F"
    MATERIEEL = "F_M"
    BESTAANSPERIODE = "F1"


@dataclass(frozen=True)
class Attribuut:
    tag: str
    type: Type
    autorisatie: Autorisatiesoort = Autorisatiesoort.OPTIONEEL
    identiteit: bool = False
    """Whether it belongs to the object's Identiteit group, although messages repeat it in every voorkomen."""


@dataclass(eq=False)
class Part:
    """One kind of XML element of a person: a group, an object, or both in one (an adres)."""

    naam: str
    tag: str
    attributen: Sequence[Attribuut] = ()
    historie: Historie = Historie.GEEN
    groep: str | None = None
    """The group that a dienstbundel names to grant this element's history and verantwoording."""
    objecttype: str | None = None
    sleutels: tuple[str, ...] = ()
    """The XML attributes that are stored and delivered."""
    container: str | None = None
    children: Sequence[Part] = ()
    """The parts in it that BRP0200 has. `child` also holds those with the facts of an LO3 list."""
    children_first: bool = False
    """The children stand before the attributes, not after them."""
    repeats: bool = True
    sort_by: tuple[str, ...] = ()
    """The attributes that order objects of this kind (R1805)."""
    materieel_aspect: str | None = None
    """The attribute that serves as the start date of a group with formal history only (R2786)."""
    parent: Part | None = field(default=None, repr=False)
    is_lo3: bool = False
    """Whether it holds facts of an LO3 list that BRP0200 has no place for. `lo3.py` declares those."""

    def __post_init__(self) -> None:
        self.by_tag = {attribuut.tag: attribuut for attribuut in self.attributen}
        self.own_tags = tuple(a.tag for a in self.attributen if a.autorisatie is not Autorisatiesoort.VIA_GROEP)
        """The attributes that need an entry in a dienstbundel. The others come with their group."""
        self.child = {part.tag: part for part in self.children}
        for part in self.children:
            part.parent = self

    def __repr__(self) -> str:
        return f"<{self.naam}>"

    def element_naam(self, tag: str) -> str:
        """Give the full name of an attribute, like `Persoon.Adres.Postcode`."""
        return f"{self.naam.removesuffix('.Standaard')}.{tag[0].upper()}{tag[1:]}"

    def add_lo3(self, part: Part) -> Part:
        """Give this object a group that BRP0200 does not have, and return that group."""
        part.parent, part.is_lo3 = self, True
        self.child[part.tag] = part
        return part

    def walk(self, *, lo3: bool = False) -> Iterator[Part]:
        """Yield this part and all that BRP0200 has below it. With `lo3`, the facts of an LO3 list come too."""
        yield self
        for part in self.child.values() if lo3 else self.children:
            yield from part.walk(lo3=lo3)

    @property
    def path(self) -> tuple[str, ...]:
        """The tags that lead here from the main person."""
        return (*self.parent.path, self.tag) if self.parent else ()


_VIA_GROEP = Autorisatiesoort.VIA_GROEP
FORMELE_HISTORIE = (
    Attribuut("tijdstipRegistratie", TIJDSTIP, _VIA_GROEP),
    Attribuut("actieInhoud", NUMMER, _VIA_GROEP),
    Attribuut("tijdstipVerval", TIJDSTIP, _VIA_GROEP),
    Attribuut("actieVerval", NUMMER, _VIA_GROEP),
    Attribuut("nadereAanduidingVerval", one_of("O", "S"), _VIA_GROEP),
)
MATERIELE_HISTORIE = (
    *FORMELE_HISTORIE,
    Attribuut("datumAanvangGeldigheid", DATUM),
    Attribuut("datumEindeGeldigheid", DATUM, _VIA_GROEP),
    Attribuut("actieAanpassingGeldigheid", NUMMER, _VIA_GROEP),
)


def _history_attributes(historie: Historie) -> tuple[Attribuut, ...]:
    return MATERIELE_HISTORIE if historie is Historie.MATERIEEL else FORMELE_HISTORIE


def tag_of(naam: str) -> str:
    last = naam.rpartition(".")[2]
    return last[0].lower() + last[1:]


def groep(
    naam: str,
    historie: Historie,
    *attributen: Attribuut,
    tag: str | None = None,
    aspect: str | None = None,
    repeats: bool = True,
) -> Part:
    """Define a group that has an element of its own for each voorkomen."""
    return Part(
        naam,
        tag or tag_of(naam),
        (*_history_attributes(historie), *attributen),
        historie,
        groep=naam,
        sleutels=("voorkomenSleutel",),
        repeats=repeats,
        materieel_aspect=aspect,
    )


def object_met_groep(
    naam: str,
    container: str,
    historie: Historie,
    *attributen: Attribuut,
    history: Sequence[Attribuut] = (),
    groep: str = "Standaard",
    aspect: str | None = None,
    sort_by: tuple[str, ...] = (),
) -> Part:
    """Define an object with one group.

    Each voorkomen is an element, and those of one object share its objectSleutel.
    """
    return Part(
        naam,
        tag_of(naam),
        (*(history or _history_attributes(historie)), *attributen),
        historie,
        groep=f"{naam}.{groep}",
        objecttype="".join(naam.split(".")[:2]),
        sleutels=("objectSleutel", "voorkomenSleutel"),
        container=container,
        sort_by=sort_by,
        materieel_aspect=aspect,
    )


def betrokkenheid(naam: str, tag: str, *children: Part, repeats: bool = True) -> Part:
    """Define a role in a relatie: an object that is its own single voorkomen and holds other parts."""
    return Part(
        naam,
        tag,
        FORMELE_HISTORIE,
        Historie.BESTAANSPERIODE,
        groep=f"{naam}.Identiteit",
        objecttype="Betrokkenheid",
        sleutels=("objectSleutel", "voorkomenSleutel"),
        container="betrokkenheden",
        children=children,
        repeats=repeats,
    )


def object_(
    naam: str,
    *content: Attribuut | Part,
    tag: str | None = None,
    objecttype: str | None = None,
    container: str | None = None,
    sleutels: tuple[str, ...] = (),
) -> Part:
    """Define an object without history of its own. It repeats when it stands in a container."""
    return Part(
        naam,
        tag or tag_of(naam),
        [item for item in content if isinstance(item, Attribuut)],
        objecttype=objecttype or naam.rpartition(".")[2],
        sleutels=("objectSleutel", *sleutels),
        container=container,
        children=[item for item in content if isinstance(item, Part)],
        children_first=bool(content) and isinstance(content[0], Part) and isinstance(content[-1], Attribuut),
        repeats=container is not None,
    )
