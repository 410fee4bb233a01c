"""`brp-gateway check`: what an authorisation file grants, and its likely mistakes."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from berichten.autorisatie import load_autorisatie
from berichten.pipeline import BundelOverzicht, Overzicht, Visible, overzicht

_LEGEND = "History: M is materiele_historie, F is formele_historie, V is verantwoording."
_NAMED_PLACES = 3


def _only(text: str | None) -> str:
    return "" if text is None or text.strip() == "WAAR" else f", only if {' '.join(text.split())}"


def _blocked(geblokkeerd: bool) -> str:
    return " (blocked)" * geblokkeerd


def _visible(group: Visible) -> str:
    if not group.withheld:
        attributen = "all"
    elif len(group.withheld) < len(group.attributen):
        attributen = "all but " + ", ".join(group.withheld)
    else:
        attributen = ", ".join(group.attributen)
    return f"{''.join(key[0].upper() for key in group.historie):3} {group.naam}: {attributen}"


def _bundel(summary: BundelOverzicht) -> Iterator[str]:
    bundel = summary.bundel
    yield f"  Bundel {bundel.naam}{_blocked(bundel.geblokkeerd)}{_only(bundel.nadere_populatiebeperking)}"
    for dienst in bundel.dienst:
        criterium = _only(dienst.selectiecriterium or dienst.attenderingscriterium)
        yield f"    Dienst {dienst.id}: {dienst.soort}{_blocked(dienst.geblokkeerd)}{criterium}"
    yield from (f"      {_visible(group)}" for group in summary.visible)


def _lines(summary: Overzicht) -> Iterator[str]:
    la = summary.leveringsautorisatie
    yield f"Leveringsautorisatie {la.id} {la.naam}".rstrip() + _blocked(la.geblokkeerd) + _only(la.populatiebeperking)
    for toegang, partij in zip(la.toegang, summary.partijen, strict=True):
        who = f"{partij.code} {partij.naam}".rstrip()
        limits = _blocked(toegang.geblokkeerd) + _only(toegang.nadere_populatiebeperking)
        yield f"  Toegang {toegang.id}: {who} as {toegang.rol}{limits}"
    for bundel in summary.bundels:
        yield from _bundel(bundel)


def _warnings(summary: Overzicht) -> Iterator[tuple[str, str]]:
    """Each as its place and its text."""
    place = f"leveringsautorisatie {summary.leveringsautorisatie.id}"
    yield from ((place, warning) for warning in summary.warnings)
    for each in summary.bundels:
        for warning in each.warnings:
            dienst, text = warning.split(": ", 1) if warning.startswith("dienst ") else ("", warning)
            yield ", ".join(filter(None, [place, f"bundel {each.bundel.naam}", dienst])), text


def _grouped(warnings: list[tuple[str, str]]) -> Iterator[str]:
    """Each text once, with the first few places that have it."""
    places: dict[str, list[str]] = {}
    for place, text in warnings:
        places.setdefault(text, []).append(place)
    for text, (first, *others) in places.items():
        yield f"Warning: {first}: {text}"
        if others:
            named = "; ".join(others[:_NAMED_PLACES]) + "; --each-warning lists all" * (len(others) > _NAMED_PLACES)
            yield f"  The same in {len(others):,} more place{'s' * (len(others) > 1)}: {named}"


def command(
    autorisatie: Annotated[
        Path, typer.Argument(envvar="BRP_AUTORISATIE", metavar="FILE", help="The authorisation file (TOML).")
    ],
    each_warning: Annotated[bool, typer.Option("--each-warning", help="Do not group repeated warnings.")] = False,
) -> None:
    """Check an authorisation file, show what each dienst lets a partner see, and warn of likely mistakes."""
    summaries = overzicht(load_autorisatie(autorisatie))
    for summary in summaries:
        print(*_lines(summary), "", sep="\n")
    warnings = [warning for summary in summaries for warning in _warnings(summary)]
    lines = (f"Warning: {place}: {text}" for place, text in warnings) if each_warning else _grouped(warnings)
    verdict = f"{autorisatie} is valid, with {len(warnings)} warning{'s' * (len(warnings) != 1)}."
    print(_LEGEND, *lines, verdict, sep="\n")
