"""Which persons answer a `vraag`, and what the protocollering says of it."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from berichten.adhoc import Criterium, Refused, Vraag, Zoekopdracht, cut, left_out, parts_told
from berichten.autorisatie import Historievorm, SoortDienst, lijstrechten_of
from berichten.catalogus import made_from
from berichten.lo3 import Lijst
from berichten.regels import Historiefilter, Reason
from gateway.adhoc import narrowing
from gateway.adhoc.request import AdhocRequest
from gateway.diensten.finder import Finder, most_results, searching
from gateway.diensten.medebewoners import TESTED, VERBLIJFPLAATS_ID, Peilmoment
from gateway.diensten.outcomes import RefusedByRegister, SearchEnded, Unidentified
from gateway.doorvragen.masker import Wanted, for_lijst
from gateway.store import lo3
from gateway.store.personen import Stored
from gateway.store.protocol import Periode

_COLUMNS = {"01.01.10": "anummer", "01.01.20": "bsn"}
_DOES_NOT_LIVE_THERE = "089999"
"""As 08.83.10, this says that an onderzoek has established that the person does not live at the address."""
_NO_LIST = Reason("LO 5.3.8", "the person came as BRP0200, so there is no LO3 list to give")
_SUSPENDED = Reason("LO 5.3.8.3", "the list is suspended, so the person does not count as living at the address")
_LIVES_ELSEWHERE = Reason("LO 5.3.8.3", "an onderzoek has established that the person does not live at the address")


class Found(NamedTuple):
    """A person who may be delivered, with the whole list that the register sent."""

    stored: Stored
    lijst: Lijst


def beantwoord(request: AdhocRequest, vraag: Vraag) -> list[Lijst]:
    """What the partner gets of each person that a question is about. Raises Refused, also if there is nobody."""
    question = _Question(request, vraag)
    try:
        found = question.persons()
    except SearchEnded as ended:
        raise Refused("P32" if ended.regel == "R2289" else "T31") from None
    if not found:
        raise Refused("G33")
    return question.deliver(sorted(found, key=lambda each: each.stored.id))


class _Question:
    """A question that is well made, under the grant that allows it."""

    def __init__(self, request: AdhocRequest, vraag: Vraag) -> None:
        self.request, self.vraag, self.opdracht = request, vraag, Zoekopdracht(vraag)
        self.grant = request.authorise(self._dienst())
        self.rechten = lijstrechten_of(self.grant.bundel)
        self.opdracht.require_granted(self.rechten)
        request.may_pass_on(self.grant, self._wanted)

    def _wanted(self) -> Wanted:
        tested = {each.rubriek for each in self.opdracht.criteria}
        wanted = for_lijst(self.vraag.masker, tested, self.rechten, in_historie=self.opdracht.in_historie)
        is_by_person = self.vraag.is_adresvraag and not self.opdracht.is_by_address
        return wanted._replace(needed=wanted.needed | made_from(TESTED)) if is_by_person else wanted

    def _dienst(self) -> SoortDienst:
        if self.vraag.is_adresvraag:
            return SoortDienst.ZOEK_OP_ADRES if self.opdracht.is_by_address else SoortDienst.MEDEBEWONERS
        is_details = self.opdracht.number and self.request.has(SoortDienst.DETAILS)
        return SoortDienst.DETAILS if is_details else SoortDienst.ZOEK_PERSOON

    def persons(self) -> list[Found]:
        """Who the question is about. A number is looked up, and searched for in history only if nobody has it today."""
        number = self.opdracht.number
        holders = self._holder_of(number) if number else []
        must_search = not number or (self.opdracht.in_historie and not holders)
        if not (must_search or self.vraag.is_adresvraag):
            return holders
        with searching(self.request, self.grant) as finder:
            matches: Iterable[Found] = holders
            if must_search:
                matches = (each for _, each in finder.matching(self._candidates(finder), self._match))
            if self.opdracht.is_by_address:
                return self._at_most(filter(self._lives_there, matches), "P32")
            found = self._at_most(matches, "P32")
            return self._with_medebewoners(finder, found) if self.vraag.is_adresvraag and found else found

    def _candidates(self, finder: Finder) -> Iterable[Stored]:
        if register := self.request.register:
            return register.search_as(self.vraag._replace(is_adresvraag=self.opdracht.is_by_address))
        return finder.candidates(narrowing.conditions(self.opdracht))

    def _holder_of(self, number: Criterium) -> list[Found]:
        """The person who has a number today, or nobody. Raises Refused if that person is withheld or is no match.

        A bar is told before the other criteria are looked at, so that the result says nothing about those.
        """
        found: list[Stored] = []
        try:
            found = self.request.by_number(_COLUMNS[number.rubriek], number.pieces[0])
            match = self._match(self._from_best_source(self.request.only_one(found, self.grant)))
        except RefusedByRegister as refused:
            raise Refused(refused.result) from None
        except Unidentified as nobody:
            if nobody.regel == "R1339":
                raise Refused("H35") from None
            if found:
                raise Refused("G33") from None
            return []
        if match is None:
            raise Refused("G33")
        return [match]

    def _from_best_source(self, stored: Stored) -> Stored:
        """The person as the register has them, if the copy has no list or if their fellow residents come from there."""
        register = self.request.register
        if register and (self.vraag.is_adresvraag or not lo3.find(self.request.db, stored.id)):
            return register.anew(stored)
        return stored

    def _with_list(self, stored: Stored) -> Found | None:
        if self.request.register and (lijst := self.request.register.lijst_of(stored)):
            return Found(stored, lijst)
        found = lo3.find(self.request.db, stored.id)
        if found is None:
            self.request.withheld(stored, _NO_LIST)
        return Found(stored, found.lijst) if found else None

    def _match(self, stored: Stored) -> Found | None:
        found = self._with_list(stored)
        return found if found and self.opdracht.is_met_by(found.lijst, self.rechten) else None

    def _at_most(self, persons: Iterable[Found], result: str) -> list[Found]:
        """The persons, or this result as soon as there are too many (LO A.3.2.2)."""
        most = most_results(self.grant)
        found = list(islice(persons, most + 1))
        if len(found) > most:
            raise Refused(result)
        return found

    def _lives_there(self, person: Found) -> bool:
        inschrijving, adres = (person.lijst.get(categorie, [{}])[0] for categorie in ("c07", "c08"))
        reason = None
        if inschrijving.keys() & {"e6710", "e6720"}:
            reason = _SUSPENDED
        elif adres.get("e8310") == _DOES_NOT_LIVE_THERE and "e8330" not in adres:
            reason = _LIVES_ELSEWHERE
        return not self.request.withheld(person.stored, reason)

    def _with_medebewoners(self, finder: Finder, persons: list[Found]) -> list[Found]:
        """Those of the persons who live at their address, and all who live there with them (LO 5.3.8.3)."""
        only_current = replace(self.grant.rechten, materiele_historie=frozenset())
        today = Peilmoment(only_current, self.request.today, self.request.now)
        everybody: dict[int, Found] = {}
        for person in filter(self._lives_there, persons):
            if person.stored.id not in everybody:
                others = today.bewoners(finder, today.adres(person.stored), VERBLIJFPLAATS_ID)
                household = self._at_most(filter(self._lives_there, filter(None, map(self._with_list, others))), "P36")
                everybody |= {each.stored.id: each for each in (person, *household)}
        if not everybody:
            raise Refused("Z37")
        return self._at_most(everybody.values(), "P32")

    def deliver(self, found: list[Found]) -> list[Lijst]:
        """Cut each list to what was asked, and note the protocollering."""
        request, masker = self.request, self.vraag.masker
        lijsten = [cut(each.lijst, masker, self.rechten) for each in found]
        for person in found if request.trace else ():
            for reason in left_out(person.lijst, masker, self.rechten):
                request.withheld(person.stored, reason)
        vorm = Historievorm.MATERIEEL if self.vraag.asks_history else Historievorm.GEEN
        periode = Periode.of(Historiefilter(vorm, request.today, request.now), request.now)
        request.record(self.grant, [each.stored for each in found], periode, delen=map(parts_told, lijsten))
        return lijsten
