"""Rights, compiled once into what to do with each part of any person."""

from __future__ import annotations

from functools import lru_cache

from berichten.autorisatie import Rechten, Vorm
from berichten.catalogus import (
    AFNEMERINDICATIE,
    GEDEBLOKKEERDE_MELDING,
    GEGEVEN_IN_ONDERZOEK,
    HANDELING,
    PERSOON,
    Autorisatiesoort,
    Part,
)
from berichten.persoon import ACTIE_REFERENCES
from berichten.regels import ATTRIBUTE_RULES, ROW_RULES, Reason

ALL_PARTS = frozenset(part.naam for part in PERSOON.walk())
_USUAL_PARTS = ALL_PARTS - {AFNEMERINDICATIE.naam}
_POINTERS = ("elementNaam", "objectSleutelGegeven", "voorkomenSleutelGegeven")
_VERANTWOORDING = frozenset(HANDELING.walk())


class Plan:
    """What is delivered of one part, and why the rest is not."""

    def __init__(self, part: Part, rechten: Rechten, vorm: Vorm) -> None:
        self.part = part
        self.rules = tuple(rule for make in ROW_RULES for rule in make(part, rechten, vorm)) if part.groep else ()
        self.hidden: dict[str, Reason] = {}
        for attribuut in part.attributen:
            if reasons := [reason for rule in ATTRIBUTE_RULES if (reason := rule(part, attribuut, rechten, vorm))]:
                self.hidden[attribuut.tag] = reasons[0]
        self.visible = frozenset([*part.sleutels, "verwerkingssoort", *part.by_tag]).difference(self.hidden)
        pointers = _POINTERS if part is GEGEVEN_IN_ONDERZOEK else ()
        self.hidden_last = {tag: self.hidden.pop(tag) for tag in pointers if tag in self.hidden}
        """Hidden too, but not by the filter: the rules for onderzoeken still need these."""
        self.passed = self.visible.union(self.hidden_last)
        self.children = {child.tag: Plan(child, rechten, vorm) for child in part.children}

        self.has_room = part.naam in (_USUAL_PARTS if vorm.parts is None else vorm.parts) or part is PERSOON
        own = [a.tag for a in part.attributen if a.autorisatie is not Autorisatiesoort.VIA_GROEP]
        self.is_bare = not own and not part.objecttype
        """A group without attributes of its own: it appears when its history or verantwoording is visible."""
        self.is_authorised: bool = self.has_room and (
            not self.visible.isdisjoint(own) or any(child.is_authorised for child in self.children.values())
        )
        self.absent = self._why_absent(rechten)
        self.filtered = {tag: c for tag, c in self.children.items() if not c.absent and c.part is not HANDELING}
        """The children that the filter walks. The verantwoording has a step of its own."""
        self.cites: bool = not self.visible.isdisjoint(ACTIE_REFERENCES) or any(c.cites for c in self.filtered.values())

    def _why_absent(self, rechten: Rechten) -> Reason | None:
        part = self.part
        if not self.has_room:
            return Reason("XSD", "this kind of message has no room for it")
        if part is GEDEBLOKKEERDE_MELDING and rechten.afnemer:
            return Reason("R2529", "gedeblokkeerde meldingen go to bijhouders only")
        if self.is_authorised or self.is_bare or part in _VERANTWOORDING:
            return None
        if part.children:
            return Reason("R1976", f"bundel {rechten.bundel}, as asked, has no attribute in or below this object")
        return Reason("R1975", f"bundel {rechten.bundel}, as asked, has no attribute of this group")

    def of(self, part: Part) -> Plan:
        """From the plan of the main person, the plan of any part."""
        plan = self
        for tag in part.path:
            plan = plan.children[tag]
        return plan

    def shows(self, part: Part, tag: str) -> bool:
        """From the plan of the main person: whether this attribute can be in the message, whoever the person."""
        plan = self
        for step in part.path:
            plan = plan.children[step]
            if plan.absent:
                return False
        return tag in plan.visible


@lru_cache(maxsize=512)
def plan_for(rechten: Rechten, vorm: Vorm) -> Plan:
    return Plan(PERSOON, rechten, vorm)
