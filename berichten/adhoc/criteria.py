"""What a `vraag` must keep to (LO 5.3.8.2), and whether a list meets its criteria (slim zoeken, LO 5.1.4)."""

import fnmatch
import glob
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence

from berichten.adhoc.cut import stapels
from berichten.adhoc.messages import Parameter, Vraag, nummer, place_of
from berichten.adhoc.resultaat import Refused
from berichten.autorisatie import Lijstrechten
from berichten.lo3 import CATEGORIEEN, ELEMENTEN, Form, Lijst, Rij, rubriek
from berichten.zoeken import fold

_NUMBERS = ("01.01.20", "01.01.10")
_OF_A_PERSON = {*_NUMBERS, "01.02.40", "01.03.10", "08.11.60"}
"""A question needs a value for one of these to identify a person."""
_OF_AN_ADDRESS = {"08.09.10", "08.11.10", "08.11.15", "08.11.60", "08.11.80", "08.11.90", "08.12.10"}
"""A question needs a value for one of these to identify an address."""
_BESIDE_AN_ADDRESS = ("08.10.10", "08.10.20", "08.11.")
_WILDCARD_ANYWHERE = ("01.02.10", "01.02.40")
_SEARCHABLE = {
    rubriek(categorie, element)
    for categorie, kind in CATEGORIEEN.items()
    for element in kind.elementen
    if element not in ("e8410", "e8910")  # The rows that have these never count.
}
_HUISNUMMER, _POSTCODE, _BAG_IDS = "e1120", "e1160", ("e1180", "e1190")
_YEAR, _MONTH, _DAY = 4, 6, 8
"""The digits of a date up to and including that part."""
_LONGEST_QUOTED = 250


def _without_diacritics(text: str) -> str:
    """The plain letters of a text, in the case that they had."""
    return text if text.isascii() else "".join(fold(each).upper() if each.isupper() else fold(each) for each in text)


class Criterium:
    """One parameter of a question, checked. Raises Refused for a rubriek or a value that cannot be searched."""

    def __init__(self, parameter: Parameter) -> None:
        self.rubriek = parameter.rubriek
        if self.rubriek not in _SEARCHABLE:
            raise Refused("X18", nummer(self.rubriek))
        self.categorie, self.element, _ = place_of(self.rubriek)
        text = unicodedata.normalize("NFC", parameter.zoekwaarde).strip()
        is_literal, text = text.startswith("\\"), text.removeprefix("\\")
        self.is_absent = not text
        """The criterion is that the rubriek has no value."""
        self.pieces = [text] if is_literal else self._split_at_wildcards(text)
        """The texts between the wildcards. There is one if the whole value is given."""
        if text:
            self._check(text)
        self._ignores_case = not is_literal and text == text.lower()
        self._ignores_diacritics = not is_literal and text == _without_diacritics(text)
        self._fits: Callable[[str], object] = self.pieces[0].__eq__
        if len(self.pieces) > 1:
            self._fits = re.compile(fnmatch.translate("*".join(map(glob.escape, self.pieces)))).match

    def _split_at_wildcards(self, text: str) -> list[str]:
        """A `*` that is not in the place of a wildcard is an ordinary character."""
        if self.rubriek in _WILDCARD_ANYWHERE:
            return re.split(r"\*+", text) if any(map(str.isalnum, text)) else [text]
        return [text[:-1], ""] if len(text) > 1 and text.endswith("*") else [text]

    def _check(self, text: str) -> None:
        form, length = ELEMENTEN[self.element]
        given, is_whole = "".join(self.pieces), len(self.pieces) == 1
        is_numeric = form in (Form.DIGITS, Form.DATE) or self.element == _HUISNUMMER
        if is_numeric and self.element not in _BAG_IDS and not (given.isascii() and given.isdigit()):
            raise Refused("X22", nummer(self.rubriek))
        if form is Form.DATE:
            has_right_length = len(given) in (_YEAR, _MONTH) or (is_whole and len(given) == _DAY)
        elif is_whole and (form is Form.DIGITS or self.element == _POSTCODE):
            has_right_length = len(given) == length
        else:
            has_right_length = len(given) <= length
        if not has_right_length:
            raise Refused("X26", nummer(self.rubriek), text[:_LONGEST_QUOTED])
        if not text.isprintable():
            raise Refused("X23", nummer(self.rubriek), [each.isprintable() for each in text].index(False) + 1)
        if form is Form.DATE and is_whole:
            self.pieces = [given.ljust(_DAY, "0")]  # A year alone is that year with an unknown month and day.

    def holds(self, row: Rij) -> bool:
        value = row.get(self.element)
        if self.is_absent or not value:
            return self.is_absent and not value
        if self._ignores_diacritics:
            value = _without_diacritics(value)
        return bool(self._fits(value.lower() if self._ignores_case else value))


