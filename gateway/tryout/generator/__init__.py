"""Fictitious persons: a population drawn from a seed, and the bookkeeper to write a person by hand."""

from collections.abc import Iterator
from functools import lru_cache

from berichten.base import BrpError
from berichten.persoon import Persoonslijst
from gateway.tryout.generator.dossier import Dossier, op
from gateway.tryout.generator.gezin import MAX_PERSONEN, SIZE, Gezin

__all__ = ["MAX_PERSONEN", "Dossier", "op", "persoon", "population"]


@lru_cache(maxsize=1)
def _gezin(seed: int, number: int) -> list[Persoonslijst]:
    return Gezin(seed, number).live()


def persoon(seed: int, index: int) -> Persoonslijst:
    """Make a person, who is always the same for the same arguments. Asking in order is four times as fast."""
    if not 0 <= index < MAX_PERSONEN:
        raise BrpError(f"a population has at most {MAX_PERSONEN:,} persons, counted from 0")
    number, member = divmod(index, SIZE)
    return _gezin(seed, number)[member]


def population(aantal: int, seed: int) -> Iterator[Persoonslijst]:
    """The first `aantal` persons of this seed."""
    return (persoon(seed, index) for index in range(aantal))
