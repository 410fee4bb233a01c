"""StUF-BG, under the authorisation of the BRP diensten."""

from typing import Any

from berichten.stuf import Vraag
from gateway.diensten.request import Operation, Reply
from gateway.stuf.answering import beantwoord
from gateway.stuf.request import StufRequest


class StufVraag(StufRequest):
    """A question about persons. It raises the first fault in the standard's order."""

    def read(self) -> Operation:
        self.admit()
        self.kop.require_supported()
        self.accept()
        vraag = Vraag(self.message, self.now)
        return Operation(lambda: vraag.answer(beantwoord(self, vraag), self.referentienummer, self.now))


def answer(*arguments: Any, **options: Any) -> Reply:
    """Takes what a `Request` takes."""
    return StufVraag(*arguments, **options).answer()
