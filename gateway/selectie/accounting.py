"""What became of each number on a selectielijst."""

from collections import Counter
from collections.abc import Iterable, Iterator
from enum import StrEnum

import sqlalchemy as sa

from gateway.selectie.narrowing import listed
from gateway.store import index, personen

_CHUNK = 5000


class Lot(StrEnum):
    """What became of a number on a selectielijst. The values stand in a task's `lijst.csv`, and in the store."""

    GESELECTEERD = "geselecteerd"
    CRITERIUM = "voldoet niet aan het selectiecriterium"
    POPULATIE = "buiten de populatiebeperking"
    BEPERKING = "verstrekkingsbeperking"
    GEEN_INGESCHREVENE = "geen geldige persoonslijst"
    NIETS_TE_LEVEREN = "niets te leveren"
    GEDEELD = "nummer van meer dan een persoon"
    VROEGER = "vroeger nummer"
    ONBEKEND = "onbekend nummer"


_OF_REGEL = {
    "R2540": Lot.CRITERIUM,
    "R2059": Lot.POPULATIE,
    "R1983": Lot.BEPERKING,
    "R1538": Lot.GEEN_INGESCHREVENE,
    "R1539": Lot.GEEN_INGESCHREVENE,
}


class Account:
    """The account of a selectielijst in one run.

    It hears of each listed person, and ends with a Lot for each number.
    """

    def __init__(self, db: sa.Connection, nummers: frozenset[str]) -> None:
        self._lots = dict.fromkeys(sorted(nummers), Lot.ONBEKEND)
        self._nummer_of = dict(listed(db, nummers))
        column = "bsn" if len(min(nummers)) == 9 else "anummer"
        held = set(self._nummer_of.values())
        shared = personen.shared_numbers(db, column, held) if len(held) < len(self._nummer_of) else set()
        self._lots |= dict.fromkeys(held, Lot.GEEN_INGESCHREVENE)
        self._lots |= dict.fromkeys(shared, Lot.GEDEELD)
        self._lots |= dict.fromkeys(_former(db, sorted(nummers - held)), Lot.VROEGER)
        self.ambiguous = {id_ for id_, nummer in self._nummer_of.items() if nummer in shared}
        """The persons who share their listed number. The list does not say which is meant, so neither is selected."""

    def hear(self, selected: Iterable[int], refused: Iterable[tuple[int, str]]) -> None:
        """Note the ids of the selected persons, and those of the refused ones with the rule that refused them."""
        for id_ in selected:
            self._note(id_, Lot.GESELECTEERD)
        for id_, regel in refused:
            self._note(id_, _OF_REGEL.get(regel, Lot.NIETS_TE_LEVEREN))

    def _note(self, id_: int, lot: Lot) -> None:
        """Note a person's lot.

        A withdrawn persoonslijst with the same number does not speak for the one that stands.
        """
        nummer = self._nummer_of.get(id_)
        if nummer and self._lots[nummer] is Lot.GEEN_INGESCHREVENE:
            self._lots[nummer] = lot

    def counts(self) -> dict[str, int]:
        counted = Counter(self._lots.values())
        return {lot.value: counted[lot] for lot in Lot if counted[lot]}

    def zonder_persoon(self) -> list[str]:
        """The numbers that are nobody's current number."""
        return [nummer for nummer, lot in self._lots.items() if lot in (Lot.ONBEKEND, Lot.VROEGER)]

    def csv(self) -> bytes:
        return "".join(["nummer;uitkomst\n", *(f"{nummer};{lot}\n" for nummer, lot in self._lots.items())]).encode()


def _former(db: sa.Connection, nummers: list[str]) -> Iterator[str]:
    term = index.zoekterm.c
    for start in range(0, len(nummers), _CHUNK):
        veld = index.VELDEN[index.BSN if len(nummers[0]) == 9 else index.ANUMMER]
        chunk = nummers[start : start + _CHUNK]
        yield from db.scalars(sa.select(term.waarde).where(term.veld == veld, term.waarde.in_(chunk)))
