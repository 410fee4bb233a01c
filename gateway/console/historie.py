"""A person as series of rows, and what the rules' own trace says of each row."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from string import ascii_uppercase

from berichten import api
from berichten.autorisatie import Grant, NotAuthorised
from berichten.catalogus import HANDELING, MATERIELE_HISTORIE, ONDERZOEK, PERSOON, Part
from berichten.persoon import Persoonslijst, Voorkomen, Waarden, is_current, is_lapsed
from berichten.pipeline import uitleg
from berichten.regels import Historiefilter, Reason, Withheld
from gateway.console import display

_HISTORY = [attribuut.tag for attribuut in MATERIELE_HISTORIE]
_ROLES = {"kind": "Kind van", "ouder": "Ouder van", "partner": "Partner van"}
_Path = tuple[tuple[Part, Voorkomen], ...]
_Shown = Callable[[str, Part, str], str]


@dataclass(frozen=True)
class Rij:
    letter: str
    """The name of the row. One that repeats an earlier row with another period has its letter, with a prime."""
    tekst: str
    waarden: Waarden
    reason: Reason | None = None
    """Why the whole row is withheld."""
    withheld: dict[str, Reason] = field(default_factory=dict)
    """The attributes that a delivered row loses."""

    @property
    def stand(self) -> str:
        return "actueel" if is_current(self.waarden) else "vervallen" if is_lapsed(self.waarden) else "beëindigd"


@dataclass(frozen=True)
class Reeks:
    """The rows of one group of one object: what fits on one timeline. Oldest first."""

    key: str
    kop: str
    titel: str
    part: Part
    above: _Path
    rijen: Sequence[Rij]

    @property
    def tags(self) -> list[str]:
        """The attributes that any row has, those of the history last."""
        present = [tag for tag in self.part.by_tag if any(tag in rij.waarden for rij in self.rijen)]
        return sorted(present, key=self.is_history)

    @property
    def attribute_reasons(self) -> list[Reason]:
        return sorted({reason for rij in self.rijen for reason in rij.withheld.values()})

    def is_history(self, tag: str) -> bool:
        return bool(self.part.groep) and tag in _HISTORY


def reeksen(persoon: Voorkomen, waarde: _Shown = display.waarde) -> list[Reeks]:
    """Everything in a person, with its own groups first. `waarde` words the values in titles and labels."""
    seen: Counter[str] = Counter()
    found = []
    for part, above, rows in _walk(PERSOON, [persoon], ()):
        seen[part.naam] += 1
        key = part.naam + f".{seen[part.naam]}" * (seen[part.naam] > 1)
        kop, titel = _kop((*above, (part, rows[0]))), _titel(part, above, rows, waarde)
        reeks = Reeks(key, kop, titel, part, above, _rijen(part, rows, waarde))
        found += [reeks] if reeks.tags else []
    return sorted(found, key=lambda reeks: reeks.kop != PERSOON.naam)


def _walk(part: Part, rows: Sequence[Voorkomen], above: _Path) -> Iterator[tuple[Part, _Path, list[Voorkomen]]]:
    objects: dict[object, list[Voorkomen]] = {}
    for row in rows:
        objects.setdefault(row.waarden.get("objectSleutel") if part.groep else id(row), []).append(row)
    for same in objects.values():
        yield part, above, same
        for row in same:
            for tag, below in row.delen.items():
                yield from _walk(part.child[tag], below, (*above, (part, row)))


def _related(part: Part, row: Voorkomen) -> str:
    """The names of the persons at the other end of a role."""
    paths = [each.path[len(part.path) :] for each in part.walk() if each.objecttype == "Persoon"]
    return " en ".join(display.naam(other) for path in paths for other in row.find(*path))


def _kop(path: _Path) -> str:
    part, row = path[:2][-1]
    if part.objecttype == "Betrokkenheid":
        return f"{_ROLES[part.tag]} {_related(part, row) or 'een onbekende'}"
    if part is HANDELING:
        return f"Handeling {row.waarden.get('objectSleutel')}: {row.waarden.get('soortNaam', '')}"
    return f"Onderzoek {row.waarden.get('objectSleutel', '')}" if part is ONDERZOEK else PERSOON.naam


def _titel(part: Part, above: _Path, rows: Sequence[Voorkomen], waarde: _Shown) -> str:
    titel = display.woorden(part.naam.removesuffix(".Standaard").rpartition(".")[2])
    if part.objecttype == "Betrokkenheid":
        titel = f"Betrokkenheid als {part.tag}"
    for each, row in (*above, (part, rows[0]))[2:]:
        if each.objecttype == "Betrokkenheid":
            return f"{titel} van {_related(each, row) or 'een onbekende'}"
    waarden, identity = rows[0].waarden, [each.tag for each in part.attributen if each.identiteit and part.groep]
    return " ".join([titel, *(waarde(waarden[tag], part, tag) for tag in identity if tag in waarden)])


def _rijen(part: Part, rows: Sequence[Voorkomen], waarde: _Shown) -> list[Rij]:
    def order(row: Voorkomen) -> list[str]:
        return [row.waarden.get(tag, "") for tag in ("tijdstipRegistratie", "datumAanvangGeldigheid")]

    letters: dict[tuple[str | None, ...], str] = {}
    rijen = []
    for row in sorted(rows, key=order):
        content = tuple(row.waarden.get(tag) for tag in part.by_tag if tag not in _HISTORY)
        round_, place = divmod(len(letters), 26)
        letter = letters[content] + "\N{PRIME}" if content in letters else f"{ascii_uppercase[place]}{round_ or ''}"
        letters[content] = letter
        shown = {tag: waarde(value, part, tag) for tag, value in row.waarden.items() if tag in part.by_tag}
        rijen.append(Rij(letter, uitleg.label(part, Voorkomen(shown)), row.waarden))
    return rijen


class Oordeel:
    """What a Volledigbericht under one grant holds of a person."""

    def __init__(self, persoon: Persoonslijst, grant: Grant, now: datetime, asked: Historiefilter | None) -> None:
        self._heard: list[Withheld] = []
        self._stored = {id(row.waarden) for row in persoon.flatten()}
        self.xml = None
        try:
            if api.beeld_of(persoon, grant, now, asked, self._heard.append):
                self.xml = api.volledigbericht(persoon, grant, now, historiefilter=asked)
        except NotAuthorised as obstacle:
            self._heard.append(
                Withheld(PERSOON, persoon, Reason(str(obstacle.args[0].arguments["regel"]), str(obstacle)))
            )
        self.reason = self._about(PERSOON, persoon.waarden).get(None)
        """Why the whole person is withheld."""

    def of(self, reeks: Reeks) -> Reeks:
        """Mark what is withheld of a series. A row goes for its own reason, or with the nearest object above it."""
        above = [self._about(part, row.waarden).get(None) for part, row in reversed(reeks.above)]
        rijen = []
        for rij in reeks.rijen:
            own = self._about(reeks.part, rij.waarden)
            reason = next(filter(None, [own.get(None), *above]), None)
            withheld = {} if reason else {tag: why for tag, why in own.items() if tag}
            rijen.append(replace(rij, reason=reason, withheld=withheld))
        return replace(reeks, rijen=rijen)

    def _about(self, part: Part, stored: Waarden) -> dict[str | None, Reason]:
        """Collect the reasons about a row, by attribute. A late rule reports a copy without what earlier rules took."""
        return {
            each.attribuut: each.reason
            for each in self._heard
            if each.part is part
            for waarden in [each.voorkomen.waarden]
            if waarden is stored or (id(waarden) not in self._stored and waarden.items() <= stored.items())
        }
