"""The BRP expressietaal."""

from collections.abc import Container
from dataclasses import dataclass
from datetime import date, datetime
from enum import Enum

from berichten.errors import BrpError
from berichten.persoonslijst import Persoonslijst


class ExpressieError(BrpError):
    """`cause` is one line and never holds a value of a person."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.cause = cause


class Usage(Enum):
    """Decides which persons an expression can name."""

    BEPERKING = "persoon"
    ATTENDERING = "oud and nieuw"


@dataclass(slots=True)
class Context:
    now: datetime
    persoon: Persoonslijst | None = None
    oud: Persoonslijst | None = None
    nieuw: Persoonslijst | None = None
    selectiedatum: date | None = None
    selectielijst: Container[str] | None = None
    """BSNs or A-nummers; their length tells them apart."""


@dataclass(frozen=True)
class Expressie:
    text: str

    def evaluate(self, context: Context) -> object:
        return self.text == "WAAR"


def compile_expressie(text: str, usage: Usage = Usage.BEPERKING) -> Expressie:
    if text.strip() not in ("WAAR", "ONWAAR"):
        raise ExpressieError("only WAAR and ONWAAR are supported")
    return Expressie(text.strip())
