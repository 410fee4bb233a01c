"""Lives four persons side by side, day by day, so that what they know of each other agrees.

The first two are usually a couple, and the others their children. Whoever is not has relatives who are pseudo-persons.
"""

import heapq
from collections.abc import Callable
from datetime import date
from functools import partial
from itertools import count

from berichten.persoon import Persoonslijst, Waarden
from gateway.tryout.generator import nummers
from gateway.tryout.generator.chance import BUITENLAND, Chance, adres
from gateway.tryout.generator.dossier import Moment
from gateway.tryout.generator.events import VOORVALLEN, Voorval
from gateway.tryout.generator.life import (
    HUWELIJK,
    NEDERLANDSE,
    PARTNERSCHAP,
    Identiteit,
    Life,
    identiteit,
    naam,
    plaats,
)

SIZE = 4
MAX_PERSONEN = 25_000_000

_YEAR = 365
_FIRST_DAY, _LAST_DAY = date(1917, 7, 1).toordinal(), date(2017, 6, 25).toordinal()
_FIRST_PARTNERSCHAP = date(1998, 1, 1).toordinal()
_ADULT = 18 * _YEAR


def _datum(day: int) -> str:
    return date.fromordinal(day).isoformat()


class Gezin:
    def __init__(self, seed: int, number: int) -> None:
        self.chance = Chance(f"{seed}/{number}")
        self.number = number
        self.levens: dict[int, Life] = {}
        self.huis: dict[Life, int] = {}
        """Where everybody lives who is alive and in the country."""
        self.agenda: list[tuple[int, int, Callable[[], object]]] = []
        self.planned = count()
        self.today, self.second = 0, self.chance.between(8 * 3600, 11 * 3600)
        self.delay = self.chance.between(0, 5)
        self.couple = self.chance.chance(0.9)

    def live(self) -> list[Persoonslijst]:
        self.plan_births()
        while self.agenda:
            self.today, _, event = heapq.heappop(self.agenda)
            event()
        return [self.levens[member].persoonslijst() for member in range(SIZE)]

    def on(self, day: int, event: Callable[[], object]) -> None:
        if day <= _LAST_DAY:
            heapq.heappush(self.agenda, (day, next(self.planned), event))

    def maybe(self, chance: float, first: int, last: int, event: Callable[[Life], object], leven: Life) -> None:
        """Plan an event for a day to come in this period. It is off if the person has left or died by then."""
        if self.chance.chance(chance):
            day = self.chance.between(max(first, self.today + 1), max(last, self.today + 2))
            self.on(day, lambda: leven in self.huis and event(leven))

    def now(self) -> Moment:
        """Give the present moment.

        It is later at each call, because the time of day runs on from one day to the next.
        """
        self.second += self.chance.between(1, 120)
        minute, second = divmod(self.second, 60)
        registered = f"{_datum(self.today + self.delay)}T{minute // 60:02}:{minute % 60:02}:{second:02}.000Z"
        return Moment(_datum(self.today), registered)

    def plan_births(self) -> None:
        chance = self.chance
        born = [chance.between(_FIRST_DAY, _LAST_DAY + 1) for _ in range(SIZE)]
        children = []
        if self.couple:
            born[0] = chance.between(_FIRST_DAY + 3 * _YEAR, _LAST_DAY - 25 * _YEAR)
            born[1] = born[0] + chance.between(-3 * _YEAR, 3 * _YEAR)
            wedding = max(born[:2]) + chance.between(_ADULT + _YEAR, 32 * _YEAR)
            self.on(wedding, self.wedding)
            for member in range(2, SIZE):
                day = wedding + chance.between(_YEAR, 10 * _YEAR)
                if day <= _LAST_DAY and chance.chance(0.85):
                    born[member] = day
                    children.append(member)
        for member, day in enumerate(born):
            self.on(day, partial(self.birth, member, member in children))

    def birth(self, member: int, of_the_couple: bool) -> None:
        chance, born = self.chance, self.today
        geslacht = "VM"[member] if member < 2 else chance.pick("VM")
        ouders: list[Life | Identiteit]
        if of_the_couple and self.levens[0] in self.huis:
            ouders, huis = [self.levens[0], self.levens[1]], self.huis[self.levens[0]]
            eigen_naam = self.levens[1].naam | {"voornamen": chance.voornamen(geslacht)}
        else:
            geslachtsnaam, huis = chance.geslachtsnaam(), chance.huis()
            ouders = [self.outsider("V", born - 27 * _YEAR), self.outsider("M", born - 30 * _YEAR, geslachtsnaam)]
            eigen_naam = naam(chance.voornamen(geslacht), *geslachtsnaam)
            if born < _LAST_DAY - _ADULT and chance.chance(0.1):
                self.immigrant(member, eigen_naam, geslacht, huis)
                return
        woning = adres(huis)
        leven = self.new(member, eigen_naam, geslacht, {"datum": _datum(born), **plaats(woning)})
        leven.geboorte(self.now(), woning, *ouders)
        self.settle(member, born, huis)

    def immigrant(self, member: int, eigen_naam: Waarden, geslacht: str, huis: int) -> None:
        """Add somebody who is born abroad today, on a date that may be partly unknown, and comes here as a minor."""
        chance, born = self.chance, self.today
        land, nationaliteit, town = chance.pick(BUITENLAND)
        datum = chance.pick([_datum(born)] * 12 + [_datum(born)[:7], _datum(born)[:4]] * 2 + ["0000"])
        leven = self.new(
            member, eigen_naam, geslacht, {"datum": datum, "buitenlandsePlaats": town, "landGebiedCode": land}
        )

        def arrive() -> None:
            leven.immigratie(self.now(), adres(huis), land, nationaliteit)
            self.settle(member, born, huis)
            self.maybe(0.5, born + _ADULT, born + 40 * _YEAR, self.naturalise, leven)

        self.on(born + chance.between(_YEAR + 1, _ADULT), arrive)

    def new(self, member: int, eigen_naam: Waarden, geslacht: str, geboorte: Waarden) -> Life:
        index = self.number * SIZE + member
        who = identiteit(eigen_naam, geslacht, geboorte, nummers.bsn(index), nummers.anummer(index))
        self.levens[member] = Life(index + 1, who)
        return self.levens[member]

    def outsider(self, geslacht: str, around: int, geslachtsnaam: tuple[str, str] | None = None) -> Identiteit:
        chance = self.chance
        geboorte = {"datum": _datum(around + chance.between(-4 * _YEAR, 0))}
        return identiteit(
            naam(chance.voornamen(geslacht), *geslachtsnaam or chance.geslachtsnaam()), geslacht, geboorte
        )

    def settle(self, member: int, born: int, huis: int) -> None:
        """Plan the life of somebody who has just been registered."""
        leven, adult, death = self.levens[member], born + _ADULT, born + self.chance.between(62 * _YEAR, 108 * _YEAR)
        self.huis[leven] = huis
        self.maybe(1, death, death, self.die, leven)
        if member > 1 or not self.couple:
            self.maybe(0.8, adult, adult + 12 * _YEAR, self.leave, leven)
            self.maybe(0.4, adult + 12 * _YEAR, adult + 20 * _YEAR, partial(self.marry_outsider, born), leven)
        last = min(death, _LAST_DAY)
        moves = [(chance, self.move) for chance in (0.7, 0.4, 0.2)]
        for chance, event in [*moves, (0.08, self.correct), (0.015, self.emigrate)]:
            self.maybe(chance, adult, max(adult, last), event, leven)
        self.maybe(0.02, born, last, self.rename, leven)
        if member == 0:
            self.maybe(0.02, born, last, self.renumber, leven)
        for chance, voorval in VOORVALLEN:
            if self.chance.chance(chance):
                self.maybe(1, last - 15 * _YEAR, last, partial(self.happen, voorval), leven)

    def happen(self, voorval: Voorval, leven: Life) -> None:
        if sequel := voorval(leven, self.now(), self.chance):
            self.maybe(0.3, self.today, self.today + 3 * _YEAR, lambda _: sequel(self.now()), leven)

    def household(self, leven: Life) -> list[Life]:
        return [other for other, huis in self.huis.items() if huis == self.huis[leven]]

    def rehouse(self, levens: list[Life], huis: int) -> None:
        moment, woning = self.now(), adres(huis)
        month = moment.datum[:7]
        if self.chance.chance(0.02) and all(each.current("adres")["datumAanvangGeldigheid"] < month for each in levens):
            moment = moment._replace(datum=month)
        for leven in levens:
            leven.verhuizing(moment, woning)
            self.huis[leven] = huis

    def move(self, leven: Life) -> None:
        self.rehouse(self.household(leven), self.chance.huis(self.huis[leven] if self.chance.chance(0.6) else None))

    def leave(self, leven: Life) -> None:
        self.rehouse([leven], self.chance.huis())

    def correct(self, leven: Life) -> None:
        """Correct an address: it was the house next door."""
        moment, huis = self.now(), self.huis[leven] ^ 1
        changes = dict.fromkeys(adres(self.huis[leven]), "") | adres(huis)
        for each in self.household(leven):
            each.adrescorrectie(moment, **changes)
            self.huis[each] = huis

    def emigrate(self, leven: Life) -> None:
        moment, (land, _, town) = self.now(), self.chance.pick(BUITENLAND)
        street = f"{self.chance.between(1, 200)} Via Fantasia"
        for each in self.household(leven):
            each.emigratie(moment, land, street, town)
            del self.huis[each]

    def die(self, leven: Life) -> None:
        leven.overlijden(self.now())
        del self.huis[leven]

    def rename(self, leven: Life) -> None:
        leven.naamswijziging(self.now(), *self.chance.geslachtsnaam())

    def renumber(self, leven: Life) -> None:
        spare = MAX_PERSONEN + self.number
        leven.nummerwijziging(self.now(), nummers.bsn(spare), nummers.anummer(spare))

    def naturalise(self, leven: Life) -> None:
        leven.handeling("Verkrijging Nederlandse nationaliteit", self.now(), "Registratie nationaliteit")
        leven.bron(rechtsgrondomschrijving="Koninklijk besluit tot verlening van het Nederlanderschap")
        leven.add("nationaliteit", nationaliteitCode=NEDERLANDSE, redenVerkrijgingCode="027")

    def wedding(self) -> None:
        bride, groom = self.levens[0], self.levens[1]
        if bride in self.huis and groom in self.huis:
            self.rehouse([groom], self.huis[bride])
            self.marry(groom, bride)

    def marry_outsider(self, born: int, leven: Life) -> None:
        self.marry(leven, self.outsider(self.chance.pick("VM"), born))

    def marry(self, leven: Life, partner: Life | Identiteit) -> None:
        registered = self.today >= _FIRST_PARTNERSCHAP and self.chance.chance(0.25)
        leven.huwelijk(self.now(), partner, PARTNERSCHAP if registered else HUWELIJK)
        if self.chance.chance(0.03):
            leven.deblokkeer("R1865", "De leeftijd van een partner is met de hand gecontroleerd.")
        self.maybe(0.2, self.today + 10 * _YEAR, self.today + 25 * _YEAR, self.divorce, leven)

    def divorce(self, leven: Life) -> None:
        if leven.verbintenis:
            leven.scheiding(self.now())
            self.leave(leven)
