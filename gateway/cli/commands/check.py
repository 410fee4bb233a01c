"""`brp-gateway check`: what an authorisation file grants, and its likely mistakes."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from berichten.autorisatie import load_autorisatie
from berichten.pipeline import BundelOverzicht, Overzicht, Visible, overzicht

_LEGEND = "History: M is materiele_historie, F is formele_historie, V is verantwoording."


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


def _warnings(summary: Overzicht) -> Iterator[str]:
    place = f"Warning: leveringsautorisatie {summary.leveringsautorisatie.id}"
    yield from (f"{place}: {warning}" for warning in summary.warnings)
    for each in summary.bundels:
        yield from (f"{place}, bundel {each.bundel.naam}: {warning}" for warning in each.warnings)


def command(
    autorisatie: Annotated[
        Path, typer.Argument(envvar="BRP_AUTORISATIE", metavar="FILE", help="The authorisation file (TOML).")
    ],
) -> None:
    """Check an authorisation file, show what each dienst lets a partner see, and warn of likely mistakes."""
    summaries = overzicht(load_autorisatie(autorisatie))
    for summary in summaries:
        print(*_lines(summary), "", sep="\n")
    warnings = [warning for summary in summaries for warning in _warnings(summary)]
    verdict = f"{autorisatie} is valid, with {len(warnings)} warning{'s' * (len(warnings) != 1)}."
    print(_LEGEND, *warnings, verdict, sep="\n")
