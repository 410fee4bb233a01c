"""The narrower persons that some messages hold, as the names of their parts.

These messages have room for one voorkomen of each group, one adres and one indicatie.
"""

from berichten.catalogus.model import Part
from berichten.catalogus.persoon import ONDERZOEK, PERSOON
from berichten.catalogus.verantwoording import HANDELING


def _parts(*tags: str) -> list[Part]:
    return [part for tag in tags for part in PERSOON.child[tag].walk()]


def _namen(*parts: Part) -> frozenset[str]:
    return frozenset(part.naam for part in parts)


_IN_BOTH = _namen(
    PERSOON,
    *_parts("afgeleidAdministratief", "identificatienummers", "samengesteldeNaam", "geboorte", "geslachtsaanduiding"),
    *_parts("bijhouding", "overlijden", "naamgebruik", "adres", ONDERZOEK.tag, HANDELING.tag),
)
_NOT_OF_RELATED = ("samengesteldeNaam", "geboorte", "geslachtsaanduiding")

ZOEKRESULTAAT = _IN_BOTH | _namen(*_parts("migratie"))
MEDEBEWONER = _IN_BOTH | _namen(
    *_parts("onderCuratele"), *(part for part in _parts("kind", "ouder", "partner") if part.tag not in _NOT_OF_RELATED)
)
