"""Turns a row of table 35, the register's own authorisation table (LO 3.1.2), into tables of an authorisation file.

What cannot be carried over is noted and left out, so the result never grants more than the row.
"""

import json
import re
import textwrap
from collections.abc import Iterator
from itertools import groupby

from berichten.autorisatie import rubrieken
from berichten.autorisatie.model import SoortDienst, SoortSelectie
from berichten.autorisatie.tabel35_rows import Tabelregel
from berichten.expressies import ExpressieError, compile_expressie, rubriek_source

HEADING = """\
# Made from table 35 of the register. docs/reference/voorwaardenregels.md explains what each part of a row became.
# The table does not say how an afnemer connects: add `oin` to each partij, and `afleverpunt`, `adhoc_gebruiker` or
# the keys of StUF to each toegang.
"""

_WIDTH = 116
_IDS_PER_AFNEMER = 100
"""The id of a dienst is the afnemer's code and two digits for its soort, so it is the same in every conversion."""
_NUMBER_OF = {
    SoortDienst.DETAILS: 1,
    SoortDienst.ZOEK_PERSOON: 2,
    SoortDienst.ZOEK_OP_ADRES: 3,
    SoortDienst.MEDEBEWONERS: 4,
    SoortDienst.AFNEMERINDICATIE: 11,
    SoortDienst.PLAATSING: 12,
    SoortDienst.VERWIJDERING: 13,
    SoortDienst.ATTENDERING: 14,
    SoortDienst.SELECTIE: 21,
}
_SELECTIES = {"0": SoortSelectie.STANDAARD, "1": SoortSelectie.PLAATSING, "2": SoortSelectie.VERWIJDERING}
_MEDIA = ("N", "A")
"""A kind of delivery is allowed only if the row names a medium for it (LO 3.3.5)."""
_WITHOUT_COUNTERPART = {
    "95.63": "which other afnemers follow a person is never shown",
    "95.70": "address-oriented delivery is not offered",
}


def _printable(text: str) -> str:
    return " ".join("".join(character if character.isprintable() else " " for character in text).split())


def _toml(value: object) -> str:
    if isinstance(value, str) and '"' in value and "'" not in value and value.isprintable():
        return f"'{value}'"
    return json.dumps(value, ensure_ascii=not str(value).isprintable()) if isinstance(value, str | int) else str(value)


def _table(name: str, **keys: object) -> str:
    """Write a table, without the keys that have their default."""
    return "".join([f"\n[[{name}]]\n", *(f"{key} = {_toml(value)}\n" for key, value in keys.items() if value)])


def _rubrieken_key(named: list[str]) -> str:
    """Write the rubrieken with a new line for each category."""
    categories = (", ".join(map(_toml, same)) + "," for _, same in groupby(named, lambda rubriek: rubriek[:2]))
    lines = [f"    {line}\n" for each in categories for line in textwrap.wrap(each, _WIDTH)]
    return "".join(["rubrieken = [\n", *lines, "]\n"]) if named else ""


def _dotted(entry: str) -> str:
    return ".".join(re.findall("..", entry.zfill(6))) if re.fullmatch("[0-9]{5,6}", entry) else entry


