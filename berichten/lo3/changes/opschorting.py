"""The opschorting (07.67): why, and since when, the register no longer keeps a list up to date.

An afnemer gets it in the header of a whole list, but nearly never in a Gv01. So after a change it is derived from the
death (category 06) and the place of residence (category 08), as the register itself does (LO 2.1.10.4).
"""

from berichten.lo3.changes.steps import Step
from berichten.lo3.model import Lijst, Rij, filled, only, rows_of

_DATUM, _REDEN = "e6710", "e6720"
_DIED, _EMIGRATED, _BY_DECREE, _WITHDRAWN, _ERASED = "O", "E", "M", "F", "W"
_NOT_RESIDENT = (_EMIGRATED, _BY_DECREE, "R")
_UNKNOWN_DATE = "00000000"
_GEMEENTE, _RNI = "e0910", "1999"
"""The RNI keeps the lists of those who live abroad, and has the code of a gemeente."""
_AANGIFTE, _MINISTERIEEL_BESLUIT = "e7210", "B"


def withdrawn(lijst: Lijst, given: Rij) -> Lijst:
    """Give the list the opschorting of an Ng01. A list that has been erased stays so."""
    if only(lijst, "c07").get(_REDEN) == _ERASED:
        return dict(lijst)
    return _with(lijst, _ERASED if given.get(_REDEN) == _ERASED else _WITHDRAWN, given.get(_DATUM))


def from_derived(step: Step, lijst: Lijst) -> Step:
    """Let a step fit that tells of the opschorting which an earlier change has led to, and give it the last word."""
    stored = only(lijst, "c07")
    reden = stored.get(_REDEN)
    if reden in (_DIED, *_NOT_RESIDENT) and step.new.get(_DATUM) and step.new.get(_REDEN, reden) == reden:
        return step._replace(old=step.old | {each: stored.get(each, "") for each in (_DATUM, _REDEN)})
    return step


def derived(before: Lijst, after: Lijst, steps: list[Step]) -> Lijst:
    """Give the list the opschorting that follows from these steps, unless they tell it themselves."""
    changed = {(step.categorie, element[1:3]) for step in steps for element in step.new}
    reden = only(after, "c07").get(_REDEN)
    if any(_REDEN in step.new for step in steps) or reden in (_WITHDRAWN, _ERASED):
        return after
    overlijden, was, now = only(after, "c06"), only(before, "c08"), only(after, "c08")
    if _has(overlijden, "08"):
        # A list with a version is the register's own, which says itself when a death suspends it.
        is_news = ("c06", "08") in changed and (reden or not _has(only(after, "c07"), "80"))
        return _with(after, _DIED, overlijden.get("e0810")) if is_news else after
    if reden == _DIED and ("c06", "08") not in changed:  # The afnemer may get no category 06 at all.
        return after
    if _is_abroad(now) or (_has(was, "10") and not _has(now, "10")):  # Only a resident has an adreshouding.
        is_news = reden == _DIED or not (reden or _is_abroad(was))  # A move between other countries changes nothing.
        return _gone_abroad(after, now) if is_news else after
    has_returned = was != now and (_is_abroad(was) or _has(now, "10", "11", "12", "14"))
    return _with(after, None, None) if reden == _DIED or (reden and has_returned) else after


def caught_up(lijst: Lijst) -> Lijst:
    """Give a list that has been changed without `derived` the opschorting that its death and its last move lead to.

    It is the very same object if the reason stays as it is.
    """
    has_a_death = any(_has(row, "08") for row in rows_of(only(lijst, "c06")))
    now, *earlier = rows_of(only(lijst, "c08"))
    was = {} if _is_abroad(now) else next(iter(earlier), now)  # The emigration may be several moves ago.
    after = derived(lijst | {"c08": [was]}, lijst, [Step("c06", {"e0810": ""}, {})] if has_a_death else [])
    return lijst if only(after, "c07").get(_REDEN) == only(lijst, "c07").get(_REDEN) else after


def _has(row: Rij, *groepen: str) -> bool:
    return any(element[1:3] in groepen for element in row)


def _is_abroad(verblijfplaats: Rij) -> bool:
    return _has(verblijfplaats, "13") or verblijfplaats.get(_GEMEENTE) == _RNI


def _gone_abroad(lijst: Lijst, verblijfplaats: Rij) -> Lijst:
    reden = _BY_DECREE if verblijfplaats.get(_AANGIFTE) == _MINISTERIEEL_BESLUIT else _EMIGRATED
    in_rni_since = verblijfplaats.get("e0920") if verblijfplaats.get(_GEMEENTE) == _RNI else None
    return _with(lijst, reden, verblijfplaats.get("e1320") or in_rni_since)


def _with(lijst: Lijst, reden: str | None, datum: str | None) -> Lijst:
    """Give the list this opschorting, or none."""
    row = filled(only(lijst, "c07") | {_DATUM: reden and (datum or _UNKNOWN_DATE), _REDEN: reden})
    return lijst | {"c07": [row] if row else []}
