"""The journal: a row for each message that has arrived, with where it came from and what became of it.

A row holds no personal data but the A-nummer. The content of a message is stored only while it is held.
"""

from collections import Counter
from collections.abc import Collection, Iterable
from enum import StrEnum
from typing import NamedTuple

import sqlalchemy as sa

from berichten.lo3 import CHANGES
from gateway.store.database import insert_many
from gateway.store.schema import Id, metadata

journaal = sa.Table(
    "journaal",
    metadata,
    sa.Column("id", Id, primary_key=True, autoincrement=False),
    sa.Column("aankomst", sa.BigInteger, nullable=False),
    sa.Column("ontvangen", sa.Text, nullable=False),
    sa.Column("herkomst", sa.Text, nullable=False),
    sa.Column("reeks", sa.LargeBinary, nullable=False),
    sa.Column("sleutel", sa.LargeBinary, nullable=False),
    sa.Column("gevraagd", sa.Text),
    sa.Column("bericht", sa.Text, nullable=False),
    sa.Column("vingerafdruk", sa.LargeBinary, nullable=False, index=True),
    sa.Column("stempel", sa.Text, nullable=False),
    sa.Column("versienummer", sa.Text, nullable=False),
    sa.Column("beperking", sa.Boolean),
    sa.Column("anummer", sa.Text, index=True),
    sa.Column("persoon_id", Id, index=True),
    sa.Column("uitkomst", sa.Text, nullable=False),
)
bestand = sa.Table(
    "journaal_bestand",
    metadata,
    sa.Column("naam", sa.Text, primary_key=True),
    sa.Column("eerste_bericht", sa.LargeBinary, nullable=False),
    sa.Column("reeks", sa.LargeBinary, nullable=False),
)
_row = journaal.c

MAILBOX = b"mailbox"
"""The stream of all messages from the mailbox."""


class Outcome(StrEnum):
    """What became of a message. The names are stored; the values are for the operator."""

    NEW = "new"
    CHANGED = "changed"
    SAME = "unchanged"
    OLDER = "older than the stored version"
    PARTIAL = "only a part of the stored version"
    CONFLICT = "in conflict"
    HELD = "held"
    DROPPED = "dropped"
    """The message was held, and the operator gave up on it."""


APPLIED = (Outcome.NEW, Outcome.CHANGED)
WAITING = (Outcome.CONFLICT, Outcome.HELD)
ENDINGS = {
    "applied": APPLIED,
    "repeated": (Outcome.SAME,),
    "overtaken": (Outcome.OLDER, Outcome.PARTIAL),
    "held": WAITING,
}
"""The four ways in which an arrival ends."""


def summary(outcomes: Counter[Outcome]) -> str:
    return ", ".join(f"{outcomes[outcome]} {outcome}" for outcome in Outcome if outcomes[outcome]) or "no change"


def endings(outcomes: Counter[Outcome]) -> str:
    """The outcomes, counted by the four ways in which an arrival ends."""
    return ", ".join(f"{sum(outcomes[each] for each in group)} {name}" for name, group in ENDINGS.items())


class Entry(NamedTuple):
    """One row of the journal."""

    id: int
    """The order in which messages took effect. A held message gets a new id when it is applied."""
    arrived: int
    """The order in which messages arrived."""
    ontvangen: str
    origin: str
    """The file and line, or the mailbox message, for the operator."""
    stream: bytes
    """A token that the messages of one file share, as do all from the mailbox. It is empty where that is unknown."""
    key: bytes
    """The identity of the arrival. A message with the key of an earlier one is a repeat."""
    asked: str | None
    """When we sent the question that this whole list answers."""
    bericht: str
    """The type of an LO3 message, or `BRP0200`. It is empty for a message from before the journal."""
    fingerprint: bytes
    """A hash of the content alone."""
    stamp: str
    """The time of the message's version, as LO3 writes it. It is empty if the message has none."""
    versienummer: str
    bars: bool | None
    """Whether the message says that the person has a verstrekkingsbeperking. None if it does not say."""
    anummer: str | None
    persoon_id: int | None
    outcome: Outcome

    @property
    def is_from_mailbox(self) -> bool:
        return self.stream == MAILBOX

    @property
    def is_whole_list(self) -> bool:
        return self.bericht not in CHANGES

    @property
    def ending(self) -> str:
        """One of the four `ENDINGS`, or `dropped`."""
        return next((name for name, outcomes in ENDINGS.items() if self.outcome in outcomes), self.outcome)

    @property
    def version(self) -> tuple[str, str]:
        return self.stamp, self.versienummer


def _read(db: sa.Connection, query: sa.Executable, values: dict[str, object] | None = None) -> list[Entry]:
    return [Entry._make((*row[:-1], Outcome[row[-1]])) for row in db.execute(query, values)]


