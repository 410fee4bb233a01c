"""Applies a Gv01, Gv02, Wa11 or Ng01 to the list that it is about. Nothing is guessed."""

import sys
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from berichten.base import InputError
from berichten.lo3.elementen import CATEGORIEEN, rubriek
from berichten.lo3.model import HISTORIE, Bericht, Lijst, Rij

_ANUMMER, _VOLGEND_ANUMMER, _GEHEIM = "e0110", "e2020", "e7010"
_VERSION = ("e8010", "e8020")
_ONJUIST, _GELDIGHEID, _OPNEMING = "e8410", "e8510", "e8610"
_DATUM_OPSCHORTING, _REDEN_OPSCHORTING = "e6710", "e6720"
_ONDERZOEK = "e83"
_NOT_COMPARED = (_ONDERZOEK, _ONJUIST)
"""An onderzoek starts and ends without a message, and 84.10 says what becomes of the old row."""
_SOURCE = ("e81", "e82", _OPNEMING)
_ADMINISTRATIVE = (*_SOURCE, _GELDIGHEID, "e71", "e80", "e88")
"""A change may bring these although the stored list never had them. They are compared where it does."""
_IN_EVERY_STACK = {
    "c04": {"e0510", "e6410", "e6510"},
    "c05": {"e0240"},
    "c09": {"e0240"},
    "c12": {"e3510", "e3520", "e3610"},
}
"""A stack of a category that repeats has at least one of these elements."""


class DoesNotFit(InputError):
    """The old values of a change fit no row of the stored list, or several."""


class _Misfit(Exception):
    pass


class _Several(_Misfit):
    """One row that shows the same step does not make this a repeat: it may be the turn of another."""


class _Part(NamedTuple):
    """What a Gv01 or Gv02 says of one stack."""

    categorie: str
    new: Rij
    old: Rij


def apply_change(lijst: Lijst, bericht: Bericht) -> Lijst:
    """The list after the change, or the very same object if it holds that change already. Raises DoesNotFit."""
    try:
        if bericht.fault:
            raise _Misfit(f"this {bericht.soort} cannot be used: {bericht.fault}")
        apply = {"Gv01": _gv01, "Gv02": _gv01, "Wa11": _wa11, "Ng01": _ng01}[bericht.soort]
        numbers = {row[_ANUMMER] for row in _rows(_only(lijst, "c01")) if _ANUMMER in row}
        if numbers and numbers.isdisjoint({bericht.about, bericht.anummer}):
            raise _Misfit("01.01.10 is not that of the stored list")
        changed = apply(lijst, bericht)
    except _Misfit as misfit:
        raise DoesNotFit(*bericht.origin.error(str(misfit)).args) from None
    return lijst if changed == lijst else {name: stacks for name, stacks in sorted(changed.items()) if stacks}


def _wa11(lijst: Lijst, bericht: Bericht) -> Lijst:
    stack = _only(lijst, "c01")
    if stack.get(_ANUMMER) == bericht.about != bericht.anummer:
        # The source of the old row is not that of the new one, and the message does not give it.
        new = {element: "" for element in stack if element.startswith(_SOURCE)} | {_ANUMMER: bericht.anummer}
        if bericht.datum_geldigheid:
            new[_GELDIGHEID] = bericht.datum_geldigheid
        return lijst | {"c01": [_changed(stack, _Part("c01", new, {}))]}
    if any(row.get(_ANUMMER) == bericht.anummer for row in _rows(stack)):
        return lijst
    raise _Misfit("01.01.10 is not the current A-nummer of the stored list")


def _ng01(lijst: Lijst, bericht: Bericht) -> Lijst:
    if _only(lijst, "c01").get(_ANUMMER, bericht.about) != bericht.about:
        raise _Misfit("01.01.10 is not the current A-nummer of the stored list")
    given, stored = _only(bericht.lijst, "c07"), _only(lijst, "c07")
    opschorting = {
        _DATUM_OPSCHORTING: given.get(_DATUM_OPSCHORTING, "00000000"),
        _REDEN_OPSCHORTING: "W" if given.get(_REDEN_OPSCHORTING) == "W" else "F",
    }
    changed = lijst | {"c07": [stored | opschorting]}
    if volgend := _only(bericht.lijst, "c01").get(_VOLGEND_ANUMMER):
        changed["c01"] = [_only(lijst, "c01") | {_VOLGEND_ANUMMER: volgend}]
    return changed


def _gv01(lijst: Lijst, bericht: Bericht) -> Lijst:
    """A change that fits is applied, even if the history shows the same step: people do move back and forth."""
    parts = [_as_first_geheimhouding(part, lijst) for part in _parts(bericht)]
    try:
        return _with_parts(*_undo_wa11(lijst, parts))
    except _Misfit as misfit:
        if _is_older(lijst, parts) or (not isinstance(misfit, _Several) and _is_repeat(lijst, parts)):
            return lijst
        raise


