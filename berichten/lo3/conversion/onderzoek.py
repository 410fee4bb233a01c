"""Group 83: the data of a row is under investigation. Each such row gives an onderzoek on the rows made from it."""

from collections.abc import Iterator

from berichten.catalogus import GEGEVEN_IN_ONDERZOEK, LO3_ONDERZOEK, ONDERZOEK, Part, investigated_by
from berichten.lo3.conversion import values
from berichten.lo3.conversion.builder import Builder
from berichten.lo3.conversion.persoon import Made
from berichten.lo3.conversion.stapel import Row
from berichten.lo3.conversion.values import END
from berichten.persoon import Voorkomen, Waarden

_AANDUIDING = LO3_ONDERZOEK.by_tag["aanduiding"].type
_RELATIVES = ("c02", "c03", "c05", "c09")
_OTHER_RELATIONS = ("adres", "nationaliteit", "staatloos")


def onderzoeken(builder: Builder) -> Made:
    """Make the onderzoeken. They come last, when each LO3 row knows what became of it."""
    registration = Row("c07", {}, is_actueel=True, received=builder.stamp)  # 86.10 does not date an onderzoek.
    for row in filter(_names_its_own_category, builder.under_onderzoek()):
        gegevens = [Voorkomen(builder.standing(GEGEVEN_IN_ONDERZOEK, registration, each)) for each in _gegevens(row)]
        as_listed = builder.current(LO3_ONDERZOEK, registration, _as_listed(row))
        if gegevens or as_listed:
            own = builder.current(ONDERZOEK.child["onderzoek"], registration, _onderzoek(row))
            delen = {"onderzoek": own, GEGEVEN_IN_ONDERZOEK.tag: gegevens, LO3_ONDERZOEK.tag: as_listed}
            filled = {tag: rows for tag, rows in delen.items() if rows}
            yield ONDERZOEK.tag, [Voorkomen({"objectSleutel": builder.new_key()}, filled)]


def _names_its_own_category(row: Row) -> bool:
    aanduiding, categorie = row.rij["e8310"], int(row.categorie[1:])
    return bool(_AANDUIDING.fits.fullmatch(aanduiding)) and int(aanduiding[:2]) in (categorie, categorie + 50)


def _as_listed(row: Row) -> Waarden:
    """Give the 83.10 of a current row, with the key of the relative, address or nationality that was made from it."""
    if not (row.is_actueel and investigated_by(row.rij["e8310"])) or (row.categorie in _RELATIVES and not row.relation):
        return {}
    others = (waarden for part, waarden in row.made if part.tag in _OTHER_RELATIONS)
    relation = row.relation.waarden if row.relation else next(others, None)
    return {"aanduiding": row.rij["e8310"], **({"objectSleutelGegeven": relation["objectSleutel"]} if relation else {})}


def _onderzoek(row: Row) -> Waarden:
    waarden = {"datumAanvang": row.first_date("e8320"), "omschrijving": f"Conversie GBA: {row.rij['e8310']}"}
    if einde := row.get("e8330", values.datum):
        return waarden | {"datumEinde": einde, "statusNaam": "Afgesloten"}
    return waarden | {"statusNaam": "In uitvoering"}


def _gegevens(row: Row) -> Iterator[Waarden]:
    """Point at each filled attribute that the row's 83.10 names, and at the end of a row that it only ends."""
    named = investigated_by(row.rij["e8310"])

    def tags_of(part: Part) -> list[str]:
        return list(dict.fromkeys(tag for each in named if each.part.naam == part.naam for tag in each.tags))

    for part, waarden in row.made:
        yield from (_about(part, waarden, tag) for tag in tags_of(part) if tag in waarden)
    for part, waarden in row.ended:
        if tags_of(part):
            yield _about(part, waarden, END)


def _about(part: Part, waarden: Waarden, tag: str) -> Waarden:
    key = "objectSleutel" if part.by_tag[tag].identiteit else "voorkomenSleutel"
    return {"elementNaam": part.element_naam(tag), f"{key}Gegeven": waarden[key]}
