"""From a full person to what one partner may see. Every message that holds a person takes this way."""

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
from berichten.regels import Historiefilter, Reason, RowRule, Trace, Withheld, about, r1544_materiele_periode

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
    """R2385: the BSNs of the only related persons that the message may hold."""

    def __post_init__(self) -> None:
        self.plan = plan_for(self.rechten, self.vorm)
        self._more_rules: Callable[[Part], Sequence[RowRule]] | None = None
        if self.historiefilter or self.aanvang_materiele_periode:
            self._more_rules = cache(self._rules_of_this_message)

    def _rules_of_this_message(self, part: Part) -> Sequence[RowRule]:
        rules = list(self.historiefilter.rules(part)) if self.historiefilter else []
        if self.aanvang_materiele_periode:
            rules += r1544_materiele_periode(part, self.aanvang_materiele_periode)
        return rules

    def rows(self, persoonslijst: Voorkomen) -> Voorkomen:
        """Only the first step, for a search to match on. It is not fit for a message."""
        beeld = Filter(self.rechten.afnemer, self._more_rules, frozenset(), None).persoon(self.plan, persoonslijst)
        return beknopt.one_of_each(beeld, None) if self.vorm.beknopt else beeld

    def apply(
        self, persoonslijst: Voorkomen, trace: Trace | None = None, acties: frozenset[str] = frozenset()
    ) -> Voorkomen | None:
        """What may be delivered, or None when that is nothing. A Mutatiebericht is about the given `acties`.

        The person is in the order of R1804-R1806 since it was read, and the writer sees to R1980.
        """
        plan, rechten, is_mutatie = self.plan, self.rechten, self.vorm.mutatiebericht
        trace = trace and about(persoonslijst, trace)
        abo = verantwoording.r1545_abo_acties(persoonslijst)
        filter_ = Filter(rechten.afnemer, self._more_rules, abo, trace)

        if is_mutatie:
            persoonslijst = mutatie.with_verwerkingssoort(persoonslijst, acties)
        if self.medebewoners is not None:
            persoonslijst = beknopt.r2385_among(persoonslijst, self.medebewoners, trace)
        beeld = filter_.persoon(plan, persoonslijst)
        if self.vorm.beknopt:
            beeld = onderzoek.r2412_not_about_missing_data(beknopt.one_of_each(beeld, trace), trace)
        if ONDERZOEK.tag in beeld.delen:
            beeld = onderzoek.authorised(beeld, plan, rechten.afnemer, trace)
            beeld = onderzoek.about_what_is_there(beeld, trace)
        if is_mutatie:
            beeld = mutatie.only_the_change(beeld, acties, trace)
        if ONDERZOEK.tag in beeld.delen:
            beeld = onderzoek.without_hidden_pointers(beeld, plan, trace)
        if plan.cites or abo or trace:
            beeld = verantwoording.add_cited(beeld, persoonslijst, plan, filter_, rechten.alias)

        if beeld.delen or ("soortCode" in beeld.waarden and not is_mutatie):
            return beeld
        if not is_mutatie:
            if trace:
                trace(Withheld(PERSOON, beeld, _R1622))
            log.warning("R1622: Leveringsautorisatie fout geconfigureerd: bericht bevat geen gegevens.")
        return None
