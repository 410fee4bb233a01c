"""The functions that a program calls to get a message without a gateway."""

from datetime import datetime

from berichten.autorisatie import Grant, NotAuthorised
from berichten.base import datum
from berichten.brp0200 import messages
from berichten.catalogus import PERSOON
from berichten.expressies import Context
from berichten.persoon import Persoonslijst, Voorkomen
from berichten.pipeline import Pipeline, Uitleg, uitleggen
from berichten.regels import VOLLEDIGBERICHT, Historiefilter, Trace, Withheld, leverbaar


def volledigbericht(
    persoonslijst: Persoonslijst, grant: Grant, now: datetime, *, historiefilter: Historiefilter | None = None
) -> bytes | None:
    """The `lvg_synVerwerkPersoon` with all that the grant shows of a person, or None if it may not be delivered."""
    beeld = beeld_of(persoonslijst, grant, now, historiefilter)
    if beeld is None:
        return None
    handeling = messages.handeling_on_request("Synchronisatie persoon", grant, now)
    personen, nummer = [messages.persoon(beeld, persoonslijst)], messages.new_referentienummer()
    return messages.DECLARATION + messages.verwerk_persoon(grant, VOLLEDIGBERICHT, handeling, personen, nummer, now)


def explain(
    persoonslijst: Persoonslijst, grant: Grant, now: datetime, *, historiefilter: Historiefilter | None = None
) -> list[Uitleg]:
    """All that `volledigbericht` leaves out, each with its rule. This is for an operator, never for the partner."""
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
