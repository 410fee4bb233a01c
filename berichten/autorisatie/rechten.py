"""What a dienstbundel grants, and how one message narrows that."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from berichten.autorisatie import names
from berichten.catalogus import ELEMENTEN, HANDELING, Elementsoort, Part
from berichten.persoon import ACTIE_REFERENCES

_VERANTWOORDING = frozenset(HANDELING.walk())


@dataclass(frozen=True)
class Rechten:
    """What one dienstbundel shows. The first set holds names of attributes, and the next three names of groups."""

    bundel: str
    attributen: frozenset[str]
    materiele_historie: frozenset[str]
    formele_historie: frozenset[str]
    verantwoording: frozenset[str]
    afnemer: bool = True
    alias: bool = False
    geheime_autorisaties: frozenset[str] = frozenset()
    excluded: frozenset[str] = frozenset()
    """The attributes that a `!` withholds, also where they would come without an entry."""
    only_opschorting: bool = False
    """Whether the bundel has the bijhouding only to tell of an opschorting, which the register sends along."""

    def excludes(self, part: Part, tag: str) -> bool:
        return bool(self.excluded) and part.element_naam(tag) in self.excluded


@lru_cache(maxsize=1024)
def excluded_by(
    *, attributen: tuple[str, ...], formele_historie: tuple[str, ...], verantwoording: tuple[str, ...]
) -> frozenset[str]:
    """Give the attributes that the `!` entries in these lists of a dienstbundel withhold."""

    def parts(entries: tuple[str, ...]) -> Iterator[Part]:
        for groep in names.resolve(entries, Elementsoort.GROEP).excluded:
            part = ELEMENTEN[groep].part
            if part and (part.groep == groep or part in _VERANTWOORDING):
                yield part

    excluded = set(names.resolve(attributen, Elementsoort.ATTRIBUUT).excluded)
    for part in parts(verantwoording):
        excluded.update(map(part.element_naam, part.by_tag if part in _VERANTWOORDING else ACTIE_REFERENCES))
    if HANDELING in parts(formele_historie):
        excluded.add(HANDELING.element_naam("tijdstipRegistratie"))
    return frozenset(excluded)


@dataclass(frozen=True)
class Vorm:
    """What one kind of message, or one request, takes of the rights. It never adds to them."""

    parts: frozenset[str] | None = None
    """The names of the parts that the message has room for. None is all but the afnemerindicaties."""
    scope: frozenset[str] | None = None
    """The attributes that the request asks for (R2217)."""
    verantwoording: bool = True
    """Whether the message has verantwoording. Without it, only what R1545 demands is left (R2274, R2263)."""
    mutatiebericht: bool = False
    beknopt: bool = False
    """A zoekresultaat or medebewoner: one row a group, no immigratie (R2298), no onderzoek on missing data (R2412)."""
