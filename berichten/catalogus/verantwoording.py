"""R1541: the part of a person that accounts for its data."""

from berichten.catalogus.model import Attribuut, Autorisatiesoort, object_
from berichten.catalogus.types import DATUM, NAAM, PARTIJ, TIJDSTIP, Type, digits, one_of, text

CATEGORIE = one_of(
    "Actualisering",
    "Correctie",
    "Synchronisatie",
    "GBA - Initiële vulling",
    "GBA - Synchronisatie",
    "Systeemhandeling",
    "Alias",
    "Verwijdering",
    "Levering",
)


def _cited(tag: str, type_: Type) -> Attribuut:
    """Define an attribute that comes along with whatever cites it."""
    return Attribuut(tag, type_, Autorisatiesoort.VIA_GROEP)


GEDEBLOKKEERDE_MELDING = object_(
    "GedeblokkeerdeMelding",
    _cited("regelCode", text(10, 5)),
    _cited("melding", text(200)),
    container="gedeblokkeerdeMeldingen",
)

BRON = object_(
    "ActieBron",
    object_(
        "Document",
        _cited("soortNaam", NAAM),
        _cited("aktenummer", text(7, 7)),
        _cited("omschrijving", text(40)),
        _cited("partijCode", PARTIJ),
        sleutels=("voorkomenSleutel",),
    ),
    _cited("rechtsgrondCode", digits(3)),
    _cited("rechtsgrondomschrijving", text(250)),
    tag="bron",
    objecttype="AdministratieveHandelingBron",
    container="bronnen",
    sleutels=("communicatieID",),
)

ACTIE = object_(
    "Actie",
    _cited("soortNaam", NAAM),
    _cited("partijCode", PARTIJ),
    _cited("datumOntlening", DATUM),
    object_("Actie.Bron", objecttype="ActieBron", container="bronnen", sleutels=("referentieID",)),
    container="bijgehoudenActies",
)

HANDELING = object_(
    "AdministratieveHandeling",
    _cited("soortNaam", NAAM),
    _cited("categorieNaam", CATEGORIE),
    _cited("partijCode", PARTIJ),
    Attribuut("toelichtingOntlening", text(400), Autorisatiesoort.BIJHOUDING),
    _cited("tijdstipRegistratie", TIJDSTIP),
    GEDEBLOKKEERDE_MELDING,
    BRON,
    ACTIE,
    container="administratieveHandelingen",
)

HANDELING_HEAD = ("soortNaam", "categorieNaam", "partijCode", "tijdstipRegistratie")
"""What a message says of the handeling that caused it."""
