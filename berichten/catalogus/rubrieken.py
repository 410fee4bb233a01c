"""Which rubrieken of an LO3 list each attribute is made from. Conversion, onderzoeken and authorisation all go by this.

A rubriek such as 08.11.10 is a category (08) and an element (11.10). An element is copied to the first attribute
that it names, unless `berichten.lo3.conversion.values` has a function for it, which gives their values in this order.
An attribute that it names but does not fill still depends on it.
"""

from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from berichten.catalogus.elementen import ELEMENTEN
from berichten.catalogus.model import Part

_Elements = dict[str, str]
"""Maps each element to the tags of its attributes."""

_BEGIN = "datumAanvangGeldigheid"
_GELDIG = {"85.10": _BEGIN}
_TITEL = {"02.20": "adellijkeTitelCode predicaatCode"}
_VOORVOEGSEL = {"02.30": "voorvoegsel scheidingsteken"}
_GESLACHTSNAAM = {**_VOORVOEGSEL, "02.40": "geslachtsnaamstam"}
_NAAM = {"02.10": "voornamen", **_TITEL, **_GESLACHTSNAAM}
_REGELS = {
    "13.30": "buitenlandsAdresRegel1",
    "13.40": "buitenlandsAdresRegel2 buitenlandsAdresRegel1",  # A lone second line moves up.
    "13.50": "buitenlandsAdresRegel3",
}


def _gebeurtenis(groep: str, moment: str = "") -> _Elements:
    """Map the date, place and country of an event to their attributes.

    Only a person from BRP0200 has the last two kinds of place.
    """
    places = "gemeente{0}Code buitenlandsePlaats{0} omschrijvingLocatie{0} woonplaatsnaam{0} buitenlandseRegio{0}"
    return {
        f"{groep}.10": f"datum{moment}",
        f"{groep}.20": places.format(moment),
        f"{groep}.30": f"landGebied{moment}Code",
    }


def _identificerend(persoon: str, *, geslacht: bool = True) -> dict[str, _Elements]:
    groups = {
        f"{persoon}.Identificatienummers": {"01.10": "administratienummer", "01.20": "burgerservicenummer", **_GELDIG},
        f"{persoon}.SamengesteldeNaam": _NAAM | _GELDIG,
        f"{persoon}.Geboorte": _gebeurtenis("03"),
        f"Lo3.{persoon}.Titel": {"02.20": "code"},
    }
    return groups | {f"{persoon}.Geslachtsaanduiding": {"04.10": "code", **_GELDIG}} if geslacht else groups


_OUDER = {**_identificerend("GerelateerdeOuder.Persoon"), "GerelateerdeOuder.Ouderschap": {"62.10": _BEGIN}}
_VERBINTENIS = {**_gebeurtenis("06", "Aanvang"), **_gebeurtenis("07", "Einde"), "07.40": "redenEindeCode"}
_SOORT = {"15.10": "soortVerbintenis"}
_ENDED_BY_DEATH = _gebeurtenis("08", "Einde") | {"08.10": "datumEinde redenEindeCode"}
_NATIONALITEIT = {"05.10": "nationaliteitCode", "63.10": "redenVerkrijgingCode", "64.10": "redenVerliesCode", **_GELDIG}

