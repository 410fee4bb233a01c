"""Who a person is: the one rule that says whether an incoming list is a version of a stored one.

Equal numbers do not make two lists one person, because a number can be given out by mistake. A changed number does not
make one person two. `RULES` weighs the numbers, the past, and name and birth; `docs/explanation/laden.md` has the same
table.
"""

from collections.abc import Callable, Sequence
from enum import Enum, auto

from gateway.loading.profile import Profile, Trait
from gateway.store.held import Why


class Verdict(Enum):
    SAME_PERSON = auto()
    ANOTHER_PERSON = auto()
    CONFLICT = auto()


class Pair:
    """A stored and an incoming list side by side, with the `verdict` of the first `rule` that applies to them."""

    def __init__(self, stored: Profile, incoming: Profile) -> None:
        self.stored, self.incoming = stored, incoming
        traits = {
            "voornamen": _agrees(stored.voornamen, incoming.voornamen),
            "geslachtsnaam": _agrees(stored.geslachtsnaam, incoming.geslachtsnaam),
            "geboortedatum": _agrees(stored.geboortedatum, incoming.geboortedatum),
        }
        self.agreeing = {name for name, agrees in traits.items() if agrees}
        self.differing = {name for name, agrees in traits.items() if agrees is False}

        both = [(stored.bsn, incoming.bsn), (stored.anummer, incoming.anummer)]
        changed = [(ours, theirs) for ours, theirs in both if ours and theirs and ours != theirs]
        self.shared_numbers = stored.numbers & incoming.numbers
        self.shares_anummer = stored.anummer in self.shared_numbers
        self.has_equal_numbers = bool(self.shared_numbers) and not changed
        self.explains_numbers = all(ours in incoming.former or theirs in stored.former for ours, theirs in changed)
        """Whether each number that differs is a former number of the other list."""
        self.is_announced = incoming.oud_anummer is not None and incoming.oud_anummer == stored.anummer

        # The register never edits a row, so other values under one key mean that the keys are equal by chance.
        keys = stored.rows.keys() & incoming.rows.keys()
        self.has_same_rows = bool(keys) and all(stored.rows[key] == incoming.rows[key] for key in keys)
        self.has_pasts = bool(stored.handelingen and incoming.handelingen)
        self.has_separate_pasts = self.has_pasts and stored.handelingen.isdisjoint(incoming.handelingen)
        self.has_other_inschrijving = len({stored.inschrijving, incoming.inschrijving} - {None}) == 2

        decisive = ((place, verdict) for place, (applies, verdict) in enumerate(RULES) if applies(self))
        self.rule, self.verdict = next(decisive, (len(RULES), Verdict.CONFLICT))

    def is_same_record(self) -> bool:
        """Whether both are one BRP0200 record, by the keys of their rows or else of the person.

        Twins can share a row of birth, so a number and a name or birth may not both change without a trace.
        """
        if self.has_same_rows:
            return self.explains_numbers or not self.differing
        has_same_key = self.stored.sleutel is not None and self.stored.sleutel == self.incoming.sleutel
        return has_same_key and not (self.stored.numbers or self.incoming.numbers or self.differing)

    def has_no_number_in_common(self) -> bool:
        stored, incoming = self.stored, self.incoming
        return not (self.shared_numbers or stored.former & incoming.numbers or incoming.former & stored.numbers)

    def is_withdrawn_double(self) -> bool:
        """Whether one is a double: a withdrawn second list, which may have the numbers of the list that stays."""
        stored, incoming = self.stored, self.incoming
        is_renumbered = stored.own_former & incoming.numbers or incoming.own_former & stored.numbers
        is_one_list = self.shares_anummer or self.has_equal_numbers or is_renumbered
        is_other_registration = self.has_other_inschrijving or (
            not self.has_equal_numbers and self.shares_anummer and self.has_other_number_history()
        )
        stands_apart = self.has_separate_pasts or is_other_registration or len(self.differing) > 1
        return stored.is_standing != incoming.is_standing and (stands_apart or not is_one_list)

    def agrees_throughout(self) -> bool:
        """Whether name and birth agree where both have them, and the numbers are equal or their change is clear."""
        if self.differing:
            return False
        is_recognised = len(self.agreeing) >= 2 and not self.has_separate_pasts
        if self.explains_numbers and not self.has_equal_numbers:
            is_referred_to = self.is_announced or self.incoming.refers_to & self.stored.numbers
            return bool(self.shared_numbers or is_referred_to or is_recognised)
        # The A-nummer belongs to the list, and the BSN to the human, who can be registered twice.
        has_new_bsn = is_recognised and (self.shares_anummer or self.is_announced)
        return (self.has_equal_numbers or has_new_bsn) and not self.has_other_number_history()

    def is_checked_by_the_register(self) -> bool:
        """Whether the register, which keeps an A-nummer with one person (LO 3.3.5), sent a plausible change."""
        is_plausible = len(self.differing) + (not self.has_equal_numbers) <= 1
        is_renamed = len(self.shared_numbers) == 2 and bool(self.agreeing)
        return self.incoming.is_checked and self.shares_anummer and (is_plausible or is_renamed)

    def is_small_correction(self) -> bool:
        return self.has_equal_numbers and self._looks_corrected() and not self.has_other_number_history()

    def is_somebody_else(self) -> bool:
        """Whether they share only a number that one has given up, or a BSN that was given out twice."""
        may_be_one_list = self.shares_anummer or self.has_equal_numbers or self.is_announced
        stands_apart = self.has_separate_pasts or (bool(self.differing) and not self._looks_corrected())
        return stands_apart and not may_be_one_list

    def is_in_nobodys_way(self) -> bool:
        """Whether the stored list is withdrawn. As in the central register, others may then use its numbers."""
        return not self.stored.is_standing

    def has_other_number_history(self) -> bool:
        """Whether the incoming list has come to its numbers by another way than the stored one, as a double does."""
        stored, incoming = self.stored, self.incoming
        shows_all_history = not (self.has_equal_numbers or stored.is_narrow or incoming.is_narrow)
        if shows_all_history or self.has_pasts or self.has_other_inschrijving:
            return stored.had - incoming.numbers != incoming.own_former - stored.numbers
        # An LO3 list can lose its history, so only what the incoming one adds counts.
        return not stored.is_narrow and not incoming.own_former <= stored.former | stored.numbers

    def _looks_corrected(self) -> bool:
        """Whether just the geslachtsnaam differs, or a voornaam was added or left out. Twins share no voornaam."""
        ours, theirs = (set((each.voornamen.now or "").split()) for each in (self.stored, self.incoming))
        is_small = self.differing == {"geslachtsnaam"} or (
            self.differing == {"voornamen"} and (ours < theirs or theirs < ours)
        )
        return is_small and len(self.agreeing) == 2 and not self.has_separate_pasts

    def has_moved_on(self) -> bool:
        """Whether the stored person has given up the incoming list's number, and not the other way round."""
        stored, incoming = self.stored, self.incoming
        if self.has_same_rows or self.shares_anummer:
            return False
        return bool(stored.former & incoming.numbers) and not incoming.former & stored.numbers

    def doubt(self) -> Why:
        """Why no rule decides, for the operator."""
        if self.differing:
            return Why.OTHER_PERSON
        return Why.OTHER_HISTORY if self.has_equal_numbers else Why.OTHER_NUMBERS


