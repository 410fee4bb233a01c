"""Who a person is: the one rule that says whether an incoming list is a version of a stored one.

Equal numbers do not make two lists one person, because a number can be given out by mistake. A changed number does
not make one person two. So three things are weighed: the numbers, the past, and name and birth. `docs/laden.md`
gives the rule as a table.
"""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

from gateway.loading.profile import Profile, Trait
from gateway.store.held import Why


class Verdict(Enum):
    SAME_PERSON = auto()
    ANOTHER_PERSON = auto()
    UNCLEAR = auto()


class Finding(NamedTuple):
    verdict: Verdict
    why: Why | None = None
    """Why it is unclear."""


class Identified(NamedTuple):
    """What `identify` finds: one of the stored persons, a conflict, or with neither a new person."""

    place: int | None = None
    conflict: Why | None = None
    has_moved_on: bool = False
    """The stored person has given up the number that the incoming list has, so that list cannot be the newer one."""


class Numbers(Enum):
    EQUAL = auto()
    RENUMBERED = auto()
    """Each number that differs is a former number of the other list."""
    ONE_EQUAL = auto()
    """And nothing explains why the other differs."""
    ONE_FORMER = auto()
    """One is a former number of the other list, and nothing explains why the second differs."""
    UNRELATED = auto()


class Past(Enum):
    SAME_ROWS = auto()
    """An identifying row has the same key, time and values in both, and none has other values."""
    SHARED_HANDELING = auto()
    """That proves less: twins, partners and a family that moves share handelingen too."""
    UNKNOWN = auto()
    SEPARATE = auto()


_SAME, _ANOTHER = Finding(Verdict.SAME_PERSON), Finding(Verdict.ANOTHER_PERSON)


def identify(stored: Sequence[Profile], incoming: Profile) -> Identified:
    """Which of the stored persons that have, or had, something in common with the incoming one it is."""
    pairs = [Pair(each, incoming) for each in stored]
    findings = [pair.finding() for pair in pairs]
    same = {place: pairs[place].strength() for place, finding in enumerate(findings) if finding == _SAME}
    if not same:
        return Identified(conflict=next((finding.why for finding in findings if finding.why), None))
    best = [place for place, strength in same.items() if strength == max(same.values())]
    if len(best) > 1:
        return Identified(conflict=Why.SEVERAL_PERSONS)
    return Identified(best[0], has_moved_on=pairs[best[0]].has_moved_on())


def may_be(stored: Profile, incoming: Profile) -> bool:
    """Whether a list in conflict may turn out to be this person. Not if all of name and birth says otherwise."""
    pair = Pair(stored, incoming)
    return pair.finding() != _ANOTHER and bool(pair.agreeing or not pair.differing)