_TABLE: dict[str, dict[str, _Elements]] = {
    "01": {
        **_identificerend("Persoon"),
        "Persoon.Voornaam": {"02.10": "naam", **_GELDIG},
        "Persoon.Geslachtsnaamcomponent": {**_TITEL, **_VOORVOEGSEL, "02.40": "stam", **_GELDIG},
        "Persoon.Nummerverwijzing": {
            "20.10": "vorigeAdministratienummer",
            "20.20": "volgendeAdministratienummer",
            **_GELDIG,
        },
        "Persoon.Naamgebruik": {"61.10": " ".join(["code", *_NAAM.values()]), **_NAAM},
    },
    "02": _OUDER,
    "03": _OUDER,
    "04": {
        "Persoon.Nationaliteit": _NATIONALITEIT,
        "Lo3.Nationaliteit": _NATIONALITEIT,
        "Persoon.Indicatie.Staatloos": {"05.10": "waarde", **_GELDIG},
        "Persoon.Indicatie.BehandeldAlsNederlander": {"65.10": "waarde", **_GELDIG},
        "Persoon.Indicatie.VastgesteldNietNederlander": {"65.10": "waarde", **_GELDIG},
        "Persoon.BuitenlandsPersoonsnummer": {
            "05.10": "autoriteitVanAfgifteCode",
            "73.10": "nummer autoriteitVanAfgifteCode",
        },
        "Persoon.Indicatie.BijzondereVerblijfsrechtelijkePositie": {"82.30": "waarde"},
    },
    "05": {
        **_identificerend("GerelateerdeHuwelijkspartner.Persoon"),
        **_identificerend("GerelateerdeGeregistreerdePartner.Persoon"),
        "Huwelijk.Standaard": _VERBINTENIS,
        "GeregistreerdPartnerschap.Standaard": _VERBINTENIS,
        "Persoon.Naamgebruik": _GESLACHTSNAAM,  # The name in use may hold the partner's.
        "Lo3.Huwelijk": _VERBINTENIS | _SOORT,
        "Lo3.GeregistreerdPartnerschap": _VERBINTENIS | _SOORT,
    },
    "06": {
        "Persoon.Overlijden": _gebeurtenis("08"),
        "Huwelijk.Standaard": _ENDED_BY_DEATH,
        "GeregistreerdPartnerschap.Standaard": _ENDED_BY_DEATH,
    },
    "07": {
        "Persoon.Bijhouding": {"67.10": _BEGIN, "67.20": "nadereBijhoudingsaardCode"},
        "Persoon.Inschrijving": {"68.10": "datum"},
        "Persoon.Persoonskaart": {"69.10": "partijCode", "87.10": "indicatieVolledigGeconverteerd"},
        "Persoon.Indicatie.VolledigeVerstrekkingsbeperking": {"70.10": "waarde"},
        "Persoon.Verificatie": {"71.10": "datum", "71.20": "soort", "88.10": "partijCode"},
        "Lo3.Opschorting": {"67.10": "datum"},
        "Lo3.Geheim": {"70.10": "code"},
    },
    "08": {
        "Persoon.Bijhouding": {"09.10": "partijCode bijhoudingsaardCode", "09.20": _BEGIN},
        "Persoon.Adres": {
            "09.10": "gemeenteCode",
            "10.10": "soortCode",
            "10.20": "gemeentedeel",
            "10.30": "datumAanvangAdreshouding",
            "11.10": "afgekorteNaamOpenbareRuimte",
            "11.15": "naamOpenbareRuimte",
            "11.20": "huisnummer",
            "11.30": "huisletter",
            "11.40": "huisnummertoevoeging",
            "11.50": "locatieTenOpzichteVanAdres",
            "11.60": "postcode",
            "11.70": "woonplaatsnaam",
            "11.80": "identificatiecodeAdresseerbaarObject",
            "11.90": "identificatiecodeNummeraanduiding",
            "12.10": "locatieomschrijving",
            "13.10": "landGebiedCode",
            "13.20": _BEGIN,
            **_REGELS,
            "72.10": "redenWijzigingCode aangeverAdreshoudingCode",
            **_GELDIG,
        },
        "Persoon.Migratie": {
            "13.10": "landGebiedCode soortCode",
            "13.20": _BEGIN,
            **_REGELS,
            "14.10": "landGebiedCode soortCode",
            "14.20": _BEGIN,
            "72.10": "redenWijzigingCode aangeverCode",
        },
        "Persoon.Indicatie.OnverwerktDocumentAanwezig": {"75.10": "waarde"},
        "Lo3.Verblijfplaats": {
            "09.20": "datumInschrijving",
            "11.10": "afgekorteNaamOpenbareRuimte",
            "11.70": "woonplaatsnaam",
        },
        "Lo3.Vertrek": {"13.10": "landCode", "13.20": "datum"},
        "Lo3.Vestiging": {"14.10": "landCode", "14.20": "datum"},
    },
    "09": {**_identificerend("GerelateerdeKind.Persoon", geslacht=False), "Persoon.Ouder.Ouderschap": _GELDIG},
    "10": {
        "Persoon.Verblijfsrecht": {
            "39.10": "aanduidingCode",
            "39.20": "datumVoorzienEinde",
            "39.30": "datumAanvang",
            "85.10": "datumMededeling",
        }
    },
    "11": {
        "GerelateerdeOuder.OuderlijkGezag": {"32.10": "indicatieOuderHeeftGezag", **_GELDIG},
        "Persoon.Indicatie.DerdeHeeftGezag": {"32.10": "waarde", **_GELDIG},
        "Persoon.Indicatie.OnderCuratele": {"33.10": "waarde", **_GELDIG},
        "Lo3.Gezag": {"32.10": "code"},
    },
    "12": {
        "Persoon.Reisdocument": {
            "35.10": "soortCode",
            "35.20": "nummer",
            "35.30": "datumUitgifte",
            "35.40": "autoriteitVanAfgifte",
            "35.50": "datumEindeDocument",
            "35.60": "datumInhoudingVermissing",
            "35.70": "aanduidingInhoudingVermissingCode",
            "85.10": "datumIngangDocument",
        },
        "Persoon.Indicatie.SignaleringMetBetrekkingTotVerstrekkenReisdocument": {"36.10": "waarde"},
    },
    "13": {
        "Persoon.DeelnameEUVerkiezingen": {
            "31.10": "indicatieDeelname",
            "31.20": "datumAanleidingAanpassing",
            "31.30": "datumVoorzienEindeUitsluiting",
        },
        "Persoon.UitsluitingKiesrecht": {"38.10": "indicatie", "38.20": "datumVoorzienEinde"},
    },
}

