"""Writes one person as a StUF object. Like the BRP0200 writer it takes the result of the pipeline, and only that."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from berichten.base import escape
from berichten.catalogus import PERSOON, UNKNOWN_TEXT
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
from berichten.stuf.source import AANVANG, EINDE, View

METAGEGEVEN = ' StUF:metagegeven="true"'


def nil(qname: str, why: str, attributes: str = "") -> str:
    return f'<{qname}{attributes} xsi:nil="true" StUF:noValue="{why}"/>'


def datum_element(qname: str, stored: str | None, why: str) -> str:
    if not stored:
        return nil(qname, why)
    digits, indicator = times.write_datum(stored)
    attribute = "" if indicator == "V" else f' StUF:indOnvolledigeDatum="{indicator}"'
    return f"<{qname}{attribute}>{digits}</{qname}>"


def _value(element: Element, view: View, why: str) -> str:
    """Write one value. One that the register calls unknown, or that StUF has no room for, is `waardeOnbekend`."""
    value = None if why in WITHHELD else element.value(view)
    if not value or element.type is DATUM:
        return datum_element(element.qname, value, why)
    if value == UNKNOWN_TEXT or not element.type.fits.fullmatch(value):
        return nil(element.qname, ONBEKEND)
    return f"<{element.qname}>{escape(value)}</{element.qname}>"


@dataclass
class Writer:
    """Writes one person. `sleutel` masks the key of a relation or a related person; without it they get none."""

    plan: Plan
    view: View
    sleutel: Callable[[str], str] | None = None
    materieel: bool = False
    """Whether to write the history that `view` holds."""
    formeel: Voorkomen | None = None
    """The same person with the lapsed rows, for a question about formal history."""

    def write(self, scope: Scope, sleutel: str) -> str:
        return self._object(NPS, scope, self.view, (PERSOON,), sleutel)

    def element(self, owner: Element, element: Element, scope: Scope, view: View, parts: Parts) -> str:
        """Write one value or group of an object, as an answer has it."""
        return "".join(self._content(owner, {element: scope}, view, parts))

    def why_empty(self, element: Element, view: View, parts: Parts) -> str:
        """Give what a value of this object says if it is empty or withheld."""
        if element.listed and not all(map(view.has_group_of, element.listed)):
            return no_value(element, parts, self.plan, is_listed=False)
        return no_value(element, parts, self.plan)

    def onderzoeken(self, owner: Element, view: View) -> list[str]:
        """Give the attributes of each `inOnderzoek` of an object."""
        return onderzoek.marks(view, self._investigated, is_relation=owner.entiteittype != "NPS")

    def _object(self, element: Element, scope: Scope, view: View, parts: Parts, sleutel: str | None) -> str:
        key = f' StUF:sleutelVerzendend="{sleutel}"' if sleutel else ""
        content = "".join(self._content(element, scope, view, parts))
        return f'<{element.qname} StUF:entiteittype="{element.entiteittype}"{key}>{content}</{element.qname}>'

    def _content(self, owner: Element, scope: Scope, view: View, parts: Parts) -> Iterator[str]:
        for element, below in scope.items():
            match element.kind:
                case Kind.VALUE:
                    yield _value(element, view, self.why_empty(element, view, parts))
                case Kind.GROUP if _is_chosen(element, scope, view):
                    yield f"<{element.qname}>{''.join(self._content(owner, below, view, parts))}</{element.qname}>"
                case Kind.OBJECT if element.name == "gerelateerde":
                    yield self._gerelateerde(element, below, view, parts)
                case Kind.OBJECT:
                    yield from self._relations(element, below, view, parts)
                case Kind.ONDERZOEK:
                    yield self._in_onderzoek(owner, element, view, parts)
                case Kind.TIJDVAK:
                    yield self._tijdvak(self._periods(owner, scope, view)[0], groups_of(scope), parts)
                case Kind.REGISTRATIE:
                    yield self._registratie(view, groups_of(scope), parts)
                case Kind.HISTORIE if self.materieel and element.name == "historieMaterieel":
                    yield from self._history(owner, scope, view, parts)

    def _relations(self, element: Element, scope: Scope, view: View, parts: Parts) -> list[str]:
        why = NIET_GEAUTORISEERD if element.name in view.withheld else no_value(element, parts, self.plan)
        parts = parts_of(element, parts)
        found = [] if why in WITHHELD else [each for path in element.at for each in view.related(path)]
        found = list(filter(element.only, found))
        if self.materieel and element.name == "inp.verblijftIn" and "gerelateerde" in (each.name for each in scope):
            found = historie.joined_addresses(found, self._shown(scope[element.child["gerelateerde"]]))
        written = [self._object(element, scope, each, parts, self._key(element, each)) for each in found]
        return written or [nil(element.qname, why, f' StUF:entiteittype="{element.entiteittype}"')]

    def _shown(self, scope: Scope) -> list[Element]:
        """Give the values of the person, or of its address, that the partner asks for and may see."""
        return [each for each in values_of(scope) if no_value(each, (PERSOON,), self.plan) not in WITHHELD]

    def _gerelateerde(self, element: Element, scope: Scope, view: View, parts: Parts) -> str:
        parts = parts_of(element, parts)
        view = gerelateerde_of(element, view, parts)
        return self._object(element, scope, view, parts, self._key(element, view) if element.at else None)

    def _key(self, element: Element, view: View) -> str | None:
        waarden = view.voorkomen.waarden
        key = waarden.get("voorkomenSleutel") or waarden.get("objectSleutel")
        return self.sleutel(f"{element.entiteittype} {key}") if key and self.sleutel else None

    @cached_property
    def _investigated(self) -> onderzoek.Subjects:
        return onderzoek.investigated(self.view.voorkomen, self.view.day, self.plan)

    def _in_onderzoek(self, owner: Element, element: Element, view: View, parts: Parts) -> str:
        why = no_value(element, parts, self.plan)
        marks = [] if why in WITHHELD else self.onderzoeken(owner, view)
        found = "".join(f"<{element.qname}{METAGEGEVEN}{mark}>J</{element.qname}>" for mark in marks)
        return found or nil(element.qname, why, METAGEGEVEN)

    def _why_no(self, attribute: str, groups: set[str], parts: Parts) -> str:
        """Give what a time says that these groups do not give."""
        holders = [part.child[tag] for part in parts for tag in groups if tag in part.child]
        shown = [self.plan.shows(holder, attribute) for holder in holders if attribute in holder.by_tag]
        return NIET_GEAUTORISEERD if shown and not any(shown) else ONBEKEND

    def _tijdvak(self, tijdvak: Tijdvak, groups: set[str], parts: Parts) -> str:
        why = self._why_no(AANVANG, groups, parts)
        begin = datum_element("StUF:beginGeldigheid", None if why in WITHHELD else tijdvak.begin, why)
        einde = datum_element("StUF:eindGeldigheid", tijdvak.einde, GEEN_WAARDE)
        return f"<StUF:tijdvakGeldigheid>{begin}{einde}</StUF:tijdvakGeldigheid>"

    def _registratie(self, view: View, groups: set[str], parts: Parts) -> str:
        last = max((view.get(f"{tag}.tijdstipRegistratie") or "" for tag in groups), default="")
        if not last:
            return nil("StUF:tijdstipRegistratie", self._why_no("tijdstipRegistratie", groups, parts))
        return (
            f"<StUF:tijdstipRegistratie>{times.write_tijdstip(datetime.fromisoformat(last))}</StUF:tijdstipRegistratie>"
        )

    def _periods(self, owner: Element, scope: Scope, view: View) -> list[Tijdvak]:
        """Give the periods of an object, the present first.

        A relation has one: an earlier one is a relation of its own.
        """
        groups = historie.material(view.part, groups_of(scope))
        if owner is not NPS or not self.materieel:
            return [Tijdvak.of(view, groups)]
        present, *past = historie.timeline(view, groups)
        kept = self._with_history(scope)
        past = [period for period in past if not kept.isdisjoint(period.view.rows)]
        shown = self._shown(narrowed(scope, lambda element: historie.has_history(element, kept)))
        return historie.joined([present, *past], shown)

    def _with_history(self, scope: Scope) -> set[str]:
        return {tag for tag in groups_of(scope) if self.plan.shows(PERSOON.child[tag], EINDE)}

    def _history(self, owner: Element, scope: Scope, view: View, parts: Parts) -> Iterator[str]:
        """Write each earlier period with the corrections that begin in it, and then the other corrections."""
        lapsed = []
        if self.formeel and (owner is NPS or view.part is not PERSOON):
            lapsed = list(historie.corrections(view, self.formeel, groups_of(scope)))
        for period in self._periods(owner, scope, view)[1:]:
            inside = [each for each in lapsed if each.begin and period.begin <= each.begin < period.einde]
            lapsed = [each for each in lapsed if each not in inside]
            content = self._past(owner, scope, period, self._with_history(scope), parts)
            formal = self._formal(owner, scope, inside, parts)
            yield f"<BG:historieMaterieel>{content}{formal}</BG:historieMaterieel>" if content else ""
        yield self._formal(owner, scope, lapsed, parts)

    def _formal(self, owner: Element, scope: Scope, lapsed: list[Tijdvak], parts: Parts) -> str:
        found = (self._past(owner, scope, each, set(each.view.rows), parts) for each in lapsed)
        return "".join(f"<BG:historieFormeel>{content}</BG:historieFormeel>" for content in found if content)

    def _past(self, owner: Element, scope: Scope, period: Tijdvak, groups: set[str], parts: Parts) -> str:
        """Give the wanted elements of these groups as they were, if there are any."""
        wanted = narrowed(scope, lambda element: historie.has_history(element, groups))
        values = "".join(self._content(owner, wanted, period.view, parts))
        registratie = self._registratie(period.view, groups_of(scope), parts) if self.formeel else ""
        return values and values + self._tijdvak(period, groups_of(scope), parts) + registratie


def gerelateerde_of(element: Element, relation: View, parts: Parts) -> View:
    """Give what is at the other end of a relation.

    There always is one, also if the register does not know who it is.
    """
    if not element.at:
        return relation
    (path,) = element.at
    return next(iter(relation.related(path)), relation.about(parts[0], Voorkomen({})))


def _is_chosen(group: Element, scope: Scope, view: View) -> bool:
    """Tell whether to write a group. An address is at home or abroad, but a question for just one of them gets that."""
    return group.only(view) or sum(each.name in ("verblijfsadres", "sub.verblijfBuitenland") for each in scope) < 2
