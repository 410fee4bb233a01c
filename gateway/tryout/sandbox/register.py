"""Plays the national register behind a stand-in mailbox, with the LO3 lists of a store as its persons.

Its one afnemer may have every rubriek. Whom it may have is up to a `Rights`.
"""

from collections.abc import Callable, Collection, Iterator
from datetime import datetime
from typing import Any, NamedTuple

import sqlalchemy as sa

from berichten import lo3
from berichten.autorisatie import Grant
from berichten.base import InputError, datum
from berichten.expressies import Context
from berichten.persoon import Persoonslijst
from berichten.regels import leverbaar
from gateway.store import Store, personen
from gateway.store import lo3 as lo3_store
from gateway.tryout.sandbox.mailbox import Mailbox

Inhoud = dict[str, Any]
RUBRIEKEN = [
    lo3.rubriek(name, element, historical=historical)
    for name, categorie in lo3.CATEGORIEEN.items()
    for historical in ((False, True) if categorie.has_history else (False,))
    for element in categorie.elementen
]
"""What the afnemer can ask for to get a list anew."""
_REFUSALS = {"Ap01": "Af01", "Av01": "Af11", "Hq01": "Hf01"}
_NUMBERS = {"e0110": "anummer", "e0120": "bsn"}
_HISTORIE = "historie"


class _Version(NamedTuple):
    revisie: int
    lijst: lo3.Lijst


class Rights(NamedTuple):
    """The afnemer's authorisation at one moment. Without a grant it has none."""

    grant: Grant | None
    now: datetime

    def foutreden(self, persoonslijst: Persoonslijst | None) -> str | None:
        """Why an Ap01 or Hq01 about this person, or about nobody, is not allowed (LO 5.3.4 and 5.3.6)."""
        if not self.grant or self.grant.obstacle(datum.systeemdatum(self.now)):
            return "X"
        if not persoonslijst:
            return None
        if leverbaar.r1342_is_barred(persoonslijst, self.grant.partij):
            return "H"
        return "R" if leverbaar.r2059_outside(Context(self.now, persoonslijst), self.grant) else None


class Register:
    """The register's side of a mailbox. Call `work` before the afnemer lists its messages."""

    def __init__(self, store: Store, mailbox: Mailbox, rights: Callable[[], Rights] | None = None) -> None:
        """Set up a register. Without `rights`, the afnemer may have everybody."""
        self.store, self.mailbox, self._rights = store, mailbox, rights
        self.followed: dict[int, _Version] = {}
        """The persons who have the afnemersindicatie, by id, each as the afnemer last heard of them."""
        self._answered: set[str] = set()

    def work(self) -> None:
        """Send the changes of the followed persons, and answer the questions. A repeated question is ignored."""
        with self.mailbox.guard, self.store.snapshot() as db:
            self._send_changes(db)
            while self.mailbox.sent:
                message = self.mailbox.sent.pop(0)
                bericht_id, soort = message.kenmerken["berichtId"], message.inhoud["berichtType"]
                if soort in _REFUSALS and bericht_id not in self._answered:
                    self._answered.add(bericht_id)
                    self.mailbox.put(self._answer(db, message.inhoud), verwijzingBerichtId=bericht_id)

    def _send_changes(self, db: sa.Connection) -> None:
        row = personen.persoon.c
        for id_, revisie in db.execute(sa.select(row.id, row.revisie)).all() if self.followed else ():
            told = self.followed.get(id_)
            if told and told.revisie != revisie and (lijst := _lijst(db, id_)):
                self.followed[id_] = _Version(revisie, lijst)
                for inhoud in changes(told.lijst, lijst):
                    self.mailbox.put(inhoud)

    def _answer(self, db: sa.Connection, question: Inhoud) -> Inhoud:
        given = {_NUMBERS[key]: value for key, value in lo3.only(question["plData"], "c01").items() if key in _NUMBERS}
        found = [
            (stored, _Version(stored.revisie, lijst))
            for stored in (personen.find(db, *next(iter(given.items()))) if given else ())
            if all(getattr(stored.persoonslijst, name) == value for name, value in given.items())
            and (personen.is_standing(stored.persoonslijst) or stored.id in self.followed)
            and (lijst := _lijst(db, stored.id))
        ]
        soort, person = question["berichtType"], found[0][0].persoonslijst if len(found) == 1 else None
        if self._rights and soort != "Av01" and (foutreden := self._rights().foutreden(person)):
            return _refusal(question, foutreden)
        if not person:
            return _refusal(question, "U" if found else "G")
        id_, version = found[0][0].id, found[0][1]
        if soort == "Hq01":
            return _whole("Ha01", version.lijst) | {"plData": _cut(version.lijst, set(question["rubrieken"]))}
        if (id_ in self.followed) == (soort == "Ap01"):
            return _refusal(question, "I", _anummer(version.lijst))
        if soort == "Av01":
            del self.followed[id_]
            return {"berichtType": "Null"}
        self.followed[id_] = version
        return _whole("Ag01", version.lijst)


