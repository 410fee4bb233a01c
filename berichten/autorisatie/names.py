"""Lists of element names, with `*` and `!`."""

from fnmatch import fnmatchcase
from functools import lru_cache

from berichten.base import did_you_mean
from berichten.catalogus import ELEMENTEN, Elementsoort


@lru_cache(maxsize=8192)
def matches(entry: str, soort: Elementsoort) -> frozenset[str]:
    """The elements that one entry stands for. One that stands for nothing is a ValueError: `!` would fail open."""
    pattern = entry.removeprefix("!")
    if pattern in ELEMENTEN and ELEMENTEN[pattern].soort is soort:
        return frozenset([pattern])
    known = [naam for naam, element in ELEMENTEN.items() if element.soort is soort]
    literal = pattern.replace("[", "[[]").replace("?", "[?]")
    if found := frozenset(naam for naam in known if fnmatchcase(naam, literal)):
        return found
    below = any(naam.startswith(pattern + ".") for naam in known)
    hint = f"; did you mean '{pattern}.*'?" if below else did_you_mean(pattern, known)
    raise ValueError(f"{pattern!r} names no {soort.value.lower()}{hint}")


@lru_cache(maxsize=1024)
def resolve(entries: tuple[str, ...], soort: Elementsoort) -> frozenset[str]:
    """The elements that a list grants. Later entries win."""
    names: set[str] = set()
    for entry in entries:
        if entry.startswith("!"):
            names -= matches(entry, soort)
        else:
            names |= matches(entry, soort)
    return frozenset(names)
