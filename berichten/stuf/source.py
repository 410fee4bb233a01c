"""Where an answer gets its values: one object of a filtered person, with one row of each group."""

from collections.abc import Sequence
from typing import NamedTuple

from berichten.catalogus import PERSOON, Part
from berichten.persoon import Voorkomen, Waarden
from berichten.stuf.namen import NO_NAMEN, Namen

AANVANG, EINDE = "datumAanvangGeldigheid", "datumEindeGeldigheid"
VERBINTENISSEN = ("partner/huwelijk", "partner/geregistreerdPartnerschap")


class View(NamedTuple):
    """One object of a filtered person as it is on one day: the person, a relation, or a related person."""

    part: Part
    voorkomen: Voorkomen
    rows: dict[str, Waarden]
    day: str
    geheim: bool = False
    """Whether the person has a verstrekkingsbeperking. Every message tells that, whatever the authorisation."""
    namen: Namen = NO_NAMEN
    left_out: frozenset[str] = frozenset()
    """The keys of the verbintenissen that are not written as relations. Derived values still count them."""
    withheld: frozenset[str] = frozenset()
    """The names of the relations that this toegang gets of nobody, although its bundel has them."""

    @classmethod
    def of(cls, part: Part, voorkomen: Voorkomen, day: str) -> "View":
        return cls(part, voorkomen, _rows_of(part, voorkomen, day), day)

    def about(self, part: Part, voorkomen: Voorkomen) -> "View":
        """Another object of the same person."""
        return self._replace(part=part, voorkomen=voorkomen, rows=_rows_of(part, voorkomen, self.day))

    def get(self, source: str) -> str | None:
        """Give the value of a `group.attribute`."""
        tag, _, attribute = source.partition(".")
        return self.rows[tag].get(attribute) if tag in self.rows else None

    def has_group_of(self, source: str) -> bool:
        """Tell whether the group of a `group.attribute` has a row.

        With a path before it, each object there needs one.
        """
        path, _, tag = source.partition(".")[0].rpartition("/")
        return all(tag in each.delen for each in self.voorkomen.find(*path.split("/"))) if path else tag in self.rows

    def related(self, path: str) -> list["View"]:
        """Give the objects at the end of a path. A row, such as an adres, becomes a person with that row alone."""
        part, found = part_at(self.part, path), self.voorkomen.find(*path.split("/"))
        assert part
        if part.children:
            return [self.about(part, each) for each in found]
        return [
            self._replace(part=PERSOON, voorkomen=Voorkomen(row.waarden, {path: [row]}), rows={path: row.waarden})
            for row in found
        ]


def part_at(part: Part, path: str) -> Part | None:
    for tag in path.split("/"):
        if tag not in part.child:
            return None
        part = part.child[tag]
    return part


def has_ended(row: Waarden, day: str) -> bool:
    """Tell whether a row is over. A partly unknown end counts as its first day, so that it cannot pass for current."""
    return row.get(EINDE, "~") <= day


def is_dissolved(verbintenis: View) -> bool:
    return bool(verbintenis.get("relatie.datumEinde") or verbintenis.get("relatie.redenEindeCode"))


def _rows_of(part: Part, voorkomen: Voorkomen, day: str) -> dict[str, Waarden]:
    """Choose the row of each group on `day`.

    A relation that is over keeps its last row; a person has none in its place.
    """
    rows = {}
    for tag, group in voorkomen.delen.items():
        if not part.child[tag].children:
            valid = [row for row in group if not has_ended(row.waarden, day)]
            if valid or part.objecttype != "Persoon":
                rows[tag] = _as_on(day, _most_current(valid or group))
    return rows


def _most_current(rows: Sequence[Voorkomen]) -> Waarden:
    """Give the most recent of the rows that are valid on one day. Partly unknown dates can make that several."""
    return min(rows, key=lambda row: EINDE in row.waarden).waarden


def _as_on(day: str, row: Waarden) -> Waarden:
    """Give the row without an end that lies after `day`. A marriage has its start and its end in one row."""
    if row.get("datumEinde", "") > day:
        return {tag: value for tag, value in row.items() if "Einde" not in tag}
    return row
