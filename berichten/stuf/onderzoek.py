"""Which onderzoeken are open, and what StUF calls the data that they are about."""

from collections.abc import Iterator

from berichten.catalogus import GEGEVEN_IN_ONDERZOEK, ONDERZOEK, Part
from berichten.persoon import Voorkomen
from berichten.pipeline import subjects
from berichten.regels import ended_by
from berichten.stuf.source import EINDE, Bron

_GROUPS = {
    'groepsnaam="Persoonsgegevens"': "identificatienummers samengesteldeNaam geboorte geslachtsaanduiding voornaam "
    "geslachtsnaamcomponent naamgebruik nummerverwijzing",
    'groepsnaam="Overlijden"': "overlijden",
    'groepsnaam="Verblijfsplaats"': "adres bijhouding migratie",
    'groepsnaam="Nationaliteit"': "nationaliteit staatloos",
    'groepsnaam="Gezagsverhouding"': "onderCuratele derdeHeeftGezag",
    'groepsnaam="Inschrijving"': "inschrijving",
    'groepsnaam="Kiesrecht"': "uitsluitingKiesrecht deelnameEUVerkiezingen",
    'groepsnaam="Reisdocument"': "reisdocument signaleringMetBetrekkingTotVerstrekkenReisdocument",
    'elementnaam="aanduidingVerblijfstitel"': "verblijfsrecht",
    'elementnaam="aanduidingBijzonderNederlanderschap"': "behandeldAlsNederlander vastgesteldNietNederlander",
}
_ATTRIBUTE = {tag: f" {attribute}" for attribute, tags in _GROUPS.items() for tag in tags.split()}

Subjects = list[tuple[Part, Voorkomen]]


def investigated(beeld: Voorkomen, day: str) -> Subjects:
    """What the onderzoeken that are open on `day` are about."""
    return [
        subject
        for onderzoek in beeld.rows(ONDERZOEK.tag)
        if any(_is_open(row, day) for row in onderzoek.rows("onderzoek"))
        for gegeven in onderzoek.rows(GEGEVEN_IN_ONDERZOEK.tag)
        for subject in subjects(beeld, gegeven.waarden)
    ]


def _is_open(row: Voorkomen, day: str) -> bool:
    return row.waarden.get("datumAanvang", "") <= day < row.waarden.get("datumEinde", "~")


def marks(bron: Bron, found: Subjects, *, is_relation: bool) -> list[str]:
    """The attributes of each `inOnderzoek` of an object. A person has one for each group, and a relation just one."""
    if not found:
        return []
    own = {id(each) for each in bron.voorkomen.flatten()}
    inside = [(part, row) for part, row in found if id(row) in own]
    return [""] * bool(inside) if is_relation else list(dict.fromkeys(_groups(bron, inside)))


def _groups(bron: Bron, found: Subjects) -> Iterator[str]:
    for part, row in found:
        if part.parent is bron.part and part.tag in _ATTRIBUTE and not ended_by(row.waarden.get(EINDE), bron.day):
            yield _ATTRIBUTE[part.tag]
