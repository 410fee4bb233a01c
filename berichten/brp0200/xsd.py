"""The catalogue as XML Schema. After a change: `python -m berichten.brp0200.xsd > xsd/persoon.xsd`."""

import sys
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

from berichten.base import NAMESPACE, escape
from berichten.catalogus import (
    AFNEMERINDICATIE,
    BRON,
    FORMELE_HISTORIE,
    HANDELING,
    MATERIELE_HISTORIE,
    MEDEBEWONER,
    ONDERZOEK,
    PERSOON,
    ZOEKRESULTAAT,
    Attribuut,
    Basistype,
    Part,
    Type,
    types,
)
from berichten.persoon import VERWERKINGSSOORTEN


class _Persoon(NamedTuple):
    """A kind of person. `naam` is the name of its type, and the prefix of the types that it alone needs."""

    naam: str
    parts: frozenset[str]
    history: bool


_ALL = frozenset(part.naam for part in PERSOON.walk())
_FULL = _Persoon("Persoon", _ALL, history=True)
_PERSONEN = (
    _FULL,
    _Persoon("GeselecteerdePersoon", _ALL - {AFNEMERINDICATIE.naam}, history=True),
    _Persoon("GevondenPersoon", ZOEKRESULTAAT, history=False),
    _Persoon("Medebewoner", MEDEBEWONER, history=False),
)
_HISTORIE = {"MaterieleHistorie": MATERIELE_HISTORIE, "FormeleHistorie": FORMELE_HISTORIE}
_VERANTWOORDING = frozenset(HANDELING.walk())
_APPENDICES = _VERANTWOORDING | frozenset(ONDERZOEK.walk())
_NAMED = {
    types.DATUM: "Datum",
    types.VOLLEDIGE_DATUM: "VolledigeDatum",
    types.TIJDSTIP: "Tijdstip",
    types.HUISNUMMER: "Huisnummer",
    types.HUISLETTER: "Huisletter",
    types.POSTCODE: "Postcode",
    types.JA_NEE: "JaNee",
    types.JA: "Ja",
    types.NEE: "Nee",
}
_BASE = {Basistype.GETAL: "xs:nonNegativeInteger", Basistype.DATUMTIJD: "xs:dateTime"}
_OPTIONAL, _ANY_NUMBER = ' minOccurs="0"', ' minOccurs="0" maxOccurs="unbounded"'

Lines = list[str]


def _nest(start: str, content: Iterable[str]) -> Lines:
    return [f"<xs:{start}>", *(f"  {line}" for line in content), f"</xs:{start.split()[0]}>"]


def _capital(tag: str) -> str:
    return tag[0].upper() + tag[1:]


def _simple_name(part: Part, attribuut: Attribuut) -> str:
    type_, tag = attribuut.type, attribuut.tag
    if type_ in _NAMED:
        return _NAMED[type_]
    if type_.values:
        return _capital(part.tag) + _capital(tag) if tag in ("code", "soortCode") else _capital(tag)
    if type_.length:
        shortest, longest = type_.length
        return f"Tekst{longest}" if shortest == 1 else f"Tekst{shortest}Tot{longest}"
    return f"Cijfers{type_.description.removesuffix(' digits')}"


def _complex_name(part: Part, persoon: _Persoon) -> str:
    name = str(part.objecttype) if part is BRON else part.naam.replace(".", "")
    if part.parent and part.objecttype == "Relatie":
        name += "Van" + _capital(part.parent.tag)
    return name if persoon is _FULL else persoon.naam + name.removeprefix("Persoon")


def _restriction(type_: Type) -> Lines:
    facets: list[tuple[str, object]] = [("enumeration", value) for value in type_.values]
    if type_.length:
        facets += zip(("minLength", "maxLength"), type_.length, strict=True)
    if type_.pattern:
        facets.append(("pattern", type_.pattern))
    base = _BASE.get(type_.basis, "xs:string")
    return _nest(f'restriction base="{base}"', (f'<xs:{name} value="{escape(str(value))}"/>' for name, value in facets))


def _xml_attributes(part: Part, persoon: _Persoon) -> Iterator[str]:
    if part.objecttype:
        yield f'<xs:attribute ref="brp:objecttype" use="required" fixed="{part.objecttype}"/>'
    in_mutaties = persoon is _FULL or (persoon.history and part is not PERSOON)
    is_related_person = part.objecttype == "Persoon" and part is not PERSOON
    allowed = {
        **dict.fromkeys(part.sleutels, True),
        "verwerkingssoort": part not in _VERANTWOORDING and (in_mutaties or not part.children),
        "communicatieID": True,
        "referentieID": (part in _APPENDICES and part is not BRON) or (is_related_person and persoon.history),
    }
    for name in filter(allowed.get, allowed):
        required = ' use="required"' if name == "referentieID" and name in part.sleutels else ""
        yield f'<xs:attribute ref="brp:{name}"{required}/>'


