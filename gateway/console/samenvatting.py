"""The summary of a person: their family, and the applications that follow them."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

import sqlalchemy as sa

from berichten.autorisatie import Autorisatie, Grant, SoortDienst
from berichten.base import datum
from berichten.expressies import Context
from berichten.persoon import Persoonslijst, Voorkomen, is_current
from berichten.regels import leverbaar
from gateway.console import display, reasons
from gateway.store import personen

_VERBINTENISSEN = {"huwelijk": "Huwelijk", "geregistreerdPartnerschap": "Geregistreerd partnerschap"}


class Verwant(NamedTuple):
    rol: str
    persoon: Voorkomen
    """The relative as this person's list tells of them."""
    toelichting: str = ""


class Volger(NamedTuple):
    """An application that hears of a person's changes."""

    partij: str
    leveringsautorisatie: int
    grant: Grant | None
    """The grant that gets the deliveries, if the authorisation file has one."""
    grond: str
    belemmering: str | None
    """Why it gets nothing today, if that is so."""


def verwanten(persoon: Persoonslijst) -> Iterator[Verwant]:
    """List the parents, partners and children. A relative whose rows have all lapsed is left out."""
    for ouder in _standing(persoon, "kind", "familierechtelijkeBetrekking", "ouder", "persoon"):
        yield Verwant("Ouder", ouder)
    for tag, soort in _VERBINTENISSEN.items():
        for verbintenis in persoon.find("partner", tag):
            relatie = verbintenis.current("relatie")
            dates = [
                f"{word} {display.dag(relatie[key])}"
                for word, key in (("sinds", "datumAanvang"), ("tot", "datumEinde"))
                if key in relatie
            ]
            for partner in _standing(verbintenis, "partner", "persoon") if relatie else ():
                yield Verwant(
                    "Ex-partner" if "datumEinde" in relatie else "Partner", partner, " ".join([soort, *dates])
                )
    kinderen = _standing(persoon, "ouder", "familierechtelijkeBetrekking", "kind", "persoon")
    for kind in sorted(kinderen, key=lambda each: each.current("geboorte").get("datum", "")):
        yield Verwant("Kind", kind)


def _standing(start: Voorkomen, *path: str) -> list[Voorkomen]:
    return [each for each in start.find(*path) if any(map(each.current, each.delen))]


def id_in_store(db: sa.Connection, verwant: Verwant) -> int | None:
    """Find the one stored person who has each number that is known of a relative."""
    numbers = verwant.persoon.current("identificatienummers")
    holders = [
        {each.id for each in personen.find(db, column, numbers[tag])}
        for column, tag in (("anummer", "administratienummer"), ("bsn", "burgerservicenummer"))
        if tag in numbers
    ]
    ids = set.intersection(*holders) if holders else set()
    return ids.pop() if len(ids) == 1 else None


def volgers(persoon: Persoonslijst, autorisatie: Autorisatie, now: datetime) -> Iterator[Volger]:
    """List who has an afnemerindicatie on a person, and then those to whose doelgroep the person belongs."""
    today = datum.systeemdatum(now)
    for indicatie in (row.waarden for row in persoon.rows("afnemerindicatie") if is_current(row.waarden)):
        partij, id_ = indicatie["partijCode"], int(indicatie["leveringsautorisatieIdentificatie"])
        grants = autorisatie.grants_of(partij, SoortDienst.AFNEMERINDICATIE)
        grant = _receiver([each for each in grants if each.leveringsautorisatie.id == id_], now)
        einde = indicatie.get("datumEindeVolgen")
        grond = f"Afnemerindicatie sinds {display.tijd(indicatie.get('tijdstipRegistratie'))}"
        belemmering = (
            "De afnemerindicatie is verlopen."
            if einde and einde <= today.isoformat()
            else _obstacle(persoon, grant, now)
        )
        yield Volger(partij, id_, grant, grond + (f", tot {display.dag(einde)}" if einde else ""), belemmering)

    doelbinding: dict[tuple[str, int], list[Grant]] = {}
    for each in autorisatie.grants:
        if each.dienst.soort is SoortDienst.DOELBINDING and not leverbaar.r2059_outside(
            Context(now, persoon=persoon), each
        ):
            doelbinding.setdefault((each.partij.code, each.leveringsautorisatie.id), []).append(each)
    for (partij, id_), grants in doelbinding.items():
        grant = _receiver(grants, now)
        yield Volger(partij, id_, grant, "Hoort tot de doelgroep", _obstacle(persoon, grant, now))


def _receiver(grants: list[Grant], now: datetime) -> Grant | None:
    """Pick the grant that gets the deliveries, or else the one that comes nearest."""
    today = datum.systeemdatum(now)
    return min(grants, key=lambda each: (not each.toegang.afleverpunt, bool(each.obstacle(today))), default=None)


def _obstacle(persoon: Persoonslijst, grant: Grant | None, now: datetime) -> str | None:
    if grant is None:
        return "Het autorisatiebestand geeft hiervoor geen mutatielevering."
    if not grant.toegang.afleverpunt:
        return "De toegang heeft geen afleverpunt."
    if obstacle := grant.obstacle(datum.systeemdatum(now)):
        return obstacle.dutch
    barred = leverbaar.R1983 if leverbaar.r1342_is_barred(persoon, grant.partij) else None
    reason = leverbaar.r1538_r1539_exists(persoon) or barred
    return f"{reasons.in_dutch(reason).capitalize()} ({reason.regel})." if reason else None
