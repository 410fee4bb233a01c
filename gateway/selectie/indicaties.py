"""SL.0.PA and SL.0.VA: placing or removing the afnemerindicaties of the selected persons."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from berichten.autorisatie import Autorisatie, Grant, SoortDienst, SoortSelectie
from berichten.regels import afnemerindicatie, leverbaar
from gateway.selectie.workers import partitions
from gateway.store import Store, personen

_BATCH = 50


def change(store: Store, autorisatie: Autorisatie, grant: Grant, ids: Sequence[int], now: datetime) -> Iterator[int]:
    """Gives how many persons are done after each short transaction. A second pass changes and sends nothing twice."""
    from gateway.levering.queueing import Queuer
    from gateway.mailbox import placements

    queuer = Queuer(autorisatie, store.secret, now)
    places = grant.dienst.soort_selectie is SoortSelectie.PLAATSING
    # R2587. A StUF application gets no result set, so it can only learn of a person from a kennisgeving.
    sends_whole = grant.dienst.volledigbericht_bij_wijziging or grant.toegang.koppelvlak == "StUF"
    for number, batch in enumerate(partitions(ids, _BATCH)):
        with store.write(exclusive="laden") as db:
            for stored in personen.by_ids(db, batch, for_update=True):
                lijst = stored.persoonslijst
                # The criterium is not tested again, but a person may have been withdrawn or have barred the partij.
                is_hidden = leverbaar.r1538_r1539_exists(lijst) or leverbaar.r1342_is_barred(lijst, grant.partij)
                is_followed = afnemerindicatie.find(lijst, grant) is not None
                if places and not is_followed and not is_hidden:  # R2588
                    personen.save_afnemerindicaties(db, stored.id, afnemerindicatie.r1408_place(lijst, grant, now))
                    if sends_whole:
                        queuer.volledigbericht(db, grant, stored, SoortDienst.PLAATSING)
                elif is_followed and not places:
                    personen.save_afnemerindicaties(db, stored.id, afnemerindicatie.r1409_remove(lijst, grant, now))
                    queuer.end_of_following(db, grant, stored)  # R2591
                    placements.follower_left(db, stored.id, now)
        yield number * _BATCH + len(batch)
