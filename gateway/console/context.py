"""What every page needs: the store, the operator and the log, and the fields of a form."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar
from urllib.parse import urlencode

from flask import current_app, g, render_template, request

from berichten.autorisatie import Autorisatie, Grant
from berichten.base import NEDERLAND, BrpError, Cause, cause_of, causes
from gateway.console.codes import Codes
from gateway.sleutels import Masker
from gateway.store import Store, StoreError, beheerders, tabellen

PAGE = 50
_DUTCH = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})(?:,? +(\d\d?)[:.](\d\d)(:\d\d(?:\.\d+)?)?)?")
_FIELDS = {"taak.datum": "datum", "taak.dienst": "dienst", "account.password": "nieuw"}
"""The field of a form that an error is about, by its code without the last part."""
Row = TypeVar("Row")


@dataclass(frozen=True)
class Console:
    store: Store
    autorisatie: Callable[[], Autorisatie]
    """Gives the version of the authorisation that is in force."""
    autorisatie_file: Path
    selecties: Path
    """Each task that is run from the console gets a folder here."""
    release_tasks: bool = False
    """Whether a planned task waits until a second account releases it."""
    password_warning: Callable[[], str | None] = lambda: None
    """Gives the warning that our password for the register is about to expire, if it is."""


class Onjuist(BrpError):
    """A mistake or a refusal, told in Dutch, with the field that it is about. Any other BrpError is in English."""

    def __init__(self, tekst: str, veld: str | None = None) -> None:
        super().__init__(tekst)
        self.veld = veld

    @classmethod
    def of(cls, error: BrpError, veld: str | None = None) -> "Onjuist":
        if isinstance(error, Onjuist):
            return error
        cause = cause_of(error)
        kind = cause.code.rpartition(".")[0] if isinstance(cause, Cause) else ""
        return cls(causes.in_dutch(cause), veld or _FIELDS.get(kind))


class Vraag(NamedTuple):
    """What is asked before something that cannot be undone."""

    titel: str
    gevolg: str
    knop: str
    met_reden: bool = False


def console() -> Console:
    found: Console = current_app.extensions["console"]
    return found


def now() -> datetime:
    return datetime.now(UTC)


def codes() -> Codes:
    if "codes" not in g:
        with console().store.read() as db:
            g.codes = Codes(tabellen.namen(db), console().autorisatie().partijen)
    found: Codes = g.codes
    return found


@contextmanager
def showing_errors() -> Iterator[None]:
    """Catch a refusal. The page that `render` then makes tells it, at the top and at its field."""
    try:
        yield
    except StoreError:
        raise
    except BrpError as error:
        g.fout = Onjuist.of(error)


def render(template: str, **values: object) -> tuple[str, int]:
    return render_template(template, **values), 422 if "fout" in g else 200


def record(handeling: str, onderwerp: str | None = None, personen: Collection[int | None] = ()) -> None:
    """Write a line in the log. Do so before showing or changing anything: what cannot be logged does not happen."""
    with console().store.write() as db:
        beheerders.record(db, g.beheerder, handeling, now(), onderwerp, personen)


@contextmanager
def change(handeling: str, onderwerp: str, personen: Collection[int] = ()) -> Iterator[None]:
    """Log a change before it is made, and once more if it is then refused."""
    record(handeling, onderwerp, personen)
    try:
        yield
    except BrpError:
        record(f"{handeling}: niet gelukt", onderwerp, personen)
        raise


def unmasked(keys: Iterable[str], partij: str) -> list[int]:
    """The persons behind the keys that a partij got, also those that have expired."""
    masker = Masker(console().store.secret, partij, datetime.fromtimestamp(0, UTC))
    return [found[0] for key in keys if (found := masker.unmask(key) or masker.unmask_lasting(key)) and found[0] > 0]


def field(name: str) -> str:
    """Read a field of the form. Control characters become spaces, because PostgreSQL takes no NUL."""
    return "".join(letter if letter.isprintable() else " " for letter in request.values.get(name, "")).strip()


def number(name: str, *, may_be_negative: bool = False) -> int | None:
    text = field(name)
    if text and not re.fullmatch("[0-9]{1,15}|-[0-9]{1,18}" if may_be_negative else "[0-9]{1,15}", text):
        raise Onjuist(f"{name.capitalize()}: schrijf een nummer.", name)
    return int(text) if text else None


def moment(name: str, label: str, example: str = "31-01-2016 14:30") -> datetime | None:
    """Read a moment as the Dutch write it, or in ISO 8601. Without an offset it is Dutch time."""
    text = field(name)
    if not text:
        return None
    if dutch := _DUTCH.fullmatch(text):
        day_, month, year, hour, minute, rest = dutch.groups("")
        text = f"{year}-{month:0>2}-{day_:0>2}T{hour:0>2}:{minute:0>2}{rest}"
    try:
        found = datetime.fromisoformat(text)
    except ValueError:
        found = None
    if found is None or not 1000 <= found.year < 3000:
        raise Onjuist(f"{label}: schrijf een bestaande datum, zoals {example}.", name)
    return found if found.tzinfo else found.replace(tzinfo=NEDERLAND)


def day(name: str, label: str) -> date | None:
    found = moment(name, label, "31-01-2016")
    return found.date() if found else None


def peilmomenten() -> tuple[date | None, datetime | None]:
    return day("materieel", "Peilmoment materieel"), moment("formeel", "Peilmoment formeel")


def key_of(grant: Grant) -> str:
    return f"{grant.dienst.id}-{grant.toegang.id}"


def grant_by_key(key: str) -> Grant | None:
    return next((grant for grant in console().autorisatie().grants if key_of(grant) == key), None)


def chosen_grant() -> Grant | None:
    grant = grant_by_key(field("dienst"))
    if field("dienst") and not grant:
        raise Onjuist("Deze dienst staat niet in het autorisatiebestand.", "dienst")
    return grant


@dataclass
class Page(Generic[Row]):
    rows: Sequence[Row]
    number: int
    has_more: bool


def page(fetch: Callable[[int, int], Sequence[Row]]) -> Page[Row]:
    """Fetch the page of rows that is asked for. `fetch` takes a limit and an offset."""
    asked = number("pagina") or 1
    rows = fetch(PAGE + 1, (asked - 1) * PAGE)
    return Page(rows[:PAGE], asked, len(rows) > PAGE)


def page_url(asked: int) -> str:
    return "?" + urlencode({**request.args.to_dict(), "pagina": asked})
