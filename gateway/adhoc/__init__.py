"""The register's ad hoc web service, under the authorisation of the BRP diensten."""

import logging
from datetime import timedelta
from functools import partial
from typing import Any

from berichten.adhoc import (
    Antwoord,
    Refused,
    Resultaat,
    mended,
    read_vraag,
    wachtwoord,
    write_antwoord,
    write_password_changed,
)
from berichten.base import InputError, cause_of, local
from gateway.adhoc.answering import beantwoord
from gateway.adhoc.request import AdhocRequest
from gateway.diensten.request import Operation, Reply
from gateway.doorvragen.client import RegisterError
from gateway.store import wachtwoorden

log = logging.getLogger(__name__)

_AS_PASSWORD_RESULT = {"X10": "110", "X11": "111", "X12": "112", "X13": "111"}


class AdhocVerzoek(AdhocRequest):
    """A `vraag` or a `changePassword`. If it is refused it gets the normal reply, with a result that says why."""

    def read(self) -> Operation:
        if local(self.message) == "vraag":
            self.validate_or_mend(mended)
            return Operation(self._answer_vraag)
        try:
            self.validate(self.message)
            if local(self.message) != "changePassword":
                raise InputError(f"{local(self.message)} is not a request that this gateway answers")
            return Operation(partial(self._change_password, self.message[0].text or ""))
        finally:
            for node in self.message.iter():  # The archive keeps the message, and must not get the new password.
                node.text = node.tail = None

    def _answer_vraag(self) -> bytes:
        try:
            self.admit(wachtwoord.LIFETIME)
            lijsten = beantwoord(self, read_vraag(self.message))
        except Refused as refused:
            return write_antwoord(Antwoord(self.refuse(refused.resultaat)))
        except RegisterError as error:
            log.error("%s", error)
            return write_antwoord(Antwoord(self.refuse(self._refusal("X1", cause_of(error)).resultaat)))
        return write_antwoord(Antwoord(Resultaat.of("A0", len(lijsten), referentie=self.referentienummer), lijsten))

    def _change_password(self, password: str) -> bytes:
        """The hashing is slow, so it is done before the transaction that stores the password begins."""
        try:
            self._require_acceptable(password, wachtwoord.LIFETIME + wachtwoord.GRACE)
        except Refused as refused:
            name = refused.resultaat.name
            return write_password_changed(self.refuse(Resultaat.of(_AS_PASSWORD_RESULT.get(name, name))))
        gebruiker = self.login.gebruiker
        wachtwoorden.save(
            self.store, gebruiker, password, self.now, remembered=wachtwoord.REMEMBERED, commit=self.commit
        )
        return write_password_changed(Resultaat.of("0", referentie=self.referentienummer))

    def _require_acceptable(self, password: str, oldest: timedelta) -> None:
        self.admit(oldest)
        if not wachtwoord.is_well_made(password):
            raise Refused("113")
        if (stored := wachtwoorden.find(self.db, self.login.gebruiker)) and stored.was_used(password):
            raise Refused("114")


def answer(*arguments: Any, **options: Any) -> Reply:
    """Answer a request of the ad hoc service. The arguments are those of a `Request`."""
    return AdhocVerzoek(*arguments, **options).answer()