def _lijst(db: sa.Connection, persoon_id: int) -> lo3.Lijst | None:
    """A person's list without its version (07.80). The real register raises that with each change; a file may not."""
    stored = lo3_store.find(db, persoon_id)
    if not stored:
        return None
    inschrijving = {key: value for key, value in lo3.only(stored.lijst, "c07").items() if not key.startswith("e80")}
    return {name: stacks for name, stacks in (stored.lijst | {"c07": [inschrijving]}).items() if any(stacks)}


def _refusal(question: Inhoud, foutreden: str, anummer: str = "0000000000") -> Inhoud:
    head = {"berichtType": _REFUSALS[question["berichtType"]], "foutreden": foutreden, "gemeente": "0000"}
    return head | {"aNummer": anummer} | {key: question[key] for key in ("rubrieken", "plData") if key in question}


def _whole(soort: str, lijst: lo3.Lijst) -> Inhoud:
    inschrijving = lo3.only(lijst, "c07")
    status, datum = inschrijving.get("e6720", "A"), inschrijving.get("e6710", "00000000")
    return {"berichtType": soort, "status": status, "datum": datum, "plData": lijst}


def _cut(lijst: lo3.Lijst, rubrieken: Collection[str]) -> lo3.Lijst:
    def asked(name: str, row: lo3.Rij, *, historical: bool) -> lo3.Rij:
        numbers = {key: lo3.rubriek(name, key, historical=historical).replace(".", "") for key in _without_history(row)}
        return {key: row[key] for key, number in numbers.items() if number in rubrieken}

    result: lo3.Lijst = {}
    for name, stacks in lijst.items():
        for stack in stacks:
            history = [old for row in stack.get(_HISTORIE, ()) if (old := asked(name, row, historical=True))]
            if shown := asked(name, stack, historical=False) | ({_HISTORIE: history} if history else {}):
                result.setdefault(name, []).append(shown)
    return result


def changes(old: lo3.Lijst, new: lo3.Lijst) -> Iterator[Inhoud]:
    """The messages that tell a follower of a new version. An Ag31 goes if no Gv01 can say it (LO 3.3.5.1)."""
    if lo3.only(new, "c07").get("e6720") == "F":
        opschorting = {key: lo3.only(new, "c07").get(key, "") for key in ("e6710", "e6720")}
        yield {"berichtType": "Ng01", "plData": {"c01": [{"e0110": _anummer(old)}], "c07": [opschorting]}}
        return
    if _anummer(old) != _anummer(new):
        head = {"aNummer": _anummer(new), "datumGeldigheid": lo3.only(new, "c01").get("e8510", "00000000")}
        yield {"berichtType": "Wa11", **head, "plData": {"c01": [{"e0110": _anummer(old)}]}}
        yield _whole("Ag31", new)
        return
    data = {name: steps for name in lo3.CATEGORIEEN if (steps := _steps(old.get(name, []), new.get(name, [])))}
    if data and _gives(old, lo3.Bericht("Gv01", data, anummer=_anummer(old)), new):
        yield {"berichtType": "Gv01", "aNummer": _anummer(old), "plData": data}
    elif old != new:
        yield _whole("Ag31", new)


def _steps(old: list[lo3.Rij], new: list[lo3.Rij]) -> list[lo3.Rij]:
    """The new and the old values of each stack that has changed, on the guess that the stacks keep their order."""
    before, after = [*map(_without_history, old)], [*map(_without_history, new)]
    gone, come = [row for row in before if row not in after], [row for row in after if row not in before]
    size = max(len(gone), len(come))
    return [
        dict.fromkeys(was, "") | now | {_HISTORIE: [dict.fromkeys(now, "") | was]}
        for was, now in zip([{}] * (size - len(gone)) + gone, come + [{}] * (size - len(come)), strict=True)
    ]


def _gives(old: lo3.Lijst, change: lo3.Bericht, new: lo3.Lijst) -> bool:
    """Whether a change turns the current rows of one list into those of the other."""

    def rows(lijst: lo3.Lijst) -> list[tuple[str, list[tuple[str, str]]]]:
        return sorted((name, sorted(_without_history(row).items())) for name in lijst for row in lijst[name])

    try:
        return rows(lo3.apply_change(old, change)) == rows(new)
    except InputError:
        return False


def _without_history(stack: lo3.Rij) -> lo3.Rij:
    return {key: value for key, value in stack.items() if key != _HISTORIE}


def _anummer(lijst: lo3.Lijst) -> str:
    return str(lo3.only(lijst, "c01").get("e0110", ""))
