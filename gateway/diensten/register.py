"""Finding persons at the register, for one request.

A dienst runs with a database connection, which it must not hold while the register takes its time. So a question that
has no answer yet ends the run with `Unanswered`. The request then asks it, and runs the dienst again from the start.
"""

import json
from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from berichten import lo3
from berichten.adhoc import Vraag
from berichten.autorisatie import Grant
from berichten.base import InputError
from berichten.expressies import Context
from berichten.persoon import Persoonslijst
from berichten.regels import leverbaar
from gateway.diensten.outcomes import RefusedByRegister, SearchEnded, Unanswered, Unidentified
from gateway.doorvragen import criteria
from gateway.doorvragen.client import BROKEN_OFF, TOO_MANY, WITHHELD, Client, RegisterError
from gateway.doorvragen.masker import Wanted
from gateway.store import doorgevraagd, index, personen, protocol
from gateway.store.personen import Stored

if TYPE_CHECKING:
    from gateway.diensten.request import Request


class _Answer(NamedTuple):
    result: str
    persons: list[tuple[lo3.Lijst, Persoonslijst]]


class Register:
    """The register as a source of persons for one request. What it gives has still to be judged, like a stored one."""

    searchable = criteria.RUBRIEK_OF
    """The attributes by which the register can search."""

    def __init__(self, request: "Request", client: Client, grant: Grant, wanted: Wanted) -> None:
        self._request, self._client, self._grant = request, client, grant
        self._masker = wanted.masker(grant, client.granted)
        self._answers: dict[Vraag, _Answer | RegisterError] = {}
        self._unstored: dict[int, Stored] = {}

    def ask(self, vraag: Vraag) -> None:
        """Wait for the answer to a question. A failure is raised in the next run, where the dienst can word it."""
        try:
            antwoord = self._client.ask(vraag, self._request.aside)
            self._answers[vraag] = _Answer(antwoord.resultaat.name, list(map(self._converted, antwoord.lijsten)))
        except RegisterError as error:
            self._answers[vraag] = error

    def _converted(self, lijst: lo3.Lijst) -> tuple[lo3.Lijst, Persoonslijst]:
        """Check, mend and convert a list in the same way as one that is loaded."""
        message = json.dumps({"berichtType": "La01", "plData": lijst}).encode()
        try:
            bericht = lo3.parse(lo3.json_item(message, lo3.Origin()))
            assert isinstance(bericht, lo3.Bericht)
            if lo3.silent_about(bericht.lijst):
                raise InputError("it lacks rubriek 07.70.10, so nothing tells whether the person has a bar")
            return bericht.lijst, lo3.convert(bericht.lijst, self._request.now)
        except InputError as error:
            raise RegisterError.because(f"a list in its reply cannot be used: {error.cause}") from None

    def by_number(self, column: str, number: str) -> list[Stored]:
        """The persons who have this `bsn` or `anummer`: those in the copy, or else those at the register."""
        return self._in_copy({column: number}) or self._at_register(column, number)

    def anew(self, stored: Stored) -> Stored:
        """A person as the register has them now, also if they came from the copy. Raises Unidentified."""
        if self.lijst_of(stored):
            return stored
        bsn, anummer = stored.persoonslijst.bsn, stored.persoonslijst.anummer
        found = self._at_register("bsn", bsn) if bsn else self._at_register("anummer", anummer) if anummer else []
        return self._request.only_one(found, self._grant)

    def _at_register(self, column: str, number: str) -> list[Stored]:
        """The persons whom the register has under a number. Raises RefusedByRegister if it keeps them from us.

        A partner with a population does not hear of that. The person may be outside it, which we cannot check.
        """
        element = index.BSN if column == "bsn" else index.ANUMMER
        vraag = criteria.vraag_for([index.Condition(element, [(number, number)])], self._masker)
        if vraag is None:
            return []
        try:
            answer = self._answer(vraag)
        except SearchEnded:
            raise RegisterError.because("it broke off the search for a number") from None
        if answer.result in WITHHELD and not self._grant.populatiebeperking:
            raise RefusedByRegister(answer.result)
        if any(getattr(fresh, column) != number for _, fresh in answer.persons):
            raise RegisterError.because("its reply is about somebody else than we asked for")
        return self._persons(vraag)

    def search(self, alternatives: Iterable[Iterable[index.Condition]]) -> list[Stored]:
        """The persons who may meet all the conditions of one of the alternatives. Raises SearchEnded."""
        try:
            vragen = [criteria.vraag_for(conditions, self._masker) for conditions in alternatives]
        except criteria.TooWide:
            raise SearchEnded("R2284") from None
        return list({each.id: each for vraag in vragen if vraag for each in self._persons(vraag)}.values())

    def search_as(self, vraag: Vraag) -> list[Stored]:
        """The persons that the register finds by the criteria of a partner's own `vraag`. Raises SearchEnded."""
        return self._persons(vraag._replace(masker=self._masker))

    def lijst_of(self, stored: Stored) -> lo3.Lijst | None:
        """The list that a person was made from, or None for one who came from the copy."""
        persons = (each for answer in self._answers.values() if isinstance(answer, _Answer) for each in answer.persons)
        return next((lijst for lijst, fresh in persons if fresh is stored.persoonslijst), None)

    def _answer(self, vraag: Vraag) -> _Answer:
        if vraag not in self._answers:
            raise Unanswered(vraag)
        answer = self._answers[vraag]
        if isinstance(answer, RegisterError):
            raise answer
        if answer.result in (*TOO_MANY, BROKEN_OFF):
            raise SearchEnded("R2289" if answer.result in TOO_MANY else "R2284")
        return answer

    def _persons(self, vraag: Vraag) -> list[Stored]:
        """The persons of an answer, without those whom the copy withholds and those who share a number.

        A search that the register refuses finds nobody. A fault would confirm a guess, such as a secret address.
        """
        standing = [fresh for _, fresh in self._answer(vraag).persons if personen.is_standing(fresh)]
        found = list(filter(None, map(self._identified, standing)))
        self._unstored |= {each.id: each for each in found if each.id < 0}
        counts = Counter(each.id for each in found)
        return [each for each in found if counts[each.id] == 1]

    def _identified(self, fresh: Persoonslijst) -> Stored | None:
        """The register's data under the id that we know the person by, or None if the copy withholds that person."""
        kept = self._in_copy({"bsn": fresh.bsn, "anummer": fresh.anummer})
        if not kept:
            return doorgevraagd.person(self._request.secret, fresh)
        try:
            stored = self._request.only_one(kept, self._grant)
        except Unidentified:
            return None
        if not _has_other_number(stored.persoonslijst, fresh):
            return stored._replace(persoonslijst=fresh)
        # Under this id, the protocollering and the partner's key could be about somebody else.
        if leverbaar.why_not(Context(self._request.now, persoon=fresh), self._grant):
            return None
        raise RegisterError.because(f"stored person {stored.id} has only one of the two numbers of a list in its reply")

    def _in_copy(self, numbers: dict[str, str | None]) -> list[Stored]:
        """The stored and the erased persons with any of these numbers. One whom we have stopped following is none."""
        db = self._request.db
        found = [each for column, number in numbers.items() if number for each in personen.find(db, column, number)]
        if bsn := numbers.get("bsn"):
            found += personen.by_ids(db, protocol.erased_holders_of(db, bsn))
        return list({each.id: each for each in found if not leverbaar.is_released(each.persoonslijst)}.values())

    def remember_protocolled(self) -> None:
        """Make the persons in the request's protocollering findable by their number, if the store lacks them."""
        if ids := self._unstored.keys() & {each.persoon_id for each in self._request.aantekeningen}:
            doorgevraagd.remember(self._request.store, [self._unstored[id_] for id_ in ids])


def _has_other_number(one: Persoonslijst, other: Persoonslijst) -> bool:
    pairs = (one.bsn, other.bsn), (one.anummer, other.anummer)
    return any(ours and theirs and ours != theirs for ours, theirs in pairs)
