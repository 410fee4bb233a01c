"""Applies a Gv01, Gv02, Wa11 or Ng01 to the list that it is about (LO 3.3.5 to 3.3.11). Nothing is guessed."""

from collections.abc import Iterator

from berichten.base import InputError
from berichten.lo3.changes import opschorting, repeats
from berichten.lo3.changes.stacks import Misfit, Several, changed_stack, with_steps
from berichten.lo3.changes.steps import (
    GELDIGHEID,
    NOT_COMPARED,
    ONDERZOEK,
    ONJUIST,
    SOURCE,
    Step,
    content,
    fits,
    onderzoek,
)
from berichten.lo3.model import Bericht, Lijst, filled, only, rows_of, stack_of

_ANUMMER, _VOLGEND_ANUMMER, _GEHEIM = "e0110", "e2020", "e7010"


class DoesNotFit(InputError):
    """The old values of a change fit no row of the stored list, or several."""


def apply_change(lijst: Lijst, bericht: Bericht, *, is_new: bool = False) -> Lijst:
    """Give the list after the change, or the very same object if it holds that change already. Raises DoesNotFit.

    Pass `is_new` if the list cannot hold the change yet. That matters where content does not tell: for an afnemer
    that gets only a child's date of birth, the message about a second twin equals the one about the first.
    """
    try:
        if bericht.fault:
            raise Misfit(f"this {bericht.soort} cannot be used: {bericht.fault}")
        numbers = {row[_ANUMMER] for row in rows_of(only(lijst, "c01")) if _ANUMMER in row}
        if numbers and numbers.isdisjoint({bericht.about, bericht.anummer}):
            raise Misfit("01.01.10 is not that of the stored list")
        if bericht.soort == "Wa11":
            changed = _wa11(lijst, bericht)
        elif bericht.soort == "Ng01":
            changed = _ng01(lijst, bericht)
        else:
            changed = _gv01(lijst, bericht, is_new)
    except Misfit as misfit:
        raise DoesNotFit(*bericht.origin.error(misfit.args[0]).args) from None
    return lijst if changed == lijst else {name: stacks for name, stacks in sorted(changed.items()) if stacks}


def _wa11(lijst: Lijst, bericht: Bericht) -> Lijst:
    """Give the person the new A-nummer, with the onderzoek that the message brings along (LO 3.3.9.2)."""
    stack = only(lijst, "c01")
    if stack.get(_ANUMMER) == bericht.about != bericht.anummer:
        # The source of the old row is not that of the new one, and the message does not give it.
        new = {element: "" for element in stack if element.startswith(SOURCE)} | {_ANUMMER: bericht.anummer}
        new |= onderzoek(only(bericht.lijst, "c01"))
        if bericht.datum_geldigheid:
            new[GELDIGHEID] = bericht.datum_geldigheid
        return lijst | {"c01": [changed_stack(stack, Step("c01", new, {}))]}
    if any(row.get(_ANUMMER) == bericht.anummer for row in rows_of(stack)):
        return lijst
    raise Misfit("01.01.10 is not the current A-nummer of the stored list")


def _ng01(lijst: Lijst, bericht: Bericht) -> Lijst:
    """Withdraw the list, and note the A-nummer of the list that stays if this one was a double."""
    if only(lijst, "c01").get(_ANUMMER, bericht.about) != bericht.about:
        raise Misfit("01.01.10 is not the current A-nummer of the stored list")
    changed = opschorting.withdrawn(lijst, only(bericht.lijst, "c07"))
    if volgend := only(bericht.lijst, "c01").get(_VOLGEND_ANUMMER):
        changed["c01"] = [only(lijst, "c01") | {_VOLGEND_ANUMMER: volgend}]
    return changed


def _gv01(lijst: Lijst, bericht: Bericht, is_new: bool) -> Lijst:
    """Apply a change that fits, even if the history shows the same step: people do move back and forth."""
    steps = [opschorting.from_derived(_as_first_geheimhouding(step, lijst), lijst) for step in _steps(bericht)]
    try:
        changed = with_steps(*_undo_wa11(lijst, steps), is_new=is_new)
    except Misfit as misfit:
        if repeats.is_older(lijst, steps) or (not isinstance(misfit, Several) and repeats.is_shown(lijst, steps)):
            return lijst
        raise
    return opschorting.derived(lijst, changed, steps)


def _steps(bericht: Bericht) -> Iterator[Step]:
    """Give the stacks of a message in which a value changes. Groups 71, 83 and 88 also come along unchanged."""
    for categorie, stacks in bericht.lijst.items():
        for stack in stacks:
            new, *history = rows_of(stack)
            if len(history) > 1:
                raise Misfit(f"category {categorie[1:]} has more than one old row")
            old = history[0] if history else {}
            if not filled(old):
                old = dict.fromkeys(new, "") | old
            # Each element stands on both sides. One that is only among the old values has gone.
            new = dict.fromkeys((element for element in old if not element.startswith(NOT_COMPARED)), "") | new
            new.pop(ONJUIST, None)
            if any(value != old.get(element, "") for element, value in new.items()):
                yield Step(categorie, new, old)


def _as_first_geheimhouding(step: Step, lijst: Lijst) -> Step:
    """Let an absent 07.70.10 and a 0 count as the same old value, so that a new bar is not held over that."""
    stored = only(lijst, "c07").get(_GEHEIM, "")
    if step.new.get(_GEHEIM, "").strip("0") and {stored, step.old.get(_GEHEIM, "")} <= {"", "0"}:
        return step._replace(old=step.old | {_GEHEIM: stored})
    return step


def _undo_wa11(lijst: Lijst, steps: list[Step]) -> tuple[Lijst, list[Step]]:
    """Let a Gv01 that tells in full of the renumbering that a Wa11 has just made take the place of that Wa11."""
    current, *history = rows_of(only(lijst, "c01"))
    step = next((step for step in steps if step.categorie == "c01"), None)
    if not (step and history) or fits(current, step.old) or not fits(history[0], step.old):
        return lijst, steps
    renumbering = {element: value for element, value in current.items() if value != history[0].get(element)}
    differing = {element for element in renumbering if not element.startswith((GELDIGHEID, ONDERZOEK))}
    if differing != {_ANUMMER} or content(current).keys() != content(history[0]).keys():
        return lijst, steps
    if step.new.get(_ANUMMER, current[_ANUMMER]) != current[_ANUMMER]:
        return lijst, steps
    whole = step._replace(new=renumbering | step.new)
    return lijst | {"c01": [stack_of(history[0], history[1:])]}, [whole if each is step else each for each in steps]
