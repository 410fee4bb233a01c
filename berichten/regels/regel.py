"""What every rule that withholds something has in common: it can say so."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from msgspec import Struct

from berichten.catalogus import Part
from berichten.persoon import Voorkomen, Waarden


class Reason(NamedTuple):
    """Why something is withheld. The text holds no personal data, so it may be logged and stored."""

    regel: str
    text: str

    def explained(self) -> str:
        """Give the text for the operator's screen, which may add the person's values."""
        return self.text


class Withheld(NamedTuple):
    """One attribute of `voorkomen`, or without `attribuut` the whole of it, with everything below it."""

    part: Part
    voorkomen: Voorkomen
    reason: Reason
    attribuut: str | None = None
    persoon: Voorkomen | None = None
    """The main person that `voorkomen` is a part of."""


Trace = Callable[[Withheld], object]
"""Hears of all that is withheld. It is for the operator, never for a partner."""


ANY_BUNDEL = "{bundel}"
"""Stands for the bundel's name in the reasons of a plan, so that bundels with equal rights can share it."""


def about(persoon: Voorkomen, bundel: str, trace: Trace) -> Trace:
    """Make a trace for the parts of one person, under the bundel of this name."""

    def tell(withheld: Withheld) -> object:
        regel, text = withheld.reason
        if ANY_BUNDEL in text:  # Any other text is left as it is, because it may be a Cause.
            text = text.replace(ANY_BUNDEL, bundel)
        return trace(withheld._replace(persoon=persoon, reason=Reason(regel, text)))

    return tell


class RowRule(Struct, frozen=True):
    """A rule that withholds rows, made ready for one part."""

    reason: Reason
    withholds: Callable[[Waarden], bool]
    tag: str | None = None
    """The attribute that it goes by, if there is just one. A row without it passes, and the filter spares the call."""


class ValueRule(RowRule, frozen=True, kw_only=True):
    """A rule that goes by the value of one attribute, so that it can be tried on a row that is still packed."""

    tag: str
    withholds_value: Callable[[str], bool]


def row_rule(regel: str, text: str, withholds: Callable[[Waarden], bool]) -> RowRule:
    return RowRule(Reason(regel, text), withholds)


def rows_with(tag: str, regel: str, text: str) -> RowRule:
    """Make a rule that withholds each row that has this attribute."""
    return RowRule(Reason(regel, text), lambda waarden: tag in waarden, tag)


def rows_where(tag: str, regel: str, text: str, test: Callable[[str], bool]) -> ValueRule:
    """Make a rule that withholds each row that has this attribute with a value that meets the test."""
    return ValueRule(Reason(regel, text), lambda w: tag in w and test(w[tag]), tag=tag, withholds_value=test)


def select(
    part: Part, rows: Iterable[Voorkomen], why_not: Callable[[Voorkomen], Reason | None], trace: Trace | None
) -> list[Voorkomen]:
    """Keep the rows against which `why_not` has no reason."""
    kept = []
    for row in rows:
        reason = why_not(row)
        if reason is None:
            kept.append(row)
        elif trace:
            trace(Withheld(part, row, reason))
    return kept
