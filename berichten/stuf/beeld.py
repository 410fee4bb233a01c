"""A person as StUF may show it: what the pipeline leaves, without the relations that would wrongly look current."""

from typing import NamedTuple

from berichten.base import datum
from berichten.catalogus import PERSOON, Part
from berichten.persoon import TBV_MUTATIES, Voorkomen
from berichten.pipeline import Pipeline, Plan
from berichten.regels import Historiefilter, Reason, Trace, Withheld, r1341_has_beperking
from berichten.stuf.namen import NO_NAMEN, Namen
from berichten.stuf.source import VERBINTENISSEN, Bron, is_dissolved

_FAMILIE, _PARTNER = "familierechtelijkeBetrekking", "inp.heeftAlsEchtgenootPartner"
_OVER = Reason("StUF", "the ouderschap is not valid at the peilmoment, and StUF would show it as if it were")
_DISSOLVED = Reason("StUF", "it is dissolved, and the toegang has stuf_zonder_ontbonden_relaties")
_END_IS_HIDDEN = Reason("StUF", "the toegang has stuf_zonder_ontbonden_relaties, and may not see if it is dissolved")


class Beelden(NamedTuple):
    """Makes the `Bron` of each person for one toegang."""

    without_dissolved: bool = False
    namen: Namen = NO_NAMEN
    trace: Trace | None = None

    def of(self, persoonslijst: Voorkomen, pipeline: Pipeline) -> Bron | None:
        """None when the partner may see nothing of the person."""
        assert pipeline.historiefilter
        beeld = pipeline.apply(self._without_false_family(persoonslijst, pipeline), self.trace)
        if beeld is None:
            return None
        bron = Bron.of(PERSOON, beeld, pipeline.historiefilter.materieel.isoformat())
        bron = bron._replace(geheim=r1341_has_beperking(persoonslijst), namen=self.namen)
        return self._without_dissolved(bron, pipeline.plan) if self.without_dissolved else bron

    def _without_dissolved(self, bron: Bron, plan: Plan) -> Bron:
        """A partner that may not see the end gets no verbintenis at all, or one that is left out would tell of it."""
        hides_all = plan.hides_end_of_verbintenis()
        verbintenissen = [each for path in VERBINTENISSEN for each in bron.related(path)]
        left_out = [each for each in verbintenissen if hides_all or is_dissolved(each)]
        for each in left_out:
            self._report(each.part, each.voorkomen, _END_IS_HIDDEN if hides_all else _DISSOLVED, bron.voorkomen)
        keys = frozenset(each.voorkomen.waarden.get("objectSleutel", "") for each in left_out)
        return bron._replace(left_out=keys, withheld=frozenset([_PARTNER] if hides_all else []))

    def _without_false_family(self, persoonslijst: Voorkomen, pipeline: Pipeline) -> Voorkomen:
        """The filter drops a parent or child whose ouderschap is over, but not one that lapsed or had yet to begin."""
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
    """A copy without these objects at the end of the path."""
    tag, rest = path[0], path[1:]
    if rest:
        rows = [_without(row, rest, gone) for row in owner.rows(tag)]
    else:
        rows = [row for row in owner.rows(tag) if row not in gone]
    delen = {each: rows if each == tag else owner.rows(each) for each in owner.delen}
    return type(owner)(owner.waarden, {each: rows for each, rows in delen.items() if rows})
