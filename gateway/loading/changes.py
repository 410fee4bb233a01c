"""Which stored person an LO3 change is about, and whether it comes after a whole list. Nothing is guessed."""

from collections.abc import Sequence

from berichten import lo3
from gateway.loading import precautions, versions
from gateway.loading.profile import plain
from gateway.loading.register import Known
from gateway.store.held import Why

_NAME_AND_BIRTH = ("e0210", "e0240", "e0310")


def target(change: lo3.Bericht, candidates: Sequence[Known]) -> Known | Why:
    """The one among those who have or had the change's A-nummer that it is about, or why there is none."""
    holders = [each for each in candidates if each.stored.persoonslijst.anummer == change.about]
    if not holders:
        # A whole list may have brought the new number already, or a Gv01 tells in full what a Wa11 has announced.
        holders = [each for each in candidates if _has_been_renumbered(each, change)]
    if not holders:
        return Why.UNKNOWN_PERSON
    if change.soort == "Wa11":
        holders = [each for each in holders if not each.kept or _may_be_the_person(change, each.kept.lijst)]
        if not holders:
            return Why.OTHER_PERSON
    if change.soort == "Ng01":
        holders = [each for each in holders if _was_withdrawn_that_day(each, change)][:1] or holders
    if len(holders) > 1:
        holders = [each for each in holders if each.profile.is_standing]
    return holders[0] if len(holders) == 1 else Why.SEVERAL_PERSONS


def _persoon(lijst: lo3.Lijst) -> lo3.Rij:
    return next(iter(lijst.get("c01", ())), {})


def _has_been_renumbered(known: Known, change: lo3.Bericht) -> bool:
    new = change.anummer if change.soort == "Wa11" else _persoon(change.lijst).get("e0110")
    return new is not None and new == known.stored.persoonslijst.anummer and change.about in known.profile.former


def _was_withdrawn_that_day(known: Known, change: lo3.Bericht) -> bool:
    """A whole list may have told of it already. The Ng01 is then not about the one who stays under that number."""
    if known.kept is None or known.profile.is_standing:
        return False
    stored, given = (next(iter(each.get("c07", ())), {}).get("e6710") for each in (known.kept.lijst, change.lijst))
    return stored == given


def _may_be_the_person(change: lo3.Bericht, lijst: lo3.Lijst) -> bool:
    """A Wa11 carries name and birth so that the receiver can check that it renumbers the right person."""
    given, stack = _persoon(change.lijst), _persoon(lijst)
    for element in _NAME_AND_BIRTH:
        value, ever = (
            plain(given.get(element)),
            {plain(row.get(element)) for row in (stack, *stack.get("historie", ()))},
        )
        if value and plain(stack.get(element)) and value not in ever:
            return False
    return True


def follows(change: lo3.Bericht, lijst: lo3.Lijst) -> bool:
    """Whether a change that came before a whole list proves to be the later of the two."""
    if versions.has_later_version(change, lijst):
        return True
    if precautions.of_change(change) and lo3.silent_about(lijst):  # The list does not say how that ended.
        return True
    try:
        is_news = lo3.apply_change(lijst, change) is not lijst
    except lo3.DoesNotFit:
        return False
    # A list does not come back from a withdrawal or to its old number, as it can to an old address.
    return is_news and (change.soort in ("Wa11", "Ng01") or versions.has_later_date(change, lijst))
