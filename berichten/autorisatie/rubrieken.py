"""Rights that are given as LO3 rubrieken. Where a rubriek has no exact counterpart, it grants less.

An attribute is granted when every rubriek that it is made from is named. A group gets material history when the
historical twin (58.11.10 for 08.11.10) of each of those rubrieken is named, for all that the partner sees of the group.

The register sends onderzoeken and the opschorting along without their being named (LO 3.3.9, 3.3.5.1), and so do we.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from fnmatch import filter as matching
from functools import cache, lru_cache
from typing import NamedTuple

from berichten.autorisatie import names
from berichten.base import Cause
from berichten.catalogus import (
    ONDERZOEK_ELEMENTS,
    RUBRIEKEN,
    WITHOUT_HISTORY,
    Elementsoort,
    Historie,
    Part,
    rubrieken_by_attribuut,
)

_ENTRY = re.compile(r"([0-9]{2}\.){0,2}\*|[0-9]{2}\.[0-9]{2}\.[0-9]{2}")
_SOORT_VERBINTENIS = "05.15.10"
_WITHOUT_ONDERZOEK = ("07", "13")
_OPSCHORTING = "07.67.*"
_ONDERZOEK = tuple(naam for namen in ONDERZOEK_ELEMENTS.values() for naam in namen)
# Rubrieken that exist, but of which no attribute is made.
_ADMINISTRATIVE = "81.10 81.20 82.10 82.20 82.30 84.10 85.10 86.10 88.10 88.20"
_OTHERS = "07.66.20 07.80.10 07.80.20 09.89.10 12.35.80 12.37.10 13.31.40 13.31.50 13.31.60"
# What a `!` on these takes of the verantwoording and the formal history. Those do not go by category.
ACCOUNTED_AS = {
    "81.10": "Document.PartijCode",
    "81.20": "Document.Aktenummer",
    "82.10": "Document.PartijCode",
    "82.20": "Actie.DatumOntlening",
    "82.30": "Document.Omschrijving",
    "84.10": "*.NadereAanduidingVerval",
    "86.10": "*.TijdstipRegistratie",
    "88.10": "Actie.PartijCode",
    "88.20": "ActieBron.Rechtsgrondomschrijving",
}
_WITHOUT_A_PLACE = ("14", "15", "16", "17", "21", "64", "66", "71")

_NOTHING = Cause("rubriek.nothing", "nothing is granted", "Er wordt niets verstrekt")
_ONLY_STUF = Cause("rubriek.only_stuf", "BRP0200 gets nothing", "BRP0200 verstrekt niets")
_TAKEN = Cause("rubriek.taken", "a ! takes it away", "een ! sluit die uit")
_NO_COUNTERPART = Cause(
    "rubriek.no_counterpart",
    "no attribute or material history is made from it",
    "daaruit komt geen attribuut of materiële historie",
)
_SOORT_IS_TOLD = Cause(
    "rubriek.soort_verbintenis",
    f"rubriek {_SOORT_VERBINTENIS} is not named, but a message tells a marriage from a partnership",
    f"Rubriek {_SOORT_VERBINTENIS} is niet genoemd, maar een bericht onderscheidt een huwelijk van een partnerschap.",
)


class Granted(NamedTuple):
    attributen: tuple[str, ...] = ()
    materiele_historie: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    """Where this is not what the rubrieken give in LO3."""
    last_in_attributen: tuple[str, ...] = ()
    last_in_materiele_historie: tuple[str, ...] = ()
    """A `!` for all that is made from an excluded rubriek, so that a wildcard in these lists does not give it back."""


def historical_twin(rubriek: str) -> str:
    return rubriek if rubriek[:2] in WITHOUT_HISTORY else f"{int(rubriek[:2]) % 50 + 50}{rubriek[2:]}"


@cache
def _targets() -> dict[str, list[str]]:
    """Map each current rubriek to the attributes of BRP0200 that are made from it."""
    found: dict[str, list[str]] = {rubriek: [] for rubriek in _OTHERS.split()}
    for categorie in {mapped.categorie for mapped in RUBRIEKEN}:
        found |= {f"{categorie}.{element}": [] for element in _ADMINISTRATIVE.split()}
        if categorie not in _WITHOUT_ONDERZOEK:
            found |= {f"{categorie}.{element}": list(namen) for element, namen in ONDERZOEK_ELEMENTS.items()}
    for mapped in RUBRIEKEN:
        found.setdefault(mapped.rubriek, []).extend(() if mapped.part.is_lo3 else mapped.attributen)
    return found


def pattern_of(entry: str) -> str:
    """Turn an entry into a pattern with dots. The register's own tables write 01.01.20 as 010120."""
    pattern = entry.removeprefix("!").strip()
    return ".".join(re.findall("..", pattern)) if re.fullmatch("[0-9]{6}", pattern) else pattern


