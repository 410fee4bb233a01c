"""`verwerkPersoon`: the register sends us a newer persoonslijst."""

from contextlib import suppress
from datetime import datetime

from berichten.autorisatie import Autorisatie, Identity, NotAuthorised
from berichten.base import BRP, InputError, Node, datum
from berichten.brp0200 import read_persoon, salvaged
from berichten.regels import VOLLEDIGBERICHT, require_deliverable_persoon
from gateway.levering.queueing import Queuer
from gateway.loading import load_personen
from gateway.store import Store

_PERSONS = f"{BRP}synchronisatie/{BRP}bijgehoudenPersonen/{BRP}persoon"


def verwerk_persoon(message: Node, store: Store, autorisatie: Autorisatie, now: datetime, identity: Identity) -> None:
    """Store the persons of a valid `lvg_synVerwerkPersoon`, and queue what their new handelingen cause.

    A conflict is taken too: it is kept for the operator, and sending it again would not help.
    """
    origin = _origin(message, autorisatie, now, identity)
    try:
        if message.findtext(f"{BRP}parameters/{BRP}soortSynchronisatie") != VOLLEDIGBERICHT:
            raise InputError("only a Volledigbericht can replace a persoonslijst", line=message.sourceline)
        personen = (require_deliverable_persoon(read_persoon(node)) for node in message.iterfind(_PERSONS))
        load_personen(store, personen, Queuer(autorisatie, store.secret, now).on_change, origin=origin)
    except InputError:
        take_bars(message, store, autorisatie, now, identity)
        raise


def take_bars(message: Node, store: Store, autorisatie: Autorisatie, now: datetime, identity: Identity) -> None:
    """Let the verstrekkingsbeperkingen of a refused `lvg_synVerwerkPersoon` count, if it does come from a bron."""
    with suppress(NotAuthorised):
        origin = _origin(message, autorisatie, now, identity)
        on_change = Queuer(autorisatie, store.secret, now).on_change
        load_personen(store, map(salvaged, message.iterfind(_PERSONS)), on_change, origin=origin, only_bars=True)


def _origin(message: Node, autorisatie: Autorisatie, now: datetime, identity: Identity) -> str:
    """Name the sender for the journal. Raises NotAuthorised unless it proves to be a bron."""
    partij = autorisatie.partijen.get(message.findtext(f"{BRP}stuurgegevens/{BRP}zendendePartij", ""))
    if partij is None or not partij.bron or not partij.is_geldig(datum.systeemdatum(now)):
        raise NotAuthorised("the sender is not a partij with bron = true")
    # Unlike a question, this is never taken at the sender's word.
    if {oin for oin in identity if oin} != {partij.oin}:
        raise NotAuthorised(f"the request does not prove that it comes from partij {partij.code}")
    return f"partij {partij.code}"
