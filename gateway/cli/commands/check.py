"""`brp-gateway check`: what an authorisation file grants, and its likely mistakes."""

from collections.abc import Iterator
from contextlib import closing, suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from berichten.autorisatie import Autorisatie, load_autorisatie
from berichten.expressies import Context, ExpressieError, compile_expressie
from berichten.persoon import Persoonslijst
from berichten.pipeline import BundelOverzicht, Overzicht, Visible, changes, count_persons, overzicht
from gateway.cli import against as against_text
from gateway.cli.options import Now, Personen

if TYPE_CHECKING:
    from gateway.store import Store

_LEGEND = "History: M is materiele_historie, F is formele_historie, V is verantwoording."
_NAMED_PLACES = 3
_PERSONS_AT_ONCE = 1000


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
        naam = f" ({dienst.naam})" if dienst.naam else ""
        yield f"    Dienst {dienst.id}: {dienst.soort}{naam}{_blocked(dienst.geblokkeerd)}{criterium}"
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
    """Give each warning as its place and its text."""
    place = f"leveringsautorisatie {summary.leveringsautorisatie.id}"
    yield from ((place, warning) for warning in summary.warnings)
    for each in summary.bundels:
        for warning in each.warnings:
            dienst, text = warning.split(": ", 1) if getattr(warning, "code", "") == "check.dienst" else ("", warning)
            yield ", ".join(filter(None, [place, f"bundel {each.bundel.naam}", dienst])), text


def _grouped(warnings: list[tuple[str, str]]) -> Iterator[str]:
    """Give each text once, with the first few places that have it."""
    places: dict[str, list[str]] = {}
    for place, text in warnings:
        places.setdefault(text, []).append(place)
    for text, (first, *others) in places.items():
        yield f"Warning: {first}: {text}"
        if others:
            named = "; ".join(others[:_NAMED_PLACES]) + "; --each-warning lists all" * (len(others) > _NAMED_PLACES)
            yield f"  The same in {len(others):,} more place{'s' * (len(others) > 1)}: {named}"


def _everybody(store: "Store") -> Iterator[Persoonslijst]:
    from gateway.store import personen

    with store.read() as db:
        for first in range(0, personen.last_id(db) + 1, _PERSONS_AT_ONCE):
            found = personen.by_ids(db, range(first, first + _PERSONS_AT_ONCE))
            yield from (each.persoonslijst for each in found if each.revisie)  # An erased person leaves an empty row.


def _never_received(granted: Autorisatie, store: "Store", now: datetime) -> Iterator[tuple[str, str]]:
    """Warn of each rubriek that lets a person in by being absent, and that no stored person has."""
    places: dict[str, set[int]] = {}
    for grant in granted.grants:
        for nummer in {nummer for each in grant.conditions for nummer in each.true_when_absent}:
            places.setdefault(nummer, set()).add(grant.leveringsautorisatie.id)
    for persoon in _everybody(store):
        for nummer in list(places):
            with suppress(ExpressieError):  # This person cannot tell, and so is outside.
                if compile_expressie(f"KV {nummer}").evaluate(Context(now, persoon)):
                    del places[nummer]
        if not places:
            break
    for nummer, ids in sorted(places.items()):
        text = f"no stored person has rubriek {nummer}; if the register never sends it, KNV and OGA hold for everybody"
        yield from ((f"leveringsautorisatie {id_}", text) for id_ in sorted(ids))


def _compare(old: Autorisatie, new: Autorisatie, store: "Store | None", now: datetime) -> None:
    found = changes(old, new, now)
    if store:
        count_persons(found, _everybody(store), now)
    print(*against_text.lines(found), sep="\n")
    if not store:
        print("Persons are not counted; give --db or --personen for that.")


def command(
    context: typer.Context,
    autorisatie: Annotated[
        Path, typer.Argument(envvar="BRP_AUTORISATIE", metavar="FILE", help="The authorisation file (TOML).")
    ],
    against: Annotated[
        Path | None,
        typer.Option(metavar="OLD.toml", help="Show what each application gains and loses, compared with this file."),
    ] = None,
    db: Annotated[
        str | None, typer.Option(envvar="BRP_DB", metavar="URL", help="Count persons, and look for rubrieken, here.")
    ] = None,
    personen: Personen = None,
    now: Now = None,
    each_warning: Annotated[bool, typer.Option("--each-warning", help="Do not group repeated warnings.")] = False,
) -> None:
    """Check an authorisation file, show what each dienst lets a partner see, and warn of likely mistakes."""
    granted, now, store = load_autorisatie(autorisatie), now or datetime.now(UTC), None
    # Opening a store migrates it, and the file is checked before an upgrade. So a plain check ignores the setting `db`.
    is_on_the_command_line = getattr(context.get_parameter_source("db"), "name", "") == "COMMANDLINE"
    if personen or (db and (against or is_on_the_command_line)):
        from gateway.cli.stores import open_store

        store = context.with_resource(closing(open_store(db, personen, now)))
    summaries = overzicht(granted)
    if against:
        _compare(load_autorisatie(against), granted, store, now)
    else:
        for summary in summaries:
            print(*_lines(summary), "", sep="\n")
        print(_LEGEND)
    warnings = [warning for summary in summaries for warning in _warnings(summary)]
    warnings += _never_received(granted, store, now) if store else ()
    lines = (f"Warning: {place}: {text}" for place, text in warnings) if each_warning else _grouped(warnings)
    verdict = f"{autorisatie} is valid, with {len(warnings)} warning{'s' * (len(warnings) != 1)}."
    print(*lines, verdict, sep="\n")
