"""Where an answer gets its values: one object of a filtered person, with one row of each group."""

from collections.abc import Sequence
from typing import NamedTuple

from berichten.catalogus import PERSOON, Part
from berichten.persoon import Voorkomen, Waarden
from berichten.regels import ended_by

AANVANG, EINDE = "datumAanvangGeldigheid", "datumEindeGeldigheid"


class Bron(NamedTuple):
    part: Part
    voorkomen: Voorkomen
    rows: dict[str, Waarden]
    day: str
    geheim: bool = False
    """R1340: the warning that every message gives, whatever the authorisation."""

    @classmethod
    def of(cls, part: Part, voorkomen: Voorkomen, day: str, geheim: bool = False) -> "Bron":
        """With the rows of `day`. A relation that is over keeps its last row; a person has none in its place."""
        rows = {}
        for tag, group in voorkomen.delen.items():
            if not part.child[tag].children:
                valid = [row for row in group if not ended_by(row.waarden.get(EINDE), day)]
                if valid or part.objecttype != "Persoon":
                    rows[tag] = _as_on(day, _most_current(valid or group))
        return cls(part, voorkomen, rows, day, geheim)

    def get(self, source: str) -> str | None:
        """The value of a `group.attribute`."""
        tag, _, attribute = source.partition(".")
        return self.rows[tag].get(attribute) if tag in self.rows else None

    def related(self, path: str) -> list["Bron"]:
        """The objects at the end of a path. A row, such as an adres, becomes a person with that row alone."""
        part, found = part_at(self.part, path), self.voorkomen.find(*path.split("/"))
        assert part
        if part.children:
            return [Bron.of(part, each, self.day) for each in found]
        return [Bron(PERSOON, Voorkomen(row.waarden, {path: [row]}), {path: row.waarden}, self.day) for row in found]


def part_at(part: Part, path: str) -> Part | None:
    for tag in path.split("/"):
        if tag not in part.child:
            return None
        part = part.child[tag]
    return part


def _most_current(rows: Sequence[Voorkomen]) -> Waarden:
    """Partly unknown dates can make several rows valid on one day. They come with the most recent first."""
    return min(rows, key=lambda row: EINDE in row.waarden).waarden


def _as_on(day: str, row: Waarden) -> Waarden:
    """A marriage has its start and its end in one row, and on an earlier day it had not ended yet."""
    if row.get("datumEinde", "") > day:
        return {tag: value for tag, value in row.items() if "Einde" not in tag}
    return row
