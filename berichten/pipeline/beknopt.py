"""The short person of a zoekresultaat or a medebewoner."""

from collections.abc import Sequence

from berichten.catalogus import ONDERZOEK, PERSOON, Part
from berichten.persoon import Voorkomen, is_lapsed
from berichten.regels import Reason, Trace, Withheld

_R2385 = Reason("R2385", "the related person is not among the medebewoners")
_NO_ROOM = Reason("XSD", "this kind of message has room for one row, and a later one may be valid too")
_ROLLEN = [part for part in PERSOON.children if part.objecttype == "Betrokkenheid"]


def one_of_each(beeld: Voorkomen, trace: Trace | None, part: Part = PERSOON) -> Voorkomen:
    """Keep one row of each group. Of several that may be valid, the one without an end counts, else the latest."""
    delen = dict(beeld.delen)
    for tag, rows in beeld.delen.items():
        child = part.child[tag]
        if child is ONDERZOEK:
            continue
        if len(rows) > 1 and not (child.children and child.repeats):
            first, *others = sorted(rows, key=lambda row: "datumEindeGeldigheid" in row.waarden)
            rows = [first]
            if trace:
                for row in others:
                    trace(Withheld(child, row, _NO_ROOM))
        delen[tag] = [one_of_each(row, trace, child) for row in rows] if child.children else rows
    return Voorkomen(beeld.waarden, delen)


def bsns_of(persoon: Voorkomen) -> set[str]:
    """Give the present and earlier BSNs of a person. What one persoonslijst holds about another can lag behind."""
    rows = (row.waarden for row in persoon.rows("identificatienummers"))
    return {row["burgerservicenummer"] for row in rows if "burgerservicenummer" in row and not is_lapsed(row)}


def r2385_among(persoonslijst: Voorkomen, bsns: frozenset[str], trace: Trace | None) -> Voorkomen:
    """Leave out the relaties to others than these. It comes before the filter, which may hide the BSN."""

    def kept(part: Part, rows: Sequence[Voorkomen]) -> list[Voorkomen]:
        found = []
        for row in rows:
            if leads_to_one(part, row):
                found.append(row if part.objecttype == "Persoon" else pruned(row, part.children))
            elif trace:
                trace(Withheld(part, row, _R2385))
        return found

    def leads_to_one(part: Part, row: Voorkomen) -> bool:
        if part.objecttype == "Persoon":
            return not bsns.isdisjoint(bsns_of(row))
        return any(leads_to_one(child, each) for child in part.children for each in row.rows(child.tag))

    def pruned(owner: Voorkomen, children: Sequence[Part]) -> Voorkomen:
        for child in children:
            if child.objecttype and child.tag in owner.delen:
                owner = owner.with_rows(child, kept(child, owner.rows(child.tag)))
        return owner

    return pruned(persoonslijst, _ROLLEN)
