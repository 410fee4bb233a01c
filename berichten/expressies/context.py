"""What an expression is evaluated in, its limits and its error."""

from collections.abc import Container
from dataclasses import dataclass
from datetime import date, datetime
from enum import Enum
from typing import Any

from berichten.base import BrpError, limits
from berichten.persoon import Persoonslijst

_EXCERPT = 50


class ExpressieError(BrpError):
    """An expression is wrong or cannot be evaluated. `cause` is one line, and never holds a person's value."""

    def __init__(self, cause: str, position: int | None = None, text: str | None = None) -> None:
        super().__init__(cause, position, text)
        self.cause, self.position, self.text = cause, position, text

    def __str__(self) -> str:
        if self.text is None or self.position is None:
            return self.cause
        start, end = max(0, self.position - _EXCERPT), self.position + _EXCERPT
        before = "..." * (start > 0) + self.text[start : self.position]
        after = self.text[self.position : end] + "..." * (end < len(self.text))
        line = "".join(character if character.isprintable() else " " for character in before + after)
        return f"{self.cause}\n  {line}\n  {' ' * len(before)}^"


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
    """The BSNs or A-nummers on a selection's list. Their length tells them apart."""
    known: dict[str, bool] | None = None
    """Lets several attenderingscriteria about one change share the result of each GEWIJZIGD."""


class Evaluation:
    """One run of an expression: the values of its variables, and the work that it may still do."""

    __slots__ = ("context", "steps", "variables")

    def __init__(self, context: Context) -> None:
        self.context = context
        self.variables: dict[int, Any] = {}
        self.steps = limits.MAX_EXPRESSIE_STEPS

    def spend(self, steps: int) -> None:
        self.steps -= steps
        if self.steps < 0:
            raise ExpressieError(f"the evaluation takes more than the limit of {limits.MAX_EXPRESSIE_STEPS:,} steps")

    def persoon(self) -> Persoonslijst:
        """Give the person as it is now or, for an attenderingscriterium, just after the handeling."""
        persoon = self.context.persoon or self.context.nieuw
        if persoon is None:
            raise ExpressieError("the expression reads a person, and none is given")
        return persoon
