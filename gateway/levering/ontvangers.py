"""The grants that can get deliveries on one day, looked up once for all persons and all messages.

A grant is one dienst for one toegang. It can get deliveries if the toegang has an afleverpunt, and nothing that the
grant rests on is blocked or out of date.
"""

from collections.abc import Iterable
from datetime import date, datetime
from functools import lru_cache

from berichten.autorisatie import Autorisatie, Grant, SoortDienst
from berichten.base import datum
from berichten.regels import levering
from gateway.store import outbox

Partner = tuple[str, int]
"""The owner of an afnemerindicatie: the code of a partij, and the id of its leveringsautorisatie."""


class Ontvangers:
    """The grants that can get deliveries on one day. Get it from `ontvangers`, which keeps it for that day."""

    def __init__(self, autorisatie: Autorisatie, day: date) -> None:
        self.autorisatie = autorisatie
        self.usable: dict[int, dict[int, Grant]] = {}
        """The grants by the ids of toegang and dienst. The messages of any other grant are held."""
        self._first: dict[tuple[str, int], Grant] = {}
        for grant in autorisatie.grants:
            if grant.toegang.afleverpunt and not grant.obstacle(day):
                self.usable.setdefault(grant.toegang.id, {})[grant.dienst.id] = grant
                self._first.setdefault((grant.partij.code, grant.dienst.id), grant)
        self.listening = [grant for grant in self._first.values() if grant.dienst.soort in levering.DIENSTEN]
        """The grants that a change can concern, in the order of the file."""
        self._places = {grant: place for place, grant in enumerate(self.listening)}
        self._for_everybody: list[Grant] = []
        self._for_followed: dict[Partner, list[Grant]] = {}
        for grant in self.listening:
            if grant.dienst.soort is SoortDienst.AFNEMERINDICATIE:
                self._for_followed.setdefault(partner_of(grant), []).append(grant)
            else:
                self._for_everybody.append(grant)

    def listening_to(self, followers: Iterable[Partner]) -> list[Grant]:
        """The grants that a change can concern if its person has these followers, in the order of the file."""
        following = [grant for partner in followers for grant in self._for_followed.get(partner, ())]
        return sorted(self._for_everybody + following, key=self._places.__getitem__)

    def mutatieleveringen(self, toegang: int) -> list[Grant]:
        """The grants under which this toegang gets changes that build on what it has."""
        grants = self.usable.get(toegang, {}).values()
        return [each for each in grants if each in self._places and each.dienst.soort is not SoortDienst.ATTENDERING]

    def receiver_for(self, grant: Grant) -> Grant | None:
        """R2060 and R1985: the grant itself if it has an afleverpunt, or else its partij's first one that has."""
        return grant if grant.toegang.afleverpunt else self._first.get((grant.partij.code, grant.dienst.id))

    def grant_of(self, waiting: outbox.Entry | outbox.Tally) -> Grant | None:
        """The grant under which waiting messages go, or None if they are held."""
        grant = self.usable.get(waiting.toegang, {}).get(waiting.dienst)
        return grant if grant and grant.partij.code == waiting.partij else None


_on_day = lru_cache(maxsize=2)(Ontvangers)


def ontvangers(autorisatie: Autorisatie, now: datetime) -> Ontvangers:
    return _on_day(autorisatie, datum.systeemdatum(now))


def partner_of(grant: Grant) -> Partner:
    return grant.partij.code, grant.leveringsautorisatie.id