def of_person(
    db: sa.Connection, persoon_id: int | None, numbers: Collection[str], limit: int | None = None, offset: int = 0
) -> list[Entry]:
    """A person's journal, newest first. It includes the messages with these A-nummers that reached nobody."""
    is_about = _row.anummer.in_(numbers) & _row.persoon_id.is_(None)
    query = journaal.select().where(is_about if persoon_id is None else is_about | (_row.persoon_id == persoon_id))
    return _read(db, query.order_by(_row.aankomst.desc()).limit(limit).offset(offset))


def _ended(*outcomes: Outcome) -> sa.ColumnElement[bool]:
    return sa.or_(*(_row.uitkomst == outcome.name for outcome in outcomes))


_BY_ID = journaal.select().where(_row.id == sa.bindparam("id"))
_WITH_CONTENT = journaal.select().where(_row.vingerafdruk.in_(sa.bindparam("all", expanding=True))).order_by(_row.id)
# `coalesce` keeps the database from walking the index of all rows without a person.
_ABOUT = journaal.select().where(
    (_row.persoon_id == sa.bindparam("persoon_id"))
    | ((_row.anummer == sa.bindparam("anummer")) & (sa.func.coalesce(_row.persoon_id, 0) == 0))
)
_TAKEN_IN = _ABOUT.where(_ended(*APPLIED, Outcome.SAME)).order_by(_row.id)
_NEWS_SINCE = _ABOUT.where(_row.id + 0 > sa.bindparam("id"), _ended(*APPLIED, *WAITING)).limit(sa.bindparam("most"))


class Journal:
    """The journal as one write transaction sees it. Rows are inserted together, so `flush` must come at the end."""

    def __init__(self, db: sa.Connection) -> None:
        self._db = db
        self._last_id: int = db.scalar(sa.select(sa.func.max(_row.id))) or 0
        self._unwritten: list[Entry] = []
        self._by_content: dict[bytes, list[Entry]] = {}

    def next_id(self) -> int:
        self._last_id += 1
        return self._last_id

    def record(self, entry: Entry) -> Entry:
        self._unwritten.append(entry)
        if entry.fingerprint in self._by_content:
            self._by_content[entry.fingerprint].append(entry)
        return entry

    def flush(self) -> None:
        insert_many(self._db, journaal, [(*entry[:-1], entry.outcome.name) for entry in self._unwritten])
        self._unwritten = []

    def settle(self, entry: Entry, outcome: Outcome, persoon_id: int | None) -> None:
        """Record what became of a message that was held."""
        self.flush()
        values = {"id": self.next_id() if outcome in APPLIED else entry.id, "persoon_id": persoon_id}
        self._db.execute(journaal.update().where(_row.id == entry.id).values(uitkomst=outcome.name, **values))
        self._by_content.pop(entry.fingerprint, None)

    def look_ahead(self, fingerprints: Iterable[bytes]) -> None:
        """Fetch in one query what `with_content` needs for a batch of messages."""
        found: dict[bytes, list[Entry]] = {fingerprint: [] for fingerprint in fingerprints}
        for entry in self._query(_WITH_CONTENT, all=list(found)):
            found[entry.fingerprint].append(entry)
        self._by_content |= found

    def with_content(self, fingerprint: bytes) -> list[Entry]:
        """The arrivals of one and the same content, oldest first."""
        if fingerprint not in self._by_content:
            self.look_ahead([fingerprint])
        return list(self._by_content[fingerprint])

    def find(self, id_: int) -> Entry:
        return self._query(_BY_ID, id=id_)[0]

    def taken_in(self, persoon_id: int, anummer: str | None) -> list[Entry]:
        """The messages about a person that were applied or changed nothing, oldest first."""
        return self._query(_TAKEN_IN, persoon_id=persoon_id, anummer=anummer)

    def news_since(self, entry: Entry, most: int) -> list[Entry]:
        """The messages about the same person that were applied or held after this one, in any order."""
        return self._query(_NEWS_SINCE, persoon_id=entry.persoon_id, anummer=entry.anummer, id=entry.id, most=most)

    def _query(self, query: sa.Executable, **values: object) -> list[Entry]:
        self.flush()
        return _read(self._db, query, values)

    def stream_of_file(self, name: str, first_message: bytes, new_stream: bytes) -> bytes:
        """The stream of a file. A file that starts with another message than last time has been overwritten.

        Such a file gets `new_stream`, as does one that is new.
        """
        has_name = bestand.c.naam == name
        known = self._db.execute(bestand.select().where(has_name)).first()
        if known and known.eerste_bericht == first_message:
            return bytes(known.reeks)
        values = {"naam": name, "eerste_bericht": first_message, "reeks": new_stream}
        self._db.execute(bestand.update().where(has_name) if known else bestand.insert(), values)
        return new_stream
