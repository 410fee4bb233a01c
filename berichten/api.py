"""The functions that a program calls to get a message without a gateway."""

from datetime import datetime

from berichten import datum, messages
from berichten.autorisatie import Grant, NotAuthorised
from berichten.catalogus import PERSOON
from berichten.expressies import Context
from berichten.persoonslijst import Persoonslijst
from berichten.pipeline import Pipeline
from berichten.regels import leverbaar
from berichten.regels.historiefilter import Historiefilter
from berichten.regels.levering import VOLLEDIGBERICHT
from berichten.regels.regel import Trace, Withheld


def volledigbericht(
    persoonslijst: Persoonslijst, grant: Grant, now: datetime, *, historiefilter: Historiefilter | None = None
) -> bytes | None:
    """The `lvg_synVerwerkPersoon` with all that the grant shows of a person, or None if it may not be delivered."""
    return bericht_of(persoonslijst, grant, now, historiefilter, None)


def bericht_of(
    persoonslijst: Persoonslijst,
    grant: Grant,
    now: datetime,
    historiefilter: Historiefilter | None,
    trace: Trace | None,
) -> bytes | None:
    if obstacle := grant.obstacle(datum.systeemdatum(now)):
        raise NotAuthorised(obstacle)
    if reason := leverbaar.why_not(Context(now, persoon=persoonslijst), grant):
        if trace:
            trace(Withheld(PERSOON, persoonslijst, reason))
        return None
    beeld = Pipeline(grant.rechten, historiefilter=historiefilter).apply(persoonslijst, trace)
    if beeld is None:
        return None
    handeling = messages.handeling_on_request("Synchronisatie persoon", grant, now)
    personen = [messages.persoon(beeld, persoonslijst)]
    message = messages.verwerk_persoon(
        grant, VOLLEDIGBERICHT, handeling, personen, messages.new_referentienummer(), now
    )
    return messages.DECLARATION + message
