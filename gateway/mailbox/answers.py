"""What the register's answer means for the question that we asked (LO 5.3.4, 5.3.6 and 5.3.7)."""

import logging
from datetime import datetime

import sqlalchemy as sa

from berichten import lo3
from berichten.base import BrpError, Cause, datum
from gateway import loading
from gateway.levering.queueing import Queuer
from gateway.mailbox import anew, aspirants, placements
from gateway.settings import Settings
from gateway.store import held, personen, verzoeken, volgen
from gateway.store import lo3 as lo3_store
from gateway.store.verzoeken import Verzoek, verzoek
from gateway.store.volgen import Stand, aspirant

log = logging.getLogger(__name__)

PROTOCOL_FAULTS = ("Pf01", "Pf02", "Pf03")
_EXPECTED = {"Ap01": ("Ag01", "Af01"), "Av01": ("Null", "Af11"), "Hq01": ("Ha01", "Hf01")}
ALL = frozenset(PROTOCOL_FAULTS).union(*_EXPECTED.values())
_FOUTREDENEN = {
    "X": ("we have no right to ask this", "de organisatie is hiervoor niet geautoriseerd"),
    "G": ("it does not know the person", "de persoon is niet gevonden"),
    "U": ("more than one person has this number", "meer dan één persoon heeft dit nummer"),
    "H": ("the person has asked for secrecy", "de persoon heeft om geheimhouding gevraagd"),
    "R": ("the person is outside our authorisation", "de persoon valt buiten de autorisatie van de organisatie"),
    "I": ("it has our afnemersindicatie already", "de afnemersindicatie was al geplaatst"),
    "?": ("the reason is unknown", "de reden is onbekend"),
}
_MOST_NAMED = 10
_WIDEST_BAR: lo3.Lijst = {"c07": [{"e7010": "7"}]}
SOMEBODY_ELSE = Cause(
    "register.somebody_else",
    "the register's answer does not have the number that we asked for",
    "In het antwoord van het register ontbreekt het nummer waarnaar is gevraagd.",
)


def fits(sent: Verzoek, soort: str) -> bool:
    """Whether a message of this type can answer this message of ours."""
    return soort in PROTOCOL_FAULTS or soort in _EXPECTED.get(sent.soort, ())


def conclude(
    db: sa.Connection, question: Verzoek, antwoord: str | None, fout: str | None, now: datetime, queuer: Queuer | None
) -> None:
    """End the cycle of a message, with or without an answer.

    A person for whom we cannot get our afnemersindicatie back is released.
    """
    verzoeken.update(db, question.id, afgesloten=datum.tijdstip(now), antwoord=antwoord, fout=fout)
    if fout:
        log.warning("our %s %s has failed: %s", question.soort, question.bericht_id, fout)
        if question.soort == "Ap01" and antwoord != "Ag01":
            for each in placements.with_anummer(db, question.anummer):
                placements.release(db, each, now, queuer)


def refused(
    db: sa.Connection, question: Verzoek, foutreden: str, now: datetime, settings: Settings, queuer: Queuer | None
) -> Cause | None:
    """Act on an Af01, Af11 or Hf01. Return what the operator must be told, or None if we have what we wanted."""
    if question.soort == "Ap01" and foutreden == "I":
        if aspirants.standing(db, question.nummers):
            return None
        if settings.rubrieken:  # The changes will come, but the list must be fetched in another way.
            next_id = verzoeken.ask(db, "Hq01", question.nummers, now)
            db.execute(aspirant.update().where(aspirant.c.verzoek_id == question.id).values(verzoek_id=next_id))
            return None
    if question.soort == "Av01" and foutreden in ("I", "G"):
        for each in placements.with_anummer(db, question.anummer) if foutreden == "G" else ():
            stored = placements.person_of(db, each)
            if stored and stored.persoonslijst.anummer != question.anummer:  # A Wa11 has crossed our Av01.
                placements.review(db, each, now)
                return None
        placements.removed(db, question.anummer, now, queuer)
        if foutreden == "I":
            return None
    letter = foutreden if foutreden in _FOUTREDENEN else "?"
    return Cause(
        "register.refused",
        "the register refuses ({foutreden}): " + _FOUTREDENEN[letter][0],
        "Het register weigert ({foutreden}): " + _FOUTREDENEN[letter][1] + ".",
        foutreden=letter,
    )


def bar_in_refusal(db: sa.Connection, question: Verzoek, cause: Cause, origin: lo3.Origin) -> list[lo3.Bericht]:
    """Make the change to hold for a refusal with H, if the stored person lacks the bar that it tells of.

    The change never fits, so its bar counts until a whole list settles it.
    """
    stored = (each.persoonslijst for each in aspirants.standing(db, question.nummers))
    unbarred = (each for each in stored if each.anummer and not each.current("volledigeVerstrekkingsbeperking"))
    return [lo3.Bericht("Gv01", _WIDEST_BAR, origin, each.anummer, fault=str(cause)) for each in unbarred]


def dismiss(db: sa.Connection, id_: int, now: datetime) -> None:
    """Forget that a message has failed, so that the question can be asked again."""
    failed = next(iter(verzoeken.where(db, verzoek.c.id == id_, verzoeken.IS_FAILED)), None)
    if not failed:
        raise BrpError(
            Cause("register.not_failed", "message {id} has not failed", "Bericht {id} is niet mislukt.", id=id_)
        )
    verzoeken.update(db, id_, fout=None)
    db.execute(aspirant.delete().where(aspirant.c.verzoek_id == id_, aspirant.c.stand == Stand.REFUSED.value))
    if failed.soort == "Ap01" and placements.with_anummer(db, failed.anummer):  # Its followers still need it.
        verzoeken.ask(db, "Ap01", failed.nummers, now)


def is_awaited(db: sa.Connection, question: Verzoek) -> bool:
    """Whether an application waits for the answer to this question."""
    return bool(volgen.aspirants(db, aspirant.c.verzoek_id == question.id, volgen.IS_WAITING, limit=1))


def is_about(bericht: lo3.Bericht, question: Verzoek) -> bool:
    """Whether a list has the number that we asked for."""
    bsn = next(iter(bericht.lijst.get("c01", ())), {}).get("e0120")
    return question.anummer == bericht.about if question.anummer else question.bsn == bsn


def why_incomplete(db: sa.Connection, question: Verzoek, bericht: lo3.Bericht) -> Cause | None:
    """Why a Ha01 may not take the place of the stored list and the held changes: they have more than we asked for."""
    kept = (lo3_store.find(db, each.id) for each in personen.find(db, "anummer", bericht.about))
    changes = (each for each in held.about(db, [str(bericht.about)]) if each.kind is held.Kind.CHANGE)
    lijsten = [each.lijst for each in kept if each] + [loading.held_change(db, each.id)[1].lijst for each in changes]
    if missing := anew.not_asked_for(lijsten, (question.rubrieken or "").split()):
        return Cause(
            "register.too_few_rubrieken",
            "the answer would wipe out {rubrieken}, which --mailbox-rubrieken does not name",
            "Het antwoord is niet gebruikt: de instelling mailbox_rubrieken noemt {rubrieken} niet.",
            rubrieken=", ".join(missing[:_MOST_NAMED]) + ", ..." * (len(missing) > _MOST_NAMED),
        )
    return None
