"""The StUF-BG dienst, under the authorisation of the BRP diensten. The server and `replay` come through `answer`."""

from datetime import datetime

from berichten.autorisatie import Autorisatie, Identity
from berichten.base import Node, datum
from berichten.regels import Trace
from berichten.stuf import Kop, Vraag, mending, require_version
from gateway.diensten import Reply
from gateway.limits import DEFAULT_LIMITS, Limits
from gateway.store import Store
from gateway.stuf import schema
from gateway.stuf.answering import beantwoord
from gateway.stuf.request import StufRequest, grants_of_zender


def answer(
    message: Node,
    store: Store,
    autorisatie: Autorisatie,
    now: datetime,
    identity: Identity,
    *,
    strict: bool = False,
    trace: Trace | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Reply:
    """Answer a message that has not been checked yet. Raises Fout, with the first fault in the standard's order."""
    require_version(message)
    kop = Kop.of(message)
    grants = grants_of_zender(autorisatie, kop.zender, identity, datum.systeemdatum(now))
    kop.require_supported()
    if not strict:
        message = mending.mended(message)
    schema.check(message)
    vraag, secret = Vraag(message, now), store.secret
    with store.read() as db:
        request = StufRequest(message, now, identity, autorisatie, db, secret, trace, limits, grants=grants)
        xml = vraag.answer(beantwoord(request, vraag), request.referentienummer, now)
    return Reply(xml, request.referentienummer, request.meldingen, request.aantekeningen)
