"""The functions that a program calls to get a message without a gateway."""

import os
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime

from berichten import brp0200, lo3
from berichten.autorisatie import Grant, NotAuthorised
from berichten.base import InputError, NoPersonsError, datum
from berichten.brp0200 import messages
from berichten.catalogus import PERSOON
from berichten.expressies import Context
from berichten.persoon import Persoonslijst, Voorkomen
from berichten.pipeline import Pipeline, Uitleg, uitleggen
from berichten.regels import VOLLEDIGBERICHT, Historiefilter, Trace, Withheld, leverbaar


def read_personen(
    source: str | os.PathLike[str] | bytes,
    progress: Callable[[int], object] | None = None,
    *,
    received: datetime | None = None,
) -> Iterator[Persoonslijst]:
    """Read the persons of a BRP0200 or LO3 file, given by path or content.

    `progress` hears the size of each piece read.

    LO3 persons count as known since `received`, by default now.
    """
    return _read_personen(source, progress, received or datetime.now(UTC))


def _read_personen(
    source: str | os.PathLike[str] | bytes, progress: Callable[[int], object] | None, received: datetime
) -> Iterator[Persoonslijst]:
    with lo3.opened(source) as (file, name):
        if lo3.is_lo3(file.peek(), name):
            found = _converted(lo3.parse_each(lo3.split_file(file, name, progress)), received)
        else:
            found = brp0200.read_each(file, None if name is None else source, progress)
        for each in found:
            if isinstance(each, InputError):
                raise each
            yield each


def _converted(
    berichten: Iterable[lo3.Bericht | InputError], received: datetime
) -> Iterator[Persoonslijst | InputError]:
    for bericht in berichten:
        if isinstance(bericht, InputError):
            yield bericht
        elif bericht.is_change:  # To pass over it would give a person who is out of date.
            cause = f"a {bericht.soort} holds no full person; `brp-gateway load` applies it to one"
            yield NoPersonsError(*bericht.origin.error(cause).args)
        else:
            try:
                yield lo3.convert(bericht.lijst, received)
            except InputError as error:
                yield bericht.origin.error(error.cause)


def volledigbericht(
    persoonslijst: Persoonslijst, grant: Grant, now: datetime, *, historiefilter: Historiefilter | None = None
) -> bytes | None:
    """Write the `lvg_synVerwerkPersoon` with all that the grant shows of a person, or give None if none may go."""
    beeld = beeld_of(persoonslijst, grant, now, historiefilter)
    if beeld is None:
        return None
    handeling = messages.handeling_on_request("Synchronisatie persoon", grant, now)
    personen, nummer = [messages.persoon(beeld, persoonslijst)], messages.new_referentienummer()
    return messages.DECLARATION + messages.verwerk_persoon(grant, VOLLEDIGBERICHT, handeling, personen, nummer, now)


def explain(
    persoonslijst: Persoonslijst, grant: Grant, now: datetime, *, historiefilter: Historiefilter | None = None
) -> list[Uitleg]:
    """List all that `volledigbericht` leaves out, each with its rule.

    This is for an operator, never for the partner.
    """
    withheld: list[Withheld] = []
    beeld_of(persoonslijst, grant, now, historiefilter, withheld.append)
    return uitleggen(withheld)


def beeld_of(
    persoonslijst: Persoonslijst,
    grant: Grant,
    now: datetime,
    historiefilter: Historiefilter | None,
    trace: Trace | None = None,
) -> Voorkomen | None:
    if obstacle := grant.obstacle(datum.systeemdatum(now)):
        raise NotAuthorised(obstacle)
    if reason := leverbaar.why_not(Context(now, persoon=persoonslijst), grant):
        if trace:
            trace(Withheld(PERSOON, persoonslijst, reason))
        return None
    return Pipeline(grant.rechten, historiefilter=historiefilter).apply(persoonslijst, trace)