class Conversion:
    """One row as TOML, in `text`, and what it could not carry over, in `notes`."""

    def __init__(self, regel: Tabelregel) -> None:
        self.regel = regel
        self.notes: list[str] = []
        self._spontaan = self._rubrieken("95.40", medium="95.44")
        bundels = [*self._ad_hoc(), *self._following(), *self._attendering(), *self._selectie()]
        self._note_the_rest()
        if not bundels:
            self.notes.append("no dienst is left, so it gets only a partij")
        naam = _printable(regel["95.20"])
        self.notes = [_printable(note) for note in dict.fromkeys(self.notes)]
        self.text = "".join(
            [
                f"\n# {regel.code} {naam}",
                *(f"\n# Not carried over: {note}" for note in self.notes),
                _table("partij", code=regel.code, naam=naam, verstrekkingsbeperking_mogelijk=regel["95.12"] != "0"),
                self._leveringsautorisatie(naam) if bundels else "",
                *bundels,
            ]
        )

    def _leveringsautorisatie(self, naam: str) -> str:
        regel = self.regel
        return _table(
            "leveringsautorisatie",
            id=int(regel.code),
            naam=naam,
            datum_ingang=regel.ingang,
            datum_einde=regel.einde,
            protocolleringsniveau=regel["95.13"] == "2" and "Geheim",
        ) + _table("leveringsautorisatie.toegang", id=int(regel.code), partij=regel.code, rol="Afnemer")

    def _entries(self, element: str) -> list[str]:
        return list(dict.fromkeys(map(_dotted, re.findall(r"[^#\s]+", self.regel[element]))))

    def _rubrieken(self, element: str, medium: str) -> list[str]:
        entries = self._entries(element)
        if entries and self.regel[medium].upper() not in _MEDIA:
            self.notes.append(f"{element}: the row has no medium in {medium}, so it grants nothing of this kind")
            return []
        unknown = [each for each in entries if not re.fullmatch(r"[0-9.]{8}", each) or rubrieken.fault(each)]
        if unknown:
            self.notes.append(f"{element}: {', '.join(unknown)[:200]} is no rubriek that the gateway knows")
        return [each for each in entries if each not in unknown]

    def _dienst(self, soort: SoortDienst, **keys: object) -> str:
        id_ = int(self.regel.code) * _IDS_PER_AFNEMER + _NUMBER_OF[soort]
        return _table("leveringsautorisatie.dienstbundel.dienst", id=id_, soort=soort.value, **keys)

    def _bundel(self, naam: str, named: list[str], diensten: list[str], voorwaarde: str | None) -> Iterator[str]:
        """Write a bundel, unless the element `voorwaarde` holds a rule that cannot be translated."""
        if voorwaarde is None or self._can_translate(voorwaarde, naam):
            rule = voorwaarde and self.regel[voorwaarde]
            head = _table("leveringsautorisatie.dienstbundel", naam=naam, nadere_populatiebeperking=rule)
            yield "".join([head, _rubrieken_key(named), *diensten])

    def _can_translate(self, element: str, bundel: str) -> bool:
        rule = self.regel[element] or "WAAR"
        try:
            if rule not in ("WAAR", "ONWAAR") and compile_expressie(rule).translation is None:
                raise ExpressieError("this is no voorwaardenregel")
        except ExpressieError as error:
            self.notes.append(f"{element}: {error.cause}; so {bundel} is left out")
            return False
        return True

    def _ad_hoc(self) -> Iterator[str]:
        if named := self._rubrieken("95.60", medium="95.67"):
            soorten = [SoortDienst.DETAILS, SoortDienst.ZOEK_PERSOON]
            soorten += [SoortDienst.ZOEK_OP_ADRES, SoortDienst.MEDEBEWONERS] if self.regel["95.66"] == "1" else []
            yield from self._bundel("Ad hoc", named, [self._dienst(soort) for soort in soorten], "95.61")

    def _following(self) -> Iterator[str]:
        """Write the changes of followed persons. Placing is allowed under the ad hoc rule, and gives the same data."""
        diensten = [self._dienst(SoortDienst.AFNEMERINDICATIE), self._dienst(SoortDienst.VERWIJDERING)]
        plaatsing = [self._dienst(SoortDienst.PLAATSING)] if self.regel["95.62"] == "1" else []
        if not self._spontaan:
            self.notes += ["95.62: it may follow persons, but has no rubrieken in 95.40"] if plaatsing else []
        elif plaatsing and self.regel["95.61"]:
            yield from self._bundel("Spontaan", self._spontaan, diensten, None)
            yield from self._bundel("Plaatsing", self._spontaan, plaatsing, "95.61")
        else:
            yield from self._bundel("Spontaan", self._spontaan, diensten + plaatsing, None)

    def _attendering(self) -> Iterator[str]:
        tests = []
        for nummer in self._entries("95.42"):
            try:
                tests.append(f"GEWIJZIGD({rubriek_source(nummer, 'oud')}, {rubriek_source(nummer, 'nieuw')})")
            except ExpressieError as error:
                self.notes.append(f"95.42: {error.cause[:200]}; so a change in it causes no message")
        if tests and self._spontaan:
            effect = self.regel["95.43"] == "0" and "Plaatsing"
            criterium = " OF ".join(tests)
            dienst = self._dienst(
                SoortDienst.ATTENDERING, attenderingscriterium=criterium, effect_afnemerindicaties=effect
            )
            yield from self._bundel("Attendering", self._spontaan, [dienst], "95.41")

    def _selectie(self) -> Iterator[str]:
        regel = self.regel
        if not (regel["95.52"] or regel["95.50"]):
            return
        soort = _SELECTIES.get(regel["95.52"])
        if soort is None or regel["95.56"].upper() not in _MEDIA:
            self.notes.append("95.52: only a selection of soort 0, 1 or 2 that has a medium is offered")
            return
        named = self._spontaan if soort is SoortSelectie.PLAATSING else self._rubrieken("95.50", medium="95.56")
        first, months = regel.eerste_selectiedatum, regel["95.55"] or "0"
        if not re.fullmatch("[0-9]{1,2}", months) or not (named or soort is SoortSelectie.VERWIJDERING):
            self.notes.append("95.50: the selection lacks rubrieken or a period in months, so Selectie is left out")
        elif self._can_translate("95.51", "Selectie"):
            is_standaard = soort is SoortSelectie.STANDAARD
            dienst = self._dienst(
                SoortDienst.SELECTIE,
                soort_selectie=not is_standaard and soort.value,
                selectiecriterium=regel["95.51"],
                volledigbericht_bij_wijziging=bool(named) and not is_standaard and regel["95.53"] == "1",
                eerste_selectiedatum=first,
                selectie_interval=first and int(months),
                eenheid_selectie_interval=first and int(months) and "Maand",
            )
            yield from self._bundel("Selectie", named, [dienst], None)

    def _note_the_rest(self) -> None:
        self.notes += [f"{element}: {text}" for element, text in _WITHOUT_COUNTERPART.items() if self.regel[element]]
        if self.regel["95.13"] == "1":
            self.notes.append("95.13: every operator of the gateway can see what it delivered")
        if self.regel["95.14"] == "1":
            self.notes.append("95.14: stillborn children are never delivered")
        if self.regel.next_version:
            self.notes.append(f"the version that starts on {self.regel.next_version}; convert the table again then")
