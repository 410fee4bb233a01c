"""One walk over a person that applies a plan and the rules of one message: rows first, then attributes and objects.

For rows that come packed from the store, the walk is made once for each shape (see `berichten.persoon.packed`).
"""

from collections.abc import Callable, Iterable, Sequence
from enum import Enum, auto
from typing import Any, cast

from msgspec import Struct

from berichten.base import limits
from berichten.catalogus import PERSOON, Part
from berichten.persoon import Packed, Voorkomen, Waarden, is_current, packed, sort_again
from berichten.pipeline.plan import MARKS, Plan
from berichten.regels import Reason, RowRule, Trace, ValueRule, Withheld, r1328_pre_relatie

_R2279 = Reason("R2279", "no row of this object is left")
_R1980 = Reason("R1980", "nothing in it may be delivered")
_NO_RELATIE = Reason("R1976", "its relatie is withheld, and the role alone would tell of it")
_NO_OUDERSCHAP = Reason("R2279", "its ouderschap is over, and the message could not show that")
_KEYS = frozenset(["objectSleutel", "voorkomenSleutel", *MARKS])
_PARTNER = PERSOON.child["partner"]


class _Narrowed(Struct, frozen=True):
    """What the filter leaves of every row of one shape."""

    shape: packed.Shape
    pick: packed.Pick


class _Outcome(Enum):
    """What the filter does with every row of one shape, if it does not narrow it."""

    UNCHANGED = auto()
    WITHHELD = auto()
    DEPENDS_ON_VALUES = auto()


_UNCHANGED = _Outcome.UNCHANGED  # Looking up a member of an enum is slow.
_outcomes: dict[tuple[object, bool, packed.Shape], _Narrowed | _Outcome] = {}
"""What the filter does with a row, by the key of the plan, whether the message adds rules, and the row's shape."""


