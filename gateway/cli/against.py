"""The text of `check --against`: what each application gains and loses."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from berichten.pipeline import Change, Setting

_OF_ONE_DIENST = ("bundel", "dienst")


def _value(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return "(none)" if value in (None, "") else " ".join(str(value).split())


def _setting(setting: Setting) -> str:
    return f"{setting.key} of the {setting.table} changes from {_value(setting.old)} to {_value(setting.new)}"


def _data(verb: str, names: Sequence[str]) -> Iterator[str]:
    """Give a line for each group of attributes, and one for the rubrieken."""
    for start, same in groupby(names, lambda naam: "rubriek " if naam.startswith("rubriek ") else _group_of(naam)):
        yield f"{verb} {start.removesuffix('.') + ': ' * start.endswith('.')}" + ", ".join(
            naam.removeprefix(start) for naam in same
        )


def _group_of(naam: str) -> str:
    return "" if " " in naam else naam.rpartition(".")[0] + "."


def _persons(verb: str, count: int) -> list[str]:
    return [f"{verb} {count:,} person{'s' * (count != 1)}"] if count else []


def _of_dienst(change: Change) -> tuple[str, ...]:
    old, new = change.usable
    gained, lost = change.data()
    lines = []
    if new and not old:
        lines.append("gains the dienst")
    elif old and not new:
        lines.append("loses the dienst")
    elif change.new and not change.old:
        lines.append(f"gains the dienst, but cannot use it today ({change.new.obstacle(change.day)})")
    elif change.old and not change.new:
        lines.append("loses the dienst, which it cannot use today")
    return (
        *lines,
        *(_setting(each) for each in change.settings() if each.table in _OF_ONE_DIENST),
        *_data("gains", gained),
        *_data("loses", lost),
        *_persons("gains", change.persons_gained),
        *_persons("loses", change.persons_lost),
    )


def _of_application(changes: Sequence[Change]) -> Iterator[str]:
    """Tell the settings that all diensten share once, and diensten with the same changes together."""
    shared = (each for change in changes for each in change.settings() if each.table not in _OF_ONE_DIENST)
    yield from dict.fromkeys(map(_setting, shared))
    diensten: dict[tuple[str, ...], list[str]] = {}
    for change in changes:
        dienst = change.grant.dienst
        diensten.setdefault(_of_dienst(change), []).append(f"Dienst {dienst.id}: {dienst.naam or dienst.soort}")
    for own, headings in diensten.items():
        if own:
            yield from (*headings, *(f"  {line}" for line in own))


def lines(changes: Sequence[Change]) -> Iterator[str]:
    """Give a block for each application that changes, and then their number."""
    applications: dict[tuple[int, int, str], list[Change]] = {}
    for change in changes:
        grant = change.grant
        applications.setdefault((grant.leveringsautorisatie.id, grant.toegang.id, grant.partij.code), []).append(change)
    changed = 0
    for own in applications.values():
        if found := list(_of_application(own)):
            changed += 1
            la, toegang, partij = own[0].grant.leveringsautorisatie, own[0].grant.toegang, own[0].grant.partij
            yield f"{la.naam or f'Leveringsautorisatie {la.id}'} (toegang {toegang.id}, {partij.naam or partij.code})"
            yield from (*(f"  {line}" for line in found), "")
    yield f"Applications that change: {changed} of {len(applications)}."
