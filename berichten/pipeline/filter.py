"""One walk over a person that applies a plan and the rules of one message: rows first, then attributes and objects."""

from collections.abc import Callable, Iterable, Sequence

from berichten.catalogus import PERSOON, Part
from berichten.persoon import Voorkomen, Waarden, is_current, sort_again
from berichten.pipeline.plan import MARKS, Plan
from berichten.regels import Reason, RowRule, Trace, Withheld, r1328_pre_relatie

_R2279 = Reason("R2279", "no row of this object is left")
_R1980 = Reason("R1980", "nothing in it may be delivered")
_NO_RELATIE = Reason("R1976", "its relatie is withheld, and the role alone would tell of it")
_NO_OUDERSCHAP = Reason("R2279", "its ouderschap is over, and the message could not show that")
_KEYS = frozenset(["objectSleutel", "voorkomenSleutel", *MARKS])
_PARTNER = PERSOON.child["partner"]


class Filter:
    """Applies a plan to persons.

    `more_rules` gives the row rules that one message adds for a part; `by_law` holds the acties that R1545 names.
    """

    __slots__ = ("afnemer", "by_law", "more_rules", "trace")

    def __init__(
        self,
        *,
        afnemer: bool,
        more_rules: Callable[[Part], Iterable[RowRule]] | None,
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
        """Filter the parts of one object. As the innermost loop of the product, it makes no needless call."""
        delen: dict[str, Sequence[Voorkomen]] = {}
        stored, plans, trace = owner.delen, plan.filtered, self.trace
        for tag in stored:
            if tag not in plans:
                if trace and (absent := plan.children[tag].absent):
                    self._report(plan.children[tag].part, stored[tag], absent)
                continue
            child, kept = plans[tag], []
            rules = self._rules(child, inherited) if self.more_rules else inherited + child.rules
            if child.children:
                for row in stored[tag]:
                    if found := self._object(child, row, rules, (*above, owner)):
                        kept.append(found)
            else:
                for row in stored[tag]:
                    for rule in rules:
                        if rule.tag in row.waarden if rule.tag else rule.withholds(row.waarden):
                            if trace:
                                trace(Withheld(child.part, row, rule.reason))
                            break
                    else:
                        kept.append(Voorkomen(self.attributes(child, row)) if child.hidden else row)
                if child.is_bare and kept and child.part.by_tag.keys().isdisjoint(kept[0].waarden):
                    self._report(child.part, kept, _R1980)
                    continue
            if kept:
                if child.sorts_again and len(kept) > 1:
                    sort_again(child.part, kept)
                delen[tag] = kept
        return delen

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
        delen = self._delen(plan, row, above, inherited)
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
        if rule.tag in waarden if rule.tag else rule.withholds(waarden):
            return rule.reason
    return None
