"""The register keeps history for each group; StUF wants it for the object as a whole."""

from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from berichten.catalogus import MATERIELE_HISTORIE, Historie, Part
from berichten.persoon import Voorkomen, Waarden
from berichten.stuf.model import Element
from berichten.stuf.source import AANVANG, EINDE, View

_WITHOUT_HISTORY = frozenset(
    """sub.typering typering voorletters aanduidingNaamgebruik voornamenAanschrijving geslachtsnaamAanschrijving
    begindatumVerblijf inp.burgerlijkeStaat inp.datumInschrijving ing.datumVerkrijgingVerblijfstitel
    ing.datumVerliesVerblijfstitel inp.datumVestigingInNederland inp.datumVertrekUitNederland
    inp.datumOpschortingBijhouding inp.datumVerkrijging inp.datumVerlies beginRelatie eindRelatie
    """.split()  # noqa: SIM905
)
_BOOKKEEPING = {"voorkomenSleutel", *(attribuut.tag for attribuut in MATERIELE_HISTORIE)} - {AANVANG}


class Tijdvak(NamedTuple):
    """The rows that were valid together. An empty `begin` is unknown, and an empty `einde` is open."""

    begin: str
    einde: str
    view: View

    @classmethod
    def of(cls, view: View, groups: Collection[str]) -> "Tijdvak":
        """Give the period from the last change in these groups until the next."""
        rows = [view.rows[tag] for tag in groups if tag in view.rows]
        over = [row.waarden for tag in groups if tag not in view.rows for row in view.voorkomen.rows(tag)]
        starts = [row.get(AANVANG, "") for row in rows] + [row.get(EINDE, "") for row in over]
        return cls(max(starts, default=""), min((row[EINDE] for row in rows if EINDE in row), default=""), view)


def has_history(element: Element, groups: Collection[str]) -> bool:
    """Tell whether StUF keeps history of this element, and it comes from these groups alone."""
    own = {source.partition(".")[0] for source in element.sources}
    return bool(own) and own.issubset(groups) and element.name not in _WITHOUT_HISTORY


def material(part: Part, groups: Collection[str]) -> list[str]:
    return [tag for tag in groups if tag in part.child and part.child[tag].historie is Historie.MATERIEEL]


def timeline(view: View, groups: Collection[str]) -> list[Tijdvak]:
    """Give the periods of these groups, from the present one back. A partly unknown date counts as its first day."""
    history = {tag: [row.waarden for row in view.voorkomen.rows(tag)] for tag in groups}
    rows = [row for group in history.values() for row in group]
    ends = {row[EINDE] for row in rows if EINDE in row and row[EINDE] <= view.day}
    changes = sorted(ends | {row.get(AANVANG, "") for row in rows})
    past = [
        Tijdvak(begin, einde, view._replace(rows=valid))
        for begin, einde in pairwise(changes)
        if (valid := {tag: row for tag, group in history.items() if (row := _valid_on(begin, group))})
    ]
    present = Tijdvak.of(view, groups)
    return [present._replace(begin=max([present.begin, *changes])), *reversed(past)]


def joined(periods: Sequence[Tijdvak], shown: Sequence[Element]) -> list[Tijdvak]:
    """Join the periods that follow each other and are alike in the elements that are shown. The latest comes first."""
    found = [periods[0]]
    for period in periods[1:] if shown else ():
        later = found[-1]
        differing = [element for element in shown if element.value(period.view) != element.value(later.view)]
        if not differing and period.einde == later.begin:
            found[-1] = later._replace(begin=period.begin)
        elif not _only_lacks_an_address(period.view, shown, differing):
            found.append(period)
    return found


def _only_lacks_an_address(view: View, shown: Sequence[Element], differing: Sequence[Element]) -> bool:
    """Tell whether a period differs only in having no address, as between a birth and the first inschrijving."""
    adres = [element for element in shown if _group(element) == "adres" and element.name != "inp.adresHerkomst"]
    if not adres or any(element.value(view) for element in adres):
        return False
    return all(_group(element) == "adres" or _group(element) not in view.rows for element in differing)


def _group(element: Element) -> str:
    return element.sources[0].partition(".")[0]


def joined_addresses(adressen: Sequence[View], shown: Sequence[Element]) -> list[View]:
    """Join the addresses as relations, in the way that `joined` does for periods."""
    periods = [Tijdvak.of(each, ["adres"]) for each in adressen]
    found = periods[:1]
    for period in periods[1:]:
        later = found[-1]
        if period.einde == later.begin and all(each.value(period.view) == each.value(later.view) for each in shown):
            found[-1] = later._replace(begin=period.begin)
        else:
            found.append(period)
    return [each.view._replace(rows={"adres": each.view.rows["adres"] | {AANVANG: each.begin}}) for each in found]


def _valid_on(day: str, rows: list[Waarden]) -> Waarden | None:
    """Give the row that is valid on a day. If the start dates are hidden, that is the one that ends first."""
    valid = [row for row in rows if row.get(AANVANG, "") <= day < row.get(EINDE, "~")]
    return min(valid, key=lambda row: row.get(EINDE, "~"), default=None)


def corrections(view: View, formeel: Voorkomen, groups: Collection[str]) -> Iterator[Tijdvak]:
    """Give each lapsed row of this object, the last registered first. A row that only got its end is no correction."""
    key = view.voorkomen.waarden.get("objectSleutel")
    for owner in formeel.find(*view.part.path):
        if owner is formeel or (key and key == owner.waarden.get("objectSleutel")):
            lapsed = [(tag, row) for tag in sorted(groups) for row in _corrected([r.waarden for r in owner.rows(tag)])]
            for tag, row in sorted(lapsed, key=lambda each: each[1].get("tijdstipRegistratie", ""), reverse=True):
                yield Tijdvak(row.get(AANVANG, ""), row.get(EINDE, ""), view._replace(rows={tag: row}))


def _corrected(rows: list[Waarden]) -> Iterator[Waarden]:
    standing = [(_content(row), row.get(EINDE)) for row in rows if "tijdstipVerval" not in row]
    for row in rows:
        if "tijdstipVerval" in row:
            content = _content(row)
            if not any(content == other and row.get(EINDE) in (None, einde) for other, einde in standing):
                yield row


def _content(row: Waarden) -> Waarden:
    return {tag: value for tag, value in row.items() if tag not in _BOOKKEEPING}
