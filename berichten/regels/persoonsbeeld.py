"""A person as it was around one administratieve handeling."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import groupby
from typing import Any

from berichten.base import BrpError
from berichten.catalogus import ACTIE, AFNEMERINDICATIE, GEGEVEN_IN_ONDERZOEK, HANDELING, ONDERZOEK, PERSOON, Part
from berichten.persoon import (
    ACTIE_REFERENCES,
    ACTIE_VERVAL_TBV_MUTATIES,
    TBV_MUTATIES,
    Persoonslijst,
    Voorkomen,
    Waarden,
    is_current,
    numeric,
    ordered,
)

_VERVAL = ("tijdstipVerval", "actieVerval", TBV_MUTATIES, ACTIE_VERVAL_TBV_MUTATIES)
_Change = Callable[[Sequence[Voorkomen]], Sequence[Voorkomen]]


def sleutel(voorkomen: Voorkomen) -> str:
    return voorkomen.waarden["objectSleutel"]


def acties_of(*handelingen: Voorkomen) -> frozenset[str]:
    return frozenset([actie.waarden["objectSleutel"] for h in handelingen for actie in h.delen.get(ACTIE.tag, ())])


def moments(persoonslijst: Voorkomen) -> dict[str, str]:
    """Map the key of each handeling to the tijdstipLaatsteWijziging that it caused, or else its own time (R1556)."""
    caused: dict[str | None, list[Waarden]] = {}
    for row in persoonslijst.rows("afgeleidAdministratief"):
        caused.setdefault(row.waarden.get("actieInhoud"), []).append(row.waarden)
    found = {}
    for handeling in persoonslijst.rows(HANDELING.tag):
        own = handeling.waarden.get("tijdstipRegistratie", "")
        rows = [row for actie in acties_of(handeling) for row in caused.get(actie, ())]
        found[sleutel(handeling)] = max((row.get("tijdstipLaatsteWijziging", own) for row in rows), default=own)
    return found


def handelingen_in_order(persoonslijst: Voorkomen) -> list[Voorkomen]:
    """Oldest first."""
    moment = moments(persoonslijst)
    return sorted(
        persoonslijst.rows(HANDELING.tag),
        key=lambda h: (moment[sleutel(h)], h.waarden.get("tijdstipRegistratie", ""), numeric(sleutel(h))),
    )


def find_handeling(persoonslijst: Voorkomen, handeling: str) -> Voorkomen | None:
    return next((found for found in persoonslijst.rows(HANDELING.tag) if sleutel(found) == handeling), None)


def r2185_actie_verval(waarden: Waarden) -> str | None:
    """GecombineerdeActieVerval: the actie that really removed a row, also in a bijhouding from LO3."""
    return waarden.get(ACTIE_VERVAL_TBV_MUTATIES) or waarden.get("actieVerval")


def _made_by(row: Voorkomen, acties: frozenset[str]) -> bool:
    return row.waarden.get("actieInhoud") in acties or row.waarden.get("actieAanpassingGeldigheid") in acties


def _without_verval(row: Voorkomen) -> Voorkomen:
    """nadereAanduidingVerval stays: the law demands that data known to be wrong says so."""
    return Voorkomen({name: value for name, value in row.waarden.items() if name not in _VERVAL}, row.delen)


def _change_rows(part: Part, rows: Sequence[Voorkomen], change: _Change) -> Sequence[Voorkomen]:
    """Let `change` replace the rows of each group of each object."""
    if part.groep:
        objects = groupby(rows, lambda row: row.waarden.get("objectSleutel"))
        rows = [row for _, same in objects for row in change(list(same))]
    if part.children:
        rows = [kept for row in rows if (kept := _change_object(part, row, change)) is not None]
    return rows


def _change_object(part: Part, voorkomen: Voorkomen, change: _Change) -> Voorkomen | None:
    """Change the rows of an object. The object goes with its last row."""
    changed = ((tag, _change_rows(part.child[tag], rows, change)) for tag, rows in voorkomen.delen.items())
    delen = {tag: rows for tag, rows in changed if rows}
    groups = [tag for tag in voorkomen.delen if not part.child[tag].objecttype]
    if groups and not part.groep and delen.keys().isdisjoint(groups):
        return None
    return Voorkomen(voorkomen.waarden, delen)


class _Reconstructed(Mapping[str, Sequence[Voorkomen]]):
    """The parts of a person after `change`. Each is made when it is first read: most decisions need only a few."""

    def __init__(self, source: Voorkomen, change: _Change, handelingen: Sequence[Voorkomen]) -> None:
        self._source, self._change, self._handelingen = source, change, handelingen
        self._made: dict[str, Sequence[Voorkomen]] = {}

    def get(self, tag: str, default: Any = None) -> Any:
        if tag not in self._made:
            rows = self._handelingen if tag == HANDELING.tag else self._source.rows(tag)
            if rows and tag != HANDELING.tag:
                rows = _change_rows(PERSOON.child[tag], rows, self._change)
            self._made[tag] = ordered(Voorkomen({}, {tag: rows})).rows(tag) if rows else ()
        return self._made[tag] or default

    def __getitem__(self, tag: str) -> Sequence[Voorkomen]:
        rows: Sequence[Voorkomen] | None = self.get(tag)
        if rows is None:
            raise KeyError(tag)
        return rows

    def __iter__(self) -> Iterator[str]:
        return (tag for tag in self._source.delen if self.get(tag))

    def __len__(self) -> int:
        return sum(1 for _ in self)


def _lo3_steps(rows: list[Voorkomen]) -> list[Voorkomen]:
    """Choose between the candidates that a bijhouding from LO3 leaves in one group (R2551, steps 3 to 5)."""

    def start(row: Voorkomen) -> str:
        return row.waarden.get("datumAanvangGeldigheid", "")

    marked = [row for row in rows if TBV_MUTATIES in row.waarden]
    if not marked:
        return rows
    last = max(row.waarden.get("tijdstipRegistratie", "") for row in marked)
    marked = [row for row in marked if row.waarden.get("tijdstipRegistratie", "") == last]  # step 3
    starts = {start(row) for row in marked}
    plain = [row for row in rows if TBV_MUTATIES not in row.waarden and start(row) not in starts]  # step 4
    return plain + [row for row in marked if not any(start(other) > start(row) for other in plain)]  # step 5


class Verloop:
    """The handelingen of one person, put in order once for all the persoonsbeelden that are asked."""

    def __init__(self, persoonslijst: Persoonslijst) -> None:
        self.persoonslijst = persoonslijst
        self.handelingen = handelingen_in_order(persoonslijst)
        self._places = {sleutel(each): place for place, each in enumerate(self.handelingen)}
        self._place_of_actie: dict[str | None, int] = {
            actie: place for place, each in enumerate(self.handelingen) for actie in acties_of(each)
        }

    def place(self, handeling: str) -> int:
        if handeling not in self._places:
            present = ", ".join(self._places) or "none"
            raise BrpError(f"the person has no administratieve handeling {handeling}; it has {present}")
        return self._places[handeling]

    def _made_at(self, waarden: Waarden) -> int:
        """Give the place of the handeling that made a row, or -1."""
        place = self._place_of_actie.get
        return max(place(waarden.get("actieInhoud"), -1), place(waarden.get("actieAanpassingGeldigheid"), -1))

    def _lapsed_at(self, waarden: Waarden) -> int:
        return self._place_of_actie.get(r2185_actie_verval(waarden), -1)

    def _undo_after(self, place: int) -> _Change:
        def undo(rows: Sequence[Voorkomen]) -> list[Voorkomen]:
            earlier = [row for row in rows if self._made_at(row.waarden) <= place]
            return [_without_verval(row) if self._lapsed_at(row.waarden) > place else row for row in earlier]

        return undo

    def _reconstruct(self, source: Voorkomen, change: _Change, kept: Sequence[Voorkomen]) -> Persoonslijst | None:
        """Rebuild the person at an earlier point, or give None when no group of the person itself is left."""
        delen = _Reconstructed(source, change, kept)
        if self._own_groups and not any(map(delen.get, self._own_groups)):
            return None
        return Persoonslijst(source.waarden, delen)

    @cached_property
    def _own_groups(self) -> list[str]:
        """The shortest first, because one with a row left is enough."""
        tags = [tag for tag in self.persoonslijst.delen if not PERSOON.child[tag].objecttype]
        return sorted(tags, key=lambda tag: len(self.persoonslijst.rows(tag)))

    def nieuw(self, handeling: str) -> Persoonslijst:
        """Give the person just after `handeling` (R1556, R2063, R2550).

        Its current rows are the persoonsbeeld 'nieuw'.
        """
        place = self.place(handeling)
        if not any(later.rows(ACTIE.tag) for later in self.handelingen[place + 1 :]):
            return self.persoonslijst
        beeld = self._reconstruct(self.persoonslijst, self._undo_after(place), self.handelingen[: place + 1])
        return beeld or Persoonslijst(self.persoonslijst.waarden, {})

    def oud(self, handeling: str, nieuw: Persoonslijst) -> Persoonslijst | None:
        """Give the person just before `handeling`, or None when it began there (R2551). Its current rows are 'oud'."""
        place = self.place(handeling)
        acties = acties_of(self.handelingen[place])

        def undo(rows: Sequence[Voorkomen]) -> list[Voorkomen]:
            history, candidates = [], []
            for row in rows:
                if _made_by(row, acties):
                    continue
                lapsed_now = r2185_actie_verval(row.waarden) in acties
                if lapsed_now and "datumEindeGeldigheid" in row.waarden:
                    history.append(_without_verval(row))
                elif lapsed_now or is_current(row.waarden):
                    candidates.append(row)
                else:
                    history.append(row)
            return [_without_verval(row) for row in _lo3_steps(candidates)] + history

        return self._reconstruct(nieuw, undo, self.handelingen[:place])

    def short_nieuw(self, handeling: str) -> Persoonslijst:
        """`nieuw` without the past that a Mutatiebericht cannot hold, so that a long history does not slow it down."""
        place, delen = self.place(handeling), {}
        for tag in self.persoonslijst.delen:
            part, rows = PERSOON.child[tag], self.persoonslijst.rows(tag)
            if part in (HANDELING, AFNEMERINDICATIE):
                continue
            if tag in self._spans:
                rows = [row for first, last, row in self._spans[tag] if first <= place <= last]
            if rows := _change_rows(part, rows, self._undo_after(place)):
                delen[tag] = rows
        beeld = Persoonslijst(self.persoonslijst.waarden, delen)
        acties = (row.waarden.get(tag) for row in beeld.flatten() for tag in ACTIE_REFERENCES)
        cited = {self._place_of_actie.get(actie, place) for actie in acties} | {place}
        beeld = beeld.with_rows(HANDELING, [self.handelingen[each] for each in sorted(cited) if each <= place])
        return Persoonslijst(beeld.waarden, ordered(beeld).delen)

    @cached_property
    def _spans(self) -> dict[str, list[tuple[int, int, Voorkomen]]]:
        """The person's own rows, each with the first and last handeling at which it is current or touched.

        An onderzoek can bring any row that it is about into a Mutatiebericht, so such a row has no last. Nor has the
        oldest row of each object, because an expression can count objects that have lapsed.
        """
        gegevens = [each.waarden for each in self.persoonslijst.find(ONDERZOEK.tag, GEGEVEN_IN_ONDERZOEK.tag)]
        if any("objectSleutelGegeven" in each and "voorkomenSleutelGegeven" not in each for each in gegevens):
            return {}
        investigated = {each["voorkomenSleutelGegeven"] for each in gegevens if "voorkomenSleutelGegeven" in each}

        def spans(part: Part) -> Iterator[tuple[int, int, Voorkomen]]:
            rows = self.persoonslijst.rows(part.tag)
            identity = ["objectSleutel", *(attribuut.tag for attribuut in part.attributen if attribuut.identiteit)]
            newest_first = sorted(rows, key=lambda row: self._made_at(row.waarden), reverse=True)
            oldest = {tuple(map(row.waarden.get, identity)): row for row in newest_first}
            for row in rows:
                waarden, first = row.waarden, self._made_at(row.waarden)
                is_oldest = row is oldest[tuple(map(waarden.get, identity))]
                stays = is_oldest or is_current(waarden) or waarden.get("voorkomenSleutel") in investigated
                yield first, len(self.handelingen) if stays else max(first, self._lapsed_at(waarden)), row

        own = [part for part in PERSOON.children if part.groep and not part.children and part is not AFNEMERINDICATIE]
        return {part.tag: list(spans(part)) for part in own}

    def since(self, previous: Persoonslijst) -> list[Voorkomen] | None:
        """Give the last handelingen, which together turn `previous` into this person. None if anything else differs."""
        known = {sleutel(each) for each in previous.rows(HANDELING.tag)}
        if known != {sleutel(each) for each in self.handelingen[: len(known)]}:
            return None
        if previous.waarden.get("soortCode") != self.persoonslijst.waarden.get("soortCode"):
            return None
        untouched, lapsed = Counter[_Row](), Counter[_Row]()
        now = self.persoonslijst.with_rows(HANDELING, self.handelingen[: len(known)])
        changed = [tag for tag in PERSOON.child if now.rows(tag) != previous.rows(tag)]
        for part, waarden in _rows(Voorkomen({}, {tag: now.rows(tag) for tag in changed})):
            if self._made_at(waarden) >= len(known):
                continue
            if self._lapsed_at(waarden) >= len(known):
                lapsed[_apart_from_verval((part, frozenset(waarden.items())))] += 1
            else:
                untouched[part, frozenset(waarden.items())] += 1
        then = Voorkomen({}, {tag: previous.rows(tag) for tag in changed})
        before = Counter((part, frozenset(waarden.items())) for part, waarden in _rows(then))
        if untouched <= before and Counter(map(_apart_from_verval, (before - untouched).elements())) == lapsed:
            return self.handelingen[len(known) :]
        return None


_Row = tuple[Part, frozenset[tuple[str, str]]]
OF_ONE_MESSAGE = ("objectSleutelGegeven", "communicatieID", "referentieID")
"""These differ from message to message, as the objectSleutel of a person does."""


def _rows(owner: Voorkomen, part: Part = PERSOON) -> Iterator[tuple[Part, Waarden]]:
    """Give each row of a group, and each element of the verantwoording.

    Afnemerindicaties are no data of the register.
    """
    for tag, rows in owner.delen.items():
        child = part.child[tag]
        for row in rows if child is not AFNEMERINDICATIE else ():
            if child.groep or child.path[0] == HANDELING.tag:
                yield child, {name: value for name, value in row.waarden.items() if name not in OF_ONE_MESSAGE}
            yield from _rows(row, child)


def _apart_from_verval(row: _Row) -> _Row:
    part, values = row
    return part, frozenset(item for item in values if item[0] not in (*_VERVAL, "nadereAanduidingVerval"))


def nieuw(persoonslijst: Persoonslijst, handeling: str) -> Persoonslijst:
    return Verloop(persoonslijst).nieuw(handeling)


def oud(persoonslijst: Persoonslijst, handeling: str) -> Persoonslijst | None:
    verloop = Verloop(persoonslijst)
    return verloop.oud(handeling, verloop.nieuw(handeling))