_FROM_HISTORY = {
    "migratie": ("13.", "72."),  # The emigration is the first of several addresses abroad.
    "buitenlandsPersoonsnummer": ("05.", "73."),  # It outlasts its nationality.
    "relatie": ("06.",),  # The start of a marriage that has ended.
    "ouderschap": ("85.",),  # It begins with the first row of a child.
    "lo3Nationaliteit": ("85.",),  # It begins with the first row that has this nationality.
}
"""By the tag of a part, the groups of elements that today's row may take from the history of its category."""

WITHOUT_HISTORY = frozenset({"07", "12", "13"})
"""The categories that have no historical twin, such as 58 is to 08."""

_STAYS_ABROAD = ("08.13.10", "58.13.10", "08.85.10", "58.85.10")
"""These show the order of the stays abroad, and the returns between them."""
_READ_WITH = {
    "05.": ("05.07.10", "05.15.10"),  # Whether it has ended, and whether it is a marriage or a partnership.
    "07.67.20": ("08.09.10",),  # A list that is not suspended says so in the row of its gemeente.
    "08.09.10": ("08.10.10", "08.13.10"),  # The gemeente is part of an address only in this country.
    "08.13.10": ("08.10.10",),  # An address in this country names no country.
    "08.13.40": ("08.13.30", "08.13.50"),  # The second line moves up only if it stands alone.
    "08.72.10": ("08.10.10", "08.13.10"),  # A reason belongs to an address, here or abroad.
    "09.": ("09.89.10",),  # A stillborn child is left out.
    "54.": ("04.64.10", "54.64.10", "04.86.10", "54.86.10"),  # Reason 404 voids what was registered before it.
    "58.13.": _STAYS_ABROAD,
    "58.72.10": _STAYS_ABROAD,
    "59.85.10": ("09.02.40", "59.02.40"),  # A row counts for the ouderschap only if it names the child.
}
"""By the start of a rubriek, the others that conversion must see to make the right attribute from it."""
_NAME_IN_USE = ("05.06.10", "55.06.10", "01.02.30", "01.02.40", "05.02.30", "05.02.40")
"""These show which partner is the latest, and both names. The second name's voorvoegsel becomes part of the stam."""
_ALSO_NEEDS = {
    "Persoon.Adres.SoortCode": ("08.13.10",),  # An address abroad has no 10.10.
    "GerelateerdeOuder.OuderlijkGezag.IndicatieOuderHeeftGezag": ("02.62.10", "03.62.10"),  # Which parents there are.
    **{f"Persoon.Naamgebruik.{naam}": _NAME_IN_USE for naam in ("Voorvoegsel", "Scheidingsteken", "Geslachtsnaamstam")},
}
"""By attribute, what conversion must see for it and not for the other attributes of its rubriek."""