class Filter:
    """Applies a plan to persons.

    `more_rules` gives the row rules that one message adds for a part, such as those of a peilmoment. `by_law` holds the
    acties that must be delivered whatever the authorisation says (R1545).
    """

    __slots__ = ("afnemer", "by_law", "more_rules", "trace")

    def __init__(
        self,
        *,
        afnemer: bool,
        more_rules: Callable[[Part], Iterable[ValueRule]] | None,
        by_law: frozenset[str] = frozenset(),
        trace: Trace | None = None,
    ) -> None:
        self.afnemer, self.more_rules, self.by_law, self.trace = afnemer, more_rules, by_law, trace

    def persoon(self, plan: Plan, persoonslijst: Voorkomen) -> Voorkomen:
        """Filter a person, and leave out the verantwoording, which depends on what remains."""
        return Voorkomen(self.attributes(plan, persoonslijst), self._delen(plan, persoonslijst, above=(), inherited=()))

    def attributes(self, plan: Plan, row: Voorkomen) -> Waarden:
        waarden, visible = row.waarden, plan.passed
        if not plan.hidden or visible.issuperset(waarden):
            return waarden
        if self.by_law:
            visible = visible.union(tag for tag in plan.by_law if waarden.get(tag) in self.by_law)
        if self.trace:
            for tag in waarden:
                if tag in plan.hidden and tag not in visible:
                    self.trace(Withheld(plan.part, row, plan.hidden[tag], tag))
        return {tag: value for tag, value in waarden.items() if tag in visible}

    def _rules(self, plan: Plan, inherited: tuple[RowRule, ...]) -> tuple[RowRule, ...]:
        if self.more_rules:
            return (*inherited, *self.more_rules(plan.part), *plan.rules)
        return inherited + plan.rules

    def _delen(
        self, plan: Plan, owner: Voorkomen, above: tuple[Voorkomen, ...], inherited: tuple[RowRule, ...]
    ) -> dict[str, Sequence[Voorkomen]]:
        """Filter the parts of one object."""
        delen: dict[str, Sequence[Voorkomen]] = {}
        stored, plans, trace = owner.delen, plan.filtered, self.trace
        # An outcome is remembered for the plan, so nothing of this person may have a say in it. A trace must hear of
        # each real row.
        by_shape = plan.part is PERSOON and not (self.by_law or trace)
        for tag in stored:
            if tag not in plans:
                if trace and (absent := plan.children[tag].absent):
                    self._report(plan.children[tag].part, stored[tag], absent)
                continue
            child = plans[tag]
            if by_shape:
                kept = self._rows_by_shape(child, owner.packed_rows(tag))
            else:
                kept = self._rows(child, stored[tag], above, inherited)
            if not kept:
                continue
            if child.is_bare and child.part.by_tag.keys().isdisjoint(kept[0].waarden):
                self._report(child.part, kept, _R1980)
                continue
            if child.sorts_again and len(kept) > 1:
                sort_again(child.part, kept)
            delen[tag] = kept
        return delen

    def _rows(
        self, plan: Plan, rows: Sequence[Voorkomen], above: tuple[Voorkomen, ...], inherited: tuple[RowRule, ...]
    ) -> list[Voorkomen]:
        """Filter the rows of one part. As the innermost loop of the product, it makes no needless call."""
        rules = self._rules(plan, inherited) if self.more_rules else inherited + plan.rules
        kept = []
        if plan.children:
            for row in rows:
                if found := self._object(plan, row, rules, above):
                    kept.append(found)
            return kept
        for row in rows:
            for rule in rules:
                if (not rule.tag or rule.tag in row.waarden) and rule.withholds(row.waarden):
                    if self.trace:
                        self.trace(Withheld(plan.part, row, rule.reason))
                    break
            else:
                kept.append(Voorkomen(self.attributes(plan, row)) if plan.hidden else row)
        return kept

    def _rows_by_shape(self, plan: Plan, rows: Sequence[Voorkomen]) -> list[Voorkomen]:
        """Give what `_rows` gives for a part of the main person.

        A packed row gets the outcome of its stand-in, unless a rule of this message withholds it or a row in it.
        """
        if not (rows and isinstance(rows[0], Packed)):
            return self._rows(plan, rows, above=(), inherited=())
        kept: list[Voorkomen] = []
        more_rules, has_more_rules = self.more_rules, bool(self.more_rules)
        for row in cast("Sequence[Any]", rows):
            if more_rules and _withholds_any(more_rules, plan.part, row):
                if plan.children:
                    kept += self._rows(plan, [row.opened()], above=(), inherited=())
                continue
            outcome = _outcomes.get((plan.key, has_more_rules, row.shape)) or self._try_stand_in(plan, row.shape)
            if outcome is _UNCHANGED:
                kept.append(row)
            elif type(outcome) is _Narrowed:
                kept.append(packed.from_values(outcome.shape, outcome.pick(row.text)))
            elif outcome is _Outcome.DEPENDS_ON_VALUES:
                kept += self._rows(plan, [row.opened()], above=(), inherited=())
        return kept

    def _try_stand_in(self, plan: Plan, shape: packed.Shape) -> _Narrowed | _Outcome:
        """Find out, and remember, what `_rows` does with any row of this shape that the message's rules let pass."""
        passing = Filter(afnemer=self.afnemer, more_rules=(lambda part: ()) if self.more_rules else None)
        outcome: _Narrowed | _Outcome = _Outcome.WITHHELD
        try:
            kept = passing._rows(plan, [packed.stand_in(shape)], above=(), inherited=())
        except packed.BLANK_WAS_READ:
            kept, outcome = [], _Outcome.DEPENDS_ON_VALUES
        if kept:
            left, blanks = packed.take_apart(kept[0])
            is_whole = left == shape and packed.are_all(blanks, shape)
            outcome = _UNCHANGED if is_whole else _Narrowed(left, packed.picker(blanks))
        if len(_outcomes) >= limits.MAX_CACHED_SHAPES:
            _outcomes.clear()
        _outcomes[plan.key, bool(self.more_rules), shape] = outcome
        return outcome

    def _object(
        self, plan: Plan, row: Voorkomen, rules: tuple[RowRule, ...], above: tuple[Voorkomen, ...]
    ) -> Voorkomen | None:
        """Filter one object. It goes with its last row, authorised or not, and takes all below it along (R2279)."""
        part = plan.part
        if plan.shows_all_current_rows and not self.more_rules and _holds_only_current_rows(part, row):
            return Voorkomen(row.waarden, row.delen)
        related = self.afnemer and part.objecttype == "Persoon"
        inherited = (r1328_pre_relatie(*above[-3:]),) if related else ()
        own = _first_reason(rules, row.waarden) if part.groep else None
        if (own or not part.groep) and self._lost_all_rows(plan, row, inherited):
            self._report(part, [row], own or _R2279)
            return None
        if "ouderschap" in row.delen and self._is_former_ouder(plan.children["ouderschap"], row):
            self._report(part, [row], _NO_OUDERSCHAP)
            return None
        delen = self._delen(plan, row, (*above, row), inherited)
        if part is _PARTNER and not delen and not self._is_before_its_relatie(plan, row):
            self._report(part, [Voorkomen(row.waarden)], _NO_RELATIE)
            return None
        if own:  # The role itself is withheld, but one of its groups stands.
            if self.trace:
                for tag in row.waarden.keys() - _KEYS:
                    self.trace(Withheld(part, row, own, tag))
            waarden = {tag: value for tag, value in row.waarden.items() if tag in _KEYS}
        else:
            waarden = self.attributes(plan, row) if plan.hidden else row.waarden
        return Voorkomen(waarden, delen)

    def _is_before_its_relatie(self, plan: Plan, role: Voorkomen) -> bool:
        """Whether a peilmoment has left the role without a relatie of a kind that is authorised. It then stays."""
        return bool(self.more_rules) and not plan.filtered.keys().isdisjoint(role.delen)

    def _is_former_ouder(self, ouderschap: Plan, role: Voorkomen) -> bool:
        """Whether the ouderschap is over and no visible row tells so. The role would then look like a present one."""
        if role.current("ouderschap") or role.waarden.get("verwerkingssoort") == "Verval":
            return False
        rules = self._rules(ouderschap, inherited=())
        return bool(ouderschap.absent) or all(_first_reason(rules, row.waarden) for row in role.rows("ouderschap"))

    def _lost_all_rows(self, plan: Plan, owner: Voorkomen, inherited: tuple[RowRule, ...]) -> bool:
        """Whether no row of the object is left. For a role, a group that is never shown does not count."""
        had_rows = bool(plan.part.groep)
        for tag, rows in owner.delen.items():
            child = plan.children[tag]
            if not (child.part.objecttype or child.part.is_lo3 or (plan.part.groep and child.absent)):
                had_rows, rules = True, self._rules(child, inherited)
                for row in rows:
                    if not _first_reason(rules, row.waarden):
                        return False
        return had_rows

    def _report(self, part: Part, rows: Sequence[Voorkomen], reason: Reason) -> None:
        if self.trace:
            for row in rows:
                self.trace(Withheld(part, row, reason))


def _withholds_any(rules_for: Callable[[Part], Iterable[ValueRule]], part: Part, row: Packed) -> bool:
    """Tell whether these rules withhold a packed row, or a row that is nested in it."""
    values = row.text.split(packed.END)
    for each, places in packed.places_in(part, row.shape):
        for rule in rules_for(each):
            if rule.tag in places and rule.withholds_value(values[places[rule.tag]]):
                return True
    return False


def _holds_only_current_rows(part: Part, persoon: Voorkomen) -> bool:
    """Whether a related person has nothing but current rows of the groups that BRP0200 has."""
    for tag, rows in persoon.delen.items():
        if part.child[tag].is_lo3:
            return False
        for row in rows:
            if not is_current(row.waarden):
                return False
    return True


def _first_reason(rules: tuple[RowRule, ...], waarden: Waarden) -> Reason | None:
    for rule in rules:
        if (not rule.tag or rule.tag in waarden) and rule.withholds(waarden):
            return rule.reason
    return None
