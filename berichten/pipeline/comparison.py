"""What each application gains and loses when one authorisation file takes the place of another."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple

from msgspec import Struct, structs

from berichten.autorisatie import Autorisatie, Grant, SoortDienst, lijstrechten_of
from berichten.base import systeemdatum
from berichten.catalogus import HANDELING
from berichten.expressies import Context, Expressie, ExpressieError
from berichten.lo3 import rubriekwaarden
from berichten.persoon import Persoonslijst
from berichten.pipeline.mistakes import ASKING
from berichten.pipeline.overview import visible_to
from berichten.regels import leverbaar

_TOLD_OTHERWISE = {
    *("id", "toegang", "dienstbundel", "dienst"),
    *("rubrieken", "attributen", "materiele_historie", "formele_historie", "verantwoording"),
}
"""The keys that are no settings: they hold other tables, or their effect is told as data."""
_WITH_HISTORY = ("TijdstipVerval", "NadereAanduidingVerval", "ActieVerval", "ActieAanpassingGeldigheid")
_NEEDS_AN_ENTRY = "AdministratieveHandeling.ToelichtingOntlening"
_OF_VERANTWOORDING = [
    naam for part in HANDELING.walk() for naam in map(part.element_naam, part.by_tag) if naam != _NEEDS_AN_ENTRY
]


class Setting(NamedTuple):
    """A key that has another value in the new file."""

    table: str
    key: str
    old: object
    new: object


@dataclass
class Change:
    """One dienst of one toegang in both files. A side is None where that file lacks it."""

    old: Grant | None
    new: Grant | None
    day: date
    persons_gained: int = 0
    persons_lost: int = 0

    @property
    def grant(self) -> Grant:
        grant = self.new or self.old
        assert grant
        return grant

    @property
    def usable(self) -> tuple[Grant | None, Grant | None]:
        """The old and the new grant, each only if it is in force on the day."""
        old, new = (each if each and not each.obstacle(self.day) else None for each in (self.old, self.new))
        return old, new

    def data(self) -> tuple[list[str], list[str]]:
        """List what the dienst shows only in the new file, and only in the old one."""
        one, other = self.usable
        excluded = one.rechten.excluded ^ other.rechten.excluded if one and other else frozenset()
        old, new = (_shown(each, excluded) for each in self.usable)
        return [each for each in new if each not in old], [each for each in old if each not in new]

    def settings(self) -> Iterator[Setting]:
        for table in ("partij", "leveringsautorisatie", "toegang", "bundel", "dienst") if self.old and self.new else ():
            yield from _settings(table, getattr(self.old, table), getattr(self.new, table))


def _settings(table: str, old: Struct, new: Struct) -> Iterator[Setting]:
    for key, value in structs.asdict(new).items():
        if key not in _TOLD_OTHERWISE and value != getattr(old, key):
            yield Setting(table, key, getattr(old, key), value)


def _shown(grant: Grant | None, of_interest: frozenset[str]) -> dict[str, None]:
    """Name what a grant shows, in order. Of what comes along with history, only those of interest are named."""
    if grant is None or grant.dienst.soort is SoortDienst.VERWIJDERING:
        return {}
    found, rechten = [], grant.rechten
    for groep in visible_to(grant):
        found += [f"{groep.naam}.{naam}" for naam in groep.attributen]
        found += [f"{key} of {groep.naam}" for key in groep.historie]
        along = (f"{groep.naam}.{naam}" for naam in _WITH_HISTORY if groep.historie)
        found += [naam for naam in along if naam in of_interest and naam not in rechten.excluded]
    if any("verantwoording" in groep.historie for groep in visible_to(grant)):
        found += [naam for naam in _OF_VERANTWOORDING if naam not in rechten.excluded]
        found += rechten.attributen & {_NEEDS_AN_ENTRY}
    if grant.toegang.adhoc_gebruiker and grant.dienst.soort in ASKING:  # That service goes by the rubrieken themselves.
        granted = filter(lijstrechten_of(grant.bundel).grants, sorted(rubriekwaarden.ELEMENT_OF))
        found += [f"rubriek {nummer}" for nummer in granted]
    return dict.fromkeys(found)


def changes(old: Autorisatie, new: Autorisatie, now: datetime) -> list[Change]:
    """Pair the grants of two files. One that goes to another partij or becomes another soort is lost and gained."""

    def by_identity(autorisatie: Autorisatie) -> dict[Hashable, Grant]:
        return {
            (each.leveringsautorisatie.id, each.toegang.id, each.partij.code, each.dienst.id, each.dienst.soort): each
            for each in autorisatie.grants
        }

    before, after = by_identity(old), by_identity(new)
    return [Change(before.get(key), after.get(key), systeemdatum(now)) for key in after | before]


def _population(grant: Grant | None) -> Hashable:
    """Give all that decides whom a grant covers, so that grants which cover the same persons are counted once."""
    if grant is None or grant.dienst.soort is SoortDienst.VERWIJDERING:  # To stop following gives nobody's data.
        return None
    bars = grant.partij.code if grant.partij.verstrekkingsbeperking_mogelijk else None
    return tuple(_conditions(grant)), bars, _is_selectie(grant)


def _conditions(grant: Grant) -> list[Expressie]:
    """List the conditions on a person. An attenderingscriterium is none: it is about a change."""
    return grant.conditions if _is_selectie(grant) else grant.populatiebeperking


def _is_selectie(grant: Grant) -> bool:
    return grant.dienst.soort is SoortDienst.SELECTIE


def _covers(grant: Grant, persoon: Persoonslijst, now: datetime) -> bool:
    """Judge as a request or a selection of today would, but without a line in the log for each failed evaluation."""
    if leverbaar.r1538_r1539_exists(persoon) or leverbaar.r1342_is_barred(persoon, grant.partij):
        return False
    context = Context(now, persoon, selectiedatum=systeemdatum(now) if _is_selectie(grant) else None)
    try:
        return all(each.evaluate(context) is True for each in _conditions(grant))
    except ExpressieError:
        return False


def count_persons(found: Iterable[Change], personen: Iterable[Persoonslijst], now: datetime) -> None:
    """Fill in how many persons each change gains and loses, in one pass. Nobody is read if no population differs."""
    pairs: dict[tuple[Hashable, Hashable], list[Change]] = {}
    grants: dict[Hashable, Grant] = {}
    for change in found:
        old, new = map(_population, change.usable)
        if old != new:
            pairs.setdefault((old, new), []).append(change)
            grants |= {_population(each): each for each in change.usable if each and _population(each)}
    counts: Counter[frozenset[Hashable]] = Counter(
        frozenset(key for key, grant in grants.items() if _covers(grant, persoon, now))
        for persoon in (personen if pairs else ())
    )
    for (old, new), same in pairs.items():
        for change in same:
            change.persons_gained = sum(count for keys, count in counts.items() if new in keys and old not in keys)
            change.persons_lost = sum(count for keys, count in counts.items() if old in keys and new not in keys)
