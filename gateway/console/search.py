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
from gateway.console import display
from gateway.console.codes import Codes
from gateway.console.context import Onjuist
from gateway.limits import MAX_CONSOLE_CANDIDATES
from gateway.store import doorgevraagd, index, personen, protocol
from gateway.store.index import Condition
from gateway.store.personen import Stored

_STAM, _GEBOREN = "Persoon.SamengesteldeNaam.Geslachtsnaamstam", "Persoon.Geboorte.Datum"
_POSTCODE = "Persoon.Adres.Postcode"
_STRATEN = ("Persoon.Adres.NaamOpenbareRuimte", "Persoon.Adres.AfgekorteNaamOpenbareRuimte")
_SEARCHED = {
    "samengesteldeNaam": ("voornamen", "voorvoegsel", "geslachtsnaamstam"),
    "naamgebruik": ("voorvoegsel", "geslachtsnaamstam"),
    "adres": ("afgekorteNaamOpenbareRuimte",),  # The rest is searched as it is shown.
}
_MONTHS = ("jan", "feb", "maa|mrt", "apr", "mei", "jun", "jul", "aug", "sep", "okt", "nov", "dec")
_DATES = [
    re.compile(pattern, re.ASCII)
    for pattern in (
        r"\b(?P<dag>\d\d?)[-/. ](?P<maand>\d\d?)[-/. ](?P<jaar>\d{4})\b",
        r"\b(?P<dag>\d\d?)[-/.](?P<maand>\d\d?)[-/.]'?(?P<jaar>\d\d)\b",
        r"\b(?P<jaar>\d{4})[-/.](?P<maand>\d\d?)[-/.](?P<dag>\d\d?)\b",
        rf"\b(?P<dag>\d\d?)[- ]?(?P<maand>{'|'.join(_MONTHS)})[a-z]*\.?[- ]?(?P<jaar>(18|19|20)\d\d)\b",
        r"\b(?P<jaar>(18|19|20)\d\d)(?P<maand>0\d|1[0-2])(?P<dag>[0-3]\d)\b",
        r"\b(?P<dag>[0-3]\d)(?P<maand>0\d|1[0-2])(?P<jaar>(18|19|20)\d\d)\b",
    )
]
_TYPED_POSTCODE = re.compile(r"\b([1-9][0-9]{3}) ?([a-z]{2})(?![a-z])")
_NUMBER = re.compile(r"\b[0-9]{9,10}\b|\b[0-9]{3,4}[-.][0-9]{2,3}[-.][0-9]{3}\b")
_FILLER = re.compile(r"\b(dhr|mevr|meneer|mevrouw|geb|geboren|bsn|a-?nummer)(?=[^a-z])[.:]?")
_GLUED = re.compile(r"[0-9]-?([a-z]+)")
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
    text: str = ""
    """What the person must have besides."""
    geboren: tuple[str, ...] = ()
    """The dates that may be meant."""

    def fits(self, persoon: Persoonslijst, codes: Codes) -> bool:
        """Whether a person fits the search. A word may be cut short, but not a number or the letter of `157a`."""
        geboren = persoon.current("geboorte").get("datum", "")
        if self.geboren and geboren not in self.geboren:
            return False
        adres = _WORD.findall(fold(display.adres(persoon, codes.naam)))
        texts = [persoon.current(group).get(tag, "") for group, tags in _SEARCHED.items() for tag in tags]
        own = [*adres, *_WORD.findall(fold(" ".join([*texts, geboren[:4]])))]
        return all(letters in adres for letters in _GLUED.findall(self.text)) and all(
            word in own if word.isdigit() else any(each.startswith(word) for each in own)
            for word in _WORD.findall(self.text)
        )


def search(db: sa.Connection, text: str, most: int, codes: Codes) -> Found:
    """Find at most `most` persons, by the first reading of the text that finds anybody. Raises Onjuist."""
    if len(_WORD.findall(text)) > _MOST_WORDS:
        raise Onjuist(f"Zoek met ten hoogste {_MOST_WORDS} woorden.", "zoek")
    is_all = True
    for reading in _readings(" ".join(_FILLER.sub(" ", fold(text)).split())):
        found = _search(db, reading, most, codes)
        if found.personen:
            return found
        is_all &= found.is_all
    # The protocollering can also be asked for of those who have been erased, or were never stored.
    ids = protocol.holders_of(db, re.sub(r"[\s.]", "", text).zfill(9))
    return Found([each for each in personen.by_ids(db, ids) if not each.revisie] + doorgevraagd.find(db, ids), is_all)


