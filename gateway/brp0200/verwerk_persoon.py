"""`verwerkPersoon`: the register sends us a newer persoonslijst."""

from datetime import datetime

from berichten.autorisatie import Autorisatie, Identity, NotAuthorised
from berichten.base import BRP, InputError, Node, datum
from berichten.brp0200 import read_persoon
from berichten.regels import VOLLEDIGBERICHT, require_deliverable_persoon
from gateway.levering.queueing import Queuer
from gateway.loading import load_personen
from gateway.store import Store


def verwerk_persoon(message: Node, store: Store, autorisatie: Autorisatie, now: datetime, identity: Identity) -> None:
    """Store the persons of a valid `lvg_synVerwerkPersoon`, and queue what their new handelingen cause.

    A conflict is taken too: it is kept for the operator, and sending it again would not help.
    """
    partij = autorisatie.partijen.get(message.findtext(f"{BRP}stuurgegevens/{BRP}zendendePartij", ""))
    if partij is None or not partij.bron or not partij.is_geldig(datum.systeemdatum(now)):
        raise NotAuthorised("the sender is not a partij with bron = true")
    # Unlike a question, this is never taken at the sender's word.
    if {oin for oin in identity if oin} != {partij.oin}:
        raise NotAuthorised(f"the request does not prove that it comes from partij {partij.code}")
    if message.findtext(f"{BRP}parameters/{BRP}soortSynchronisatie") != VOLLEDIGBERICHT:
        raise InputError("only a Volledigbericht can replace a persoonslijst", line=message.sourceline)
    nodes = message.iterfind(f"{BRP}synchronisatie/{BRP}bijgehoudenPersonen/{BRP}persoon")
    personen = (require_deliverable_persoon(read_persoon(node)) for node in nodes)
    load_personen(store, personen, Queuer(autorisatie, store.secret, now).on_change, origin=f"partij {partij.code}")
