"""What a zoekvraag must keep to. Each check gives the numbers of the rules that are broken."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from berichten.autorisatie import Rechten
from berichten.catalogus import (
    AFNEMERINDICATIE,
    ELEMENTEN,
    Autorisatiesoort,
    Basistype,
    Elementsoort,
    Type,
    is_onderzoek_or_verantwoording,
    types,
)
from berichten.zoeken.matching import ADRES, BAG_ID, Criterium, Optie

_OPVRAAGBAAR = (Autorisatiesoort.OPTIONEEL, Autorisatiesoort.VERPLICHT, Autorisatiesoort.BIJHOUDING)
_HUIS = {"huisnummer", "huisletter", "huisnummertoevoeging"}
_STRAAT = {"naamOpenbareRuimte", "afgekorteNaamOpenbareRuimte"}
_PLAATS = {"gemeenteCode", "woonplaatsnaam"}
_BEPERKEND = {*_PLAATS, "gemeentedeel", BAG_ID, "identificatiecodeAdresseerbaarObject"}


class Gevraagd(NamedTuple):
    """A zoekcriterium as the request spells it."""

    element: str
    waarde: str | None
    optie: Optie

    def faults(self, rechten: Rechten) -> list[str]:
        return [*_element_faults(self.element, rechten), *_value_faults(self)]

    def criterium(self) -> Criterium:
        """Give the criterium to search with. Ask this only of one without faults."""
        attribuut = ELEMENTEN[self.element].attribuut
        assert attribuut
        if self.waarde is None:
            return Criterium(self.element, optie=self.optie)
        # R2293: from 1963 is all of that year, but from 1963-00 only its dates without a month.
        is_whole = attribuut.type.basis is Basistype.DATUM and self.waarde.rstrip().endswith("-00")
        return Criterium(self.element, _stored(attribuut.type, self.waarde), Optie.EXACT if is_whole else self.optie)


def _element_faults(naam: str, rechten: Rechten) -> list[str]:
    if naam not in ELEMENTEN:
        return ["R2541"]
    soort, part, attribuut = ELEMENTEN[naam]
    if part and part.is_lo3:  # BRP0200 does not know the facts that only LO3 has.
        return ["R2541"]
    if soort is not Elementsoort.ATTRIBUUT:
        return ["R2265"]
    broken = {
        "R2389": is_onderzoek_or_verantwoording(naam),
        "R2610": naam.endswith(".DatumAanvangGeldigheid"),
        "R2542": not attribuut or attribuut.autorisatie not in _OPVRAAGBAAR or part is AFNEMERINDICATIE,
    }
    return [regel for regel in broken if broken[regel]] or ([] if naam in rechten.attributen else ["R2290"])


def _value_faults(gevraagd: Gevraagd) -> Iterator[str]:
    naam, waarde, optie = gevraagd
    if (waarde is None) != (optie is Optie.LEEG):
        yield "R2267" if waarde is None else "R2266"
    if naam not in ELEMENTEN or not (attribuut := ELEMENTEN[naam].attribuut):
        return
    type_ = attribuut.type
    is_text = type_.basis is Basistype.STRING
    if not (is_text or optie in (Optie.EXACT, Optie.LEEG) or (optie.is_vanaf and type_ is types.DATUM)):
        yield "R2281"
    if waarde is not None:
        if is_text and len(waarde) > _longest(type_):
            yield "R2311"
        try:
            _stored(type_, waarde)
        except ValueError:
            yield "R2308"


def _longest(type_: Type) -> int:
    if type_.pattern:  # A run of character classes, each once or {n} times.
        return sum(int(times or 1) for times in re.findall(r"\](?:\{(\d+)\})?", type_.pattern))
    return type_.length[1] if type_.length else max(map(len, type_.values))


def _stored(type_: Type, waarde: str) -> str:
    """Give the value in its stored form. Only its basic type is checked (R2308): one that nobody has finds nobody."""
    if type_.basis is Basistype.STRING:
        return waarde
    if type_.basis is Basistype.GETAL:
        if not re.fullmatch(r"[+-]?[0-9]+", waarde.strip()):
            raise ValueError("must be a number")
        return str(int(waarde))
    return (types.JA_NEE if type_.basis is Basistype.BOOLEAN else type_).parse(waarde)


def r2288_not_only_adres(vraag: Sequence[Gevraagd]) -> Iterator[str]:
    if all(each.element.startswith(f"{ADRES.naam}.") for each in vraag):
        yield "R2288"


def adres_faults(vraag: Sequence[Gevraagd]) -> Iterator[str]:
    """Give the faults of an address that is not narrow enough to search by (R2373-R2375)."""
    tags = {ADRES.element_naam(tag): tag for tag in ADRES.by_tag}
    asked = [(tags[each.element], each.optie) for each in vraag if each.element in tags]
    named = {tag for tag, _ in asked}
    given = {tag for tag, optie in asked if optie is not Optie.LEEG}
    whole = {tag for tag, optie in asked if optie in (Optie.EXACT, Optie.KLEIN)}
    if not (whole & _BEPERKEND or given & {"postcode", "buitenlandsAdresRegel2"}):
        yield "R2373"
    if named & _HUIS and not (whole & _STRAAT or "postcode" in given):
        yield "R2374"
    if named & _STRAAT and not whole & _PLAATS:
        yield "R2375"