def _occurs(part: Part, persoon: _Persoon) -> str:
    if part is ONDERZOEK.child["onderzoek"]:
        return ' maxOccurs="unbounded"'
    return _ANY_NUMBER if part.repeats and (persoon.history or part.children) else _OPTIONAL


class _Schema:
    """Collects the types. Elements with the same name and content share one."""

    def __init__(self) -> None:
        self.simple: dict[Type, str] = {}
        self.complex: dict[tuple[str, ...], tuple[str, Lines]] = {}

    def value(self, part: Part, attribuut: Attribuut) -> str:
        if attribuut.type is types.NUMMER:
            name = _BASE[Basistype.GETAL]
        else:
            name = "brp:" + self.simple.setdefault(attribuut.type, _simple_name(part, attribuut))
        return f'<xs:element name="{attribuut.tag}" type="{name}"{_OPTIONAL}/>'

    def values(self, part: Part) -> Lines:
        lines = [self.value(part, attribuut) for attribuut in part.attributen]
        for name, historie in _HISTORIE.items():
            if tuple(part.attributen[: len(historie)]) == historie:
                return [f'<xs:group ref="brp:{name}"/>', *lines[len(historie) :]]
        return lines

    def element(self, part: Part, persoon: _Persoon, occurs: str) -> str:
        name = self.type_of(part, _FULL if part in _APPENDICES else persoon)
        return f'<xs:element name="{part.tag}" type="brp:{name}"{occurs}/>'

    def children(self, part: Part, persoon: _Persoon) -> Iterator[str]:
        children = [child for child in part.children if child.naam in persoon.parts]
        if len(children) > 1 and all(child.objecttype == "Relatie" for child in children):
            yield from _nest("choice" + _OPTIONAL, [self.element(child, persoon, "") for child in children])
            return
        for container, members in groupby(children, lambda child: child.container):
            if container == "indicaties" and persoon.history:
                content = _nest("choice" + _ANY_NUMBER, [self.element(child, persoon, "") for child in members])
            else:
                lines = [self.element(child, persoon, _occurs(child, persoon)) for child in members]
                content = _nest("sequence", lines) if container else lines
            if container:
                content = _nest(f'element name="{container}"{_OPTIONAL}', _nest("complexType", content))
            yield from content

    def type_of(self, part: Part, persoon: _Persoon) -> str:
        values, children = self.values(part), list(self.children(part, persoon))
        content = children + values if part.children_first else values + children
        body = [*(_nest("sequence", content) if content else ()), *_xml_attributes(part, persoon)]
        return self.complex.setdefault((part.tag, *body), (_complex_name(part, persoon), body))[0]

    def definitions(self) -> Iterator[Lines]:
        for persoon in _PERSONEN:
            self.type_of(PERSOON, persoon)
        for name, historie in _HISTORIE.items():
            yield _nest(f'group name="{name}"', _nest("sequence", [self.value(PERSOON, each) for each in historie]))
        for name, body in self.complex.values():
            yield _nest(f'complexType name="{name}"', body)
        for type_, name in sorted(self.simple.items(), key=lambda item: item[1]):
            yield _nest(f'simpleType name="{name}"', _restriction(type_))


def persoon_xsd() -> str:
    """Generate the content of `xsd/persoon.xsd`."""
    keys = ("objecttype", "objectSleutel", "voorkomenSleutel", "communicatieID", "referentieID")
    soorten = types.one_of(*VERWERKINGSSOORTEN)
    blocks = [
        [f'<xs:attribute name="{name}" type="brp:Tekst80"/>' for name in keys],
        _nest('attribute name="verwerkingssoort"', _nest("simpleType", _restriction(soorten))),
        *_Schema().definitions(),
    ]
    body = "\n".join("".join(f"  {line}\n" for line in block) for block in blocks)
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<!-- Generated from the catalogue; do not edit. Run: python -m berichten.brp0200.xsd > xsd/persoon.xsd -->
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:brp="{NAMESPACE}"
           targetNamespace="{NAMESPACE}" elementFormDefault="qualified">

{body}</xs:schema>
"""


if __name__ == "__main__":
    sys.stdout.buffer.write(persoon_xsd().encode())