class Pair:
    """A stored and an incoming list, side by side."""

    def __init__(self, stored: Profile, incoming: Profile) -> None:
        self.stored, self.incoming = stored, incoming
        self.numbers, self.past = _numbers(stored, incoming), _past(stored, incoming)
        traits = {
            "voornamen": _agrees(stored.voornamen, incoming.voornamen),
            "geslachtsnaam": _agrees(stored.geslachtsnaam, incoming.geslachtsnaam),
            "geboortedatum": _agrees(stored.geboortedatum, incoming.geboortedatum),
        }
        self.agreeing = {name for name, agrees in traits.items() if agrees}
        self.differing = {name for name, agrees in traits.items() if agrees is False}
        self.shares_a_number = not stored.numbers.isdisjoint(incoming.numbers)
        self.shares_anummer = stored.anummer is not None and stored.anummer == incoming.anummer

    def finding(self) -> Finding:
        if self.numbers is Numbers.UNRELATED:
            return _SAME if self._is_known_without_numbers() else _ANOTHER
        if self.past is Past.SAME_ROWS and not self._may_be_a_twin():
            return _SAME
        if self._is_withdrawn_double():
            return _ANOTHER
        finding = self._with_other_name_or_birth() if self.differing else self._with_same_name_and_birth()
        if finding.why is Why.OTHER_HISTORY and not (self.incoming.is_standing or self.incoming.has_returned):
            return _ANOTHER  # So it was a double.
        # As in the central register, a withdrawn list stands in nobody's way.
        return _ANOTHER if finding.why and not self.stored.is_standing else finding

    def strength(self) -> tuple[bool, ...]:
        """Tells apart stored lists that all pass for this person, such as a list and its double. First counts most."""
        stored, incoming = self.stored, self.incoming
        is_equal = self.numbers is Numbers.EQUAL
        return (
            self.past is Past.SAME_ROWS,
            not self.differing,
            not self._has_other_inschrijving(),
            is_equal and stored.had == incoming.own_former,
            is_equal and stored.former >= incoming.own_former,
            self.shares_a_number or _once_had(incoming, stored) or _once_had(stored, incoming),
            stored.is_standing == incoming.is_standing,
        )

    def has_moved_on(self) -> bool:
        if self.past is Past.SAME_ROWS or self.shares_anummer:
            return False
        return _leads_back(self.stored, self.incoming) and not _leads_back(self.incoming, self.stored)

    def _is_known_without_numbers(self) -> bool:
        stored, incoming = self.stored, self.incoming
        if self.past is Past.SAME_ROWS:
            return not (self.differing and stored.numbers and incoming.numbers)
        has_same_key = stored.sleutel is not None and stored.sleutel == incoming.sleutel
        return has_same_key and not (stored.numbers or incoming.numbers or self.differing)

    def _may_be_a_twin(self) -> bool:
        """Twins can have one row of birth. A number and the voornamen do not both change without a trace."""
        return self.numbers is Numbers.ONE_EQUAL and "voornamen" in self.differing and not self._looks_corrected()

    def _is_withdrawn_double(self) -> bool:
        """A double keeps name and birth, and may have taken the numbers, of the list that stays."""
        stored, incoming = self.stored, self.incoming
        if stored.is_standing == incoming.is_standing:
            return False
        if self.past is Past.SEPARATE or self._has_other_inschrijving():
            return True
        return not (self.shares_anummer or self.numbers is Numbers.EQUAL or self._is_own_renumbering())

    def _is_own_renumbering(self) -> bool:
        return _once_had(self.stored, self.incoming) or _once_had(self.incoming, self.stored)

    def _has_other_inschrijving(self) -> bool:
        dates = self.stored.inschrijving, self.incoming.inschrijving
        return all(dates) and dates[0] != dates[1]

    def _with_other_name_or_birth(self) -> Finding:
        may_be_corrected = (self.past is not Past.SEPARATE or self._is_referred_to()) and self._looks_corrected()
        if self.numbers is Numbers.EQUAL and may_be_corrected:
            return _unclear(Why.OTHER_HISTORY) if self._has_other_number_history() else _SAME
        if not self.shares_a_number:  # A number that somebody has given up can go to another.
            return _unclear(Why.OTHER_PERSON) if may_be_corrected or self._is_announced() else _ANOTHER
        if self.numbers is Numbers.ONE_EQUAL and (self.past is Past.SEPARATE or not self.shares_anummer):
            return _ANOTHER
        if not self.incoming.is_standing and len(self.differing) > 1:
            return _ANOTHER
        return _unclear(Why.OTHER_PERSON)

    def _is_announced(self) -> bool:
        return self.incoming.oud_anummer is not None and self.incoming.oud_anummer == self.stored.anummer

    def _is_referred_to(self) -> bool:
        return self._is_announced() or _refers(self.incoming, self.stored) or _refers(self.stored, self.incoming)

    def _looks_corrected(self) -> bool:
        """One of the three differs, without a trace in the history, in a way that twins or namesakes do not."""
        stored, incoming = self.stored, self.incoming
        if len(self.differing) != 1 or len(self.agreeing) != 2:
            return False
        if "voornamen" in self.differing:
            ours, theirs = (set((each.voornamen.now or "").split()) for each in (stored, incoming))
            has_both_numbers = len(stored.numbers & incoming.numbers) == 2
            return ours <= theirs or theirs <= ours or (incoming.may_be_renamed and has_both_numbers)
        if "geboortedatum" in self.differing:
            # A whole list must show the former date, as the central register demands.
            may_lack_a_trace = stored.is_narrow or incoming.is_narrow or self.past is Past.SHARED_HANDELING
            return may_lack_a_trace and _is_near(stored.geboortedatum.now or "", incoming.geboortedatum.now or "")
        return True

    def _with_same_name_and_birth(self) -> Finding:
        """Or with as much of them as both lists have, which may be nothing."""
        stored, incoming = self.stored, self.incoming
        if self.numbers is Numbers.EQUAL:
            return _unclear(Why.OTHER_HISTORY) if self._has_other_number_history() else _SAME
        is_recognised = len(self.agreeing) >= 2
        if self.past is Past.SEPARATE and not self._is_referred_to():
            return self._with_separate_pasts() if is_recognised else _ANOTHER
        if self.numbers is Numbers.RENUMBERED:
            is_certain = self.shares_a_number or self._is_announced() or _refers(incoming, stored)
            return _SAME if is_certain or is_recognised else _unclear(Why.NOTHING_TO_COMPARE)
        if self.numbers is Numbers.ONE_FORMER:
            if _accounts_for_both(stored, incoming) or _accounts_for_both(incoming, stored):
                return _ANOTHER
            return _SAME if is_recognised else _unclear(Why.OTHER_NUMBERS)
        # The A-nummer belongs to the list and the BSN to the human, who can be registered twice.
        if not (self.shares_anummer and is_recognised):
            return _unclear(Why.OTHER_NUMBERS)
        return _unclear(Why.OTHER_HISTORY) if self._has_other_number_history() else _SAME

    def _with_separate_pasts(self) -> Finding:
        """One list under new keys, as from another source, or else a double or a namesake."""
        if self.numbers is Numbers.RENUMBERED and self.shares_a_number:
            return _SAME
        return _unclear(Why.OTHER_PAST) if self.shares_anummer else _ANOTHER

    def _has_other_number_history(self) -> bool:
        """It has come to these numbers by another way, as a double does before it is withdrawn."""
        stored, incoming = self.stored, self.incoming
        is_doubtful = self.numbers is Numbers.ONE_EQUAL and not (stored.is_narrow or incoming.is_narrow)
        if is_doubtful or self.past is not Past.UNKNOWN or self._has_other_inschrijving():
            return stored.had - incoming.numbers != incoming.own_former - stored.numbers
        # An LO3 list can lose its history, so only what the incoming one adds counts.
        return not stored.is_narrow and not incoming.own_former <= stored.former | stored.numbers


