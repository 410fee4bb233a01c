"""Tells whether a Gv01 or Gv02 that does not fit is one that the list holds already."""

import sys
from itertools import pairwise

from berichten.lo3.changes.stacks import adds_a_stack, has_been_added
from berichten.lo3.changes.steps import GELDIGHEID, OPNEMING, Step, fits
from berichten.lo3.elementen import CATEGORIEEN
from berichten.lo3.model import Lijst, Rij, filled, only, rows_of

_VERSION, _GEHEIM = ("e8010", "e8020"), "e7010"


def is_older(lijst: Lijst, steps: list[Step]) -> bool:
    """Tell whether the change gives a version, and both its number and its time are below those of the list."""
    new, stored = next((step.new for step in steps if step.categorie == "c07"), {}), only(lijst, "c07")
    given = [element for element in _VERSION if new.get(element, "").strip("0")]
    return bool(given) and all(new[element] < stored.get(element, "") for element in given)


def is_shown(lijst: Lijst, steps: list[Step]) -> bool:
    """Tell whether the list shows each of these steps, or its result."""
    unseen = [step for step in steps if _times_seen(lijst.get(step.categorie, []), step) < steps.count(step)]
    # A later change wipes out the traces in a category without history. The rest of the message may still prove it.
    is_proven = any(CATEGORIEEN[step.categorie].has_history for step in steps if step not in unseen)
    return not unseen or (is_proven and all(_may_be_overwritten(lijst, step) for step in unseen))


def _may_be_overwritten(lijst: Lijst, step: Step) -> bool:
    """Tell whether a later change can have hidden this step. A bar is never taken for one: to drop it is a breach."""
    if CATEGORIEEN[step.categorie].has_history or step.new.get(_GEHEIM, "0") != "0":
        return False
    return not any(fits(stack, step.old) for stack in lijst.get(step.categorie, []))


def _times_seen(stored: list[Rij], step: Step) -> int:
    """Count the stacks that show the step from the old values to the new."""
    if adds_a_stack(step, stored):
        # Without dates, a nationality that has ended may as well have been gained again.
        is_sure = step.categorie != "c04" or step.new.get(GELDIGHEID) or step.new.get(OPNEMING)
        return sum(has_been_added(stack if is_sure else rows_of(stack)[0], step) for stack in stored)
    if count := sum(_shows_step(stack, step) for stack in stored):
        return count
    # A category without history shows no step, and nor does a whole list that has come since. Both show the result.
    if any(fits(stack, step.old) for stack in stored):
        return 0
    if not filled(step.new) and not CATEGORIEEN[step.categorie].has_history:
        return sys.maxsize  # The stacks that it removes leave nothing to count.
    return sum(fits(stack, step.new) for stack in stored)


def _shows_step(stack: Rij, step: Step) -> bool:
    rows = rows_of(stack)
    if any(fits(newer, step.new) and fits(older, step.old) for newer, older in pairwise(rows)):
        return True
    # The step to the oldest row is not on the list. Only a date tells it from a later return to the same values.
    is_dated = any(step.new.get(element) and element in rows[-1] for element in (GELDIGHEID, OPNEMING))
    is_first = not filled(step.old) and not CATEGORIEEN[step.categorie].repeats
    return (is_dated or is_first) and fits(rows[-1], step.new)
