"""A person as a tree of voorkomens, shaped like the catalogue. Nothing changes a tree: every step makes a new one."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Self

import msgspec

from berichten.catalogus import PERSOON, Part

Waarden = dict[str, str]

# The two marks of the LO3 migration. Person files carry them; messages never do.
TBV_MUTATIES = "indicatieVoorkomenTbvLeveringMutaties"
ACTIE_VERVAL_TBV_MUTATIES = "actieVervalTbvLeveringMutaties"
OUDER_AANDUIDING = "ouderAanduiding"
"""A mark on the role of a parent who comes from LO3: `Ouder1` or `Ouder2`. Only StUF has a place for it."""
RUBRIEKWAARDEN = "rubriekwaarden"
"""A mark on the afgeleidAdministratief of a person from LO3, for voorwaardenregels. No message holds it."""
POINTERS = ("objectSleutelGegeven", "voorkomenSleutelGegeven")
"""The attributes with which an onderzoek points at what it is about."""
ACTIE_REFERENCES = ("actieInhoud", "actieAanpassingGeldigheid", "actieVerval")


def is_lapsed(waarden: Waarden) -> bool:
    return "tijdstipVerval" in waarden or TBV_MUTATIES in waarden


def is_current(waarden: Waarden) -> bool:
    """Whether a row has neither lapsed nor ended, whatever today's date."""
    return not ("tijdstipVerval" in waarden or "datumEindeGeldigheid" in waarden or TBV_MUTATIES in waarden)


class Voorkomen(msgspec.Struct, frozen=True, array_like=True, omit_defaults=True, gc=False):
    """One element of a person: a row of a group, or an object.

    `waarden` holds its keys and attributes by XML name, as message text; an absent attribute has no entry.
    `delen` holds what is nested in it by XML name, in catalogue order, without containers and never an empty list.
    """

    waarden: Waarden
    delen: Mapping[str, Sequence[Voorkomen]] = {}

    def rows(self, tag: str) -> Sequence[Voorkomen]:
        return self.delen.get(tag, ())

    def packed_rows(self, tag: str) -> Sequence[Voorkomen]:
        """Give the same as `rows`, but leave the rows of a person that comes straight from a blob `Packed`."""
        from_blob = getattr(self.delen, "packed_rows", None)
        return from_blob(tag) if from_blob else self.delen.get(tag, ())

    def find(self, *path: str) -> Sequence[Voorkomen]:
        """Everything at the end of a path of tags."""
        found: Sequence[Voorkomen] = [self]
        for tag in path:
            found = [row for parent in found for row in parent.delen.get(tag, ())]
        return found

    def current(self, tag: str) -> Waarden:
        """The current row of a group, or an empty one."""
        for row in self.delen.get(tag, ()):
            if is_current(row.waarden):
                return row.waarden
        return {}

    def flatten(self) -> list[Voorkomen]:
        """This voorkomen and all below it."""
        found = [self]
        for voorkomen in found:
            if voorkomen.delen:
                for rows in voorkomen.delen.values():
                    found += rows
        return found

    def with_rows(self, part: Part, rows: Sequence[Voorkomen]) -> Self:
        """A copy in which the child `part` has these rows."""
        assert part.parent
        delen = {tag: rows if tag == part.tag else self.rows(tag) for tag in part.parent.child}
        return type(self)(self.waarden, {tag: rows for tag, rows in delen.items() if rows})

    def rewrite(self, change: Callable[[Part, Voorkomen], Voorkomen | None], part: Part = PERSOON) -> Self:
        """A copy in which `change` has replaced or dropped each voorkomen below this one, innermost first."""
        delen = {}
        for tag, rows in self.delen.items():
            child = part.child[tag]
            changed = (change(child, row.rewrite(change, child) if row.delen else row) for row in rows)
            if kept := [row for row in changed if row is not None]:
                delen[tag] = kept
        return type(self)(self.waarden, delen)


class Persoonslijst(Voorkomen, frozen=True):
    """R1998: a full person, with all history, onderzoeken and verantwoording."""

    def current(self, tag: str) -> Waarden:
        """Give the current row of a group, or an empty one. The history after it is not unpacked."""
        for row in self.packed_rows(tag):
            if is_current(waarden := row.waarden):
                return waarden
        return {}

    @property
    def bsn(self) -> str | None:
        return self.current("identificatienummers").get("burgerservicenummer")

    @property
    def anummer(self) -> str | None:
        return self.current("identificatienummers").get("administratienummer")

    @property
    def laatste_wijziging(self) -> str | None:
        """The tijdstip that tells the versions of a person apart."""
        return self.current("afgeleidAdministratief").get("tijdstipLaatsteWijziging")
