"""The columns of a selection's table, and the values that one person has in them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from berichten.autorisatie import Historievorm, Rechten
from berichten.brp0200 import WAARSCHUWINGEN
from berichten.catalogus import GEGEVEN_IN_ONDERZOEK, HANDELING, ONDERZOEK, PERSOON, Part
from berichten.persoon import Voorkomen
from berichten.pipeline import Pipeline
from berichten.regels import Historiefilter, leverbaar
from gateway.meanings import woorden

Row = list[list[str]]
"""For each column, the values of one person: one for each nationality or child, for example."""

_BOOKKEEPING = {*HANDELING.walk(), *ONDERZOEK.walk(), PERSOON.child["afgeleidAdministratief"]}
_NOT_IN_A_HEADING = {"Persoon", "Standaard"}


class Column(NamedTuple):
    part: Part
    tag: str

    @property
    def heading(self) -> str:
        return heading(self.part.element_naam(self.tag))


def heading(element_naam: str) -> str:
    """Turn `Persoon.Adres.GemeenteCode` into `Adres: gemeente (code)`."""
    names = element_naam.replace("Persoon.Ouder.", "Kind.").split(".")  # Being a parent is about a child.
    steps = (name.removeprefix("Gerelateerde") for name in names if name not in _NOT_IN_A_HEADING)
    text = ": ".join(words[:1].lower() + words[1:] for words in map(woorden, steps) if words)
    return text[:1].upper() + text[1:]


class Columns:
    """The columns of a table: one for each attribute that the rights allow, and then the remarks about the person.

    The values take the pipeline with all history taken off, and under a peilmoment they are those of that moment.
    So a row never holds more than the result set does.
    """

    def __init__(self, rechten: Rechten, historiefilter: Historiefilter | None) -> None:
        if historiefilter:
            self._pipeline = Pipeline(rechten, historiefilter=replace(historiefilter, vorm=Historievorm.GEEN))
        else:
            self._pipeline = Pipeline(replace(rechten, materiele_historie=frozenset(), formele_historie=frozenset()))
        plan = self._pipeline.plan
        self.data = [
            Column(part, tag)
            for part in PERSOON.walk()
            if part.groep and part not in _BOOKKEEPING
            for tag in part.own_tags
            if plan.shows(part, tag)
        ]
        self._shows_onderzoek = plan.shows(GEGEVEN_IN_ONDERZOEK, "elementNaam")
        self.remarks = ["In onderzoek", "Melding"] if self._shows_onderzoek else ["Melding"]
        """The headings of the last columns: the data that is being investigated, and the result set's warning."""

    def row(self, persoonslijst: Voorkomen) -> Row:
        beeld = self._pipeline.apply(persoonslijst) or Voorkomen({})
        rows = {part: list(_rows(beeld, part.path)) for part in {column.part for column in self.data}}
        cells = [[row.waarden.get(tag, "") for row in rows[part]] for part, tag in self.data]
        if self._shows_onderzoek:
            cells.append(_in_onderzoek(beeld))
        return [*cells, [WAARSCHUWINGEN["R1340"]] if leverbaar.r1341_has_beperking(persoonslijst) else []]


def _rows(voorkomen: Voorkomen, path: Sequence[str]) -> Iterator[Voorkomen]:
    """Give the rows at the end of a path. An empty one stands in for what a relative lacks, to keep the places."""
    if not path:
        yield voorkomen
        return
    for row in voorkomen.rows(path[0]) or [Voorkomen({})]:
        yield from _rows(row, path[1:])


def _in_onderzoek(beeld: Voorkomen) -> list[str]:
    running = (each for each in beeld.rows(ONDERZOEK.tag) if "datumEinde" not in each.current("onderzoek"))
    names = (row.waarden.get("elementNaam") for each in running for row in each.rows(GEGEVEN_IN_ONDERZOEK.tag))
    return [heading(naam) for naam in dict.fromkeys(names) if naam]
