"""The attributes that no message holds as an element, but that follow from its keys and its shape."""

from collections.abc import Callable, Iterator

from berichten.catalogus import ACTIE, HANDELING, Basistype, Part
from berichten.expressies.values import Item
from berichten.persoon import ACTIE_VERVAL_TBV_MUTATIES, TBV_MUTATIES, Voorkomen, Waarden, is_current

Read = Callable[[Item, Waarden], str | None]
"""The stored text of an attribute in one row of an item."""

_ACTUEEL = "indicatieActueelEnGeldig"
_STORED = {
    "objectSleutel": Basistype.GETAL,
    "voorkomenSleutel": Basistype.GETAL,
    ACTIE_VERVAL_TBV_MUTATIES: Basistype.GETAL,
    TBV_MUTATIES: Basistype.BOOLEAN,
}
_INDICATIES = {
    "derdeHeeftGezag": "Derde heeft gezag?",
    "onderCuratele": "Onder curatele?",
    "volledigeVerstrekkingsbeperking": "Volledige verstrekkingsbeperking?",
    "vastgesteldNietNederlander": "Vastgesteld niet Nederlander?",
    "behandeldAlsNederlander": "Behandeld als Nederlander?",
    "signaleringMetBetrekkingTotVerstrekkenReisdocument": "Signalering met betrekking tot verstrekken reisdocument?",
    "staatloos": "Staatloos?",
    "bijzondereVerblijfsrechtelijkePositie": "Bijzondere verblijfsrechtelijke positie?",
    "onverwerktDocumentAanwezig": "Onverwerkt document aanwezig?",
}


def groups_of(part: Part) -> list[str]:
    return [child.tag for child in part.children if not child.objecttype]


def acties(persoon: Voorkomen) -> Iterator[tuple[Voorkomen, Voorkomen]]:
    """Give each actie of a person, after its handeling."""
    return ((handeling, actie) for handeling in persoon.rows(HANDELING.tag) for actie in handeling.rows(ACTIE.tag))


def _of_parent(tag: str) -> Read:
    return lambda item, _: item.parent.rows[0].waarden.get(tag) if item.parent else None


def _handeling(item: Item, waarden: Waarden) -> str | None:
    assert item.parent
    for handeling, actie in acties(item.parent.rows[0]):
        if actie.waarden["objectSleutel"] == waarden.get("actieInhoud"):
            return handeling.waarden["objectSleutel"]
    return None


def _is_actueel(part: Part, groep: str) -> Read:
    tag = groep[:1].lower() + groep[1:] or next(iter(() if part.groep else groups_of(part)), None)

    def read(item: Item, waarden: Waarden) -> str:
        return "J" if (item.rows[0].current(tag) if tag else is_current(waarden)) else "N"

    return read


def derived(part: Part, tag: str) -> tuple[Basistype, Read] | None:
    """Give the type and reader of such an attribute, or None when a person file cannot tell it."""
    objecttype = tag[0].upper() + tag[1:]
    if tag in _STORED:
        return _STORED[tag], lambda _, waarden: waarden.get(tag)
    if objecttype == part.objecttype:
        return derived(part, "objectSleutel")
    if part.parent and objecttype == part.parent.objecttype:
        return Basistype.GETAL, _of_parent("objectSleutel")
    if tag.startswith(_ACTUEEL):
        return Basistype.BOOLEAN, _is_actueel(part, tag.removeprefix(_ACTUEEL))
    match part.objecttype or part.naam, tag:
        case ("Betrokkenheid", "rolCode") | ("Relatie", "soortCode"):
            return Basistype.STRING, lambda *_: part.tag[0].upper()
        case "PersoonIndicatie", "soortNaam":
            return Basistype.STRING, lambda *_: _INDICATIES[part.tag]
        case "Actie", "tijdstipRegistratie":
            return Basistype.DATUMTIJD, _of_parent(tag)
        case "Persoon.AfgeleidAdministratief", "administratieveHandeling":
            return Basistype.GETAL, _handeling
    return None
