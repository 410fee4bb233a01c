"""Cuts a full person down to what one partner may see. Every message that holds a person takes this way."""

import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache

from berichten.autorisatie import Rechten, Vorm
from berichten.catalogus import ONDERZOEK, PERSOON, Part
from berichten.persoon import Voorkomen
from berichten.pipeline import beknopt, mutatie, onderzoek, verantwoording
from berichten.pipeline.filter import Filter
from berichten.pipeline.plan import plan_for
from berichten.regels import (
    Historiefilter,
    Reason,
    Trace,
    ValueRule,
    Withheld,
    about,
    afnemerindicatie,
    r1544_materiele_periode,
)

log = logging.getLogger(__name__)

_R1622 = Reason("R1622", "nothing of this person may be delivered")


@dataclass
class Pipeline:
    """Made once for a request or a task, and applied to each of its persons."""

    rechten: Rechten
    vorm: Vorm = field(default_factory=Vorm)
    historiefilter: Historiefilter | None = None
    aanvang_materiele_periode: str | None = None
    medebewoners: frozenset[str] | None = None
    """The BSNs of the only related persons that the message may hold (R2385)."""

    def __post_init__(self) -> None:
        self.plan = plan_for(self.rechten, self.vorm)
        self.more_rules: Callable[[Part], Sequence[ValueRule]] | None = None
        if self.historiefilter or self.aanvang_materiele_periode:
            self.more_rules = cache(self._rules_of_this_message)

    def _rules_of_this_message(self, part: Part) -> Sequence[ValueRule]:
        rules = list(self.historiefilter.rules(part)) if self.historiefilter else []
        if self.aanvang_materiele_periode:
            rules += r1544_materiele_periode(part, self.aanvang_materiele_periode)
        return rules

    def rows(self, persoonslijst: Voorkomen) -> Voorkomen:
        """Filter only the rows and attributes, for a search to match on. The result is not fit for a message."""
        beeld = Filter(afnemer=self.rechten.afnemer, more_rules=self.more_rules).persoon(self.plan, persoonslijst)
        return beknopt.one_of_each(beeld, trace=None) if self.vorm.beknopt else beeld

    def apply(
        self, persoonslijst: Voorkomen, trace: Trace | None = None, acties: frozenset[str] = frozenset()
    ) -> Voorkomen | None:
        """Give what may be delivered, or None when that is nothing. A Mutatiebericht is about the given `acties`.

        The person is in the order of R1804-R1806 since it was read, and the writer sees to R1980.
        """
        step = _Steps(self, persoonslijst, acties, trace)
        beeld = step.mark_what_the_handeling_did(persoonslijst)
        beeld = step.keep_relaties_among_medebewoners(beeld)
        beeld = step.keep_authorised_rows_and_attributes(beeld)
        beeld = step.shorten_for_a_search(beeld)
        beeld = step.keep_onderzoeken_about_what_is_left(beeld)
        beeld = step.keep_only_the_change(beeld)
        beeld = step.hide_what_onderzoeken_point_at(beeld)
        beeld = step.renumber_afnemerindicaties(beeld)
        beeld = step.add_cited_verantwoording(beeld)
        return step.refuse_an_empty_person(beeld)


class _Steps:
    """The steps for one person. A step that is not for this kind of message passes the person on as it is."""

    def __init__(
        self, pipeline: Pipeline, persoonslijst: Voorkomen, acties: frozenset[str], trace: Trace | None
    ) -> None:
        self.plan, self.rechten, self.vorm = pipeline.plan, pipeline.rechten, pipeline.vorm
        self.persoonslijst, self.acties, self.medebewoners = persoonslijst, acties, pipeline.medebewoners
        self.trace = trace and about(persoonslijst, self.rechten.bundel, trace)
        self.filter = Filter(
            afnemer=self.rechten.afnemer,
            more_rules=pipeline.more_rules,
            by_law=verantwoording.r1545_by_law(persoonslijst, self.plan),
            trace=self.trace,
        )

    def mark_what_the_handeling_did(self, beeld: Voorkomen) -> Voorkomen:
        """Give each row and object its verwerkingssoort (R1317, R1320)."""
        return mutatie.with_verwerkingssoort(beeld, self.plan, self.acties) if self.vorm.mutatiebericht else beeld

    def keep_relaties_among_medebewoners(self, beeld: Voorkomen) -> Voorkomen:
        """R2385."""
        return beeld if self.medebewoners is None else beknopt.r2385_among(beeld, self.medebewoners, self.trace)

    def keep_authorised_rows_and_attributes(self, beeld: Voorkomen) -> Voorkomen:
        """Apply the history filter, the rules of `regels.rows` and `regels.attributen`, R1975, R1976 and R2279."""
        return self.filter.persoon(self.plan, beeld)

    def shorten_for_a_search(self, beeld: Voorkomen) -> Voorkomen:
        """Keep one row of each group, and no onderzoek on missing data (R2412)."""
        if not self.vorm.beknopt:
            return beeld
        return onderzoek.r2412_not_about_missing_data(beknopt.one_of_each(beeld, self.trace), self.trace)

    def keep_onderzoeken_about_what_is_left(self, beeld: Voorkomen) -> Voorkomen:
        """Leave out the onderzoeken on what is hidden or absent (R2065, R1562, R1561, R1563)."""
        if ONDERZOEK.tag not in beeld.delen:
            return beeld
        authorised = onderzoek.authorised(beeld, self.plan, self.trace, afnemer=self.rechten.afnemer)
        return onderzoek.about_what_is_there(authorised, self.trace)

    def keep_only_the_change(self, beeld: Voorkomen) -> Voorkomen:
        """Cut the person down to what the handeling changed (R1973, R1319, R1989, R1318)."""
        return mutatie.only_the_change(beeld, self.acties, self.trace) if self.vorm.mutatiebericht else beeld

    def hide_what_onderzoeken_point_at(self, beeld: Voorkomen) -> Voorkomen:
        """Hide the unauthorised attributes that the steps above still needed (R1974)."""
        return (
            onderzoek.without_hidden_pointers(beeld, self.plan, self.trace) if ONDERZOEK.tag in beeld.delen else beeld
        )

    def renumber_afnemerindicaties(self, beeld: Voorkomen) -> Voorkomen:
        """R2195."""
        return afnemerindicatie.renumbered(beeld)

    def add_cited_verantwoording(self, beeld: Voorkomen) -> Voorkomen:
        """Add the handelingen and acties that the rows cite (R2051, R1552, R1551, R2015, R2062).

        If no row can cite an actie, the handelingen are not even decoded.
        """
        if not (self.plan.cites or self.filter.by_law or self.trace):
            return beeld
        return verantwoording.add_cited(beeld, self.persoonslijst, self.plan, self.filter, alias=self.rechten.alias)

    def refuse_an_empty_person(self, beeld: Voorkomen) -> Voorkomen | None:
        """Refuse a person of whom nothing is left (R1622).

        A Mutatiebericht without news is no fault of the authorisation.
        """
        if self.vorm.mutatiebericht:
            return beeld if beeld.delen else None
        if beeld.delen or "soortCode" in beeld.waarden:
            return beeld
        if self.trace:
            self.trace(Withheld(PERSOON, beeld, _R1622))
        log.warning("R1622: Leveringsautorisatie fout geconfigureerd: bericht bevat geen gegevens.")
        return None