ONDERZOEK_ELEMENTS = {
    "83.10": tuple(
        f"GegevenInOnderzoek.{naam}" for naam in ("ElementNaam", "ObjectSleutelGegeven", "VoorkomenSleutelGegeven")
    ),
    "83.20": ("Onderzoek.DatumAanvang",),
    "83.30": ("Onderzoek.DatumEinde",),
}
"""Group 83 stands in each category, and all of them fill the same attributes."""
_WHOLE_CATEGORY = ("0000", "9999")
_FIRST_ADMINISTRATIVE_GROUP = "80"


class Mapped(NamedTuple):
    """One rubriek, and the attributes of one part that it fills."""

    categorie: str
    element: str
    part: Part
    tags: tuple[str, ...]

    @property
    def rubriek(self) -> str:
        return f"{self.categorie}.{self.element}"

    @property
    def sources(self) -> list[str]:
        """The rubriek, and its historical twin if today's value may come from there."""
        if self.element.startswith(_FROM_HISTORY.get(self.part.tag, ())):
            return [self.rubriek, f"{int(self.categorie) + 50}.{self.element}"]
        return [self.rubriek]

    @property
    def attributen(self) -> list[str]:
        return [self.part.element_naam(tag) for tag in self.tags]


def _part(naam: str) -> Part:
    part = ELEMENTEN[naam].part
    assert part
    return part


RUBRIEKEN = tuple(
    Mapped(categorie, element, _part(naam), tuple(tags.split()))
    for categorie, parts in _TABLE.items()
    for naam, elements in parts.items()
    for element, tags in elements.items()
)


@lru_cache(maxsize=1024)
def investigated_by(aanduiding: str) -> tuple[Mapped, ...]:
    """Give the rubrieken that an onderzoek is about, from the six digits of its 83.10.

    `081120` is one rubriek, `081100` a group and `080000` a category. `089999` says that the person does not live at
    this address, which is about the whole category too.
    """
    categorie, groep, element = f"{int(aanduiding[:2]) % 50:02}", aanduiding[2:4], aanduiding[4:]

    def is_meant(own: str) -> bool:
        if groep + element in _WHOLE_CATEGORY:
            return own < _FIRST_ADMINISTRATIVE_GROUP
        return own == f"{groep}.{element}" or (own[:2], "00") == (groep, element)

    return tuple(each for each in RUBRIEKEN if each.categorie == categorie and is_meant(each.element))


@cache
def rubrieken_by_attribuut() -> dict[str, list[str]]:
    """Map the name of each attribute that LO3 fills to the rubrieken that it is made from."""
    found: dict[str, list[str]] = {}
    for mapped in RUBRIEKEN:
        for naam in mapped.attributen:
            found.setdefault(naam, []).extend(mapped.sources)
    return found


def made_from(attributen: Iterable[str], *, history: bool = False) -> set[str]:
    """Give the rubrieken that a list needs for these attributes to have the values that a whole list gives."""
    names = set(attributen)
    if history:  # The rows of a group are put in order by the day on which each begins.
        parts = {each.part for each in RUBRIEKEN if not names.isdisjoint(each.attributen)}
        names |= {each.part.element_naam(_BEGIN) for each in RUBRIEKEN if each.part in parts and _BEGIN in each.tags}
    found = {rubriek for naam in names for rubriek in rubrieken_by_attribuut().get(naam, ())}
    found.update(*(_ALSO_NEEDS.get(naam, ()) for naam in names))
    found = _with_others(found)
    if history:
        dated = {each for each in found if each[:2] not in WITHOUT_HISTORY}
        dated |= {f"{each[:2]}.85.10" for each in dated}
        found = _with_others(found | dated | {f"{int(each[:2]) % 50 + 50}{each[2:]}" for each in dated})
    return found


def _with_others(found: set[str]) -> set[str]:
    return found.union(*(others for start, others in _READ_WITH.items() for each in found if each.startswith(start)))