@lru_cache(maxsize=1024)
def _matches(pattern: str) -> frozenset[str]:
    return frozenset(matching([*_targets(), *map(historical_twin, _targets())], pattern))


def fault(entry: str) -> str | None:
    """Say why an entry stands for nothing, if so. That is an error, because a misspelt `!` would show too much."""
    pattern = pattern_of(entry)
    if not _ENTRY.fullmatch(pattern):
        return f"{pattern[:200]!r} is not a rubriek like '08.11.10', '08.11.*' or '08.*'"
    return None if _matches(pattern) or pattern[:2] in _WITHOUT_A_PLACE else f"{pattern!r} names no rubriek"


def is_rubriek(text: str) -> bool:
    """Tell whether this is one rubriek that the register may have, written with its dots."""
    is_one = re.fullmatch(r"[0-9]{2}\.[0-9]{2}\.[0-9]{2}", text)
    return bool(is_one) and (text in _matches("*") or text[:2] in _WITHOUT_A_PLACE)


def _named(entries: Iterable[str]) -> set[str]:
    """Give the rubrieken that these entries name. A later entry wins from an earlier one."""
    named: set[str] = set()
    for entry in entries:
        found = _matches(pattern_of(entry))
        named = named - found if entry.startswith("!") else named | found
    return named


def _taken(entries: Iterable[str], named: Collection[str]) -> set[str]:
    """Give the rubrieken that a `!` took, and that no later entry gave back."""
    return {each for entry in entries if entry.startswith("!") for each in _matches(pattern_of(entry))}.difference(
        named
    )


def _attributen_taken(entries: Collection[str], named: Collection[str]) -> Iterator[str]:
    """Give the attributes that a `!` takes.

    One on a whole category leaves group 81 and up, which all categories share.
    """
    taken = _taken(entries, named)
    yield from (naam for naam, sources in rubrieken_by_attribuut().items() if not taken.isdisjoint(sources))
    by_group = _taken((entry for entry in entries if pattern_of(entry).count(".") == 2), named)
    for element in sorted({rubriek[3:] for rubriek in by_group}):
        yield from [ACCOUNTED_AS[element]] if element in ACCOUNTED_AS else ONDERZOEK_ELEMENTS.get(element, ())


def _history_taken(taken: Collection[str], shown: Collection[str]) -> Iterator[str]:
    """Give the groups whose material history would show a rubriek that a `!` took."""
    for part in dict.fromkeys(mapped.part for mapped in RUBRIEKEN) if taken else ():
        if part.groep and not _unnamed_history(part, shown, named=()).isdisjoint(taken):
            yield part.groep


def _unnamed_history(part: Part, shown: Collection[str], named: Collection[str]) -> set[str]:
    """Give what the history of this group would show without being named.

    That of an ouderschap shows a former relative.
    """
    parts = part.parent.walk() if part.tag == "ouderschap" and part.parent else [part]
    visible = [naam for each in parts for naam in map(each.element_naam, each.own_tags) if naam in shown]
    sources = rubrieken_by_attribuut()
    needed = {
        source for naam in visible for source in (map(historical_twin, sources[naam]) if naam in sources else [naam])
    }
    return needed.difference(named)


_Lacking = dict[str, set[str]]
"""Maps each named rubriek that grants nothing to the others that would have to be named."""


def _lacking(named: set[str], own: Collection[str]) -> _Lacking:
    sources = rubrieken_by_attribuut()
    return {
        rubriek: min((set(sources.get(naam, ())) - named for naam in targets), key=len)
        for rubriek, targets in _targets().items()
        if rubriek in named and targets and not any(naam in own for naam in targets)
    }