def _parts(bericht: Bericht) -> Iterator[_Part]:
    for categorie, stacks in bericht.lijst.items():
        for stack in stacks:
            new, *history = _rows(stack)
            if len(history) > 1:
                raise _Misfit(f"category {categorie[1:]} has more than one old row")
            old = history[0] if history else {}
            if not _filled(old):
                old = dict.fromkeys(new, "") | old
            # Each element stands on both sides. One that is only among the old values has gone.
            new = dict.fromkeys((element for element in old if not element.startswith(_NOT_COMPARED)), "") | new
            new.pop(_ONJUIST, None)
            if any(value != old.get(element, "") for element, value in new.items()):
                yield _Part(categorie, new, old)


def _as_first_geheimhouding(part: _Part, lijst: Lijst) -> _Part:
    """An absent 07.70.10 and a 0 both mean no restriction. A new one must not be held over that difference."""
    stored = _only(lijst, "c07").get(_GEHEIM, "")
    if part.new.get(_GEHEIM, "").strip("0") and {stored, part.old.get(_GEHEIM, "")} <= {"", "0"}:
        return part._replace(old=part.old | {_GEHEIM: stored})
    return part


def _undo_wa11(lijst: Lijst, parts: list[_Part]) -> tuple[Lijst, list[_Part]]:
    """A Gv01 may tell in full of the renumbering that a Wa11 has just made. Then it takes the place of that."""
    current, *history = _rows(_only(lijst, "c01"))
    part = next((part for part in parts if part.categorie == "c01"), None)
    if not (part and history) or _fits(current, part.old) or not _fits(history[0], part.old):
        return lijst, parts
    renumbering = {element: value for element, value in current.items() if value != history[0].get(element)}
    if renumbering.keys() - {_GELDIGHEID} != {_ANUMMER} or _content(current).keys() != _content(history[0]).keys():
        return lijst, parts
    if part.new.get(_ANUMMER, current[_ANUMMER]) != current[_ANUMMER]:
        return lijst, parts
    whole = part._replace(new=renumbering | part.new)
    return lijst | {"c01": [_stack(history[0], history[1:])]}, [whole if each is part else each for each in parts]


def _with_parts(lijst: Lijst, parts: list[_Part]) -> Lijst:
    changed = dict(lijst)
    for categorie in dict.fromkeys(part.categorie for part in parts):
        stored = lijst.get(categorie) or ([] if CATEGORIEEN[categorie].repeats else [{}])
        own = [part for part in parts if part.categorie == categorie]
        additions = [part for part in own if _adds_a_stack(part, stored)]
        if any(_has_been_added(stack, part) for part in additions for stack in stored):
            raise _Misfit(f"the new stack of category {categorie[1:]} is, or once was, on the stored list")
        targets = _targets(stored, [part for part in own if part not in additions])
        stacks = [_changed({}, part) for part in additions]
        stacks += [_changed(stack, targets[at]) if at in targets else stack for at, stack in enumerate(stored)]
        changed[categorie] = [stack for stack in stacks if stack]
    return changed


def _adds_a_stack(part: _Part, stored: list[Rij]) -> bool:
    """An empty old row adds a stack, unless the new row is too bare for one: then a stack gains an element."""
    if not CATEGORIEEN[part.categorie].repeats or _filled(part.old):
        return False
    marks = _IN_EVERY_STACK[part.categorie]
    return not marks.isdisjoint(_filled(part.new)) or all(marks.isdisjoint(stack) for stack in stored)


def _targets(stored: list[Rij], parts: list[_Part]) -> dict[int, _Part]:
    """The part for each stack that changes. A part that fits only one stack leaves the other parts fewer."""
    targets: dict[int, _Part] = {}
    fitting = [(part, [at for at, stack in enumerate(stored) if _fits(stack, part.old)]) for part in parts]
    while fitting:
        for part, candidates in fitting:
            free = [at for at in candidates if at not in targets]
            alike = sum(other == part for other, _ in fitting)
            if len(free) < alike:
                raise _Misfit(_why_none(stored, part))
            # There is no choice if each gets the same change, or if nothing tells them apart.
            if len(free) == alike or all(stored[at] == stored[free[0]] for at in free):
                targets |= dict.fromkeys(free[:alike], part)
                fitting = [each for each in fitting if each[0] != part]
                break
        else:
            raise _Several(f"the old values of category {parts[0].categorie[1:]} fit several rows of the stored list")
    return targets


