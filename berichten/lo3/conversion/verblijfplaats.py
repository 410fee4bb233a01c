"""Category 08: the address, migrations, and who keeps the list."""

from berichten.catalogus import PERSOON
from berichten.lo3.conversion.builder import Builder
from berichten.lo3.conversion.persoon import Made
from berichten.lo3.conversion.stapel import Row, Stapel, in_order, periods
from berichten.lo3.conversion.values import NEDERLAND
from berichten.persoon import Voorkomen, Waarden

_ADRES, _BIJHOUDING, _MIGRATIE = (PERSOON.child[tag] for tag in ("adres", "bijhouding", "migratie"))
_ONVERWERKT = PERSOON.child["onverwerktDocumentAanwezig"]
_STRAAT = "afgekorteNaamOpenbareRuimte"
_BESIDE_THE_PLACE = {
    "soortCode",
    "redenWijzigingCode",
    "aangeverAdreshoudingCode",
    "datumAanvangAdreshouding",
    "gemeenteCode",
}


def verblijfplaats(builder: Builder) -> Made:
    rows = next(iter(builder.stapels("c08")), ())
    yield _BIJHOUDING.tag, _bijhouding(builder, rows)
    if rows:
        found = periods(rows, _begin_of_adres)
        yield _ADRES.tag, builder.history(_ADRES, found, _adres)
        yield _ONVERWERKT.tag, builder.history(_ONVERWERKT, found)
        if migrations := _migrations(rows):
            yield _MIGRATIE.tag, builder.history(_MIGRATIE, periods(migrations, _begin_of_migratie), _migratie)


def _begin_of_adres(row: Row) -> str:
    return row.first_date("e1320") if "e1320" in row.rij else row.geldig


def _abroad(waarden: Waarden) -> Waarden:
    """Move a lone second line of an address abroad to the first, where the BRP has a place name."""
    if [tag for tag in waarden if tag.startswith("buitenlandsAdres")] == ["buitenlandsAdresRegel2"]:
        waarden["buitenlandsAdresRegel1"] = waarden.pop("buitenlandsAdresRegel2")
    return waarden


def _adres(row: Row) -> Waarden:
    waarden = row.read(_ADRES)
    if row.has("13"):
        waarden.pop("gemeenteCode", None)
        return {"soortCode": "W", **_abroad(waarden)}
    if not row.has("10", "11", "12"):  # An afnemer's row. The gemeente alone may be where an emigrant last lived.
        return {}
    if waarden.get(_STRAAT) == "." and waarden.keys() - _BESIDE_THE_PLACE == {_STRAAT}:  # An unknown address.
        del waarden[_STRAAT]
    return waarden | {"landGebiedCode": NEDERLAND}


def _migrations(rows: Stapel) -> Stapel:
    """Give the rows that make the migrations. Of addresses abroad that follow each other, only the first is one."""
    if not any(row.has("13", "14") for row in rows):
        return ()
    kept: list[Row] = []
    for row in in_order(rows):
        if not (row.has("13") and kept and kept[-1].has("13")):
            kept.append(row)
        elif "e8510" not in row.rij and row.rij.get("e1320") == kept[-1].rij.get("e1320"):
            kept[-1] = row  # No date tells the two apart, so the newer row says the same thing better.
    others = [row for row in rows if row in kept[:-1] or (row.is_onjuist and row.has("14"))]
    return [kept[-1], *others]


def _begin_of_migratie(row: Row) -> str:
    return row.first_date("e1320", "e1420") if row.has("13", "14") else row.geldig


def _migratie(row: Row) -> Waarden:
    if row.has("13"):
        land = {"landGebiedCode": row.read(_ADRES)["landGebiedCode"]} if "e1310" in row.rij else {}
        return _abroad(row.read(_MIGRATIE)) | land | {"soortCode": "E"}
    if row.has("14"):  # The row's reason is that of the latest move, which need not be the immigration.
        land = {tag: value for tag, value in row.read(_MIGRATIE).items() if tag == "landGebiedCode"}
        return {"soortCode": "I", **land}
    return {}


def _begin_of_bijhouding(row: Row) -> str:
    return row.first_date("e0920", "e6710")


def _bijhouding(builder: Builder, rows: Stapel) -> list[Voorkomen]:
    """Convert the gemeenten of category 08 and the opschorting of category 07, as one stack."""
    gemeenten = [row for row in rows if row.has("09")] if rows and rows[0].has("09") else []
    opschorting = builder.inschrijving
    reden = opschorting.read(_BIJHOUDING).get("nadereBijhoudingsaardCode")
    since = _begin_of_bijhouding(opschorting)
    stack = gemeenten
    if reden:
        has_moved_since = bool(gemeenten) and "e6710" in opschorting.rij and _begin_of_bijhouding(gemeenten[0]) > since
        stack = [*gemeenten[:1], opschorting, *gemeenten[1:]] if has_moved_since else [opschorting, *gemeenten]
    if not stack:
        return []
    found = periods(stack, _begin_of_bijhouding)

    def gemeente_at_opschorting() -> Waarden:
        if stack[0] is opschorting:
            return gemeenten[0].read(_BIJHOUDING) if gemeenten else {}
        before = [each for each in found if each.row is not opschorting and not each.is_void and each.begin < since]
        return max(before, key=lambda each: each.begin, default=found[0]).row.read(_BIJHOUDING)

    def content(row: Row) -> Waarden:
        gemeente = gemeente_at_opschorting() if row is opschorting else row.read(_BIJHOUDING)
        if row is stack[0] or row is opschorting or (reden and _begin_of_bijhouding(row) > since):
            nadere = reden or "A"
        else:
            nadere = "?"  # Category 07 has no history, so we cannot tell whether the list was kept up then.
        return {"bijhoudingsaardCode": "?", **gemeente, "nadereBijhoudingsaardCode": nadere}

    return builder.history(_BIJHOUDING, found, content)
