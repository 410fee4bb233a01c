"""What StUF should say of an LO3 list, read from the list's own cells. Nothing here uses the conversion."""

from collections.abc import Callable
from typing import NamedTuple

from tests.berichten.stuf.vragen import below, says

EMPTY, UNKNOWN, WITHHELD = "(geenWaarde)", "(waardeOnbekend)", "(nietGeautoriseerd)"
TITLES = {
    **{"B": "Baron", "BS": "Barones", "G": "Graaf", "GI": "Gravin", "H": "Hertog", "HI": "Hertogin", "R": "Ridder"},
    **{"M": "Markies", "MI": "Markiezin", "P": "Prins", "PS": "Prinses", "JH": "Jonkheer", "JV": "Jonkvrouw"},
}
DATES = ("03.10", "06.10", "07.10", "08.10", "09.20", "10.30", "13.20", "14.20", "39.20", "39.30", "62.10", "67.10")


def table(text):
    """From lines of a path and an element, such as `inp.bsn 01.20`."""
    return dict(line.split() for line in text.replace(";", "\n").splitlines() if line.strip())


def under(prefix, paths):
    return {f"{prefix}/{path}": element for path, element in paths.items()}


WHO = table("""
    inp.a-nummer 01.10; inp.bsn 01.20; voornamen 02.10; adellijkeTitelPredikaat 02.20; voorvoegselGeslachtsnaam 02.30
    geslachtsnaam 02.40; geboortedatum 03.10; inp.geboorteplaats 03.20; inp.geboorteLand 03.30
""")
SEX = {"geslachtsaanduiding": "04.10"}
HOUSE = table("""
    gor.straatnaam 11.10; gor.openbareRuimteNaam 11.15; aoa.huisnummer 11.20; aoa.huisletter 11.30
    aoa.huisnummertoevoeging 11.40; wpl.woonplaatsNaam 11.70
""")
OWN = {
    "01": {**WHO, **SEX, "aanduidingNaamgebruik": "61.10"},
    "06": table("overlijdensdatum 08.10; inp.overlijdenplaats 08.20; inp.overlijdenLand 08.30"),
    "07": table(
        "inp.datumOpschortingBijhouding 67.10; inp.redenOpschortingBijhouding 67.20; inp.indicatieGeheim 70.10"
    ),
    "08": table("""
        inp.gemeenteVanInschrijving 09.10; inp.datumInschrijving 09.20; inp.adresHerkomst 10.10; inp.emigratieLand 13.10
        inp.datumVertrekUitNederland 13.20; inp.immigratieLand 14.10; inp.datumVestigingInNederland 14.20
    """),
    "10": table("""
        vbt.aanduidingVerblijfstitel 39.10; ing.datumVerliesVerblijfstitel 39.20
        ing.datumVerkrijgingVerblijfstitel 39.30
    """),
    "11": table("ing.indicatieGezagMinderjarige 32.10; ing.indicatieCurateleRegister 33.10"),
    "13": table("ing.aanduidingEuropeesKiesrecht 31.10; ing.aanduidingUitgeslotenKiesrecht 38.10"),
    "04": table("inp.aanduidingBijzonderNederlanderschap 65.10"),
    "12": table("inp.signaleringReisdocument 36.10"),
}
HOME = {
    **under("verblijfsadres", HOUSE | table("aoa.postcode 11.60; aoa.identificatie 11.90")),
    **under("verblijfsadres", table("inp.locatiebeschrijving 12.10; begindatumVerblijf 10.30")),
    **under("inp.verblijftIn/gerelateerde", table("identificatie 11.80; gem.gemeenteCode 09.10")),
    **under(
        "inp.verblijftIn/gerelateerde/adresAanduidingGrp",
        HOUSE | table("aoa.postcode 11.60; num.identificatie 11.90; ogo.locatieAanduiding 12.10"),
    ),
}
MAIL = under("sub.correspondentieAdres", HOUSE | table("postcode 11.60; aoa.identificatie 11.90"))
ABROAD = under(
    "sub.verblijfBuitenland",
    table("lnd.landcode 13.10; sub.adresBuitenland1 13.30; sub.adresBuitenland2 13.40; sub.adresBuitenland3 13.50"),
)
PARENT = under("gerelateerde", WHO | SEX) | {"datumIngangFamilierechtelijkeBetrekking": "62.10"}
MARRIAGE = under("gerelateerde", WHO | SEX) | table("""
    datumSluiting 06.10; plaatsSluiting 06.20; landSluiting 06.30; datumOntbinding 07.10; plaatsOntbinding 07.20
    landOntbinding 07.30; redenOntbinding 07.40; soortVerbintenis 15.10
""")
NATIONALITY = table("gerelateerde/code 05.10; inp.redenVerkrijging 63.10; inp.datumVerkrijging 85.10")
RELATIONS = {
    "inp.heeftAlsOuders": (("02", "03"), PARENT),
    "inp.heeftAlsEchtgenootPartner": (("05",), MARRIAGE),
    "inp.heeftAlsKinderen": (("09",), under("gerelateerde", WHO)),
    "inp.heeftAlsNationaliteit": (("04",), NATIONALITY),
}
GROUP_UNDER_ONDERZOEK = {"01": "Persoonsgegevens", "06": "Overlijden", "08": "Verblijfsplaats", "04": "Nationaliteit"}