def _why_none(stored: list[Rij], part: _Part) -> str:
    cause = f"the old values of category {part.categorie[1:]} fit no row of the stored list"
    differing = [rubriek(part.categorie, each) for each in _differences(stored[0], part.old)] if stored else []
    return f"{cause} (it differs in {', '.join(differing)})" if differing and len(stored) == 1 else cause


def _changed(stack: Rij, part: _Part) -> Rij:
    before, *history = _rows(stack)
    after = _filled(before | part.new)
    differing = {element for element in before.keys() | after.keys() if before.get(element) != after.get(element)}
    is_new_row = any(not element.startswith(_ONDERZOEK) for element in differing)
    if before and is_new_row and CATEGORIEEN[part.categorie].has_history:
        history.insert(0, _filled(part.old) | before)
    return _stack(after, history)


def _is_older(lijst: Lijst, parts: list[_Part]) -> bool:
    """By each of the number and the time of the version that it gives."""
    new, stored = next((part.new for part in parts if part.categorie == "c07"), {}), _only(lijst, "c07")
    given = [element for element in _VERSION if new.get(element, "").strip("0")]
    return bool(given) and all(new[element] < stored.get(element, "") for element in given)


def _is_repeat(lijst: Lijst, parts: list[_Part]) -> bool:
    unseen = [part for part in parts if _times_seen(lijst.get(part.categorie, []), part) < parts.count(part)]
    # A later change wipes out the traces in a category without history. The rest of the message may still prove it.
    is_proven = any(CATEGORIEEN[part.categorie].has_history for part in parts if part not in unseen)
    return not unseen or (is_proven and all(_may_be_overwritten(lijst, part) for part in unseen))


def _may_be_overwritten(lijst: Lijst, part: _Part) -> bool:
    """Never said of 07.70.10: to drop a verstrekkingsbeperking as a repeat would be a breach."""
    if CATEGORIEEN[part.categorie].has_history or part.new.get(_GEHEIM, "0") != "0":
        return False
    return not any(_fits(stack, part.old) for stack in lijst.get(part.categorie, []))


def _times_seen(stored: list[Rij], part: _Part) -> int:
    """The stacks that show the step from the old values to the new."""
    if _adds_a_stack(part, stored):
        # Without dates, a nationality that has ended may as well have been gained again.
        is_sure = part.categorie != "c04" or part.new.get(_GELDIGHEID) or part.new.get(_OPNEMING)
        return sum(_has_been_added(stack if is_sure else _rows(stack)[0], part) for stack in stored)
    if steps := sum(_shows_step(stack, part) for stack in stored):
        return steps
    # A category without history shows no step, and nor does a whole list that has come since. Both show the result.
    if any(_fits(stack, part.old) for stack in stored):
        return 0
    if not _filled(part.new) and not CATEGORIEEN[part.categorie].has_history:
        return sys.maxsize  # The stacks that it removes leave nothing to count.
    return sum(_fits(stack, part.new) for stack in stored)


def _shows_step(stack: Rij, part: _Part) -> bool:
    rows = _rows(stack)
    if any(_fits(newer, part.new) and _fits(older, part.old) for newer, older in pairwise(rows)):
        return True
    # The step to the oldest row is not on the list. Only a date tells it from a later return to the same values.
    is_dated = any(part.new.get(element) and element in rows[-1] for element in (_GELDIGHEID, _OPNEMING))
    is_first = not _filled(part.old) and not CATEGORIEEN[part.categorie].repeats
    return (is_dated or is_first) and _fits(rows[-1], part.new)


def _has_been_added(stack: Rij, part: _Part) -> bool:
    return any(_content(row) == _content(part.new) and _fits(row, part.new) for row in _rows(stack))


def _fits(row: Rij, values: Rij) -> bool:
    return next(_differences(row, values), None) is None


def _differences(row: Rij, values: Rij) -> Iterator[str]:
    for element, value in values.items():
        if element.startswith(_NOT_COMPARED) or (element.startswith(_ADMINISTRATIVE) and element not in row):
            continue
        if row.get(element, "") != value:
            yield element


def _content(row: Rij) -> Rij:
    return {key: value for key, value in _filled(row).items() if not key.startswith(_ADMINISTRATIVE + _NOT_COMPARED)}


def _filled(row: Rij) -> Rij:
    return {element: value for element, value in row.items() if value}


def _only(lijst: Lijst, categorie: str) -> Rij:
    return next(iter(lijst.get(categorie, ())), {})


def _rows(stack: Rij) -> list[Rij]:
    """Newest first."""
    return [{key: value for key, value in stack.items() if key != HISTORIE}, *stack.get(HISTORIE, ())]


def _stack(current: Rij, history: list[Rij]) -> Rij:
    return current | {HISTORIE: history} if history else current