class Zoekopdracht:
    """The criteria of a question, checked. Raises Refused for a question that identifies no person or address."""

    def __init__(self, vraag: Vraag) -> None:
        if not vraag.masker:
            raise Refused("X21", "masker")
        _require_once("X25", vraag.masker)
        _require_once("X24", [each.rubriek for each in vraag.parameters])
        self.criteria = [Criterium(each) for each in vraag.parameters]
        given = {each.rubriek for each in self.criteria if not each.is_absent}
        self.is_by_address = (
            vraag.is_adresvraag
            and not given.isdisjoint(_OF_AN_ADDRESS)
            and all(
                each.rubriek in _OF_AN_ADDRESS or each.rubriek.startswith(_BESIDE_AN_ADDRESS) for each in self.criteria
            )
        )
        if not self.is_by_address and given.isdisjoint(_OF_A_PERSON):
            raise Refused("X20" if vraag.is_adresvraag else "X19")
        self.in_historie = vraag.in_historie and not self.is_by_address
        whole = (each for each in self.criteria if len(each.pieces) == 1 and not each.is_absent)
        self.number = next((each for each in whole if each.rubriek in _NUMBERS), None)
        """The criterion that gives a whole BSN or A-nummer, if there is one."""
        self._rubrieken = (*vraag.masker, *(each.rubriek for each in self.criteria))
        self._by_categorie: dict[str, list[Criterium]] = {}
        for each in self.criteria:
            self._by_categorie.setdefault(each.categorie, []).append(each)

    def require_granted(self, rechten: Lijstrechten) -> None:
        """Refuse a hidden rubriek in the masker or in a criterion, since a match would tell its value."""
        if hidden := rechten.first_hidden(self._rubrieken):
            raise Refused("X17", nummer(hidden))

    def is_met_by(self, lijst: Lijst, rechten: Lijstrechten) -> bool:
        """Whether each category has one row that meets all the criteria about that category.

        Where those only say what must be absent, every current row must meet them. A row that happened to would tell
        that it exists, though all its values may be hidden.
        """
        for categorie, criteria in self._by_categorie.items():
            counting = list(stapels(lijst, categorie))
            rows = [current for current, _ in counting]
            only_absent = all(each.is_absent for each in criteria)
            if not only_absent and self._looks_in_history(criteria, rechten):
                rows += [old for _, history in counting for old in history]
            met = (all(each.holds(row) for each in criteria) for row in rows)
            if not (all(met) if only_absent else any(met)):
                return False
        return True

    def _looks_in_history(self, criteria: list[Criterium], rechten: Lijstrechten) -> bool:
        """The right to a current rubriek is enough to search its history, unless a `!` takes that history."""
        historical = (rubriek(each.categorie, each.element, historical=True) for each in criteria)
        return self.in_historie and not any(map(rechten.excludes, historical))


def _require_once(result: str, rubrieken: Sequence[str]) -> None:
    if len(set(rubrieken)) < len(rubrieken):
        raise Refused(result, nummer(Counter(rubrieken).most_common(1)[0][0]))
