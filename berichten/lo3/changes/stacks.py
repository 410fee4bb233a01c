"""Finds the stack that each step of a Gv01 or Gv02 is about, or makes a new one, and changes it."""

from berichten.lo3.changes.steps import ONDERZOEK, Step, content, differences, fits, onderzoek
from berichten.lo3.conversion.relaties import is_stillborn
from berichten.lo3.elementen import CATEGORIEEN, rubriek
from berichten.lo3.model import Lijst, Rij, filled, rows_of, stack_of

_END_OF_ONDERZOEK = "e8330"
_NUMBERS = {"e0110", "e0120"}
_FROM_THE_START = {
    "c04": {"e0510", "e6410", "e6510"},
    "c05": {"e0240", "e0610", "e1510"},
    "c09": {"e0240"},
    "c12": {"e3510", "e3520", "e3610"},
}
"""By category that repeats, the elements that a stack does not gain later. A step that brings one adds a stack."""
_ONLY_ONCE = {
    "c04": {"e0510", "e6510"},
    "c05": {*_NUMBERS, "e0210", "e0610"},
    "c09": {*_NUMBERS, "e0210"},
    "c12": {"e3520", "e3610"},
}
"""Two equal stacks with one of these elements are about the same thing. Without one they can be two, as twins are."""


class Misfit(Exception):
    """A change does not fit the stored list. The argument says why."""


class Several(Misfit):
    """The old values fit several stacks. That one of them shows the step does not make it a repeat."""


def with_steps(lijst: Lijst, steps: list[Step], *, is_new: bool) -> Lijst:
    """Give the list after all these steps. Raises Misfit."""
    changed = dict(lijst)
    for categorie in dict.fromkeys(step.categorie for step in steps):
        stored = lijst.get(categorie) or ([] if CATEGORIEEN[categorie].repeats else [{}])
        own = [step for step in steps if step.categorie == categorie]
        additions = [step for step in own if adds_a_stack(step, stored)]
        if any(_is_there(stack, step, is_new) for step in additions for stack in stored):
            raise Misfit(f"the new stack of category {categorie[1:]} is, or once was, on the stored list")
        targets = _targets(stored, [step for step in own if step not in additions])
        stacks = [changed_stack({}, step) for step in additions]
        stacks += [changed_stack(stack, targets[at]) if at in targets else stack for at, stack in enumerate(stored)]
        changed[categorie] = [stack for stack in stacks if stack]
    return changed


def adds_a_stack(step: Step, stored: list[Rij]) -> bool:
    """Tell whether a step is about a new stack. Empty old values can also mean that a stored stack gains a value.

    For an afnemer that gets no names, the new values must tell: an A-nummer alone goes to a child that has none yet,
    and a date of birth is a new child if all the others have one.
    """
    if not CATEGORIEEN[step.categorie].repeats or filled(step.old):
        return False
    from_the_start = _FROM_THE_START[step.categorie]
    if not from_the_start.isdisjoint(filled(step.new)):
        return True
    return all(from_the_start.isdisjoint(stack) for stack in stored) and not _candidates(stored, step)


def has_been_added(stack: Rij, step: Step) -> bool:
    return any(content(row) == content(step.new) and fits(row, step.new) for row in rows_of(stack))


def _is_there(stack: Rij, step: Step, is_new: bool) -> bool:
    """Tell whether a stack is the one that a step adds. A new message can add a twin, or what has ended before."""
    if not is_new:
        return has_been_added(stack, step)
    return not _ONLY_ONCE[step.categorie].isdisjoint(filled(step.new)) and has_been_added(rows_of(stack)[0], step)


def _candidates(stored: list[Rij], step: Step) -> list[int]:
    """Give the places of the stacks that a step can be about."""
    places = [at for at, stack in enumerate(stored) if fits(stack, step.old)]
    if CATEGORIEEN[step.categorie].repeats and content(step.new) and not filled(step.old):
        places = [at for at in places if content(rows_of(stored[at])[0])]  # A stack that has ended gains nothing.
    if not _NUMBERS.isdisjoint(filled(step.new)):  # A stillborn child has no number.
        places = [at for at in places if not is_stillborn(stored[at])] or places
    # Among several, the onderzoek tells: as it was before the step, or as it is after, if the message is a repeat.
    for values in (onderzoek(step.old), onderzoek(step.new)):
        if same := [at for at in places if values and all(stored[at].get(key, "") == values[key] for key in values)]:
            return same
    return places


def _targets(stored: list[Rij], steps: list[Step]) -> dict[int, Step]:
    """Give the step for each stack that changes. A step that fits only one stack leaves the other steps fewer."""
    targets: dict[int, Step] = {}
    fitting = [(step, _candidates(stored, step)) for step in steps]
    while fitting:
        for step, candidates in fitting:
            free = [at for at in candidates if at not in targets]
            alike = sum(other == step for other, _ in fitting)
            if len(free) < alike:
                raise Misfit(_why_none(stored, step))
            # There is no choice if each gets the same change, or if nothing tells them apart.
            if len(free) == alike or all(stored[at] == stored[free[0]] for at in free):
                targets |= dict.fromkeys(free[:alike], step)
                fitting = [each for each in fitting if each[0] != step]
                break
        else:
            raise Several(f"the old values of category {steps[0].categorie[1:]} fit several rows of the stored list")
    return targets


def _why_none(stored: list[Rij], step: Step) -> str:
    cause = f"the old values of category {step.categorie[1:]} fit no row of the stored list"
    differing = [rubriek(step.categorie, each) for each in differences(stored[0], step.old)] if stored else []
    return f"{cause} (it differs in {', '.join(differing)})" if differing and len(stored) == 1 else cause


def changed_stack(stack: Rij, step: Step) -> Rij:
    """Give a stack its new current row. The old row goes to the history, unless only its onderzoek changes."""
    before, *history = rows_of(stack)
    after = filled(before | step.new)
    if is_stillborn(before) and not content(after):  # LO 2.1.12.16: the register removes it with all its history.
        return {}
    differing = {element for element in before.keys() | after.keys() if before.get(element) != after.get(element)}
    if before and not all(element.startswith(ONDERZOEK) for element in differing):
        if _END_OF_ONDERZOEK in before and not onderzoek(step.new):  # LO 2.1.3.2: it stays behind in the old row.
            after = {element: value for element, value in after.items() if not element.startswith(ONDERZOEK)}
        if CATEGORIEEN[step.categorie].has_history:
            history.insert(0, filled(step.old | before | onderzoek(step.old)))
    return stack_of(after, history)
