"""Rights, compiled once into what to do with each part of any person."""

from __future__ import annotations

from dataclasses import replace
from functools import cache, lru_cache
from weakref import WeakKeyDictionary

from berichten.autorisatie import Rechten, Vorm
from berichten.base import limits
from berichten.catalogus import (
    AFNEMERINDICATIE,
    GEDEBLOKKEERDE_MELDING,
    GEGEVEN_IN_ONDERZOEK,
    HANDELING,
    ONDERZOEK,
    PERSOON,
    Part,
    types,
)
from berichten.persoon import ACTIE_REFERENCES, OUDER_AANDUIDING, sorted_by
from berichten.regels import ANY_BUNDEL, ATTRIBUTE_RULES, ROW_RULES, Reason

ALL_PARTS = frozenset(part.naam for part in PERSOON.walk())
MARKS = ("verwerkingssoort", OUDER_AANDUIDING)
"""What a row may hold besides its keys and attributes, and needs no right."""
_USUAL_PARTS = ALL_PARTS - {AFNEMERINDICATIE.naam}
_POINTERS = ("elementNaam", "objectSleutelGegeven", "voorkomenSleutelGegeven")
_VERANTWOORDING = frozenset(HANDELING.walk())


class Plan:
    """What is delivered of one part, and why the rest is not. Plans are shared, so nothing changes one."""

    def __init__(self, part: Part, rechten: Rechten, vorm: Vorm) -> None:
        self.part = part
        self.key = object()
        """Stands for this plan in a cache that must not keep it alive."""
        self.rules = tuple(rule for make in ROW_RULES for rule in make(part, rechten, vorm)) if part.groep else ()
        self.children = {tag: _shared_plan(child, rechten, vorm) for tag, child in part.child.items()}

        self.hidden: dict[str, Reason] = {}
        for attribuut in part.attributen:
            if reason := next(filter(None, (rule(part, attribuut, rechten, vorm) for rule in ATTRIBUTE_RULES)), None):
                self.hidden[attribuut.tag] = reason
        self.visible = frozenset([*part.sleutels, *MARKS, *part.by_tag]).difference(self.hidden)
        pointers = _POINTERS if part is GEGEVEN_IN_ONDERZOEK else ()
        self.hidden_last = {tag: self.hidden.pop(tag) for tag in pointers if tag in self.hidden}
        """The hidden attributes that the filter leaves, because the rules for onderzoeken still need them."""
        self.passed = self.visible.union(pointers) if pointers else self.visible
        self.by_law = tuple(tag for tag in ACTIE_REFERENCES if tag in self.hidden and not rechten.excludes(part, tag))
        """The hidden references that R1545 can demand."""
        self.sorts_again: bool = not sorted_by(part).isdisjoint(self.hidden) or (
            part is ONDERZOEK and "datumAanvang" in self.children["onderzoek"].hidden
        )
        """Whether the stored order of the rows tells of a value that is hidden."""

        self.has_room = part.naam in (_USUAL_PARTS if vorm.parts is None else vorm.parts) or part is PERSOON
        self.is_bare = not part.own_tags and not part.objecttype
        """A group without attributes of its own: it appears when its history or verantwoording is visible."""
        self.is_authorised: bool = self.has_room and (
            not self.visible.isdisjoint(part.own_tags) or any(child.is_authorised for child in self.children.values())
        )
        self.absent = self._why_absent(rechten, vorm)
        self.filtered = {tag: c for tag, c in self.children.items() if not c.absent and c.part is not HANDELING}
        """The children that the filter walks. The verantwoording has a step of its own."""
        self.cites: bool = not self.visible.isdisjoint(ACTIE_REFERENCES) or any(c.cites for c in self.filtered.values())
        self.hides_references: bool = bool(self.by_law) or any(c.hides_references for c in self.filtered.values())
        """Whether R1545 can make a difference, here or below."""
        self.shows_all_current_rows: bool = (
            part.objecttype == "Persoon"
            and part is not PERSOON
            and not any(each.hidden or each.absent for each in (self, *self.children.values()) if not each.part.is_lo3)
        )
        """Whether this is a related person of whom nothing is hidden but the rows that are over."""
        self.hides_below: bool = any(child.hidden or child.hides_below for child in self.children.values())

    def _why_absent(self, rechten: Rechten, vorm: Vorm) -> Reason | None:
        part = self.part
        if not self.has_room:
            return Reason("XSD", "this kind of message has no room for it")
        if part is GEDEBLOKKEERDE_MELDING and rechten.afnemer:
            return Reason("R2529", "gedeblokkeerde meldingen go to bijhouders only")
        if any(part.by_tag[tag].type is types.JA and rechten.excludes(part, tag) for tag in part.own_tags):
            return Reason("R1974", f"a ! in bundel {rechten.bundel} excludes the value that any row of it would tell")
        if self.is_authorised or self.is_bare or part in _VERANTWOORDING:
            return None
        bundel = f"bundel {rechten.bundel}" + ("" if vorm.scope is None else ", within the request's scope,")
        if part.children:
            return Reason("R1976", f"{bundel} has no attribute in or below this object")
        return Reason("R1975", f"{bundel} has no attribute of this group")

    def of(self, part: Part) -> Plan:
        """The plan of a part at or below this one."""
        if part is self.part:
            return self
        assert part.parent
        return self.of(part.parent).children[part.tag]

    def shows(self, part: Part, tag: str) -> bool:
        """Whether this attribute can be in the message, whoever the person. Ask this of the main person's plan."""
        plan = self
        for step in part.path:
            plan = plan.children[step]
            if plan.absent:
                return False
        return tag in plan.visible

    def hides_end_of_verbintenis(self) -> bool:
        """Whether the main person's plan shows a marriage or partnership, but not that it has ended."""
        shown = self.children["partner"].filtered.values() if "partner" in self.filtered else ()
        return any(not self.shows(each.part.child["relatie"], "datumEinde") for each in shown if each.children)


_compiled = lru_cache(maxsize=limits.MAX_CACHED_PLANS)(Plan)
_in_use: WeakKeyDictionary[Rechten, dict[Vorm, Plan]] = WeakKeyDictionary()


def plan_for(rechten: Rechten, vorm: Vorm) -> Plan:
    """The plan of the main person. It lives as long as its rights do; one for a scope is only cached."""
    plans = _in_use.setdefault(rechten, {}) if vorm.scope is None else {}
    if vorm not in plans:
        plans[vorm] = _compiled(PERSOON, replace(rechten, bundel=ANY_BUNDEL), vorm)
    return plans[vorm]


def _shared_plan(part: Part, rechten: Rechten, vorm: Vorm) -> Plan:
    """The plan of a part, made from only the rights that concern it, so that bundels that are alike there share it."""
    names = _names_in(part)
    own = Rechten(
        bundel=ANY_BUNDEL,
        attributen=rechten.attributen & names,
        materiele_historie=rechten.materiele_historie & names,
        formele_historie=rechten.formele_historie & names,
        verantwoording=rechten.verantwoording & names,
        afnemer=rechten.afnemer,
        geheime_autorisaties=rechten.geheime_autorisaties,
        excluded=rechten.excluded & names,
        only_opschorting=rechten.only_opschorting and part.tag == "bijhouding",
    )
    return _compiled(part, own, vorm if vorm.scope is None else replace(vorm, scope=vorm.scope & names))


@cache
def _names_in(part: Part) -> frozenset[str]:
    """The names of the groups and attributes in and below a part."""
    own = frozenset([part.groep or part.naam, *map(part.element_naam, part.by_tag)])
    return own.union(*map(_names_in, part.child.values()))
