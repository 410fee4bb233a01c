"""The diensten: who asks, may they, and which persons. The server and `replay` both come through `answer`."""

import logging
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import NamedTuple

from berichten.autorisatie import Autorisatie, Identity, NotAuthorised
from berichten.base import InputError, Node, local
from berichten.brp0200 import Melding, messages
from berichten.regels import Trace
from gateway.diensten import details, following, medebewoners, zoek_persoon
from gateway.diensten.request import Refusal, Request
from gateway.limits import DEFAULT_LIMITS, Limits
from gateway.store import Store
from gateway.store.protocol import Aantekening

log = logging.getLogger(__name__)


class Operation(NamedTuple):
    run: Callable[[Request], bytes]
    writes: bool = False
    when_refused: Callable[[Request], bytes] = lambda request: b""


OPERATIONS = {
    "lvg_bvgGeefDetailsPersoon": Operation(details.geef_details_persoon),
    "lvg_bvgZoekPersoon": Operation(zoek_persoon.zoek_persoon),
    "lvg_bvgZoekPersoonOpAdres": Operation(zoek_persoon.zoek_persoon_op_adres),
    "lvg_bvgGeefMedebewoners": Operation(medebewoners.geef_medebewoners),
    "lvg_synGeefSynchronisatiePersoon": Operation(following.geef_synchronisatie_persoon, writes=True),
    "lvg_synRegistreerAfnemerindicatie": Operation(
        following.registreer_afnemerindicatie, writes=True, when_refused=following.afnemerindicatie_handeling
    ),
}


class Reply(NamedTuple):
    """`xml` may go to a partner only after `aantekeningen` are stored."""

    xml: bytes
    referentienummer: str
    meldingen: Sequence[Melding]
    aantekeningen: Sequence[Aantekening]


def answer(
    message: Node,
    store: Store,
    autorisatie: Autorisatie,
    now: datetime,
    identity: Identity,
    *,
    commit: bool = True,
    trace: Trace | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Reply:
    """Answer a request that is valid against the XSD. Without `commit` the store stays as it was."""
    name = local(message)
    operation = OPERATIONS.get(name)
    if operation is None:
        raise InputError(f"{name} is not a request that this gateway answers", line=message.sourceline)
    secret = store.secret
    with store.write(commit=commit) if operation.writes else store.read() as db:
        request = Request(message, now, identity, autorisatie, db, secret, trace, limits)
        try:
            content = operation.run(request)
        except Refusal as refusal:
            content, request.meldingen = operation.when_refused(request), list(refusal.meldingen)
        except NotAuthorised as error:
            log.warning("partij %s is not authorised: %s", request.partij, error)
            content, request.meldingen = operation.when_refused(request), [request.stuurgegevens.melding("R2343")]
    head = messages.stuurgegevens(request.referentienummer, now, cross=request.stuurgegevens.values["referentienummer"])
    xml = messages.reply(name, head, request.meldingen, content)
    return Reply(xml, request.referentienummer, request.meldingen, request.aantekeningen)
