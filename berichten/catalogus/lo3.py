"""The facts of an LO3 list that BRP0200 has no place for, such as the code of a geheimhouding.

They stand in groups of their own, so a change in one touches no row that BRP0200 writes. Each attribute has
counterparts: the attributes of BRP0200 that are made from the same rubriek. Whoever may see those may see the fact.
"""

from berichten.catalogus import types as t
from berichten.catalogus.model import Attribuut, Autorisatiesoort, Historie, Part, groep
from berichten.catalogus.persoon import ONDERZOEK, PERSOON
from berichten.catalogus.types import DATUM, Type, digits, one_of, text

UNKNOWN_TEXT = "."
"""What LO3 writes for a text or a letter code that is unknown."""
STAATLOOS = "0499"
"""The nationality code with which LO3 says that a person is stateless."""

COUNTERPARTS: dict[str, list[tuple[Part, str]]] = {}
"""The counterparts of each fact, by its name."""

_Fact = tuple[Type, *tuple[str, ...]]
"""The type of a fact, and then the names of its counterparts."""

_ATTRIBUTES = {part.element_naam(tag): (part, tag) for part in PERSOON.walk() for tag in part.by_tag}
_BEGIN = "datumAanvangGeldigheid"


def _facts(
    owner: Part,
    naam: str,
    tag: str,
    facts: dict[str, _Fact],
    historie: Historie = Historie.FORMEEL,
    aspect: str | None = None,
) -> Part:
    """Give `owner` a group of facts. A fact with a date as its `aspect` does not hold before that day."""
    attributen = (Attribuut(own, fact[0]) for own, fact in facts.items() if own != _BEGIN)
    part = owner.add_lo3(groep(f"Lo3.{naam}", historie, *attributen, tag=tag, aspect=aspect))
    for own, fact in facts.items():
        COUNTERPARTS[part.element_naam(own)] = [_ATTRIBUTES[counterpart] for counterpart in fact[1:]]
    return part


def _same_as(part: Part, *tags: str) -> dict[str, _Fact]:
    """Facts that have the name and the type of their counterpart."""
    return {tag: (part.by_tag[tag].type, part.element_naam(tag)) for tag in tags}


def _titel(persoon: Part) -> None:
    """Give a person the fact of their title. Its code has a form for each sex, so it needs the right to the sex too."""
    naam = persoon.child["samengesteldeNaam"]
    counterparts = [naam.element_naam("adellijkeTitelCode"), naam.element_naam("predicaatCode")]
    if geslacht := persoon.child.get("geslachtsaanduiding"):
        counterparts.append(geslacht.element_naam("code"))
    _facts(persoon, f"{persoon.naam}.Titel", "lo3Titel", {"code": (text(2), *counterparts)})


def _verbintenis(verbintenis: Part) -> None:
    """Describe a marriage or partnership as the list has it, where the person's own death does not end it."""
    relatie = verbintenis.child["relatie"]
    soort: _Fact = (one_of("H", "P", UNKNOWN_TEXT), relatie.element_naam("datumAanvang"))
    facts = {**_same_as(relatie, *relatie.own_tags), "soortVerbintenis": soort}
    _facts(verbintenis, verbintenis.naam, "lo3Relatie", facts, aspect="datumAanvang")


_BIJGEHOUDEN_SINDS = "Persoon.Bijhouding.DatumAanvangGeldigheid"
_AARD = "Persoon.Bijhouding.NadereBijhoudingsaardCode"
_SOORT_MIGRATIE = "Persoon.Migratie.SoortCode"
_DERDE, _OUDER = "Persoon.Indicatie.DerdeHeeftGezag.Waarde", "GerelateerdeOuder.OuderlijkGezag.IndicatieOuderHeeftGezag"

LO3_GEHEIM = _facts(
    PERSOON, "Geheim", "lo3Geheim", {"code": (text(1), "Persoon.Indicatie.VolledigeVerstrekkingsbeperking.Waarde")}
)
LO3_OPSCHORTING = _facts(
    PERSOON, "Opschorting", "lo3Opschorting", {"datum": (DATUM, _BIJGEHOUDEN_SINDS, _AARD)}, aspect="datum"
)
LO3_VERBLIJFPLAATS = _facts(
    PERSOON,
    "Verblijfplaats",
    "lo3Verblijfplaats",
    {
        "datumInschrijving": (DATUM, _BIJGEHOUDEN_SINDS, _AARD),
        # These two are here only when they are unknown, which BRP0200 shows as if there were none.
        **_same_as(PERSOON.child["adres"], "afgekorteNaamOpenbareRuimte", "woonplaatsnaam"),
    },
    aspect="datumInschrijving",
)
LO3_VESTIGING = _facts(
    PERSOON,
    "Vestiging",
    "lo3Vestiging",
    {
        "landCode": (t.LAND, "Persoon.Migratie.LandGebiedCode", _SOORT_MIGRATIE),
        "datum": (DATUM, "Persoon.Migratie.DatumAanvangGeldigheid", _SOORT_MIGRATIE),
    },
    aspect="datum",
)
_ABROAD = (
    *(
        f"Persoon.{groep}.{naam}"
        for groep in ("Migratie", "Adres")
        for naam in ("LandGebiedCode", "DatumAanvangGeldigheid")
    ),
    _SOORT_MIGRATIE,
)
LO3_VERTREK = _facts(
    PERSOON, "Vertrek", "lo3Vertrek", {"landCode": (t.LAND, *_ABROAD), "datum": (DATUM, *_ABROAD)}, aspect="datum"
)
"""The country and the start of the present address abroad. BRP0200's emigratie has those of the first."""
LO3_GEZAG = _facts(PERSOON, "Gezag", "lo3Gezag", {"code": (text(10), _DERDE, _OUDER)}, Historie.MATERIEEL)
LO3_NATIONALITEIT = _facts(
    PERSOON,
    "Nationaliteit",
    "lo3Nationaliteit",
    _same_as(PERSOON.child["nationaliteit"], _BEGIN, "nationaliteitCode", "redenVerkrijgingCode", "redenVerliesCode"),
    Historie.MATERIEEL,
)
"""One row for each period in which the person had a nationality, however often the register wrote it anew."""

LO3_ONDERZOEK = ONDERZOEK.add_lo3(
    groep(
        "Lo3.Onderzoek",
        Historie.FORMEEL,
        Attribuut("aanduiding", digits(6), Autorisatiesoort.VIA_GROEP),
        Attribuut("objectSleutelGegeven", t.SLEUTEL, Autorisatiesoort.VIA_GROEP),
        tag="lo3Onderzoek",
    )
)
"""Element 83.10 of a current row, which may name an empty element, and the key of the relation that it is about."""

for _part in PERSOON.walk():
    if _part.objecttype == "Persoon":
        _titel(_part)
    elif _part.objecttype == "Relatie" and "partner" in _part.child:
        _verbintenis(_part)

LO3_PARTS = tuple(part for part in PERSOON.walk(lo3=True) if part.is_lo3)
