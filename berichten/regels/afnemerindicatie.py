"""Afnemerindicaties: which partners follow a person. The gateway itself keeps these."""

from collections.abc import Iterable
from datetime import date, datetime

from berichten.autorisatie import Grant
from berichten.base import datum
from berichten.catalogus import AFNEMERINDICATIE
from berichten.persoon import Persoonslijst, Voorkomen, Waarden, is_current, r1805_objects, r1806_history

TAG = AFNEMERINDICATIE.tag


def _is_of(row: Waarden, grant: Grant) -> bool:
    autorisatie = int(row.get("leveringsautorisatieIdentificatie", -1))
    return is_current(row) and (row.get("partijCode"), autorisatie) == (
        grant.partij.code,
        grant.leveringsautorisatie.id,
    )


def find(persoonslijst: Voorkomen, grant: Grant) -> Waarden | None:
    """Find the standing afnemerindicatie of this partij and leveringsautorisatie. There is at most one (R1402)."""
    code = grant.partij.code  # A person can have hundreds of followers, so the cheapest test comes first.
    of_partij = (row.waarden for row in persoonslijst.rows(TAG) if row.waarden.get("partijCode") == code)
    return next((row for row in of_partij if _is_of(row, grant)), None)


def _with(persoonslijst: Persoonslijst, indicaties: Iterable[Waarden]) -> Persoonslijst:
    rows = [Voorkomen(waarden) for waarden in indicaties]
    r1806_history(rows)
    r1805_objects(AFNEMERINDICATIE, rows)
    return persoonslijst.with_rows(AFNEMERINDICATIE, rows)


def r1408_place(
    persoonslijst: Persoonslijst, grant: Grant, now: datetime, aanvang: str | None = None, einde: str | None = None
) -> Persoonslijst:
    present = [row.waarden for row in persoonslijst.rows(TAG)]
    keys = [row.get(name, "") for row in present for name in AFNEMERINDICATIE.sleutels]
    key = str(1 + max((int(key) for key in keys if key.isdecimal()), default=0))
    new = {
        "objectSleutel": key,
        "voorkomenSleutel": key,
        "tijdstipRegistratie": datum.tijdstip(now),
        "partijCode": grant.partij.code,
        "leveringsautorisatieIdentificatie": str(grant.leveringsautorisatie.id),
        "datumAanvangMaterielePeriode": aanvang,
        "datumEindeVolgen": einde,
    }
    return _with(persoonslijst, [*present, {tag: value for tag, value in new.items() if value}])


def r1409_remove(persoonslijst: Persoonslijst, grant: Grant, now: datetime) -> Persoonslijst:
    verval = {"tijdstipVerval": datum.tijdstip(now)}
    rows = (row.waarden for row in persoonslijst.rows(TAG))
    return _with(persoonslijst, (row | verval if _is_of(row, grant) else row for row in rows))


def is_followed(persoonslijst: Voorkomen, today: date) -> bool:
    """Tell whether any partner has an afnemerindicatie that stands, and has not run out."""
    rows = (row.waarden for row in persoonslijst.rows(TAG))
    return any(is_current(row) and row.get("datumEindeVolgen", datum.ETERNITY) > today.isoformat() for row in rows)


def remove_all(persoonslijst: Persoonslijst, now: datetime) -> Persoonslijst:
    verval = {"tijdstipVerval": datum.tijdstip(now)}
    rows = (row.waarden for row in persoonslijst.rows(TAG))
    return _with(persoonslijst, (row | verval if is_current(row) else row for row in rows))


def carry_over(stored: Persoonslijst, incoming: Persoonslijst) -> Persoonslijst:
    """Give a new version of a person the afnemerindicaties placed here, without reviving one that was removed."""
    if TAG not in stored.delen:
        return incoming

    def identity(row: Waarden) -> tuple[str | None, ...]:
        return tuple(map(row.get, ("partijCode", "leveringsautorisatieIdentificatie", "tijdstipRegistratie")))

    removed = {identity(row.waarden) for row in stored.rows(TAG) if not is_current(row.waarden)}
    rows = [row.waarden for row in incoming.rows(TAG) if identity(row.waarden) not in removed]
    replaced = set(map(identity, rows))
    return _with(incoming, rows + [row.waarden for row in stored.rows(TAG) if identity(row.waarden) not in replaced])


def renumbered(beeld: Voorkomen) -> Voorkomen:
    """Number the afnemerindicaties of a message anew, because the stored keys also count secret followers (R2195)."""
    if TAG not in beeld.delen:
        return beeld
    objects: dict[str, int] = {}
    rows = []
    for number, row in enumerate(reversed(beeld.rows(TAG)), 1):
        keys = {
            "objectSleutel": objects.setdefault(row.waarden.get("objectSleutel", ""), number),
            "voorkomenSleutel": number,
        }
        rows.append(Voorkomen(row.waarden | {tag: str(key) for tag, key in keys.items() if tag in row.waarden}))
    return beeld.with_rows(AFNEMERINDICATIE, rows[::-1])
