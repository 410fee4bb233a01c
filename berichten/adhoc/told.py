"""What a reply tells of a person and what it leaves out, in the terms of the protocollering and of `--explain`."""

from collections.abc import Iterator
from functools import cache, lru_cache

from berichten.adhoc.cut import ONJUIST, cut
from berichten.adhoc.messages import Place, place_of
from berichten.autorisatie import Dienstbundel, Lijstrechten
from berichten.catalogus import HANDELING, ONDERZOEK, RUBRIEKEN
from berichten.lo3 import HISTORIE, Lijst, is_stillborn, rubriek
from berichten.regels import Reason

_PART_OF_GROUP = {"83": ONDERZOEK.tag} | dict.fromkeys(("81", "82", "85", "86", "88"), HANDELING.tag)


def _elements(lijst: Lijst) -> set[Place]:
    """The places at which a list has a value."""
    return {
        Place(categorie, element, row is not stapel)
        for categorie in lijst
        for stapel in lijst[categorie]
        for row in (stapel, *stapel.get(HISTORIE, ()))
        for element in row
        if element != HISTORIE
    }


def parts_told(lijst: Lijst) -> list[str]:
    """The tags of the parts of a person that the values in a list belong to."""
    parts: set[str] = set()
    for categorie, stapels in lijst.items():
        rows = (row for stapel in stapels for row in (stapel, *stapel.get(HISTORIE, ())))
        parts |= _parts(categorie, frozenset().union(*rows))
    return sorted(parts)


@lru_cache(maxsize=4096)
def _parts(categorie: str, elements: frozenset[str]) -> set[str]:
    return {_part(categorie, element) for element in elements - {HISTORIE}}


@cache
def _part(categorie: str, element: str) -> str:
    """The part that an element belongs to. If no attribute is made of it, that is the first part of its category."""
    of_categorie = [each for each in RUBRIEKEN if each.categorie == categorie[1:]]
    own = [each for each in of_categorie if each.rubriek == rubriek(categorie, element)]
    return _PART_OF_GROUP.get(element[1:3]) or (own or of_categorie)[0].part.path[0]


def left_out(lijst: Lijst, masker: tuple[str, ...], rechten: Lijstrechten) -> Iterator[Reason]:
    """Why the reply to a question lacks something that the list has."""
    for categorie, is_historical in sorted({(each.categorie, each.is_historical) for each in map(place_of, masker)}):
        for stapel in lijst.get(categorie, ()):
            if is_stillborn(stapel):
                yield Reason("LO 3.3.11", f"a stack of category {categorie[1:]} is about a stillborn child")
            elif is_historical and any(ONJUIST in old for old in stapel.get(HISTORIE, ())):
                yield Reason("LO 3.3.9", f"a row in the history of category {categorie[1:]} is marked onjuist")
    without_exclusions = Lijstrechten(Dienstbundel(naam="", rubrieken=masker))
    taken = _elements(cut(lijst, masker, without_exclusions)) - _elements(cut(lijst, masker, rechten))
    for categorie, element, is_historical in sorted(taken):
        named = rubriek(categorie, element, historical=is_historical)
        yield Reason("LO 5.3.8.4", f"a ! in the bundel takes rubriek {named}, which would come unasked")
