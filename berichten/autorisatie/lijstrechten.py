"""Which rubrieken of an LO3 list a dienstbundel grants as they are, which is how the ad hoc service gives them.

Only `rubrieken` grants here, but a `!` in any list of the bundel takes away. Where such a `!` has no exact counterpart
among the rubrieken, it takes more.
"""

from collections.abc import Iterator
from fnmatch import filter as matching
from functools import lru_cache

from berichten.autorisatie import names
from berichten.autorisatie.model import Dienstbundel
from berichten.autorisatie.rechten import excluded_by
from berichten.autorisatie.rubrieken import ACCOUNTED_AS, historical_twin, is_rubriek, pattern_of
from berichten.catalogus import ONDERZOEK_ELEMENTS, RUBRIEKEN, Elementsoort, rubrieken_by_attribuut

_ALONG_WITH_ANY_DATA = ("83", "88")
"""The groups that tell nothing of a row unless some of its data is given too."""
_REGISTERED_ON = "86.10"
_MAPPED = frozenset(mapped.rubriek for mapped in RUBRIEKEN)


class Lijstrechten:
    """The rights of one dienstbundel to rubrieken such as `08.11.10` and its historical twin `58.11.10`."""

    def __init__(self, bundel: Dienstbundel) -> None:
        self._entries = {
            pattern_of(entry): (place, not entry.startswith("!")) for place, entry in enumerate(bundel.rubrieken)
        }
        """Maps each pattern to its last place in the list, and to whether it grants."""
        excluded = excluded_by(
            attributen=bundel.attributen, formele_historie=bundel.formele_historie, verantwoording=bundel.verantwoording
        )
        sources = rubrieken_by_attribuut()
        self._taken = {source for naam in excluded for source in sources.get(naam, ())} | set(_history_taken(bundel))
        """The rubrieken that something is made from which a `!` in another list takes."""
        self._categories_taken_from = {rubriek[:2] for rubriek in self._taken}
        self._elements_taken = set(_administration_taken(bundel, excluded))
        """Elements such as `82.30`, which are taken in every category."""
        self._granted: set[str] = set()
        """The rubrieken that have been found to be granted, so that the next request need not work it out."""

    def grants(self, rubriek: str) -> bool:
        """Tell whether a partner may ask for this rubriek, and search by it."""
        return is_rubriek(rubriek) and self._last_word(rubriek) is True and not self.excludes(rubriek)

    def first_hidden(self, rubrieken: tuple[str, ...]) -> str | None:
        """Give the first of these rubrieken that is not granted, if there is one."""
        if self._granted.issuperset(rubrieken):
            return None
        self._granted.update(filter(self.grants, rubrieken))
        return next((each for each in rubrieken if each not in self._granted), None)

    def excludes(self, rubriek: str) -> bool:
        """Tell whether a `!` takes this rubriek, so that it does not even come unasked. Its history goes with it."""
        current = f"{int(rubriek[:2]) % 50:02}{rubriek[2:]}"
        return rubriek[3:] in self._elements_taken or any(
            self._last_word(each) is False or each in self._taken or self._would_betray(each)
            for each in {rubriek, current}
        )

    def _last_word(self, rubriek: str) -> bool | None:
        """Tell whether the last entry that covers a rubriek grants it. None if no entry covers it."""
        patterns = rubriek, f"{rubriek[:5]}.*", f"{rubriek[:2]}.*", "*"
        return max((self._entries[each] for each in patterns if each in self._entries), default=(0, None))[1]

    def _would_betray(self, rubriek: str) -> bool:
        """Tell whether this rubriek, of which no attribute is made, would tell that a row with excluded data exists.

        The date on which a passport was registered tells that there is a passport, and no `!` can name it.
        """
        return (
            rubriek[:2] in self._categories_taken_from
            and rubriek[3:5] not in _ALONG_WITH_ANY_DATA
            and rubriek not in _MAPPED
        )


@lru_cache(maxsize=1024)
def lijstrechten_of(bundel: Dienstbundel) -> Lijstrechten:
    return Lijstrechten(bundel)


def _history_taken(bundel: Dienstbundel) -> Iterator[str]:
    groups = names.resolve(bundel.materiele_historie, Elementsoort.GROEP).excluded
    for mapped in RUBRIEKEN:
        if mapped.part.groep in groups and historical_twin(mapped.rubriek) != mapped.rubriek:
            yield historical_twin(mapped.rubriek)


def _administration_taken(bundel: Dienstbundel, excluded: frozenset[str]) -> Iterator[str]:
    """Give the elements of group 81 and up, whose attributes all categories share."""
    yield from (element for element, naam in ACCOUNTED_AS.items() if matching(excluded, naam))
    yield from (element for element, namen in ONDERZOEK_ELEMENTS.items() if not excluded.isdisjoint(namen))
    if names.resolve(bundel.formele_historie, Elementsoort.GROEP).excluded:
        yield _REGISTERED_ON
    if names.resolve(bundel.verantwoording, Elementsoort.GROEP).excluded:
        yield from ACCOUNTED_AS
