"""Which elements a question wants: a part of the mapping's tree, in its order."""

from collections.abc import Callable, Iterator
from functools import cache

from berichten.base import Node, local
from berichten.catalogus import PERSOON, Part
from berichten.stuf.faults import Fout
from berichten.stuf.mapping import NPS
from berichten.stuf.model import Element, Kind, Parts, attributes, parts_of
from berichten.stuf.namespaces import STUF

Scope = dict[Element, "Scope"]

_METAGEGEVENS = (Kind.ONDERZOEK, Kind.TIJDVAK, Kind.REGISTRATIE)
KERNGEGEVENS = frozenset(
    """inp.bsn inp.a-nummer geslachtsnaam voorvoegselGeslachtsnaam voorletters voornamen geslachtsaanduiding
    geboortedatum verblijfsadres aoa.identificatie wpl.woonplaatsNaam gor.openbareRuimteNaam aoa.postcode aoa.huisnummer
    aoa.huisletter aoa.huisnummertoevoeging inp.locatiebeschrijving sub.verblijfBuitenland lnd.landcode lnd.landnaam
    sub.adresBuitenland1 sub.adresBuitenland2 sub.adresBuitenland3 gerelateerde identificatie adresAanduidingGrp
    num.identificatie ogo.locatieAanduiding code omschrijving""".split()  # noqa: SIM905
)


def read_scope(node: Node | None, element: Element) -> Scope:
    """Read what a scope asks of an element. An object that names nothing gets its kerngegevens, and a group all."""
    named = None if node is None else node.get(STUF + "scope")
    if node is None or len(node) == 0 or not element.children:
        return _named(element, named or ("kerngegevens" if element.kind is Kind.OBJECT else "alles"))
    if named:
        raise Fout("StUF097", f"<{element.name}> has both", node)
    given = {local(child): child for child in node}
    if element.tag.startswith("StUF:"):  # A tijdvak is whole or not at all.
        return _named(element, "alles")
    return {
        child: read_scope(given.get(child.name), child)
        for child in element.children
        if child.kind is Kind.HISTORIE or (child.name in given and child.kind is not Kind.SILENT)
    }


@cache
def _named(element: Element, name: str) -> Scope:
    def is_wanted(child: Element) -> bool:
        if name == "kerngegevens" and child.kind is not Kind.HISTORIE:
            return child.name in KERNGEGEVENS
        return not ("ZonderMetagegevens" in name and child.kind in _METAGEGEVENS)

    return {
        child: _named(child, "kerngegevens" if child.name == "gerelateerde" and "Gerelateerden" in name else name)
        for child in element.children
        if child.kind is not Kind.SILENT and is_wanted(child)
    }


def narrowed(scope: Scope, keeps: Callable[[Element], bool]) -> Scope:
    """Give the values of the object itself that pass the test, in their groups."""
    found: Scope = {}
    for element, below in scope.items():
        if element.kind is Kind.GROUP and (kept := narrowed(below, keeps)):
            found[element] = kept
        elif element.kind is Kind.VALUE and keeps(element):
            found[element] = {}
    return found


def values_of(scope: Scope) -> Iterator[Element]:
    """Give the values that it names, at any depth."""
    for element, below in scope.items():
        yield from [element] if element.kind is Kind.VALUE else values_of(below)


def groups_of(scope: Scope) -> set[str]:
    """Give the groups of the object itself that these elements take their values from."""
    own = [each for element, below in scope.items() if not element.at for each in groups_of(below)]
    return {*own, *(source.partition(".")[0] for element in scope for source in element.sources if "/" not in source)}


def sources_of(scope: Scope, parts: Parts) -> Iterator[tuple[Part, str]]:
    """Every attribute of the register that is asked for."""
    for element, below in scope.items():
        yield from attributes(element.sources, parts)
        yield from sources_of(below, parts_of(element, parts))


def elements_by_source() -> dict[str, list[str]]:
    """Map the name of each attribute of the register to the paths of the StUF elements that are made from it."""
    found: dict[str, list[str]] = {}

    def visit(owner: Element, parts: Parts, above: str) -> None:
        for element in owner.children:
            for part, tag in attributes(dict.fromkeys([*element.sources, *element.listed, *element.refined_by]), parts):
                found.setdefault(part.element_naam(tag), []).append(above + element.name)
            visit(element, parts_of(element, parts), f"{above}{element.name}/")

    visit(NPS, (PERSOON,), "")
    return found
