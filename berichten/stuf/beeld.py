"""A person as StUF may show it: what the pipeline leaves, without the relations that would wrongly look current."""

from typing import NamedTuple

from berichten.autorisatie import Vorm
from berichten.base import datum
from berichten.catalogus import (
    AFNEMERINDICATIE,
    LO3_ONDERZOEK,
    PERSOON,
    ZOEKRESULTAAT,
    Part,
)
from berichten.persoon import TBV_MUTATIES, Voorkomen
from berichten.pipeline import Pipeline, Plan
from berichten.regels import Historiefilter, Reason, Trace, Withheld, r1341_has_beperking
from berichten.stuf.lo3 import as_listed
from berichten.stuf.namen import NO_NAMEN, Namen
from berichten.stuf.source import VERBINTENISSEN, View, is_dissolved

_IN_A_SEARCH = ("lo3Titel", "lo3Geheim", "lo3Opschorting", "lo3Verblijfplaats", "lo3Vertrek")
VORM = Vorm(
    frozenset(part.naam for part in PERSOON.walk(lo3=True) if part is not AFNEMERINDICATIE), verantwoording=False
)
"""What StUF takes of a bundel: the facts of an LO3 list too, but no verantwoording."""
ZOEKVORM = Vorm(
    ZOEKRESULTAAT.union([LO3_ONDERZOEK.naam], (PERSOON.child[tag].naam for tag in _IN_A_SEARCH)),
    verantwoording=False,
    beknopt=True,
)
"""What a search takes: a zoekresultaat, with the facts that belong to its groups."""

_FAMILIE, _PARTNER = "familierechtelijkeBetrekking", "inp.heeftAlsEchtgenootPartner"
_OVER = Reason("StUF", "the ouderschap is not valid at the peilmoment, and StUF would show it as if it were")
_DISSOLVED = Reason("StUF", "it is dissolved, and the toegang has stuf_zonder_ontbonden_relaties")
_END_IS_HIDDEN = Reason("StUF", "the toegang has stuf_zonder_ontbonden_relaties, and may not see if it is dissolved")


class Beelden(NamedTuple):
    """Makes the `View` of each person for one toegang."""

    without_dissolved: bool = False
    namen: Namen = NO_NAMEN
    trace: Trace | None = None

    def of(self, persoonslijst: Voorkomen, pipeline: Pipeline) -> View | None:
        """Give the person after the pipeline, or None when the partner may see nothing of it."""
        assert pipeline.historiefilter
        beeld = pipeline.apply(self._without_false_family(persoonslijst, pipeline), self.trace)
        if beeld is None:
            return None
        view = View.of(PERSOON, as_listed(beeld, pipeline.plan), pipeline.historiefilter.materieel.isoformat())
        view = view._replace(geheim=r1341_has_beperking(persoonslijst), namen=self.namen)
        return self._without_dissolved(view, pipeline.plan) if self.without_dissolved else view

    def _without_dissolved(self, view: View, plan: Plan) -> View:
        """Leave out the dissolved verbintenissen, or all if their end is hidden: a missing one would tell of it."""
        verbintenissen = [each for path in VERBINTENISSEN for each in view.related(path)]
        is_listed = all("lo3Relatie" in each.rows for each in verbintenissen)
        hides_all = plan.hides_end_of_verbintenis() and not (is_listed and _shows_listed_ends(plan))
        left_out = [each for each in verbintenissen if hides_all or is_dissolved(each)]
        for each in left_out:
            self._report(each.part, each.voorkomen, _END_IS_HIDDEN if hides_all else _DISSOLVED, view.voorkomen)
        keys = frozenset(each.voorkomen.waarden.get("objectSleutel", "") for each in left_out)
        return view._replace(left_out=keys, withheld=frozenset([_PARTNER] if hides_all else []))

    def _without_false_family(self, persoonslijst: Voorkomen, pipeline: Pipeline) -> Voorkomen:
        """Leave out a parent or child whose ouderschap lapsed or had yet to begin. The filter drops only ended ones."""
        assert pipeline.historiefilter
        own_kind, own_ouder = PERSOON.child["kind"], PERSOON.child["ouder"]
        roles = [
            (own_kind.child[_FAMILIE].child["ouder"], ("kind", _FAMILIE, "ouder")),
            (own_ouder, ("ouder",)),
        ]
        for part, path in roles:
            if pipeline.plan.children[path[0]].absent:
                continue
            over = [role for role in persoonslijst.find(*path) if _is_no_parent(role, part, pipeline.historiefilter)]
            for role in over:
                self._report(part, role, _OVER, persoonslijst)
            if over:
                persoonslijst = _without(persoonslijst, path, over)
        return persoonslijst

    def _report(self, part: Part, voorkomen: Voorkomen, reason: Reason, persoon: Voorkomen) -> None:
        if self.trace:
            self.trace(Withheld(part, voorkomen, reason, persoon=persoon))


def _shows_listed_ends(plan: Plan) -> bool:
    kinds = PERSOON.child["partner"].children
    return all(plan.shows(kind.child["lo3Relatie"], "datumEinde") for kind in kinds)


def _is_no_parent(role: Voorkomen, part: Part, asked: Historiefilter) -> bool:
    moment = datum.tijdstip(asked.formeel)
    kinderen = role.find(_FAMILIE, "kind")
    if _has_lapsed(role, moment) or (kinderen and all(_has_lapsed(kind, moment) for kind in kinderen)):
        return True
    return "ouderschap" in role.delen and not _passing(role, part.child["ouderschap"], asked)


def _has_lapsed(role: Voorkomen, moment: str) -> bool:
    return role.waarden.get("tijdstipVerval", "~") <= moment


def _passing(owner: Voorkomen, group: Part, historiefilter: Historiefilter) -> list[Voorkomen]:
    rules = list(historiefilter.rules(group))
    rows = (row for row in owner.rows(group.tag) if TBV_MUTATIES not in row.waarden)
    return [row for row in rows if not any(rule.withholds(row.waarden) for rule in rules)]


def _without(owner: Voorkomen, path: tuple[str, ...], gone: list[Voorkomen]) -> Voorkomen:
    """Copy an object without these objects at the end of the path."""
    tag, rest = path[0], path[1:]
    if rest:
        rows = [_without(row, rest, gone) for row in owner.rows(tag)]
    else:
        rows = [row for row in owner.rows(tag) if row not in gone]
    delen = {each: rows if each == tag else owner.rows(each) for each in owner.delen}
    return type(owner)(owner.waarden, {each: rows for each, rows in delen.items() if rows})