def _search(db: sa.Connection, reading: _Reading, most: int, codes: Codes) -> Found:
    proposed: dict[int, None] = {}
    for condition in reading.proposals:
        if len(proposed) <= MAX_CONSOLE_CANDIDATES:
            proposed |= dict.fromkeys(db.scalars(index.matching(condition).limit(MAX_CONSOLE_CANDIDATES + 1)))
    ids = list(proposed)[:MAX_CONSOLE_CANDIDATES]
    found: list[Stored] = []
    for start in range(0, len(ids), _BATCH):
        batch = personen.by_ids(db, ids[start : start + _BATCH])
        found += [each for each in batch if reading.fits(each.persoonslijst, codes)]
        if len(found) > most:
            return Found(found[:most], is_all=False)
    return Found(found, is_all=len(ids) == len(proposed))


def _readings(text: str) -> Iterator[_Reading]:
    alone = re.fullmatch("[0-9]{8,10}", re.sub(r"[\s.]", "", text))
    if alone:  # Eight digits are a BSN that lost its zero, or else a date.
        yield _Reading([_with_number(alone[0])])
    geboren, text = _take_date(text, is_sure=not alone)
    if number := _NUMBER.search(text):
        yield _Reading([_with_number(re.sub("[-.]", "", number[0]))], text.replace(number[0], " ", 1), geboren)
    if postcode := _TYPED_POSTCODE.search(text):  # Or a year and then a voorvoegsel, as in `1980 de Vries`.
        rest = text.replace(postcode[0], " ", 1)
        yield _Reading([Condition(_POSTCODE, [(postcode[1] + postcode[2],) * 2])], rest, geboren)
    if geboren:
        yield _Reading([Condition(_GEBOREN, [(day, day) for day in geboren])], text, geboren)
    else:
        yield _Reading(list(_beginning_with(_STAM, text)), text)
        yield _Reading([each for straat in _STRATEN for each in _beginning_with(straat, text)], text)
        yield _Reading([_from(_POSTCODE, word) for word in re.findall(r"\b[0-9]{4}\b", text)], text)


def _with_number(digits: str) -> Condition:
    """Match a BSN or an A-nummer, also a former one."""
    element = index.ANUMMER if len(digits) == 10 else index.BSN
    return Condition(element, [(digits.zfill(9),) * 2], only_current=False)


def _take_date(text: str, *, is_sure: bool) -> tuple[tuple[str, ...], str]:
    """The birth date as it is stored, in each century that may be meant, and the rest of the text.

    Zeros stand for an unknown day or month.
    """
    for found in filter(None, (pattern.search(text) for pattern in _DATES)):
        jaar, maand = found["jaar"], found["maand"]
        if not maand.isdigit():
            maand = str(next(place for place, names in enumerate(_MONTHS, 1) if maand in names))
        jaren = [jaar] if len(jaar) == 4 else [f"19{jaar}", f"20{jaar}"]
        days = (f"{each}-{maand:0>2}-{found['dag']:0>2}".removesuffix("-00").removesuffix("-00") for each in jaren)
        if existing := tuple(filter(datum.is_calendar_date, days)):
            return existing, text.replace(found[0], " ", 1)
        if is_sure:
            raise Onjuist("Deze geboortedatum bestaat niet. Schrijf een datum zoals 31-01-1980.", "zoek")
    return (), text


def _beginning_with(element: str, text: str) -> Iterator[Condition]:
    """Any word may be the first of the value: as a whole, or as its start if it is long or was typed last."""
    names = [word for word in reversed(_WORD.findall(text)) if not word.isdigit()]
    for word in (*names, *re.findall(r"\b[0-9]+[a-z]*(?= [a-z])", text)):  # Also the `1e` of `1e Dwarsstraat`.
        # A space, an apostrophe and a hyphen sort before the slash, and every letter after it.
        yield Condition(element, [(quote + word, f"{quote}{word}/") for quote in ("", "'", '"')])
    yield from (_from(element, word) for word in names if len(word) > 3 or word == names[0])


def _from(element: str, start: str) -> Condition:
    return Condition(element, [(start, start + _LAST)])
