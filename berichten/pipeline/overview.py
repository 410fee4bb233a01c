"""What an authorisation file lets its partners see, and what in it is probably a mistake."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from berichten.autorisatie import Autorisatie, Dienstbundel, Grant, Leveringsautorisatie, Partij, Vorm
from berichten.catalogus import AFNEMERINDICATIE, LO3_ONDERZOEK, PERSOON, Part
from berichten.pipeline import mistakes
from berichten.pipeline.mistakes import HISTORY
from berichten.pipeline.plan import Plan, plan_for

_SHOWN_BY = dict(zip(HISTORY, ("datumEindeGeldigheid", "tijdstipRegistratie", "actieInhoud"), strict=True))
_WITH_FACTS = Vorm(frozenset(p.naam for p in PERSOON.walk(lo3=True) if p not in (AFNEMERINDICATIE, LO3_ONDERZOEK)))
"""StUF also shows the facts of an LO3 list. That of an onderzoek only decides where a mark stands."""


class Visible(NamedTuple):
    """One group or object of which a partner sees something. Attributes go by the last part of their name."""

    naam: str
    attributen: tuple[str, ...]
    withheld: tuple[str, ...]
    historie: tuple[str, ...]
    """Which of materiele_historie, formele_historie and verantwoording it shows."""


class BundelOverzicht(NamedTuple):
    """A bundel, the most that its diensten show to any toegang, and its likely mistakes."""

    bundel: Dienstbundel
    visible: tuple[Visible, ...]
    warnings: tuple[str, ...]


class Overzicht(NamedTuple):
    leveringsautorisatie: Leveringsautorisatie
    partijen: tuple[Partij, ...]
    """The partij of each toegang."""
    bundels: tuple[BundelOverzicht, ...]
    warnings: tuple[str, ...]


def visible_to(grant: Grant) -> tuple[Visible, ...]:
    """List the most that a message under this grant can show."""
    return _visible(plan_for(grant.rechten, _WITH_FACTS if _uses_stuf(grant) else Vorm()))


def _uses_stuf(grant: Grant) -> bool:
    return grant.toegang.stuf_zender is not None or grant.toegang.koppelvlak == "StUF"


@lru_cache(maxsize=256)  # Most bundels of a large file have the same rights as others.
def _visible(plan: Plan) -> tuple[Visible, ...]:
    return tuple(_visible_parts(plan))


def _visible_parts(plan: Plan) -> Iterator[Visible]:
    def short(part: Part, tags: list[str]) -> tuple[str, ...]:
        return tuple(part.element_naam(tag).rpartition(".")[2] for tag in tags)

    for part in PERSOON.walk(lo3=True):
        own = part.own_tags
        shown = [tag for tag in own if plan.shows(part, tag)]
        historie = tuple(key for key, tag in _SHOWN_BY.items() if part.groep and plan.shows(part, tag))
        if shown:
            withheld = [tag for tag in own if tag not in shown]
            yield Visible(part.naam.removesuffix(".Standaard"), short(part, shown), short(part, withheld), historie)


def _bundel(bundel: Dienstbundel, grants: Sequence[Grant]) -> BundelOverzicht:
    visible = visible_to(max(grants, key=_uses_stuf)) if grants else ()
    shown = {(each.naam, naam) for each in visible for naam in each.attributen}
    return BundelOverzicht(bundel, visible, tuple(mistakes.of_bundel(bundel, grants, shown)))


def overzicht(autorisatie: Autorisatie) -> list[Overzicht]:
    """Summarise each leveringsautorisatie, in the order of the file."""
    grants: dict[int, list[Grant]] = {}
    for grant in autorisatie.grants:
        grants.setdefault(id(grant.bundel), []).append(grant)
    return [
        Overzicht(
            la,
            tuple(autorisatie.partijen[toegang.partij] for toegang in la.toegang),
            tuple(_bundel(bundel, grants.get(id(bundel), [])) for bundel in la.dienstbundel),
            tuple(mistakes.of_leveringsautorisatie(la)),
        )
        for la in autorisatie.document.leveringsautorisatie
    ]
