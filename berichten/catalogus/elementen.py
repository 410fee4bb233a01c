"""Every element name of the register, as authorisations, scopes, searches and onderzoeken spell them."""

from collections.abc import Iterator
from enum import Enum
from typing import NamedTuple

from berichten.catalogus.lo3 import LO3_PARTS
from berichten.catalogus.model import Attribuut, Historie, Part
from berichten.catalogus.persoon import PERSOON


class Elementsoort(Enum):
    OBJECTTYPE = "Objecttype"
    GROEP = "Groep"
    ATTRIBUUT = "Attribuut"


class Element(NamedTuple):
    """One name in the catalogue. `part` is where it stands; an attribute that no message holds has no `attribuut`."""

    soort: Elementsoort
    part: Part | None = None
    attribuut: Attribuut | None = None


# The register's own bookkeeping. Authorisations that were exported from it name these; they grant nothing.
_MARKS = ("VoorkomenSleutel", "ActieVervalTbvLeveringMutaties", "IndicatieVoorkomenTbvLeveringMutaties")
_ACTUEEL = "IndicatieActueelEnGeldig"
_MIGRATIE = "MigratieRedenOpnameNationaliteit MigratieRedenBeeindigenNationaliteit"
_PER_OBJECTTYPE = {
    "Betrokkenheid": f"RolCode {_ACTUEEL}Ouderschap {_ACTUEEL}OuderlijkGezag",
    "Relatie": "SoortCode",
    "PersoonIndicatie": f"SoortNaam {_MIGRATIE}",
    "PersoonNationaliteit": f"{_MIGRATIE} MigratieDatumEindeBijhouding",
    "PersoonAfnemerindicatie": "DienstInhoud DienstVerval",
    "AdministratieveHandeling": "Bijhoudingsplan",
    "Actie": "DatumAanvangGeldigheid DatumEindeGeldigheid NadereAanduidingVerval PeildatumVerwijdering "
    "TijdstipRegistratie",
    "AdministratieveHandelingBron": "Actie Document",
}
_OTHER_ATTRIBUTES = {
    "Persoon.AfgeleidAdministratief": "AdministratieveHandeling Sorteervolgorde",
    "Persoon.Inschrijving": "Versienummer Datumtijdstempel",
    "Persoon.Versie": "Lock",
    "AdministratieveHandeling.Levering": "Tijdstip StatusNaam",
    "AdministratieveHandelingGedeblokkeerdeRegel": "ObjectSleutel AdministratieveHandeling RegelCode",
    "Betrokkenheid": "Relatie Persoon",
}
_OTHER_GROUPS = (
    "Persoon.Versie",
    "AdministratieveHandeling.Standaard",
    "AdministratieveHandeling.Levering",
    "AdministratieveHandelingGedeblokkeerdeRegel.Identiteit",
)
# Types that no message holds under their own name, each with a specialisation that has the same elements.
_GENERAL_TYPES = {
    "Persoon.Indicatie": "Persoon.Indicatie.Staatloos",
    "Relatie": "Huwelijk",
    "FamilierechtelijkeBetrekking": "Huwelijk",
    "Betrokkenheid": "Persoon.Kind",
}
_SPECIALISED_AS = {"Persoon.Indicatie": "PersoonIndicatie", "Relatie": "Relatie", "Betrokkenheid": "Betrokkenheid"}


def _bookkeeping(part: Part) -> Iterator[str]:
    if part.groep:
        yield from _MARKS
    if part.parent and part.parent.objecttype:
        yield part.parent.objecttype
    if part.objecttype:
        yield from ("ObjectSleutel", _ACTUEEL, part.objecttype)
        yield from _PER_OBJECTTYPE.get(part.objecttype, "").split()
        yield from (_ACTUEEL + child.naam.rpartition(".")[2] for child in part.children if not child.objecttype)


def _elementen() -> dict[str, Element]:
    names: dict[str, Element] = {}
    for part in (*PERSOON.walk(), *LO3_PARTS):
        for tag in () if part.is_lo3 else _bookkeeping(part):
            names.setdefault(part.element_naam(tag), Element(Elementsoort.ATTRIBUUT, part))
        for attribuut in part.attributen:
            names[part.element_naam(attribuut.tag)] = Element(Elementsoort.ATTRIBUUT, part, attribuut)
        if part.groep:
            names[part.groep] = Element(Elementsoort.GROEP, part)
        if part.objecttype:
            names[part.naam] = Element(Elementsoort.OBJECTTYPE, part)
            if part.historie is not Historie.BESTAANSPERIODE:
                names[f"{part.naam}.Identiteit"] = Element(Elementsoort.GROEP, part)
    for general, special in _GENERAL_TYPES.items():
        for naam, element in list(names.items()):
            if naam == special or naam.startswith(special + "."):
                names.setdefault(general + naam.removeprefix(special), Element(element.soort))
    for owner, attributes in _OTHER_ATTRIBUTES.items():
        names |= {f"{owner}.{naam}": Element(Elementsoort.ATTRIBUUT) for naam in attributes.split()}
    names |= dict.fromkeys(_OTHER_GROUPS, Element(Elementsoort.GROEP))
    names["AdministratieveHandelingGedeblokkeerdeRegel"] = Element(Elementsoort.OBJECTTYPE)
    return names


ELEMENTEN = _elementen()


def specialisations(naam: str) -> list[str]:
    """Give what messages call an element of a general type, such as `Huwelijk.DatumEinde` for `Relatie.DatumEinde`."""
    if ELEMENTEN[naam].part:
        return []
    names = [
        part.naam + naam.removeprefix(general)
        for general, objecttype in _SPECIALISED_AS.items()
        if naam.startswith(general)
        for part in PERSOON.walk()
        if part.objecttype == objecttype
    ]
    return [each for each in names if each in ELEMENTEN]


def is_onderzoek_or_verantwoording(naam: str) -> bool:
    """Tell whether the element is about a person's data (R1541, R1543), and is not the data itself (R1540)."""
    return naam.startswith(
        ("Onderzoek", "GegevenInOnderzoek", "Administratieve", "Actie", "Document", "Gedeblokkeerde")
    )
