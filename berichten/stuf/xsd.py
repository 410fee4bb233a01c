"""The mapping as XML Schema. After a change: `python -m berichten.stuf.xsd > xsd/stuf-bg0310.xsd`."""

import sys
from collections.abc import Iterator

from berichten.catalogus import Basistype, Type
from berichten.stuf.mapping import NPS
from berichten.stuf.model import ANYTHING, DATUM, Element, Kind
from berichten.stuf.namespaces import BG_NAMESPACE, STUF_NAMESPACE, VRAGEN

_OPTIONAL, _SOME = 'minOccurs="0"', 'maxOccurs="unbounded"'
_MANY = f"{_OPTIONAL} {_SOME}"
_REPEATING = ("acd.code", "gbo.bouwkundigeBestemming", "gebruiksdoel")


def _wrap(start: str, lines: list[str]) -> list[str]:
    return [f"<xs:{start}>", *(f"  {line}" for line in lines), f"</xs:{start.split()[0]}>"]


def _facets(type_: Type) -> str:
    if type_.length:
        return '<xs:minLength value="{}"/><xs:maxLength value="{}"/>'.format(*type_.length)
    return f'<xs:pattern value="{type_.pattern or "|".join(type_.values)}"/>'


class _Schema:
    """Collects the types. Elements with the same content share one."""

    def __init__(self) -> None:
        self.types: dict[tuple[str, ...], str] = {}

    def named(self, name: str, body: list[str]) -> str:
        if tuple(body) not in self.types:
            taken = sum(each.partition("_")[0] == name for each in self.types.values())
            self.types[tuple(body)] = f"{name}_{taken + 1}" if taken else name
        return f"BG:{self.types[tuple(body)]}"

    def value(self, element: Element) -> str:
        if element.kind is Kind.ONDERZOEK:
            return "StUF:Metagegeven" if element.metagegeven else "StUF:Status"
        if element.type is ANYTHING or element.type is DATUM:
            return "StUF:Datum" if element.type is DATUM else "StUF:Overig"
        base = "Tekst" if element.type.basis is Basistype.STRING else "Getal"
        restriction = f'<xs:restriction base="StUF:{base}">{_facets(element.type)}</xs:restriction>'
        return self.named(element.name, _wrap("simpleContent", [restriction]))

    def complex(self, element: Element, use: str) -> str:
        """`use` is vraag, antwoord, historie or kennisgeving."""
        children = [child for child in element.children if use != "historie" or child.kind is not Kind.OBJECT]
        body = _wrap("sequence", [line for child in children for line in self.element(child, element, use)])
        if element.entiteittype and use != "historie":
            body.append(f'<xs:attribute ref="StUF:entiteittype" use="required" fixed="{element.entiteittype}"/>')
            body.append('<xs:attributeGroup ref="StUF:entiteit"/>')
        if element.entiteittype and use == "kennisgeving":
            body.append('<xs:attribute ref="StUF:verwerkingssoort" use="required"/>')
        role = "gerelateerde-" * (element.name == "gerelateerde")
        return self.named(f"{role}{element.entiteittype or element.name}-{use}", body)

    def element(self, element: Element, owner: Element, use: str) -> Iterator[str]:
        if element.tag.startswith("StUF:"):
            yield f'<xs:element ref="{element.tag}" {_OPTIONAL}/>'
        elif element.kind is not Kind.HISTORIE:
            inner = "antwoord" if use == "historie" else use
            type_ = self.complex(element, inner) if element.children else self.value(element)
            nillable = "" if element.kind is Kind.GROUP else ' nillable="true"'
            yield f'<xs:element name="{element.tag}" type="{type_}" {_occurs(element, inner)}{nillable}/>'
        elif use in ("antwoord", "historie"):
            type_ = f"BG:{owner.entiteittype}-historie" if use == "historie" else self.complex(owner, "historie")
            yield f'<xs:element name="{element.tag}" type="{type_}" {_MANY}/>'

    def messages(self, code: str) -> Iterator[str]:
        vraag, antwoord = self.complex(NPS, "vraag"), self.complex(NPS, "antwoord")
        peil = {"Lv03": "Materieel", "Lv05": "Formeel"}.get(code, "")
        yield from _element(
            f'name="nps{code}"',
            *_head(f"Vraag{peil}"),
            *(f'<xs:element name="{tag}" type="{vraag}" {_OPTIONAL}/>' for tag in ("gelijk", "vanaf", "totEnMet")),
            *_element(f'name="scope" {_OPTIONAL}', f'<xs:element name="object" type="{vraag}"/>'),
            *_element(f'name="start" {_OPTIONAL}', f'<xs:element name="object" type="{antwoord}"/>'),
        )
        yield from _element(
            f'name="nps{code.replace("Lv", "La")}"',
            *_head("Antwoord"),
            f'<xs:element name="melding" type="xs:string" {_MANY}/>',
            *_element(f'name="antwoord" {_OPTIONAL}', f'<xs:element name="object" type="{antwoord}" {_SOME}/>'),
        )

    def kennisgeving(self) -> list[str]:
        return _element(
            'name="npsLk01"',
            '<xs:element name="stuurgegevens" type="StUF:StuurgegevensLk01"/>',
            '<xs:element name="parameters" type="StUF:ParametersLk01"/>',
            f'<xs:element name="object" type="{self.complex(NPS, "kennisgeving")}" maxOccurs="2"/>',
        )


def _occurs(element: Element, use: str) -> str:
    if element.name == "gerelateerde":
        return 'minOccurs="1"'
    repeats = element.kind in (Kind.OBJECT, Kind.ONDERZOEK, Kind.SILENT) or element.name in _REPEATING
    return _MANY if repeats and (use != "vraag" or element.kind is Kind.SILENT) else _OPTIONAL


def _element(start: str, *content: str) -> list[str]:
    return _wrap(f"element {start}", _wrap("complexType", _wrap("sequence", list(content))))


def _head(parameters: str) -> Iterator[str]:
    yield '<xs:element name="stuurgegevens" type="StUF:Stuurgegevens"/>'
    yield f'<xs:element name="parameters" type="StUF:Parameters{parameters}"/>'


def bg0310_xsd() -> str:
    """Generate the content of `xsd/stuf-bg0310.xsd`."""
    schema = _Schema()
    lines = [line for code in VRAGEN for line in schema.messages(code)] + schema.kennisgeving()
    for body, name in schema.types.items():
        lines += _wrap(f'complexType name="{name}"', list(body))
    content = "".join(f"  {line}\n" for line in lines)
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<!-- Generated from the mapping; do not edit. Run: python -m berichten.stuf.xsd > xsd/stuf-bg0310.xsd -->
<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:StUF="{STUF_NAMESPACE}"
           xmlns:BG="{BG_NAMESPACE}"
           targetNamespace="{BG_NAMESPACE}" elementFormDefault="qualified">
  <xs:import namespace="{STUF_NAMESPACE}" schemaLocation="stuf0301.xsd"/>
{content}</xs:schema>
"""


if __name__ == "__main__":
    sys.stdout.buffer.write(bg0310_xsd().encode())
