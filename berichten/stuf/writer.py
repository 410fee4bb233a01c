"""Writes one person as a StUF object. Like the BRP0200 writer it takes the result of the pipeline, and only that."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from berichten.base import escape
from berichten.catalogus import PERSOON
from berichten.persoon import Voorkomen
from berichten.pipeline import Plan
from berichten.stuf import historie, onderzoek, times
from berichten.stuf.historie import Tijdvak
from berichten.stuf.mapping import NPS
from berichten.stuf.model import (
    DATUM,
    GEEN_WAARDE,
    NIET_GEAUTORISEERD,
    ONBEKEND,
    WITHHELD,
    Element,
    Kind,
    Parts,
    no_value,
    parts_of,
)
from berichten.stuf.scope import Scope, groups_of, narrowed, values_of
from berichten.stuf.source import AANVANG, EINDE, Bron

METAGEGEVEN = ' StUF:metagegeven="true"'


def nil(qname: str, why: str, attributes: str = "") -> str:
    return f'<{qname}{attributes} xsi:nil="true" StUF:noValue="{why}"/>'


def datum_element(qname: str, stored: str | None, why: str) -> str:
    if not stored:
        return nil(qname, why)
    digits, indicator = times.write_datum(stored)
    attribute = "" if indicator == "V" else f' StUF:indOnvolledigeDatum="{indicator}"'
    return f"<{qname}{attribute}>{digits}</{qname}>"


def _value(element: Element, bron: Bron, why: str) -> str:
    """A value that StUF has no room for is unknown."""
    value = None if why in WITHHELD else element.value(bron)
    if not value or element.type is DATUM:
        return datum_element(element.qname, value, why)
    if not element.type.fits.fullmatch(value):
        return nil(element.qname, ONBEKEND)
    return f"<{element.qname}>{escape(value)}</{element.qname}>"


@dataclass
class Writer:
    """For one person. `sleutel` masks the key of a relation or a related person; without it they get none."""

    plan: Plan
    bron: Bron
    sleutel: Callable[[str], str] | None = None
    materieel: bool = False
    """With the history that `bron` holds."""
    formeel: Voorkomen | None = None
    """The same person with the lapsed rows, for a question about formal history."""

    def write(self, scope: Scope, sleutel: str) -> str:
        return self._object(NPS, scope, self.bron, (PERSOON,), sleutel)

    def element(self, owner: Element, element: Element, scope: Scope, bron: Bron, parts: Parts) -> str:
        """One value or group of an object, as an answer has it."""
        return "".join(self._content(owner, {element: scope}, bron, parts))

    def onderzoeken(self, owner: Element, bron: Bron) -> list[str]:
        """The attributes of each `inOnderzoek` of an object."""
        return onderzoek.marks(bron, self._investigated, is_relation=owner.entiteittype != "NPS")

    def _object(self, element: Element, scope: Scope, bron: Bron, parts: Parts, sleutel: str | None) -> str:
        key = f' StUF:sleutelVerzendend="{sleutel}"' if sleutel else ""
        content = "".join(self._content(element, scope, bron, parts))
        return f'<{element.qname} StUF:entiteittype="{element.entiteittype}"{key}>{content}</{element.qname}>'

    def _content(self, owner: Element, scope: Scope, bron: Bron, parts: Parts) -> Iterator[str]:
        for element, below in scope.items():
            match element.kind:
                case Kind.VALUE:
                    yield _value(element, bron, no_value(element, parts, self.plan))
                case Kind.GROUP if _is_chosen(element, scope, bron):
                    yield f"<{element.qname}>{''.join(self._content(owner, below, bron, parts))}</{element.qname}>"
                case Kind.OBJECT if element.name == "gerelateerde":
                    yield self._gerelateerde(element, below, bron, parts)
                case Kind.OBJECT:
                    yield from self._relations(element, below, bron, parts)
                case Kind.ONDERZOEK:
                    yield self._in_onderzoek(owner, element, bron, parts)
                case Kind.TIJDVAK:
                    yield self._tijdvak(self._periods(owner, scope, bron)[0], groups_of(scope), parts)
                case Kind.REGISTRATIE:
                    yield self._registratie(bron, groups_of(scope), parts)
                case Kind.HISTORIE if self.materieel and element.name == "historieMaterieel":
                    yield from self._history(owner, scope, bron, parts)

    def _relations(self, element: Element, scope: Scope, bron: Bron, parts: Parts) -> list[str]:
        why = NIET_GEAUTORISEERD if element.name in bron.withheld else no_value(element, parts, self.plan)
        parts = parts_of(element, parts)
        found = [] if why in WITHHELD else [each for path in element.at for each in bron.related(path)]
        found = list(filter(element.only, found))
        if self.materieel and element.name == "inp.verblijftIn" and "gerelateerde" in (each.name for each in scope):
            found = historie.joined_addresses(found, self._shown(scope[element.child["gerelateerde"]]))
        written = [self._object(element, scope, each, parts, self._key(element, each)) for each in found]
        return written or [nil(element.qname, why, f' StUF:entiteittype="{element.entiteittype}"')]

    def _shown(self, scope: Scope) -> list[Element]:
        """The values of the person, or of its address, that the partner asks for and may see."""
        return [each for each in values_of(scope) if no_value(each, (PERSOON,), self.plan) not in WITHHELD]

    def _gerelateerde(self, element: Element, scope: Scope, bron: Bron, parts: Parts) -> str:
        parts = parts_of(element, parts)
        bron = gerelateerde_of(element, bron, parts)
        return self._object(element, scope, bron, parts, self._key(element, bron) if element.at else None)

    def _key(self, element: Element, bron: Bron) -> str | None:
        waarden = bron.voorkomen.waarden
        key = waarden.get("voorkomenSleutel") or waarden.get("objectSleutel")
        return self.sleutel(f"{element.entiteittype} {key}") if key and self.sleutel else None

    @cached_property
    def _investigated(self) -> onderzoek.Subjects:
        return onderzoek.investigated(self.bron.voorkomen, self.bron.day)

    def _in_onderzoek(self, owner: Element, element: Element, bron: Bron, parts: Parts) -> str:
        why = no_value(element, parts, self.plan)
        marks = [] if why in WITHHELD else self.onderzoeken(owner, bron)
        found = "".join(f"<{element.qname}{METAGEGEVEN}{mark}>J</{element.qname}>" for mark in marks)
        return found or nil(element.qname, why, METAGEGEVEN)

    def _why_no(self, attribute: str, groups: set[str], parts: Parts) -> str:
        """What a time says that these groups do not give."""
        holders = [part.child[tag] for part in parts for tag in groups if tag in part.child]
        shown = [self.plan.shows(holder, attribute) for holder in holders if attribute in holder.by_tag]
        return NIET_GEAUTORISEERD if shown and not any(shown) else ONBEKEND

    def _tijdvak(self, tijdvak: Tijdvak, groups: set[str], parts: Parts) -> str:
        why = self._why_no(AANVANG, groups, parts)
        begin = datum_element("StUF:beginGeldigheid", None if why in WITHHELD else tijdvak.begin, why)
        einde = datum_element("StUF:eindGeldigheid", tijdvak.einde, GEEN_WAARDE)
        return f"<StUF:tijdvakGeldigheid>{begin}{einde}</StUF:tijdvakGeldigheid>"

    def _registratie(self, bron: Bron, groups: set[str], parts: Parts) -> str:
        last = max((bron.get(f"{tag}.tijdstipRegistratie") or "" for tag in groups), default="")
        if not last:
            return nil("StUF:tijdstipRegistratie", self._why_no("tijdstipRegistratie", groups, parts))
        return (
            f"<StUF:tijdstipRegistratie>{times.write_tijdstip(datetime.fromisoformat(last))}</StUF:tijdstipRegistratie>"
        )

    def _periods(self, owner: Element, scope: Scope, bron: Bron) -> list[Tijdvak]:
        """The present first. A relation has no earlier periods: each is a relation of its own."""
        groups = historie.material(bron.part, groups_of(scope))
        if owner is not NPS or not self.materieel:
            return [Tijdvak.of(bron, groups)]
        present, *past = historie.timeline(bron, groups)
        kept = self._with_history(scope)
        past = [period for period in past if not kept.isdisjoint(period.bron.rows)]
        shown = self._shown(narrowed(scope, lambda element: historie.has_history(element, kept)))
        return historie.joined([present, *past], shown)

    def _with_history(self, scope: Scope) -> set[str]:
        return {tag for tag in groups_of(scope) if self.plan.shows(PERSOON.child[tag], EINDE)}

    def _history(self, owner: Element, scope: Scope, bron: Bron, parts: Parts) -> Iterator[str]:
        """Each earlier period with the corrections that begin in it, and then the other corrections."""
        lapsed = []
        if self.formeel and (owner is NPS or bron.part is not PERSOON):
            lapsed = list(historie.corrections(bron, self.formeel, groups_of(scope)))
        for period in self._periods(owner, scope, bron)[1:]:
            inside = [each for each in lapsed if each.begin and period.begin <= each.begin < period.einde]
            lapsed = [each for each in lapsed if each not in inside]
            content = self._past(owner, scope, period, self._with_history(scope), parts)
            formal = self._formal(owner, scope, inside, parts)
            yield f"<BG:historieMaterieel>{content}{formal}</BG:historieMaterieel>" if content else ""
        yield self._formal(owner, scope, lapsed, parts)

    def _formal(self, owner: Element, scope: Scope, lapsed: list[Tijdvak], parts: Parts) -> str:
        found = (self._past(owner, scope, each, set(each.bron.rows), parts) for each in lapsed)
        return "".join(f"<BG:historieFormeel>{content}</BG:historieFormeel>" for content in found if content)

    def _past(self, owner: Element, scope: Scope, period: Tijdvak, groups: set[str], parts: Parts) -> str:
        """The wanted elements of these groups as they were, if there are any."""
        wanted = narrowed(scope, lambda element: historie.has_history(element, groups))
        values = "".join(self._content(owner, wanted, period.bron, parts))
        registratie = self._registratie(period.bron, groups_of(scope), parts) if self.formeel else ""
        return values and values + self._tijdvak(period, groups_of(scope), parts) + registratie


def gerelateerde_of(element: Element, relation: Bron, parts: Parts) -> Bron:
    """A relation always has one, also where the register does not know who it is."""
    if not element.at:
        return relation
    (path,) = element.at
    return next(iter(relation.related(path)), relation.about(parts[0], Voorkomen({})))


def _is_chosen(group: Element, scope: Scope, bron: Bron) -> bool:
    """An object has an address at home or abroad. A question for just one of them gets that one."""
    return group.only(bron) or sum(each.name in ("verblijfsadres", "sub.verblijfBuitenland") for each in scope) < 2
