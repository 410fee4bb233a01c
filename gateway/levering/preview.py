"""The messages that one handeling causes for one dienst, without an outbox: what `deliver` shows."""

from collections.abc import Iterator, Sequence
from datetime import datetime

import sqlalchemy as sa

from berichten.autorisatie import Grant, SoortDienst
from berichten.base import BrpError, datum
from berichten.brp0200 import messages, persoon_for
from berichten.catalogus import PERSOON
from berichten.persoon import numeric
from berichten.regels import Besluit, Reason, Trace, Wijziging, Withheld, afnemerindicatie, levering, persoonsbeeld
from gateway.levering.koppelvlak import Aanleiding, Levering
from gateway.levering.stuf import Stuf
from gateway.sleutels import Masker
from gateway.store import Store, personen
from gateway.store.personen import Stored


def berichten_of(
    among: Sequence[Stored], handeling: str, grant: Grant, masker: Masker, now: datetime, trace: Trace | None = None
) -> dict[str, bytes]:
    """Write the Mutatiebericht and the Volledigbericht, if any, by those names. Every person counts as followed."""
    written: dict[str, list[messages.Persoon]] = {levering.MUTATIEBERICHT: [], levering.VOLLEDIGBERICHT: []}
    for _, stored, wijziging, besluit in _decided(among, handeling, grant, now, trace):
        nummer = len(written[besluit.soort]) + 1  # A gap would tell of a person who is withheld.
        if persoon := persoon_for(besluit, wijziging, grant, nummer, masker.sleutels(stored.id, stored.stempel), trace):
            written[besluit.soort].append(persoon)
    return {
        soort: messages.verwerk_persoon(grant, soort, wijziging.handeling, found, messages.new_referentienummer(), now)
        for soort, found in written.items()
        if found  # R1990
    }


def kennisgevingen_of(
    store: Store, handeling: str, grant: Grant, now: datetime, trace: Trace | None
) -> dict[str, bytes]:
    """An npsLk01 for each person of whom there is something to tell, by a name for its file."""
    found, secret = dict[str, bytes](), store.secret
    with store.read() as db:
        for nummer, stored, wijziging, besluit in _decided(everyone(db), handeling, grant, now, trace):
            decided = Levering(grant, stored, Aanleiding.HANDELING, besluit, wijziging, now, secret, trace)
            if bericht := Stuf().write(db, decided):
                found[f"npsLk01-{nummer}"] = bericht.xml
    return found


def everyone(db: sa.Connection) -> list[Stored]:
    return personen.stored(db.execute(personen.SELECT))


def newest_handeling(among: Sequence[Stored]) -> str:
    """The key of the latest handeling. A user cannot name one that came from LO3, whose key is new each time."""
    moments = {key: moment for each in among for key, moment in persoonsbeeld.moments(each.persoonslijst).items()}
    if not moments:
        raise BrpError("none of the persons has an administratieve handeling")
    return max(moments, key=moments.__getitem__)


def _decided(
    among: Sequence[Stored], handeling: str, grant: Grant, now: datetime, trace: Trace | None
) -> Iterator[tuple[int, Stored, Wijziging, Besluit]]:
    """The persons about whom the handeling causes a message, each with its place among those that it touches."""
    if grant.dienst.soort not in levering.DIENSTEN:
        raise BrpError(f"dienst {grant.dienst.id} is a '{grant.dienst.soort}', which delivers no changes")
    touched = [each for each in among if persoonsbeeld.find_handeling(each.persoonslijst, handeling)]
    if not touched:
        raise BrpError(f"none of the persons has the administratieve handeling {handeling}")
    touched.sort(key=lambda each: numeric(each.persoonslijst.waarden.get("objectSleutel", "")))  # R1568
    obstacle = grant.obstacle(datum.systeemdatum(now))
    for nummer, stored in enumerate(touched, 1):
        wijziging = Wijziging(stored.persoonslijst, handeling)
        indicatie = afnemerindicatie.find(stored.persoonslijst, grant)
        if grant.dienst.soort is SoortDienst.AFNEMERINDICATIE:
            indicatie = indicatie or {}
        besluit = Reason("R2057", obstacle) if obstacle else levering.besluit(wijziging, grant, indicatie, now)
        if isinstance(besluit, Besluit):
            yield nummer, stored, wijziging, besluit
        elif trace:
            trace(Withheld(PERSOON, stored.persoonslijst, besluit))