def _unclear(why: Why) -> Finding:
    return Finding(Verdict.UNCLEAR, why)


def _once_had(one: Profile, other: Profile) -> bool:
    return not one.own_former.isdisjoint(other.numbers)


def _refers(one: Profile, other: Profile) -> bool:
    return not one.refers_to.isdisjoint(other.numbers)


def _leads_back(one: Profile, other: Profile) -> bool:
    return _once_had(one, other) or _refers(one, other)


def _accounts_for_both(one: Profile, other: Profile) -> bool:
    """`one` once had a number of `other`, and its history shows another BSN and another A-nummer beside it."""
    return _once_had(one, other) and len({len(number) for number in one.had}) == 2


def _numbers(stored: Profile, incoming: Profile) -> Numbers:
    pairs = [(stored.bsn, incoming.bsn), (stored.anummer, incoming.anummer)]
    differing = [(ours, theirs) for ours, theirs in pairs if ours and theirs and ours != theirs]
    is_explained = all(ours in incoming.former or theirs in stored.former for ours, theirs in differing)
    if not stored.numbers.isdisjoint(incoming.numbers):
        if not differing:
            return Numbers.EQUAL
        return Numbers.RENUMBERED if is_explained else Numbers.ONE_EQUAL
    if _leads_back(stored, incoming) or _leads_back(incoming, stored):
        return Numbers.RENUMBERED if is_explained else Numbers.ONE_FORMER
    return Numbers.UNRELATED


def _past(stored: Profile, incoming: Profile) -> Past:
    in_both = stored.rows.keys() & incoming.rows.keys()
    # The register never edits a row, so other values under one key mean that the keys are equal by chance.
    if in_both and all(stored.rows[key] == incoming.rows[key] for key in in_both):
        return Past.SAME_ROWS
    if not (stored.handelingen and incoming.handelingen):
        return Past.UNKNOWN
    return Past.SEPARATE if stored.handelingen.isdisjoint(incoming.handelingen) else Past.SHARED_HANDELING


def _agrees(ours: Trait, theirs: Trait) -> bool | None:
    """Whether what one has now is, or was, that of the other. None if one of them does not say."""
    if ours.now is None or theirs.now is None:
        return None
    return ours.now in theirs.ever or theirs.now in ours.ever


def _is_near(ours: str, theirs: str) -> bool:
    """Two dates that differ in at most one of year, month and day, as far as both know these."""
    parts = zip(ours.split("-"), theirs.split("-"), strict=False)
    return sum(one != other for one, other in parts if int(one) and int(other)) <= 1
