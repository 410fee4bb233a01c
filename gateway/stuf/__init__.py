"""StUF-BG, under the authorisation of the BRP diensten."""

from typing import Any

from berichten.base import local
from berichten.stuf import Fout, Indicatie, Vraag, bv03
from gateway.diensten.request import Operation, Reply
from gateway.stuf import following
from gateway.stuf.answering import beantwoord
from gateway.stuf.request import StufRequest


class StufVraag(StufRequest):
    """A question about persons. It raises the first fault in the standard's order."""

    def read(self) -> Operation:
        self.admit()
        self.kop.require_supported()
        self.accept()
        vraag = Vraag(self.message, self.now)
        may_place = vraag.follows and any(grant.toegang.koppelvlak == "StUF" for grant in self.grants)
        return Operation(
            lambda: vraag.answer(beantwoord(self, vraag), self.referentienummer, self.now), writes=may_place
        )


class StufKennisgeving(StufRequest):
    """The npsLk01 that places or removes an afnemerindicatie. The Bv03 comes once that is done."""

    def read(self) -> Operation:
        self.admit()
        self.kop.require_supported(["Lk01"])
        self.accept()
        if local(self.message) != "npsLk01":
            raise Fout("StUF055", "expected <npsLk01>", self.message)
        indicatie = Indicatie.of(self.message)

        def run() -> bytes:
            following.registreer(self, indicatie)
            return bv03(self.kop, self.referentienummer, self.now)

        return Operation(run, writes=True)


def answer(*arguments: Any, **options: Any) -> Reply:
    """Takes what a `Request` takes."""
    return StufVraag(*arguments, **options).answer()