def _history(named: set[str], shown: frozenset[str]) -> tuple[dict[str, set[str]], _Lacking]:
    """Give the groups that get material history, each with the historical rubrieken that give it."""
    groups: dict[str, set[str]] = {}
    lacking: _Lacking = {}
    for mapped in RUBRIEKEN:
        twin, groep = historical_twin(mapped.rubriek), mapped.part.groep
        has_own_history = mapped.part.historie is Historie.MATERIEEL and not mapped.part.is_lo3
        if twin == mapped.rubriek or twin not in named or not groep or not has_own_history:
            continue
        if shown.isdisjoint(mapped.attributen):
            lacking.setdefault(twin, set(rubrieken_by_attribuut()[mapped.attributen[0]]) - named)
        elif missing := _unnamed_history(mapped.part, shown, named):
            lacking[twin] = missing
        else:
            groups.setdefault(groep, set()).add(twin)
    effective = set().union(*groups.values())
    return groups, {twin: missing for twin, missing in lacking.items() if twin not in effective}


@lru_cache(maxsize=1024)
def granted(rubrieken: tuple[str, ...], attributen: tuple[str, ...]) -> Granted:
    """Work out what the `rubrieken` of a dienstbundel add to its other lists, and take from them.

    A `!` in any list wins.
    """
    if not rubrieken:
        return Granted()
    names_any = bool(_named(rubrieken))  # A list with only a ! is there to take away, so nothing comes along with it.
    named = _named((_OPSCHORTING, *rubrieken)) if names_any else set()
    sources = rubrieken_by_attribuut()
    made = [naam for naam, needed in sources.items() if named.issuperset(needed)]
    own = (*made, *_ONDERZOEK) if names_any else ()
    excluded = tuple(f"!{naam}" for naam in _attributen_taken(rubrieken, named))
    shown = names.resolve(own + attributen + excluded, Elementsoort.ATTRIBUUT).granted
    groups, without_history = _history(named, shown)
    lacking = _lacking(named, set(own)) | without_history
    lacking = {rubriek: lacking[rubriek] for rubriek in lacking.keys() & _named(rubrieken)}
    as_fact = {each.rubriek for each in RUBRIEKEN if each.part.is_lo3 and not shown.isdisjoint(each.attributen)}
    warnings: list[str] = [
        *_not_exact({rubriek: missing for rubriek, missing in lacking.items() if rubriek not in as_fact}, _NOTHING),
        *_not_exact({rubriek: missing for rubriek, missing in lacking.items() if rubriek in as_fact}, _ONLY_STUF),
        *_without_counterpart(rubrieken, set(without_history).union(*groups.values(), *map(sources.__getitem__, made))),
    ]
    if _SOORT_VERBINTENIS not in named and any("Huwelijk" in naam for naam in made):
        warnings.append(_SOORT_IS_TOLD)
    return Granted(
        own,
        tuple(groups),
        tuple(warnings),
        last_in_attributen=excluded,
        last_in_materiele_historie=tuple(f"!{groep}" for groep in _history_taken(_taken(rubrieken, named), shown)),
    )


def _not_exact(lacking: _Lacking, effect: Cause) -> Iterator[str]:
    """Warn of the named rubrieken that grant nothing, once for each category."""
    for categorie in sorted({rubriek[:2] for rubriek in lacking}):
        rubrieken = sorted(rubriek for rubriek in lacking if rubriek.startswith(categorie))
        missing = sorted(set().union(*(lacking[rubriek] for rubriek in rubrieken)))
        english, dutch = "what it would show is also made from {more}", "wat die zou tonen komt ook uit {more}"
        cause = Cause("rubriek.needs_more", english, dutch, more=", ".join(missing)) if missing else _TAKEN
        yield _warning(effect, rubrieken, cause)


def _warning(effect: Cause, rubrieken: Iterable[str], cause: Cause) -> Cause:
    english, dutch = "{effect} for rubriek {rubrieken}: {cause}", "{effect} voor rubriek {rubrieken}: {cause}."
    return Cause("rubriek.not_exact", english, dutch, effect=effect, rubrieken=", ".join(rubrieken), cause=cause)


def _without_counterpart(entries: Iterable[str], historical: Collection[str]) -> Iterator[str]:
    """Warn of entries of which nothing is made. `historical` are the rubrieken that give history or an attribute."""
    idle = [
        pattern
        for pattern in (pattern_of(entry) for entry in entries if not entry.startswith("!"))
        if pattern != _SOORT_VERBINTENIS
        and not any(each in historical or _targets().get(each) for each in _matches(pattern))
    ]
    if idle:
        yield _warning(_NOTHING, idle, _NO_COUNTERPART)
