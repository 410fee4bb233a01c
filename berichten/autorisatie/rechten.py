"""What a dienstbundel grants, and how one message narrows that."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Rechten:
    """The sets hold element names: of attributes in the first, of groups in the other three."""

    bundel: str
    attributen: frozenset[str]
    materiele_historie: frozenset[str]
    formele_historie: frozenset[str]
    verantwoording: frozenset[str]
    afnemer: bool = True
    alias: bool = False
    geheime_autorisaties: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Vorm:
    """What one kind of message, or one request, takes of the rights. It never adds to them."""

    parts: frozenset[str] | None = None
    """The names of the parts that the message has room for. None is all but the afnemerindicaties."""
    scope: frozenset[str] | None = None
    """R2217: the attributes that the request asks for."""
    verantwoording: bool = True
    """R2274 and R2263: False leaves only what R1545 demands."""
    mutatiebericht: bool = False
    beknopt: bool = False
    """A zoekresultaat or medebewoner: one row a group, no immigratie (R2298), no onderzoek on missing data (R2412)."""
