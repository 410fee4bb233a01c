"""The baseline for the core: the same rules in the obvious way, on an lxml tree. Parse, remove, sort, serialise."""

from lxml import etree

from berichten.autorisatie import Rechten
from berichten.base import BRP, NAMESPACE, Node, earliest, latest
from berichten.catalogus import HANDELING, ONDERZOEK, PERSOON, Autorisatiesoort, Part
from berichten.persoon import ACTIE_REFERENCES

_NS = {"b": NAMESPACE}
_ABO = etree.XPath(
    "b:*/b:administratieveHandeling[.//b:rechtsgrondomschrijving]//b:actie/@b:objectSleutel", namespaces=_NS
)
_CONTAINERS = {BRP + part.container for part in PERSOON.walk() if part.container}
_REFERENCES = [BRP + tag for tag in ACTIE_REFERENCES]


class DomFilter:
    """For an afnemer without a history filter, and persons without marks of the migration."""

    def __init__(self, rechten: Rechten) -> None:
        self.rechten = rechten
        self.allowed = {part: {BRP + tag for tag in part.by_tag if self._allows(part, tag)} for part in PERSOON.walk()}
        self.wanted = {part for part in PERSOON.walk() if self._wants(part)}

    def _allows(self, part: Part, tag: str) -> bool:
        if part.by_tag[tag].autorisatie is not Autorisatiesoort.VIA_GROEP:
            return part.element_naam(tag) in self.rechten.attributen
        if tag in ACTIE_REFERENCES:
            return part.groep in self.rechten.verantwoording
        return not (part.groep and tag.startswith("tijdstip")) or part.groep in self.rechten.formele_historie

    def _wants(self, part: Part) -> bool:
        if HANDELING.tag in part.path:
            return part.tag != "gedeblokkeerdeMelding"
        if part.naam == "FamilierechtelijkeBetrekking.Standaard":
            return part.groep in self.rechten.formele_historie
        return any(
            attribuut.autorisatie is not Autorisatiesoort.VIA_GROEP and self._allows(each, attribuut.tag)
            for each in part.walk()
            for attribuut in each.attributen
        )

    def __call__(self, stored: bytes) -> bytes:
        persoon = etree.fromstring(stored)
        self._filter(persoon, PERSOON, set(_ABO(persoon)))
        _onderzoeken(persoon)
        _verantwoording(persoon)
        for container in list(persoon.iter(*_CONTAINERS)):
            if len(container) == 0 and container.text is None:
                _remove(container)
        return etree.tostring(persoon, encoding="UTF-8")

    def _filter(self, node: Node, part: Part, abo: set[str]) -> None:
        by_law = abo and any(node.findtext(tag) in abo for tag in _REFERENCES)
        for child in list(node):
            tag = str(child.tag)[len(BRP) :]
            if tag in part.by_tag:
                if child.tag not in self.allowed[part] and not (by_law and child.tag in _REFERENCES):
                    node.remove(child)
                continue
            for row in [child] if tag in part.child else list(child):
                kind = part.child[str(row.tag)[len(BRP) :]]
                if kind in self.wanted and self._keeps(row, kind):
                    self._filter(row, kind, abo)
                else:
                    _remove(row)
        for kind in part.children:
            holder = node.find(BRP + kind.container) if kind.container else node
            if holder is not None and len(rows := holder.findall(BRP + kind.tag)) > 1:
                place = holder.index(rows[0])
                holder[place : place + len(rows)] = _sorted(rows, kind)

    def _keeps(self, row: Node, part: Part) -> bool:
        if not part.groep:
            return True
        lapsed, ended = row.findtext(BRP + "tijdstipVerval"), row.findtext(BRP + "datumEindeGeldigheid")
        if (lapsed and part.groep not in self.rechten.formele_historie) or (
            ended and part.groep not in self.rechten.materiele_historie
        ):
            return False
        if ended and part.naam.startswith("Gerelateerde") and ".Persoon." in part.naam:
            own = list(row.iterancestors())[4]
            starts = own.xpath(".//b:relatie/b:datumAanvang | .//b:ouderschap/b:datumAanvangGeldigheid", namespaces=_NS)
            return not starts or latest(ended) > earliest(starts[0].text)
        return True


def _remove(node: Node) -> None:
    parent = node.getparent()
    assert parent is not None
    parent.remove(node)


def _id(node: Node) -> int:
    return int(node.get(BRP + "objectSleutel", 0))


def _sorted(rows: list[Node], part: Part) -> list[Node]:
    if part is HANDELING:
        return sorted(rows, key=lambda row: (row.findtext(BRP + "tijdstipRegistratie", ""), -_id(row)), reverse=True)
    if HANDELING.tag in part.path:
        return sorted(rows, key=lambda row: (row.find(BRP + "rechtsgrondomschrijving") is not None, _id(row)))
    if part is ONDERZOEK:
        return sorted(rows, key=lambda row: (row.findtext(f".//{BRP}datumAanvang", ""), -_id(row)))
    history = ("tijdstipVerval", "~"), ("datumAanvangGeldigheid", ""), ("datumEindeGeldigheid", "~")
    rows.sort(key=lambda row: [_id(row), *(row.findtext(BRP + tag, none) for tag, none in history)], reverse=True)
    return sorted(rows, key=lambda row: [row.findtext(BRP + tag, "") for tag in part.sort_by])


def _onderzoeken(persoon: Node) -> None:
    for onderzoek in persoon.findall(f"{BRP}onderzoeken/{BRP}onderzoek"):
        keys = set(persoon.xpath("//@b:voorkomenSleutel | //@b:objectSleutel", namespaces=_NS))
        for gegeven in onderzoek.findall(f".//{BRP}gegevenInOnderzoek"):
            key = gegeven.findtext(BRP + "voorkomenSleutelGegeven") or gegeven.findtext(BRP + "objectSleutelGegeven")
            if key not in keys:
                _remove(gegeven)
        if onderzoek.find(f".//{BRP}gegevenInOnderzoek") is None:
            _remove(onderzoek)


def _verantwoording(persoon: Node) -> None:
    cited = {reference.text for reference in persoon.iter(*_REFERENCES)}
    for handeling in list(persoon.iter(BRP + HANDELING.tag)):
        for actie in list(handeling.iter(BRP + "actie")):
            if actie.get(BRP + "objectSleutel") not in cited:
                _remove(actie)
        links = {bron.get(BRP + "referentieID") for bron in handeling.iter(BRP + "bron")}
        for bron in handeling.findall(f"{BRP}bronnen/{BRP}bron"):
            if bron.get(BRP + "communicatieID") not in links:
                _remove(bron)
        if handeling.find(f".//{BRP}actie") is None:
            _remove(handeling)