RULES: list[tuple[Callable[[Pair], bool], Verdict]] = [
    (Pair.is_same_record, Verdict.SAME_PERSON),
    (Pair.has_no_number_in_common, Verdict.ANOTHER_PERSON),
    (Pair.is_withdrawn_double, Verdict.ANOTHER_PERSON),
    (Pair.agrees_throughout, Verdict.SAME_PERSON),
    (Pair.is_small_correction, Verdict.SAME_PERSON),
    (Pair.is_checked_by_the_register, Verdict.SAME_PERSON),
    (Pair.is_somebody_else, Verdict.ANOTHER_PERSON),
    (Pair.is_in_nobodys_way, Verdict.ANOTHER_PERSON),
]
"""The first rule that applies decides. If none does, the two lists are in conflict."""


def identify(pairs: Sequence[Pair]) -> int | Why | None:
    """Give the place of the pair that is one person, the reason for a conflict, or None for somebody new.

    If several stored persons pass for the incoming one, the earliest rule wins, and a tie is a conflict.
    """
    matches = {place: pair.rule for place, pair in enumerate(pairs) if pair.verdict is Verdict.SAME_PERSON}
    best = [place for place, rule in matches.items() if rule == min(matches.values())]
    if best:
        return best[0] if len(best) == 1 else Why.SEVERAL_PERSONS
    return next((pair.doubt() for pair in pairs if pair.verdict is Verdict.CONFLICT), None)


def may_be_one_person(pair: Pair) -> bool:
    """Whether a list in conflict may turn out to be the stored person. It cannot if all of name and birth differs."""
    return pair.verdict is not Verdict.ANOTHER_PERSON and bool(pair.agreeing or not pair.differing)


def _agrees(ours: Trait, theirs: Trait) -> bool | None:
    """Whether what one has now is, or was, that of the other. None if one of them does not say."""
    if ours.now is None or theirs.now is None:
        return None
    return ours.now in theirs.ever or theirs.now in ours.ever
