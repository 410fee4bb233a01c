"""Whether a person meets zoekcriteria. Only what the partner could be shown decides that."""

import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from functools import lru_cache

from berichten.autorisatie import Historievorm, Rechten, Vorm
from berichten.catalogus import ELEMENTEN, PERSOON, Historie, Part
from berichten.persoon import Voorkomen, Waarden
from berichten.pipeline import Pipeline
from berichten.regels import Historiefilter

ADRES = PERSOON.child["adres"]
BAG_ID = "identificatiecodeNummeraanduiding"
_PLAIN = str.maketrans(
    {"ø": "o", "ł": "l", "đ": "d", "ð": "d", "ħ": "h", "ŧ": "t", "ŋ": "n", "ĸ": "k", "\u0131": "i"}
    | {"æ": "ae", "œ": "oe", "þ": "th"}
    | dict.fromkeys("\u2018\u2019\u02bc", "'")  # The apostrophes that phones and word processors type.
)
_NO_ROW = [Voorkomen({})]


def fold(text: str) -> str:
    """Give the text in lower case, without diacritics and with straight apostrophes (R2292)."""
    return text.lower() if text.isascii() else _fold_accents(text)


@lru_cache(maxsize=4096)
def _fold_accents(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text).casefold().translate(_PLAIN)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


class Optie(StrEnum):
    EXACT = "Exact"  # R2291
    KLEIN = "Klein"  # R2292
    VANAF_KLEIN = "Vanaf klein"  # R2293
    VANAF_EXACT = "Vanaf exact"  # R2734
    LEEG = "Leeg"  # R2294

    @property
    def is_vanaf(self) -> bool:
        return self in (Optie.VANAF_KLEIN, Optie.VANAF_EXACT)


@dataclass
class Criterium:
    """One condition of a search. `element` names an attribute of the catalogue; `waarde` is in its stored form."""

    element: str
    waarde: str = ""
    optie: Optie = Optie.EXACT

    def __post_init__(self) -> None:
        _, part, attribuut = ELEMENTEN[self.element]
        assert part and attribuut
        self.part, self.tag = part, attribuut.tag
        self._spelling = fold if self.optie in (Optie.KLEIN, Optie.VANAF_KLEIN) else str
        self._compare = str.startswith if self.optie.is_vanaf else str.__eq__
        self._wanted = self._spelling(self.waarde)

    def holds(self, row: Waarden) -> bool:
        if self.tag not in row:
            return self.optie is Optie.LEEG
        return self.optie is not Optie.LEEG and self._compare(self._spelling(row[self.tag]), self._wanted)


def rows_that_count(
    rechten: Rechten, elementen: Iterable[str], historiefilter: Historiefilter | None, *, beknopt: bool
) -> Callable[[Voorkomen], Voorkomen]:
    """Make a function that reads these elements from no lapsed row, and from an ended one only by right (R2402)."""
    needed = frozenset(elementen)
    narrow = replace(rechten, attributen=needed, excluded=rechten.excluded - needed, formele_historie=frozenset())
    return Pipeline(narrow, Vorm(beknopt=beknopt), historiefilter).rows


class Zoekvraag:
    """Criteria that the partner may use (R2290), over the rows that `historiefilter` leaves.

    With `beknopt` a person has one row of each group, the one that a short message would show.
    """

    def __init__(
        self,
        criteria: Sequence[Criterium],
        rechten: Rechten,
        historiefilter: Historiefilter | None = None,
        *,
        beknopt: bool = False,
    ) -> None:
        self.criteria, self._rechten, self._historiefilter = criteria, rechten, historiefilter
        self._groups: dict[Part, list[Criterium]] = {}
        for criterium in criteria:
            self._groups.setdefault(criterium.part, []).append(criterium)
        elementen = [criterium.element for criterium in criteria]
        if ADRES in self._groups:
            elementen.append(ADRES.element_naam(BAG_ID))
        self._rows = rows_that_count(rechten, elementen, historiefilter, beknopt=beknopt)

    def only_current(self, part: Part) -> bool:
        """Tell whether no ended row of this part can match."""
        return part.historie is not Historie.MATERIEEL or part.groep not in self._rechten.materiele_historie

    def reaches_before(self, today: date) -> bool:
        """Tell whether the search is about more than what holds today."""
        if all(map(self.only_current, self._groups)):
            return False
        asked = self._historiefilter
        return not (asked and asked.vorm is Historievorm.GEEN and asked.materieel >= today)

    def match(self, persoonslijst: Voorkomen) -> set[str] | None:
        """Match a person, or give None unless each group has one row that meets all its criteria (R2286, R2402).

        A match gives the BAG ids of the address rows that met theirs.
        """
        beeld = self._rows(persoonslijst)
        adressen: set[str] = set()
        for part, criteria in self._groups.items():
            rows = [row.waarden for row in beeld.find(*part.path) or _NO_ROW]
            rows = [row for row in rows if all(criterium.holds(row) for criterium in criteria)]
            if not rows:
                return None
            adressen.update(row[BAG_ID] for row in rows if BAG_ID in row)
        return adressen
