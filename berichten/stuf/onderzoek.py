"""Which onderzoeken are open, and what StUF calls the data that they are about."""

from collections.abc import Iterator

from berichten.catalogus import GEGEVEN_IN_ONDERZOEK, LO3_ONDERZOEK, ONDERZOEK, PERSOON, Part
from berichten.persoon import Voorkomen, Waarden
from berichten.pipeline import Plan, shown_under_onderzoek, subjects
from berichten.regels import ended_by
from berichten.stuf.source import EINDE, VERBINTENISSEN, View, part_at

_GROUPS = {
    'groepsnaam="Persoonsgegevens"': "identificatienummers samengesteldeNaam geboorte geslachtsaanduiding voornaam "
    "geslachtsnaamcomponent naamgebruik nummerverwijzing",
    'groepsnaam="Overlijden"': "overlijden",
    'groepsnaam="Verblijfsplaats"': "adres bijhouding migratie lo3Verblijfplaats lo3Vertrek lo3Vestiging",
    'groepsnaam="Nationaliteit"': "nationaliteit staatloos",
    'groepsnaam="Gezagsverhouding"': "onderCuratele derdeHeeftGezag",
    'groepsnaam="Inschrijving"': "inschrijving",
    'groepsnaam="Kiesrecht"': "uitsluitingKiesrecht deelnameEUVerkiezingen",
    'groepsnaam="Reisdocument"': "reisdocument signaleringMetBetrekkingTotVerstrekkenReisdocument",
    'elementnaam="aanduidingVerblijfstitel"': "verblijfsrecht",
    'elementnaam="aanduidingBijzonderNederlanderschap"': "behandeldAlsNederlander vastgesteldNietNederlander",
}
_ATTRIBUTE = {tag: f" {attribute}" for attribute, tags in _GROUPS.items() for tag in tags.split()}
_RELATIONS = ("adres", "nationaliteit", "kind/familierechtelijkeBetrekking/ouder", "ouder", *VERBINTENISSEN)
_MARRIAGE = "05"

Subjects = list[tuple[Part, Voorkomen]]


def investigated(beeld: Voorkomen, day: str, plan: Plan) -> Subjects:
    """Give what the onderzoeken that are open on `day` are about. Where LO3 has said that itself, its word counts."""
    found: Subjects = []
    for onderzoek in beeld.rows(ONDERZOEK.tag):
        if not any(_is_open(row, day) for row in onderzoek.rows("onderzoek")):
            continue
        if listed := onderzoek.rows(LO3_ONDERZOEK.tag):
            found += _as_listed(beeld, listed[0].waarden, plan)
        else:
            gegevens = onderzoek.rows(GEGEVEN_IN_ONDERZOEK.tag)
            found += [subject for gegeven in gegevens for subject in subjects(beeld, gegeven.waarden)]
    return found


def _as_listed(beeld: Voorkomen, onderzoek: Waarden, plan: Plan) -> Iterator[tuple[Part, Voorkomen]]:
    """Give each group that an LO3 onderzoek names, with the object that has it or would have it if it were filled."""
    relations = [
        (part_at(PERSOON, path), row)
        for path in _RELATIONS
        for row in beeld.find(*path.split("/"))
        if row.waarden.get("objectSleutel", "") == onderzoek.get("objectSleutelGegeven") and EINDE not in row.waarden
    ]
    for named in shown_under_onderzoek(onderzoek, plan):
        part = named.part
        if part.parent is PERSOON and named.categorie != _MARRIAGE:  # The name in use only borrows from a marriage.
            yield part, beeld
        for kind, relation in relations:
            if kind and part.path[: len(kind.path)] == kind.path:
                yield from ((part, owner) for owner in relation.find(*part.path[len(kind.path) : -1]) or [relation])


def _is_open(row: Voorkomen, day: str) -> bool:
    return row.waarden.get("datumAanvang", "") <= day < row.waarden.get("datumEinde", "~")


def marks(view: View, found: Subjects, *, is_relation: bool) -> list[str]:
    """Give the attributes of each `inOnderzoek` of an object.

    A person has one for each group, and a relation just one.
    """
    if not found:
        return []
    own = {id(each) for each in view.voorkomen.flatten()}
    inside = [(part, row) for part, row in found if id(row) in own]
    return [""] * bool(inside) if is_relation else list(dict.fromkeys(_groups(view, inside)))


def _groups(view: View, found: Subjects) -> Iterator[str]:
    for part, row in found:
        if part.parent is view.part and part.tag in _ATTRIBUTE and not ended_by(row.waarden.get(EINDE), view.day):
            yield _ATTRIBUTE[part.tag]
