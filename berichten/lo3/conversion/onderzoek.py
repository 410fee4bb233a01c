"""Group 83: the data of a row is under investigation. Each such row gives an onderzoek on the rows made from it."""

from collections.abc import Iterator
from functools import cache

from berichten.catalogus import GEGEVEN_IN_ONDERZOEK, ONDERZOEK, RUBRIEKEN, Part
from berichten.lo3.conversion import values
from berichten.lo3.conversion.builder import Builder
from berichten.lo3.conversion.persoon import Made
from berichten.lo3.conversion.stapel import Row
from berichten.lo3.conversion.values import END
from berichten.persoon import Voorkomen, Waarden

_WHOLE_CATEGORY = ("0000", "9999")  # 089999: it has been established that the person does not live at this address.


def onderzoeken(builder: Builder) -> Made:
    """To be made last, when each LO3 row knows what became of it."""
    registration = Row("c07", {}, is_actueel=True, received=builder.stamp)  # 86.10 does not date an onderzoek.
    for row in builder.under_onderzoek():
        gegevens = [Voorkomen(builder.standing(GEGEVEN_IN_ONDERZOEK, registration, each)) for each in _gegevens(row)]
        if gegevens:
            own = builder.current(ONDERZOEK.child["onderzoek"], registration, _onderzoek(row))
            delen = {"onderzoek": own, GEGEVEN_IN_ONDERZOEK.tag: gegevens}
            yield ONDERZOEK.tag, [Voorkomen({"objectSleutel": builder.new_key()}, delen)]


def _onderzoek(row: Row) -> Waarden:
    waarden = {"datumAanvang": row.first_date("e8320"), "omschrijving": f"Conversie GBA: {row.rij['e8310']}"}
    if einde := row.get("e8330", values.datum):
        return waarden | {"datumEinde": einde, "statusNaam": "Afgesloten"}
    return waarden | {"statusNaam": "In uitvoering"}


def _gegevens(row: Row) -> Iterator[Waarden]:
    """83.10 is a rubriek, with zeros for a whole group or category. One that names nothing in this row is ignored."""
    aanduiding, categorie = row.rij["e8310"], row.categorie[1:]
    if not (len(aanduiding) == 6 and aanduiding.isascii() and aanduiding.isdigit()):
        return
    if int(aanduiding[:2]) not in (int(categorie), int(categorie) + 50):
        return
    for part, waarden in row.made:
        yield from (
            _about(part, waarden, tag) for tag in _attributes(categorie, aanduiding[2:], part) if tag in waarden
        )
    for part, waarden in row.ended:
        if _attributes(categorie, aanduiding[2:], part):
            yield _about(part, waarden, END)


def _about(part: Part, waarden: Waarden, tag: str) -> Waarden:
    key = "objectSleutel" if part.by_tag[tag].identiteit else "voorkomenSleutel"
    return {"elementNaam": part.element_naam(tag), f"{key}Gegeven": waarden[key]}


@cache
def _attributes(categorie: str, element: str, part: Part) -> list[str]:
    def is_meant(own: str) -> bool:
        if element in _WHOLE_CATEGORY:
            return own < "80"  # Not the groups that only administer the row.
        return own.replace(".", "") == element or own[:2] + "00" == element

    meant = [each for each in RUBRIEKEN if each.categorie == categorie and each.part.naam == part.naam]
    return list(dict.fromkeys(tag for each in meant if is_meant(each.element) for tag in each.tags))
