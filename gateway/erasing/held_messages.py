"""Takes what the register has erased out of the messages that are held about that person.

A message that holds any of it is cut down to its numbers and its bar. It stays held, so that neither the bar nor the
fact that something came is lost, and loading ends it once that is safe.
"""

from collections import defaultdict

import sqlalchemy as sa
from msgspec.structs import replace

from berichten import lo3
from berichten.catalogus import HANDELING
from berichten.persoon import Persoonslijst, Voorkomen, blob, content
from gateway.erasing.person import Subject, numbers_of
from gateway.store import held
from gateway.store.personen import Stored
from gateway.store.staged import Staged

_FAULT = "it held data that the register has erased"
_NUMBERS = "identificatienummers"
_TELLS_WHOSE_BAR = {_NUMBERS, "nummerverwijzing", "geboorte"}
_TRAITS = (("samengesteldeNaam", "voornamen"), ("samengesteldeNaam", "geslachtsnaamstam"), ("geboorte", "datum"))
_BOOKKEEPING = (HANDELING.tag, "afgeleidAdministratief")

_Value = tuple[str, str, str]
"""The tag of a part of a person, and an attribute in or below that part with its value."""


def clear(db: sa.Connection, stored: Stored, rest: Persoonslijst, fresh: Persoonslijst, *, is_everything: bool) -> None:
    """Cut down each held message with a value that a person had, and has neither in what is left nor in the news."""
    person, only_theirs = stored.persoonslijst, Subject.of(db, stored).numbers
    erased = _values(person) - _values(rest) - _values(fresh)
    erased_by_part = defaultdict(set)
    for tag, _, value in erased:
        erased_by_part[tag].add(value)

    for message in held.about(db, only_theirs | numbers_of(person) | numbers_of(fresh)):
        staged = Staged.unpack(held.inhoud(db, message.id))
        if staged.change:
            is_theirs = is_everything and message.anummer in only_theirs and staged.soort != "Ng01"
            if is_theirs or lo3.names_erased(staged.change.lijst, erased_by_part):
                held.replace_content(db, message.id, cut_down_change(staged))
        elif _may_be_theirs(staged.persoonslijst(), person):
            if is_everything:
                held.replace_content(db, message.id, _with_one_number(staged))
            elif not erased.isdisjoint(_values(staged.persoonslijst())):
                held.replace_content(db, message.id, staged.with_only(_TELLS_WHOSE_BAR, _FAULT))


def cut_down_change(staged: Staged) -> Staged:
    """Give a change that has only the A-nummer and the bar of this one, and that never fits."""
    lijst = {"c07": [{"e7010": "7"}]} if staged.change and staged.change.has_bar else {}
    return replace(staged, change=lo3.Bericht(staged.soort, lijst, anummer=staged.anummer, fault=_FAULT), fault=_FAULT)


def _with_one_number(staged: Staged) -> Staged:
    """Cut a whole list down to its bar and its A-nummer, or else its BSN."""
    number = {"administratienummer": staged.anummer} if staged.anummer else {"burgerservicenummer": staged.bsn or ""}
    bars = staged.with_only((), _FAULT)
    person = Persoonslijst({"soortCode": "I"}, {_NUMBERS: [Voorkomen(number)], **bars.persoonslijst().delen})
    return replace(bars, persoon=blob.pack(person), bsn=None if staged.anummer else staged.bsn, oud_anummer=None)


def _values(person: Persoonslijst) -> set[_Value]:
    rows = ((tag, row) for tag in person.delen if tag not in _BOOKKEEPING for row in person.rows(tag))
    return {(tag, *value) for tag, row in rows for each in row.flatten() for value in content(each.waarden)}


def _may_be_theirs(incoming: Persoonslijst, person: Persoonslijst) -> bool:
    """Tell whether a list with a person's number may be theirs. It cannot if all of its name and birth differs."""
    theirs, ours = (
        {(name, row.waarden[name].casefold()) for tag, name in _TRAITS for row in each.rows(tag) if name in row.waarden}
        for each in (incoming, person)
    )
    return not (theirs and ours and theirs.isdisjoint(ours))
