"""The grants that can get deliveries on one day, looked up once for all persons and all messages."""

from datetime import date, datetime
from functools import lru_cache
from typing import NamedTuple

import sqlalchemy as sa

from berichten.autorisatie import Autorisatie, Grant
from berichten.base import datum
from berichten.regels import levering
from gateway.store import outbox


class Ontvangers:
    def __init__(self, autorisatie: Autorisatie, day: date) -> None:
        self.autorisatie = autorisatie
        self.usable: dict[int, dict[int, Grant]] = {}
        """By the ids of toegang and dienst. The messages of any other grant are held."""
        self._first: dict[tuple[str, int], Grant] = {}
        blocked: dict[tuple[str, int], Grant] = {}
        for grant in autorisatie.grants:
            if not grant.toegang.afleverpunt:
                continue
            if not grant.obstacle(day):
                self.usable.setdefault(grant.toegang.id, {})[grant.dienst.id] = grant
                self._first.setdefault((grant.partij.code, grant.dienst.id), grant)
            elif any(
                item.geblokkeerd for item in (grant.leveringsautorisatie, grant.toegang, grant.bundel, grant.dienst)
            ):
                blocked.setdefault((grant.partij.code, grant.dienst.id), grant)
        self.blocked = {grant for key, grant in blocked.items() if key not in self._first}
        """They get nothing today, but may come back."""
        self.listening = [
            grant for grant in (blocked | self._first).values() if grant.dienst.soort in levering.DIENSTEN
        ]
        """Those that changes concern, blocked or not."""

    def receiver_for(self, grant: Grant) -> Grant | None:
        """R2060 and R1985: of a partij's toegangen to a dienst, the first usable one with an afleverpunt gets it."""
        return grant if grant.toegang.afleverpunt else self._first.get((grant.partij.code, grant.dienst.id))

    def grant_of(self, waiting: outbox.Entry | outbox.Tally) -> Grant | None:
        """None for messages that are held."""
        grant = self.usable.get(waiting.toegang, {}).get(waiting.dienst)
        return grant if grant and grant.partij.code == waiting.partij else None


_on_day = lru_cache(maxsize=2)(Ontvangers)


def ontvangers(autorisatie: Autorisatie, now: datetime) -> Ontvangers:
    return _on_day(autorisatie, datum.systeemdatum(now))


def partner_of(grant: Grant) -> outbox.Partner:
    return grant.partij.code, grant.leveringsautorisatie.id


class Stuck(NamedTuple):
    """The outbox of a partij that needs attention."""

    partij: str
    waiting: int
    failed: int
    """Tried, and not taken."""
    held: int
    """Their toegang or dienst is blocked, ended or gone."""
    oldest: str
    """When the oldest waiting message was made."""


def stuck(db: sa.Connection, autorisatie: Autorisatie, now: datetime) -> list[Stuck]:
    """Each partij with a message that has failed or is held, the longest waiting first."""
    today, by_partij = ontvangers(autorisatie, now), dict[str, list[outbox.Tally]]()
    for tally in outbox.tallies(db):
        by_partij.setdefault(tally.partij, []).append(tally)
    found = [
        Stuck(
            partij,
            waiting=sum(each.waiting for each in tallies),
            failed=sum(each.failed for each in tallies if today.grant_of(each)),
            held=sum(each.waiting for each in tallies if not today.grant_of(each)),
            oldest=min(each.oldest for each in tallies),
        )
        for partij, tallies in by_partij.items()
    ]
    return sorted((each for each in found if each.failed or each.held), key=lambda each: (each.oldest, each.partij))
