"""A person as it was around one administratieve handeling."""

from collections.abc import Callable, Sequence
from itertools import groupby

from berichten.base import BrpError
from berichten.catalogus import ACTIE, HANDELING, PERSOON, Part
from berichten.persoon import (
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


def moment_of(persoonslijst: Voorkomen, handeling: Voorkomen) -> str:
    """R1556, step 2: the tijdstipLaatsteWijziging that a handeling caused, or else its own time."""
    acties, own = acties_of(handeling), handeling.waarden.get("tijdstipRegistratie", "")
    caused = [row for row in persoonslijst.rows("afgeleidAdministratief") if row.waarden.get("actieInhoud") in acties]
    return max((row.waarden.get("tijdstipLaatsteWijziging", own) for row in caused), default=own)


def handelingen_in_order(persoonslijst: Voorkomen) -> list[Voorkomen]:
    """Oldest first."""
    return sorted(
        persoonslijst.rows(HANDELING.tag),
        key=lambda h: (moment_of(persoonslijst, h), h.waarden.get("tijdstipRegistratie", ""), numeric(sleutel(h))),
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


def _change_groups(voorkomen: Voorkomen, part: Part, change: _Change) -> Voorkomen | None:
    """Let `change` replace the rows of each group of each object. An object goes with its last row."""
    delen: dict[str, Sequence[Voorkomen]] = {}
    for tag, rows in voorkomen.delen.items():
        child = part.child[tag]
        if child.groep:
            objects = groupby(rows, lambda row: row.waarden.get("objectSleutel"))
            rows = [row for _, same in objects for row in change(list(same))]
        if child.children and child is not HANDELING:
            rows = [kept for row in rows if (kept := _change_groups(row, child, change)) is not None]
        if rows:
            delen[tag] = rows
    groups = [tag for tag in voorkomen.delen if not part.child[tag].objecttype]
    if groups and not part.groep and delen.keys().isdisjoint(groups):
        return None
    return Voorkomen(voorkomen.waarden, delen)


def _reconstruct(persoonslijst: Persoonslijst, change: _Change, kept: Sequence[Voorkomen]) -> Persoonslijst | None:
    beeld = _change_groups(persoonslijst.with_rows(HANDELING, kept), PERSOON, change)
    return None if beeld is None else Persoonslijst(beeld.waarden, ordered(beeld).delen)


def nieuw(persoonslijst: Persoonslijst, handeling: str) -> Persoonslijst:
    """R1556, R2063 and R2550: the person just after `handeling`. Its current rows are the persoonsbeeld 'nieuw'."""
    handelingen = handelingen_in_order(persoonslijst)
    keys = [sleutel(each) for each in handelingen]
    if handeling not in keys:
        raise BrpError(f"the person has no administratieve handeling {handeling}; it has {', '.join(keys) or 'none'}")
    split = keys.index(handeling) + 1
    later = acties_of(*handelingen[split:])
    if not later:
        return persoonslijst

    def undo(rows: Sequence[Voorkomen]) -> list[Voorkomen]:
        earlier = [row for row in rows if not _made_by(row, later)]
        return [_without_verval(row) if r2185_actie_verval(row.waarden) in later else row for row in earlier]

    return _reconstruct(persoonslijst, undo, handelingen[:split]) or Persoonslijst(persoonslijst.waarden, {})


def _lo3_steps(rows: list[Voorkomen]) -> list[Voorkomen]:
    """R2551, steps 3 to 5: choose between the candidates that a bijhouding from LO3 leaves in one group."""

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


def oud(persoonslijst: Persoonslijst, handeling: str) -> Persoonslijst | None:
    """R2551: the person just before `handeling`, or None when it began there. Its current rows are 'oud'."""
    after = nieuw(persoonslijst, handeling)
    handelingen = after.rows(HANDELING.tag)
    acties = acties_of(*(each for each in handelingen if sleutel(each) == handeling))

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

    return _reconstruct(after, undo, [each for each in handelingen if sleutel(each) != handeling])