def key(element):
    return "e" + element.replace(".", "")


def spelled(element, cell):
    """A cell as StUF writes it."""
    if cell == ".":
        return UNKNOWN
    if element in (*DATES, "85.10"):
        year, month, day = cell[:4], cell[4:6], cell[6:]
        if day != "00":
            return cell
        return "00010101 J" if year == "0000" else f"{year}0101 M" if month == "00" else f"{year}{month}01 D"
    return TITLES[cell] if element == "02.20" else cell.lstrip("0") or "0" if element == "11.20" else cell


class Difference(NamedTuple):
    """One element that does not say what its cell says. A whole relation that is missing or extra has no `element`."""

    path: str
    categorie: str
    element: str | None
    answer: str | None
    row: dict
    is_named: Callable[[str], bool]

    @property
    def name(self):
        return self.path.rpartition("/")[2]

    @property
    def cell(self):
        return self.row.get(key(self.element)) if self.element else None

    @property
    def history(self):
        return [old for old in self.row.get("historie", ()) if "e8410" not in old]


def has(row, *groups):
    return any(name[1:3] in groups for name in row)


class Comparison(NamedTuple):
    """One list against one answer. `is_named` tells whether the partner has the right to a rubriek."""

    lijst: dict
    is_named: Callable[[str], bool]

    def differences(self, persoon):
        for categorie, paths in OWN.items():
            stacks = self.lijst.get(f"c{categorie}", ())
            row = next((each for each in stacks if each.keys() & set(map(key, paths.values()))), {})
            yield from self.cells(persoon, categorie, paths, row)
        adres = self.lijst.get("c08", [{}])[0]
        if "e1310" in adres if has(adres, "13") else has(adres, "10", "11", "12"):
            kind = ABROAD if has(adres, "13") else MAIL if adres.get("e1010") == "B" else HOME
            yield from self.cells(persoon, "08", kind, adres)
        for name in RELATIONS:
            yield from self.relations(persoon, name)
        yield from self.onderzoeken(persoon)

    def cells(self, node, categorie, paths, row):
        for path, element in paths.items():
            answer, cell = next(map(says, below(node, path)), None), row.get(key(element))
            right = [spelled(element, cell)] if cell else [EMPTY, UNKNOWN]
            if answer not in (right if self.is_named(f"{categorie}.{element}") else [WITHHELD, None]):
                yield Difference(path, categorie, element, answer, row, self.is_named)

    def relations(self, persoon, name):
        """Each stack that names somebody or something is compared with the relation that is most like it."""
        categories, paths = RELATIONS[name]
        nodes = [each for each in below(persoon, name) if len(each)]
        groups = {element[:2] for element in paths.values()} - {"63", "85"}
        stacks = [(each, row) for each in categories for row in self.lijst.get(f"c{each}", ()) if has(row, *groups)]
        if not any(self.is_named(f"{categories[0]}.{element}") for element in paths.values()):
            stacks = []
        pairs = {
            (place, node): [*self.cells(node, categorie, paths, row), *self.marked(node, categorie, row)]
            for place, (categorie, row) in enumerate(stacks)
            for node in nodes
        }
        left = dict(enumerate(stacks))
        for (place, node), differences in sorted(pairs.items(), key=lambda pair: len(pair[1])):
            if place in left and node in nodes:
                del left[place]
                nodes.remove(node)
                yield from differences
        yield from (Difference(name, categorie, None, None, row, self.is_named) for categorie, row in left.values())
        yield from (Difference(name, categories[0], None, "a relation", {}, self.is_named) for _ in nodes)

    def is_investigated(self, categorie, row):
        """Whether the row has an open onderzoek on a rubriek of the partner, filled or not."""
        aanduiding = row.get("e8310", "")
        if aanduiding[:2] != categorie or "e8330" in row:
            return False
        groep, element = aanduiding[2:4], aanduiding[4:]
        pattern = "*" if groep in ("00", "99") else f"{groep}.*" if element == "00" else f"{groep}.{element}"
        return self.is_named(f"{categorie}.{pattern}")

    def marked(self, relation, categorie, row):
        answer = says(below(relation, "inOnderzoek")[0])
        if (answer == "J") != self.is_investigated(categorie, row):
            yield Difference("inOnderzoek", categorie, "83.10", answer, row, self.is_named)

    def onderzoeken(self, persoon):
        marked = {each.get("groepsnaam") for each in below(persoon, "inOnderzoek") if each.text == "J"}
        for categorie, groep in GROUP_UNDER_ONDERZOEK.items():
            rows = self.lijst.get(f"c{categorie}", ())
            if (groep in marked) != any(self.is_investigated(categorie, row) for row in rows):
                row = next((each for each in rows if "e8310" in each), rows[0] if rows else {})
                yield Difference(
                    "inOnderzoek", categorie, "83.10", "J" if groep in marked else EMPTY, row, self.is_named
                )
