"""Finding persons by what an operator types: a number, or any mix of name, birth date and address.

The index proposes persons by one thing in the text. Each of them must then have all the rest.
"""

import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import sqlalchemy as sa

from berichten.base import datum
from berichten.persoon import Persoonslijst
from berichten.zoeken import fold
from gateway.console.context import Onjuist
from gateway.limits import MAX_CONSOLE_CANDIDATES
from gateway.store import index, personen
from gateway.store.index import Condition
from gateway.store.personen import Stored

_STAM, _GEBOREN = "Persoon.SamengesteldeNaam.Geslachtsnaamstam", "Persoon.Geboorte.Datum"
_POSTCODE = "Persoon.Adres.Postcode"
_STRATEN = ("Persoon.Adres.NaamOpenbareRuimte", "Persoon.Adres.AfgekorteNaamOpenbareRuimte")
_SEARCHED = {
    "samengesteldeNaam": ("voornamen", "voorvoegsel", "geslachtsnaamstam"),
    "naamgebruik": ("voorvoegsel", "geslachtsnaamstam"),
    "adres": (
        *("naamOpenbareRuimte", "afgekorteNaamOpenbareRuimte", "woonplaatsnaam"),
        *("huisnummer", "huisletter", "huisnummertoevoeging"),
    ),
}
_MONTHS = ("jan", "feb", "maa|mrt", "apr", "mei", "jun", "jul", "aug", "sep", "okt", "nov", "dec")
_DATES = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        r"\b(?P<dag>\d\d?)[-/. ](?P<maand>\d\d?)[-/. ](?P<jaar>\d{4})\b",
        r"\b(?P<jaar>\d{4})[-/.](?P<maand>\d\d?)[-/.](?P<dag>\d\d?)\b",
        rf"\b(?P<dag>\d\d?)[- ](?P<maand>{'|'.join(_MONTHS)})[a-z]*\.?[- ](?P<jaar>\d{{4}})\b",
        r"\b(?P<jaar>(18|19|20)\d\d)(?P<maand>0\d|1[0-2])(?P<dag>[0-3]\d)\b",
        r"\b(?P<dag>[0-3]\d)(?P<maand>0\d|1[0-2])(?P<jaar>(18|19|20)\d\d)\b",
    )
]
_TYPED_POSTCODE = re.compile(r"\b([1-9][0-9]{3}) ?([a-z]{2})(?![a-z])")
_WORD = re.compile(r"[0-9]+|[^\W\d_]+")
_LAST = chr(sys.maxunicode)
_MOST_WORDS, _BATCH = 60, 100


class Found(NamedTuple):
    personen: list[Stored]
    is_all: bool


@dataclass(frozen=True)
class _Reading:
    """One way to understand the text."""

    proposals: list[Condition]
    """Each proposes persons, the likeliest first."""
    words: tuple[str, ...] = ()
    geboren: str | None = None

    def fits(self, persoon: Persoonslijst) -> bool:
        """A word may be the start of one, but a number must be whole."""
        geboren = persoon.current("geboorte").get("datum", "")
        texts = [persoon.current(group).get(tag, "") for group, tags in _SEARCHED.items() for tag in tags]
        own = _WORD.findall(fold(" ".join([*texts, geboren[:4], persoon.current("adres").get("postcode", "")[:4]])))
        return self.geboren in (None, geboren) and all(
            word in own if word.isdigit() else any(each.startswith(word) for each in own) for word in self.words
        )


def search(db: sa.Connection, text: str, most: int) -> Found:
    """At most `most` persons, by the first reading that finds anybody. Raises Onjuist."""
    is_all = True
    for reading in _readings(" ".join(fold(text).split())):
        found = _search(db, reading, most)
        if found.personen:
            return found
        is_all &= found.is_all
    return Found([], is_all)


def _search(db: sa.Connection, reading: _Reading, most: int) -> Found:
    proposed: dict[int, None] = {}
    for condition in reading.proposals:
        if len(proposed) <= MAX_CONSOLE_CANDIDATES:
            proposed |= dict.fromkeys(db.scalars(index.matching(condition).limit(MAX_CONSOLE_CANDIDATES + 1)))
    ids = list(proposed)[:MAX_CONSOLE_CANDIDATES]
    found: list[Stored] = []
    for start in range(0, len(ids), _BATCH):
        found += [each for each in personen.by_ids(db, ids[start : start + _BATCH]) if reading.fits(each.persoonslijst)]
        if len(found) > most:
            return Found(found[:most], is_all=False)
    return Found(found, is_all=len(ids) == len(proposed))


def _readings(text: str) -> Iterator[_Reading]:
    number = re.fullmatch(r"(?:bsn|a-?nummer)?:?([0-9]{8,10})", re.sub(r"[\s.]", "", text))
    if number:  # It may be a former one. Eight digits are a BSN that lost its zero, or else a date.
        element = index.ANUMMER if len(number[1]) == 10 else index.BSN
        yield _Reading([Condition(element, [(number[1].zfill(9),) * 2], only_current=False)])
    geboren, text = _take_date(text, is_sure=not number)
    by_date = [Condition(_GEBOREN, [(geboren, geboren)])] if geboren else []
    if postcode := _TYPED_POSTCODE.search(text):  # Or a year and then a voorvoegsel, as in `1980 de Vries`.
        rest = _words(text.replace(postcode[0], " ", 1))
        yield _Reading([Condition(_POSTCODE, [(postcode[1] + postcode[2],) * 2])], rest, geboren)
    words = _words(text)
    if by_date:
        yield _Reading(by_date, words, geboren)
    else:
        yield _Reading(list(_beginning_with(_STAM, words)), words)
        yield _Reading([each for straat in _STRATEN for each in _beginning_with(straat, words)], words)
        yield _Reading([_from(_POSTCODE, word) for word in words if len(word) == 4 and word.isdigit()], words)


def _words(text: str) -> tuple[str, ...]:
    words = tuple(_WORD.findall(text))
    if len(words) > _MOST_WORDS:
        raise Onjuist(f"Zoek met ten hoogste {_MOST_WORDS} woorden.", "zoek")
    return words


def _take_date(text: str, *, is_sure: bool) -> tuple[str | None, str]:
    """The birth date as it is stored, and the rest of the text. Zeros stand for an unknown day or month."""
    for found in filter(None, (pattern.search(text) for pattern in _DATES)):
        maand = found["maand"]
        if not maand.isdigit():
            maand = str(next(place for place, names in enumerate(_MONTHS, 1) if maand in names))
        day = f"{found['jaar']}-{maand:0>2}-{found['dag']:0>2}".removesuffix("-00").removesuffix("-00")
        if datum.is_calendar_date(day):
            return day, text.replace(found[0], " ", 1)
        if is_sure:
            raise Onjuist("Deze geboortedatum bestaat niet. Schrijf een datum zoals 31-01-1980.", "zoek")
    return None, text


def _beginning_with(element: str, words: tuple[str, ...]) -> Iterator[Condition]:
    """Any word may be the first of the value: as a whole, or as its start if it is long or was typed last."""
    names = [word for word in reversed(words) if not word.isdigit()]
    for word in names:  # A space, an apostrophe and a hyphen sort before the slash, and every letter after it.
        yield Condition(element, [(word, word + "/"), ("'" + word, f"'{word}/")])
    yield from (_from(element, word) for word in names if len(word) > 3 or word == names[0])


def _from(element: str, start: str) -> Condition:
    return Condition(element, [(start, start + _LAST)])
